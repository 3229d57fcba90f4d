//! The streaming reader. It stops at the first error, warns once for each code, and sizes nothing
//! by the header.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::counts::{self, Counts, Mismatch};
use super::error::{Notice, ReadError, Warning};
use super::flaw::Flaw;
use super::grammar::{Header, Place, Token, Tokens, is_break};
use super::pieces::{Cut, PIECE, Pieces};
use super::plain::{self, Run};
use super::returns::Returns;
use super::{ahead, comment, foreign};
use crate::cnf::{Formula, Lit, MAX_LITERALS, Var};
use crate::diagnostic::{Code, Excerpt, Problem, Severity};
use crate::files::{self, Input};
use crate::text::path_name;

/// Ends the remedy for missing clauses.
pub const RELAXED_HINT: &str = "; `--relaxed` reads the file as it is";

/// How to read a formula.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Read a file with fewer clauses than its header declares, with a warning.
    pub relaxed: bool,
}

/// A DIMACS CNF file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dimacs {
    /// The clauses, in file order.
    pub formula: Formula,
    /// What was irregular, once for each kind.
    pub warnings: Vec<Warning>,
    names: FxHashMap<Var, String>,
}

impl Dimacs {
    /// Reads a file, compressed or not; `-` is standard input.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Dimacs, ReadError> {
        let name = path_name(path.as_ref());
        let input = files::open(path.as_ref()).map_err(|error| ReadError::unreadable(&name, &error))?;
        Dimacs::read_named(&name, input, options)
    }

    /// Reads a stream, compressed or not.
    pub fn read(input: impl Read + Send, options: &ReadOptions) -> Result<Dimacs, ReadError> {
        Dimacs::read_named("<input>", Box::new(input), options)
    }

    pub(crate) fn read_named(
        name: &str,
        input: Input<'_>,
        options: &ReadOptions,
    ) -> Result<Dimacs, ReadError> {
        Reader::new(name, options).read(input, PIECE)
    }

    #[cfg(feature = "fuzzing")]
    pub(crate) fn read_in_pieces(text: &[u8], size: usize) -> Result<Dimacs, ReadError> {
        Reader::new("<input>", &ReadOptions { relaxed: true }).read(Box::new(text), size)
    }

    /// Adds another file's clauses, variables and warnings. Earlier names stay.
    pub(crate) fn append(&mut self, other: Dimacs) {
        other.formula.clauses().for_each(|clause| self.formula.add_clause(clause.iter().copied()));
        Var::from_dimacs(other.formula.variable_count())
            .into_iter()
            .for_each(|last| self.formula.declare(last));
        self.warnings.extend(other.warnings);
        other.names.into_iter().for_each(|(var, name)| _ = self.names.entry(var).or_insert(name));
    }

    /// The named variables, ascending.
    pub(crate) fn names(&self) -> Vec<(Var, &str)> {
        let mut names: Vec<_> = self.names.iter().map(|(&var, name)| (var, name.as_str())).collect();
        names.sort_unstable();
        names
    }

    /// The name that a comment such as `c 7 name` gives the variable.
    pub fn name(&self, var: Var) -> Option<&str> {
        self.names.get(&var).map(String::as_str)
    }
}

pub(super) struct Reader<'a> {
    file: &'a str,
    options: &'a ReadOptions,
    #[cfg(test)]
    pub grammar_only: bool,
    place: Place,
    line: u64,
    /// The characters of the current line that were in earlier pieces.
    earlier_columns: u64,
    header: Option<Header>,
    lits: Vec<Lit>,
    bounds: Vec<u32>,
    max_var: u32,
    empty_clauses: u64,
    marks: Marks,
    returns: Returns,
    names: FxHashMap<Var, String>,
    warnings: Vec<Warning>,
}

/// Places to point at, should the end of the file show that something was wrong there.
#[derive(Default)]
struct Marks {
    first_clause: Option<Excerpt>,
    first_surplus: Option<Excerpt>,
    first_empty: Option<Excerpt>,
    first_undeclared: Option<(Var, Excerpt)>,
    first_unclosed: Option<Excerpt>,
    last_literal: Option<Excerpt>,
    last_line: Option<Excerpt>,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a str, options: &'a ReadOptions) -> Reader<'a> {
        Reader {
            file,
            options,
            #[cfg(test)]
            grammar_only: false,
            place: Place::LineStart,
            line: 1,
            earlier_columns: 0,
            header: None,
            lits: Vec::new(),
            bounds: vec![0],
            max_var: 0,
            empty_clauses: 0,
            marks: Marks::default(),
            returns: Returns::default(),
            names: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    pub fn read(mut self, input: Input<'_>, piece_size: usize) -> Result<Dimacs, ReadError> {
        let file = self.file;
        let unreadable = |error| ReadError::unreadable(file, &error);
        let input = files::unpacked(input).and_then(files::decoded).map_err(unreadable)?;
        let mut pieces = Pieces::new(input, piece_size);
        let (text, cut) = pieces.next().map_err(unreadable)?;
        if let Some(problem) = foreign::whole_file(text) {
            return Err(ReadError::new(file, problem, None));
        }
        self.read_piece(text, cut, &Run::default())?;
        if cut != Cut::EndOfInput {
            ahead::for_each_piece(pieces, unreadable, |text, cut, run| self.read_piece(text, cut, run))?;
        }
        self.finish()
    }

    fn read_piece(&mut self, text: &[u8], cut: Cut, run: &Run) -> Result<(), ReadError> {
        if self.lits.len().max(self.bounds.len()) + text.len() > MAX_LITERALS {
            let message = format!("the formula is beyond the limit of {MAX_LITERALS} literals or clauses");
            return Err(self.error(Problem::new(Code::TooLarge, message, "split the problem"), None));
        }
        let mut tokens = Tokens::new(text, self.place);
        let mut last_literal = None;
        self.returns.enter_piece(text);
        self.take_run(run, &mut tokens);
        loop {
            self.take_plain_clauses(&mut tokens);
            let Some((token, span)) = tokens.next() else { break };
            if self.returns.see(&text[span.clone()]) {
                self.returns.mark(self.excerpt(text, span.start..span.start, self.line));
            }
            match token {
                Token::LineEnd => {
                    if self.is_in_clause() && self.marks.first_unclosed.is_none() {
                        self.marks.first_unclosed = self.last_literal(text, &last_literal);
                    }
                    self.line += 1;
                }
                Token::Comment => self.comment(&text[span]),
                Token::Header(header) if self.header.is_none() && self.marks.first_clause.is_none() => {
                    self.header = Some(header);
                }
                Token::Header(header) if self.header == Some(header) && self.marks.first_clause.is_none() => {
                    self.flaw(Flaw::RepeatedHeader, text, span)?;
                }
                Token::Header(_) => self.flaw(Flaw::LateHeader, text, span)?,
                Token::Literal(lit) | Token::OddLiteral(lit) => {
                    if token != Token::Literal(lit) {
                        self.flaw(Flaw::OddMinus, text, span.clone())?;
                    }
                    self.literal(lit, text, span.clone());
                    last_literal = Some((span, self.line));
                }
                Token::Zero => self.zero(text, span),
                Token::End => {}
                Token::Flaw(flaw) => self.flaw(flaw, text, span)?,
            }
        }
        self.place = tokens.place;
        if cut == Cut::InWord && !matches!(self.place, Place::InComment | Place::AfterEnd) {
            let message = format!("a word is longer than the limit of {PIECE} bytes");
            let problem = Problem::new(Code::TooLarge, message, "separate literals with spaces");
            return Err(self.error(problem, Some(self.excerpt(text, 0..text.len(), self.line))));
        }
        self.leave_piece(text, &last_literal);
        Ok(())
    }

    fn can_take_short_cut(&self, place: Place) -> bool {
        #[cfg(test)]
        if self.grammar_only {
            return false;
        }
        matches!(place, Place::LineStart | Place::InLine)
            && !self.is_in_clause()
            && !self.returns.is_in_doubt()
            && self.marks.first_clause.is_some()
    }

    /// Takes a piece's leading clauses at once, unless something about them needs a mark.
    fn take_run(&mut self, run: &Run, tokens: &mut Tokens<'_>) {
        if let Some(taken) = &run.taken
            && self.can_take_short_cut(tokens.place)
            && taken.max_var <= self.unmarked_variables()
            && run.ends.len() as u64 <= self.unmarked_clauses()
        {
            let start = self.lits.len() as u32;
            self.lits.extend_from_slice(&run.lits);
            self.bounds.extend(run.ends.iter().map(|end| start + end));
            self.max_var = self.max_var.max(taken.max_var);
            self.line += run.lines;
            (tokens.at, tokens.place) = (taken.next, taken.place);
        }
    }

    /// Takes clauses by the short cut for as long as nothing about them needs a mark.
    fn take_plain_clauses(&mut self, tokens: &mut Tokens<'_>) {
        if !self.can_take_short_cut(tokens.place) {
            return;
        }
        let declared_variables = self.unmarked_variables();
        let mut room = self.unmarked_clauses();
        // Locals stay in registers; fields would be stored on every round.
        let (mut lits, mut at, mut place) = (std::mem::take(&mut self.lits), tokens.at, tokens.place);
        while room > 0 {
            let start = lits.len();
            let Some(taken) = plain::clause(tokens.text, at, &mut lits) else { break };
            if taken.max_var > declared_variables {
                lits.truncate(start);
                break;
            }
            self.max_var = self.max_var.max(taken.max_var);
            self.bounds.push(lits.len() as u32);
            self.line += u64::from(taken.place == Place::LineStart);
            (at, place, room) = (taken.next, taken.place, room - 1);
        }
        (self.lits, tokens.at, tokens.place) = (lits, at, place);
    }

    /// The largest variable that needs no mark.
    fn unmarked_variables(&self) -> u32 {
        let header = self.header.filter(|_| self.marks.first_undeclared.is_none());
        header.map_or(u32::MAX, |header| header.variables)
    }

    /// How many more clauses need no mark.
    fn unmarked_clauses(&self) -> u64 {
        let header = self.header.filter(|_| self.marks.first_surplus.is_none());
        header.map_or(u64::MAX, |header| header.clauses - self.clause_count())
    }

    fn clause_count(&self) -> u64 {
        self.bounds.len() as u64 - 1
    }

    fn is_in_clause(&self) -> bool {
        self.bounds.last() != Some(&(self.lits.len() as u32))
    }

    fn mark_clause_start(&mut self, text: &[u8], span: &Range<usize>) {
        if self.marks.first_clause.is_none() {
            self.marks.first_clause = Some(self.excerpt(text, span.clone(), self.line));
        }
        if self.unmarked_clauses() == 0 {
            self.marks.first_surplus = Some(self.excerpt(text, span.clone(), self.line));
        }
    }

    fn literal(&mut self, lit: Lit, text: &[u8], span: Range<usize>) {
        self.mark_clause_start(text, &span);
        if lit.var().to_dimacs() > self.unmarked_variables() {
            self.marks.first_undeclared = Some((lit.var(), self.excerpt(text, span, self.line)));
        }
        self.max_var = self.max_var.max(lit.var().to_dimacs());
        self.lits.push(lit);
    }

    fn zero(&mut self, text: &[u8], span: Range<usize>) {
        self.mark_clause_start(text, &span);
        if !self.is_in_clause() {
            self.empty_clauses += 1;
            if self.marks.first_empty.is_none() {
                self.marks.first_empty = Some(self.excerpt(text, span, self.line));
            }
        }
        self.bounds.push(self.lits.len() as u32);
    }

    fn comment(&mut self, text: &[u8]) {
        if let Some((var, name)) = comment::variable_name(text) {
            self.names.entry(var).or_insert_with(|| comment::decode(&text[name]));
        }
    }

    fn flaw(&mut self, flaw: Flaw, text: &[u8], span: Range<usize>) -> Result<(), ReadError> {
        if self.warnings.iter().any(|warning| warning.0.problem.code == flaw.code()) {
            return Ok(());
        }
        let problem = flaw.describe(&text[span.clone()]);
        let excerpt = Some(self.excerpt(text, span, self.line));
        if flaw.code().default_severity() == Severity::Error {
            return Err(self.error(problem, excerpt));
        }
        self.warn(problem, excerpt);
        Ok(())
    }

    /// Keeps what later pieces may need to know of this one.
    fn leave_piece(&mut self, text: &[u8], last_literal: &Option<(Range<usize>, u64)>) {
        if self.is_in_clause() {
            self.marks.last_literal = self.last_literal(text, last_literal);
        }
        let content = text.trim_ascii_end();
        if !content.is_empty() {
            let tail = Tokens::new(&text[content.len()..], Place::InLine).count() as u64;
            let end = content.len();
            self.marks.last_line = Some(self.excerpt(text, end..end, self.line - tail));
        }
        self.earlier_columns = self.column(text, text.len()) - 1;
    }

    fn last_literal(&self, text: &[u8], found: &Option<(Range<usize>, u64)>) -> Option<Excerpt> {
        match found {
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

    fn finish(mut self) -> Result<Dimacs, ReadError> {
        let mut marks = std::mem::take(&mut self.marks);
        if let Some(excerpt) = std::mem::take(&mut self.returns).first_lone() {
            self.warn(Flaw::LoneCr.describe(b""), Some(excerpt));
        }
        if self.is_in_clause() {
            self.bounds.push(self.lits.len() as u32);
            self.warn(counts::missing_terminator(), marks.last_literal.take());
        }
        match self.header {
            Some(header) => self.hold_against(header, marks)?,
            None if self.clause_count() == 0 => return Err(self.error(counts::empty_file(), None)),
            None => {
                self.warn(counts::missing_header(self.max_var, self.clause_count()), marks.first_clause);
                if marks.first_empty.is_some() {
                    self.warn(counts::empty_clause(), marks.first_empty);
                }
            }
        }
        let mut formula = Formula::from_arena(self.lits, self.bounds, self.max_var);
        if let Some(last) = self.header.and_then(|header| Var::from_dimacs(header.variables)) {
            formula.declare(last);
        }
        Ok(Dimacs { formula, warnings: self.warnings, names: self.names })
    }

    fn hold_against(&mut self, header: Header, marks: Marks) -> Result<(), ReadError> {
        if let Some((var, excerpt)) = marks.first_undeclared {
            let problem = counts::undeclared_variable(var.to_dimacs(), header.variables, self.max_var);
            self.warn(problem, Some(excerpt));
        }
        let counts = Counts {
            declared: header.clauses,
            found: self.clause_count(),
            empty: self.empty_clauses,
            last_is_empty: matches!(self.bounds[..], [.., start, end] if start == end),
        };
        let Some(mismatch) = counts.mismatch() else { return Ok(()) };
        let unclosed_line = marks.first_unclosed.as_ref().map(|excerpt| excerpt.line);
        let mut problem = counts.describe(mismatch, unclosed_line);
        match mismatch {
            Mismatch::Missing => {
                let excerpt = marks.first_unclosed.or(marks.last_line);
                if !self.options.relaxed {
                    problem.remedy.push_str(RELAXED_HINT);
                    return Err(self.error(problem, excerpt));
                }
                self.warn(problem, excerpt);
            }
            Mismatch::DoubledZero => return Err(self.error(problem, marks.first_empty)),
            Mismatch::Extra => self.warn(problem, marks.first_surplus),
            Mismatch::StrayZero => {
                self.bounds.pop();
                self.warn(problem, marks.first_empty);
            }
        }
        Ok(())
    }
}
