use tierce_checker::{Formula, Lit};

use super::finding::{Equalities, Finding, find};
use super::proof;
use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::checking::{check_model, pipeline};
use crate::solving::kernel::Meter;
use crate::solving::{self, Engine, SolveOptions, Verdict};
use crate::testing::generate::Random;
use crate::testing::generate::adders::{Bug, Circuit, Design, STYLES, Style};

const MEMORY: u64 = 1 << 30;

fn scrambled(circuit: &Circuit, is_one_sided: bool, random: &mut Random) -> Formula {
    Formula::from_clauses(circuit.clauses(is_one_sided).scrambled(random))
}

fn search(formula: &Formula, memory: u64, wants_model: bool) -> Finding {
    find(formula, memory, wants_model, || {}, Meter::new(&Stop::new())).unwrap()
}

fn equalities(formula: &Formula, memory: u64) -> Box<Equalities> {
    let Finding::Equalities(equalities) = search(formula, memory, true) else {
        panic!("no outputs are equal")
    };
    equalities
}

/// Has the checker confirm the steps, and that just the clauses which are handed on are live. Returns those,
/// and the number of lemmas.
fn checked(formula: &Formula, equalities: &Equalities) -> (Formula, u64) {
    let write = |proof: &mut _, stop: &Stop| proof::write(formula, equalities, proof, stop).unwrap();
    let (problem, checker) = pipeline::run(formula, None, &Stop::new(), &Progress::default(), write).unwrap();
    let (extended, mut checker) = (problem.mapped(|lit| problem.origin.lit(lit)), checker.unwrap());
    assert!(
        extended.clauses().enumerate().all(|(index, clause)| checker.holds(problem.origin.id(index), clause))
    );
    assert_eq!(checker.live_clauses().count(), extended.clause_count());
    (extended, checker.lemmas())
}

fn has_model(formula: &Formula) -> bool {
    let outcome = solving::solve(formula, &SolveOptions { engine: Engine::Cdcl, ..SolveOptions::default() });
    matches!(outcome.unwrap().verdict, Verdict::Satisfiable(_))
}

#[test]
fn random_adder_trees_agree_with_brute_force() {
    let random = &mut Random(1);
    // These count the models by simulation, and the proofs for a correct miter and for one with a bug.
    let mut seen = [0; 3];
    for case in 0..600 {
        let bug = [None, None, Some(Bug::FlippedWire), Some(Bug::DroppedCarry), Some(Bug::Trigger)][case % 5];
        let (inputs, width) = (6 + random.below(6) as usize, 3 + random.below(4) as usize);
        let circuit = Circuit::random_miter(inputs, width, bug, random);
        let (formula, differs) = (scrambled(&circuit, case % 3 == 0, random), circuit.has_difference());
        assert!(bug.is_some() || !differs, "{case}");
        match search(&formula, MEMORY, case % 2 == 0) {
            Finding::Nothing => {}
            Finding::Model(lits) => {
                assert!(differs && check_model(&formula, &lits).is_ok(), "{case}");
                seen[0] += 1;
            }
            Finding::Equalities(equalities) => {
                assert_eq!(has_model(&checked(&formula, &equalities).0), differs, "{case}");
                seen[1 + usize::from(differs)] += 1;
            }
        }
    }
    assert!(seen[0] >= 150 && seen[1] >= 200 && seen[2] >= 30, "{seen:?}");
}

#[test]
fn multipliers_agree_in_all_outputs_whatever_their_gates() {
    let random = &mut Random(2);
    for (index, style) in STYLES.into_iter().enumerate() {
        for case in 0..8 {
            let [has_prefix_adder, is_booth, is_one_sided] = [1, 2, 4].map(|bit| case & bit != 0);
            let designs =
                [Design::correct(style, has_prefix_adder), Design::correct(STYLES[(index + 1) % 3], false)];
            let formula =
                scrambled(&Circuit::multiplier_miter(8, designs, is_booth, random), is_one_sided, random);
            let equalities = equalities(&formula, MEMORY);
            let summary = &equalities.descriptions[0].summary;
            assert!(summary.ends_with("agree in all 16 outputs"), "{style:?} {case}: {summary}");
            let (extended, lemmas) = checked(&formula, &equalities);
            assert!(!has_model(&extended));
            let estimate = equalities.size.lemmas;
            assert!((lemmas * 9 / 10..2 * lemmas).contains(&estimate), "{estimate} for {lemmas}");
        }
    }
}

#[test]
fn the_pairs_are_the_outputs_from_the_lowest_on() {
    let designs = [Design::correct(Style::Ands, false); 2];
    let circuit = Circuit::multiplier_miter(10, designs, false, &mut Random(3));
    let found = equalities(&Formula::from_clauses(circuit.clauses(false).clauses), MEMORY);
    let [sums] = &found.descriptions[..] else { panic!("{:?}", found.descriptions) };
    assert_eq!(sums.summary, "two sums of the same 100 bits agree in all 20 outputs");
    let unordered = |[a, b]: [i32; 2]| [a.abs().min(b.abs()), a.abs().max(b.abs()), (a * b).signum()];
    let pairs: Vec<_> = sums.pairs.iter().map(|pair| unordered(pair.map(Lit::to_dimacs))).collect();
    assert!(
        pairs.len() >= 17 && Vec::from_iter(circuit.compared.into_iter().map(unordered)).ends_with(&pairs)
    );
}

#[test]
fn sums_that_nothing_compares_are_found_side_by_side() {
    let random = &mut Random(6);
    let mut circuit = Circuit::new(40);
    for word in circuit.inputs.clone().chunks(20) {
        let columns: Vec<_> = word.chunks(4).map(<[i32]>::to_vec).collect();
        let designs = [Design::correct(Style::Ands, true), Design::correct(Style::Compact, false)];
        circuit.compare_sums([columns.clone(), columns], designs, random);
    }
    let formula = Formula::from_clauses(circuit.encoder.scrambled(random));
    let Finding::Equalities(found) = search(&formula, MEMORY, false) else { panic!("no outputs are equal") };
    checked(&formula, &found);
    let pairs: Vec<usize> = found.descriptions.iter().map(|sums| sums.pairs.len()).collect();
    assert!(found.has_all_pairs && pairs == [5, 5], "{:?}", found.descriptions);
}

#[test]
fn a_bug_that_one_input_in_billions_shows_gets_its_model() {
    let random = &mut Random(4);
    for _ in 0..10 {
        let designs = [Design::any(None, random), Design::any(Some(Bug::Trigger), random)];
        let formula = scrambled(&Circuit::multiplier_miter(16, designs, false, random), false, random);
        let Finding::Model(lits) = search(&formula, MEMORY, true) else { panic!("{designs:?}") };
        check_model(&formula, &lits).unwrap();
    }
}

#[test]
fn the_chain_ends_where_its_proof_would_not_fit() {
    let random = &mut Random(5);
    let mut circuit = Circuit::new(409);
    let (low, high) = circuit.inputs.split_at(9);
    let columns: Vec<_> = low.chunks(3).chain([high, &[]]).map(<[i32]>::to_vec).collect();
    circuit.compare_sums(
        [columns.clone(), columns],
        [Style::Tables, Style::Ands].map(|style| Design::correct(style, false)),
        random,
    );
    let formula = scrambled(&circuit, false, random);
    let whole = equalities(&formula, MEMORY);
    let memory = whole.size.memory().unwrap() * 3 / 4;
    let partial = equalities(&formula, memory);
    assert!(whole.has_all_pairs);
    assert!(!partial.has_all_pairs && partial.size.memory() <= Some(memory));
    assert!(!partial.descriptions[0].summary.contains("all"));
    assert!(matches!(search(&formula, 1 << 20, true), Finding::Nothing));
}
