//! Opening files: inputs are unpacked and decoded by content, outputs appear whole or not at all.

mod input;
mod output;
mod walk;

pub use input::{
    Input, compression, decoded, open, peek, read_fully, unpacked, utf16_flavour, without_archive_ending,
};
pub use output::{Output, is_same_file, remove_unfinished};
pub use walk::files_under;
