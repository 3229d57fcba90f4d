//! `tierce models`: models one a line, as they are found.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;

use crate::cli::assuming::AssumeArgs;
use crate::cli::failure::Failure;
use crate::cli::flags::{MemoryArgs, ReadArgs};
use crate::cli::reports::models::write_line;
use crate::cli::reports::names::Labels;
use crate::cli::{console, inputs};
use crate::solve;

#[derive(Args)]
#[command(after_help = "Examples:
  tierce models formula.cnf --limit 10
  tierce models formula.cnf | head -n 1")]
pub struct ModelsArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// Stop after this many
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    #[command(flatten)]
    assuming: AssumeArgs,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print names in place of numbers, with commas between
    #[arg(long)]
    names: bool,
    /// Print each model as a JSON array, one a line; with --names, as an object
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &ModelsArgs) -> Result<u8, Failure> {
    let mut file = inputs::formula(&args.cnf, args.reading)?;
    let assumed = args.assuming.add_to(&mut file)?;
    let labels = args.names.then(|| Labels::of(&file));
    let formula = file.formula;
    if args.limit == Some(0) {
        return Ok(0);
    }
    let mut printed = 0;
    let mut listed = Ok(());
    console::print(|out| {
        let mut written = Ok(());
        listed = solve::for_each_model(&formula, &args.memory.options(), |lits, is_slow| {
            written = match &labels {
                Some(labels) => labels.all(lits).write_line(out, args.json),
                None => write_line(out, lits, args.json),
            };
            if written.is_ok() && (is_slow || printed == 0) {
                written = out.flush();
            }
            printed += 1;
            if written.is_ok() && Some(printed) != args.limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        written
    })?;
    listed?;
    if printed == 0 {
        console::note(&format!("the formula is unsatisfiable{}, so it has no models", assumed.suffix()));
    }
    Ok(0)
}
