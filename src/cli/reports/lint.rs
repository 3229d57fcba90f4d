//! The findings of `lint`: as text while they come, or all at the end for a program.

use std::path::Path;

use clap::ValueEnum;
use serde_json::{Value, json};

use super::annotations::{Annotation, Region, Related, SourceLine};
use super::{github, sarif};
use crate::base::files;
use crate::base::text::{counted, path_name};
use crate::cli::{CommandError, console};
use crate::editor::analysis::{
    Conclusion, Document, Finding, SolverReport, SourceCitation, Span, TextSnapshot, Unit,
};
use crate::formats::diagnostic::{Severity, render_with_related};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum LintFormat {
    #[default]
    Text,
    Json,
    Github,
    Sarif,
}

#[derive(Default)]
pub struct LintReport {
    format: LintFormat,
    annotations: Vec<Annotation>,
    files: Vec<Value>,
    fixed: usize,
    safe_fixes: usize,
    unsafe_fixes: usize,
}

impl LintReport {
    pub fn new(format: LintFormat) -> LintReport {
        LintReport { format, ..LintReport::default() }
    }

    pub fn add_finding(
        &mut self,
        path: &Path,
        document: &Document,
        severity: Severity,
        finding: &Finding,
        sources: Vec<SourceCitation>,
    ) -> Result<(), CommandError> {
        let sources = sources.into_iter().map(|citation| source_line(path, citation)).collect();
        let annotation = Annotation { sources, ..annotation(document, path, severity, finding) };
        if self.format == LintFormat::Text {
            let text = render(document, &path_name(path), severity, finding, &annotation.sources);
            console::print(|out| writeln!(out, "{text}\n"))?;
        }
        match &finding.fix {
            Some(fix) if fix.is_safe => self.safe_fixes += 1,
            Some(_) => self.unsafe_fixes += 1,
            None => {}
        }
        self.annotations.push(annotation);
        Ok(())
    }

    pub fn add_file(&mut self, path: &Path, snapshot: &TextSnapshot, solved: &SolverReport, fixed: usize) {
        self.fixed += fixed;
        self.files.push(json!({
            "file": path.to_string_lossy(),
            "verdict": solved.conclusion().unwrap_or(Conclusion::Unknown).name(),
            "detail": solved.summary(snapshot),
            "fixed": fixed,
        }));
    }

    pub fn add_error(&mut self, path: &Path, error: &CommandError) {
        console::report(error, false);
        self.files.push(json!({"file": path.to_string_lossy(), "error": error.to_json()}));
    }

    pub fn finish(&self) -> Result<(), CommandError> {
        match self.format {
            LintFormat::Text => console::print(|out| writeln!(out, "{}", self.headline())),
            LintFormat::Json => {
                console::print_json(&json!({"files": self.files, "findings": self.annotations}))
            }
            LintFormat::Github => {
                github::add_to_summary(&format!("lint: {}", self.headline()), &self.annotations);
                console::print(|out| github::write_commands(out, &self.annotations))
            }
            LintFormat::Sarif => console::print_json(&sarif::log(&self.annotations, advice)),
        }
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.annotations.iter().filter(|annotation| annotation.severity == severity).count()
    }

    fn headline(&self) -> String {
        let errors = self.count(Severity::Error);
        let warnings = self.count(Severity::Warning);
        let notes = counted(self.annotations.len() - errors - warnings, "note");
        let files = counted(self.files.iter().filter(|file| file.get("error").is_none()).count(), "file");
        let mut headline =
            format!("{}, {} and {notes} in {files}", counted(errors, "error"), counted(warnings, "warning"));
        let extras = [
            (self.files.iter().filter(|file| file.get("error").is_some()).count(), "could not be linted"),
            (self.fixed, "fixed"),
            (self.safe_fixes, "can be fixed with --fix"),
            (self.unsafe_fixes, "can be fixed with --fix --unsafe-fixes"),
        ];
        for (count, what) in extras.into_iter().filter(|(count, _)| *count > 0) {
            headline += &format!("; {count} {what}");
        }
        headline
    }
}

fn advice(code: &str) -> String {
    format!("`tierce lint FILE` shows it with its remedy, and `--severity {code}=off` turns it off.")
}

fn source_line(formula: &Path, SourceCitation { source, message }: SourceCitation) -> SourceLine {
    let found = source.find(Some(formula)).map(|file| files::from_here(&file).to_string_lossy().into_owned());
    SourceLine { file: found.unwrap_or(source.path), line: source.line.into(), message }
}

fn render(
    document: &Document,
    path: &str,
    severity: Severity,
    finding: &Finding,
    sources: &[SourceLine],
) -> String {
    const MOST_RELATED: usize = 10;
    let excerpt = (finding.span != (0..0)).then(|| document.excerpt(&finding.span));
    let related: Vec<_> = finding
        .related
        .iter()
        .take(MOST_RELATED)
        .map(|(span, note)| (document.excerpt(span), &note[..]))
        .collect();
    let more = finding.related.len() - related.len();
    let mut notes = Vec::from_iter((more > 0).then(|| format!("and {more} more")));
    notes.extend(sources.iter().take(MOST_RELATED).map(SourceLine::to_string));
    render_with_related(
        &finding.problem,
        severity,
        path,
        excerpt.as_ref(),
        (&related, &notes),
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
        sources: Vec::new(),
    }
}
