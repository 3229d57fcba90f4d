//! Renumbering the variables into an order in which more clauses slide.

use rustc_hash::FxHashMap;

use crate::analysis::live::TextSnapshot;
use crate::analysis::solver::BetterOrder;
use crate::cnf::Var;
use crate::dimacs::comment;
use crate::dimacs::grammar::{Place, Token, Tokens};

impl TextSnapshot {
    /// The text with literals and name comments renumbered. Every clause stays on its line.
    pub fn renumbered(&self, order: &BetterOrder) -> String {
        let mut numbers: FxHashMap<Var, Var> =
            order.variables.iter().copied().zip(Var::up_to(u32::MAX - 1)).collect();
        // A variable that only a comment names takes the next free number.
        let mut renamed = |var: Var| {
            let next = Var::new(numbers.len() as u32 + 1);
            *numbers.entry(var).or_insert(next)
        };
        let text = self.text();
        let mut out = String::new();
        let mut done = 0;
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
