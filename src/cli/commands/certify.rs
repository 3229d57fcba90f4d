//! `tierce certify`: many formulas, a certificate for each, and the manifest that lists them.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;

use crate::base::files;
use crate::base::pool::WorkerPool;
use crate::base::text::path_name;
use crate::cli::error::{CommandError, ErrorKind};
use crate::cli::flags::{self, EngineArgs, FormatArgs, SharingArgs};
use crate::cli::reports::certify::Report;
use crate::cli::supervisor::Supervisor;
use crate::cli::{console, inputs};
use crate::formats::dimacs::RELAXED_HINT;
use crate::gate::certify::{self, CertificateFolder, CertifyOptions, FormulaResults};
use crate::solving::SolveOptions;

#[derive(Args)]
#[command(
    after_help = "Each file gets a certificate of its verdict, and one for each further claim in its comments. A file
of WCNF also gets one of its optimum. Entries that you wrote into claims.json are kept, and checked or
certified too.

Exit code: 0 if every file and each of its claims is certified, 1 if not, 2 if it could not run.

Examples:
  tierce certify encodings/
  tierce certify encodings/ --solver kissat --timeout 600 --jobs 8
  parallel tierce certify encodings/ --jobs 1 --shard {}/4 ::: 1 2 3 4"
)]
pub struct CertifyArgs {
    /// Formulas, and folders to search for *.cnf, *.dimacs and *.wcnf
    #[arg(required_unless_present = "prune")]
    paths: Vec<PathBuf>,
    /// The folder for the certificates and claims.json
    #[arg(short, long, value_name = "DIR", default_value = "certs")]
    out: PathBuf,
    /// Give up on a file after this long
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    /// Drop the entries and certificates of formulas that no longer exist
    #[arg(long)]
    prune: bool,
    #[command(flatten)]
    sharing: SharingArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    format: FormatArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: CertifyArgs) -> Result<u8, CommandError> {
    let wants_json = args.json;
    let pool = Arc::new(WorkerPool::new(args.sharing.jobs.count().get(), "file"));
    let shown = Arc::clone(&pool);
    let Ok(finished) = Supervisor::default().run(|| shown.describe(), move || work(&args, &pool)) else {
        console::report(
            &ErrorKind::Interrupted.error("interrupted", "run it again to go on from here"),
            wants_json,
        );
        return Ok(1);
    };
    let report = finished?;
    report.print(wants_json)?;
    Ok(u8::from(!report.rows.iter().all(FormulaResults::is_all_certified)))
}

fn work(args: &CertifyArgs, pool: &WorkerPool) -> Result<Report, CommandError> {
    let mut paths = if args.paths.is_empty() { Vec::new() } else { inputs::formulas(&args.paths)? };
    paths.sort();
    let folder = CertificateFolder::open(&args.out, args.format.or_lrat())?;
    let project = folder.project();
    if let Some(path) =
        paths.iter().find(|path| path.canonicalize().is_ok_and(|path| !path.starts_with(&project)))
    {
        let path = path_name(path);
        let project = path_name(&files::from_here(&project));
        console::note(&format!(
            "warning: {path} is outside the project {project}, so `tierce gate` will need `--root`"
        ));
    }
    let solving =
        SolveOptions { new_variables: args.format.allows_new_variables(None), ..args.engine.options() };
    let options = CertifyOptions {
        solving,
        timeout: args.timeout,
        prunes: args.prune,
        warn: console::warn,
        // `certify` has no `--relaxed`.
        describe_error: |error| CommandError::from(error).to_string().replace(RELAXED_HINT, ""),
    };
    let (rows, pruned) = certify::certify_all(args.sharing.shard().share(paths), &folder, &options, pool)?;
    Ok(Report { folder: args.out.clone(), rows, pruned })
}
