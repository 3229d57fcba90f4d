use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::Lit;

use super::*;
use crate::base::stop::Stop;
use crate::checking::{CheckOptions, check_optimum};
use crate::formats::certificate::Scanner;
use crate::testing::{self, Clauses};

const VARIABLES: i32 = 10;

type Weighted = Vec<(u64, Vec<i32>)>;

fn hard_clauses() -> impl Strategy<Value = Clauses> {
    let lits = |length| vec(testing::literal(VARIABLES), length);
    // Clauses of two positive literals make cliques among the soft units, as in a vertex cover.
    let edges = vec(vec(1..=VARIABLES, 2), 0..30);
    prop_oneof![testing::clauses(VARIABLES), vec(lits(2..4), 0..25), edges]
}

fn soft_clauses() -> impl Strategy<Value = Weighted> {
    let weight = prop_oneof![6 => 0..4u64, 3 => 0..100u64, 1 => u64::MAX - 2..=u64::MAX];
    let clause = prop_oneof![vec(testing::literal(VARIABLES), 0..4), vec(-VARIABLES..0, 1)];
    vec((weight, clause), 0..30)
}

fn problem(hard: &Clauses, weighted: &Weighted) -> (Formula, SoftClauses) {
    let (mut hard, mut soft) = (Formula::from_clauses(hard), SoftClauses::default());
    hard.declare_count(VARIABLES as u32);
    for (weight, clause) in weighted {
        soft.add(*weight, clause.iter().map(|&number| Lit::from_dimacs(number).unwrap()));
    }
    (hard, soft)
}

/// Returns the cost, the costs that were announced, and the certificate.
fn optimized(
    hard: &Formula,
    soft: &SoftClauses,
    options: &SolveOptions,
) -> (Option<u128>, Vec<u128>, Vec<u8>) {
    let (mut costs, mut certificate) = (Vec::new(), Vec::new());
    let cost =
        match optimize(hard, soft, options, Some(&mut certificate), &mut |cost| costs.push(cost)).unwrap() {
            Optimized::Optimum(optimum) => Some(optimum.cost),
            Optimized::Infeasible => None,
            Optimized::Unfinished { .. } => panic!("nothing has stopped the search"),
        };
    (cost, costs, certificate)
}

/// Returns what the certificate proves, or `None` if it is rejected.
fn checked(hard: &Formula, soft: &SoftClauses, certificate: &[u8]) -> Option<Option<u128>> {
    let checked = check_optimum(hard, soft, Scanner::new(Box::new(certificate)), &CheckOptions::default());
    Some(checked.ok()?.map(|optimum| optimum.cost))
}

proptest! {
    #![proptest_config(testing::cases(1000))]

    #[test]
    fn the_optimum_is_that_of_brute_force(hard in hard_clauses(), weighted in soft_clauses(), is_cramped: bool) {
        let (hard, soft) = problem(&hard, &weighted);
        let roomy = SolveOptions::default();
        let options = SolveOptions { table_memory: if is_cramped { 1 } else { roomy.table_memory }, ..roomy };
        let (cost, costs, certificate) = optimized(&hard, &soft, &options);
        prop_assert_eq!(cost, testing::least_cost(&hard, &soft));
        prop_assert!(costs.is_sorted_by(|a, b| a > b) && costs.last() == cost.as_ref());
        prop_assert_eq!(checked(&hard, &soft, &certificate), Some(cost));
    }

    #[test]
    fn a_certificate_proves_nothing_false_of_a_changed_problem(
        mut hard in hard_clauses(),
        mut weighted in soft_clauses(),
        (place, weight, flips) in (any::<prop::sample::Index>(), 0..5u64, any::<bool>()),
    ) {
        let (formula, soft) = problem(&hard, &weighted);
        let (_, _, certificate) = optimized(&formula, &soft, &SolveOptions::default());
        if flips && !hard.is_empty() {
            if let Some(lit) = place.get_mut(&mut hard).first_mut() {
                *lit = -*lit;
            }
        } else if !weighted.is_empty() {
            place.get_mut(&mut weighted).0 = weight;
        }
        let (hard, soft) = problem(&hard, &weighted);
        let proved = checked(&hard, &soft, &certificate);
        prop_assert!(proved.is_none_or(|cost| cost == testing::least_cost(&hard, &soft)));
    }

    #[test]
    fn a_stopped_search_brackets_the_optimum(hard in hard_clauses(), weighted in soft_clauses()) {
        let (hard, soft) = problem(&hard, &weighted);
        let options = SolveOptions { stop: Stop::new(), ..SolveOptions::default() };
        let least = testing::least_cost(&hard, &soft);
        match optimize(&hard, &soft, &options, None, &mut |_| options.stop.request()).unwrap() {
            Optimized::Unfinished { best, bound } => {
                prop_assert!((bound..=best.unwrap().cost(&soft)).contains(&least.unwrap()));
            }
            Optimized::Optimum(optimum) => prop_assert_eq!(Some(optimum.cost), least),
            Optimized::Infeasible => prop_assert_eq!(least, None),
        }
    }
}
