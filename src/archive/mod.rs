//! The folder that `certify` fills: a certificate for each formula and each further claim, and the manifest.

mod dossier;
mod error;
mod filing;
mod folder;
mod queries;
mod saver;
mod shelf;

pub use dossier::Dossier;
pub use error::ArchiveError;
pub use filing::Filed;
pub use folder::Archive;
pub use queries::{FiledQuery, Standing};
pub use saver::Saver;
