//! `c p show 1 2 0` and `c ind 1 2 0`: the variables on which models must differ to count as two.

use super::directives::{BadDirective, Directives, Topic};
use crate::cnf::Var;
use crate::text::quoted;

const HOW: &str = "write variables as numbers and end with 0, as in `c p show 1 2 5 0`";

impl Directives {
    /// Ascending, in a formula of so many variables. `None` if there is no such line.
    pub fn projection(&self, variables: u32) -> Result<Option<Vec<Var>>, Box<BadDirective>> {
        let mut projection: Option<Vec<Var>> = None;
        for directive in self.about(Topic::Projection) {
            let shown = projection.get_or_insert_default();
            let mut is_closed = false;
            for (word, at) in directive.values() {
                let number = word.parse::<u32>().ok().filter(|_| !is_closed).ok_or_else(|| {
                    let fault = if is_closed { "follows the closing 0" } else { "is no variable" };
                    let message = format!("in a projection, {} {fault}", quoted(word.as_bytes()));
                    directive.fault(at.clone(), message, HOW)
                })?;
                if number > variables {
                    let message =
                        format!("the projection has variable {number}, and the formula {variables}");
                    return Err(directive.fault(at, message, "correct the number, or the header"));
                }
                is_closed = number == 0;
                shown.extend(Var::from_dimacs(number));
            }
            if !is_closed {
                let message = "this projection lacks its closing 0, and may be cut short".into();
                return Err(directive.fault(directive.whole(), message, HOW));
            }
        }
        if let Some(shown) = &mut projection {
            shown.sort_unstable();
            shown.dedup();
        }
        Ok(projection)
    }
}
