//! Everything that the reader collects beside the clauses: errors, one warning for each code, the names of
//! variables, the claims, and the counting directives. Lines and columns are tracked here, and not in the
//! reader.

use std::ops::Range;

use tierce_checker::{MAX_LITERALS, Var};

use super::arena::ClauseArena;
use super::bytes::is_break;
use super::counts::{self, Mismatch};
use super::directives::{Directive, Directives, Topic};
use super::error::{Notice, ReadError, Warning};
use super::expectation::Expectation;
use super::flaw::Flaw;
use super::grammar::{Format, Header, Token, TokeniserState, Tokens};
use super::lone_cr::LoneCrFinder;
use super::names::Names;
use super::open_lines::OpenLines;
use super::options::{RELAXED_HINT, ReadOptions, WcnfPolicy};
use super::pieces::PIECE;
use super::vocabulary::Vocabulary;
use super::{foreign, spelled};
use crate::formats::diagnostic::{Code, Excerpt, Problem};

/// A comment may be a clause written with names. At most this many such comments are kept until the names are
/// known.
const MOST_ODD_COMMENTS: usize = 1000;

pub struct Remarks<'a> {
    pub file: &'a str,
    pub options: &'a ReadOptions,
    #[cfg(test)]
    pub grammar_only: bool,
    line: u64,
    /// The number of characters of the current line that were in earlier pieces.
    earlier_columns: u64,
    header: Option<Header>,
    /// The last literal that was seen in this piece, and its line.
    latest_literal: Option<(Range<usize>, u64)>,
    marks: MarkedPlaces,
    lone_cr: LoneCrFinder,
    open_lines: OpenLines,
    odd_comments: Vec<(Box<[u8]>, Excerpt)>,
    pub names: Names,
    pub directives: Directives,
    pub expectations: Vec<(Expectation, u64)>,
    pub warnings: Vec<Warning>,
    /// The warning that the file ends inside a clause.
    pub cut: Option<Warning>,
}

/// The limits within which the fast path may take clauses, since no warning would have to point at them.
pub struct FastPathLimits {
    /// The largest variable that the clauses may have.
    pub variables: u32,
    pub clauses: u64,
}

/// The places to point at if the end of the file shows that something was wrong there.
#[derive(Default)]
struct MarkedPlaces {
    header: Option<Excerpt>,
    first_clause: Option<Excerpt>,
    first_surplus: Option<Excerpt>,
    first_empty: Option<Excerpt>,
    first_undeclared: Option<(Var, Excerpt)>,
    last_literal: Option<Excerpt>,
    last_line: Option<Excerpt>,
}

impl<'a> Remarks<'a> {
    pub fn new(file: &'a str, options: &'a ReadOptions) -> Remarks<'a> {
        Remarks {
            file,
            options,
            #[cfg(test)]
            grammar_only: false,
            line: 1,
            earlier_columns: 0,
            header: None,
            latest_literal: None,
            marks: MarkedPlaces::default(),
            lone_cr: LoneCrFinder::default(),
            open_lines: OpenLines::default(),
            odd_comments: Vec::new(),
            names: Names::default(),
            directives: Directives::default(),
            expectations: Vec::new(),
            warnings: Vec::new(),
            cut: None,
        }
    }

    pub fn see_opening(&self, text: &[u8]) -> Result<(), ReadError> {
        foreign::whole_file(text).map_or(Ok(()), |problem| Err(self.error(problem, None)))
    }

    /// Returns the format of a file whose text shows none.
    pub fn presumed_format(&self) -> Format {
        if self.options.wcnf == WcnfPolicy::Refused {
            Format::Cnf
        } else {
            self.options.wcnf.presumed(self.file)
        }
    }

    /// Returns the format in which to read, unless the piece has only comments.
    pub fn format_shown_by(&self, text: &[u8], place: TokeniserState) -> Result<Option<Format>, ReadError> {
        match (self.options.wcnf.presumed(self.file).shown_by(text, place), self.options.wcnf) {
            // If a line shows the format, reading it as CNF gives the same error with a place.
            (Some(Format::Wcnf), WcnfPolicy::Refused) => match Format::Cnf.shown_by(text, place) {
                Some(Format::Wcnf) => Ok(Some(Format::Cnf)),
                _ => Err(self.error(foreign::Foreign::Wcnf.problem(), None)),
            },
            (format, _) => Ok(format),
        }
    }

    pub fn enter_piece(&mut self, text: &[u8], place: TokeniserState) {
        self.expectations
            .extend(Expectation::of_continued_comment(text, place).map(|claim| (claim, self.line)));
        self.latest_literal = None;
        self.lone_cr.enter_piece(text);
        self.open_lines.look_ahead(text);
        self.directives.enter_piece(text);
    }

    /// Returns the limits of the fast path, or `None` if the next token must go through [`Remarks::see`].
    pub fn fast_path_limits(&self, arena: &ClauseArena) -> Option<FastPathLimits> {
        #[cfg(test)]
        if self.grammar_only {
            return None;
        }
        if self.lone_cr.is_in_doubt() || self.marks.first_clause.is_none() {
            return None;
        }
        Some(FastPathLimits { variables: self.unmarked_variables(), clauses: self.unmarked_clauses(arena) })
    }

    pub fn pass_lines(&mut self, lines: u64) {
        self.line += lines;
    }

    /// Observes a token. `arena` is as it was before the token.
    pub fn see(&mut self, token: Token, text: &[u8], span: Range<usize>, arena: &ClauseArena) {
        if self.lone_cr.see(&text[span.clone()]) {
            self.lone_cr.mark(self.excerpt(text, span.start..span.start, self.line));
        }
        match token {
            Token::LineEnd => {
                if arena.is_in_clause() {
                    self.open_lines.see(text, span.start);
                    if self.open_lines.first.is_none() {
                        self.open_lines.first = self.last_literal(text);
                    }
                }
                self.line += 1;
            }
            Token::Comment => self.comment(text, span),
            Token::Header(header) if self.header.is_none() => {
                self.header = Some(header);
                self.directives.declared_projection = header.projected;
                self.marks.header = Some(self.excerpt(text, span, self.line));
            }
            Token::Header(_) => self.warn_once(Flaw::RepeatedHeader, text, span),
            Token::Literal(lit) | Token::OddLiteral(lit) => {
                if token != Token::Literal(lit) {
                    self.warn_once(Flaw::OddMinus, text, span.clone());
                }
                self.mark_clause_start(text, &span, arena);
                if lit.var().to_dimacs() > self.unmarked_variables() {
                    self.marks.first_undeclared =
                        Some((lit.var(), self.excerpt(text, span.clone(), self.line)));
                }
                self.latest_literal = Some((span, self.line));
            }
            Token::Zero => {
                self.mark_clause_start(text, &span, arena);
                if !arena.is_in_clause() && self.marks.first_empty.is_none() {
                    self.marks.first_empty = Some(self.excerpt(text, span, self.line));
                }
            }
            // If the flaw is fatal, the reader fails next, and this warning is never shown.
            Token::Flaw(flaw) => self.warn_once(flaw, text, span),
            Token::End | Token::Weight(_) => {}
        }
    }

    pub fn refusal(&self, flaw: Flaw, text: &[u8], span: Range<usize>) -> ReadError {
        self.error(flaw.describe(&text[span.clone()]), Some(self.excerpt(text, span, self.line)))
    }

    pub fn too_many_literals(&self) -> ReadError {
        let message = format!("the formula is beyond the limit of {MAX_LITERALS} literals or clauses");
        self.error(Problem::new(Code::TooLarge, message, "split the problem"), None)
    }

    pub fn word_too_long(&self, text: &[u8]) -> ReadError {
        let message = format!("a word is longer than the limit of {PIECE} bytes");
        let problem = Problem::new(Code::TooLarge, message, "separate literals with spaces");
        self.error(problem, Some(self.excerpt(text, 0..text.len(), self.line)))
    }

    /// Returns the largest variable whose place need not be marked as that of the first undeclared one.
    fn unmarked_variables(&self) -> u32 {
        let header = self.header.filter(|_| self.marks.first_undeclared.is_none());
        header.map_or(u32::MAX, |header| header.variables)
    }

    /// Returns how many more clauses may come before the first surplus one must be marked.
    fn unmarked_clauses(&self, arena: &ClauseArena) -> u64 {
        let header = self.header.filter(|_| self.marks.first_surplus.is_none());
        header.map_or(u64::MAX, |header| header.clauses - arena.clause_count())
    }

    fn mark_clause_start(&mut self, text: &[u8], span: &Range<usize>, arena: &ClauseArena) {
        if self.marks.first_clause.is_none() {
            self.marks.first_clause = Some(self.excerpt(text, span.clone(), self.line));
        }
        if self.unmarked_clauses(arena) == 0 {
            self.marks.first_surplus = Some(self.excerpt(text, span.clone(), self.line));
        }
    }

    fn comment(&mut self, text: &[u8], span: Range<usize>) {
        let comment = &text[span.clone()];
        self.names.see(comment);
        self.expectations.extend(Expectation::all_of(comment).into_iter().map(|claim| (claim, self.line)));
        if let Some(directive) = Directive::of(comment, self.line, || self.column(text, span.start)) {
            self.directives.push(directive, span.end == text.len());
        }
        if self.odd_comments.len() < MOST_ODD_COMMENTS && spelled::may_swallow_clause(comment) {
            self.odd_comments.push((comment.into(), self.excerpt(text, span, self.line)));
        }
    }

    /// Finds the first comment that is a clause, and starts with `c` only because a name does.
    fn swallowed_clause(&self) -> Option<(Problem, Excerpt)> {
        let index = (!self.odd_comments.is_empty()).then(|| self.names.index())?;
        self.odd_comments.iter().find_map(|(comment, excerpt)| {
            let (problem, _) = spelled::swallowed_clause(comment, &|name| index.first(name))?;
            Some((problem, excerpt.clone()))
        })
    }

    fn warn_once(&mut self, flaw: Flaw, text: &[u8], span: Range<usize>) {
        if self.warnings.iter().all(|warning| warning.0.problem.code != flaw.code()) {
            self.warn(flaw.describe(&text[span.clone()]), Some(self.excerpt(text, span, self.line)));
        }
    }

    /// Keeps what later pieces may need to know of this one.
    pub fn leave_piece(&mut self, text: &[u8], arena: &ClauseArena) {
        self.open_lines.leave_piece(text);
        if arena.is_in_clause() {
            self.marks.last_literal = self.last_literal(text);
        }
        let content = text.trim_ascii_end();
        if !content.is_empty() {
            let tail = Tokens::new(&text[content.len()..], TokeniserState::InLine).count() as u64;
            let end = content.len();
            self.marks.last_line = Some(self.excerpt(text, end..end, self.line - tail));
        }
        self.earlier_columns = self.column(text, text.len()) - 1;
    }

    fn last_literal(&self, text: &[u8]) -> Option<Excerpt> {
        match &self.latest_literal {
            Some((span, line)) => Some(self.excerpt(text, span.clone(), *line)),
            None => self.marks.last_literal.clone(),
        }
    }

    fn column(&self, text: &[u8], at: usize) -> u64 {
        let line_start = text[..at].iter().rposition(|&byte| is_break(byte)).map(|at| at + 1);
        let before = &text[line_start.unwrap_or(0)..at];
        let characters = before.iter().filter(|&byte| byte & 0xc0 != 0x80).count() as u64;
        1 + characters + if line_start.is_none() { self.earlier_columns } else { 0 }
    }

    fn excerpt(&self, text: &[u8], span: Range<usize>, line: u64) -> Excerpt {
        let column = self.column(text, span.start);
        Excerpt::new(text, span, line, column)
    }

    fn error(&self, problem: Problem, excerpt: Option<Excerpt>) -> ReadError {
        ReadError::new(self.file, problem, excerpt)
    }

    fn warn(&mut self, problem: Problem, excerpt: Option<Excerpt>) {
        self.warnings.push(Warning(Notice { file: self.file.to_owned(), problem, excerpt }));
    }

    /// Checks the file as a whole. By now `arena` has all the clauses, and the last is closed.
    pub fn see_end(&mut self, arena: &ClauseArena, lacked_last_zero: bool) -> Result<(), ReadError> {
        let mut marks = std::mem::take(&mut self.marks);
        self.warn_of_text();
        if let Some(excerpt) = self.open_lines.forgotten_zero(arena.clause_count() as usize) {
            self.warn(counts::forgotten_zero(), Some(excerpt));
        }
        if lacked_last_zero {
            self.warn(counts::missing_terminator(), marks.last_literal.take());
            self.cut = self.warnings.last().cloned();
        }
        match self.header {
            Some(header) => self.compare_with_header(header, marks, arena)?,
            None if arena.clause_count() == 0 => return Err(self.error(counts::empty_file(), None)),
            None => {
                self.warn(counts::missing_header(arena.max_var, arena.clause_count()), marks.first_clause);
                if marks.first_empty.is_some() {
                    self.warn(counts::empty_clause(), marks.first_empty);
                }
            }
        }
        Ok(())
    }

    /// Checks a file of WCNF as a whole. It needs neither a header nor a clause.
    pub fn see_end_of_wcnf(&mut self, arena: &ClauseArena) -> Result<(), ReadError> {
        if arena.weights.len() as u64 > arena.clause_count() {
            return Err(self.error(Flaw::OpenLine.describe(b""), self.marks.last_line.clone()));
        }
        match (self.header, arena.clause_count()) {
            (None, 0) => self.warn(counts::empty_file(), None),
            (None, _) => self.warn_of_text(),
            (Some(_), _) => self.see_end(arena, false)?,
        }
        Ok(())
    }

    fn warn_of_text(&mut self) {
        if let Some(excerpt) = std::mem::take(&mut self.lone_cr).first_lone() {
            self.warn(Flaw::LoneCr.describe(b""), Some(excerpt));
        }
        if let Some((problem, excerpt)) = self.swallowed_clause() {
            self.warn(problem, Some(excerpt));
        }
    }

    fn compare_with_header(
        &mut self,
        header: Header,
        marks: MarkedPlaces,
        arena: &ClauseArena,
    ) -> Result<(), ReadError> {
        if header.projected.is_some() && !self.directives.has(Topic::Projection) {
            return Err(self.error(counts::stray_third_count(), marks.header));
        }
        if let Some((var, excerpt)) = marks.first_undeclared {
            let problem =
                counts::undeclared_variable(&self.names.label(var), header.variables, arena.max_var);
            self.warn(problem, Some(excerpt));
        }
        let counts = arena.counts(header);
        let Some(mismatch) = counts.mismatch() else { return Ok(()) };
        let unclosed_line = self.open_lines.first.as_ref().map(|excerpt| excerpt.line);
        let mut problem = counts.describe(mismatch, unclosed_line);
        match mismatch {
            Mismatch::Missing => {
                let excerpt = self.open_lines.first.take().or(marks.last_line);
                if !self.options.relaxed {
                    problem.remedy.push_str(RELAXED_HINT);
                    return Err(self.error(problem, excerpt));
                }
                self.warn(problem, excerpt);
            }
            Mismatch::DoubledZero => return Err(self.error(problem, marks.first_empty)),
            Mismatch::Extra => self.warn(problem, marks.first_surplus),
            Mismatch::StrayZero => self.warn(problem, marks.first_empty),
        }
        Ok(())
    }
}
