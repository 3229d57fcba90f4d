//! Lowering one lemma with a witness.
//!
//! 1. The switch `s` is defined as "the lemma is false".
//! 2. Each variable that the witness moves gets a new name, which is defined as its image if `s` is true, and
//!    as itself otherwise.
//! 3. Each clause with such a variable is derived over the new names, in two RUP lemmas. The first also has
//!    `-s`, and follows from the clause's group of hints. The second follows from the first and the old
//!    clause.
//! 4. The lemma is derived in the same way, with the clause that defines `s` in place of an old one.
//! 5. The old clauses and the definitions are deleted.

use tierce_checker::{ClauseId, Hint, Lemma, Lit, Substitution, Var, witness_parts};

use super::clauses::Slot;
use super::gates::{AndGate, NewName};
use super::names::Names;
use super::propagation::{Outcome, Propagation, leading};
use super::{Lowering, LoweringError, Purpose};
use crate::base::cnf::sorted_set;

/// A moved variable takes up to three gates, and a step also has a switch and the pure literal of primers.
const VARIABLES_PER_MOVE: usize = 3;
const VARIABLES_PER_STEP: usize = 2;

/// The tables of a step, which are kept from one step to the next to save allocating them.
#[derive(Default)]
pub struct StepBuffers {
    substitution: Substitution,
    propagation: Propagation,
    /// The new name of each dense literal that the witness moves.
    new_names: Vec<Option<NewName>>,
    /// Whether lrat-trim is sure to have seen both literals of each dense variable's present name.
    is_shown: Vec<bool>,
    /// The clauses that are derived over the new names.
    carried: Vec<Carried>,
    /// For each slot, its index in `carried` if it is there.
    places: Vec<Option<u32>>,
}

struct Carried {
    slot: Slot,
    /// Where the clause's group starts in the lemma's hints, unless the proof has left it out.
    group: Option<usize>,
    /// The id of the clause over the new names. A clause that is deleted instead has none.
    new_id: Option<ClauseId>,
    is_needed: bool,
}

/// The clause by which a new clause holds if the switch is true.
struct Half {
    id: ClauseId,
    /// The clause has been derived for this purpose. If not, it is one of a definition.
    is_derived: bool,
}

/// Returns the literals under the names that they have after the step in hand.
#[inline]
fn under_new_names(lits: &[Lit], new_names: &[Option<NewName>], names: &Names) -> impl Iterator<Item = Lit> {
    lits.iter().map(|&lit| new_names[lit.index()].map_or(names.of(lit), |new| new.name))
}

impl Lowering {
    /// Lowers a lemma. The clauses `deleted` will not be used after it.
    pub(super) fn lower(&mut self, lemma: Lemma<'_>, deleted: &[ClauseId]) -> Result<(), LoweringError> {
        let mut lits = Vec::new();
        self.names.import(lemma.lits, &mut lits);
        let witness: Vec<Lit> = lemma.witness.iter().map(|&lit| self.names.dense(lit)).collect();
        self.names.require_room(0)?;
        self.prepare(lemma.hints);
        if self.write_if_rup(lemma, &lits, &witness) {
            return Ok(());
        }
        let moved = sorted_set(witness.iter().filter(|&&lit| self.image(lit) != lit).map(|lit| lit.var()));
        self.names.require_room(VARIABLES_PER_MOVE * moved.len() + VARIABLES_PER_STEP)?;

        let restores = self.purpose == Purpose::Derivation;
        let keeps_true_ones = !restores && witness_parts(&witness).1.is_empty();
        let own_group = self.find_carried(lemma, &moved, keeps_true_ones, deleted);
        let (first_id, last_variable) = (self.out.proof.next_id(), self.names.last_variable);
        let switch = self.define(&lits, lemma.hints, &moved);
        self.carry_clauses(lemma.hints, switch.output)?;
        let id = if restores {
            let id = self.finish_under_old_names(&lits, own_group, switch, &moved);
            self.names.last_variable = last_variable;
            id
        } else {
            let id = self.carry(&lits, own_group, switch.closing, switch.output, None);
            self.delete_old_clauses();
            self.adopt_new_names(&moved, keeps_true_ones.then_some(first_id));
            id
        };
        self.clauses.insert(lemma.id, id, &lits);
        self.clear(&moved);
        Ok(())
    }

    fn image(&self, lit: Lit) -> Lit {
        self.buffers.substitution.image(lit)
    }

    /// Sizes the tables, and gives every hint the present names.
    fn prepare(&mut self, hints: &[Hint]) {
        let (buffers, variables) = (&mut self.buffers, self.names.count());
        buffers.propagation.cover(variables);
        buffers.new_names.resize(2 * variables as usize + 2, None);
        buffers.is_shown.resize(variables as usize + 1, false);
        buffers.places.resize(self.clauses.slot_count(), None);
        if self.names.has_former_names() {
            for hint in hints.iter().filter(|hint| !hint.is_candidate()) {
                if let Some(slot) = self.clauses.find(hint.id()) {
                    self.names.refresh(&mut self.clauses[slot], &mut self.out.proof);
                }
            }
        }
    }

    /// Writes the lemma without its witness if it needs none, or if the witness is malformed, which is for
    /// the checker to refuse. Otherwise loads the witness and returns false.
    fn write_if_rup(&mut self, lemma: Lemma<'_>, lits: &[Lit], witness: &[Lit]) -> bool {
        let StepBuffers { propagation, substitution, .. } = &mut self.buffers;
        let is_rup = lits.iter().any(|&lit| propagation.falsify(lit))
            || propagation.follow(lemma.hints, &self.clauses)
            || lits.is_empty()
            || substitution.load(witness, self.names.count()).is_err();
        if is_rup {
            let id = self.out.proof.add(self.names.all(lits), propagation.hints.iter().copied());
            self.clauses.insert(lemma.id, id, lits);
        }
        propagation.reset();
        is_rup
    }

    /// Lists the clauses that need the new names, with their groups, and returns the lemma's own group.
    fn find_carried<'h>(
        &mut self,
        lemma: Lemma<'h>,
        moved: &[Var],
        keeps_true_ones: bool,
        deleted: &[ClauseId],
    ) -> &'h [Hint] {
        let StepBuffers { substitution, carried, places, .. } = &mut self.buffers;
        let is_renamed = |lit: &Lit| !keeps_true_ones || substitution.image(*lit) != Lit::TRUE;
        let renamed = moved.iter().flat_map(|var| [var.lit(true), var.lit(false)]).filter(is_renamed);
        for lit in renamed.clone() {
            for &slot in self.clauses.holding(lit) {
                places[slot].get_or_insert_with(|| {
                    carried.push(Carried { slot, group: None, new_id: None, is_needed: true });
                    carried.len() as u32 - 1
                });
            }
        }
        for clause in carried.iter() {
            self.names.refresh(&mut self.clauses[clause.slot], &mut self.out.proof);
        }
        for lit in renamed {
            self.names.forget_former(lit, &mut self.out.proof);
        }
        let place = |id| places[self.clauses.find(id)?].map(|place| place as usize);
        for place in deleted.iter().filter_map(|&id| place(id)) {
            carried[place].is_needed = false;
        }
        let mut own_group = &[][..];
        for (index, hint) in lemma.hints.iter().enumerate().filter(|(_, hint)| hint.is_candidate()) {
            if hint.id() == lemma.id {
                own_group = &lemma.hints[index + 1..];
            } else if let Some(place) = place(hint.id()) {
                carried[place].group = Some(index + 1);
            }
        }
        own_group
    }

    /// Defines the switch and the new names, and returns the switch.
    fn define(&mut self, lits: &[Lit], hints: &[Hint], moved: &[Var]) -> AndGate {
        let Lowering { out, names, clauses, buffers, .. } = self;
        let StepBuffers { substitution, propagation, new_names, is_shown, .. } = buffers;
        let inputs = moved.iter().flat_map(|var| [var.lit(true), substitution.image(var.lit(true))]);
        let mut unseen: Vec<Lit> = inputs.chain(lits.iter().copied()).collect();
        unseen.retain(|lit| {
            lit.var() != Lit::TRUE.var() && !std::mem::replace(&mut is_shown[lit.var().index()], true)
        });
        out.prime(&names.all(&unseen).collect::<Vec<_>>(), names);

        let gate = out.and(&names.all(lits).map(|lit| !lit).collect::<Vec<_>>(), names);
        let switch = gate.output;
        for (index, &lit) in lits.iter().enumerate() {
            propagation.set_premise(lit, gate.implies(index));
        }
        // What the leading hints propagate is derived once, since every group may need it.
        for slot in leading(hints, clauses) {
            if let Outcome::Unit(unit) = propagation.apply(&clauses[slot]) {
                let premise = out.add_temporary([!switch, names.of(unit)], propagation.hints.iter().copied());
                propagation.set_premise(!unit, premise);
            }
            propagation.reset();
        }
        for var in moved {
            let lit = var.lit(substitution.image(var.lit(true)) != Lit::FALSE);
            let [own, negated] = match substitution.image(lit) {
                Lit::TRUE => out.set_if(switch, names.of(lit), names),
                image => out.replace_if(switch, names.of(lit), names.of(image), names),
            };
            (new_names[lit.index()], new_names[(!lit).index()]) = (Some(own), Some(negated));
        }
        out.anchor_at(gate.implies(0), [!switch, !names.of(lits[0])]);
        gate
    }

    fn carry_clauses(&mut self, hints: &[Hint], switch: Lit) -> Result<(), LoweringError> {
        for index in 0..self.buffers.carried.len() {
            self.stop.poll(index)?;
            let Carried { slot, group, is_needed, .. } = self.buffers.carried[index];
            let clause = &self.clauses[slot];
            let (lits, old, own) = (clause.lits.clone(), clause.id, [clause.source.into()]);
            // A tautology is never needed, since as a hint it has no effect.
            let is_tautology = lits.iter().any(|&lit| self.buffers.propagation.falsify(lit));
            self.buffers.propagation.reset();
            if is_needed && !is_tautology {
                // A clause without a group may be its own image.
                let group = group.map_or(&own[..], |start| &hints[start..]);
                self.buffers.carried[index].new_id = Some(self.carry(&lits, group, old, switch, None));
            }
        }
        Ok(())
    }

    /// Derives a clause over the new names, with `extra` as a further literal. `old` is the id of a clause
    /// that has its literals under the old names, and at most the switch besides.
    fn carry(
        &mut self,
        lits: &[Lit],
        group: &[Hint],
        old: ClauseId,
        switch: Lit,
        extra: Option<Lit>,
    ) -> ClauseId {
        let half = (extra != Some(switch)).then(|| self.derive_half(lits, group, switch));
        let (new_names, names) = (&self.buffers.new_names, &self.names);
        let renamed = || under_new_names(lits, new_names, names);
        let unswitched = lits.iter().filter_map(|lit| new_names[lit.index()].map(|new| new.otherwise));
        let hints = half.iter().map(|half| half.id).chain(unswitched).chain([old]);
        let id = self.out.proof.add(renamed().chain(extra), hints);
        if let Some(Half { id, is_derived: true }) = half {
            self.out.proof.delete(id, renamed().chain([!switch]));
        }
        id
    }

    /// Returns a clause that has the negated switch, and otherwise only new names of these literals.
    fn derive_half(&mut self, lits: &[Lit], group: &[Hint], switch: Lit) -> Half {
        let StepBuffers { substitution, propagation, new_names, .. } = &mut self.buffers;
        let if_switched = |lit: Lit| new_names[lit.index()].and_then(|new| new.if_switched);
        let mut true_image = None;
        for &lit in lits {
            match (substitution.image(lit), if_switched(lit)) {
                (Lit::TRUE, Some(id)) => return Half { id, is_derived: false },
                (image, id) => true_image = true_image.or(propagation.premise(!image).zip(Some(id))),
            }
        }
        if let Some((premise, if_switched)) = true_image {
            propagation.hints.extend(if_switched.into_iter().chain([premise]));
        } else {
            for &lit in lits.iter().filter(|lit| new_names[lit.index()].is_none()) {
                propagation.falsify(lit);
            }
            let has_conflict = lits.iter().any(|&lit| {
                let image = substitution.image(lit);
                if_switched(lit).filter(|_| !propagation.is_false(image)).is_some_and(|id| {
                    propagation.hints.push(id);
                    propagation.falsify(image)
                })
            });
            if !has_conflict {
                propagation.follow(group, &self.clauses);
            }
        }
        let renamed = under_new_names(lits, new_names, &self.names);
        let id = self.out.proof.add(renamed.chain([!switch]), propagation.hints.iter().copied());
        propagation.reset();
        Half { id, is_derived: true }
    }

    fn delete_old_clauses(&mut self) {
        for &Carried { slot, new_id, .. } in &self.buffers.carried {
            let clause = &mut self.clauses[slot];
            self.out.proof.delete(clause.id, self.names.all(&clause.lits));
            match (new_id, clause.source) {
                (Some(id), _) => clause.id = id,
                (None, source) => drop(self.clauses.remove(source)),
            }
        }
    }

    /// Makes the new names of the moved variables their present ones. If `kept_below` is an id, the clauses
    /// below it keep the old names of the literals that become true.
    fn adopt_new_names(&mut self, moved: &[Var], kept_below: Option<ClauseId>) {
        for var in moved {
            let lit = var.lit(self.image(var.lit(true)) != Lit::FALSE);
            let new = self.buffers.new_names[lit.index()].expect("a moved literal has a new name");
            if let Some(until) = kept_below {
                let link = self.out.proof.add([!self.names.of(lit), new.name], [new.otherwise]);
                self.names.retire(lit, until, link);
            }
            self.names.set(lit, new.name);
        }
        self.out.delete_temporary();
    }

    /// Derives the lemma, defines the old names as equal to the new ones, and derives every clause over the
    /// old names again. Returns the lemma's id.
    ///
    /// The lemma may be a unit. So until the new variables are gone, it is held as two clauses, one with the
    /// switch and one with its negation.
    fn finish_under_old_names(
        &mut self,
        lits: &[Lit],
        group: &[Hint],
        gate: AndGate,
        moved: &[Var],
    ) -> ClauseId {
        let switch = gate.output;
        let mut halves = [!switch, switch].map(|extra| (ClauseId(0), extra));
        let Half { id, is_derived } = self.derive_half(lits, group, switch);
        let (new_names, names) = (&self.buffers.new_names, &self.names);
        let renamed: Vec<Lit> = under_new_names(lits, new_names, names).collect();
        halves[0].0 =
            if is_derived { id } else { self.out.proof.add(renamed.iter().copied().chain([!switch]), [id]) };
        halves[1].0 = self.carry(lits, group, gate.closing, switch, Some(switch));
        self.delete_old_clauses();
        self.out.delete_temporary();

        let Lowering { out, names, clauses, buffers: StepBuffers { new_names, carried, .. }, .. } = self;
        // From here on, `otherwise` is the clause by which a new name implies the old one.
        for var in moved {
            let both = [var.lit(true), var.lit(false)];
            let name = new_names[both[0].index()].expect("a moved literal has a new name").name;
            for (lit, id) in both.into_iter().zip(out.equate(names.of(both[0]), name)) {
                new_names[lit.index()] = new_names[lit.index()].map(|new| NewName { otherwise: id, ..new });
            }
        }
        let mut restore = |lits: &[Lit], id: ClauseId, extra: Option<Lit>| {
            let implications = lits.iter().filter_map(|lit| new_names[lit.index()].map(|new| new.otherwise));
            let restored = out.proof.add(names.all(lits).chain(extra), implications.chain([id]));
            let renamed = under_new_names(lits, new_names, names);
            out.proof.delete(id, renamed.chain(extra));
            restored
        };
        for carried in carried.iter().filter(|carried| carried.new_id.is_some()) {
            let clause = &mut clauses[carried.slot];
            clause.id = restore(&clause.lits, clause.id, None);
        }
        let halves = halves.map(|(id, extra)| (restore(lits, id, Some(extra)), extra));
        out.delete_temporary();
        let id = out.proof.add(names.all(lits), halves.map(|(id, _)| id));
        for (half, extra) in halves {
            out.proof.delete(half, names.all(lits).chain([extra]));
        }
        id
    }

    fn clear(&mut self, moved: &[Var]) {
        let StepBuffers { propagation, new_names, carried, places, .. } = &mut self.buffers;
        propagation.forget_premises();
        for var in moved {
            (new_names[var.lit(true).index()], new_names[var.lit(false).index()]) = (None, None);
        }
        for Carried { slot, .. } in carried.drain(..) {
            places[slot] = None;
        }
    }
}
