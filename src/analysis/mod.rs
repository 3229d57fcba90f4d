//! A formula as text that is being edited: findings, fixes, hovers and pictures. Places are byte
//! offsets. Nothing here knows the protocol or touches a file.
//!
//! [`Document`] holds what is kept up to date on every keystroke, at a cost that does not grow with
//! the file. A [`Snapshot`] of it is read in full, elsewhere, for everything else.

mod chunks;
mod conflicts;
mod document;
mod finding;
mod fixes;
mod format;
mod hover;
mod lints;
mod names;
mod navigate;
mod outline;
mod parsed;
mod picture;
mod position;
mod renumber;
mod scan;
mod settings;
mod snapshot;
mod source;
mod survey;
#[cfg(test)]
mod tests;
mod windows;

pub use document::Document;
pub use finding::{Edit, Finding, Findings};
pub use hover::Markup;
pub use navigate::Role;
pub use position::{LineColumn, Unit};
pub use settings::Settings;
pub use snapshot::Snapshot;
pub use source::{Storage, unescaped};
pub use survey::Survey;

pub type Span = std::ops::Range<usize>;
