use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::{Formula, Var};

use super::chains::{Scope, scope_that_pays};
use crate::checking::{self, CheckOptions, Proved};
use crate::formats::certificate::{Map, ProofFormat, ProofWriter, Scanner};
use crate::solving::lift::Lifter;
use crate::solving::preprocess::preprocess_by;
use crate::solving::schedule::Stage;
use crate::solving::{self, SolveOptions, Verdict};
use crate::testing::{self, Clauses};

/// Simplifies the formula, and returns the bytes of the map file.
fn simplified(formula: &Formula, frozen: &[u32], compact: bool) -> Vec<u8> {
    let frozen: Vec<Var> = frozen.iter().copied().map(Var::new).collect();
    let (mut derivation, mut file) = (Vec::new(), Vec::new());
    let mut writer = ProofWriter::new(&mut derivation, ProofFormat::Lrat, formula.clause_count());
    let stages = [Stage::Alone(super::PASS)];
    let (map, _) = preprocess_by(&stages, formula, &frozen, compact, &SolveOptions::default(), &mut writer)
        .unwrap()
        .unwrap();
    map.write(&derivation, &mut file).unwrap();
    file
}

fn read(file: &[u8]) -> Map {
    Map::read(&mut Scanner::open(Box::new(file)).unwrap()).unwrap()
}

fn result(clauses: &Clauses, frozen: &[u32]) -> Clauses {
    let mut left =
        testing::numbers(&read(&simplified(&Formula::from_clauses(clauses), frozen, false)).simplified);
    for clause in &mut left {
        clause.sort_by_key(|lit| lit.abs());
    }
    left.sort();
    left
}

fn mixed() -> impl Strategy<Value = Clauses> {
    let sparse = (4..12).prop_flat_map(|n| vec(vec(testing::literal(n), 2..=3), n as usize..4 * n as usize));
    prop_oneof![testing::clauses(10), testing::sliding_clauses(11), sparse]
}

proptest! {
    #![proptest_config(testing::cases(1000))]

    #[test]
    fn frozen_variables_keep_their_projection(clauses in mixed(), frozen: [u16; 2]) {
        let formula = Formula::from_clauses(&clauses);
        let mask = u32::from(frozen[0] | frozen[1] & 0x5555);
        let frozen: Vec<u32> = (1..=formula.variable_count()).filter(|var| mask >> (var - 1) & 1 == 1).collect();
        let smaller = read(&simplified(&formula, &frozen, false)).simplified;
        let projection = |formula| testing::models(formula).into_iter().map(|model| model & mask).collect::<BTreeSet<_>>();
        prop_assert_eq!(projection(&smaller), projection(&formula));
        prop_assert!(smaller.clause_count() <= formula.clause_count());
    }

    #[test]
    fn answers_lift_to_the_original(clauses in mixed(), frozen: u16, compact: bool, spread in prop_oneof![Just(1), Just(1000)], is_lrat: bool) {
        let formula = Formula::from_clauses(clauses.iter().map(|clause| clause.iter().map(|lit| lit * spread).collect::<Vec<_>>()));
        let frozen: Vec<u32> = (1..=formula.variable_count() / spread as u32).filter(|var| frozen >> var & 1 == 1).map(|var| var * spread as u32).collect();
        let file = simplified(&formula, &frozen, compact);
        let (map, format, mut proof) = (read(&file), if is_lrat { ProofFormat::Lrat } else { ProofFormat::Drat }, Vec::new());
        if let Verdict::Satisfiable(model) = solving::solve_with_proof(&map.simplified, &SolveOptions::default(), format, &mut proof).unwrap().verdict {
            prop_assert!(solving::lift_model(&formula, &map, &model).is_ok());
            return Ok(());
        }
        let options = CheckOptions { keeps_derivation: true, ..CheckOptions::default() };
        let refutation = checking::examine(&map.simplified, Box::new(&proof[..]), &options).unwrap().derivation.unwrap();
        let mut lifted = Vec::new();
        let mut writer = ProofWriter::new(&mut lifted, format, formula.clause_count());
        Lifter::read(&formula, Scanner::open(Box::new(&file[..])).unwrap()).unwrap().lift_proof(&refutation, &mut writer).unwrap();
        prop_assert!(matches!(checking::check(&formula, &lifted[..], &options), Ok(Proved::Unsatisfiable(_))));
    }

    #[test]
    fn clearing_finds_every_unit_of_a_sliding_formula(clauses in testing::sliding_clauses(9)) {
        let formula = Formula::from_clauses(&clauses);
        let (models, left) = (testing::models(&formula), result(&clauses, &(1..=formula.variable_count()).collect::<Vec<_>>()));
        for lit in formula.literals().iter().filter(|&&lit| models.iter().all(|&model| testing::holds(lit, model))) {
            prop_assert!(left.contains(&vec![lit.to_dimacs()]) || left == [[0; 0]], "{} in {:?}", lit, left);
        }
    }
}

#[test]
fn a_chain_becomes_the_relation_on_its_ends() {
    let implications: Clauses = (1..5000).map(|var| vec![-var, var + 1]).collect();
    assert_eq!(result(&implications, &[1, 5000]), [[-1, 5000]]);
    // Every five variables in a row have even parity. The first steps add clauses.
    let parities = (0..996).flat_map(|start| {
        let odd = (0..32u32).filter(|bits| bits.count_ones() % 2 == 1);
        odd.map(move |bits| {
            (0..5).map(|at| (start + at + 1) * if bits >> at & 1 == 1 { -1 } else { 1 }).collect()
        })
    });
    let left = result(&parities.collect(), &[1, 2, 3, 4, 996, 997, 998, 999]);
    assert!(left.len() <= 16 && left.iter().flatten().all(|lit| !(5..996).contains(&lit.abs())), "{left:?}");
}

#[test]
fn equal_variables_are_merged_and_clauses_shortened() {
    let mut clauses: Clauses =
        (3..50).flat_map(|var| [vec![1, var, var + 100], vec![-1, -var, -var - 100]]).collect();
    clauses.extend([vec![1, -2], vec![-1, 2], vec![2, 3, -103], vec![2, 4, 104, 9]]);
    let left = result(&clauses, &(2..150).collect::<Vec<_>>());
    assert!(
        left.len() == 94 && left.contains(&vec![2, 3]) && left.iter().flatten().all(|lit| lit.abs() > 1),
        "{left:?}"
    );
}

#[test]
fn only_long_chains_go_without_their_ends() {
    // The formula has many chains of this length, and each links the variable 1 to the variable 2.
    let scope = |length: i32| {
        let mut clauses = Clauses::new();
        for first in (3..20_000).step_by(length as usize) {
            let last = first + length - 1;
            clauses.extend([vec![-1, first], vec![-last, 2]]);
            clauses.extend((first..last).map(|var| vec![var, -var - 1]));
            clauses.push(vec![first, first + 1, -last]);
        }
        scope_that_pays(&Formula::from_clauses(&clauses))
    };
    assert_eq!(scope(3), Some(Scope::All));
    assert_eq!(scope(30), Some(Scope::Chains));
    assert_eq!(scope_that_pays(&Formula::from_clauses([[1, 2]])), None);
}
