//! The folder, and keeping its manifest in step with its certificates.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{ArchiveError, shelf};
use crate::certificate::Request;
use crate::claims::{Entry, MANIFEST, Manifest};
use crate::files;

pub struct Archive {
    /// As the user named it.
    pub folder: PathBuf,
    pub located: PathBuf,
    pub(super) request: Request,
    /// What the manifest said at the start, by formula.
    earlier: BTreeMap<String, Vec<Entry>>,
}

impl Archive {
    pub fn open(folder: &Path, request: Request) -> Result<Archive, ArchiveError> {
        let located = fs::create_dir_all(folder).and_then(|()| files::located(folder));
        let located = located.map_err(ArchiveError::writing(folder))?;
        let manifest = Manifest::of_folder(folder)
            .map_err(|error| ArchiveError::BadManifest(folder.join(MANIFEST), error))?;
        let mut earlier = BTreeMap::<String, Vec<Entry>>::new();
        for entry in manifest.claims {
            earlier.entry(entry.formula.clone()).or_default().push(entry);
        }
        Ok(Archive { folder: folder.to_owned(), located, request, earlier })
    }

    pub(super) fn earlier(&self, formula: &str) -> &[Entry] {
        self.earlier.get(formula).map_or(&[], Vec::as_slice)
    }

    /// Puts the entries in place of all those of their formulas, drops those of missing formulas if
    /// asked to, and removes the certificates that are no longer named. Returns how many were dropped.
    pub(super) fn save(&self, entries: &[Entry], prune: bool) -> io::Result<usize> {
        let renewed: BTreeSet<&str> = entries.iter().map(|entry| &entry.formula[..]).collect();
        let named: BTreeSet<&Option<String>> = entries.iter().map(|entry| &entry.certificate).collect();
        let mut gone: Vec<Entry> = Vec::new();
        Manifest::update(&self.folder, |claims| {
            let is_missing =
                |entry: &Entry| prune && matches!(self.folder.join(&entry.formula).try_exists(), Ok(false));
            gone.extend(
                claims.extract_if(.., |entry| renewed.contains(&entry.formula[..]) || is_missing(entry)),
            );
            claims.extend_from_slice(entries);
        })?;
        for entry in gone.iter().filter(|entry| !named.contains(&entry.certificate)) {
            if let Some(certificate) = shelf::own_certificate(&self.folder, entry) {
                // A certificate that will not go is only clutter.
                let _ = fs::remove_file(certificate);
            }
        }
        Ok(gone.iter().filter(|entry| !renewed.contains(&entry.formula[..])).count())
    }
}
