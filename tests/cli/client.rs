//! This module plays an editor's side of the protocol against the real binary.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub struct Client {
    pub sandbox: Sandbox,
    pub server: Child,
    messages: Receiver<Value>,
    /// The capabilities that the server has declared.
    pub offered: Value,
    pub uri: String,
    pub version: i64,
}

pub fn range(from: (u32, u32), to: (u32, u32)) -> Value {
    json!({"start": {"line": from.0, "character": from.1}, "end": {"line": to.0, "character": to.1}})
}

/// Returns the capabilities that nearly every editor has.
pub fn usual_capabilities() -> Value {
    json!({"textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "rename": {"prepareSupport": true},
    }})
}

impl Client {
    pub fn start(initialize: Value) -> Client {
        let sandbox = Sandbox::new();
        let mut server = sandbox.start("lsp --stdio");
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length: usize = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
                let mut body = vec![0; length + 2];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let mut client =
            Client { sandbox, server, messages, offered: Value::Null, uri: String::new(), version: 0 };
        client.offered = client.turn_to("f.cnf").request("initialize", initialize)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// Starts a client, and opens a document with `text`.
    pub fn editing(text: &str) -> Client {
        let mut client = Client::start(json!({"capabilities": usual_capabilities()}));
        client.open(text);
        client
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n", body.len()).and_then(|()| input.write_all(body)).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes());
    }

    pub fn wait_for(&self, wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.messages.recv_timeout(Duration::from_secs(120)).unwrap())
            .find(wanted)
            .unwrap()
    }

    /// Sends a request without waiting, so that no message which comes before the response is passed over.
    pub fn send_request(&mut self, id: &str, method: &str, params: Value) {
        self.send_bytes(
            json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string().as_bytes(),
        );
    }

    /// Sends a request, and returns the response's result, or else its error.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send_request("own", method, params);
        let response = self.wait_for(|message| message["id"] == "own");
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    /// Sends a request about the open document, and returns the result or the error.
    pub fn ask(&mut self, what: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        self.request(
            &if what.contains("tierce/") { what.into() } else { format!("textDocument/{what}") },
            params,
        )
    }

    pub fn ask_at(&mut self, what: &str, line: u32, character: u32) -> Value {
        self.ask(what, json!({"position": {"line": line, "character": character}, "context": {"includeDeclaration": true, "triggerKind": 1}}))
    }

    /// Runs one of the server's commands on the open document, and returns the result or the error.
    pub fn command(&mut self, name: &str, further: &[Value]) -> Value {
        let arguments = [&[json!(self.uri)], further].concat();
        self.request(
            "workspace/executeCommand",
            json!({"command": format!("tierce.{name}"), "arguments": arguments}),
        )
    }

    pub fn lens_titles(&mut self) -> Vec<String> {
        let lenses = self.ask("codeLens", json!({}));
        lenses
            .as_array()
            .unwrap()
            .iter()
            .map(|lens| lens["command"]["title"].as_str().unwrap().into())
            .collect()
    }

    pub fn uri_of(&self, name: &str) -> String {
        tower_lsp::lsp_types::Url::from_file_path(self.sandbox.path(name)).unwrap().into()
    }

    /// Makes another file of the sandbox the one that later calls are about.
    pub fn turn_to(&mut self, name: &str) -> &mut Client {
        self.uri = self.uri_of(name);
        self
    }

    /// Waits for a status of the present document that is as wanted.
    pub fn status(&self, wanted: impl Fn(&Value) -> bool) -> Value {
        let is_own =
            |message: &Value| message["method"] == "tierce/status" && message["params"]["uri"] == self.uri;
        self.wait_for(|message| is_own(message) && wanted(&message["params"]))["params"].clone()
    }

    /// Waits for the last status of the current version.
    pub fn last_status(&self) -> Value {
        self.status(|status| status["version"] == self.version && status["pending"] == false)
    }

    pub fn open(&mut self, text: &str) {
        self.version += 1;
        let item = json!({"uri": self.uri, "languageId": "dimacs", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn change(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    pub fn edit(&mut self, from: (u32, u32), to: (u32, u32), text: &str) {
        self.change(json!([{"range": range(from, to), "text": text}]));
    }

    /// Waits for the next diagnostics of the current version.
    pub fn diagnostics(&self) -> Vec<Value> {
        let is_current = |message: &Value| {
            message["params"]["version"] == self.version && message["params"]["diagnostics"].is_array()
        };
        self.wait_for(is_current)["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Returns the diagnostics and the status of each publication for the current version, up to the last
    /// one.
    pub fn publications(&self) -> Vec<(Vec<Value>, Value)> {
        let mut all: Vec<(Vec<Value>, Value)> = Vec::new();
        while all.last().is_none_or(|(_, status)| status["pending"] == true) {
            let diagnostics = self.diagnostics();
            all.push((
                diagnostics,
                self.wait_for(|message| message["method"] == "tierce/status")["params"].clone(),
            ));
        }
        all
    }

    /// Waits for the last diagnostics of the current version.
    pub fn settled(&self) -> Vec<Value> {
        self.publications().pop().unwrap().0
    }

    pub fn apply(&mut self, workspace_edit: &Value) {
        let edits = workspace_edit["changes"][&self.uri].as_array().unwrap().iter().rev();
        self.change(edits.map(|edit| json!({"range": edit["range"], "text": edit["newText"]})).collect());
    }

    /// Returns the codes of the next diagnostics, except the faint marks on a conflict's clauses.
    pub fn codes(&self) -> Vec<String> {
        let codes =
            self.diagnostics().into_iter().map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned());
        codes.filter(|code| code != "conflict-member").collect()
    }

    pub fn diagnostic(&self, code: &str) -> Value {
        std::iter::repeat_with(|| self.diagnostics())
            .flatten()
            .find(|diagnostic| diagnostic["code"] == code)
            .unwrap()
    }

    /// Waits until the current version is no longer being checked, and returns its state.
    pub fn verdict(&self) -> Value {
        let is_settled = |params: &Value| {
            params["version"] == self.version && params["state"].is_string() && params["state"] != "checking"
        };
        self.wait_for(|message| is_settled(&message["params"]))["params"]["state"].clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
