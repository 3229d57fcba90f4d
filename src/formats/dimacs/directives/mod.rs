//! Recognising the comments that direct model counting: projections, weights, multipliers and the type of
//! count. They are kept as text until a command asks for their meaning, so that a faulty one troubles no
//! other command.

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;

use strsim::osa_distance;
use tierce_checker::Lit;

use super::bytes::first_line;
use super::comment::{decode, words};
use super::error::ReadError;
use crate::base::text::quoted;
use crate::formats::diagnostic::{Code, Excerpt, Problem};

/// `c p WORD` is a misspelt directive if the word is within this edit distance of a keyword.
const MOST_TYPOS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Projection,
    /// Arjun's `c p optshow`: the projection, with further variables that it determines.
    Determined,
    Weight,
    Multiplier,
    /// A line such as `c t pwmc`, which says whether the count is projected and weighted.
    Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    pub topic: Topic,
    pub line: u64,
    column: u64,
    text: Vec<u8>,
    /// The offset at which the keywords end. A misspelt keyword is left after it, to be refused as a value.
    values_from: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directives {
    all: Vec<Directive>,
    /// Whether the last directive ran to the end of a piece of the file, and so may go on in the next.
    is_open: bool,
    /// The third number of the header, which declares the size of the projection.
    pub declared_projection: Option<u32>,
}

/// A directive that is not understood.
#[derive(Clone, Debug)]
pub struct BadDirective {
    pub problem: Problem,
    pub excerpt: Excerpt,
}

impl BadDirective {
    pub fn in_file(self, file: &str) -> ReadError {
        ReadError::new(file, self.problem, Some(self.excerpt))
    }
}

impl Directives {
    /// Adds a directive. `may_go_on` says that it reaches the end of a piece of the file.
    pub fn push(&mut self, directive: Directive, may_go_on: bool) {
        self.all.push(directive);
        self.is_open = may_go_on;
    }

    pub(super) fn enter_piece(&mut self, text: &[u8]) {
        if let (true, Some(last)) = (self.is_open, self.all.last_mut()) {
            let rest = first_line(text);
            last.text.extend_from_slice(rest);
            self.is_open = rest.len() == text.len();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn has(&self, topic: Topic) -> bool {
        self.about(topic).next().is_some()
    }

    /// Whether the file has `c t` lines, and all have this letter of `pwmc`.
    pub fn type_has(&self, letter: char) -> bool {
        self.has(Topic::Type) && matches!(self.type_without(letter), Ok(None))
    }

    /// Returns the first `c t` line that lacks this letter of `pwmc`. A line that names another kind of count
    /// is an error.
    pub(super) fn type_without(&self, letter: char) -> Result<Option<&Directive>, Box<BadDirective>> {
        let mut lacking = None;
        for directive in self.about(Topic::Type) {
            if let Some((name, at)) = directive.values().next() {
                let name = name.to_ascii_lowercase();
                if !matches!(&*name, "mc" | "wmc" | "pmc" | "pwmc" | "wpmc") {
                    let message = format!("counts of the type {} are not supported", quoted(name.as_bytes()));
                    return Err(directive.fault(at, message, "the types are mc, wmc, pmc and pwmc"));
                }
                lacking = lacking.or((!name.contains(letter)).then_some(directive));
            }
        }
        Ok(lacking)
    }

    pub fn about(&self, topic: Topic) -> impl Iterator<Item = &Directive> {
        self.all.iter().filter(move |directive| directive.topic == topic)
    }
}

fn opening(comment: &[u8]) -> Option<(Topic, usize)> {
    let mut words = words(comment).map(|(word, at)| (word.strip_suffix(b":").unwrap_or(word), at));
    let is = |word: &[u8], keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
    let (first, _) = words.next().filter(|(first, _)| is(first, "c") || is(first, "cp"))?;
    let (second, second_at) = words.next()?;
    // Without numbers, a comment such as `c ind is the index` is prose.
    let is_number =
        |next: Option<(&[u8], _)>| next.is_some_and(|(word, _)| word.last().is_some_and(u8::is_ascii_digit));
    let ends_list = || comment.trim_ascii_end().ends_with(b" 0");
    if is(second, "ind") {
        return (is_number(words.next()) || ends_list()).then_some((Topic::Projection, second_at.end));
    }
    if is(second, "must") {
        let ((third, _), (fourth, at)) = words.next().zip(words.next())?;
        // `c must multiply by hand` is prose, but Ganak takes the words in capitals for a multiplier.
        let has_factor = second == b"MUST" || comment[at.end..].iter().any(u8::is_ascii_digit);
        return (is(third, "multiply") && is(fourth, "by") && has_factor)
            .then_some((Topic::Multiplier, at.end));
    }
    if is(second, "t") {
        let name = words.next()?.0.to_ascii_lowercase();
        return (name.ends_with(b"mc") || name.starts_with(b"amc")).then_some((Topic::Type, second_at.end));
    }
    let (keyword, keyword_at) = match second {
        _ if is(first, "cp") => (second, second_at),
        [b'p' | b'P'] => words.next()?,
        [b'p' | b'P', glued @ ..] if is(glued, "show") || is(glued, "weight") => (glued, second_at),
        _ => return None,
    };
    let keyword = String::from_utf8_lossy(keyword).to_ascii_lowercase();
    let has_values = is_number(words.next()) || ends_list();
    let topics = [("show", Topic::Projection), ("optshow", Topic::Determined), ("weight", Topic::Weight)];
    topics.into_iter().find_map(|(known, topic)| match osa_distance(&keyword, known) {
        0 => Some((topic, keyword_at.end)),
        typos => (typos <= MOST_TYPOS && has_values).then_some((topic, keyword_at.start)),
    })
}

/// Returns the variables of a projection, or the literal of a weight, with their spans in the comment. A
/// faulty directive gives those that it has.
pub fn located_literals(comment: &str) -> Vec<(Lit, Range<usize>)> {
    // A no-break space has two bytes, so two spaces in its place keep the offsets.
    let spaced =
        if comment.contains('\u{a0}') { comment.replace('\u{a0}', "  ").into() } else { Cow::from(comment) };
    let Some(directive) = Directive::of(spaced.as_bytes(), 0, || 1) else { return Vec::new() };
    let literal = |(word, at): (&str, _)| Some((Lit::from_dimacs(word.parse().ok()?)?, at));
    let values = directive.values().take_while(|(word, _)| *word != "0" && !word.starts_with('#'));
    match directive.topic {
        Topic::Projection | Topic::Determined => {
            values.filter_map(literal).filter(|(lit, _)| lit.is_positive()).collect()
        }
        Topic::Weight => values.take(1).filter_map(literal).collect(),
        Topic::Multiplier | Topic::Type => Vec::new(),
    }
}

impl Directive {
    /// Returns the directive that a comment on this line is, if it is one. Only then is `column` called for
    /// the column at which the comment starts.
    pub fn of(comment: &[u8], line: u64, column: impl FnOnce() -> u64) -> Option<Directive> {
        // Text that was pasted from a page may have no-break spaces.
        let text = if comment.contains(&0xa0) {
            Cow::Owned(decode(comment).replace('\u{a0}', " ").into_bytes())
        } else {
            Cow::Borrowed(comment)
        };
        let (topic, values_from) = opening(&text)?;
        Some(Directive { topic, line, column: column(), text: text.into_owned(), values_from })
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Returns the words after the keywords, with their spans.
    pub(super) fn values(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        words(&self.text[self.values_from..]).map(|(word, at)| {
            let place = self.values_from + at.start..self.values_from + at.end;
            (str::from_utf8(word).unwrap_or("\u{fffd}"), place)
        })
    }

    pub(super) fn whole(&self) -> Range<usize> {
        0..self.text.len()
    }

    pub(super) fn fault(&self, at: Range<usize>, message: String, remedy: &str) -> Box<BadDirective> {
        let column = self.column + String::from_utf8_lossy(&self.text[..at.start]).chars().count() as u64;
        Box::new(BadDirective {
            problem: Problem::new(Code::BadDirective, message, remedy),
            excerpt: Excerpt::new(&self.text, at, self.line, column),
        })
    }
}
