//! The comments that make claims. One that opens as a claim does is never passed over as prose
//! because of a slip in its spelling.

#[cfg(test)]
mod tests;

use strsim::osa_distance;

use super::near_query::{Likeness, likeness};
use super::query::WrittenQuery;
use crate::diagnostic::{Code, Problem};

/// A claim is short, but for its assumptions. Only this many bytes of a comment tell whether it is one.
const LONGEST: usize = 200;

const KEYWORDS: &[&str] = &["expect", "expected", "expects", "expecting", "expectation"];
/// These claim a verdict if nothing else is in the comment.
const LABELS: &[&str] = &["result", "verdict", "answer", "outcome", "s"];
/// These and the labels may stand between a keyword and its verdict.
const FILLERS: &[&str] =
    &["status", "output", "solution", "to", "be", "is", "it", "this", "the", "formula", "instance"];
/// In `expect SAT solvers to struggle`, `SAT` is no verdict.
const NOUNS: &[&str] = &["solver", "solvers", "solving", "core", "cores", "encoding", "encodings"];
const NEGATIONS: &[&str] = &["not", "no", "never"];
/// English words that are a slip or two away from a verdict or a keyword.
const LOOKALIKES: &[&str] = &["unset", "unsatisfied", "satisfied", "exact"];
/// A verdict after one of these is not stated.
const CONDITIONS: &[&str] = &["if", "when", "whether", "unless", "or", "than", "for", "on", "of", "in"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expectation {
    Claim {
        is_satisfiable: bool,
    },
    Query(WrittenQuery),
    /// `c STATUS UNSATISFIABLE`, as benchmarks come with, or the word alone. It tells what
    /// somebody found, and binds nobody.
    Remark {
        is_satisfiable: bool,
    },
    /// It is meant as a claim, but of what is not understood.
    Unclear,
    /// It may be meant as a query, or as prose.
    Doubtful,
}

impl Expectation {
    /// What a comment says, with or without its `c`.
    pub fn of(comment: &[u8]) -> Option<Expectation> {
        let text = String::from_utf8_lossy(&comment[..comment.len().min(LONGEST)]).to_ascii_lowercase();
        // Most comments are names, of which a file may have millions.
        if !["expect", "sat", "mod", "solut", "assum"].iter().any(|part| text.contains(part)) {
            return None;
        }
        if let Some(query) = WrittenQuery::of(comment, KEYWORDS) {
            return Some(Expectation::Query(query));
        }
        let text = text.strip_prefix('c').unwrap_or(&text);
        match (likeness(text, KEYWORDS, LABELS), Expectation::of_verdict(text)) {
            (Some(Likeness::Close), _) => Some(Expectation::Unclear),
            (Some(Likeness::Loose), None | Some(Expectation::Remark { .. })) => Some(Expectation::Doubtful),
            (_, plain) => plain,
        }
    }

    fn of_verdict(text: &str) -> Option<Expectation> {
        let words = words_of(text);
        let (&first, rest) = words.split_first()?;
        if KEYWORDS.contains(&first) {
            return after_keyword(rest).or_else(|| closing_verdict(text, &words));
        }
        // The last line of a paragraph can be as short as a claim.
        let ends_sentence = text.trim_end().ends_with('.');
        let main_words = words_of(text.split('(').next().unwrap_or_default());
        match (verdict(main_words.get(1..).unwrap_or_default()), &words[..]) {
            (Some((is_satisfiable, [])), _) if LABELS.contains(&first) => {
                Some(Expectation::Claim { is_satisfiable })
            }
            (Some((is_satisfiable, [])), _) if first == "status" => {
                Some(Expectation::Remark { is_satisfiable })
            }
            (_, [word, "expected"]) => {
                verdict(&[word]).map(|(is_satisfiable, _)| Expectation::Claim { is_satisfiable })
            }
            (_, ["unsat" | "unsatisfiable"]) if !ends_sentence => {
                Some(Expectation::Remark { is_satisfiable: false })
            }
            _ if has_mangled_keyword(first, rest) => Some(Expectation::Unclear),
            _ => expected_in_prose(&words),
        }
    }
}

fn words_of(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// As in `c this instance is expected to be UNSAT`.
fn expected_in_prose(words: &[&str]) -> Option<Expectation> {
    let keyword = words.iter().position(|word| KEYWORDS.contains(word))?;
    let (is_satisfiable, []) = verdict(without_fillers(&words[keyword + 1..]))? else { return None };
    let is_hedged = words[..keyword].iter().any(|word| CONDITIONS.contains(word) || NEGATIONS.contains(word));
    (!is_hedged).then_some(Expectation::Remark { is_satisfiable })
}

pub fn unclear() -> Problem {
    Problem::new(
        Code::UnclearExpectation,
        "this comment looks like a claim, but is not understood",
        "write `c expect sat`, `c expect unsat` or `c expect 92 models`, perhaps with `assuming 1, -2`, in up to 64 KiB; or reword \
         it if it claims nothing",
    )
}

fn after_keyword(words: &[&str]) -> Option<Expectation> {
    let rest = without_fillers(words);
    match (verdict(rest), rest) {
        (Some((_, [next, ..])), _) if NOUNS.contains(next) => None,
        (Some((is_satisfiable, _)), _) => Some(Expectation::Claim { is_satisfiable }),
        (None, ["un", "sat" | "satisfiable", ..] | ["true" | "false"]) => Some(Expectation::Unclear),
        (None, [word, others @ ..]) if resembles_verdict(word, others.is_empty()) => {
            Some(Expectation::Unclear)
        }
        _ => None,
    }
}

fn without_fillers<'a, 'w>(words: &'a [&'w str]) -> &'a [&'w str] {
    let count = words.iter().take_while(|word| FILLERS.contains(word) || LABELS.contains(word)).count();
    &words[count..]
}

/// Whether the words open with "satisfiable" or its opposite, and those that follow.
fn verdict<'a, 'w>(words: &'a [&'w str]) -> Option<(bool, &'a [&'w str])> {
    match words {
        ["sat" | "satisfiable", rest @ ..] => Some((true, rest)),
        ["unsat" | "unsatisfiable", rest @ ..] => Some((false, rest)),
        ["not" | "non", "sat" | "satisfiable", rest @ ..] => Some((false, rest)),
        _ => None,
    }
}

/// As in `c expected answer of the solver: SAT` and `c expect kissat to say unsat`. Without a colon,
/// a closing `SAT` names the problem, as in `c expect random 3-SAT`.
fn closing_verdict(text: &str, words: &[&str]) -> Option<Expectation> {
    let (last, before) = words.split_last()?;
    let (is_satisfiable, _) = verdict(std::slice::from_ref(last))?;
    let follows_colon = text.rsplit_once([':', '=']).is_some_and(|(_, value)| words_of(value).len() == 1);
    let is_stated = if follows_colon {
        before.iter().any(|word| LABELS.contains(word) || *word == "status")
    } else {
        *last != "sat" && !before.iter().any(|word| CONDITIONS.contains(word))
    };
    let is_negated = before.iter().any(|word| NEGATIONS.contains(word));
    let is_meant = is_stated || follows_colon && !is_satisfiable;
    is_meant.then_some(if is_negated { Expectation::Unclear } else { Expectation::Claim { is_satisfiable } })
}

/// Many words are one slip from `sat`, so that counts only as the last word.
fn resembles_verdict(word: &str, is_last: bool) -> bool {
    let is_near = |verdict: &str, slips: usize| osa_distance(word, verdict) <= slips;
    if !is_last && LOOKALIKES.contains(&word) {
        return false;
    }
    word.starts_with("unsat")
        || word.starts_with("satisfia")
        || is_near("unsat", if is_last && word.starts_with('u') { 2 } else { 1 })
        || is_near("unsatisfiable", 3)
        || is_near("satisfiable", 2)
        || is_last && is_near("sat", 1)
}

/// As in `c exepct unsat` and `c expectunsat`.
fn has_mangled_keyword(first: &str, rest: &[&str]) -> bool {
    let ends_in_verdict = matches!(verdict(without_fillers(rest)), Some((_, [])));
    KEYWORDS.iter().any(|keyword| match first.strip_prefix(keyword) {
        Some(glued) if verdict(&[glued]).is_some() => true,
        Some(glued) if LABELS.contains(&glued) || FILLERS.contains(&glued) => verdict(rest).is_some(),
        _ => ends_in_verdict && !LOOKALIKES.contains(&first) && osa_distance(first, keyword) <= 2,
    })
}
