use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::{Formula, Lit, Var};

use super::chain::Chain;
use super::*;
use crate::base::stop::Stop;
use crate::solving::{SolveOptions, Verdict};
use crate::testing::{self, Clauses, models};

fn any_clauses() -> impl Strategy<Value = Clauses> {
    prop_oneof![
        testing::clauses(7),
        testing::sliding_clauses(9),
        testing::renamed(testing::sliding_clauses(8))
    ]
}

fn has_model(formula: &Formula, keeps: impl Fn(usize) -> bool) -> bool {
    !models(&formula.subset(&(0..formula.clause_count()).filter(|&index| keeps(index)).collect::<Vec<_>>()))
        .is_empty()
}

fn core_of(formula: &Formula) -> Option<Core> {
    decide(formula, &SolveOptions::default()).unwrap().1
}

fn remedies_of(formula: &Formula, options: SuspectOptions<'_>) -> CorrectionSets {
    core_of(formula)
        .unwrap()
        .diagnosed(formula, &Constraints::default(), options, &Stop::new())
        .unwrap()
        .remedies
}

fn forced_by_brute_force(formula: &Formula) -> Vec<Lit> {
    let all = models(formula);
    let lits = Var::up_to(formula.max_var()).flat_map(|var| [var.lit(true), var.lit(false)]);
    lits.filter(|&lit| all.iter().all(|&bits| testing::holds(lit, bits))).collect()
}

fn subsets<T: Copy>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..1u32 << items.len())
        .map(|bits| (0..items.len()).filter(|nth| bits >> nth & 1 == 1).map(|nth| items[nth]).collect())
}

/// Whether the items have no model, and have one without any of them.
fn is_minimal<T: Copy>(items: &[T], holds: impl Fn(&[T]) -> bool) -> bool {
    !holds(items) && (0..items.len()).all(|gone| holds(&[&items[..gone], &items[gone + 1..]].concat()))
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items
}

/// Asserts that each step follows from the steps before it, and that only the last step may contradict one.
fn assert_follows(chain: &Chain, formula: &Formula) {
    let mut known: Vec<Lit> = Vec::new();
    for (at, step) in chain.steps.iter().enumerate() {
        let clause = formula.clause(step.clause);
        assert!(
            clause.contains(&step.lit) && clause.iter().all(|&lit| lit == step.lit || known.contains(&!lit))
        );
        assert_eq!(known.contains(&!step.lit), chain.is_conflict(at));
        known.push(step.lit);
    }
}

fn assert_minimal_correction(formula: &Formula, remedies: &CorrectionSets) {
    let correction = remedies.correction.as_ref().unwrap();
    let is_kept = |index: usize| !correction.clauses.contains(&index);
    assert!(correction.is_minimal && has_model(formula, is_kept));
    for &back in &correction.clauses {
        assert!(!has_model(formula, |index| index == back || is_kept(index)));
    }
}

proptest! {
    #![proptest_config(testing::cases(1000))]

    #[test]
    fn cores_are_minimal_and_suspects_exact(clauses in any_clauses()) {
        let formula = Formula::from_clauses(&clauses);
        let Some(core) = core_of(&formula) else { return Ok(()) };
        prop_assert!(models(&formula.subset(&core.clauses)).is_empty());
        let core = core.minimised(&formula, &Stop::new()).unwrap();
        prop_assert!(core.is_minimal() && models(&formula.subset(&core.clauses)).is_empty());
        for &left_out in &core.clauses {
            prop_assert!(has_model(&formula, |index| index != left_out && core.clauses.contains(&index)));
        }
        if let Some(chain) = &core.chain {
            assert_follows(chain, &formula);
            prop_assert!(chain.is_conflict(chain.steps.len() - 1));
        }
        let remedies = remedies_of(&formula, SuspectOptions::ALL);
        let mut suspects: Vec<usize> = remedies.suspects.iter().map(|suspect| suspect.clause).collect();
        suspects.sort_unstable();
        let expected = (0..clauses.len()).filter(|&gone| has_model(&formula, |index| index != gone));
        prop_assert_eq!((&suspects, remedies.is_complete), (&expected.collect(), true));
        if suspects.is_empty() {
            assert_minimal_correction(&formula, &remedies);
        }
    }

    #[test]
    fn why_explains_exactly_the_forced_literals(clauses in any_clauses(), number in testing::literal(7)) {
        let (formula, lit) = (Formula::from_clauses(&clauses), Lit::new(number));
        if models(&formula).is_empty() {
            return Ok(());
        }
        let found = why(&formula, lit, &SolveOptions::default()).unwrap();
        prop_assert_eq!(matches!(found, Why::Forced(_)), forced_by_brute_force(&formula).contains(&lit));
        if let Why::Forced(core) = found {
            prop_assert!(models(&formula.subset(&core.clauses)).iter().all(|&bits| testing::holds(lit, bits)));
            let mut denied = formula.clone();
            denied.add_clause([!lit]);
            if let Some(chain) = core.chain {
                assert_follows(&chain, &denied);
                prop_assert!(chain.is_conflict(chain.steps.len() - 1) || chain.steps.last().unwrap().lit == lit);
            }
        }
    }

    #[test]
    fn constraints_and_assumptions_are_blamed_exactly(
        clauses in testing::clauses(6),
        tags in vec(0..7u32, 1..12),
        assumed in vec(testing::literal(6), 0..4),
        is_by_groups: bool,
    ) {
        let tags = Vec::from_iter(tags.into_iter().cycle().take(clauses.len()));
        let constraints = &Constraints::of_groups(&tags);
        let units = assumed.iter().map(|&lit| vec![lit]);
        let formula = Formula::from_clauses(clauses.iter().cloned().chain(units));
        let all_cores = is_by_groups.then_some(CoreLimit::Cores(usize::MAX));
        let request = ExplainRequest { formula: &formula, constraints, is_by_groups, asked: None, all_cores };
        let answer = request.answer(&SolveOptions::default(), || {}).unwrap();
        let Some(Explanation::Conflict(found)) = answer else {
            prop_assert!(!models(&formula).is_empty());
            return Ok(());
        };
        let holds = |groups: &[u32], places: &[usize]| {
            has_model(&formula, |index| match constraints.groups.get(index) {
                Some(group) => *group == 0 || groups.contains(group),
                None => places.contains(&(index - clauses.len())),
            })
        };
        let all = Vec::from_iter(1..=constraints.count() as u32);
        let everywhere = Vec::from_iter(0..assumed.len());
        let is_satisfiable = |groups: &[u32]| holds(groups, &everywhere);
        prop_assert!(found.is_failed_minimal && is_minimal(&found.failed, |places| holds(&all, places)));
        let core = found.diagnosis.constraints.as_ref().map_or(&[][..], |conflict| &conflict.core.groups);
        prop_assert!(is_minimal(core, is_satisfiable));
        let blamed = found.diagnosis.core.clauses.iter();
        let mut touched = blamed.filter_map(|&index| constraints.groups.get(index));
        prop_assert!(touched.all(|group| *group == 0 || core.contains(group)));

        let without = |gone: &[u32]| Vec::from_iter(all.iter().copied().filter(|at| !gone.contains(at)));
        let fewest = subsets(&all).filter(|gone| is_satisfiable(&without(gone))).map(|gone| gone.len()).min();
        let removal = found.diagnosis.constraints.as_ref().and_then(|conflict| conflict.removal.as_ref());
        prop_assert_eq!(removal.map(|removal| removal.groups.len()), fewest);
        prop_assert!(removal.is_none_or(|found| found.is_least && is_satisfiable(&without(&found.groups))));
        if let Some((mut suspects, is_complete)) = found.suspect_groups {
            suspects.sort_unstable();
            let expected = all.iter().copied().filter(|&group| is_satisfiable(&without(&[group])));
            prop_assert_eq!((suspects, is_complete), (expected.collect(), true));
            let listed = found.constraint_cores.unwrap();
            let expected = subsets(&all).filter(|groups| is_minimal(groups, is_satisfiable));
            prop_assert_eq!((sorted(listed.cores), listed.is_complete), (sorted(expected.collect()), true));
        }
    }

    #[test]
    fn every_minimal_core_is_listed_once(clauses in vec(vec(testing::literal(3), 1..3), 0..9)) {
        let formula = Formula::from_clauses(&clauses);
        let Some(core) = core_of(&formula) else { return Ok(()) };
        let first = core.minimised(&formula, &Stop::new()).unwrap();
        let stop = Stop::new();
        let list = |most| all_cores::of_clauses(&formula, &first, CoreLimit::Cores(most), &stop).unwrap();
        let holds = |kept: &[usize]| has_model(&formula, |index| kept.contains(&index));
        let all = Vec::from_iter(0..clauses.len());
        let expected = sorted(subsets(&all).filter(|kept| is_minimal(kept, holds)).collect());
        let (listed, cut) = (list(usize::MAX), list(1));
        prop_assert_eq!((sorted(listed.cores), listed.is_complete), (expected.clone(), true));
        prop_assert!(cut.cores == [first.clauses] && (!cut.is_complete || expected.len() == 1));
    }

    #[test]
    fn the_redundant_clauses_are_those_that_change_no_model(clauses in any_clauses()) {
        let formula = Formula::from_clauses(&clauses);
        let (verdict, _) = decide(&formula, &SolveOptions::default()).unwrap();
        let Verdict::Satisfiable(model) = verdict else { return Ok(()) };
        let found = redundancy::find(&formula, &model, usize::MAX, &Stop::new()).unwrap();
        let implies = |premises: &[usize], index: usize| {
            let satisfies = |&bits: &u32| formula.clause(index).iter().any(|&lit| testing::holds(lit, bits));
            models(&formula.subset(premises)).iter().all(satisfies)
        };
        let others = |index| Vec::from_iter((0..clauses.len()).filter(|&other| other != index));
        let expected = Vec::from_iter((0..clauses.len()).filter(|&index| implies(&others(index), index)));
        prop_assert_eq!((found.count, found.is_complete), (expected.len(), true));
        prop_assert_eq!(Vec::from_iter(found.proved.iter().map(|(index, _)| *index)), expected);
        for (index, premises) in &found.proved {
            prop_assert!(!premises.contains(index) && implies(premises, *index));
        }
    }

    #[test]
    fn what_is_recalled_after_edits_is_true(
        mut clauses in any_clauses(),
        edits in vec((any::<prop::sample::Index>(), prop::option::of(vec(testing::literal(10), 1..4))), 1..12),
    ) {
        let (mut memory, stop) = (VerdictCache::default(), Stop::new());
        for (place, added) in edits {
            match added {
                Some(clause) => clauses.insert(place.index(clauses.len() + 1), clause),
                None if clauses.is_empty() => {}
                None => drop(clauses.remove(place.index(clauses.len()))),
            }
            let formula = Arc::new(Formula::from_clauses(&clauses));
            let recalled = memory.decide(&formula, &stop).unwrap();
            let (verdict, core) = recalled.unwrap_or_else(|| decide(&formula, &SolveOptions::default()).unwrap());
            memory.keep(&formula, &verdict, core.as_ref());
            if let Verdict::Satisfiable(_) = &verdict {
                prop_assert!(!models(&formula).is_empty());
                let forced = memory.forced_literals(&formula, &stop).unwrap().unwrap();
                prop_assert_eq!(forced, forced_by_brute_force(&formula));
            } else {
                let core = core.unwrap();
                prop_assert!(models(&formula.subset(&core.clauses)).is_empty());
                if let Some(chain) = &core.chain {
                    assert_follows(chain, &formula);
                }
            }
        }
    }
}

#[test]
fn a_core_that_time_cut_short_says_so() {
    let formula = Formula::from_clauses([&[1, 2, 3, 4][..], &[-1], &[-2], &[-3], &[-4], &[5]]);
    let (whole, over) = (Core::of((0..6).collect()), Stop::after(std::time::Duration::ZERO));
    let cut = whole.clone().minimised(&formula, &over).unwrap();
    assert_eq!((&cut.clauses, cut.minimality), (&whole.clauses, Minimality::Unfinished));
    let remedies =
        whole.diagnosed(&formula, &Constraints::default(), SuspectOptions::ALL, &over).unwrap().remedies;
    assert!(remedies.suspects.is_empty() && !remedies.is_complete && remedies.correction.is_none());
}

#[test]
fn suspects_are_ranked_by_their_clues() {
    let mut clauses: Clauses = (1..20).map(|n| vec![-n, n + 1]).collect();
    clauses[9] = vec![-10, 11, 11];
    clauses.splice(0..0, [vec![1], vec![-20]]);
    let formula = Formula::from_clauses(&clauses);
    let remedies = remedies_of(&formula, SuspectOptions { edited: &[(5, 0), (6, 1)], most_suspects: 5 });
    let ranked: Vec<_> = remedies.suspects.iter().map(|suspect| (suspect.clause, suspect.clues[0])).collect();
    let edited = Clue::JustEdited;
    assert_eq!(
        ranked,
        [(5, edited), (6, edited), (11, Clue::UnlikeNeighbours), (1, Clue::Unit), (0, Clue::Unit)]
    );
    assert!(!remedies.is_complete);
}

#[test]
fn a_number_out_of_step_is_the_likeliest_mistake() {
    let mut clauses: Clauses = (2..12).map(|n| vec![-1, -n]).collect();
    clauses[4] = vec![-1, -16];
    clauses.extend([vec![1], vec![16]]);
    assert_eq!(remedies_of(&Formula::from_clauses(&clauses), SuspectOptions::ALL).suspects[0].clause, 4);
}

#[test]
fn a_set_to_remove_from_a_large_formula_is_minimal_and_prefers_facts() {
    let mut clauses: Clauses = vec![vec![1], vec![-1, 2], vec![-1, -2], vec![3], vec![-3, 4], vec![-3, -4]];
    clauses.extend((0..2000).map(|n| vec![5 + n % 2, -5 - n % 3, 8]));
    let formula = Formula::from_clauses(&clauses);
    let remedies = remedies_of(&formula, SuspectOptions::ALL);
    assert_minimal_correction(&formula, &remedies);
    assert_eq!(remedies.correction.unwrap().clauses, [0, 3]);
}

#[test]
fn an_edit_needs_no_new_solver_if_the_old_model_or_core_or_solver_serves() {
    let wide = [vec![1, 2, 3, 4, 5], vec![-1, -5], vec![-2, -5], vec![6, 7], vec![-6, 7], vec![6, -7, 8]];
    let with = |more: &[&[i32]]| {
        Arc::new(Formula::from_clauses(more.iter().copied().chain(wide.iter().map(Vec::as_slice))))
    };
    let (mut memory, stop) = (VerdictCache::default(), Stop::new());
    let (verdict, _) = decide(&with(&[]), &SolveOptions::default()).unwrap();
    let Verdict::Satisfiable(model) = &verdict else { panic!() };
    let [kept, flipped] =
        [true, false].map(|keeps| Var::new(3).lit(model.value(Var::new(3)) == keeps).to_dimacs());
    memory.keep(&with(&[]), &verdict, None);
    assert!(memory.decide(&with(&[&[flipped]]), &stop).unwrap().is_none());
    assert!(memory.decide(&with(&[&[kept]]), &stop).unwrap().is_some());
    memory.forced_literals(&with(&[]), &stop).unwrap();
    assert!(matches!(
        memory.decide(&with(&[&[flipped]]), &stop).unwrap(),
        Some((Verdict::Satisfiable(_), _))
    ));

    let conflicting = with(&[&[-7, 9], &[-7, -9]]);
    let (verdict, core) = memory.decide(&conflicting, &stop).unwrap().unwrap();
    let mut without_solver = VerdictCache::default();
    without_solver.keep(&conflicting, &verdict, core.as_ref());
    let (_, moved) = without_solver.decide(&with(&[&[1, 9], &[-7, 9], &[-7, -9]]), &stop).unwrap().unwrap();
    assert_eq!(
        moved.unwrap().clauses,
        core.unwrap().clauses.iter().map(|index| index + 1).collect::<Vec<_>>()
    );
}
