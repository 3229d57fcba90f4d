//! The editor's parser, which groups tokens into clauses and recovers from errors. A clause with a bad word
//! in it is set aside whole: reading the rest of it would invent a stronger clause, and conflicts that are
//! not there.

use tierce_checker::{Lit, Var};

use crate::editor::analysis::Span;
use crate::formats::diagnostic::Severity;
use crate::formats::dimacs::bytes::is_blank;
use crate::formats::dimacs::grammar::{Format, Header, Token, TokeniserState, Tokens, Weight};
use crate::formats::dimacs::{Flaw, fast_path};

pub struct ScannedClause<'a> {
    pub lits: &'a [Lit],
    /// This is `None` in CNF.
    pub weight: Option<Weight>,
    /// The span reaches from the first literal to the closing 0.
    pub span: Span,
    pub is_closed: bool,
    pub is_broken: bool,
}

impl ScannedClause<'_> {
    pub fn is_empty(&self) -> bool {
        self.lits.is_empty() && !self.is_broken
    }

    /// Returns the clause's literals of a variable, with their spans in the text that was scanned.
    pub fn literals_of(&self, var: Var, text: &[u8]) -> Vec<(Lit, Span)> {
        if self.lits.iter().all(|lit| lit.var() != var) {
            return Vec::new();
        }
        let own =
            literals(&text[self.span.clone()], TokeniserState::InLine).filter(|(lit, _)| lit.var() == var);
        own.map(|(lit, span)| (lit, shifted(&span, self.span.start))).collect()
    }
}

pub enum Item<'a> {
    Clause(ScannedClause<'a>),
    Comment(Span),
    Header(Header, Span),
    Flaw(Flaw, Span),
    /// The last literal of a line that ends inside a clause.
    Unclosed(Span),
    /// An offset at which scanning can resume, given only this state of the tokeniser.
    Boundary(usize, TokeniserState),
}

#[derive(Default)]
struct OpenClause {
    lits: Vec<Lit>,
    weight: Option<Weight>,
    start: usize,
    last: Span,
    is_broken: bool,
    /// Whether the last literal is on the current line.
    ends_on_this_line: bool,
    /// The commas of one clause on one line are one flaw.
    commas: Option<Span>,
}

impl OpenClause {
    fn is_idle(&self) -> bool {
        self.lits.is_empty() && !self.is_broken && self.commas.is_none()
    }

    fn flush_commas(&mut self, visit: &mut impl FnMut(Item<'_>)) {
        if let Some(span) = self.commas.take() {
            visit(Item::Flaw(Flaw::Comma, span));
        }
    }

    /// Ends a clause of WCNF whose line has ended without its 0.
    fn abandon(&mut self, visit: &mut impl FnMut(Item<'_>)) {
        if !std::mem::replace(&mut self.is_broken, true) {
            visit(Item::Flaw(Flaw::OpenLine, self.last.clone()));
        }
        if self.weight.is_some() || !self.lits.is_empty() {
            let start = if self.lits.is_empty() { self.last.end } else { self.start };
            self.close(start..self.last.end, true, visit);
        }
    }

    fn close(&mut self, span: Span, is_closed: bool, visit: &mut impl FnMut(Item<'_>)) {
        let (weight, is_broken) = (self.weight.take(), self.is_broken);
        visit(Item::Clause(ScannedClause { lits: &self.lits, weight, span, is_closed, is_broken }));
        self.lits.clear();
        self.is_broken = false;
        self.ends_on_this_line = false;
    }
}

/// Visits the items of a text that starts at a boundary.
pub fn for_each_item(format: Format, text: &[u8], place: TokeniserState, mut visit: impl FnMut(Item<'_>)) {
    let mut tokens = format.tokens(text, place);
    let mut open = OpenClause::default();
    loop {
        while open.is_idle()
            && format == Format::Cnf
            && matches!(tokens.place, TokeniserState::LineStart | TokeniserState::InLine)
            && let Some(taken) = fast_path::clause(text, tokens.at, &mut open.lits)
        {
            open.close(tokens.at..text[..taken.next].trim_ascii_end().len(), true, &mut visit);
            tokens.at = taken.next;
            tokens.place = taken.place;
            visit(Item::Boundary(taken.next, taken.place));
        }
        let Some((token, span)) = tokens.next() else { break };
        match token {
            Token::Literal(lit) | Token::OddLiteral(lit) => {
                if token != Token::Literal(lit) {
                    visit(Item::Flaw(Flaw::OddMinus, span.clone()));
                }
                if open.lits.is_empty() {
                    open.start = span.start;
                }
                open.lits.push(lit);
                open.last = span;
                open.ends_on_this_line = true;
            }
            Token::Weight(weight) => (open.weight, open.last) = (Some(weight), span),
            Token::Zero => {
                open.flush_commas(&mut visit);
                let start = if open.lits.is_empty() { span.start } else { open.start };
                open.close(start..span.end, true, &mut visit);
                if text.get(span.end).copied().is_some_and(is_blank) {
                    visit(Item::Boundary(span.end + 1, tokens.place));
                }
            }
            Token::LineEnd => {
                open.flush_commas(&mut visit);
                if open.lits.is_empty() {
                    open.is_broken = false;
                    visit(Item::Boundary(span.end, tokens.place));
                } else if std::mem::take(&mut open.ends_on_this_line) {
                    visit(Item::Unclosed(open.last.clone()));
                }
            }
            Token::Comment => visit(Item::Comment(span)),
            Token::Header(header) if open.lits.is_empty() => visit(Item::Header(header, span)),
            Token::Header(_) => visit(Item::Flaw(Flaw::LateHeader, span)),
            Token::End => {}
            Token::Flaw(Flaw::OpenLine) => open.abandon(&mut visit),
            Token::Flaw(Flaw::Comma) => open.commas.get_or_insert(span).end = tokens.at,
            Token::Flaw(flaw) => {
                open.is_broken |= flaw.code().default_severity() == Severity::Error;
                visit(Item::Flaw(flaw, span));
            }
        }
    }
    open.flush_commas(&mut visit);
    if format == Format::Wcnf && (open.weight.is_some() || !open.lits.is_empty()) {
        open.abandon(&mut visit);
    } else if !open.lits.is_empty() {
        open.close(open.start..open.last.end, false, &mut visit);
    }
}

/// Returns the literals in a text, with their spans.
pub fn literals(text: &[u8], place: TokeniserState) -> impl Iterator<Item = (Lit, Span)> {
    Tokens::new(text, place).filter_map(|(token, span)| match token {
        Token::Literal(lit) | Token::OddLiteral(lit) => Some((lit, span)),
        _ => None,
    })
}

pub fn shifted(span: &Span, offset: usize) -> Span {
    span.start + offset..span.end + offset
}
