//! Each command has a file of its own here.

mod certify;
mod check;
mod check_folder;
mod conquer;
mod count;
mod diff;
mod explain;
mod forced;
mod gate;
mod intersect;
mod jobs;
mod lift;
mod lint;
mod manual;
mod models;
mod optimize;
mod parse;
mod samples;
mod session;
mod show;
mod simplify;
mod solve;
mod solver_call;
mod split;
mod verdict;

use clap::{CommandFactory, Parser, Subcommand};

pub use self::parse::parse;
use super::error::{CANNOT_RUN, CommandError, ErrorKind, SOLVER_ERROR};

#[derive(Parser)]
#[command(
    name = "tierce",
    version,
    about,
    override_usage = "tierce <COMMAND>\n       tierce [OPTIONS] <CNF> [PROOF]    (as `solve`, called as Kissat or CaDiCaL is)",
    after_help = "Examples:
  tierce solve formula.cnf --proof formula.lrat
  tierce check formula.cnf formula.lrat
  tierce explain formula.cnf
  tierce diff old.cnf new.cnf
  tierce certify encodings/ && tierce gate"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// Returns the definition of the whole command line.
fn root() -> clap::Command {
    jobs::grouped(Cli::command())
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide a formula, and check the model or proof
    Solve(solve::SolveArgs),
    /// Check a DRAT or LRAT proof, a model, or another certificate
    Check(check::CheckArgs),
    /// Solve MaxSAT, and prove that no model is cheaper
    Optimize(optimize::OptimizeArgs),
    /// Prove two encodings equivalent, or show where they differ
    Diff(diff::DiffArgs),
    /// Write a certificate for each claim, and claims.json
    Certify(certify::CertifyArgs),
    /// Fail unless every claim has a certificate that checks
    Gate(gate::GateArgs),
    /// Show the editor's diagnostics, and fix what can be fixed
    Lint(lint::LintArgs),
    /// Name the constraints and clauses that conflict (a MUS)
    Explain(explain::ExplainArgs),
    /// List the literals that hold in every model (the backbone)
    Forced(forced::ForcedArgs),
    /// Draw the tiers, or a conflict, in the terminal or as SVG
    Show(show::ShowArgs),
    /// Count the models exactly, with projections and weights
    Count(count::CountArgs),
    /// List the models, or draw some at random, one a line
    Models(models::ModelsArgs),
    /// Intersect sliding formulas; to compare encodings, use `diff`
    Intersect(intersect::IntersectArgs),
    /// Write a smaller formula for any solver, and a map back
    Simplify(simplify::SimplifyArgs),
    /// Carry a model or proof back to the original formula
    Lift(lift::LiftArgs),
    /// Preprocess a hard formula, and cut it into a folder of cubes
    Split(split::SplitArgs),
    /// Solve the open cubes, alone or as one of many shards
    Conquer(conquer::ConquerArgs),
    /// Print a shell's completion script
    Completions(manual::CompletionsArgs),
    /// Print the man page
    Man(manual::ManArgs),
    /// Serve `tierce.Session` of the Python module
    #[command(hide = true)]
    Session(session::SessionArgs),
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
    /// Returns whether results are JSON, and the exit code for a command that could not run.
    pub fn output_conventions(&self) -> (bool, u8) {
        match self {
            Command::Solve(args) => (args.run.verdict.printing.json, SOLVER_ERROR),
            Command::Optimize(args) => (args.printing.json, SOLVER_ERROR),
            Command::Diff(args) => (args.json, CANNOT_RUN),
            Command::Lint(args) => (args.wants_json(), CANNOT_RUN),
            Command::Explain(args) => (args.json, CANNOT_RUN),
            Command::Forced(args) => (args.json, CANNOT_RUN),
            Command::Session(_) => (true, CANNOT_RUN),
            Command::Show(args) => (args.json, CANNOT_RUN),
            Command::Check(args) => (args.json, CANNOT_RUN),
            Command::Certify(args) => (args.json, CANNOT_RUN),
            Command::Gate(args) => (args.wants_json(), CANNOT_RUN),
            Command::Count(args) => (args.wants_json(), CANNOT_RUN),
            Command::Models(args) => (args.json, CANNOT_RUN),
            Command::Intersect(args) => (args.verdict.printing.json, SOLVER_ERROR),
            Command::Simplify(args) => (args.json, CANNOT_RUN),
            Command::Lift(args) => (args.json, CANNOT_RUN),
            Command::Split(args) => (args.json, CANNOT_RUN),
            Command::Conquer(args) => (args.printing.json, SOLVER_ERROR),
            Command::Completions(_) | Command::Man(_) | Command::Lsp { .. } => (false, CANNOT_RUN),
        }
    }

    /// Runs the command, and returns its exit code.
    pub fn run(self) -> Result<u8, CommandError> {
        match self {
            Command::Solve(args) => solve::run(args),
            Command::Optimize(args) => optimize::run(args),
            Command::Diff(args) => diff::run(args),
            Command::Lint(args) => lint::run(&args),
            Command::Explain(args) => explain::run(args),
            Command::Forced(args) => forced::run(args),
            Command::Session(args) => session::run(&args),
            Command::Show(args) => show::run(&args),
            Command::Check(args) => check::run(args),
            Command::Certify(args) => certify::run(args),
            Command::Gate(args) => gate::run(args),
            Command::Count(args) => count::run(args),
            Command::Models(args) => models::run(args),
            Command::Intersect(args) => intersect::run(args),
            Command::Simplify(args) => simplify::run(args),
            Command::Lift(args) => lift::run(args),
            Command::Split(args) => split::run(args),
            Command::Conquer(args) => conquer::run(args),
            Command::Completions(args) => manual::completions(&args, root()),
            Command::Man(args) => manual::man(&args, root()),
            Command::Lsp { .. } => crate::editor::lsp::serve().map_err(|error| {
                ErrorKind::Io.error(format!("cannot start: {error}"), "free some resources")
            }),
        }
    }
}
