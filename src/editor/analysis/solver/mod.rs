//! The analysis that needs the whole formula: a solver's checked verdict, and the findings that come with it.

mod analyser;
mod analysis;
mod better_order;
mod claim_results;
mod claims;
mod clause_lints;
mod comments;
mod conflict;
mod control;
mod forced;
mod headings;
mod located_formula;
mod redundant;
mod report;
mod sections;
mod solved;
mod sources;
mod unfinished;

pub use analyser::Analyser;
pub use better_order::BetterOrder;
pub use claim_results::{ClaimTally, Evidence};
pub use comments::Comments;
pub use conflict::{Cited, Conflict};
pub use control::AnalysisControl;
pub use headings::{Heading, Headings};
pub use report::{Conclusion, SolverReport, Update};
pub use sections::Section;
pub use sources::SourceCitation;
