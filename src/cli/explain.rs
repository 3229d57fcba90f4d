//! `tierce explain`: a minimal set of conflicting clauses, under the comments that head them.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use serde::Serialize;
use serde_json::json;

use super::failure::Failure;
use super::outputs::{self, NamedOutput};
use super::supervisor::{Interruption, Supervisor};
use super::{args, console, inputs};
use crate::analysis::Member;
use crate::explain;
use crate::solve::{SolveOptions, Verdict};
use crate::stop::Stop;
use crate::text::{counted, path_name, printable};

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
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds, default_value = "60")]
    timeout: Duration,
    /// Read a file that has fewer clauses than its header declares
    #[arg(long)]
    relaxed: bool,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: ExplainArgs) -> Result<u8, Failure> {
    outputs::keep_apart(&[&args.cnf], &[args.core.as_deref()])?;
    let options = SolveOptions::until(&Stop::after(args.timeout));
    let progress = Arc::clone(&options.progress);
    let (name, wants_json) = (path_name(&args.cnf), args.json);
    let found = Supervisor::default().run(|| progress.describe(), move || work(&args, &options))??;
    let Some((members, total, is_minimal)) = found else {
        match wants_json {
            true => console::print_json(&json!({"verdict": "sat", "minimal": null, "core": null}))?,
            false => console::print(|out| writeln!(out, "{name} is satisfiable, so no clauses conflict."))?,
        }
        return Ok(1);
    };
    if wants_json {
        #[derive(Serialize)]
        struct Json<'a> {
            verdict: &'a str,
            minimal: bool,
            core: &'a [Member],
        }
        console::print_json(&Json { verdict: "unsat", minimal: is_minimal, core: &members })?;
        return Ok(0);
    }
    console::print(|out| {
        writeln!(
            out,
            "{name} is unsatisfiable. This core has {} of its {}.",
            members.len(),
            counted(total, "clause")
        )?;
        match is_minimal {
            true => writeln!(out, "It is minimal: without any one of them, the others are satisfiable.")?,
            false => writeln!(
                out,
                "Time ran out, so it may not be minimal; raise --timeout to shrink it further."
            )?,
        }
        write_members(out, &members)
    })?;
    Ok(0)
}

/// The core's clauses, the number of all clauses, and whether the core is minimal.
fn work(args: &ExplainArgs, options: &SolveOptions) -> Result<Option<(Vec<Member>, usize, bool)>, Failure> {
    let output = args.core.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("reading");
    let (file, document) = inputs::document(&args.cnf, args.relaxed)?;
    let core = match explain::decide(&file.formula, options)? {
        (_, Some(core)) => core,
        (outcome, None) if matches!(outcome.verdict, Verdict::Satisfiable(_)) => return Ok(None),
        (_, None) => return Err(Interruption::Timeout(args.timeout).into()),
    };
    options.progress.begin("shrinking the core");
    let core = core.minimised(&file.formula, &options.stop)?;
    if let Some(mut output) = output {
        output.fill(|out| file.write_with_names(&file.formula.subset(&core.clauses), out))?;
        output.commit()?;
    }
    Ok(Some((document.members(&core), file.formula.clause_count(), core.is_minimal)))
}

fn write_members(out: &mut dyn Write, members: &[Member]) -> io::Result<()> {
    let digits = members.last().map_or(1, |member| member.line.to_string().len());
    let text =
        |member: &Member| member.literals.iter().map(|lit| format!("{lit} ")).collect::<String>() + "0";
    let width = members
        .iter()
        .filter(|member| member.names.is_some())
        .map(|member| text(member).len())
        .max()
        .unwrap_or(0)
        .min(40);
    for group in members.chunk_by(|a, b| a.heading == b.heading) {
        writeln!(out)?;
        if let Some(heading) = &group[0].heading {
            writeln!(out, "c {}", printable(heading))?;
        }
        for member in group {
            write!(out, "  line {:>digits$}:  ", member.line)?;
            match &member.names {
                Some(names) => writeln!(out, "{:width$}  {names}", text(member))?,
                None => writeln!(out, "{}", text(member))?,
            }
        }
    }
    Ok(())
}
