//! These tests cover the language server's features and its robustness.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::formulas::{self, dimacs};

const NAMED: &str = "c 1 pump\nc 2 [x](command:evil) `<b>\x1b\np cnf 3 3\n1 0\n-1 2 0\n2 -3 0\n";

#[test]
fn the_first_publication_has_the_conflict_and_an_edit_ends_it() {
    let mut client = Client::editing("p cnf 9 4\n1 0\n-1 2 0\n-2 0\n1 9 0\n");
    let diagnostics = client.diagnostics();
    let codes: Vec<&Value> = diagnostics.iter().map(|diagnostic| &diagnostic["code"]).collect();
    assert_eq!(codes, ["conflict-member", "conflict-member", "empty-tier"]);
    assert_eq!(diagnostics[2]["range"], range((3, 0), (3, 4)));
    assert_eq!(diagnostics[2]["relatedInformation"][2]["location"]["range"], range((2, 0), (2, 6)));
    assert_eq!(client.verdict(), "unsat");
    client.edit((3, 0), (3, 0), "c ");
    assert!(!client.codes().contains(&"empty-tier".into()));
    assert_eq!(client.verdict(), "sat");
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::editing("p cnf 2001 2002\n1 0\n");
    for n in 1..=2000 {
        client.edit((n + 1, 0), (n + 1, 0), &format!("-{n} {} 0\n", n + 1));
    }
    client.edit((2002, 0), (2002, 0), "-2001 0\n");
    assert_eq!(client.diagnostic("empty-tier")["range"], range((2002, 0), (2002, 7)));
    assert_eq!(client.verdict(), "unsat");
}

#[test]
fn columns_follow_the_agreed_encoding() {
    for (encodings, end) in [(json!(["utf-16"]), 2), (json!(["utf-8", "utf-16"]), 4)] {
        let mut client =
            Client::start(json!({"capabilities": {"general": {"positionEncodings": encodings}}}));
        client.open("p cnf 1 1\r\n\u{1f600} 1 0\r\n");
        assert_eq!(client.diagnostics()[0]["range"], range((1, 0), (1, end)));
        client.edit((1, 0), (1, end), "");
        assert!(client.codes().is_empty());
    }
}

#[test]
fn names_serve_hovers_hints_navigation_and_completion() {
    let mut client = Client::editing(NAMED);
    client.diagnostic("forced-variable");
    assert_snapshot!(client.ask_at("hover", 4, 3)["contents"]["value"].as_str().unwrap());
    let hints = client.ask("inlayHint", json!({"range": range((3, 0), (3, 9))}));
    assert_eq!((&hints[0]["label"], &hints[1]), (&json!("pump"), &Value::Null));
    assert_eq!(client.ask_at("definition", 4, 1)["range"], range((0, 4), (0, 8)));
    assert_eq!(client.ask_at("references", 0, 5).as_array().unwrap().len(), 3);
    assert_eq!(client.ask_at("documentHighlight", 3, 0)[1]["range"], range((4, 0), (4, 2)));
    assert_eq!(
        client.ask("semanticTokens/full", json!({}))["data"].as_array().unwrap()[15..25],
        [1, 0, 1, 2, 0, 0, 2, 1, 4, 0]
    );
    assert!(
        client.ask("codeLens", json!({}))[0]["command"]["title"]
            .as_str()
            .unwrap()
            .starts_with("satisfiable (checked")
    );
    client.edit((6, 0), (6, 0), "-PU");
    assert!(
        !client.ask("codeLens", json!({}))[0]["command"]["title"]
            .as_str()
            .unwrap()
            .starts_with("satisfiable")
    );
    assert_eq!(
        client.ask_at("completion", 6, 3)["items"][0]["textEdit"],
        json!({"range": range((6, 1), (6, 3)), "newText": "1"})
    );
    assert_eq!(client.ask_at("completion", 0, 6), Value::Null);
}

#[test]
fn each_quick_fix_ends_its_finding() {
    for (text, code) in [
        ("p cnf 1 5\n1 0\n", "missing-clauses"),
        ("p cnf 1 1\n2 0\n", "undeclared-variable"),
        ("1 0\n", "missing-header"),
        ("p cnf 1 1\np cnf 1 1\n1 0\n", "repeated-header"),
        ("p cnf 2 2\n1\n2 0\n", "missing-terminator"),
        ("p cnf 2 1\n1 2 1 0\n", "repeated-literal"),
        ("p cnf 2 2\n1 2 0\n2 1 0\n", "repeated-clause"),
        ("p cnf 2 2\n1 -1 0\n2 1 0\n", "tautology"),
        ("p cnf 2 1\n1,2,0\n", "comma-separator"),
        ("p cnf 4 3\n1 4 0\n4 2 0\n2 3 0\n", "sliding-order"),
    ] {
        let mut client = Client::editing(text);
        let found = client.diagnostic(code);
        let actions = client.ask(
            "codeAction",
            json!({"range": found["range"], "context": {"diagnostics": [], "only": ["quickfix"]}}),
        );
        client.apply(&actions[0]["edit"]);
        assert!(
            client.settled().iter().all(|left| left["severity"].as_u64() > Some(2) && left["code"] != code),
            "{text:?}"
        );
    }
}

#[test]
fn formatting_touches_only_what_changes() {
    let edits = Client::editing("p cnf 2 2\n 1\n+2 0 -1  0 c note\n")
        .ask("formatting", json!({"options": {"tabSize": 2, "insertSpaces": true}}));
    assert_eq!(edits, json!([{"range": range((1, 0), (3, 0)), "newText": "1 2 0\n-1 0 c note\n"}]));
}

#[test]
fn commands_save_the_certificate_and_the_core() {
    let text = format!("c 1 first\n{}", dimacs(&formulas::pigeons(3)));
    let mut client = Client::editing(&text);
    assert!(client.diagnostic("unsatisfiable")["relatedInformation"].as_array().unwrap().len() > 10);
    client.sandbox.write("f.cnf", &text);
    let (uri, own) = (client.uri.clone(), client.sandbox.path("f.cnf"));
    client.sandbox.write("precious", "kept");
    #[cfg(unix)]
    client.sandbox.shell("ln -s precious f.lrat; ln -s precious f.core.cnf").expect(0, "");
    for command in ["tierce.writeCertificate", "tierce.writeCore"] {
        let refusal =
            client.request("workspace/executeCommand", json!({"command": command, "arguments": [uri, own]}));
        assert!(refusal["message"].as_str().unwrap().contains("holds a formula"));
        assert!(client.request("workspace/executeCommand", json!({"command": command, "arguments": [uri]}))["path"].is_string());
    }
    assert!(crate::peers::verifies(&client.sandbox, "f.cnf", "f.lrat"));
    assert_eq!(client.sandbox.read("f.core.cnf"), text);
    assert_eq!(client.sandbox.read("precious"), "kept");
    let mut save = |name: &str| {
        let arguments = json!([uri, client.sandbox.path(name)]);
        client.request(
            "workspace/executeCommand",
            json!({"command": "tierce.writeCertificate", "arguments": arguments}),
        )
    };
    assert!(save("p.witness.json")["message"].as_str().unwrap().contains("would get a proof"));
    save("p.lsr");
    assert_eq!(client.sandbox.read("p.lsr"), client.sandbox.read("f.lrat"));
}

#[test]
fn settings_set_the_budget_and_the_severities() {
    let mut client =
        Client::start(json!({"capabilities": {}, "initializationOptions": {"timeBudget": 0.05}}));
    client.open(&dimacs(&formulas::veiled_pigeons(30)));
    assert!(client.diagnostic("budget-exceeded")["message"].as_str().unwrap().contains("0.05 s"));
    assert_eq!(client.verdict(), "unknown");
    let severity = json!({"non-sliding-clause": "off", "budget-exceeded": "error", "nonsense": "off"});
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"tierce": {"timeBudget": 0.01, "severity": severity}}}),
    );
    assert_eq!(client.codes(), ["budget-exceeded"]);
    client.wait_for(|message| {
        message["params"]["message"].as_str().is_some_and(|text| text.contains("`nonsense`"))
    });
    assert_eq!(client.diagnostic("budget-exceeded")["severity"], 1);
}

#[test]
fn an_edit_cancels_the_survey() {
    let mut client = Client::start(json!({"capabilities": {}, "initializationOptions": {"timeBudget": 1e6}}));
    client.open(&dimacs(&formulas::veiled_pigeons(30)));
    client.diagnostics();
    std::thread::sleep(std::time::Duration::from_millis(500));
    client.change(json!([{"text": "p cnf 1 1\n1 0\n"}]));
    assert_eq!(client.verdict(), "sat");
}

#[test]
fn bad_messages_are_survived() {
    let mut client = Client::start(json!({"capabilities": {}}));
    client.edit((0, 0), (0, 0), "to an unknown document");
    assert_eq!(client.ask_at("hover", 0, 0), Value::Null);
    client.send_bytes(b"{not json");
    client.wait_for(|message| message["error"]["code"] == -32700);
    client.send_bytes(b"[1]");
    assert_eq!(client.request("no/such", json!({}))["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!(7))["code"], -32602);

    client.uri = "untitled:Untitled-1".into();
    let item = r#"{"uri": "untitled:Untitled-1", "languageId": "dimacs", "version": 1, "text": "c \ud800 \\ud800 \ud83d\ude00 @\n1 0"}"#;
    let open = format!(
        r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {{"textDocument": {item}}}}}"#
    );
    client.send_bytes(&open.bytes().map(|byte| if byte == b'@' { 0xff } else { byte }).collect::<Vec<u8>>());
    assert_eq!(client.codes(), ["missing-header"]);
    assert_eq!(client.ask("semanticTokens/full", json!({}))["data"][2], 15);
    client.edit((u32::MAX, u32::MAX), (1, 99), " -1 0");
    assert_eq!(client.codes(), ["missing-header", "empty-tier"]);
    let refusal = client.request(
        "workspace/executeCommand",
        json!({"command": "tierce.writeCore", "arguments": [client.uri]}),
    );
    assert!(refusal["message"].as_str().unwrap().contains("path"));

    let huge = format!(
        r#"{{"method": "textDocument/didChange", "params": {{"uri": "{}"{}}}}}"#,
        client.uri,
        " ".repeat(256 << 20)
    );
    client.send_bytes(huge.as_bytes());
    client.wait_for(|message| {
        message["params"]["message"].as_str().is_some_and(|text| text.contains("256 MiB"))
    });
    assert_eq!(client.ask("codeLens", json!({})), Value::Null);
}

#[test]
fn a_closed_document_is_forgotten() {
    let mut client = Client::editing("1 0");
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri}}));
    client.wait_for(|message| message["params"]["diagnostics"] == json!([]));
    assert_eq!(client.ask_at("hover", 0, 0), Value::Null);
}

#[test]
fn the_server_ends_with_its_client() {
    for shuts_down in [true, false] {
        let mut client = Client::editing(&dimacs(&formulas::veiled_pigeons(30)));
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        client.notify("exit", Value::Null);
        let _held_open = client.server.stdin.take();
        assert_eq!(client.server.wait().unwrap().code(), Some(i32::from(!shuts_down)));
    }
    assert_eq!(Client::editing("1 0").server.wait().unwrap().code(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_process_that_it_was_told_of() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut client = Client::start(json!({"capabilities": {}, "processId": editor.id()}));
    editor.kill().and_then(|()| editor.wait()).unwrap();
    let _held_open = client.server.stdin.take();
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn the_picture_follows_the_cursor() {
    let mut client = Client::editing(&dimacs(&formulas::parity_chain(50)));
    let shown =
        client.ask("tierce/show", json!({"position": {"line": 81, "character": 0}, "format": "text"}));
    assert!(shown["content"].as_str().unwrap().contains("window 21 *"), "{shown}");
}
