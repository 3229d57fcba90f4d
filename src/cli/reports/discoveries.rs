//! What the passes have found, as `solve` and `simplify` tell it.

use serde::Serialize;

use super::symmetry::SymmetryReport;
use crate::formats::dimacs::Dimacs;
use crate::solving::Discoveries;

#[derive(Default, Serialize)]
pub struct DiscoveriesReport {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    symmetries: Vec<SymmetryReport>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    adders: Vec<AddersReport>,
}

#[derive(Serialize)]
struct AddersReport {
    summary: String,
    /// The literals that were proved equal, from the lowest column on.
    pairs: Vec<[i32; 2]>,
}

impl DiscoveriesReport {
    pub fn new(discoveries: &Discoveries, file: &Dimacs) -> DiscoveriesReport {
        let adders = discoveries.equal_sums.iter().map(|sums| AddersReport {
            summary: sums.summary.clone(),
            pairs: sums.pairs.iter().map(|pair| pair.map(|lit| lit.to_dimacs())).collect(),
        });
        DiscoveriesReport {
            symmetries: SymmetryReport::all(&discoveries.symmetries, file),
            adders: adders.collect(),
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        let symmetries = self.symmetries.iter().map(|symmetry| format!("symmetry: {}", symmetry.summary));
        symmetries.chain(self.adders.iter().map(|adders| format!("adders: {}", adders.summary)))
    }
}
