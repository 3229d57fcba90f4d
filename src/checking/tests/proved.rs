//! These tests compare the Rust checker with the one that is proved in `theory/`. `.ci/theory` builds the
//! proved checker and runs them. The two must agree on the verdict, and also stop at the same line.

use std::fs;

use tierce_checker::{Formula, Var};

use super::drat;
use super::mutation::{Case, Line};
use super::oracle::definition::{self, Repeat};
use super::oracle::generate;
use crate::base::stop::Stop;
use crate::checking::{CheckOptions, check, check_witness, examine, pipeline};
use crate::formats::certificate::{
    Derivation, Dialect, Encoding, Expected, Kind, ProofFormat, ProofWriter, Rule, Syntax, Witness,
};
use crate::solving::{self, Engine, SolveOptions, Verdict};
use crate::testing::generate::Random;
use crate::testing::generate::sums::{Encoder, Encoding as Cardinality};
use crate::testing::{self, Clauses, Questions};

const PROOFS: usize = 300;
/// Proofs by sums are far longer than the others, so fewer are made.
const PROOFS_BY_SUMS: usize = 100;
const LONG_PROOFS: usize = 6;
const SINGLE_CASES: u64 = 3000;
const MOST_SEEDS: u64 = 100_000;
const MUTANTS_OF_A_PROOF: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Verified,
    RejectedAt(u64),
    Unfinished,
}

fn by_rust(case: &Case, rule: Rule) -> Ending {
    let kind = Some(Kind::Proof(Dialect::text(Syntax::Hinted, rule)));
    let expected = Expected { kind, encoding: Some(Encoding::Text) };
    let options = CheckOptions { expected, ..CheckOptions::default() };
    match check(&Formula::from_clauses(&case.clauses), case.proof().as_bytes(), &options) {
        Ok(_) => Ending::Verified,
        Err(error) => error.line().map_or(Ending::Unfinished, Ending::RejectedAt),
    }
}

fn by_proved(case: &Case) -> Ending {
    let folder = tempfile::tempdir().unwrap();
    let [cnf, proof] = ["cnf", "proof"].map(|name| folder.path().join(name));
    Formula::from_clauses(&case.clauses).write_dimacs(fs::File::create(&cnf).unwrap()).unwrap();
    fs::write(&proof, case.proof()).unwrap();
    let output = testing::proved_program("tierce-lrat").args([cnf, proof]).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    match (output.status.code(), text.split_once("proof: line ")) {
        (Some(0), _) if text == "s VERIFIED UNSAT\n" => Ending::Verified,
        (Some(1), Some((_, rest))) => Ending::RejectedAt(rest.split(':').next().unwrap().parse().unwrap()),
        (Some(1), None) if text.contains("ends without the empty clause") => Ending::Unfinished,
        _ => panic!("{}: {text}", output.status),
    }
}

fn by_both(case: &Case) -> Ending {
    let ending = by_proved(case);
    let shown = || format!("{:?}\n{}", case.clauses, case.proof());
    assert_eq!(by_rust(case, Rule::Sr), ending, "Rust and the proved checker differ on {}", shown());
    if ending != Ending::Verified && by_rust(case, Rule::Rat) == Ending::Verified {
        assert_eq!(by_proved(&case.without_witnesses()), Ending::Verified, "as plain LRAT: {}", shown());
    }
    ending
}

/// Returns exactly `proofs` cases, and skips the seeds for which `make` returns none.
fn seeded(proofs: usize, make: impl Fn(&mut Random) -> Option<Case>) -> Vec<Case> {
    let cases: Vec<Case> = (0..MOST_SEEDS).filter_map(|seed| make(&mut Random(seed))).take(proofs).collect();
    assert_eq!(cases.len(), proofs);
    cases
}

fn compare_with_mutants(proofs: usize, make: impl Fn(&mut Random) -> Option<Case>) {
    let mut verified_mutants = 0;
    for (case, seed) in seeded(proofs, make).iter().zip(0..) {
        assert_eq!(by_both(case), Ending::Verified);
        let random = &mut Random(seed);
        for _ in 0..MUTANTS_OF_A_PROOF {
            let mut mutant = case.clone();
            for _ in 0..1 + random.below(2) {
                mutant.mutate(random);
            }
            verified_mutants += usize::from(by_both(&mutant) == Ending::Verified);
        }
    }
    let mutants = proofs * MUTANTS_OF_A_PROOF;
    assert!((mutants / 20..mutants / 2).contains(&verified_mutants), "{verified_mutants} of {mutants}");
}

fn solved(clauses: Clauses, engine: Engine) -> Option<Case> {
    let (options, mut proof) = (SolveOptions { engine, ..SolveOptions::default() }, Vec::new());
    let formula = Formula::from_clauses(&clauses);
    let outcome = solving::solve_with_proof(&formula, &options, ProofFormat::Lrat, &mut proof).unwrap();
    matches!(outcome.verdict, Verdict::Unsatisfiable(_))
        .then(|| Case::new(clauses, str::from_utf8(&proof).unwrap()))
}

fn by_sums(random: &mut Random) -> Option<Case> {
    let mut encoder = Encoder::default();
    if random.below(2) == 0 {
        encoder.tseitin(20 + 2 * random.below(8) as usize, true, random);
    } else {
        encoder.roster([6, 1, 7, 1], Cardinality::Direct);
    }
    let has_rat = |line: &Line| matches!(line, Line::Add { hints, .. } if hints.iter().any(|&id| id < 0));
    solved(encoder.scrambled(random), Engine::Tiers).filter(|case| case.lines.iter().any(has_rat))
}

#[test]
#[ignore = "needs theory/check"]
fn proofs_by_cadical_and_their_mutants_check_as_proved() {
    compare_with_mutants(PROOFS, |random| {
        let variables = 8 + random.below(40);
        solved(random.band(variables, 5 * variables, variables, 1), Engine::Cdcl)
    });
}

#[test]
#[ignore = "needs theory/check"]
fn proofs_from_tiers_and_their_mutants_check_as_proved() {
    compare_with_mutants(PROOFS, |random| {
        let (variables, span) = (8 + random.below(30), 3 + random.below(4));
        solved(random.band(variables, 4 * variables, span, 1), Engine::Tiers)
    });
}

#[test]
#[ignore = "needs theory/check"]
fn proofs_by_sums_and_their_mutants_check_as_proved() {
    compare_with_mutants(PROOFS_BY_SUMS, by_sums);
}

/// Returns a random formula with the derivation of its proof with witnesses, if that proof holds.
fn checked_with_witnesses(random: &Random) -> Option<(Clauses, Formula, Derivation)> {
    let (clauses, steps) = generate::proof_with_witnesses(&mut generate::Random(random.0));
    let options = CheckOptions { keeps_derivation: true, ..CheckOptions::default() };
    let formula = Formula::from_clauses(&clauses);
    let derivation = examine(&formula, Box::new(drat(&steps).as_bytes()), &options).ok()?.derivation?;
    Some((clauses, formula, derivation))
}

#[test]
#[ignore = "needs theory/check"]
fn proofs_with_witnesses_and_their_mutants_check_as_proved() {
    compare_with_mutants(PROOFS, |random| {
        let (clauses, formula, derivation) = checked_with_witnesses(random)?;
        let mut proof = Vec::new();
        let rule =
            pipeline::write_trimmed(&formula, derivation, Rule::Sr, &mut proof, &Stop::new()).unwrap().rule;
        (rule > Rule::Rat).then(|| Case::new(clauses, str::from_utf8(&proof).unwrap()))
    });
}

#[test]
#[ignore = "needs theory/check"]
fn lowered_proofs_and_their_mutants_check_as_proved() {
    compare_with_mutants(PROOFS, |random| {
        let (clauses, formula, derivation) = checked_with_witnesses(random)?;
        let (prepared, mut proof) = (derivation.prepared(&formula), Vec::new());
        let mut writer = ProofWriter::new(&mut proof, ProofFormat::Lrat, clauses.len());
        pipeline::replay(&formula, &prepared, &mut writer, &Stop::new()).unwrap();
        prepared.has_witnesses().then(|| Case::new(clauses, str::from_utf8(&proof).unwrap()))
    });
}

/// Only on long proofs does the Rust checker take a second thread.
#[test]
#[ignore = "needs theory/check"]
fn long_proofs_and_their_mutants_check_as_proved() {
    compare_with_mutants(LONG_PROOFS, |random| solved(random.band(180, 830, 180, 1), Engine::Cdcl));
}

/// Each proof gets so many dead variables that the Rust checker renumbers between the proof's own
/// definitions.
#[test]
#[ignore = "needs theory/check"]
fn proofs_with_dead_variables_check_as_proved() {
    for (mut case, seed) in seeded(20, by_sums).into_iter().zip(0..) {
        let is_mutant = seed % 2 == 1;
        if is_mutant {
            case.mutate(&mut Random(seed));
        }
        let unused = 1_000_000..1_040_000;
        let brief = |id| [Line::Add { id, words: vec![id], hints: vec![] }, Line::Delete(vec![id])];
        for at in [case.lines.len() / 2, case.lines.len() / 4] {
            case.lines.splice(at..at, unused.clone().flat_map(brief));
        }
        assert!(by_both(&case) == Ending::Verified || is_mutant);
    }
}

/// Each random lemma, right or wrong, comes first with the best hints that there are, and then with fewer.
#[test]
#[ignore = "needs theory/check"]
fn random_lemmas_check_as_proved() {
    let (mut tried, mut accepted) = (0, 0);
    for seed in 0..SINGLE_CASES {
        let random = &mut generate::Random(seed);
        let (clauses, swaps) = generate::symmetric_formula(random);
        let words = generate::lemma(random, &swaps);
        let mut groups = definition::hints(&clauses, &words, Repeat::Witness);
        for _ in 0..2 {
            let line =
                Line::Add { id: clauses.len() as i32 + 1, words: words.clone(), hints: groups.concat() };
            tried += 1;
            accepted += usize::from(
                by_both(&Case { clauses: clauses.clone(), lines: vec![line] }) == Ending::Unfinished,
            );
            groups.retain(|_| random.below(3) > 0);
        }
    }
    assert!((tried / 10..tried * 9 / 10).contains(&accepted), "{accepted} of {tried}");
}

#[test]
#[ignore = "needs theory/check"]
fn witnesses_check_as_proved() {
    let (mut questions, mut accepted) = (Questions::default(), 0);
    for seed in 0..SINGLE_CASES {
        let random = &mut Random(seed);
        let variables = 1 + random.below(7);
        let clauses = random.band(variables, variables, variables, 1);
        let mut lits = random.clause(variables, 0, variables);
        lits.truncate(lits.len() - usize::from(random.below(8) == 0));
        let mut witness = Witness::from_literals(Formula::from_clauses([lits]).clause(0).iter().copied());
        let bit = 1 << random.below(witness.width().max(1) as i32);
        match (random.below(8), witness.path.last_mut()) {
            (0, Some(last)) => *last ^= bit,
            (1, Some(_)) => drop(witness.path.pop()),
            (2, Some(_)) => witness.order[0] = Var::new(1 + random.below(variables + 1) as u32),
            _ => {}
        }
        let order = witness.order.iter().map(|var| var.to_dimacs() as i32).collect();
        let path = witness.path.iter().map(|&triplet| triplet.into()).collect();
        let is_accepted = check_witness(&Formula::from_clauses(&clauses), witness).is_ok();
        accepted += u64::from(is_accepted);
        questions.add("witness", &[vec![order, path], clauses].concat(), vec![is_accepted.into()]);
    }
    assert!((SINGLE_CASES / 10..SINGLE_CASES * 9 / 10).contains(&accepted), "{accepted}");
    questions.expect_same_answers();
}
