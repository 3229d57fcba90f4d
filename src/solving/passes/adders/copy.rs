//! A copy of the AIG in the proof. Each gate gets a new variable, and each of the formula's exact variables
//! is shown to equal its image. All further reasoning then has clean AND gates, however the formula wrote its
//! own.

use tierce_checker::{ClauseId, Formula, Lit, Var};

use super::circuit::{Aig, Definition, Node, Translation};
use super::facts::{Lemma, Reasons};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::{AndGate, Fact, Prover};

pub struct CircuitCopy {
    /// For each node, its literal in the proof.
    lits: Vec<Lit>,
    /// For each node, the three clauses of its gate. Those of a merged gate are derived and not defined.
    clauses: Vec<[Fact; 3]>,
    defined: Vec<AndGate>,
    /// The other clauses of up to three literals that have been written.
    others: Vec<Fact>,
    /// For each variable of the formula, the two clauses that make it equal its image.
    links: Vec<[Fact; 2]>,
    lemmas: Vec<(ClauseId, Vec<Lit>)>,
}

impl CircuitCopy {
    /// Writes the gates and the lemmas.
    pub fn new(aig: &Aig, lemmas: &[Lemma], prover: &mut Prover<'_>) -> Result<CircuitCopy, Stopped> {
        let mut copy = CircuitCopy {
            lits: vec![Lit::TRUE; aig.size()],
            clauses: vec![[Fact::NONE; 3]; aig.size()],
            defined: Vec::new(),
            others: Vec::new(),
            links: Vec::new(),
            lemmas: Vec::new(),
        };
        for node in aig.nodes() {
            copy.add_node(node, aig, prover)?;
        }
        for Lemma { clause, reasons } in lemmas {
            let lits: Vec<Lit> = clause.iter().map(|&lit| copy.lit(lit)).collect();
            copy.give(reasons, prover);
            copy.lemmas.push((prover.derive(&lits, &[])?, lits));
        }
        Ok(copy)
    }

    fn add_node(&mut self, node: Var, aig: &Aig, prover: &mut Prover<'_>) -> Result<(), Stopped> {
        match aig.node(node) {
            Node::Constant => {}
            Node::Input(var) => {
                self.lits[node.index()] = var.lit(true);
                self.others.extend([true, false].map(|sign| prover.mention(var.lit(sign))));
            }
            Node::And([a, b]) => {
                let gate = prover.and(self.lit(a), self.lit(b));
                (self.lits[node.index()], self.clauses[node.index()]) = (gate.output, gate.facts());
                self.defined.push(gate);
            }
            Node::Merged { fanins: [a, b], into, cuts: [own, other] } => {
                let [first, second] = aig.cuts.parts(own);
                let (gates, splits) =
                    (aig.cuts.gates(&[first, second, other]), self.variables(aig.cuts[own].leaves()));
                let [a, b, output] = [a, b, into].map(|lit| self.lit(lit));
                for (nth, clause) in AndGate::clauses(output, [a, b]).into_iter().enumerate() {
                    self.give_gates(&gates, prover);
                    self.clauses[node.index()][nth] = prover.derive_fact(clause, &splits)?;
                }
                self.others.extend(self.clauses[node.index()]);
            }
        }
        Ok(())
    }

    /// Shows that the exact variables equal their images. `ids` has the id of each clause of the formula.
    pub fn link(
        &mut self,
        formula: &Formula,
        ids: &[ClauseId],
        translation: &Translation,
        prover: &mut Prover<'_>,
    ) -> Result<(), Stopped> {
        self.links = vec![[Fact::NONE; 2]; formula.max_var() as usize + 1];
        for Definition { output, clauses, inputs, splits, gates } in &translation.definitions {
            let own = output.lit(true);
            let image = self.lit(translation.image(own));
            for (nth, clause) in
                [[own, !image, Lit::FALSE], [!own, image, Lit::FALSE]].into_iter().enumerate()
            {
                for &input in inputs {
                    self.give_link(input, prover);
                }
                for &index in clauses {
                    prover.give(ids[index as usize], formula.clause(index as usize));
                }
                self.give_gates(gates, prover);
                self.links[output.index()][nth] = prover.derive_fact(clause, splits)?;
            }
        }
        Ok(())
    }

    pub fn lit(&self, lit: Lit) -> Lit {
        let own = self.lits[lit.var().index()];
        if lit.is_positive() { own } else { !own }
    }

    pub fn variables(&self, nodes: &[Var]) -> Vec<Var> {
        nodes.iter().map(|node| self.lits[node.index()].var()).collect()
    }

    fn give_gates(&self, gates: &[Var], prover: &mut Prover<'_>) {
        for gate in gates {
            prover.give_facts(&self.clauses[gate.index()]);
        }
    }

    pub fn give(&self, reasons: &Reasons, prover: &mut Prover<'_>) {
        self.give_gates(&reasons.gates, prover);
        for (id, lits) in reasons.lemmas.iter().map(|&index| &self.lemmas[index]) {
            prover.give(*id, lits);
        }
    }

    pub fn give_link(&self, var: Var, prover: &mut Prover<'_>) {
        prover.give_facts(&self.links[var.index()]);
    }

    pub fn delete(self, prover: &mut Prover<'_>) {
        for (id, lits) in &self.lemmas {
            prover.delete(*id, lits);
        }
        for fact in self.links.iter().flatten().chain(&self.others) {
            prover.delete_fact(fact);
        }
        prover.delete_gates(&self.defined);
    }
}
