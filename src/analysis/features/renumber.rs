//! Renumbering the variables into an order in which more clauses slide.

use rustc_hash::FxHashMap;

use crate::analysis::Span;
use crate::analysis::live::{TextSnapshot, shifted, unescaped};
use crate::analysis::solver::BetterOrder;
use crate::cnf::{Lit, Var};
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
        let names = self.comments().names;
        let mut out = String::new();
        let mut done = 0;
        for (token, span) in Tokens::new(text.as_bytes(), Place::LineStart) {
            let mut write = |span: Span, number: Lit| {
                out.push_str(&text[done..span.start]);
                out.push_str(&number.to_string());
                done = span.end;
            };
            match token {
                Token::Literal(lit) | Token::OddLiteral(lit) => write(span, lit.with_var(renamed(lit.var()))),
                Token::Comment => {
                    let comment = &text[span.clone()];
                    for naming in comment::namings(comment.as_bytes()) {
                        let name = naming.form.name(&unescaped(comment[naming.name].as_bytes()));
                        if names.is_prose(naming.var, &name, naming.form) {
                            continue;
                        }
                        let digits = shifted(&naming.digits, span.start);
                        write(digits, renamed(naming.var).lit(true));
                    }
                }
                _ => {}
            }
        }
        out + &text[done..]
    }
}
