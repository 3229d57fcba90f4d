//! These tests look at claims through the language server: the status, the lenses, and a click on a lens.

use serde_json::{Value, json};

use crate::client::Client;
use crate::formulas::{dimacs, queens};

const CLAIMS: &str = "\
c 1 pump
c 2 valve
c expect sat
c expect sat assuming pump
c expect unsat assuming valve
p cnf 9 3
-1 5 0
-5 -1 0
-2 9 0
";

fn click(client: &mut Client, line: u32) -> Value {
    client.command("showClaim", &[json!({"line": line, "character": 0})])
}

fn lines(shown: &Value) -> Vec<u64> {
    let places = shown["places"].as_array().unwrap().iter();
    places.map(|place| place["range"]["start"]["line"].as_u64().unwrap()).collect()
}

#[test]
fn the_status_counts_the_claims_that_fail() {
    let status = Client::editing(CLAIMS).last_status();
    assert_eq!(status["text"], "satisfiable (checked); 2 of 3 claims fail");
    assert_eq!(status["claims"], json!({"total": 3, "failed": 2, "open": 0}));
}

#[test]
fn a_click_shows_the_core_or_the_named_variables_of_the_counterexample() {
    let mut client = Client::editing(CLAIMS);
    client.last_status();
    assert_eq!(lines(&click(&mut client, 3)), [6, 7]);
    let shown = click(&mut client, 4);
    assert!(
        shown["message"].as_str().unwrap().ends_with("just these named variables are true: valve"),
        "{shown}"
    );
    assert_eq!(lines(&shown), [1]);
    assert!(client.lens_titles().contains(&"Hide the counterexample".into()));
    click(&mut client, 3);
    assert!(client.lens_titles().contains(&"Show the model".into()));
    assert_eq!(click(&mut client, 2)["message"], "no claim on this line is known to be false");
}

#[test]
fn a_claim_no_longer_holds_from_the_keystroke_that_changes_it_or_a_name() {
    let text = "c 1 pump\nc 2 valve\nc expect sat assuming pump\np cnf 2 2\n1 0\n-2 0\n";
    for (from, to, new) in [((2, 22), (2, 26), "valve"), ((0, 2), (1, 3), "2 pump\nc 1")] {
        let mut client = Client::editing(text);
        assert_eq!(client.last_status()["claims"], json!({"total": 1, "failed": 0, "open": 0}));
        client.edit(from, to, new);
        let first = client.status(|status| status["version"] == client.version);
        assert_eq!(first["claims"], json!({"total": 1, "failed": 0, "open": 1}));
        assert_eq!(client.last_status()["claims"], json!({"total": 1, "failed": 1, "open": 0}));
    }
}

#[test]
fn no_claim_holds_while_the_file_may_be_cut_short() {
    let mut client =
        Client::editing("c expect sat\nc expect 1 model\nc expect sat assuming 1\np cnf 2 4\n1 0\n2 0\n");
    assert_eq!(client.last_status()["claims"], json!({"total": 3, "failed": 0, "open": 3}));
    assert!(client.lens_titles().ends_with(&["unknown: the file may be cut short"; 3].map(String::from)));
    client.edit((3, 8), (3, 9), "2");
    assert_eq!(client.last_status()["text"], "satisfiable (checked); 3 claims hold");
}

#[test]
fn one_model_too_many_refutes_a_count_that_is_out_of_reach() {
    let mut client = Client::editing(&format!("c expect 1 model\n{}", dimacs(&queens(20))));
    assert_eq!(client.last_status()["claims"]["failed"], 1);
    let shown = click(&mut client, 0);
    let message = shown["message"].as_str().unwrap();
    assert!(message.contains("more than 1") && message.contains("where another has"), "{message}");
    // Two placings of queens differ in two rows at least, and so in four squares.
    assert!(lines(&shown).len() >= 4);
}

#[test]
fn a_count_that_the_gate_cannot_certify_is_not_said_to_hold() {
    let mut client = Client::editing("c expect 262144 models\np cnf 18 0\n");
    assert_eq!(client.last_status()["claims"]["open"], 1);
    assert_eq!(client.lens_titles().pop().unwrap(), "true, but of too many models to certify");
}
