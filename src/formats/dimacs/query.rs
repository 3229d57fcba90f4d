//! The comments that claim more than a verdict, such as `c expect unsat assuming a, -b` and
//! `c expect 92 models`. This is only what they say. The module `gate::claims` has what would prove them.

use std::ops::Range;

use num_bigint::BigUint;
use tierce_checker::Lit;

use super::assumptions::BadLiteral;
use super::comment::decode;
use super::names::Names;

/// What a comment says of the formula, apart from its assumptions. Each variant is a kind of claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prediction {
    Verdict {
        is_satisfiable: bool,
    },
    Models(BigUint),
    /// The least cost of a model, in WCNF.
    Optimum(u128),
    /// The formula at this path, which is from the claim's folder, allows all that this one does. If the
    /// claim `is_mutual`, it allows nothing else.
    Implies {
        path: String,
        is_mutual: bool,
    },
}

/// A query as its comment has it. The names in it mean something only with the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenQuery {
    pub prediction: Prediction,
    assuming: Option<String>,
    /// Where the list of assumptions stands in the comment.
    pub list: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub prediction: Prediction,
    pub assumed: Vec<Lit>,
}

impl WrittenQuery {
    /// Any assumptions run from `assuming_end` to the end of the text.
    pub(super) fn new(prediction: Prediction, text: &[u8], assuming_end: Option<usize>) -> WrittenQuery {
        let rest = &text[assuming_end.unwrap_or(text.len())..];
        let rest = rest.strip_prefix(b":").unwrap_or(rest).trim_ascii_start();
        let start = text.len() - rest.len();
        let list = start..start + rest.trim_ascii_end().len();
        WrittenQuery { prediction, assuming: assuming_end.map(|_| decode(&text[list.clone()])), list }
    }

    /// Looks the assumptions up in a file that has these names and so many variables.
    pub fn resolve(&self, names: &Names, variables: u32) -> Result<Query, BadLiteral> {
        let assumed = names.literals(variables, self.assuming.as_slice())?;
        Ok(Query { prediction: self.prediction.clone(), assumed })
    }
}
