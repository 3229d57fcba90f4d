//! A guess, in one pass over the literals, at whether a formula has much symmetry.

use tierce_checker::Formula;

/// Whether most variables are in a clause of three or more literals that all occur equally often, with each
/// sign. The literals that a symmetry exchanges do, and those of a circuit seldom.
pub fn looks_symmetric(formula: &Formula) -> bool {
    let mut counts = vec![0u32; 2 * formula.max_var() as usize + 2];
    for lit in formula.literals() {
        counts[lit.index()] += 1;
    }
    let mut has_peers = vec![false; formula.max_var() as usize + 1];
    for clause in formula.clauses().filter(|clause| clause.len() > 2) {
        let degrees = |at: usize| [clause[at], !clause[at]].map(|lit| counts[lit.index()]);
        if (1..clause.len()).all(|at| degrees(at) == degrees(0)) {
            for lit in clause {
                has_peers[lit.var().index()] = true;
            }
        }
    }
    2 * has_peers.iter().filter(|&&has| has).count() >= formula.max_var() as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::generate::{Random, symmetric};

    #[test]
    fn colourings_and_ramsey_formulas_look_symmetric_and_random_ones_do_not() {
        let colouring = symmetric::colouring(30, &symmetric::graph(30, 40, 0, &mut Random(1)), 5);
        let all = [colouring, symmetric::ramsey(9, [3, 4]), Random(1).band(100, 420, 100, 1)];
        assert_eq!(all.map(|clauses| looks_symmetric(&Formula::from_clauses(clauses))), [true, true, false]);
    }
}
