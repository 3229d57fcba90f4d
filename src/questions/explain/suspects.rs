//! Suspects, which are the minimal correction sets (MCSes) of one clause: removing a suspect alone leaves a
//! satisfiable formula. The candidates are the clauses of one core. Each is tested as for a
//! [MUS](super::mus), except that no clause is ever dropped. If there is no suspect, [`mcs`] looks for a
//! larger set.
//!
//! Invariant: a suspect is in every core, so a candidate that some conflict has not used is no suspect.

use std::collections::BTreeMap;

use tierce_checker::{Formula, Lit, Var};

use super::core::Core;
use super::costs::{FEWEST_SUSPECTS, MOST_CANDIDATES, MOST_LITERALS_CHECKED, MOST_UNANSWERED};
use super::deletion::{ClauseStatus, DeletionTester, Effort};
use super::mcs::{self, Correction};
use super::ranking::{Clue, Ranking};
use super::rotation::OnNeeded;
use super::selectors::SubsetResult;
use crate::base::cnf::Origin;
use crate::base::stop::{Stop, Stopped};
use crate::checking::{Model, check_model};
use crate::solving::SolveError;
use crate::solving::kernel::Subproblem;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suspect {
    pub clause: usize,
    pub clues: Vec<Clue>,
}

/// The ways that were found to make a formula satisfiable by removing clauses. Each has a checked model.
#[derive(Clone, Debug, Default)]
pub struct CorrectionSets {
    /// The suspects, with the likeliest mistake first.
    pub suspects: Vec<Suspect>,
    /// Whether the formula is known to have no other suspect.
    pub is_complete: bool,
    /// A larger set to remove, which is looked for only if no suspect was found.
    pub correction: Option<Correction>,
    /// The models that the formula has without each of the first few suspects, or without the correction.
    pub models: Vec<Model>,
}

#[derive(Clone, Copy)]
pub struct SuspectOptions<'a> {
    /// The clauses that have been edited, each with the number of edits since.
    pub edited: &'a [(usize, usize)],
    pub most_suspects: usize,
}

impl SuspectOptions<'_> {
    pub const ALL: SuspectOptions<'static> = SuspectOptions { edited: &[], most_suspects: usize::MAX };
}

impl Core {
    /// Returns as many suspects as time allows, and no larger set. Only the core's clauses are tried.
    pub fn suspects(
        &self,
        formula: &Formula,
        options: SuspectOptions<'_>,
        stop: &Stop,
    ) -> Result<CorrectionSets, SolveError> {
        let ranking = Ranking::new(formula, options.edited);
        let ranked = ranking.sorted(self.clauses.clone());
        let dense = Subproblem::of(formula);
        let (mut found, mut models_by_rank, mut fault) = (Vec::new(), BTreeMap::new(), None);
        let mut accept =
            |clause, values: &[bool]| match check_without(formula, &[clause], &dense.origin, values) {
                Ok(model) => {
                    found.push(clause);
                    models_by_rank.insert(ranked.iter().position(|&other| other == clause), model);
                    if models_by_rank.len() > FEWEST_SUSPECTS {
                        models_by_rank.pop_last();
                    }
                }
                Err(error) => fault = Some(error),
            };
        let effort = self.effort.bounded();
        let is_complete =
            find_suspects(&dense, &ranked, effort, options.most_suspects, stop, &mut accept) == Ok(true);
        fault.map_or(Ok(()), Err)?;
        let suspect = |clause| Suspect { clause, clues: ranking.clues(clause) };
        let suspects = ranking.sorted(found).into_iter().map(suspect).collect();
        let models = models_by_rank.into_values().collect();
        Ok(CorrectionSets { suspects, is_complete, correction: None, models })
    }
}

impl CorrectionSets {
    /// Looks for a larger set if there is no suspect, and only among the `allowed` clauses if those are
    /// given.
    pub(super) fn add_correction(
        &mut self,
        formula: &Formula,
        core: &Core,
        allowed: Option<Vec<usize>>,
        options: SuspectOptions<'_>,
        stop: &Stop,
    ) -> Result<(), SolveError> {
        if !self.suspects.is_empty() {
            return Ok(());
        }
        let (dense, ranking) = (Subproblem::of(formula), Ranking::new(formula, options.edited));
        let removable = mcs::candidates(&dense, allowed, &core.clauses, &ranking);
        if let Ok(Some((correction, values))) = mcs::find(&dense, removable, &ranking, stop) {
            self.models.push(check_without(formula, &correction.clauses, &dense.origin, &values)?);
            self.correction = Some(correction);
        }
        Ok(())
    }
}

/// Tests the candidates in their order, and passes each suspect to `accept`. Returns whether every candidate
/// has been decided.
fn find_suspects(
    formula: &Subproblem<'_>,
    candidates: &[usize],
    effort: Effort,
    wanted: usize,
    stop: &Stop,
    accept: OnNeeded<'_>,
) -> Result<bool, Stopped> {
    let most = (MOST_LITERALS_CHECKED / formula.literals().len().max(1)).max(FEWEST_SUSPECTS).min(wanted);
    let open = candidates.iter().take(MOST_CANDIDATES).rev().copied().collect();
    let mut tester = DeletionTester::new(formula, open, effort, stop)?;
    let (mut found, mut unanswered) = (0, 0);
    while let Some(tried) = tester.open.pop() {
        if found >= most || unanswered == MOST_UNANSWERED {
            return Ok(false);
        }
        tester.statuses[tried] = ClauseStatus::Kept;
        match tester.solve_without(tried)? {
            Some(SubsetResult::Model(values)) => {
                accept(tried, &values);
                found += 1;
                // Rotation finds suspects in no order, so it serves only if there is room for all.
                if found + tester.open.len() <= most {
                    tester.rotate(tried, values, &mut |clause, values| {
                        if !stop.has_fired() {
                            accept(clause, values);
                            found += 1;
                        }
                    })?;
                    stop.check()?;
                }
            }
            Some(SubsetResult::Conflict(used)) => tester.mark_unused(tried, &used, ClauseStatus::Kept),
            None => unanswered += 1,
        }
        tester.settle(tried)?;
    }
    Ok(unanswered == 0 && candidates.len() <= MOST_CANDIDATES)
}

/// Has the checker confirm that the formula has a model without the `removed` clauses. The values are indexed
/// by the variables of the subproblem that has this origin.
pub(super) fn check_without(
    formula: &Formula,
    removed: &[usize],
    origin: &Origin,
    values: &[bool],
) -> Result<Model, SolveError> {
    debug_assert!(removed.is_sorted());
    let dense = Var::up_to(values.len() as u32 - 1).map(|var| var.lit(values[var.index()]));
    let lits: Vec<Lit> = dense.map(|lit| origin.lit(lit)).collect();
    let kept = (0..formula.clause_count()).filter(|index| removed.binary_search(index).is_err());
    check_model(&formula.subset(&kept.collect::<Vec<_>>()), &lits).map_err(SolveError::Internal)
}
