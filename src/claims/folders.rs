//! What lies beside a file. Each folder is listed once, however many formulas it has.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::names::{Name, Role};
use crate::files::Tracked;

#[derive(Default)]
pub struct Folders {
    listings: HashMap<PathBuf, Listing>,
    tracked: Tracked,
}

#[derive(Default)]
pub struct Listing {
    /// Under each of their keys.
    formulas: HashMap<Vec<u8>, Vec<PathBuf>>,
    /// Under their stems.
    certificates: HashMap<Vec<u8>, Vec<PathBuf>>,
    pub logs: Vec<PathBuf>,
    /// Why the folder cannot be listed, though it exists.
    pub error: Option<io::Error>,
}

impl Folders {
    pub fn new(tracked: Tracked) -> Folders {
        Folders { listings: HashMap::new(), tracked }
    }

    pub fn listing(&mut self, folder: &Path) -> &Listing {
        self.listings.entry(folder.to_owned()).or_insert_with(|| match Listing::of(folder, &self.tracked) {
            Ok(listing) => listing,
            Err(error) => Listing { error: folder.is_dir().then_some(error), ..Listing::default() },
        })
    }
}

impl Listing {
    fn of(folder: &Path, tracked: &Tracked) -> io::Result<Listing> {
        let mut listing = Listing::default();
        let mut files = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = entry.file_type()?;
            if !(kind.is_dir() || kind.is_symlink() && entry.path().is_dir()) {
                files.push(entry.path());
            }
        }
        files.retain(|file| !tracked.lacks(file));
        files.sort();
        for file in &files {
            let name = Name::of(file);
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
                Role::Census | Role::Other => {}
            }
        }
        Ok(listing)
    }

    pub fn formulas(&self, key: &[u8]) -> &[PathBuf] {
        self.formulas.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn certificates<'a>(&self, stems: impl Iterator<Item = &'a [u8]>) -> Vec<PathBuf> {
        stems.filter_map(|stem| self.certificates.get(stem)).flatten().cloned().collect()
    }
}
