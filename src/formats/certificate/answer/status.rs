//! Recognising the line in which a solver gives its verdict, after any prefix.

use memchr::memmem;

use super::lines::tag_offsets;

/// The key that precedes the verdict in the output of `solve --json`.
const JSON_KEY: &str = "\"verdict\"";
const COUNTS: [&str; 3] = ["solutions", "mc", "pmc"];
const OPTIMA: [&str; 4] = ["optimum", "optimal", "optimum_found", "optimum-found"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusLine {
    Sat,
    Unsat,
    Unknown,
    /// A MaxSAT solver's `s OPTIMUM FOUND`.
    Optimum,
    /// PicoSAT ends a listing with `s SOLUTIONS 92`, and a counter may say `s mc 92`.
    Solutions(u64),
}

/// Returns the status after each `s` in the line, with the offset of that `s`. A prefix may have a `c` of its
/// own, so only a `c` right before the `s` makes a comment of it.
pub fn marked(line: &[u8]) -> impl Iterator<Item = (StatusLine, usize)> {
    tag_offsets(line, b's').filter_map(|at| {
        let (word, rest) = leading_word(&line[at + 1..]);
        let status = match named(word) {
            None if COUNTS.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes())) => {
                StatusLine::Solutions(count(rest)?)
            }
            None if is_optimum(word) => {
                let is_found = leading_word(rest).0.eq_ignore_ascii_case(b"found");
                (at == 0 || is_found || word.iter().all(u8::is_ascii_uppercase))
                    .then_some(StatusLine::Optimum)?
            }
            status => status?,
        };
        // In `it's unsat core time` and `2 s SAT solving`, the word is part of a sentence and no verdict.
        let is_prose = at > 0 && matches!(rest, [b' ', b'a'..=b'z', ..]) && word.len() <= "unsat".len();
        let before = line[..at].trim_ascii_end().len();
        let is_comment = tag_offsets(&line[before.saturating_sub(2)..at], b'c').next().is_some();
        (!is_prose && !is_comment).then_some((status, at))
    })
}

/// Recognises MiniSat's verdict, which is alone on its line. After a prefix it must be in capitals, and must
/// not end a sentence or a legend.
pub fn bare(line: &[u8]) -> Option<(StatusLine, usize)> {
    let line = line.trim_ascii_end();
    let start = line.iter().rposition(|byte| !byte.is_ascii_alphabetic()).map_or(0, |at| at + 1);
    let (prefix, word) = line.split_at(start);
    let is_prefixed = matches!(prefix, [.., b' ' | b'\t' | b':' | b']' | b'\'' | b'"'])
        && !matches!(prefix, [.., b'a'..=b'z' | b'=', b' '])
        && word.iter().all(u8::is_ascii_uppercase);
    Some((named(word)?, start)).filter(|_| prefix.is_empty() || is_prefixed)
}

pub fn in_json(line: &[u8]) -> Option<StatusLine> {
    let word = leading_word(json_value(line, JSON_KEY)?.strip_prefix(b"\"")?).0;
    named(word).or(is_optimum(word).then_some(StatusLine::Optimum))
}

/// Returns the rest of the line from the value of a key on. The key is given with its quotes.
pub fn json_value<'a>(line: &'a [u8], key: &str) -> Option<&'a [u8]> {
    let rest = &line[memmem::find(line, key.as_bytes())? + key.len()..];
    Some(rest.trim_ascii_start().strip_prefix(b":")?.trim_ascii_start())
}

/// Recognises `OPTIMUM FOUND` without its `s`, which is an answer only in the log of a MaxSAT problem.
pub fn unmarked_optimum(line: &[u8]) -> Option<(StatusLine, usize)> {
    let at = memmem::find(line, b"OPTIMUM")?;
    line.get(at + "OPTIMUM ".len()..)?.starts_with(b"FOUND").then_some((StatusLine::Optimum, at))
}

fn is_optimum(word: &[u8]) -> bool {
    OPTIMA.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
}

/// Parses a model count. A number with a point is a weight, and no count. A count that is too large
/// saturates, so that it is still a claim.
fn count(text: &[u8]) -> Option<u64> {
    let (digits, rest) = leading_word(text);
    let is_whole = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
    (is_whole && !matches!(rest, [b'.', b'0'..=b'9', ..]))
        .then(|| String::from_utf8_lossy(digits).parse().unwrap_or(u64::MAX))
}

fn named(word: &[u8]) -> Option<StatusLine> {
    let is = |names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()));
    if is(&["sat", "satisfiable"]) {
        Some(StatusLine::Sat)
    } else if is(&["unsat", "unsatisfiable"]) {
        Some(StatusLine::Unsat)
    } else {
        is(&["unknown", "indet", "indeterminate"]).then_some(StatusLine::Unknown)
    }
}

/// Splits off the first word after any blanks. `unsat_core` and `unsat/f.cnf` are whole words.
fn leading_word(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    text.split_at(
        text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_-/".contains(byte)).count(),
    )
}
