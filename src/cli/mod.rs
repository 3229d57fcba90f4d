//! The command line. Each command converts its arguments, calls the library and prints the result.

mod annotations;
mod archive;
mod args;
mod certify;
mod check;
mod choices;
mod console;
mod count;
mod explain;
mod failure;
mod gate;
mod inputs;
mod intersect;
mod lift;
mod lint;
mod models;
mod outputs;
mod pool;
mod show;
mod simplify;
mod solve;
mod supervisor;
mod verdict;

use std::process::ExitCode;

use self::args::Command;
use self::failure::Failure;

/// Exit code of the solver-style commands when they cannot run.
const SOLVER_ERROR: u8 = 1;
/// Exit code of the other commands when they cannot run.
const CANNOT_RUN: u8 = 2;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let command = match args::parse(std::env::args_os().collect()) {
        Ok(command) => command,
        Err(code) => return code.into(),
    };
    let (wants_json, on_failure) = command.conventions();
    let result = match command {
        Command::Solve(args) => solve::run(args),
        Command::Lint(args) => lint::run(&args),
        Command::Explain(args) => explain::run(args),
        Command::Show(args) => show::run(&args),
        Command::Check(args) => check::run(args),
        Command::Certify(args) => certify::run(args),
        Command::Gate(args) => gate::run(args),
        Command::Count(args) => count::run(args),
        Command::Models(args) => models::run(&args),
        Command::Intersect(args) => intersect::run(args),
        Command::Simplify(args) => simplify::run(args),
        Command::Lift(args) => lift::run(args),
        Command::Lsp { .. } => crate::lsp::serve()
            .map_err(|error| Failure::new(format!("cannot start: {error}"), "free some resources")),
    };
    let code = result.unwrap_or_else(|failure| {
        failure.report(wants_json);
        on_failure
    });
    code.into()
}
