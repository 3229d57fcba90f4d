//! These tests cover symmetry breaking: its proofs in each format, what it says, and where it stays out.

use serde_json::json;

use crate::formulas::{Clauses, dimacs, symmetric_pigeons};
use crate::generate::sums::Encoder;
use crate::generate::{Random, symmetric};
use crate::peers;
use crate::proofs::untidy;
use crate::sandbox::Sandbox;

fn scrambled(clauses: Clauses) -> Clauses {
    let variables = clauses.iter().flatten().map(|lit| lit.abs()).max().unwrap();
    Encoder { clauses, variables }.scrambled(&mut Random(1))
}

#[test]
fn each_format_gets_just_its_own_steps() {
    let colouring = symmetric_pigeons(11);
    for clauses in [scrambled(symmetric::ramsey(18, [4, 4])), untidy(&colouring), scrambled(colouring)] {
        let sandbox = Sandbox::of(&clauses);
        for format in ["LRAT", "DRAT", "LSR", "DSR"] {
            let proof = format!("p.{}", format.to_lowercase());
            let run = sandbox.run(&format!("solve f.cnf --proof {proof}"));
            run.expect(20, "breaking symmetry").expect(20, &format!("{proof} as {format}\n"));
            assert_eq!(sandbox.run(&format!("check f.cnf {proof} --json")).json()["format"], format);
        }
        assert!(peers::verifies(&sandbox, "f.cnf", "p.lrat") && peers::verifies(&sandbox, "f.cnf", "p.drat"));
        assert!(3 * sandbox.read("p.lsr").len() < sandbox.read("p.lrat").len());
    }
}

#[test]
fn the_pass_stands_aside_under_rup_and_on_request() {
    let sandbox = Sandbox::of(&symmetric_pigeons(8));
    sandbox.run("solve f.cnf").expect(20, "breaking symmetry");
    for args in [
        "solve f.cnf --no-symmetry",
        "solve f.cnf --proof p.rup",
        "f.cnf p --lrat",
        "simplify f.cnf -o s.cnf --no-symmetry",
        "simplify f.cnf -o s.cnf --proof p.drat --proof-format rup",
        "count f.cnf",
    ] {
        let run = sandbox.run(&format!("{args} --stats"));
        assert!(run.stderr.contains("ns/tick") && !run.to_string().contains("symmetry"), "{args}: {run}");
    }
}

#[test]
fn certify_and_the_gate_take_the_lowered_proof() {
    let sandbox = Sandbox::of(&symmetric_pigeons(14));
    sandbox.run("certify f.cnf --no-symmetry --timeout 0.5").expect(1, "timed out");
    sandbox.run("certify f.cnf").expect(0, "1 of 1 file certified");
    sandbox.run(&format!("gate --checker {}", peers::lrat_trim().display())).expect(0, "1 claim");
}

#[test]
fn what_was_found_is_told_by_name() {
    let names =
        (0..10 * 9).map(|index| format!("c {} town{}_colour{}\n", index + 1, index / 9, index % 9 + 1));
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", names.collect::<String>() + &dimacs(&symmetric_pigeons(9)));
    let words = "9 interchangeable colours (1, 2, 3, 4, 5, 6 and 3 more), as in town0_colour1, town0_colour2";
    sandbox.run("solve f.cnf").expect(20, &format!("c symmetry: {words}"));
    sandbox.run("simplify f.cnf -o s.cnf").expect(0, &format!("symmetry: {words}"));
    for command in ["solve f.cnf", "simplify f.cnf -o s.cnf"] {
        let found = &sandbox.run(&format!("{command} --json")).json()["symmetries"];
        assert!(
            found
                .as_array()
                .unwrap()
                .iter()
                .any(|own| own["variables"] == json!([1, 2, 3, 4, 5, 6, 7, 8, 9]))
        );
    }
    sandbox.write("f.cnf", sandbox.read("f.cnf").replace("town0", "\x1b[2Jtown"));
    assert!(!sandbox.run("solve f.cnf").expect(20, "interchangeable colours").stdout.contains('\x1b'));
}

#[test]
fn a_model_is_one_of_the_users_formula() {
    let sandbox = Sandbox::of(&symmetric::ramsey(17, [4, 4]));
    sandbox.run("simplify f.cnf -o s.cnf --map m").expect(0, "16 interchangeable");
    sandbox.run("solve s.cnf --engine cdcl --witness s.json").expect(10, "");
    sandbox.run("lift f.cnf m s.json -o f.json").expect(0, "checked against the original");
}

#[test]
fn explain_ends_with_a_core_of_the_users_clauses() {
    let mut clauses = symmetric_pigeons(13);
    let own = clauses.len();
    clauses.extend([vec![500, 501], vec![-500, 502], vec![-501, -502]]);
    let sandbox = Sandbox::of(&clauses);
    let run = sandbox.run("explain f.cnf --core core.cnf --timeout 600 --json").expect(0, "");
    let core = run.json()["core"].as_array().unwrap().clone();
    assert!(core.iter().all(|member| member["clause"].as_u64().unwrap() <= own as u64));
    sandbox.run("solve core.cnf").expect(20, "");

    let sandbox = Sandbox::of(&symmetric::ramsey(18, [4, 4]));
    sandbox.run("explain f.cnf --timeout 600").expect(0, "too hard to decide");
}
