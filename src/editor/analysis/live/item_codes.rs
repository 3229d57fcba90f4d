//! Finding the diagnostic codes that one item has by itself. Chunks only count the codes, so that messages
//! are built for no more findings than are listed.

use tierce_checker::{Lit, Var, as_set, is_tautology};

use super::items::Item;
use crate::formats::diagnostic::Code;
use crate::solving::engines::triplet::{Position, Slide};

#[derive(Default)]
pub struct ItemLinter {
    set: Vec<Lit>,
}

/// Returns the window that a clause fits and the triplets that it forbids there. A document's variables are
/// in the order of their numbers.
pub fn slide(clause: &[Lit]) -> Option<Slide> {
    Slide::of(clause, |var: Var| Some(Position(var.to_dimacs() - 1)))
}

impl ItemLinter {
    /// Reports the item's codes, and returns what it adds to the tiers.
    #[inline]
    pub fn examine(&mut self, item: &Item<'_>, mut report: impl FnMut(Code)) -> Option<Slide> {
        let clause = match item {
            Item::Clause(clause) if !clause.is_broken => clause,
            Item::Flaw(flaw, _) => {
                report(flaw.code());
                return None;
            }
            _ => return None,
        };
        if !clause.is_closed {
            report(Code::MissingTerminator);
        }
        match *clause.lits {
            [] if clause.weight.is_some() => {}
            // Whether this is a clause at all depends on the header.
            [] => {
                report(Code::EmptyClause);
                return None;
            }
            [a, b, c] if a.var() != b.var() && b.var() != c.var() && a.var() != c.var() => {}
            ref lits => {
                as_set(lits, &mut self.set);
                if is_tautology(&self.set) {
                    report(Code::Tautology);
                    return None;
                }
                if self.set.len() < lits.len() {
                    report(Code::RepeatedLiteral);
                }
            }
        }
        // Only the header says which clauses of WCNF are hard, so the tiers take none of them.
        if clause.weight.is_some() {
            return None;
        }
        let slide = slide(clause.lits);
        if slide.is_none() {
            report(Code::NonSlidingClause);
        }
        slide
    }
}
