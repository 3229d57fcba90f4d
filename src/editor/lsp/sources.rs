//! Turning the sources that comments name into places in the generator's files.

use std::collections::HashMap;
use std::path::PathBuf;

use tower_lsp::lsp_types::{DiagnosticRelatedInformation, DocumentLink, Location, Position, Range, Url};

use super::convert::DocumentView;
use crate::editor::analysis::SourceCitation;
use crate::formats::dimacs::source::Source;

const MOST_LINKS: usize = 20_000;

/// Finds the files of one formula's sources, and looks for each only once.
pub struct SourceFinder {
    formula: Option<PathBuf>,
    files: HashMap<String, Option<Url>>,
}

impl SourceFinder {
    pub fn new(view: &DocumentView) -> SourceFinder {
        SourceFinder { formula: view.path_on_disk(), files: HashMap::new() }
    }

    /// Returns `None` if there is no such file.
    pub fn location(&mut self, source: &Source) -> Option<Location> {
        let find = || Url::from_file_path(source.find(self.formula.as_deref())?).ok();
        let uri = self.files.entry(source.path.clone()).or_insert_with(find).clone()?;
        let start = Position::new(source.line - 1, 0);
        Some(Location::new(uri, Range::new(start, start)))
    }

    pub fn locate(&mut self, citations: Vec<SourceCitation>) -> Vec<DiagnosticRelatedInformation> {
        let locate = |SourceCitation { source, message }| {
            Some(DiagnosticRelatedInformation { location: self.location(&source)?, message })
        };
        citations.into_iter().filter_map(locate).collect()
    }
}

pub fn links(view: &DocumentView) -> Vec<DocumentLink> {
    let mut finder = SourceFinder::new(view);
    let links = view.snapshot.links().take(MOST_LINKS).filter_map(|(source, span)| {
        let mut target = finder.location(&source)?.uri;
        target.set_fragment(Some(&format!("L{}", source.line)));
        Some(DocumentLink { range: view.range(&span), target: Some(target), tooltip: None, data: None })
    });
    links.collect()
}

/// Returns the source that the comment at `offset` names.
pub fn definition(view: &DocumentView, offset: usize) -> Option<Location> {
    SourceFinder::new(view).location(&view.snapshot.link_on_line_of(offset)?.0)
}
