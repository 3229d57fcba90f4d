//! Finding the files in a folder. Folders behind symbolic links are not entered.

use std::io;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::OverrideBuilder;

/// The files under a folder in order of name, without hidden ones and what `.gitignore` excludes.
pub fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    list(WalkBuilder::new(folder).git_global(false))
}

/// As [`files_under`], leaving out only `.git`, caches such as Cargo's `target`, and what matches
/// one of the patterns, which are written as in `.gitignore`.
pub fn all_files_under(folder: &Path, excluded: &[String]) -> io::Result<Vec<PathBuf>> {
    let mut overrides = OverrideBuilder::new(".");
    for pattern in excluded {
        overrides.add(&format!("!{pattern}")).map_err(io::Error::other)?;
    }
    let is_wanted =
        |entry: &ignore::DirEntry| entry.file_name() != ".git" && !entry.path().join("CACHEDIR.TAG").exists();
    let overrides = overrides.build().map_err(io::Error::other)?;
    list(WalkBuilder::new(folder).standard_filters(false).overrides(overrides).filter_entry(is_wanted))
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
