//! Deciding whether two formulas allow the same assignments to the variables that they share.
//!
//! In each [`direction`], one formula is the premise and the other the conclusion. The conclusion falls into
//! [`constraint`]s, which have no helper in common. For each, the search looks for functions that give its
//! helpers their values, and then proves its clauses from the premise. The functions are the premise's own
//! helpers where the two files agree, and otherwise [`gates`] that follow the [`buckets`] of the helpers or
//! a list of [`patches`].
//!
//! Invariant: a direction holds only if the checker says so. It fails only with a checked model of the premise,
//! and a checked refutation of the conclusion under that model's values.

mod buckets;
mod constraint;
mod difference;
mod direction;
mod gates;
mod order;
mod patches;
#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Seek, Write};

use tierce_checker::{Formula, Lit};

pub use self::difference::Difference;
use self::direction::{Direction, Effort};
use crate::formats::certificate::extension::{ExtensionStep, Label};
use crate::solving::{CertificateOutput, SolveError, SolveOptions};

pub struct Comparison<'a> {
    pub formulas: [&'a Formula; 2],
    /// Each pair has a literal of the first formula, and that of the second for the same thing.
    pub pairs: &'a [[Lit; 2]],
    /// Whether to ask too if the second formula implies the first.
    pub is_mutual: bool,
    /// If the second formula was simplified from the first, the extension stack that lifts its models.
    pub extension: Option<&'a Formula>,
}

/// Whether one formula allows all that another does.
pub enum Inclusion {
    Holds,
    Fails(Difference),
    /// No functions were found for some helpers.
    Undecided,
    Stopped,
}

impl Comparison<'_> {
    /// Returns whether the first formula implies the second, and then the converse if that is asked for. What
    /// is written is a whole certificate if all hold.
    pub fn decide(
        &self,
        options: &SolveOptions,
        certificate: CertificateOutput<'_>,
    ) -> Result<Vec<Inclusion>, SolveError> {
        let Some(out) = certificate else { return self.decide_into([None, None], options) };
        Label::Equivalence.write(out).map_err(SolveError::Write)?;
        // The two directions take turns, so the steps of the second wait in a file.
        let mut spool = BufWriter::new(tempfile::tempfile().map_err(SolveError::Write)?);
        let inclusions = self.decide_into([Some(out), Some(&mut spool)], options)?;
        let appended =
            spool.flush().and_then(|()| spool.rewind()).and_then(|()| io::copy(spool.get_mut(), out));
        appended.map(|_| inclusions).map_err(SolveError::Write)
    }

    /// Both directions get a short turn first, so that a hard one cannot hide a plain difference in the other.
    fn decide_into(
        &self,
        [forward, backward]: [CertificateOutput<'_>; 2],
        options: &SolveOptions,
    ) -> Result<Vec<Inclusion>, SolveError> {
        let [first, second] = self.formulas;
        let swapped = Vec::from_iter(self.pairs.iter().map(|&[first, second]| [second, first]));
        let forward = forward.map(|out| out as _);
        let mut directions =
            vec![Direction::new([first, second], self.pairs, &ExtensionStep::Forward, forward, options)?];
        if self.is_mutual {
            let backward = backward.map(|out| out as _);
            let direction =
                Direction::new([second, first], &swapped, &ExtensionStep::Backward, backward, options)?;
            directions.push(direction.lifting_by(self.extension));
        }
        // Simplifying freezes more variables than the user has listed, such as those of the projection.
        if self.extension.is_some() {
            for direction in &mut directions {
                direction.restate_pairs()?;
            }
        }
        for effort in [Effort::Short, Effort::Unlimited] {
            for direction in &mut directions {
                direction.advance(effort)?;
            }
        }
        directions.into_iter().map(Direction::finish).collect()
    }
}
