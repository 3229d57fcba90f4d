//! `tierce count`: the exact number of models.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::base::text::{counted, path_name};
use crate::cli::flags::{CountingArgs, StatsArgs};
use crate::cli::reports::count::CountReport;
use crate::cli::{CommandError, Interruption, Supervisor, console, inputs};
use crate::formats::dimacs::Multiplier;
use crate::formats::dimacs::directives::BadDirective;
use crate::questions::count::{self, Count, Measure};
use crate::solving::{self, SolveOptions, Verdict};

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
    counting: CountingArgs,
    /// How to print the count
    #[arg(long, value_enum, default_value_t = CountFormat::Text)]
    format: CountFormat,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    stats: StatsArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum CountFormat {
    /// The number alone
    Text,
    /// With the count as a string
    Json,
    /// The `s` and `c s` lines of the Model Counting Competition
    Competition,
}

impl CountArgs {
    pub fn wants_json(&self) -> bool {
        self.json || self.format == CountFormat::Json
    }
}

pub fn run(args: CountArgs) -> Result<u8, CommandError> {
    let wants_json = args.wants_json();
    let report = Supervisor::new(args.counting.timeout)
        .with_stats_if(args.stats.is_wanted)
        .run_solver(args.counting.memory.options(), move |options| work(&args, options))??;
    console::print_result(wants_json, &report, |out| report.write(out))?;
    Ok(0)
}

fn work(args: &CountArgs, options: &SolveOptions) -> Result<CountReport, CommandError> {
    let CountingArgs { assuming, projecting, reading, .. } = &args.counting;
    options.progress.begin("reading");
    let mut file = inputs::formula(&args.cnf, *reading)?;
    assuming.add_to(&mut file)?;
    let in_file = |bad: Box<BadDirective>| bad.in_file(&path_name(&args.cnf));
    let variables = file.formula.variable_count();
    let weights = file.directives.weights(variables, &options.stop).map_err(in_file)?;
    let multiplier = file.directives.multiplier(&options.stop).map_err(in_file)?;
    let mut measure = Measure { projection: projecting.of(&file, &args.cnf)?, weights };
    let projected = measure.projection.as_ref().map(Vec::len);
    // The weights of `c p optshow` variables count only under the file's own projection.
    if projecting.is_left_to_file() {
        measure.weigh_determined(&file.directives.determined(variables).map_err(in_file)?);
    }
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
    let Count { value, width } =
        count::count(&file.formula, &measure, options)?.ok_or(Interruption::Signal)?;
    let multiplier = multiplier.map(Multiplier::value);
    let value = multiplier.iter().fold(value, |value, factor| value * factor);
    let multiplier = multiplier.filter(|_| args.wants_json()).map(|factor| factor.to_string());
    let count = value.to_string();
    let mut report = CountReport { count, variables, width, projected, weighted, multiplier, prefix: None };
    if args.format == CountFormat::Competition {
        // Weights can make the count of a satisfiable formula 0, and an `s` line needs a checked certificate.
        let verdict = solving::solve(&file.formula, &options.without_symmetry())?.verdict;
        report.add_competition_lines(&file, &value, matches!(verdict, Verdict::Satisfiable(_)));
    }
    Ok(report)
}
