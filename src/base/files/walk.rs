//! Finding the files in a folder. A link to a folder is followed as far as the caller allows, and
//! the other links are returned, so that none is passed over in silence.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};

use super::paths::{from_here, located, relative};
use super::tree::{EntryKind, Tree};

#[derive(Default)]
pub struct FoundFiles {
    pub files: Vec<PathBuf>,
    /// The links to folders that were not searched.
    pub links: Vec<PathBuf>,
}

/// Finds the files under a folder, in order of name, leaving out hidden ones and what `.gitignore` excludes.
/// Links are followed within the located `project`.
pub fn files_under(folder: &Path, project: &Path) -> io::Result<FoundFiles> {
    let mut found = FoundFiles::default();
    let mut seen = HashSet::from([located(folder)?]);
    let mut starts = vec![folder.to_owned()];
    while let Some(start) = starts.pop() {
        for entry in WalkBuilder::new(start).git_global(false).sort_by_file_name(Ord::cmp).build() {
            let entry = entry.map_err(io::Error::other)?;
            let path = entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned();
            if !entry.path().is_dir() {
                found.files.push(path);
            } else if entry.depth() > 0 && entry.path_is_symlink() {
                match located(&path)? {
                    target if !target.starts_with(project) => found.links.push(path),
                    target => starts.extend(seen.insert(target).then_some(path)),
                }
            }
        }
    }
    Ok(found)
}

/// Whether a folder on the disk may hold a file that `is_wanted`. A folder that cannot be listed counts as
/// holding one.
pub fn holds_any(folder: &Path, mut is_wanted: impl FnMut(&Path) -> bool) -> bool {
    let mut entries = WalkBuilder::new(folder).standard_filters(false).follow_links(true).build();
    entries.any(|entry| entry.map_or(true, |entry| is_wanted(entry.path())))
}

/// Patterns for the files to leave out, written as in `.gitignore`.
pub struct Exclusions {
    patterns: Override,
    here: PathBuf,
}

impl Exclusions {
    pub fn none() -> Exclusions {
        Exclusions { patterns: Override::empty(), here: PathBuf::new() }
    }

    pub fn new(patterns: &[String]) -> io::Result<Exclusions> {
        let mut overrides = OverrideBuilder::new(".");
        for pattern in patterns {
            overrides.add(&format!("!{pattern}")).map_err(io::Error::other)?;
        }
        Ok(Exclusions {
            patterns: overrides.build().map_err(io::Error::other)?,
            here: located(Path::new("."))?,
        })
    }

    /// Whether a pattern matches the located path itself.
    pub fn cover(&self, path: &Path, is_folder: bool) -> bool {
        !self.patterns.is_empty() && self.patterns.matched(relative(path, &self.here), is_folder).is_ignore()
    }
}

/// Finds the located files under a located folder, leaving out only `.git`, caches such as Cargo's `target`,
/// and the exclusions. A link is followed if its target `is_in_reach`.
pub fn all_files_under(
    tree: &Tree,
    folder: &Path,
    exclusions: &Exclusions,
    is_in_reach: impl Fn(&Path) -> bool,
) -> io::Result<FoundFiles> {
    let mut found = FoundFiles::default();
    let mut seen = HashSet::from([folder.to_owned()]);
    let mut waiting = vec![folder.to_owned()];
    while let Some(next) = waiting.pop() {
        let entries = tree.list(&next).map_err(|error| match error.raw_os_error() {
            Some(_) => io::Error::other(format!("{}: {error}", from_here(&next).display())),
            None => error,
        })?;
        if next != folder && entries.iter().any(|(path, _)| path.ends_with("CACHEDIR.TAG")) {
            continue;
        }
        for (path, kind) in entries {
            // A staged link may lead to a folder that only the disk has.
            let is_folder = kind == EntryKind::Folder
                || kind == EntryKind::Link && (tree.is_folder(&path) || path.is_dir());
            if path.ends_with(".git") || exclusions.cover(&path, is_folder) {
                continue;
            }
            if !is_folder {
                found.files.push(path);
                continue;
            }
            let target = if kind == EntryKind::Link { tree.resolve(&path).ok() } else { Some(path.clone()) };
            match target.filter(|target| kind == EntryKind::Folder || is_in_reach(target)) {
                Some(target) => waiting.extend(seen.insert(target.clone()).then_some(target)),
                None => found.links.push(path),
            }
        }
    }
    Ok(found)
}
