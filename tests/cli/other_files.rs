//! These tests ask the language server about files whose text it is not sent: certificates, and compressed
//! formulas.

use std::io::Write;

use serde_json::json;

use crate::client::Client;

const UNSAT: &str = "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n";
const SAT: &str = "p cnf 2 3\n1 2 0\n-1 0\n2 0\n";

#[test]
fn the_lens_of_a_certificate_checks_it_against_the_formula_on_the_disk() {
    let cases = [
        ("f.lrat", "Check this proof", "solve f.cnf --proof f.lrat", UNSAT, SAT),
        ("f.witness.json", "Check this witness", "solve f.cnf --witness f.witness.json", SAT, UNSAT),
        ("certs/claims.json", "Check these claims", "certify f.cnf", UNSAT, SAT),
    ];
    for (name, title, command, formula, other) in cases {
        let mut client = Client::start(json!({"capabilities": {}}));
        client.sandbox.write("f.cnf", formula).run(command);
        assert_eq!(client.turn_to(name).lens_titles(), [title]);
        let result = client.command("check", &[]);
        assert_eq!(result["verified"], true, "{result}");
        client.sandbox.write("f.cnf", other);
        assert_eq!(client.command("check", &[])["verified"], false, "{name}");
        std::fs::remove_file(client.sandbox.path("f.cnf")).unwrap();
        assert_eq!(client.command("check", &[])["verified"], false, "{name}");
    }
}

#[test]
fn a_certificate_under_the_ending_of_the_other_verdict_is_refused() {
    let mut client = Client::start(json!({"capabilities": {}}));
    client.sandbox.write("f.cnf", SAT).run("solve f.cnf --witness w.json").expect(10, "");
    std::fs::rename(client.sandbox.path("w.json"), client.sandbox.path("f.lrat")).unwrap();
    let result = client.turn_to("f.lrat").command("check", &[]);
    assert!(result["message"].as_str().unwrap().contains("its name says unsatisfiable"), "{result}");
    assert_eq!(result["verified"], false);
}

#[test]
fn the_claims_of_another_tool_get_no_lens() {
    let mut client = Client::start(json!({"capabilities": {}}));
    client.sandbox.write("claims.json", r#"{"claims": []}"#);
    assert_eq!(client.turn_to("claims.json").ask("codeLens", json!({})), json!(null));
    assert_eq!(client.command("check", &[])["verified"], false);
}

#[test]
fn a_compressed_formula_is_unpacked_and_a_cut_one_refused() {
    let mut client = Client::start(json!({"capabilities": {}}));
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(UNSAT.as_bytes()).unwrap();
    let packed = encoder.finish().unwrap();
    let file = json!({"uri": client.uri_of("f.cnf.gz")});
    client.sandbox.write("f.cnf.gz", &packed);
    assert_eq!(client.request("tierce/unpack", file.clone())["text"], UNSAT);
    client.sandbox.write("f.cnf.gz", &packed[..packed.len() - 6]);
    let refusal = client.request("tierce/unpack", file);
    assert!(refusal["message"].as_str().unwrap().starts_with("cannot read"), "{refusal}");
}
