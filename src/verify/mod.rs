//! Checking a certificate that comes as a file: telling its kind, reading it, and handing it to the
//! checker.

mod error;
mod examine;
mod options;
mod proofs;
mod sniff;
#[cfg(test)]
mod tests;

pub(crate) use self::error::Cause;
pub use self::error::CheckError;
pub(crate) use self::examine::{Checked, check_answer, examine};
pub use self::examine::{Proved, check};
pub use self::options::CheckOptions;
