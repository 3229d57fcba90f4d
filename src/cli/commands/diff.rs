//! `tierce diff`: whether two formulas allow the same assignments to the variables that they share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::base::stop::Stop;
use crate::base::text::path_name;
use crate::cli::flags::MemoryArgs;
use crate::cli::reports::diff::{ComparedSide, DiffReport};
use crate::cli::{
    CommandError, Interruption, NamedOutput, ReadArgs, Supervisor, console, flags, inputs, outputs, sharing,
};
use crate::gate::Role;
use crate::questions::diff::{Comparison, Inclusion};
use crate::solving::SolveOptions;

#[derive(Args)]
#[command(
    after_help = "The shared variables are those of --project; else those that both files name, matched by name; else
those of the projection; else all. Every other variable is a helper of its own file, and may take any value.

Exit code: 0 if both allow the same assignments (with --implies, if B allows all that A does), 1 if
not, 2 if that is unknown or it could not run.

Examples:
  tierce diff old.cnf new.cnf
  tierce diff old.cnf new.cnf --project 1-40 --certificate same.equivalence
  tierce check old.cnf same.equivalence --against new.cnf --project 1-40"
)]
pub struct DiffArgs {
    /// The first formula, compressed or not; `-` is standard input
    a: PathBuf,
    /// The second formula
    b: PathBuf,
    /// Ask only whether B allows all that A does
    #[arg(long)]
    implies: bool,
    /// Compare on these variables: numbers, ranges such as 3-9, and names, with commas between
    #[arg(long, value_name = "VARS")]
    project: Vec<String>,
    /// Compare on all variables, matched by number, whatever the files' comments say
    #[arg(long, conflicts_with = "project")]
    all_variables: bool,
    /// Compare on the pairs of literals in this JSON file, which the Python module has matched by name
    #[arg(long, hide = true, conflicts_with_all = ["project", "all_variables"])]
    pairs: Option<PathBuf>,
    /// Write the certificate here, if the answer is yes
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Answer unknown after this long
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: DiffArgs) -> Result<u8, CommandError> {
    inputs::require_one_stdin(&[&args.a, &args.b])?;
    outputs::prepare_certificate(Role::Equivalence, args.certificate.as_ref(), &[&args.a, &args.b])?;
    let (wants_json, timeout) = (args.json, args.timeout);
    let options = SolveOptions { stop: Stop::new().child(timeout), ..args.memory.options() };
    let (mut report, certificate) =
        Supervisor::with_grace_period(timeout).run_solver(options, move |options| work(&args, options))??;
    report.certificate = certificate.map(NamedOutput::commit).transpose()?;
    console::print_result(wants_json, &report, |out| report.write(out))?;
    Ok(report.exit_code())
}

/// Returns the report, and the certificate that is ready to be put in place.
fn work(args: &DiffArgs, options: &SolveOptions) -> Result<(DiffReport, Option<NamedOutput>), CommandError> {
    let mut certificate = args.certificate.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("reading");
    let side = |path: &PathBuf| {
        let (file, citations) = inputs::with_citations(path, args.reading)?;
        Ok::<_, CommandError>(ComparedSide { name: path_name(path), file, citations })
    };
    let sides = [side(&args.a)?, side(&args.b)?];
    let files = [&sides[0].file, &sides[1].file];
    let shared = match &args.pairs {
        Some(path) => sharing::paired_in(path, files)?,
        None => sharing::shared_variables(files, &args.project, args.all_variables)?,
    };
    options.progress.begin("comparing");
    let formulas = [&sides[0].file.formula, &sides[1].file.formula];
    let comparison = Comparison { formulas, pairs: &shared.pairs, is_mutual: !args.implies, extension: None };
    let inclusions = NamedOutput::lend(&mut certificate, |out| comparison.decide(options, out))?;
    certificate.take_if(|_| !inclusions.iter().all(|inclusion| matches!(inclusion, Inclusion::Holds)));
    let interruption = Interruption::of(&options.stop, args.timeout);
    Ok((DiffReport::new(&sides, &shared, inclusions, interruption)?, certificate))
}
