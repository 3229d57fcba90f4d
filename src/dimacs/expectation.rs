//! The comments that claim a verdict. One that opens as a claim does is never passed over as prose
//! because of a slip in its spelling.

use strsim::osa_distance;

use crate::diagnostic::{Code, Problem};

/// A claim is short. Only this many bytes of a comment are looked at.
const LONGEST: usize = 200;

const KEYWORDS: &[&str] = &["expect", "expected", "expects", "expecting", "expectation"];
/// These claim a verdict if nothing else is in the comment.
const LABELS: &[&str] = &["result", "verdict", "answer", "outcome", "s"];
/// These and the labels may stand between a keyword and its verdict.
const FILLERS: &[&str] =
    &["status", "output", "solution", "value", "to", "be", "is", "it", "this", "the", "formula", "instance"];
/// In `expect SAT solvers to struggle`, `SAT` is no verdict.
const NOUNS: &[&str] = &["solver", "solvers", "solving", "core", "cores", "encoding", "encodings"];
/// A verdict after one of these is not stated.
const CONDITIONS: &[&str] = &["if", "when", "whether", "unless", "or", "than", "for", "on", "of", "in"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    Claim {
        is_satisfiable: bool,
    },
    /// `c STATUS UNSATISFIABLE`, as benchmarks come with, or the word alone. It tells what
    /// somebody found, and binds nobody.
    Remark {
        is_satisfiable: bool,
    },
    /// It is meant as a claim, but of what is not understood.
    Unclear,
}

impl Expectation {
    /// What a comment says, with or without its `c`.
    pub fn of(comment: &[u8]) -> Option<Expectation> {
        let text = String::from_utf8_lossy(&comment[..comment.len().min(LONGEST)]).to_ascii_lowercase();
        let text = text.strip_prefix('c').unwrap_or(&text);
        let words: Vec<&str> =
            text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let (&first, rest) = words.split_first()?;
        if KEYWORDS.contains(&first) {
            return after_keyword(rest);
        }
        // The last line of a paragraph can be as short as a claim.
        let ends_sentence = text.trim_end().ends_with('.');
        match (first, verdict(rest), &words[..]) {
            (_, Some((is_satisfiable, [])), _) if LABELS.contains(&first) => {
                Some(Expectation::Claim { is_satisfiable })
            }
            ("status", Some((is_satisfiable, [])), _) => Some(Expectation::Remark { is_satisfiable }),
            (.., [word, "expected"]) => {
                verdict(&[word]).map(|(is_satisfiable, _)| Expectation::Claim { is_satisfiable })
            }
            (.., ["unsat" | "unsatisfiable"]) if !ends_sentence => {
                Some(Expectation::Remark { is_satisfiable: false })
            }
            _ => has_mangled_keyword(first, rest).then_some(Expectation::Unclear),
        }
    }
}

pub fn unclear() -> Problem {
    Problem::new(
        Code::UnclearExpectation,
        "this comment looks like a claim, but is not understood",
        "write `c expect sat` or `c expect unsat`, or reword it if it claims nothing",
    )
}

fn after_keyword(words: &[&str]) -> Option<Expectation> {
    let rest = without_fillers(words);
    match (verdict(rest), rest) {
        (Some((_, ["assuming", ..])), _) => Some(Expectation::Unclear),
        (Some((_, [next, ..])), _) if NOUNS.contains(next) => None,
        (Some((is_satisfiable, _)), _) => Some(Expectation::Claim { is_satisfiable }),
        (None, ["un", "sat" | "satisfiable", ..] | ["true" | "false"]) => Some(Expectation::Unclear),
        (None, [count, "model" | "models" | "solution" | "solutions"]) if is_count(count) => {
            Some(Expectation::Unclear)
        }
        (None, [word, others @ ..]) if resembles_verdict(word, others.is_empty()) => {
            Some(Expectation::Unclear)
        }
        _ => closing_verdict(rest),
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

/// As in `c expected answer from kissat: UNSAT`.
fn closing_verdict(words: &[&str]) -> Option<Expectation> {
    let (last, before) = words.split_last()?;
    let (is_satisfiable, _) = verdict(std::slice::from_ref(last))?;
    if before.iter().any(|word| CONDITIONS.contains(word)) {
        return None;
    }
    let is_negated = before.iter().any(|word| matches!(*word, "not" | "no" | "never"));
    Some(if is_negated { Expectation::Unclear } else { Expectation::Claim { is_satisfiable } })
}

fn is_count(word: &str) -> bool {
    word == "no" || word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Many words are one slip from `sat`, so that counts only as the last word.
fn resembles_verdict(word: &str, is_last: bool) -> bool {
    let is_near = |verdict: &str, slips: usize| osa_distance(word, verdict) <= slips;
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
        _ => ends_in_verdict && osa_distance(first, keyword) <= 2,
    })
}
