//! Where one run of the gate looks for claims, and how it reads files and checks certificates.

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::failure::{Failure, FailureCode};
use crate::base::files::{Exclusions, Tree};
use crate::base::stop::Stop;
use crate::base::text::io_reason;
use crate::checking::SecondChecker;

pub struct GateOptions {
    /// The folders to search, and the files to read.
    pub paths: Vec<PathBuf>,
    pub tree: Tree,
    pub exclusions: Exclusions,
    /// The folder to take in place of what [`project_of`](super::project_of) gives.
    pub root: Option<PathBuf>,
    /// Whether the gate passes if there is no claim at all.
    pub allows_empty: bool,
    pub is_strict: bool,
    /// The time for reading one file, or for checking one certificate.
    pub timeout: Option<Duration>,
    pub second_checker: Option<SecondChecker>,
    /// The threads that check one folder of cubes.
    pub jobs: NonZeroUsize,
    /// When this fires, whatever has not been checked fails.
    pub cancel: Stop,
}

impl GateOptions {
    /// Returns the options of `tierce gate FILE`.
    pub fn for_file(path: &Path, cancel: Stop) -> GateOptions {
        GateOptions {
            paths: vec![path.to_owned()],
            tree: Tree::Disk,
            exclusions: Exclusions::none(),
            root: None,
            allows_empty: false,
            is_strict: false,
            timeout: None,
            second_checker: None,
            jobs: NonZeroUsize::MIN,
            cancel,
        }
    }

    /// Returns the stop for work that starts now.
    pub(super) fn stop(&self) -> Stop {
        self.cancel.child(self.timeout)
    }

    pub(super) fn timeout_in_seconds(&self) -> f64 {
        self.timeout.unwrap_or_default().as_secs_f64()
    }

    pub(super) fn unreadable(&self, file: &Path, error: &io::Error) -> Failure {
        if error.kind() == io::ErrorKind::TimedOut {
            let message = format!("reading the file timed out after {} s", self.timeout_in_seconds());
            let remedy =
                "raise the limit with `tierce gate --timeout`, or leave the file out with `--exclude`";
            return Failure::new(FailureCode::Timeout, file, message, remedy);
        }
        let message = format!("the file may hold a claim, but cannot be read: {}", io_reason(error));
        let remedy = "restore it, or leave it out with `tierce gate --exclude`";
        Failure::new(FailureCode::Unreadable, file, message, remedy)
    }
}
