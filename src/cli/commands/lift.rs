//! `tierce lift`: an answer for the simplified formula, made one for the original.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use crate::base::files;
use crate::base::text::path_name;
use crate::checking::CheckOptions;
use crate::cli::reports::lift::{self as report, ModelStyle};
use crate::cli::{CommandError, ErrorKind, NamedOutput, ReadArgs, Supervisor, console, inputs, outputs};
use crate::formats::certificate::{Dialect, Kind, ProofFormat, ProofWriter, Scanner, Syntax};
use crate::solving::lift::{LiftError, Lifter};
use crate::solving::simplified_answer::{self, Given};

#[derive(Args)]
#[command(
    after_help = "Exit code: 0 if the answer was lifted, 1 if the map or the answer is wrong, 2 if it could not run.

Examples:
  tierce lift formula.cnf small.map small.out -o formula.out
  tierce lift formula.cnf small.map small.drat -o formula.drat"
)]
pub struct LiftArgs {
    /// The original formula
    cnf: PathBuf,
    /// The map that `tierce simplify` wrote
    map: PathBuf,
    /// A model, a listing of models, a witness or a proof of the simplified formula; `-` is standard input
    answer: PathBuf,
    /// Write the answer for the original here: in the format that the ending says, or else as it came
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Write a proof in the binary encoding
    #[arg(long)]
    binary: bool,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: LiftArgs) -> Result<u8, CommandError> {
    let paths = [&*args.cnf, &args.map, &args.answer];
    inputs::require_one_stdin(&paths)?;
    outputs::keep_apart(&paths, &[Some(&args.output)])?;
    outputs::spare_formulas([&args.output])?;
    let wants_json = args.json;
    let (output, kind) = match Supervisor::default().run(|| "lifting".into(), move || work(&args))? {
        Ok(lifted) => lifted,
        // The map or the answer is wrong. A fault in the formula is a `CommandError::Read`.
        Err(error @ CommandError::Other { kind: ErrorKind::Input, .. }) => {
            console::report(&error, wants_json);
            return Ok(1);
        }
        Err(error) => return Err(error),
    };
    let has_stdout = !output.output.is_stdout();
    let name = output.commit()?;
    if has_stdout {
        report::print(kind, &name, wants_json)?;
    }
    Ok(0)
}

fn work(args: &LiftArgs) -> Result<(NamedOutput, Kind), CommandError> {
    let NamedOutput { mut output, name } = NamedOutput::create(&args.output)?;
    let formula = inputs::formula(&args.cnf, args.reading)?.formula;
    let describe_error = |error| describe_error(error, args, &name);
    let map = files::open(&args.map).and_then(Scanner::open).map_err(|error| LiftError::BadMap(error.into()));
    let mut lifter = map.and_then(|map| Lifter::read(&formula, map)).map_err(describe_error)?;
    let options = CheckOptions { keeps_derivation: true, ..CheckOptions::default() };
    let read =
        |scanner: Scanner<'_>| simplified_answer::read_answer(&lifter.map.simplified, scanner, &options);
    let given = inputs::certificate(&args.answer, read)?.map_err(|error| {
        let answer = path_name(&args.answer);
        let remedy = "give the solver's model or proof for the formula that was written with this map";
        ErrorKind::Input.error(format!("{answer} is no answer for the simplified formula: {error}"), remedy)
    })?;
    let kind = match given {
        Given::Models(models) => {
            let style = ModelStyle::of(&models, &args.output)?;
            let mut out = io::BufWriter::new(&mut output);
            lifter.lift_models(&models, |model| style.write(model, &mut out)).map_err(describe_error)?;
            out.flush().map_err(|error| CommandError::write(&name, &error))?;
            style.kind()
        }
        Given::Proof(dialect, refutation) => {
            let usual = if dialect.syntax == Syntax::Frat { ProofFormat::Drat.into() } else { dialect };
            let dialect = outputs::proof_dialect(&args.output, None, usual, args.binary)?;
            let mut writer = ProofWriter::new(&mut output, dialect, formula.clause_count());
            lifter.may_define_variables = !Dialect::names_rup(&args.output);
            lifter.lift_proof(&refutation, &mut writer).map_err(describe_error)?;
            Kind::Proof(dialect)
        }
    };
    Ok((NamedOutput { output, name }, kind))
}

fn describe_error(error: LiftError, args: &LiftArgs, output_name: &str) -> CommandError {
    let map = path_name(&args.map);
    let fault = match error {
        LiftError::Solve(error) => return CommandError::solving(error, output_name),
        LiftError::BadMap(error) if !error.is_rejection() => return inputs::unreadable(&args.map, &error),
        LiftError::BadMap(error) => error.to_string(),
        LiftError::OtherFormula => {
            format!("the map was made for another formula than {}", path_name(&args.cnf))
        }
        LiftError::Rejected(why) => format!("the map is damaged: the lifted answer fails its check ({why})"),
    };
    let remedy = "name the map that `tierce simplify` wrote for this formula, or run that again";
    ErrorKind::Input.error(format!("{map}: {fault}"), remedy)
}
