//! `tierce optimize`: a cheapest model of a MaxSAT problem, with the proof that none is cheaper.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::base::stop::Stop;
use crate::cli::flags::{MemoryArgs, PrintArgs};
use crate::cli::reports::optimum::OptimumReport;
use crate::cli::{
    AssumeArgs, CommandError, Interruption, NamedOutput, ReadArgs, SoftArgs, Supervisor, console, flags,
    inputs, outputs,
};
use crate::gate::Role;
use crate::questions::optimize::{Optimized, optimize};
use crate::solving::SolveOptions;

#[derive(Args)]
#[command(
    after_help = "Each `o` line has a better cost, and the `v` line has a digit for each variable. After a timeout or
Ctrl-C, the best model so far is printed with `s SATISFIABLE`, and with the lower bound that is proved.

Exit code: 30 optimum, 20 the hard clauses are unsatisfiable, 10 a model that may not be the cheapest,
0 unknown, 1 error.

Examples:
  tierce optimize plan.wcnf --certificate plan.optimum
  tierce check plan.wcnf plan.optimum
  tierce optimize features.cnf --soft prices.wcnf --assume usb"
)]
pub struct OptimizeArgs {
    /// The problem in WCNF, with or without a header, compressed or not; `-` is standard input
    wcnf: PathBuf,
    /// Write the certificate here, unless the search is cut short
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Give the best model so far after this long
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    /// Also print the value of each named variable
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    weighing: SoftArgs,
    #[command(flatten)]
    assuming: AssumeArgs,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    reading: ReadArgs,
    #[command(flatten)]
    pub printing: PrintArgs,
}

pub fn run(args: OptimizeArgs) -> Result<u8, CommandError> {
    let paths = args.weighing.beside(&[&args.wcnf]);
    inputs::require_one_stdin(&paths)?;
    outputs::prepare_certificate(Role::Optimum, args.certificate.as_ref(), &paths)?;
    let (printing, timeout, stop) = (args.printing, args.timeout, Stop::new().child(args.timeout));
    let options = SolveOptions { stop: stop.clone(), ..args.memory.options() };
    let supervisor = Supervisor::with_grace_period(timeout).winding_down_by(&stop).quiet_if(printing.quiet);
    let (mut report, certificate) = supervisor
        .run_solver(options, move |options| work(&args, options))
        .unwrap_or_else(|interruption| Ok((OptimumReport::interrupted(interruption), None)))?;
    report.certificate = certificate.map(NamedOutput::commit).transpose()?;
    console::print_result(printing.json, &report, |out| report.write(printing, out))?;
    Ok(report.exit_code())
}

/// Returns the report, and the certificate that is ready to be put in place.
fn work(
    args: &OptimizeArgs,
    options: &SolveOptions,
) -> Result<(OptimumReport, Option<NamedOutput>), CommandError> {
    let mut certificate = args.certificate.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("reading");
    let joined = args.weighing.joined_to(&args.wcnf, args.reading)?;
    let mut file = joined.map_or_else(|| inputs::weighted(&args.wcnf, args.reading), Ok)?;
    let assumed = args.assuming.add_to(&mut file)?;
    let soft = file.soft.take().unwrap_or_default();
    options.progress.begin("optimizing");
    let mut improved = |cost: u128| {
        if !args.printing.json {
            // The result is written to the same place, and a failure is reported then.
            let _ = console::print_meanwhile(|out| writeln!(out, "o {cost}"));
        }
    };
    let found = NamedOutput::lend(&mut certificate, |out| {
        optimize(&file.formula, &soft, options, out, &mut improved)
    })?;
    certificate.take_if(|_| matches!(found, Optimized::Unfinished { .. }));
    let mut report = OptimumReport::new(&file, &soft, found, Interruption::of(&options.stop, args.timeout));
    report.assume(&assumed);
    report.choose_values(&file, args.names, args.printing.no_model);
    Ok((report, certificate))
}
