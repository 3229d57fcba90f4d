//! These tests cover `tierce lint`.

use insta::assert_snapshot;

use crate::formulas::{self, dimacs};
use crate::sandbox::Sandbox;

const UNTIDY: &str = "c 1 caf\u{e9}\np cnf 3 3\n1, 2 2 0\n1 -1 0\n-2 3 0\n3 -2 0\n";

#[test]
fn text() {
    let sandbox = Sandbox::with(&["conveyor.cnf"]);
    sandbox.write("sub/untidy.cnf", UNTIDY).write("sub/my.cnf", "# The server\n[mysqld]\nport = 1\n");
    assert_snapshot!(sandbox.run("lint ."));
}

#[test]
fn machine_formats() {
    let sandbox = Sandbox::new();
    sandbox.write("a,b %.cnf", "c 1 [x]{0}%0A\x1b\np cnf 1 2\n1 0\n-1 0\n");
    let json = |format: &str| {
        serde_json::to_string_pretty(&sandbox.run(&format!("lint . {format}")).expect(1, "").json()).unwrap()
    };
    let sarif = json("--format sarif").replace(env!("CARGO_PKG_VERSION"), "VERSION");
    assert_snapshot!([sandbox.run("lint . --format github").stdout, json("--json"), sarif].join("\n"));
}

#[test]
fn exit_codes_follow_the_severities() {
    let sandbox = Sandbox::with(&["empty-tier.cnf", "alternating.cnf"]);
    sandbox.run("lint alternating.cnf").expect(0, "0 errors");
    sandbox
        .run("lint empty-tier.cnf --severity empty-tier=info")
        .expect(0, "info: this clause conflicts with 7 others");
    sandbox.run("lint empty-tier.cnf --severity empty=off").expect(2, "no diagnostic code");
    sandbox.run("lint absent.cnf empty-tier.cnf").expect(2, "[empty-tier]");
    sandbox.run_with_input("lint -", "").expect(1, "empty-file");
}

#[test]
fn fixing_keeps_the_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.replace('\n', "\r\n").chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", encode(UNTIDY)).run("lint --fix f.cnf").expect(0, "0 warnings");
        assert_eq!(
            std::fs::read(sandbox.path("f.cnf")).unwrap(),
            encode("c 1 caf\u{e9}\np cnf 3 2\n1 2 0\n-2 3 0\n")
        );
    }
}

#[test]
fn fixing_hides_no_damage_unless_told_to() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 1 9\n1 0\n").run("lint --fix f.cnf").expect(1, "--unsafe-fixes");
    sandbox.run("lint --fix --unsafe-fixes f.cnf").expect(0, "1 fixed");
    sandbox.run_with_input("lint --fix -", "1 0").expect(2, "cannot fix");
}

#[test]
fn a_named_configuration_file_can_be_skipped_but_no_broken_formula() {
    let sandbox = Sandbox::new();
    let lint =
        |name: &str, text: &str| sandbox.write(name, text).run(&format!("lint --skip-configuration {name}"));
    for text in
        ["[mysqld]\nport = 1\n", "# Debian\n!includedir /etc/mysql/\n", "; x\n[Client]\n", "HOME = .\n"]
    {
        lint("my.cnf", text).expect(0, "my.cnf is not DIMACS");
        sandbox.run("lint my.cnf").expect(1, "error");
        lint("my.dimacs", text).expect(1, "error");
    }
    for text in ["# made by hand\np cnf 1 1\n1 0\n", "1 x 0\n", "", "<html>\n", "p inccnf\n"] {
        lint("f.cnf", text).expect(1, "error");
    }
}

/// Returns the code, the level and the line of each finding about sliding.
fn on_sliding(clauses: &str, flags: &str) -> Vec<String> {
    let text = format!("p cnf 999 {}\n{clauses}", clauses.lines().count());
    let report = Sandbox::new().run_with_input(&format!("lint - --json {flags}"), &text).json();
    let findings = report["findings"].as_array().unwrap().iter();
    let words = findings.map(|found| format!("{} {} {}", found["code"], found["severity"], found["line"]));
    words.filter(|words| words.contains("sliding")).map(|words| words.replace('"', "")).collect()
}

/// Returns `count` clauses that slide if `step` is 1, and otherwise only after renumbering.
fn chain(count: usize, step: usize) -> String {
    (0..count).map(|link| format!("-{} {} 0\n", 1 + link * step, 1 + (link + 1) * step)).collect()
}

/// These clauses slide in no order.
const WIDE: [&str; 2] = ["901 902 903 904 0\n", "-901 902 903 904 0\n"];

#[test]
fn only_a_file_that_nearly_slides_is_told_of_its_exceptions() {
    let with = |exceptions: usize, others: usize| WIDE[..exceptions].concat() + &chain(others, 1);
    assert_eq!(on_sliding(&with(1, 9), ""), ["non-sliding-clause info 2"]);
    assert_eq!(on_sliding(&with(2, 98), ""), ["non-sliding-clause info 2", "non-sliding-clause info 3"]);
    for clauses in [with(1, 0), with(1, 8), with(2, 97)] {
        assert_eq!(on_sliding(&clauses, ""), [""; 0]);
        assert_eq!(
            on_sliding(&clauses, "--severity non-sliding-clause=error"),
            ["non-sliding-clause error 1"]
        );
    }
    assert_eq!(on_sliding(&with(1, 9), "--severity non-sliding-clause=off"), [""; 0]);
}

#[test]
fn renumbering_is_proposed_only_if_the_file_would_nearly_slide() {
    assert_eq!(on_sliding(&chain(20, 5), ""), ["sliding-order info 1"]);
    assert_eq!(on_sliding(&(chain(98, 5) + &WIDE.concat()), ""), ["sliding-order info 1"]);
    let partly = chain(20, 5) + &WIDE.concat();
    assert_eq!(on_sliding(&partly, ""), [""; 0]);
    assert_eq!(on_sliding(&partly, "--severity sliding-order=warning"), ["sliding-order warning 1"]);
}

#[test]
fn a_counting_argument_lists_its_variables_with_names_before_numbers() {
    let pigeons = dimacs(&formulas::pigeons(4));
    let names = |vars: &[u32]| -> String { vars.iter().map(|var| format!("c {var} v{var}\n")).collect() };
    for (named, list) in [
        (&[][..], "1-20"),
        (&[3, 5], "1, 2, v3, 4, v5, 6-20"),
        (&[2, 4, 6, 8, 10, 12, 14, 16, 18], "v2, v4, v6, v8, v10, v12, v14, v16 and 12 more"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", names(named) + &pigeons);
        sandbox.run("lint f.cnf").expect(1, &format!("allow 4; the variables are {list} [unsatisfiable]"));
        sandbox.run("show f.cnf").expect(0, &format!("The variables are {list}."));
    }
}
