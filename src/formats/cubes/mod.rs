//! Cubes as data and as files. A cube is a conjunction of literals, and stands for the part of the search in
//! which they are true. Nothing here is trusted.

mod address;
mod cover;
mod folder;
mod icnf;
#[cfg(test)]
mod tests;
mod weakening;

use tierce_checker::Lit;

pub use self::address::Address;
pub use self::cover::{CoverError, gaps, prove_cover};
pub use self::folder::{CubeFolder, FOLDER_ENDING, FORMULA, FolderError, Leaf, MAP, MOST_CUBES, WITNESS};
pub use self::icnf::read_cubes;
pub use self::weakening::Weakening;

/// No variable is in a cube twice.
pub type Cube = Vec<Lit>;
