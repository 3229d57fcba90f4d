//! These tests cover the engines in `simplify`, and simplifying in `solve`.

use crate::formulas::{self, Clauses, dimacs};
use crate::generate::Random;
use crate::generate::sums::{ENCODINGS, Encoder, Encoding};
use crate::peers;
use crate::sandbox::Sandbox;

/// Returns a roster of 12 workers for up to two shifts each, with so many shifts that need one worker.
fn roster(shifts: usize, encoding: Encoding) -> Clauses {
    let mut encoder = Encoder::default();
    encoder.roster([12, 2, shifts, 1], encoding);
    encoder.clauses
}

#[test]
fn what_solve_refutes_by_structure_comes_out_as_the_empty_clause() {
    let mut parities = Encoder::default();
    parities.tseitin(50, true, &mut Random(1));
    let all = [
        formulas::parity_chain(50),
        formulas::tseitin(4, 12),
        parities.clauses,
        formulas::pigeons(11),
        // Only simplifying brings these two sums out.
        formulas::veiled_pigeons(10),
        formulas::routed(&formulas::pigeons(10), 8),
    ];
    for clauses in all {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", dimacs(&clauses));
        sandbox.run("simplify f.cnf -o s.cnf --map m --proof p.drat").expect(0, "it is unsatisfiable");
        assert!(sandbox.read("s.cnf").ends_with(" 1\n0\n"));
        sandbox.run("solve s.cnf --proof s.lrat").expect(20, "");
        sandbox.run("lift f.cnf m s.lrat -o f.lrat").expect(0, "unsatisfiable");
        assert!(peers::verifies(&sandbox, "f.cnf", "p.drat") && peers::verifies(&sandbox, "f.cnf", "f.lrat"));
    }
}

#[test]
fn frozen_variables_do_not_keep_a_refutation_out() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(&formulas::pigeons(12)));
    sandbox.run("simplify f.cnf -o s.cnf --freeze 1-30").expect(0, "it is unsatisfiable");
}

#[test]
fn a_sum_that_was_not_used_can_still_be_found() {
    let sandbox = Sandbox::new();
    for encoding in ENCODINGS {
        sandbox.write("f.cnf", dimacs(&roster(25, encoding)));
        for obstacle in ["--table-memory 0", "--proof p.rup"] {
            let run = sandbox.run(&format!("simplify f.cnf -o s.cnf --no-symmetry --json {obstacle}"));
            assert_eq!(run.json()["verdict"], "unknown");
            sandbox.run("solve s.cnf --engine tiers").expect(20, "(sums: ");
        }
    }
    for encoding in [Encoding::Direct, Encoding::Banded, Encoding::Totalizer] {
        // There is no sum until the first worker is taken off every shift.
        sandbox.write("f.cnf", dimacs(&roster(23, encoding)));
        sandbox.run("simplify f.cnf -o s.cnf --freeze 1-23 --no-symmetry").expect(0, "");
        let off = Vec::from_iter((1..=23).map(|var| format!("-{var}"))).join(",");
        sandbox.run(&format!("solve s.cnf --engine tiers --assume={off}")).expect(20, "(sums: ");
    }
}

#[test]
fn solve_takes_a_narrow_circuit_apart() {
    // Two chains of XOR gates take the same inputs, each in an order that is shuffled within short runs. The
    // inputs are AND gates, so that the clauses are no system of parities.
    let (mut encoder, random) = (Encoder::default(), &mut Random(1));
    let inputs = encoder.fresh(3000);
    let mut ends = Vec::new();
    for _ in 0..2 {
        let mut sum = inputs[0];
        for run in inputs[1..].chunks(4) {
            let mut pairs = Vec::from_iter(run.windows(2));
            random.shuffle(&mut pairs);
            for pair in pairs {
                let [both, next] = encoder.fresh(2)[..] else { unreachable!() };
                encoder.clauses.extend([
                    vec![-both, pair[0]],
                    vec![-both, pair[1]],
                    vec![both, -pair[0], -pair[1]],
                ]);
                encoder.parity(&[sum, both, next], false);
                sum = next;
            }
        }
        ends.push(sum);
    }
    encoder.parity(&ends, true);
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(&encoder.scrambled(random)));
    sandbox.run("solve f.cnf --proof p.lrat").expect(20, "engine: tiers (simplifying)");
    assert!(peers::verifies(&sandbox, "f.cnf", "p.lrat"));
}
