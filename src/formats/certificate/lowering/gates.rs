//! Defining the new variables of a lowered step. In an LRAT refutation they are all AND gates, since
//! lrat-trim takes no other definition.
//!
//! lrat-trim checks only the lemmas that the empty clause leads to, and takes the last literal that it has
//! not seen for the pivot of a gate. So it must have seen both literals of each input. Primers show it those
//! of the source's variables. Hints after the conflict lead it through a chain of anchors to every primer and
//! every gate.

use tierce_checker::{Batch, ClauseId, Hint, Lit, Step};

use super::Purpose;
use super::names::Names;
use crate::formats::certificate::Proof;

/// The definition of `output` as the conjunction of some inputs.
#[derive(Clone, Copy)]
pub struct AndGate {
    pub output: Lit,
    first: ClauseId,
    /// The id of the clause by which the inputs imply the output.
    pub closing: ClauseId,
}

impl AndGate {
    /// Returns the id of the clause by which the output implies the input at this index.
    pub fn implies(&self, input: usize) -> ClauseId {
        ClauseId(self.first.0 + input as u64)
    }
}

/// The new name `n` of a literal `l`, which has the value of the image `m` if the switch `s` is true, and
/// otherwise that of `l`.
#[derive(Clone, Copy)]
pub struct NewName {
    pub name: Lit,
    /// The id of the clause `n -s -m`, unless the image is false.
    pub if_switched: Option<ClauseId>,
    /// The id of the clause `n s -l`, which lacks `s` if the image is true.
    pub otherwise: ClauseId,
}

pub struct Output {
    pub proof: Proof,
    is_for_lrat_trim: bool,
    /// The deletions of the clauses that serve only the present step.
    temporary: Batch,
    /// The gates and primers since the last anchor.
    loose: Vec<ClauseId>,
    anchor: Option<(ClauseId, [Lit; 2])>,
}

impl Output {
    pub fn new(proof: Proof, purpose: Purpose) -> Output {
        let is_for_lrat_trim = purpose == Purpose::Lrat;
        Output { proof, is_for_lrat_trim, temporary: Batch::default(), loose: Vec::new(), anchor: None }
    }

    /// Adds a lemma that [`Output::delete_temporary`] will delete.
    pub fn add_temporary(
        &mut self,
        lits: impl IntoIterator<Item = Lit>,
        hints: impl IntoIterator<Item = impl Into<Hint>>,
    ) -> ClauseId {
        let start = self.temporary.lits.len();
        self.temporary.lits.extend(lits);
        let lits = self.temporary.lits[start..].iter().copied();
        let id = self.proof.add_with_witness(lits, &[], hints.into_iter().map(Into::into));
        self.temporary.close_deletion(id);
        id
    }

    pub fn delete_temporary(&mut self) {
        for step in self.temporary.steps() {
            if let Step::Delete { id, lits } = step {
                self.proof.delete(id, lits.iter().copied());
            }
        }
        self.temporary.clear();
    }

    /// Defines a gate whose inputs have different variables.
    pub fn and(&mut self, inputs: &[Lit], names: &mut Names) -> AndGate {
        let (output, first) = (names.new_variable(), self.proof.next_id());
        for &input in inputs {
            self.add_temporary([!output, input], None::<Hint>);
        }
        let candidates = (first.0..self.proof.next_id().0).map(|id| Hint::candidate(ClauseId(id)));
        let closing =
            self.add_temporary([output].into_iter().chain(inputs.iter().map(|&lit| !lit)), candidates);
        self.loose.push(closing);
        AndGate { output, first, closing }
    }

    /// Returns the new names of a literal that the switch makes true, and of its negation.
    pub fn set_if(&mut self, switch: Lit, lit: Lit, names: &mut Names) -> [NewName; 2] {
        let neither = self.and(&[!switch, !lit], names);
        let (name, if_switched) = (!neither.output, Some(neither.implies(0)));
        [
            NewName { name, if_switched, otherwise: neither.implies(1) },
            NewName { name: !name, if_switched: None, otherwise: neither.closing },
        ]
    }

    /// Returns the new names of a literal that the switch replaces by `image`, and of its negation.
    pub fn replace_if(&mut self, switch: Lit, lit: Lit, image: Lit, names: &mut Names) -> [NewName; 2] {
        if !self.is_for_lrat_trim {
            return self.if_then_else(switch, image, lit, names);
        }
        let (moved, kept) = (self.and(&[switch, image], names), self.and(&[!switch, lit], names));
        let neither = self.and(&[!moved.output, !kept.output], names);
        let name = !neither.output;
        let positive = NewName {
            name,
            if_switched: Some(
                self.add_temporary([name, !switch, !image], [moved.closing, neither.implies(0)]),
            ),
            otherwise: self.add_temporary([name, switch, !lit], [kept.closing, neither.implies(1)]),
        };
        let mut negated = |lits, of_moved, of_kept| {
            self.add_temporary(lits, [moved.implies(of_moved), kept.implies(of_kept), neither.closing])
        };
        let negative = NewName {
            name: !name,
            if_switched: Some(negated([!name, !switch, image], 1, 0)),
            otherwise: negated([!name, switch, lit], 0, 1),
        };
        [positive, negative]
    }

    /// Defines a new name by four clauses. That is less than half the RAT steps of three AND gates, and
    /// drat-trim visits every live clause at each RAT step.
    fn if_then_else(&mut self, switch: Lit, image: Lit, lit: Lit, names: &mut Names) -> [NewName; 2] {
        let (name, first) = (names.new_variable(), self.proof.next_id());
        let candidates = [first, ClauseId(first.0 + 1)].map(Hint::candidate);
        let mut define = |[name, image, lit]: [Lit; 3], hints: &[Hint]| NewName {
            name,
            if_switched: Some(self.add_temporary([name, !switch, !image], hints.iter().copied())),
            otherwise: self.add_temporary([name, switch, !lit], hints.iter().copied()),
        };
        [define([name, image, lit], &[]), define([!name, !image, !lit], &candidates)]
    }

    /// Defines a literal that no live clause has as equal to another. Returns the id of the clause by which
    /// the other implies it, and then that for their negations.
    pub fn equate(&mut self, lit: Lit, other: Lit) -> [ClauseId; 2] {
        let first = self.add_temporary([lit, !other], None::<Hint>);
        [first, self.add_temporary([!lit, other], [Hint::candidate(first)])]
    }

    /// Shows lrat-trim these literals and their negations, in two clauses with a new pure literal.
    pub fn prime(&mut self, lits: &[Lit], names: &mut Names) {
        if self.is_for_lrat_trim && !lits.is_empty() {
            let pure = names.new_variable();
            for is_positive in [true, false] {
                let shown = lits.iter().map(|lit| lit.var().lit(is_positive));
                let primer = self.add_temporary([pure].into_iter().chain(shown), None::<Hint>);
                self.loose.push(primer);
            }
        }
    }

    /// Adds a copy of a live clause as the next anchor, with hints that lead to the gates since the last one.
    pub fn anchor_at(&mut self, id: ClauseId, lits: [Lit; 2]) {
        if self.is_for_lrat_trim {
            let hints = [id].into_iter().chain(self.loose.iter().copied()).chain(self.last_anchor());
            let anchor = self.proof.add(lits, hints);
            if let Some((last, lits)) = self.anchor.replace((anchor, lits)) {
                self.proof.delete(last, lits);
            }
        }
        self.loose.clear();
    }

    pub fn last_anchor(&self) -> Option<ClauseId> {
        self.anchor.map(|(id, _)| id)
    }
}
