//! `tierce check`: exit 0 only for a claim that the certificate proves.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::failure::Failure;
use super::outputs::{self, NamedOutput};
use super::supervisor::Supervisor;
use super::{args, console, inputs};
use crate::certificate::{Encoding, Expected, Kind, ProofFormat, ProofWriter};
use crate::cnf::Formula;
use crate::text::{counted, path_name};
use crate::verify::{self, CheckError, CheckOptions, Checked, Proved};
use crate::{files, solve};

#[derive(Args)]
#[command(after_help = "Exit code: 0 verified, 1 not verified, 2 could not run.

Examples:
  tierce check formula.cnf formula.drat
  tierce check formula.cnf formula.drat.xz --emit-lrat formula.lrat
  kissat formula.cnf | tierce check formula.cnf -")]
pub struct CheckArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// A DRAT, RUP or LRAT proof, a witness, or a solver's output; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Read the certificate as this kind [default: known by content]
    #[arg(long, alias = "proof-format", value_enum, value_name = "KIND")]
    format: Option<KindArg>,
    /// Read a proof as binary
    #[arg(long, conflicts_with = "no_binary")]
    binary: bool,
    /// Read a proof as text
    #[arg(long, alias = "text")]
    no_binary: bool,
    /// Check DRAT by the definition: every lemma and deletion, and an explicit empty clause
    #[arg(long)]
    strict: bool,
    /// Write the proof here as trimmed text LRAT, for a verified checker
    #[arg(long, value_name = "FILE")]
    emit_lrat: Option<PathBuf>,
    /// Give up after this long, with the result "not verified"
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds)]
    timeout: Option<Duration>,
    /// Read a file that has fewer clauses than its header declares
    #[arg(long)]
    relaxed: bool,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindArg {
    #[value(aliases = ["rup", "drup"])]
    Drat,
    Lrat,
    Witness,
    Model,
}

/// A verified certificate and the LRAT file made of it, or the rejection.
type Finding = Result<(Proved, Kind, Option<NamedOutput>), CheckError>;

pub fn run(args: CheckArgs) -> Result<u8, Failure> {
    inputs::one_stdin(&[&args.cnf, &args.certificate])?;
    outputs::keep_apart(&[&args.cnf, &args.certificate], &[args.emit_lrat.as_deref()])?;
    args.emit_lrat.as_deref().into_iter().try_for_each(outputs::spare_formula)?;
    let (name, wants_json) = (path_name(&args.certificate), args.json);
    let supervisor = Supervisor { timeout: args.timeout, is_quiet: false };
    let (comment, fields) = match supervisor.run(|| "checking".into(), move || work(&args)) {
        Err(interruption) => {
            (interruption.to_string(), json!({"verified": false, "reason": interruption.to_string()}))
        }
        Ok(finding) => match finding? {
            Ok((proved, kind, lrat)) => verified(&proved, kind, lrat.map(NamedOutput::commit).transpose()?),
            Err(error) => rejected(&name, &error),
        },
    };
    let is_verified = fields["verified"] == true;
    match wants_json {
        true => console::print_json(&fields)?,
        false => console::print(|out| {
            writeln!(out, "c {comment}\ns {}VERIFIED", if is_verified { "" } else { "NOT " })
        })?,
    }
    Ok(u8::from(!is_verified))
}

fn work(args: &CheckArgs) -> Result<Finding, Failure> {
    let mut lrat = args.emit_lrat.as_deref().map(NamedOutput::create).transpose()?;
    let kind = args.format.map(|kind| match kind {
        KindArg::Drat => Kind::Proof(ProofFormat::Drat),
        KindArg::Lrat => Kind::Proof(ProofFormat::Lrat),
        KindArg::Witness => Kind::Witness,
        KindArg::Model => Kind::Answer,
    });
    let encoding = match (args.binary, args.no_binary) {
        (true, _) => Some(Encoding::Binary),
        (false, true) => Some(Encoding::Text),
        (false, false) => None,
    };
    let options = CheckOptions {
        strict: args.strict,
        expected: Expected { kind, encoding },
        keeps_derivation: lrat.is_some(),
        ..CheckOptions::default()
    };
    let formula = inputs::formula(&args.cnf, args.relaxed)?.formula;
    let checked = match examine(&formula, &args.certificate, &options)? {
        Ok(checked) => checked,
        Err(error) => return Ok(Err(error)),
    };
    match (&mut lrat, checked.derivation) {
        (Some(lrat), Some(mut derivation)) => {
            derivation = derivation.tightened(&formula);
            let mut writer = ProofWriter::new(&mut lrat.output, ProofFormat::Lrat, formula.clause_count());
            let written =
                solve::write_refutation(&formula, &mut writer, |proof| derivation.replay(&formula, proof));
            written.map_err(|error| Failure::solving(error, &lrat.name))?;
        }
        (Some(_), None) if !checked.proved.is_satisfiable() => {
            let message =
                "the proof is valid, but rests on deleting a unit or its reason, and cannot be made LRAT";
            return Err(Failure::new(message, "leave out --emit-lrat"));
        }
        (Some(_), None) => {
            console::note("warning: a model has no LRAT form, so --emit-lrat writes nothing");
            lrat = None;
        }
        (None, _) => {}
    }
    Ok(Ok((checked.proved, checked.kind, lrat)))
}

/// Checks a file. One that cannot be read is a failure, not a rejection.
pub fn examine(
    formula: &Formula,
    path: &Path,
    options: &CheckOptions,
) -> Result<Result<Checked, CheckError>, Failure> {
    match files::open(path)
        .map_err(CheckError::from)
        .and_then(|input| verify::examine(formula, input, options))
    {
        Err(error) if !error.is_rejection() => Err(Failure::new(
            format!("cannot read {}: {error}", path_name(path)),
            "check the path and its permissions",
        )),
        Ok(checked) if path == "-" && !io::IsTerminal::is_terminal(&io::stdin()) => {
            // What follows the conflict is ignored, but its writer must not die of a closed pipe.
            let _ = io::copy(&mut io::stdin(), &mut io::sink());
            Ok(Ok(checked))
        }
        result => Ok(result),
    }
}

fn verified(proved: &Proved, kind: Kind, lrat: Option<String>) -> (String, serde_json::Value) {
    let (verdict, lemmas, mut comment) = match proved {
        Proved::Satisfiable(_) => {
            ("sat", None, format!("satisfiable: the {} satisfies every clause", kind.name()))
        }
        Proved::Unsatisfiable(proof) => {
            let lemmas = counted(proof.lemmas(), "lemma");
            (
                "unsat",
                Some(proof.lemmas()),
                format!("unsatisfiable: {lemmas} of the {} proof checked", kind.name()),
            )
        }
    };
    comment.extend(lrat.iter().map(|name| format!("\nc trimmed LRAT written to {name}")));
    (
        comment,
        json!({"verified": true, "verdict": verdict, "format": kind.name(), "lemmas": lemmas, "lrat": lrat}),
    )
}

fn rejected(name: &str, error: &CheckError) -> (String, serde_json::Value) {
    let mut comment = format!("{name}: {error}");
    if let Some(Kind::Proof(format)) = error.kind {
        comment += &format!(
            "\nc read as {}; if that is wrong, give --format and --binary or --no-binary",
            format.name()
        );
    }
    let lemma: Option<Vec<i32>> =
        error.lemma.as_ref().map(|lits| lits.iter().map(|lit| lit.to_dimacs()).collect());
    let fields = json!({
        "verified": false,
        "format": error.kind.map(Kind::name),
        "reason": error.reason,
        "line": error.line(),
        "byte": error.byte(),
        "lemma": lemma,
    });
    (comment, fields)
}
