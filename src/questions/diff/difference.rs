//! An assignment that one formula allows and another does not, with the clauses that forbid it.

use std::time::Duration;

use tierce_checker::{Fault, Formula, Implication, Lit};

use super::gates::is_true;
use crate::checking::Model;
use crate::questions::explain;
use crate::solving::{Answer, Halt, LemmaProver, SolveOptions, Verdict};

/// The difference is proved by then, so making it plainer gets only this long, and this many conflicts.
const TIME_TO_MINIMISE: Duration = Duration::from_secs(2);
const CONFLICTS_TO_THIN: u64 = 1000;

#[derive(Clone)]
pub struct Difference {
    /// The true literal of each shared variable, in the formula that allows the assignment and in the other.
    pub assignment: Vec<[Lit; 2]>,
    /// The indices of clauses of the other formula that forbid it, ascending.
    pub clauses: Vec<usize>,
    /// The part of the assignment that is enough for those clauses.
    pub decisive: Vec<[Lit; 2]>,
}

impl Difference {
    /// Takes a model of the premise whose values the conclusion's clauses at these indices forbid, and checks
    /// that they do.
    pub(super) fn of(
        model: Model,
        conclusion: &Formula,
        indices: &[usize],
        pairs: &[[Lit; 2]],
        options: &SolveOptions,
    ) -> Result<Difference, Halt> {
        let assignment = values(pairs, &model);
        let mut assuming = conclusion.subset(indices);
        for &[_, lit] in &assignment {
            assuming.add_clause([lit]);
        }
        let core = match explain::decide(&assuming, options)? {
            (_, Some(core)) => core.minimised(&assuming, &options.stop.child(Some(TIME_TO_MINIMISE)))?,
            (Verdict::Unknown, None) => return Err(Halt::Stopped),
            (_, None) => return Err(Fault::NoEmptyClause.into()),
        };
        let (own, units) =
            core.clauses.split_at(core.clauses.partition_point(|&index| index < indices.len()));
        let decisive = units.iter().map(|index| assignment[index - indices.len()]).collect();
        Ok(Difference { clauses: own.iter().map(|&index| indices[index]).collect(), decisive, assignment })
    }

    /// Looks for another model with the decisive values, in which few other variables are true.
    pub(super) fn with_few_true(
        self,
        prover: &mut LemmaProver<'_, Implication<'_>>,
    ) -> Result<Difference, Halt> {
        for [lit, _] in &self.assignment {
            prover.prefer(lit.var().lit(false), true);
        }
        match prover.ask(&Vec::from_iter(self.decisive.iter().map(|&[lit, _]| lit)), CONFLICTS_TO_THIN) {
            Ok(Answer::Satisfiable(model)) => {
                Ok(Difference { assignment: values(&self.assignment, &model), ..self })
            }
            Ok(_) | Err(Halt::Stopped) => Ok(self),
            Err(failed) => Err(failed),
        }
    }
}

fn values(pairs: &[[Lit; 2]], model: &Model) -> Vec<[Lit; 2]> {
    pairs.iter().map(|&pair| if is_true(pair[0], model) { pair } else { pair.map(|lit| !lit) }).collect()
}
