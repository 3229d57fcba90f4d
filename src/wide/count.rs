//! Counting models: each allowed row of a result holds the number of ways to extend it.

use num_bigint::BigUint;

use super::bits::{self, Projection, Ranks};
use super::parts::{self, Part};
use super::plan::Plan;
use super::prices;
use super::search::{Obstacle, Search, Unfinished};
use super::tables::{Tables, Tier};
use crate::cnf::Formula;
use crate::reduce::Reduced;
use crate::stop::Stop;

/// A big integer and its allocation, without its digits.
const BYTES_A_NUMBER: u64 = 48;

/// The factors of the number of assignments to the variables up to the largest used that satisfy
/// the formula, and the width. The formula must not be sparse.
pub fn count(formula: &Formula, budget: u64, stop: &Stop) -> Result<(Vec<BigUint>, usize), Unfinished> {
    let reduced = Reduced::with_chains(formula);
    if reduced.conflict.is_some() {
        return Ok((vec![BigUint::ZERO], 1));
    }
    let mut factors = Vec::new();
    let mut width = 1;
    let mut free = formula.max_var() as usize - reduced.trail.len();
    for part in parts::split(&reduced.formula) {
        free -= part.variables.partition_point(|var| var.to_dimacs() <= formula.max_var());
        let stake = |plan: &Plan| Tables::ticks(plan) + prices::COUNT_PER_ROW * plan.rows;
        let plan = Search::settle(&part, budget, stake, stop)?;
        let tables = Tables::build(&part.formula, plan, stop)?;
        width = width.max(tables.plan.width);
        if tables.dead_end.is_some() {
            return Ok((vec![BigUint::ZERO], width));
        }
        count_part(&part, &tables, budget, &mut factors, stop)?;
    }
    factors.push(BigUint::from(1u8) << free);
    Ok((factors, width))
}

#[derive(Default)]
struct Counts {
    ranks: Ranks,
    numbers: Vec<BigUint>,
    bytes: u64,
}

fn count_part(
    part: &Part,
    tables: &Tables,
    budget: u64,
    factors: &mut Vec<BigUint>,
    stop: &Stop,
) -> Result<(), Unfinished> {
    let plan = &tables.plan;
    let mut bytes = tables.plan.bytes();
    let mut tier = Tier::default();
    let mut forbidden = Vec::new();
    let mut results = Vec::<Option<Box<Counts>>>::new();
    for step in 0..plan.steps() {
        tier.load(&part.formula, plan, step);
        let sources: Vec<_> =
            tier.children.iter().map(|&(child, kept)| (tables.result(child), kept)).collect();
        tier.fill(&mut forbidden, &sources);
        let mut children = Vec::new();
        for &(child, kept) in &tier.children {
            if let Some(counts) = results[child].take() {
                children.push((counts, Projection::onto(kept)));
            }
        }
        let distinct = bits::distinct(plan.scope(step).len());
        let mut own = Counts {
            ranks: Ranks::of(tables.result(step).iter().map(|word| !word & distinct)),
            ..Counts::default()
        };
        for row in own.ranks.rows() {
            stop.poll(own.numbers.len())?;
            let mut sum = BigUint::ZERO;
            for row in [row, row | tier.top].into_iter().filter(|&row| !bits::has(&forbidden, row)) {
                let mut ways = children
                    .iter()
                    .map(|(counts, projection)| &counts.numbers[counts.ranks.index(projection.narrow(row))]);
                match (ways.next(), ways.len()) {
                    (None, _) => sum += 1u8,
                    (Some(only), 0) => sum += only,
                    (Some(first), _) => sum += ways.fold(first.clone(), |product, factor| product * factor),
                }
            }
            own.bytes += BYTES_A_NUMBER + sum.bits() / 8;
            own.numbers.push(sum);
            if bytes + own.bytes > budget {
                return Err(Unfinished::Beyond(Obstacle::Memory {
                    width: plan.width,
                    bytes: bytes + own.bytes,
                    budget,
                }));
            }
        }
        bytes -= children.iter().map(|(counts, _)| counts.bytes).sum::<u64>();
        // With one row left, its number is a factor of the whole, and need not be carried along.
        if let [only] = &mut own.numbers[..] {
            factors.push(std::mem::replace(only, 1u8.into()));
        }
        let is_root = plan.scope(step).is_empty();
        bytes += if is_root { 0 } else { own.bytes };
        results.push((!is_root).then(|| Box::new(own)));
    }
    Ok(())
}
