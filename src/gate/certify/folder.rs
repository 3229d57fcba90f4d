//! Keeping a folder's manifest in step with its certificates. Entries are saved as they come, so that an
//! interrupted run loses little. The threads that certify hand them in, and one thread saves them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;
use std::{fs, io};

use super::{CertifyError, paths};
use crate::base::files;
use crate::formats::certificate::Dialect;
use crate::gate::claims::{Entry, Obligation};
use crate::gate::{MANIFEST, Manifest, project_of};

/// Saving takes one part in this many of the time, at most.
const TIME_PER_SAVING: u32 = 10;

pub struct CertificateFolder {
    /// The folder's path as the user wrote it.
    pub(super) path: PathBuf,
    pub(super) located: PathBuf,
    pub(super) dialect: Dialect,
    /// The entries that the manifest had at the start, by formula.
    earlier: BTreeMap<String, Vec<Entry>>,
    /// The earlier entries whose certificate has a name that a user chose, by the place of the certificate.
    named_by_users: BTreeMap<PathBuf, Vec<Entry>>,
    progress: Mutex<SavingProgress>,
}

#[derive(Default)]
struct SavingProgress {
    /// The entries of each formula. Their places are fixed, so their order does not depend on timing.
    entries: BTreeMap<String, Vec<Option<Entry>>>,
    unsaved: BTreeSet<String>,
    next_save: Option<Instant>,
}

impl CertificateFolder {
    pub fn open(path: &Path, dialect: Dialect) -> Result<CertificateFolder, CertifyError> {
        let located = fs::create_dir_all(path).and_then(|()| files::located(path));
        let located = located.map_err(CertifyError::writing(path))?;
        let manifest = Manifest::of_folder(path)
            .map_err(|error| CertifyError::BadManifest(path.join(MANIFEST), error))?;
        let mut earlier = BTreeMap::<String, Vec<Entry>>::new();
        let mut named_by_users = BTreeMap::<PathBuf, Vec<Entry>>::new();
        for entry in manifest.claims {
            if let (Some(name), None) = (&entry.certificate, paths::generated_certificate(&entry)) {
                named_by_users.entry(place_of(&located, name)).or_default().push(entry.clone());
            }
            earlier.entry(entry.formula.clone()).or_default().push(entry);
        }
        Ok(CertificateFolder {
            path: path.to_owned(),
            located,
            dialect,
            earlier,
            named_by_users,
            progress: Mutex::default(),
        })
    }

    /// Returns the folder outside of which the gate refuses the manifest's paths, unless it gets `--root`.
    pub fn project(&self) -> PathBuf {
        project_of(&self.located, &self.located)
    }

    pub(super) fn earlier(&self, formula: &str) -> &[Entry] {
        self.earlier.get(formula).map_or(&[], Vec::as_slice)
    }

    /// Returns a user's entry that relies on the file of this name, for another claim than the given one.
    pub(super) fn other_user_of(
        &self,
        name: &str,
        formula: &str,
        query: Option<&Obligation>,
    ) -> Option<&Entry> {
        let place = |name: &str| place_of(&self.located, name);
        let is_other = |entry: &Entry| place(&entry.formula) != place(formula) || entry.query() != query;
        let is_current = |entry: &Entry| {
            self.progress()
                .entries
                .get(&entry.formula)
                .is_none_or(|now| now.iter().flatten().any(|now| now == entry))
        };
        let entries = self.named_by_users.get(&place(name)).filter(|_| place(name).exists())?;
        entries.iter().find(|entry| is_other(entry) && is_current(entry))
    }

    fn progress(&self) -> MutexGuard<'_, SavingProgress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Puts these entries in place of all that the manifest has for the formula.
    pub(super) fn begin(&self, formula: &str, entries: Vec<Option<Entry>>) {
        let mut progress = self.progress();
        if entries.iter().flatten().ne(self.earlier(formula)) {
            progress.unsaved.insert(formula.into());
        }
        progress.entries.insert(formula.into(), entries);
    }

    pub(super) fn set(&self, formula: &str, place: usize, entry: Option<Entry>) {
        let SavingProgress { entries, unsaved, .. } = &mut *self.progress();
        let stored = &mut entries.get_mut(formula).expect("the formula has been begun")[place];
        if *stored != entry {
            *stored = entry;
            unsaved.insert(formula.into());
        }
    }

    /// A failure is left for [`CertificateFolder::finish`] to report.
    pub(super) fn save_if_due(&self) {
        let now = Instant::now();
        if self.progress().next_save.is_none_or(|next| next <= now) {
            let _ = self.save(false);
            self.progress().next_save = Some(now + TIME_PER_SAVING * now.elapsed());
        }
    }

    /// If it `prunes`, it drops the entries of formulas that have gone, and returns how many those were.
    pub(super) fn finish(&self, prunes: bool) -> Result<usize, CertifyError> {
        self.save(prunes).map_err(CertifyError::writing(&self.path.join(MANIFEST)))
    }

    /// Saves the entries that have changed, and removes the certificates that are no longer named.
    fn save(&self, prunes: bool) -> io::Result<usize> {
        let mut progress = self.progress();
        let formulas = std::mem::take(&mut progress.unsaved);
        let entries: Vec<Entry> =
            formulas.iter().flat_map(|formula| &progress.entries[formula]).flatten().cloned().collect();
        drop(progress);
        if formulas.is_empty() && !prunes {
            return Ok(0);
        }
        let mut pruned = 0;
        let mut unnamed = Vec::new();
        let updated = Manifest::update(&self.path, |claims| {
            let is_replaced = |entry: &Entry| formulas.contains(&entry.formula);
            let is_missing = |entry: &Entry| matches!(self.path.join(&entry.formula).try_exists(), Ok(false));
            unnamed.extend(claims.extract_if(.., |entry| is_replaced(entry) || prunes && is_missing(entry)));
            pruned = unnamed.iter().filter(|entry| !is_replaced(entry)).count();
            claims.extend(entries);
            let named: HashSet<&Option<String>> = claims.iter().map(|entry| &entry.certificate).collect();
            unnamed.retain(|entry| !named.contains(&entry.certificate));
        });
        updated.inspect_err(|_| self.progress().unsaved.extend(formulas))?;
        for name in unnamed.iter().filter_map(paths::generated_certificate) {
            if !self.named_by_users.contains_key(&place_of(&self.located, name)) {
                // A certificate that cannot be removed is only clutter.
                let _ = fs::remove_file(self.path.join(name));
            }
        }
        Ok(pruned)
    }
}

/// Returns one path for all the ways in which a manifest may spell it.
fn place_of(folder: &Path, stored: &str) -> PathBuf {
    let path = folder.join(stored);
    fs::canonicalize(&path).unwrap_or(path)
}
