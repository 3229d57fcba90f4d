//! This module holds generators and slow, obvious oracles for the unit tests.

#[path = "../benches/generate/mod.rs"]
pub mod generate;

use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tierce_checker::{Formula, Lit, SoftClauses};

pub type Clauses = Vec<Vec<i32>>;

/// Returns a configuration with a fixed seed, so that a failure can be repeated. `TIERCE_SEED` picks another
/// seed.
pub fn cases(cases: u32) -> ProptestConfig {
    let seed = std::env::var("TIERCE_SEED").map_or(1, |seed| seed.parse().expect("a whole number"));
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn literal(variables: i32) -> impl Strategy<Value = i32> + Clone {
    (1..=variables, any::<bool>()).prop_map(|(var, sign)| if sign { var } else { -var })
}

/// Generates clauses of any shape, with repeats, tautologies and now and then the empty clause.
pub fn clauses(most_variables: i32) -> impl Strategy<Value = Clauses> {
    (1..=most_variables).prop_flat_map(|n| {
        let lits = |length| vec(literal(n), length);
        let clause = prop_oneof![1 => lits(0..=0), 20 => lits(1..=1), 80 => lits(2..=2), 300 => lits(3..=4)];
        vec(clause, 0..=6 * n as usize)
    })
}

/// Generates clauses that all slide when the variables are in the order of their numbers.
pub fn sliding_clauses(most_variables: i32) -> impl Strategy<Value = Clauses> {
    (1..=most_variables).prop_flat_map(|n| {
        let shape = prop_oneof![1 => vec(literal(n.min(3)), 1..=4), 4 => three_distinct(n.min(3))];
        let clause = (0..=(n - 3).max(0), shape)
            .prop_map(|(shift, lits)| lits.into_iter().map(|lit| lit + lit.signum() * shift).collect());
        vec(clause, 0..=5 * n as usize)
    })
}

fn three_distinct(n: i32) -> impl Strategy<Value = Vec<i32>> {
    vec(any::<bool>(), n as usize)
        .prop_map(|signs| (1..).zip(signs).map(|(v, s)| if s { v } else { -v }).collect())
}

/// Renames the variables of the generated clauses at random.
pub fn renamed(clauses: impl Strategy<Value = Clauses>) -> impl Strategy<Value = Clauses> {
    clauses.prop_flat_map(|clauses| {
        let largest = clauses.iter().flatten().map(|lit| lit.abs()).max().unwrap_or(0);
        Just((1..=largest).collect::<Vec<i32>>()).prop_shuffle().prop_map(move |names| {
            let rename = |lit: &i32| lit.signum() * names[lit.unsigned_abs() as usize - 1];
            clauses.iter().map(|clause| clause.iter().map(rename).collect()).collect()
        })
    })
}

/// Bit i of an assignment is the value of variable i + 1.
pub fn holds(lit: Lit, assignment: u32) -> bool {
    (assignment >> (lit.var().to_dimacs() - 1) & 1 == 1) == lit.is_positive()
}

/// Returns every model, by trying all assignments.
pub fn models(formula: &Formula) -> Vec<u32> {
    let satisfies = |&bits: &u32| formula.clauses().all(|clause| clause.iter().any(|&lit| holds(lit, bits)));
    (0..1 << formula.variable_count()).filter(satisfies).collect()
}

/// Returns the values that the models give to the first so many variables.
pub fn shared_assignments(formula: &Formula, shared: u32) -> BTreeSet<u32> {
    let mut formula = formula.clone();
    formula.declare_count(shared);
    models(&formula).into_iter().map(|bits| bits % (1 << shared)).collect()
}

pub fn least_cost(hard: &Formula, soft: &SoftClauses) -> Option<u128> {
    let cost = |bits| {
        let paid = soft.iter().filter(|(_, clause)| !clause.iter().any(|&lit| holds(lit, bits)));
        paid.map(|(weight, _)| u128::from(weight)).sum()
    };
    models(hard).into_iter().map(cost).min()
}

pub fn numbers(formula: &Formula) -> Clauses {
    formula.clauses().map(|clause| clause.iter().map(|lit| lit.to_dimacs()).collect()).collect()
}

/// Returns a command that runs one of the programs that `theory/check` extracts from the proved code.
pub fn proved_program(name: &str) -> Command {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/theory").join(name);
    assert!(path.is_file(), "there is no {}; run theory/check", path.display());
    Command::new(path)
}

/// A list of questions for `theory/ocaml/oracle.ml`, each with the answer of the Rust code.
#[derive(Default)]
pub struct Questions(Vec<(String, Vec<i32>)>);

impl Questions {
    pub fn add(&mut self, name: &str, lists: &[Vec<i32>], ours: Vec<i32>) {
        let mut question = name.to_owned();
        for list in lists {
            question.push(';');
            question.extend(list.iter().map(|number| format!(" {number}")));
        }
        self.0.push((question, ours));
    }

    #[track_caller]
    pub fn expect_same_answers(self) {
        self.expect(|ours, proved| ours == proved);
    }

    #[track_caller]
    pub fn expect(self, agree: impl Fn(&[i32], &[i32]) -> bool) {
        let mut input = tempfile::tempfile().unwrap();
        let text: String = self.0.iter().flat_map(|(question, _)| [question, "\n"]).collect();
        input.write_all(text.as_bytes()).unwrap();
        input.rewind().unwrap();
        let output = proved_program("oracle").stdin(input).output().unwrap();
        let answers = String::from_utf8(output.stdout).unwrap();
        assert_eq!(answers.lines().count(), self.0.len(), "{}", String::from_utf8_lossy(&output.stderr));
        for ((question, ours), answer) in self.0.iter().zip(answers.lines()) {
            let proved: Vec<i32> = answer.split_whitespace().map(|word| word.parse().unwrap()).collect();
            assert!(agree(ours, &proved), "{question}\n  Rust:   {ours:?}\n  proved: {proved:?}");
        }
    }
}
