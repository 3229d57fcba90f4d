//! `tierce simplify`: a smaller formula for any solver, and the map that leads back.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use serde_json::json;

use super::choices::{FormatArgs, MemoryArgs};
use super::failure::Failure;
use super::outputs::{self, NamedOutput};
use super::supervisor::{Interruption, Supervisor};
use super::{console, inputs};
use crate::certificate::{Batch, Map, ProofFormat, ProofWriter, Sink};
use crate::check::check_model;
use crate::cnf::{Formula, Lit, Var};
use crate::dimacs::{self, Dimacs};
use crate::solve::{self, SolveError, SolveOptions};
use crate::text::{counted, printable, shell_word, verdict_word};

#[derive(Args)]
#[command(after_help = "Example:
  tierce simplify formula.cnf -o small.cnf --map small.map
  kissat small.cnf > small.out
  tierce lift formula.cnf small.map small.out -o formula.out")]
pub struct SimplifyArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// Write the smaller formula here; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Write the map for `tierce lift` here
    #[arg(long, value_name = "MAP")]
    map: Option<PathBuf>,
    /// Keep these variables: numbers, ranges such as 3-9, and names, separated by commas
    #[arg(long, value_name = "VARS")]
    freeze: Vec<String>,
    /// Renumber the variables that are left, and the frozen ones, from 1
    #[arg(long)]
    compact: bool,
    /// Write the derivation of OUT here. Followed by a DRAT proof for OUT, it refutes the formula
    #[arg(long, value_name = "FILE", conflicts_with = "compact")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    memory: MemoryArgs,
    /// Read a file that has fewer clauses than its header declares
    #[arg(long)]
    relaxed: bool,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

struct Summary {
    /// Variables in use, and clauses.
    before: (usize, usize),
    after: (usize, usize),
    is_satisfiable: Option<bool>,
}

pub fn run(args: SimplifyArgs) -> Result<u8, Failure> {
    outputs::keep_apart(&[&args.cnf], &[Some(&args.output), args.map.as_deref(), args.proof.as_deref()])?;
    args.map.iter().chain(&args.proof).try_for_each(|path| outputs::spare_formula(path))?;
    let (options, wants_json, cnf) = (args.memory.options(), args.json, shell_word(&args.cnf));
    let progress = Arc::clone(&options.progress);
    let (summary, files) =
        Supervisor::default().run(|| progress.describe(), move || work(&args, &options))??;
    let has_stdout = files.iter().all(|file| !file.output.is_stdout());
    files.into_iter().try_for_each(|file| file.commit().map(drop))?;
    let size =
        |(variables, clauses)| format!("{}, {}", counted(variables, "variable"), counted(clauses, "clause"));
    let mut text = format!("before: {}\nafter:  {}", size(summary.before), size(summary.after));
    if let Some(is_satisfiable) = summary.is_satisfiable {
        let how = if is_satisfiable {
            format!("a model, run `tierce solve {cnf}`")
        } else {
            format!("a proof, run `tierce solve {cnf} --proof FILE`")
        };
        text += &format!(
            "\nSimplifying has decided the formula: it is {}.\nFor {how}, or lift any solver's answer as usual.",
            verdict_word(is_satisfiable)
        );
    }
    if wants_json {
        let size = |(variables, clauses)| json!({"variables": variables, "clauses": clauses});
        let verdict = summary
            .is_satisfiable
            .map_or("unknown", |is_satisfiable| if is_satisfiable { "sat" } else { "unsat" });
        text = json!({"before": size(summary.before), "after": size(summary.after), "verdict": verdict})
            .to_string();
    }
    if has_stdout {
        console::print(|out| writeln!(out, "{text}"))?
    } else {
        console::note(&text)
    }
    Ok(0)
}

fn work(args: &SimplifyArgs, options: &SolveOptions) -> Result<(Summary, Vec<NamedOutput>), Failure> {
    let mut output = NamedOutput::create(&args.output)?;
    let mut map_file = args.map.as_deref().map(NamedOutput::create).transpose()?;
    let mut proof = args.proof.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("simplifying");
    let file = inputs::formula(&args.cnf, args.relaxed)?;
    let (formula, frozen, mut derivation) = (&file.formula, frozen(&file, &args.freeze)?, Vec::new());
    let mut writers = Writers(Vec::new());
    if map_file.is_some() {
        writers.0.push(Box::new(ProofWriter::new(
            &mut derivation,
            ProofFormat::Lrat,
            formula.clause_count(),
        )));
    }
    if let (Some(proof), Some(path)) = (&mut proof, &args.proof) {
        writers.0.push(Box::new(ProofWriter::new(
            &mut proof.output,
            args.format.for_file(path),
            formula.clause_count(),
        )));
    }
    let map = solve::preprocess(formula, &frozen, args.compact, options, &mut writers);
    drop(writers);
    let map = map
        .map_err(|error| Failure::solving(error, proof.as_ref().map_or("", |proof| &proof.name)))?
        .ok_or(Interruption::Signal)?;
    let renamed = |var: Var| {
        map.variables
            .as_ref()
            .map_or(Some(var), |kept| Some(Var::new(kept.binary_search(&var).ok()? as u32 + 1)))
    };
    let names = file.names().into_iter().filter_map(|(var, name)| Some((renamed(var)?, name)));
    output.fill(|out| dimacs::write_named(&map.simplified, names, out))?;
    map_file.iter_mut().try_for_each(|file| file.fill(|out| map.write(&derivation, out)))?;
    let size = |formula: &Formula| (formula.used_variables().len(), formula.clause_count());
    let summary = Summary {
        before: size(formula),
        after: size(&map.simplified),
        is_satisfiable: verdict(formula, &map)?,
    };
    Ok((summary, [map_file, proof, Some(output)].into_iter().flatten().collect()))
}

/// An empty clause has been derived before the checker's eyes. A model is checked here.
fn verdict(formula: &Formula, map: &Map) -> Result<Option<bool>, SolveError> {
    if map.simplified.clauses().any(|clause| clause.len() != 1) {
        return Ok(map.simplified.clauses().any(<[Lit]>::is_empty).then_some(false));
    }
    let model = check_model(&map.simplified, map.simplified.literals())
        .and_then(|model| solve::lift_model(formula, map, &model));
    model.map(|_| Some(true)).map_err(SolveError::Internal)
}

/// Ascending. A name may hold commas, so the longest run of items that is a name counts as one.
fn frozen(file: &Dimacs, lists: &[String]) -> Result<Vec<Var>, Failure> {
    let mut by_name = std::collections::HashMap::<&str, Vec<Var>>::new();
    file.names()
        .into_iter()
        .filter(|_| !lists.is_empty())
        .for_each(|(var, name)| by_name.entry(name).or_default().push(var));
    let most_items = by_name.keys().map(|name| name.split(',').count()).max().unwrap_or(0);
    let (mut frozen, last) = (Vec::new(), file.formula.variable_count());
    let range = |word: &str| {
        let (low, high) = word.split_once("..").or(word.split_once('-')).unwrap_or((word, word));
        Some((low.parse::<u32>().ok()?, high.parse::<u32>().ok()?))
            .filter(|&(low, high)| 1 <= low && low <= high && high <= last)
    };
    for list in lists {
        let items: Vec<&str> = list.split(',').collect();
        let mut rest = &items[..];
        while let [item, ..] = rest {
            let named = (1..=most_items.min(rest.len()))
                .rev()
                .find_map(|count| Some((count, by_name.get(rest[..count].join(",").trim())?)));
            let ranges: Option<Vec<_>> = item.split_whitespace().map(range).collect();
            rest = match (ranges, named) {
                (Some(ranges), None | Some((1, _))) => {
                    frozen.extend(ranges.into_iter().flat_map(|(low, high)| low..=high).map(Var::new));
                    &rest[1..]
                }
                (_, Some((count, vars))) => {
                    frozen.extend(vars);
                    &rest[count..]
                }
                (None, None) => {
                    let remedy = format!(
                        "give numbers or ranges within 1-{last}, or names from comments such as `c 7 name`"
                    );
                    return Err(Failure::new(
                        format!("cannot freeze `{}`: the formula has no such variable", printable(item)),
                        remedy,
                    ));
                }
            };
        }
    }
    frozen.sort_unstable();
    frozen.dedup();
    Ok(frozen)
}

struct Writers<'a>(Vec<Box<dyn Sink + 'a>>);

impl Sink for Writers<'_> {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        self.0.iter_mut().try_for_each(|writer| writer.write(batch))
    }

    fn names_deletions(&self) -> bool {
        self.0.iter().any(|writer| writer.names_deletions())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.0.iter_mut().try_for_each(|writer| writer.finish())
    }
}
