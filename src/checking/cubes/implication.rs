//! Putting a folder's preprocessing to a second checker, which takes only refutations.
//!
//! That the formula implies the simplified clauses is the same as that it has no model in which one of them
//! is false. A selector for each clause says that this one is. Breaking a symmetry loses models, and a
//! definition restricts a new variable, so after those there is no such refutation.

use tierce_checker::{ClauseId, Formula, Hint, Lemma, Lit, Var};

use super::FolderChecker;
use crate::checking::pipeline::{self, PipelineError};
use crate::checking::{CheckError, SecondChecker};
use crate::formats::certificate::{Derivation, Map, Sink};
use crate::formats::cubes::MAP;

impl FolderChecker<'_> {
    /// Returns false if the preprocessing is no implication, so that the checker was not asked.
    pub(super) fn confirm_preprocessing(&self, second: &SecondChecker) -> Result<bool, CheckError> {
        let (derivation, last_id) = Map::read_derivation(self.folder.derivation()?)?;
        let Some((denial, refutation)) = denial(self.formula, &self.folder.map, &derivation, last_id) else {
            return Ok(false);
        };
        let (stop, nowhere) = (&self.options.stop, &mut Vec::<Box<dyn Sink>>::new());
        match pipeline::replay(&denial, &refutation, nowhere, stop) {
            Err(PipelineError::Rejected(_)) => return Ok(false),
            replayed => replayed?,
        };
        second.confirm(&denial, Some(&refutation), stop).map(|()| true).map_err(|error| error.within(MAP))
    }
}

/// Returns the formula together with the clauses that make a simplified one false, and its refutation.
fn denial(
    formula: &Formula,
    map: &Map,
    derivation: &Derivation,
    last_id: ClauseId,
) -> Option<(Formula, Derivation)> {
    if derivation.has_witnesses() {
        return None;
    }
    let (simplified, inputs) = (&map.simplified, formula.clause_count() as u64);
    let last_variable = formula.variable_count().max(derivation.last_variable());
    let selector = |index| Some(Var::from_dimacs(last_variable.checked_add(index as u32 + 1)?)?.lit(true));
    let selectors: Vec<Lit> = (0..simplified.clause_count()).map(selector).collect::<Option<_>>()?;
    let added = simplified.literals().len() as u64 + 1;
    let shifted = |id: ClauseId| if id.0 > inputs { ClauseId(id.0 + added) } else { id };
    let mut refutation = Derivation::default();
    for lemma in derivation.lemmas() {
        let shift = |hint: &Hint| Hint(shifted(hint.id()).0 as i64 * hint.0.signum());
        let hints: Vec<Hint> = lemma.hints.iter().map(shift).collect();
        refutation.push(Lemma { id: shifted(lemma.id), hints: &hints, ..lemma });
    }
    let (mut denial, mut units) = (formula.clone(), Vec::new());
    let mut id = ClauseId(last_id.0.max(inputs) + added + 1);
    for (index, (clause, &selector)) in simplified.clauses().zip(&selectors).enumerate() {
        let mut hints = Vec::new();
        for &lit in clause {
            hints.push(ClauseId::of_input(denial.clause_count()).into());
            denial.add_clause([!selector, !lit]);
        }
        hints.push(shifted(map.origin.id(index)).into());
        refutation.push(Lemma { id, lits: &[!selector], witness: &[], hints: &hints });
        units.push(id.into());
        id.0 += 1;
    }
    units.push(ClauseId::of_input(denial.clause_count()).into());
    denial.add_clause(selectors);
    refutation.push(Lemma { id, lits: &[], witness: &[], hints: &units });
    Some((denial, refutation))
}
