//! Functions for the helpers of a constraint, as a list of cases. Each case has constant values for all the
//! helpers, and applies wherever those satisfy the constraint. This is counterexample-guided expansion, which
//! suits helpers that make a hard choice, given few shared variables.

use tierce_checker::{Lit, Var};

use super::constraint::{Constraint, Images, clause_image, image};
use super::direction::Proposal;
use super::gates::{Effort, Gates, is_true};
use crate::checking::Model;
use crate::solving::{Answer, Attempt, Halt, Session, SolveOptions};

/// There are never more cases than assignments, so this many are enough for ten shared variables.
pub const MOST_PATCHES: usize = 1 << 10;

pub fn propose(
    constraint: &Constraint,
    gates: &mut Gates<'_>,
    effort: Effort,
    options: &SolveOptions,
) -> Result<Proposal, Halt> {
    let mut session = Session::new(constraint.clauses.clone().into_formula());
    // Each case has a literal that says that it is the first to apply, and its values.
    let mut cases: Vec<(Lit, Model)> = Vec::new();
    let mut is_covered = !gates.truth;
    while cases.len() <= MOST_PATCHES {
        let model = match gates.prove(vec![is_covered], effort)? {
            Attempt::Proved => return Ok(Proposal::Images(images(constraint, &cases, gates)?)),
            Attempt::Countered(model) => model,
            Attempt::Open => return Ok(Proposal::Open),
        };
        let value = |var: Var| Some(var.lit(is_true(constraint.shared[var.index()]?, &model)));
        let shared = Vec::from_iter(Var::up_to(constraint.clauses.max_var()).filter_map(value));
        let values = match session.solve(&shared, options)? {
            Answer::Satisfiable(values) => values,
            Answer::Unsatisfiable(_) => return Ok(Proposal::Forbidden(model)),
            Answer::Unknown => return Err(Halt::Stopped),
        };
        let applies = condition(constraint, &values, gates)?;
        cases.push((gates.and([applies, !is_covered])?, values));
        is_covered = gates.or([is_covered, applies])?;
    }
    Ok(Proposal::GaveUp)
}

/// Returns a literal that is true where the helpers' values satisfy the constraint.
fn condition(constraint: &Constraint, values: &Model, gates: &mut Gates<'_>) -> Result<Lit, Halt> {
    let is_shared = |lit: &Lit| image(&constraint.shared, *lit).is_some();
    let mut left = Vec::new();
    for clause in constraint.clauses.clauses() {
        if !clause.iter().any(|lit| !is_shared(lit) && is_true(*lit, values)) {
            left.push(gates.or(clause_image(&constraint.shared, clause.iter().copied().filter(is_shared)))?);
        }
    }
    Ok(gates.and(left)?)
}

fn images(constraint: &Constraint, cases: &[(Lit, Model)], gates: &mut Gates<'_>) -> Result<Images, Halt> {
    let mut images = Vec::new();
    for helper in constraint.helpers() {
        let making_true = cases.iter().filter(|(_, values)| values.value(helper));
        images.push(Some(gates.or(making_true.map(|&(is_first, _)| is_first))?));
    }
    Ok(constraint.with_helpers(images))
}
