//! `tierce gate`: fails unless every claim has a certificate that checks.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Args;

use crate::base::files::{self, Exclusions, Tree};
use crate::base::pool::WorkerPool;
use crate::base::stop::Stop;
use crate::base::text::{io_reason, path_name};
use crate::cli::error::{CommandError, ErrorKind};
use crate::cli::flags::{CheckerArgs, SharingArgs};
use crate::cli::outputs::{self, NamedOutput};
use crate::cli::reports::gate::{Format, Report};
use crate::cli::supervisor::Supervisor;
use crate::cli::{console, flags};
use crate::gate::{self, FormulaClaims, FormulaReport, GateOptions};

#[derive(Args)]
#[command(
    after_help = "A claim is an entry of a claims.json; a comment `c expect sat`, `c expect unsat` or `c expect N models`,
perhaps with `assuming LITS`; a verdict or a count in any other comment; or a verdict or a model in a log
of NAME.cnf, such as NAME.out, NAME.sol, NAME.log or results/NAME.kissat.out.

Exit code: 0 if every claim is proved, 1 if not, 2 if the gate could not run.

Examples:
  tierce gate
  tierce gate encodings certs --format github --timeout 600
  tierce gate --checker cake_lpr
  tierce gate --shard 2/4 --format junit --output gate.xml"
)]
pub struct GateArgs {
    /// Folders to search, and formulas, logs, certificates and manifests to read
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to report [default: by the ending of --output, otherwise text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write the report here, and print it as text too
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Pass if there is no claim at all
    #[arg(long)]
    allow_empty: bool,
    /// Check DRAT as `check --strict` does, and fail on formulas that tools read differently
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    second: CheckerArgs,
    /// Fail a file that takes longer to read, or a certificate that takes longer to check
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    /// Do not search what matches this pattern, written as in .gitignore
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    /// Judge what the next commit will hold: the files and contents that are staged in git
    #[arg(long)]
    tracked: bool,
    /// The folder that a manifest's paths must stay within [default: its git repository]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[command(flatten)]
    sharing: SharingArgs,
}

impl GateArgs {
    pub fn wants_json(&self) -> bool {
        self.output.is_none() && (self.json || self.format == Some(Format::Json))
    }

    fn format(&self) -> Result<Format, CommandError> {
        let asked = self.json.then_some(Format::Json).or(self.format);
        let fitting: &[Format] = match self.output.as_deref().map(files::ending).as_deref() {
            Some(".json") => &[Format::Json, Format::Sarif],
            Some(".sarif") => &[Format::Sarif],
            Some(".xml") => &[Format::Junit],
            _ => return Ok(asked.unwrap_or(Format::Text)),
        };
        Some(asked.unwrap_or(fitting[0])).filter(|format| fitting.contains(format)).ok_or_else(|| {
            ErrorKind::Usage
                .error("the ending of --output says another format than --format", "change one of the two")
        })
    }
}

pub fn run(args: GateArgs) -> Result<u8, CommandError> {
    let format = args.format()?;
    let paths: Vec<&Path> = args.paths.iter().map(PathBuf::as_path).collect();
    outputs::keep_apart(&paths, &[args.output.as_deref()])?;
    outputs::spare_formulas(&args.output)?;
    let output = args.output.as_deref().map(NamedOutput::create).transpose()?;
    let checker = args.second.checker.clone();
    let pool = Arc::new(WorkerPool::new(args.sharing.jobs.count().get(), "file"));
    let shown = Arc::clone(&pool);
    let formulas = Supervisor::default().run(|| shown.describe(), move || work(&args, &pool))??;
    for formula in &formulas {
        console::warn(&formula.warnings);
    }
    let report = Report { formulas, checker };
    match output {
        Some(mut output) if !output.output.is_stdout() => {
            output.fill(|out| report.write(format, out))?;
            output.commit()?;
            console::print(|out| report.write(Format::Text, out))?;
        }
        _ => console::print(|out| report.write(format, out))?,
    }
    Ok(u8::from(report.failures().next().is_some()))
}

fn work(args: &GateArgs, pool: &WorkerPool) -> Result<Vec<FormulaReport>, CommandError> {
    let unlisted = |path: &Path, error| {
        ErrorKind::Io.error(
            format!("cannot search {}: {}", path_name(path), io_reason(&error)),
            "check the path and its permissions",
        )
    };
    let root =
        args.root.as_ref().map(|root| std::fs::canonicalize(root).map_err(|error| unlisted(root, error)));
    let tree = if args.tracked { Tree::staged(&args.paths) } else { Ok(Tree::Disk) };
    let tree = tree.map_err(|error| {
        ErrorKind::Io.error(
            format!("cannot use --tracked: {}", io_reason(&error)),
            "see that `git status` works there, and shows no unmerged file",
        )
    })?;
    let exclusions = Exclusions::new(&args.exclude).map_err(|error| {
        ErrorKind::Usage.error(
            format!("cannot use --exclude: {}", io_reason(&error)),
            "write the pattern as in .gitignore",
        )
    })?;
    let options = GateOptions {
        paths: args.paths.clone(),
        tree,
        exclusions,
        root: root.transpose()?,
        allows_empty: args.allow_empty,
        is_strict: args.strict,
        timeout: args.timeout,
        second_checker: args.second.checker.clone(),
        jobs: args.sharing.jobs.count(),
        cancel: Stop::new(),
    };
    let found = gate::find_claims(&options, pool).map_err(|(path, error)| unlisted(path, error))?;
    if let Some(output) = args.output.as_deref().filter(|output| output.is_file()) {
        let files: Vec<&Path> = found.iter().flat_map(FormulaClaims::files).map(PathBuf::as_path).collect();
        outputs::keep_apart(&files, &[Some(output)])?;
    }
    Ok(gate::check_claims(found, |formulas| args.sharing.shard().share(formulas), &options, pool))
}
