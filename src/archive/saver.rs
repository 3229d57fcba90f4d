//! Entering certificates into the manifest as they come, so that an interrupted run loses little.

use std::time::Instant;

use super::{Archive, ArchiveError, Dossier};
use crate::claims::{Entry, MANIFEST};

/// Saving takes one part in this many of the time, at most.
const TIME_PER_SAVING: u32 = 10;

pub struct Saver<'a> {
    archive: &'a Archive,
    unsaved: Vec<Entry>,
    next_save: Instant,
}

impl<'a> Saver<'a> {
    pub fn new(archive: &'a Archive) -> Saver<'a> {
        Saver { archive, unsaved: Vec::new(), next_save: Instant::now() }
    }

    pub fn add(&mut self, dossier: &Dossier) {
        self.unsaved.extend_from_slice(&dossier.to_save);
    }

    /// A failure is left for [`Saver::finish`] to report.
    pub fn save_if_due(&mut self) {
        let now = Instant::now();
        if self.unsaved.is_empty() || now < self.next_save {
            return;
        }
        if self.archive.save(&self.unsaved, false).is_ok() {
            self.unsaved.clear();
        }
        self.next_save = now + TIME_PER_SAVING * now.elapsed();
    }

    /// With `prune`, drops the entries of formulas that have gone, and returns how many those were.
    pub fn finish(self, prune: bool) -> Result<usize, ArchiveError> {
        if self.unsaved.is_empty() && !prune {
            return Ok(0);
        }
        self.archive
            .save(&self.unsaved, prune)
            .map_err(ArchiveError::writing(&self.archive.folder.join(MANIFEST)))
    }
}
