//! Checking the optimum that a MaxSAT solver's log gives with `s OPTIMUM FOUND`.

use std::path::Path;

use super::queries::QueryCheck;
use crate::checking;
use crate::formats::certificate::Answer;
use crate::gate::claims::Obligation;
use crate::gate::failure::{Failure, FailureCode};
use crate::gate::logs::HOW_TO_EXCLUDE;

impl QueryCheck<'_> {
    pub fn check_optima(&self, log: &Path, answer: &Answer) -> Result<(), Failure> {
        let Some(&(line, _)) = answer.costs.optima.first() else { return Ok(()) };
        let formula = &self.context.formula_name;
        let unclear = |message: String, remedy: &str| {
            Err(Failure::new(FailureCode::UnclearClaim, log, message, format!("{remedy}; {HOW_TO_EXCLUDE}"))
                .on_line(line))
        };
        let Some(soft) = self.context.prepared.soft else {
            let message = format!("this claims an optimum, but {formula} is not WCNF");
            return unclear(message, "start the log's name with the whole name of its formula");
        };
        let mut claimed = answer.costs.claimed_optima();
        if claimed.is_empty() {
            // A bad model has a failure of its own.
            let cost = |values| {
                checking::check_values(self.context.prepared.formula, values, true)
                    .ok()
                    .map(|model| model.cost(soft))
            };
            claimed.extend(answer.models.iter().filter_map(|values| Some((values.line, cost(values)?))));
        }
        if claimed.is_empty() && answer.models.is_empty() {
            return unclear(
                "this claims an optimum, but gives no cost".into(),
                "have the solver print its `o` or `v` line",
            );
        }
        for (line, cost) in claimed {
            let Some((code, fault)) = self.missing_proof(&Obligation::of_optimum(Some(cost))) else {
                continue;
            };
            let message = format!("the claim that {formula} has the optimum {cost} {fault}");
            let remedy =
                format!("run `{}`, which finds the optimum; {HOW_TO_EXCLUDE}", self.certify_command());
            return Err(Failure::new(code, log, message, remedy).on_line(line));
        }
        Ok(())
    }
}
