//! `tierce lint`: the editor's findings in a terminal.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::annotations::{self, Annotation, Region, Related};
use super::failure::Failure;
use super::inputs::{self, Source};
use super::outputs::NamedOutput;
use super::{CANNOT_RUN, args, console};
use crate::analysis::{Document, Finding, Settings, Span, Unit};
use crate::diagnostic::{Severity, render_with_related};
use crate::stop::Stop;
use crate::text::{counted, path_name};

#[derive(Args)]
#[command(
    after_help = "Exit code: 0, or 1 if there is a finding at the level `error`, or 2 if a file cannot be read.

Examples:
  tierce lint encodings/
  tierce lint --fix formula.cnf
  tierce lint . --format github --severity empty-tier=info --severity unsatisfiable=info"
)]
pub struct LintArgs {
    /// Formulas, and folders to search for *.cnf and *.dimacs; `-` is standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Apply the fixes that keep the formula's models, in place
    #[arg(long)]
    fix: bool,
    /// With --fix, also apply those that could hide damage, such as lowering the header's count
    #[arg(long, requires = "fix")]
    unsafe_fixes: bool,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Set a code's level: error, warning, info, hint or off
    #[arg(long, value_name = "CODE=LEVEL")]
    severity: Vec<String>,
    /// The time budget for solving each file
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds, default_value = "5")]
    timeout: Duration,
    /// List at most this many findings of one code in a file
    #[arg(long, value_name = "N", default_value_t = Settings::default().cap)]
    limit: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    Github,
    Sarif,
}

impl LintArgs {
    pub fn wants_json(&self) -> bool {
        self.json || self.format == Format::Json
    }

    fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = Settings::default();
        (settings.time_budget, settings.cap) = (self.timeout, self.limit);
        for setting in &self.severity {
            let (code, level) = setting.split_once('=').unwrap_or((setting, ""));
            settings
                .set_severity(code, level)
                .map_err(|why| Failure::new(why, "write it as `--severity tautology=off`"))?;
        }
        Ok(settings)
    }
}

#[derive(Default)]
struct Report {
    annotations: Vec<Annotation>,
    files: Vec<serde_json::Value>,
    fixed: usize,
    safe_fixes: usize,
    unsafe_fixes: usize,
}

pub fn run(args: &LintArgs) -> Result<u8, Failure> {
    let (settings, mut report) = (args.settings()?, Report::default());
    let format = if args.json { Format::Json } else { args.format };
    let mut has_failed = false;
    for path in inputs::formulas(&args.paths)? {
        if let Err(failure) = lint(&path, args, &settings, &mut report) {
            failure.report(false);
            report.files.push(json!({"file": path.to_string_lossy(), "error": failure.to_json()}));
            has_failed = true;
        }
    }
    match format {
        Format::Text => console::print(|out| report.write_summary(out))?,
        Format::Json => console::print_json(&json!({"files": report.files, "findings": report.annotations}))?,
        Format::Github => console::print(|out| annotations::write_github(out, &report.annotations))?,
        Format::Sarif => console::print_json(&annotations::sarif(&report.annotations))?,
    }
    Ok(if has_failed { CANNOT_RUN } else { u8::from(report.count(Severity::Error) > 0) })
}

fn lint(path: &Path, args: &LintArgs, settings: &Settings, report: &mut Report) -> Result<(), Failure> {
    let Source { text, storage } = Source::read(path)?;
    let mut document = Document::new(&text);
    drop(text);
    let mut fixed = 0;
    if args.fix {
        let text;
        (text, fixed) = document.snapshot().fixed(settings, args.unsafe_fixes);
        if fixed > 0 {
            let storage = storage.filter(|_| path.is_file()).ok_or_else(|| {
                Failure::new(
                    format!("cannot fix {} in place", path_name(path)),
                    "save it as an uncompressed UTF-8 file first",
                )
            })?;
            let mut output = NamedOutput::create(path)?;
            output.fill(|out| out.write_all(&storage.encode(&text)))?;
            output.commit()?;
            document = Document::new(&text);
        }
    }
    let mut findings = document.findings(settings.cap);
    let solved = document.snapshot().solve(settings, &Stop::new(), |_| {});
    findings.list.extend(solved.findings.list);
    for (severity, finding) in findings.rated(settings) {
        if args.format == Format::Text && !args.json {
            let text = render(&document, &path_name(path), severity, finding);
            console::print(|out| writeln!(out, "{text}\n"))?;
        }
        if let Some(fix) = &finding.fix {
            *if fix.is_safe { &mut report.safe_fixes } else { &mut report.unsafe_fixes } += 1;
        }
        report.annotations.push(annotation(&document, path, severity, finding));
    }
    report.fixed += fixed;
    report.files.push(json!({"file": path.to_string_lossy(), "verdict": solved.conclusion.name(), "detail": solved.summary, "fixed": fixed}));
    Ok(())
}

fn render(document: &Document, path: &str, severity: Severity, finding: &Finding) -> String {
    const MOST_RELATED: usize = 10;
    let excerpt = (finding.span != (0..0)).then(|| document.excerpt(&finding.span));
    let related: Vec<_> = finding
        .related
        .iter()
        .take(MOST_RELATED)
        .map(|(span, note)| (document.excerpt(span), &note[..]))
        .collect();
    let more = finding.related.len() - related.len();
    render_with_related(
        &finding.problem,
        severity,
        path,
        excerpt.as_ref(),
        (&related, more),
        console::stdout_is_styled(),
    )
}

fn annotation(document: &Document, path: &Path, severity: Severity, finding: &Finding) -> Annotation {
    let region = |span: &Span| {
        let [start, end] = [span.start, span.end].map(|offset| document.locate(offset, Unit::Character));
        let [line, column, end_line, end_column] =
            [start.line, start.column, end.line, end.column].map(|n| n as u64 + 1);
        Region { line, column, end_line, end_column }
    };
    Annotation {
        file: path.to_string_lossy().into_owned(),
        region: Some(region(&finding.span)),
        severity,
        code: finding.problem.code.name(),
        explanation: finding.problem.code.explanation(),
        message: finding.problem.message.clone(),
        remedy: finding.problem.remedy.clone(),
        related: finding
            .related
            .iter()
            .map(|(span, note)| Related { region: region(span), message: note.clone() })
            .collect(),
    }
}

impl Report {
    fn count(&self, severity: Severity) -> usize {
        self.annotations.iter().filter(|annotation| annotation.severity == severity).count()
    }

    fn write_summary(&self, out: &mut dyn Write) -> std::io::Result<()> {
        let (errors, warnings) = (self.count(Severity::Error), self.count(Severity::Warning));
        let notes = counted(self.annotations.len() - errors - warnings, "note");
        let files = counted(self.files.iter().filter(|file| file.get("error").is_none()).count(), "file");
        write!(out, "{}, {} and {notes} in {files}", counted(errors, "error"), counted(warnings, "warning"))?;
        let extras = [
            (self.fixed, "fixed"),
            (self.safe_fixes, "can be fixed with --fix"),
            (self.unsafe_fixes, "can be fixed with --fix --unsafe-fixes"),
        ];
        for (count, what) in extras.into_iter().filter(|(count, _)| *count > 0) {
            write!(out, "; {count} {what}")?;
        }
        writeln!(out)
    }
}
