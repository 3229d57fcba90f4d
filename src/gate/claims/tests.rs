use tierce_checker::{Formula, Lit};

use super::{Instance, Obligation, PreparedFormula, verdict};
use crate::checking::{self, CheckOptions, Proved};
use crate::formats::dimacs::{Dimacs, ReadOptions};

/// Runs the test with the instances of a satisfiable formula, and of its true claim `unsat assuming 1`.
fn with_instances(test: impl FnOnce(&Instance<'_>, &Instance<'_>)) {
    let file = Dimacs::read(&b"p cnf 2 2\n-1 2 0\n-1 -2 0\n"[..], &ReadOptions::default()).unwrap();
    let prepared = PreparedFormula::new(file.compared(), None, None);
    let obligation = Obligation { goal: verdict::goal(false), assumed: vec![Lit::from_dimacs(1).unwrap()] };
    test(&prepared.own_instance(), &prepared.instance_of(&obligation).ok().unwrap());
}

fn refutation_of(formula: &Formula) -> Proved {
    checking::check(formula, &b"0\n"[..], &CheckOptions::default()).unwrap()
}

#[test]
fn a_refutation_of_its_own_formula_discharges_an_obligation() {
    with_instances(|_, assuming| {
        assert_eq!(verdict::discharged(assuming, &refutation_of(assuming.formula())), verdict::goal(false));
    });
}

#[test]
#[should_panic(expected = "the refutation is of another formula")]
fn a_refutation_under_assumptions_does_not_discharge_the_formulas_own_verdict() {
    with_instances(|own, assuming| drop(verdict::discharged(own, &refutation_of(assuming.formula()))));
}

#[test]
#[should_panic(expected = "the refutation is of another formula")]
fn a_refutation_of_a_copy_discharges_nothing() {
    with_instances(|_, assuming| {
        verdict::discharged(assuming, &refutation_of(&assuming.formula().clone()));
    });
}
