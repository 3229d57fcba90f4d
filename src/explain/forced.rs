//! The literals that hold in every model.

use crate::cdcl::Oracle;
use crate::check::Model;
use crate::cnf::{Formula, Lit, Renumbering, Var};
use crate::stop::{Stop, Stopped};
use crate::triplet::{self, Ctf, Order};

/// The forced literals of a formula with this model, ascending by variable.
pub fn forced_literals(formula: &Formula, model: &Model, stop: &Stop) -> Result<Vec<Lit>, Stopped> {
    let (dense, numbering) = Renumbering::of(formula);
    let mut forced = by_clearing(&dense, &Order::of_numbering(&dense));
    if forced.is_none() {
        forced = triplet::find_order(&dense, stop)?.and_then(|order| by_clearing(&dense, &order));
    }
    let in_model = |var: Var| var.lit(model.value(numbering.original(var.lit(true)).var()));
    let mut forced = match forced {
        Some(forced) => forced,
        None => by_search(&dense, dense.used_variables().into_iter().map(in_model).collect(), stop)?,
    };
    for lit in &mut forced {
        *lit = numbering.original(*lit);
    }
    forced.sort_unstable();
    Ok(forced)
}

/// Clearing leaves exactly the triplets of models, if every clause slides.
fn by_clearing(formula: &Formula, order: &Order) -> Option<Vec<Lit>> {
    let ctf = Ctf::new(formula, order);
    let mut cts = (ctf.non_sliding() == 0).then(|| ctf.to_cts())?;
    cts.clear();
    let forced = order.variables().iter().enumerate().filter_map(|(position, var)| {
        let window = position.saturating_sub(2);
        let mut values = cts.tiers()[window].triplets().map(|triplet| triplet.values()[position - window]);
        let first = values.next()?;
        values.all(|value| value == first).then(|| var.lit(first))
    });
    Some(forced.collect())
}

/// Asks for a model that differs in any candidate, until there is none.
fn by_search(formula: &Formula, mut candidates: Vec<Lit>, stop: &Stop) -> Result<Vec<Lit>, Stopped> {
    let mut oracle = Oracle::new(formula.max_var(), stop);
    oracle.add_all(formula)?;
    while !candidates.is_empty() {
        oracle.ask_for_any(candidates.iter().map(|&lit| !lit));
        if !oracle.is_satisfiable([])? {
            break;
        }
        candidates.retain(|lit| oracle.value(lit.var()) == lit.is_positive());
    }
    Ok(candidates)
}
