//! These tests cover arithmetic miters: their proofs in outside checkers, what is said of them, and the
//! commands that gain from the pass.

use crate::formulas::Clauses;
use crate::generate::Random;
use crate::generate::adders::{Bug, Circuit, Design, Style};
use crate::peers;
use crate::proofs::untidy;
use crate::sandbox::Sandbox;

const DESIGNS: [Design; 2] = [
    Design { style: Style::Ands, has_prefix_adder: true, bug: None },
    Design { style: Style::Tables, has_prefix_adder: false, bug: None },
];
const FINDING: &str = "adders: two sums of the same 144 bits agree in all 24 outputs";

fn multipliers() -> Circuit {
    Circuit::multiplier_miter(12, DESIGNS, false, &mut Random(1))
}

fn scrambled(circuit: &Circuit) -> Clauses {
    circuit.clauses(false).scrambled(&mut Random(1))
}

/// The miters have merged gates, adders of both sizes, SAT calls for prefix carries, monomials, and an input
/// that occurs with one sign only.
#[test]
fn outside_checkers_accept_each_kind_of_step() {
    let compact = [Design::correct(Style::Compact, true), DESIGNS[0]];
    let mut guarded = Circuit::multiplier_miter(8, compact, false, &mut Random(2)).clauses(true);
    let [gate, pure, other] = guarded.fresh(3)[..] else { unreachable!() };
    guarded.clauses.extend([vec![gate], vec![-gate, pure, other]]);
    let booth = Circuit::multiplier_miter(7, DESIGNS, true, &mut Random(3));
    let plain = Circuit::multiplier_miter(8, DESIGNS, false, &mut Random(4));
    for (clauses, formats) in [
        (guarded.scrambled(&mut Random(1)), &["lrat"][..]),
        (scrambled(&booth), &["lrat"]),
        (untidy(&scrambled(&plain)), &["lrat", "drat"]),
    ] {
        let sandbox = Sandbox::of(&clauses);
        for format in formats {
            let proof = format!("p.{format}");
            sandbox.run(&format!("solve f.cnf --proof {proof}")).expect(20, "c adders: two sums");
            sandbox.run(&format!("check f.cnf {proof}")).expect(0, "s VERIFIED");
            assert!(peers::verifies(&sandbox, "f.cnf", &proof), "{proof}");
        }
    }
}

#[test]
fn solve_and_simplify_say_what_was_found() {
    let circuit = multipliers();
    // Sparse numbers make the pass work on a renumbered copy.
    let spread = |clause: Vec<i32>| clause.into_iter().map(|lit| 1000 * lit).collect();
    let sandbox = Sandbox::of(&circuit.clauses(false).clauses.into_iter().map(spread).collect());
    sandbox.run("solve f.cnf").expect(20, &format!("c {FINDING}\n"));
    sandbox.run("simplify f.cnf -o s.cnf").expect(0, FINDING).expect(0, "it is unsatisfiable");
    for command in ["solve f.cnf", "simplify f.cnf -o s.cnf"] {
        let found = &sandbox.run(&format!("{command} --json")).json()["adders"][0];
        assert!(FINDING.ends_with(found["summary"].as_str().unwrap()));
        let top = found["pairs"].as_array().unwrap().last().unwrap().as_array().unwrap();
        for output in circuit.compared.last().unwrap() {
            assert!(
                top.iter().any(|lit| lit.as_i64().unwrap().abs() == i64::from(1000 * output.abs())),
                "{top:?}"
            );
        }
    }
}

#[test]
fn the_pass_stands_aside_without_new_variables_and_for_another_engine() {
    let sandbox = Sandbox::of(&scrambled(&multipliers()));
    for args in [
        "solve f.cnf --timeout 0.5 --engine cdcl",
        "solve f.cnf --timeout 0.5 --proof p.rup",
        "simplify f.cnf -o s.cnf --proof p.drat --proof-format rup",
    ] {
        let run = sandbox.run(&format!("{args} --stats"));
        assert!(run.stderr.contains("ns/tick") && !run.to_string().contains("adders"), "{args}: {run}");
    }
}

#[test]
fn certify_the_gate_and_lift_take_the_proof() {
    let sandbox = Sandbox::of(&scrambled(&multipliers()));
    sandbox.run("certify f.cnf").expect(0, "1 of 1 file certified");
    sandbox.run(&format!("gate --checker {}", peers::lrat_trim().display())).expect(0, "1 claim");
    sandbox.run("simplify f.cnf -o s.cnf --map m").expect(0, FINDING);
    sandbox.run("solve s.cnf --proof s.lrat").expect(20, "");
    sandbox.run("lift f.cnf m s.lrat -o lifted.lrat").expect(0, "checked against the original");
    assert!(peers::verifies(&sandbox, "f.cnf", "lifted.lrat"));
}

#[test]
fn simplifying_two_circuits_keeps_their_models_and_merges_their_outputs() {
    let circuit = Circuit::multiplier_miter(7, DESIGNS, false, &mut Random(1));
    let sandbox = Sandbox::of(&circuit.encoder.clauses);
    let [a, b] = circuit.compared[7];
    let freeze = format!("1-14,{},{}", a.abs(), b.abs());
    sandbox.run(&format!("simplify f.cnf -o s.cnf --freeze {freeze}")).expect(0, "adders: two sums");
    sandbox.run(&format!("count s.cnf --project {freeze}")).expect(0, &format!("{}\n", 1 << 14));
    assert!(sandbox.read("s.cnf").lines().any(|line| {
        let lits: Vec<i32> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
        lits.len() == 3 && lits.contains(&a) && lits.contains(&-b)
    }));
}

#[test]
fn a_miter_with_a_bug_gets_a_model() {
    for bug in [Bug::FlippedWire, Bug::DroppedCarry, Bug::Trigger] {
        let designs = [DESIGNS[0], Design { bug: Some(bug), ..DESIGNS[1] }];
        let sandbox = Sandbox::of(&scrambled(&Circuit::multiplier_miter(16, designs, false, &mut Random(1))));
        sandbox.run("solve f.cnf").expect(10, "witness checked");
    }
}

#[test]
fn explain_ends_with_a_core_that_solve_refutes() {
    let sandbox = Sandbox::of(&scrambled(&multipliers()));
    sandbox.run("explain f.cnf --core core.cnf --timeout 600").expect(0, "too hard to decide");
    sandbox.run("solve core.cnf --timeout 60").expect(20, "");
}
