//! These tests cover parity and counting arguments: whether outside checkers accept their proofs, and how the
//! arguments are explained.

use crate::formulas::{self, Clauses, dimacs};
use crate::generate::Random;
use crate::generate::sums::{ENCODINGS, Encoder, Encoding};
use crate::peers;
use crate::proofs::{assert_outsiders_accept, untidy};
use crate::sandbox::Sandbox;

const PIGEONS: &str = "13 clauses each need one of these variables, and 12 at-most-one groups allow 12";

fn buried(fill: impl FnOnce(&mut Encoder, &mut Random)) -> Clauses {
    let (random, mut encoder) = (&mut Random(1), Encoder::default());
    fill(&mut encoder, random);
    encoder.bury(200, random);
    encoder.scrambled(random)
}

/// Returns whether a text DRAT proof has a variable above `last`.
fn has_new_variable(proof: &str, last: u32) -> bool {
    proof.split_whitespace().filter_map(|word| word.parse::<i32>().ok()).any(|lit| lit.unsigned_abs() > last)
}

#[test]
fn outside_checkers_accept_every_kind_of_step() {
    let mut all = vec![buried(|encoder, random| encoder.tseitin(30, true, random))];
    for encoding in ENCODINGS {
        let is_direct = matches!(encoding, Encoding::Direct | Encoding::Bitwise);
        let sizes =
            if encoding == Encoding::Bitwise { [6, 1, 7, 1] } else { [5, 3 - usize::from(is_direct), 8, 2] };
        all.push(buried(|encoder, _| {
            let works = encoder.roster(sizes, encoding);
            encoder.clauses.extend([vec![works[0][1]], vec![-works[1][2]]]);
        }));
    }
    // A ring of five needs three of its variables, so the limit is added twice.
    all.push(buried(|encoder, _| {
        let lits = encoder.fresh(5);
        encoder.clauses.extend((0..5).map(|at| vec![lits[at], lits[(at + 1) % 5]]));
        encoder.at_most(&lits, 2, Encoding::Banded);
    }));
    all.push(untidy(&all[3]));
    for clauses in all {
        let sandbox = Sandbox::of(&clauses);
        sandbox.run("solve f.cnf --engine tiers --proof p.drat").expect(20, "(sums: ");
        sandbox.run("check f.cnf p.drat").expect(0, "s VERIFIED");
        sandbox.run("check f.cnf p.drat --strict --emit-lrat e.lrat").expect(0, "s VERIFIED");
        assert!(peers::verifies(&sandbox, "f.cnf", "e.lrat"));
        assert_outsiders_accept(&clauses, "tiers");
    }
}

#[test]
fn new_variables_come_after_the_declared_ones() {
    let sparse = formulas::pigeons(9).into_iter().map(|clause| clause.iter().map(|lit| lit * 1000).collect());
    for clauses in [formulas::pigeons(9), sparse.collect()] {
        let sandbox = Sandbox::new();
        let text = dimacs(&clauses);
        sandbox
            .write("f.cnf", format!("p cnf 100000 {}\n{}", clauses.len(), text.split_once('\n').unwrap().1));
        sandbox.run("solve f.cnf --proof p.drat").expect(20, "(sums: ");
        let proof = sandbox.read("p.drat");
        let variables = proof.split_whitespace().filter_map(|word| word.parse::<i32>().ok()).map(i32::abs);
        let is_used = |var: &i32| *var == 0 || clauses.iter().flatten().any(|lit| lit == var);
        assert_eq!(variables.filter(|var| *var > 100_000 || !is_used(var)).min(), Some(100_001));
    }
}

#[test]
fn rup_keeps_to_the_formulas_variables() {
    let sandbox = Sandbox::of(&buried(|encoder, random| encoder.tseitin(24, true, random)));
    let last =
        sandbox.run("solve f.cnf --proof p.drat --json").expect(20, "sums: ").json()["variables"].as_u64();
    let last = last.unwrap() as u32;
    assert!(has_new_variable(&sandbox.read("p.drat"), last));
    for (name, flag) in
        [("p.rup", ""), ("P.DRUP", ""), ("p.drat", "--proof-format rup"), ("q", "--proof-format drup")]
    {
        sandbox.run(&format!("solve f.cnf --proof {name} {flag}")).expect(20, "");
        assert!(!has_new_variable(&sandbox.read(name), last), "{name} {flag}");
    }
    let certified = |format: &str, words: &str| {
        sandbox.run(&format!("certify f.cnf --proof-format {format}")).expect(0, words);
        let manifest: serde_json::Value = serde_json::from_str(&sandbox.read("certs/claims.json")).unwrap();
        has_new_variable(
            &sandbox.read(&format!("certs/{}", manifest["claims"][0]["certificate"].as_str().unwrap())),
            last,
        )
    };
    assert!(certified("drat", ""));
    assert!(!certified("rup", ""));
    assert!(!certified("rup", "1 unchanged"));
}

#[test]
fn the_shorter_proof_wins() {
    let lemmas = |sandbox: &Sandbox, flags: &str| {
        sandbox.run(&format!("solve f.cnf --json {flags}")).json()["lemmas"].as_u64().unwrap()
    };
    let wide = Sandbox::of(&formulas::renamed(&formulas::tseitin(10, 12)));
    assert!(10 * lemmas(&wide, "") < lemmas(&wide, "--proof-format rup"));
    let narrow = Sandbox::of(&formulas::renamed(&formulas::tseitin(3, 40)));
    assert_eq!(lemmas(&narrow, ""), lemmas(&narrow, "--proof-format rup"));
}

#[test]
fn a_proof_over_the_budget_names_the_memory_that_it_needs() {
    let sandbox = Sandbox::of(&formulas::pigeons(30));
    let refused = sandbox.run("solve f.cnf --engine tiers --table-memory 1");
    let said = &refused.expect(0, "allow 30, but the proof of that needs `").stdout;
    let flag = said.split('`').nth(1).unwrap();
    sandbox.run(&format!("solve f.cnf --engine tiers {flag}")).expect(20, "(sums: ");
}

#[test]
fn near_misses_are_satisfiable() {
    for encoding in [Encoding::Banded, Encoding::Totalizer] {
        Sandbox::of(&buried(|encoder, _| drop(encoder.roster([8, 3, 12, 2], encoding))))
            .run("solve f.cnf")
            .expect(10, "");
    }
    Sandbox::of(&formulas::pigeons(12)[1..].to_vec()).run("solve f.cnf").expect(10, "");
    let mut even = Encoder::default();
    even.tseitin(400, false, &mut Random(1));
    Sandbox::of(&even.scrambled(&mut Random(1)))
        .run("solve f.cnf --engine tiers")
        .expect(10, "sums: the parity constraints have a solution");
}

#[test]
fn sums_are_found_again_after_simplifying() {
    let encoded = |fill: &dyn Fn(&mut Encoder)| {
        let mut encoder = Encoder::default();
        fill(&mut encoder);
        encoder.clauses
    };
    let roster = |encoding| encoded(&|encoder| drop(encoder.roster([9, 3, 14, 2], encoding)));
    let all = [
        (formulas::pigeons(12), PIGEONS),
        (roster(Encoding::Banded), "allow 27"),
        (roster(Encoding::Totalizer), "allow 27"),
        (encoded(&|encoder| encoder.tseitin(80, true, &mut Random(1))), "80 parity"),
    ];
    for (clauses, words) in all {
        let beside_a_chain = [&clauses[..], &formulas::routed(&vec![vec![1, 9999]], 3000)].concat();
        for clauses in [formulas::routed(&clauses, 6), beside_a_chain] {
            let sandbox = Sandbox::of(&clauses);
            sandbox
                .run("solve f.cnf --proof p.lrat --timeout 20")
                .expect(20, words)
                .expect(20, "after simplifying");
            assert!(peers::verifies(&sandbox, "f.cnf", "p.lrat"));
        }
    }
}

/// Returns a sandbox whose `f.cnf` puts 13 pigeons in 12 holes, with a comment and a clause that is no part
/// of the conflict.
fn commented_pigeons() -> Sandbox {
    let sandbox = Sandbox::new();
    let text = dimacs(&[formulas::pigeons(12), vec![vec![1, 157]]].concat());
    sandbox.write("f.cnf", format!("c Thirteen in twelve.\n{text}"));
    sandbox
}

#[test]
fn solve_gives_the_lines_or_else_the_numbers_of_the_clauses() {
    let sandbox = commented_pigeons();
    let parts = "c   variables: 1-156\nc   13 clauses: lines 3-15\nc   12 at-most-one groups: lines 16-951\n";
    sandbox.run("solve f.cnf").expect(20, &format!("c engine: tiers (sums: {PIGEONS})\n{parts}"));
    sandbox.run_with_input("solve -", sandbox.read("f.cnf")).expect(20, "c   13 clauses: clauses 1-13\n");
    let sum = &sandbox.run("solve f.cnf --json").json()["sum"];
    assert_eq!(sum["summary"], PIGEONS);
    assert_eq!((&sum["parts"][0]["clauses"][12], &sum["parts"][0]["lines"][12]), (&13.into(), &15.into()));
    let names: String = (1..=156).map(|var| format!("c {var} seat\u{1b}{var}\n")).collect();
    sandbox.write("named.cnf", names + &sandbox.read("f.cnf"));
    sandbox
        .run("solve named.cnf")
        .expect(20, "variables: seat\\u{1b}1, seat\\u{1b}2, ")
        .expect(20, " and 150 more\n");
}

#[test]
fn explain_and_lint_tell_the_argument_and_find_the_core_minimal() {
    let sandbox = commented_pigeons();
    let words = format!("They conflict because {PIGEONS}.\n");
    sandbox
        .run("explain f.cnf")
        .expect(0, "has 949 of its 950 clauses.\nIt is minimal")
        .expect(0, &words)
        .expect(0, "lines 16-951");
    sandbox.run("lint f.cnf --timeout 60").expect(1, &format!("the formula is unsatisfiable: {PIGEONS}"));
    let parity = buried(|encoder, random| encoder.tseitin(300, true, random));
    let roster = buried(|encoder, _| drop(encoder.roster([7, 3, 11, 2], Encoding::Banded)));
    for (clauses, words) in [(parity, "300 parity constraints"), (roster, "7 at-most-3 groups allow 21")] {
        let sandbox = Sandbox::of(&clauses);
        let result =
            sandbox.run("explain f.cnf --json --core core.cnf --timeout 600").expect(0, words).json();
        assert_eq!(result["minimal"], true);
        sandbox.run("solve core.cnf").expect(20, words);
    }
}
