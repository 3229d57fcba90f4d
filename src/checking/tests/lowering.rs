//! These tests lower streams of steps with witnesses, and have the checker follow what comes out.

use std::mem;
use std::sync::mpsc::channel;

use proptest::prelude::*;
use tierce_checker::{Batch, ClauseId, Formula, Hint, Lemma, Lit, LratChecker, MAX_VARIABLE};

use super::oracle::definition::{self, Repeat, Witness};
use super::oracle::generate::{Random, plain_proof, proof_with_gates, proof_with_witnesses};
use super::{SQUARE, Steps};
use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::checking::pipeline::{self, PipelineError};
use crate::checking::{CheckOptions, examine};
use crate::formats::certificate::{Lowering, LoweringError, Proof, ProofFormat, ProofWriter, Purpose, Rule};
use crate::testing::{self, Clauses};

fn literals(numbers: &[i32]) -> Vec<Lit> {
    numbers.iter().map(|&number| Lit::new(number)).collect()
}

/// Returns the steps up to the first that is not allowed, with hints. Every lemma that is not RUP has a
/// witness, and so have some that are. Some groups that need no hints are left out.
fn hinted(clauses: &Clauses, steps: &Steps, repeat: Repeat, random: &mut Random) -> Batch {
    let (mut live, mut batch) = (clauses.clone(), Batch::default());
    let mut ids: Vec<i64> = (1..=clauses.len() as i64).collect();
    for (step, id) in steps.iter().zip(clauses.len() as i64 + 1..) {
        let (is_deletion, words) = step;
        if *is_deletion {
            if let Some(index) = definition::find(&live, words) {
                live.remove(index);
                batch.close_deletion(ClauseId(ids.remove(index) as u64));
            }
            continue;
        }
        let lits = Witness::of(words, repeat).0;
        let is_rup = definition::is_rup(&live, lits);
        let mut groups = definition::hints(&live, words, repeat);
        if !definition::apply(&mut live, step, repeat) {
            break;
        }
        ids.push(id);
        groups.retain(|group| !matches!(group[..], [..0]) || random.below(2) == 0);
        groups.truncate(if is_rup { 1 } else { groups.len() });
        let named = |hint: i32| Hint(ids[hint.unsigned_abs() as usize - 1] * i64::from(hint.signum()));
        let hints: Vec<Hint> = groups.concat().into_iter().map(named).collect();
        let witness = if lits.len() < words.len() || is_rup { &words[lits.len()..] } else { &lits[..1] };
        let lemma = Lemma {
            id: ClauseId(id as u64),
            lits: &literals(lits),
            witness: &literals(witness),
            hints: &hints,
        };
        batch.push_renamed(lemma, |lit| lit);
        if lits.is_empty() {
            break;
        }
    }
    batch
}

/// Returns the checker after the steps, which must all hold.
fn follow<'a>(formula: &'a Formula, batches: &[Batch]) -> LratChecker<'a> {
    let mut checker = LratChecker::new(formula);
    for step in batches.iter().flat_map(Batch::steps) {
        checker.step(step).unwrap_or_else(|fault| panic!("{fault}: {step:?}"));
    }
    checker
}

fn lowered(formula: &Formula, source: &Batch, purpose: Purpose) -> Vec<Batch> {
    let (keep, kept) = channel();
    let out = Proof::new(formula, move |batch| keep.send(mem::take(batch)).unwrap());
    let mut lowering = Lowering::new(formula, purpose, out, &Stop::new());
    lowering.write(source).and_then(|()| lowering.flush()).unwrap();
    kept.try_iter().collect()
}

/// Returns the live clauses as sorted sets, without the tautologies.
fn live_sets(checker: &LratChecker<'_>) -> Vec<Vec<Lit>> {
    let sets = checker.live_clauses().map(|(_, lits)| crate::base::cnf::sorted_set(lits));
    let mut sets: Vec<_> = sets.filter(|set| !tierce_checker::is_tautology(set)).collect();
    sets.sort();
    sets
}

proptest! {
    #![proptest_config(testing::cases(3000))]

    #[test]
    fn lowered_steps_hold_and_lead_to_the_same_end(seed: u64, kind in 0..4) {
        let random = &mut Random(seed);
        let ((clauses, steps), repeat) = match kind {
            0 => (plain_proof(random), Repeat::Nothing),
            1 => (proof_with_gates(random), Repeat::Nothing),
            _ => (proof_with_witnesses(random), Repeat::Witness),
        };
        let (formula, source) = (Formula::from_clauses(&clauses), hinted(&clauses, &steps, repeat, random));
        let expected = follow(&formula, std::slice::from_ref(&source));
        for purpose in [Purpose::Drat, Purpose::Lrat, Purpose::Derivation] {
            let batches = lowered(&formula, &source, purpose);
            prop_assert!(batches.iter().all(|batch| !batch.has_witnesses()));
            let checker = follow(&formula, &batches);
            prop_assert_eq!(checker.is_refuted(), expected.is_refuted());
            if purpose == Purpose::Derivation && !checker.is_refuted() {
                prop_assert_eq!(live_sets(&checker), live_sets(&expected));
            }
        }
    }

    /// A damaged map gives the lowering steps that nobody has checked.
    #[test]
    fn wrong_steps_never_refute_a_formula_with_a_model(seed: u64) {
        let random = &mut Random(seed);
        let (clauses, steps) = proof_with_witnesses(random);
        let mut source = hinted(&clauses, &steps, Repeat::Witness, random);
        for lit in &mut source.lits {
            *lit = if random.below(6) == 0 { Lit::new(random.literal(9)) } else { *lit };
        }
        for hint in &mut source.hints {
            *hint = if random.below(6) == 0 { Hint(random.literal(60).into()) } else { *hint };
        }
        let formula = Formula::from_clauses(&clauses);
        let mut derivation = crate::formats::certificate::Derivation::default();
        derivation.extend(&source);
        let mut writer = ProofWriter::new(std::io::sink(), ProofFormat::Lrat, clauses.len());
        let replayed = pipeline::replay(&formula, &derivation.prepared(&formula), &mut writer, &Stop::new());
        prop_assert!(replayed.is_err() || !definition::is_satisfiable(&clauses));
    }
}

/// Returns the size of the LRAT for a proof that factors a product of two clauses by so many, as bounded
/// variable addition does. Each lemma of the run of RAT steps is needed at the end.
fn size_of_factoring(quotients: i32) -> usize {
    let (first, second, new) = (quotients + 1, quotients + 2, quotients + 5);
    let mut clauses: Clauses =
        (1..=quotients).flat_map(|own| [vec![first, own], vec![second, own]]).collect();
    let mut steps: Steps = vec![(false, vec![new, first]), (false, vec![new, second])];
    steps.extend((1..=quotients).map(|own| (false, vec![-new, own])));
    steps.extend(clauses.iter().map(|clause| (true, clause.clone())));
    // The two factors exclude each other, but not by unit propagation.
    let (a, b) = (quotients + 3, quotients + 4);
    clauses.extend([[a, b], [a, -b], [-a, b], [-a, -b]].map(|[a, b]| vec![-first, -second, a, b]));
    clauses.push((1..=quotients).map(|own| -own).collect());
    steps.extend([vec![-new], vec![a], vec![]].map(|lemma| (false, lemma)));
    let (formula, text) = (Formula::from_clauses(&clauses), super::drat(&steps));
    let options = CheckOptions { keeps_derivation: true, ..CheckOptions::default() };
    let derivation = examine(&formula, Box::new(text.as_bytes()), &options).unwrap().derivation.unwrap();
    assert!(derivation.needs_lowering(&formula, Rule::Rat, true));
    let mut proof = Vec::new();
    pipeline::write_trimmed(&formula, derivation, Rule::Rat, &mut proof, &Stop::new()).unwrap();
    proof.split(u8::is_ascii_whitespace).count()
}

#[test]
fn a_run_of_rat_steps_on_one_pivot_grows_linearly() {
    let [small, large] = [100, 1000].map(size_of_factoring);
    assert!((9 * small..11 * small).contains(&large), "{small} and {large}");
}

/// Refutes the square by swapping its two variables, into a DRAT writer.
fn by_swapping(formula: &Formula, stop: &Stop) -> Result<bool, PipelineError> {
    let mut writer = ProofWriter::new(std::io::sink(), ProofFormat::Drat, formula.clause_count());
    let prove = |proof: &mut Proof, _: &Stop| {
        let hints = [1, -2, 3].map(Hint).into_iter();
        let unit = proof.add_with_witness(literals(&[1]), &literals(&[1, 1, 2, 1]), hints);
        proof.add([], [unit, ClauseId(2), ClauseId(4)]);
    };
    let (_, checker) = pipeline::run(formula, Some(&mut writer), stop, &Progress::default(), prove)?;
    Ok(checker.is_some_and(|checker| checker.is_refuted()))
}

#[test]
fn lowering_ends_at_a_stop_and_at_the_last_variable() {
    let (mut formula, stop) = (Formula::from_clauses(SQUARE), Stop::new());
    assert!(by_swapping(&formula, &stop).unwrap());
    formula.declare_count(MAX_VARIABLE);
    assert!(by_swapping(&formula, &stop).unwrap());
    formula.declare_count(i32::MAX as u32 - 2);
    let error = by_swapping(&formula, &stop).unwrap_err();
    assert!(matches!(error, PipelineError::Lowering(LoweringError::TooManyVariables)), "{error:?}");
    stop.request();
    assert!(!by_swapping(&Formula::from_clauses(SQUARE), &stop).unwrap());
}
