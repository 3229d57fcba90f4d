//! These tests cover `optimize`, its certificate, and the claim of an optimum in a file or a log.

use serde_json::json;

use crate::client::Client;
use crate::formulas::{Clauses, pigeons, random_clauses};
use crate::peers;
use crate::sandbox::Sandbox;

/// Two of three must be chosen. The first two are the cheapest, at 7.
const PLAN: &str = "c 1 tea\nc 2 cake\nc 3 pie\nh 1 2 0\nh 1 3 0\nh 2 3 0\n3 -1 0\n4 -2 0\n5 -3 0\n";

fn with_plan(claims: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.wcnf", format!("{claims}{PLAN}"));
    sandbox
}

fn all_soft(clauses: &Clauses) -> String {
    let line =
        |clause: &Vec<i32>| clause.iter().fold("1".into(), |line: String, lit| format!("{line} {lit}"));
    clauses.iter().map(|clause| line(clause) + " 0\n").collect()
}

#[test]
fn the_output_is_that_of_the_evaluation_and_only_the_certificate_proves_it() {
    let sandbox = with_plan("");
    let run =
        sandbox.run("optimize f.wcnf -q --certificate f.optimum").expect(30, "o 7\ns OPTIMUM FOUND\nv 110\n");
    sandbox.run_with_input("check f.wcnf -", &run.stdout).expect(1, "costs 7, but is no proof");
    let checker = format!("--checker '{}'", peers::lrat_trim().display());
    sandbox.run(&format!("check f.wcnf f.optimum {checker}")).expect(0, "optimum 7");
    sandbox.with_script("--checker", "exit 1", "check f.wcnf f.optimum").expect(1, "s NOT VERIFIED");
    let report = sandbox.run_with_input("optimize - --json --names --assume pie", PLAN).json();
    assert_eq!(
        (&report["cost"], &report["names"]),
        (&json!(8), &json!({"tea": true, "cake": false, "pie": true}))
    );
    sandbox.run("optimize f.wcnf --assume=-1,-2 --certificate none.optimum").expect(20, "s UNSATISFIABLE");
    sandbox.run("check f.wcnf none.optimum --assume=-1,-2").expect(0, "the hard clauses have no model");
    sandbox.run("check f.wcnf none.optimum").expect(1, "s NOT VERIFIED");
}

#[test]
fn cnf_and_wcnf_are_not_taken_for_each_other() {
    let sandbox = Sandbox::new();
    sandbox.write("costs.wcnf", "3 -1 0\n4 -2 0\n").write("f.cnf", "1 2 0\n");
    sandbox.run("solve costs.wcnf").expect(1, "tierce optimize");
    sandbox.run("optimize f.cnf").expect(1, "--soft");
    sandbox.run("optimize f.cnf --soft costs.wcnf --certificate c").expect(30, "o 3\n");
    sandbox.run("check f.cnf c --soft costs.wcnf").expect(0, "optimum 3");
    sandbox.run("optimize f.cnf --soft costs.wcnf --certificate costs.wcnf").expect(1, "costs.wcnf");
}

#[test]
fn a_core_that_needs_counting_is_proved_by_a_sum() {
    let sandbox = Sandbox::new();
    sandbox
        .write("f.wcnf", all_soft(&pigeons(13)))
        .run("optimize f.wcnf --certificate c")
        .expect(30, "o 1\n");
    sandbox.run("check f.wcnf c").expect(0, "optimum 1");
}

#[test]
fn a_timeout_gives_a_model_and_a_bound_but_no_certificate() {
    let sandbox = Sandbox::new();
    sandbox.write("f.wcnf", all_soft(&random_clauses(300, 3000)));
    let run =
        sandbox.run("optimize f.wcnf --timeout 1 --certificate c").expect(10, "no model costs less than");
    assert!(!run.stdout.to_lowercase().contains("optimum") && !sandbox.path("c").exists());
    let last = run.stdout.lines().rev().find_map(|line| line.strip_prefix("o ")).unwrap();
    sandbox.run_with_input("check f.wcnf -", &run.stdout).expect(0, &format!("costs {last}"));
}

#[test]
fn forged_certificates_are_rejected() {
    let sandbox = Sandbox::new();
    sandbox.write("f.wcnf", "h 1 2 0\n3 -1 0\n4 -2 0\n");
    let check = |steps: &str| sandbox.write("c", format!("tierce-optimum 1\n{steps}")).run("check f.wcnf c");
    let honest = "s 3 1 2 0\no 1\nl 3 0\nproof\n6 0 5 4 2 3 1 0\nend\nm 1 0\n";
    check(honest).expect(0, "optimum 3");
    for (before, after, words) in [
        ("m 1 0", "m 2 0", "the model costs 4, and the lower bound that is proved is 3"),
        ("m 1 0", "m 0", "clause 1"),
        ("m 1 0\n", "", "cut short"),
        ("s 3", "s 4", "less weight"),
        ("s 3 1 2", "s 3 1 1", "less weight"),
        ("s 3", "s 18446744073709551619", "less weight"),
        ("s 3", "s 340282366920938463463374607431768211459", "expected a weight"),
        ("o 1\n", "o 1\no 1\no 1\n", "no further output"),
        ("l 3 0", "l 2 0", "line 6"),
        ("l 3 0", "l 0", "line 6"),
        ("proof\n6 0 5 4 2 3 1 0\nend\n", "", "the lower bound that is proved is 0"),
    ] {
        check(&honest.replace(before, after)).expect(1, "s NOT VERIFIED").expect(1, words);
    }
    sandbox.write("f.wcnf", "h 1 2 0\n3 -1 0\n2 -2 0\n");
    check(honest).expect(1, "less weight");
}

#[test]
fn costs_beyond_64_bits_stay_exact_through_the_gate() {
    let (sandbox, heavy) = (Sandbox::new(), format!("{} -1 0\n", u64::MAX));
    let cost = 3 * u128::from(u64::MAX);
    let text = |cost: u128| format!("c expect optimum {cost}\nh 1 0\n{}", heavy.repeat(3));
    sandbox.write("f.wcnf", text(cost)).run("certify .").expect(0, "");
    sandbox.run("gate").expect(0, "gate passed");
    sandbox.write("f.wcnf", text(u128::from(cost as u64))).run("gate").expect(1, "contradiction");
}

#[test]
fn a_certificate_does_not_outlive_a_change_of_the_problem() {
    for (before, after, code) in [
        ("optimum 7", "optimum 8", "contradiction"),
        ("5 -3 0", "1 -3 0", "bad-certificate"),
        ("h 1 2 0", "9 1 2 0", "bad-certificate"),
        ("optimum 7", "optimum seven", "unclear-claim"),
        ("optimum 7", "optimum .7", "unclear-claim"),
    ] {
        let sandbox = with_plan("c expect optimum 7\n");
        sandbox.run("gate").expect(1, "no-certificate");
        sandbox.run("certify .").expect(0, "");
        sandbox.run("gate").expect(0, "gate passed");
        sandbox.write("f.wcnf", sandbox.read("f.wcnf").replace(before, after)).run("gate").expect(1, code);
    }
    with_plan("c expect optimum 8\n").run("certify .").expect(1, "false");
    with_plan("h 1 0 c expect optimum 8\n").run("gate").expect(1, "f.wcnf:1");
    Sandbox::new().write("f.cnf", "c expect optimum 0\np cnf 1 0\n").run("certify .").expect(1, "");
}

#[test]
fn the_optimum_in_a_log_is_a_claim() {
    let sandbox = with_plan("");
    sandbox.write("f.log", "o 9\no 7\ns OPTIMUM FOUND\nv 110\n").run("gate").expect(1, "no-certificate");
    sandbox.run("certify .").expect(0, "");
    let json = sandbox.run("optimize f.wcnf --json").stdout;
    for (log, code) in [
        ("o 9\no 7\ns OPTIMUM FOUND\nv 110\n", 0),
        ("s OPTIMUM FOUND\no 7\nv 1 2 -3\n", 0),
        (&json, 0),
        (&json.replace("\"cost\":7", "\"cost\":6"), 1),
        ("o 8\ns OPTIMUM FOUND\nv 101\n", 1),
        ("o 7\ns OPTIMUM FOUND\nv 101\n", 1),
        ("o 7\ns OPTIMUM FOUND\nv 100\n", 1),
        ("o 6\ns OPTIMUM FOUND\n", 1),
        ("o 7\no 6.5\ns OPTIMUM FOUND\n", 1),
        ("o 8\ns OPTIMUM FOUND\no 7\ns OPTIMUM FOUND\n", 1),
        ("s UNSATISFIABLE\n", 1),
        ("s OPTIMUM 7\n", 0),
        ("o 7\ns OPTIMUM FOUND: 7\n", 0),
        ("o 7\ns OPTIMUM 6\n", 1),
        ("o 7\ns OPTIMUM FOUND (cost = 7.5)\n", 1),
    ] {
        let run = sandbox.write("f.log", log).run("gate");
        assert_eq!(run.code, code, "{log}{run}");
    }
}

#[test]
fn lint_and_the_editor_read_wcnf() {
    with_plan("c expect optimum 7\n").run("lint .").expect(0, "");
    with_plan("c expect optimum 6\n").run("lint .").expect(1, "wrong-expectation");
    with_plan("-3 1 0\n").run("lint f.wcnf").expect(1, "f.wcnf:1");
    with_plan("h -1 0\nh -2 0\n").run("lint f.wcnf").expect(1, "unsatisfiable");
    let mut client = Client::editing("");
    client.turn_to("f.wcnf").open(&format!("c expect optimum 7\n{PLAN}"));
    assert_eq!(client.last_status()["claims"], json!({"total": 1, "failed": 0, "open": 0}));
    client.edit((9, 0), (9, 1), "1");
    assert_eq!(client.last_status()["claims"], json!({"total": 1, "failed": 1, "open": 0}));
}
