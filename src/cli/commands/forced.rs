//! `tierce forced`: the literals that hold in every model.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::cli::reports::forced::ForcedReport;
use crate::cli::{AssumeArgs, CommandError, Interruption, ReadArgs, Supervisor, console, flags, inputs};
use crate::solving::{Session, SolveOptions};

#[derive(Args)]
#[command(
    after_help = "A line has a literal, and then any name of its variable. Each literal has a checked proof, and each
variable that is left out has a checked model with either value.

Exit code: 0, or 1 if the formula is unsatisfiable, or 2 if it cannot be read or the time runs out.

Examples:
  tierce forced kernel.cnf
  tierce forced kernel.cnf --assume usb_storage | grep '^-'"
)]
pub struct ForcedArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    #[command(flatten)]
    assuming: AssumeArgs,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: ForcedArgs) -> Result<u8, CommandError> {
    let wants_json = args.json;
    let report = Supervisor::new(args.timeout)
        .run_solver(SolveOptions::default(), move |options| work(&args, options))??;
    console::print_result(wants_json, &report, |out| report.write(out))?;
    Ok(u8::from(!report.has_model()))
}

fn work(args: &ForcedArgs, options: &SolveOptions) -> Result<ForcedReport, CommandError> {
    options.progress.begin("reading");
    let mut file = inputs::formula(&args.cnf, args.reading)?;
    let assumed = args.assuming.add_to(&mut file)?;
    options.progress.begin("finding the forced literals");
    let backbone = Session::new(std::mem::take(&mut file.formula)).forced(&[], options)?;
    let report = ForcedReport::new(backbone, &file, &assumed).ok_or(Interruption::Signal)?;
    if !report.has_model() {
        console::note(&format!(
            "the formula is unsatisfiable{}; `tierce explain` says why",
            assumed.suffix()
        ));
    }
    Ok(report)
}
