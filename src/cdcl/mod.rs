//! Clause learning, for the formulas that tiers do not decide: the embedded CaDiCaL, or an outside
//! solver.

mod oracle;
mod process;
mod setup;
mod tracer;

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Status, Terminator};

pub use self::oracle::Oracle;
pub use self::process::{SolverCommand, kill_solvers};
pub use self::setup::Tuning;
use self::tracer::Tracer;
use crate::certificate::Proof;
use crate::cnf::{Formula, Lit, Var};
use crate::stop::{Stop, Stopped};

/// Steps are held back for a rival up to this many batches, about 100 MB. Then it must finish.
const MOST_HELD: usize = 256;

/// Another engine, given the ticks that CaDiCaL has used so far. It says whether it has decided the
/// formula, or `None` while it still may. It runs between CaDiCaL's steps, and changes none.
pub type Rival = Box<dyn FnMut(u64) -> Option<bool>>;

#[derive(Debug, PartialEq, Eq)]
pub enum Found {
    Model(Vec<Lit>),
    /// It has been written to the proof.
    Refutation,
    /// The search has reached a limit of its [`Tuning`].
    Nothing,
}

/// Searches a formula that is not sparse. If the rival decides first, the result is `Stopped` and
/// nothing has been written.
pub fn solve(
    formula: &Formula,
    proof: &mut Proof,
    rival: Option<Rival>,
    tuning: &Tuning,
    stop: &Stop,
) -> Result<Found, Stopped> {
    if rival.is_some() {
        proof.hold();
    }
    let tracer = Rc::new(RefCell::new(Tracer::new(std::mem::replace(proof, Proof::discarded()))));
    // A large formula misses the cache, and propagates further for each conflict.
    let slowness = (2 + formula.literals().len() as u64 / 150_000).min(12);
    let referee = Referee { tracer: Rc::clone(&tracer), rival, slowness, stop: stop.child(None) };
    let answer = setup::with_stack_for(formula.max_var() as usize, formula.clause_count(), || {
        run(formula, &tracer, referee, tuning)
    });
    std::mem::swap(proof, &mut tracer.borrow_mut().proof);
    if answer == Ok(Found::Refutation) {
        proof.release()
    } else {
        proof.withdraw()
    }
    answer
}

struct Referee {
    tracer: Rc<RefCell<Tracer>>,
    rival: Option<Rival>,
    slowness: u64,
    stop: Stop,
}

impl Terminator for Referee {
    fn terminated(&mut self) -> bool {
        if let Some(rival) = &mut self.rival {
            let mut tracer = self.tracer.borrow_mut();
            tracer.ticks += 2000;
            let ticks =
                if tracer.proof.held_batches() < MOST_HELD { self.slowness * tracer.ticks } else { u64::MAX };
            match rival(ticks) {
                Some(true) => self.stop.request(),
                Some(false) => tracer.proof.release(),
                None => return self.stop.has_fired(),
            }
            self.rival = None;
        }
        self.stop.has_fired()
    }
}

fn run(
    formula: &Formula,
    tracer: &Rc<RefCell<Tracer>>,
    referee: Referee,
    tuning: &Tuning,
) -> Result<Found, Stopped> {
    let (mut solver, stop) = (setup::solver(tuning), referee.stop.clone());
    solver.connect_proof_tracer1(Rc::clone(tracer), true, false);
    solver.connect_terminator(referee);
    solver.resize(formula.max_var() as i32);
    for (index, clause) in formula.clauses().enumerate() {
        stop.poll(index)?;
        clause.iter().for_each(|lit| solver.add(lit.to_dimacs()));
        solver.add(0);
    }
    tracer.borrow_mut().finish_loading();
    match solver.solve() {
        Status::SATISFIABLE => {
            let vars = Var::up_to(formula.max_var());
            Ok(Found::Model(vars.map(|var| var.lit(solver.val(var.to_dimacs() as i32) > 0)).collect()))
        }
        Status::UNSATISFIABLE => Ok(Found::Refutation),
        Status::UNKNOWN => stop.check().map(|()| Found::Nothing),
    }
}

pub fn version() -> String {
    CaDiCal::version()
}

struct Interrupter(Stop);

impl Terminator for Interrupter {
    fn terminated(&mut self) -> bool {
        self.0.has_fired()
    }
}
