//! Rewriting each lemma to exactly the resolvent of its hints, as `lrat-trim -s` demands. A hint is dropped
//! if it is satisfied already or the conflict does not need it. A literal is dropped if no hint has it.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tierce_checker::{ClauseId, Effect, Formula, Hint, Lemma, Lit, Renumbering, Substitution, witness_parts};

use super::Derivation;

impl Derivation {
    /// Returns the needed lemmas, tightened, under their old ids. A lemma that is not RUP keeps its literals
    /// and its RAT candidates.
    pub fn tightened(&self, formula: &Formula) -> Derivation {
        self.tightened_by(formula, |lemma| lemma.witness)
    }

    /// Tightens, and gives each RAT step its pivot as a witness, so that only the RUP lemmas have none.
    pub(super) fn tightened_with_pivots(&self, formula: &Formula) -> Derivation {
        self.tightened_by(formula, |lemma| lemma.witness_or_pivot())
    }

    fn tightened_by(&self, formula: &Formula, witness_of: WitnessOf) -> Derivation {
        let lemmas = self.needed_lemmas();
        let mut exposed = Exposed::default();
        for (index, lemma) in lemmas.iter().enumerate() {
            if lemma.hints.is_empty() || lemma.hints.iter().any(|hint| hint.is_candidate()) {
                exposed.add(index, lemma);
            }
        }
        // A lemma may look like RUP and not be. If a pass meets one, the next pass starts again knowing that.
        loop {
            exposed.has_grown = false;
            let tight = tighten(formula, &lemmas, &mut exposed, witness_of);
            if !exposed.has_grown {
                return tight;
            }
        }
    }
}

/// Gives the witness to write for a lemma that is not RUP.
type WitnessOf = for<'a> fn(&Lemma<'a>) -> &'a [Lit];

/// The literals that a witness may make false.
#[derive(Default)]
struct Exposed {
    /// For each such literal, the index of the last lemma with such a witness.
    until: FxHashMap<Lit, usize>,
    has_grown: bool,
}

impl Exposed {
    fn add(&mut self, index: usize, lemma: &Lemma<'_>) {
        let (true_ones, pairs) = witness_parts(lemma.witness_or_pivot());
        let moved = pairs.iter().step_by(2).flat_map(|&from| [from, !from]);
        for lit in true_ones.iter().map(|&lit| !lit).chain(moved) {
            let until = self.until.entry(lit).or_default();
            self.has_grown |= *until < index;
            *until = index.max(*until);
        }
    }

    fn is_exposed_after(&self, index: usize, lit: &Lit) -> bool {
        self.until.get(lit).is_some_and(|&until| until > index)
    }
}

fn tighten(
    formula: &Formula,
    lemmas: &[Lemma<'_>],
    exposed: &mut Exposed,
    witness_of: WitnessOf,
) -> Derivation {
    let mut replayer = HintReplayer { variables: Renumbering::of(formula).1, ..HintReplayer::default() };
    let mut tight = Derivation::default();
    for (index, clause) in formula.clauses().enumerate() {
        replayer.store(ClauseId::of_input(index), clause);
    }
    for (index, lemma) in lemmas.iter().enumerate() {
        let (resolvent, hints) = replayer.chain(lemma);
        let (lits, witness) = match &resolvent {
            // A later witness may count on every literal of its candidates.
            Some(_) if lemma.lits.iter().any(|lit| exposed.is_exposed_after(index, lit)) => {
                (lemma.lits, &[][..])
            }
            Some(resolvent) => (&resolvent[..], &[][..]),
            None => {
                exposed.add(index, lemma);
                (lemma.lits, witness_of(lemma))
            }
        };
        tight.push(Lemma { id: lemma.id, lits, witness, hints: &hints });
        if lits.is_empty() {
            break;
        }
        replayer.store(lemma.id, lits);
    }
    tight
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LitState {
    #[default]
    Open,
    False,
    /// The literal is false, and is in the resolvent so far.
    Needed,
}

/// A hint that propagated a literal or gave the conflict.
struct UsedHint {
    hint: Hint,
    place: Range<usize>,
    /// The literal that the hint made true, or `None` if the hint is the conflict.
    unit: Option<Lit>,
}

/// The clauses so far, over dense variables, and the assignment under which a lemma's hints are replayed.
#[derive(Default)]
struct HintReplayer {
    variables: Renumbering,
    lits: Vec<Lit>,
    places: FxHashMap<ClauseId, Range<usize>>,
    /// The state of each literal. All are open between two lemmas.
    states: Vec<LitState>,
    /// The literals that are not open.
    trail: Vec<Lit>,
    substitution: Substitution,
}

impl HintReplayer {
    fn dense(&mut self, lits: &[Lit]) -> Vec<Lit> {
        let dense = lits.iter().map(|&lit| self.variables.dense(lit)).collect();
        self.states.resize(2 * self.variables.count() as usize + 2, LitState::Open);
        dense
    }

    fn store(&mut self, id: ClauseId, lits: &[Lit]) {
        let start = self.lits.len();
        let dense = self.dense(lits);
        self.lits.extend(dense);
        self.places.insert(id, start..self.lits.len());
    }

    /// Returns the resolvent of the hints if the lemma is RUP, and the hints that are to be kept.
    fn chain(&mut self, lemma: &Lemma<'_>) -> (Option<Vec<Lit>>, Vec<Hint>) {
        let assumed = self.dense(lemma.lits);
        for &lit in &assumed {
            self.falsify(lit);
        }
        let used = self.follow(lemma.hints);
        let result = if used.last().is_some_and(|step| step.unit.is_none()) {
            let chain = self.resolve(&used);
            let mut resolvent = Vec::new();
            for (&lit, dense) in lemma.lits.iter().zip(assumed) {
                if std::mem::take(&mut self.states[dense.index()]) == LitState::Needed {
                    resolvent.push(lit);
                }
            }
            (Some(resolvent), chain)
        } else {
            let mut kept: Vec<Hint> = used.iter().map(|step| step.hint).collect();
            self.add_groups(lemma, &assumed, &mut kept);
            (None, kept)
        };
        self.undo_to(0);
        result
    }

    /// Propagates up to a conflict or a candidate, and passes over the hints that give nothing.
    fn follow(&mut self, hints: &[Hint]) -> Vec<UsedHint> {
        let mut used = Vec::new();
        for &hint in hints.iter().take_while(|hint| !hint.is_candidate()) {
            let Some(place) = self.places.get(&hint.id()).cloned() else { continue };
            let mut left = self.lits[place.clone()].iter().copied().filter(|&lit| !self.is_false(lit));
            let unit = left.next();
            if unit.is_some_and(|unit| self.is_false(!unit) || left.any(|other| other != unit)) {
                continue;
            }
            used.push(UsedHint { hint, place, unit });
            let Some(unit) = unit else { break };
            self.falsify(!unit);
        }
        used
    }

    /// Goes back from the conflict, and marks the literals that stay in the resolvent.
    fn resolve(&mut self, used: &[UsedHint]) -> Vec<Hint> {
        let mut chain = Vec::new();
        for UsedHint { hint, place, unit } in used.iter().rev() {
            if unit.is_none_or(|unit| self.states[(!unit).index()] == LitState::Needed) {
                chain.push(*hint);
                for lit in self.lits[place.clone()].iter().filter(|&&lit| Some(lit) != *unit) {
                    self.states[lit.index()] = LitState::Needed;
                }
            }
        }
        chain.reverse();
        chain
    }

    /// Appends each RAT candidate to `kept`, with those of its hints that have an effect.
    fn add_groups(&mut self, lemma: &Lemma<'_>, assumed: &[Lit], kept: &mut Vec<Hint>) {
        let witness = self.dense(lemma.witness_or_pivot());
        // A checked lemma can have a bad witness only if it is a tautology, which needs no hints.
        if self.substitution.load(&witness, self.variables.count()).is_err() {
            return;
        }
        let (shared, mut image) = (self.trail.len(), Vec::new());
        for (index, &candidate) in lemma.hints.iter().enumerate().filter(|(_, hint)| hint.is_candidate()) {
            kept.push(candidate);
            let clause = match self.places.get(&candidate.id()) {
                _ if candidate.id() == lemma.id => assumed,
                place => &self.lits[place.cloned().unwrap_or_default()],
            };
            let mut is_satisfied =
                self.substitution.rewrite(clause.iter().copied(), &mut image) == Effect::Satisfied;
            for &lit in &image {
                is_satisfied |= self.is_false(!lit);
                self.falsify(lit);
            }
            if !is_satisfied {
                kept.extend(self.follow(&lemma.hints[index + 1..]).iter().map(|step| step.hint));
            }
            self.undo_to(shared);
        }
    }

    fn is_false(&self, lit: Lit) -> bool {
        self.states[lit.index()] != LitState::Open
    }

    fn falsify(&mut self, lit: Lit) {
        if !self.is_false(lit) {
            self.states[lit.index()] = LitState::False;
            self.trail.push(lit);
        }
    }

    fn undo_to(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.states[lit.index()] = LitState::Open;
        }
    }
}
