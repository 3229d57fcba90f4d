//! A run of CaDiCaL that can pause. CaDiCaL itself can only be ended, so it runs as a [`Pausable`], which
//! waits inside the terminator callback.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use cadical_sys::{Status, Terminator};
use tierce_checker::{Formula, Var};

use super::costs;
use super::setup::{self, Tuning};
use super::tracer::Tracer;
use crate::base::stop::Stopped;
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::kernel::{Meter, Pausable, Slice, Ticks};

/// The proof moves to CaDiCaL's thread through this slot with each allowance, and comes back when CaDiCaL
/// pauses.
#[derive(Clone)]
struct Handover(Arc<Mutex<Proof>>);

impl Handover {
    fn swap(&self, proof: &mut Proof) {
        std::mem::swap(proof, &mut self.0.lock().unwrap_or_else(PoisonError::into_inner));
    }

    /// Leaves the proof in the slot while `work` runs.
    fn lend<T>(&self, proof: &mut Proof, work: impl FnOnce() -> T) -> T {
        self.swap(proof);
        let result = work();
        self.swap(proof);
        result
    }
}

pub struct Run {
    /// The search ends with its verdict and its ticks.
    search: Pausable<(Unchecked, Ticks)>,
    handover: Handover,
    pub spent: Ticks,
}

impl Run {
    /// The formula's variables must be dense, as those of a subproblem are.
    pub fn new(formula: &Formula, tuning: &Tuning, meter: Meter) -> Run {
        let handover = Handover(Arc::new(Mutex::new(Proof::discarded())));
        let (formula, tuning, own_end) = (formula.clone(), tuning.clone(), handover.clone());
        let search = Pausable::new(meter, move |meter| {
            let tracer = Rc::new(RefCell::new(Tracer::new(meter, costs::slowness(formula.literals().len()))));
            own_end.swap(&mut tracer.borrow_mut().proof);
            let pacer = Pacer { tracer: Rc::clone(&tracer), handover: own_end.clone() };
            let (variables, clauses) = (formula.max_var() as usize, formula.clause_count());
            let found = setup::with_stack_for(variables, clauses, || solve(formula, &tuning, pacer));
            let Tracer { proof, meter, .. } = &mut *tracer.borrow_mut();
            own_end.swap(proof);
            Ok((found?, meter.spent()))
        });
        Run { search, handover, spent: 0 }
    }

    /// Searches until the ticks, with those of all earlier calls, reach `allowance`, and returns the verdict if
    /// the search has ended. That is unknown if it has reached a limit of its [`Tuning`]. Others may have added
    /// lemmas to `proof` since the last call.
    pub fn resume(&mut self, proof: &mut Proof, allowance: Ticks) -> Result<Option<Unchecked>, Stopped> {
        let verdict;
        (verdict, self.spent) = match self.handover.lend(proof, || self.search.resume(allowance))? {
            Slice::Paused { needs } => (None, needs),
            Slice::Finished((verdict, spent)) => (Some(verdict), spent),
        };
        Ok(verdict)
    }
}

fn solve(formula: Formula, tuning: &Tuning, pacer: Pacer) -> Result<Unchecked, Stopped> {
    let tracer = Rc::clone(&pacer.tracer);
    let stop = tracer.borrow().meter.stop().clone();
    let last = formula.max_var();
    let mut solver = setup::solver_for_one_question(tuning);
    solver.connect_proof_tracer1(Rc::clone(&tracer), true, false);
    solver.connect_terminator(pacer);
    solver.resize(last as i32);
    for (index, clause) in formula.clauses().enumerate() {
        stop.poll(index)?;
        for lit in clause {
            solver.add(lit.to_dimacs());
        }
        solver.add(0);
    }
    drop(formula);
    tracer.borrow_mut().finish_loading();
    match solver.solve() {
        Status::SATISFIABLE => {
            let model = Var::up_to(last).map(|var| var.lit(solver.val(var.to_dimacs() as i32) > 0));
            Ok(Unchecked::Satisfiable(model.collect()))
        }
        Status::UNSATISFIABLE => Ok(Unchecked::Unsatisfiable),
        Status::UNKNOWN if stop.has_fired() => Err(Stopped),
        Status::UNKNOWN => Ok(Unchecked::Unknown),
    }
}

/// The terminator callback, which waits for a new allowance when the last one is used up.
struct Pacer {
    tracer: Rc<RefCell<Tracer>>,
    handover: Handover,
}

impl Terminator for Pacer {
    fn terminated(&mut self) -> bool {
        let Tracer { proof, meter, slowness, .. } = &mut *self.tracer.borrow_mut();
        meter.add(*slowness, costs::PER_CALLBACK);
        meter.publish();
        let spent = meter.spent();
        let is_over = spent >= meter.allowance()
            && !meter.stop().has_fired()
            && self.handover.lend(proof, || meter.pause(spent)).is_err();
        is_over || meter.stop().has_fired()
    }
}
