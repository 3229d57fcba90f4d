//! Summing over the models of a component in any arithmetic, as [counting](super::count) does with numbers.
//! Each allowed row of a result holds the sum over the ways to extend it to the eliminated variables.

use std::ops::Add;

use tierce_checker::{Formula, Lit};

use super::bits::{self, BitGather, Ranks};
use super::plan::EliminationPlan;
use super::tables::{Bucket, Tables};
use crate::base::cnf::has_bit;
use crate::base::stop::{Stop, Stopped};

/// Returns the most operands that the rows of all results can have: a weight, and a sum for each child.
pub fn operands(plan: &EliminationPlan) -> u64 {
    (0..plan.steps()).map(|step| (1 + plan.children(step).count() as u64) << plan.scope(step).len()).sum()
}

/// Returns the factors of the sum, for tables that have no dead end. `product` multiplies the weight of a
/// literal by the sums that it is given.
pub fn fold<T: Add<Output = T>>(
    formula: &Formula,
    tables: &Tables,
    product: impl Fn(Lit, &mut dyn Iterator<Item = &T>) -> T,
    stop: &Stop,
) -> Result<Vec<T>, Stopped> {
    let (plan, mut bucket, mut forbidden) = (&tables.plan, Bucket::default(), Vec::new());
    let mut results = Vec::<Option<(Ranks, Vec<T>)>>::new();
    for step in 0..plan.steps() {
        bucket.load(formula, plan, step);
        bucket.fill(&mut forbidden, &tables.sources(&bucket));
        let taken = |&(child, kept): &(usize, u32)| Some((results[child].take()?, BitGather::onto(kept)));
        let children: Vec<_> = bucket.children.iter().filter_map(taken).collect();
        let distinct = bits::distinct(plan.scope(step).len());
        let ranks = Ranks::of(tables.result(step).iter().map(|word| !word & distinct));
        let mut sums = Vec::new();
        for row in ranks.rows() {
            stop.poll(sums.len())?;
            let extensions = [(row, false), (row | bucket.top, true)].into_iter();
            let terms =
                extensions.filter(|&(row, _)| !has_bit(&forbidden, row as usize)).map(|(row, value)| {
                    let mut factors =
                        children.iter().map(|((ranks, sums), gather)| &sums[ranks.index(gather.narrow(row))]);
                    product(plan.var(step).lit(value), &mut factors)
                });
            sums.push(terms.reduce(Add::add).expect("an allowed row has an extension"));
        }
        results.push(Some((ranks, sums)));
    }
    // Each result but those of the roots, which have one row, has gone to its parent.
    Ok(results.into_iter().flatten().flat_map(|(_, sums)| sums).collect())
}
