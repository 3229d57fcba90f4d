//! The reports of what the gate found, for people and for CI systems.

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::json;

use super::annotations::{Annotation, Region};
use super::certify::short_verdict;
use super::{github, sarif};
use crate::base::text::{counted, xml};
use crate::checking::SecondChecker;
use crate::formats::diagnostic::Severity;
use crate::gate::{Failure, FormulaReport};

const ADVICE: &str = "The message says how to mend it. Then run `tierce gate` again.";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Github,
    Junit,
    Sarif,
}

pub struct Report {
    pub formulas: Vec<FormulaReport>,
    pub checker: Option<SecondChecker>,
}

impl Report {
    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.formulas.iter().flat_map(|report| &report.failures)
    }

    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let annotations: Vec<Annotation> = self.failures().map(annotation).collect();
        match format {
            Format::Text => {
                for failure in self.failures() {
                    writeln!(out, "{}\n", spelled(failure))?;
                }
            }
            Format::Github => {
                github::add_to_summary(&self.headline(), &annotations);
                github::write_commands(out, &annotations)?;
            }
            Format::Json => return writeln!(out, "{}", self.json(&annotations)),
            Format::Sarif => return writeln!(out, "{}", sarif::log(&annotations, |_| ADVICE.into())),
            Format::Junit => return self.write_junit(out),
        }
        writeln!(out, "{}", self.headline())
    }

    fn headline(&self) -> String {
        let passed = self.formulas.iter().filter(|report| report.claims > 0 && report.failures.is_empty());
        let (formulas, claims) =
            passed.fold((0, 0), |(formulas, claims), report| (formulas + 1, claims + report.claims));
        let mut proved =
            format!("{} about {} proved", counted(claims, "claim"), counted(formulas, "formula"));
        if let Some(checker) = &self.checker {
            proved +=
                &format!("; {} confirmed by `{}`", counted(checker.confirmed(), "proof"), checker.program());
        }
        match self.failures().count() {
            0 => format!("gate passed: {proved}"),
            count => format!("gate failed: {}; {proved}", counted(count, "failure")),
        }
    }

    fn json(&self, failures: &[Annotation]) -> serde_json::Value {
        let listed = self.formulas.iter().filter(|report| report.claims > 0).map(|report| {
            let certificates = report.certificates.iter().map(|path| path.to_string_lossy());
            json!({
                "file": report.formula.to_string_lossy(),
                "claims": report.claims,
                "claimed": report.is_claimed_satisfiable.map(short_verdict),
                "proved": report.failures.is_empty(),
                "warnings": report.warnings.iter().map(|warning| &warning.0).collect::<Vec<_>>(),
                "certificates": certificates.collect::<Vec<_>>(),
            })
        });
        let listed: Vec<_> = listed.collect();
        let mut fields = json!({"passed": failures.is_empty(), "formulas": listed, "failures": failures});
        if let Some(checker) = &self.checker {
            fields["checker"] = json!(checker.program());
            fields["confirmed"] = json!(checker.confirmed());
        }
        fields
    }

    fn write_junit(&self, out: &mut dyn Write) -> io::Result<()> {
        let failed = self.formulas.iter().filter(|report| !report.failures.is_empty()).count();
        let counts =
            format!(r#"name="tierce gate" tests="{}" failures="{failed}" errors="0""#, self.formulas.len());
        writeln!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>"
        )?;
        for report in &self.formulas {
            let name = xml(&report.formula.to_string_lossy());
            write!(out, r#"    <testcase classname="tierce.gate" name="{name}" file="{name}">"#)?;
            if let Some(first) = report.failures.first() {
                let code = first.code.describe().0;
                let message = xml(&first.message);
                write!(
                    out,
                    r#"<failure type="{code}" message="{message}">{}</failure>"#,
                    as_xml(&report.failures)
                )?;
            }
            writeln!(out, "</testcase>")?;
        }
        writeln!(out, "  </testsuite>\n</testsuites>")
    }
}

fn as_xml(failures: &[Failure]) -> String {
    let texts: Vec<String> = failures.iter().map(spelled).collect();
    let lines: Vec<String> = texts.iter().flat_map(|text| text.lines()).map(xml).collect();
    lines.join("\n")
}

fn spelled(failure: &Failure) -> String {
    let code = failure.code.describe().0;
    format!("error[{code}]: {}: {}\n  = help: {}", failure.place(), failure.message, failure.remedy)
}

fn annotation(failure: &Failure) -> Annotation {
    let (code, explanation) = failure.code.describe();
    Annotation {
        file: failure.file.to_string_lossy().into_owned(),
        region: failure.line.map(Region::start_of),
        severity: Severity::Error,
        code,
        explanation,
        message: failure.message.clone(),
        remedy: failure.remedy.clone(),
        related: Vec::new(),
        sources: Vec::new(),
    }
}
