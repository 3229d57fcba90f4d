//! Tidying the relations of a chain, so that few and small ones are added to each column's long equation.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tierce_checker::Var;

use super::costs;
use super::facts::{Facts, Multiple};
use super::form::LinearForm;
use super::search::Chain;
use crate::base::stop::Stopped;
use crate::solving::kernel::Meter;

/// A group may grow to the size of a full adder.
const MOST_TERMS: usize = 5;
/// A relation may move down by so many columns, which doubles its coefficients each time.
const FARTHEST_MOVE: usize = 2;

/// Relations that are added up before they are added to the equation.
#[derive(Clone, Default)]
pub struct Group {
    column: usize,
    pub parts: Vec<Multiple>,
    pub form: LinearForm,
}

/// Returns the groups of each column. Their sum differs from that of the column's relations only by even
/// multiples of relations, which later columns make up for.
pub fn group_by_column(chain: &Chain, facts: &Facts, meter: &mut Meter) -> Result<Vec<Vec<Group>>, Stopped> {
    let mut factors = BTreeMap::<usize, BTreeMap<usize, i64>>::new();
    for (column, own) in chain.iter().enumerate() {
        for multiple in &own.added {
            *factors.entry(multiple.relation).or_default().entry(column).or_default() += multiple.factor;
        }
    }
    let mut groups = Vec::new();
    for (relation, by_column) in factors {
        for (column, factor) in signed_digits(by_column, chain.len()) {
            let form = facts.relations[relation].form.times(factor);
            groups.push(Group { column, parts: vec![Multiple { relation, factor }], form });
        }
    }
    merge_neighbours(&mut groups, meter)?;
    let mut columns = vec![Vec::new(); chain.len()];
    for group in groups.into_iter().filter(|group| group.form.term_count() > 0) {
        columns[group.column].push(group);
    }
    Ok(columns)
}

/// Rewrites a relation's factors by column as the non-adjacent form of their sum, which has the fewest digits
/// 1 and -1. An adder that was added with the wrong sign, and again in the next column, is then added once.
fn signed_digits(mut by_column: BTreeMap<usize, i64>, columns: usize) -> Vec<(usize, i64)> {
    let mut digits = Vec::new();
    while let Some((column, factor)) = by_column.pop_first().filter(|&(column, _)| column < columns) {
        let next = by_column.get(&(column + 1)).copied().unwrap_or(0);
        let digit = if factor % 2 == 0 { 0 } else { 2 - (factor + 2 * next).rem_euclid(4) };
        digits.extend((digit != 0).then_some((column, digit)));
        if factor != digit {
            by_column.insert(column + 1, next + (factor - digit) / 2);
        }
    }
    digits
}

/// Merges groups in which a node cancels, for as long as that gives no larger group than a full adder. Two
/// half adders and the disjunction of their carries become one. A group that has been merged away is left
/// empty.
fn merge_neighbours(groups: &mut [Group], meter: &mut Meter) -> Result<(), Stopped> {
    let mut holders = FxHashMap::<Var, Vec<usize>>::default();
    for (index, group) in groups.iter().enumerate() {
        for (node, _) in group.form.terms() {
            holders.entry(node).or_default().push(index);
        }
    }
    let mut pending: Vec<usize> = (0..groups.len()).collect();
    pending.sort_by_key(|&index| std::cmp::Reverse(groups[index].form.term_count()));
    while let Some(index) = pending.pop() {
        let nodes = groups[index].form.terms().map(|(node, _)| node);
        let neighbours = nodes.flat_map(|node| holders[&node].iter().map(move |&other| (node, other)));
        meter.spend(neighbours.clone().count(), costs::GROUPING_PER_NEIGHBOUR)?;
        let merge =
            |(node, other): (Var, usize)| Some((other, merged(&groups[index], &groups[other], node)?));
        let Some((other, group)) = neighbours.filter(|&(_, other)| other != index).find_map(merge) else {
            continue;
        };
        for (node, _) in std::mem::take(&mut groups[other]).form.terms() {
            holders.entry(node).or_default().push(index);
        }
        groups[index] = group;
        pending.push(index);
    }
    Ok(())
}

fn merged(a: &Group, b: &Group, node: Var) -> Option<Group> {
    let (low, high) = if a.column <= b.column { (a, b) } else { (b, a) };
    let scale = 1 << Some(high.column - low.column).filter(|&distance| distance <= FARTHEST_MOVE)?;
    if low.form.coefficient(node) + scale * high.form.coefficient(node) != 0 {
        return None;
    }
    let mut group = low.clone();
    group.form.add(&high.form, scale);
    group.parts.extend(high.parts.iter().map(|part| Multiple { factor: scale * part.factor, ..*part }));
    let most = MOST_TERMS.max(a.form.term_count()).max(b.form.term_count());
    (group.form.term_count() <= most).then_some(group)
}
