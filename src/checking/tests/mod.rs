//! These tests take certificates from their bytes to a verdict. The checkers themselves are tested in their
//! own crate.

mod lowering;
mod models;
mod mutation;
#[path = "../../../checker/tests/checker/oracle/mod.rs"]
mod oracle;
mod proved;
mod witnesses;

use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::Formula;

use self::oracle::definition::{Steps, is_satisfiable, refutes_by_definition};
use self::oracle::generate::{self, Random};
use super::*;
use crate::base::stop::Stop;
use crate::checking::pipeline;
use crate::formats::certificate::{Dialect, ProofFormat, ProofWriter, Rule, Scanner, Syntax};
use crate::solving::{self, Engine, SolveOptions, Verdict};
use crate::testing::{self, Clauses};

const SQUARE: [[i32; 2]; 4] = [[1, 2], [-1, 2], [1, -2], [-1, -2]];

fn drat(steps: &Steps) -> String {
    let words = |lits: &[i32]| lits.iter().map(|lit| format!("{lit} ")).collect::<String>();
    steps
        .iter()
        .map(|(is_deletion, lits)| format!("{}{}0\n", if *is_deletion { "d " } else { "" }, words(lits)))
        .collect()
}

fn options(strict: bool) -> CheckOptions {
    CheckOptions { strict, ..CheckOptions::default() }
}

fn reason(formula: &Formula, certificate: impl AsRef<[u8]>, strict: bool) -> String {
    check(formula, certificate.as_ref(), &options(strict))
        .map_or_else(|error| error.to_string(), |_| "verified".into())
}

/// Returns whether the proof refutes the formula. If a lenient check accepts the proof, this also asserts
/// that its trimmed forms pass a strict check.
fn refutes(formula: &Formula, proof: &[u8], strict: bool) -> bool {
    let is_accepted = matches!(check(formula, proof, &options(strict)), Ok(Proved::Unsatisfiable(_)));
    if is_accepted && !strict {
        let options = CheckOptions { keeps_derivation: true, ..options(false) };
        let derivation = examine(formula, Box::new(proof), &options).unwrap().derivation.unwrap();
        let tight = derivation.tightened(formula);
        let prepared = derivation.prepared(formula);
        let [lsr, dsr] = [Syntax::Hinted, Syntax::Bare].map(|syntax| Dialect::text(syntax, Rule::Sr));
        let [lrat, drat] = [ProofFormat::Lrat, ProofFormat::Drat].map(Dialect::from);
        for (format, derivation) in
            [(lsr, &derivation), (dsr, &derivation), (lsr, &tight), (lrat, &prepared), (drat, &prepared)]
        {
            let mut trimmed = Vec::new();
            let mut writer = ProofWriter::new(&mut trimmed, format, formula.clause_count());
            pipeline::replay(formula, derivation, &mut writer, &Stop::new()).unwrap();
            // The DRAT writer drops deletions of units, and a RAT step may need those units to be gone.
            let is_exact = writer.written() != drat || format == drat;
            assert!(!is_exact || reason(formula, trimmed, true) == "verified");
        }
    }
    is_accepted
}

/// A text leaves open whether its repeats are witnesses, so it is valid if it holds in either reading.
fn check_as_text(clauses: &Clauses, steps: &Steps) {
    let (formula, text) = (Formula::from_clauses(clauses), drat(steps));
    let is_valid = refutes_by_definition(clauses, steps);
    assert_eq!(refutes(&formula, text.as_bytes(), true), is_valid, "{clauses:?}\n{text}");
    let is_accepted = refutes(&formula, text.as_bytes(), false);
    assert!(is_accepted || !is_valid || steps.iter().any(|step| step.0), "{clauses:?}\n{text}");
    let followed = check_lemmas(&formula, Scanner::new(Box::new(text.as_bytes())), &options(false));
    assert!(!(is_accepted || followed.is_ok()) || !is_satisfiable(clauses), "{clauses:?}\n{text}");
}

fn solved(formula: &Formula, format: ProofFormat) -> Option<Vec<u8>> {
    let (mut proof, options) = (Vec::new(), SolveOptions { engine: Engine::Cdcl, ..SolveOptions::default() });
    let verdict = solving::solve_with_proof(formula, &options, format, &mut proof).unwrap().verdict;
    matches!(verdict, Verdict::Unsatisfiable(_)).then_some(proof)
}

proptest! {
    #![proptest_config(testing::cases(1000))]

    #[test]
    fn plain_proofs_hold_in_either_reading_and_survive_trimming(seed: u64) {
        for make in [generate::plain_proof, generate::proof_with_gates] {
            let (clauses, steps) = make(&mut Random(seed));
            check_as_text(&clauses, &steps);
        }
    }

    #[test]
    fn arbitrary_lrat_survives_trimming_or_is_refused(
        clauses in testing::clauses(3),
        steps in vec((0..5, vec(testing::literal(4), 0..=2), vec(-12..24, 0..4)), 0..30),
    ) {
        let (formula, mut text) = (Formula::from_clauses(&clauses), String::new());
        for ((choice, lits, hints), id) in steps.into_iter().zip(clauses.len() + 1..) {
            let hints = drat(&vec![(choice == 0, hints.into_iter().filter(|&hint| hint != 0).collect())]);
            let longer = format!("{text}{id} {} {hints}", if choice == 0 { String::new() } else { drat(&vec![(false, lits)]) }.trim());
            prop_assert!(!refutes(&formula, longer.as_bytes(), false) || testing::models(&formula).is_empty());
            if reason(&formula, &longer, false) == "the proof ends without the empty clause" {
                text = longer;
            }
        }
    }

    #[test]
    fn a_damaged_proof_refutes_no_weakened_formula(
        mut clauses in testing::clauses(8), is_lrat: bool, is_binary: bool, damage in vec(any::<(usize, u8)>(), 0..3), weakened: usize,
    ) {
        let formula = Formula::from_clauses(&clauses);
        let Some(mut proof) = solved(&formula, [[ProofFormat::Drat, ProofFormat::BinaryDrat], [ProofFormat::Lrat, ProofFormat::BinaryLrat]][usize::from(is_lrat)][usize::from(is_binary)]) else { return Ok(()) };
        prop_assert!(refutes(&formula, &proof, false) && refutes(&formula, &proof, true));
        for (at, byte) in damage {
            let at = at % proof.len();
            proof[at] = if is_binary { byte % 24 } else { b"0123456789- d\n"[usize::from(byte) % 14] };
        }
        let mut at = weakened % clauses.len();
        while testing::models(&Formula::from_clauses(&clauses)).is_empty() {
            clauses[at].push(9);
            at = (at + 1) % clauses.len();
        }
        let formula = Formula::from_clauses(&clauses);
        prop_assert!(!refutes(&formula, &proof, false) && !refutes(&formula, &proof, true));
    }
}

#[test]
fn strict_mode_takes_nothing_for_granted() {
    let square = Formula::from_clauses(SQUARE);
    let guarded =
        Formula::from_clauses(SQUARE.map(|[a, b]| vec![a, b, -3]).into_iter().chain([vec![3], vec![4, 5]]));
    let cases = [(&square, "2 0\n"), (&guarded, "d 3 0\n2 0\n0\n"), (&guarded, "-4 0\n2 0\n0\n")];
    for (formula, proof) in cases {
        assert!(
            refutes(formula, proof.as_bytes(), false) && !refutes(formula, proof.as_bytes(), true),
            "{proof}"
        );
    }
}

#[test]
fn each_reason_of_rejection_has_its_place() {
    let formula = Formula::from_clauses(SQUARE);
    let certificates: &[&[u8]] = &[
        b"c one\r\n\r\nd 1 2 0\r\n2 0\r\n0\r\n",
        b"d\x02\x04\0a\x04\0a\0",
        b"0\n",
        b"1 2 0\n",
        b"1 2",
        b"a\x02\x04\0a\x84",
        b"a\x02\x04\0x",
        b"a\x02\x01\0",
        b"a\x02\xff\xff\xff\xff\x7f\0",
        b"1 2 0\n1 two\x1b[0m 0\n",
        b"1 2147483648 0\n",
        b"1 2 0\nx 1 0\n",
        b"1 2 0\na\x04\0a\0",
        b"1 2 0\nd\x02\x04\0a\0",
        b"3 4 3 -4 0\n0\n",
        b"pseudo-Boolean proof version 2.0\n",
        b"o 1 1 2 0\na 5 1 2 0 l 1 0\nx\n",
        b"o 1 1 2 0\no x 5 1 2 0\n",
        b"o 1 1 2 0\ni 5 1 2 0 l 1 0\n",
        b"o 1 1 2 0\na -5 2 0\n",
        b"o 1 1 2 0\n2 0\n",
        b"o\x01\x02\x04\0a\x85",
        b"o\x01\x02\x04\0z",
        b"5 1 1 2 0 0\n",
        b"p cnf 2 4\n",
        b"\x1f\x8b\x08\0",
        b"5 2 0 1 2 0\n",
        b"5 2 0 1 2 0\n-6 0 5 3 4 0\n",
        b"5 2 0 1 2 0\n5 d -1 0\n",
        b"5 2 0 1 2 0\n\n6 0 5 9 0\n",
        b"5 2 0 1 2 0\n6 0 5 3 4",
        b"4 2 0 1 2 0\n",
        b"5 0 1 2 0\n",
        b"5 1 0 -2 1 0\n",
        b"a\x0a\x04\0\x02\x04\0a\x0c\0\x0a\0",
        b"s UNSATISFIABLE\n",
        b"s UNKNOWN\n",
        b"s SATISFIABLE\n",
        b"s SATISFIABLE\nv 1 -1 0\n",
        b"s SATISFIABLE\nv 1 2\n",
        b"s SATISFIABLE\nv 1 0\nv 2 0\n",
        b"s SATISFIABLE\nv 1 x 0\n",
        b"s SATISFIABLE\ns UNSATISFIABLE\n",
        b"SAT\n1 2 0\n",
        b"hello\n",
        b"{}",
    ];
    let lines: Vec<String> = certificates
        .iter()
        .map(|bytes| format!("{}\n    {}", bytes.escape_ascii(), reason(&formula, bytes, false)))
        .collect();
    assert!(lines.iter().all(|line| !line.ends_with("verified")));
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_false_answer_is_not_taken_for_a_proof() {
    let formula = Formula::from_clauses([[1], [-1]]);
    for answer in ["2026-12-20 run\ns SATISFIABLE\nv 1 0\n", "date: today\ns SATISFIABLE\nv 1 0\n"] {
        assert_eq!(reason(&formula, answer, false), "clause 2 is not satisfied: `-1 0`");
    }
    assert!(reason(&formula, "99 x y z", false).contains("neither a proof"));
}

#[test]
fn a_bad_lemma_is_found_whichever_thread_checks_its_batch() {
    let lines: Vec<String> = (5..30_005).map(|id| format!("{id} 2 0 1 2 1 2 1 2 0\n")).collect();
    let (formula, end) =
        (Formula::from_clauses(SQUARE), format!("9 d {}0\n40000 0 5 3 4 0\n", "8 ".repeat(400_000)));
    assert_eq!(reason(&formula, lines.concat() + &end, false), "verified");
    for bad in (1..30_000).step_by(1999) {
        let proof = format!("{}50000 1 0 1 0\n{}{end}", lines[..bad].concat(), lines[bad..].concat());
        assert!(reason(&formula, proof, false).starts_with(&format!("line {}: ", bad + 1)));
    }
}

#[test]
fn a_model_needs_no_closing_zero_and_a_listing_only_true_models() {
    let formula = Formula::from_clauses([[1, 2], [-1, -2]]);
    assert_eq!(reason(&formula, "s SATISFIABLE\nv 1 -2", false), "verified");
    assert!(reason(&formula, "s SATISFIABLE\nv 1", false).contains("may be cut short"));
    assert_eq!(reason(&formula, "v 1 -2 0\nv -1 2 0\ns UNSATISFIABLE\n", false), "verified");
    assert!(reason(&formula, "v 1 -2 0\nv 1 2 0\nv -1 2 0\n", false).starts_with("line 2: clause 2"));
}

#[test]
fn a_stopped_check_is_no_rejection() {
    let options = CheckOptions { stop: Stop::after(std::time::Duration::ZERO), ..options(false) };
    assert!(!check(&Formula::from_clauses(SQUARE), &b"2 0\n0\n"[..], &options).unwrap_err().is_rejection());
}
