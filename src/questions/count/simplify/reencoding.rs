//! Encoding a constraint anew if [`completion`](super::completion) cannot define its hidden helpers. In a
//! modulo totalizer, for one, a clause asks for a digit or a carry, so that neither has a least value.
//!
//! A constraint here is a set of clauses that hidden variables connect. Bucket elimination with BDDs
//! quantifies those away. Each node of the result becomes a variable that counted ones define.
//!
//! Invariant: the projected models stay the same, since no other clause has a constraint's hidden variables.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tierce_checker::{Formula, Lit, Var};

use super::bdd::{Bdds, FALSE, Node, NodeId, TRUE};
use super::completion::definable;
use super::pass::end_of_pass;
use crate::base::cnf::{Occurrences, component_roots, sorted_set};
use crate::base::stop::Stopped;
use crate::questions::count::costs;
use crate::questions::count::min_fill::EliminationGraph;
use crate::questions::count::tally::Product;
use crate::questions::count::task::{CountingTask, VariableRole};
use crate::solving::kernel::Meter;

/// The operations on BDDs recur once for each variable.
const MOST_VARIABLES: usize = 2000;

pub fn reencode(
    task: &mut CountingTask,
    model: &mut Vec<bool>,
    product: &mut Product,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    let end = end_of_pass(task, meter);
    let mut is_replaced = vec![false; task.formula.clause_count()];
    let mut clauses = Vec::new();
    for indices in constraints(task) {
        let own = task.formula.subset(&indices);
        let limit =
            end.saturating_sub(meter.spent()).min(costs::BDD_PER_LITERAL * own.literals().len() as u64);
        let mut attempt = Meter::new(meter.stop()).until(limit);
        let projected = Projected::of(&own, task, &mut attempt);
        meter.spend(1, attempt.spent())?;
        if let Ok(Some(projected)) = projected {
            clauses.extend(projected.encode(&mut task.roles, model));
            for index in indices {
                is_replaced[index] = true;
            }
        }
    }
    if !is_replaced.contains(&true) {
        return Ok(());
    }
    let kept = task.formula.clauses().zip(is_replaced).filter(|&(_, is_replaced)| !is_replaced);
    clauses.extend(kept.map(|(clause, _)| clause.to_vec()));
    task.set_clauses(clauses, product, meter)
}

/// Returns the indices of the clauses of each constraint that resists completion, the smallest first.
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
    constraints.sort_by_key(Vec::len);
    constraints
}

/// What a constraint says of the variables that are not hidden.
struct Projected {
    /// The variable of each level.
    shown: Vec<Var>,
    /// The nodes of the BDD, each after its children.
    nodes: Vec<(NodeId, Node)>,
    root: NodeId,
}

impl Projected {
    /// Returns `None` if the constraint is too large, or its BDD has more nodes than it has literals.
    fn of(clauses: &Formula, task: &CountingTask, meter: &mut Meter) -> Result<Option<Projected>, Stopped> {
        let used = sorted_set(clauses.literals().iter().map(|lit| lit.var()));
        if used.len() > MOST_VARIABLES {
            return Ok(None);
        }
        let (hidden, shown): (Vec<Var>, Vec<Var>) = used.into_iter().partition(|&var| task.is_hidden(var));
        let order = elimination_order(clauses, &hidden, meter)?;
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
        let nodes = Vec::from_iter(bdds.reached_from(root).into_iter().map(|id| (id, bdds.node(id))));
        let is_small = nodes.len() <= clauses.literals().len();
        Ok(is_small.then_some(Projected { shown, nodes, root }))
    }

    /// Returns clauses that define a new variable for each node, and assert the root.
    fn encode(&self, roles: &mut Vec<VariableRole>, model: &mut Vec<bool>) -> Vec<Vec<Lit>> {
        let mut new_lit = |model: &mut Vec<bool>, value: bool| {
            roles.push(VariableRole::Counted);
            model.push(value);
            Var::new(roles.len() as u32 - 1).lit(true)
        };
        let truth = new_lit(model, true);
        let mut lits = FxHashMap::from_iter([(FALSE, !truth), (TRUE, truth)]);
        let mut clauses = vec![vec![truth]];
        for &(id, Node { level, children }) in &self.nodes {
            let (var, children) = (self.shown[level as usize], children.map(|child| lits[&child]));
            let taken = children[usize::from(model[var.index()])];
            let node = new_lit(model, model[taken.var().index()] == taken.is_positive());
            for (child, other_branch) in children.into_iter().zip([var.lit(true), var.lit(false)]) {
                clauses.extend([vec![other_branch, !node, child], vec![other_branch, node, !child]]);
            }
            lits.insert(id, node);
        }
        clauses.push(vec![lits[&self.root]]);
        clauses
    }
}

fn elimination_order(clauses: &Formula, hidden: &[Var], meter: &mut Meter) -> Result<Vec<Var>, Stopped> {
    let mut graph = EliminationGraph::new(hidden.len());
    for clause in clauses.clauses() {
        let places = clause.iter().filter_map(|lit| hidden.binary_search(&lit.var()).ok());
        graph.add_clique(&Vec::from_iter(places.map(|place| place as u32)), meter)?;
    }
    // The meter fails before this allowance is spent, so each bag eliminates one vertex.
    let bags = graph.decompose(meter.allowance(), meter)?;
    Ok(bags.iter().map(|bag| hidden[bag[0] as usize]).collect())
}
