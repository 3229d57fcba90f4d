//! `tierce count`: the exact number of models.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::cli::assuming::AssumeArgs;
use crate::cli::failure::Failure;
use crate::cli::flags::{MemoryArgs, ReadArgs};
use crate::cli::supervisor::{Interruption, Supervisor};
use crate::cli::{console, flags, inputs};
use crate::solve;
use crate::wide::{Obstacle, Unfinished};

#[derive(Args)]
#[command(after_help = "Exit code: 0, or 2 if the formula is too wide to count or cannot be read.

Example:
  tierce count formula.cnf")]
pub struct CountArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    #[command(flatten)]
    assuming: AssumeArgs,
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

pub fn run(args: CountArgs) -> Result<u8, Failure> {
    let (supervisor, wants_json) = (Supervisor { timeout: args.timeout, is_quiet: false }, args.json);
    let work = move || {
        let mut file = inputs::formula(&args.cnf, args.reading)?;
        args.assuming.add_to(&mut file)?;
        let formula = file.formula;
        match solve::count(&formula, &args.memory.options())? {
            Ok((count, width)) => Ok((count.to_string(), formula.variable_count(), width)),
            Err(Unfinished::Stopped) => Err(Interruption::Signal.into()),
            Err(Unfinished::Beyond(obstacle)) => Err(Failure::new(
                format!("this formula is too wide to count: {obstacle}"),
                match obstacle {
                    Obstacle::Memory { .. } => "raise `--table-memory`, or use a general model counter",
                    _ => "use a general model counter; `tierce solve` and `tierce models` still work on it",
                },
            )),
        }
    };
    let (count, variables, width) = supervisor.run(|| "counting".into(), work)??;
    if wants_json {
        console::print_json(&serde_json::json!({"count": count, "variables": variables, "width": width}))?
    } else {
        console::print(|out| writeln!(out, "{count}"))?
    }
    Ok(0)
}
