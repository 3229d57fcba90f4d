//! The formulas, certificates and logs that one folder holds.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::base::files::{EntryKind, Tree};
use crate::gate::{Name, Role};

#[derive(Default)]
pub struct FolderListing {
    /// The formulas, under each key of their names.
    formulas: HashMap<Vec<u8>, Vec<PathBuf>>,
    /// The certificates, under their stems.
    certificates: HashMap<Vec<u8>, Vec<PathBuf>>,
    pub logs: Vec<PathBuf>,
    /// Why the folder cannot be listed, though it exists.
    pub error: Option<io::Error>,
}

impl FolderListing {
    pub fn of(folder: &Path, tree: &Tree) -> FolderListing {
        let mut listing = FolderListing::default();
        let files = tree.list(folder).unwrap_or_else(|error| {
            listing.error = tree.is_folder(folder).then_some(error);
            Vec::new()
        });
        for (file, kind) in &files {
            let is_folder = *kind == EntryKind::Folder || *kind == EntryKind::Link && tree.is_folder(file);
            let Some(name) =
                (if is_folder { Name::of_cube_folder(file, tree) } else { Some(Name::of(file)) })
            else {
                continue;
            };
            match name.role {
                Role::Formula => {
                    for key in name.keys() {
                        listing.formulas.entry(key.to_vec()).or_default().push(file.clone());
                    }
                }
                Role::Certificate { .. } => {
                    listing.certificates.entry(name.stem.to_vec()).or_default().push(file.clone())
                }
                Role::Output | Role::Log | Role::Text => listing.logs.push(file.clone()),
                Role::Census | Role::Optimum | Role::Equivalence | Role::Other => {}
            }
        }
        listing
    }

    pub fn formulas(&self, key: &[u8]) -> &[PathBuf] {
        self.formulas.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn certificates<'a>(&self, stems: impl Iterator<Item = &'a [u8]>) -> Vec<PathBuf> {
        stems.filter_map(|stem| self.certificates.get(stem)).flatten().cloned().collect()
    }
}
