//! The features that users ask for, in an editor or a terminal: fixes, formatting, hovers, renaming and
//! pictures.

mod citations;
mod completion;
mod conflict;
mod conflict_fixes;
mod fixes;
mod forcing;
mod format;
mod header_keeper;
mod hints;
mod hover;
mod links;
mod marks;
mod mentions;
mod navigate;
mod overview;
mod picture;
mod rename;
mod renumber;
#[cfg(test)]
mod tests;

pub use citations::{Citations, Member};
#[cfg(test)]
pub use fixes::apply;
pub use header_keeper::HeaderKeeper;
pub use hints::ShownValues;
pub use hover::Markup;
pub use navigate::TokenRole;
