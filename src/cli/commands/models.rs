//! `tierce models`: models one a line, as they are found.

use std::path::PathBuf;

use clap::Args;
use tierce_checker::{Formula, MOST_MODELS, Var};

use super::samples;
use crate::base::files::is_dash;
use crate::base::stop::{Stop, Stopped};
use crate::base::text::counted;
use crate::cli::flags::CountingArgs;
use crate::cli::measuring::Measured;
use crate::cli::reports::models::ModelLines;
use crate::cli::reports::names::VariableLabels;
use crate::cli::{CommandError, ErrorKind, Interruption, NamedOutput, Supervisor, console, inputs, outputs};
use crate::formats::dimacs::directives::Topic;
use crate::gate::Role;
use crate::questions::count::{self, CensusWriter, Draws, Listed, ListingEnd};
use crate::solving::SolveOptions;

#[derive(Args)]
#[command(
    after_help = "With a projection (`c p show`, `c ind`, --project), a line has only its variables. It comes once,
unless it is drawn at random.

Examples:
  tierce models formula.cnf --limit 10
  tierce models formula.cnf --random 1000 --seed 1
  tierce models formula.cnf --project 1-8 --names
  tierce models formula.cnf --certificate formula.census"
)]
pub struct ModelsArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// Stop after this many
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Draw this many, independently and uniformly, or by weight if the file has weights
    #[arg(long, value_name = "N", conflicts_with_all = ["limit", "certificate"])]
    random: Option<u64>,
    /// Make the same draws as another run with this seed [default: a new seed, which is printed]
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// Write the certificate that these are all the models here, for `check` and `gate`
    #[arg(long, value_name = "FILE", conflicts_with = "limit")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    counting: CountingArgs,
    /// Print names in place of numbers, with commas between
    #[arg(long)]
    names: bool,
    /// Print each model as a JSON array, one a line; with --names, as an object
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: ModelsArgs) -> Result<u8, CommandError> {
    if args.certificate.as_deref().is_some_and(is_dash) {
        return Err(
            ErrorKind::Usage.error("standard output has the models", "name a file for the certificate")
        );
    }
    outputs::keep_apart(&[&args.cnf], &[args.certificate.as_deref()])?;
    outputs::spare_formulas(&args.certificate)?;
    outputs::require_fitting_name(Role::Census, args.certificate.as_deref())?;
    if args.certificate.is_none() && args.counting.timeout.is_none() {
        return work(&args);
    }
    // A progress line would come between the models.
    Supervisor::with_grace_period(args.counting.timeout)
        .quiet_if(true)
        .run(String::new, move || work(&args))?
}

fn work(args: &ModelsArgs) -> Result<u8, CommandError> {
    let CountingArgs { assuming, projecting, memory, timeout, reading } = &args.counting;
    let options = SolveOptions { stop: Stop::new().child(*timeout), ..memory.options() };
    let mut file = inputs::formula(&args.cnf, *reading)?;
    let assumed = assuming.add_to(&mut file)?;
    if file.directives.has(Topic::Multiplier) {
        console::note(
            "note: `c MUST MULTIPLY BY` stands for models that are not in the file, and not listed",
        );
    }
    let lines = ModelLines { labels: args.names.then(|| VariableLabels::of(&file)), as_json: args.json };
    let has_none = if let Some(count) = args.random {
        let measured = Measured::of(&file, &args.cnf, projecting, &options.stop)?;
        let draws = Draws { count, seed: args.seed.unwrap_or_else(new_seed) };
        let has_model = samples::draw((&file, &args.cnf), &measured, draws, &lines, &options)?;
        !has_model.map_err(|Stopped| Interruption::Timeout(timeout.unwrap_or_default()))?
    } else {
        let projection = projecting.of(&file, &args.cnf)?;
        args.limit != Some(0) && list(args, &file.formula, projection.as_deref(), &options, &lines)? == 0
    };
    if has_none {
        console::note(&format!("the formula is unsatisfiable{}, so it has no models", assumed.suffix()));
    }
    Ok(0)
}

fn new_seed() -> u64 {
    let seed = fastrand::u64(..);
    console::note(&format!("note: `--seed {seed}` makes these draws again"));
    seed
}

/// Prints the models, writes the certificate if there is to be one, and returns the number of models.
fn list(
    args: &ModelsArgs,
    formula: &Formula,
    projection: Option<&[Var]>,
    options: &SolveOptions,
    lines: &ModelLines,
) -> Result<u64, CommandError> {
    let mut certificate = args.certificate.as_deref().map(NamedOutput::create).transpose()?;
    let name = certificate.as_ref().map_or(String::new(), |file| file.name.clone());
    let failed = |error| CommandError::solving(error, &name);
    let timed_out = || Interruption::Timeout(args.counting.timeout.unwrap_or_default()).into();
    let census = certificate.as_mut().map(|file| CensusWriter::new(formula, projection, &mut file.output));
    let mut census = census.transpose().map_err(failed)?;
    let most = args.limit.unwrap_or(u64::MAX);
    let mut end = Ok(ListingEnd::Stopped);
    console::print(|out| {
        let (mut written, mut is_first) = (Ok(()), true);
        end = count::list_models(formula, projection, most, options, census.as_mut(), |model, is_slow| {
            if written.is_ok() {
                let shown = count::shown_variables(formula, projection);
                written = lines.write(shown.map(|var| var.lit(model.value(var))), out);
            }
            if written.is_ok() && (std::mem::take(&mut is_first) || is_slow) {
                written = out.flush();
            }
            written.is_ok()
        });
        written
    })?;
    let count = match end.map_err(failed)? {
        ListingEnd::Done(count) => count,
        ListingEnd::Stopped => return Err(timed_out()),
        ListingEnd::TooManyForCensus => {
            let message = format!("there are more than {MOST_MODELS} models, which cannot be certified");
            let remedy = "narrow them with --project or --assume, or leave out --certificate";
            return Err(ErrorKind::Usage.error(message, remedy));
        }
    };
    match census.map(|census| census.finish(options)).transpose().map_err(failed)? {
        None => Ok(count),
        Some(Listed::All(count)) => {
            certificate.map(NamedOutput::commit).transpose()?;
            console::note(&format!("certificate of {} checked, written to {name}", counted(count, "model")));
            Ok(count)
        }
        Some(Listed::Unknown) => Err(timed_out()),
        Some(Listed::MoreExist) => {
            Err(ErrorKind::Internal.error("a model was missed", "report this with the formula"))
        }
    }
}
