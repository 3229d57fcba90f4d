//! `tierce intersect`: SVI beside the exact answer, which has a certificate like any verdict.

use std::path::PathBuf;

use clap::Args;

use super::verdict::VerdictArgs;
use crate::base::text::path_name;
use crate::cli::{CommandError, ErrorKind, NamedOutput, inputs, outputs};
use crate::solving::{self, Engine, SolveOptions};

#[derive(Args)]
#[command(
    after_help = "This is the paper's joint solution of several formulas. To see whether two formulas allow the same
assignments, use `tierce diff`.

Exit code: 10 if there is a joint solution, 20 if not, 0 unknown, 1 error.

Example:
  tierce intersect a.cnf b.cnf --conjunction both.cnf --proof both.lrat"
)]
pub struct IntersectArgs {
    /// Two or more formulas over the same variables, which slide in a common order
    #[arg(required = true, num_args = 2.., value_name = "CNF")]
    formulas: Vec<PathBuf>,
    /// Write the proof against the conjunction here, if there is no joint solution
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Write the conjunction here: the clauses of all inputs, in order
    #[arg(long, value_name = "FILE")]
    conjunction: Option<PathBuf>,
    #[command(flatten)]
    pub verdict: VerdictArgs,
}

pub fn run(args: IntersectArgs) -> Result<u8, CommandError> {
    let IntersectArgs { formulas, proof, conjunction, verdict } = args;
    let paths: Vec<_> = formulas.iter().map(PathBuf::as_path).collect();
    inputs::require_one_stdin(&paths)?;
    outputs::keep_apart(&paths, &[proof.as_deref(), verdict.witness.as_deref(), conjunction.as_deref()])?;
    let reading = verdict.reading;
    verdict.run(proof, SolveOptions { engine: Engine::Tiers, ..SolveOptions::default() }, move || {
        let mut all = inputs::formula(&formulas[0], reading)?;
        let mut sizes = vec![all.formula.clause_count()];
        for path in &formulas[1..] {
            let file = inputs::formula(path, reading)?;
            sizes.push(file.formula.clause_count());
            all.append(file);
        }
        let intersection = solving::intersect(&all.formula, &sizes).map_err(|culprit| {
            let why = culprit.map_or("each slides in an order of its own".into(), |at| {
                format!("none was found for {} alone", path_name(&formulas[at]))
            });
            let remedy = "put their clauses into one file for `tierce solve`, which takes any formula";
            ErrorKind::Input.error(format!("the formulas have no common sliding order: {why}"), remedy)
        })?;
        if let Some(mut output) = conjunction.as_deref().map(NamedOutput::create).transpose()? {
            output.fill(|out| all.write_with_names(&all.formula, out))?;
            output.commit()?;
        }
        Ok((all, Some(intersection)))
    })
}
