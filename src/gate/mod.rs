//! Claims about formulas: finding them in a tree of files, checking them against their certificates, and
//! writing those certificates. The gate itself never solves.

pub mod certify;
mod check;
pub mod claims;
mod failure;
mod find;
mod formula_claims;
mod logs;
mod manifest;
mod names;
mod options;

pub use check::{FormulaReport, check_claims, check_one_certificate};
pub use failure::{Failure, FailureCode};
pub use find::{find_claims, project_of};
pub use formula_claims::FormulaClaims;
pub use manifest::{Manifest, NAME as MANIFEST, has_label as has_manifest_label};
pub use names::{Name, Role};
pub use options::GateOptions;
