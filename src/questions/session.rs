//! The questions of a [`Session`] that go beyond verdicts. Each is put to the formula with a unit clause for
//! each assumption, and starts afresh, since what a solver has learned does not help a count.

use num_bigint::BigInt;
use tierce_checker::{Case, Lit, Var};

use super::count::{self, Draws, Measure};
use super::explain;
use crate::base::cnf::sorted_set;
use crate::solving::{Session, SolveError, SolveOptions};

/// What to count or draw. Start from the default, which is all models over all variables, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scope {
    /// Only the models that make these literals true count.
    pub assumptions: Vec<Lit>,
    /// Models that agree on these variables count as one. One that the formula lacks has either value.
    pub projection: Option<Vec<Var>>,
}

impl Session {
    fn case_of(&self, scope: &Scope) -> (Case, Measure) {
        let measure = Measure { projection: scope.projection.clone().map(sorted_set), ..Measure::default() };
        (Case::new(self.formula(), &scope.assumptions), measure)
    }

    /// Returns the number of models, or `None` if the run was stopped. The number has no certificate.
    pub fn count(&self, scope: &Scope, options: &SolveOptions) -> Result<Option<BigInt>, SolveError> {
        let (case, measure) = self.case_of(scope);
        Ok(count::count(case.formula(), &measure, options)?.map(|count| count.value.whole_part()))
    }

    /// Returns each counted variable with the number of models in which it is true, or `None` if the run was
    /// stopped.
    pub fn count_each(
        &self,
        scope: &Scope,
        options: &SolveOptions,
    ) -> Result<Option<Vec<(Var, BigInt)>>, SolveError> {
        let (case, measure) = self.case_of(scope);
        let Some(traced) = count::count_with_trace(case.formula(), &measure, options)? else {
            return Ok(None);
        };
        let counts = traced.of_each(case.formula(), measure.projection.as_deref(), options)?;
        Ok(counts.map(|counts| counts.into_iter().map(|(var, count)| (var, count.whole_part())).collect()))
    }

    /// Draws so many models, uniformly and independently, and checks each. A model is given by its literals
    /// of the counted variables. The list is empty if there is no model, and `None` if the run was stopped.
    pub fn sample(
        &self,
        scope: &Scope,
        count: u64,
        seed: u64,
        options: &SolveOptions,
    ) -> Result<Option<Vec<Vec<Lit>>>, SolveError> {
        let (case, measure) = self.case_of(scope);
        let (formula, mut samples) = (case.formula(), Vec::new());
        let Some(traced) = count::count_with_trace(formula, &measure, options)? else { return Ok(None) };
        let draws = Draws { count: if traced.has_model { count } else { 0 }, seed };
        let drawn = count::for_each_sample(formula, &measure, &traced, draws, &options.stop, |sample| {
            let shown = count::shown_variables(formula, measure.projection.as_deref());
            samples.push(shown.map(|var| sample.lit(var)).collect());
            true
        })?;
        Ok(drawn.ok().map(|()| samples))
    }

    /// Returns the indices of clauses that have been checked to conflict under the assumptions, and as few as
    /// time allows. The result is `None` if there is a model, or the run was stopped before the verdict.
    pub fn core(
        &self,
        assumptions: &[Lit],
        options: &SolveOptions,
    ) -> Result<Option<Vec<usize>>, SolveError> {
        let case = Case::new(self.formula(), assumptions);
        let (_, Some(core)) = explain::decide(case.formula(), options)? else { return Ok(None) };
        let mut clauses = core.minimised(case.formula(), &options.stop)?.clauses;
        clauses.retain(|&index| index < self.formula().clause_count());
        Ok(Some(clauses))
    }
}
