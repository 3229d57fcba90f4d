//! These tests cover `tierce certify`.

use serde_json::{Value, json};

use crate::formulas::{self, dimacs};
use crate::sandbox::Sandbox;

fn column(result: &Value, name: &str) -> Vec<Value> {
    result["files"].as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

fn entries(sandbox: &Sandbox) -> Vec<Value> {
    serde_json::from_str::<Value>(&sandbox.read("certs/claims.json")).unwrap()["claims"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn a_second_run_redoes_only_what_changed() {
    let sandbox = Sandbox::with(&["alternating.cnf", "conveyor.cnf", "empty-tier.cnf"]);
    let statuses =
        |args: &str| column(&sandbox.run(&format!("certify {args} --json")).expect(0, "").json(), "status");
    assert_eq!(statuses("."), ["certified"; 3]);
    insta::assert_snapshot!(sandbox.read("certs/claims.json"));
    assert_eq!(statuses("."), ["unchanged"; 3]);
    sandbox.write("conveyor.cnf", "p cnf 1 1\n1 0\n").write("certs/empty-tier.lrat", "9 0 1 0\n");
    assert_eq!(statuses("conveyor.cnf ./conveyor.cnf"), ["certified"]);
    assert!(entries(&sandbox).len() == 3 && !sandbox.path("certs/conveyor.lrat").exists());
    assert_eq!(statuses("."), ["unchanged", "unchanged", "certified"]);
    assert_eq!(statuses(". --proof-format drat"), ["unchanged", "unchanged", "certified"]);
    std::fs::remove_file(sandbox.path("conveyor.cnf")).unwrap();
    sandbox.run("certify --prune").expect(0, "1 pruned");
    assert_eq!(
        sandbox.shell("ls -A certs").stdout,
        "alternating.witness.json\nclaims.json\nempty-tier.drat\n"
    );
}

#[test]
fn bad_and_hard_files_stop_no_others_and_names_do_not_collide() {
    let sandbox = Sandbox::new();
    for (length, name) in (5..).zip(["a/f.cnf", "a/f.dimacs", "a/f.dimacs.cnf", "b/f.cnf", "certs/f.cnf"]) {
        sandbox.write(name, dimacs(&formulas::parity_chain(length)));
    }
    sandbox
        .write("0.cnf", "p cnf 1 2\n1 0\n")
        .write("1.cnf", dimacs(&formulas::veiled_pigeons(30)))
        .write("my.cnf", "[client]\n");
    let result = sandbox.run("certify . --timeout 2 --jobs 3 --json").expect(1, "timed out after 2 s").json();
    assert_eq!(column(&result, "status")[..3], ["failed", "unknown", "certified"]);
    sandbox.run("gate").expect(0, "5 claims about 5 formulas");
}

#[test]
fn shards_write_to_one_folder_at_once() {
    let sandbox = Sandbox::new();
    for length in 3..63 {
        sandbox.write(&format!("f/{length}.cnf"), dimacs(&formulas::parity_chain(length)));
    }
    let shards: Vec<_> = (1..=6).map(|part| sandbox.start(&format!("certify f --shard {part}/6"))).collect();
    for shard in shards {
        crate::sandbox::Run::of(shard).expect(0, "10 of 10 files");
    }
    assert_eq!(entries(&sandbox).len(), 60);
    sandbox.run("gate --shard 4/4").expect(0, "15 claims");
    sandbox.run("gate --shard 70/70").expect(0, "0 claims");
    sandbox.run("gate --shard 0/4").expect(2, "from 1 to N");
}

#[test]
fn an_interrupted_run_resumes() {
    let sandbox = Sandbox::with(&["conveyor.cnf"]);
    sandbox.write("hard.cnf", dimacs(&formulas::veiled_pigeons(30)));
    let script = "tierce certify . & until test -e certs/claims.json; do sleep 0.05; done; kill $!; wait $!";
    sandbox.shell(script).expect(1, "interrupted");
    sandbox.run("certify conveyor.cnf").expect(0, "1 unchanged");
}

#[test]
fn a_manifest_that_cannot_be_read_is_left_alone() {
    let sandbox = Sandbox::with(&["conveyor.cnf"]);
    let newer = r#"{"format": "tierce-claims", "version": 4}"#;
    sandbox.write("certs/claims.json", newer).run("certify .").expect(2, "newer Tierce");
    assert_eq!(sandbox.read("certs/claims.json"), newer);
}

#[test]
fn the_entries_that_a_user_wrote_are_kept_and_judged() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 2 1\n1 2 0\n").write("certs/mine.lrat", "4 0 2 3 1 0\n");
    let certify = |claims: Value| {
        let manifest = json!({"format": "tierce-claims", "version": 2, "claims": claims});
        sandbox.write("certs/claims.json", manifest.to_string()).run("certify f.cnf")
    };
    let unsat_assuming = |lits: Value, certificate: Value| json!({"formula": "../f.cnf", "verdict": "unsat-assuming", "assuming": lits, "certificate": certificate, "note": "mine"});
    let hash = &sandbox.shell("sha256sum f.cnf").stdout[..64];
    let hashed =
        json!({"formula": "../f.cnf", "formula_sha256": hash, "verdict": "unsat", "certificate": "f.lrat"});
    for false_entry in [
        unsat_assuming(json!([1]), json!("mine.lrat")),
        json!({"formula": "../f.cnf", "verdict": "unsat"}),
        hashed,
    ] {
        certify(json!([false_entry]))
            .expect(1, "false: there is a model")
            .expect(1, "correct or remove the entry");
        sandbox.run("gate").expect(1, "gate failed");
    }
    for certificate in [json!("mine.lrat"), Value::Null] {
        certify(json!([unsat_assuming(json!([-1, -2]), certificate)])).expect(0, "1 of 1 further claim");
        sandbox.run("gate").expect(0, "2 claims");
        sandbox
            .write("f.cnf", "p cnf 3 1\n1 2 3 0\n")
            .run("certify f.cnf")
            .expect(1, "claims.json: unsatisfiable assuming");
        assert_eq!(entries(&sandbox)[1]["note"], "mine");
        sandbox.write("f.cnf", "p cnf 2 1\n1 2 0\n");
    }
    assert!(sandbox.path("certs/mine.lrat").exists());

    // Once the user edits an entry that `certify` wrote, it counts as the user's own claim.
    certify(json!([])).expect(0, "");
    sandbox.shell("sed -i 's/\"sat\"/\"unsat\"/' certs/claims.json; tierce certify f.cnf").expect(1, "false");
    sandbox.run("gate").expect(1, "[contradiction]");
}

#[test]
fn a_change_of_verdict_is_told() {
    let sandbox = Sandbox::with(&["conveyor.cnf"]);
    sandbox.run("certify .").expect(0, "");
    let run = sandbox.write("conveyor.cnf", "p cnf 1 0\n").run("certify .");
    run.expect(0, "the verdict has changed from unsatisfiable to satisfiable")
        .expect(0, "; 1 verdict changed");
    let run = sandbox.write("conveyor.cnf", "p cnf 1 1\n0\n").run("certify . --json");
    assert_eq!(column(&run.json(), "previous_verdict"), ["sat"]);
}

#[test]
fn a_hard_formula_keeps_its_easy_claims_through_a_timeout_or_a_kill() {
    let hard = format!("c expect unsat assuming 1, -1\n{}", dimacs(&formulas::veiled_pigeons(30)));
    let kill = "tierce certify . & until test -e certs/claims.json; do sleep 0.05; done; kill -9 $!";
    for script in ["tierce certify . --timeout 4", kill] {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", &hard).shell(script);
        assert_eq!(
            entries(&sandbox).iter().map(|entry| &entry["verdict"]).collect::<Vec<_>>(),
            ["unsat-assuming"]
        );
    }
}

#[test]
fn a_link_in_the_folder_is_replaced_and_not_written_through() {
    let sandbox = Sandbox::with(&["conveyor.cnf"]);
    let links = "mkdir certs; ln -s ../precious certs/conveyor.lrat; ln -s ../absent certs/claims.json; \
                 ln -s ../absent certs/.claims.lock";
    sandbox
        .write("precious", "kept")
        .shell(&format!("{links}; tierce certify . && tierce gate"))
        .expect(0, "passed");
    assert!(sandbox.read("precious") == "kept" && !sandbox.path("absent").exists());
}

#[test]
fn a_file_that_a_users_entry_names_for_another_claim_is_kept() {
    const PROOF: &str = "c mine\n3 0 1 2 0\n";
    let with_entry = |formula: &str, certificate: &str| {
        let sandbox = Sandbox::new();
        let entry = json!({ "formula": formula, "verdict": "unsat", "certificate": certificate });
        let manifest = json!({ "format": "tierce-claims", "version": 2, "claims": [entry] });
        sandbox.write("f.cnf", "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n").write("g.cnf", "p cnf 1 2\n1 0\n-1 0\n");
        sandbox.write("certs/f.lrat", PROOF).write("certs/claims.json", manifest.to_string());
        sandbox
    };
    for spelling in ["f.lrat", "./f.lrat", "../certs/f.lrat"] {
        let sandbox = with_entry("../g.cnf", spelling);
        sandbox.run("certify f.cnf").expect(1, "which the manifest names for a claim about ../g.cnf");
        assert_eq!(sandbox.read("certs/f.lrat"), PROOF);
        sandbox.run("gate").expect(0, "passed");
    }
    // A wrong certificate of the very claim that is being certified is mended.
    let sandbox = with_entry("../f.cnf", "./f.lrat");
    sandbox.shell("tierce certify f.cnf && tierce gate").expect(0, "passed");

    // A generated certificate that a user's entry shares outlives the entry that it was made for.
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 1 2\n1 0\n-1 0\n").shell("cp f.cnf g.cnf; tierce certify f.cnf");
    let mut manifest: Value = serde_json::from_str(&sandbox.read("certs/claims.json")).unwrap();
    let shared = json!({ "formula": "../g.cnf", "verdict": "unsat", "certificate": "./f.lrat" });
    manifest["claims"].as_array_mut().unwrap().push(shared);
    sandbox.write("certs/claims.json", manifest.to_string()).write("f.cnf", "p cnf 1 1\n1 0\n");
    sandbox.shell("tierce certify f.cnf && tierce gate").expect(0, "passed");
}
