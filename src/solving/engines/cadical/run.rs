//! A run of CaDiCaL, as a stream of slices. CaDiCaL itself can only be ended, so it runs as a [`Pausable`],
//! which waits inside the terminator callback.
//!
//! Invariant: the slices end at fixed amounts of work. So they are the same however far CaDiCaL has run ahead
//! of the one who takes them.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};

use cadical_sys::{Status, Terminator};
use tierce_checker::{Batch, Formula, Var};

use super::costs;
use super::setup::{self, Tuning};
use super::tracer::Tracer;
use crate::base::stop::{StopOnDrop, Stopped};
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::kernel::{Meter, Pausable, Slice, Ticks};

pub struct Run {
    /// This comes before the search, so that it fires before the search is waited for.
    _stop: StopOnDrop,
    /// The search ends with its verdict and its ticks.
    search: Pausable<(Unchecked, Ticks)>,
    /// The batches of steps, with `None` at the end of each slice.
    steps: Receiver<Option<Batch>>,
    /// The ticks at which the last slice that has been granted ends.
    granted: Ticks,
    slices_ahead: usize,
    /// This meter counts only the slices that have been taken, so the statistics do not depend on timing.
    meter: Meter,
}

impl Run {
    /// The formula's variables must be dense. The steps go on from where `proof` is now, but are not added to
    /// it.
    pub fn new(formula: &Formula, tuning: &Tuning, meter: Meter, proof: &mut Proof) -> Run {
        let (send, steps) = channel();
        let end_slice = send.clone();
        // Sending fails only if the run has been dropped, and then nobody wants its steps.
        let fork = proof.fork(move |batch| drop(send.send(Some(std::mem::take(batch)))));
        let end_slice = move |fork: &mut Proof| {
            fork.flush();
            drop(end_slice.send(None));
        };
        let (formula, tuning, stop) = (formula.clone(), tuning.clone(), meter.stop().child(None));
        let search = Pausable::new(Meter::new(&stop), move |meter| {
            let tracer =
                Rc::new(RefCell::new(Tracer::new(fork, meter, costs::slowness(formula.literals().len()))));
            let pacer = Pacer { tracer: Rc::clone(&tracer), end_slice: Box::new(end_slice.clone()) };
            let (variables, clauses) = (formula.max_var() as usize, formula.clause_count());
            let found = setup::with_stack_for(variables, clauses, || solve(formula, &tuning, pacer));
            let Tracer { proof, meter, .. } = &mut *tracer.borrow_mut();
            end_slice(proof);
            Ok((found?, meter.spent()))
        });
        Run { _stop: StopOnDrop(stop), search, steps, granted: 0, slices_ahead: 0, meter }
    }

    pub fn spent(&self) -> Ticks {
        self.meter.spent()
    }

    /// Lets CaDiCaL search on until it is so many slices ahead, while the caller does other work.
    pub fn run_ahead(&mut self, slices: usize) {
        while self.slices_ahead < slices {
            self.granted = costs::end_of_next_slice(self.granted);
            self.search.grant(self.granted);
            self.slices_ahead += 1;
        }
    }

    /// Waits for the next slice, and adds its steps to the list. Returns the verdict if the search has ended,
    /// which is unknown if it has reached a limit of its [`Tuning`].
    pub fn take_slice(&mut self, steps: &mut Vec<Batch>) -> Result<Option<Unchecked>, Stopped> {
        self.run_ahead(1);
        self.slices_ahead -= 1;
        let (verdict, spent) = match self.search.next_slice()? {
            Slice::Paused { needs } => (None, needs),
            Slice::Finished((verdict, spent)) => (Some(verdict), spent),
        };
        self.meter.spend(1, spent - self.meter.spent())?;
        steps.extend(self.steps.iter().map_while(|batch| batch));
        Ok(verdict)
    }
}

fn solve(formula: Formula, tuning: &Tuning, pacer: Pacer) -> Result<Unchecked, Stopped> {
    let tracer = Rc::clone(&pacer.tracer);
    let stop = tracer.borrow().meter.stop().clone();
    let last = formula.max_var();
    let mut solver = setup::solver(tuning);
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
    end_slice: Box<dyn Fn(&mut Proof)>,
}

impl Terminator for Pacer {
    fn terminated(&mut self) -> bool {
        let Tracer { proof, meter, slowness, .. } = &mut *self.tracer.borrow_mut();
        meter.add(*slowness, costs::PER_CALLBACK);
        let mut is_dropped = false;
        if meter.spent() >= meter.allowance() && !meter.stop().has_fired() {
            (self.end_slice)(proof);
            is_dropped = meter.pause(meter.spent()).is_err();
        }
        is_dropped || meter.stop().has_fired()
    }
}
