//! Findings for GitHub Actions: workflow commands, and the summary of the step.

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::Path;

use super::annotations::{Annotation, Region, file_from_root};
use crate::base::text::{io_reason, path_name, printable, xml};
use crate::cli::console;
use crate::formats::diagnostic::Severity;

/// GitHub drops a step's summary if it is over 1 MiB. This leaves room for the last lines.
const MOST_SUMMARY: u64 = 1_000_000;

/// GitHub shows only the first ten of each level at their places, and its log hides the properties of all.
/// So each message begins with its place.
pub fn write_commands(out: &mut dyn Write, annotations: &[Annotation]) -> io::Result<()> {
    let data = |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    for annotation in annotations {
        let file = file_from_root(&annotation.file);
        write!(out, "::{} file={}", level(annotation), property(&file))?;
        if let Some(Region { line, column, end_line, end_column }) = annotation.region {
            write!(out, ",line={line},endLine={end_line}")?;
            if line == end_line {
                write!(out, ",col={column},endColumn={end_column}")?;
            }
        }
        let sources: String = annotation.sources.iter().map(|source| format!("\nnote: {source}")).collect();
        let text = format!(
            "{}: {}{sources}\nhelp: {}",
            place(annotation, &file),
            annotation.message,
            annotation.remedy
        );
        writeln!(out, ",title={}::{}", property(&format!("tierce {}", annotation.code)), data(&text))?;
    }
    Ok(())
}

/// Lists the findings in the summary of the step, if this runs in one. A failure to do so changes no verdict.
pub fn add_to_summary(headline: &str, annotations: &[Annotation]) {
    let Some(path) = std::env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) else { return };
    let append = || {
        let mut file = OpenOptions::new().append(true).create(true).open(&path)?;
        let room = MOST_SUMMARY.saturating_sub(file.metadata()?.len());
        file.write_all(summary(headline, annotations, room as usize).as_bytes())
    };
    if let Err(error) = append() {
        let name = path_name(Path::new(&path));
        console::note(&format!("warning: cannot write the step's summary {name}: {}", io_reason(&error)));
    }
}

/// Users' text stays text, since Markdown is read neither in a line of HTML nor in a fence. No line in the
/// fence starts with that text, so none can close it.
fn summary(headline: &str, annotations: &[Annotation], room: usize) -> String {
    let mut gravest_first: Vec<&Annotation> = annotations.iter().collect();
    gravest_first.sort_by_key(|annotation| annotation.severity);
    let mut list = String::new();
    let mut left_out = annotations.len();
    for annotation in gravest_first {
        let entry = format!(
            "{}[{}]: {}: {}\n  = help: {}\n",
            level(annotation),
            annotation.code,
            place(annotation, &file_from_root(&annotation.file)),
            printable(&annotation.message),
            printable(&annotation.remedy)
        );
        if list.len() + entry.len() > room {
            break;
        }
        list += &entry;
        left_out -= 1;
    }
    let mut text = format!("\n<h3>tierce {}</h3>\n\n", xml(headline));
    if !list.is_empty() {
        text += &format!("```text\n{list}```\n\n");
    }
    if left_out > 0 {
        text += &format!("There is no room here for {left_out} more. The step's log has them all.\n\n");
    }
    text
}

fn level(annotation: &Annotation) -> &'static str {
    match annotation.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "notice",
    }
}

fn place(annotation: &Annotation, file: &str) -> String {
    let line = annotation.region.map_or(String::new(), |region| format!(":{}", region.line));
    format!("{}{line}", path_name(Path::new(file)))
}
