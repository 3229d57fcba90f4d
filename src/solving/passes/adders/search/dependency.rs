//! Guessing from simulation that a node is the XOR of some others, by Gaussian elimination on their
//! signatures. With no others it is a constant, and with one it is a copy. A carry that synthesis has split
//! into two exclusive cases is their XOR.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Lit, Var};

use crate::base::stop::Stopped;
use crate::solving::kernel::Meter;
use crate::solving::passes::adders::circuit::{Aig, Signature, Simulation};
use crate::solving::passes::adders::costs;

/// A set of candidates, as the bits of their indices.
type Set = u128;

pub const MOST_CANDIDATES: usize = Set::BITS as usize;
/// A dependency on more nodes than this is the whole column's claim, and too hard for a SAT call.
const MOST_OPERANDS: u32 = 8;
/// So many nodes below a candidate are compared with twice as many below the node.
const NEAR_NODES: usize = 32;

/// The XOR of the signatures of some candidates, or its negation.
struct Row {
    signature: Signature,
    sources: Set,
}

/// Independent rows, each with the word and the bit of a pattern in which it is true and all later ones
/// false.
#[derive(Default)]
struct Basis(Vec<(Row, (usize, u32))>);

impl Basis {
    /// Returns the independent candidates whose XOR is the signature. If there are none, the signature joins
    /// the basis as that of the candidate `own`.
    fn express(&mut self, signature: Signature, own: Set) -> Option<Set> {
        let mut row = Row { signature, sources: 0 };
        for (other, (word, bit)) in &self.0 {
            if row.signature[*word] >> bit & 1 == 1 {
                for (own, other) in row.signature.iter_mut().zip(&other.signature) {
                    *own ^= other;
                }
                row.sources ^= other.sources;
            }
        }
        let Some(word) = row.signature.iter().position(|&word| word != 0) else { return Some(row.sources) };
        let pivot = (word, row.signature[word].trailing_zeros());
        self.0.push((Row { sources: row.sources ^ own, ..row }, pivot));
        None
    }
}

/// Returns candidates whose XOR agrees with the node or with its negation in all patterns. They are the
/// fewest possible if four are enough.
pub fn find(
    node: Var,
    mut candidates: Vec<Var>,
    aig: &Aig,
    simulation: &Simulation,
    meter: &mut Meter,
) -> Result<Option<Vec<Var>>, Stopped> {
    meter.spend(candidates.len().pow(2), costs::DEPENDENCY_PER_PAIR)?;
    meter.add(candidates.len() + 2, costs::DEPENDENCY_PER_CANDIDATE);
    // A carry may equal one on the other side of the miter too, but only that on its own side is easy to
    // prove.
    let own: FxHashSet<Var> = aig.neighbourhood([node], 2 * NEAR_NODES).0.into_iter().collect();
    let shared = |other: Var| {
        aig.neighbourhood([other], NEAR_NODES).0.iter().filter(|near| own.contains(near)).count()
    };
    candidates.sort_by_cached_key(|&other| Reverse(shared(other)));
    let mut basis = Basis::default();
    basis.express(simulation.signature(Lit::TRUE), 0);
    let express = |(index, candidate): (usize, &Var)| {
        basis.express(simulation.signature(candidate.lit(true)), 1 << index).unwrap_or(1 << index)
    };
    let coordinates: Vec<Set> = candidates.iter().enumerate().map(express).collect();
    let Some(target) = basis.express(simulation.signature(node.lit(true)), 0) else { return Ok(None) };
    let best = fewest_with_xor(&coordinates, target);
    let operands =
        (0..candidates.len()).filter(|index| best >> index & 1 == 1).map(|index| candidates[index]);
    Ok((best.count_ones() <= MOST_OPERANDS).then(|| operands.collect()))
}

/// Meets in the middle, with sets of up to two candidates on either side. Ties go to the earlier candidates.
fn fewest_with_xor(coordinates: &[Set], target: Set) -> Set {
    let singles = || coordinates.iter().enumerate().map(|(index, &own)| (own, 1 << index));
    let pairs = singles()
        .enumerate()
        .flat_map(|(nth, (own, set))| singles().take(nth).map(move |other| (own ^ other.0, set | other.1)));
    let mut halves = FxHashMap::<Set, Set>::default();
    for (xor, set) in [(0, 0)].into_iter().chain(singles()).chain(pairs) {
        halves.entry(xor).or_insert(set);
    }
    let joined = halves.iter().filter_map(|(xor, set)| Some(set ^ halves.get(&(xor ^ target))?));
    joined.chain([target]).min_by_key(|&set| (set.count_ones(), set)).unwrap_or(target)
}
