//! The checker of a session keeps only what stays true when clauses and assumptions are added.

use tierce_checker::{
    Case, ClauseId, Fault, Formula, Hint, IncrementalChecker, Lemma, LratChecker, ModelBlock, Step, Var,
    VarMap,
};

use crate::agreement::lits;

fn with_step<T>(
    id: u64,
    [clause, witness]: [&[i32]; 2],
    hints: &[i64],
    take: impl FnOnce(Step<'_>) -> T,
) -> T {
    let hints: Vec<Hint> = hints.iter().copied().map(Hint).collect();
    take(Step::Add(Lemma { id: ClauseId(id), lits: &lits(clause), witness: &lits(witness), hints: &hints }))
}

fn loaded(clauses: &[&[i32]]) -> IncrementalChecker {
    let mut checker = IncrementalChecker::new(Formula::from_clauses(clauses));
    for index in 0..clauses.len() {
        checker.use_clause(ClauseId::of_input(index), index).unwrap();
    }
    checker
}

#[test]
fn a_lemma_that_loses_models_is_refused_though_a_single_proof_may_have_it() {
    let (formula, mut session) = (Formula::from_clauses([[1, 2]]), loaded(&[&[1, 2]]));
    // These are a RAT step, a half of a definition, and a step that breaks the symmetry of 1 and 2.
    for lemma in [[&[1][..], &[]], [&[3, -1], &[]], [&[1, -2], &[1, -2]]] {
        assert_eq!(with_step(9, lemma, &[], |step| LratChecker::new(&formula).step(step)), Ok(()));
        assert_eq!(with_step(9, lemma, &[], |step| session.step(step)), Err(Fault::NoConflict));
        assert_eq!(
            session.refute(ClauseId(9), &lits(&[-1, 2, -3])).unwrap_err(),
            Fault::UnknownHint(ClauseId(9))
        );
    }
}

#[test]
fn a_lemma_refutes_just_the_assumptions_that_make_it_false() {
    let mut checker = loaded(&[&[-1, 2], &[-2, 3]]);
    assert_eq!(with_step(3, [&[-1, 3], &[]], &[1], |step| checker.step(step)), Err(Fault::NoConflict));
    with_step(3, [&[-1, 3], &[]], &[1, 2], |step| checker.step(step)).unwrap();
    checker.add_clause(lits(&[-3, 900_000]));
    checker.use_clause(ClauseId(4), 2).unwrap();
    with_step(5, [&[-1, 900_000], &[]], &[3, 4], |step| checker.step(step)).unwrap();
    assert_eq!(checker.refute(ClauseId(5), &lits(&[-900_000, 7, 1])).unwrap().cube(), lits(&[-900_000, 1]));
    for assumed in [&[1][..], &[1, 900_000], &[-1, -900_000], &[]] {
        assert_eq!(checker.refute(ClauseId(5), &lits(assumed)).unwrap_err(), Fault::NotRefuted(ClauseId(5)));
    }
    assert_eq!(checker.use_clause(ClauseId(5), 0), Err(Fault::IdInUse(ClauseId(5))));
}

#[test]
fn a_refuted_cube_counts_only_for_its_own_formula() {
    let (mut own, mut other) = (loaded(&[&[-1]]), loaded(&[&[-1]]));
    let case = Case::new(own.formula(), &lits(&[1]));
    let mut checker = LratChecker::new(case.formula());
    with_step(3, [&[], &[]], &[1, 2], |step| checker.step(step)).unwrap();
    let refutation = checker.finish().unwrap();
    let refuted = case.refuted_by(&refutation).unwrap();
    assert_eq!(own.use_refuted(ClauseId(7), &refuted), Ok(()));
    assert_eq!(other.use_refuted(ClauseId(7), &refuted), Err(Fault::OtherFormula));
}

#[test]
fn a_model_is_checked_in_full_after_any_other() {
    let mut checker = loaded(&[&[1, 2], &[-1, 3]]);
    assert!(checker.check_model(&lits(&[1, -2, 3])).is_ok());
    assert_eq!(checker.check_model(&lits(&[1, -2, -3])).unwrap_err(), Fault::Unsatisfied(ClauseId(2)));
    assert_eq!(checker.check_model(&lits(&[-2, 3])).unwrap_err(), Fault::Unsatisfied(ClauseId(1)));
    assert_eq!(checker.check_model(&lits(&[1, 3, -1])).unwrap_err(), Fault::BothValues(Var::new(1)));
    checker.add_clause(lits(&[2]));
    assert_eq!(checker.check_model(&lits(&[1, -2, 3])).unwrap_err(), Fault::Unsatisfied(ClauseId(3)));
}

#[test]
fn a_block_is_refused_if_any_of_its_assignments_is_no_model() {
    let formula = Formula::from_clauses([[1, -2]]);
    for faulty in 0..ModelBlock::SIZE {
        let mut values = VarMap::for_variables(Var::up_to(2));
        values.replace(Var::new(2), 1 << faulty);
        assert!(ModelBlock::check(&formula, values.clone(), faulty).is_ok());
        assert!(ModelBlock::check(&formula, values, faulty + 1).is_err());
    }
}
