//! CaDiCaL for many small questions under assumptions. Its answers come without certificates.

use cadical_sys::{CaDiCal, Status, Terminator};

use super::setup::{self, Tuning};
use crate::cnf::{Formula, Lit, Var};
use crate::stop::{Stop, Stopped};

pub struct Oracle {
    solver: CaDiCal,
    stop: Stop,
    variables: usize,
    clauses: usize,
    /// Whether CaDiCaL has traced the last no to its assumptions, which it does when first asked.
    is_traced: bool,
}

impl Oracle {
    pub fn new(variables: u32, stop: &Stop) -> Oracle {
        let mut solver = setup::solver(&Tuning::default());
        solver.connect_terminator(Interrupter(stop.clone()));
        solver.resize(variables as i32);
        Oracle { solver, stop: stop.clone(), variables: variables as usize, clauses: 0, is_traced: false }
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) -> Result<(), Stopped> {
        self.clauses += 1;
        for lit in clause {
            self.solver.add(lit.to_dimacs());
        }
        self.solver.add(0);
        self.stop.poll(self.clauses)
    }

    pub fn add_all(&mut self, formula: &Formula) -> Result<(), Stopped> {
        for clause in formula.clauses() {
            self.add(clause.iter().copied())?;
        }
        Ok(())
    }

    /// Adds a clause for the next question only, and steers the search towards all its literals.
    pub fn ask_for_any(&mut self, lits: impl IntoIterator<Item = Lit>) {
        for lit in lits {
            self.solver.phase(lit.to_dimacs());
            self.solver.constrain(lit.to_dimacs());
        }
        self.solver.constrain(0);
    }

    pub fn is_satisfiable(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> Result<bool, Stopped> {
        self.is_satisfiable_within(assumptions, None)?.ok_or(Stopped)
    }

    /// `None` if so many conflicts are not enough.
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

    /// After a yes.
    pub fn value(&mut self, var: Var) -> bool {
        self.solver.val(var.to_dimacs() as i32) > 0
    }

    /// After a no: whether the assumption was needed for it.
    pub fn has_failed(&mut self, assumption: Lit) -> bool {
        let mut ask = || self.solver.failed(assumption.to_dimacs());
        if std::mem::replace(&mut self.is_traced, true) {
            ask()
        } else {
            setup::with_stack_for(self.variables, self.clauses, ask)
        }
    }
}

struct Interrupter(Stop);

impl Terminator for Interrupter {
    fn terminated(&mut self) -> bool {
        self.0.has_fired()
    }
}
