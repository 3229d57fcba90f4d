//! Writing AND gates, and lemmas that follow from a few given clauses. The hints are found by unit
//! propagation, so callers say only which clauses may matter. Constants are folded away here.

use tierce_checker::{ClauseId, Formula, Hint, Lit, Var};

use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::Proof;

/// The id of a clause that always holds, and so was never written.
const TRIVIAL: ClauseId = ClauseId(0);

/// The clauses that premises rest on, with their ids in the proof.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub formula: &'a Formula,
    pub ids: &'a [ClauseId],
}

/// A live clause of up to three literals, padded with the constant false.
#[derive(Clone, Copy)]
pub struct Fact {
    id: ClauseId,
    lits: [Lit; 3],
}

impl Fact {
    pub const NONE: Fact = Fact { id: TRIVIAL, lits: [Lit::TRUE; 3] };
}

/// The definition of `output` as the conjunction of the inputs. If an input is constant, the output is an
/// existing literal and nothing is written.
#[derive(Clone, Copy)]
pub struct AndGate {
    pub output: Lit,
    inputs: [Lit; 2],
    /// The id of the first of the gate's three clauses.
    id: ClauseId,
}

impl AndGate {
    pub const NONE: AndGate = AndGate { output: Lit::TRUE, inputs: [Lit::TRUE; 2], id: TRIVIAL };

    /// Returns the clauses of a gate, padded with the constant false.
    pub fn clauses(output: Lit, [a, b]: [Lit; 2]) -> [[Lit; 3]; 3] {
        [[!output, a, Lit::FALSE], [!output, b, Lit::FALSE], [output, !a, !b]]
    }

    pub fn facts(&self) -> [Fact; 3] {
        let clauses = AndGate::clauses(self.output, self.inputs);
        [0, 1, 2].map(|nth| Fact { id: ClauseId(self.id.0 + nth as u64), lits: clauses[nth] })
    }
}

#[derive(Clone, Copy)]
struct GivenClause {
    id: ClauseId,
    start: usize,
    end: usize,
}

pub struct Prover<'a> {
    out: ProofOutput<'a>,
    stop: &'a Stop,
    lemmas: usize,
    /// The clauses that have been given for the next lemma. Their literals are ranges of `given_lits`.
    given: Vec<GivenClause>,
    given_lits: Vec<Lit>,
    /// For each literal, whether it is false. Between two lemmas only the constant is.
    is_false: Vec<bool>,
    /// For each variable, whether the conflict depends on it. Between two lemmas none is marked.
    is_needed: Vec<bool>,
    /// The literals that propagation has made true, with their reasons.
    trail: Vec<(Lit, GivenClause)>,
    hints: Vec<ClauseId>,
    anchor: Anchor,
}

/// lrat-trim drops the lemmas that the empty clause does not lead to. As the pivot of a gate it then takes
/// the last literal that it has not seen, so it must keep the gates of the inputs whole. Hints after the
/// conflict, which checkers ignore, lead it from the empty clause through a chain of anchors to every gate.
#[derive(Default)]
struct Anchor {
    last: Option<Fact>,
    /// The third clause of each gate since the last anchor. Its hints lead to the gate's other two clauses.
    loose: Vec<ClauseId>,
}

impl Anchor {
    fn hints(&mut self) -> impl Iterator<Item = ClauseId> {
        self.loose.drain(..).chain(self.last.map(|fact| fact.id))
    }
}

struct ProofOutput<'a> {
    proof: &'a mut Proof,
    /// The formula's largest variable. The prover numbers its new variables from the next.
    last_used: u32,
    /// The number of variables that are declared above `last_used`. New variables skip them in the proof.
    gap: u32,
}

impl ProofOutput<'_> {
    /// Returns the clause as the proof has it: without constants or repeats, and with new variables
    /// renumbered.
    fn written<'l>(&self, lits: &'l [Lit]) -> impl Iterator<Item = Lit> + use<'l> {
        let (last_used, gap) = (self.last_used, self.gap);
        let kept =
            lits.iter().enumerate().filter(|&(at, lit)| *lit != Lit::FALSE && !lits[..at].contains(lit));
        kept.map(move |(_, &lit)| match lit.var().to_dimacs() {
            number if number > last_used => lit.with_var(Var::new(number + gap)),
            _ => lit,
        })
    }
}

impl<'a> Prover<'a> {
    pub fn new(input: &Formula, proof: &'a mut Proof, stop: &'a Stop) -> Prover<'a> {
        let last_used = input.max_var();
        let mut is_false = vec![false; 2 * last_used as usize + 2];
        is_false[Lit::FALSE.index()] = true;
        Prover {
            out: ProofOutput { proof, last_used, gap: input.variable_count() - last_used },
            stop,
            lemmas: 0,
            given: Vec::new(),
            given_lits: Vec::new(),
            is_false,
            is_needed: vec![false; last_used as usize + 1],
            trail: Vec::new(),
            hints: Vec::new(),
            anchor: Anchor::default(),
        }
    }

    /// Defines the conjunction, in the one form that lrat-trim takes for a new variable.
    pub fn and(&mut self, a: Lit, b: Lit) -> AndGate {
        let output = match (a, b) {
            (Lit::FALSE, _) | (_, Lit::FALSE) => Lit::FALSE,
            (Lit::TRUE, other) | (other, Lit::TRUE) => other,
            _ => return self.define(a, b),
        };
        AndGate { output, ..AndGate::NONE }
    }

    fn new_variable(&mut self) -> Var {
        self.is_needed.push(false);
        self.is_false.extend([false; 2]);
        Var::new(self.is_needed.len() as u32 - 1)
    }

    /// Adds a clause that a new variable satisfies, just to show lrat-trim the literal. That checker takes a
    /// gate's input for its pivot if no clause has had the negation.
    pub fn mention(&mut self, lit: Lit) -> Fact {
        let lits = [self.new_variable().lit(false), lit, Lit::FALSE];
        let id = self.out.proof.add(self.out.written(&lits), []);
        self.anchor.loose.push(id);
        Fact { id, lits }
    }

    fn define(&mut self, a: Lit, b: Lit) -> AndGate {
        let output = self.new_variable().lit(true);
        let gate = AndGate { output, inputs: [a, b], id: self.out.proof.next_id() };
        let [first, second, third] = gate.facts();
        self.out.proof.add(self.out.written(&first.lits), []);
        self.out.proof.add(self.out.written(&second.lits), []);
        let candidates = [first.id, second.id].map(Hint::candidate);
        self.out.proof.add_with_witness(self.out.written(&third.lits), &[], candidates.into_iter());
        self.anchor.loose.push(third.id);
        gate
    }

    /// Offers a clause as a hint for the next lemma.
    pub fn give(&mut self, id: ClauseId, lits: &[Lit]) {
        if id != TRIVIAL {
            let start = self.given_lits.len();
            self.given_lits.extend_from_slice(lits);
            self.given.push(GivenClause { id, start, end: self.given_lits.len() });
        }
    }

    pub fn give_fact(&mut self, fact: &Fact) {
        self.give(fact.id, &fact.lits);
    }

    pub fn give_facts(&mut self, facts: &[Fact]) {
        for fact in facts {
            self.give_fact(fact);
        }
    }

    pub fn give_gates(&mut self, gates: &[AndGate]) {
        for gate in gates.iter().filter(|gate| gate.id != TRIVIAL) {
            self.give_facts(&gate.facts());
        }
    }

    pub fn give_clauses(&mut self, clauses: Sources<'_>, indices: &[u32]) {
        for &index in indices {
            self.give(clauses.ids[index as usize], clauses.formula.clause(index as usize));
        }
    }

    /// Derives a clause from those that have been given since the last lemma. Where propagation is not
    /// enough, it tries both values of the `splits`.
    pub fn derive(&mut self, goal: &[Lit], splits: &[Var]) -> Result<ClauseId, Stopped> {
        self.lemmas += 1;
        self.stop.poll(self.lemmas)?;
        let id = self.derive_by_cases(goal, splits);
        self.given.clear();
        self.given_lits.clear();
        Ok(id)
    }

    pub fn derive_fact(&mut self, lits: [Lit; 3], splits: &[Var]) -> Result<Fact, Stopped> {
        Ok(Fact { id: self.derive(&lits, splits)?, lits })
    }

    pub fn derive_unit(&mut self, lit: Lit, splits: &[Var]) -> Result<Fact, Stopped> {
        self.derive_fact([lit, Lit::FALSE, Lit::FALSE], splits)
    }

    pub fn delete(&mut self, id: ClauseId, lits: &[Lit]) {
        if id != TRIVIAL {
            self.out.proof.delete(id, self.out.written(lits));
        }
    }

    pub fn delete_fact(&mut self, fact: &Fact) {
        self.delete(fact.id, &fact.lits);
    }

    pub fn delete_gates(&mut self, gates: &[AndGate]) {
        for fact in gates.iter().filter(|gate| gate.id != TRIVIAL).flat_map(AndGate::facts) {
            if !self.anchor.loose.is_empty() {
                self.anchor_at(fact);
            }
            self.delete_fact(&fact);
        }
    }

    /// Derives a clause that a pass hands on, and returns its id. The prover then writes no empty clause, so
    /// each such clause leads to the anchors.
    pub fn derive_to_hand_on(&mut self, lits: [Lit; 3]) -> Result<ClauseId, Stopped> {
        let fact = self.derive_fact(lits, &[])?;
        if !self.anchor.loose.is_empty() {
            self.anchor_at(fact);
        }
        let id =
            self.out.proof.add(self.out.written(&lits), [fact.id].into_iter().chain(self.anchor.hints()));
        self.delete_fact(&fact);
        Ok(id)
    }

    /// Leaves the proof to others, once all gates have been deleted. Returns the last variable in it.
    pub fn finish(mut self) -> u32 {
        if let Some(last) = self.anchor.last.take() {
            self.delete_fact(&last);
        }
        self.is_needed.len() as u32 - 1 + self.out.gap
    }

    /// Adds a copy of a live clause as the next anchor, with hints that lead to the gates since the last one.
    fn anchor_at(&mut self, fact: Fact) {
        let hints = [fact.id].into_iter().chain(self.anchor.hints());
        let id = self.out.proof.add(self.out.written(&fact.lits), hints);
        if let Some(last) = self.anchor.last.replace(Fact { id, ..fact }) {
            self.delete_fact(&last);
        }
    }

    fn derive_by_cases(&mut self, goal: &[Lit], splits: &[Var]) -> ClauseId {
        let mut is_trivial = false;
        for &lit in goal {
            is_trivial |= self.is_false[(!lit).index()];
            self.is_false[lit.index()] = true;
        }
        let conflict = if is_trivial { None } else { self.propagate() };
        let is_open =
            |var: &&Var| !self.is_false[var.lit(true).index()] && !self.is_false[var.lit(false).index()];
        let split = splits.iter().find(is_open).filter(|_| conflict.is_none()).copied();
        self.trace_and_undo(conflict, goal);
        if is_trivial {
            return TRIVIAL;
        }
        // With neither a conflict nor a split, the checker refuses the lemma.
        debug_assert!(conflict.is_some() || split.is_some(), "{goal:?} does not follow");
        let Some(var) = split else {
            if goal.iter().all(|&lit| lit == Lit::FALSE) {
                self.hints.extend(self.anchor.hints());
            }
            return self.out.proof.add(self.out.written(goal), self.hints.drain(..));
        };
        let half: smallvec::SmallVec<[Lit; 4]> = goal.iter().copied().chain([var.lit(true)]).collect();
        let half_id = self.derive_by_cases(&half, splits);
        self.give(half_id, &half);
        // The new lemma goes in front, so that one pass of propagation is enough.
        self.given.rotate_right(1);
        let id = self.derive_by_cases(goal, splits);
        self.given.remove(0);
        self.delete(half_id, &half);
        id
    }

    /// Passes over the given clauses until one is false, or none gives anything new.
    fn propagate(&mut self) -> Option<GivenClause> {
        loop {
            let known = self.trail.len();
            for &given in &self.given {
                let (mut open, mut unit) = (0, Lit::FALSE);
                for &lit in &self.given_lits[given.start..given.end] {
                    if !self.is_false[lit.index()] && lit != unit {
                        open += 1;
                        unit = lit;
                    }
                }
                if open == 0 {
                    return Some(given);
                }
                if open == 1 && !self.is_false[(!unit).index()] {
                    self.is_false[(!unit).index()] = true;
                    self.trail.push((unit, given));
                }
            }
            if self.trail.len() == known {
                return None;
            }
        }
    }

    /// Leaves in `hints` the clauses that the conflict needs, and takes all values back.
    fn trace_and_undo(&mut self, conflict: Option<GivenClause>, goal: &[Lit]) {
        let mut need = |given: GivenClause, is_needed: &mut [bool]| {
            self.hints.push(given.id);
            for lit in &self.given_lits[given.start..given.end] {
                is_needed[lit.var().index()] = true;
            }
        };
        if let Some(conflict) = conflict {
            need(conflict, &mut self.is_needed);
        }
        while let Some((lit, reason)) = self.trail.pop() {
            if self.is_needed[lit.var().index()] {
                need(reason, &mut self.is_needed);
            }
            self.is_needed[lit.var().index()] = false;
            self.is_false[(!lit).index()] = false;
        }
        self.hints.reverse();
        for &lit in goal {
            self.is_needed[lit.var().index()] = false;
            self.is_false[lit.index()] = lit == Lit::FALSE;
        }
    }
}
