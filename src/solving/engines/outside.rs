//! The engine that runs an outside solver. The answer is checked here, so that a message can blame the solver
//! for a fault, and is then checked again like that of any engine.

use std::io;
use std::process::ExitStatus;

use tierce_checker::{Formula, Var};

use crate::base::stop::Stop;
use crate::base::subprocess::{OutsideCommand, RunFiles};
use crate::base::text::io_reason;
use crate::checking::{self, CheckOptions};
use crate::formats::certificate::{self, Derivation, Proof, Scanner};
use crate::solving::SolveOptions;
use crate::solving::conclusion::{Conclusion, Family, Unchecked};
use crate::solving::technique::{Task, Technique, Turn, TurnResult, decided};

pub const ENGINE: Technique = Technique::engine("solver", |_| Box::new(decide));

fn decide(turn: &mut Turn<'_>) -> TurnResult {
    let Task { problem: formula, options, stop, .. } = turn.task;
    let command = options.solver.as_ref().expect("the engine is scheduled only with a command");
    options.progress.begin("waiting for the solver");
    let checking = CheckOptions { stop: stop.clone(), keeps_derivation: true, ..CheckOptions::default() };
    let proof = turn.take_proof();
    let write = |derivation| replay(derivation, formula, options, proof);
    let answer = match ask(formula, command, &checking, write).unwrap_or_else(Unchecked::Failed) {
        Unchecked::Unknown => Conclusion::unknown(format!("{} gave no verdict", command.program())),
        verdict => Conclusion::new(verdict, Family::Solver, command.program()),
    };
    decided(answer)
}

/// Writes the solver's checked refutation to the proof, ready to be lowered if the format needs that.
fn replay(
    mut derivation: Derivation,
    formula: &Formula,
    options: &SolveOptions,
    proof: &mut Proof,
) -> Unchecked {
    // Without new variables nothing can be lowered, and RAT steps stay as they are.
    let lowers_rat = options.new_variables && !proof.names_deletions;
    derivation.is_continuation = proof.last_id().0 > formula.clause_count() as u64;
    let is_being_lowered = proof.rule_so_far() > options.strongest_rule;
    if is_being_lowered || derivation.needs_lowering(formula, options.strongest_rule, lowers_rat) {
        if !options.new_variables {
            let why = "the solver's proof has witnesses, and without them it needs new variables";
            return Unchecked::Unwritable(why.into());
        }
        derivation = derivation.prepared(formula);
    }
    derivation.replay(formula, proof);
    Unchecked::Unsatisfiable
}

/// Runs the solver and checks its answer, and gives a refutation to `write`. An error is a sentence about the
/// solver, for the user.
fn ask(
    formula: &Formula,
    command: &OutsideCommand,
    checking: &CheckOptions,
    write: impl FnOnce(Derivation) -> Unchecked,
) -> Result<Unchecked, String> {
    let blame = |what: String| format!("the solver `{}` {what}", command.program());
    let unprepared = |error: io::Error| {
        blame(format!("cannot be given its files in the temporary folder: {}", io_reason(&error)))
    };
    let run_files = RunFiles::new().map_err(unprepared)?;
    run_files.write("cnf", |out| formula.write_dimacs(out)).map_err(unprepared)?;
    let status = command
        .run(&run_files, &checking.stop)
        .map_err(|error| blame(format!("cannot be run: {}", io_reason(&error))))?;
    status.map_or(Ok(Unchecked::Unknown), |status| {
        judge(formula, &run_files, status, checking, write).map_err(blame)
    })
}

fn judge(
    formula: &Formula,
    run_files: &RunFiles,
    status: ExitStatus,
    checking: &CheckOptions,
    write: impl FnOnce(Derivation) -> Unchecked,
) -> Result<Unchecked, String> {
    let quote_last_line = || run_files.quote_last_line("stderr", |_| true).unwrap_or_default();
    if !matches!(status.code(), Some(0 | 10 | 20)) {
        return Err(format!("crashed ({status}){}", quote_last_line()));
    }
    let read = |output| {
        let mut scanner = Scanner::open(Box::new(output))?;
        scanner.stop = checking.stop.clone();
        certificate::Answer::read(scanner)
    };
    let output = if run_files.path("result").exists() { "result" } else { "stdout" };
    let answer = match run_files.open(output).and_then(read) {
        Err(error) if error.kind() == io::ErrorKind::TimedOut => return Ok(Unchecked::Unknown),
        answer => {
            answer.map_err(|error| format!("left output that cannot be read: {}", io_reason(&error)))?
        }
    };
    let says_sat = answer.sat.is_some() || status.code() == Some(10);
    match (says_sat, answer.unsat.is_some() || !answer.listings.is_empty() || status.code() == Some(20)) {
        (true, true) => {
            Err(format!("contradicts itself: it says both satisfiable and unsatisfiable ({status})"))
        }
        (false, false) if answer.says_unknown => Ok(Unchecked::Unknown),
        (false, false) => Err(format!("gave no answer{}", quote_last_line())),
        (true, false) if answer.models.is_empty() => Err("claims satisfiable, but printed no model".into()),
        (true, false) => {
            // Once there is a model, it is worth checking even after the time is up.
            let model = checking::check_answer(formula, &answer, &Stop::new())
                .map_err(|error| format!("claims satisfiable, but its model is wrong: {error}"))?;
            Ok(Unchecked::Satisfiable(
                Var::up_to(formula.max_var()).map(|var| var.lit(model.value(var))).collect(),
            ))
        }
        (false, true) => {
            let missing = || "claims unsatisfiable, but wrote no proof".to_owned();
            let file = run_files.open("proof").map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => missing(),
                _ => format!("left a proof that cannot be read: {}", io_reason(&error)),
            })?;
            let is_empty = file.metadata().is_ok_and(|file| file.len() == 0);
            match checking::examine(formula, Box::new(file), checking) {
                Ok(checked) => checked.derivation.map(write).ok_or_else(missing),
                Err(_) if checking.stop.has_fired() => Ok(Unchecked::Unknown),
                Err(_) if is_empty => Err(missing()),
                Err(error) => Err(format!("claims unsatisfiable, but its proof is wrong: {error}")),
            }
        }
    }
}
