//! Findings for CI systems: GitHub's workflow commands, and SARIF.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use crate::diagnostic::Severity;
use crate::text::printable;

/// Lines and columns count from 1, in characters; the end is exclusive.
#[derive(Clone, Copy, Serialize)]
pub struct Region {
    pub line: u64,
    pub column: u64,
    pub end_line: u64,
    pub end_column: u64,
}

#[derive(Serialize)]
pub struct Annotation {
    pub file: String,
    #[serde(flatten)]
    pub region: Option<Region>,
    pub severity: Severity,
    pub code: &'static str,
    #[serde(skip)]
    pub explanation: &'static str,
    pub message: String,
    pub remedy: String,
    pub related: Vec<Related>,
}

#[derive(Serialize)]
pub struct Related {
    #[serde(flatten)]
    pub region: Region,
    pub message: String,
}

pub fn write_github(out: &mut dyn Write, annotations: &[Annotation]) -> io::Result<()> {
    let data = |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    for annotation in annotations {
        let level = match annotation.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info | Severity::Hint => "notice",
        };
        write!(out, "::{level} file={}", property(&annotation.file))?;
        if let Some(Region { line, column, end_line, end_column }) = annotation.region {
            write!(out, ",line={line},endLine={end_line}")?;
            if line == end_line {
                write!(out, ",col={column},endColumn={end_column}")?;
            }
        }
        let text = data(&format!("{}\nhelp: {}", annotation.message, annotation.remedy));
        writeln!(out, ",title={}::{text}", property(&format!("tierce {}", annotation.code)))?;
    }
    Ok(())
}

pub fn sarif(annotations: &[Annotation]) -> Value {
    // In a message, brackets would make a link and braces a placeholder.
    let plain =
        |text: &str| text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}");
    let rules: BTreeMap<_, _> =
        annotations.iter().map(|annotation| (annotation.code, annotation.explanation)).collect();
    let rules = rules.into_iter().map(|(id, text)| json!({"id": id, "shortDescription": {"text": text}}));
    let results = annotations.iter().map(|annotation| {
        let related = annotation.related.iter().zip(1..).map(|(related, id)| {
            let place = location(&annotation.file, Some(related.region));
            json!({"id": id, "physicalLocation": place, "message": {"text": plain(&related.message)}})
        });
        json!({
            "ruleId": annotation.code,
            "level": match annotation.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Info | Severity::Hint => "note",
            },
            "message": {"text": plain(&format!("{}; {}", annotation.message, annotation.remedy))},
            "locations": [{"physicalLocation": location(&annotation.file, annotation.region)}],
            "relatedLocations": related.collect::<Vec<_>>(),
        })
    });
    let driver =
        json!({"name": "tierce", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>()});
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results.collect::<Vec<_>>()}],
    })
}

fn location(file: &str, region: Option<Region>) -> Value {
    let encoded = file
        .replace(std::path::MAIN_SEPARATOR, "/")
        .bytes()
        .map(|byte| match byte {
            b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
                char::from(byte).to_string()
            }
            _ => format!("%{byte:02X}"),
        })
        .collect::<String>();
    let uri = if Path::new(file).is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    };
    let mut location = json!({"artifactLocation": {"uri": uri}});
    if let Some(Region { line, column, end_line, end_column }) = region {
        location["region"] =
            json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
    }
    location
}
