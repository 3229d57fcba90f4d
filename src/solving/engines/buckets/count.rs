//! Counting models by bucket elimination. Each allowed row of a result holds the number of ways to extend it
//! to the eliminated variables.

use std::ops::Add;

use num_bigint::BigInt;
use num_traits::Zero;
use tierce_checker::Lit;

use super::bits::{self, BitGather, Ranks};
use super::costs;
use super::fold::{fold, operands};
use super::ordering::OrderSearch;
use super::plan::EliminationPlan;
use super::tables::{Bucket, Tables};
use super::transfer::{CountMatrix, Transfers};
use crate::base::cnf::has_bit;
use crate::base::stop::{Stop, Stopped};
use crate::solving::kernel::{Component, LONGEST_CLAUSE, Meter, Ticks, Trail};

/// A big integer and its allocation take this many bytes, without the digits.
const BYTES_A_NUMBER: u64 = 48;
/// Counts are set aside as a [`CountMatrix`] once they have so many bits. The first time, that is multiplied
/// by the square of the rows, since a product of matrices costs their cube.
const LONG_COUNT: u64 = if cfg!(test) { 4 } else { 2048 };
/// A result with more rows than this sets no counts aside.
const MOST_TRANSFER_ROWS: usize = 16;

/// A counter works on one component in rounds, so that the caller can try something else between them. All
/// rounds but the last look for an order.
pub struct BucketCounter<'a> {
    given: &'a Component,
    /// The given component with chains in place of its long clauses, if it has any.
    chained: Option<Component>,
    search: OrderSearch,
    memory_limit: u64,
    meter: Meter,
    has_run_out_of_memory: bool,
    /// The bytes that each row keeps for good, if the count is by [`BucketCounter::advance_by`].
    kept_per_row: Option<u64>,
}

pub struct CountingRound {
    /// An estimate of the ticks of this round and all earlier ones.
    pub ticks_after: Ticks,
    /// Whether an order has been found whose tables fit the memory limit.
    pub has_order: bool,
    pub builds_tables: bool,
}

pub struct ComponentCount<T> {
    /// The factors of the count, or `None` if there is no model.
    pub factors: Option<Vec<T>>,
    pub width: usize,
}

impl<'a> BucketCounter<'a> {
    /// Takes a component of what unit propagation has left of a formula. `memory_limit` is in bytes.
    pub fn new(given: &'a Component, memory_limit: u64, meter: Meter) -> BucketCounter<'a> {
        debug_assert!(given.problem.clauses().all(|clause| clause.len() >= 2), "units have been propagated");
        let chained = given.problem.clauses().any(|clause| clause.len() > LONGEST_CLAUSE).then(|| {
            let problem = Trail::of(&given.problem).remainder_with_chains(&given.problem, LONGEST_CLAUSE);
            Component { problem, is_connected: true }
        });
        BucketCounter {
            given,
            chained,
            search: OrderSearch::default(),
            memory_limit,
            meter,
            has_run_out_of_memory: false,
            kept_per_row: None,
        }
    }

    /// Prepares the counter for [`BucketCounter::advance_by`], with a sum that takes so many bytes a row.
    pub fn keeping(self, bytes_per_row: u64) -> BucketCounter<'a> {
        BucketCounter { kept_per_row: Some(bytes_per_row), ..self }
    }

    /// Describes the next round, or returns `None` if bucket elimination cannot count the component.
    pub fn next_round(&self) -> Option<CountingRound> {
        let plan = self.search.fitting(self.memory_limit).ok();
        let summing = |plan: &EliminationPlan| match self.kept_per_row {
            Some(_) => costs::FOLD_PER_OPERAND * operands(plan),
            None => costs::COUNT_PER_ROW * plan.rows,
        };
        let cost_to_save = plan.map(|plan| Tables::ticks(plan) + summing(plan));
        let ordering = self.search.next_round(self.chained.as_ref().unwrap_or(self.given), cost_to_save);
        let kept = plan.zip(self.kept_per_row).map_or(0, |(plan, bytes)| plan.rows.saturating_mul(bytes));
        let building = cost_to_save.filter(|_| kept <= self.memory_limit);
        let ticks = ordering.or(building).filter(|_| !self.has_run_out_of_memory)?;
        Some(CountingRound {
            ticks_after: self.search.ticks + ticks,
            has_order: plan.is_some(),
            builds_tables: ordering.is_none(),
        })
    }

    /// Runs the next round. `weight` gives the weight of a literal of the component, or `None` if that is 1.
    pub fn advance<'w>(
        &mut self,
        weight: impl Fn(Lit) -> Option<&'w BigInt>,
    ) -> Result<Option<ComponentCount<BigInt>>, Stopped> {
        let memory_limit = self.memory_limit;
        self.take_round(|component, tables, stop| {
            count_component(component, tables, memory_limit, weight, stop)
        })
    }

    /// Runs the next round of a sum in another arithmetic, which [`fold`] describes.
    pub fn advance_by<T: Add<Output = T>>(
        &mut self,
        product: impl Fn(Lit, &mut dyn Iterator<Item = &T>) -> T,
    ) -> Result<Option<ComponentCount<T>>, Stopped> {
        self.take_round(|component, tables, stop| fold(&component.problem, tables, product, stop).map(Some))
    }

    fn take_round<T>(
        &mut self,
        sum: impl FnOnce(&Component, &Tables, &Stop) -> Result<Option<Vec<T>>, Stopped>,
    ) -> Result<Option<ComponentCount<T>>, Stopped> {
        let component = self.chained.as_ref().unwrap_or(self.given);
        let Some(round) = self.next_round().filter(|round| round.builds_tables) else {
            return self.search.improve(component, &mut self.meter).map(|_| None);
        };
        self.meter.spend(1, round.ticks_after - self.search.ticks)?;
        let stop = self.meter.stop();
        let plan = self.search.best.take().expect("an order fits");
        let tables = Tables::build(&component.problem, plan, stop)?;
        let width = tables.plan.width;
        if tables.dead_end.is_some() {
            return Ok(Some(ComponentCount { factors: None, width }));
        }
        let factors = sum(component, &tables, stop)?;
        self.has_run_out_of_memory = factors.is_none();
        Ok(factors.map(|factors| ComponentCount { factors: Some(factors), width }))
    }
}

/// The count of each allowed row is that row of `latest`, times the matrices of `earlier`.
struct Counts {
    ranks: Ranks,
    latest: CountMatrix,
    earlier: Transfers,
    bytes: u64,
}

impl Counts {
    fn get(&self, row: u32, column: usize) -> &BigInt {
        let CountMatrix { numbers, columns } = &self.latest;
        &numbers[self.ranks.index(row) * columns + column.min(columns - 1)]
    }

    fn set_aside_if_long(&mut self, stop: &Stop) -> Result<(), Stopped> {
        let rows = self.latest.rows();
        let long = LONG_COUNT * if self.earlier.is_empty() { (rows * rows) as u64 } else { 1 };
        if rows <= MOST_TRANSFER_ROWS && self.latest.bits() > long {
            self.earlier.push(std::mem::replace(&mut self.latest, CountMatrix::identity(rows)), stop)?;
        }
        Ok(())
    }
}

/// Returns the factors of the count, unless the numbers outgrow the memory limit.
fn count_component<'w>(
    component: &Component,
    tables: &Tables,
    memory_limit: u64,
    weight: impl Fn(Lit) -> Option<&'w BigInt>,
    stop: &Stop,
) -> Result<Option<Vec<BigInt>>, Stopped> {
    let plan = &tables.plan;
    let mut factors = Vec::new();
    let mut bytes = tables.plan.bytes();
    let mut bucket = Bucket::default();
    let mut forbidden = Vec::new();
    let mut results = Vec::<Option<Box<Counts>>>::new();
    // The numbers of a child of the last step are used again, since allocating takes longer than adding.
    let mut spare: Vec<BigInt> = Vec::new();
    for step in 0..plan.steps() {
        bucket.load(&component.problem, plan, step);
        bucket.fill(&mut forbidden, &tables.sources(&bucket));
        let mut children = Vec::new();
        for &(child, kept) in &bucket.children {
            if let Some(counts) = results[child].take() {
                children.push((counts, BitGather::onto(kept)));
            }
        }
        let distinct = bits::distinct(plan.scope(step).len());
        let ranks = Ranks::of(tables.result(step).iter().map(|word| !word & distinct));
        // A step is linear in each child, so the one with the most set aside may leave that as it is.
        let heaviest = (0..children.len()).max_by_key(|&child| children[child].0.earlier.bytes);
        let carrier = heaviest.filter(|_| ranks.rows().nth(MOST_TRANSFER_ROWS).is_none());
        let mut earlier = Transfers::default();
        let mut columns = 1;
        for (child, (counts, _)) in children.iter_mut().enumerate() {
            if Some(child) == carrier {
                (earlier, columns) = (std::mem::take(&mut counts.earlier), counts.latest.columns);
            } else {
                counts.earlier.multiply_out(&mut counts.latest, stop)?;
            }
        }
        let latest = CountMatrix { numbers: Vec::new(), columns };
        let mut own = Counts { ranks, latest, bytes: earlier.bytes, earlier };
        let weights = [false, true].map(|value| weight(plan.var(step).lit(value)));
        for (row, column) in own.ranks.rows().flat_map(|row| (0..columns).map(move |column| (row, column))) {
            stop.poll(own.latest.numbers.len())?;
            let mut sum = spare.pop().unwrap_or_default();
            sum.set_zero();
            for (row, weight) in [(row, weights[0]), (row | bucket.top, weights[1])] {
                if has_bit(&forbidden, row as usize) {
                    continue;
                }
                let mut ways = children
                    .iter()
                    .map(|(counts, gather)| counts.get(gather.narrow(row), column))
                    .chain(weight);
                match (ways.next(), ways.next()) {
                    (None, _) => sum += 1u8,
                    (Some(only), None) if sum.is_zero() => sum.clone_from(only),
                    (Some(only), None) => sum += only,
                    (Some(first), Some(second)) => {
                        sum += ways.fold(first * second, |product, factor| product * factor)
                    }
                }
            }
            own.bytes += BYTES_A_NUMBER + sum.bits() / 8;
            own.latest.numbers.push(sum);
            if bytes + own.bytes > memory_limit {
                return Ok(None);
            }
        }
        bytes -= children.iter().map(|(counts, _)| counts.bytes).sum::<u64>();
        spare = children.into_iter().next().map(|(counts, _)| counts.latest.numbers).unwrap_or_default();
        // With one row left, its number is a factor of the whole, and need not be carried along.
        if own.latest.rows() == 1 {
            own.earlier.multiply_out(&mut own.latest, stop)?;
            factors.append(&mut std::mem::replace(&mut own.latest, CountMatrix::identity(1)).numbers);
        } else {
            own.set_aside_if_long(stop)?;
        }
        let is_root = plan.scope(step).is_empty();
        bytes += if is_root { 0 } else { own.bytes };
        results.push((!is_root).then(|| Box::new(own)));
    }
    Ok(Some(factors))
}
