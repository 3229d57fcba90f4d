//! One CaDiCaL and one checker that outlive the questions of a session. The checker follows CaDiCaL's proof
//! after each stretch of search.
//!
//! Invariant: each clause that CaDiCaL has, or has set aside, is live in the checker under CaDiCaL's id.

use tierce_checker::{Batch, ClauseId, Fault, Formula, IncrementalChecker, Lit, RefutedCube, Renumbering};

use super::Answer;
use super::history::History;
use super::repair::Repairer;
use crate::base::stop::{Stop, Stopped};
use crate::checking::{Model, check_model_assuming};
use crate::solving::SolveError;
use crate::solving::engines::cadical::{Oracle, Record};

/// The proof of this many conflicts waits for the checker at most, which bounds its memory.
pub const CONFLICTS_PER_STRETCH: u64 = 20_000;

pub struct WarmSolver {
    pub checker: IncrementalChecker,
    pub history: Option<History>,
    /// The clause that refuted the last question's assumptions.
    pub last_conflict: Option<ClauseId>,
    oracle: Oracle,
    repairer: Repairer,
    /// CaDiCaL's numbers for the variables.
    numbering: Renumbering,
    /// The number of the formula's clauses that CaDiCaL has been given.
    loaded: usize,
    /// What CaDiCaL has been given, and the checker has not yet seen under CaDiCaL's ids.
    unseen: Vec<Given>,
}

enum Given {
    Clause(usize),
    NegationOf(Box<RefutedCube>),
}

impl WarmSolver {
    pub fn new(formula: Formula) -> WarmSolver {
        WarmSolver {
            numbering: Renumbering::of(&formula).1,
            checker: IncrementalChecker::new(formula),
            history: None,
            last_conflict: None,
            oracle: Oracle::recording(),
            repairer: Repairer::default(),
            loaded: 0,
            unseen: Vec::new(),
        }
    }

    /// Returns a model that has the assumptions, if a short repair of an earlier one finds it.
    pub fn nearby_model(&mut self, assumptions: &[Lit]) -> Result<Option<Model>, Fault> {
        let dense = self.dense(assumptions);
        self.repairer.follow(self.checker.formula(), &self.numbering);
        self.repairer.model_with(&dense).map(|model| self.checked(model, assumptions)).transpose()
    }

    fn dense(&mut self, lits: &[Lit]) -> Vec<Lit> {
        lits.iter().map(|&lit| self.numbering.dense(lit)).collect()
    }

    /// Answers unknown if the stop fires, or so many conflicts are not enough.
    pub fn solve(&mut self, assumptions: &[Lit], conflicts: u64, stop: &Stop) -> Result<Answer, SolveError> {
        self.last_conflict = None;
        self.oracle.obey(stop);
        let dense = self.dense(assumptions);
        for spent in (0..conflicts).step_by(CONFLICTS_PER_STRETCH as usize) {
            let stretch = Some(CONFLICTS_PER_STRETCH.min(conflicts - spent) as i32);
            let found = self.load().and_then(|()| self.oracle.is_satisfiable_within(dense.clone(), stretch));
            let Record { given, steps, conflict, model } = self.oracle.take_record();
            self.last_conflict = conflict;
            self.check(given, steps)?;
            match found {
                Ok(Some(true)) => {
                    let checked = self.checked(model.clone(), assumptions)?;
                    self.repairer.follow(self.checker.formula(), &self.numbering);
                    self.repairer.note_model(&model, self.checker.formula(), &mut self.numbering);
                    return Ok(Answer::Satisfiable(checked));
                }
                Ok(Some(false)) => {
                    let conflict = self.last_conflict.ok_or(Fault::NoEmptyClause)?;
                    return Ok(Answer::Unsatisfiable(self.checker.refute(conflict, assumptions)?));
                }
                Ok(None) => {}
                Err(Stopped) => break,
            }
        }
        Ok(Answer::Unknown)
    }

    /// Gives CaDiCaL the negation of a cube that has been refuted.
    pub fn learn(&mut self, refuted: RefutedCube) {
        self.oracle.push(refuted.cube().iter().map(|&lit| self.numbering.dense(!lit)));
        self.unseen.push(Given::NegationOf(Box::new(refuted)));
    }

    /// Has the search try this literal first for its variable, or with `false` leaves that to CaDiCaL again.
    pub fn prefer(&mut self, lit: Lit, is_preferred: bool) {
        self.oracle.prefer(self.numbering.dense(lit), is_preferred);
    }

    pub fn freeze(&mut self, lit: Lit) {
        let dense = self.numbering.dense(lit);
        self.oracle.make_room(self.numbering.count());
        self.oracle.freeze(dense);
    }

    fn load(&mut self) -> Result<(), Stopped> {
        let formula = self.checker.formula();
        self.oracle.make_room(self.numbering.count());
        while self.loaded < formula.clause_count() {
            self.unseen.push(Given::Clause(self.loaded));
            self.loaded += 1;
            self.oracle.add(formula.clause(self.loaded - 1).iter().map(|&lit| self.numbering.dense(lit)))?;
        }
        Ok(())
    }

    fn check(&mut self, given: Vec<ClauseId>, mut steps: Batch) -> Result<(), Fault> {
        for (id, given) in given.into_iter().zip(self.unseen.drain(..)) {
            match given {
                Given::Clause(index) => {
                    self.checker.use_clause(id, index)?;
                    if let Some(history) = &mut self.history {
                        history.add_clause(id, index);
                    }
                }
                Given::NegationOf(refuted) => self.checker.use_refuted(id, &refuted)?,
            }
        }
        self.restore_numbers(&mut steps.lits);
        for step in steps.steps() {
            self.checker.step(step)?;
        }
        self.history = self.history.take().and_then(|history| history.with_lemmas(&steps));
        Ok(())
    }

    fn checked(&mut self, mut model: Vec<Lit>, assumptions: &[Lit]) -> Result<Model, Fault> {
        self.restore_numbers(&mut model);
        check_model_assuming(&mut self.checker, model, assumptions)
    }

    fn restore_numbers(&self, lits: &mut [Lit]) {
        if !self.numbering.is_identity() {
            for lit in lits {
                *lit = self.numbering.original(*lit);
            }
        }
    }
}
