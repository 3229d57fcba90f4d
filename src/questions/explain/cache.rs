//! Deciding an edited formula from what was found for its earlier versions. What is reused is checked again:
//! a model against every clause, and a core by finding each of its clauses.

use std::collections::VecDeque;
use std::sync::Arc;

use tierce_checker::{Formula, Lit, Refutation};

use super::backbone;
use super::core::{Core, Decision, by_propagation, by_values};
use super::versions::VersionedSession;
use crate::base::cnf::Alignment;
use crate::base::stop::Stop;
use crate::checking::Model;
use crate::solving::{SolveError, Verdict};

/// An edit is often undone, and then an earlier model serves again.
const MOST_MODELS: usize = 4;

#[derive(Default)]
pub struct VerdictCache {
    /// The most recent models, with the latest first.
    models: VecDeque<Model>,
    /// The latest conflict, which is kept while the formula is satisfiable, in case the edit is undone.
    conflict: Option<(Arc<Formula>, Core, Refutation)>,
    session: Option<VersionedSession>,
}

impl VerdictCache {
    /// Decides the formula as [`decide`](super::decide) does. Returns `None` if that would take a new solver
    /// for the whole formula.
    pub fn decide(&mut self, formula: &Formula, stop: &Stop) -> Result<Option<Decision>, SolveError> {
        if let Some(decision) = self.by_old_model(formula).or_else(|| self.by_old_core(formula)) {
            return Ok(Some(decision));
        }
        match (by_propagation(formula, stop)?, &mut self.session) {
            (None, Some(session)) => session.decide(formula, stop),
            (decision, _) => Ok(decision),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.models.is_empty() && self.conflict.is_none()
    }

    /// Stores a verdict of this formula, with its core if it has one.
    pub fn keep(&mut self, formula: &Arc<Formula>, verdict: &Verdict, core: Option<&Core>) {
        match (verdict, core) {
            (Verdict::Satisfiable(model), _) => {
                self.models.push_front(model.clone());
                self.models.truncate(MOST_MODELS);
            }
            (Verdict::Unsatisfiable(refutation), Some(core)) => {
                self.conflict = Some((Arc::clone(formula), core.clone(), refutation.clone()));
            }
            _ => {}
        }
    }

    /// Stores models that the formula would have after a likely edit. They replace all but the latest model.
    pub fn store_spare_models(&mut self, models: Vec<Model>) {
        self.models.truncate(1);
        self.models.extend(models);
    }

    /// Returns the backbone of a satisfiable formula, ascending by variable, unless the stop fires. If that
    /// takes a search, its session is kept for later versions.
    pub fn forced_literals(
        &mut self,
        formula: &Arc<Formula>,
        stop: &Stop,
    ) -> Result<Option<Vec<Lit>>, SolveError> {
        if self.session.is_none()
            && let Ok(Some(backbone)) = backbone::by_clearing(formula, stop)
        {
            return Ok(Some(backbone));
        }
        let session = VersionedSession::holding(self.session.take(), formula);
        self.session.insert(session).forced(stop)
    }

    /// Takes the model that fits out of the cache, since the caller stores the verdict again.
    fn by_old_model(&mut self, formula: &Formula) -> Option<Decision> {
        let satisfies = |model: &Model| {
            formula
                .clauses()
                .all(|clause| clause.iter().any(|lit| model.value(lit.var()) == lit.is_positive()))
        };
        let old = self.models.remove(self.models.iter().position(satisfies)?)?;
        by_values(formula, |var| old.value(var))
    }

    fn by_old_core(&self, formula: &Formula) -> Option<Decision> {
        let (old, core, refutation) = self.conflict.as_ref()?;
        let alignment = Alignment::between(old, formula);
        let moved =
            |index: usize| alignment.moved(index).filter(|&now| formula.clause(now) == old.clause(index));
        Some((Verdict::Unsatisfiable(refutation.clone()), Some(core.moved(moved)?)))
    }
}
