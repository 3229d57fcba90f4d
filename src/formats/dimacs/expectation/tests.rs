use super::Expectation;
use crate::base::stop::Stop;
use crate::formats::dimacs::grammar::Format;
use crate::formats::dimacs::{Dimacs, ReadOptions, sniff};
use crate::gate::claims::Claim;

/// Returns each claim of the comment in words, or why it is not understood.
fn claims(comment: &str) -> Vec<String> {
    let text = format!("c 1 Pump\nc 2 main valve\nc 3 ok#1\np cnf 3 0\n{comment}");
    let file = Dimacs::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    let said = |(expectation, _): &(Expectation, u64)| match expectation {
        Expectation::Verdict { is_satisfiable, .. } => {
            if *is_satisfiable { "sat" } else { "unsat" }.to_owned()
        }
        Expectation::Query(query) => {
            file.resolve(query).map_or_else(|bad| bad.message, |query| Claim::new(query).describe(&file))
        }
        Expectation::Unclear => "unclear".to_owned(),
    };
    file.expectations.iter().map(said).collect()
}

#[track_caller]
fn assert_all(expected: &[&str], comments: &[&str]) {
    for comment in comments {
        assert_eq!(claims(comment), expected, "{comment}");
    }
}

#[test]
fn a_comment_that_opens_with_expect_is_understood_whole() {
    assert_all(
        &["sat"],
        &["c expect sat", "C Expected: Satisfiable.", "c expect sat # unsat before, with 2 models"],
    );
    assert_all(
        &["unsat"],
        &[
            "c EXPECTED UNSAT",
            "c expected result: UNSAT",
            "c expected_status=unsat",
            "c expected-result: unsat",
            "c expect:\"unsat\"",
            "c -- expect\u{a0}unsat!",
            "cexpect unsat#why",
            "c expected to be unsatisfiable",
            "c expect not satisfiable",
        ],
    );
    assert_all(
        &["92 models"],
        &[
            "c expect 92 models.",
            "c expected models: 92",
            "c expected count: 92",
            "c expected number of solutions = 92",
        ],
    );
}

#[test]
fn or_else_it_is_unclear() {
    assert_all(
        &["unclear"],
        &[
            "c expect",
            "c expect unsta",
            "c expectunsat",
            "c expect sat (2 models)",
            "c expect sat, unique solution",
            "c expect sat given Pump",
            "c expect sat asuming 1",
            "c expect unsat with 5 colours",
            "c expect sat or unsat",
            "c expect !sat",
            "c expect -sat",
            "c expect 92 models (known)",
            "c expect 1,000 models",
            "c expect -1 models",
            "c expect 2^10 models",
            "c expect >5 models",
            "c expect \u{2265} 5 models",
            "c expect at most 5 models",
            "c expect assuming -1: sat",
            "c expect SAT solvers to struggle",
            &format!("c expect sat assuming {}", ["3"; 40_000].join(", ")),
        ],
    );
}

#[test]
fn any_other_comment_claims_what_it_states() {
    assert_all(
        &["unsat"],
        &[
            "c STATUS UNSATISFIABLE",
            "c UNSAT",
            "c s UNSATISFIABLE",
            "c result: UNSAT, by kissat",
            "c UNSAT expected",
            "c sat? no",
            "c exepct unsat",
            "c test #1: expect unsat",
            "c This one is expected to be UNSAT.",
            "c NOTE: Not satisfiable",
            "c it isn't satisfiable",
            "c N.B. : instance is unsatisfiable by construction.",
            "c 3 colours for K4: unsat",
            "c 3 colouring of K4 is UNSATISFIABLE",
            "c 32 bit adder, result: unsat",
            "c graph # 3, status: UNSAT",
            &format!("c {} unsat", "padding ".repeat(100)),
        ],
    );
    assert_all(&["sat"], &["c SAT", "c result: SAT", "c Note: Instance is satisfiable", "c we expect sat"]);
    assert_all(
        &["92 models"],
        &[
            "c 92 models",
            "c 92 solutions.",
            "c n=8 -> 92 solutions",
            "c 8 queens, 92  solutions",
            "c solutions: 92 (known)",
            "c 92 models expected",
            "c solutions: 92",
            "c model count = 92",
            "c it has 92 models",
        ],
    );
    assert_all(&["sat"], &["c 32 bit adder: SAT", "c 32 bit adder is sat", "c 4 colours for K4: sat"]);
    assert_all(&["1 model"], &["c 1 solution"]);
    assert_all(&["sat", "2 models"], &["c satisfiable (2 models)"]);
    assert_all(&["unclear"], &["c assuming -1, expect sat", "c satisfiable for now, assuming 1"]);
}

#[test]
fn a_bound_or_a_part_of_a_number_is_no_count() {
    assert_all(
        &["unclear"],
        &[
            "c has 1,003 solutions",
            "c has 1 003 solutions",
            "c solutions: 3,000",
            "c solutions: 3 million",
            "c has 2^3 models",
            "c has \u{2265} 3 models",
            "c >3 models",
            "c more than 3 models",
            "c it does not have 3 models",
        ],
    );
}

#[test]
fn names_remarks_and_the_name_of_the_problem_claim_nothing() {
    assert_all(
        &[],
        &[
            "c # STATUS UNSATISFIABLE",
            "c # expect unsat",
            "c 6 ann sat",
            "c 12 unsat",
            "c 7 works(ann, sat)",
            "c 1 Model",
            "c varname 92 models",
            "c varname 7 expected unsat",
            "c we expect this to be easy",
            "c unsat if the pump is off",
            "c we expect unsat cores to be small",
            "c A permuted SAT Competition formula",
            "c a reduction to SAT",
            "c    mixed sat? no ",
            "c Boolean satisfiability (SAT) problem",
            "c random 3-SAT, made by gen --unsat from unsat/f.cnf",
            "c Date: Sat May 15",
            "c charge (0 = sat. / 1 = unsat.)",
            "c model 3",
        ],
    );
}

#[test]
fn a_query_has_its_assumptions_as_they_are_written() {
    let long = format!("c expect sat assuming {}", ["1"; 200].join(", "));
    for (comment, said) in [
        ("c expect sat assuming Pump, -main valve", "satisfiable assuming Pump, not main valve"),
        ("C Expected result: UNSAT, assuming: 1 -2", "unsatisfiable assuming Pump, not main valve"),
        ("c expect sat assuming -ok#1 # the bit, assuming 2", "satisfiable assuming not ok#1"),
        ("c test 1: expect unsat assuming 1", "unsatisfiable assuming Pump"),
        ("c expect exactly one solution assuming -1\r", "1 model assuming not Pump"),
        ("c expect no models", "0 models"),
        ("c expect 18446744073709551616 models", "18446744073709551616 models"),
        (&long, &long.replace("c expect sat", "satisfiable").replace('1', "Pump")),
        ("c expect sat assuming pump", "no variable is called `pump`"),
        ("c expect sat assuming 4", "the formula has no variable 4"),
        ("c expect sat assuming # 1", "the list has an empty item"),
    ] {
        assert_eq!(claims(comment), [said]);
    }
}

#[test]
fn a_claim_at_the_end_of_a_very_long_line_stays_whole() {
    for padding in 262_090..262_150 {
        let claims = claims(&format!("{}c expect sat assuming 1, -2", " ".repeat(padding)));
        assert_eq!(claims, ["satisfiable assuming Pump, not main valve"], "{padding}");
    }
}

#[test]
fn a_claim_at_the_end_of_a_comment_that_is_too_long_is_unclear() {
    for words in [50_000, 500_000] {
        let comment = format!("c {}", "x ".repeat(words));
        assert_eq!(claims(&comment), [""; 0]);
        let text = format!("p cnf 0 0\n{comment}STATUS UNSATISFIABLE\n");
        let file = Dimacs::read(text.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(file.expectations, [(Expectation::Unclear, 2)]);
        assert_eq!(
            sniff::expectations(Box::new(text.as_bytes()), Format::Cnf, &Stop::new()).unwrap(),
            file.expectations
        );
    }
}
