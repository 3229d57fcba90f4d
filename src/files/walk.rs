//! Finding the files in a folder. Folders behind symbolic links are not entered.

use std::io;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};

use super::git::Tracked;

/// The files under a folder in order of name, without hidden ones and what `.gitignore` excludes.
pub fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    list(WalkBuilder::new(folder).git_global(false))
}

/// The files to leave out.
pub struct Exclusions {
    patterns: Override,
    pub tracked: Tracked,
}

impl Exclusions {
    /// Those that match a pattern, written as in `.gitignore`, and those that are not tracked.
    pub fn new(patterns: &[String], tracked: Tracked) -> io::Result<Exclusions> {
        let mut overrides = OverrideBuilder::new(".");
        for pattern in patterns {
            overrides.add(&format!("!{pattern}")).map_err(io::Error::other)?;
        }
        Ok(Exclusions { patterns: overrides.build().map_err(io::Error::other)?, tracked })
    }

    /// Whether a pattern matches the [located](super::located) file itself.
    pub fn cover(&self, file: &Path) -> bool {
        !self.patterns.is_empty() && self.patterns.matched(super::from_here(file), false).is_ignore()
    }
}

/// The [located](super::located) files under a folder, leaving out only `.git`, caches such as
/// Cargo's `target`, and the exclusions.
pub fn all_files_under(folder: &Path, exclusions: &Exclusions) -> io::Result<Vec<PathBuf>> {
    let tracked = exclusions.tracked.clone();
    let is_wanted = move |entry: &ignore::DirEntry| {
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        let is_tag = |tag: &Path| tag.exists() && super::located(tag).is_ok_and(|tag| !tracked.lacks(&tag));
        entry.file_name() != ".git" && !(is_folder && is_tag(&entry.path().join("CACHEDIR.TAG")))
    };
    let mut walk = WalkBuilder::new(folder);
    let files =
        list(walk.standard_filters(false).overrides(exclusions.patterns.clone()).filter_entry(is_wanted))?;
    let located = super::located(folder)?;
    let given = folder.strip_prefix(".").unwrap_or(folder);
    let files = files.iter().map(|file| located.join(file.strip_prefix(given).unwrap_or(file)));
    Ok(files.filter(|file| !exclusions.tracked.lacks(file)).collect())
}

fn list(walk: &mut WalkBuilder) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walk.sort_by_file_name(std::cmp::Ord::cmp).build() {
        let path = entry.map_err(io::Error::other)?.into_path();
        if !path.is_dir() {
            files.push(path.strip_prefix(".").map_or_else(|_| path.clone(), Path::to_owned));
        }
    }
    Ok(files)
}
