//! These tests cover the turns of a race, and CaDiCaL's pauses.

use tierce_checker::Formula;

use crate::base::stop::{Stop, Stopped};
use crate::checking::pipeline::write_refutation;
use crate::formats::certificate::{Continuation, ProofFormat, ProofWriter};
use crate::solving::engines::cadical::{Run, Tuning};
use crate::solving::kernel::{Meter, Race, Runner, Status, Subproblem, Ticks, UNLIMITED};
use crate::testing::Clauses;

/// A runner that logs its starts and its turns, and needs `step` ticks a move. After all its moves it resets
/// its rivals, and then wins or gives up.
#[derive(Clone, Copy)]
struct Plodder {
    name: char,
    step: Ticks,
    moves: Ticks,
    wins: bool,
    has_started: bool,
}

fn plodder(name: char, step: Ticks, moves: Ticks, wins: bool) -> Plodder {
    Plodder { name, step, moves, wins, has_started: false }
}

impl Runner<String> for Plodder {
    type Output = ();

    fn advance(
        &mut self,
        log: &mut String,
        allowance: Ticks,
        reset_rivals: &mut dyn FnMut(),
    ) -> Result<Status<()>, Stopped> {
        if !std::mem::replace(&mut self.has_started, true) {
            *log += &format!("+{} ", self.name);
        }
        let shown = if allowance == UNLIMITED { "*".into() } else { allowance.to_string() };
        *log += &format!("{}{shown} ", self.name);
        if allowance < self.moves * self.step {
            return Ok(Status::Pending { needs: (allowance / self.step + 1) * self.step });
        }
        reset_rivals();
        Ok(if self.wins { Status::Finished(()) } else { Status::GaveUp })
    }

    fn reset(&mut self) {
        self.has_started = false;
    }
}

/// Returns the log of a race between runners with these head starts.
fn turns(runners: &[(Plodder, Ticks)]) -> String {
    let mut race = Race::new(String::new());
    for &(runner, head_start) in runners {
        race.add(runner, head_start);
    }
    race.run().unwrap();
    race.shared
}

#[test]
fn the_engine_that_needs_least_catches_up_with_the_next() {
    let (a, b, c) = (plodder('a', 10, 9, true), plodder('b', 25, 2, true), plodder('c', 40, 9, true));
    assert_eq!(turns(&[(a, 0), (b, 0), (c, 0)]), "+a a0 +b b0 +c c10 a25 b30 a40 c50 a50 b60 ");
    assert_eq!(turns(&[(a, 85), (b, 0)]), "+a a85 +b b5 a110 ");
}

#[test]
fn rivals_start_again_if_the_engine_that_took_the_proof_gives_up() {
    let (quitter, winner) = (plodder('q', 10, 1, false), plodder('w', 30, 2, true));
    assert_eq!(turns(&[(quitter, 0), (winner, 0)]), "+q q0 +w w10 q30 +w w* ");
    assert_eq!(turns(&[(quitter, 0)]), "+q q* ");
}

/// Returns the pigeonhole formula with one more pigeon than there are holes.
fn pigeons(holes: i32) -> Formula {
    let mut clauses: Clauses = Vec::new();
    for pigeon in 0..=holes {
        clauses.push((1..=holes).map(|hole| pigeon * holes + hole).collect());
        for other in 0..pigeon {
            clauses.extend((1..=holes).map(|hole| vec![-(pigeon * holes + hole), -(other * holes + hole)]));
        }
    }
    Formula::from_clauses(clauses)
}

#[test]
fn running_ahead_changes_nothing_of_a_proof_and_other_lemmas_only_shift_it() {
    let formula = pigeons(6);
    let written = |slices_ahead: usize, is_interrupted: bool| {
        let mut text = Vec::new();
        let mut writer = ProofWriter::new(&mut text, ProofFormat::Lrat, formula.clause_count());
        let mut pauses = 0;
        let refuted = write_refutation(&formula, &mut writer, |proof| {
            let problem = Subproblem::of(&formula);
            let mut new_search = || Run::new(&problem, &Tuning::default(), Meter::new(&Stop::new()), proof);
            let (mut abandoned, mut search, mut steps) = (new_search(), new_search(), Vec::new());
            abandoned.run_ahead(slices_ahead);
            assert!(matches!(abandoned.take_slice(&mut Vec::new()), Ok(None)));
            while search.take_slice(&mut steps).unwrap().is_none() {
                search.run_ahead(slices_ahead);
                pauses += 1;
            }
            let mut continuation = Continuation::default();
            for batch in steps {
                if is_interrupted {
                    proof.add(formula.clause(0).to_vec(), [proof.input_id(0)]);
                }
                continuation.append(batch, proof);
            }
        });
        assert!(refuted.is_ok() && pauses > 10, "{refuted:?} after {pauses} pauses");
        text
    };
    assert!(written(0, false) == written(1000, false));
    assert!(written(0, false).len() < written(0, true).len());
}
