//! The incremental part of the analysis: the text, and what is kept up to date on each keystroke.

mod blame;
mod chunks;
mod document;
mod file_facts;
mod findings;
mod forgotten_zeros;
mod history;
mod inline_returns;
mod item_codes;
mod items;
mod lines;
mod name;
mod name_index;
mod name_lookup;
mod position;
mod storage;
mod text_snapshot;
mod windows;
mod wording;

pub use blame::Blame;
pub use document::Document;
pub use file_facts::FileFacts;
pub use findings::nearly_slides;
pub use item_codes::slide;
pub use items::{Item, for_each_item, literals, shifted};
pub use lines::with_its_line;
pub use name::Name;
pub use position::{LineColumn, Unit};
pub use storage::{Storage, unescaped};
pub use text_snapshot::{Meaning, TextSnapshot};
pub use wording::{VariableList, step_note, this_clause};
