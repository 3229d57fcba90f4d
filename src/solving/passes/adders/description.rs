//! Two sums that have been shown to agree, as far as it takes to tell the user.

use std::collections::BTreeSet;

use tierce_checker::{Lit, Var};

use super::circuit::{Aig, Node, Translation};
use super::form::LinearForm;
use super::plan::ChainPlan;
use super::search::Rewriter;
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::base::text::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EqualSums {
    /// The finding in one sentence, without its full stop.
    pub summary: String,
    /// The pairs of literals that took a column each to prove equal, from the lowest on.
    pub pairs: Vec<[Lit; 2]>,
}

impl EqualSums {
    /// Returns the finding for a formula that has this one's variable v as `variable(v)`.
    pub fn translated(mut self, variable: impl Fn(Var) -> Var) -> EqualSums {
        for lit in self.pairs.iter_mut().flatten() {
            *lit = lit.with_var(variable(lit.var()));
        }
        self
    }
}

pub fn describe(
    chains: &[ChainPlan],
    has_all_pairs: bool,
    translation: &Translation,
    rewriter: &mut Rewriter,
) -> Result<Vec<EqualSums>, Stopped> {
    // The lowest outputs are often equal gates, and have been merged. Among several sums, their own is
    // unknown.
    let merged = sorted_set(translation.compared_with_themselves.iter().filter(|_| chains.len() == 1));
    let mut descriptions = Vec::new();
    for chain in chains {
        let proved = chain.columns.iter().map(|column| column.pair);
        let outputs: Vec<[Lit; 2]> =
            merged.iter().map(|node| [node.lit(true); 2]).chain(proved.clone()).collect();
        for &output in outputs.iter().flatten() {
            // The adders that both sides share have cancelled unseen. This finds them, and so their carries.
            rewriter.leaves(LinearForm::of([(output, 1)]))?;
        }
        let all = if has_all_pairs { "all " } else { "" };
        let summary = format!(
            "two sums {} agree in {all}{}",
            operands(&outputs, rewriter),
            counted(outputs.len(), "output")
        );
        descriptions
            .push(EqualSums { summary, pairs: proved.map(|pair| translation.original_pair(pair)).collect() });
    }
    Ok(descriptions)
}

/// Says what the two sums have in common. Where synthesis or Booth's encoding has changed their bits, that is
/// only the inputs.
fn operands(outputs: &[[Lit; 2]], rewriter: &Rewriter) -> String {
    let Rewriter { aig, simulation, .. } = rewriter;
    let carries = rewriter.carries();
    let looks_like_carry = |node: Var| carries.contains(&simulation.fingerprint(node));
    // A prefix adder joins carries into further ones.
    let is_bit = |&leaf: &Var| {
        !looks_like_carry(leaf) && !aig.fanins(leaf).iter().any(|lit| looks_like_carry(lit.var()))
    };
    let bits = |pair: &[Lit; 2]| {
        pair.map(|output| xor_leaves(output.var(), aig).into_iter().filter(is_bit).collect::<Vec<_>>())
    };
    let shared: Option<usize> = outputs.iter().map(bits).map(|[a, b]| (a == b).then_some(a.len())).sum();
    let (cone, _) = aig.neighbourhood(outputs.iter().flatten().map(|lit| lit.var()), usize::MAX);
    let inputs = cone.into_iter().filter(|&node| matches!(aig.node(node), Node::Input(_))).count();
    match shared.filter(|&bits| bits >= inputs) {
        Some(bits) => format!("of the same {}", counted(bits, "bit")),
        None => format!("over the same {}", counted(inputs, "input")),
    }
}

/// Returns the nodes at which the XOR tree of this one ends, from the last to the first.
fn xor_leaves(root: Var, aig: &Aig) -> Vec<Var> {
    let (mut pending, mut leaves) = (BTreeSet::from([root]), Vec::new());
    while let Some(node) = pending.pop_last() {
        match aig.cuts.xors(node).next() {
            Some((_, cut)) => pending = &pending ^ &cut.leaves().iter().copied().collect(),
            None => leaves.push(node),
        }
    }
    leaves
}
