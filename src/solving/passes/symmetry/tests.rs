use std::collections::BTreeSet;

use tierce_checker::{Formula, Lit, Var};

use super::budget::{Budget, Earnings};
use super::search::{Broken, Limits, search};
use super::{Symmetry, SymmetryKind};
use crate::base::cnf::Origin;
use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::checking::{check_model, pipeline};
use crate::solving::kernel::{Meter, Stats};
use crate::solving::{self, SolveOptions, Verdict};
use crate::testing::generate::sums::Encoder;
use crate::testing::generate::{Random, symmetric};
use crate::testing::{self, Clauses};

/// The clauses that the pass has derived, and the way back for their models.
struct Checked {
    left: Formula,
    origin: Origin,
    groups: usize,
    symmetries: Vec<Symmetry>,
}

/// Breaks what symmetry there is, and has the checker confirm the steps and the clauses that they leave.
fn broken(formula: &Formula, frozen: &[Var]) -> Option<Checked> {
    let stop = Stop::new();
    let budget = Budget::new(Meter::new(&stop), Earnings::new(true));
    let Broken { derivation, extension, symmetries } = search(
        formula,
        frozen,
        Limits { memory: 1 << 30, is_lowered: false, most_for_reach: usize::MAX },
        budget,
        |_| Ok(None),
    )
    .unwrap()?;
    let write = |proof: &mut _, stop: &Stop| derivation.write(formula, proof, stop).unwrap();
    let ((left, ids), checker) = pipeline::run(formula, None, &stop, &Progress::default(), write).unwrap();
    let mut checker = checker.unwrap();
    assert!(left.clauses().zip(ids).all(|(clause, id)| checker.holds(id, clause)));
    let origin = Origin { extension: Some(extension), ..Origin::default() };
    Some(Checked { left, origin, groups: derivation.groups(), symmetries })
}

fn scrambled(clauses: Clauses, random: &mut Random) -> Formula {
    let variables = clauses.iter().flatten().map(|lit| lit.abs()).max().unwrap();
    Formula::from_clauses(Encoder { clauses, variables }.scrambled(random))
}

fn is_refuted(checked: &Checked) -> bool {
    checked.left.clauses().any(<[Lit]>::is_empty)
}

#[test]
fn breaking_keeps_the_frozen_models_and_every_model_lifts() {
    let random = &mut Random(1);
    // These count the cases that were broken: with a model, without, with frozen variables, and spoiled.
    let mut seen = [0; 4];
    for case in 0..3000 {
        let mut clauses = symmetric::any(if case % 16 == 0 { 15 } else { 12 }, random);
        let is_spoiled = case % 3 == 0;
        if is_spoiled {
            let length = 1 + random.below(3);
            clauses.push(random.clause(length, 0, 8));
        }
        if case % 4 == 1 {
            // A clause is split in three, with one link each way.
            let lits = clauses.pop().unwrap();
            let [first, second] = [1, 2].map(|offset| {
                clauses.iter().flatten().chain(&lits).map(|lit| lit.abs()).max().unwrap() + offset
            });
            clauses.extend([vec![lits[0], first], vec![-first, -second], [&lits[1..], &[second]].concat()]);
        }
        if case % 5 == 0 {
            clauses.extend([clauses[0].repeat(2), vec![1, -1, 2]]);
        }
        let formula = scrambled(clauses, random);
        let mask = if case % 2 == 0 { 0 } else { 1 << random.below(12) | 1 << random.below(20) };
        let frozen =
            Vec::from_iter(Var::up_to(formula.max_var()).filter(|var| testing::holds(var.lit(true), mask)));
        let Some(Checked { mut left, origin, .. }) = broken(&formula, &frozen) else { continue };
        left.declare_count(formula.variable_count());
        let (before, after) = (testing::models(&formula), testing::models(&left));
        let projection = |models: &[u32]| BTreeSet::from_iter(models.iter().map(|model| model & mask));
        assert_eq!(projection(&after), projection(&before), "{case}: {formula:?}");
        for &model in after.iter().step_by(1 + after.len() / 20) {
            let lits = Var::up_to(formula.max_var()).map(|var| var.lit(testing::holds(var.lit(true), model)));
            let lifted = check_model(&formula, &origin.lift_model(&formula, lits)).unwrap();
            let mut kept = frozen.iter().filter(|var| formula.used_variables().contains(var));
            assert!(kept.all(|&var| lifted.value(var) == testing::holds(var.lit(true), model)), "{case}");
        }
        for (count, applies) in
            seen.iter_mut().zip([!before.is_empty(), before.is_empty(), mask != 0, is_spoiled])
        {
            *count += usize::from(applies);
        }
    }
    assert!(seen[0] >= 500 && seen.iter().all(|&count| count >= 50), "{seen:?}");
}

#[test]
fn a_frozen_variable_of_each_colour_leaves_the_colours_as_they_are() {
    let clauses = symmetric::colouring(12, &symmetric::graph(12, 50, 0, &mut Random(3)), 3);
    let formula = Formula::from_clauses(clauses);
    assert!(broken(&formula, &[]).is_some());
    assert!(broken(&formula, &[1, 2].map(Var::new)).is_none());
}

#[test]
fn the_proof_for_a_hidden_clique_is_about_the_clique_alone() {
    let random = &mut Random(4);
    let groups = [13, 150].map(|vertices| {
        let clauses = symmetric::colouring(vertices, &symmetric::graph(vertices, 30, 13, random), 12);
        let checked = broken(&scrambled(clauses, random), &[]).unwrap();
        assert!(is_refuted(&checked));
        assert_eq!(checked.symmetries[0].variables.len(), 12);
        checked.groups
    });
    assert!(groups[1] < 2 * groups[0], "{groups:?}");
}

#[test]
fn split_clauses_are_rejoined() {
    let random = &mut Random(5);
    let mut clauses = symmetric::colouring(9, &symmetric::graph(9, 0, 9, random), 8);
    for (index, link) in (0..9).zip(100..) {
        random.shuffle(&mut clauses[index]);
        let rest = [clauses[index].split_off(1 + index % 7), vec![-link]].concat();
        clauses[index].push(link);
        clauses.push(rest);
    }
    assert!(is_refuted(&broken(&scrambled(clauses, random), &[]).unwrap()));
}

#[test]
fn a_ramsey_graph_gets_a_row_sorted_before_its_colours_are_swapped() {
    for seed in 0..3 {
        let formula = scrambled(symmetric::ramsey(11, [4, 4]), &mut Random(seed));
        let found = broken(&formula, &[]).unwrap().symmetries;
        let shapes = Vec::from_iter(found.iter().map(|found| (found.kind, found.variables.len())));
        assert_eq!(shapes[..2], [(SymmetryKind::Interchangeable, 10), (SymmetryKind::Negatable, 1)]);
    }
}

#[test]
fn a_ramsey_number_is_proved_within_few_conflicts() {
    let formula = scrambled(symmetric::ramsey(18, [4, 4]), &mut Random(6));
    let verdict = |symmetry| {
        let mut options = SolveOptions { symmetry, ..SolveOptions::default() };
        options.tuning.most_conflicts = Some(10_000);
        solving::solve(&formula, &options).unwrap().verdict
    };
    assert!(matches!(verdict(true), Verdict::Unsatisfiable(_)));
    assert!(matches!(verdict(false), Verdict::Unknown));
}

/// Returns the work that the search does on a formula that it gains nothing on.
fn work_in_vain(clauses: Clauses) -> u64 {
    let (stats, formula) = (Stats::default(), Formula::from_clauses(clauses));
    let budget = Budget::new(stats.meter("search", &Stop::new()), Earnings::new(true));
    let limits = Limits { memory: 1 << 30, is_lowered: false, most_for_reach: usize::MAX };
    assert!(search(&formula, &[], limits, budget, |_| Ok(None)).unwrap().is_none());
    let row = stats.to_string();
    row.split_whitespace().nth_back(1).unwrap().parse().unwrap()
}

#[test]
fn a_very_long_clause_costs_no_more_than_the_budget() {
    const LENGTH: i32 = 20_000;
    let long = [Vec::from_iter(1..=LENGTH)];
    // Each literal has one clause with its negation, so all of them are rejoined at once.
    let mut random = Random(1);
    let mut star =
        Clauses::from_iter((1..=LENGTH).map(|var| [vec![-var], random.clause(2, LENGTH, 300)].concat()));
    star.extend(long.clone());
    // One rotation links all the literals.
    let ring = (1..=LENGTH).map(|var| vec![-var, -(var % LENGTH + 1)]).chain(long).collect();
    for clauses in [star, ring] {
        assert!(work_in_vain(clauses) < 200_000_000);
    }
}
