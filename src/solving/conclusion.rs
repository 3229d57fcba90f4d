//! What an engine says of a formula, before anything is checked.

use tierce_checker::{Lit, Var};

use super::engines::sums::Argument;
use super::passes::adders::EqualSums;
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
    /// What the passes have found on the way, over the variables of the input.
    pub discoveries: Discoveries,
}

/// What passes have found that users are told of.
#[derive(Clone, Debug, Default)]
pub struct Discoveries {
    /// The symmetries that were broken.
    pub symmetries: Vec<Symmetry>,
    pub equal_sums: Vec<EqualSums>,
}

impl Discoveries {
    pub fn is_empty(&self) -> bool {
        self.symmetries.is_empty() && self.equal_sums.is_empty()
    }

    /// Adds those of a subproblem, whose variable v is `variable(v)` here.
    pub fn extend(&mut self, inner: Discoveries, variable: impl Fn(Var) -> Var) {
        self.symmetries.extend(inner.symmetries.into_iter().map(|own| own.translated(&variable)));
        self.equal_sums.extend(inner.equal_sums.into_iter().map(|own| own.translated(&variable)));
    }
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
