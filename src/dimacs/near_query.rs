//! Comments that resemble a query, and are none. Taken for prose, or for a plain verdict, they would
//! pass unproved.

use strsim::osa_distance;

use super::query::MODEL_NOUNS;

/// So many words may stand between a keyword and `models`, as in `expect at most 2^10 models`.
const LONGEST_AMOUNT: usize = 6;
const AMOUNTS: &[&str] = &[
    "no", "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "single",
    "unique",
];
/// English words that are one slip from a keyword or a noun.
const LOOKALIKES: &[&str] = &["expert", "experts", "mode", "modes", "modal", "modem", "modems"];
const CONDITIONS: &[&str] = &["given", "with", "if", "when", "under"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// It has a query's form, but for a slip.
    Close,
    /// It has a query's words, and may well be prose.
    Loose,
}

/// Of a comment in lower case, without its `c`.
pub fn likeness(text: &str, keywords: &[&str], labels: &[&str]) -> Option<Likeness> {
    let words = words_of(text);
    let (&first, rest) = words.split_first()?;
    let is_opened = is_near(first, keywords);
    if !is_opened && !labels.contains(&first) && !words.iter().any(|word| keywords.contains(word)) {
        return None;
    }
    let assumes = words.iter().any(|word| is_assuming(word)) && words.iter().any(|word| is_outcome(word));
    // A plain `unsat` says more than any with assumptions, so a remark after it can do no harm.
    let is_remark = matches!(rest, ["unsat" | "unsatisfiable", next, ..] if !is_assuming(next));
    if is_opened && (assumes && !is_remark || is_conditional_sat(rest)) {
        return Some(Likeness::Close);
    }
    let noun = words.iter().position(|word| is_near(word, MODEL_NOUNS));
    let has_amount = |words: &[&str]| words.iter().any(|word| is_number(word) || AMOUNTS.contains(word));
    let has_verdict = words.iter().any(|word| word.starts_with("sat") || word.starts_with("unsat"));
    if is_opened
        && !has_verdict
        && noun == Some(rest.len())
        && rest.len() <= LONGEST_AMOUNT + 1
        && has_amount(rest)
    {
        return Some(Likeness::Close);
    }
    // `c expected solution: 1 -2 3` is a model.
    let is_count = noun.is_some_and(|at| {
        let is_plural = words[at].ends_with('s') || words.contains(&"count");
        has_amount(&words[..at]) || is_plural && has_amount(&words[at..])
    });
    (is_count || assumes).then_some(Likeness::Loose)
}

/// Numbers are apart from letters, as `92models` needs.
fn words_of(text: &str) -> Vec<&str> {
    let kind = |byte: &u8| (byte.is_ascii_digit(), byte.is_ascii_alphabetic());
    let runs = text.as_bytes().chunk_by(|a, b| kind(a) == kind(b));
    runs.filter(|run| run[0].is_ascii_alphanumeric()).filter_map(|run| str::from_utf8(run).ok()).collect()
}

fn is_near(word: &str, targets: &[&str]) -> bool {
    !LOOKALIKES.contains(&word) && targets.iter().any(|target| osa_distance(word, target) <= 1)
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

fn is_assuming(word: &str) -> bool {
    word.ends_with("assuming") || word.starts_with('a') && osa_distance(word, "assuming") <= 2
}

/// Whether the word may be meant for what holds under assumptions.
fn is_outcome(word: &str) -> bool {
    word.starts_with("sat")
        || word.starts_with("unsat")
        || matches!(word, "sta" | "ast" | "stat" | "true" | "false")
        || is_near(word, &["unsat", "satisfiable", "unsatisfiable"])
        || is_near(word, MODEL_NOUNS)
}

/// As in `sat given 1 -2`, which says more than a plain `sat`.
fn is_conditional_sat(words: &[&str]) -> bool {
    let ["sat" | "satisfiable", rest @ ..] = words else { return false };
    match rest {
        [condition, numbers @ ..]
            if CONDITIONS.contains(condition)
                && !numbers.is_empty()
                && numbers.iter().all(|word| is_number(word)) =>
        {
            true
        }
        _ => rest.iter().any(|word| matches!(*word, "assume" | "assumption" | "assumptions")),
    }
}
