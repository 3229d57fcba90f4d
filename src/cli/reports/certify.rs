//! What became of each formula that was to be certified: a table, or JSON.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use crate::archive::Filed;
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
    pub filed: Result<Filed, Failure>,
    pub time: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Certified,
    Unchanged,
    Unknown,
    Failed,
}

impl Status {
    fn name(self) -> &'static str {
        match self {
            Status::Certified => "certified",
            Status::Unchanged => "unchanged",
            Status::Unknown => "unknown",
            Status::Failed => "failed",
        }
    }
}

impl Row {
    fn status(&self) -> Status {
        match self.filed {
            Ok(Filed::New { .. }) => Status::Certified,
            Ok(Filed::Unchanged(_)) => Status::Unchanged,
            Ok(Filed::Unknown(_)) => Status::Unknown,
            Err(_) => Status::Failed,
        }
    }

    fn entry(&self) -> Option<&Entry> {
        match &self.filed {
            Ok(Filed::New { entry, .. } | Filed::Unchanged(entry)) => Some(entry),
            Ok(Filed::Unknown(_)) | Err(_) => None,
        }
    }

    fn engine(&self) -> Option<&'static str> {
        if let Ok(Filed::New { engine, .. }) = self.filed { Some(engine) } else { None }
    }

    /// Why there is no certificate.
    fn reason(&self) -> Option<String> {
        match &self.filed {
            Ok(Filed::New { .. } | Filed::Unchanged(_)) => None,
            Ok(Filed::Unknown(reason)) => Some(reason.clone()),
            // `certify` has no such flag.
            Err(failure) => Some(failure.to_string().replace(RELAXED_HINT, "")),
        }
    }
}

impl Report {
    pub fn is_all_certified(&self) -> bool {
        self.rows.iter().all(|row| row.entry().is_some())
    }

    pub fn print(&self, wants_json: bool) -> Result<(), Failure> {
        if wants_json {
            console::print_json(&self.json())
        } else {
            console::print(|out| self.write_table(out))
        }
    }

    fn certificate(&self, row: &Row) -> Option<String> {
        let name = row.entry()?.certificate.as_ref()?;
        Some(self.folder.join(name).to_string_lossy().into_owned())
    }

    fn json(&self) -> Value {
        let files = self.rows.iter().map(|row| {
            json!({
                "file": row.file.to_string_lossy(),
                "status": row.status().name(),
                "verdict": row.entry().map(|entry| entry.verdict),
                "engine": row.engine(),
                "certificate": self.certificate(row),
                "reason": row.reason(),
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
            let note = printable(&self.certificate(row).or(row.reason()).unwrap_or_default());
            writeln!(
                out,
                "{:width$}  {verdict:7}  {by:9}  {:8.2}  {note}",
                name(row),
                row.time.as_secs_f64()
            )?;
        }
        self.write_summary(out)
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
        if self.pruned > 0 {
            write!(out, "; {} pruned", self.pruned)?;
        }
        writeln!(out)
    }
}
