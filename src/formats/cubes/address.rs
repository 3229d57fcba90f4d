//! The name by which users know a cube of a folder.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use serde::{Serialize, Serializer};

/// `17` is the folder's 17th cube, and `17.3` is the third of the cubes that this was split into. The places
/// are held counting from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub(super) Vec<u32>);

impl Address {
    pub fn child(&self, index: usize) -> Address {
        Address([&self.0[..], &[index as u32]].concat())
    }

    /// Returns how many splits lie between the folder's own list and this cube.
    pub fn level(&self) -> u32 {
        self.0.len() as u32 - 1
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join("."))
    }
}

impl FromStr for Address {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Address, &'static str> {
        let places = text.split('.').map(|place| Some(place.parse::<NonZeroU32>().ok()?.get() - 1));
        places.collect::<Option<_>>().map(Address).ok_or("give a name from `--list`, such as 17 or 17.3")
    }
}

impl Serialize for Address {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
