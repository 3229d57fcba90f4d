use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::checking::pipeline;
use crate::formats::certificate::Sink;
use crate::testing::{self, Clauses};

const VARIABLES: i32 = 9;

#[derive(Clone, Debug)]
enum Call {
    Add(Vec<i32>),
    Solve(Vec<i32>),
    /// The question goes to all the passes and engines, as one that the warm solver has given up on does.
    SolveAfresh(Vec<i32>),
    /// The stop has fired before the question comes.
    SolveTooLate(Vec<i32>),
    Failed(Vec<i32>),
    Forced(Vec<i32>),
}

fn calls(variables: i32, count: usize) -> impl Strategy<Value = Vec<Call>> {
    let assumed = move || vec(testing::literal(variables), 0..5);
    let call = prop_oneof![
        2 => vec(testing::literal(variables), 1..5).prop_map(Call::Add),
        24 => assumed().prop_map(Call::Solve),
        2 => assumed().prop_map(Call::SolveAfresh),
        1 => assumed().prop_map(Call::SolveTooLate),
        3 => assumed().prop_map(Call::Failed),
        1 => assumed().prop_map(Call::Forced),
    ];
    vec(call, 0..count)
}

fn lits(numbers: &[i32]) -> Vec<Lit> {
    numbers.iter().copied().map(Lit::new).collect()
}

/// Makes the calls with each variable multiplied by `spread`, and holds the answers against `has_model`.
fn follow(mut clauses: Clauses, calls: Vec<Call>, spread: i32, has_model: impl Fn(&Clauses, &[i32]) -> bool) {
    let outward = |numbers: &[i32]| Vec::from_iter(numbers.iter().map(|number| Lit::new(number * spread)));
    let back = |lits: &[Lit]| Vec::from_iter(lits.iter().map(|lit| lit.to_dimacs() / spread));
    let mut session =
        Session::new(Formula::from_clauses(&clauses).mapped(|lit| outward(&[lit.to_dimacs()])[0]));
    let options = SolveOptions::default();
    for call in calls {
        let (assumed, answer) = match call {
            Call::Add(clause) => {
                session.add_clause(outward(&clause));
                clauses.push(clause);
                continue;
            }
            Call::Solve(assumed) => (assumed.clone(), session.solve(&outward(&assumed), &options)),
            Call::SolveAfresh(assumed) => {
                (assumed.clone(), session.solve_afresh(&outward(&assumed), &options))
            }
            Call::SolveTooLate(assumed) => {
                match session.solve(&outward(&assumed), &SolveOptions::until(&Stop::after(Duration::ZERO))) {
                    Ok(Answer::Unknown) => continue,
                    answer => (assumed, answer),
                }
            }
            Call::Failed(assumed) => {
                let failed = session.failed(&outward(&assumed), &options).unwrap().map(|lits| back(&lits));
                assert_eq!(failed.is_none(), has_model(&clauses, &assumed));
                if let Some(failed) = failed {
                    assert!(!has_model(&clauses, &failed) && failed.iter().all(|lit| assumed.contains(lit)));
                    let without = |gone: usize| [&failed[..gone], &failed[gone + 1..]].concat();
                    assert!((0..failed.len()).all(|gone| has_model(&clauses, &without(gone))));
                }
                continue;
            }
            Call::Forced(assumed) => {
                let is_forced = |&lit: &i32| !has_model(&clauses, &[&assumed[..], &[-lit]].concat());
                match session.forced(&outward(&assumed), &options).unwrap() {
                    Backbone::Forced(forced) => {
                        let last = clauses.iter().flatten().chain(&assumed).map(|lit| lit.abs()).max();
                        let all = (1..=last.unwrap_or(0)).flat_map(|var| [var, -var]);
                        assert_eq!(back(&forced), Vec::from_iter(all.filter(is_forced)));
                    }
                    other => {
                        assert!(matches!(other, Backbone::Unsatisfiable(_)) && !has_model(&clauses, &assumed))
                    }
                }
                continue;
            }
        };
        match answer.unwrap() {
            Answer::Satisfiable(model) => {
                let holds = |number: &i32| model.value(outward(&[*number])[0].var()) == (*number > 0);
                assert!(assumed.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds)));
            }
            Answer::Unsatisfiable(refuted) => {
                let cube = back(refuted.cube());
                assert!(!has_model(&clauses, &cube) && cube.iter().all(|lit| assumed.contains(lit)));
            }
            Answer::Unknown => panic!("nothing has stopped the search"),
        }
    }
}

fn with_units(clauses: &Clauses, units: &[i32]) -> Formula {
    Formula::from_clauses(clauses.iter().cloned().chain(units.iter().map(|&unit| vec![unit])))
}

fn by_brute_force(clauses: &Clauses, assumed: &[i32]) -> bool {
    !testing::models(&with_units(clauses, assumed)).is_empty()
}

fn by_a_new_solver(clauses: &Clauses, assumed: &[i32]) -> bool {
    let outcome = solve(&with_units(clauses, assumed), &SolveOptions::default()).unwrap();
    matches!(outcome.verdict, Verdict::Satisfiable(_))
}

proptest! {
    #![proptest_config(testing::cases(400))]

    #[test]
    fn any_sequence_of_calls_agrees_with_brute_force(
        clauses in prop_oneof![
            testing::clauses(VARIABLES - 2),
            vec(vec(testing::literal(VARIABLES), 2..4), 0..16),
        ],
        calls in calls(VARIABLES, 80),
        spread in prop_oneof![Just(1), Just(20_000_000)],
    ) {
        follow(clauses, calls, spread, by_brute_force);
    }

    #[test]
    fn the_history_gives_a_proof_of_each_answer_alone(
        clauses in testing::clauses(VARIABLES),
        questions in vec(vec(testing::literal(VARIABLES), 1..5), 1..8),
    ) {
        let mut session = Session::with_history(Formula::from_clauses(&clauses));
        for assumed in questions {
            if let Answer::Unsatisfiable(_) = session.solve_if_easy(&lits(&assumed), &Stop::new()).unwrap() {
                let used = session.used_clauses().unwrap().into_iter().map(|index| clauses[index].clone());
                prop_assert!(!by_brute_force(&used.collect(), &assumed));
                let formula = with_units(&clauses, &assumed);
                let derivation = session.derivation(&lits(&assumed)).unwrap().tightened(&formula);
                let nowhere = &mut Vec::<Box<dyn Sink>>::new();
                let checked = pipeline::replay(&formula, &derivation, nowhere, &Stop::new()).unwrap();
                prop_assert!(checked.refutes(&formula));
            }
        }
    }
}

proptest! {
    #![proptest_config(testing::cases(4))]

    /// These formulas take enough conflicts for CaDiCaL to eliminate the helpers, which later calls then use.
    #[test]
    fn eliminated_variables_come_back(
        triples in vec(vec(testing::literal(150), 3), 600),
        calls in calls(750, 120),
    ) {
        let split = |(lits, link): (Vec<i32>, i32)| [vec![lits[0], lits[1], link], vec![-link, lits[2]]];
        let clauses = triples.into_iter().zip(151..).flat_map(split).collect();
        let calls = calls.into_iter().filter(|call| !matches!(call, Call::Forced(_))).collect();
        follow(clauses, calls, 1, by_a_new_solver);
    }
}

/// Any pigeon may stay away, unless its variable is assumed. With all of them, the proof defines variables or
/// has witnesses that favour some pigeon and some hole. None of that may show in a later answer.
#[test]
fn a_proof_by_structure_leaves_only_its_conclusion() {
    const HOLES: i32 = 13;
    let sits = |pigeon: i32, hole: i32| HOLES + 2 + pigeon * HOLES + hole;
    let mut clauses = Clauses::new();
    for pigeon in 0..=HOLES {
        clauses.push((0..HOLES).map(|hole| sits(pigeon, hole)).chain([-pigeon - 1]).collect());
        let rivals = (0..pigeon).flat_map(|other| (0..HOLES).map(move |hole| (other, hole)));
        clauses.extend(rivals.map(|(other, hole)| vec![-sits(pigeon, hole), -sits(other, hole)]));
    }
    let (mut session, options) = (Session::new(Formula::from_clauses(&clauses)), SolveOptions::default());
    let all = lits(&Vec::from_iter(1..=HOLES + 1));
    assert_eq!(session.failed(&all, &options).unwrap(), Some(all.clone()));
    assert_eq!(session.solve_afresh(&all, &options).map(|_| session.last_method().0).unwrap(), "tiers");
    for seat in (0..=HOLES).flat_map(|pigeon| (0..HOLES).map(move |hole| sits(pigeon, hole))) {
        assert!(matches!(session.solve(&lits(&[seat, 1, 2]), &options), Ok(Answer::Satisfiable(_))));
    }
    // The proof's definitions had the numbers from here on.
    let fresh = sits(HOLES, HOLES);
    for var in fresh..fresh + 50 {
        session.add_clause(lits(&[var, var + 1]));
    }
    assert!(matches!(session.forced(&[], &options), Ok(Backbone::Forced(forced)) if forced.is_empty()));
    assert!(matches!(session.solve_if_easy(&all, &Stop::new()), Ok(Answer::Unsatisfiable(_))));
}
