//! `tierce lint`: the editor's findings in a terminal.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use crate::base::files::is_dash;
use crate::base::text::path_name;
use crate::cli::error::CANNOT_RUN;
use crate::cli::inputs::FileText;
use crate::cli::reports::lint::{LintFormat, LintReport};
use crate::cli::{CommandError, ErrorKind, NamedOutput, console, flags, inputs};
use crate::editor::analysis::{Document, Settings, Storage};
use crate::formats::diagnostic::Severity;
use crate::formats::dimacs::is_configuration;

#[derive(Args)]
#[command(
    after_help = "Exit code: 0, or 1 if there is a finding at the level `error`, or 2 if a file cannot be read.

Examples:
  tierce lint encodings/
  tierce lint --fix formula.cnf
  tierce lint . --format github --severity empty-tier=info --severity unsatisfiable=info"
)]
pub struct LintArgs {
    /// Formulas, and folders to search for *.cnf, *.dimacs and *.wcnf; `-` is standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Apply the fixes that keep the formula's models, in place
    #[arg(long)]
    fix: bool,
    /// With --fix, also apply those that could hide damage, such as lowering the header's count
    #[arg(long, requires = "fix")]
    unsafe_fixes: bool,
    /// Pass over a named *.cnf that is a configuration file, such as MySQL's my.cnf
    #[arg(long)]
    skip_configuration: bool,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = LintFormat::Text)]
    format: LintFormat,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Set a code's level: error, warning, info, hint or off
    #[arg(long, value_name = "CODE=LEVEL")]
    severity: Vec<String>,
    /// The time budget for solving each file
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds, default_value = "5")]
    timeout: Duration,
    /// List at most this many findings of one code in a file
    #[arg(long, value_name = "N", default_value_t = Settings::default().cap)]
    limit: usize,
}

impl LintArgs {
    pub fn wants_json(&self) -> bool {
        self.json || self.format == LintFormat::Json
    }

    fn settings(&self) -> Result<Settings, CommandError> {
        let mut settings = Settings::default();
        settings.time_budget = self.timeout;
        settings.cap = self.limit;
        for setting in &self.severity {
            let (code, level) = setting.split_once('=').unwrap_or((setting, ""));
            settings
                .set_severity(code, level)
                .map_err(|why| ErrorKind::Usage.error(why, "write it as `--severity tautology=off`"))?;
        }
        Ok(settings)
    }
}

pub fn run(args: &LintArgs) -> Result<u8, CommandError> {
    let settings = args.settings()?;
    let mut report = LintReport::new(if args.json { LintFormat::Json } else { args.format });
    let mut has_failed = false;
    for path in inputs::formulas(&args.paths)? {
        if args.skip_configuration && is_configuration(&path) {
            console::note(&format!("note: {} is not DIMACS, and is left alone", path_name(&path)));
        } else if let Err(error) = lint(&path, args, &settings, &mut report) {
            report.add_error(&path, &error);
            has_failed = true;
        }
    }
    report.finish()?;
    Ok(if has_failed { CANNOT_RUN } else { u8::from(report.count(Severity::Error) > 0) })
}

fn lint(
    path: &Path,
    args: &LintArgs,
    settings: &Settings,
    report: &mut LintReport,
) -> Result<(), CommandError> {
    let FileText { text, storage } = FileText::read(path)?;
    let mut document = Document::at(&text, Some(path).filter(|path| !is_dash(path)));
    drop(text);
    let mut fixed = 0;
    if args.fix {
        let (text, count) = document.snapshot().fixed(settings, args.unsafe_fixes);
        if count > 0 {
            overwrite(path, storage, &text)?;
            document = document.snapshot().with_text(&text);
            fixed = count;
        }
    }
    let snapshot = document.snapshot();
    let solved = snapshot.solve(settings);
    let findings = document.all_findings(&document.findings(settings.cap), &solved, settings.cap);
    for (severity, finding) in findings.rated(settings) {
        report.add_finding(path, &document, severity, finding, solved.sources_of(&snapshot, finding))?;
    }
    report.add_file(path, &snapshot, &solved, fixed);
    Ok(())
}

fn overwrite(path: &Path, storage: Option<Storage>, text: &str) -> Result<(), CommandError> {
    let Some(storage) = storage.filter(|_| path.is_file()) else {
        let message = format!("cannot fix {} in place", path_name(path));
        return Err(ErrorKind::Usage.error(message, "save it as an uncompressed UTF-8 file first"));
    };
    let mut output = NamedOutput::create(path)?;
    output.fill(|out| out.write_all(&storage.encode(text)))?;
    output.output.commit_durably().map_err(|error| CommandError::write(&output.name, &error))
}
