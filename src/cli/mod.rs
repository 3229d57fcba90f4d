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
mod gate_report;
mod inputs;
mod intersect;
mod kissat;
mod lift;
mod lint;
mod manual;
mod models;
mod outputs;
mod pool;
mod show;
mod simplify;
mod solve;
mod supervisor;
mod verdict;

use std::io::Write;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU8, Ordering};

use self::args::Command;
use self::failure::Failure;

/// Exit code of the solver-style commands when they cannot run.
const SOLVER_ERROR: u8 = 1;
/// Exit code of the other commands when they cannot run.
const CANNOT_RUN: u8 = 2;

static ON_FAILURE: AtomicU8 = AtomicU8::new(CANNOT_RUN);

/// Ends the process as any failure does. It allocates nothing.
#[cold]
pub fn out_of_memory() -> ! {
    const MESSAGE: &[u8] =
        b"error: out of memory\n  = help: the input, once unpacked, needs more than this process may have; \
        raise its limit, or lower `--table-memory` or `--jobs`\n";
    // There is nowhere left to report a failure to print.
    let _ = std::io::stderr().write_all(MESSAGE);
    std::process::exit(ON_FAILURE.load(Ordering::Relaxed).into())
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let command = match args::parse(std::env::args_os().collect()) {
        Ok(command) => command,
        Err(code) => return code.into(),
    };
    let (wants_json, on_failure) = command.conventions();
    ON_FAILURE.store(on_failure, Ordering::Relaxed);
    // Caught, this turns a limit on file size into a write error.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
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
        Command::Completions(args) => manual::completions(&args),
        Command::Man(args) => manual::man(&args),
        Command::Lsp { .. } => crate::lsp::serve()
            .map_err(|error| Failure::new(format!("cannot start: {error}"), "free some resources")),
    };
    let code = result.unwrap_or_else(|failure| {
        failure.report(wants_json);
        on_failure
    });
    code.into()
}
