use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::{Formula, Lit, Var};

use super::tally::product_of;
use super::task::{CountingTask, VariableRole};
use super::*;
use crate::base::decimal::Exact;
use crate::base::stop::Stop;
use crate::checking::{self, CheckOptions};
use crate::formats::certificate::Scanner;
use crate::solving::kernel::{Meter, Trail};
use crate::solving::{self, SolveOptions, Verdict};
use crate::testing::{self, Clauses};

const VARIABLES: i32 = 13;

/// Mixes gates, equivalences and groups with plain clauses, so that every way of simplifying has work.
fn structured(variables: i32, constraints: std::ops::Range<usize>) -> impl Strategy<Value = Clauses> {
    let lits = move |count| vec(testing::literal(variables), count);
    let and_gate = |lits: Vec<i32>| {
        let mut clauses: Clauses = lits[1..].iter().map(|&input| vec![-lits[0], input]).collect();
        clauses.push([lits[0]].into_iter().chain(lits[1..].iter().map(|input| -input)).collect());
        clauses
    };
    let parity = |l: Vec<i32>| {
        vec![
            vec![l[0], l[1], l[2]],
            vec![l[0], -l[1], -l[2]],
            vec![-l[0], l[1], -l[2]],
            vec![-l[0], -l[1], l[2]],
        ]
    };
    let group = |l: Vec<i32>| {
        (0..l.len()).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| vec![-l[a], -l[b]]).collect()
    };
    let constraint = prop_oneof![
        1 => lits(1..=1).prop_map(|unit| vec![unit]),
        30 => lits(2..=5).prop_map(|clause| vec![clause]),
        10 => lits(2..=4).prop_map(and_gate),
        4 => lits(3..=3).prop_map(parity),
        4 => lits(3..=4).prop_map(group),
    ];
    vec(constraint, constraints).prop_map(|all: Vec<Clauses>| all.concat())
}

fn random_3sat(variables: i32, clauses: usize) -> impl Strategy<Value = Clauses> {
    vec(vec(testing::literal(variables), 3), clauses)
}

fn projection(variables: i32) -> impl Strategy<Value = Option<Vec<Var>>> {
    let some =
        |shown: Vec<bool>| Var::up_to(shown.len() as u32).filter(|var| shown[var.index() - 1]).collect();
    proptest::option::of(vec(proptest::bool::weighted(0.6), variables as usize).prop_map(some))
}

fn formula(clauses: &Clauses, variables: i32) -> Formula {
    let mut formula = Formula::from_clauses(clauses);
    formula.declare_count(variables as u32);
    formula
}

fn with_memory(table_memory: u64) -> SolveOptions {
    SolveOptions { table_memory, ..SolveOptions::default() }
}

fn counted(formula: &Formula, measure: &Measure, memory: u64) -> String {
    count(formula, measure, &with_memory(memory)).unwrap().unwrap().value.to_string()
}

fn projected_models(formula: &Formula, projection: Option<&[Var]>) -> BTreeSet<Vec<Lit>> {
    let project = |bits| {
        shown_variables(formula, projection).map(|var| var.lit(testing::holds(var.lit(true), bits))).collect()
    };
    testing::models(formula).into_iter().map(project).collect()
}

fn listed(formula: &Formula, projection: Option<&[Var]>, memory: u64) -> Vec<Vec<Lit>> {
    let mut models = Vec::new();
    let listing = for_each_model(formula, projection, &with_memory(memory), |model, _| {
        models.push(shown_variables(formula, projection).map(|var| var.lit(model.value(var))).collect());
        ControlFlow::Continue(())
    });
    listing.unwrap().unwrap();
    models.sort();
    models
}

/// Counts without the tiers and without simplifying, since either would leave the search little to do.
fn by_search_alone(formula: &Formula, projection: Option<&[Var]>, cache: u64) -> BigInt {
    let options = SolveOptions::default();
    let Verdict::Satisfiable(model) = solving::solve(formula, &options).unwrap().verdict else {
        return BigInt::ZERO;
    };
    let trail = Trail::of(formula);
    let mut roles = vec![VariableRole::Hidden; formula.variable_count() as usize + 1];
    for var in shown_variables(formula, projection)
        .filter(|&var| var.to_dimacs() > formula.max_var() || !trail.is_fixed(var))
    {
        roles[var.index()] = VariableRole::Counted;
    }
    let values = [false].into_iter().chain(model.literals().map(Lit::is_positive)).collect();
    let task = CountingTask { formula: trail.remainder(formula).into_formula(), roles };
    search::count(&task, values, cache, &options.progress, &mut Meter::new(&Stop::new()))
        .ok()
        .unwrap()
        .0
        .number()
        .unwrap()
        .clone()
}

fn census(formula: &Formula, projection: Option<&[Var]>, most: u64) -> (Listed, String) {
    let mut text = Vec::new();
    let listed = write_census(formula, projection, most, &SolveOptions::default(), &mut text).unwrap();
    (listed, String::from_utf8(text).unwrap())
}

fn check(formula: &Formula, projection: Option<&[Var]>, text: &str) -> Result<u64, String> {
    let scanner = Scanner::new(Box::new(text.as_bytes()));
    checking::check_census(formula, projection, scanner, &CheckOptions::default())
        .map_err(|error| error.to_string())
}

fn weight_of<T: Copy>(lit: Lit, weights: &BTreeMap<u32, [T; 2]>) -> Option<T> {
    Some(weights.get(&lit.var().to_dimacs())?[usize::from(lit.is_positive())])
}

proptest! {
    #![proptest_config(testing::cases(1500))]

    #[test]
    fn counts_agree_with_brute_force(
        clauses in structured(VARIABLES, 0..14),
        projection in projection(VARIABLES),
        tenths in proptest::collection::btree_map(1..=VARIABLES as u32, [-3..12, 0..12], 0..6),
        assumed in vec(testing::literal(VARIABLES), 0..2),
    ) {
        let units = assumed.into_iter().map(|lit| vec![lit]);
        let formula = formula(&clauses.into_iter().chain(units).collect(), VARIABLES);
        let models = projected_models(&formula, projection.as_deref());
        let tenths_of = |lit: &Lit| weight_of(*lit, &tenths).unwrap_or(10);
        let places = shown_variables(&formula, projection.as_deref()).count();
        let sum_over = |counts: &dyn Fn(&&Vec<Lit>) -> bool| {
            let weight = |model: &Vec<Lit>| model.iter().map(tenths_of).product::<BigInt>();
            let sum: BigInt = models.iter().filter(counts).map(weight).sum();
            Exact::parse(&format!("{sum}e-{places}")).unwrap().to_string()
        };
        let expected = sum_over(&|_| true);
        let exact = |tenths: i32| Exact::parse(&format!("{tenths}/10")).unwrap();
        let weights = tenths.iter().map(|(&var, pair)| (Var::new(var), pair.map(exact)));
        let weighted = Measure { projection: projection.clone(), weights: weights.collect() };
        let plain = Measure { projection, ..Measure::default() };
        // A memory limit of 0 keeps the tiers from being used.
        for memory in [0, 1 << 30] {
            prop_assert_eq!(counted(&formula, &weighted, memory), expected.clone());
            prop_assert_eq!(counted(&formula, &plain, memory), models.len().to_string());
        }
        // The least memory that has room for the variables keeps the tiers from being used on most formulas.
        for memory in [30_000, 1 << 30] {
            let options = with_memory(memory);
            let Ok(Some(traced)) = count_with_trace(&formula, &weighted, &options) else {
                prop_assert!(memory < 1 << 30);
                continue;
            };
            prop_assert_eq!(traced.total.value.to_string(), expected.clone());
            let each = traced.of_each(&formula, weighted.projection.as_deref(), &options).unwrap().unwrap();
            prop_assert_eq!(each.len(), places);
            for (var, count) in each {
                prop_assert_eq!(count.to_string(), sum_over(&|model| model.contains(&var.lit(true))));
            }
        }
        prop_assert_eq!(by_search_alone(&formula, plain.projection.as_deref(), 1 << 20), models.len().into());
    }
}

proptest! {
    #![proptest_config(testing::cases(200))]

    #[test]
    fn each_projected_model_is_listed_once_and_certified(
        clauses in structured(VARIABLES - 1, 0..8),
        projection in projection(VARIABLES),
    ) {
        let (formula, projection) = (formula(&clauses, VARIABLES), projection.as_deref());
        let models = Vec::from_iter(projected_models(&formula, projection));
        for memory in [0, 1 << 30] {
            prop_assert_eq!(&listed(&formula, projection, memory), &models);
        }
        let count = models.len() as u64;
        let (listed, text) = census(&formula, projection, count + 1);
        prop_assert_eq!(listed, Listed::All(count));
        prop_assert_eq!(check(&formula, projection, &text), Ok(count));
        if count > 0 {
            prop_assert_eq!(census(&formula, projection, count - 1).0, Listed::MoreExist);
        }
    }

    /// These formulas are too large for brute force, so the tiers are the oracle. The search's cache is so
    /// small that it has to drop entries.
    #[test]
    fn the_search_agrees_with_the_tiers(clauses in prop_oneof![structured(36, 20..45), random_3sat(26, 70)]) {
        let formula = formula(&clauses, 36);
        let by_tiers = counted(&formula, &Measure::default(), 1 << 30);
        prop_assert_eq!(&by_search_alone(&formula, None, 3000).to_string(), &by_tiers);
        prop_assert_eq!(&counted(&formula, &Measure::default(), 0), &by_tiers);
        let options = SolveOptions::default();
        let traced = count_with_trace(&formula, &Measure::default(), &options).unwrap().unwrap();
        let each = traced.of_each(&formula, None, &options).unwrap().unwrap();
        for (var, count) in each.into_iter().step_by(9) {
            let mut assuming = formula.clone();
            assuming.add_clause([var.lit(true)]);
            prop_assert_eq!(count.to_string(), counted(&assuming, &Measure::default(), 1 << 30));
        }
    }
}

proptest! {
    #![proptest_config(testing::cases(100))]

    /// Pearson's statistic has a mean of k and a variance of 2k, for k + 1 outcomes. The test of pairs would
    /// show draws that depend on their neighbours in a block.
    #[test]
    fn draws_are_independent_and_follow_the_weights(
        clauses in structured(7, 0..6),
        projection in projection(7),
        odds in proptest::collection::btree_map(1..=7u32, [0..4u32, 1..4], 0..3),
        memory in prop_oneof![Just(30_000), Just(1 << 30)],
        seed: u64,
    ) {
        const DRAWS: usize = 40_000;
        let formula = formula(&clauses, 7);
        let odds_of = |lit: &Lit| weight_of(*lit, &odds).unwrap_or(1);
        let models = Vec::from_iter(projected_models(&formula, projection.as_deref()));
        let chance = |model: &Vec<Lit>| f64::from(model.iter().map(odds_of).product::<u32>());
        let chances = Vec::from_iter(models.iter().map(chance));
        let exact = |odds: u32| Exact::from(BigInt::from(odds));
        let weights = odds.iter().map(|(&var, pair)| (Var::new(var), pair.map(exact)));
        let measure = Measure { projection, weights: weights.collect() };
        let Ok(Some(traced)) = count_with_trace(&formula, &measure, &with_memory(memory)) else {
            prop_assert!(memory < 1 << 30);
            return Ok(());
        };
        prop_assert_eq!(traced.is_zero(), chances.iter().sum::<f64>() == 0.0);
        if traced.is_zero() {
            return Ok(());
        }
        let mut drawn = Vec::new();
        let draws = Draws { count: DRAWS as u64, seed };
        for_each_sample(&formula, &measure, &traced, draws, &Stop::new(), |sample| {
            let shown = shown_variables(&formula, measure.projection.as_deref());
            drawn.push(models.binary_search(&shown.map(|var| sample.lit(var)).collect()).unwrap());
            true
        }).unwrap().unwrap();
        prop_assert_eq!(drawn.len(), DRAWS);
        prop_assert!(fits(drawn.iter().copied(), &chances));
        let chance_of_class = |class: usize| chances.iter().skip(class).step_by(3).sum::<f64>();
        let chance_of_pair = |pair: usize| chance_of_class(pair / 3) * chance_of_class(pair % 3);
        let of_pairs = Vec::from_iter((0..9).map(chance_of_pair));
        prop_assert!(fits(drawn.chunks(2).map(|pair| pair[0] % 3 * 3 + pair[1] % 3), &of_pairs));
    }
}

/// Whether the outcomes pass Pearson's test against these relative chances, with a margin that a fair draw
/// exceeds less than once in a million times.
fn fits(outcomes: impl ExactSizeIterator<Item = usize>, chances: &[f64]) -> bool {
    let scale = outcomes.len() as f64 / chances.iter().sum::<f64>();
    let mut seen = vec![0.0; chances.len()];
    for outcome in outcomes {
        seen[outcome] += 1.0;
    }
    let terms = seen.iter().zip(chances).filter(|&(&seen, &chance)| seen + chance > 0.0);
    let statistic: f64 = terms.map(|(seen, chance)| (seen - scale * chance).powi(2) / (scale * chance)).sum();
    let freedom = chances.len() as f64;
    statistic < freedom + 5.0 * (2.0 * freedom).sqrt() + 20.0
}

#[test]
fn the_test_of_draws_notices_a_small_bias() {
    let evenly = || (0..40_000).map(|draw| draw % 4);
    assert!(
        fits(evenly(), &[1.0; 4])
            && !fits(evenly(), &[1.0, 1.0, 1.0, 1.1])
            && !fits(evenly(), &[1.0, 1.0, 1.0, 0.0])
    );
}

proptest! {
    #![proptest_config(testing::cases(12))]

    /// These formulas make the solver restart, learn units and reduce its clause database. The checked
    /// certificate is the oracle.
    #[test]
    fn hard_projected_counts_agree_with_their_certificates(clauses in random_3sat(150, 580)) {
        let formula = formula(&clauses, 150);
        let shown: Vec<Var> = Var::up_to(14).collect();
        let (Listed::All(count), text) = census(&formula, Some(&shown), 1 << 14) else { panic!("there are no more") };
        prop_assert_eq!(check(&formula, Some(&shown), &text), Ok(count));
        prop_assert_eq!(by_search_alone(&formula, Some(&shown), 1 << 20), count.into());
        let measure = Measure { projection: Some(shown), ..Measure::default() };
        prop_assert_eq!(counted(&formula, &measure, 1 << 20), count.to_string());
    }
}

#[test]
fn a_long_clause_is_counted_with_hidden_variables_in_it() {
    let formula = Formula::from_clauses([Vec::from_iter(1..=3000), vec![-1, -2, -3]]);
    let all_but = |hidden: u32| Some(Var::up_to(3000).filter(|var| var.to_dimacs() != hidden).collect());
    let eighth: BigInt = BigInt::from(1) << 2996;
    assert_eq!(counted(&formula, &Measure::default(), 0), (&eighth * 14u8 - 1u8).to_string());
    assert_eq!(
        counted(&formula, &Measure { projection: all_but(9), ..Measure::default() }, 0),
        (eighth * 7u8).to_string()
    );
}

#[test]
fn a_choice_of_one_in_many_is_counted() {
    let pairs = (1..=400).flat_map(|a| (1..a).map(move |b| vec![-a, -b]));
    let formula = Formula::from_clauses(pairs.chain([Vec::from_iter(1..=400), vec![7, -401]]));
    assert_eq!(counted(&formula, &Measure::default(), 1 << 20), "401");
}

#[test]
fn sparse_variables_keep_their_weights_and_their_place_in_a_certificate() {
    let far = |number: u32| Var::new(number * 10_000_000);
    let formula = Formula::from_clauses([Vec::from_iter((1..=9).map(|number| number * 10_000_000))]);
    let shown: Vec<Var> = [Var::new(5)].into_iter().chain((1..=9).map(far)).collect();
    let weight = |pair: [&str; 2]| pair.map(|text| Exact::parse(text).unwrap());
    let weights = [(Var::new(5), weight(["1/3", "1"])), (far(2), weight(["0", "0.5"]))].into();
    assert_eq!(counted(&formula, &Measure { projection: Some(shown.clone()), weights }, 1 << 20), "512/3");
    assert_eq!(check(&formula, Some(&shown), &census(&formula, Some(&shown), 2000).1), Ok(1022));
}

#[test]
fn a_product_has_every_factor() {
    for last in 0..10u32 {
        let product = product_of((1..=last).map(BigInt::from).collect());
        assert_eq!(product, (1..=last).product::<u32>().into());
    }
}

#[test]
fn forged_certificates_are_rejected() {
    let formula = Formula::from_clauses([&[1, 2][..], &[-1, 3, 4]]);
    let shown = [Var::new(1), Var::new(2)];
    let (_, good) = census(&formula, Some(&shown), 3);
    assert_eq!(check(&formula, Some(&shown), &good), Ok(3));
    let proof = good.split_once("proof\n").unwrap().1;
    let models: Vec<&str> = good.lines().filter(|line| line.starts_with("m ")).collect();
    let forged = |models: &[&str]| format!("tierce-census 1\n{}\nproof\n{proof}", models.join("\n"));
    let rejects = |formula: &Formula, text: &str, reason: &str| {
        let error = check(formula, Some(&shown), text).unwrap_err();
        assert!(error.contains(reason), "{error}");
    };
    rejects(
        &formula,
        &forged(&[&models[..], &models[..1]].concat()),
        "line 5: this model does not differ from model 1",
    );
    rejects(
        &formula,
        &forged(&["m 2 0", "m 2 3 0", "m 1 3 0"]),
        "line 3: this model does not differ from model 1",
    );
    rejects(&formula, &forged(&[&models[..], &["m 0"]].concat()), "line 5: clause 1 is not satisfied");
    rejects(&formula, &forged(&["m 2 5 0"]), "no variable 5");
    rejects(&formula, &forged(&["m 2 -1 0"]), "lists its true variables");
    rejects(&formula, &good.replace(proof, ""), "without the empty clause");
    rejects(&formula, &good[..good.find("proof").unwrap()], "expected a model");
    rejects(&formula, &good.replace("census 1", "census 2"), "version is unknown");
    for missing in 0..3 {
        let mut others = models.clone();
        others.remove(missing);
        rejects(&formula, &forged(&others), "lemma");
    }
    let assuming = |lit| Formula::from_clauses([&[1, 2][..], &[-1, 3, 4], &[lit]]);
    let (listed, under_1) = census(&assuming(1), Some(&shown), 2);
    assert_eq!(listed, Listed::All(2));
    // Both models in `under_1` are also models under the assumption 3, but that assumption allows a third.
    assert!(check(&assuming(3), Some(&shown), &under_1).is_err());
    rejects(&formula, &under_1, "lemma");
    assert!(check(&formula, None, &good).is_err());
}

#[test]
fn a_huge_header_is_too_many_models_and_takes_no_memory() {
    let formula = formula(&vec![vec![1]], 1 << 27);
    assert_eq!(census(&formula, None, 5).0, Listed::MoreExist);
    assert!(
        check(&formula, None, "tierce-census 1\nm 1 0\nproof\n").unwrap_err().contains("beyond the limit")
    );
}
