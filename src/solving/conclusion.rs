//! What an engine says of a formula, before anything is checked.

use tierce_checker::Lit;

use super::engines::sums::Argument;
use super::passes::symmetry::Symmetry;

pub struct Conclusion {
    pub verdict: Unchecked,
    pub method: Method,
}

pub enum Unchecked {
    /// The formula has a model with these literals, which are in the order of the witness.
    Satisfiable(Vec<Lit>),
    /// The refutation has been written to the proof.
    Unsatisfiable,
    Unknown,
    /// An outside solver failed, as this sentence says.
    Failed(String),
    /// An outside solver's proof does not fit the format that was asked for.
    Unwritable(String),
}

/// How the verdict was reached, or why there is none, as users are told.
#[derive(Clone, Debug, Default)]
pub struct Method {
    pub family: Option<Family>,
    pub detail: String,
    /// The most variables in one tier under the best order found.
    pub width: Option<usize>,
    /// The sum that has refuted the formula, if one has.
    pub argument: Option<Argument>,
    /// The symmetries that were broken on the way, over the variables of the input.
    pub symmetries: Vec<Symmetry>,
}

/// The engines as users know them. To users, `Tiers` is all of our own reasoning: sums and passes too.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    Tiers,
    Cdcl,
    Vfr,
    Solver,
}

impl Conclusion {
    pub fn new(verdict: Unchecked, family: Family, detail: impl Into<String>) -> Conclusion {
        let method = Method { family: Some(family), detail: detail.into(), ..Method::default() };
        Conclusion { verdict, method }
    }

    pub fn unknown(why: impl Into<String>) -> Conclusion {
        Conclusion { verdict: Unchecked::Unknown, method: Method { detail: why.into(), ..Method::default() } }
    }

    pub fn with_width(mut self, width: Option<usize>) -> Conclusion {
        self.method.width = width;
        self
    }
}
