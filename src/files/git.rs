//! What git knows of a file: its place in a repository, and whether a clone would have it.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::{fs, io};

use super::paths::located;

/// The nearest repository that holds a [`located`] path.
pub fn repository_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|above| above.join(".git").exists())
}

/// The same, but a submodule is a part of the repository that lists it.
pub fn top_repository_of(path: &Path) -> Option<&Path> {
    let repository = repository_of(path)?;
    match repository.parent().and_then(repository_of) {
        Some(outer) if has_submodule(outer, repository) => top_repository_of(outer),
        _ => Some(repository),
    }
}

fn has_submodule(repository: &Path, folder: &Path) -> bool {
    let list = fs::read_to_string(repository.join(".gitmodules")).unwrap_or_default();
    let mut settings = list.lines().filter_map(|line| line.split_once('='));
    settings
        .any(|(key, value)| key.trim() == "path" && repository.join(value.trim().trim_matches('"')) == folder)
}

/// The files in git's index. The default stands for no limit, and lacks no file.
#[derive(Clone, Default)]
pub struct Tracked(Option<Arc<Index>>);

#[derive(Default)]
struct Index {
    on_disk: HashSet<PathBuf>,
    /// Deleted, or left out of a sparse checkout.
    not_on_disk: Vec<PathBuf>,
}

impl Tracked {
    /// Of the repositories that hold the paths, with their submodules.
    pub fn of(paths: &[PathBuf]) -> io::Result<Tracked> {
        let mut repositories = BTreeSet::new();
        for path in paths {
            let outside = || io::Error::other(format!("{} is in no git repository", path.display()));
            repositories.insert(repository_of(&located(path)?).ok_or_else(outside)?.to_owned());
        }
        let mut index = Index::default();
        for repository in repositories {
            for name in list_index(&repository)?.split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
                let file = repository.join(path_from(name));
                // Some file systems spell a name otherwise than the index does.
                match if file.is_symlink() { located(&file) } else { fs::canonicalize(&file) } {
                    Ok(file) => _ = index.on_disk.insert(file),
                    Err(_) => index.not_on_disk.push(file),
                }
            }
        }
        Ok(Tracked(Some(Arc::new(index))))
    }

    /// The files that a clone would have, and that cannot be read here.
    pub fn not_on_disk(&self) -> &[PathBuf] {
        self.0.as_ref().map_or(&[], |index| &index.not_on_disk)
    }

    /// Whether a clone would lack the [`located`] file, or what it links to.
    pub fn lacks(&self, file: &Path) -> bool {
        self.missing(file).is_some()
    }

    /// The file or its target, whichever a clone would lack.
    pub fn missing(&self, file: &Path) -> Option<PathBuf> {
        let files = &self.0.as_ref()?.on_disk;
        if !files.contains(file) {
            return Some(file.to_owned());
        }
        let target = file.is_symlink().then(|| fs::canonicalize(file).ok())??;
        (!files.contains(&target)).then_some(target)
    }
}

/// Each name ends in a zero.
fn list_index(repository: &Path) -> io::Result<Vec<u8>> {
    let mut git = Command::new("git");
    git.args(["ls-files", "-z", "--recurse-submodules"]).current_dir(dunce::simplified(repository));
    // In a hook, these lead to the index of the commit being made, which is in the current folder's repository.
    if repository_of(&located(Path::new("."))?) != Some(repository) {
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
    }
    let listing = git.output().map_err(|error| io::Error::other(format!("git cannot be run: {error}")))?;
    if !listing.status.success() {
        let complaint = String::from_utf8_lossy(&listing.stderr);
        return Err(io::Error::other(format!("git says: {}", complaint.lines().next().unwrap_or_default())));
    }
    Ok(listing.stdout)
}

#[cfg(unix)]
fn path_from(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path_from(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}
