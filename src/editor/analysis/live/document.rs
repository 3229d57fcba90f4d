//! The edited text with its tiers, which are updated incrementally. An edit scans the chunks that it touches,
//! and further ones only until the scanner is back in step with the next chunk.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use ropey::Rope;
use tierce_checker::Lit;

use super::chunks::{Chunk, ChunkSummary, Chunks};
use super::history::{EditedRegion, History};
use super::inline_returns::InlineReturns;
use super::item_codes::ItemLinter;
use super::items::{Item, for_each_item, shifted};
use super::name::Name;
use super::name_index::ChunkNameIndex;
use super::windows::{WindowEntry, Windows};
use crate::editor::analysis::{Shift, Span};
use crate::formats::dimacs::WcnfPolicy;
use crate::formats::dimacs::grammar::{Format, TokeniserState};

/// A chunk of this many bytes is small enough to scan on a keystroke, and large enough for the treap to be
/// cheap.
const CHUNK: usize = 2048;
/// The clauses of an edit of more bytes than this are not compared with those that it replaces.
const MOST_COMPARED: usize = 1 << 20;

pub struct Document {
    pub(in crate::editor::analysis) rope: Rope,
    pub(in crate::editor::analysis) chunks: Chunks,
    pub(in crate::editor::analysis) windows: Windows,
    pub(super) named: ChunkNameIndex,
    pub(in crate::editor::analysis) history: History,
    /// The lone CRs of the text, or `None` if the editor ends a line at a lone CR, as the rope does.
    pub(super) inline_returns: Option<InlineReturns>,
    /// The file that the text is of, if it has one.
    pub(super) path: Option<Arc<Path>>,
    /// The format in which the chunks have been scanned.
    pub(in crate::editor::analysis) format: Format,
    chunk_size: usize,
}

impl Document {
    pub fn new(text: &str) -> Document {
        Document::at(text, None)
    }

    /// The path tells WCNF without a header, and where the files are that claims name.
    pub fn at(text: &str, path: Option<&Path>) -> Document {
        Document::with_chunk_size(text, path, CHUNK)
    }

    /// Makes the document one for an editor that ends lines only at an LF.
    pub fn with_inline_returns(self) -> Document {
        Document { inline_returns: Some(InlineReturns::of(&self.text(0..self.len()))), ..self }
    }

    /// Returns a document with the same text, scanned afresh.
    pub fn reopened(&self) -> Document {
        let reopened =
            Document::with_chunk_size(&self.text(0..self.len()), self.path.as_deref(), self.chunk_size);
        if self.inline_returns.is_some() { reopened.with_inline_returns() } else { reopened }
    }

    pub fn with_chunk_size(text: &str, path: Option<&Path>, chunk_size: usize) -> Document {
        let presumed = presumed_format(path);
        let mut document = Document {
            rope: Rope::from_str(text),
            chunks: Chunks::new(),
            windows: Windows::default(),
            named: ChunkNameIndex::default(),
            history: History::default(),
            inline_returns: None,
            path: path.map(Arc::from),
            format: presumed.shown_by(text.as_bytes(), TokeniserState::LineStart).unwrap_or(presumed),
            chunk_size,
        };
        let (chunks, _) = document.cut(text.as_bytes(), TokeniserState::LineStart);
        document.splice(0..0, chunks);
        document
    }

    /// Scans the whole text again if its first header or clause now shows the other format.
    fn follow_format(&mut self) {
        let (presumed, mut shown) = (presumed_format(self.path.as_deref()), None);
        let has_content = |summary: &ChunkSummary| {
            summary.clauses + summary.headers > 0 || summary.codes.iter().any(|&count| count > 0)
        };
        self.chunks.search(has_content, |span, chunk| {
            shown = presumed.shown_by(self.text(span).as_bytes(), chunk.place);
            if shown.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if shown.unwrap_or(presumed) != self.format {
            let revision = self.history.revision + 1;
            *self = self.reopened();
            self.history.revision = revision;
        }
    }

    pub fn len(&self) -> usize {
        self.rope.len_bytes()
    }

    pub fn text(&self, span: Span) -> Cow<'_, str> {
        self.rope.byte_slice(span).into()
    }

    /// Replaces `span` with `text`. What the new text has in common with the old at either end is left alone,
    /// so a file that is sent whole costs little more than its changes.
    pub fn edit(&mut self, span: Span, text: &str) -> Shift {
        let is_boundary = |at: usize| self.rope.char_to_byte(self.rope.byte_to_char(at)) == at;
        debug_assert!(is_boundary(span.start) && is_boundary(span.end));
        let (span, text) = self.narrowed(span, text);
        let shift = Shift { replaced: span.clone(), new_length: text.len() };
        let old_rope = self.rope.clone();
        let old_len = self.len();
        let (first, chunk) = self.chunks.at(span.start.saturating_sub(1));
        let (start, place) = (first.start, chunk.place);
        let start_char = self.rope.byte_to_char(span.start);
        self.rope.remove(start_char..self.rope.byte_to_char(span.end));
        self.rope.insert(start_char, text);
        if let Some(returns) = &mut self.inline_returns {
            returns.follow(&shift, &self.rope);
        }
        // Offsets in `chunks` are still those of the old text.
        let mut end = self.chunks.at(span.end).0.end;
        loop {
            let region = self.text(start..end + text.len() - span.len());
            let (chunks, ends_in) = self.cut(region.as_bytes(), place);
            let is_in_step =
                ends_in == Some(self.chunks.at(end).1.place) && region.len() >= self.chunk_size / 2;
            if end == old_len || is_in_step {
                let region = (region.len().max(end - start) <= MOST_COMPARED).then(|| region.into_owned());
                let texts = region.map(|new| (String::from(old_rope.byte_slice(start..end)), new));
                let edited = texts.as_ref().map(|(old, new)| EditedRegion {
                    start,
                    format: self.format,
                    place,
                    old,
                    new,
                });
                self.history.record(&shift, edited);
                self.splice(start..end, chunks);
                self.follow_format();
                return shift;
            }
            end = self.chunks.at(end + (end - start) / 2).0.end;
        }
    }

    fn narrowed<'t>(&self, span: Span, text: &'t str) -> (Span, &'t str) {
        let new = text.as_bytes();
        let most = span.len().min(new.len());
        // Only whole words are trimmed, so that neither a character nor a CRLF is cut in two.
        let ends_word = |byte: &u8| matches!(byte, b' ' | b'\n');
        let same =
            self.rope.bytes_at(span.start).zip(&new[..most]).take_while(|(old, new)| old == *new).count();
        let start = new[..same].iter().rposition(ends_word).map_or(0, |at| at + 1);
        let backward = self.rope.bytes_at(span.end).reversed().zip(new.iter().rev());
        let same = backward.take(most - start).take_while(|(old, new)| old == *new).count();
        let end = new[new.len() - same..].iter().position(ends_word).map_or(0, |at| same - at - 1);
        (span.start + start..span.end - end, &text[start..text.len() - end])
    }

    /// Makes the document as it would be if it had been opened with this text.
    #[cfg(any(test, feature = "fuzzing"))]
    pub fn forget_edits(&mut self) {
        self.history = History::default();
    }

    /// Scans a text into chunks. If it ends at a boundary, this also returns the tokeniser's state there.
    fn cut(&self, text: &[u8], place: TokeniserState) -> (Vec<Chunk>, Option<TokeniserState>) {
        let mut chunks = Vec::new();
        let mut chunk = Chunk { place, ..Chunk::default() };
        let mut start = 0;
        let mut ends_in = None;
        let mut linter = ItemLinter::default();
        for_each_item(self.format, text, place, |item| {
            let summary = &mut chunk.summary;
            let slide = linter.examine(&item, |code| summary.codes[code as usize] += 1);
            match item {
                Item::Clause(clause) => {
                    summary.clauses += 1;
                    let vars = clause.lits.iter().map(|lit| lit.var().to_dimacs());
                    summary.max_var = vars.fold(summary.max_var, u32::max);
                    let span = (clause.span.start - start) as u32..(clause.span.end - start) as u32;
                    chunk.slides.extend(slide.map(|slide| (slide, span)));
                }
                Item::Comment(span) => {
                    let span = span.start - start..span.end - start;
                    chunk.names.extend(Name::all_of_comment(&text[start..], span));
                }
                Item::Header(..) => summary.headers += 1,
                Item::Unclosed(_) => summary.unclosed_lines += 1,
                Item::Flaw(..) => {}
                Item::Boundary(at, place) if at == text.len() => ends_in = Some(place),
                Item::Boundary(at, place) => {
                    if at - start >= self.chunk_size && text.len() - at >= self.chunk_size / 2 {
                        summary.bytes = at - std::mem::replace(&mut start, at);
                        let slides = Vec::with_capacity(chunk.slides.len() + 4);
                        chunks
                            .push(std::mem::replace(&mut chunk, Chunk { place, slides, ..Chunk::default() }));
                    }
                }
            }
        });
        chunk.summary.bytes = text.len() - start;
        chunks.extend((start < text.len()).then_some(chunk));
        (chunks, ends_in)
    }

    fn splice(&mut self, span: Span, chunks: Vec<Chunk>) {
        let (old, ids) = self.chunks.splice(span, chunks);
        let old = || old.iter().map(|(id, chunk)| (*id, chunk));
        let new = || ids.iter().map(|&id| (id, self.chunks.get(id)));
        for (id, chunk) in old() {
            self.named.remove(id, chunk);
        }
        for (id, chunk) in new() {
            self.named.insert(id, chunk);
        }
        self.windows.update(WindowEntry::all(old()), WindowEntry::all(new()));
    }

    /// Returns the first `limit` things that `pick` finds in the chunks that are `wanted`. `pick` gets a
    /// chunk's text, an item of it, and the chunk's offset.
    pub(in crate::editor::analysis) fn collect<T>(
        &self,
        wanted: impl Fn(&ChunkSummary) -> bool,
        limit: usize,
        mut pick: impl FnMut(&[u8], Item<'_>, usize) -> Option<T>,
    ) -> Vec<T> {
        let mut found = Vec::new();
        self.chunks.search(wanted, |span, chunk| {
            let text = self.text(span.clone());
            for_each_item(self.format, text.as_bytes(), chunk.place, |item| {
                if found.len() < limit {
                    found.extend(pick(text.as_bytes(), item, span.start));
                }
            });
            if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        found
    }

    /// Returns the literals and the span of the clause that touches `offset`, unless it is broken.
    pub(in crate::editor::analysis) fn clause_at(&self, offset: usize) -> Option<(Vec<Lit>, Span)> {
        let (span, chunk) = self.chunks.at(offset);
        let mut found = None;
        for_each_item(self.format, self.text(span.clone()).as_bytes(), chunk.place, |item| {
            if let Item::Clause(clause) = item
                && !clause.is_broken
                && (clause.span.start..=clause.span.end).contains(&(offset - span.start))
            {
                found = Some((clause.lits.to_vec(), shifted(&clause.span, span.start)));
            }
        });
        found
    }
}

fn presumed_format(path: Option<&Path>) -> Format {
    path.map_or(Format::Cnf, |path| WcnfPolicy::Allowed.presumed(&path.to_string_lossy()))
}
