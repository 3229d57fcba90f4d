//! Romanov's triplet logic: tiers of three-variable windows over an order of the variables.

mod ctf;
mod cts;
mod order;
mod refute;
mod search;
#[cfg(test)]
mod tests;
mod tier;
mod window;

pub use ctf::Ctf;
pub use cts::Cts;
pub use order::Order;
pub use refute::refute;
pub use search::find_order;
pub use tier::{Tier, Triplet};
