//! These tests give the language server formulas that it cannot finish. Their budget is so long that a file
//! which waited for one would never get its verdict.

use serde_json::{Value, json};

use crate::client::Client;
use crate::formulas::{dimacs, pigeons, veiled_pigeons};

fn with_budget(seconds: f64) -> Client {
    let capabilities = json!({"window": {"workDoneProgress": true}});
    Client::start(json!({"capabilities": capabilities, "initializationOptions": {"timeBudget": seconds}}))
}

fn hard() -> String {
    dimacs(&veiled_pigeons(16))
}

fn is_solving(status: &Value) -> bool {
    status["progress"].as_str().is_some_and(|progress| progress.starts_with("solving"))
}

fn is_waiting(status: &Value) -> bool {
    status["progress"] == "waiting for other files"
}

#[test]
fn an_easy_file_gets_its_verdict_before_between_and_after_hard_ones() {
    let mut client = with_budget(3600.0);
    for number in 0..9 {
        let text = if number % 4 == 0 { dimacs(&pigeons(3)) } else { hard() };
        client.turn_to(&format!("{number}.cnf")).open(&text);
    }
    let is_verdict =
        |message: &Value| message["params"]["state"] == "unsat" && message["params"]["pending"] == false;
    let mut solved =
        [(); 3].map(|()| client.wait_for(is_verdict)["params"]["uri"].as_str().unwrap().to_owned());
    solved.sort();
    assert_eq!(solved, ["0.cnf", "4.cnf", "8.cnf"].map(|name| client.uri_of(name)));
}

#[test]
fn the_file_touched_last_is_solved_and_the_other_resumes_when_that_is_closed() {
    let mut client = with_budget(3600.0);
    client.turn_to("first.cnf").open(&hard());
    client.status(is_solving);
    client.turn_to("second.cnf").open(&hard());
    client.turn_to("first.cnf").status(is_waiting);
    client.notify("tierce/focus", json!({"textDocument": {"uri": client.uri}}));
    client.turn_to("second.cnf").status(is_waiting);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri_of("first.cnf")}}));
    client.status(is_solving);
}

#[test]
fn a_long_solve_shows_progress_and_is_cancelled_there_or_by_its_lens() {
    let mut client = with_budget(3600.0);
    client.open(&hard());
    let create = client.wait_for(|message| message["method"] == "window/workDoneProgress/create");
    client.send_bytes(json!({"jsonrpc": "2.0", "id": create["id"], "result": null}).to_string().as_bytes());
    let begin = client.wait_for(|message| message["method"] == "$/progress")["params"]["value"].clone();
    assert_eq!((&begin["kind"], &begin["cancellable"]), (&json!("begin"), &json!(true)));
    client.notify("window/workDoneProgress/cancel", create["params"].clone());
    assert_eq!(client.last_status()["state"], "unknown");

    client.command("solveLonger", &[]);
    client.status(is_solving);
    while !client.lens_titles().contains(&"Cancel".into()) {}
    let cancel = json!({"command": "tierce.cancel", "arguments": [client.uri]});
    client.send_request("cancel", "workspace/executeCommand", cancel);
    assert_eq!(client.last_status()["state"], "unknown");
    assert!(!client.lens_titles().contains(&"Cancel".into()));
}

#[test]
fn solving_longer_raises_the_budget_until_the_clauses_change() {
    let mut client = with_budget(0.1);
    client.open(&hard());
    let offer = |client: &mut Client| {
        assert_eq!(client.last_status()["state"], "unknown");
        client.lens_titles().pop().unwrap()
    };
    assert_eq!(offer(&mut client), "Solve longer (1 s)");
    client.command("solveLonger", &[]);
    assert_eq!(offer(&mut client), "Solve longer (10 s)");
    client.edit((1, 0), (1, 2), "");
    assert_eq!(offer(&mut client), "Solve longer (1 s)");
}

#[test]
fn a_cancellation_ends_with_an_edit_even_if_that_is_undone() {
    let mut client = with_budget(3600.0);
    client.open(&hard());
    client.status(is_solving);
    client.send_request(
        "cancel",
        "workspace/executeCommand",
        json!({"command": "tierce.cancel", "arguments": [client.uri]}),
    );
    assert_eq!(client.last_status()["state"], "unknown");
    client.edit((1, 0), (1, 0), "1 0\n");
    client.edit((1, 0), (2, 0), "");
    client.status(is_solving);
}

#[test]
fn a_claim_that_is_typed_does_not_wait_for_the_forced_variables() {
    // Only the last variable satisfies these clauses, and it is hard to show that it must be true.
    let clauses = veiled_pigeons(16).into_iter().map(|clause| [clause, vec![300]].concat()).collect();
    let mut client = with_budget(3600.0);
    client.open(&dimacs(&clauses));
    client.status(|status| status["progress"].as_str().is_some_and(|progress| progress.contains("forced")));
    client.edit((0, 0), (0, 0), "c expect unsat\n");
    client.status(|status| status["claims"]["failed"] == 1);
}

#[test]
fn a_file_that_is_closed_and_opened_at_once_gets_nothing_from_its_old_text() {
    let mut client = Client::start(json!({"capabilities": {}, "initializationOptions": {"typingPause": 0}}));
    let close = json!({"textDocument": {"uri": client.uri}});
    for round in 0..300 {
        client.open("p cnf 9 1\n1 9 0\n");
        std::thread::sleep(std::time::Duration::from_micros(round * 7));
        client.notify("textDocument/didClose", close.clone());
        client.open("p cnf 9 3\n1 9 0\n-1 0\n-9 0\n");
        assert_eq!(client.verdict(), "unsat");
        client.notify("textDocument/didClose", close.clone());
    }
}
