//! Dividing a file into sections under their heading comments, for an outline, for folding, and for
//! explanations.

use std::sync::Arc;

use crate::base::text::counted;
use crate::editor::analysis::Span;
use crate::editor::analysis::live::{TextSnapshot, unescaped};
use crate::formats::dimacs::comment;
use crate::formats::dimacs::source::Source;

/// A title is made of at most this many lines of a block of comments: the last ones that have words. An
/// earlier line is added if it names the source.
const TITLE_LINES: usize = 3;

pub struct Section {
    /// The title is `None` for a block of comments without words, which only ends the section before it.
    pub title: Option<Arc<str>>,
    pub heading: Span,
    /// The place in the generator that the heading names.
    pub source: Option<Source>,
    /// The section reaches from its heading to the last text before the next heading.
    pub span: Span,
}

impl TextSnapshot {
    /// Returns the blocks of names and the sections of clauses, in order.
    pub fn outline(&self) -> Vec<Section> {
        let comments = self.comments();
        let is_heading =
            |name: &Span| comments.headings.binary_search_by_key(&name.start, |span| span.start).is_ok();
        let spans = comments.namings.into_iter().map(|(span, _)| span);
        let spans: Vec<Span> = spans.filter(|span| !is_heading(span)).collect();
        let blocks = spans.chunk_by(|a, b| self.is_next_line(a, b)).filter(|block| block.len() > 1);
        let names = blocks.map(|block| Section {
            title: Some(counted(block.len(), "name").into()),
            heading: block[0].start..self.end_before(block[0].end),
            source: None,
            span: block[0].start..block[block.len() - 1].end,
        });
        let mut all: Vec<Section> = names.chain(self.sections(&comments.headings)).collect();
        all.sort_by_key(|section| section.span.start);
        for next in 1..all.len() {
            all[next - 1].span.end = all[next - 1].span.end.min(self.end_before(all[next].span.start));
        }
        all
    }

    /// Returns the offset from which a comment can be a heading. What stands above the header describes the
    /// file.
    pub(super) fn clauses_start(&self) -> usize {
        self.facts.header.map_or(0, |_| self.facts.anchor.end)
    }

    pub(in crate::editor::analysis) fn sections(&self, comments: &[Span]) -> Vec<Section> {
        let top = self.clauses_start();
        let comments = comments.iter().filter(|span| span.start >= top && !self.is_commented_out(span));
        let comments: Vec<Span> = comments.cloned().collect();
        let mut sections: Vec<Section> = Vec::new();
        for block in comments.chunk_by(|a, b| self.is_next_line(a, b)) {
            let heading = block[0].start..self.end_before(block[block.len() - 1].end);
            if let Some(previous) = sections.last_mut() {
                previous.span.end = self.end_before(heading.start);
            }
            let span = heading.start..self.end_before(self.rope.len_bytes());
            let source = block.iter().rev().find_map(|span| Source::in_comment(&self.comment_text(span)));
            let source = source.map(|(source, _)| source);
            sections.push(Section { title: self.title(block), heading, source, span });
        }
        sections
    }

    fn title(&self, block: &[Span]) -> Option<Arc<str>> {
        let texts = block.iter().rev().map(|span| self.comment_text(span));
        let mut worded = texts.filter(|text| text.chars().any(char::is_alphabetic));
        let mut lines: Vec<String> = worded.by_ref().take(TITLE_LINES).collect();
        let names_source = |line: &String| Source::in_comment(line).is_some();
        if !lines.iter().any(names_source) {
            lines.extend(worded.find(names_source));
        }
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join(" ").into())
    }

    /// Whether the comment is a clause that is commented out. Such a clause stays in its section, and is no
    /// heading.
    fn is_commented_out(&self, comment: &Span) -> bool {
        let text = self.comment_text(comment);
        let mut numbers = text.split_ascii_whitespace().map_while(|word| word.parse::<i64>().ok());
        numbers.any(|number| number == 0)
    }

    fn comment_text(&self, comment: &Span) -> String {
        let text = self.rope.byte_slice(comment.start + 1..comment.end).to_string();
        comment::decode(&unescaped(text.as_bytes())).trim().into()
    }

    fn is_next_line(&self, earlier: &Span, later: &Span) -> bool {
        self.rope.byte_to_line(earlier.start) + 1 == self.rope.byte_to_line(later.start)
    }

    /// Returns the offset at which the text before `offset` ends, without its trailing blanks.
    fn end_before(&self, offset: usize) -> usize {
        offset - self.rope.bytes_at(offset).reversed().take_while(u8::is_ascii_whitespace).count()
    }
}
