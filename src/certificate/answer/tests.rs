use super::*;

fn read(text: impl AsRef<[u8]>) -> Answer {
    Answer::read(Scanner::open(Box::new(text.as_ref())).unwrap()).unwrap()
}

/// What the log of a formula claims.
fn claims(text: &str) -> Vec<(bool, u64)> {
    read(text).claims(Weight::Mention)
}

fn models(text: &str) -> Vec<Vec<i32>> {
    let models = read(text).into_models().unwrap_or_else(|flaw| panic!("{text:?}: {flaw:?}"));
    models.iter().map(|values| values.lits.iter().map(|lit| lit.to_dimacs()).collect()).collect()
}

/// Ways to dress up each line of a solver, which stands for `@`.
const DRESSES: &[&str] = &[
    "@",
    "  @  ",
    "0.01/0.02\t@",
    "1766290000 @",
    "[12:00:01] @",
    "2026-03-02T09:15:13.1234567Z @",
    "2026-03-02 09:15:13,123 - experiments.runner.kissat - INFO - stdout: @",
    "Sat Dec 19 09:15:13 host solve[412]: @",
    "INFO:root:@",
    "cadical_1  | @",
    "#8 0.412 @",
    "\x1b[1;32m@\x1b[0m",
    "\x1b(B\x1b[m\x1b]0;title\x07@\x1b[K",
    "\\u001b[1m@\\u001b[0m",
    "level=info msg=\"@\" job=7",
    "{\"log\":\"@\\n\",\"stream\":\"stdout\"}",
    "b'@\\r\\n'",
];

fn dressed(dress: &str, text: &str) -> String {
    text.lines().map(|line| dress.replace('@', line) + "\n").collect()
}

#[test]
fn a_dressed_log_says_what_the_plain_one_does() {
    for dress in DRESSES {
        let log = |text| dressed(dress, text);
        for status in ["s UNSATISFIABLE", "s unsatisfiable", "S Unsat", "UNSATISFIABLE", "s SOLUTIONS 0"] {
            assert_eq!(claims(&dressed(dress, status)), [(false, 1)], "{dress:?} {status}");
        }
        assert_eq!(claims(&log("s UNKNOWN\ns UNSATISFIABLE")), [(false, 2)], "{dress:?}");
        assert_eq!(
            claims(&log("c UNSAT\nc result: unsat\nc s UNSATISFIABLE\nc v 1 0\ns UNKNOWN")),
            [],
            "{dress:?}"
        );
        assert_eq!(models(&log("c v 3 0\ns SATISFIABLE\nv 1\nc pause\nv -2 0")), [[1, -2]], "{dress:?}");
        assert_eq!(models(&log("v 1 -2 0\ns satisfiable")), [[1, -2]], "{dress:?}");
    }
}

#[test]
fn scripts_give_verdicts_in_their_own_words() {
    for line in [
        "unsat",
        "[12:00:01] result: unsat",
        "[12:00:01] unsat",
        "12:00:01 INFO unsat",
        "Result = Unsatisfiable (0.3 s)",
        "solver_status=UNSAT time=3",
        "f.cnf: UNSAT",
        "f.cnf,kissat,unsat,0.31",
        "solving...UNSAT",
        "UNSAT in 0.3 s",
        "Result.UNSAT",
        "SolveResult.Unsat",
        "result=UNSAT conflicts=120",
        "result: unsat proof written",
        "Formula is UNSAT so the property holds",
        "SAT checker: instance is UNSATISFIABLE",
        "SAT solver finished: unsat",
        "[sat] formula is unsatisfiable",
        "f.cnf UNSAT 12",
        "f.cnf\tkissat\tunsat\t12",
        "Checking if f.cnf holds: UNSAT",
        "f.cnf is unsat\ncpu: UNKNOWN",
        r#"{"unsat": true}"#,
        "The formula is unsatisfiable.",
        "the formula is not satisfiable",
        "kissat returned UNSAT",
        "satisfiable: false",
        "node c | s UNSATISFIABLE",
        r#"{"verdict":"unsat","engine":"tiers","model":null}"#,
        r#"  "verdict": "unsat","#,
        "b'c banner\\ns UNSATISFIABLE\\n'",
        "s\0 \0U\0N\0S\0A\0T\0",
    ] {
        assert_eq!(claims(&format!("s UNKNOWN\n{line}\n")), [(false, 2)], "{line}");
    }
    for line in ["sat", "[12:00:01] sat", "result: SAT", "f.cnf is satisfiable", r#"{"verdict":"sat"}"#] {
        assert_eq!(claims(line), [(true, 1)], "{line}");
    }
}

#[test]
fn a_mention_is_no_verdict() {
    for line in [
        "SAT solver 1.0",
        "compiling unsat_core.c",
        "warning: unsatisfiable constraint in type",
        "error: the requirements are unsatisfiable",
        "+ kissat --unsat --time=60 unsat/f.cnf",
        "+ solve --mode unsat f.cnf",
        "reading benchmarks/UNSAT/f.cnf and hole.unsat",
        "config: UNSAT",
        "engine: SAT",
        "Problem type: SAT",
        "backend=sat",
        "Exit codes: 10 = SAT, 20 = UNSAT",
        "status: Sat 19 Dec",
        "Could not prove UNSAT",
        "Trying to prove UNSAT...",
        r#"{"track": "SAT", "unsat": false}"#,
        "options: sat=false unsat=true",
        "expected result: UNSAT",
        "exit code 20 if UNSAT",
        "UNSAT cores found: 0",
        "unsat: 3",
        "unsat 12",
        "solved 0 sat, 0 unsat",
        "name  SAT  UNSAT  TIMEOUT",
        "test tests::unsat_is_proved ... ok",
        "test_solver.py::test_verdict[unsat] PASSED",
        "it's unsat core time",
        "Sat Dec 19 09:15:13 UTC 2026",
        "started 2026-12-19 Sat",
        "MiniSat v 2",
        "v 2.2.0",
        "model: [3, 4]",
    ] {
        assert_eq!(claims(line), [], "{line}");
    }
    assert_eq!(claims("f.cnf is unsat\ns UNKNOWN\n"), []);
    assert_eq!(claims("the first half is unsat\ns SATISFIABLE\n"), [(true, 2)]);
    assert_eq!(claims("=== SAT ===\ns UNSATISFIABLE\n"), [(false, 2)]);
    for line in ["f.cnf is unsat", "ok 3 returns unsat"] {
        assert_eq!(read(line).claims(Weight::Report), [], "{line}");
    }
}

#[test]
fn models_are_read_in_every_form() {
    for text in [
        "SAT\n1 -2 0\n",
        "SAT\n1\n-2",
        "1 -2 0\n",
        "glucose: SAT\nglucose: 1 -2 0\n",
        "[12:00:01] SAT\n[12:00:01] 1 -2 0\n[12:00:02] 3 4\n",
        "s SATISFIABLE\nvc [extend] flipped 0\n 1 -2 0\n",
        "s SATISFIABLE\nv 1 -2\n10\n",
        "solver v 2\ns SATISFIABLE\nv 1 -2 0 c done\n",
        "3 0\nd 3 4 0\ns SATISFIABLE\nv 1 -2 0\n",
        r#"{"verdict":"sat","warnings":[],"model":[1,-2]}"#,
        "{\n  \"model\": [\n    1,\n    -2\n  ],\n  \"verdict\": \"sat\"\n}\n",
    ] {
        assert_eq!(models(text), [[1, -2]], "{text:?}");
    }
    assert!(!read("SATISFIABLE\n10\n0.01user 0.00system\n").has_values());
}

#[test]
fn only_an_unsatisfiable_that_ends_a_listing_is_no_claim() {
    let listing = "s SATISFIABLE\nv 1 -2 0\ns SATISFIABLE\nv -1 2\ns UNSATISFIABLE\n";
    assert_eq!((claims(listing), models(listing)), (vec![(true, 1)], vec![vec![1, -2], vec![-1, 2]]));
    for (text, line) in [
        ("s SATISFIABLE\ns UNSATISFIABLE\n", 2),
        ("s UNSATISFIABLE\ns SATISFIABLE\nv 1 0\n", 1),
        ("s SATISFIABLE\nv 1 0\ns UNSATISFIABLE\ns UNSATISFIABLE\n", 4),
        ("s SATISFIABLE\nv 1 0\ns UNSATISFIABLE\ns SATISFIABLE\nv 1 0\n", 3),
        ("s SATISFIABLE\nv 1 0\nresult: unsat\n", 3),
    ] {
        assert!(claims(text).contains(&(false, line)), "{text:?}");
    }
    assert_eq!(read("1 2 0\n0\ns UNSATISFIABLE\n").claims(Weight::Numbers), [(false, 3)]);
}
