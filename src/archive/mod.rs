//! The folder that `certify` fills: one certificate for each formula, and the manifest.

mod error;
mod folder;
mod saver;

pub use error::ArchiveError;
pub use folder::{Archive, Filed};
pub use saver::Saver;
