//! The backbone of a formula in which every clause slides, which is read from the cleared tiers without a
//! search.

use tierce_checker::{Formula, Lit};

use crate::base::stop::{Stop, Stopped};
use crate::solving::engines::triplet::{self, Ctf};
use crate::solving::kernel::Subproblem;

/// Returns the backbone, ascending by variable, or `None` if no order is found in which every clause slides.
/// In such an order, clearing leaves exactly the triplets of the models.
pub fn by_clearing(formula: &Formula, stop: &Stop) -> Result<Option<Vec<Lit>>, Stopped> {
    let dense = Subproblem::of(formula);
    let Some(order) = triplet::sliding_order(&dense, stop)? else { return Ok(None) };
    let mut cts = Ctf::new(&dense, &order).to_cts();
    cts.clear();
    let forced = order.variables().iter().enumerate().filter_map(|(position, var)| {
        let window = position.saturating_sub(2);
        let mut values = cts.tiers()[window].triplets().map(|triplet| triplet.values()[position - window]);
        let first = values.next()?;
        values.all(|value| value == first).then(|| dense.origin.lit(var.lit(first)))
    });
    let mut backbone: Vec<Lit> = forced.collect();
    backbone.sort_unstable();
    Ok(Some(backbone))
}
