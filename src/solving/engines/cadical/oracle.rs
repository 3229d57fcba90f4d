//! Incremental CaDiCaL, for many small questions under assumptions. Its answers are not checked.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, State, Status, Terminator};
use tierce_checker::{Formula, Lit, Var};

use super::recorder::{Record, Recorder};
use super::setup::{self, Tuning};
use crate::base::stop::{Stop, Stopped};

pub struct Oracle {
    solver: CaDiCal,
    stop: Stop,
    variables: usize,
    clauses: usize,
    /// Whether CaDiCaL has traced the last unsatisfiable answer to its assumptions. It does that when it is
    /// first asked for a failed one, and needs a deep stack only then.
    is_traced: bool,
    recorder: Rc<RefCell<Recorder>>,
}

impl Oracle {
    pub fn new(variables: u32, stop: &Stop) -> Oracle {
        Oracle::around(setup::solver(&Tuning::default()), variables, stop)
    }

    /// Makes an oracle for questions that differ little, and are mostly easy.
    pub fn for_many_questions(variables: u32, stop: &Stop) -> Oracle {
        Oracle::around(solver_for_many_questions(), variables, stop)
    }

    /// Makes an oracle for many questions that [records its proof](Oracle::take_record).
    pub fn recording() -> Oracle {
        let (mut solver, recorder) = (solver_for_many_questions(), Rc::<RefCell<Recorder>>::default());
        solver.connect_proof_tracer1(Rc::clone(&recorder), true, false);
        Oracle { recorder, ..Oracle::around(solver, 0, &Stop::new()) }
    }

    fn around(mut solver: CaDiCal, variables: u32, stop: &Stop) -> Oracle {
        solver.connect_terminator(stop.clone());
        solver.resize(variables as i32);
        let (stop, variables) = (stop.clone(), variables as usize);
        Oracle { solver, stop, variables, clauses: 0, is_traced: false, recorder: Rc::default() }
    }

    /// Replaces the stop that ends the oracle's searches.
    pub fn obey(&mut self, stop: &Stop) {
        self.solver.connect_terminator(stop.clone());
        self.stop = stop.clone();
    }

    /// Makes the first so many variables known, whether or not a clause has them.
    pub fn make_room(&mut self, variables: u32) {
        if variables as usize > self.variables {
            self.variables = variables as usize;
            self.solver.resize(variables as i32);
        }
    }

    pub fn push(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clauses += 1;
        for lit in clause {
            self.variables = self.variables.max(lit.var().index());
            self.solver.add(lit.to_dimacs());
        }
        self.solver.add(0);
    }

    /// Adds one of very many clauses, and now and then looks whether the stop has fired.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) -> Result<(), Stopped> {
        self.push(clause);
        self.stop.poll(self.clauses)
    }

    pub fn add_all(&mut self, formula: &Formula) -> Result<(), Stopped> {
        for clause in formula.clauses() {
            self.add(clause.iter().copied())?;
        }
        Ok(())
    }

    /// Has the search try this literal first for its variable, or with `false` leaves that to CaDiCaL again.
    pub fn prefer(&mut self, lit: Lit, is_preferred: bool) {
        if is_preferred { self.solver.phase(lit.to_dimacs()) } else { self.solver.unphase(lit.to_dimacs()) }
    }

    /// Keeps CaDiCaL from eliminating the variable. To bring one back, it reads all that it has eliminated.
    pub fn freeze(&mut self, lit: Lit) {
        self.solver.freeze(lit.to_dimacs());
    }

    pub fn is_satisfiable(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> Result<bool, Stopped> {
        self.is_satisfiable_within(assumptions, None)?.ok_or(Stopped)
    }

    /// Returns `None` if so many conflicts are not enough to tell.
    pub fn is_satisfiable_within(
        &mut self,
        assumptions: impl IntoIterator<Item = Lit>,
        conflicts: Option<i32>,
    ) -> Result<Option<bool>, Stopped> {
        self.stop.check()?;
        if let Some(conflicts) = conflicts {
            self.solver.limit("conflicts", conflicts);
        }
        for lit in assumptions {
            self.solver.assume(lit.to_dimacs());
        }
        self.is_traced = false;
        match setup::with_stack_for(self.variables, self.clauses, || self.solver.solve()) {
            Status::SATISFIABLE => Ok(Some(true)),
            Status::UNSATISFIABLE => Ok(Some(false)),
            Status::UNKNOWN => self.stop.check().map(|()| None),
        }
    }

    /// Returns the variable's value in the model, after a satisfiable answer.
    pub fn value(&mut self, var: Var) -> bool {
        self.solver.val(var.to_dimacs() as i32) > 0
    }

    /// Returns the proof since the last call, which is empty unless the oracle is [`Oracle::recording`].
    pub fn take_record(&mut self) -> Record {
        if matches!(self.solver.state(), State::SATISFIED | State::UNSATISFIED) {
            setup::with_stack_for(self.variables, self.clauses, || self.solver.conclude());
        }
        std::mem::take(&mut self.recorder.borrow_mut().record)
    }

    /// Whether the last unsatisfiable answer needed the assumption.
    pub fn has_failed(&mut self, assumption: Lit) -> bool {
        let mut ask = || self.solver.failed(assumption.to_dimacs());
        if std::mem::replace(&mut self.is_traced, true) {
            ask()
        } else {
            setup::with_stack_for(self.variables, self.clauses, ask)
        }
    }
}

fn solver_for_many_questions() -> CaDiCal {
    let mut solver = setup::solver(&Tuning::default());
    // Trying fixed patterns of values before each search costs more than such a search.
    solver.set("lucky", 0);
    // Lemmas are long with selectors, and seldom subsume one another.
    solver.set("eagersubsume", 0);
    solver
}

impl Terminator for Stop {
    fn terminated(&mut self) -> bool {
        self.has_fired()
    }
}
