//! Renumbering the variables into an order in which more clauses slide.

use rustc_hash::FxHashMap;

use super::Snapshot;
use super::parsed::Parsed;
use crate::cnf::{Renumbering, Var};
use crate::dimacs::comment;
use crate::dimacs::grammar::{Place, Token, Tokens};
use crate::stop::Stop;
use crate::triplet::{self, Ctf, Order};

pub struct BetterOrder {
    pub variables: Vec<Var>,
    pub non_sliding: usize,
}

impl Parsed {
    pub fn better_order(&self, stop: &Stop) -> Option<BetterOrder> {
        let fits = |clause: &&[crate::cnf::Lit]| super::lints::slide(clause).is_some();
        if self.formula.clauses().all(|clause| fits(&clause)) {
            return None;
        }
        let as_numbered = self
            .formula
            .clauses()
            .filter(|clause| !fits(clause) && !clause.iter().take(8).any(|&lit| clause.contains(&!lit)))
            .count();
        let (dense, numbering) = Renumbering::of(&self.formula);
        let order = triplet::find_order(&dense, stop).ok()?.unwrap_or_else(|| Order::of_numbering(&dense));
        let non_sliding = Ctf::new(&dense, &order).non_sliding();
        let variables = order.variables().iter().map(|var| numbering.original(var.lit(true)).var());
        // A small gain is not worth losing the author's numbers for.
        (2 * non_sliding < as_numbered).then(|| BetterOrder { variables: variables.collect(), non_sliding })
    }
}

impl Snapshot {
    /// The text with literals and name comments renumbered. Every clause stays on its line.
    pub fn renumbered(&self, order: &BetterOrder) -> String {
        let mut numbers: FxHashMap<Var, Var> =
            order.variables.iter().copied().zip(Var::up_to(u32::MAX - 1)).collect();
        // A variable that only a comment names takes the next free number.
        let mut renamed = |var: Var| {
            let next = Var::new(numbers.len() as u32 + 1);
            *numbers.entry(var).or_insert(next)
        };
        let (text, mut out, mut done) = (self.text(), String::new(), 0);
        for (token, span) in Tokens::new(text.as_bytes(), Place::LineStart) {
            let (span, number) = match token {
                Token::Literal(lit) | Token::OddLiteral(lit) => (span, lit.with_var(renamed(lit.var()))),
                Token::Comment => {
                    let Some((var, name)) = comment::variable_name(text[span.clone()].as_bytes()) else {
                        continue;
                    };
                    let before_name = text[span.start..span.start + name.start].trim_end();
                    let start = before_name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
                    (span.start + start..span.start + before_name.len(), renamed(var).lit(true))
                }
                _ => continue,
            };
            out.push_str(&text[done..span.start]);
            out.push_str(&number.to_string());
            done = span.end;
        }
        out + &text[done..]
    }
}
