//! Finding the files in a folder.

use std::io;
use std::path::{Path, PathBuf};

/// The files under a folder in order of name, without what `.gitignore` files exclude, hidden
/// files and folders, and folders behind symbolic links.
pub fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.git_global(false).sort_by_file_name(std::cmp::Ord::cmp);
    let mut files = Vec::new();
    for entry in walk.build() {
        let path = entry.map_err(io::Error::other)?.into_path();
        if !path.is_dir() {
            files.push(path.strip_prefix(".").map_or_else(|_| path.clone(), Path::to_owned));
        }
    }
    Ok(files)
}
