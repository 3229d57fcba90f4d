//! `tierce explain`: a minimal set of conflicting clauses.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::flags::ReadArgs;
use crate::cli::outputs::{self, NamedOutput};
use crate::cli::reports::explain::Report;
use crate::cli::reports::sum::Sum;
use crate::cli::supervisor::{Interruption, Supervisor};
use crate::cli::{console, flags, inputs};
use crate::explain;
use crate::solve::{SolveOptions, Verdict};
use crate::stop::Stop;
use crate::text::path_name;

#[derive(Args)]
#[command(after_help = "Exit code: 0 if a core was found, 1 if the formula is satisfiable, 2 otherwise.

Example:
  tierce explain formula.cnf --core core.cnf")]
pub struct ExplainArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// Write the conflicting clauses here as a formula
    #[arg(long, value_name = "OUT")]
    core: Option<PathBuf>,
    /// After this long, give the core so far
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds, default_value = "60")]
    timeout: Duration,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: ExplainArgs) -> Result<u8, Failure> {
    outputs::keep_apart(&[&args.cnf], &[args.core.as_deref()])?;
    let options = SolveOptions::until(&Stop::after(args.timeout));
    let progress = Arc::clone(&options.progress);
    let name = path_name(&args.cnf);
    let wants_json = args.json;
    let report = Supervisor::default().run(|| progress.describe(), move || work(&args, &options))??;
    if wants_json {
        report.print_json()?;
    } else {
        console::print(|out| report.write(&name, out))?;
    }
    Ok(u8::from(matches!(report, Report::Satisfiable)))
}

fn work(args: &ExplainArgs, options: &SolveOptions) -> Result<Report, Failure> {
    let output = args.core.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("reading");
    let (file, document) = inputs::document(&args.cnf, args.reading)?;
    let core = match explain::decide(&file.formula, options)? {
        (_, Some(core)) => core,
        (outcome, None) if matches!(outcome.verdict, Verdict::Satisfiable(_)) => {
            return Ok(Report::Satisfiable);
        }
        (_, None) => return Err(Interruption::Timeout(args.timeout).into()),
    };
    options.progress.begin("shrinking the core");
    let core = core.minimised(&file.formula, &options.stop)?;
    if let Some(mut output) = output {
        output.fill(|out| file.write_with_names(&file.formula.subset(&core.clauses), out))?;
        output.commit()?;
    }
    Ok(Report::Core {
        members: document.members(&core),
        all_clauses: file.formula.clause_count(),
        minimality: core.minimality,
        sum: core
            .argument
            .map(|argument| Sum::new(&argument, &file, document.clause_lines(&file.formula).as_deref())),
    })
}
