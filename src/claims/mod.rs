//! Claims about formulas: the manifest that records them, finding them in a tree, and judging them
//! by their certificates. Nothing here solves.

mod find;
mod folders;
mod judge;
mod manifest;
mod names;
mod namesakes;
mod offence;
mod owners;
mod subject;

pub use find::{Search, project_of};
pub use judge::{Judgement, judge};
pub use manifest::{Entry, Manifest, NAME as MANIFEST, Stated, sha256, stored};
pub use offence::{Ground, Offence};
