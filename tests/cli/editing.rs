//! These tests cover the language server on formulas that do not slide: conflicts, steadiness, names and the
//! header.

use serde_json::{Value, json};

use crate::client::{Client, range};

/// A satisfiable formula that forces `pump`, `valve` and `fan`. Its first clause is on line 5, counting from
/// 0.
const PLANT: &str = "c 1 pump\nc 5 valve\nc 9 fan\np cnf 9 4\nc The pump runs.\n1 0\nc What it needs.\n-1 5 0\n-5 9 0\n2 3 4 6 7 8 0\n";

fn with_code<'a>(diagnostics: &'a [Value], code: &str) -> Vec<&'a Value> {
    diagnostics.iter().filter(|diagnostic| diagnostic["code"] == code).collect()
}

fn actions(client: &mut Client, line: u32) -> Vec<Value> {
    let params =
        json!({"range": range((line, 0), (line, 0)), "context": {"diagnostics": [], "only": ["quickfix"]}});
    client.ask("codeAction", params).as_array().unwrap().clone()
}

fn run(client: &mut Client, command: &str, second: Value) -> Value {
    client.request("workspace/executeCommand", json!({"command": command, "arguments": [client.uri, second]}))
}

/// Opens `PLANT` and types `-1 -9 0` as line 7. Returns the client and its last diagnostics.
fn conflicting() -> (Client, Vec<Value>) {
    let mut client = Client::editing(PLANT);
    client.settled();
    for (column, key) in (0..).zip("-1 -9 0\n".chars()) {
        client.edit((7, column), (7, column), &key.to_string());
    }
    let diagnostics = client.settled();
    (client, diagnostics)
}

#[test]
fn a_conflict_is_put_on_the_clause_edited_last_and_a_fix_comments_it_out() {
    let (mut client, diagnostics) = conflicting();
    let conflict = with_code(&diagnostics, "unsatisfiable")[0];
    assert_eq!(conflict["range"], range((7, 0), (7, 7)));
    assert!(conflict["message"].as_str().unwrap().contains("(not pump or not fan) conflicts with 3 others"));
    assert_eq!(conflict["relatedInformation"][0]["message"], "step 1: pump is true (suspect, a unit)");
    let members = with_code(&diagnostics, "conflict-member");
    assert_eq!((members.len(), &members[0]["severity"]), (3, &json!(4)));
    assert_eq!(client.ask("tierce/conflict", json!({}))["places"].as_array().unwrap().len(), 5);
    assert_eq!(client.ask("codeLens", json!({}))[0]["command"]["command"], "tierce.showConflict");
    assert_eq!(run(&mut client, "tierce.showConflict", Value::Null)["range"], conflict["range"]);
    assert_eq!(actions(&mut client, 5)[0]["title"], "Comment out line 6: pump");
    let fix = &actions(&mut client, 7)[0];
    assert_eq!(fix["title"], "Comment out line 8: not pump or not fan");
    client.apply(&fix["edit"]);
    assert_eq!(client.verdict(), "sat");
}

#[test]
fn an_edit_that_leaves_the_clauses_alone_changes_nothing() {
    let (mut client, _) = conflicting();
    for (place, text) in [((4, 1), " Well."), ((0, 0), "\n"), ((6, 1), "  "), ((4, 6), "1")] {
        client.edit(place, place, text);
        for (diagnostics, status) in client.publications() {
            assert_eq!(
                (&status["state"], &status["text"]),
                (&json!("unsat"), &json!("unsatisfiable (checked)"))
            );
            let conflict = with_code(&diagnostics, "unsatisfiable")[0];
            assert_eq!(conflict["range"]["start"]["line"], if client.version == 10 { 7 } else { 8 });
            assert!(conflict["message"].as_str().unwrap().starts_with("the formula"));
        }
    }
}

#[test]
fn the_old_result_is_out_of_date_until_the_new_one_is_in() {
    let (mut client, _) = conflicting();
    client.edit((5, 0), (5, 0), "2 3 0\n");
    let publications = client.publications();
    let (diagnostics, status) = &publications[0];
    assert_eq!((&status["state"], &status["previous"]), (&json!("checking"), &json!("unsat")));
    assert!(
        with_code(diagnostics, "unsatisfiable")[0]["message"].as_str().unwrap().starts_with("out of date: ")
    );
    for (diagnostics, _) in &publications {
        assert_eq!(with_code(diagnostics, "unsatisfiable")[0]["range"], range((8, 0), (8, 7)));
    }
    client.edit((8, 0), (9, 0), "");
    let (diagnostics, _) =
        client.publications().into_iter().find(|(_, status)| status["state"] == "sat").unwrap();
    assert!(with_code(&diagnostics, "unsatisfiable").is_empty());
}

#[test]
fn the_help_holds_for_a_file_with_a_broken_or_deleted_clause() {
    let help = |diagnostics: &[Value]| with_code(diagnostics, "unsatisfiable")[0]["message"].to_string();
    let (mut client, _) = conflicting();
    client.edit((10, 0), (10, 0), "?");
    assert!(help(&client.settled()).contains("makes the clauses that have no error satisfiable"));
    client.edit((7, 0), (8, 0), "");
    assert!(help(&client.publications()[0].0).ends_with("lines 6, 9, 8\""));
}

#[test]
fn a_keystroke_sends_only_the_faint_marks_in_its_sight() {
    for (last, code) in [("", "forced-variable"), ("-9 0\n", "conflict-member")] {
        let mut client = Client::editing(&format!("1 0\n-1 5 0\n{}-5 9 0\n{last}", "c\n".repeat(1000)));
        let lines = |diagnostics: &[Value]| -> Vec<u64> {
            let marks = with_code(diagnostics, code).into_iter();
            marks.map(|mark| mark["range"]["start"]["line"].as_u64().unwrap()).collect()
        };
        let before = lines(&client.settled());
        assert!(before.contains(&1) && before.contains(&1002), "{before:?}");
        client.edit((2, 0), (2, 1), "3 4 0");
        let publications = client.publications();
        let near: Vec<u64> = before.iter().copied().filter(|&line| line < 2).collect();
        assert_eq!(lines(&publications[0].0), near);
        assert_eq!(lines(&publications.last().unwrap().0), before);
    }
}

#[test]
fn a_hover_says_what_forces_a_value_and_a_lens_shows_the_model() {
    let mut client = Client::editing(PLANT);
    client.settled();
    let hover = client.ask_at("hover", 8, 3)["contents"]["value"].clone();
    assert!(hover.as_str().unwrap().contains("- line 9: `fan is true, since valve is true`"), "{hover}");
    let labels = |client: &mut Client| -> Vec<Value> {
        let hints = client.ask("inlayHint", json!({"range": range((2, 0), (5, 3))}));
        hints.as_array().unwrap().iter().map(|hint| hint["label"].clone()).collect()
    };
    assert_eq!(labels(&mut client), ["pump"]);
    let lens = client.ask("codeLens", json!({}))[2]["command"].clone();
    assert_eq!(lens["title"], "Show the model");
    run(&mut client, lens["command"].as_str().unwrap(), Value::Null);
    assert_eq!(labels(&mut client), ["= true", "pump = true"]);
}

#[test]
fn a_hover_speaks_of_not_sliding_only_in_a_file_that_nearly_slides() {
    let hover = |text: &str| Client::editing(text).ask_at("hover", 0, 5)["contents"]["value"].clone();
    assert_eq!(hover("1 9 0\n"), "**Clause**\n\nIt has 2 literals.");
    let nearly_sliding = "1 9 0\n".to_owned() + &"1 2 0\n".repeat(9);
    assert!(hover(&nearly_sliding).as_str().unwrap().contains("It does not slide"));
}

#[test]
fn names_are_completed_renamed_and_turned_into_numbers() {
    let longer: String = (1..300).map(|n| format!("c {n} usb_{n}\n")).collect();
    let mut client = Client::editing(&format!("{longer}c 300 usb\np cnf 301 2\n301 0\n-usb"));
    let first = client.ask_at("completion", 302, 4)["items"][0].clone();
    assert_eq!((&first["textEdit"]["newText"], &first["preselect"]), (&json!("300"), &json!(true)));
    let edit = &actions(&mut client, 302)[0]["edit"]["changes"][&client.uri][0];
    assert_eq!(edit, &json!({"range": range((302, 0), (302, 4)), "newText": "-300"}));

    let mut rename = |line: u32, name: &str| {
        let renamed =
            client.ask("rename", json!({"position": {"line": line, "character": 2}, "newName": name}));
        renamed.get("message").unwrap_or(&renamed["changes"][&client.uri][0]).clone()
    };
    assert_eq!(rename(299, "bus"), json!({"range": range((299, 6), (299, 9)), "newText": "bus"}));
    assert_eq!(rename(299, "ports in use")["newText"], "c varname 300 ports in use");
    assert_eq!(rename(301, "hub"), json!({"range": range((300, 0), (300, 0)), "newText": "c 301 hub\n"}));
    assert_eq!(rename(301, "usb"), "Variable 300 has that name.");
    assert_eq!(rename(301, "a\n1 0"), "A name is text on one line.");
}

#[test]
fn headings_give_the_outline_and_the_folds() {
    let mut client = Client::editing(&PLANT.replace("-5 9 0\n", "c -5 9 0\n"));
    let symbols = client.ask("documentSymbol", json!({}));
    let names: Vec<&Value> = symbols.as_array().unwrap().iter().map(|symbol| &symbol["name"]).collect();
    assert_eq!(names, ["3 names", "The pump runs.", "What it needs."]);
    let folds = client.ask("foldingRange", json!({}));
    let lines: Vec<_> =
        folds.as_array().unwrap().iter().map(|fold| json!([fold["startLine"], fold["endLine"]])).collect();
    assert_eq!(json!(lines), json!([[0, 2], [4, 5], [6, 9]]));
}

#[test]
fn the_header_is_kept_current_on_request() {
    let mut capabilities = crate::client::usual_capabilities();
    capabilities["workspace"] = json!({"applyEdit": true});
    let mut client = Client::start(json!({"capabilities": capabilities}));
    let on_save =
        |client: &mut Client| client.ask("willSaveWaitUntil", json!({"reason": 1}))[0]["newText"].clone();
    let next_edit = |client: &Client| {
        client.wait_for(|message| message["method"] == "workspace/applyEdit")["params"]["edit"].clone()
    };
    client.open("p cnf 2 1\n1 2 0\n");
    client.edit((2, 0), (2, 0), "3 0\n");
    assert_eq!(on_save(&mut client), Value::Null);
    let offer = actions(&mut client, 0)
        .into_iter()
        .find(|action| action["title"].as_str().unwrap().ends_with("while typing"));
    let command = &offer.unwrap()["command"];
    client.send_bytes(
        json!({"jsonrpc": "2.0", "id": 7, "method": "workspace/executeCommand", "params": command})
            .to_string()
            .as_bytes(),
    );
    client.apply(&next_edit(&client));
    client.edit((2, 0), (3, 0), "");
    assert_eq!(next_edit(&client)["changes"][&client.uri][0]["newText"], "p cnf 2 1");
    client.edit((2, 0), (2, 0), "1\n-2 0\n");
    assert_eq!(on_save(&mut client), Value::Null, "a 0 is missing");

    client.notify("workspace/didChangeConfiguration", json!({"settings": {"updateHeader": "onSave"}}));
    client.open("p cnf 9 1\n1 2 0\n2 0\n");
    assert_eq!(on_save(&mut client), "p cnf 9 2");
    client.open("p cnf 2 9\n1 2 0\n");
    assert_eq!(on_save(&mut client), Value::Null, "the file may be cut short");
}
