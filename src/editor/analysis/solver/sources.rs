//! Which lines of the generator wrote which clauses, as the headings say.

use rustc_hash::FxHashMap;

use super::sections::Section;
use crate::base::text::listed;
use crate::editor::analysis::Span;
use crate::editor::analysis::live::TextSnapshot;
use crate::formats::dimacs::source::Source;
use crate::formats::dimacs::vocabulary;

/// A citation gives at most this many lines of the formula.
const MOST_LINES: usize = 5;

/// The sections that have a source, in the order of the text.
#[derive(Default)]
pub struct Sources(Vec<Section>);

pub struct SourceCitation {
    pub source: Source,
    /// What the source has written, as in `wrote lines 7 and 9: rest rule`.
    pub message: String,
}

impl Sources {
    pub(super) fn of(mut sections: Vec<Section>) -> Sources {
        sections.retain(|section| section.source.is_some());
        Sources(sections)
    }

    /// Returns the sources of those places that are in clauses, each once, in the order of the places.
    pub fn cite<'a>(
        &self,
        snapshot: &TextSnapshot,
        places: impl Iterator<Item = &'a Span>,
    ) -> Vec<SourceCitation> {
        let mut cited: Vec<(&Source, &Section, Vec<usize>)> = Vec::new();
        let mut indices = FxHashMap::default();
        for place in places {
            let Some(section @ Section { source: Some(source), .. }) = self.section_at(place.start) else {
                continue;
            };
            let line = snapshot.rope.byte_to_line(place.start);
            // A claim or a name may stand among the clauses of a section, and is not its work.
            if matches!(
                snapshot.rope.line(line).bytes().find(|byte| !byte.is_ascii_whitespace()),
                Some(b'c' | b'C')
            ) {
                continue;
            }
            let index = *indices.entry(source).or_insert_with(|| {
                cited.push((source, section, Vec::new()));
                cited.len() - 1
            });
            cited[index].2.push(line + 1);
        }
        let citation = |(source, section, lines): (&Source, _, _)| SourceCitation {
            source: source.clone(),
            message: message(section, lines),
        };
        cited.into_iter().map(citation).collect()
    }

    fn section_at(&self, offset: usize) -> Option<&Section> {
        let started = self.0.partition_point(|section| section.span.start <= offset);
        self.0[..started].last().filter(|section| offset < section.span.end)
    }
}

fn message(section: &Section, mut lines: Vec<usize>) -> String {
    lines.sort_unstable();
    lines.dedup();
    let shown: Vec<String> = lines.iter().take(MOST_LINES).map(ToString::to_string).collect();
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    let wrote = format!("wrote {noun} {}", listed(&shown, lines.len() - shown.len()));
    match without_source(section.title.as_deref().unwrap_or_default()) {
        title if title.is_empty() => wrote,
        title => format!("{wrote}: {}", vocabulary::shown(&title)),
    }
}

fn without_source(title: &str) -> String {
    let Some((_, span)) = Source::in_comment(title) else { return title.into() };
    let before = title[..span.start].trim_end_matches(['(', '[', ' ']);
    let after = title[span.end..].trim_start_matches([')', ']', ':', ' ']);
    format!("{before} {after}").trim().into()
}
