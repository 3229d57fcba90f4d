//! Parsing a solver's output: the SAT Competition's `s` and `v` lines, MiniSat's result file, or Tierce's
//! JSON. The lines may have the prefixes of whatever ran the solver. Verdicts in prose are left to the gate.

mod costs;
mod lines;
mod status;
#[cfg(test)]
mod tests;
mod values;

use std::io::{self, Write};
use std::ops::Range;

use tierce_checker::{Lit, push_word};

use self::costs::Costs;
pub use self::lines::{fields, is_integer};
use self::status::StatusLine;
pub use self::values::{Form, Values};
use super::scanner::{Malformed, Place, Scanner};
use crate::base::files;

/// A `v` line is closed once it is this long.
const LINE: usize = 70;
const LARGEST_LOG_GIB: u64 = 4;

/// The verdicts, models and counts that a solver's output claims. None of them has been checked.
#[derive(Debug, Default)]
pub struct Answer {
    /// The first line that says "satisfiable".
    pub sat: Option<u64>,
    /// The first line that says "unsatisfiable" and ends no listing.
    pub unsat: Option<u64>,
    pub says_unknown: bool,
    pub models: Vec<Values>,
    pub listings: Vec<Listing>,
    /// The number in each line such as `s SOLUTIONS 92`, paired with its line number.
    pub counts: Vec<(u64, u64)>,
    pub costs: Costs,
    /// Whether the output is a MaxSAT solver's, which has costs and may give a model as a string of bits.
    is_maxsat: bool,
    /// Whether more values would belong to the last model.
    is_model_open: bool,
    expected: ExpectedValues,
}

/// An enumeration of models. The `UNSATISFIABLE` that follows them says that there is no other.
#[derive(Debug)]
pub struct Listing {
    pub models: Range<usize>,
    pub end_line: u64,
}

/// The kind of values that the next line may hold without a `v` before them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum ExpectedValues {
    /// So far there have been only comments and lines of bare values, so another such line is a model.
    #[default]
    Opening,
    Nothing,
    /// A verdict has come. Bare values may follow it, with a prefix like that of the verdict's line.
    Bare {
        prefix_fields: usize,
        is_prefix_numeric: bool,
    },
    /// A list in brackets is open, and may go on in the next line.
    ListEnd,
}

impl Answer {
    /// Reads the whole output. Lines of other kinds are skipped, so the answer is found in a log of any
    /// solver.
    pub fn read(scanner: Scanner<'_>) -> io::Result<Answer> {
        Answer::default().read_on(scanner, |_, _, _| {})
    }

    /// Reads a text that holds nothing but models, each on a line and over the same variables, as
    /// `tierce models` prints them. Such a text may be a DRAT proof too.
    pub fn of_listing(text: &[u8]) -> Option<Answer> {
        // The one model over no variables is a lone 0, which a log would not take for a model.
        let text = if text.trim_ascii() == b"0" { b"[]" } else { text };
        let answer = Answer::read(Scanner::new(Box::new(text))).ok()?;
        let lines = text.split(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
        let variables = |values: &Values| values.lits.iter().map(|lit| lit.var()).collect::<Vec<_>>();
        let first = variables(answer.models.first()?);
        let is_alike = |values: &Values| values.form == Form::Opening && variables(values) == first;
        (answer.models.len() == lines.count() && answer.models.iter().all(is_alike)).then_some(answer)
    }

    /// Returns an empty answer that will not take bare numbers on the first line for a model.
    pub fn without_opening() -> Answer {
        Answer { expected: ExpectedValues::Nothing, ..Answer::default() }
    }

    pub fn of_maxsat_if(self, is_maxsat: bool) -> Answer {
        Answer { is_maxsat, ..self }
    }

    /// Reads the rest of the output into this answer. `also` is called with each line and its number, except
    /// for comments and bare values.
    pub fn read_on(
        mut self,
        mut scanner: Scanner<'_>,
        mut also: impl FnMut(&mut Answer, &[u8], u64),
    ) -> io::Result<Answer> {
        let mut text = Vec::new();
        while let Some(line) = scanner.read_line(&mut text)? {
            if scanner.offset() > LARGEST_LOG_GIB << 30 {
                return Err(files::beyond_limit(&format!("{LARGEST_LOG_GIB} GiB for a log, once unpacked")));
            }
            if lines::is_comment(&text) {
                continue;
            }
            lines::strip_escapes(&mut text);
            let parts = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
            for part in parts.filter(|part| !part.is_empty() && !lines::is_comment(part)) {
                let comment = lines::tag_offsets(part, b'c').find(|&at| part[at] == b'c');
                let own = part[..comment.unwrap_or(part.len())].trim_ascii_end();
                if !self.take_expected_values(own, line) {
                    also(&mut self, own, line);
                    if self.is_maxsat {
                        self.costs.see(own, line);
                    }
                    self.take_statuses(part, own, line);
                    self.take_marked_values(own, line);
                }
            }
        }
        Ok(self)
    }

    /// Records a verdict that a line gives after this prefix.
    pub fn say(&mut self, is_satisfiable: bool, prefix: &[u8], line: u64) {
        self.is_model_open = false;
        if is_satisfiable {
            self.sat.get_or_insert(line);
            self.expect_values(prefix);
        } else if !self.end_listing(line) {
            self.unsat.get_or_insert(line);
        }
    }

    /// Takes note that a status has come, after which a model may follow with the same prefix.
    fn expect_values(&mut self, prefix: &[u8]) {
        let is_prefix_numeric = fields(prefix).next().is_some_and(is_integer);
        self.expected = ExpectedValues::Bare { prefix_fields: fields(prefix).count(), is_prefix_numeric };
        self.is_model_open = false;
    }

    /// Ends the current listing at this line. Returns false if there are no models for it to end.
    fn end_listing(&mut self, end_line: u64) -> bool {
        self.drop_opening();
        self.expected = ExpectedValues::Nothing;
        let models = self.listings.last().map_or(0, |listing| listing.models.end)..self.models.len();
        if !models.is_empty() {
            self.listings.push(Listing { models, end_line });
        }
        self.listings.last().is_some_and(|listing| listing.end_line == end_line)
    }

    /// Drops the bare numbers that opened the output. When a solver's own answer follows, they were its
    /// proof.
    fn drop_opening(&mut self) {
        if self.models.first().is_some_and(|values| values.form == Form::Opening) {
            self.models.clear();
        }
    }

    /// Records the verdicts and counts in `text`. `own` is the same line without any trailing comment.
    fn take_statuses(&mut self, text: &[u8], own: &[u8], line: u64) {
        let mut marked = status::marked(text).peekable();
        let optimum = || self.is_maxsat.then(|| status::unmarked_optimum(own))?;
        let unmarked = || status::bare(own).or_else(|| Some((status::in_json(own)?, 0))).or_else(optimum);
        let unmarked = marked.peek().is_none().then(unmarked).flatten();
        for (index, (status, start)) in marked.chain(unmarked).enumerate() {
            // Counting the fields of ever longer prefixes would take quadratic time.
            let prefix = &text[..if index == 0 { start } else { 0 }];
            if status == StatusLine::Optimum {
                self.costs.see_optimum(&text[start..], line);
            } else {
                self.costs.see_other_status();
            }
            match status {
                StatusLine::Sat => self.say(true, prefix, line),
                StatusLine::Unsat | StatusLine::Solutions(0) => self.say(false, prefix, line),
                StatusLine::Optimum => self.expect_values(prefix),
                StatusLine::Unknown => self.says_unknown = true,
                StatusLine::Solutions(count) => {
                    self.sat.get_or_insert(line);
                    self.counts.push((count, line));
                    self.end_listing(line);
                }
            }
        }
    }

    /// Records the line's values if they have no `v`, and only the lines before show them to be values.
    /// Returns whether it did.
    fn take_expected_values(&mut self, text: &[u8], line: u64) -> bool {
        let (form, text) = match self.expected {
            ExpectedValues::Nothing => return false,
            ExpectedValues::Opening => (Form::Opening, text),
            ExpectedValues::ListEnd => {
                self.take_list(text, line);
                return values::leading_list(text) == text;
            }
            ExpectedValues::Bare { prefix_fields, is_prefix_numeric } => {
                let lacks_prefix = !is_prefix_numeric && values::numbers(text).all(is_integer);
                let Some(first) = fields(text).nth(if lacks_prefix { 0 } else { prefix_fields }) else {
                    return false;
                };
                (Form::Bare, &text[first.as_ptr().addr() - text.as_ptr().addr()..])
            }
        };
        // Numbers that do not end as a model does must start as one does, unlike an exit code.
        let mut variables = fields(text).map(|field| field.strip_prefix(b"-").unwrap_or(field));
        let opens_model = match (variables.next(), variables.next()) {
            (Some(b"1"), Some(b"2")) => true,
            (Some(b"0" | b"1"), None) | (_, Some(_)) => form == Form::Bare && self.models.is_empty(),
            _ => false,
        };
        let is_bits =
            self.is_maxsat && form == Form::Bare && self.models.is_empty() && values::as_bits(text).is_some();
        let is_model = values::numbers(text).all(is_integer)
            && (self.is_model_open || values::is_closed(text) || opens_model || is_bits);
        if is_model {
            self.take_values(form, text, line);
        } else if form == Form::Opening {
            self.expected = ExpectedValues::Nothing;
        }
        is_model
    }

    fn take_marked_values(&mut self, text: &[u8], line: u64) {
        let Some((form, values)) = values::marked(text) else {
            for start in values::labelled(text) {
                self.is_model_open = false;
                self.take_list(&text[start..], line);
            }
            return;
        };
        // Without a verdict before it, `v 2.1` or `solver v 2` is a version.
        let reaches_zero =
            fields(values).take_while(|field| is_integer(field)).skip(1).any(|field| field == b"0");
        let is_bits = self.is_maxsat && values::as_bits(values).is_some();
        if reaches_zero
            || is_bits
            || !self.costs.optima.is_empty() && form == Form::Marked
            || fields(values).all(is_integer) && (form == Form::Marked || fields(values).nth(2).is_some())
        {
            self.sat.get_or_insert(line);
        }
        if self.sat.is_some() {
            self.take_values(form, values, line);
            self.expected = ExpectedValues::Nothing;
        }
    }

    fn take_list(&mut self, text: &[u8], line: u64) {
        let list = values::leading_list(text);
        self.take_values(Form::Labelled, list, line);
        self.is_model_open &=
            list == text && (self.expected == ExpectedValues::ListEnd || list.starts_with(b"["));
        self.expected = if self.is_model_open { ExpectedValues::ListEnd } else { ExpectedValues::Nothing };
    }

    fn take_values(&mut self, form: Form, text: &[u8], line: u64) {
        if form != Form::Opening {
            self.drop_opening();
        }
        // A MaxSAT solver closes no model, so a new cost is all that parts one from the next.
        let has_new_cost = |values: &Values| self.costs.lines.last().is_some_and(|&(at, _)| at > values.line);
        if !self.is_model_open || self.models.last().is_none_or(has_new_cost) {
            self.models.push(Values::new(form));
        }
        if let Some(values) = self.models.last_mut() {
            match values::as_bits(text).filter(|_| self.is_maxsat && values.has_only_bits) {
                Some(bits) => values.read_bits(bits, line),
                None => values.read(text, line),
            }
            self.is_model_open = !values.is_closed;
        }
    }

    /// Whether the output has a verdict or a model, other than opening numbers that may be a proof.
    pub fn has_answer(&self) -> bool {
        let has_model = self.models.iter().any(|values| values.form != Form::Opening);
        self.says_unknown || self.first_claim().is_some() || has_model
    }

    /// Returns the first line that gives a verdict or an optimum.
    pub fn first_claim(&self) -> Option<u64> {
        [self.sat, self.unsat, self.costs.optima.first().map(|&(line, _)| line)].into_iter().flatten().min()
    }

    /// Returns every model that the answer gives, or an error if it gives none or is inconsistent.
    pub fn valid_models(&self) -> Result<&[Values], Malformed> {
        let (line, problem) = match (self.sat, self.unsat, self.models.is_empty()) {
            (Some(_), Some(line), _) | (_, Some(line), false) => {
                (line, "the output says both satisfiable and unsatisfiable".into())
            }
            (_, Some(line), _) => {
                (line, "this claims that the formula is unsatisfiable, but is no proof".into())
            }
            (Some(line), _, true) => {
                (line, "this claims that the formula is satisfiable, but gives no model".into())
            }
            (_, _, true) if self.says_unknown => (1, "the solver gave no verdict".into()),
            (_, _, true) => (1, "this is neither a proof, nor a witness, nor a solver's model".into()),
            (_, _, false) => match self.models.iter().find_map(|values| values.flaw.clone()) {
                Some(flaw) => flaw,
                None => return Ok(&self.models),
            },
        };
        Err(Malformed::At(Place::Line(line), problem))
    }
}

/// Writes a model as the SAT Competition's `v` lines.
pub fn write_model(out: &mut dyn Write, lits: impl Iterator<Item = Lit>) -> io::Result<()> {
    let mut line = b"v ".to_vec();
    for lit in lits {
        if line.len() >= LINE {
            line.pop();
            line.push(b'\n');
            out.write_all(&line)?;
            line.truncate(2);
        }
        push_word(&mut line, !lit.is_positive(), lit.var().to_dimacs().into());
    }
    line.extend_from_slice(b"0\n");
    out.write_all(&line)
}
