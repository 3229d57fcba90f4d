//! `tierce check` exits with 0 only for a claim that the certificate proves.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use tierce_checker::Formula;

use super::check_folder::FolderCheck;
use crate::base::stop::Stop;
use crate::base::text::path_name;
use crate::checking::{self, CheckOptions, Checked, Established, pipeline};
use crate::cli::flags::{CheckerArgs, SharingArgs};
use crate::cli::projecting::ProjectArgs;
use crate::cli::reports::check::{CheckReport, NO_LRAT_OF_MODEL};
use crate::cli::{
    AssumeArgs, CommandError, ErrorKind, NamedOutput, ReadArgs, SoftArgs, Supervisor, console, flags, inputs,
    outputs,
};
use crate::formats::certificate::{Dialect, Encoding, Expected, Kind, Rule, Scanner, Syntax};
use crate::formats::cubes::CubeFolder;

#[derive(Args)]
#[command(
    after_help = "Exit code: 0 verified (with --derivation, every lemma holds; with --shard, that part holds), 1 not
verified, 2 could not run.

Examples:
  tierce check formula.cnf formula.drat
  tierce check formula.cnf formula.drat.xz --emit-lrat formula.lrat
  tierce check formula.cnf formula.drat --checker cake_lpr
  tierce check satisfiable.cnf lemmas.drat --derivation
  tierce check formula.cnf formula.cubes --shard 3/100
  tierce check plan.wcnf plan.optimum
  tierce check old.cnf same.equivalence --against new.cnf
  kissat formula.cnf | tierce check formula.cnf -"
)]
pub struct CheckArgs {
    /// The formula, in CNF or WCNF, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// A proof (RUP, DRAT, LRAT, DPR, LPR, DSR, LSR or FRAT), a witness, a solver's output, the
    /// certificate of a count, an optimum or an equivalence, or a folder of cubes; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Check the certificate of `tierce diff CNF OTHER`
    #[arg(long, value_name = "OTHER", conflicts_with_all = ["format", "derivation", "emit_lrat", "shard", "assume", "soft"])]
    against: Option<PathBuf>,
    /// With --against, require only that OTHER allows all that CNF does
    #[arg(long, requires = "against")]
    implies: bool,
    /// Read the certificate as this kind [default: known by content]
    #[arg(long, alias = "proof-format", value_enum, value_name = "KIND")]
    format: Option<KindArg>,
    /// Read a proof as binary
    #[arg(long, conflicts_with = "no_binary")]
    binary: bool,
    /// Read a proof as text
    #[arg(long, alias = "text")]
    no_binary: bool,
    /// Check a proof without hints by the definition: every lemma and deletion, and an explicit empty clause
    #[arg(long)]
    strict: bool,
    /// Check every lemma, and accept a proof without the empty clause. That proves no
    /// verdict, and prints `s DERIVATION`
    #[arg(long, conflicts_with_all = ["emit_lrat", "checker"])]
    derivation: bool,
    /// Write the proof here as trimmed text LRAT, for a verified checker. A name that ends in .lpr or .lsr
    /// keeps PR or SR witnesses, which is shorter
    #[arg(long, value_name = "FILE")]
    emit_lrat: Option<PathBuf>,
    #[command(flatten)]
    sharing: SharingArgs,
    #[command(flatten)]
    second: CheckerArgs,
    /// Give up after this long, with the result "not verified"
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    weighing: SoftArgs,
    #[command(flatten)]
    assuming: AssumeArgs,
    #[command(flatten)]
    projecting: ProjectArgs,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindArg {
    #[value(aliases = ["rup", "drup"])]
    Drat,
    Lrat,
    #[value(aliases = ["dpr", "pr", "sr"])]
    Dsr,
    #[value(alias = "lpr")]
    Lsr,
    Frat,
    Witness,
    Model,
}

impl CheckArgs {
    fn options(&self) -> Result<CheckOptions, CommandError> {
        let is_for_files = self.format.is_some() || self.binary || self.no_binary || self.derivation;
        if self.certificate.is_dir() && is_for_files {
            let message = "--format, --binary, --no-binary and --derivation are for a file, not for a folder";
            return Err(ErrorKind::Usage.error(message, "leave the flag out"));
        }
        if self.sharing.shard.is_some() && (self.emit_lrat.is_some() || !self.certificate.is_dir()) {
            let message = "--shard is for a folder of cubes, and cannot go with --emit-lrat";
            return Err(ErrorKind::Usage.error(message, "leave out --shard"));
        }
        let kind = self.format.map(|kind| match kind {
            KindArg::Drat => Kind::Proof(Dialect::text(Syntax::Bare, Rule::Rat)),
            KindArg::Lrat => Kind::Proof(Dialect::text(Syntax::Hinted, Rule::Rat)),
            KindArg::Dsr => Kind::Proof(Dialect::text(Syntax::Bare, Rule::Sr)),
            KindArg::Lsr => Kind::Proof(Dialect::text(Syntax::Hinted, Rule::Sr)),
            KindArg::Frat => Kind::Proof(Dialect::text(Syntax::Frat, Rule::Rat)),
            KindArg::Witness => Kind::Witness,
            KindArg::Model => Kind::Answer,
        });
        let encoding = self.binary.then_some(Encoding::Binary).or(self.no_binary.then_some(Encoding::Text));
        Ok(CheckOptions {
            strict: self.strict,
            expected: Expected { kind, encoding },
            keeps_derivation: self.emit_lrat.is_some(),
            second_checker: self.second.checker.clone(),
            jobs: Some(self.sharing.jobs.count()),
            ..CheckOptions::default()
        })
    }
}

pub fn run(args: CheckArgs) -> Result<u8, CommandError> {
    let mut paths = args.weighing.beside(&[&args.cnf, &args.certificate]);
    paths.extend(args.against.as_deref());
    inputs::require_one_stdin(&paths)?;
    outputs::keep_apart(&paths, &[args.emit_lrat.as_deref()])?;
    outputs::spare_formulas(&args.emit_lrat)?;
    if let Some(lrat) = args.emit_lrat.as_ref().filter(|lrat| CubeFolder::needs(&args.certificate, lrat)) {
        let message = format!("{} is part of the folder of cubes", path_name(lrat));
        return Err(ErrorKind::Usage.error(message, "name another output"));
    }
    let (wants_json, checker) = (args.json, args.second.checker.clone());
    let options = args.options()?;
    let progress = Arc::clone(&options.progress);
    progress.begin("checking");
    let (report, lrat) = Supervisor::new(args.timeout)
        .run(|| progress.describe(), move || work(&args, &options))
        .unwrap_or_else(|interruption| Ok((CheckReport::interrupted(interruption), None)))?;
    lrat.map(NamedOutput::commit).transpose()?;
    let exit_code = u8::from(!report.is_accepted());
    report.print(wants_json, checker.as_ref())?;
    Ok(exit_code)
}

/// Returns the report, and the file of `--emit-lrat` if that is ready to be put in place.
fn work(
    args: &CheckArgs,
    options: &CheckOptions,
) -> Result<(CheckReport, Option<NamedOutput>), CommandError> {
    if let Some(other) = &args.against {
        return Ok((check_against(other, args, options)?, None));
    }
    let rule = args.emit_lrat.as_deref().map_or(Ok(Rule::Rat), rule_to_emit)?;
    let lrat = args.emit_lrat.as_deref().map(NamedOutput::create).transpose()?;
    let mut file = match args.weighing.joined_to(&args.cnf, args.reading)? {
        Some(joined) => joined,
        None => inputs::formula_or_weighted(&args.cnf, &args.certificate, args.reading)?,
    };
    let assumed = args.assuming.add_to(&mut file)?;
    if args.certificate.is_dir() {
        let check =
            FolderCheck { path: &args.certificate, formula: &file.formula, assumed: &assumed, options };
        return check.run(args.sharing.shard, lrat.map(|lrat| (lrat, rule)));
    }
    let checked = inputs::certificate(&args.certificate, |scanner| {
        if args.derivation {
            return checking::check_derivation(&file.formula, scanner, options).map(Ok);
        }
        if let Some(soft) = &file.soft {
            return checking::check_weighted(&file.formula, soft, scanner, options).map(Ok);
        }
        checking::check_verdict_or_count(&file.formula, scanner, options, || {
            if lrat.is_some() {
                console::note(
                    "warning: the certificate of a count is no proof, so --emit-lrat writes nothing",
                );
            }
            args.projecting.of(&file, &args.cnf)
        })
    })?;
    let name = path_name(&args.certificate);
    let established = match checked {
        Ok(established) => established?,
        Err(error) => return Ok((CheckReport::rejected(&name, &error), None)),
    };
    if lrat.is_some() && matches!(established, Established::Optimum(_) | Established::Cost(..)) {
        console::note("warning: this certificate is no single proof, so --emit-lrat writes nothing");
    }
    let mut report = CheckReport::accepted(&established, &assumed);
    if let (Established::Verdict(checked), Some(mut lrat)) = (established, lrat)
        && let Some(dialect) = write_lrat(&file.formula, *checked, rule, &mut lrat)?
    {
        report.add_lrat("trimmed", &lrat.name, dialect);
        return Ok((report, Some(lrat)));
    }
    Ok((report, None))
}

fn check_against(
    other: &Path,
    args: &CheckArgs,
    options: &CheckOptions,
) -> Result<CheckReport, CommandError> {
    let files = [inputs::formula(&args.cnf, args.reading)?, inputs::formula(other, args.reading)?];
    let shared = args.projecting.shared_by(files.each_ref())?;
    let formulas = files.each_ref().map(|file| &file.formula);
    let check = |scanner: Scanner<'_>| {
        checking::check_implication(formulas, &shared.pairs, !args.implies, scanner, options)
    };
    Ok(match inputs::certificate(&args.certificate, check)? {
        Ok(()) => {
            CheckReport::implication([&args.cnf, other].map(path_name), shared.pairs.len(), !args.implies)
        }
        Err(error) => CheckReport::rejected(&path_name(&args.certificate), &error),
    })
}

/// Returns the strongest rule that the name of the file of `--emit-lrat` allows.
fn rule_to_emit(path: &Path) -> Result<Rule, CommandError> {
    let hinted = Dialect::text(Syntax::Hinted, Dialect::named_by(path).map_or(Rule::Rat, |named| named.rule));
    outputs::proof_dialect(path, Some(hinted), hinted, false).map(|dialect| dialect.rule)
}

/// Returns the dialect that was written, or `None` if the certificate is a model.
fn write_lrat(
    formula: &Formula,
    checked: Checked,
    rule: Rule,
    lrat: &mut NamedOutput,
) -> Result<Option<Dialect>, CommandError> {
    if checked.proved.is_satisfiable() {
        console::note(NO_LRAT_OF_MODEL);
        return Ok(None);
    }
    let message = "the proof is valid, but rests on deleting a unit or its reason, and cannot be made LRAT";
    let derivation =
        checked.derivation.ok_or_else(|| ErrorKind::Usage.error(message, "leave out --emit-lrat"))?;
    let written = pipeline::write_trimmed(formula, derivation, rule, &mut lrat.output, &Stop::new());
    written.map(Some).map_err(|error| CommandError::solving(error.into(), &lrat.name))
}
