//! The commands, and telling them from the Kissat-style call that names none.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use clap::{CommandFactory, Parser, Subcommand};

use super::certify::CertifyArgs;
use super::check::CheckArgs;
use super::count::CountArgs;
use super::explain::ExplainArgs;
use super::gate::GateArgs;
use super::intersect::IntersectArgs;
use super::lift::LiftArgs;
use super::lint::LintArgs;
use super::manual::{CompletionsArgs, ManArgs};
use super::models::ModelsArgs;
use super::show::ShowArgs;
use super::simplify::SimplifyArgs;
use super::solve::SolveArgs;
use super::{CANNOT_RUN, SOLVER_ERROR, kissat};

/// Certified SAT verdicts for DIMACS CNF, from Romanov's tiers of triplets
#[derive(Parser)]
#[command(
    name = "tierce",
    version,
    override_usage = "tierce <COMMAND>\n       tierce [OPTIONS] <CNF> [PROOF]    (as `solve`, called as Kissat is)",
    after_help = "Examples:
  tierce solve formula.cnf --proof formula.lrat
  tierce check formula.cnf formula.lrat
  tierce certify encodings/ && tierce gate"
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide a formula, and check the certificate before giving the verdict
    Solve(SolveArgs),
    /// Check a proof, a witness or a solver's model against a formula
    Check(CheckArgs),
    /// Solve many formulas, and write their certificates and claims.json
    Certify(CertifyArgs),
    /// Fail unless every claim has a certificate that checks
    Gate(GateArgs),
    /// Show the editor's diagnostics in a terminal, and fix what can be fixed
    Lint(LintArgs),
    /// List a minimal set of conflicting clauses, with their lines and names
    Explain(ExplainArgs),
    /// Draw the tiers, in the terminal or as SVG
    Show(ShowArgs),
    /// Count the models of a narrow formula, exactly
    Count(CountArgs),
    /// List the models, one a line
    Models(ModelsArgs),
    /// Intersect the structures of several sliding formulas
    Intersect(IntersectArgs),
    /// Write a smaller formula for any solver, and a map back
    Simplify(SimplifyArgs),
    /// Turn a model or proof of the smaller formula into one of the original
    Lift(LiftArgs),
    /// Print a shell's completion script
    Completions(CompletionsArgs),
    /// Print the man page
    Man(ManArgs),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for the editors that pass it
        #[arg(long)]
        stdio: bool,
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<String>,
    },
}

impl Command {
    /// Whether results are JSON, and the exit code for "could not run".
    pub fn conventions(&self) -> (bool, u8) {
        match self {
            Command::Solve(args) => (args.run.verdict.json, SOLVER_ERROR),
            Command::Lint(args) => (args.wants_json(), CANNOT_RUN),
            Command::Explain(args) => (args.json, CANNOT_RUN),
            Command::Show(args) => (args.json, CANNOT_RUN),
            Command::Check(args) => (args.json, CANNOT_RUN),
            Command::Certify(args) => (args.json, CANNOT_RUN),
            Command::Gate(args) => (args.wants_json(), CANNOT_RUN),
            Command::Count(args) => (args.json, CANNOT_RUN),
            Command::Models(args) => (args.json, CANNOT_RUN),
            Command::Intersect(args) => (args.verdict.json, SOLVER_ERROR),
            Command::Simplify(args) => (args.json, CANNOT_RUN),
            Command::Lift(args) => (args.json, CANNOT_RUN),
            Command::Completions(_) | Command::Man(_) | Command::Lsp { .. } => (false, CANNOT_RUN),
        }
    }
}

/// The command to run, or the exit code after help or a usage error has been printed.
pub fn parse(args: Vec<OsString>) -> Result<Command, u8> {
    let first = args.get(1).map(|first| first.to_string_lossy().into_owned());
    let (parsed, on_error) = match first.as_deref() {
        Some("solve" | "intersect") => (Cli::try_parse_from(args).map(|cli| cli.command), SOLVER_ERROR),
        Some(first) if is_for_commands(first) => {
            (Cli::try_parse_from(args).map(|cli| cli.command), CANNOT_RUN)
        }
        None if std::io::IsTerminal::is_terminal(&std::io::stdin()) => {
            (Cli::try_parse_from(args).map(|cli| cli.command), CANNOT_RUN)
        }
        _ => (kissat::parse(args).map(Command::Solve), SOLVER_ERROR),
    };
    parsed.map_err(|error| {
        // There is nowhere left to report a failure to print.
        let _ = error.print();
        if error.use_stderr() { on_error } else { 0 }
    })
}

/// Whether the first argument is a command, or a word that can only be a mistyped one.
fn is_for_commands(first: &str) -> bool {
    matches!(first, "help" | "-h" | "--help" | "-V" | "--version")
        || Cli::command().find_subcommand(first).is_some()
        || first.bytes().all(|byte| byte.is_ascii_lowercase()) && !Path::new(first).exists()
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "give a number of seconds above 0, such as 30 or 0.5".into())
}
