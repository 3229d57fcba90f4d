//! Writing the proof: the columns of each chain, and then the equivalences of the formula's own variables.

use tierce_checker::{ClauseId, Formula, Lit};

use super::circuit::Translation;
use super::copy::CircuitCopy;
use super::facts::{Facts, Multiple};
use super::finding::Equalities;
use super::form::LinearForm;
use super::plan::ChainPlan;
use crate::base::cnf::Origin;
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::Proof;
use crate::solving::engines::sums::{Equation, Equations, Fact, Prover, Sum};
use crate::solving::kernel::Subproblem;

/// Two literals of the AIG, with the two clauses by which they are equal.
struct EqualPair {
    pair: [Lit; 2],
    facts: [Fact; 2],
}

/// Returns the formula with the equivalences as further clauses. Every new variable has left the proof by
/// then.
pub fn write(
    formula: &Formula,
    equalities: &Equalities,
    proof: &mut Proof,
    stop: &Stop,
) -> Result<Subproblem<'static>, Stopped> {
    let Equalities { aig, translation, facts, chains, .. } = equalities;
    let mut ids: Vec<ClauseId> = (0..formula.clause_count()).map(|index| proof.input_id(index)).collect();
    let hints: Vec<ClauseId> = (0..formula.clause_count()).map(|index| proof.input(formula, index)).collect();
    let mut prover = Prover::new(formula, proof, stop);
    let mut copy = CircuitCopy::new(aig, &facts.lemmas, &mut prover)?;
    copy.link(formula, &hints, translation, &mut prover)?;
    let mut pairs = Vec::new();
    for plan in chains {
        ChainWriter { plan, facts, copy: &copy, equations: Equations::default(), prover: &mut prover }
            .write(&mut pairs)?;
    }
    let mut extended = formula.clone();
    for (id, clause) in hand_on(&pairs, translation, &copy, &mut prover)? {
        extended.add_clause(clause.into_iter().filter(|&lit| lit != Lit::FALSE));
        ids.push(id);
    }
    for fact in pairs.iter().flat_map(|pair| &pair.facts) {
        prover.delete_fact(fact);
    }
    copy.delete(&mut prover);
    for (index, &hint) in hints.iter().enumerate().filter(|&(index, &hint)| hint != ids[index]) {
        prover.delete(hint, formula.clause(index));
    }
    Ok(Subproblem::compact(&extended, Origin { ids: Some(ids), ..Origin::default() }, prover.finish()))
}

struct ChainWriter<'a, 'p> {
    plan: &'a ChainPlan,
    facts: &'a Facts,
    copy: &'a CircuitCopy,
    equations: Equations,
    prover: &'a mut Prover<'p>,
}

impl ChainWriter<'_, '_> {
    fn write(mut self, pairs: &mut Vec<EqualPair>) -> Result<(), Stopped> {
        let mut equation = self.equations.trivial(self.prover)?;
        for column in &self.plan.columns {
            for group in &column.groups {
                let mut sum = self.relation(group[0])?;
                for &part in &group[1..] {
                    let part = self.relation(part)?;
                    sum = self.equations.add(sum, part, self.prover)?;
                }
                equation = self.equations.add(equation, sum, self.prover)?;
            }
            let [a, b] = column.pair.map(|lit| self.copy.lit(lit));
            let facts = [
                self.equations.derive_by_parity(&equation, [a, !b], self.prover)?,
                self.equations.derive_by_parity(&equation, [!a, b], self.prover)?,
            ];
            let give = |prover: &mut Prover<'_>| prover.give_facts(&facts);
            let sum = self.sum(&LinearForm::difference(column.pair));
            let difference = self.equations.by_cases(sum, &[a.var()], give, self.prover)?;
            let even = self.equations.add(equation, difference, self.prover)?;
            equation = self.equations.halve(even, self.prover);
            pairs.push(EqualPair { pair: column.pair, facts });
        }
        self.equations.delete(equation, self.prover);
        Ok(())
    }

    fn sum(&self, form: &LinearForm) -> Sum {
        form.to_sum(|node| (self.plan.places[&node], self.copy.lit(node.lit(true))))
    }

    fn relation(&mut self, Multiple { relation, factor }: Multiple) -> Result<Equation, Stopped> {
        let relation = &self.facts.relations[relation];
        let (sum, splits) =
            (self.sum(&relation.form.times(factor)), self.copy.variables(&relation.reasons.splits));
        self.equations.by_cases(sum, &splits, |prover| self.copy.give(&relation.reasons, prover), self.prover)
    }
}

/// Derives that each exact variable equals the first with the same image, and that the first variables of
/// each pair are equal. Returns those clauses, padded with the constant false.
fn hand_on(
    pairs: &[EqualPair],
    translation: &Translation,
    copy: &CircuitCopy,
    prover: &mut Prover<'_>,
) -> Result<Vec<(ClauseId, [Lit; 3])>, Stopped> {
    let mut clauses = Vec::new();
    let mut equate = |[a, b]: [Lit; 2], facts: &[Fact]| {
        for clause in
            [[a, !b, Lit::FALSE], [!a, b, Lit::FALSE]].into_iter().filter(|own| !own.contains(&Lit::TRUE))
        {
            copy.give_link(a.var(), prover);
            copy.give_link(b.var(), prover);
            prover.give_facts(facts);
            clauses.push((prover.derive_to_hand_on(clause)?, clause));
        }
        Ok(())
    };
    for own in translation.definitions.iter().map(|definition| definition.output.lit(true)) {
        if let Some(first) = translation.original(translation.image(own)).filter(|&first| first != own) {
            equate([own, first], &[])?;
        }
    }
    for EqualPair { pair, facts } in pairs {
        equate(translation.original_pair(*pair), facts)?;
    }
    Ok(clauses)
}
