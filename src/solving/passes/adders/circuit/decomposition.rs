//! Building a truth table from AND gates. A technology mapper hides small gates inside larger ones, and a
//! disjoint-support decomposition brings them back: two inputs are joined wherever the table depends on them
//! only through their conjunction or their XOR.

use tierce_checker::Lit;

use super::aig::Aig;
use crate::base::cnf::TRUE_IN;

/// Returns the table with this input fixed.
fn cofactor(table: u64, input: usize, value: bool) -> u64 {
    let distance = 1 << input;
    let half = if value { (table & TRUE_IN[input]) >> distance } else { table & !TRUE_IN[input] };
    half | half << distance
}

/// Two inputs that matter only through one gate.
struct Join {
    inputs: [usize; 2],
    /// The values of the two that make their conjunction true, or `None` if the gate is an XOR.
    values: Option<[bool; 2]>,
    /// The table with the gate in place of the first input.
    table: u64,
}

impl Join {
    fn of(table: u64, inputs: [usize; 2]) -> Option<Join> {
        let at = |[a, b]: [bool; 2]| cofactor(cofactor(table, inputs[0], a), inputs[1], b);
        let join = |values, if_true: u64, if_false: u64| {
            let table = if_true & TRUE_IN[inputs[0]] | if_false & !TRUE_IN[inputs[0]];
            Some(Join { inputs, values, table })
        };
        if at([false, false]) == at([true, true]) && at([false, true]) == at([true, false]) {
            return join(None, at([false, true]), at([false, false]));
        }
        let is_odd_one = |&[a, b]: &[bool; 2]| at([!a, b]) == at([!a, !b]) && at([a, !b]) == at([!a, !b]);
        let [a, b] =
            [[true, true], [true, false], [false, true], [false, false]].into_iter().find(is_odd_one)?;
        join(Some([a, b]), at([a, b]), at([!a, !b]))
    }

    fn fanins(&self, lits: &[Lit]) -> [Lit; 2] {
        let values = self.values.unwrap_or([true; 2]);
        [0, 1].map(|side| if values[side] { lits[self.inputs[side]] } else { !lits[self.inputs[side]] })
    }
}

/// Returns the literal that equals the table, whose inputs are these literals.
pub fn build(aig: &mut Aig, table: u64, lits: &[Lit]) -> Lit {
    let matters = |&input: &usize| cofactor(table, input, false) != cofactor(table, input, true);
    let support = || (0..lits.len()).filter(matters);
    let Some(first) = support().next() else { return if table == 0 { Lit::FALSE } else { Lit::TRUE } };
    let pairs = support().flat_map(|a| support().filter(move |&b| a < b).map(move |b| [a, b]));
    // A conjunction of three can be grouped in three ways, and a gate that exists is the likely one.
    let is_new = |join: &Join| {
        let [a, b] = join.fanins(lits);
        !aig.has_gate(a, b)
    };
    if let Some(join) = pairs.filter_map(|inputs| Join::of(table, inputs)).min_by_key(is_new) {
        let ([a, b], mut joined) = (join.fanins(lits), smallvec::SmallVec::<[Lit; 6]>::from(lits));
        joined[join.inputs[0]] = if join.values.is_some() { aig.and(a, b) } else { aig.xor(a, b) };
        return build(aig, join.table, &joined);
    }
    let is_xor_at = |&input: &usize| cofactor(table, input, false) == !cofactor(table, input, true);
    if let Some(input) = support().find(is_xor_at) {
        let rest = build(aig, cofactor(table, input, false), lits);
        return aig.xor(lits[input], rest);
    }
    let is_settled_by = |&input: &usize| {
        [false, true].iter().any(|&value| matches!(cofactor(table, input, value), 0 | u64::MAX))
    };
    let input = support().find(is_settled_by).unwrap_or(first);
    let [if_false, if_true] = [false, true].map(|value| build(aig, cofactor(table, input, value), lits));
    choose(aig, lits[input], if_true, if_false)
}

fn choose(aig: &mut Aig, condition: Lit, if_true: Lit, if_false: Lit) -> Lit {
    match (if_true, if_false) {
        (Lit::TRUE, other) => aig.or(condition, other),
        (other, Lit::TRUE) => aig.or(!condition, other),
        _ => {
            let (first, second) = (aig.and(condition, if_true), aig.and(!condition, if_false));
            aig.or(first, second)
        }
    }
}
