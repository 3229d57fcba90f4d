//! Converting between the protocol's types and those of the analysis.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::*;

use crate::base::text::path_name;
use crate::editor::analysis::{Edit, Finding, LineColumn, Span, TextSnapshot, TokenRole, Unit};
use crate::formats::diagnostic::{Code, Severity};

pub const TOKEN_TYPES: [SemanticTokenType; 5] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::OPERATOR,
];

/// The scheme of a compressed formula that a client shows unpacked. The URI has the path of the compressed
/// file.
const UNPACKED: &str = "tierce-unpacked";

pub fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// One version of a document, with what is needed to convert its offsets to the protocol's positions.
#[derive(Clone)]
pub struct DocumentView {
    pub uri: Url,
    pub version: i32,
    pub snapshot: TextSnapshot,
    pub unit: Unit,
    /// Whether the client can refuse an edit that was made for an earlier version.
    pub versions_edits: bool,
}

impl DocumentView {
    /// Returns the path of the file that the text comes from, which may be compressed.
    pub fn path_on_disk(&self) -> Option<PathBuf> {
        self.uri.to_file_path().ok().filter(|_| ["file", UNPACKED].contains(&self.uri.scheme()))
    }

    pub fn file_name(&self) -> String {
        let path = self.path_on_disk().unwrap_or_else(|| self.uri.path().into());
        path_name(Path::new(path.file_name().unwrap_or_default()))
    }

    pub fn position(&self, offset: usize) -> Position {
        let LineColumn { line, column } = self.snapshot.locate(offset, self.unit);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: &Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn location(&self, span: &Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    pub fn text_edit(&self, edit: Edit) -> TextEdit {
        TextEdit::new(self.range(&edit.span), edit.text)
    }

    /// Returns the edit, if one is needed, that turns the text into `new`.
    pub fn text_edits_to(&self, new: &str) -> Vec<TextEdit> {
        self.snapshot.edit_to(new).into_iter().map(|edit| self.text_edit(edit)).collect()
    }

    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = edits.into_iter().map(|edit| self.text_edit(edit));
        if !self.versions_edits {
            return WorkspaceEdit::new([(self.uri.clone(), edits.collect())].into());
        }
        let text_document = OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let edit = TextDocumentEdit { text_document, edits: edits.map(OneOf::Left).collect() };
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![edit])), ..Default::default() }
    }

    pub fn diagnostic(&self, severity: Severity, finding: &Finding) -> Diagnostic {
        let problem = &finding.problem;
        let related = finding.related.iter().map(|(span, note)| DiagnosticRelatedInformation {
            location: self.location(span),
            message: note.clone(),
        });
        let is_needless = matches!(problem.code, Code::Tautology | Code::RepeatedClause);
        Diagnostic {
            range: self.range(&finding.span),
            severity: Some(match severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Info => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(problem.code.name().into())),
            source: Some("tierce".into()),
            message: match &problem.remedy[..] {
                "" => problem.message.clone(),
                remedy => format!("{}\nhelp: {remedy}", problem.message),
            },
            related_information: (!finding.related.is_empty()).then(|| related.collect()),
            tags: is_needless.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }

    /// Returns an outline in the form for a client that takes no hierarchy.
    #[expect(deprecated, reason = "the protocol's type has a deprecated field, which must be given")]
    pub fn flat_outline(&self, outline: DocumentSymbolResponse) -> DocumentSymbolResponse {
        let DocumentSymbolResponse::Nested(symbols) = outline else { return outline };
        let flat = symbols.into_iter().map(|DocumentSymbol { name, kind, range, .. }| SymbolInformation {
            name,
            kind,
            location: Location::new(self.uri.clone(), range),
            tags: None,
            deprecated: None,
            container_name: None,
        });
        DocumentSymbolResponse::Flat(flat.collect())
    }

    pub fn semantic_tokens(&self, roles: impl Iterator<Item = (TokenRole, Span)>) -> SemanticTokens {
        let mut previous = Position::default();
        let data = roles.map(|(role, span)| {
            let Range { start, end } = self.range(&span);
            let before = std::mem::replace(&mut previous, start);
            SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character - if start.line == before.line { before.character } else { 0 },
                length: end.character - start.character,
                token_type: match role {
                    TokenRole::Comment => 0,
                    TokenRole::Header => 1,
                    TokenRole::Positive => 2,
                    TokenRole::Negative => 3,
                    TokenRole::Terminator => 4,
                },
                token_modifiers_bitset: 0,
            }
        });
        SemanticTokens { result_id: None, data: data.collect() }
    }
}
