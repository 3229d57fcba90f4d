//! What a word such as `unsat` says, judged by the words around it.

use memchr::memmem;

use super::words::Word;
use crate::dimacs::FORMULA_ENDINGS;

/// A verdict that follows one of these is the result of a run.
const RESULT_KEYS: &[&str] = &["result", "verdict", "status", "answer", "outcome", "returned", "says", "got"];
/// A verdict that follows one of these is a setting or a hope.
#[rustfmt::skip]
const OPTION_KEYS: &[&str] = &[
    "mode", "config", "configuration", "option", "options", "preset", "profile", "strategy", "target",
    "phase", "feature", "features", "name", "tag", "tags", "label", "suite", "category", "filter", "expect",
    "expected", "expecting", "directory", "folder", "dir", "branch", "tuned", "test", "tests", "prove",
    "proving", "be",
];
/// After one of these, `SAT` names the problem.
const TOPIC_KEYS: &[&str] =
    &["type", "kind", "problem", "engine", "backend", "encoding", "format", "stage", "track"];
/// A verdict that comes a few words after one of these is not stated.
const CONDITIONS: &[&str] =
    &["if", "when", "whether", "unless", "until", "assuming", "or", "cannot", "maybe"];
/// How far a condition reaches, and how far anything does, in words.
const CLAUSE: usize = 4;
const REACH: usize = 16;
/// A verdict that follows one of these is stated in a sentence.
const VERBS: &[&str] =
    &["is", "was", "are", "proved", "proven", "found", "shown", "as", "returns", "reports"];
/// A sentence with one of these is a compiler's or a package manager's.
const COMPLAINTS: &[&str] = &["warning", "error", "note", "help", "hint"];
/// What ends the prefix of a logger that puts no punctuation there.
const LEVELS: &[&str] = &["trace", "debug", "info", "notice", "warn", "warning", "stdout", "stderr"];
/// One of these makes an adjective of the verdict before it, as in `UNSAT core`.
#[rustfmt::skip]
const NOUNS: &[&str] = &[
    "core", "solver", "solving", "instance", "formula", "problem", "benchmark", "proof", "call", "case",
    "constraint", "clause", "mode", "check", "checker", "count", "result", "test", "encoding", "rate", "ratio",
];
/// So does any other word but these, unless the verdict is stressed.
const SEQUELS: &[&str] = &[
    "in", "after", "with", "without", "within", "at", "by", "on", "for", "from", "using", "via", "and", "as",
    "time", "took", "elapsed", "exit", "proved", "verified",
];
/// A longer number before a verdict is a time stamp, not a count.
const COUNT_DIGITS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
    Unknown,
}

/// How plainly a verdict is given, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// The file opens with a line of numbers, as Glucose's result file does.
    Numbers,
    /// The same, closed by a 0.
    Literals,
    /// A sentence or a table has the word, as in `f.cnf is unsat`.
    Mention,
    /// A script gives it as its result, as in `result: unsat`.
    Report,
    /// A solver's own line: `s UNSATISFIABLE` after any prefix, or the word alone.
    Status,
}

fn verdict_of(word: &Word<'_>) -> Option<Verdict> {
    if word.is(&["sat", "satisfiable", "is_sat", "is_satisfiable"]) {
        Some(Verdict::Sat)
    } else if word.is(&["unsat", "unsatisfiable", "is_unsat", "is_unsatisfiable"]) {
        Some(Verdict::Unsat)
    } else {
        word.is(&["unknown", "indet", "indeterminate"]).then_some(Verdict::Unknown)
    }
}

fn is_noun(word: &Word<'_>) -> bool {
    word.is(NOUNS) || Word { text: word.text.strip_suffix(b"s").unwrap_or_default(), ..*word }.is(NOUNS)
}

fn opposite(verdict: Verdict) -> Verdict {
    match verdict {
        Verdict::Sat => Verdict::Unsat,
        Verdict::Unsat => Verdict::Sat,
        Verdict::Unknown => Verdict::Unknown,
    }
}

/// A word in its line.
pub struct Context<'a> {
    pub before: &'a [Word<'a>],
    word: &'a Word<'a>,
    after: &'a [Word<'a>],
}

impl<'a> Context<'a> {
    pub fn of(words: &'a [Word<'a>], index: usize) -> Context<'a> {
        Context {
            before: &words[index.saturating_sub(REACH)..index],
            word: &words[index],
            after: &words[index + 1..],
        }
    }

    /// The verdict that the word names, unless it is a logger's tag or part of `SAT solver`.
    pub fn named(&self) -> Option<Verdict> {
        let verdict = verdict_of(self.word)?;
        let is_other = |next: &Word<'_>| next.gap.starts_with(b"]") || is_noun(next) && next.follows_blanks();
        (!self.after.first().is_some_and(is_other)).then_some(verdict)
    }

    pub fn read(&self) -> Option<(Verdict, Weight)> {
        // PicoSAT ends a listing so.
        if self.word.is(&["solutions"]) && self.status_mark().is_some() {
            let count = self.after.first().filter(|count| count.is_digits())?;
            return Some((if count.text == b"0" { Verdict::Unsat } else { Verdict::Sat }, Weight::Status));
        }
        let verdict = verdict_of(self.word)?;
        let is_plain_status =
            self.status_mark().is_some() && (self.before.len() == 1 || self.word.is_capitals());
        if is_plain_status
            || self.before.is_empty() && self.after.is_empty() && self.word.gap.trim_ascii().is_empty()
        {
            return Some((verdict, Weight::Status));
        }
        if self.is_conditional() || self.is_setting() {
            return None;
        }
        if let Some(value) = self.after.first().filter(|next| next.follows_colon_or_equals()) {
            return self.as_key(verdict, value);
        }
        if self.is_adjective(verdict) || self.word.text.contains(&b'_') {
            return None;
        }
        match self.before {
            [before @ .., not] if not.is(&["not"]) && verdict == Verdict::Sat => Some((
                Verdict::Unsat,
                Context { before, word: not, after: self.after }.weight(Verdict::Unsat)?,
            )),
            [.., not] if not.is(&["not", "no"]) => None,
            _ => Some((verdict, self.weight(verdict)?)),
        }
    }

    /// The `s` before the word, unless that is the end of `it's`. Python writes bytes as `b's …'`.
    pub fn status_mark(&self) -> Option<&'a Word<'a>> {
        let (mark, earlier) = self.before.split_last()?;
        let is_contraction = mark.gap == b"'" && earlier.last().is_some_and(|word| !word.is(&["b"]));
        (mark.is(&["s"]) && self.word.follows_blanks() && !is_contraction).then_some(mark)
    }

    fn is_conditional(&self) -> bool {
        let mut next = self.word;
        for word in self.before.iter().rev().take(CLAUSE) {
            // As in `checking if it holds: UNSAT`.
            if next.follows_colon_or_equals() || next.gap.ends_with(b"> ") || next.gap.starts_with(b"..") {
                return false;
            }
            if word.is(CONDITIONS) {
                return true;
            }
            next = word;
        }
        false
    }

    fn is_setting(&self) -> bool {
        let is_flag = |word: &Word<'_>| {
            word.text.starts_with(b"-") && word.text.last().is_some_and(u8::is_ascii_alphabetic)
        };
        let is_first_in_list = self.word.gap.contains(&b'[') && self.word.gap.len() == 1;
        match self.before {
            // As in `test_verdict[unsat]`.
            [.., key] if key.text.starts_with(b"test_") => is_first_in_list,
            [.., hope, key] if key.ends_in(RESULT_KEYS) => hope.is(&["expect", "expected"]),
            [.., key] if key.ends_in(RESULT_KEYS) => key.text.starts_with(b"expected") || is_flag(key),
            [.., key] if key.is(TOPIC_KEYS) && self.word.is(&["sat"]) => true,
            [.., key] => {
                key.is(OPTION_KEYS) && !self.word.gap.contains(&b']') || is_flag(key) || is_first_in_list
            }
            [] => false,
        }
    }

    fn is_adjective(&self, verdict: Verdict) -> bool {
        let [next, later @ ..] = self.after else { return false };
        let is_key = later.first().is_some_and(|value| value.gap == b"=");
        if next.gap != b" " || !next.is_letters() || is_key || self.is_value_of_result() {
            return false;
        }
        let follows_verb = self.before.last().is_some_and(|word| word.is(VERBS));
        let is_stressed = follows_verb || verdict == Verdict::Unsat && self.word.is_capitals();
        if is_stressed { is_noun(next) } else { !next.is(SEQUELS) }
    }

    /// As in `result: unsat`.
    fn is_value_of_result(&self) -> bool {
        self.word.follows_colon_or_equals() && self.before.last().is_some_and(|key| key.ends_in(RESULT_KEYS))
    }

    /// As in `satisfiable: false`. The short words are also the names of options and of counters.
    fn as_key(&self, verdict: Verdict, value: &Word<'_>) -> Option<(Verdict, Weight)> {
        let stated = if value.is(&["true", "yes"]) {
            verdict
        } else if value.is(&["false", "no"]) {
            opposite(verdict)
        } else {
            // As in `UNSAT: f.cnf`.
            let is_label = self.word.is_capitals() && !value.text[0].is_ascii_digit();
            return (is_label && verdict == Verdict::Unsat).then_some((verdict, Weight::Mention));
        };
        if !self.word.is(&["sat", "unsat"]) {
            return Some((stated, Weight::Report));
        }
        (value.gap.starts_with(b"\"") && (verdict == Verdict::Sat || stated == verdict))
            .then_some((stated, Weight::Mention))
    }

    fn weight(&self, verdict: Verdict) -> Option<Weight> {
        if self.status_mark().is_some() {
            return Some(Weight::Status);
        }
        let key = self.before.iter().rfind(|word| !word.is(&["is", "was"]));
        let has_key = key.is_some_and(|key| key.ends_in(RESULT_KEYS));
        // "Sat" is also a day.
        if self.word.text == b"Sat" && !(has_key && self.after.first().is_none_or(|next| !next.is_digits())) {
            return None;
        }
        if has_key {
            return Some(Weight::Report);
        }
        if self.is_count() {
            return None;
        }
        let label = self.before.last().filter(|word| word.is_letters() && !word.is(LEVELS));
        // `SAT` names the problem far more often than a verdict.
        let is_telling = verdict == Verdict::Unsat || verdict == Verdict::Sat && !self.word.is(&["sat"]);
        let is_in_row = self.follows_formula();
        let is_stated = match label.filter(|_| self.word.gap == b" ") {
            None if self.after.is_empty() && self.word.is_capitals() => {
                let is_prefixed = label.is_none() && !self.before.is_empty();
                // As in `20 = UNSAT`, a legend.
                let is_plain = (is_telling || is_prefixed) && self.word.gap != b" = ";
                return Some(if is_plain { Weight::Report } else { Weight::Mention });
            }
            None => is_telling || self.after.is_empty() || is_in_row,
            Some(verb) if verb.is(VERBS) => !self.before.iter().any(|word| word.is(COMPLAINTS)),
            Some(_) if is_in_row => true,
            Some(_) => {
                is_telling
                    && (self.word.is_capitals() || self.after.is_empty() && self.word.is(&["unsatisfiable"]))
            }
        };
        is_stated.then_some(Weight::Mention)
    }

    /// As in the row `f.cnf kissat unsat 12`.
    fn follows_formula(&self) -> bool {
        let is_formula = |word: &Word<'_>| {
            FORMULA_ENDINGS.iter().any(|ending| memmem::find(word.text, ending.as_bytes()).is_some())
        };
        self.before.iter().rev().take(2).any(is_formula)
    }

    /// As in `solved 3 unsat` and `unsat 12`.
    fn is_count(&self) -> bool {
        let is_small = |word: &Word<'_>| word.is_digits() && word.text.len() <= COUNT_DIGITS;
        let precedes = match self.before {
            [.., label, count] => {
                label.is_letters() && count.gap.ends_with(b" ") && is_small(count) && self.word.gap == b" "
            }
            _ => false,
        };
        let follows = self.after.first().is_some_and(|next| next.follows_blanks() && is_small(next));
        (precedes || follows) && self.word.is(&["sat", "unsat"]) && !self.follows_formula()
    }
}
