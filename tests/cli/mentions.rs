//! These tests cover the language server on the names and numbers in claims, projections and weights.

use serde_json::{Value, json};

use crate::client::{Client, range};

/// The name of variable 1 has a character of two UTF-16 units. The no-break space is read as a blank.
const PLANT: [&str; 12] = [
    "c expect unsat assuming \u{1f6b0}pump, -v\u{e4}lve # not \u{1f6b0}pump, 1",
    "c expect 2 models assuming -1 3, ~ at, \u{1f6b0}pump (1)",
    "c p show\u{a0}1 2 0",
    "c ind 3 1 0",
    "c p weight -1 1 0",
    "c The \u{1f6b0}pump is number 1, assuming 1",
    "c 1 \u{1f6b0}pump",
    "c 2 v\u{e4}lve",
    "c 3 at[1,2]",
    "p cnf 3 2",
    "-1 2 0",
    "1 3 0",
];

fn plant() -> Client {
    Client::editing(&(PLANT.join("\r\n") + "\r\n"))
}

fn ranges(places: &Value) -> Vec<Value> {
    places.as_array().unwrap().iter().map(|place| place["range"].clone()).collect()
}

/// Returns the ranges of variable 1 in `PLANT`, apart from its naming comment.
fn uses_of_pump() -> Vec<Value> {
    let places =
        [(0, 24, 30), (1, 27, 29), (1, 39, 49), (2, 9, 10), (3, 8, 9), (4, 11, 13), (10, 0, 2), (11, 0, 1)];
    places.map(|(line, start, end)| range((line, start), (line, end))).into()
}

#[test]
fn every_mention_leads_to_the_name_and_to_all_others() {
    let mut client = plant();
    let name = range((6, 4), (6, 10));
    for place in uses_of_pump() {
        let number = |field: &Value| field.as_u64().unwrap() as u32;
        let (line, column) = (number(&place["end"]["line"]), number(&place["end"]["character"]) - 1);
        let hover = client.ask_at("hover", line, column);
        let opening = "**Variable 1** `\u{1f6b0}pump`\n\n2 occurrences: 1 positive, 1 negative.";
        assert!(hover["contents"]["value"].as_str().unwrap().starts_with(opening), "{hover}");
        assert_eq!(hover["range"], place);
        assert_eq!(client.ask_at("definition", line, column)["range"], name);
        assert_eq!(
            ranges(&client.ask_at("references", line, column)),
            [vec![name.clone()], uses_of_pump()].concat()
        );
        assert_eq!(ranges(&client.ask_at("documentHighlight", line, column)), uses_of_pump());
        let target = json!({"range": place, "placeholder": "\u{1f6b0}pump"});
        assert_eq!(client.ask_at("prepareRename", line, column), target);
    }
    assert_eq!(ranges(&client.ask_at("documentHighlight", 6, 7)), uses_of_pump());
}

#[test]
fn remarks_prose_counts_and_weights_are_no_mentions() {
    let mut client = plant();
    for (line, column) in
        [(0, 4), (0, 48), (0, 53), (1, 9), (1, 36), (2, 13), (4, 14), (5, 9), (5, 23), (5, 35)]
    {
        for request in ["hover", "definition", "references", "documentHighlight", "prepareRename"] {
            assert_eq!(client.ask_at(request, line, column), Value::Null, "{request} at {line}:{column}");
        }
    }
}

#[test]
fn renaming_from_a_claim_or_a_projection_changes_the_name_and_the_claims() {
    for (line, character) in [(0, 34), (2, 11)] {
        let mut client = plant();
        let position = json!({"line": line, "character": character});
        let renamed = client.ask("rename", json!({"position": position, "newName": "\u{9600} 2"}));
        let edits = json!([
            {"range": range((0, 32), (0, 38)), "newText": "-\u{9600} 2"},
            {"range": range((7, 4), (7, 9)), "newText": "\u{9600} 2"},
        ]);
        assert_eq!(renamed["changes"][&client.uri], edits);
        client.apply(&renamed);
        assert_eq!(client.ask_at("definition", 0, 34)["range"], range((7, 4), (7, 7)));
    }
}

#[test]
fn a_new_name_does_not_end_in_the_lone_cr_of_an_earlier_comment() {
    for line_break in ["\n", "\r\n"] {
        let mut client = Client::editing(&["c a\rc b", "p cnf 1 1", "1 0"].join(line_break));
        let renamed = client.ask("rename", json!({"position": {"line": 3, "character": 0}, "newName": "x"}));
        assert_eq!(renamed["changes"][&client.uri][0]["newText"], format!("c 1 x{line_break}"));
    }
}

const NAMES: &str = "c 1 p\u{fc}mp\r\nc 2 main valve\r\nc 3 at[1,2]\r\nc 4 twin\r\nc 5 twin\r\n\
                     c 6 slot #1\r\nc varname 7 3\r\nc 8 left\r\nc 9 right\r\n\
                     c 10 left, right\r\np cnf 10 0\r\n";

/// Returns what the line becomes with each completion that is offered at its `|`.
fn completed(client: &mut Client, line: &str) -> Vec<String> {
    let units = |text: &str| text.encode_utf16().collect::<Vec<u16>>();
    let cursor = units(line.split('|').next().unwrap()).len() as u32;
    let line = line.replace('|', "");
    client.open(&format!("{line}\r\n{NAMES}"));
    let offers = client.ask_at("completion", 0, cursor);
    let apply = |item: &Value| {
        let edit = &item["textEdit"];
        let [start, end] =
            ["start", "end"].map(|end| edit["range"][end]["character"].as_u64().unwrap() as usize);
        let mut text = units(&line);
        text.splice(start..end, units(edit["newText"].as_str().unwrap()));
        String::from_utf16(&text).unwrap()
    };
    offers["items"].as_array().map_or(Vec::new(), |items| items.iter().map(apply).collect())
}

#[test]
fn completion_in_a_claim_inserts_a_spelling_that_its_reader_takes() {
    let mut client = Client::start(json!({"capabilities": {}}));
    let cases: [(&str, &[&str]); 14] = [
        ("P\u{dc}|", &["p\u{fc}mp"]),
        ("p\u{fc}mp, -val|", &["p\u{fc}mp, -main valve"]),
        ("\u{2212}main v| # why", &["\u{2212}main valve # why"]),
        ("not p|, 3", &["not p\u{fc}mp, 3"]),
        ("-ma|in valve, 1", &["-main valve, 1"]),
        ("1,-at[1,|", &["1,-at[1,2]"]),
        ("unknown, p|", &["unknown, p\u{fc}mp"]),
        ("-tw|", &["-twin (4)", "-twin (5)"]),
        ("-slo|", &["-6"]),
        ("left, ri|", &["left, right (9)", "left, left, right"]),
        ("le|, right", &["left (8), right", "left, right, right"]),
        ("1|", &[]),
        ("1, -3|", &[]),
        ("1 # p|", &[]),
    ];
    for (typed, expected) in cases {
        let claim = |list: &str| format!("c expect sat assuming {list}");
        assert_eq!(
            completed(&mut client, &claim(typed)),
            Vec::from_iter(expected.iter().copied().map(claim))
        );
    }
    let all = completed(&mut client, "c test 1: unsat assuming -|");
    assert_eq!((all.len(), &all[6][..]), (10, "c test 1: unsat assuming -3 (7)"));
}

#[test]
fn completion_in_a_projection_or_a_weight_inserts_the_number() {
    let mut client = Client::start(json!({"capabilities": {}}));
    assert_eq!(completed(&mut client, "c p show 1 val| 0"), ["c p show 1 2 0"]);
    assert_eq!(completed(&mut client, "c ind p\u{fc}|"), ["c ind 1"]);
    assert_eq!(completed(&mut client, "c p weight -val| 0.5 0"), ["c p weight -2 0.5 0"]);
    for line in [
        "c p show 1 0 p|",
        "c p weight 1 p|",
        "c p| show 1 0",
        "c expect sat p|",
        "c expect sat assuming|",
        "c We start by assuming p|",
        "c # expect sat assuming p|",
    ] {
        assert_eq!(completed(&mut client, line), [""; 0], "{line}");
    }
}
