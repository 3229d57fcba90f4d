//! `tierce models`: models one a line, as they are found.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;

use super::choices::MemoryArgs;
use super::failure::Failure;
use super::{console, inputs};
use crate::cnf::Lit;
use crate::decimal::push_word;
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
    memory: MemoryArgs,
    /// Read a file that has fewer clauses than its header declares
    #[arg(long)]
    relaxed: bool,
    /// Print each model as a JSON array, one a line
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &ModelsArgs) -> Result<u8, Failure> {
    let formula = inputs::formula(&args.cnf, args.relaxed)?.formula;
    if args.limit == Some(0) {
        return Ok(0);
    }
    let (mut printed, mut listed) = (0, Ok(()));
    console::print(|out| {
        let mut written = Ok(());
        listed = solve::for_each_model(&formula, &args.memory.options(), |lits, is_slow| {
            written = write_line(out, lits, args.json)
                .and_then(|()| if is_slow || printed == 0 { out.flush() } else { Ok(()) });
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
        console::note("the formula is unsatisfiable, so it has no models");
    }
    Ok(0)
}

fn write_line(
    out: &mut dyn std::io::Write,
    lits: &mut dyn Iterator<Item = Lit>,
    as_json: bool,
) -> std::io::Result<()> {
    let mut text = Vec::from(if as_json { "[" } else { "" });
    for (index, lit) in lits.enumerate() {
        if as_json && index > 0 {
            text.pop();
            text.push(b',');
        }
        if text.len() >= 1 << 16 {
            out.write_all(&std::mem::take(&mut text))?;
        }
        push_word(&mut text, !lit.is_positive(), lit.var().to_dimacs().into());
    }
    text.pop_if(|last| as_json && *last == b' ');
    text.extend_from_slice(if as_json { b"]\n" } else { b"0\n" });
    out.write_all(&text)
}
