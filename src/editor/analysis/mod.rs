//! A formula as text that is being edited. Places are byte offsets. Nothing here knows the protocol
//! or touches a file. Each folder uses only those before it:
//!
//! - [`live`] has the text, and what is kept up to date on each keystroke, at a cost that does not
//!   grow with the file.
//! - [`solver`] has what takes the whole formula and a solver, and runs on a snapshot, elsewhere.
//! - [`features`] has what users ask for: fixes, hovers, pictures and the like.

mod features;
mod finding;
mod live;
mod settings;
mod shift;
mod solver;
#[cfg(test)]
mod tests;

pub use features::{Citations, HeaderKeeper, Markup, Member, ShownValues, TokenRole};
pub use finding::{Edit, Finding, Findings};
pub use live::{Document, LineColumn, Storage, TextSnapshot, Unit, unescaped};
pub use settings::{HeaderUpdate, Settings};
pub use shift::Shift;
pub use solver::{
    Analyser, AnalysisControl, ClaimTally, Conclusion, Evidence, Heading, Section, SolverReport,
    SourceCitation, Update,
};

pub type Span = std::ops::Range<usize>;
