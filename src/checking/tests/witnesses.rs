//! These tests cover proofs with witnesses as text: how a repeated literal is read, and that a witness
//! survives trimming.

use proptest::prelude::*;
use tierce_checker::Formula;

use super::oracle::generate::{Random, proof_with_witnesses};
use super::{check_as_text, drat, options, reason, refutes};
use crate::base::stop::Stop;
use crate::checking::{CheckOptions, check_lemmas, examine, pipeline};
use crate::formats::certificate::{Dialect, Expected, Kind, Rule, Scanner, Syntax};
use crate::testing;

proptest! {
    #![proptest_config(testing::cases(2000))]

    #[test]
    fn proofs_with_witnesses_hold_in_either_reading_and_survive_trimming(seed: u64) {
        let (clauses, steps) = proof_with_witnesses(&mut Random(seed));
        check_as_text(&clauses, &steps);
    }
}

#[test]
fn some_random_proofs_are_still_sr_after_trimming() {
    let (random, options) = (&mut Random(1), CheckOptions { keeps_derivation: true, ..options(false) });
    let rules = (0..2000).filter_map(|_| {
        let (clauses, steps) = proof_with_witnesses(random);
        let formula = Formula::from_clauses(&clauses);
        let derivation = examine(&formula, Box::new(drat(&steps).as_bytes()), &options).ok()?.derivation;
        Some(
            pipeline::write_trimmed(&formula, derivation.unwrap(), Rule::Sr, std::io::sink(), &Stop::new())
                .unwrap()
                .rule,
        )
    });
    assert!(rules.filter(|&rule| rule == Rule::Sr).count() >= 10);
}

/// Each flawed lemma would hold if it were read as a plain clause with a repeated literal.
#[test]
fn a_proof_that_is_said_to_be_sr_has_no_other_reading() {
    let formula = Formula::from_clauses([[1, 2], [-1, -2]]);
    for (syntax, valid, flawed) in
        [(Syntax::Bare, "1 1 -2 0\n", "1 1 -2 2 0\n"), (Syntax::Hinted, "3 1 1 -2 0 0\n", "3 1 1 -2 2 0 0\n")]
    {
        let kind = Some(Kind::Proof(Dialect::text(syntax, Rule::Sr)));
        let options = CheckOptions { expected: Expected { kind, ..Expected::default() }, ..options(true) };
        let follow = |proof: &str| {
            let followed = check_lemmas(&formula, Scanner::new(Box::new(proof.as_bytes())), &options);
            followed.map(|followed| followed.lemmas).map_err(|error| error.to_string())
        };
        assert_eq!(follow(valid), Ok(1));
        assert_eq!(follow(flawed).unwrap_err(), "line 1: lemma `1 0`: the witness sets variable 2 twice");
    }
}

#[test]
fn odd_groups_survive_trimming_or_are_refused() {
    let formula = Formula::from_clauses([[1, 2], [1, -2], [-1, 2], [-1, -2]]);
    let end = "6 0 5 3 4 0\n";
    assert!(refutes(&formula, format!("5 1 1 1 1 1 0 -5 1 2 0\n{end}").as_bytes(), false));
    assert!(reason(&formula, format!("5 3 0 -5 3 0\n{end}"), false).contains("hint 5 names no live clause"));
}

#[test]
fn a_repeated_first_literal_may_still_be_just_that() {
    let cube = (0..8).map(|bits| [1, 2, 3].map(|var| var * (1 - (bits << 1 >> var & 1) * 2)));
    let formula = Formula::from_clauses(cube);
    let proofs = [
        ("1 1 2 0\n1 0\n2 2 0\n0\n", "DRAT"),
        ("1 1 1 2 2 0\nd 1 2 3 0\n1 0\n2 2 2 2 0\n0\n", "DRAT"),
        ("9 1 1 2 0 1 5 0\n10 1 0 9 3 7 0\n11 2 0 10 2 6 0\n12 0 10 11 4 8 0\n", "LRAT"),
    ];
    for (proof, name) in proofs {
        for strict in [false, true] {
            let checked = examine(&formula, Box::new(proof.as_bytes()), &options(strict));
            assert_eq!(
                checked.map(|checked| checked.kind.name()).map_err(|error| error.to_string()),
                Ok(name)
            );
            assert!(refutes(&formula, proof.as_bytes(), strict));
        }
    }
}
