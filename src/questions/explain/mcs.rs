//! Finding one minimal correction set (MCS): a minimal set of clauses whose removal leaves a satisfiable
//! formula, as Liffiton and Sakallah define it in "Algorithms for computing minimal unsatisfiable subsets of
//! constraints" (JAR, 2008). Ours is greedy, and need not be the smallest. The likeliest mistakes of each
//! conflict are removed until there is a model, and then each is put back if it can be.
//!
//! Invariant: while clauses are put back, the values satisfy every clause that is not removed.

use super::costs::{CONFLICTS_PER_REMOVAL, MOST_ASSUMPTIONS, MOST_SELECTORS};
use super::local_search;
use super::ranking::Ranking;
use super::selectors::{SelectorSolver, SubsetResult};
use crate::base::cnf::sorted_set;
use crate::base::stop::{Stop, Stopped};
use crate::solving::kernel::Subproblem;

/// The number of clauses that each round removes doubles this often, so that a formula with very many
/// conflicts still ends.
const ROUNDS_PER_DOUBLING: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    /// The indices of the clauses to remove, ascending.
    pub clauses: Vec<usize>,
    /// Whether each of the clauses is known to have to go.
    pub is_minimal: bool,
}

/// Returns clauses that include a correction set, and are few enough for each to have a selector. A set that
/// is minimal among them is minimal among all. `allowed` includes a correction set, and `core` is any
/// unsatisfiable core.
pub fn candidates(
    formula: &Subproblem<'_>,
    allowed: Option<Vec<usize>>,
    core: &[usize],
    ranking: &Ranking<'_>,
) -> Vec<usize> {
    let mut removable = allowed.unwrap_or_else(|| (0..formula.clause_count()).collect());
    // A selector on every clause of a large formula would make the search many times slower.
    if removable.len() == formula.clause_count() && removable.len() > MOST_SELECTORS {
        removable.retain(|&index| !ranking.clues(index).is_empty());
        removable.extend(local_search::falsified(formula));
        removable.extend(core);
    }
    sorted_set(removable)
}

/// Returns an MCS among the `removable` clauses, and a model of the rest.
pub fn find(
    formula: &Subproblem<'_>,
    removable: Vec<usize>,
    ranking: &Ranking<'_>,
    stop: &Stop,
) -> Result<Option<(Correction, Vec<bool>)>, Stopped> {
    let removable = ranking.sorted(removable);
    let mut solver = SelectorSolver::new(formula, &removable, stop)?;
    let mut removed = Vec::new();
    let Some(mut values) = remove_until_satisfiable(&mut solver, &removable, &mut removed, stop)? else {
        return Ok(None);
    };
    let mut correction = Correction { clauses: Vec::new(), is_minimal: true };
    for &index in removed.iter().rev() {
        let is_satisfied =
            formula.clause(index).iter().any(|lit| values[lit.var().index()] == lit.is_positive());
        let comes_back = is_satisfied
            || match solver.solve(&[index], &[], Some(CONFLICTS_PER_REMOVAL)) {
                Ok(Some(SubsetResult::Model(better))) => {
                    values = better;
                    true
                }
                Ok(Some(SubsetResult::Conflict(_))) => false,
                Ok(None) | Err(Stopped) => {
                    correction.is_minimal = false;
                    false
                }
            };
        if !comes_back {
            correction.clauses.push(index);
        }
        // The clause is settled even if the stop has fired, which the next call of the solver reports.
        let _ = solver.settle(index, comes_back);
    }
    correction.clauses.sort_unstable();
    Ok(Some((correction, values)))
}

/// Removes clauses, in the order of `removable`, until the rest has a model, and returns that model. The
/// clauses that are left then hold for good.
fn remove_until_satisfiable(
    solver: &mut SelectorSolver,
    removable: &[usize],
    removed: &mut Vec<usize>,
    stop: &Stop,
) -> Result<Option<Vec<bool>>, Stopped> {
    let mut left = removable.to_vec();
    let mut unanswered = 0;
    for round in 0..=MOST_ASSUMPTIONS / removable.len().max(1) {
        stop.check()?;
        let (culprits, doublings) = match solver.solve(&left, &[], Some(CONFLICTS_PER_REMOVAL))? {
            Some(SubsetResult::Model(values)) => {
                for index in left {
                    solver.settle(index, true)?;
                }
                return Ok(Some(values));
            }
            Some(SubsetResult::Conflict(used)) if used.is_empty() => break,
            Some(SubsetResult::Conflict(used)) => (Some(used), round / ROUNDS_PER_DOUBLING),
            None if left.is_empty() => break,
            // With fewer clauses, a model is easier to find.
            None => {
                unanswered += 1;
                (None, 2 * unanswered)
            }
        };
        let mut room = 1usize.checked_shl(doublings as u32).unwrap_or(usize::MAX);
        removed.extend(left.extract_if(.., |index| {
            let goes = room > 0 && culprits.as_ref().is_none_or(|used| used.binary_search(index).is_ok());
            room -= usize::from(goes);
            goes
        }));
    }
    Ok(None)
}
