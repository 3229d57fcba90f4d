//! What users ask for, in an editor or a terminal.

mod core_members;
mod fixes;
mod format;
mod hover;
mod navigate;
mod picture;
mod renumber;

pub use core_members::Member;
#[cfg(test)]
pub use fixes::apply;
pub use hover::Markup;
pub use navigate::Role;
