//! `tierce explain`: the constraints and clauses behind a conflict, or behind a forced value.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use tierce_checker::Lit;

use crate::base::stop::Stop;
use crate::base::text::path_name;
use crate::cli::inputs::CitedFormula;
use crate::cli::reports::explain::{ExplainReport, Subject};
use crate::cli::{
    AssumeArgs, CommandError, ErrorKind, Interruption, NamedOutput, ReadArgs, Supervisor, assuming, console,
    flags, inputs, outputs,
};
use crate::formats::dimacs::Dimacs;
use crate::gate::Role;
use crate::questions::explain::shared_helpers::own_variables;
use crate::questions::explain::{Constraints, CoreLimit, ExplainRequest};
use crate::solving::SolveOptions;

#[derive(Args)]
#[command(after_help = "Exit code: 0 if a core was found, 1 if the formula is satisfiable, 2 otherwise.
With --why: 0 if the literal holds in every model, and 1 if it does not.

Examples:
  tierce explain formula.cnf --core core.cnf
  tierce explain kernel.cnf --assume usb_storage,-block
  tierce explain kernel.cnf --assume usb_storage --why block")]
pub struct ExplainArgs {
    /// The formula, compressed or not, or a `p gcnf` file for a core of groups; `-` is standard input
    cnf: PathBuf,
    /// Say why this literal, a number or a name, holds in every model
    #[arg(long, value_name = "LIT", allow_hyphen_values = true)]
    why: Option<String>,
    #[command(flatten)]
    assuming: AssumeArgs,
    /// List every minimal core, and every suspect, step and clause of the first
    #[arg(long)]
    all: bool,
    /// With --all, list at most this many cores [default: as many as have 20,000 clauses in all]
    #[arg(long, value_name = "N", requires = "all")]
    limit: Option<NonZeroUsize>,
    /// Write the conflicting clauses here as a formula
    #[arg(long, value_name = "OUT")]
    core: Option<PathBuf>,
    /// After this long, give the core and the suspects so far
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds, default_value = "60")]
    timeout: Duration,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: ExplainArgs) -> Result<u8, CommandError> {
    outputs::keep_apart(&[&args.cnf], &[args.core.as_deref()])?;
    outputs::require_fitting_name(Role::Formula, args.core.as_deref())?;
    let options = SolveOptions::until(&Stop::after(args.timeout));
    let (wants_json, lists_all) = (args.json, args.all);
    let report = Supervisor::with_grace_period(Some(args.timeout))
        .run_solver(options, move |options| work(&args, options))??;
    console::print_result(wants_json, &report, |out| report.write(lists_all, out))?;
    Ok(u8::from(!report.has_core()))
}

fn work(args: &ExplainArgs, options: &SolveOptions) -> Result<ExplainReport, CommandError> {
    let output = args.core.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("reading");
    let CitedFormula { mut file, citations, groups, named } = inputs::cited(&args.cnf, args.reading)?;
    let constraints =
        groups.as_deref().map_or_else(|| citations.headings.constraints(), Constraints::of_groups);
    let own = || own_variables(&file.formula, &file, &file.directives).into_iter().chain(named).collect();
    let constraints = constraints.with_shared_helpers(&file.formula, own);
    let assumed = args.assuming.add_to(&mut file)?;
    let asked = args.why.as_ref().map(|text| one_literal(&file, text)).transpose()?;
    let on_conflict = || {
        if asked.is_some() {
            console::note("warning: there is no model for --why to be about, so this explains the conflict");
        }
    };
    let limit = args.limit.map_or(CoreLimit::Default, |most| CoreLimit::Cores(most.get()));
    let request = ExplainRequest {
        formula: &file.formula,
        constraints: &constraints,
        is_by_groups: groups.is_some(),
        asked,
        all_cores: args.all.then_some(limit),
    };
    let explanation = request.answer(options, on_conflict)?.ok_or(Interruption::Timeout(args.timeout))?;
    if let Some(mut output) = output
        && let Some(clauses) = explanation.clauses()
    {
        output.fill(|out| file.write_with_names(&file.formula.subset(clauses), out))?;
        output.commit()?;
    }
    let subject = Subject { file: &file, citations: &citations, constraints: &constraints, groups };
    Ok(ExplainReport::new(explanation, &subject, &path_name(&args.cnf), &assumed))
}

fn one_literal(file: &Dimacs, text: &String) -> Result<Lit, CommandError> {
    match assuming::literals(file, std::slice::from_ref(text), "--why")?[..] {
        [lit] => Ok(lit),
        _ => Err(ErrorKind::Usage.error("--why takes one literal", "ask about each in turn")),
    }
}
