//! Our proofs before outside checkers.

use crate::formulas::{self, Clauses, dimacs};
use crate::peers;
use crate::sandbox::Sandbox;

#[track_caller]
pub fn assert_outsiders_accept(clauses: &Clauses, engine: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(clauses));
    for (proof, flag) in [("p.drat", ""), ("p.drat", "--binary"), ("p.lrat", ""), ("p.lrat", "--binary")] {
        let args = format!("solve f.cnf --engine {engine} --proof {proof} {flag}");
        sandbox.run(&args).expect(20, &format!("engine: {engine}"));
        let bytes = std::fs::read(sandbox.path(proof)).unwrap();
        assert_eq!(bytes.contains(&0), flag == "--binary");
        assert!(peers::verifies(&sandbox, "f.cnf", proof), "{args}");
        sandbox.run(&args).expect(20, "");
        assert!(bytes == std::fs::read(sandbox.path(proof)).unwrap(), "{args} is not reproducible");
    }
}

/// Repeated literals, a tautology and a repeated clause, all of which shift CaDiCaL's ids.
fn untidy(clauses: &Clauses) -> Clauses {
    let doubled = clauses.iter().map(|clause| [&clause[..], &clause[..1]].concat());
    [vec![1, -1], clauses[0].clone()].into_iter().chain(doubled).collect()
}

#[test]
fn proofs_of_both_engines_pass_in_all_encodings() {
    let chain = formulas::parity_chain(5000);
    let units_first = chain.iter().rev().cloned().collect();
    let tiny = vec![vec![1, 2], vec![-1, 2], vec![1, -2], vec![-1, -2]];
    for clauses in [untidy(&chain), formulas::renamed(&chain), chain, units_first, tiny] {
        assert_outsiders_accept(&clauses, "tiers");
        assert_outsiders_accept(&clauses, "cdcl");
    }
}

#[test]
fn proofs_with_real_search_pass() {
    let mut clauses = vec![vec![-1], vec![-60, 61], vec![60]];
    clauses.extend(formulas::pigeons(7));
    assert_outsiders_accept(&untidy(&clauses), "cdcl");
}

#[test]
fn the_outside_checkers_can_say_no() {
    let sandbox = Sandbox::with(&["pigeons.cnf"]);
    sandbox.write("p.drat", "0\n").write("p.lrat", "46 0 1 0\n");
    assert!(!peers::verifies(&sandbox, "pigeons.cnf", "p.drat"));
    assert!(!peers::verifies(&sandbox, "pigeons.cnf", "p.lrat"));
}
