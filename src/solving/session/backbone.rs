//! The backbone, which CadiBack's README defines as the literals that are true in all models. The candidates
//! are the literals of one model. Each is tested by assuming its negation, while the search is steered away
//! from all the others, so that one further model rules out many.
//!
//! Invariant: a candidate is dropped only for a checked model, and kept only for a checked proof.

use tierce_checker::{Lit, RefutedCube};

use super::{Answer, Session};
use crate::base::cnf::sorted_set;
use crate::solving::{SolveError, SolveOptions};

/// The literals that hold in every model under some assumptions.
#[derive(Clone, Debug)]
pub enum Backbone {
    /// These are all such literals, ascending by variable, the assumptions among them.
    Forced(Vec<Lit>),
    /// There is no model.
    Unsatisfiable(RefutedCube),
    /// The run was stopped.
    Unknown,
}

impl Session {
    /// Finds every literal that the formula and the assumptions force, and proves each.
    pub fn forced(&mut self, assumptions: &[Lit], options: &SolveOptions) -> Result<Backbone, SolveError> {
        let model = match self.solve(assumptions, options)? {
            Answer::Satisfiable(model) => model,
            Answer::Unsatisfiable(refuted) => return Ok(Backbone::Unsatisfiable(refuted)),
            Answer::Unknown => return Ok(Backbone::Unknown),
        };
        let used = self.formula().used_variables().into_iter();
        let vars = sorted_set(used.chain(assumptions.iter().map(|lit| lit.var())));
        let candidates: Vec<Lit> = vars.into_iter().map(|var| var.lit(model.value(var))).collect();
        for &lit in &candidates {
            self.warm.prefer(!lit, true);
        }
        let backbone = self.test_each(candidates.clone(), assumptions, options);
        for &lit in &candidates {
            self.warm.prefer(!lit, false);
        }
        backbone
    }

    fn test_each(
        &mut self,
        mut candidates: Vec<Lit>,
        assumptions: &[Lit],
        options: &SolveOptions,
    ) -> Result<Backbone, SolveError> {
        let mut forced = Vec::new();
        while let Some(&tried) = candidates.last() {
            match self.search(&[assumptions, &[!tried]].concat(), options)? {
                Answer::Satisfiable(model) => {
                    for lit in candidates.extract_if(.., |lit| model.value(lit.var()) != lit.is_positive()) {
                        self.warm.prefer(!lit, false);
                    }
                }
                Answer::Unsatisfiable(_) => {
                    forced.extend(candidates.pop());
                    options.progress.detail(format!("{} found, {} to test", forced.len(), candidates.len()));
                }
                Answer::Unknown => return Ok(Backbone::Unknown),
            }
        }
        forced.reverse();
        Ok(Backbone::Forced(forced))
    }
}
