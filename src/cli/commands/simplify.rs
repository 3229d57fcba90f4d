//! `tierce simplify`: a smaller formula for any solver, and the map that leads back.

use std::path::PathBuf;

use clap::Args;
use tierce_checker::{Formula, Var};

use crate::base::cnf::sorted_set;
use crate::checking::HeldDerivation;
use crate::cli::carried::Carried;
use crate::cli::flags::{FormatArgs, ReasoningArgs, StatsArgs};
use crate::cli::reports::discoveries::DiscoveriesReport;
use crate::cli::reports::simplify::{FormulaSize, SimplifyReport};
use crate::cli::{
    CommandError, ErrorKind, Interruption, NamedOutput, ReadArgs, Supervisor, console, inputs, outputs,
    projecting,
};
use crate::formats::certificate::{Map, ProofWriter, Sink};
use crate::formats::dimacs;
use crate::gate::Role;
use crate::questions::diff::{Comparison, Inclusion};
use crate::solving::{self, SolveOptions};

#[derive(Args)]
#[command(
    after_help = "The smaller formula has the same verdict, but in general another number of models. It has the
same number over the frozen variables. Those of a projection (`c p show`, `c ind`) are frozen, and
the projection, its weights and any multiplier are kept, so `tierce count` gives the same for both.
The claims of the comments are kept too, and the variables that they assume are frozen.

Example:
  tierce simplify formula.cnf -o small.cnf --map small.map
  kissat small.cnf > small.out
  tierce lift formula.cnf small.map small.out -o formula.out"
)]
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
    /// Write the proof here that OUT allows the same assignments to the frozen variables, for `tierce check
    /// --against`. No symmetry is then broken
    #[arg(long, value_name = "FILE", conflicts_with = "compact")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    reasoning: ReasoningArgs,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    stats: StatsArgs,
}

pub fn run(args: SimplifyArgs) -> Result<u8, CommandError> {
    let others = [&args.map, &args.proof, &args.certificate].map(Option::as_deref);
    outputs::keep_apart(&[&args.cnf], &[&[Some(&*args.output)][..], &others].concat())?;
    outputs::prepare_certificate(Role::Equivalence, args.certificate.as_ref(), &[])?;
    outputs::spare_formulas(args.map.iter().chain(&args.proof))?;
    outputs::require_fitting_name(Role::Formula, Some(&args.output))?;
    outputs::require_fitting_name(Role::Other, args.map.as_deref())?;
    let (wants_json, cnf) = (args.json, args.cnf.clone());
    let new_variables = args.format.allows_new_variables(args.proof.as_deref());
    let mut options = SolveOptions { new_variables, ..args.reasoning.options() };
    // After a symmetry is broken, the other variables no longer keep their values.
    options.symmetry &= args.certificate.is_none();
    let (report, files) = Supervisor::default()
        .with_stats_if(args.stats.is_wanted)
        .run_solver(options, move |options| work(&args, options))??;
    let has_stdout = files.iter().all(|file| !file.output.is_stdout());
    for file in files {
        file.commit()?;
    }
    let text = if wants_json { report.json() } else { report.text(&cnf) };
    if has_stdout {
        console::print(|out| writeln!(out, "{text}"))?;
    } else {
        console::note(&text);
    }
    Ok(0)
}

fn work(
    args: &SimplifyArgs,
    options: &SolveOptions,
) -> Result<(SimplifyReport, Vec<NamedOutput>), CommandError> {
    let mut output = NamedOutput::create(&args.output)?;
    let mut map_file = args.map.as_deref().map(NamedOutput::create).transpose()?;
    let mut proof = args.proof.as_deref().map(NamedOutput::create).transpose()?;
    let mut certificate = args.certificate.as_deref().map(NamedOutput::create).transpose()?;
    options.progress.begin("simplifying");
    let file = inputs::formula(&args.cnf, args.reading)?;
    let formula = &file.formula;
    let carried = Carried::of(&file, &args.cnf);
    let asked = projecting::variables(&file, &args.freeze, "freeze")?;
    let frozen = sorted_set(asked.into_iter().chain(carried.variables()));
    let inputs = formula.clause_count();
    let mut derivation = Vec::new();
    let proof_name = proof.as_ref().map(|proof| proof.name.clone()).unwrap_or_default();
    let dialect = args.proof.as_deref().map(|path| args.format.for_file(path)).transpose()?;
    let writer = proof
        .as_mut()
        .zip(dialect)
        .map(|(proof, dialect)| ProofWriter::new(&mut proof.output, dialect, inputs));
    let mut held = writer.map(HeldDerivation::new);
    let mut writers: Vec<Box<dyn Sink>> = Vec::new();
    if map_file.is_some() {
        writers.push(Box::new(ProofWriter::new(&mut derivation, Map::DERIVATION, inputs)));
    }
    if let Some(held) = &mut held {
        writers.push(Box::new(held));
    }
    let map = solving::preprocess(formula, &frozen, args.compact, options, &mut writers);
    drop(writers);
    let (map, discoveries) =
        map.map_err(|error| CommandError::solving(error, &proof_name))?.ok_or(Interruption::Signal)?;
    if let Some(held) = held {
        let released = held.release(formula, &map, &options.stop);
        released
            .map_err(|error| CommandError::solving(error.into(), &proof_name))?
            .map_err(|_| Interruption::Signal)?;
    }
    if certificate.is_some() {
        options.progress.begin("proving that the projection is kept");
        prove_projection(formula, &map, &frozen, options, &mut certificate)?;
    }
    let names = file.names().into_iter().filter_map(|(var, name)| Some((map.origin.renamed(var)?, name)));
    let renamed = |var| map.origin.renamed(var).expect("it is frozen");
    output.fill(|out| {
        carried.write(renamed, out)?;
        dimacs::write_named(&map.simplified, names, out)
    })?;
    if let Some(file) = &mut map_file {
        file.fill(|out| map.write(&derivation, out))?;
    }
    let settled = solving::settled(formula, &map)?;
    let report = SimplifyReport {
        before: FormulaSize::of(formula),
        after: FormulaSize::of(&map.simplified),
        settled,
        has_proof: proof.is_some(),
        discoveries: DiscoveriesReport::new(&discoveries, &file),
    };
    Ok((report, [map_file, proof, certificate, Some(output)].into_iter().flatten().collect()))
}

fn prove_projection(
    formula: &Formula,
    map: &Map,
    frozen: &[Var],
    options: &SolveOptions,
    certificate: &mut Option<NamedOutput>,
) -> Result<(), CommandError> {
    let pairs = Vec::from_iter(frozen.iter().map(|var| [var.lit(true); 2]));
    let (formulas, nothing) = ([formula, &map.simplified], Formula::new());
    let extension = Some(map.origin.extension.as_ref().unwrap_or(&nothing));
    let comparison = Comparison { formulas, pairs: &pairs, is_mutual: true, extension };
    match NamedOutput::lend(certificate, |out| comparison.decide(options, out))?[..] {
        [Inclusion::Holds, Inclusion::Holds] => Ok(()),
        _ => Err(ErrorKind::Internal.error(
            "internal error: it cannot be proved that the smaller formula keeps the projection",
            "report this with the formula",
        )),
    }
}
