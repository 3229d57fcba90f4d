//! `tierce solve`.

use std::path::PathBuf;

use clap::Args;

use super::verdict::VerdictArgs;
use crate::cli::flags::{EngineArgs, JobsArgs, StatsArgs};
use crate::cli::{AssumeArgs, CommandError, inputs, outputs};
use crate::solving::SolveOptions;
use crate::solving::engines::cadical::Tuning;

#[derive(Args)]
#[command(after_help = "Exit code: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 error.

Examples:
  tierce solve formula.cnf
  tierce solve formula.cnf.xz --proof formula.lrat --witness formula.witness.json
  tierce solve kernel.cnf --assume usb_storage,-block --names
  generate | tierce solve - --timeout 60 --json")]
pub struct SolveArgs {
    /// The formula, compressed or not; `-` is standard input
    pub cnf: PathBuf,
    /// Write the proof here if the formula is unsatisfiable
    #[arg(long, value_name = "FILE")]
    pub proof: Option<PathBuf>,
    #[command(flatten)]
    pub run: RunArgs,
    #[arg(skip)]
    pub tuning: Tuning,
}

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    pub engine: EngineArgs,
    #[command(flatten)]
    jobs: JobsArgs,
    #[command(flatten)]
    pub verdict: VerdictArgs,
    #[command(flatten)]
    assuming: AssumeArgs,
    /// Also print the model by name, on `c` lines
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    stats: StatsArgs,
}

pub fn run(args: SolveArgs) -> Result<u8, CommandError> {
    let SolveArgs { cnf, proof, run: RunArgs { engine, jobs, mut verdict, assuming, names, stats }, tuning } =
        args;
    outputs::keep_apart(&[&cnf], &[proof.as_deref(), verdict.witness.as_deref()])?;
    verdict.source = Some(cnf.clone());
    verdict.assuming = assuming;
    verdict.wants_names = names;
    verdict.wants_stats = stats.is_wanted;
    let reading = verdict.reading;
    verdict.run(proof, SolveOptions { tuning, jobs: jobs.count(), ..engine.options() }, move || {
        Ok((inputs::formula(&cnf, reading)?, None))
    })
}
