//! Checking the counts that a log gives, and that each of its listings of models is complete.

use std::collections::HashSet;
use std::path::Path;

use tierce_checker::Var;

use super::CheckContext;
use super::queries::QueryCheck;
use crate::base::cnf::sorted_set;
use crate::formats::certificate::{Answer, Listing};
use crate::gate::claims::Obligation;
use crate::gate::failure::{Failure, FailureCode};
use crate::gate::logs::HOW_TO_EXCLUDE;

impl QueryCheck<'_> {
    pub fn check_counts(&self, log: &Path, answer: &Answer) -> Result<(), Failure> {
        for listing in &answer.listings {
            self.check_count(log, self.listed_models(log, answer, listing)?, listing.end_line)?;
        }
        for &(models, line) in &answer.counts {
            self.check_count(log, models, line)?;
        }
        Ok(())
    }

    fn check_count(&self, log: &Path, models: u64, line: u64) -> Result<(), Failure> {
        let obligation = Obligation::of_own_count(models);
        let (models, formula) = (obligation.goal.kind(), &self.context.formula_name);
        if let Some(problem) = models.beyond_limit() {
            return Err(
                Failure::new(FailureCode::TooManyModels, log, problem.message, HOW_TO_EXCLUDE).on_line(line)
            );
        }
        let Some((code, fault)) = self.missing_proof(&obligation) else { return Ok(()) };
        let message = format!(
            "this gives a count or ends a listing, and the claim that {formula} has just {models} {fault}"
        );
        let command = self.certify_command();
        let remedy = format!(
            "if that is so, add `c expect {models}` to the formula and run `{command}`; {HOW_TO_EXCLUDE}"
        );
        Err(Failure::new(code, log, message, remedy).on_line(line))
    }

    /// Returns the number of different models. A count is over the projection, so they must differ there.
    fn listed_models(&self, log: &Path, answer: &Answer, listing: &Listing) -> Result<u64, Failure> {
        let CheckContext { prepared, formula_name, .. } = self.context;
        let all =
            distinct_models(answer, listing, |var| var.to_dimacs() <= prepared.formula.variable_count());
        let projection = prepared.projection.as_ref().map_err(|bad| self.context.bad_projection(bad))?;
        if let Some(shown) = projection
            && distinct_models(answer, listing, |var| shown.binary_search(&var).is_ok()) < all
        {
            let message = format!(
                "this ends a listing of models that differ outside the projection of {formula_name}, which \
                 no count proves complete"
            );
            let remedy =
                format!("list one whole model for each assignment to the projection; {HOW_TO_EXCLUDE}");
            return Err(
                Failure::new(FailureCode::NoCertificate, log, message, remedy).on_line(listing.end_line)
            );
        }
        Ok(all as u64)
    }
}

/// Counts the models of a listing that differ on the variables that are shown. A variable that a model leaves
/// open is taken as false, which gives a model too.
fn distinct_models(answer: &Answer, listing: &Listing, is_shown: impl Fn(Var) -> bool) -> usize {
    let true_ones = answer.models[listing.models.clone()].iter().map(|values| {
        let positive = values.lits.iter().filter(|lit| lit.is_positive()).map(|lit| lit.var());
        sorted_set(positive.filter(|&var| is_shown(var)))
    });
    true_ones.collect::<HashSet<_>>().len()
}
