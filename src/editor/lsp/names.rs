//! The requests that treat names and headings as an editor's identifiers: completion, renaming, the outline
//! and folding.

use tower_lsp::lsp_types::*;

use super::convert::DocumentView;
use super::open_document::OpenDocument;
use crate::base::text::printable;
use crate::editor::analysis::Section;

const MOST_COMPLETIONS: usize = 200;
/// By default, VS Code folds no more sections than this.
const MOST_SECTIONS: usize = 5000;

pub fn completions(open: &OpenDocument, offset: usize) -> Option<CompletionResponse> {
    let completions = open.document.completions(offset, MOST_COMPLETIONS)?;
    let range = open.view.range(&completions.span);
    let items = completions.offers.into_iter().enumerate().map(|(rank, (name, inserted))| CompletionItem {
        label: name.shown(),
        kind: Some(CompletionItemKind::VARIABLE),
        detail: Some(format!("variable {}", name.var)),
        filter_text: Some(name.shown()),
        sort_text: Some(format!("{rank:03}")),
        preselect: (name.text == completions.typed).then_some(true),
        text_edit: Some(TextEdit::new(range, inserted).into()),
        ..Default::default()
    });
    Some(CompletionList { is_incomplete: true, items: items.collect() }.into())
}

pub fn rename_target(open: &OpenDocument, offset: usize) -> Option<PrepareRenameResponse> {
    let (var, span) = open.document.variable_at(offset)?;
    let placeholder = open.document.name(var).map_or(String::new(), |name| name.text);
    Some(PrepareRenameResponse::RangeWithPlaceholder { range: open.view.range(&span), placeholder })
}

fn sections(view: &DocumentView) -> impl Iterator<Item = Section> {
    view.snapshot.outline().into_iter().filter(|section| section.title.is_some()).take(MOST_SECTIONS)
}

#[expect(deprecated, reason = "the protocol's type has a deprecated field, which must be given")]
pub fn outline(view: &DocumentView) -> DocumentSymbolResponse {
    let symbols = sections(view).map(|section| DocumentSymbol {
        name: printable(section.title.as_deref().unwrap_or_default()),
        detail: None,
        kind: SymbolKind::NAMESPACE,
        tags: None,
        deprecated: None,
        range: view.range(&section.span),
        selection_range: view.range(&section.heading),
        children: None,
    });
    DocumentSymbolResponse::Nested(symbols.collect())
}

pub fn folds(view: &DocumentView) -> Vec<FoldingRange> {
    let ranges = sections(view)
        .map(|section| view.range(&section.span))
        .filter(|range| range.start.line < range.end.line);
    let fold = |range: Range| FoldingRange {
        start_line: range.start.line,
        end_line: range.end.line,
        kind: Some(FoldingRangeKind::Region),
        ..Default::default()
    };
    ranges.map(fold).collect()
}
