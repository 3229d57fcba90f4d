//! `tierce split`: a folder of cubes for `conquer`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;
use tierce_checker::Formula;

use crate::base::files::{self, Tree};
use crate::base::text::{io_reason, path_name, shell_word};
use crate::cli::flags::{JobsArgs, ReasoningArgs, StatsArgs};
use crate::cli::reports::discoveries::DiscoveriesReport;
use crate::cli::reports::split::SplitReport;
use crate::cli::{AssumeArgs, CommandError, ErrorKind, Interruption, ReadArgs, Supervisor, console, inputs};
use crate::formats::certificate::{Malformed, Scanner};
use crate::formats::cubes::{Cube, CubeFolder, MOST_CUBES, read_cubes};
use crate::solving::SolveOptions;
use crate::solving::cubes::{self, Cutting, SplitError};

#[derive(Args)]
#[command(after_help = "The folder holds all that `conquer` needs, so it can be copied to other machines.

Exit code: 0 if the folder was written, 2 if not.

Examples:
  tierce split formula.cnf -o formula.cubes --parts 4096
  tierce split formula.cnf -o formula.cubes --cubes march.icnf")]
pub struct SplitArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// The folder to write, which must be new or empty
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Cut the formula into this many cubes, or fewer if they become trivial
    #[arg(long, value_name = "N", default_value_t = 256, value_parser = clap::value_parser!(u32).range(1..=MOST_CUBES as i64))]
    parts: u32,
    /// Take the cubes from the `a ... 0` lines of this iCNF file; any gaps become further cubes
    #[arg(long, value_name = "FILE", conflicts_with = "parts")]
    cubes: Option<PathBuf>,
    #[command(flatten)]
    jobs: JobsArgs,
    #[command(flatten)]
    assuming: AssumeArgs,
    #[command(flatten)]
    reasoning: ReasoningArgs,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    stats: StatsArgs,
}

pub fn run(args: SplitArgs) -> Result<u8, CommandError> {
    inputs::require_one_stdin(
        &[Some(&*args.cnf), args.cubes.as_deref()].into_iter().flatten().collect::<Vec<_>>(),
    )?;
    require_unused(&args.output)?;
    let (wants_json, folder) = (args.json, args.output.clone());
    let options = SolveOptions { jobs: args.jobs.count(), ..args.reasoning.options() };
    let supervisor = Supervisor::default().with_stats_if(args.stats.is_wanted);
    let report = supervisor.run_solver(options, move |options| work(&args, options))??;
    console::print_result(wants_json, &report, |out| report.write(&folder, out)).map(|()| 0)
}

/// A folder may hold days of work, so nothing in it is ever replaced.
fn require_unused(folder: &Path) -> Result<(), CommandError> {
    let name = path_name(folder);
    let (message, remedy) = match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
        _ if files::is_dash(folder) => {
            ("a folder cannot go to standard output".into(), "name a folder".into())
        }
        Ok(true) => return Ok(()),
        Ok(false) if CubeFolder::is_at(&Tree::Disk, folder) => {
            let conquer = format!("tierce conquer {}", shell_word(folder));
            (format!("{name} holds cubes already"), format!("go on with `{conquer}`, or name another folder"))
        }
        Ok(false) => (format!("{name} is not empty"), "name a new folder".into()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        Err(error) => return Err(CommandError::write(&name, &error)),
    };
    Err(ErrorKind::Usage.error(message, remedy))
}

fn work(args: &SplitArgs, options: &SolveOptions) -> Result<SplitReport, CommandError> {
    options.progress.begin("reading");
    let mut file = inputs::formula(&args.cnf, args.reading)?;
    let given = args.cubes.as_deref().map(|path| given_cubes(path, &file.formula)).transpose()?;
    let assumed = args.assuming.add_to(&mut file)?;
    let cutting = given.map_or(Cutting::Parts(args.parts as usize), Cutting::Given);
    let split = cubes::split(&file.formula, cutting, options).map_err(|error| match error {
        SplitError::Stopped => Interruption::Signal.into(),
        SplitError::Solve(error) => CommandError::from(error),
        SplitError::Irregular => ErrorKind::Input.error(
            "the cubes overlap too irregularly for their cover to be proved",
            "give the leaves of a decision tree, or leave the cutting to `--parts`",
        ),
    })?;
    let estimate = cubes::estimate(&split.map.simplified, &split.cubes, options)?;
    require_unused(&args.output)?;
    CubeFolder::create(
        &args.output,
        &file.formula,
        &assumed.lits,
        &split.map,
        &split.derivation,
        &split.cubes,
    )
    .map_err(|error| CommandError::write(&path_name(&args.output), &error))?;
    Ok(SplitReport::new(&file.formula, &split, estimate, DiscoveriesReport::new(&split.discoveries, &file)))
}

/// An iCNF file may repeat the formula before its cubes. Any other clause would be lost, and is refused.
fn given_cubes(path: &Path, formula: &Formula) -> Result<Vec<Cube>, CommandError> {
    let name = path_name(path);
    let scanner = files::open(path).and_then(Scanner::open).map_err(Malformed::from);
    let (fault, remedy) = match scanner.and_then(|scanner| read_cubes(scanner, formula.variable_count())) {
        Ok((cubes, _)) if cubes.is_empty() => {
            ("there is no cube".into(), "write each cube as a line `a 1 -2 0`")
        }
        Ok((cubes, clauses)) if clauses.clause_count() == 0 || clauses.clauses().eq(formula.clauses()) => {
            return Ok(cubes);
        }
        Ok(_) => (
            "its clauses are not the formula's".into(),
            "keep only the `a` lines, and put any clauses into the formula",
        ),
        Err(Malformed::At(place, reason)) => (
            format!("{place}: {reason}"),
            "write each cube as a line `a 1 -2 0`, over the formula's variables",
        ),
        Err(Malformed::Io(error)) => {
            let message = format!("cannot read {name}: {}", io_reason(&error));
            return Err(ErrorKind::Io.error(message, "check the path and its permissions"));
        }
    };
    Err(ErrorKind::Input.error(format!("{name}: {fault}"), remedy))
}
