//! The edited text with its tiers. An edit scans the chunks that it touches, and more only until
//! the scanner is back in step with the next one.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use ropey::Rope;

use super::chunks::{Chunk, ChunkId, Chunks, Summary};
use super::item_codes::Linter;
use super::items::{Item, for_each_item, shifted};
use super::name::Name;
use super::windows::{Entry, Windows};
use crate::analysis::Span;
use crate::cnf::Var;
use crate::dimacs::grammar::Place;

/// Small enough to scan on a keystroke, large enough for the treap to be cheap.
const CHUNK: usize = 2048;

pub struct Document {
    pub(in crate::analysis) rope: Rope,
    pub(in crate::analysis) chunks: Chunks,
    pub(in crate::analysis) windows: Windows,
    pub(in crate::analysis) named: BTreeSet<(Var, ChunkId)>,
    chunk_size: usize,
}

impl Document {
    pub fn new(text: &str) -> Document {
        Document::with_chunk_size(text, CHUNK)
    }

    pub fn with_chunk_size(text: &str, chunk_size: usize) -> Document {
        let mut document = Document {
            rope: Rope::from_str(text),
            chunks: Chunks::new(),
            windows: Windows::default(),
            named: BTreeSet::new(),
            chunk_size,
        };
        let (chunks, _) = document.cut(text.as_bytes(), Place::LineStart);
        document.splice(0..0, chunks);
        document
    }

    pub fn len(&self) -> usize {
        self.rope.len_bytes()
    }

    pub fn text(&self, span: Span) -> Cow<'_, str> {
        self.rope.byte_slice(span).into()
    }

    /// `span` must lie on character boundaries.
    pub fn edit(&mut self, span: Span, text: &str) {
        let old_len = self.len();
        let (first, chunk) = self.chunks.at(span.start.saturating_sub(1));
        let (start, place) = (first.start, chunk.place);
        let start_char = self.rope.byte_to_char(span.start);
        self.rope.remove(start_char..self.rope.byte_to_char(span.end));
        self.rope.insert(start_char, text);
        // Offsets in `chunks` are still those of the old text.
        let mut end = self.chunks.at(span.end).0.end;
        loop {
            let region = self.text(start..end + text.len() - span.len());
            let (chunks, ends_in) = self.cut(region.as_bytes(), place);
            let is_in_step =
                ends_in == Some(self.chunks.at(end).1.place) && region.len() >= self.chunk_size / 2;
            if end == old_len || is_in_step {
                return self.splice(start..end, chunks);
            }
            end = self.chunks.at(end + (end - start) / 2).0.end;
        }
    }

    /// The chunks of a text, and the place after it if it ends at a boundary.
    fn cut(&self, text: &[u8], place: Place) -> (Vec<Chunk>, Option<Place>) {
        let mut chunks = Vec::new();
        let mut chunk = Chunk { place, ..Chunk::default() };
        let mut start = 0;
        let mut ends_in = None;
        let mut linter = Linter::default();
        for_each_item(text, place, |item| {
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
                    chunk
                        .names
                        .extend(Name::of_comment(&text[start..], span.start - start..span.end - start));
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
            for name in &chunk.names {
                self.named.remove(&(name.var, id));
            }
        }
        self.named.extend(new().flat_map(|(id, chunk)| chunk.names.iter().map(move |name| (name.var, id))));
        self.windows.update(Entry::all(old()), Entry::all(new()));
    }

    /// The first `limit` things that `pick` finds in the chunks that are `wanted`. It gets a chunk's
    /// text, an item of it, and the chunk's offset.
    pub(in crate::analysis) fn collect<T>(
        &self,
        wanted: impl Fn(&Summary) -> bool,
        limit: usize,
        mut pick: impl FnMut(&[u8], Item<'_>, usize) -> Option<T>,
    ) -> Vec<T> {
        let mut found = Vec::new();
        self.chunks.search(wanted, |span, chunk| {
            let text = self.text(span.clone());
            for_each_item(text.as_bytes(), chunk.place, |item| {
                if found.len() < limit {
                    found.extend(pick(text.as_bytes(), item, span.start));
                }
            });
            if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        found
    }

    /// The literals and the span of the clause that touches `offset`, unless it is broken.
    pub(in crate::analysis) fn clause_at(&self, offset: usize) -> Option<(Vec<crate::cnf::Lit>, Span)> {
        let (span, chunk) = self.chunks.at(offset);
        let mut found = None;
        for_each_item(self.text(span.clone()).as_bytes(), chunk.place, |item| {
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
