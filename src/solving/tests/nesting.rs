//! These tests compare random schedules of nested passes and racing engines with brute force.

use std::collections::{BTreeMap, BTreeSet};
use std::iter;
use std::sync::LazyLock;

use tierce_checker::{ClauseId, Formula, Hint, Lit, Var};

use crate::base::cnf::Origin;
use crate::checking::{self, CheckOptions};
use crate::formats::certificate::{Map, ProofFormat, ProofWriter, Scanner};
use crate::solving::decide::decide_by;
use crate::solving::engines::{buckets, cadical, empty_clause, sums, triplet};
use crate::solving::kernel::{Status, Subproblem};
use crate::solving::lift::Lifter;
use crate::solving::passes::{adders, simplify, symmetry};
use crate::solving::preprocess::preprocess_by;
use crate::solving::schedule::Stage;
use crate::solving::technique::{Advance, Output, Reduction, Technique, Turn, TurnResult};
use crate::solving::{self, Discoveries, SolveOptions, Verdict};
use crate::testing::generate::Random;
use crate::testing::generate::adders::{Bug, Circuit};
use crate::testing::{self, Clauses};

const VARIABLES: i32 = 14;

/// Ends a pass with these clauses, which have these ids.
fn reduced(clauses: Vec<(Vec<Lit>, ClauseId)>, extension: Formula, last_variable: u32) -> TurnResult {
    let mut formula = Formula::new();
    for (lits, _) in &clauses {
        formula.add_clause(lits.iter().copied());
    }
    let ids = Some(clauses.into_iter().map(|(_, id)| id).collect());
    let origin = Origin { ids, extension: Some(extension), ..Origin::default() };
    let problem = Subproblem::compact(&formula, origin, last_variable);
    Ok(Status::Finished(Output::Reduced(Reduction {
        problem,
        how: "a test",
        discoveries: Discoveries::default(),
    })))
}

fn clauses_with_ids(turn: &mut Turn<'_>) -> Vec<(Vec<Lit>, ClauseId)> {
    let (problem, proof) = (turn.task.problem, turn.take_proof());
    problem.clauses().enumerate().map(|(index, lits)| (lits.to_vec(), proof.input_id(index))).collect()
}

/// A pass that gives every clause another index, so that an engine which ignores the ids fails the check.
const REVERSE: Technique = Technique { name: "reverse", is_rup: true, start: |_| Box::new(reverse) };

fn reverse(turn: &mut Turn<'_>) -> TurnResult {
    let clauses = clauses_with_ids(turn).into_iter().rev().collect();
    reduced(clauses, Formula::new(), turn.task.problem.variable_count())
}

/// A pass that defines a variable, so that later passes and engines must number theirs after it.
const DEFINE: Technique = Technique { name: "define", is_rup: false, start: |_| Box::new(define) };

fn define(turn: &mut Turn<'_>) -> TurnResult {
    let problem = turn.task.problem;
    let (old, new) = (problem.literals()[0], Var::new(problem.variable_count() + 1).lit(true));
    let mut clauses = clauses_with_ids(turn);
    let proof = turn.take_proof();
    let first = proof.add_with_witness([new, !old], &[], iter::empty());
    let second = proof.add_with_witness([!new, old], &[], iter::once(Hint::candidate(first)));
    clauses.extend([(vec![new, !old], first), (vec![!new, old], second)]);
    reduced(clauses, Formula::new(), new.var().to_dimacs())
}

/// This is the simplifying pass with most variables frozen, so that it leaves clauses for the later stages.
const SIMPLIFY: Technique =
    Technique { start: |turn| Box::new(WithFrozen((simplify::PASS.start)(turn))), ..simplify::PASS };

struct WithFrozen(Box<dyn Advance>);

impl Advance for WithFrozen {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: u64) -> TurnResult {
        static SOME: LazyLock<Vec<Var>> =
            LazyLock::new(|| Var::up_to(30).filter(|var| var.index() % 4 > 0).collect());
        turn.task.frozen.get_or_insert(&SOME);
        self.0.advance(turn, allowance)
    }
}

fn random_passes(random: &mut Random) -> Vec<Stage> {
    let passes = [REVERSE, symmetry::PASS, DEFINE, SIMPLIFY];
    (0..random.below(5)).map(|_| Stage::Alone(passes[random.below(4) as usize])).collect()
}

/// Returns short clauses, pigeons in holes or parities, with about even odds of a model.
fn random_clauses(random: &mut Random) -> Clauses {
    let mut clauses: Clauses = (0..3).map(|_| random.clause(3, 0, VARIABLES)).collect();
    match random.below(3) {
        0 => clauses.extend((0..35 + random.below(40)).map(|_| random.clause(3, 0, VARIABLES))),
        1 => {
            for pigeon in 0..3 + random.below(2) {
                clauses.push((1..=3).map(|hole| 3 * pigeon + hole).collect());
                for other in 0..pigeon {
                    clauses.extend((1..=3).map(|hole| vec![-(3 * pigeon + hole), -(3 * other + hole)]));
                }
            }
        }
        _ => {
            for _ in 0..11 + random.below(5) {
                let &[a, b, c] = &random.clause(3, 0, VARIABLES)[..] else { unreachable!() };
                clauses.extend([vec![a, b, c], vec![a, -b, -c], vec![-a, b, -c], vec![-a, -b, c]]);
            }
        }
    }
    random.shuffle(&mut clauses);
    clauses
}

/// Multiplies each variable by the factor, and declares a few that no clause uses.
fn spread(clauses: &Clauses, factor: i32) -> Formula {
    let mut formula =
        Formula::from_clauses(clauses.iter().map(|c| c.iter().map(|lit| lit * factor).collect::<Vec<_>>()));
    formula.declare_count((VARIABLES * factor + 2) as u32);
    formula
}

#[test]
fn nested_passes_and_races_agree_with_brute_force() {
    let mut random = Random(1);
    // For each engine and verdict, this counts the runs that it won after at least two passes.
    let mut wins = BTreeMap::<(String, bool), usize>::new();
    let mut races = 0;
    for case in 0..4000 {
        let clauses = random_clauses(&mut random);
        let formula = spread(&clauses, [1, 1000][case % 2]);
        let mut engines = [buckets::ENGINE, sums::ENGINE, cadical::ENGINE];
        random.shuffle(&mut engines);
        let mut stages = vec![Stage::Alone(empty_clause::ENGINE)];
        stages.extend(random_passes(&mut random));
        stages.extend(triplet::sliding::ENGINES.map(Stage::Alone));
        if random.below(2) == 0 {
            stages.push(Stage::Alone(engines[0]));
        }
        stages.extend(engines.map(Stage::Join));
        stages.push(Stage::Race);
        let (options, mut proof) = (SolveOptions::default(), Vec::new());
        let format = [ProofFormat::Lrat, ProofFormat::Drat][case / 2 % 2];
        let mut writer = ProofWriter::new(&mut proof, format, formula.clause_count());
        let outcome = decide_by(&stages, &formula, &options, Some(&mut writer))
            .unwrap_or_else(|error| panic!("{case}: {error}"));
        let has_model = !testing::models(&Formula::from_clauses(&clauses)).is_empty();
        match outcome.verdict {
            Verdict::Satisfiable(_) => assert!(has_model, "{case}"),
            Verdict::Unsatisfiable(_) => {
                assert!(!has_model, "{case}");
                checking::check(&formula, &proof[..], &CheckOptions::default()).unwrap();
            }
            Verdict::Unknown => panic!("{case} is undecided"),
        }
        let stats = options.stats.turns();
        let turns = |names: &[&str]| {
            stats.iter().filter(|(name, _)| names.contains(name)).map(|(_, turns)| turns).sum::<u64>()
        };
        if turns(&["reverse", "define", "simplify"]) >= 2 {
            let winner = outcome.detail().split([' ', ':']).next().unwrap().to_owned();
            *wins.entry((winner, has_model)).or_default() += 1;
            races += usize::from(turns(&engines.map(|engine| engine.name)) > 4);
        }
    }
    for winner in ["wide", "sums", "CaDiCaL"] {
        for has_model in [false, true] {
            assert!(wins.get(&(winner.to_owned(), has_model)) >= Some(&5), "{wins:?}");
        }
    }
    assert!(races >= 100, "only {races} runs had a race after nested passes");
}

/// The other formulas here have no adders, and a miter has too many variables to try all their values.
#[test]
fn the_pass_for_adders_nests_with_the_others() {
    let random = &mut Random(3);
    let mut compared = 0;
    for case in 0..200 {
        let circuit = Circuit::random_miter(12, 5, (case % 4 == 0).then_some(Bug::Trigger), random);
        let formula = Formula::from_clauses(circuit.clauses(case % 3 == 0).scrambled(random));
        let own = vec![Stage::Alone(adders::PASS)];
        let stages =
            [random_passes(random), own, random_passes(random), vec![Stage::Alone(cadical::ENGINE)]].concat();
        let format = [ProofFormat::Lrat, ProofFormat::Drat][case % 2];
        let mut writer = ProofWriter::new(std::io::sink(), format, formula.clause_count());
        let outcome = decide_by(&stages, &formula, &SolveOptions::default(), Some(&mut writer)).unwrap();
        assert_eq!(matches!(outcome.verdict, Verdict::Satisfiable(_)), circuit.has_difference(), "{case}");
        compared += outcome.discoveries().equal_sums.len().min(1);
    }
    assert!(compared >= 70, "{compared}");
}

#[test]
fn nested_passes_keep_the_frozen_models_and_lift_answers() {
    let mut random = Random(2);
    let mut lifted_proofs = 0;
    for case in 0..400 {
        let clauses = random_clauses(&mut random);
        let formula = Formula::from_clauses(&clauses);
        let mask = if case % 4 == 0 {
            0
        } else {
            (random.below(1 << VARIABLES) | random.below(1 << VARIABLES)) as u32
        };
        let frozen: Vec<Var> =
            Var::up_to(formula.max_var()).filter(|var| testing::holds(var.lit(true), mask)).collect();
        let stages = [vec![Stage::Alone(REVERSE)], random_passes(&mut random)].concat();
        let (options, mut derivation, mut file) = (SolveOptions::default(), Vec::new(), Vec::new());
        let mut writer = ProofWriter::new(&mut derivation, Map::DERIVATION, formula.clause_count());
        let (map, _) =
            preprocess_by(&stages, &formula, &frozen, case % 3 == 0, &options, &mut writer).unwrap().unwrap();
        let projected = |formula: &Formula, rename: &dyn Fn(Var) -> Var| -> BTreeSet<Vec<bool>> {
            let values =
                |model| frozen.iter().map(|&var| testing::holds(rename(var).lit(true), model)).collect();
            testing::models(formula).into_iter().map(values).collect()
        };
        assert_eq!(
            projected(&map.simplified, &|var| map.origin.renamed(var).unwrap()),
            projected(&formula, &|var| var),
            "{case}"
        );

        map.write(&derivation, &mut file).unwrap();
        let lifter = Lifter::read(&formula, Scanner::open(Box::new(&file[..])).unwrap()).unwrap();
        let (map, mut proof) = (&lifter.map, Vec::new());
        let outcome =
            solving::solve_with_proof(&map.simplified, &options, ProofFormat::Lrat, &mut proof).unwrap();
        if let Verdict::Satisfiable(model) = outcome.verdict {
            solving::lift_model(&formula, map, &model).unwrap();
            continue;
        }
        let checking = CheckOptions { keeps_derivation: true, ..CheckOptions::default() };
        let refutation =
            checking::examine(&map.simplified, Box::new(&proof[..]), &checking).unwrap().derivation.unwrap();
        let mut writer = ProofWriter::new(std::io::sink(), ProofFormat::Lrat, formula.clause_count());
        lifter.lift_proof(&refutation, &mut writer).unwrap();
        lifted_proofs += 1;
    }
    assert!((100..300).contains(&lifted_proofs), "{lifted_proofs}");
}

#[test]
fn only_passes_with_rup_steps_run_without_new_variables() {
    let formula = Formula::from_clauses([[1, 2], [-1, 2]]);
    let stages = [REVERSE, DEFINE, symmetry::PASS, adders::PASS].map(Stage::Alone);
    let that_ran = |options: SolveOptions| {
        decide_by(&stages, &formula, &options, None).unwrap();
        options.stats.turns().into_iter().map(|(name, _)| name).collect::<Vec<_>>()
    };
    assert_eq!(that_ran(SolveOptions::default()), ["reverse", "define", "symmetry", "adders"]);
    assert_eq!(that_ran(SolveOptions { new_variables: false, ..SolveOptions::default() }), ["reverse"]);
}
