//! Trying the engines from the cheapest on. No choice depends on the clock, so the same input gives
//! the same certificate.

use super::outcome::Method;
use super::{Claim, Engine, SolveOptions, outside};
use crate::cdcl;
use crate::certificate::Proof;
use crate::cnf::{Formula, Lit};
use crate::stop::{Stop, Stopped};
use crate::triplet::{self, Ctf, Order};

/// The formula must not be sparse.
pub(super) fn run(
    formula: &Formula,
    options: &SolveOptions,
    proof: &mut Proof,
    stop: &Stop,
) -> (Claim, Method) {
    try_each(formula, options, proof, stop).unwrap_or((Claim::Unknown, Method::Stopped))
}

fn try_each(
    formula: &Formula,
    options: &SolveOptions,
    proof: &mut Proof,
    stop: &Stop,
) -> Result<(Claim, Method), Stopped> {
    stop.check()?;
    if let Some(command) = &options.solver {
        options.progress.begin("waiting for the solver");
        let claim = outside::solve(formula, command, proof, stop).unwrap_or_else(Claim::Failed);
        let has_answered = !matches!(claim, Claim::Unknown);
        return Ok((claim, Method::Outside { program: command.program(), has_answered }));
    }
    if options.engine != Engine::Cdcl {
        options.progress.begin("building tiers");
        let (mut claim, mut non_sliding) = slide(formula, &Order::of_numbering(formula), proof, stop)?;
        let mut is_reordered = false;
        if matches!(claim, Claim::Unknown) {
            options.progress.begin("finding an order");
            if let Some(order) = triplet::find_order(formula, stop)? {
                is_reordered = true;
                (claim, non_sliding) = slide(formula, &order, proof, stop)?;
            }
        }
        if !matches!(claim, Claim::Unknown) {
            return Ok((claim, Method::Sliding { is_reordered, non_sliding }));
        }
        if options.engine == Engine::Tiers {
            return Ok((Claim::Unknown, Method::Undecided { non_sliding }));
        }
    }
    options.progress.begin("searching with CaDiCaL");
    let model = cdcl::solve(formula, proof, stop)?;
    Ok((model.map_or(Claim::Unsatisfiable, Claim::Satisfiable), Method::Cdcl))
}

/// What the sliding clauses show under this order, and how many clauses do not slide.
fn slide(
    formula: &Formula,
    order: &Order,
    proof: &mut Proof,
    stop: &Stop,
) -> Result<(Claim, usize), Stopped> {
    let ctf = Ctf::new(formula, order);
    let cts = ctf.to_cts();
    let claim = if let Some(run) = cts.contradictory_run() {
        triplet::refute(formula, order, run, proof, stop)?;
        Claim::Unsatisfiable
    } else if let Some(path) = cts.first_path().filter(|_| ctf.non_sliding() == 0) {
        let values = path[0].values().into_iter().chain(path[1..].iter().map(|next| next.values()[2]));
        let lits: Vec<Lit> =
            order.variables().iter().zip(values).map(|(var, value)| var.lit(value)).collect();
        Claim::Satisfiable(lits)
    } else {
        Claim::Unknown
    };
    Ok((claim, ctf.non_sliding()))
}
