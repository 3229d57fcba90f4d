//! Checking the optimum that a MaxSAT solver's log gives with `s OPTIMUM FOUND`, and that no other cost
//! stands there without a model.

use std::path::Path;

use super::queries::QueryCheck;
use crate::checking::{self, CheckError};
use crate::formats::certificate::Answer;
use crate::gate::claims::Obligation;
use crate::gate::failure::{Failure, FailureCode};
use crate::gate::logs::HOW_TO_EXCLUDE;

impl QueryCheck<'_> {
    pub fn check_optima(&self, log: &Path, answer: &Answer) -> Result<(), Failure> {
        let (prepared, formula, costs) = (&self.context.prepared, &self.context.formula_name, &answer.costs);
        let failure = |code, line, message: &str, remedy: &str| {
            Failure::new(code, log, message, format!("{remedy}; {HOW_TO_EXCLUDE}")).on_line(line)
        };
        let unclear = |line, message: &str| {
            failure(FailureCode::UnclearClaim, line, message, "have the solver print its `o` and `v` lines")
        };
        let Some(&(first, _)) = costs.optima.first() else {
            let unproved = costs.least().filter(|_| answer.sat.is_some() && answer.models.is_empty());
            return unproved.map_or(Ok(()), |(line, _)| {
                Err(unclear(Some(line), "this gives a cost, but no model that has it"))
            });
        };
        let Some(soft) = prepared.soft else {
            let message = format!("this claims an optimum, but {formula} is not WCNF");
            let remedy = "start the log's name with the whole name of its formula";
            return Err(failure(FailureCode::UnclearClaim, Some(first), &message, remedy));
        };
        costs
            .require_whole_numbers()
            .map_err(CheckError::from)
            .map_err(|error| unclear(error.line(), &error.reason))?;
        // A status without a cost speaks of the next model, or else of the last.
        let cost_of_model = |line| {
            let values = answer.models.iter().find(|values| values.line >= line).or(answer.models.last())?;
            Some(checking::check_values(prepared.formula, values, true).ok()?.cost(soft))
        };
        for (line, cost) in
            costs.optima.iter().copied().chain(costs.least().map(|(line, cost)| (line, Some(cost))))
        {
            let cost = cost.or_else(|| cost_of_model(line));
            let cost = cost.ok_or_else(|| {
                unclear(Some(line), "this claims an optimum, but gives neither a cost nor a model")
            })?;
            if let Some((code, fault)) = self.missing_proof(&Obligation::of_optimum(Some(cost))) {
                let message = format!("the claim that {formula} has the optimum {cost} {fault}");
                let remedy = format!("run `{}`, which finds the optimum", self.certify_command());
                return Err(failure(code, Some(line), &message, &remedy));
            }
        }
        Ok(())
    }
}
