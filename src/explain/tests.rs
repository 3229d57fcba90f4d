use proptest::prelude::*;

use super::*;
use crate::cnf::Var;
use crate::testing::{self, models};

proptest! {
    #![proptest_config(testing::cases(1000))]

    #[test]
    fn cores_are_minimal_and_forced_literals_exact(
        clauses in prop_oneof![testing::clauses(7), testing::sliding_clauses(9), testing::renamed(testing::sliding_clauses(8))]
    ) {
        let (formula, stop) = (Formula::from_clauses(&clauses), Stop::new());
        let (outcome, core) = decide(&formula, &SolveOptions::default()).unwrap();
        if let Verdict::Satisfiable(model) = &outcome.verdict {
            let all = models(&formula);
            let lits = Var::up_to(formula.max_var()).flat_map(|var| [var.lit(true), var.lit(false)]);
            let expected: Vec<_> = lits.filter(|&lit| all.iter().all(|&bits| testing::holds(lit, bits))).collect();
            prop_assert_eq!(forced_literals(&formula, model, &stop).unwrap(), expected);
        } else {
            let core = core.unwrap();
            prop_assert!(models(&formula.subset(&core.clauses)).is_empty());
            let Core { clauses, minimality, .. } = core.minimised(&formula, &stop).unwrap();
            prop_assert!(minimality == Minimality::Minimal && models(&formula.subset(&clauses)).is_empty());
            for left_out in 0..clauses.len() {
                let others = [&clauses[..left_out], &clauses[left_out + 1..]].concat();
                prop_assert!(!models(&formula.subset(&others)).is_empty());
            }
        }
    }
}

#[test]
fn a_core_that_time_cut_short_says_so() {
    let formula = Formula::from_clauses([&[1, 2, 3, 4][..], &[-1], &[-2], &[-3], &[-4], &[5]]);
    let whole = Core { clauses: (0..6).collect(), minimality: Minimality::Unfinished, argument: None };
    assert_eq!(whole.clone().minimised(&formula, &Stop::after(std::time::Duration::ZERO)).unwrap(), whole);
}
