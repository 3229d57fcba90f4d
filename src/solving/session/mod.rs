//! Incremental solving under assumptions, with every answer checked.
//!
//! A question that no [`repair`] answers goes to the [`warm`] solver, which keeps what it has learned, as
//! does the checker. If that takes long, the question becomes a formula of its own for all the passes and
//! engines, which may see a structure. Their proofs may rest on witnesses and definitions, so only the
//! conclusion is kept of them.
//!
//! Invariant: the checker owns the formula, and each answer is checked against that and the assumptions.

mod backbone;
mod history;
mod lemmas;
mod repair;
#[cfg(test)]
mod tests;
mod warm;

use tierce_checker::{Case, Formula, Lit, RefutedCube, Var};

pub use self::backbone::Backbone;
pub(crate) use self::lemmas::{Attempt, CertificateOutput, Halt, LemmaProver};
use self::warm::WarmSolver;
use super::{Engine, SolveError, SolveOptions, Verdict, solve};
use crate::base::stop::Stop;
use crate::checking::Model;
use crate::formats::certificate::Derivation;

/// At first, the warm solver gets this many conflicts for a question.
const FIRST_PATIENCE: u64 = 2000;
/// Its conflicts grow by this factor when the other engines have found nothing better than a search, and fall
/// back when they have.
const PATIENCE_GROWTH: u64 = 8;

/// A formula that is loaded once, may gain clauses, and answers many questions under assumptions.
///
/// ```
/// use tierce::{Answer, Formula, Lit, Session, SolveOptions};
///
/// let lits = |numbers: &[i32]| numbers.iter().flat_map(|&n| Lit::from_dimacs(n)).collect::<Vec<_>>();
/// let options = SolveOptions::default();
/// let mut session = Session::new(Formula::from_clauses([[-1, 2], [-2, 3]]));
/// assert!(matches!(session.solve(&lits(&[1]), &options)?, Answer::Satisfiable(_)));
/// session.add_clause(lits(&[-3, 4]));
/// assert_eq!(session.failed(&lits(&[-1, 2, -4]), &options)?, Some(lits(&[2, -4])));
/// # Ok::<(), tierce::SolveError>(())
/// ```
pub struct Session {
    warm: WarmSolver,
    patience: u64,
    /// The engine that gave the last answer, and how, unless the warm solver did.
    last_method: Option<(&'static str, String)>,
}

/// A checked answer under assumptions, or none.
#[derive(Clone, Debug)]
pub enum Answer {
    /// This model of the formula makes the assumptions true.
    Satisfiable(Model),
    /// No model makes these of the assumptions true. [`Session::failed`] finds a minimal set of them.
    Unsatisfiable(RefutedCube),
    /// The run was stopped, or the chosen engine cannot decide the question.
    Unknown,
}

impl Session {
    /// Starts a session. The solver reads the clauses when the first question comes.
    pub fn new(formula: Formula) -> Session {
        Session { warm: WarmSolver::new(formula), patience: FIRST_PATIENCE, last_method: None }
    }

    /// Starts a session that also keeps the lemmas that it no longer needs, for [`Session::used_clauses`] and
    /// [`Session::derivation`].
    pub(crate) fn with_history(formula: Formula) -> Session {
        let mut session = Session::new(formula);
        session.warm.history = Some(history::History::default());
        session
    }

    /// The formula, with the clauses that have been added at its end.
    pub fn formula(&self) -> &Formula {
        self.warm.checker.formula()
    }

    /// Adds a clause for good. It may have new variables.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.warm.checker.add_clause(clause);
    }

    /// Makes every variable up to `last` part of the formula, whether or not a clause uses it.
    pub fn declare(&mut self, last: Var) {
        self.warm.checker.declare_count(last.to_dimacs());
    }

    /// Decides whether a model makes the assumptions true. A stop leaves the session usable.
    pub fn solve(&mut self, assumptions: &[Lit], options: &SolveOptions) -> Result<Answer, SolveError> {
        if options.uses_cadical()
            && let Some(model) = self.warm.nearby_model(assumptions)?
        {
            self.last_method = Some(("cdcl", "an earlier model, repaired".into()));
            return Ok(Answer::Satisfiable(model));
        }
        self.search(assumptions, options)
    }

    fn search(&mut self, assumptions: &[Lit], options: &SolveOptions) -> Result<Answer, SolveError> {
        self.last_method = None;
        if options.uses_cadical() {
            let conflicts = if options.engine == Engine::Cdcl { u64::MAX } else { self.patience };
            let answer = self.warm.solve(assumptions, conflicts, &options.stop)?;
            if !matches!(answer, Answer::Unknown) || options.stop.has_fired() {
                return Ok(answer);
            }
        }
        self.solve_afresh(assumptions, options)
    }

    /// Decides the question only if a short search of the warm solver is enough.
    pub(crate) fn solve_if_easy(&mut self, assumptions: &[Lit], stop: &Stop) -> Result<Answer, SolveError> {
        self.warm.solve(assumptions, FIRST_PATIENCE, stop)
    }

    fn solve_afresh(&mut self, assumptions: &[Lit], options: &SolveOptions) -> Result<Answer, SolveError> {
        let case = Case::new(self.formula(), assumptions);
        let outcome = solve(case.formula(), options)?;
        if let Some(engine) = outcome.engine() {
            let is_plain_search = engine == "cdcl" && outcome.discoveries().is_empty();
            let grown = self.patience.saturating_mul(PATIENCE_GROWTH);
            self.patience = if is_plain_search { grown } else { FIRST_PATIENCE };
            self.last_method = Some((engine, outcome.detail()));
        }
        Ok(match outcome.verdict {
            Verdict::Satisfiable(model) => Answer::Satisfiable(model),
            Verdict::Unsatisfiable(refutation) => {
                let refuted = case.refuted_by(&refutation)?;
                self.warm.learn(refuted.clone());
                Answer::Unsatisfiable(refuted)
            }
            Verdict::Unknown => Answer::Unknown,
        })
    }

    /// Returns a minimal set of the assumptions that no model makes true, in their order. The set has a
    /// checked proof, and a checked model without any one member. It is empty if the formula has no model at
    /// all. The result is `None` if the assumptions have a model, or the run was stopped.
    pub fn failed(
        &mut self,
        assumptions: &[Lit],
        options: &SolveOptions,
    ) -> Result<Option<Vec<Lit>>, SolveError> {
        let Answer::Unsatisfiable(refuted) = self.solve(assumptions, options)? else { return Ok(None) };
        // The first `needed` assumptions are in every unsatisfiable subset, so a smaller cube keeps them.
        let (mut failed, mut needed) = (refuted.cube().to_vec(), 0);
        while needed < failed.len() {
            match self.solve(&[&failed[..needed], &failed[needed + 1..]].concat(), options)? {
                Answer::Satisfiable(_) => needed += 1,
                Answer::Unsatisfiable(fewer) => failed = fewer.cube().to_vec(),
                Answer::Unknown => return Ok(None),
            }
        }
        Ok(Some(failed))
    }

    /// Returns the engine that gave the last answer of [`Session::solve`], and a phrase on how it did.
    pub(crate) fn last_method(&self) -> (&'static str, &str) {
        self.last_method.as_ref().map_or(("cdcl", "incremental CaDiCaL"), |(engine, how)| (engine, how))
    }

    /// Returns the indices of the clauses that the last answer of [`Session::solve_if_easy`] rests on,
    /// ascending, if that was unsatisfiable and the history has them.
    pub(crate) fn used_clauses(&self) -> Option<Vec<usize>> {
        self.warm.history.as_ref()?.used_clauses(self.warm.last_conflict?)
    }

    /// Returns that answer's proof as a refutation of the formula with a unit clause for each assumption.
    pub(crate) fn derivation(&self, assumptions: &[Lit]) -> Option<Derivation> {
        self.warm.history.as_ref()?.derivation(self.warm.last_conflict?, self.formula(), assumptions)
    }
}
