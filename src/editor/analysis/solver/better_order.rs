//! Looking for an order of the variables in which more clauses slide.

use tierce_checker::{Lit, Renumbering, Var};

use super::located_formula::LocatedFormula;
use crate::base::stop::Stop;
use crate::base::text::counted;
use crate::editor::analysis::finding::Finding;
use crate::editor::analysis::live::{FileFacts, nearly_slides, slide};
use crate::formats::diagnostic::{Code, Problem};
use crate::solving::engines::triplet::{self, Ctf, Order};

/// A small gain is not worth losing the author's numbers for. This many times fewer clauses must be
/// left that do not slide.
const LEAST_GAIN: usize = 2;
/// Only so many literals are tried as the sign of a tautology, which keeps long clauses linear.
const TAUTOLOGY_TRIES: usize = 8;

pub struct BetterOrder {
    pub variables: Vec<Var>,
    pub non_sliding: usize,
}

impl BetterOrder {
    /// Returns the finding on the header. A user who has not asked for it sees it only if the file nearly
    /// slides in this order.
    pub(super) fn finding(&self, facts: &FileFacts) -> Finding {
        let message = match self.non_sliding {
            0 => "with the variables renumbered, every clause would slide (fit three variables in a row)"
                .into(),
            left => format!(
                "with the variables renumbered, only {} would not slide (fit three variables in a row)",
                counted(left, "clause")
            ),
        };
        let remedy = "an editor's quick fix renumbers them, so that conflicts show on the keystroke";
        let finding = Finding::new(Problem::new(Code::SlidingOrder, message, remedy), facts.anchor.clone());
        Finding { is_on_request: !nearly_slides(self.non_sliding, facts.clauses), ..finding }
    }
}

impl LocatedFormula {
    pub fn better_order(&self, stop: &Stop) -> Option<BetterOrder> {
        let mut non_sliding = self.formula.clauses().filter(|clause| slide(clause).is_none()).peekable();
        // The tiers take no clause of WCNF, whatever the order.
        non_sliding.peek().filter(|_| self.soft.is_none())?;
        let is_tautology =
            |clause: &[Lit]| clause.iter().take(TAUTOLOGY_TRIES).any(|&lit| clause.contains(&!lit));
        let as_numbered = non_sliding.filter(|clause| !is_tautology(clause)).count();
        let (dense, numbering) = Renumbering::of(&self.formula);
        let order = triplet::find_order(&dense, stop).ok()?.unwrap_or_else(|| Order::of_numbering(&dense));
        let non_sliding = Ctf::new(&dense, &order).non_sliding();
        let variables = order.variables().iter().map(|var| numbering.original(var.lit(true)).var());
        (LEAST_GAIN * non_sliding < as_numbered)
            .then(|| BetterOrder { variables: variables.collect(), non_sliding })
    }
}
