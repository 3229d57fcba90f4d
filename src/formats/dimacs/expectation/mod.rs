//! The claims that a comment makes. One that opens with `expect` must be understood whole, and any
//! other is read as [`prose`].

#[cfg(test)]
mod tests;

use memchr::memmem;
use num_bigint::BigUint;

use super::bytes::first_line;
use super::grammar::TokeniserState;
use super::query::{Prediction, WrittenQuery};
use super::{comment, prose};
use crate::formats::diagnostic::{Code, Problem};

/// A longer comment might have been cut where a file is read in pieces.
const LONGEST: usize = 64 << 10;
const KEYWORDS: &[&str] = &["expect", "expected", "expects", "expecting", "expectation"];
/// These words may stand between the keyword and what is expected.
const FILLERS: &[&str] =
    &["result", "verdict", "status", "answer", "outcome", "to", "be", "is", "exactly", "number", "of"];

/// The remedy for a comment that was never meant as a claim.
pub const HOW_TO_EXCLUDE: &str = "if the comment claims nothing, reword it or start it with `c # `";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expectation {
    Verdict {
        is_satisfiable: bool,
        /// Whether the comment opens with `expect`.
        is_explicit: bool,
    },
    Query(WrittenQuery),
    /// The comment claims something that is not understood.
    Unclear,
}

impl Expectation {
    /// Only with this comment may a formula that has no model claim to have none under assumptions.
    pub const UNSAT: Expectation = Expectation::Verdict { is_satisfiable: false, is_explicit: true };

    /// Returns the claims of a comment, which is given with its `c`.
    pub fn all_of(comment: &[u8]) -> Vec<Expectation> {
        // Most comments are names, of which a file may have millions.
        if !prose::may_claim(comment) || !comment::namings(comment).is_empty() {
            return Vec::new();
        }
        let start = comment.iter().skip(1).position(|byte| byte.is_ascii_alphanumeric() || *byte == b'#');
        let start = start.map_or(comment.len(), |at| at + 1);
        let is_explicit = comment[start..].get(..6).is_some_and(|word| word.eq_ignore_ascii_case(b"expect"));
        if let Some(prediction) = comparison(&comment[start..]).filter(|_| comment.len() <= LONGEST) {
            return vec![Expectation::Query(WrittenQuery::new(prediction, comment, None))];
        }
        let text = without_remark(comment, start, is_explicit);
        let assuming = prose::words(text).find(|word| word.is(&["assuming"])).map(|word| word.end);
        let end = assuming.map(|end| end - "assuming".len());
        let predictions = if is_explicit {
            vec![whole_prediction(&text[start..end.unwrap_or(text.len())])]
        } else {
            stated_predictions(&text[1..], end.map(|end| end - 1))
        };
        let expectation =
            |prediction: Option<_>| match (prediction.filter(|_| text.len() <= LONGEST), assuming) {
                (None, _) | (Some(Prediction::Optimum(_)), Some(_)) => Expectation::Unclear,
                (Some(Prediction::Verdict { is_satisfiable }), None) => {
                    Expectation::Verdict { is_satisfiable, is_explicit }
                }
                (Some(prediction), _) => Expectation::Query(WrittenQuery::new(prediction, text, assuming)),
            };
        predictions.into_iter().map(expectation).collect()
    }

    /// If a piece of the file starts inside a comment, that comment is too long to be understood, and so any
    /// claim in its rest is unclear.
    pub(super) fn of_continued_comment(piece: &[u8], place: TokeniserState) -> Option<Expectation> {
        let rest = if place == TokeniserState::InComment { first_line(piece) } else { &[] };
        (prose::may_claim(rest) && !stated_predictions(rest, None).is_empty()).then_some(Expectation::Unclear)
    }
}

pub fn unclear() -> Problem {
    let remedy = format!(
        "write `c expect sat`, `c expect unsat` or `c expect 92 models`, perhaps with `assuming 1, -2`, \
         or `c expect same as PATH`, `c expect implies PATH` or `c expect optimum 7`, and any remark after `#`; {HOW_TO_EXCLUDE}"
    );
    Problem::new(Code::UnclearExpectation, "this claim is not understood", remedy)
}

/// Returns the problem of a claim of no model under assumptions, in a formula that has none at all.
pub fn vacuous() -> Problem {
    Problem::new(
        Code::WrongExpectation,
        "the formula has no model at all, so this claim tests nothing",
        "mend the conflict that `tierce explain` shows, or add `c expect unsat` if it is meant",
    )
}

/// Cuts off a remark, whose `#` opens the comment or comes after `expect` or `assuming`. Among assumptions
/// the `#` must follow a blank, since a name may hold one, as CBMC's do.
fn without_remark(comment: &[u8], start: usize, is_explicit: bool) -> &[u8] {
    let list = memmem::find(&comment.to_ascii_lowercase(), b"assuming").unwrap_or(comment.len());
    let is_blank = |at: usize| comment.get(at).is_none_or(u8::is_ascii_whitespace);
    let opens_remark = |&at: &usize| {
        if at > list { is_blank(at - 1) } else { is_explicit || at == start && is_blank(at + 1) }
    };
    &comment[..memchr::memchr_iter(b'#', comment).find(opens_remark).unwrap_or(comment.len())]
}

/// Reads `expect same as PATH` or `expect implies PATH`. The path runs to the end, or to a `#` after a blank.
fn comparison(statement: &[u8]) -> Option<Prediction> {
    let mut words =
        comment::words(statement).map(|(word, at)| (comment::decode(word).to_lowercase(), at.end));
    words.next().filter(|(keyword, _)| KEYWORDS.contains(&keyword.trim_end_matches(':')))?;
    let (is_mutual, end) = match words.next()? {
        (word, end) if word == "implies" => (false, end),
        (word, _) if word == "same" => (true, words.next().filter(|(word, _)| word == "as")?.1),
        _ => return None,
    };
    let rest = comment::words(&statement[end..]).take_while(|(word, _)| word[0] != b'#');
    let path = comment::decode(statement[end..][..rest.last()?.1.end].trim_ascii_start());
    let unquoted =
        ['"', '\'', '`'].into_iter().find_map(|quote| path.strip_prefix(quote)?.strip_suffix(quote));
    Some(Prediction::Implies { path: unquoted.unwrap_or(&path).replace('\\', "/"), is_mutual })
}

/// Returns `None` unless every word from the keyword on is understood.
fn whole_prediction(statement: &[u8]) -> Option<Prediction> {
    let text = comment::decode(statement).to_lowercase().replacen("expected-", "expected ", 1);
    // A point parts words, so `.5` would be read as 5.
    if text.as_bytes().windows(2).any(|pair| matches!(pair, [b'.', b'0'..=b'9'])) {
        return None;
    }
    let is_separator = |c: char| c.is_whitespace() || ":=_\"'`,.;()[]".contains(c);
    let mut words = text.trim_end().trim_end_matches('!').split(is_separator).filter(|word| !word.is_empty());
    words.next().filter(|word| KEYWORDS.contains(word))?;
    let count = |word: &str| match word {
        "no" => Some(BigUint::ZERO),
        "one" => Some(1u8.into()),
        _ => word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().ok())?,
    };
    Some(match words.skip_while(|word| FILLERS.contains(word)).collect::<Vec<_>>()[..] {
        ["sat" | "satisfiable"] => Prediction::Verdict { is_satisfiable: true },
        ["unsat" | "unsatisfiable"] | ["not", "sat" | "satisfiable"] => {
            Prediction::Verdict { is_satisfiable: false }
        }
        [number, "model" | "models" | "solution" | "solutions"]
        | ["models" | "solutions" | "count", number]
        | ["model" | "solution", "count", number] => Prediction::Models(count(number)?),
        ["optimum", number] | ["optimum", "cost" | "is", number] | ["optimal", "cost", number] => {
            Prediction::Optimum(number.parse().ok()?)
        }
        _ => return None,
    })
}

/// Returns the predictions that prose states, with `None` for one that is not understood. Assumptions belong
/// only to a prediction that they follow at once.
fn stated_predictions(text: &[u8], assumptions_from: Option<usize>) -> Vec<Option<Prediction>> {
    let statement = &text[..assumptions_from.unwrap_or(text.len())];
    let verdicts = prose::verdicts(statement).map(|statement| {
        (Some(Prediction::Verdict { is_satisfiable: statement.is_satisfiable }), statement.end)
    });
    let counts = prose::counts(statement).map(|(count, end)| (count.map(Prediction::Models), end));
    let mut stated: Vec<_> = verdicts.chain(counts).collect();
    stated.dedup_by(|(later, _), (earlier, _)| later == earlier);
    let is_last = |end: usize| prose::words(&statement[end..]).next().is_none();
    if assumptions_from.is_some() && !matches!(stated[..], [(_, end)] if is_last(end)) {
        return Vec::from_iter((!stated_predictions(text, None).is_empty()).then_some(None));
    }
    stated.into_iter().map(|(prediction, _)| prediction).collect()
}
