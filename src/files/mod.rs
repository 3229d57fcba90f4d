//! Opening files: inputs are unpacked and decoded by content, outputs appear whole or not at all.

mod input;
mod output;

pub use input::{Input, decoded, open, read_fully, unpacked, without_archive_ending};
pub use output::{Output, is_same_file, remove_unfinished};
