//! These tests cover `diff`, its certificate, and the claims `same as` and `implies`.

use serde_json::json;

use crate::client::Client;
use crate::formulas::{dimacs, queens, veiled_pigeons};
use crate::peers;
use crate::sandbox::Sandbox;

/// Each of the two allows at most one of three to be true. The counter has other numbers, and two helpers.
const PAIRWISE: &str = "c 1 ann\nc 2 bob\nc 3 cy\np cnf 3 3\n-1 -2 0\n-1 -3 0\n-2 -3 0\n";
const COUNTER: &str =
    "c 3 cy\nc 4 ann\nc 5 bob\np cnf 5 5\nc one worker\n-4 1 0\n-1 2 0\n-5 -1 0\n-5 2 0\n-3 -2 0\n";

fn with_counter(claims: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", format!("{claims}{PAIRWISE}")).write("old/g.cnf", COUNTER);
    sandbox
}

#[test]
fn names_match_the_variables_and_the_rest_are_helpers() {
    let sandbox = with_counter("");
    sandbox.run("diff f.cnf old/g.cnf --certificate c.equivalence").expect(0, "3 variables that both name");
    let check =
        format!("check f.cnf c.equivalence --against old/g.cnf --checker '{}'", peers::lrat_trim().display());
    sandbox.run(&check).expect(0, "s VERIFIED");
    sandbox
        .with_script("--checker", "exit 1", "check f.cnf c.equivalence --against old/g.cnf")
        .expect(1, "NOT");
    sandbox.run("check f.cnf c.equivalence").expect(1, "--against");
    sandbox.run("diff f.cnf old/g.cnf --all-variables").expect(1, "by number");
    sandbox
        .run_with_input("diff - old/g.cnf --project ann,cy", PAIRWISE)
        .expect(0, "2 variables of --project");
    sandbox.run("diff f.cnf old/g.cnf --project dan").expect(2, "no variable of both files");
}

#[test]
fn a_difference_is_told_by_name_with_what_forbids_it() {
    let sandbox = with_counter("");
    sandbox.write("f.cnf", "c 1 ann\nc 2 bob\nc 3 cy\nc 4 dan\np cnf 4 3\n-1 -2 0\n-2 -3 0\n1 2 3 0\n");
    let run = sandbox.run("diff f.cnf old/g.cnf --certificate c.equivalence");
    run.expect(1, "f.cnf allows just these to be true: ann, cy")
        .expect(1, "c one worker")
        .expect(1, "old/g.cnf allows every shared variable to be false")
        .expect(1, "Only f.cnf has 1 name, not compared and so free to take any value: dan");
    assert!(!sandbox.path("c.equivalence").exists());
    let report = sandbox.run("diff f.cnf old/g.cnf --json").json();
    assert_eq!(report["directions"][0]["decisive"], json!({"ann": true, "cy": true}));
    assert_eq!(report["directions"][1]["clauses"][0]["line"], 8);
}

#[test]
fn no_answer_in_time_is_unknown() {
    let sandbox = Sandbox::of(&veiled_pigeons(16));
    sandbox.write("none.cnf", "p cnf 1 1\n0\n").run("diff f.cnf none.cnf --timeout 0.3").expect(2, "unknown");
}

#[test]
fn forged_certificates_are_rejected() {
    let sandbox = Sandbox::new();
    sandbox.write("any.cnf", "c p show 1 0\np cnf 2 0\n").write("unit.cnf", "p cnf 2 1\n1 0\n");
    sandbox.write("helper.cnf", "p cnf 2 2\n1 2 0\n1 -2 0\n").write("same.cnf", "p cnf 2 1\n1 2 0\n");
    let check = |other: &str, steps: &str, flags: &str| {
        sandbox
            .write("c", format!("tierce-equivalence 1\n{steps}"))
            .run(&format!("check any.cnf c --against {other} {flags}"))
    };
    let true_gate = "forward\na 0\ni 2 3 0\n";
    check("same.cnf", true_gate, "--implies").expect(0, "s VERIFIED");
    check("same.cnf", true_gate, "").expect(1, "does not show that the second formula implies the first");
    for (other, steps, words) in [
        ("unit.cnf", "forward\na 0\ni 1 3 0\n", "variable 1"),
        ("unit.cnf", "backward\n", "does not show that the first"),
        ("unit.cnf", "forward\nl 1 0\n", "clause 1 of the other formula"),
        // The unit is a blocked clause of the premise, which keeps a model but not each one.
        ("unit.cnf", "forward\nl 1 0\nproof\n3 1 0 0\n4 0 3 2 1 0\nend\n", "line 5"),
        ("helper.cnf", true_gate, "clause 2 of the other formula"),
        ("helper.cnf", "forward\na 0\ni 2 3 0\ni 2 -3 0\n", "variable 2"),
        ("helper.cnf", "forward\na -3 0\n", "3"),
    ] {
        check(other, steps, "--implies").expect(1, "s NOT VERIFIED").expect(1, words);
    }
}

#[test]
fn simplify_proves_that_it_keeps_the_projection() {
    let clauses = [queens(6), vec![vec![-3, 37], vec![-37, 38], vec![-38, 7]]].concat();
    let sandbox = Sandbox::of(&clauses);
    sandbox.run("simplify f.cnf -o g.cnf --map m --freeze 1-12 --certificate c.equivalence").expect(0, "");
    sandbox.run("check f.cnf c.equivalence --against g.cnf --project 1-12").expect(0, "s VERIFIED");
    sandbox.run("check f.cnf c.equivalence --against g.cnf --project 3-5").expect(0, "s VERIFIED");
    sandbox.run("check f.cnf c.equivalence --against g.cnf --project 1-38").expect(1, "s NOT VERIFIED");
    sandbox.write("h.cnf", dimacs(&[clauses, vec![vec![-2]]].concat()));
    sandbox.run("check h.cnf c.equivalence --against g.cnf --project 1-12").expect(1, "s NOT VERIFIED");
}

#[test]
fn a_change_to_either_file_voids_the_certificate() {
    for (file, before, after) in [
        ("f.cnf", "-2 -3 0", "-2 3 0"),
        ("old/g.cnf", "-3 -2 0", "-3 -1 0"),
        ("old/g.cnf", "c 3 cy\nc 4 ann", "c 1 cy\nc 4 ann"),
    ] {
        let sandbox = with_counter("c expect same as old/g.cnf\n");
        sandbox.run("gate").expect(1, "no-certificate");
        sandbox.run("certify f.cnf").expect(0, "1 of 1 further claim");
        sandbox.run("gate").expect(0, "gate passed");
        sandbox
            .write(file, sandbox.read(file).replace(before, after))
            .run("gate")
            .expect(1, "bad-certificate");
        sandbox.run("certify f.cnf").expect(1, "false");
        sandbox.run("gate").expect(1, "f.cnf:1");
    }
}

#[test]
fn one_direction_does_not_pass_for_both() {
    let sandbox = with_counter("c expect implies old/g.cnf\n");
    sandbox.write("old/g.cnf", COUNTER.replace("-3 -2 0", "-3 -2 -1 0")).run("certify f.cnf").expect(0, "");
    sandbox.run("gate").expect(0, "gate passed");
    sandbox
        .write("f.cnf", sandbox.read("f.cnf").replace("implies", "same as"))
        .run("gate")
        .expect(1, "f.cnf:1");
    let manifest = sandbox.read("certs/claims.json").replace("\"implies\"", "\"same-as\"");
    sandbox.write("certs/claims.json", manifest).run("gate").expect(1, "bad-certificate");
}

#[test]
fn a_claim_that_compares_next_to_nothing_fails() {
    for (first, second, words) in [
        ("c 4 Queens\np cnf 4 1\n1 2 0\n", "c 4 Queens\np cnf 4 1\n-1 0\n", "may be a title"),
        ("c p show 0\np cnf 1 1\n1 0\n", "p cnf 1 1\n-1 0\n", "the projection is empty"),
        ("p cnf 1 2\n1 0\n-1 0\n", "p cnf 1 1\n1 0\n", "vacuous"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", format!("c expect implies g.cnf\n{first}")).write("g.cnf", second);
        sandbox.run("certify f.cnf").expect(1, words);
        sandbox.run("gate").expect(1, "f.cnf:1");
    }
    with_counter("c expect same as missing.cnf\n").run("certify f.cnf").expect(1, "missing.cnf");
}

#[test]
fn the_editor_follows_both_files() {
    let mut client = Client::editing("");
    client.sandbox.write("g.cnf", COUNTER);
    client.edit((0, 0), (0, 0), &format!("c expect same as g.cnf\n{PAIRWISE}"));
    assert_eq!(client.last_status()["claims"], json!({"total": 1, "failed": 0, "open": 0}));
    client.sandbox.write("g.cnf", COUNTER.replace("-3 -2 0", "-3 -2 -1 0"));
    client.status(|status| status["claims"]["failed"] == 1);
    assert!(client.lens_titles().iter().any(|title| title.starts_with("fails")));
}
