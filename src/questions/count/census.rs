//! Writing a census, which certifies a count by enumeration with blocking clauses. It has the models, and
//! then an LRAT refutation of the formula with a blocking clause for each. The format is Tierce's own, and
//! [`Census`] checks it. The usual engines find the refutation for a few models, and [`branching`] for many.
//!
//! Invariant: each model is checked before it is written, and the refutation is of the formula that the
//! checker has built from them.

use std::io::Write;

use tierce_checker::{Census, Formula, Var};

use super::branching;
use super::models::{MOST_BLOCKED, shown_variables};
use crate::base::stop::Stopped;
use crate::checking::Model;
use crate::formats::certificate::{ProofFormat, ProofWriter, census};
use crate::solving::{self, SolveError, SolveOptions, Verdict};

/// The outcome of writing a census.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed {
    /// The census lists all models, which are this many, and is complete.
    All(u64),
    /// The formula has a model that the census does not list.
    MoreExist,
    /// The run was stopped, or the engine chosen cannot tell.
    Unknown,
}

pub struct CensusWriter<'a, W> {
    census: Census<'a>,
    /// The variables that a model may make true, ascending.
    variables: Vec<Var>,
    /// The true variables of the first model.
    first: Vec<Var>,
    out: W,
}

impl<'a, W: Write + Send> CensusWriter<'a, W> {
    pub fn new(formula: &'a Formula, projection: Option<&[Var]>, mut out: W) -> Result<Self, SolveError> {
        census::write_opening(&mut out).map_err(SolveError::Write)?;
        let census = Census::new(formula, projection);
        let mut variables = formula.used_variables();
        if census.has_room() {
            variables.extend(shown_variables(formula, projection));
            variables.sort_unstable();
            variables.dedup();
        }
        Ok(CensusWriter { census, variables, first: Vec::new(), out })
    }

    /// Checks and writes a model. Returns false if the models are too many for a certificate.
    pub fn add(&mut self, model: &Model) -> Result<bool, SolveError> {
        if !self.census.has_room() {
            return Ok(false);
        }
        let true_ones: Vec<Var> = self.variables.iter().copied().filter(|&var| model.value(var)).collect();
        self.census.add(&true_ones).map_err(|fault| SolveError::Internal(fault.into()))?;
        census::write_model(&true_ones, &mut self.out).map_err(SolveError::Write)?;
        if self.census.count() == 1 {
            self.first = true_ones;
        }
        Ok(true)
    }

    /// Writes the proof that the formula has no other model, if that is so.
    pub fn finish(mut self, options: &SolveOptions) -> Result<Listed, SolveError> {
        census::write_divider(&mut self.out).map_err(SolveError::Write)?;
        let (blocked, count) = (self.census.blocked(), self.census.count());
        let mut writer = ProofWriter::new(&mut self.out, ProofFormat::Lrat, blocked.clause_count());
        let all = Listed::All(count as u64);
        if count <= MOST_BLOCKED {
            return Ok(
                match solving::decide(blocked, &options.without_symmetry(), Some(&mut writer))?.verdict {
                    Verdict::Unsatisfiable(_) => all,
                    Verdict::Satisfiable(_) => Listed::MoreExist,
                    Verdict::Unknown => Listed::Unknown,
                },
            );
        }
        let refuted = solving::try_to_refute(blocked, options, &mut writer, |dense, proof, stop| {
            let is_true = |var: Var| self.first.binary_search(&var).is_ok();
            let model = [false].into_iter().chain(dense.originals().map(is_true)).collect();
            branching::refute(dense, dense.clause_count() - count, model, proof, stop)
        })?;
        Ok(match refuted {
            Ok(Some(_)) => all,
            Ok(None) => Listed::MoreExist,
            Err(Stopped) => Listed::Unknown,
        })
    }
}
