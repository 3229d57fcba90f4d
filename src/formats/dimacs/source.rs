//! The place in a generator that a comment names, as in `c rest rule (roster.py:42)`.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::base::text::printable;

/// Only so many colons of a comment are tried, from its end, which keeps a long comment linear.
const MOST_COLONS: usize = 8;
/// No system takes a longer path.
const LONGEST_PATH: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    /// The path as it is written. One in parentheses may have spaces, or follow other words.
    pub path: String,
    /// The line, counted from 1.
    pub line: u32,
}

impl Source {
    /// Returns the last source that the text of a comment names, with its span.
    pub fn in_comment(text: &str) -> Option<(Source, Range<usize>)> {
        text.rmatch_indices(':').take(MOST_COLONS).find_map(|(colon, _)| Source::around(text, colon))
    }

    fn around(text: &str, colon: usize) -> Option<(Source, Range<usize>)> {
        let (line, rest) = leading_digits(&text[colon + 1..]);
        let line = line.parse().ok().filter(|&line| line > 0)?;
        let after_column =
            rest.strip_prefix(':').map(leading_digits).filter(|(column, _)| !column.is_empty());
        let rest = after_column.map_or(rest, |(_, rest)| rest);
        let before = &text[..colon];
        let in_parentheses = before.rsplit_once('(').filter(|(_, path)| !path.contains(')'));
        let path = match in_parentheses.filter(|_| rest.starts_with(')')) {
            Some((_, path)) => path.trim_start(),
            None if rest.starts_with(char::is_alphanumeric) => return None,
            None => before.rsplit([' ', '\t', '(', '[']).next()?,
        };
        let span = colon - path.len()..text.len() - rest.len();
        is_file_path(path).then(|| (Source { path: path.into(), line }, span))
    }

    /// Finds the file from the formula's folder, from a folder above that, or from the current folder, since
    /// a generator seldom knows where its output goes.
    pub fn find(&self, formula: Option<&Path>) -> Option<PathBuf> {
        let after_spaces = self.path.match_indices(' ').map(|(space, _)| &self.path[space + 1..]);
        let paths = [&self.path[..]].into_iter().chain(after_spaces).filter(|path| is_file_path(path));
        let formula = formula.and_then(|formula| std::path::absolute(formula).ok());
        let here = std::env::current_dir().ok();
        let folders =
            || formula.iter().flat_map(|formula| formula.ancestors().skip(1)).chain(here.as_deref());
        let found =
            paths.flat_map(|path| folders().map(move |folder| folder.join(path))).find(|path| path.is_file());
        found.map(|path| without_dots(&path))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", printable(&self.path), self.line)
    }
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Tells a file from a time, a ratio or a label by its ending. A path on the network is refused, since even
/// looking for its file would call the host that a stranger's formula names.
fn is_file_path(path: &str) -> bool {
    let is_ending = |ending: &str| {
        ending.starts_with(|c: char| c.is_ascii_alphabetic())
            && ending.chars().all(|c| c.is_ascii_alphanumeric())
    };
    let is_remote = path.contains("://") || path.bytes().take_while(|byte| b"/\\".contains(byte)).count() > 1;
    path.len() <= LONGEST_PATH
        && !is_remote
        && path.rsplit_once('.').is_some_and(|(_, ending)| is_ending(ending))
}

/// An editor knows an open file by its path as written, so links are resolved only where `..` needs that.
fn without_dots(path: &Path) -> PathBuf {
    let climbs = path.components().any(|part| part == std::path::Component::ParentDir);
    climbs.then(|| dunce::canonicalize(path).ok()).flatten().unwrap_or_else(|| path.components().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_is_a_file_with_a_line() {
        let cases = [
            ("c rest rule (roster.py:42)", Some(("roster.py", 42, "roster.py:42"))),
            ("c shift 8:30 (gen/my roster.py:7:12).", Some(("gen/my roster.py", 7, "gen/my roster.py:7:12"))),
            (r"c rule (C:\work\größe.rs:3)", Some((r"C:\work\größe.rs", 3, r"C:\work\größe.rs:3"))),
            ("c roster.py:9: rest (day 3)", Some(("roster.py", 9, "roster.py:9"))),
            ("c [a.py:1] via b.py:2", Some(("b.py", 2, "b.py:2"))),
            ("c ratio (1.5:2), week (day:3), 12:30", None),
            ("c (roster.py:0) (roster.py:) roster.py:4x (roster.py:99999999999)", None),
            (r"c (http://example.org:80) (//host/a.py:1) (\\host\a.py:1)", None),
        ];
        for (comment, expected) in cases {
            let found = Source::in_comment(comment);
            let found =
                found.as_ref().map(|(source, span)| (&source.path[..], source.line, &comment[span.clone()]));
            assert_eq!(found, expected, "{comment}");
        }
    }
}
