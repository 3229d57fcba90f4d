//! The folder that `certify` fills: one certificate for each formula, and the manifest.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::inputs;
use super::outputs::NamedOutput;
use crate::certificate::{Kind, ProofFormat};
use crate::claims::{self, Entry, MANIFEST, Manifest, Stated};
use crate::cnf::Formula;
use crate::dimacs::ReadError;
use crate::files;
use crate::solve::{self, SolveOptions, Verdict};
use crate::stop::Stop;
use crate::text::{io_reason, path_name};
use crate::verify::{self, CheckOptions};

const ENDINGS: [&str; 3] = ["lrat", "drat", "witness.json"];

pub struct Archive {
    /// As the user named it.
    pub folder: PathBuf,
    pub located: PathBuf,
    format: ProofFormat,
    /// What the manifest said at the start, by formula.
    earlier: BTreeMap<String, Entry>,
}

pub enum Filed {
    New {
        entry: Entry,
        engine: &'static str,
    },
    Unchanged(Entry),
    /// With the reason.
    Unknown(String),
}

impl Archive {
    pub fn open(folder: &Path, format: ProofFormat) -> Result<Archive, Failure> {
        let located = fs::create_dir_all(folder).and_then(|()| files::located(folder));
        let located = located.map_err(|error| Failure::write(&path_name(folder), &error))?;
        let manifest = Manifest::of_folder(folder).map_err(|error| {
            let message = format!("cannot read {}: {}", path_name(&folder.join(MANIFEST)), io_reason(&error));
            Failure::new(message, "restore it, or remove it to certify afresh")
        })?;
        let earlier = manifest.claims.into_iter().map(|entry| (entry.formula.clone(), entry)).collect();
        Ok(Archive { folder: folder.to_owned(), located, format, earlier })
    }

    /// Puts the formula's certificate in place, unless a good one is there.
    pub fn file(&self, path: &Path, options: &SolveOptions) -> Result<Filed, Failure> {
        let unreadable = |error| ReadError::unreadable(&path_name(path), &error);
        if path == "-" || !fs::metadata(path).map_err(unreadable)?.is_file() {
            return Err(Failure::new("only regular files can be certified", "save the formula first"));
        }
        let key = claims::stored(&files::relative(&files::located(path).map_err(unreadable)?, &self.located));
        let key = key.ok_or_else(|| {
            Failure::new("a manifest cannot hold a name that is not UTF-8", "rename the file")
        })?;
        let hash = Some(File::open(path).and_then(claims::sha256).map_err(unreadable)?);
        let formula = inputs::formula(path, false)?.formula;
        let earlier = self.earlier.get(&key);
        if let Some(entry) =
            earlier.filter(|entry| entry.formula_sha256 == hash && self.holds(entry, &formula, &options.stop))
        {
            return Ok(Filed::Unchanged(entry.clone()));
        }
        let name = |ending: &str| format!("{}.{ending}", stem(&key));
        let proof_name = name(ENDINGS[usize::from(!self.format.is_lrat())]);
        let mut proof = self.create(&proof_name)?;
        let outcome = solve::solve_with_proof(&formula, options, self.format, &mut proof.output);
        let outcome = outcome.map_err(|error| Failure::solving(error, &proof.name))?;
        let (verdict, certificate, output) = match &outcome.verdict {
            Verdict::Unknown => return Ok(Filed::Unknown(outcome.detail())),
            Verdict::Unsatisfiable(_) => (Stated::Unsat, proof_name, proof),
            Verdict::Satisfiable(model) => {
                let mut witness = self.create(&name(ENDINGS[2]))?;
                witness.fill(|out| model.witness().write_json(out))?;
                (Stated::Sat, name(ENDINGS[2]), witness)
            }
        };
        output.commit()?;
        let entry = Entry {
            certificate_sha256: File::open(self.folder.join(&certificate)).and_then(claims::sha256).ok(),
            others: earlier.map(|entry| entry.others.clone()).unwrap_or_default(),
            formula: key,
            formula_sha256: hash,
            verdict,
            certificate: Some(certificate),
        };
        Ok(Filed::New { entry, engine: outcome.engine().unwrap_or_default() })
    }

    /// Matching hashes would not do: no verdict is given without a check.
    fn holds(&self, entry: &Entry, formula: &Formula, stop: &Stop) -> bool {
        let file = self.own_certificate(entry).and_then(|path| File::open(path).ok());
        let options = CheckOptions { stop: stop.clone(), ..CheckOptions::default() };
        file.and_then(|file| verify::examine(formula, Box::new(file), &options).ok()).is_some_and(|checked| {
            let is_wanted = [Kind::Witness, Kind::Proof(self.format)].contains(&checked.kind);
            is_wanted && Stated::of(checked.proved.is_satisfiable()) == entry.verdict
        })
    }

    /// The entry's certificate, if it has the name that we would give it. No other file is touched.
    fn own_certificate(&self, entry: &Entry) -> Option<PathBuf> {
        let name = entry.certificate.as_ref()?;
        ENDINGS
            .contains(&name.strip_prefix(&stem(&entry.formula))?.strip_prefix('.')?)
            .then(|| self.folder.join(name))
    }

    fn create(&self, name: &str) -> Result<NamedOutput, Failure> {
        let path = self.folder.join(name);
        fs::create_dir_all(files::folder_of(&path))
            .map_err(|error| Failure::write(&path_name(&path), &error))?;
        NamedOutput::create(&path)
    }

    /// Enters the entries, drops those of missing formulas if asked to, and removes the
    /// certificates that are no longer named. Returns how many entries were dropped.
    pub fn save(&self, entries: &[Entry], prune: bool) -> io::Result<usize> {
        let new: BTreeMap<&str, &Entry> = entries.iter().map(|entry| (&entry.formula[..], entry)).collect();
        let mut gone: Vec<Entry> = Vec::new();
        Manifest::update(&self.folder, |claims| {
            let is_missing =
                |entry: &Entry| prune && matches!(self.folder.join(&entry.formula).try_exists(), Ok(false));
            gone.extend(
                claims.extract_if(.., |entry| new.contains_key(&entry.formula[..]) || is_missing(entry)),
            );
            claims.extend_from_slice(entries);
        })?;
        for entry in &gone {
            if new.get(&entry.formula[..]).is_none_or(|new| new.certificate != entry.certificate) {
                // A certificate that will not go is only clutter.
                let _ = self.own_certificate(entry).map(fs::remove_file);
            }
        }
        Ok(gone.iter().filter(|entry| !new.contains_key(&entry.formula[..])).count())
    }
}

/// The certificate's path in the folder, without its ending. `../a/b.cnf` gives `a/b`. Any other
/// kind of path gives its file's name and a hash, so that two formulas never share one.
fn stem(formula: &str) -> String {
    let mirrored = formula.strip_prefix("../").and_then(|rest| rest.strip_suffix(".cnf"));
    let is_plain = |rest: &&str| {
        rest.split('/').all(|part| !matches!(part, "" | "." | "..") && !part.contains(['\\', ':', '~']))
    };
    mirrored.filter(is_plain).map_or_else(
        || {
            let name = formula.rsplit(['/', '\\', ':']).next().unwrap_or_default();
            let hash = claims::sha256(formula.as_bytes()).unwrap_or_default();
            format!("{}~{}", name.strip_suffix(".cnf").unwrap_or(name), &hash[..12])
        },
        String::from,
    )
}
