use super::Expectation;
use crate::dimacs::{Dimacs, ReadOptions};

#[test]
fn a_comment_is_a_claim_a_near_miss_or_prose() {
    let claim = |is_satisfiable| Some(Expectation::Claim { is_satisfiable });
    let cases: [(_, &[&str]); 6] = [
        (claim(true), &["c expect sat", "C Expected: Satisfiable (2 models)", "c result: SAT"]),
        (
            claim(false),
            &[
                "c EXPECTED UNSAT",
                "c expected result: UNSAT",
                "c expected_status=unsat",
                "c expect:\"unsat\"",
                "c expected to be unsatisfiable",
                "c expect not satisfiable",
                "c expected answer from kissat: UNSAT",
                "c UNSAT expected",
                "c result: UNSAT (kissat 4.0)",
                "c expected result of the solver: UNSAT",
                "c s UNSATISFIABLE",
                "c expect unsat (assumes 32-bit ints)",
                "c expect unsat resuming from bound 5",
                "c expect unsat for 5 colours, assuming the graph is right",
            ],
        ),
        (
            Some(Expectation::Unclear),
            &[
                "c expect unsta",
                "c expect usat",
                "c expect satisfyable",
                "c exepct unsat",
                "c expectunsat",
                "c expect 1,000 models",
                "c expect -1 models",
                "c expect 2^10 models",
                "c expect at most 5 models",
                "c expect a unique solution",
                "c expect 92 modles",
                "c exepct 92 models",
                "c expect 1 modle",
                "c expect two models",
                "c expect92 models",
                "c expect 10k models",
                "c expect sta assuming -1",
                "c expect unset assuming 1",
                "c expect satassuming -1",
                "c expect satisfiable formula assuming -1",
                "c expect assuming -1: sat",
                "c expect sat given -1",
                "c expect sat asuming 1",
                "c expect sat (assuming 1)",
                "c expect sat under the assumptions 1, 2",
                "c expect not sat assuming 1",
                "c exepct unsat assuming 1",
            ],
        ),
        (
            Some(Expectation::Doubtful),
            &[
                "c verdict: sat assuming 1",
                "c assuming -1, expect sat",
                "c expect 92 models if the pump is off",
                "c exepct 92 models (queens)",
                "c expected number of models: 92",
                "c 92 models expected",
            ],
        ),
        (
            Some(Expectation::Remark { is_satisfiable: false }),
            &[
                "c STATUS UNSATISFIABLE",
                "c UNSAT",
                "c status: UNSAT (verified)",
                "c This one is expected to be UNSAT.",
            ],
        ),
        (
            None,
            &[
                "c this is unsat if the pump is off",
                "c we expect unsat cores to be small",
                "c expect SAT solvers to struggle",
                "c expected running time: 3 s",
                "c except for the last clause",
                "c 12 unsat",
                "c Expect random 3-SAT",
                "c expected format: DIMACS SAT",
                "c expect unset variables to be false",
                "c Expected value: true",
                "c exact SAT",
                "c exact 3 models",
                "c exported 5 models",
                "c except for 2 models",
                "c expect 2 modes of operation",
                "c expected solution: 1 -2 3",
                "c expect the models to be large",
                "c 92 models",
                "c it is not expected to be unsat",
                "c unsatisfiable.",
            ],
        ),
    ];
    for (expected, comments) in cases {
        for comment in comments {
            assert_eq!(Expectation::of(comment.as_bytes()), expected, "{comment}");
        }
    }
}

#[test]
fn a_query_has_its_assumptions_as_they_are_written() {
    let file =
        Dimacs::read("c 1 Pump\nc 2 main valve\np cnf 3 0\n".as_bytes(), &ReadOptions::default()).unwrap();
    let long = format!("c expect sat assuming {}", ["3"; 200].join(", "));
    for (comment, said) in [
        ("c expect sat assuming Pump, -main valve", "satisfiable assuming Pump, not main valve"),
        ("C Expected result: UNSAT, assuming: 1 -3", "unsatisfiable assuming Pump, not 3"),
        ("c expect 92 models.", "92 models"),
        ("c expect exactly one solution assuming -1\r", "1 model assuming not Pump"),
        ("c expect no models", "0 models"),
        ("c expect 18446744073709551616 models", "18446744073709551616 models"),
        (&long, &long.replace("c expect sat", "satisfiable")),
        ("c expect sat assuming pump", "no variable is called `pump`"),
        ("c expect sat assuming 4", "the formula has no variable 4"),
        ("c expect sat assuming", "the list has an empty item"),
    ] {
        let Some(Expectation::Query(query)) = Expectation::of(comment.as_bytes()) else {
            panic!("{comment}")
        };
        assert_eq!(file.resolve(&query).map_or_else(|bad| bad.message, |query| query.describe(&file)), said);
    }
}
