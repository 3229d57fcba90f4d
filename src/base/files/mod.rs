//! Reading, writing and finding files. Inputs are decompressed and decoded by content, and outputs appear
//! whole or not at all.

mod compressor;
mod git;
mod input;
mod lock;
mod output;
mod paths;
mod staged;
mod stamp;
mod tree;
mod walk;

pub use git::{repository_of, top_repository_of};
pub use input::{
    ARCHIVE_ENDINGS, Input, SIGNATURE, beyond_limit, compression, decoded, ending, open, open_regular, peek,
    read_fully, unpacked, utf16_flavour,
};
pub use lock::Lock;
pub use output::{Output, ScratchFolder, is_same_file, remove_unfinished};
pub use paths::{folder_of, from_here, is_dash, located, relative};
pub use stamp::Stamp;
pub use tree::{EntryKind, Tree};
pub use walk::{Exclusions, FoundFiles, all_files_under, files_under, holds_any};
