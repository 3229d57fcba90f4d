//! These tests run the language server with clients that differ from ours.

use serde_json::{Value, json};

use crate::client::{Client, range, usual_capabilities};

#[test]
fn values_of_a_newer_protocol_are_passed_over() {
    let capabilities = json!({
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
        "textDocument": {"hover": {"contentFormat": ["asciidoc", "markdown"]}, "codeAction": 7},
    });
    let mut client =
        Client::start(json!({"capabilities": capabilities, "trace": "compact", "rootUri": "no uri"}));
    client.open("p cnf 1 1\n\u{1f600} 1 0\n");
    assert_eq!(client.diagnostics()[0]["range"], range((1, 0), (1, 4)));
    assert_eq!(client.ask_at("hover", 1, 5)["contents"]["kind"], "markdown");
}

#[test]
fn a_client_without_markdown_gets_plain_hovers() {
    let mut client =
        Client::start(json!({"capabilities": {"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}}));
    client.open("c 1 pump\np cnf 3 1\n1 0\n");
    client.verdict();
    let contents = &client.ask_at("hover", 2, 0)["contents"];
    let text = contents["value"].as_str().unwrap();
    assert_eq!(contents["kind"], "plaintext");
    assert!(text.starts_with("Variable 1 pump\n") && !text.contains(['*', '`']), "{text}");
}

#[test]
fn settings_are_pulled_at_the_start_and_laid_over_the_initial_ones() {
    let options = json!({"severity": {"missing-header": "hint"}});
    let mut client = Client::start(
        json!({"capabilities": {"workspace": {"configuration": true}}, "initializationOptions": options}),
    );
    let answer = |client: &mut Client, settings: Value| {
        let id = client.wait_for(|message| message["method"] == "workspace/configuration")["id"].clone();
        client.send_bytes(json!({"jsonrpc": "2.0", "id": id, "result": [settings]}).to_string().as_bytes());
    };
    let wait_for = |client: &Client, wanted: [i64; 2]| {
        let severities =
            || client.diagnostics().iter().map(|found| found["severity"].clone()).collect::<Vec<_>>();
        while severities() != wanted {}
    };
    answer(&mut client, json!({"severity": {"repeated-literal": "error"}}));
    client.open("1 2 0\n3 3 2 0\n");
    wait_for(&client, [4, 1]);
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    answer(&mut client, json!({}));
    wait_for(&client, [4, 2]);
}

#[test]
fn hints_and_colours_cover_the_whole_of_a_long_range() {
    let lines = 60_000;
    let mut client =
        Client::editing(&format!("c 1 pump\np cnf 22 {lines}\n{}", "-1 22 0\n".repeat(lines as usize)));
    let whole = json!({"range": range((0, 0), (lines + 2, 0))});
    let hints = client.ask("inlayHint", whole.clone());
    let hinted =
        hints.as_array().unwrap().iter().map(|hint| hint["position"]["line"].as_u64().unwrap() as u32);
    assert!(hinted.eq(2..lines + 2));
    let colours = client.ask("semanticTokens/range", whole);
    assert_eq!(colours["data"].as_array().unwrap().len() as u32, 5 * (2 + 3 * lines));
}

#[test]
fn an_unknown_dollar_request_is_not_found() {
    assert_eq!(Client::editing("").request("$/unknown", json!({}))["code"], -32601);
}

#[test]
fn a_client_without_action_literals_gets_commands_that_make_the_edit() {
    let mut client = Client::start(json!({"capabilities": {}}));
    client.open("p cnf 1 1\n1 2 0\n");
    let actions =
        client.ask("codeAction", json!({"range": range((0, 0), (1, 5)), "context": {"diagnostics": []}}));
    assert!(actions[0]["command"].is_string() && actions[0].get("edit").is_none(), "{actions}");
    client.send_request("run", "workspace/executeCommand", actions[0].clone());
    let edit =
        client.wait_for(|message| message["method"] == "workspace/applyEdit")["params"]["edit"].clone();
    client.apply(&edit);
    assert!(client.settled().is_empty());
    assert_eq!(client.request("workspace/executeCommand", actions[0].clone())["code"], -32801);
}

#[test]
fn preparing_a_rename_and_a_nested_outline_go_only_to_clients_that_know_them() {
    for (capabilities, knows) in [(json!({}), false), (usual_capabilities(), true)] {
        let mut client = Client::start(json!({"capabilities": capabilities}));
        assert_eq!(client.offered["renameProvider"]["prepareProvider"] == true, knows);
        client.open("p cnf 1 1\nc rule\n1 0\n");
        let symbol = &client.ask("documentSymbol", json!({}))[0];
        assert_eq!(symbol["name"], "rule");
        assert_eq!(
            (symbol.get("selectionRange").is_some(), symbol.get("location").is_some()),
            (knows, !knows)
        );
    }
}

#[test]
fn the_server_registers_for_changes_of_the_settings() {
    let workspace = json!({"didChangeConfiguration": {"dynamicRegistration": true}});
    let client = Client::start(json!({"capabilities": {"workspace": workspace}}));
    let request = client.wait_for(|message| message["method"] == "client/registerCapability");
    assert_eq!(request["params"]["registrations"][0]["method"], "workspace/didChangeConfiguration");
}
