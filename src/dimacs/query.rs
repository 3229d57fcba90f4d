//! The claims that say more than a verdict: `c expect unsat assuming a, -b` and `c expect 92 models`.

use std::fmt;

use num_bigint::BigUint;

use super::assumptions::BadLiteral;
use super::comment::{decode, words};
use super::directives::{BadDirective, Directives};
use super::names::Names;
use super::vocabulary::Vocabulary;
use crate::cnf::{Formula, Lit, Var};
use crate::text::verdict_word;

/// A longer comment might have been cut where a file is read in pieces.
const LONGEST: usize = 64 << 10;
pub(super) const MODEL_NOUNS: &[&str] = &["model", "models", "solution", "solutions"];
/// These may stand between `expect` and what is expected.
const FILLERS: &[&str] = &["exactly", "result", "verdict", "answer", "to", "be"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Prediction {
    Verdict { is_satisfiable: bool },
    Models(BigUint),
}

impl Prediction {
    pub fn is_count(&self) -> bool {
        matches!(self, Prediction::Models(_))
    }

    pub fn is_satisfiable(&self) -> bool {
        match self {
            Prediction::Verdict { is_satisfiable } => *is_satisfiable,
            Prediction::Models(count) => *count != BigUint::ZERO,
        }
    }
}

/// As a comment has it. Its names mean something only with the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenQuery {
    pub prediction: Prediction,
    assuming: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub prediction: Prediction,
    pub assumed: Vec<Lit>,
}

impl WrittenQuery {
    /// Of a comment that opens with one of the keywords, if it has just this form.
    pub(super) fn of(comment: &[u8], keywords: &[&str]) -> Option<WrittenQuery> {
        let text =
            comment.strip_prefix(b"c").or(comment.strip_prefix(b"C")).filter(|_| comment.len() <= LONGEST)?;
        let mut words = words(text).map(|(word, at)| {
            let word = String::from_utf8_lossy(word).to_ascii_lowercase();
            (word.trim_end_matches([':', ',', '.']).to_owned(), at)
        });
        words.next().filter(|(word, _)| keywords.contains(&word.as_str()))?;
        let (first, _) = words.find(|(word, _)| !FILLERS.contains(&word.as_str()))?;
        let prediction = match first.as_str() {
            "sat" | "satisfiable" => Prediction::Verdict { is_satisfiable: true },
            "unsat" | "unsatisfiable" => Prediction::Verdict { is_satisfiable: false },
            number => {
                words.next().filter(|(noun, _)| MODEL_NOUNS.contains(&noun.as_str()))?;
                Prediction::Models(count(number)?)
            }
        };
        let assuming = match words.next() {
            Some((word, at)) if word == "assuming" => Some(decode(text[at.end..].trim_ascii())),
            None if prediction.is_count() => None,
            _ => return None,
        };
        Some(WrittenQuery { prediction, assuming })
    }

    /// Whether it is the count of the formula itself.
    pub fn is_own_count(&self) -> bool {
        self.prediction.is_count() && self.assuming.is_none()
    }

    /// In a file with these names and so many variables.
    pub fn resolve(&self, names: &Names, variables: u32) -> Result<Query, BadLiteral> {
        let assumed = names.literals(variables, self.assuming.as_slice())?;
        Ok(Query { prediction: self.prediction.clone(), assumed })
    }
}

fn count(word: &str) -> Option<BigUint> {
    match word {
        "no" => Some(BigUint::ZERO),
        "one" => Some(1u8.into()),
        _ => word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().ok())?,
    }
}

impl Query {
    /// The formula with a unit clause for each assumption.
    pub fn apply_to(&self, formula: &Formula) -> Formula {
        let mut assumed = formula.clone();
        for &lit in &self.assumed {
            assumed.add_clause([lit]);
        }
        assumed
    }

    /// The file's projection, if the query depends on it.
    pub fn projection(
        &self,
        directives: &Directives,
        variables: u32,
    ) -> Result<Option<Vec<Var>>, Box<BadDirective>> {
        if self.prediction.is_count() { directives.projection(variables) } else { Ok(None) }
    }

    /// ` assuming pump, not valve`, or nothing.
    pub fn condition(&self, vocabulary: &impl Vocabulary) -> String {
        let words: Vec<String> = self.assumed.iter().map(|&lit| vocabulary.word(lit)).collect();
        if words.is_empty() { String::new() } else { format!(" assuming {}", words.join(", ")) }
    }

    /// `unsatisfiable assuming pump`, or `92 models`.
    pub fn describe(&self, vocabulary: &impl Vocabulary) -> String {
        format!("{}{}", self.prediction, self.condition(vocabulary))
    }
}

impl fmt::Display for Prediction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Prediction::Verdict { is_satisfiable } => f.write_str(verdict_word(*is_satisfiable)),
            Prediction::Models(count) if *count == 1u8.into() => f.write_str("1 model"),
            Prediction::Models(count) => write!(f, "{count} models"),
        }
    }
}
