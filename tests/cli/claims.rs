//! These tests cover claims under assumptions and claims of counts, in `certify`, the gate and the editor.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::sandbox::Sandbox;

const KERNEL: &str = "c expect sat assuming storage
c expect unsat assuming storage, -block
c expect 7 models
c expect 1 model assuming storage
c 1 usb
c 2 storage
c 3 scsi
c 4 block
p cnf 4 3
-2 1 0
-2 3 0
-3 4 0
";

fn certified() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", KERNEL).run("certify .").expect(0, "4 of 4 further claims certified");
    sandbox
}

fn manifest(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("certs/claims.json")).unwrap()
}

/// Runs the gate, and returns the code of each failure, with its line if it is in `f.cnf`.
fn failures(sandbox: &Sandbox) -> Vec<String> {
    let report = sandbox.run("gate --json").json();
    let failures = report["failures"].as_array().unwrap().iter();
    let place = |failure: &Value| {
        if failure["file"] == "f.cnf" { format!(" {}", failure["line"]) } else { String::new() }
    };
    failures.map(|failure| format!("{}{}", failure["code"].as_str().unwrap(), place(failure))).collect()
}

#[test]
fn each_claim_needs_its_own_certificate() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", KERNEL).run("solve f.cnf --witness f.witness.json");
    assert_eq!(failures(&sandbox), [1, 2, 3, 4].map(|line| format!("no-certificate {line}")));
    let sandbox = certified();
    sandbox.run("gate").expect(0, "gate passed");
    sandbox.run("gate f.cnf --strict").expect(0, "gate passed");
    let again = sandbox.run("certify . --json").json();
    assert!(
        again["files"][0]["claims"].as_array().unwrap().iter().all(|claim| claim["status"] == "unchanged")
    );
}

#[test]
fn a_certificate_does_not_outlive_a_change_of_meaning() {
    for (before, after, expected) in [
        ("7 models", "8 models", &["contradiction 3"][..]),
        ("expect sat", "expect unsat", &["contradiction 1"]),
        ("storage, -block", "storage, -usb", &["no-certificate 2"]),
        ("c 3 scsi\nc 4 block", "c 4 scsi\nc 3 block", &["no-certificate 2"]),
        ("c 4 block", "c 4 disk", &["unclear-claim 2"]),
        ("-3 4 0", "-3 4 1 0", &["bad-certificate"; 3]),
        ("p cnf 4 3", "p cnf 5 3", &["bad-certificate"; 2]),
        ("p cnf", "c p show 1 2 0\np cnf", &["bad-certificate"]),
        ("p cnf", "c p show 1 2\np cnf", &["unreadable 9"; 2]),
        ("7 models", "250001 models", &["too-many-models 3"]),
    ] {
        let sandbox = certified();
        assert_eq!(failures(sandbox.write("f.cnf", KERNEL.replace(before, after))), expected, "{after}");
    }
}

#[test]
fn a_forged_manifest_proves_nothing() {
    let forge = |change: &dyn Fn(&mut Value), comment: (&str, &str)| {
        let sandbox = certified();
        let mut manifest = manifest(&sandbox);
        change(&mut manifest["claims"]);
        sandbox
            .write("certs/claims.json", manifest.to_string())
            .write("f.cnf", KERNEL.replace(comment.0, comment.1));
        sandbox.run("gate")
    };
    forge(&|claims| claims[3]["models"] = json!(8), ("7 models", "8 models")).expect(1, "it proves 7 models");
    forge(&|claims| claims[2]["assuming"] = json!([1, -4]), ("storage, -block", "usb, -block"))
        .expect(1, "bad-certificate");
    forge(&|claims| claims[4]["assuming"] = json!([3]), ("model assuming storage", "model assuming scsi"))
        .expect(1, "bad-certificate");
    forge(&|claims| claims[1]["verdict"] = json!("unsat-assuming"), ("expect sat", "expect unsat"))
        .expect(1, "it proves satisfiable");
    forge(&|claims| claims[2]["certificate"] = claims[3]["certificate"].clone(), ("", ""))
        .expect(1, "of a count, not of a verdict");
    forge(&|claims| claims[3]["certificate"] = claims[2]["certificate"].clone(), ("", ""))
        .expect(1, "starts with `tierce-census`");
    forge(&|claims| claims[3]["certificate"] = Value::Null, ("", "")).expect(1, "no-certificate");
    forge(&|claims| claims[2]["assuming"] = json!([0]), ("", "")).expect(1, "must be a list of literals");
    forge(&|claims| claims[2]["assuming"] = json!([99, -99]), ("", "")).expect(1, "no variable 99");
}

#[test]
fn certify_says_why_a_claim_is_false_and_keeps_no_certificate_of_it() {
    let sandbox = certified();
    let changed = KERNEL
        .replace("-3 4 0", "-3 4 1 0")
        .replace("sat assuming storage\n", "sat assuming storage, -usb\n");
    sandbox.write("f.cnf", changed + "c expect 300000 models\nc expect 10 models\nc expect 9 modles\n");
    let run = sandbox.run("certify .").expect(1, "0 of 7 further claims certified");
    run.expect(1, "false: there is no model; `tierce explain --assume=2,-1` says why")
        .expect(1, "false: there is a model, in which just these are true: usb, storage, scsi")
        .expect(1, "7 models: false: the number of models is 9")
        .expect(1, "10 models: false: the number of models is 9")
        .expect(1, "cannot be certified, since a certificate lists at most 250000 models")
        .expect(1, "line 15: unclear: this claim is not understood");
    assert_eq!(sandbox.shell("ls certs").stdout, "claims.json\nf.witness.json\n");
    sandbox.write("f.cnf", "c expect unsta\np cnf 1 0\n").run("certify .").expect(1, "line 1: unclear");
    sandbox
        .write("f.cnf", "c expect unsat\np cnf 1 0\n")
        .run("certify .")
        .expect(1, "false: the formula is satisfiable");
}

#[test]
fn the_fields_of_a_plain_entry_stay_the_users_own_in_a_later_version() {
    let sandbox = Sandbox::new();
    let entry = json!({"formula": "../g.cnf", "verdict": "unsat", "certificate": "g.rup", "assuming": [1, -1], "models": "some"});
    sandbox.write(
        "certs/claims.json",
        json!({"format": "tierce-claims", "version": 1, "claims": [entry]}).to_string(),
    );
    sandbox.write("g.cnf", "p cnf 1 0\n").write("certs/g.rup", "0\n").write("f.cnf", KERNEL);
    sandbox.run("certify f.cnf").expect(0, "4 of 4");
    let manifest = manifest(&sandbox);
    assert_eq!((&manifest["version"], &manifest["claims"][5]["models"]), (&json!(3), &json!("some")));
    sandbox.run("gate").expect(1, "does not prove g.cnf unsatisfiable");
}

#[test]
fn a_census_beside_the_formula_proves_its_count() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "c expect 2 models\nc ind 1 0\np cnf 3 1\n1 2 3 0\n");
    sandbox.run("models f.cnf --certificate f.census.gz --assume 1").expect(0, "certificate of 1 model");
    sandbox.run("certify f.cnf").expect(0, "1 of 1 further claim");
    sandbox.run("gate").expect(1, "tierce models f.cnf --certificate f.census.gz");
    sandbox.shell("rm -r certs");
    sandbox.run("models f.cnf --certificate f.census.gz").expect(0, "certificate of 2 models");
    sandbox.run("gate").expect(0, "1 claim about 1 formula proved");
    sandbox.write("f.cnf", sandbox.read("f.cnf").replace("2 models", "1 model"));
    sandbox.run("gate").expect(1, "is against f.census.gz, which proves 2 models");
}

#[test]
fn a_named_census_is_checked() {
    let sandbox = Sandbox::new();
    sandbox
        .write("f.cnf", "c 2 models are expected\np cnf 2 1\n1 0\n")
        .write("f.census", "tierce-census 1\nm 0\nproof\n");
    sandbox.run("gate f.census").expect(1, "clause 1 is not satisfied");
    sandbox.run("models f.cnf --certificate f.census");
    sandbox.run("gate f.census").expect(0, "2 claims");
}

#[test]
fn no_model_under_assumptions_tests_nothing_in_a_formula_that_has_none() {
    const BROKEN: &str = "p cnf 2 2\n2 0\n-2 0\n";
    for claim in ["c expect unsat assuming 1", "c expect 0 models assuming 1", "c unsat\nc unsat assuming 1"]
    {
        let sandbox = Sandbox::new();
        sandbox
            .write("f.cnf", format!("{claim}\n{BROKEN}"))
            .run("certify .")
            .expect(1, "vacuous: the formula has no");
        sandbox.run("gate").expect(1, "[vacuous-claim]: f.cnf:").expect(1, "1 failure");
        sandbox.run("lint f.cnf").expect(1, "this claim tests nothing");

        // The claim is still found to be vacuous when the manifest lacks the formula's own verdict.
        let mut manifest = manifest(&sandbox);
        manifest["claims"].as_array_mut().unwrap().remove(0);
        sandbox.write("certs/claims.json", manifest.to_string()).run("gate").expect(1, "[vacuous-claim]");

        sandbox.write("f.cnf", format!("c expect unsat\n{claim}\n{BROKEN}")).run("certify .").expect(0, "");
        sandbox.run("gate").expect(0, "gate passed");
    }
}

#[test]
fn the_editor_says_of_each_claim_whether_it_holds() {
    let labels = |client: &mut Client| -> Vec<String> {
        let mut lenses = client.ask("codeLens", json!({})).as_array().unwrap().clone();
        lenses.retain(|lens| lens["range"]["start"]["line"].as_u64() < Some(4));
        lenses.iter().map(|lens| lens["command"]["title"].as_str().unwrap().to_owned()).collect()
    };
    let wrong = |client: &Client| -> Vec<Value> {
        client.settled().into_iter().filter(|diagnostic| diagnostic["code"] == "wrong-expectation").collect()
    };
    let mut client = Client::editing(KERNEL);
    assert_eq!(wrong(&client).len(), 0);
    assert_eq!(
        labels(&mut client),
        ["holds (checked)", "holds (checked)", "holds (counted)", "holds (counted)"]
    );

    client.edit((11, 0), (11, 4), "-3 4 1");
    let found = wrong(&client);
    assert!(found[0]["message"].as_str().unwrap().contains("just these are true: usb, storage, scsi"));
    assert_eq!(labels(&mut client)[1..3], ["fails: there is a model", "fails: the count is 9"]);

    client.edit((11, 0), (11, 6), "-3 -1");
    let found = wrong(&client);
    assert_eq!(found[0]["range"], range((0, 0), (0, 29)));
    assert_eq!(found[0]["relatedInformation"].as_array().unwrap().len(), 3);

    // The clauses stay, and the count changes.
    client.edit((8, 6), (8, 7), "5");
    client.settled();
    assert_eq!(labels(&mut client)[2], "fails: the count is 12");
    client.edit((8, 0), (8, 0), "c ind 2 0\n");
    client.settled();
    assert_eq!(labels(&mut client)[2], "fails: the count is 1");
    client.edit((12, 0), (12, 0), "0\n");
    client.edit((9, 8), (9, 9), "4");
    client.settled();
    assert_eq!(labels(&mut client)[1], "fails: the formula has no model at all");
}

#[test]
fn the_gate_passes_on_each_certificate_of_a_manifest() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "c expect unsat assuming 1, 2\nc expect 2 models\np cnf 2 2\n1 2 0\n-1 -2 0\n");
    sandbox.run("certify f.cnf").expect(0, "");
    let files: Vec<_> = std::fs::read_dir(sandbox.path("certs")).unwrap().map(Result::unwrap).collect();
    assert_eq!(files.len(), 4);
    for file in files {
        sandbox.run(&format!("gate 'certs/{}'", file.file_name().display())).expect(0, "5 claims");
    }
}
