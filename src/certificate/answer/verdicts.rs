//! Whether a line of a log states a verdict, and how plainly.

use super::lines;
use super::words::{Word, words};

/// A verdict that follows one of these is the result of a run.
const RESULT_KEYS: &[&str] =
    &["result", "verdict", "status", "answer", "outcome", "returned", "returns", "says", "reports", "got"];
/// A verdict that follows one of these is a setting or a hope.
#[rustfmt::skip]
const OPTION_KEYS: &[&str] = &[
    "mode", "config", "configuration", "option", "options", "preset", "profile", "strategy", "target",
    "phase", "feature", "features", "name", "tag", "tags", "label", "suite", "category", "filter", "expect",
    "expected", "expecting", "directory", "folder", "dir", "branch", "tuned", "test", "tests",
];
/// A verdict that comes a few words after one of these is not stated.
const CONDITIONS: &[&str] =
    &["if", "when", "whether", "unless", "until", "assuming", "or", "cannot", "maybe"];
/// How far a condition reaches, in words.
const CLAUSE: usize = 4;
/// A verdict that follows one of these is stated in a sentence.
const VERBS: &[&str] = &["is", "was", "are", "proved", "proven", "found", "shown", "as"];
/// A sentence with one of these is a compiler's or a package manager's.
const COMPLAINTS: &[&str] = &["warning", "error", "note", "help", "hint"];
/// What ends the prefix of a logger that puts no punctuation there.
const LEVELS: &[&str] = &["trace", "debug", "info", "notice", "warn", "warning", "stdout", "stderr"];
/// Any other word right after a verdict makes an adjective of it, as in `unsat core`.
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
    /// A sentence or a table has the word, as in `f.cnf is unsat`.
    Mention,
    /// A script gives it as its result, as in `result: unsat`.
    Report,
    /// A solver's own line: `s UNSATISFIABLE` after any prefix, or the word alone.
    Status,
}

#[derive(Clone, Copy)]
pub struct Statement {
    pub verdict: Verdict,
    pub weight: Weight,
    /// Where the solver's own text starts in the line.
    pub start: usize,
    pub is_alone: bool,
}

/// What a line states that does not open as a comment.
pub fn statements(line: &[u8]) -> Vec<Statement> {
    if !may_state(line) {
        return Vec::new();
    }
    let words = words(line);
    let comment = lines::marks(line, b'c').next().unwrap_or(line.len());
    let mut found = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let context = Context { before: &words[..index], word, after: &words[index + 1..] };
        let Some((verdict, weight)) = context.read() else { continue };
        // A prefix may have a `c` of its own, so a status line is believed unless it is commented out.
        let is_believed = weight == Weight::Status
            && !matches!(context.before, [.., c, s] if c.start == comment && s.follows_blanks());
        if word.start < comment || is_believed {
            let start = context.status_mark().unwrap_or(word).start;
            found.push(Statement { verdict, weight, start, is_alone: words.len() == 1 });
        }
    }
    // A heading or a tally has both words.
    let has = |verdict| words.iter().any(|word| verdict_of(word) == Some(verdict));
    if has(Verdict::Sat) && has(Verdict::Unsat) {
        found.retain(|statement| statement.weight > Weight::Mention);
    }
    found
}

/// A quick test that spares most lines the splitting into words.
fn may_state(line: &[u8]) -> bool {
    line.windows(3).any(|three| {
        let lower = [three[0] | 0x20, three[1] | 0x20, three[2] | 0x20];
        matches!(&lower, b"sat" | b"unk" | b"ind" | b"lut")
    })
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

fn opposite(verdict: Verdict) -> Verdict {
    match verdict {
        Verdict::Sat => Verdict::Unsat,
        Verdict::Unsat => Verdict::Sat,
        Verdict::Unknown => Verdict::Unknown,
    }
}

/// A word in its line.
struct Context<'a> {
    before: &'a [Word<'a>],
    word: &'a Word<'a>,
    after: &'a [Word<'a>],
}

impl<'a> Context<'a> {
    fn read(&self) -> Option<(Verdict, Weight)> {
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
        if self.is_adjective() || self.word.text.contains(&b'_') {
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
    fn status_mark(&self) -> Option<&'a Word<'a>> {
        let (mark, earlier) = self.before.split_last()?;
        let is_contraction = mark.gap == b"'" && earlier.last().is_some_and(|word| !word.is(&["b"]));
        (mark.is(&["s"]) && self.word.follows_blanks() && !is_contraction).then_some(mark)
    }

    fn is_conditional(&self) -> bool {
        self.before.iter().rev().take(CLAUSE).any(|word| word.is(CONDITIONS))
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
            [.., key] => {
                key.is(OPTION_KEYS) && !self.word.gap.contains(&b']') || is_flag(key) || is_first_in_list
            }
            [] => false,
        }
    }

    fn is_adjective(&self) -> bool {
        self.after.first().is_some_and(|next| next.follows_blanks() && next.is_letters() && !next.is(SEQUELS))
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
        (verdict == Verdict::Sat && value.gap.starts_with(b"\"")).then_some((stated, Weight::Mention))
    }

    fn weight(&self, verdict: Verdict) -> Option<Weight> {
        if self.status_mark().is_some() {
            return Some(Weight::Status);
        }
        let key = self.before.iter().rfind(|word| !word.is(&["is", "was"]));
        if key.is_some_and(|key| key.ends_in(RESULT_KEYS)) {
            return Some(Weight::Report);
        }
        // "Sat" is a day.
        if self.is_count() || self.word.text == b"Sat" {
            return None;
        }
        let previous = self.before.last().filter(|_| self.word.follows_blanks());
        let in_sentence = previous.filter(|word| word.is_letters() && !word.is(LEVELS));
        // `SAT` names the problem far more often than a verdict.
        let is_telling = verdict == Verdict::Unsat || !self.word.is(&["sat"]);
        let is_stated = match in_sentence {
            None if self.after.is_empty() && self.word.is_capitals() => return Some(Weight::Report),
            None => is_telling || self.after.is_empty(),
            Some(verb) if verb.is(VERBS) => !self.before.iter().any(|word| word.is(COMPLAINTS)),
            Some(_) => {
                is_telling
                    && (self.word.is_capitals() || self.after.is_empty() && self.word.is(&["unsatisfiable"]))
            }
        };
        is_stated.then_some(Weight::Mention)
    }

    /// As in `solved 3 unsat` and `unsat 12`.
    fn is_count(&self) -> bool {
        let is_small = |word: &Word<'_>| word.is_digits() && word.text.len() <= COUNT_DIGITS;
        let precedes = matches!(self.before, [.., label, count] if is_small(count) && label.is_letters() && count.gap.ends_with(b" "));
        let follows = self.after.first().is_some_and(|next| next.follows_blanks() && is_small(next));
        (precedes && self.word.gap == b" " || follows) && self.word.is(&["sat", "unsat"])
    }
}
