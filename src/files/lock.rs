//! A lock between processes, whose file is gone when nobody holds it.

use std::fs::{self, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

pub struct Lock {
    path: PathBuf,
    _file: Handle,
}

impl Lock {
    pub fn take(path: &Path) -> io::Result<Lock> {
        loop {
            let file = OpenOptions::new().append(true).create(true).open(path)?;
            file.lock()?;
            let file = Handle::from_file(file)?;
            // The holder that we waited for may have removed this very file.
            if Handle::from_path(path).is_ok_and(|current| current == file) {
                return Ok(Lock { path: path.to_owned(), _file: file });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A file that stays is taken over by the next holder.
        let _ = fs::remove_file(&self.path);
    }
}
