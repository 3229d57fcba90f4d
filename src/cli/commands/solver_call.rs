//! The call that names no command, and the flags that scripts pass to Kissat or CaDiCaL. Each is
//! honoured or said to have no effect.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use anstream::ColorChoice;
use clap::{ArgAction, CommandFactory, Parser};

use super::solve::{RunArgs, SolveArgs};
use crate::base::text::printable;
use crate::cli::flags;
use crate::solving::engines::cadical::{self, Preset, Tuning};

/// The prefixes of the options that tune Kissat's own search or its messages.
#[rustfmt::skip]
const OPTION_FAMILIES: &[&str] = &[
    "ands", "autarky", "backbone", "bigbigfraction", "bump", "chrono", "compact", "congruence", "decay",
    "definition", "defrag", "eagersubsume", "eliminate", "emafast", "emaslow", "equivalences", "extract",
    "factor", "fastel", "flushproof", "focusedtiers", "forcephase", "forward", "ifthenelse", "incremental",
    "jumpreasons", "lucky", "mineffort", "minimize", "modeinit", "modeint", "otfs", "phase", "preprocess",
    "probe", "profile", "promote", "randec", "reduce", "reluctant", "reorder", "rephase", "restart", "shrink",
    "simplify", "smallclauses", "stable", "statistics", "substitute", "subsume", "sweep", "target", "ternary",
    "tier1", "tier2", "transitive", "tumble", "verbose", "vivify", "walk", "warmup",
];
/// Kissat's other flags that mean nothing here.
const IGNORED_FLAGS: &[&str] = &["--basic", "--strict", "--partial"];
/// These options of CaDiCaL ask for proofs that are not written, so they must not pass for tuning.
const OTHER_PROOFS: &[&str] = &["frat", "idrup", "lidrup", "veripb"];
/// These flags make Kissat print facts about itself and exit.
const VERSION_FLAGS: &[&str] = &["--banner", "--build", "--compiler", "--copyright", "--id", "--range"];
const PRESETS: [&str; 4] = ["sat", "unsat", "plain", "default"];

/// Decide a formula as `tierce solve` does
#[derive(Parser)]
#[command(
    name = "tierce",
    version,
    args_override_self = true,
    after_help = "The other tuning options of Kissat and CaDiCaL are accepted, and a `c` line says that they have no effect."
)]
struct SolverArgs {
    /// The formula, compressed or not; `-` is standard input
    #[arg(default_value = "-")]
    cnf: PathBuf,
    /// Write the proof here if the formula is unsatisfiable
    #[arg(value_name = "PROOF")]
    proof_file: Option<PathBuf>,
    #[arg(long, hide = true, conflicts_with = "proof_file")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
    /// Tune CaDiCaL for a satisfiable formula
    #[arg(long, overrides_with_all = PRESETS)]
    sat: bool,
    /// Tune CaDiCaL for an unsatisfiable formula
    #[arg(long, overrides_with_all = PRESETS)]
    unsat: bool,
    /// Turn off CaDiCaL's own simplifying
    #[arg(long, overrides_with_all = PRESETS)]
    plain: bool,
    /// Leave CaDiCaL as it is
    #[arg(long, overrides_with_all = PRESETS)]
    default: bool,
    /// The seed of CaDiCaL's random choices
    #[arg(long, value_name = "N", value_parser = kissat_number)]
    seed: Option<i32>,
    /// Answer unknown after this many of CaDiCaL's conflicts
    #[arg(short, long, value_name = "N", value_parser = kissat_number)]
    conflicts: Option<i32>,
    /// Answer unknown after this many of CaDiCaL's decisions
    #[arg(short, long, value_name = "N", value_parser = kissat_number)]
    decisions: Option<i32>,
    /// The same as --timeout
    #[arg(short = 't', value_name = "SECONDS", value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    /// Write LRAT that defines no new variables, as the callers of CaDiCaL expect
    #[arg(long, conflicts_with = "proof_format")]
    lrat: bool,
    /// Colour messages even if they go to no terminal
    #[arg(long, aliases = ["colors", "colour", "colours"], overrides_with = "no_color")]
    color: bool,
    /// Colour nothing
    #[arg(long, aliases = ["no-colors", "no-colour", "no-colours"])]
    no_color: bool,
    #[arg(short = 'v', hide = true, action = ArgAction::Count)]
    verbosity: u8,
    #[arg(short = 's', hide = true)]
    statistics: bool,
    #[arg(short, long, hide = true)]
    force: bool,
}

pub fn parse(args: Vec<OsString>) -> Result<SolveArgs, clap::Error> {
    let (args, mut ignored) = without_ignored_options(args);
    let args = SolverArgs::try_parse_from(args)?;
    if args.color || args.no_color {
        let choice = if args.color { ColorChoice::Always } else { ColorChoice::Never };
        choice.write_global();
    }
    let presets = [(Preset::Sat, args.sat), (Preset::Unsat, args.unsat), (Preset::Plain, args.plain)];
    let tuning = Tuning {
        preset: presets.into_iter().find_map(|(preset, is_given)| is_given.then_some(preset)),
        seed: args.seed,
        most_conflicts: args.conflicts,
        most_decisions: args.decisions,
        most_ticks: None,
    };
    let mut flags = vec![("-v", args.verbosity > 0), ("-s", args.statistics), ("-f", args.force)];
    if !args.run.engine.options().uses_cadical() {
        flags.extend([("--sat", args.sat), ("--unsat", args.unsat), ("--plain", args.plain)]);
        let amounts =
            [("--seed", args.seed), ("--conflicts", args.conflicts), ("--decisions", args.decisions)];
        flags.extend(amounts.map(|(flag, kissat_number)| (flag, kissat_number.is_some())));
    }
    ignored.extend(flags.into_iter().filter(|(_, is_given)| *is_given).map(|(flag, _)| flag.to_owned()));
    let mut run = args.run;
    run.verdict.timeout = args.time_limit.or(run.verdict.timeout);
    if args.lrat {
        run.verdict.format.ask_for_plain_lrat();
    }
    run.verdict.notes = ignored.iter().map(|flag| format!("{flag} has no effect")).collect();
    Ok(SolveArgs { cnf: args.cnf, proof: args.proof_file.or(args.proof), run, tuning })
}

/// Returns the arguments for the parser, and the options that were taken out.
fn without_ignored_options(args: Vec<OsString>) -> (Vec<OsString>, Vec<String>) {
    let mut kept = Vec::new();
    let mut ignored = Vec::new();
    let mut args = args.into_iter();
    while let Some(arg) = args.next() {
        let flag = arg.to_str().unwrap_or_default();
        if let Some((name, is_on)) = switch(flag) {
            let spelled = |is_on| OsString::from(format!("--{}{name}", if is_on { "" } else { "no-" }));
            kept.retain(|earlier| *earlier != spelled(true));
            kept.extend((is_on || name == "binary").then(|| spelled(is_on)));
            continue;
        }
        match flag {
            "--" => kept.extend(std::iter::once(arg).chain(&mut args)),
            flag if VERSION_FLAGS.contains(&flag) => kept.push("--version".into()),
            flag if IGNORED_FLAGS.contains(&flag) || is_tuning_option(flag) => ignored.push(printable(flag)),
            _ => kept.push(arg),
        }
    }
    (kept, ignored)
}

/// Returns the name and the value of a flag such as `--binary=true`, `--quiet=0` or `--no-lrat`.
fn switch(arg: &str) -> Option<(&str, bool)> {
    let (name, value) = match arg.strip_prefix("--no-") {
        Some(name) => (name, "false"),
        None => arg.strip_prefix("--")?.split_once('=')?,
    };
    let is_known = matches!(name, "binary" | "lrat" | "quiet" | "stats")
        && matches!(value, "true" | "1" | "false" | "0");
    is_known.then_some((name, matches!(value, "true" | "1")))
}

/// Recognises options such as `--restartint=50`, `--sweep` and `--no-sweep`.
fn is_tuning_option(arg: &str) -> bool {
    let Some(option) = arg.strip_prefix("--no-").or(arg.strip_prefix("--")) else { return false };
    let name = option.split('=').next().unwrap_or_default();
    name.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && !OTHER_PROOFS.contains(&name)
        && SolverArgs::command().get_arguments().all(|own| own.get_long() != Some(name))
        && (OPTION_FAMILIES.iter().any(|family| name.starts_with(family)) || cadical::has_option(name))
}

/// Parses a number as Kissat does: `1000`, `1e3` or `2^10`. CaDiCaL takes none above the largest `i32`.
fn kissat_number(text: &str) -> Result<i32, String> {
    let power = |base: u64, exponent: &str| Some(base.saturating_pow(exponent.parse().ok()?));
    let number = || match (text.split_once('e'), text.split_once('^')) {
        (Some((factor, exponent)), _) => Some(power(10, exponent)?.saturating_mul(factor.parse().ok()?)),
        (_, Some((base, exponent))) => power(base.parse().ok()?, exponent),
        _ => text.parse().ok(),
    };
    let kissat_number = number().map(|number| i32::try_from(number).unwrap_or(i32::MAX));
    kissat_number.ok_or_else(|| "give a whole number from 0, such as 1000, 1e3 or 2^10".into())
}
