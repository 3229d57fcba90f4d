//! Putting certificates in place, and keeping the manifest in step with them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::ArchiveError;
use crate::certificate::{Kind, ProofFormat, ProofReader};
use crate::claims::{self, Entry, MANIFEST, Manifest, Stated};
use crate::cnf::Formula;
use crate::dimacs::{Dimacs, ReadError, ReadOptions, Warning};
use crate::files::{self, Output};
use crate::solve::{self, SolveError, SolveOptions, Verdict};
use crate::text::path_name;
use crate::verify::{self, CheckOptions};

const LRAT: &str = "lrat";
const DRAT: &str = "drat";
const WITNESS: &str = "witness.json";
/// The digits of a path's hash that go into a name.
const HASH_DIGITS: usize = 12;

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
    pub fn open(folder: &Path, format: ProofFormat) -> Result<Archive, ArchiveError> {
        let located = fs::create_dir_all(folder).and_then(|()| files::located(folder));
        let located = located.map_err(ArchiveError::writing(folder))?;
        let manifest = Manifest::of_folder(folder)
            .map_err(|error| ArchiveError::BadManifest(folder.join(MANIFEST), error))?;
        let earlier = manifest.claims.into_iter().map(|entry| (entry.formula.clone(), entry)).collect();
        Ok(Archive { folder: folder.to_owned(), located, format, earlier })
    }

    /// Puts the formula's certificate in place, unless a good one is there. `warn` gets the reader's
    /// warnings.
    pub fn file(
        &self,
        path: &Path,
        options: &SolveOptions,
        warn: impl FnOnce(&[Warning]),
    ) -> Result<Filed, ArchiveError> {
        let unreadable = |error| ReadError::unreadable(&path_name(path), &error);
        if path == "-" || !fs::metadata(path).map_err(unreadable)?.is_file() {
            return Err(ArchiveError::NotAFile);
        }
        let key = claims::stored(&files::relative(&files::located(path).map_err(unreadable)?, &self.located));
        let key = key.ok_or(ArchiveError::NameNotUtf8)?;
        let hash = Some(File::open(path).and_then(claims::sha256).map_err(unreadable)?);
        let Dimacs { formula, warnings, .. } = Dimacs::open(path, &ReadOptions::default())?;
        warn(&warnings);
        let earlier = self.earlier.get(&key);
        if let Some(entry) =
            earlier.filter(|entry| entry.formula_sha256 == hash && self.holds(entry, &formula, options))
        {
            return Ok(Filed::Unchanged(entry.clone()));
        }
        let name = |ending: &str| format!("{}.{ending}", stem(&key));
        let proof_name = name(if self.format.is_lrat() { LRAT } else { DRAT });
        let proof_path = self.folder.join(&proof_name);
        let mut proof = create(&proof_path)?;
        let outcome = match solve::solve_with_proof(&formula, options, self.format, &mut proof) {
            Ok(outcome) => outcome,
            Err(SolveError::Write(error)) => return Err(ArchiveError::Write(proof_path, error)),
            Err(error) => return Err(ArchiveError::Solve(error)),
        };
        let (verdict, certificate) = match &outcome.verdict {
            Verdict::Unknown => return Ok(Filed::Unknown(outcome.detail())),
            Verdict::Unsatisfiable(_) => {
                proof.commit().map_err(ArchiveError::writing(&proof_path))?;
                (Stated::Unsat, proof_name)
            }
            Verdict::Satisfiable(model) => {
                let path = self.folder.join(name(WITNESS));
                let mut witness = create(&path)?;
                model.witness().write_json(&mut witness).map_err(ArchiveError::writing(&path))?;
                witness.commit().map_err(ArchiveError::writing(&path))?;
                (Stated::Sat, name(WITNESS))
            }
        };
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
    fn holds(&self, entry: &Entry, formula: &Formula, options: &SolveOptions) -> bool {
        let open = || self.own_certificate(entry).and_then(|path| File::open(path).ok());
        let checking = CheckOptions { stop: options.stop.clone(), ..CheckOptions::default() };
        let Some(checked) = open().and_then(|file| verify::examine(formula, Box::new(file), &checking).ok())
        else {
            return false;
        };
        let is_plain_enough = || {
            options.new_variables
                || open()
                    .and_then(|file| ProofReader::last_variable(Box::new(file), self.format).ok())
                    .is_some_and(|last| last <= formula.variable_count())
        };
        let is_wanted =
            checked.kind == Kind::Witness || (checked.kind == Kind::Proof(self.format) && is_plain_enough());
        is_wanted && Stated::of(checked.proved.is_satisfiable()) == entry.verdict
    }

    /// The entry's certificate, if it has the name that we would give it. No other file is touched.
    fn own_certificate(&self, entry: &Entry) -> Option<PathBuf> {
        let name = entry.certificate.as_ref()?;
        let ending = name.strip_prefix(&stem(&entry.formula))?.strip_prefix('.')?;
        [LRAT, DRAT, WITNESS].contains(&ending).then(|| self.folder.join(name))
    }

    /// Enters the entries, drops those of missing formulas if asked to, and removes the
    /// certificates that are no longer named. Returns how many entries were dropped.
    pub(super) fn save(&self, entries: &[Entry], prune: bool) -> io::Result<usize> {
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
            let is_still_named =
                new.get(&entry.formula[..]).is_some_and(|new| new.certificate == entry.certificate);
            if !is_still_named && let Some(certificate) = self.own_certificate(entry) {
                // A certificate that will not go is only clutter.
                let _ = fs::remove_file(certificate);
            }
        }
        Ok(gone.iter().filter(|entry| !new.contains_key(&entry.formula[..])).count())
    }
}

fn create(path: &Path) -> Result<Output, ArchiveError> {
    fs::create_dir_all(files::folder_of(path)).map_err(ArchiveError::writing(path))?;
    Output::create(path).map_err(ArchiveError::writing(path))
}

/// The certificate's path in the folder, without its ending. `../a/b.cnf` gives `a/b`. Any other
/// kind of path gives its file's name and a hash, so that two formulas never share one.
fn stem(formula: &str) -> String {
    let mirrored = formula.strip_prefix("../").and_then(|rest| rest.strip_suffix(".cnf"));
    let is_plain = |rest: &&str| {
        rest.split('/').all(|part| !matches!(part, "" | "." | "..") && !part.contains(['\\', ':', '~']))
    };
    if let Some(plain) = mirrored.filter(is_plain) {
        return plain.to_owned();
    }
    let name = formula.rsplit(['/', '\\', ':']).next().unwrap_or_default();
    let hash = claims::sha256(formula.as_bytes()).unwrap_or_default();
    format!("{}~{}", name.strip_suffix(".cnf").unwrap_or(name), &hash[..HASH_DIGITS])
}
