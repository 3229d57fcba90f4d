//! Telling a command from the Kissat-style call that names none.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::FromArgMatches;

use super::{Command, root, solver_call};
use crate::cli::error::{CANNOT_RUN, SOLVER_ERROR};
use crate::cli::{ErrorKind, console};

/// Returns the command to run, or the exit code after help or a usage error has been printed.
pub fn parse(args: Vec<OsString>) -> Result<Command, u8> {
    let first = args.get(1).map(|first| first.to_string_lossy().into_owned());
    let wants_json = args.iter().take_while(|arg| *arg != "--").any(|arg| arg == "--json");
    let as_command = |args| Command::from_arg_matches(&root().try_get_matches_from(args)?);
    let (parsed, on_error) = match first.as_deref() {
        Some("solve" | "optimize" | "intersect" | "conquer") => (as_command(args), SOLVER_ERROR),
        Some(first) if is_for_commands(first) => (as_command(args), CANNOT_RUN),
        None if io::stdin().is_terminal() => (as_command(args), CANNOT_RUN),
        _ => (solver_call::parse(args).map(Command::Solve), SOLVER_ERROR),
    };
    parsed.map_err(|error| {
        // There is nowhere left to report a failure to print.
        let _ = error.print();
        if wants_json && error.use_stderr() {
            // The later paragraphs of clap's message are tips and the usage.
            let text = error.to_string();
            let message = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            console::report_as_json(
                &ErrorKind::Usage.error(message.trim_end(), "check the arguments of the call"),
            );
        }
        if error.use_stderr() { on_error } else { 0 }
    })
}

/// Returns whether the first argument is a command, or a word that can only be a mistyped one.
fn is_for_commands(first: &str) -> bool {
    matches!(first, "help" | "-h" | "--help" | "-V" | "--version")
        || root().find_subcommand(first).is_some()
        || first.bytes().all(|byte| byte.is_ascii_lowercase()) && !Path::new(first).exists()
}
