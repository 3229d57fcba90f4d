//! Noticing that a file has been written, replaced or removed.

use std::path::PathBuf;
use std::time::SystemTime;

#[derive(Clone, PartialEq, Eq)]
pub struct Stamp {
    path: PathBuf,
    /// The time of the last write and the size, or `None` if there is no such file.
    state: Option<(SystemTime, u64)>,
}

impl Stamp {
    pub fn of(path: PathBuf) -> Stamp {
        let state = path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok();
        Stamp { path, state }
    }

    pub fn is_current(&self) -> bool {
        *self == Stamp::of(self.path.clone())
    }
}
