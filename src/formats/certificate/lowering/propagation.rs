//! Following the hints of a step with a witness, to find those that the lowered lemmas need. lrat-trim
//! refuses a hint that is neither unit nor false, so each one is tried here first.

use tierce_checker::{ClauseId, Hint, Lit};

use super::clauses::{Clause, LiveClauses, Slot};

#[derive(Clone, Copy, Default)]
struct LitState {
    /// The literal is false whenever the lemma is, and the clause with this id says so to a checker.
    premise: Option<ClauseId>,
    /// A checker that has followed the hints so far knows that the literal is false.
    is_false: bool,
}

/// What a hint does under an assignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Nothing,
    Unit(Lit),
    Conflict,
}

/// An assignment to the dense source variables, and the hints that lead a checker to it.
#[derive(Default)]
pub struct Propagation {
    states: Vec<LitState>,
    trail: Vec<Lit>,
    with_premises: Vec<Lit>,
    pub hints: Vec<ClauseId>,
}

impl Propagation {
    pub fn cover(&mut self, variables: u32) {
        self.states.resize(2 * variables as usize + 2, LitState::default());
    }

    /// Marks a literal as false, and returns whether that is a conflict.
    #[inline]
    pub fn falsify(&mut self, lit: Lit) -> bool {
        if !std::mem::replace(&mut self.states[lit.index()].is_false, true) {
            self.trail.push(lit);
        }
        self.states[(!lit).index()].is_false
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.states[lit.index()].is_false
    }

    /// Takes back all marks and hints, but keeps the premises.
    #[inline]
    pub fn reset(&mut self) {
        for lit in self.trail.drain(..) {
            self.states[lit.index()].is_false = false;
        }
        self.hints.clear();
    }

    #[inline]
    pub fn premise(&self, lit: Lit) -> Option<ClauseId> {
        self.states[lit.index()].premise
    }

    pub fn set_premise(&mut self, lit: Lit, id: ClauseId) {
        self.states[lit.index()].premise = Some(id);
        self.with_premises.push(lit);
    }

    pub fn forget_premises(&mut self) {
        for lit in self.with_premises.drain(..) {
            self.states[lit.index()].premise = None;
        }
    }

    /// Propagates a clause. If it has an effect, it joins the hints, after the premises that it needs.
    #[inline]
    pub fn apply(&mut self, clause: &Clause) -> Outcome {
        let is_false = |lit: Lit| self.is_false(lit) || self.premise(lit).is_some();
        let mut open = clause.lits.iter().copied().filter(|&lit| !is_false(lit));
        let unit = open.next();
        if unit.is_some_and(|unit| is_false(!unit) || open.next().is_some()) {
            return Outcome::Nothing;
        }
        for &lit in &clause.lits {
            if let (Some(premise), false) = (self.premise(lit), self.is_false(lit)) {
                self.hints.push(premise);
                self.falsify(lit);
            }
        }
        self.hints.push(clause.id);
        let Some(unit) = unit else { return Outcome::Conflict };
        self.falsify(!unit);
        Outcome::Unit(unit)
    }

    /// Propagates the hints up to the next candidate, and returns whether they reach a conflict.
    #[inline]
    pub fn follow(&mut self, hints: &[Hint], clauses: &LiveClauses) -> bool {
        leading(hints, clauses).any(|slot| self.apply(&clauses[slot]) == Outcome::Conflict)
    }
}

/// Returns the live clauses that the hints name before their first candidate.
#[inline]
pub fn leading(hints: &[Hint], clauses: &LiveClauses) -> impl Iterator<Item = Slot> {
    hints.iter().take_while(|hint| !hint.is_candidate()).filter_map(|hint| clauses.find(hint.id()))
}
