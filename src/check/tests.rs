use super::*;
use crate::certificate::{Hint, Lemma, Step, Witness};
use crate::cnf::{ClauseId, Formula, Lit, Var};

const SQUARE: [[i32; 2]; 4] = [[1, 2], [-1, 2], [1, -2], [-1, -2]];

/// Checks steps in the text form of LRAT, separated by semicolons.
fn check(formula: &Formula, proof: &str) -> Result<u64, Fault> {
    let mut checker = LratChecker::new(formula);
    for step in proof.split(';') {
        let numbers: Vec<i64> = step.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let mut lists = numbers[1..].split(|&n| n == 0);
        let first = lists.next().unwrap();
        if step.contains('d') {
            for &id in first {
                checker.step(Step::Delete { id: ClauseId(id as u64), lits: &[] })?;
            }
            continue;
        }
        let lits: Vec<Lit> = first.iter().map(|&n| Lit::new(n as i32)).collect();
        let repeat = lits.iter().skip(1).position(|&lit| lit == lits[0]);
        let (lits, witness) = lits.split_at(repeat.map_or(lits.len(), |at| at + 1));
        let hints: Vec<Hint> = lists.next().unwrap().iter().copied().map(Hint).collect();
        checker.step(Step::Add(Lemma { id: ClauseId(numbers[0] as u64), lits, witness, hints: &hints }))?;
    }
    checker.finish().map(|refutation| refutation.lemmas())
}

fn on_square(proof: &str) -> Result<u64, Fault> {
    check(&Formula::from_clauses(SQUARE), proof)
}

#[test]
fn valid_proofs_are_accepted() {
    assert_eq!(on_square("5 2 0 1 2 0; 5 d 1 2 0; 6 0 5 3 4 0"), Ok(2));
    assert_eq!(on_square("9000000000000 2 2 0 1 2 99 0; 6 0 9000000000000 1 3 4 0; 7 0 0"), Ok(2));
    assert_eq!(on_square("5 2000000000 -1 0 0; 6 -2000000000 1 0 -5 0; 7 2 0 1 2 0; 8 0 7 3 4 0"), Ok(4));
    assert_eq!(on_square("5 1 0 -2 1 -4 3 0; 6 0 5 2 4 0").map(|_| ()), Ok(()));
}

#[test]
fn each_flaw_of_a_proof_is_found() {
    let (id, lit) = (ClauseId, Lit::new);
    assert_eq!(on_square("5 2 0 1 2 0"), Err(Fault::NoEmptyClause));
    assert_eq!(on_square("5 0 0"), Err(Fault::NoConflict));
    assert_eq!(on_square("5 0 1 2 0"), Err(Fault::NotUnit(id(1))));
    assert_eq!(on_square("5 2 0 1 5 0"), Err(Fault::UnknownHint(id(5))));
    assert_eq!(on_square("4 d 2 0; 5 2 0 1 2 0"), Err(Fault::UnknownHint(id(2))));
    assert_eq!(on_square("5 2 0 1 2 0; 5 d 5 0; 6 0 5 3 4 0"), Err(Fault::UnknownHint(id(5))));
    assert_eq!(on_square("4 2 0 1 2 0"), Err(Fault::IdInUse(id(4))));
    assert_eq!(on_square("5 1 0 -2 1 0"), Err(Fault::MissingCandidate { pivot: lit(1), candidate: id(4) }));
    assert_eq!(on_square("5 1 0 -3 0"), Err(Fault::NotACandidate { pivot: lit(1), candidate: id(3) }));
    assert_eq!(on_square("5 1 0 -2 -4 3 0"), Err(Fault::OpenGroup(id(2))));
    assert_eq!(
        on_square("5 3 0 0; 6 -3 0 0"),
        Err(Fault::MissingCandidate { pivot: lit(-3), candidate: id(5) })
    );
}

#[test]
fn a_deletion_must_name_the_clause_that_it_means() {
    let formula = Formula::from_clauses(SQUARE);
    let delete = |lits: &[i32]| {
        let lits: Vec<Lit> = lits.iter().copied().map(Lit::new).collect();
        LratChecker::new(&formula).step(Step::Delete { id: ClauseId(1), lits: &lits })
    };
    assert_eq!(delete(&[2, 1, 2]), Ok(()));
    assert_eq!(delete(&[1]), Err(Fault::WrongDeletion(ClauseId(1))));
    assert_eq!(delete(&[1, 2, 3]), Err(Fault::WrongDeletion(ClauseId(1))));
}

fn witness(order: &str, path: &str) -> Result<Witness, String> {
    let text =
        format!(r#"{{"format": "tierce-witness", "version": 1, "order": [{order}], "path": [{path}]}}"#);
    Witness::read_json(text.as_bytes()).map_err(|error| error.to_string())
}

#[test]
fn a_path_spells_its_assignment() {
    let stored = witness("1, 2, 3, 4, 5", r#""101", "010", "101""#).unwrap();
    let model = check_witness(&Formula::from_clauses([[1, 5]]), stored).unwrap();
    assert_eq!(model.literals().map(Lit::to_dimacs).collect::<Vec<_>>(), [1, -2, 3, -4, 5]);
}

#[test]
fn witnesses_of_any_length_survive_their_file() {
    for length in 0..6 {
        let lits = &[3, -1, -2, 5, -4].map(Lit::new)[..length];
        let mut text = Vec::new();
        Witness::from_literals(lits.iter().copied()).write_json(&mut text).unwrap();
        let units = Formula::from_clauses(lits.iter().map(|lit| [lit.to_dimacs()]));
        let model = check_witness(&units, Witness::read_json(&text[..]).unwrap()).unwrap();
        assert_eq!(model.witness().order().len(), length);
    }
}

#[test]
fn each_flaw_of_a_witness_is_found() {
    let formula = Formula::from_clauses([[1, 2], [3, 4]]);
    let fault = |order, path| check_witness(&formula, witness(order, path).unwrap()).unwrap_err().fault;
    assert_eq!(fault("1, 2, 3, 4", r#""111""#), Fault::PathLength { variables: 4, expected: 2, found: 1 });
    assert_eq!(fault("1, 2, 3, 4", r#""111", "011""#), Fault::NoOverlap(1));
    assert_eq!(fault("1, 2, 3, 1", r#""111", "110""#), Fault::RepeatedVariable(Var::new(1)));
    assert_eq!(fault("1, 2, 3", r#""111""#), Fault::MissingVariable(Var::new(4)));
    assert_eq!(fault("1, 2, 3, 4", r#""110", "100""#), Fault::Unsatisfied(ClauseId(2)));
    assert!(witness("1, 2, 3", r#""11""#).unwrap_err().contains("3 digits"));
    assert!(witness("1, 2, 3", r#""121""#).unwrap_err().contains("0 or 1"));
    assert!(witness("0", r#""1""#).unwrap_err().contains("no variable"));
    let newer = Witness::read_json(&br#"{"format": "tierce-witness", "version": 2}"#[..]);
    assert!(newer.unwrap_err().to_string().contains("newer Tierce"));
}
