//! `tierce count`: the exact number of models.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use serde::Serialize;

use crate::cli::assuming::AssumeArgs;
use crate::cli::failure::Failure;
use crate::cli::flags::{MemoryArgs, ReadArgs};
use crate::cli::projecting::ProjectArgs;
use crate::cli::supervisor::{Interruption, Supervisor};
use crate::cli::{console, flags, inputs};
use crate::count::{self, Measure};
use crate::dimacs::directives::BadDirective;
use crate::solve::SolveOptions;
use crate::text::{counted, path_name};

#[derive(Args)]
#[command(
    after_help = "The count is exact. It honours the file's projection (`c p show`, `c ind`), weights (`c p weight`)
and `c MUST MULTIPLY BY`, and says so on standard error.

Exit code: 0, or 2 if the formula cannot be read or the time runs out.

Examples:
  tierce count formula.cnf
  tierce count formula.cnf --project 1-8 --assume pump,-valve --timeout 60"
)]
pub struct CountArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    #[command(flatten)]
    assuming: AssumeArgs,
    #[command(flatten)]
    projecting: ProjectArgs,
    #[command(flatten)]
    memory: MemoryArgs,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON, with the count as a string
    #[arg(long)]
    pub json: bool,
}

#[derive(Serialize)]
struct Report {
    count: String,
    variables: u32,
    width: usize,
    /// The number of variables in the projection.
    projected: Option<usize>,
    /// The number of those that have weights.
    weighted: usize,
    multiplier: Option<String>,
}

pub fn run(args: CountArgs) -> Result<u8, Failure> {
    let (supervisor, wants_json) = (Supervisor { timeout: args.timeout, is_quiet: false }, args.json);
    let options = args.memory.options();
    let progress = Arc::clone(&options.progress);
    let report = supervisor.run(|| progress.describe(), move || work(&args, &options))??;
    if wants_json {
        console::print_json(&report)?
    } else {
        console::print(|out| writeln!(out, "{}", report.count))?
    }
    Ok(0)
}

fn work(args: &CountArgs, options: &SolveOptions) -> Result<Report, Failure> {
    options.progress.begin("reading");
    let mut file = inputs::formula(&args.cnf, args.reading)?;
    args.assuming.add_to(&mut file)?;
    let variables = file.formula.variable_count();
    let in_file = |bad: Box<BadDirective>| bad.in_file(&path_name(&args.cnf));
    let weights = file.directives.weights(variables).map_err(in_file)?;
    let multiplier = file.directives.multiplier().map_err(in_file)?;
    let measure = Measure { projection: args.projecting.of(&file, &args.cnf)?, weights };
    let weighted = measure.weights.keys().filter(|&&var| measure.shows(var)).count();
    if weighted > 0 {
        console::note(&format!("note: using the file's weights, for {}", counted(weighted, "variable")));
    }
    if weighted < measure.weights.len() {
        let others = counted(measure.weights.len() - weighted, "variable");
        console::note(&format!("note: ignoring the weights of {others} outside the projection"));
    }
    if multiplier.is_some() {
        console::note("note: using the file's multiplier, from `c MUST MULTIPLY BY`");
    }
    let count = count::count(&file.formula, &measure, options)?.ok_or(Interruption::Signal)?;
    Ok(Report {
        count: multiplier.iter().fold(count.value, |count, factor| count * factor).to_string(),
        variables,
        width: count.width,
        projected: measure.projection.map(|shown| shown.len()),
        weighted,
        multiplier: multiplier.map(|factor| factor.to_string()),
    })
}
