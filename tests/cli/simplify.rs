//! These tests cover `simplify` and `lift`.

use crate::formulas::{self, Clauses, dimacs};
use crate::generate::Random;
use crate::peers;
use crate::sandbox::Sandbox;

/// Returns an unsatisfiable formula over 170 variables that `simplify` leaves to the solver.
fn too_hard_to_simplify(seed: u64) -> Clauses {
    Random(seed).band(170, 850, 170, 1)
}

#[test]
fn lifted_and_joined_proofs_pass_outside_checkers() {
    for (seed, compact) in [(1, false), (2, true), (3, false), (4, true)] {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", dimacs(&formulas::routed(&too_hard_to_simplify(seed), 1)));
        let extra = if compact { "--compact" } else { "--proof first.drat" };
        let run = sandbox.run(&format!("simplify f.cnf -o small.cnf --map m --freeze 2-170 --json {extra}"));
        assert_eq!(run.json()["verdict"], "unknown");
        for ending in ["drat", "lrat"] {
            sandbox.run(&format!("solve small.cnf --engine cdcl --proof small.{ending}")).expect(20, "");
            sandbox.run(&format!("lift f.cnf m small.{ending} -o f.{ending}")).expect(0, "unsatisfiable");
            assert!(peers::verifies(&sandbox, "f.cnf", &format!("f.{ending}")));
        }
        if !compact {
            sandbox.write("joined.drat", sandbox.read("first.drat") + &sandbox.read("small.drat"));
            assert!(peers::verifies(&sandbox, "f.cnf", "joined.drat"));
        }
    }
}

#[test]
fn a_solvers_own_variables_collide_with_no_removed_one() {
    let (sandbox, clauses) = (Sandbox::new(), too_hard_to_simplify(1));
    sandbox.write("f.cnf", dimacs(&formulas::routed(&clauses, 1)));
    for compact in ["", "--compact"] {
        let run = sandbox.run(&format!("simplify f.cnf -o small.cnf --map m --freeze 1..170 {compact}"));
        run.expect(0, "before: 2720 variables").expect(0, "after:  170 variables");
        sandbox.run("solve small.cnf --engine cdcl --proof plain.drat").expect(20, "");
        // The proof needs 171 as a copy of variable 1, whose own clauses it deletes.
        let mut detour = "171 -1 0\n-171 1 0\n".to_owned();
        for clause in sandbox.read("small.cnf").lines().skip(1) {
            let words = Vec::from_iter(clause.split(' ').filter(|&word| word != "1"));
            if words.len() < clause.split(' ').count() {
                detour += &format!("171 {}\nd {clause}\n", words.join(" "));
            }
        }
        sandbox.write("small.drat", detour + &sandbox.read("plain.drat"));
        sandbox.run("lift f.cnf m small.drat -o f.drat").expect(0, "");
        assert!(peers::verifies(&sandbox, "f.cnf", "f.drat") && sandbox.read("f.drat").contains("2721 "));
    }
}

#[test]
fn names_are_kept_and_models_come_back_in_their_form() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "f.cnf",
        "c 1 cell(1,2)\nc 3 middle\nc 5 the end\np cnf 6 4\n-1 2 0\n-2 3 0\n-3 4 0\n-4 5 0\n",
    );
    let run = sandbox
        .run("simplify f.cnf -o - --map m --freeze 'cell(1,2),the end,6' --compact")
        .expect(0, "before: 5 variables, 4 clauses");
    assert_eq!(run.stdout, "c 1 cell(1,2)\nc 2 the end\np cnf 3 1\n-1 2 0\n");
    let lifted = |answer: &str| sandbox.run_with_input("lift f.cnf m -", answer).expect(0, "").stdout;
    assert_eq!(lifted("s SATISFIABLE\nv 1 2 3 0\n"), "s SATISFIABLE\nv 1 2 3 4 5 6 0\n");
    assert_eq!(lifted("SAT\n-1 0\n"), "SAT\n-1 -2 -3 -4 -5 -6 0\n");
    sandbox.run("simplify f.cnf -o x --freeze nobody").expect(2, "no such variable");
    sandbox.run("simplify f.cnf -o x").expect(0, "it is satisfiable");
    assert!(sandbox.read("x").ends_with("c 5 the end\np cnf 6 0\n"));
}

#[test]
fn a_wrong_map_or_answer_is_an_error() {
    let sandbox = Sandbox::with(&["conveyor.cnf"]);
    sandbox
        .write("f.cnf", "p cnf 3 2\n-1 2 0\n-2 3 0\n")
        .write("good", "v 1 3 0\n")
        .write("bad", "v 1 -3 0\n");
    sandbox.run("simplify f.cnf -o small.cnf --map m --freeze 1,3").expect(0, "");
    let map = sandbox.read("m");
    sandbox
        .write("short", &map[..map.len() / 2])
        .write("newer", map.replace("map 2", "map 3"))
        .write("damaged", map.replace("\n2 -1 0", "\n-2 -1 0"));
    let cases = [
        ("conveyor.cnf m good", "another formula"),
        ("f.cnf m bad", "not satisfied"),
        ("f.cnf small.cnf good", "not a map"),
        ("f.cnf short good", "short: line"),
        ("f.cnf newer good", "newer Tierce"),
        ("f.cnf damaged good", "damaged"),
    ];
    for (args, words) in cases {
        sandbox.run(&format!("lift {args} -o out")).expect(1, words);
        assert!(!sandbox.path("out").exists());
    }
}

const CHAIN: &str = "p cnf 5 4\n-1 2 0\n-2 3 0\n-3 4 0\n-4 5 0\n";

#[test]
fn every_model_of_a_listing_is_lifted() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", CHAIN).run("simplify f.cnf -o s.cnf --map m --freeze 1,3,5").expect(0, "");
    let lift = |answer: &str| sandbox.run_with_input("lift f.cnf m -", answer);
    assert_eq!(
        lift("s SATISFIABLE\nv 1 3 5 0\ns SATISFIABLE\nv -1 -3 -5 0\ns UNSATISFIABLE\n").stdout,
        "s SATISFIABLE\nv 1 2 3 4 5 0\ns SATISFIABLE\nv -1 -2 -3 -4 -5 0\n"
    );
    for (flags, models) in [("--project 1,3,5", 4), ("--project 1,5", 3), ("--project 3 --json", 2), ("", 16)]
    {
        let lifted = lift(&sandbox.run(&format!("models s.cnf {flags}")).stdout).expect(0, "").stdout;
        assert_eq!(lifted.lines().count(), models, "{flags}");
        sandbox.run_with_input("check f.cnf - --format model", lifted).expect(0, "s VERIFIED");
    }
    assert_eq!(lift("1 5 0\n1 -5 0\n").expect(1, "line 2: clause").stdout, "");
    sandbox.run("simplify f.cnf -o s.cnf --map m --compact").expect(0, "");
    let lifted = lift(&sandbox.run("models s.cnf").expect(0, "0\n").stdout).expect(0, "").stdout;
    sandbox.run_with_input("check f.cnf - --format model", lifted).expect(0, "s VERIFIED");
}

#[test]
fn the_claims_are_carried_over_with_their_variables() {
    let sandbox = Sandbox::new();
    let claims = "c expect sat\nc expect unsat assuming on, -4\nc expect 6 models\nc 2 on\n";
    sandbox.write("f.cnf", format!("{claims}{CHAIN}"));
    sandbox.run("simplify f.cnf -o s.cnf --compact").expect(0, "f.cnf:3: this claim is dropped");
    assert_eq!(
        sandbox.read("s.cnf"),
        "c expect satisfiable\nc expect unsatisfiable assuming 1, -2 # assuming on, not 4\nc 1 on\np cnf 2 1\n2 -1 0\n"
    );
    sandbox.write("f.cnf", format!("c p show 1 5 0\n{}{CHAIN}", claims.replace('6', "3")));
    sandbox.run("simplify f.cnf -o s.cnf --compact").expect(0, "");
    sandbox.run("certify s.cnf").expect(0, "2 of 2 further claims");
}

#[test]
fn a_negated_bit_can_be_frozen_and_projected_onto() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", format!("{CHAIN}c main::ok#1 -4\nc main::n#2 1 -2\n"));
    assert_eq!(sandbox.run("count f.cnf --project 'main::ok#1,main::n#2[1]'").stdout, "3\n");
    sandbox
        .run("simplify f.cnf -o s.cnf --freeze 'main::ok#1,main::n#2[0]'")
        .expect(0, "2 variables, 1 clause");
}
