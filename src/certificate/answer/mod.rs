//! What a solver prints: the SAT Competition's `s` and `v` lines, MiniSat's result file or Tierce's
//! JSON, as it is or inside the log of whatever ran the solver.

mod context;
mod lines;
#[cfg(test)]
mod tests;
mod values;
mod verdicts;
mod words;

use std::io::{self, Write};

use self::context::Verdict;
pub use self::context::Weight;
pub use self::lines::{fields, is_integer};
use self::values::Form;
pub use self::values::Values;
use self::verdicts::Statement;
use super::scanner::{Malformed, Place, Scanner};
use crate::cnf::Lit;
use crate::decimal::push_word;

/// A `v` line is closed once it is this long.
const LINE: usize = 70;

/// The plainest place where a verdict is given.
#[derive(Clone, Copy, Debug)]
struct Said {
    line: u64,
    weight: Weight,
}

#[derive(Debug, Default)]
pub struct Answer {
    sat: Option<Said>,
    unsat: Option<Said>,
    pub says_unknown: bool,
    /// Whether the form is MiniSat's: `SAT`, and the literals on the next line.
    pub is_minisat: bool,
    /// The line of the `UNSATISFIABLE` that ends a listing of models. It says that there are no more.
    listing_end: Option<u64>,
    models: Vec<Values>,
    /// Numbers that are the model if no `v` line gives one.
    spare_models: Vec<Values>,
    /// Whether more values would belong to the last model.
    is_model_open: bool,
    due: Due,
}

/// What the next line may be, beyond what any line may.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Due {
    /// Nothing but comments came yet, so it may be a model alone.
    #[default]
    First,
    Nothing,
    /// Values without a `v`, after a prefix of this many fields.
    Values {
        prefix: usize,
    },
    /// The rest of a list in brackets.
    ListEnd,
}

impl Answer {
    /// Lines of other kinds are skipped, so a claim is found in a log of any solver.
    pub fn read(mut scanner: Scanner<'_>) -> io::Result<Answer> {
        let mut answer = Answer::default();
        let mut text = Vec::new();
        while let Some(line) = scanner.read_line(&mut text)? {
            if !lines::is_comment(&text) {
                for part in lines::undressed(&text).split(|&byte| byte == b'\n') {
                    answer.read_line(part.trim_ascii(), line);
                }
            }
        }
        if answer.sat.is_none() {
            answer.models.clear();
        } else if answer.models.is_empty() {
            answer.models = std::mem::take(&mut answer.spare_models);
        }
        Ok(answer)
    }

    fn read_line(&mut self, text: &[u8], line: u64) {
        if text.is_empty() || lines::is_comment(text) || self.take_due_values(text, line) {
            return;
        }
        if let Some((form, values)) = values::marked(text) {
            return self.take_marked_values(form, values, line);
        }
        let Some((before, list)) = values::around_list(text) else { return self.take_verdicts(text, line) };
        self.take_verdicts(before, line);
        self.spare_models.push(Values::new(Form::List));
        self.take_list(list, line);
    }

    /// Takes the line if it holds values that only the lines before it show to be such.
    fn take_due_values(&mut self, text: &[u8], line: u64) -> bool {
        match self.due {
            Due::Nothing => false,
            Due::First => {
                self.due = Due::Nothing;
                let is_model = fields(text).all(is_integer) && fields(text).nth(1).is_some();
                if is_model {
                    let weight = if text.ends_with(b" 0") { Weight::Literals } else { Weight::Numbers };
                    self.say(true, Said { line, weight });
                    self.is_minisat = true;
                    self.due = Due::Values { prefix: 0 };
                    self.take_values(Form::Bare, text, line);
                }
                is_model
            }
            Due::Values { prefix } => {
                let Some(first) = fields(text).nth(prefix).filter(|first| is_integer(first)) else {
                    return false;
                };
                let values = &text[first.as_ptr().addr() - text.as_ptr().addr()..];
                // A number alone is more likely the solver's exit code.
                let is_stray =
                    values == first && !self.is_model_open && !matches!(first, b"0" | b"1" | b"-1");
                let is_model =
                    !is_stray && (fields(values).all(is_integer) || prefix == 0 && values.ends_with(b" 0"));
                if is_model {
                    self.take_values(Form::Bare, values, line);
                }
                is_model
            }
            Due::ListEnd => {
                self.take_list(text, line);
                true
            }
        }
    }

    fn take_marked_values(&mut self, form: Form, text: &[u8], line: u64) {
        // Without a verdict before it, `v 2.1` or `solver v 2` is a version.
        let is_numbers = fields(text).all(is_integer);
        let is_model =
            is_numbers && (form == Form::Marked || fields(text).nth(1).is_some() && text.ends_with(b" 0"));
        if is_model {
            self.say(true, Said { line, weight: Weight::Status });
        }
        if is_numbers || self.sat.is_some() {
            self.take_values(form, text, line);
        }
    }

    fn take_values(&mut self, form: Form, text: &[u8], line: u64) {
        if let Some(end) = self.listing_end.take() {
            self.say(false, Said { line: end, weight: Weight::Status });
        }
        if !self.is_model_open {
            self.models.push(Values::new(form));
        }
        if let Some(values) = self.models.last_mut() {
            values.read(text, line);
            self.is_model_open = !values.is_closed;
            if values.is_closed || form != Form::Bare {
                self.due = Due::Nothing;
            }
        }
    }

    fn take_list(&mut self, text: &[u8], line: u64) {
        let length = text.iter().take_while(|byte| b"0123456789-, \t".contains(byte)).count();
        let (list, rest) = text.split_at(length);
        self.due = if rest.is_empty() { Due::ListEnd } else { Due::Nothing };
        if let Some(values) = self.spare_models.last_mut() {
            values.read(list, line);
            values.is_closed |= rest.starts_with(b"]");
        }
        self.take_verdicts(rest, line);
    }

    fn take_verdicts(&mut self, text: &[u8], line: u64) {
        // Where the last "satisfiable" stands that a model may follow.
        let mut heading = None;
        for Statement { verdict, weight, start, is_alone } in verdicts::statements(text) {
            let said = Said { line, weight };
            if weight >= Weight::Report {
                self.drop_guesses(verdict);
            }
            match verdict {
                Verdict::Sat if weight == Weight::Mention => {
                    heading = heading.or((self.sat.is_none()).then_some(start));
                    self.say(true, said);
                }
                Verdict::Sat => {
                    self.is_model_open = false;
                    self.say(true, said);
                    self.is_minisat |= is_alone;
                    heading = Some(start);
                }
                Verdict::Unsat if weight == Weight::Status && self.is_in_listing() => {
                    self.listing_end = Some(line)
                }
                Verdict::Unsat => self.say(false, said),
                Verdict::Unknown => self.says_unknown |= weight >= Weight::Report,
            }
        }
        if let Some(start) = heading {
            self.due = Due::Values { prefix: fields(&text[..start]).count() };
        }
    }

    fn say(&mut self, is_satisfiable: bool, said: Said) {
        let place = if is_satisfiable { &mut self.sat } else { &mut self.unsat };
        if place.is_none_or(|earlier| earlier.weight < said.weight) {
            *place = Some(said);
        }
    }

    /// What only resembled an answer gives way to a plain one.
    fn drop_guesses(&mut self, verdict: Verdict) {
        let is_guess = |said: &mut Said| said.weight < Weight::Report;
        self.unsat.take_if(is_guess);
        self.sat.take_if(is_guess);
        if self.sat.is_none() {
            // Such numbers may be a model, but also a proof or a version.
            let numbers = std::mem::take(&mut self.models).into_iter();
            self.spare_models.extend(numbers.filter(|values| values.is_closed && verdict == Verdict::Sat));
            self.is_minisat = false;
            self.is_model_open = false;
            self.due = Due::Nothing;
        }
    }

    fn is_in_listing(&self) -> bool {
        self.listing_end.is_none() && !self.models.is_empty()
    }

    /// Whether each claim says "satisfiable", and its line. A claim must weigh at least `least`,
    /// and a mere mention does not count beside a plain verdict.
    pub fn claims(&self, least: Weight) -> Vec<(bool, u64)> {
        let most = self.sat.iter().chain(&self.unsat).map(|said| said.weight).max();
        let least = least.max(most.unwrap_or(least).min(Weight::Report));
        let both = [(true, self.sat), (false, self.unsat)].into_iter();
        both.filter_map(|(is_sat, said)| {
            said.filter(|said| said.weight >= least).map(|said| (is_sat, said.line))
        })
        .collect()
    }

    pub fn says_sat(&self) -> bool {
        self.sat.is_some_and(|said| said.weight >= Weight::Report)
    }

    /// Whether a status line says so, even at the end of a listing.
    pub fn has_unsat_status(&self) -> bool {
        self.listing_end.is_some() || self.unsat.is_some_and(|said| said.weight == Weight::Status)
    }

    pub fn has_values(&self) -> bool {
        !self.models.is_empty()
    }

    /// Whether it has anything that a solver answers with.
    pub fn has_answer(&self) -> bool {
        self.says_unknown || !self.spare_models.is_empty() || !self.claims(Weight::Mention).is_empty()
    }

    /// Every model that the answer gives, of which there is at least one.
    pub fn into_models(mut self) -> Result<Vec<Values>, Malformed> {
        let flaw = self.models.iter_mut().find_map(|values| values.flaw.take());
        let (line, problem) = match (self.sat, self.unsat, flaw) {
            (Some(_), Some(Said { line, weight: Weight::Status }), _) => {
                (line, "the output says both satisfiable and unsatisfiable".into())
            }
            (None, Some(Said { line, .. }), _) => {
                (line, "this claims that the formula is unsatisfiable, but is no proof".into())
            }
            (None, None, _) if self.says_unknown => (1, "the solver gave no verdict".into()),
            (None, None, _) => (1, "this is neither a proof, nor a witness, nor a solver's model".into()),
            (Some(Said { line, .. }), ..) if self.models.is_empty() => {
                (line, "this claims that the formula is satisfiable, but gives no model".into())
            }
            (.., Some(flaw)) => flaw,
            _ => return Ok(self.models),
        };
        Err(Malformed::At(Place::Line(line), problem))
    }
}

/// Writes `v` lines.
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
