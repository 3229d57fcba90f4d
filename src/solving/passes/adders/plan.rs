//! The order in which each column's relations are added, the variable order of the BDDs, and an estimate of
//! the proof's size.
//!
//! The nodes that a column removes lie above the carries that it makes, and the one that goes first lies
//! lowest. So an addition rebuilds only the levels of the nodes that are still waiting, and shares the rest.

use rustc_hash::FxHashMap;
use tierce_checker::{Lit, Var};

use super::costs;
use super::facts::{Facts, Multiple};
use super::form::LinearForm;
use super::grouping::{Group, group_by_column};
use super::search::Chain;
use crate::base::stop::Stopped;
use crate::solving::engines::sums::{ProofSize, Sum};
use crate::solving::kernel::Meter;

/// Deriving that a pair is equal tries all values of the outputs that the equation has.
const MOST_OUTPUTS_IN_EQUATION: usize = 8;

pub struct ColumnPlan {
    pub pair: [Lit; 2],
    /// The relations of each group are added up, and their sum is then added to the column's equation.
    pub groups: Vec<Vec<Multiple>>,
}

pub struct ChainPlan {
    pub columns: Vec<ColumnPlan>,
    /// The position of each node in the order of the BDDs.
    pub places: FxHashMap<Var, u32>,
}

impl ChainPlan {
    /// Plans the columns as far as their proofs fit into `memory` bytes, and adds their lemmas to `size`.
    pub fn new(
        chain: &Chain,
        facts: &Facts,
        memory: u64,
        size: &mut ProofSize,
        meter: &mut Meter,
    ) -> Result<ChainPlan, Stopped> {
        let (mut equation, mut ordered) = (LinearForm::default(), Vec::new());
        for (column, groups) in chain.iter().zip(group_by_column(chain, facts, meter)?) {
            ordered.push(order(groups, &mut equation, meter)?);
            equation = equation.plus(&LinearForm::difference(column.pair)).halved();
        }
        let mut plan = ChainPlan { columns: Vec::new(), places: places(chain, &ordered, facts) };
        let mut equation = LinearForm::default();
        for (column, groups) in chain.iter().zip(ordered) {
            let mut larger = *size;
            for group in &groups {
                larger.count(group.parts.len() as u64 * costs::LEMMAS_PER_RELATION);
                larger.count_equations(&plan.sum(&equation), &plan.sum(&group.form), meter)?;
                equation.add(&group.form, 1);
            }
            let outputs = equation.terms().filter(|(node, _)| (plan.places[node] as usize) < 2 * chain.len());
            if outputs.count() > MOST_OUTPUTS_IN_EQUATION
                || larger.memory().is_none_or(|bytes| bytes > memory)
            {
                break;
            }
            *size = larger;
            plan.columns.push(ColumnPlan {
                pair: column.pair,
                groups: groups.into_iter().map(|group| group.parts).collect(),
            });
            equation = equation.plus(&LinearForm::difference(column.pair)).halved();
        }
        Ok(plan)
    }

    fn sum(&self, form: &LinearForm) -> Sum {
        form.to_sum(|node| (self.places[&node], node.lit(true)))
    }
}

/// Adds the groups to the equation, each time the one that leaves the fewest odd terms, and returns them in
/// that order.
fn order(
    mut groups: Vec<Group>,
    equation: &mut LinearForm,
    meter: &mut Meter,
) -> Result<Vec<Group>, Stopped> {
    let mut ordered = Vec::with_capacity(groups.len());
    let growth = |group: &Group, equation: &LinearForm| -> i64 {
        group.form.odd_nodes().map(|node| if equation.coefficient(node) % 2 == 0 { 1 } else { -1 }).sum()
    };
    while let Some(index) = (0..groups.len()).min_by_key(|&index| growth(&groups[index], equation)) {
        meter.spend(groups.len(), costs::ORDERING_PER_GROUP)?;
        let group = groups.remove(index);
        equation.add(&group.form, 1);
        ordered.push(group);
    }
    Ok(ordered)
}

/// Places the outputs first. Any other node goes by the last group that has it with an odd coefficient.
fn places(chain: &Chain, columns: &[Vec<Group>], facts: &Facts) -> FxHashMap<Var, u32> {
    let mut keys = FxHashMap::<Var, (usize, usize)>::default();
    for (groups, column) in columns.iter().zip(1..) {
        for (nth, group) in groups.iter().enumerate() {
            let key = (column, groups.len() - nth);
            for (node, _) in group.parts.iter().flat_map(|part| facts.relations[part.relation].form.terms()) {
                let is_carry = group.form.coefficient(node) != 0 && group.form.coefficient(node) % 2 == 0;
                if is_carry {
                    keys.entry(node).or_insert((columns.len() + 1, usize::MAX - node.index()));
                } else {
                    keys.insert(node, key);
                }
            }
        }
    }
    let mut others: Vec<((usize, usize), Var)> = keys.into_iter().map(|(node, key)| (key, node)).collect();
    others.sort_unstable();
    let outputs = chain.iter().flat_map(|column| column.pair.map(Lit::var));
    let mut places = FxHashMap::default();
    for (node, place) in outputs.chain(others.into_iter().map(|(_, node)| node)).zip(0..) {
        places.entry(node).or_insert(place);
    }
    places
}
