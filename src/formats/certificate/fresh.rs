//! Renumbering the extension variables of a proof that is written out again, so that they follow the
//! formula's variables without gaps.

use tierce_checker::{Formula, Lit, Renumbering, VarMap, witness_parts};

/// Returns, for each variable, whether the formula has its negative and its positive literal.
pub(super) fn signs_in(formula: &Formula) -> VarMap<[bool; 2]> {
    let mut signs = VarMap::<[bool; 2]>::for_variables(formula.literals().iter().map(|lit| lit.var()));
    for lit in formula.literals() {
        let mut own = signs.get(lit.var());
        own[usize::from(lit.is_positive())] = true;
        signs.replace(lit.var(), own);
    }
    signs
}

pub struct FreshVariables {
    declared: u32,
    in_formula: VarMap<[bool; 2]>,
    numbers: Renumbering,
    /// Whether each fresh literal has been in a lemma, indexed by the code of its dense form.
    is_seen: Vec<bool>,
    /// Whether the lemmas will be lowered, after which lrat-trim may find that it needs only some of them.
    is_lowered: bool,
}

impl FreshVariables {
    pub fn new(formula: &Formula, is_lowered: bool) -> FreshVariables {
        FreshVariables {
            declared: formula.variable_count(),
            in_formula: signs_in(formula),
            numbers: Renumbering::default(),
            is_seen: Vec::new(),
            is_lowered,
        }
    }

    fn is_used(&self, lit: Lit) -> bool {
        self.in_formula.get(lit.var()) != [false; 2]
    }

    /// Records the lemma's fresh literals, and returns a tautology to write before the lemma if it needs one.
    ///
    /// lrat-trim takes the last literal that it has not seen for the pivot of a RAT step. If trimming has
    /// left a literal other than the first unseen, the tautology shows it them all, and becomes a further
    /// candidate. cake_lpr checks the tautology as RAT on the negated pivot, so the pivot must be in no
    /// clause yet.
    pub fn introduction(&mut self, lemma: &[Lit], has_candidates: bool) -> Option<Vec<Lit>> {
        let (mut is_pivot_new, mut misleads) = (false, false);
        for &lit in lemma {
            if self.is_used(lit) {
                misleads |= !self.in_formula.get(lit.var())[usize::from(lit.is_positive())];
                continue;
            }
            let code = self.numbers.dense(lit).index();
            self.is_seen.resize(self.is_seen.len().max(code + 1), false);
            let is_new = !std::mem::replace(&mut self.is_seen[code], true);
            is_pivot_new |= is_new && lit == lemma[0];
            misleads |= (is_new || self.is_lowered) && lit != lemma[0];
        }
        let [pivot, second, ..] = *lemma else { return None };
        let tautology = [!pivot, !second].into_iter().chain(lemma[1..].iter().copied());
        (is_pivot_new && misleads && has_candidates && second.var() != pivot.var())
            .then(|| tautology.map(|lit| self.rename(lit)).collect())
    }

    /// Renames a witness, and drops the variables that no clause has had so far, which lsr-check refuses.
    pub fn witness(&mut self, witness: &[Lit]) -> Vec<Lit> {
        let (true_ones, pairs) = witness_parts(witness);
        let separator = witness.get(true_ones.len()).map(std::slice::from_ref);
        let mut kept = Vec::new();
        for entry in true_ones.chunks(1).chain(separator).chain(pairs.chunks(2)) {
            if self.has_occurred(entry[0]) {
                kept.extend(entry.iter().map(|&lit| self.rename(lit)));
            }
        }
        kept
    }

    fn has_occurred(&mut self, lit: Lit) -> bool {
        self.is_used(lit)
            || [lit, !lit]
                .into_iter()
                .any(|lit| self.is_seen.get(self.numbers.dense(lit).index()) == Some(&true))
    }

    pub fn rename(&mut self, lit: Lit) -> Lit {
        if self.is_used(lit) {
            lit
        } else {
            Lit::from_code(self.numbers.dense(lit).code() + 2 * self.declared)
        }
    }
}
