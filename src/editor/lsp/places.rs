//! The places of a document's conflict, or of the evidence against a claim, for an editor to go to or to
//! list.

use serde::Serialize;
use tower_lsp::lsp_types::{Location, Range};

use super::open_document::OpenDocument;
use super::sources::SourceFinder;
use crate::editor::analysis::{Evidence, ShownValues, Span};

#[derive(Serialize)]
pub struct Places {
    version: i32,
    pub places: Vec<Place>,
    /// The lines of the generator that wrote the clauses among the places.
    sources: Vec<SourcePlace>,
}

#[derive(Serialize)]
pub struct Place {
    pub range: Range,
    message: String,
}

#[derive(Serialize)]
struct SourcePlace {
    #[serde(flatten)]
    location: Location,
    message: String,
}

#[derive(Serialize)]
pub struct ShownClaim {
    pub message: String,
    #[serde(flatten)]
    places: Places,
}

impl Places {
    /// Returns the place of each conflict's finding, followed by those of its steps or its other clauses.
    pub fn of_conflict(open: &OpenDocument) -> Places {
        let findings = open.findings_with(usize::MAX).list;
        let conflicts = findings.into_iter().filter(|finding| finding.is_conflict());
        let places = conflicts
            .flat_map(|finding| [(finding.span, finding.problem.message)].into_iter().chain(finding.related));
        Places::new(open, places.collect())
    }

    fn new(open: &OpenDocument, places: Vec<(Span, String)>) -> Places {
        let view = &open.view;
        let sources = SourceFinder::new(view)
            .locate(open.report.sources(&view.snapshot, places.iter().map(|(span, _)| span)));
        Places {
            version: view.version,
            places: places
                .into_iter()
                .map(|(span, message)| Place { range: view.range(&span), message })
                .collect(),
            sources: sources
                .into_iter()
                .map(|source| SourcePlace { location: source.location, message: source.message })
                .collect(),
        }
    }
}

/// Returns the evidence against the claim on the line of `offset`, and puts any counterexample in the hints.
pub fn show_claim(open: &mut OpenDocument, offset: usize) -> Option<ShownClaim> {
    let line = |offset| open.document.line_number(offset);
    let mut on_line = open.report.claims().iter().filter(|claim| line(claim.span.start) == line(offset));
    let evidence = on_line.find_map(|claim| claim.evidence.clone())?;
    open.hide_counterexample();
    Some(match evidence {
        Evidence::Conflict => {
            let places = Places::of_conflict(open);
            let first = places.places.first().map(|place| place.message.clone());
            ShownClaim { message: first.unwrap_or_else(|| "the formula has no model".into()), places }
        }
        Evidence::Details { message, places, models } => {
            if !models.is_empty() {
                open.values = ShownValues::Counterexample(models);
            }
            ShownClaim { message, places: Places::new(open, places) }
        }
    })
}
