//! A refutation by cases holds only if each of its parts is about the right formula.

use tierce_checker::{
    Case, ClauseId, Fault, Formula, Hint, Lemma, LratChecker, Refutation, RefutedCube, Remainder, Step,
};

use crate::SQUARE;
use crate::agreement::lits;

fn add(checker: &mut LratChecker<'_>, id: u64, clause: &[i32], hints: &[i64]) -> Result<(), Fault> {
    let hints: Vec<Hint> = hints.iter().copied().map(Hint).collect();
    checker.step(Step::Add(Lemma { id: ClauseId(id), lits: &lits(clause), witness: &[], hints: &hints }))
}

fn refute(formula: &Formula, hints: &[i64]) -> Result<Refutation, Fault> {
    let mut checker = LratChecker::new(formula);
    add(&mut checker, 100, &[], hints)?;
    checker.finish()
}

fn refuted(base: &Formula, cube: &[i32], hints: &[i64]) -> RefutedCube {
    let case = Case::new(base, &lits(cube));
    let refutation = refute(case.formula(), hints).unwrap();
    case.refuted_by(&refutation).unwrap()
}

fn whole<'a>(original: &Formula, copy: &'a Formula) -> Remainder<'a> {
    Remainder::of(LratChecker::new(original), copy, ClauseId::of_input).unwrap()
}

#[test]
fn cubes_that_cover_everything_refute_the_original() {
    let (original, left) = (Formula::from_clauses(SQUARE), Formula::from_clauses(SQUARE));
    let sides = [refuted(&left, &[1], &[5, 2, 4]), refuted(&left, &[-1], &[5, 1, 3])];
    let by_cases = |cubes: &[&RefutedCube], hints: &[i64]| {
        whole(&original, &left).refute_by_cases(cubes, |negations| refute(negations, hints))
    };
    let refutation = by_cases(&[&sides[0], &sides[1]], &[1, 2]).unwrap();
    assert!(refutation.refutes(&original) && !refutation.refutes(&left));
    assert_eq!(by_cases(&[&sides[0], &sides[0]], &[1, 2]), Err(Fault::NoConflict));
    assert_eq!(by_cases(&[], &[]), Err(Fault::NoConflict));
}

#[test]
fn no_part_counts_for_another_formula() {
    let (square, satisfiable) = (Formula::from_clauses(SQUARE), Formula::from_clauses([[1, 2], [1, -2]]));
    let (own, foreign) = (refuted(&satisfiable, &[-1], &[3, 1, 2]), refuted(&square, &[1], &[5, 2, 4]));
    let remainder = whole(&satisfiable, &satisfiable);
    let by_foreign_cube =
        remainder.refute_by_cases(&[&own, &foreign], |negations| refute(negations, &[1, 2]));
    assert_eq!(by_foreign_cube, Err(Fault::OtherFormula));

    let other_cover = refute(&Formula::from_clauses([[1], [-1]]), &[1, 2]).unwrap();
    assert_eq!(remainder.refute_by_cases(&[&own], |_| Ok(other_cover.clone())), Err(Fault::OtherFormula));
    assert!(matches!(
        Case::new(&satisfiable, &lits(&[1])).refuted_by(&other_cover),
        Err(Fault::OtherFormula)
    ));
}

#[test]
fn a_remainder_has_only_live_clauses() {
    let (original, left) = (Formula::from_clauses([[1, 2], [1, -2]]), Formula::from_clauses([[1]]));
    let mut checker = LratChecker::new(&original);
    let is_derived =
        |checker: &LratChecker<'_>, id| Remainder::of(checker.clone(), &left, |_| ClauseId(id)).is_ok();
    assert!(!is_derived(&checker, 3));
    add(&mut checker, 3, &[1], &[1, 2]).unwrap();
    assert!(is_derived(&checker, 3) && !is_derived(&checker, 1));
    checker.step(Step::Delete { id: ClauseId(3), lits: &[] }).unwrap();
    assert!(!is_derived(&checker, 3));
}
