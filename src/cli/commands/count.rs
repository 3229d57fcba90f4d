//! `tierce count`: the exact number of models.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::base::decimal::Exact;
use crate::base::text::path_name;
use crate::cli::flags::{CountingArgs, StatsArgs};
use crate::cli::measuring::Measured;
use crate::cli::reports::count::{CountReport, VariableCount};
use crate::cli::{CommandError, ErrorKind, Interruption, Supervisor, console, inputs};
use crate::formats::dimacs::Multiplier;
use crate::questions::count::{self, Count};
use crate::solving::{self, SolveOptions, Verdict};

#[derive(Args)]
#[command(
    after_help = "The count is exact. It honours the file's projection (`c p show`, `c ind`), weights (`c p weight`)
and `c MUST MULTIPLY BY`, and says so on standard error.

Exit code: 0, or 2 if the formula cannot be read or the time runs out.

Examples:
  tierce count formula.cnf
  tierce count features.cnf --each
  tierce count formula.cnf --project 1-8 --assume pump,-valve --timeout 60"
)]
pub struct CountArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    #[command(flatten)]
    counting: CountingArgs,
    /// Print a line for each counted variable: its number, any name, and the models in which it is true
    #[arg(long)]
    each: bool,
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
    if args.each && args.format == CountFormat::Competition {
        return Err(ErrorKind::Usage
            .error("the competition's format has one count", "leave out --each, or use --json"));
    }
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
    let Measured { measure, projection, weighted } =
        Measured::of(&file, &args.cnf, projecting, &options.stop)?;
    let multiplier =
        file.directives.multiplier(&options.stop).map_err(|bad| bad.in_file(&path_name(&args.cnf)))?;
    if multiplier.is_some() {
        console::note("note: using the file's multiplier, from `c MUST MULTIPLY BY`");
    }
    let multiplier = multiplier.map(Multiplier::value);
    let multiplied = |count: Exact| multiplier.iter().fold(count, |count, factor| count * factor);
    let (Count { value, width }, each) = if args.each {
        let traced =
            count::count_with_trace(&file.formula, &measure, options)?.ok_or(Interruption::Signal)?;
        let counts =
            traced.of_each(&file.formula, projection.as_deref(), options)?.ok_or(Interruption::Signal)?;
        let counts =
            counts.into_iter().map(|(var, count)| VariableCount::new(var, &multiplied(count), &file));
        (traced.total, Some(counts.collect()))
    } else {
        (count::count(&file.formula, &measure, options)?.ok_or(Interruption::Signal)?, None)
    };
    let value = multiplied(value);
    let mut report = CountReport {
        count: value.to_string(),
        variables: file.formula.variable_count(),
        width,
        projected: projection.map(|shown| shown.len()),
        weighted,
        multiplier: multiplier.filter(|_| args.wants_json()).map(|factor| factor.to_string()),
        each,
        prefix: None,
    };
    if args.format == CountFormat::Competition {
        // Weights can make the count of a satisfiable formula 0, and an `s` line needs a checked certificate.
        let verdict = solving::solve(&file.formula, &options.without_symmetry())?.verdict;
        report.add_competition_lines(&file, &value, matches!(verdict, Verdict::Satisfiable(_)));
    }
    Ok(report)
}
