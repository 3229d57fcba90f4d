//! Encoding a constraint anew if [`completion`](super::completion) cannot define its hidden helpers. In a
//! modulo totalizer, for one, a clause asks for a digit or a carry, so that neither has a least value.
//!
//! A constraint here is a set of clauses that hidden variables connect. Bucket elimination with BDDs
//! quantifies those away. Each node of the result becomes a variable that counted ones define.
//!
//! Invariant: the projected models stay the same, since no other clause has a constraint's hidden variables.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tierce_checker::{Formula, Lit, Var};

use super::bdd::{Bdds, FALSE, Node, NodeId, TRUE};
use super::completion::definable;
use super::pass::{end_of_pass, new_counted};
use crate::base::cnf::{Occurrences, component_roots, sorted_set};
use crate::base::stop::Stopped;
use crate::questions::count::costs;
use crate::questions::count::min_fill::EliminationGraph;
use crate::questions::count::tally::Product;
use crate::questions::count::task::{CountingTask, VariableRole};
use crate::solving::kernel::{Meter, Ticks};

/// The operations on BDDs recur once for each variable.
const MOST_VARIABLES: usize = 2000;
/// The helpers of a circuit need larger bags than this, and seldom have a small BDD.
const LARGEST_BAG: usize = 20;

/// Replaces all such constraints or none. A BDD and a tree of counters over the same variables have no good
/// order of branching in common.
pub fn reencode(
    task: &mut CountingTask,
    model: &mut Vec<bool>,
    product: &mut Product,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    if !task.has_hidden() {
        return Ok(());
    }
    let end = end_of_pass(task, meter);
    let mut is_replaced = vec![false; task.formula.clause_count()];
    let mut replacements = Vec::new();
    for indices in constraints(task) {
        let Some(projected) = Projected::of(&task.formula.subset(&indices), task, end, meter)? else {
            return Ok(());
        };
        replacements.push(projected);
        for index in indices {
            is_replaced[index] = true;
        }
    }
    if replacements.is_empty() {
        return Ok(());
    }
    let mut clauses =
        Vec::from_iter(replacements.iter().flat_map(|each| each.encode(&mut task.roles, model)));
    let kept = task.formula.clauses().zip(is_replaced).filter(|&(_, is_replaced)| !is_replaced);
    clauses.extend(kept.map(|(clause, _)| clause.to_vec()));
    task.set_clauses(clauses, product, meter)
}

/// Returns the indices of the clauses of each constraint that resists completion, the largest first.
fn constraints(task: &CountingTask) -> Vec<Vec<usize>> {
    let mut hidden_parts = Formula::new();
    for clause in task.formula.clauses() {
        hidden_parts.add_clause(clause.iter().copied().filter(|lit| task.is_hidden(lit.var())));
    }
    let roots = component_roots(&hidden_parts);
    let mut by_root = BTreeMap::<u32, Vec<usize>>::new();
    for (index, part) in hidden_parts.clauses().enumerate().filter(|(_, part)| !part.is_empty()) {
        by_root.entry(roots[part[0].var().index()]).or_default().push(index);
    }
    let mut is_left = vec![true; task.roles.len()];
    for head in definable(task, &Occurrences::of(&task.formula)) {
        is_left[head.var().index()] = false;
    }
    let resists = |&index: &usize| hidden_parts.clause(index).iter().any(|lit| is_left[lit.var().index()]);
    let mut constraints = Vec::from_iter(by_root.into_values().filter(|indices| indices.iter().any(resists)));
    constraints.sort_by_key(|indices| Reverse(indices.len()));
    constraints
}

/// What a constraint says of the variables that are not hidden.
struct Projected {
    /// The variable of each level.
    shown: Vec<Var>,
    /// The nodes of the BDD, each after its children, with the conjunction of the two children.
    nodes: Vec<(NodeId, Node, NodeId)>,
    root: NodeId,
}

impl Projected {
    /// Returns `None` if the constraint is too large or too wide, or the meter reaches `end`.
    fn of(
        clauses: &Formula,
        task: &CountingTask,
        end: Ticks,
        meter: &mut Meter,
    ) -> Result<Option<Projected>, Stopped> {
        let used = sorted_set(clauses.literals().iter().map(|lit| lit.var()));
        if used.len() > MOST_VARIABLES {
            return Ok(None);
        }
        let (hidden, shown): (Vec<Var>, Vec<Var>) = used.into_iter().partition(|&var| task.is_hidden(var));
        let Some(order) = elimination_order(clauses, &hidden, meter)? else { return Ok(None) };
        let limit = end.saturating_sub(meter.spent()).min(costs::BDD_PER_HELPER * hidden.len() as u64);
        let mut attempt = Meter::new(meter.stop()).until(limit);
        let projected = Projected::by_buckets(clauses, shown, &order, &mut attempt);
        meter.spend(1, attempt.spent())?;
        Ok(projected.ok().filter(|projected| projected.nodes.len() <= clauses.literals().len()))
    }

    /// The variable that is eliminated next is always on the deepest level that is left.
    fn by_buckets(
        clauses: &Formula,
        shown: Vec<Var>,
        order: &[Var],
        meter: &mut Meter,
    ) -> Result<Projected, Stopped> {
        let levels: FxHashMap<&Var, u32> = shown.iter().chain(order.iter().rev()).zip(0..).collect();
        let mut bdds = Bdds::new();
        let mut buckets = BTreeMap::<Option<u32>, Vec<NodeId>>::new();
        for clause in clauses.clauses() {
            let id = bdds.clause(clause.iter().map(|lit| (levels[&lit.var()], lit.is_positive())).collect());
            buckets.entry(bdds.deepest_level(id)).or_default().push(id);
        }
        let mut root = TRUE;
        while let Some((level, members)) = buckets.pop_last() {
            let all = members.into_iter().try_fold(TRUE, |all, member| bdds.and(all, member, meter))?;
            if let Some(level) = level.filter(|&level| level as usize >= shown.len()) {
                let rest = bdds.above(all, level, meter)?;
                buckets.entry(bdds.deepest_level(rest)).or_default().push(rest);
            } else {
                root = bdds.and(root, all, meter)?;
            }
        }
        let mut nodes = Vec::new();
        for id in bdds.reached_from(root) {
            let node = bdds.node(id);
            nodes.push((id, node, bdds.and(node.children[0], node.children[1], meter)?));
        }
        Ok(Projected { shown, nodes, root })
    }

    /// Returns clauses that define a new variable for each node, and assert the root.
    fn encode(&self, roles: &mut Vec<VariableRole>, model: &mut Vec<bool>) -> Vec<Vec<Lit>> {
        let truth = new_counted(roles, model, true);
        let mut lits = FxHashMap::from_iter([(FALSE, !truth), (TRUE, truth)]);
        let mut clauses = vec![vec![truth]];
        for &(id, Node { level, children }, both) in &self.nodes {
            let (var, child_lits) = (self.shown[level as usize], children.map(|child| lits[&child]));
            let taken = child_lits[usize::from(model[var.index()])];
            let value = model[taken.var().index()] == taken.is_positive();
            let node = new_counted(roles, model, value);
            for side in 0..2 {
                let (child, other_branch) = (child_lits[side], var.lit(side == 0));
                // A child that implies its sibling implies the node on either branch, and the node implies
                // the sibling. The shorter clauses propagate as well as those of a sequential counter.
                let unless = |is_sure: bool| (!is_sure).then_some(other_branch);
                clauses.push([!child, node].into_iter().chain(unless(both == children[side])).collect());
                clauses.push([!node, child].into_iter().chain(unless(both == children[1 - side])).collect());
            }
            lits.insert(id, node);
        }
        clauses.push(vec![lits[&self.root]]);
        clauses
    }
}

/// Returns `None` unless an order with small bags is found soon.
fn elimination_order(
    clauses: &Formula,
    hidden: &[Var],
    meter: &mut Meter,
) -> Result<Option<Vec<Var>>, Stopped> {
    let mut graph = EliminationGraph::new(hidden.len());
    for clause in clauses.clauses() {
        let places = clause.iter().filter_map(|lit| hidden.binary_search(&lit.var()).ok());
        let places = Vec::from_iter(places.map(|place| place as u32));
        if places.len() > LARGEST_BAG {
            return Ok(None);
        }
        graph.add_clique(&places, meter)?;
    }
    let bags = graph.decompose(costs::FILL_PER_HELPER * hidden.len() as u64, meter)?;
    let is_narrow = bags.len() == hidden.len() && bags.iter().all(|bag| bag.len() <= LARGEST_BAG);
    Ok(is_narrow.then(|| bags.iter().map(|bag| hidden[bag[0] as usize]).collect()))
}
