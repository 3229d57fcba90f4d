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

/// A model of a formula that is not sparse, or `None` after writing its refutation to `proof`.
pub fn solve(formula: &Formula, proof: &mut Proof, stop: &Stop) -> Result<Option<Vec<Lit>>, Stopped> {
    let tracer = Rc::new(RefCell::new(Tracer::new(std::mem::replace(proof, Proof::discarded()))));
    let answer = run(formula, &tracer, stop);
    std::mem::swap(proof, &mut tracer.borrow_mut().proof);
    answer
}

fn run(formula: &Formula, tracer: &Rc<RefCell<Tracer>>, stop: &Stop) -> Result<Option<Vec<Lit>>, Stopped> {
    let mut solver = CaDiCal::new();
    solver.connect_proof_tracer1(Rc::clone(tracer), true, false);
    solver.connect_terminator(Interrupter(stop.clone()));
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
