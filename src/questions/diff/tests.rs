use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::Var;

use super::*;
use crate::checking::{CheckOptions, check_implication};
use crate::formats::certificate::Scanner;
use crate::testing::{self, Clauses, shared_assignments};

/// The first variables are shared, and the rest are helpers.
const SHARED: u32 = 4;
const VARIABLES: i32 = 9;

fn loose_clauses() -> impl Strategy<Value = Clauses> {
    prop_oneof![4 => vec(vec(testing::literal(VARIABLES), 2..5), 0..24), 1 => testing::clauses(VARIABLES)]
}

/// Returns clauses without helpers that allow just what the formula does.
fn projection(formula: &Formula) -> Clauses {
    let allowed = shared_assignments(formula, SHARED);
    let forbidding =
        |bits: u32| (0..SHARED as i32).map(|at| if bits >> at & 1 == 1 { -at - 1 } else { at + 1 }).collect();
    (0..1 << SHARED).filter(|bits| !allowed.contains(bits)).map(forbidding).collect()
}

/// Gives the helpers other numbers and signs, and the clauses another order.
fn disguised(clauses: &Clauses, signs: u32) -> Clauses {
    let helper = |lit: i32| {
        let sign = if signs >> lit.abs() & 1 == 1 { -lit.signum() } else { lit.signum() };
        sign * (VARIABLES + SHARED as i32 + 1 - lit.abs())
    };
    let renamed = |&lit: &i32| if lit.unsigned_abs() <= SHARED { lit } else { helper(lit) };
    clauses.iter().rev().map(|clause| clause.iter().map(renamed).collect()).collect()
}

/// Two random formulas seldom agree, so most pairs are made to.
fn two_formulas() -> impl Strategy<Value = [Clauses; 2]> {
    (loose_clauses(), loose_clauses(), 0..5, any::<u32>()).prop_map(|(first, other, kind, signs)| {
        let second = match kind {
            0 => projection(&Formula::from_clauses(&first)),
            1 => disguised(&first, signs),
            2 => disguised(&first, signs).into_iter().skip(1).collect(),
            3 => [first.clone(), other.into_iter().take(1).collect()].concat(),
            _ => other,
        };
        [first, second]
    })
}

fn pairs() -> Vec<[Lit; 2]> {
    Var::up_to(SHARED).map(|var| [var.lit(true); 2]).collect()
}

fn compared(formulas: [&Formula; 2]) -> (Vec<Inclusion>, Vec<u8>) {
    let (pairs, mut certificate) = (pairs(), Vec::new());
    let comparison = Comparison { formulas, pairs: &pairs, is_mutual: true, extension: None };
    (comparison.decide(&SolveOptions::default(), Some(&mut certificate)).unwrap(), certificate)
}

fn proves_same(formulas: [&Formula; 2], certificate: &[u8]) -> bool {
    let scanner = Scanner::new(Box::new(certificate));
    check_implication(formulas, &pairs(), true, scanner, &CheckOptions::default()).is_ok()
}

/// Returns whether some of the assignments agrees with these values.
fn allows(assignments: impl IntoIterator<Item = u32>, values: &[[Lit; 2]]) -> bool {
    assignments.into_iter().any(|bits| values.iter().all(|&[lit, _]| testing::holds(lit, bits)))
}

proptest! {
    #![proptest_config(testing::cases(1500))]

    #[test]
    fn each_direction_is_that_of_brute_force(clauses in two_formulas()) {
        let formulas = clauses.each_ref().map(Formula::from_clauses);
        let allowed = formulas.each_ref().map(|formula| shared_assignments(formula, SHARED));
        let (inclusions, certificate) = compared(formulas.each_ref());
        prop_assert_eq!(inclusions.len(), 2);
        for (side, inclusion) in inclusions.iter().enumerate() {
            match inclusion {
                Inclusion::Holds => prop_assert!(allowed[side].is_subset(&allowed[1 - side])),
                Inclusion::Fails(Difference { assignment, clauses, decisive }) => {
                    prop_assert!(allows(allowed[side].iter().copied(), assignment));
                    prop_assert!(decisive.iter().all(|pair| assignment.contains(pair)));
                    let forbidding = formulas[1 - side].subset(clauses);
                    prop_assert!(!allows(shared_assignments(&forbidding, SHARED), decisive));
                }
                Inclusion::Undecided | Inclusion::Stopped => panic!("so small a pair can be decided"),
            }
        }
        prop_assert_eq!(proves_same(formulas.each_ref(), &certificate), allowed[0] == allowed[1]);
    }

    #[test]
    fn a_certificate_proves_nothing_false_of_a_changed_pair(
        mut clauses in two_formulas(),
        (side, place, lit) in (0..2usize, any::<prop::sample::Index>(), testing::literal(VARIABLES)),
    ) {
        let (_, certificate) = compared(clauses.each_ref().map(Formula::from_clauses).each_ref());
        let mut places = Vec::from_iter(clauses[side].iter_mut().flatten());
        if !places.is_empty() {
            **place.get_mut(&mut places) = lit;
        }
        let formulas = clauses.each_ref().map(Formula::from_clauses);
        let [first, second] = formulas.each_ref().map(|formula| shared_assignments(formula, SHARED));
        prop_assert!(first == second || !proves_same(formulas.each_ref(), &certificate));
    }
}
