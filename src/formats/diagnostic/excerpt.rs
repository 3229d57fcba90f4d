//! Showing a finding in a terminal, with a short piece of the line that it is about.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Problem, Severity};
use crate::base::text::is_unprintable;

/// This width exceeds that of any excerpt, so that the renderer does not cut one again.
const RENDERED_WIDTH: usize = 200;
/// The number of bytes kept on each side of the marked text. Up to twice as many of the marked text are kept.
const CONTEXT: usize = 36;

/// A place in a file with the text around it. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub line: u64,
    pub column: u64,
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    /// Makes the excerpt for `span` of `source`. The span is cut at the end of its first line.
    pub fn new(source: &[u8], span: Range<usize>, line: u64, column: u64) -> Excerpt {
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let continues = |at: usize| source.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
        let boundary = |at: usize| (at..at + 3).find(|&at| !continues(at)).unwrap_or(at);

        let earliest = boundary(span.start.saturating_sub(CONTEXT)).min(span.start);
        let line_start = source[earliest..span.start].iter().rposition(is_break);
        let before = &source[line_start.map_or(earliest, |at| earliest + at + 1)..span.start];
        let marked_end = boundary(span.end.min(span.start + 2 * CONTEXT));
        let latest = boundary(marked_end + CONTEXT).min(source.len());
        let line_end = source[span.start..latest].iter().position(is_break);
        let end = line_end.map_or(latest, |at| span.start + at);
        let marked_end = marked_end.min(end);

        let mut text = String::new();
        if shown(before).count() as u64 + 1 < column {
            text.push_str("...");
        }
        text.extend(shown(before));
        let start = text.len();
        text.extend(shown(&source[span.start..marked_end]));
        let marked = start..text.len();
        text.extend(shown(&source[marked_end..end]));
        if source.get(end).is_some_and(|byte| !is_break(byte)) {
            text.push_str("...");
        }
        Excerpt { line, column, text, marked }
    }

    /// Makes the excerpt for the same place in another text that has the same lines and columns.
    pub fn in_text(&self, text: &str) -> Excerpt {
        let is_line_start = |&at: &usize| match text.as_bytes()[..at] {
            [] | [.., b'\n'] => true,
            [.., b'\r'] => !text[at..].starts_with('\n'),
            _ => false,
        };
        let line_start =
            (0..=text.len()).filter(is_line_start).nth(self.line as usize - 1).unwrap_or(text.len());
        let after = |start: usize, chars: usize| {
            text[start..].char_indices().nth(chars).map_or(text.len(), |(at, _)| start + at)
        };
        let start = after(line_start, self.column as usize - 1);
        let end = after(start, self.text[self.marked.clone()].chars().count());
        Excerpt::new(text.as_bytes(), start..end, self.line, self.column)
    }

    /// Converts the excerpt for the renderer. A related place has a note, and the finding's own has none.
    fn snippet<'a>(&'a self, path: &'a str, note: Option<&'a str>) -> Snippet<'a, Annotation<'a>> {
        let kind = if note.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let mark = kind.span(self.marked.clone()).label(note);
        Snippet::source(&self.text).path(path).line_start(self.line as usize).annotation(mark)
    }

    /// Corrects the column in the rendered text. The library counts columns from the start of the excerpt,
    /// which may be in mid-line.
    fn with_true_column(&self, rendered: &str, path: &str) -> String {
        let place = |column| format!("{path}:{}:{column}", self.line);
        let counted = self.text[..self.marked.start].chars().count() as u64 + 1;
        rendered.replacen(&place(counted), &place(self.column), 1)
    }
}

fn shown(bytes: &[u8]) -> impl Iterator<Item = char> {
    let chars = bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().first().map(|_| char::REPLACEMENT_CHARACTER))
    });
    chars.map(|c| match c {
        '\t' => ' ',
        c if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        c => c,
    })
}

/// Renders a finding as text, with colour codes if `styled`. Each related place comes with a note, and `more`
/// counts those left out. `path` is printed as it is, without escaping.
pub fn render_with_related(
    problem: &Problem,
    severity: Severity,
    path: &str,
    excerpt: Option<&Excerpt>,
    (related, notes): (&[(Excerpt, &str)], &[String]),
    styled: bool,
) -> String {
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let title = format!("{} [{}]", problem.message, problem.code.name());
    let mut group = Group::with_title(level.primary_title(title));
    group = match excerpt {
        Some(excerpt) => group.element(excerpt.snippet(path, None)),
        None => group.element(Origin::path(path)),
    };
    for (place, note) in related {
        group = group.element(place.snippet(path, Some(note)));
    }
    group = group.elements(notes.iter().map(|note| Level::NOTE.message(note)));
    if !problem.remedy.is_empty() {
        group = group.element(Level::HELP.message(&problem.remedy));
    }
    let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
    let rendered = renderer.term_width(RENDERED_WIDTH).render(&[group]);
    let excerpts = excerpt.into_iter().chain(related.iter().map(|(place, _)| place));
    excerpts.fold(rendered, |rendered, excerpt| excerpt.with_true_column(&rendered, path))
}
