//! Clause learning, for the formulas that tiers do not decide: the embedded CaDiCaL, or an outside
//! solver.

mod oracle;
mod process;
mod tracer;

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Status, Terminator};

pub use self::oracle::Oracle;
pub use self::process::{SolverCommand, kill_solvers};
use self::tracer::Tracer;
use crate::certificate::Proof;
use crate::cnf::{Formula, Lit, Var};
use crate::stop::{Stop, Stopped};

/// Steps are held back for a rival up to this many batches, about 100 MB. Then it must finish.
const MOST_HELD: usize = 256;

/// Another engine, given the ticks that CaDiCaL has used so far. It says whether it has decided the
/// formula, or `None` while it still may. It runs between CaDiCaL's steps, and changes none.
pub type Rival = Box<dyn FnMut(u64) -> Option<bool>>;

/// A model of a formula that is not sparse, or `None` after writing its refutation to `proof`. If
/// the rival decides first, the result is `Stopped` and nothing has been written.
pub fn solve(
    formula: &Formula,
    proof: &mut Proof,
    rival: Option<Rival>,
    stop: &Stop,
) -> Result<Option<Vec<Lit>>, Stopped> {
    if rival.is_some() {
        proof.hold();
    }
    let tracer = Rc::new(RefCell::new(Tracer::new(std::mem::replace(proof, Proof::discarded()))));
    // A large formula misses the cache, and propagates further for each conflict.
    let slowness = (2 + formula.literals().len() as u64 / 150_000).min(12);
    let answer = run(
        formula,
        &tracer,
        Referee { tracer: Rc::clone(&tracer), rival, slowness, stop: stop.child(None) },
        stop,
    );
    std::mem::swap(proof, &mut tracer.borrow_mut().proof);
    if answer == Ok(None) {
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
    stop: &Stop,
) -> Result<Option<Vec<Lit>>, Stopped> {
    let mut solver = CaDiCal::new();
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
            Ok(Some(vars.map(|var| var.lit(solver.val(var.to_dimacs() as i32) > 0)).collect()))
        }
        Status::UNSATISFIABLE => Ok(None),
        Status::UNKNOWN => Err(Stopped),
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
