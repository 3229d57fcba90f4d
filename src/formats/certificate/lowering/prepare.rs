//! Making a whole derivation ready to be lowered, which takes more knowledge than a stream of steps gives.
//!
//! Any RAT step that lrat-trim would refuse gets its pivot as a witness, so that it is lowered too. And a
//! lemma with a witness keeps only the groups of clauses that are needed after it, since the lowering does
//! not derive the others again.

use std::collections::HashSet;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Batch, ClauseId, Formula, Hint, Lemma, Lit, Step, Var, VarMap, as_set};

use crate::formats::certificate::fresh::signs_in;
use crate::formats::certificate::trim::ById;
use crate::formats::certificate::{Derivation, Rule};

impl Derivation {
    /// Whether a needed lemma has a witness beyond `rule`. For plain LRAT, a RAT step that lrat-trim would
    /// refuse counts too.
    pub fn needs_lowering(&self, formula: &Formula, rule: Rule, is_hinted: bool) -> bool {
        let is_plain_lrat = is_hinted && rule == Rule::Rat;
        let looks_like_rat = |lemma: &Lemma<'_>| {
            is_plain_lrat && (lemma.hints.is_empty() || lemma.hints.iter().any(|hint| hint.is_candidate()))
        };
        let is_too_strong = |lemma: &Lemma<'_>| Rule::of(Step::Add(*lemma)) > rule;
        if !self.lemmas().any(|lemma| is_too_strong(&lemma) || looks_like_rat(&lemma)) {
            return false;
        }
        let mut definitions = Definitions::new(formula, self.is_continuation);
        self.needed_lemmas().iter().any(|lemma| {
            let is_plain = || lemma.hints.iter().all(|hint| hint.is_candidate()) && definitions.admits(lemma);
            let is_refused = is_too_strong(lemma) || looks_like_rat(lemma) && !is_plain();
            definitions.add(lemma);
            is_refused
        })
    }

    /// Returns the derivation in which just the lemmas that are to be lowered have a witness. Since groups
    /// are missing, it holds only once it has been lowered.
    pub fn prepared(&self, formula: &Formula) -> Derivation {
        let tight = self.tightened_with_pivots(formula);
        if !tight.has_witnesses() {
            return tight;
        }
        let lemmas = tight.needed_lemmas();
        let mut definitions = Definitions::new(formula, self.is_continuation);
        let mut is_lowered = Vec::new();
        for lemma in &lemmas {
            let lowers = !lemma.witness.is_empty()
                && (lemma.witness != &lemma.lits[..1] || !definitions.admits(lemma));
            definitions.add(lemma);
            if lowers {
                definitions.close();
            }
            is_lowered.push(lowers);
        }
        let (mut reversed, mut hints) = (Batch::default(), Vec::new());
        let mut needed = HashSet::<ClauseId, ById>::default();
        for (&lemma, is_lowered) in lemmas.iter().zip(is_lowered).rev() {
            if !reversed.is_empty() && !needed.remove(&lemma.id) {
                continue;
            }
            hints.clear();
            for group in lemma.hints.chunk_by(|_, next| !next.is_candidate()) {
                let opener = Some(group[0]).filter(|hint| hint.is_candidate());
                let is_needed = |hint: Hint| hint.id() == lemma.id || needed.contains(&hint.id());
                if !is_lowered && !lemma.witness.is_empty() {
                    hints.extend(opener.filter(|hint| hint.id() != lemma.id));
                } else if opener.is_none_or(is_needed) {
                    hints.extend_from_slice(group);
                }
            }
            needed.extend(hints.iter().map(|hint| hint.id()).filter(|&id| id != lemma.id));
            let witness = if is_lowered { lemma.witness } else { &[] };
            reversed.push_renamed(Lemma { witness, hints: &hints, ..lemma }, |lit| lit);
        }
        Derivation::reversed(reversed).marked_as_prepared()
    }
}

/// Follows a proof, to tell which RAT steps lrat-trim takes. It takes a clause with a pure literal. It also
/// takes the first clause with some literal, if that is blocked by every clause that has ever had the
/// negation.
struct Definitions<'a> {
    /// For each variable of the formula, whether the formula has its negative and its positive literal.
    in_formula: VarMap<[bool; 2]>,
    /// The lemmas that have had each literal, as long as its negation has not occurred.
    pure: FxHashMap<Lit, Vec<(ClauseId, &'a [Lit])>>,
    /// The variables whose definitions cannot go on, since they have occurred in both signs or before a
    /// lowered step.
    closed: FxHashSet<Var>,
    /// Whether a step that is not followed here may have had any literal of the formula.
    is_formula_closed: bool,
}

impl<'a> Definitions<'a> {
    fn new(formula: &Formula, is_formula_closed: bool) -> Definitions<'a> {
        let (pure, closed) = Default::default();
        Definitions { in_formula: signs_in(formula), pure, closed, is_formula_closed }
    }

    fn admits(&self, lemma: &Lemma<'_>) -> bool {
        let Some(&pivot) = lemma.lits.first().filter(|pivot| !self.closed.contains(&pivot.var())) else {
            return false;
        };
        let (signs, opposed) = (self.in_formula.get(pivot.var()), self.pure.get(&!pivot));
        if signs != [false; 2] {
            return !self.is_formula_closed && !signs[usize::from(!pivot.is_positive())] && opposed.is_none();
        }
        let (mut set, mut listed) = (Vec::new(), Vec::new());
        as_set(lemma.lits, &mut set);
        listed.extend(lemma.hints.iter().filter(|hint| hint.is_candidate()).map(|hint| hint.id()));
        listed.sort_unstable();
        opposed.is_none_or(|opposed| {
            opposed.iter().all(|(id, lits)| {
                listed.binary_search(id).is_ok()
                    && lits.iter().filter(|lit| lit.var() == pivot.var()).count() == 1
                    && lits.iter().any(|&lit| lit != !pivot && set.binary_search(&!lit).is_ok())
            })
        })
    }

    fn add(&mut self, lemma: &Lemma<'a>) {
        for &lit in lemma.lits {
            if self.in_formula.get(lit.var()) == [true; 2] || self.closed.contains(&lit.var()) {
                continue;
            }
            if self.pure.remove(&!lit).is_some() {
                self.closed.insert(lit.var());
            } else {
                self.pure.entry(lit).or_default().push((lemma.id, lemma.lits));
            }
        }
        if lemma.witness.len() > 1 {
            self.closed.extend(lemma.witness.iter().map(|lit| lit.var()));
        }
    }

    /// Ends all definitions at a lowered step, which may give their clauses further copies.
    fn close(&mut self) {
        self.closed.extend(std::mem::take(&mut self.pure).into_keys().map(|lit| lit.var()));
        self.is_formula_closed = true;
    }
}
