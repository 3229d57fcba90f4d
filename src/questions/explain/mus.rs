//! Deletion-based extraction of a MUS (minimal unsatisfiable subset), as in Nadel, Ryvchin and Strichman's
//! "Efficient MUS Extraction with Resolution". Each clause is deleted in turn. If the others have a model, it
//! is needed, and model rotation may show that of more. Otherwise all clauses outside the new core go with
//! it. Here that core comes from failed assumptions, or from a parity or counting argument, and not from a
//! proof.
//!
//! Invariant: the clauses that are not dropped are unsatisfiable, and each needed one is in all their cores.

use tierce_checker::Formula;

use super::deletion::{ClauseStatus, DeletionTester, Effort};
use super::selectors::SubsetResult;
use crate::base::stop::{Stop, Stopped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Minimality {
    Minimal,
    /// The core has not been shrunk yet, or the time ran out.
    Unfinished,
    /// Neither sums nor a short search could tell whether some clause is needed.
    TooHard,
}

/// Returns the indices of the clauses that are left, which include all those before `first`. This indexes
/// tables by variable.
pub fn shrink(formula: &Formula, first: usize, effort: Effort, stop: &Stop) -> (Vec<usize>, Minimality) {
    let all = 0..formula.clause_count();
    let Ok(mut tester) = DeletionTester::new(formula, all.clone().skip(first).collect(), effort, stop) else {
        return (all.collect(), Minimality::Unfinished);
    };
    let minimality = delete_each(&mut tester).unwrap_or(Minimality::Unfinished);
    (tester.kept(), minimality)
}

fn delete_each(tester: &mut DeletionTester<'_>) -> Result<Minimality, Stopped> {
    while let Some(tried) = tester.open.pop() {
        match tester.solve_without(tried)? {
            Some(SubsetResult::Model(values)) => tester.rotate(tried, values, &mut |_, _| {})?,
            Some(SubsetResult::Conflict(used)) => tester.mark_unused(tried, &used, ClauseStatus::Dropped),
            None => return Ok(Minimality::TooHard),
        }
        tester.settle(tried)?;
    }
    Ok(Minimality::Minimal)
}
