//! Functions for the helpers of a constraint, from its clauses in an [order](super::order). Each helper has a
//! bucket with the clauses in which it comes last. Its head is true just when one of those needs it.
//!
//! That would always be right if the buckets had all the resolvents that Davis and Putnam's directional
//! resolution gives. Here a resolvent is added only when a counterexample shows that it is missing, much as
//! in Rabe and Seshia's incremental determinization.
//!
//! Invariant: every clause of a bucket follows from the constraint.

use tierce_checker::{Formula, Lit};

use super::constraint::{Constraint, Images, clause_image, image};
use super::gates::{Gates, is_true};
use super::order::{Turn, turns};
use crate::base::cnf::sorted_set;
use crate::base::stop::Stop;
use crate::checking::Model;
use crate::solving::kernel::Meter;
use crate::solving::{Halt, SolveError};

/// A constraint may gain this many resolvents.
const MOST_RESOLVENTS: usize = 5000;

pub struct Buckets {
    /// The constraint's clauses, and then the resolvents.
    clauses: Formula,
    resolvents: usize,
    /// The images of the variables that have no bucket.
    given: Images,
    turns: Vec<Turn>,
    /// The index of each variable's turn, if it has one.
    places: Vec<Option<usize>>,
}

pub enum Refinement {
    /// The functions have changed, and now satisfy the constraint in this model.
    Mended,
    /// No values of the helpers with a bucket satisfy the constraint in this model.
    Impossible,
    GaveUp,
}

impl Buckets {
    pub fn new(constraint: &Constraint, given: Images, stop: &Stop) -> Result<Buckets, Halt> {
        let is_open = given.iter().map(Option::is_none).collect();
        let turns = turns(&constraint.clauses, is_open, &mut Meter::new(stop))?;
        let mut places = vec![None; given.len()];
        for (place, turn) in turns.iter().enumerate() {
            places[turn.head.var().index()] = Some(place);
        }
        Ok(Buckets { clauses: Formula::clone(&constraint.clauses), resolvents: 0, given, turns, places })
    }

    /// Returns an image for every variable. A helper that the premise defines in the same way is the premise's.
    pub fn images(&self, gates: &mut Gates<'_>) -> Result<Images, SolveError> {
        let mut images = self.given.clone();
        for Turn { head, clauses, definition } in &self.turns {
            let rest = |index: &u32| {
                let clause = self.clauses.clause(*index as usize);
                let others = clause.iter().copied().filter(|lit| lit.var() != head.var());
                (clause.contains(head), clause_image(&images, others))
            };
            let own = match gates.defined_by(&Vec::from_iter(definition.iter().map(rest))) {
                Some(same) => same,
                None => {
                    let needing = clauses.iter().map(rest).filter(|(has_head, _)| *has_head);
                    let met: Result<Vec<Lit>, _> = needing.map(|(_, rest)| gates.or(rest)).collect();
                    !gates.and(met?)?
                }
            };
            images[head.var().index()] = Some(if head.is_positive() { own } else { !own });
        }
        Ok(images)
    }

    /// Takes a model in which the functions make a clause false. The helpers get their values in turn, and
    /// where a bucket needs both values, the resolvent goes into an earlier bucket, whose turn comes again.
    pub fn refine(&mut self, model: &Model) -> Refinement {
        let value = |index: usize| self.given[index].is_some_and(|image| is_true(image, model));
        let mut values = Vec::from_iter((0..self.given.len()).map(value));
        let is_false = |&lit: &Lit| image(&self.given, lit).is_some_and(|image| !is_true(image, model));
        if self.clauses.clauses().any(|clause| clause.iter().all(is_false)) {
            return Refinement::Impossible;
        }
        let (mut place, earlier_resolvents) = (0, self.resolvents);
        while let Some(turn) = self.turns.get(place) {
            let [needing, forbidding] = [turn.head, !turn.head].map(|lit| self.forcing(turn, lit, &values));
            let var = turn.head.var();
            values[var.index()] = needing.is_some() == turn.head.is_positive();
            let Some((needing, forbidding)) = needing.zip(forbidding) else {
                place += 1;
                continue;
            };
            let resolvent =
                sorted_set(needing.iter().chain(forbidding).copied().filter(|lit| lit.var() != var));
            let Some(last) = resolvent.iter().filter_map(|lit| self.places[lit.var().index()]).max() else {
                return Refinement::Impossible;
            };
            self.resolvents += 1;
            if self.resolvents > MOST_RESOLVENTS {
                return Refinement::GaveUp;
            }
            self.turns[last].clauses.push(self.clauses.clause_count() as u32);
            self.clauses.add_clause(resolvent);
            place = last;
        }
        if self.resolvents > earlier_resolvents { Refinement::Mended } else { Refinement::GaveUp }
    }

    /// Returns a shortest clause of the bucket in which all but this literal are false.
    fn forcing(&self, turn: &Turn, lit: Lit, values: &[bool]) -> Option<&[Lit]> {
        let forces = |clause: &&[Lit]| {
            clause.contains(&lit)
                && clause.iter().all(|&own| own == lit || values[own.var().index()] != own.is_positive())
        };
        let bucket = turn.clauses.iter().map(|&index| self.clauses.clause(index as usize));
        bucket.filter(forces).min_by_key(|clause| clause.len())
    }
}
