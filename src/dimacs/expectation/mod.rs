//! The claims that a comment makes. One that opens with `expect` must be understood whole, and any
//! other is read as [`prose`].

#[cfg(test)]
mod tests;

use memchr::memmem;
use num_bigint::BigUint;

use super::comment::{self, Form};
use super::prose;
use super::query::{Prediction, WrittenQuery};
use crate::diagnostic::{Code, Problem};

/// A longer comment might have been cut where a file is read in pieces.
const LONGEST: usize = 64 << 10;
const KEYWORDS: &[&str] = &["expect", "expected", "expects", "expecting", "expectation"];
/// These may stand between the keyword and what is expected.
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
    /// Only this lets a formula without a model make claims that have none under assumptions.
    pub const UNSAT: Expectation = Expectation::Verdict { is_satisfiable: false, is_explicit: true };

    /// The comment comes with its `c`.
    pub fn all_of(comment: &[u8]) -> Vec<Expectation> {
        // Most comments are names, of which a file may have millions.
        if !prose::may_claim(comment) || is_name(comment) {
            return Vec::new();
        }
        let start = comment.iter().skip(1).position(|byte| byte.is_ascii_alphanumeric() || *byte == b'#');
        let start = start.map_or(comment.len(), |at| at + 1);
        let is_explicit = comment[start..].get(..6).is_some_and(|word| word.eq_ignore_ascii_case(b"expect"));
        let text = without_remark(comment, is_explicit);
        let assuming = prose::words(text).find(|word| word.is(&["assuming"])).map(|word| word.end);
        let statement =
            &text[start.min(text.len())..assuming.map_or(text.len(), |end| end - "assuming".len())];
        let predictions = if is_explicit {
            Vec::from_iter(whole_prediction(statement))
        } else {
            stated_predictions(statement, assuming.is_some())
        };
        if predictions.is_empty() {
            let is_claim = is_explicit || assuming.is_some() && !stated_predictions(text, false).is_empty();
            return Vec::from_iter(is_claim.then_some(Expectation::Unclear));
        }
        let expectation = |prediction| match (prediction, assuming) {
            _ if text.len() > LONGEST => Expectation::Unclear,
            (Prediction::Verdict { is_satisfiable }, None) => {
                Expectation::Verdict { is_satisfiable, is_explicit }
            }
            (prediction, _) => Expectation::Query(WrittenQuery::new(prediction, text, assuming)),
        };
        predictions.into_iter().map(expectation).collect()
    }
}

pub fn unclear() -> Problem {
    let remedy = format!(
        "write `c expect sat`, `c expect unsat` or `c expect 92 models`, perhaps with `assuming 1, -2`, and any \
         remark after `#`; {HOW_TO_EXCLUDE}"
    );
    Problem::new(Code::UnclearExpectation, "this claim is not understood", remedy)
}

/// The message and the remedy for a claim of no model under assumptions, in a formula that has none at all.
pub fn vacuous() -> Problem {
    Problem::new(
        Code::WrongExpectation,
        "the formula has no model at all, so this claim tests nothing",
        "mend the conflict that `tierce explain` shows, or add `c expect unsat` if it is meant",
    )
}

/// `c 6 ann sat` is a name, and `c 1 model expected` is a claim.
fn is_name(comment: &[u8]) -> bool {
    let is_expected = || prose::words(comment).any(|word| word.is(KEYWORDS));
    let is_marked = || prose::words(comment).take(2).any(|word| word.is(&["varname"]));
    comment::namings(comment).iter().any(|naming| naming.form != Form::Phrase)
        && (!is_expected() || is_marked())
}

/// In prose the `#` must stand alone, unlike that of `test #1`. A name may hold one, as CBMC's do.
fn without_remark(comment: &[u8], is_explicit: bool) -> &[u8] {
    let list = memmem::find(&comment.to_ascii_lowercase(), b"assuming").unwrap_or(comment.len());
    let is_blank = |at: usize| comment.get(at).is_none_or(u8::is_ascii_whitespace);
    let opens_remark = |&at: &usize| {
        let opens_word = at > 0 && is_blank(at - 1);
        if is_explicit { opens_word || at < list } else { opens_word && is_blank(at + 1) }
    };
    &comment[..memchr::memchr_iter(b'#', comment).find(opens_remark).unwrap_or(comment.len())]
}

/// `None` unless every word from the keyword on is understood.
fn whole_prediction(statement: &[u8]) -> Option<Prediction> {
    let text = comment::decode(statement).to_lowercase().replacen("expected-", "expected ", 1);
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
        _ => return None,
    })
}

/// Assumptions belong only to a prediction that they follow at once.
fn stated_predictions(text: &[u8], has_assumptions: bool) -> Vec<Prediction> {
    let verdicts = prose::verdicts(text)
        .map(|statement| (Prediction::Verdict { is_satisfiable: statement.is_satisfiable }, statement.end));
    let counts = prose::counts(text).map(|(count, end)| (Prediction::Models(count), end));
    let mut stated: Vec<(Prediction, usize)> = verdicts.chain(counts).collect();
    stated.dedup_by(|(later, _), (earlier, _)| later == earlier);
    let is_last = |end: usize| prose::words(&text[end..]).next().is_none();
    if has_assumptions && !matches!(stated[..], [(_, end)] if is_last(end)) {
        return Vec::new();
    }
    stated.into_iter().map(|(prediction, _)| prediction).collect()
}
