//! Cutting a formula into cubes, by lookahead among the variables that a short search has found in conflicts.
//!
//! Lookahead tries both values of a variable, and measures how much each shortens the clauses. It prefers a
//! large product, so that both sides get easier. Alone it is drawn to variables that propagate much but do
//! not matter, so the product is weighted by the variable's part in the conflicts.
//!
//! Invariant: the two sides of a cube differ only in their last literal, so the leaves always cover the root.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use tierce_checker::{Case, Formula, Lit, Var};

use super::{CdclSolver, Meter, Subproblem, Ticks, Trail};
use crate::base::stop::Stopped;
use crate::formats::cubes::Cube;

/// The solver's activities reach back about a hundred conflicts, so they are added up over several searches.
const SEARCHES: usize = 3;
const CONFLICTS_PER_SEARCH: u64 = 100;
const CANDIDATES: usize = 40;
/// Shortening a clause of three literals counts for 1, and each further literal multiplies that by this.
const WEIGHT_PER_LITERAL: f32 = 0.25;
/// A binary clause that is shortened becomes a unit, whose own effects are counted already.
const WEIGHT_OF_BINARY: f32 = 0.1;
/// A side that shortens nothing must not hide the differences on the other side.
const LEAST_EFFECT: f32 = 0.01;
/// The cost of copying a literal, propagating the cube and weighing the clauses.
const PER_LITERAL: Ticks = 40;

/// A cube in the tree of decisions. Nodes compare by their shares.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// A guess at the cube's part of the whole work. The side that shortens more gets less of its parent's.
    pub share: f64,
    pub cube: Cube,
}

impl Node {
    pub fn root(cube: &[Lit]) -> Node {
        Node { share: 1.0, cube: cube.to_vec() }
    }
}

impl Eq for Node {}

impl Ord for Node {
    fn cmp(&self, other: &Node) -> Ordering {
        self.share.total_cmp(&other.share).then_with(|| self.cube.cmp(&other.cube))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Node) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Cuts a cube into at most so many parts, the hardest part first. There are fewer if short searches decide
/// them. `report` is told how many there are so far.
pub fn split(
    formula: &Formula,
    cube: &[Lit],
    parts: usize,
    meter: &mut Meter,
    report: impl Fn(usize),
) -> Result<Vec<Cube>, Stopped> {
    let mut open = BinaryHeap::from([Node::root(cube)]);
    let mut cubes = Vec::new();
    while open.len() + cubes.len() < parts
        && let Some(node) = open.pop()
    {
        match branch(formula, &node, meter)? {
            Some(sides) => open.extend(sides),
            None => cubes.push(node.cube),
        }
        report(open.len() + cubes.len());
    }
    cubes.extend(open.into_iter().map(|node| node.cube));
    cubes.sort_unstable();
    Ok(cubes)
}

/// Returns the cube's two sides, or `None` if a short search decides it.
pub fn branch(
    formula: &Formula,
    Node { share, cube }: &Node,
    meter: &mut Meter,
) -> Result<Option<[Node; 2]>, Stopped> {
    meter.spend(formula.literals().len(), PER_LITERAL)?;
    let case = Case::new(formula, cube);
    let problem = Subproblem::of(case.formula());
    let left = Trail::of(&problem).remainder(&problem);
    let mut solver = CdclSolver::new(&left, vec![false; left.max_var() as usize + 1]);
    let Some(candidates) = most_active(&left, &mut solver, meter)? else { return Ok(None) };
    let best = look_ahead(&candidates, &shortening_weights(&left), &mut solver);
    solver.pay(meter)?;
    Ok(best.map(|sides| {
        // The effects differ far more than the work does, so only their fourth roots count.
        let works = sides.map(|(_, effect)| 1.0 / f64::from(effect).sqrt().sqrt());
        [0, 1].map(|side| Node {
            share: share * works[side] / (works[0] + works[1]),
            cube: [cube, &[problem.origin.lit(sides[side].0)][..]].concat(),
        })
    }))
}

/// Returns the variables with the largest parts in the conflicts, or `None` if the search decides.
fn most_active(
    formula: &Formula,
    solver: &mut CdclSolver<'_>,
    meter: &mut Meter,
) -> Result<Option<Vec<(Var, f32)>>, Stopped> {
    let used = formula.used_variables();
    let mut active: Vec<(Var, f32)> = used.iter().map(|&var| (var, 0.0)).collect();
    for _ in 0..SEARCHES {
        if solver.search(&used, CONFLICTS_PER_SEARCH, meter)?.is_some() {
            return Ok(None);
        }
        for (var, activity) in &mut active {
            *activity += solver.activity(*var);
        }
    }
    active.retain(|&(var, _)| solver.is_open(var));
    active.sort_by(|(_, first), (_, second)| second.total_cmp(first));
    active.truncate(CANDIDATES);
    Ok(Some(active))
}

/// Returns, for each literal, how much the clauses are shortened if it becomes true.
fn shortening_weights(formula: &Formula) -> Vec<f32> {
    let mut weights = vec![0.0; 2 * formula.max_var() as usize + 2];
    for clause in formula.clauses() {
        let weight = if clause.len() == 2 {
            WEIGHT_OF_BINARY
        } else {
            WEIGHT_PER_LITERAL.powi(clause.len() as i32 - 3)
        };
        for &lit in clause {
            weights[(!lit).index()] += weight;
        }
    }
    weights
}

/// Returns the two literals of the best candidate, each with its effect. A variable with a side that fails at
/// once gains little, and is taken only if all are like that.
fn look_ahead(
    candidates: &[(Var, f32)],
    weights: &[f32],
    solver: &mut CdclSolver<'_>,
) -> Option<[(Lit, f32); 2]> {
    let scored = candidates.iter().map(|&(var, activity)| {
        let mut score = activity;
        let sides = [var.lit(true), var.lit(false)].map(|lit| {
            let holds = solver.probe(lit);
            let effect = LEAST_EFFECT
                + solver.consequences().iter().map(|implied| weights[implied.index()]).sum::<f32>();
            score *= if holds { effect } else { 0.0 };
            solver.retract();
            (lit, effect)
        });
        (score, sides)
    });
    scored.max_by(|(first, _), (second, _)| first.total_cmp(second)).map(|(_, sides)| sides)
}
