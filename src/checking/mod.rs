//! Checking a certificate that comes as a file: telling its kind, reading it, and handing it to the
//! checker.

mod census;
mod certificate;
mod cubes;
mod error;
mod examine;
mod extension;
mod feed;
mod held;
mod model;
mod options;
pub(crate) mod pipeline;
mod proofs;
mod readings;
mod second;
mod sniff;
#[cfg(test)]
mod tests;

pub(crate) use self::census::check_census;
pub(crate) use self::certificate::{Established, check_derivation, check_verdict_or_count, check_weighted};
pub(crate) use self::cubes::{CheckedShard, FolderChecker, check_folder};
pub use self::error::CheckError;
pub(crate) use self::error::{Cause, UNASKED_REMEDY};
#[cfg(test)]
pub(crate) use self::examine::check_lemmas;
pub(crate) use self::examine::{Checked, check_answer, check_cost, check_values, examine, examine_from};
pub use self::examine::{Proved, check};
pub(crate) use self::extension::{Optimum, check_implication, check_optimum};
pub(crate) use self::held::HeldDerivation;
pub use self::model::{Model, check_witness};
pub(crate) use self::model::{check_model, check_model_assuming, check_true_ones};
pub use self::options::CheckOptions;
pub(crate) use self::second::SecondChecker;
