//! These tests cover `--checker`, with lrat-trim and with shell scripts that stand in for checkers.

use crate::peers;
use crate::sandbox::{Run, Sandbox};

const ACCEPT: &str = "echo s VERIFIED UNSAT";
const REJECT: &str = "echo c hint 7 is wrong; echo s NOT VERIFIED; exit 1";

fn ask(sandbox: &Sandbox, script: &str, args: &str) -> Run {
    sandbox.with_script("--checker", script, args)
}

fn refuted() -> Sandbox {
    let sandbox = Sandbox::with(&["pigeons.cnf"]);
    sandbox.run("solve pigeons.cnf --proof pigeons.drat --binary").expect(20, "");
    sandbox.write("pigeons.out", "s UNSATISFIABLE\n");
    sandbox
}

#[test]
fn the_checker_gets_a_strict_formula_and_the_emitted_proof() {
    let sandbox = Sandbox::new();
    sandbox
        .write("$(touch x);.cnf", "c loose\np cnf 2 3\n1 2 0 -1\n2 0\nc more\n1 -2 0\n%\n0\n")
        .write("p", "0\n");
    let args = "check '$(touch x);.cnf' p --assume=-1 --emit-lrat emitted --json";
    let run = ask(&sandbox, &format!("cp \"$1\" given; cp \"$2\" hinted; {ACCEPT}"), args).expect(0, "");
    assert_eq!(run.json()["checker"], "sh");
    assert_eq!(sandbox.read("given"), "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 0\n");
    assert_eq!(sandbox.read("hinted"), sandbox.read("emitted"));
    sandbox.run("check given hinted --checker 'true ;touch x'").expect(1, "does not print");
    assert!(!sandbox.path("x").exists());
}

#[test]
fn a_real_checker_confirms_every_kind_of_refutation() {
    let sandbox = refuted();
    let checker = format!("--checker '{}'", peers::lrat_trim().display());
    sandbox.run(&format!("check pigeons.cnf pigeons.drat {checker}")).expect(0, "lrat-trim` accepts it too");
    sandbox.write("empty.cnf", "c expect unsat\np cnf 1 2\n1 0\n0\n").write("empty.drat", "0\n");
    sandbox.write("some.cnf", "c expect 3 models\nc expect unsat assuming -1, -2\np cnf 2 1\n1 2 0\n");
    sandbox.run("certify .").expect(0, "");
    sandbox.run(&format!("gate {checker}")).expect(0, "proofs confirmed by `");
}

#[test]
fn only_the_verdict_line_and_a_good_exit_confirm() {
    let sandbox = refuted();
    let failings = [
        ("true", "does not print the status"),
        ("exit 20", "does not print the status"),
        ("echo c Checking failed at line: 3 >&2", "it said: c Checking failed at line: 3"),
        ("echo c s VERIFIED", "does not print"),
        ("echo s VERIFIED >&2", "does not print"),
        ("echo s VERIFIED SAT", "rejects the proof"),
        (REJECT, "rejects the proof that Tierce accepts; it said: c hint 7 is wrong"),
        ("echo s VERIFIED; echo s NOT VERIFIED", "rejects the proof"),
        ("echo s VERIFIED; exit 1", "but then fails"),
        ("echo s VERIFIED; kill -SEGV $$", "but then fails"),
        ("printf 'bad\\033[2J\\rs VERIFIED x\\n' >&2", "it said: bad"),
    ];
    for (script, words) in failings {
        let run = ask(&sandbox, script, "check pigeons.cnf pigeons.drat --emit-lrat out").expect(1, words);
        assert!(run.stdout.ends_with("\ns NOT VERIFIED\n") && !run.stdout.contains(['\x1b', '\r']), "{run}");
        assert!(!run.stdout.split("it said").next().unwrap().contains("s VERIFIED"), "{run}");
        assert!(!sandbox.path("out").exists());
        ask(&sandbox, script, "gate").expect(1, words).expect(1, "error[unconfirmed]: pigeons.drat");
    }
    for script in [ACCEPT, "printf '\\rs VERIFIED\\r\\n'; exit 20"] {
        ask(&sandbox, script, "check pigeons.cnf pigeons.drat").expect(0, "s VERIFIED");
        ask(&sandbox, script, "gate").expect(0, "1 proof confirmed by `sh`");
    }
}

#[test]
fn every_claim_that_rests_on_a_proof_needs_the_checker_and_no_other() {
    for (claim, code) in [("sat", 0), ("sat assuming 1", 0), ("unsat assuming -1, -2", 1), ("3 models", 1)] {
        let sandbox = Sandbox::new();
        sandbox
            .write("f.cnf", format!("c expect {claim}\np cnf 2 1\n1 2 0\n"))
            .run("certify .")
            .expect(0, "");
        ask(&sandbox, REJECT, "gate")
            .expect(code, ["0 proofs confirmed by `sh`", "error[unconfirmed]"][code as usize]);
    }
    let sandbox = Sandbox::with(&["alternating.cnf"]);
    sandbox.run("solve alternating.cnf --witness w.json").expect(10, "");
    assert!(
        ask(&sandbox, REJECT, "check alternating.cnf w.json --json").expect(0, "").json()["checker"]
            .is_null()
    );
    sandbox.run("models alternating.cnf --certificate all.census").expect(0, "");
    ask(&sandbox, REJECT, "check alternating.cnf all.census").expect(1, "rejects the proof");
    ask(&sandbox, ACCEPT, "check alternating.cnf all.census").expect(0, "accepts it too");
}

#[test]
fn a_checker_cannot_make_up_for_a_bad_proof_or_one_without_hints() {
    let sandbox = refuted();
    ask(sandbox.write("bad.drat", "0\n"), ACCEPT, "check pigeons.cnf bad.drat").expect(1, "s NOT VERIFIED");
    let formula = "p cnf 3 5\n3 0\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
    sandbox.write("f.cnf", formula).write("f.drat", "d 3 0\n-3 0\n2 3 0\n0\n");
    sandbox.run("check f.cnf f.drat --strict").expect(0, "s VERIFIED");
    ask(&sandbox, ACCEPT, "check f.cnf f.drat --strict").expect(1, "cannot be given hints");
}

#[test]
fn a_rat_step_on_an_old_variable_is_lowered_for_the_checker() {
    let sandbox = Sandbox::new();
    let cube = "1 2 3 0 1 2 -3 0 1 -2 3 0 1 -2 -3 0 -1 2 3 0 -1 2 -3 0 -1 -2 3 0 -1 -2 -3 0";
    sandbox.write("f.cnf", format!("p cnf 3 8\n{cube}\n")).write("f.drat", "1 4 0\n1 -4 0\n1 0\n2 0\n0\n");
    let check = format!("check f.cnf f.drat --checker {}", crate::peers::lrat_trim().display());
    sandbox.run(&check).expect(0, "accepts it too");
}

#[test]
fn the_checker_gets_a_proof_without_its_witnesses() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
    sandbox.write("f.lsr", "5 1 1 1 1 2 2 1 0 1 -2 3 0\n6 0 5 2 4 0\n");
    let check = format!("check f.cnf f.lsr --checker {}", crate::peers::lrat_trim().display());
    sandbox.run(&check).expect(0, "the LSR proof").expect(0, "accepts it too");
}

#[test]
fn a_checker_that_cannot_be_asked_fails_the_check() {
    let sandbox = refuted();
    sandbox.run("check pigeons.cnf pigeons.drat --checker ./absent").expect(2, "`./absent` cannot be run");
    sandbox.run("gate --checker ./absent").expect(1, "`./absent` cannot be run");
    sandbox.run("gate --checker 'cat {cnf}'").expect(2, "give {proof} too");
    sandbox.run("check pigeons.cnf pigeons.drat --checker cat --derivation").expect(2, "cannot be used with");
    for args in ["check pigeons.cnf pigeons.drat", "gate"] {
        ask(&sandbox, &format!("{ACCEPT}; sleep 60"), &format!("{args} --timeout 1")).expect(1, "timed out");
    }
}
