//! These tests follow a heading such as `c rest rule (roster.py:42)` back to the generator.

use serde_json::json;

use crate::client::{Client, range, usual_capabilities};
use crate::sandbox::Sandbox;

const ROSTER: &str = "\
p cnf 9 4
c rest rule (roster.py:42)
1 9 0
-1 5 0
c 3 shifts (roster.py:7)
-5 -1 0
c wishes (gone.py:1)
-9 0
";

/// Opens the formula in a folder below its generator.
fn editing() -> Client {
    let mut client = Client::start(json!({"capabilities": usual_capabilities()}));
    client.sandbox.write("roster.py", "");
    client.turn_to("out/roster.cnf").open(ROSTER);
    client
}

#[test]
fn a_source_that_exists_is_a_link_and_a_definition() {
    let mut client = editing();
    let generator = client.uri_of("roster.py");
    let links = json!([
        {"range": range((1, 13), (1, 25)), "target": format!("{generator}#L42")},
        {"range": range((4, 12), (4, 23)), "target": format!("{generator}#L7")},
    ]);
    assert_eq!(client.ask("documentLink", json!({})), links);
    assert_eq!(
        client.ask_at("definition", 1, 15),
        json!({"uri": generator, "range": range((41, 0), (41, 0))})
    );
}

#[test]
fn a_conflict_is_related_to_the_lines_that_wrote_it() {
    let mut client = editing();
    let generator = client.uri_of("roster.py");
    let diagnostics = client.settled();
    let error = diagnostics.iter().find(|diagnostic| diagnostic["code"] == "unsatisfiable").unwrap();
    let related = error["relatedInformation"].as_array().unwrap().iter();
    let mut cited: Vec<_> = related
        .filter(|related| related["location"]["uri"] == generator)
        .map(|related| (related["location"]["range"]["start"]["line"].as_u64(), related["message"].as_str()))
        .collect();
    cited.sort();
    let rest_rule = (Some(41), Some("wrote lines 3, 4: rest rule"));
    assert_eq!(cited, [(Some(6), Some("wrote line 6: 3 shifts")), rest_rule]);
    assert_eq!(client.ask("tierce/conflict", json!({}))["sources"].as_array().unwrap().len(), 2);
}

#[test]
fn lint_and_explain_print_the_source() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", ROSTER);
    sandbox.run("lint f.cnf").expect(1, "note: roster.py:42 wrote lines 3, 4: rest rule");
    sandbox.run("explain f.cnf").expect(0, "line 3:  1 9 0  (roster.py:42");
    let core = sandbox.run("explain --json f.cnf").json()["core"].take();
    let sources: Vec<_> =
        core.as_array().unwrap().iter().map(|member| member["source"].as_str().unwrap()).collect();
    assert_eq!(sources, ["roster.py:42", "roster.py:42", "roster.py:7", "gone.py:1"]);
}

#[test]
fn folding_many_headings_keeps_their_source() {
    let days = (1..60).map(|day| format!("c day {day} (roster.py:42)\n-{day} {} 0\n", day + 1));
    let text = format!("p cnf 60 61\n1 0\n-60 0\n{}", days.collect::<String>());
    Sandbox::new()
        .write("f.cnf", text)
        .run("explain f.cnf")
        .expect(0, "59 clauses under `c day # (roster.py:42)`");
}
