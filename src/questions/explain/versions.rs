//! One [`Session`] for the versions of an edited formula. The clauses that it was loaded with have no
//! selectors, which keeps it fast, and so they cannot be removed. Those that edits add hold under one
//! selector for each version.
//!
//! Invariant: under the latest selector, the session has every clause of the latest version, and perhaps some
//! that were removed. So its models are models of that version, and a conflict that uses no removed clause
//! refutes it. Both are checked against that version before they become a verdict.

use std::sync::Arc;

use tierce_checker::{Formula, Lit, MAX_VARIABLE, Renumbering, Var};

use super::core::{Core, Decision, by_core, by_values};
use crate::base::cnf::{Alignment, sorted_set};
use crate::base::stop::Stop;
use crate::solving::{Answer, Backbone, Session, SolveError, SolveOptions};

/// If edits have added more clauses than this, a new session is cheaper than adding them for each version.
const MOST_ADDED: usize = 2000;

pub struct VersionedSession {
    session: Session,
    loaded: Arc<Formula>,
    /// The session's numbers for the formula's variables, the selectors, and the variables that edits bring.
    numbering: Renumbering,
    selectors: u32,
    /// The selector of the latest version, unless that is the loaded one.
    selector: Option<Lit>,
}

impl VersionedSession {
    /// Returns a session that holds exactly this formula. That is the earlier one if clauses were only added.
    pub fn holding(earlier: Option<Self>, formula: &Arc<Formula>) -> Self {
        if let Some(mut versions) = earlier {
            let alignment = Alignment::between(&versions.loaded, formula);
            if alignment.keeps_all() && versions.switch_to(formula, &alignment) {
                return versions;
            }
        }
        let (dense, numbering) = Renumbering::of(formula);
        let session = Session::with_history(dense.into_owned());
        Self { session, loaded: Arc::clone(formula), numbering, selectors: 0, selector: None }
    }

    /// Decides an edited formula by a short search. `None` says nothing of the formula.
    pub fn decide(&mut self, formula: &Formula, stop: &Stop) -> Result<Option<Decision>, SolveError> {
        let alignment = Alignment::between(&self.loaded, formula);
        if !self.switch_to(formula, &alignment) {
            return Ok(None);
        }
        match self.session.solve_if_easy(self.selector.as_slice(), stop)? {
            Answer::Satisfiable(model) => {
                Ok(by_values(formula, |var| model.value(self.numbering.dense(var.lit(true)).var())))
            }
            Answer::Unsatisfiable(_) => {
                self.core(&alignment).map_or(Ok(None), |core| by_core(formula, core, stop))
            }
            Answer::Unknown => Ok(None),
        }
    }

    /// Returns the unchecked core of the last conflict, unless that uses a removed clause or was not
    /// recorded.
    fn core(&self, alignment: &Alignment) -> Option<Core> {
        let first_added = self.session.formula().clause_count() - alignment.added.len();
        let mut clauses = Vec::new();
        for used in self.session.used_clauses()? {
            if used < self.loaded.clause_count() {
                clauses.push(alignment.moved(used)?);
            } else if let Some(added) = used.checked_sub(first_added) {
                clauses.push(*alignment.added.get(added)?);
            }
        }
        Some(Core::of(sorted_set(clauses)))
    }

    /// Returns the backbone of the formula that is held, unless the stop fires.
    pub fn forced(&mut self, stop: &Stop) -> Result<Option<Vec<Lit>>, SolveError> {
        let backbone = self.session.forced(self.selector.as_slice(), &SolveOptions::until(stop))?;
        let Backbone::Forced(forced) = backbone else { return Ok(None) };
        let originals = forced.into_iter().map(|lit| self.numbering.original(lit));
        Ok(Some(sorted_set(originals.filter(|lit| lit.var().to_dimacs() <= MAX_VARIABLE))))
    }

    /// Puts the added clauses in place of the last version's. Returns false if they are too many.
    fn switch_to(&mut self, formula: &Formula, alignment: &Alignment) -> bool {
        if alignment.added.len() > MOST_ADDED {
            return false;
        }
        if let Some(old) = self.selector {
            self.session.add_clause([!old]);
        }
        self.selectors += 1;
        let selector = self.numbering.dense(Var::new(MAX_VARIABLE + self.selectors).lit(true));
        self.selector = Some(selector);
        for &index in &alignment.added {
            let lits = formula.clause(index).iter().map(|&lit| self.numbering.dense(lit));
            self.session.add_clause(lits.chain([!selector]));
        }
        true
    }
}
