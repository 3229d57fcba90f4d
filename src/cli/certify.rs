//! `tierce certify`: many formulas, a certificate for each, and the manifest that lists them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;
use serde::Serialize;
use serde_json::json;

use super::archive::{Archive, Filed};
use super::choices::{EngineArgs, FormatArgs, SplitArgs};
use super::failure::Failure;
use super::pool::Tally;
use super::supervisor::{Interruption, Supervisor};
use super::{args, console, inputs};
use crate::claims::{self, Entry, MANIFEST, Stated};
use crate::dimacs::RELAXED_HINT;
use crate::files;
use crate::solve::SolveOptions;
use crate::stop::Stop;
use crate::text::{counted, path_name, printable};

#[derive(Args)]
#[command(after_help = "Exit code: 0 if every file is certified, 1 if not, 2 if it could not run.

Examples:
  tierce certify encodings/
  tierce certify encodings/ --solver kissat --timeout 600 --jobs 8
  parallel tierce certify encodings/ --jobs 1 --shard {}/4 ::: 1 2 3 4")]
pub struct CertifyArgs {
    /// Formulas, and folders to search for *.cnf and *.dimacs
    #[arg(required_unless_present = "prune")]
    paths: Vec<PathBuf>,
    /// The folder for the certificates and claims.json
    #[arg(short, long, value_name = "DIR", default_value = "certs")]
    out: PathBuf,
    /// Give up on a file after this long
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds)]
    timeout: Option<Duration>,
    /// Drop the entries and certificates of formulas that no longer exist
    #[arg(long)]
    prune: bool,
    #[command(flatten)]
    split: SplitArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    format: FormatArgs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Serialize)]
struct Row {
    file: String,
    /// `certified`, `unchanged`, `unknown` or `failed`.
    status: &'static str,
    verdict: Option<Stated>,
    engine: Option<&'static str>,
    certificate: Option<String>,
    reason: Option<String>,
    seconds: f64,
    #[serde(skip)]
    new_entry: Option<Entry>,
}

pub fn run(args: CertifyArgs) -> Result<u8, Failure> {
    let (tally, wants_json, manifest) = (Arc::new(Tally::default()), args.json, args.out.join(MANIFEST));
    let shown = Arc::clone(&tally);
    let finished = Supervisor::default().run(|| shown.describe(), move || work(&args, &tally));
    let Ok(finished) = finished else {
        Failure::new("interrupted", "run it again to go on from here").report(wants_json);
        return Ok(1);
    };
    let (rows, pruned) = finished?;
    match wants_json {
        true => console::print_json(
            &json!({"manifest": manifest.to_string_lossy(), "files": rows, "pruned": pruned}),
        )?,
        false => console::print(|out| write_table(out, &rows, pruned, &manifest))?,
    }
    Ok(u8::from(rows.iter().any(|row| row.verdict.is_none())))
}

/// The rows, and how many entries were pruned.
fn work(args: &CertifyArgs, tally: &Tally) -> Result<(Vec<Row>, usize), Failure> {
    let mut paths = if args.paths.is_empty() { Vec::new() } else { inputs::formulas(&args.paths)? };
    paths.sort();
    let archive = Archive::open(&args.out, args.format.or_lrat_if(true))?;
    let project = claims::project_of(&archive.located, &archive.located);
    if let Some(path) =
        paths.iter().find(|path| path.canonicalize().is_ok_and(|path| !path.starts_with(&project)))
    {
        let (path, project) = (path_name(path), path_name(&files::from_here(&project)));
        console::note(&format!(
            "warning: {path} is outside the project {project}, so `tierce gate` will need `--root`"
        ));
    }
    let (mut unsaved, mut next_save) = (Vec::new(), Instant::now());
    let save_soon = |row: Option<&Row>| {
        unsaved.extend(row.and_then(|row| row.new_entry.clone()));
        let now = Instant::now();
        // Saving takes a tenth of the time at most. A failure is reported by the last save.
        if !unsaved.is_empty() && now >= next_save {
            if archive.save(&unsaved, false).is_ok() {
                unsaved.clear();
            }
            next_save = now + 10 * now.elapsed();
        }
    };
    let rows =
        tally.map(&args.split.share(paths), args.split.jobs(), |path| row(path, &archive, args), save_soon);
    let pruned = if unsaved.is_empty() && !args.prune { Ok(0) } else { archive.save(&unsaved, args.prune) };
    Ok((rows, pruned.map_err(|error| Failure::write(&path_name(&args.out.join(MANIFEST)), &error))?))
}

fn row(path: &Path, archive: &Archive, args: &CertifyArgs) -> Row {
    let started = Instant::now();
    let options = SolveOptions { stop: Stop::new().child(args.timeout), ..args.engine.options() };
    let (status, entry, engine, reason) = match archive.file(path, &options) {
        Ok(Filed::New { entry, engine }) => ("certified", Some(entry), Some(engine), None),
        Ok(Filed::Unchanged(entry)) => ("unchanged", Some(entry), None, None),
        Ok(Filed::Unknown(reason)) => {
            let timeout = args.timeout.filter(|_| options.stop.has_fired());
            (
                "unknown",
                None,
                None,
                Some(timeout.map_or(reason, |limit| Interruption::Timeout(limit).to_string())),
            )
        }
        Err(failure) => ("failed", None, None, Some(failure.to_string().replace(RELAXED_HINT, ""))),
    };
    let certificate = entry.as_ref().and_then(|entry| entry.certificate.as_ref());
    Row {
        file: path.to_string_lossy().into_owned(),
        status,
        verdict: entry.as_ref().map(|entry| entry.verdict),
        engine,
        certificate: certificate.map(|name| archive.folder.join(name).to_string_lossy().into_owned()),
        reason,
        seconds: started.elapsed().as_secs_f64(),
        new_entry: entry.filter(|_| engine.is_some()),
    }
}

fn write_table(out: &mut dyn Write, rows: &[Row], pruned: usize, manifest: &Path) -> io::Result<()> {
    let width = rows.iter().map(|row| printable(&row.file).chars().count()).max().unwrap_or(0).clamp(4, 60);
    if !rows.is_empty() {
        writeln!(out, "{:width$}  {:7}  {:9}  {:>8}  certificate", "file", "verdict", "by", "seconds")?;
    }
    for row in rows {
        let (verdict, by) = match row.verdict {
            Some(Stated::Sat) => ("sat", row.engine.unwrap_or(row.status)),
            Some(Stated::Unsat) => ("unsat", row.engine.unwrap_or(row.status)),
            None => (row.status, "-"),
        };
        let note = printable(row.certificate.as_ref().or(row.reason.as_ref()).map_or("", |note| note));
        writeln!(out, "{:width$}  {verdict:7}  {by:9}  {:8.2}  {note}", printable(&row.file), row.seconds)?;
    }
    let count = |status: &str| rows.iter().filter(|row| row.status == status).count();
    let certified = count("certified") + count("unchanged");
    write!(out, "{certified} of {} certified in {}", counted(rows.len(), "file"), path_name(manifest))?;
    let extras = ["unchanged", "unknown", "failed"].map(|status| (count(status), status));
    for (count, what) in extras.into_iter().chain([(pruned, "pruned")]).filter(|(count, _)| *count > 0) {
        write!(out, "; {count} {what}")?;
    }
    writeln!(out)
}
