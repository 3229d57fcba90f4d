//! What became of each formula that was to be certified: a table, or JSON.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use crate::archive::{Dossier, Filed, FiledQuery, Standing};
use crate::claims::{Entry, MANIFEST, Stated};
use crate::cli::console;
use crate::cli::failure::Failure;
use crate::dimacs::RELAXED_HINT;
use crate::text::{counted, path_name, printable};

/// A longer name pushes its own row out of line.
const WIDEST_NAME: usize = 60;

pub struct Report {
    pub folder: PathBuf,
    pub rows: Vec<Row>,
    pub pruned: usize,
}

pub struct Row {
    pub file: PathBuf,
    pub filed: Result<Dossier, Failure>,
    pub time: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Certified,
    Unchanged,
    Unknown,
    Failed,
    /// Of a claim.
    False,
    Unclear,
}

impl Status {
    fn name(self) -> &'static str {
        match self {
            Status::Certified => "certified",
            Status::Unchanged => "unchanged",
            Status::Unknown => "unknown",
            Status::Failed => "failed",
            Status::False => "false",
            Status::Unclear => "unclear",
        }
    }
}

impl Row {
    /// Of the formula's own verdict.
    fn status(&self) -> Status {
        match self.verdict() {
            Some(Filed::New { .. }) => Status::Certified,
            Some(Filed::Unchanged(_)) => Status::Unchanged,
            Some(Filed::Unknown(_)) => Status::Unknown,
            None => Status::Failed,
        }
    }

    fn verdict(&self) -> Option<&Filed> {
        self.filed.as_ref().ok().map(|dossier| &dossier.verdict)
    }

    fn queries(&self) -> &[FiledQuery] {
        self.filed.as_ref().map_or(&[], |dossier| &dossier.queries)
    }

    fn entry(&self) -> Option<&Entry> {
        self.verdict()?.entry()
    }

    fn engine(&self) -> Option<&'static str> {
        if let Some(Filed::New { engine, .. }) = self.verdict() { Some(engine) } else { None }
    }

    /// Why there is no certificate.
    fn reason(&self) -> Option<String> {
        match self.filed.as_ref().map(|dossier| &dossier.verdict) {
            Ok(Filed::New { .. } | Filed::Unchanged(_)) => None,
            Ok(Filed::Unknown(reason)) => Some(reason.clone()),
            // `certify` has no such flag.
            Err(failure) => Some(failure.to_string().replace(RELAXED_HINT, "")),
        }
    }
}

/// With the reason why there is no certificate.
fn status_of(query: &FiledQuery) -> (Status, Option<&str>) {
    match &query.standing {
        Standing::Certified { is_new: true, .. } => (Status::Certified, None),
        Standing::Certified { is_new: false, .. } => (Status::Unchanged, None),
        Standing::False(reason) => (Status::False, Some(reason)),
        Standing::Unknown(reason) => (Status::Unknown, Some(reason)),
        Standing::Unclear(reason) => (Status::Unclear, Some(reason)),
        Standing::Refused(reason) => (Status::Failed, Some(reason)),
    }
}

impl Report {
    pub fn is_all_certified(&self) -> bool {
        self.rows.iter().all(|row| row.filed.as_ref().is_ok_and(Dossier::is_all_certified))
    }

    pub fn print(&self, wants_json: bool) -> Result<(), Failure> {
        if wants_json {
            console::print_json(&self.json())
        } else {
            console::print(|out| self.write_table(out))
        }
    }

    fn certificate(&self, entry: Option<&Entry>) -> Option<String> {
        let name = entry?.certificate.as_ref()?;
        Some(self.folder.join(name).to_string_lossy().into_owned())
    }

    fn json(&self) -> Value {
        let claim = |query: &FiledQuery| {
            let (status, reason) = status_of(query);
            json!({
                "line": query.line,
                "claim": query.claim,
                "status": status.name(),
                "certificate": self.certificate(query.entry()),
                "reason": reason,
            })
        };
        let files = self.rows.iter().map(|row| {
            json!({
                "file": row.file.to_string_lossy(),
                "status": row.status().name(),
                "verdict": row.entry().map(|entry| entry.verdict),
                "engine": row.engine(),
                "certificate": self.certificate(row.entry()),
                "reason": row.reason(),
                "claims": Value::from_iter(row.queries().iter().map(claim)),
                "seconds": row.time.as_secs_f64(),
            })
        });
        let manifest = self.folder.join(MANIFEST);
        json!({"manifest": manifest.to_string_lossy(), "files": Value::from_iter(files), "pruned": self.pruned})
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let name = |row: &Row| printable(&row.file.to_string_lossy());
        let longest = self.rows.iter().map(|row| name(row).chars().count()).max().unwrap_or(0);
        let width = longest.clamp("file".len(), WIDEST_NAME);
        if !self.rows.is_empty() {
            writeln!(out, "{:width$}  {:7}  {:9}  {:>8}  certificate", "file", "verdict", "by", "seconds")?;
        }
        for row in &self.rows {
            let status = row.status().name();
            let (verdict, by) = match row.entry().map(|entry| entry.verdict) {
                Some(Stated::Sat) => ("sat", row.engine().unwrap_or(status)),
                Some(Stated::Unsat) => ("unsat", row.engine().unwrap_or(status)),
                None => (status, "-"),
            };
            let note = printable(&self.certificate(row.entry()).or(row.reason()).unwrap_or_default());
            writeln!(
                out,
                "{:width$}  {verdict:7}  {by:9}  {:8.2}  {note}",
                name(row),
                row.time.as_secs_f64()
            )?;
            for query in row.queries() {
                self.write_query(query, out)?;
            }
        }
        self.write_summary(out)
    }

    fn write_query(&self, query: &FiledQuery, out: &mut dyn Write) -> io::Result<()> {
        let (status, reason) = status_of(query);
        let claim = query.claim.as_ref().map_or(String::new(), |claim| format!(" {claim}:"));
        let note = self.certificate(query.entry()).or(reason.map(String::from)).unwrap_or_default();
        writeln!(out, "  line {}:{claim} {}: {}", query.line, status.name(), printable(&note))
    }

    fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let count = |status| self.rows.iter().filter(|row| row.status() == status).count();
        let certified = count(Status::Certified) + count(Status::Unchanged);
        let manifest = path_name(&self.folder.join(MANIFEST));
        write!(out, "{certified} of {} certified in {manifest}", counted(self.rows.len(), "file"))?;
        for status in [Status::Unchanged, Status::Unknown, Status::Failed] {
            if count(status) > 0 {
                write!(out, "; {} {}", count(status), status.name())?;
            }
        }
        let queries = self.rows.iter().flat_map(Row::queries).filter(|query| !query.is_unclear());
        if let claims @ 1.. = queries.clone().count() {
            let certified = queries.filter_map(FiledQuery::entry).count();
            write!(out, "; {certified} of {} certified", counted(claims, "further claim"))?;
        }
        if self.pruned > 0 {
            write!(out, "; {} pruned", self.pruned)?;
        }
        writeln!(out)
    }
}
