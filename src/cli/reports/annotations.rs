//! A finding in the form that programs get. It is printed as JSON, or by [`super::github`] or
//! [`super::sarif`].

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use serde::Serialize;

use crate::base::files;
use crate::base::text::{printable, with_slashes};
use crate::formats::diagnostic::Severity;

/// Lines and columns count from 1, in characters; the end is exclusive.
#[derive(Clone, Copy, Serialize)]
pub struct Region {
    pub line: u64,
    pub column: u64,
    pub end_line: u64,
    pub end_column: u64,
}

impl Region {
    pub fn start_of(line: u64) -> Region {
        Region { line, column: 1, end_line: line, end_column: 2 }
    }
}

#[derive(Serialize)]
pub struct Annotation {
    pub file: String,
    #[serde(flatten)]
    pub region: Option<Region>,
    pub severity: Severity,
    pub code: &'static str,
    #[serde(skip)]
    pub explanation: &'static str,
    pub message: String,
    pub remedy: String,
    pub related: Vec<Related>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<SourceLine>,
}

/// A line of the generator that has written some of a finding's clauses.
#[derive(Serialize)]
pub struct SourceLine {
    /// The path from the current folder, or as the heading has it if there is no such file.
    pub file: String,
    pub line: u64,
    pub message: String,
}

impl fmt::Display for SourceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{} {}", printable(&self.file), self.line, self.message)
    }
}

#[derive(Serialize)]
pub struct Related {
    #[serde(flatten)]
    pub region: Region,
    pub message: String,
}

/// Returns a path as a CI service knows it: from the root of its repository, if it has one.
pub(super) fn file_from_root(file: &str) -> String {
    let file = Path::new(file);
    // A service shows nothing on a link.
    let target = fs::canonicalize(file).ok().and_then(|target| from_root(&target));
    let known = target.or_else(|| from_root(&files::located(file).ok()?)).filter(|_| !files::is_dash(file));
    with_slashes(known.as_deref().unwrap_or(file))
}

fn from_root(located: &Path) -> Option<PathBuf> {
    let root = match files::top_repository_of(located) {
        Some(repository) => repository.to_owned(),
        // Where git is not installed, GitHub's checkout leaves no `.git`.
        None => fs::canonicalize(env::var_os("GITHUB_WORKSPACE")?).ok()?,
    };
    let rest = located.strip_prefix(root).ok().filter(|rest| !rest.starts_with(".git"))?;
    Some(if rest.as_os_str().is_empty() { ".".into() } else { rest.into() })
}
