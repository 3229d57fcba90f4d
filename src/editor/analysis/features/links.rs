//! The links from comments to the generator's code.

use crate::editor::analysis::Span;
use crate::editor::analysis::live::{Item, TextSnapshot, for_each_item, shifted};
use crate::formats::dimacs::grammar::TokeniserState;
use crate::formats::dimacs::source::Source;

impl TextSnapshot {
    /// Returns the source of each comment that names one, with its span. Editors ask after every edit, so
    /// only the lines with a colon are read.
    pub fn links(&self) -> impl Iterator<Item = (Source, Span)> {
        let starts = self
            .rope
            .chunks()
            .scan(0, |end, chunk| Some((std::mem::replace(end, *end + chunk.len()), chunk)));
        let colons = starts
            .flat_map(|(start, chunk)| memchr::memchr_iter(b':', chunk.as_bytes()).map(move |at| start + at));
        let mut last_line = None;
        colons.filter_map(move |colon| {
            let line = self.rope.byte_to_line(colon);
            (last_line.replace(line) != Some(line)).then(|| self.link_on_line_of(colon))?
        })
    }

    /// Returns the source that a comment on the line of `offset` names, with its span.
    pub fn link_on_line_of(&self, offset: usize) -> Option<(Source, Span)> {
        let line = self.rope.byte_to_line(offset);
        let (start, text) = (self.rope.line_to_byte(line), self.rope.line(line).to_string());
        let mut link = None;
        for_each_item(self.facts.format, text.as_bytes(), TokeniserState::LineStart, |item| {
            if let Item::Comment(comment) = item {
                let found = Source::in_comment(&text[comment.clone()]);
                link = found.map(|(source, span)| (source, shifted(&span, start + comment.start)));
            }
        });
        link
    }
}
