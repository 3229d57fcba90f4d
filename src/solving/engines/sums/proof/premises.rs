//! Deriving the root of a constraint's BDD from clauses that encode the constraint without a counter.

use rustc_hash::FxHashMap;
use tierce_checker::{ClauseId, Lit, Var, as_set};

use super::bdd::{Bdd, LevelId};
use super::prover::{Fact, Prover, Sources};
use crate::base::stop::Stopped;

/// Derives a parity by trying the values of its clauses' variables, and a single clause by propagation alone.
pub fn by_cases(
    bdd: &Bdd,
    top: LevelId,
    bound: i64,
    clauses: Sources<'_>,
    indices: &[u32],
    prover: &mut Prover<'_>,
) -> Result<Fact, Stopped> {
    let mut splits: Vec<Var> = Vec::new();
    for id in bdd.downward(top) {
        prover.give_gates(bdd.gates(id, bound));
        splits.push(bdd.level(id).term.lit.var());
    }
    prover.give_clauses(clauses, indices);
    if indices.len() > 1 {
        for lit in indices.iter().flat_map(|&index| clauses.formula.clause(index as usize)) {
            if !splits.contains(&lit.var()) {
                splits.push(lit.var());
            }
        }
    }
    prover.derive_unit(bdd.lit(top, bound), &splits)
}

/// The clauses that make the other terms true once as many terms are false as may be.
pub enum Forcing<'a> {
    /// For each term, the clauses by which it alone forces all others.
    Traces(FxHashMap<Lit, &'a [u32]>),
    /// The clause for each set that has one term more than may be false.
    Subsets(FxHashMap<&'a [Lit], u32>),
}

/// Proves that at most so many terms are false. It takes a lemma for each set of up to that many.
pub struct AtMost<'a> {
    pub bdd: &'a Bdd,
    pub clauses: Sources<'a>,
    pub forcing: Forcing<'a>,
}

impl AtMost<'_> {
    pub fn prove(&self, top: LevelId, bound: i64, prover: &mut Prover<'_>) -> Result<Fact, Stopped> {
        let spare = self.bdd.level(top).total - bound;
        let lemmas = self.give_rest(top, spare, &mut Vec::new(), prover)?;
        let unit = prover.derive_unit(self.bdd.lit(top, bound), &[])?;
        delete(&lemmas, prover);
        Ok(unit)
    }

    /// Gives the prover clauses by which, if the `chosen` terms are false, at most `spare` terms from `top`
    /// down are. Returns the new lemmas among those clauses.
    fn give_rest(
        &self,
        top: LevelId,
        spare: i64,
        chosen: &mut Vec<Lit>,
        prover: &mut Prover<'_>,
    ) -> Result<Vec<(ClauseId, Vec<Lit>)>, Stopped> {
        let bdd = self.bdd;
        let threshold = |id: LevelId| bdd.level(id).total - spare;
        let open: Vec<LevelId> = bdd.downward(top).take_while(|&id| threshold(id) > 0).collect();
        let mut lemmas = Vec::new();
        if spare == 0 {
            self.give_forcing(chosen, &open, prover);
        } else {
            for &id in &open {
                let goal = [&chosen[..], &[bdd.term_or_rest(id, threshold(id))]].concat();
                chosen.push(bdd.level(id).term.lit);
                let used = self.give_rest(bdd.level(id).below, spare - 1, chosen, prover)?;
                chosen.pop();
                prover.give_gates(bdd.gates(id, threshold(id)));
                lemmas.push((prover.derive(&goal, &[])?, goal));
                delete(&used, prover);
            }
        }
        for (id, lits) in &lemmas {
            prover.give(*id, lits);
        }
        for &id in open.iter().rev() {
            prover.give_gates(bdd.gates(id, threshold(id)));
        }
        Ok(lemmas)
    }

    fn give_forcing(&self, chosen: &[Lit], others: &[LevelId], prover: &mut Prover<'_>) {
        match &self.forcing {
            Forcing::Traces(traces) => prover.give_clauses(self.clauses, traces[&chosen[0]]),
            Forcing::Subsets(subsets) => {
                let mut set = Vec::new();
                for &id in others {
                    as_set(&[chosen, &[self.bdd.level(id).term.lit]].concat(), &mut set);
                    prover.give_clauses(self.clauses, &[subsets[&set[..]]]);
                }
            }
        }
    }
}

fn delete(lemmas: &[(ClauseId, Vec<Lit>)], prover: &mut Prover<'_>) {
    for (id, lits) in lemmas {
        prover.delete(*id, lits);
    }
}
