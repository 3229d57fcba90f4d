//! Finding and parsing the literals of a model in a line of a solver's output.

use memchr::memmem;
use tierce_checker::{Lit, Var};

use super::lines::{self, fields, is_integer};
use crate::base::text::quoted;
use crate::formats::certificate::scanner::number;

/// The way in which the values of a model are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The values follow a `v`, as in `v 1 -2 0`.
    Marked,
    /// The values follow a `v` that comes after a prefix, and a suffix may follow them.
    Prefixed,
    /// The values stand alone after a verdict, as in MiniSat's `1 -2 0`.
    Bare,
    /// The values stand alone from the first line on, as Glucose and `tierce models` write `1 -2 0` or
    /// `[1,-2]`.
    Opening,
    /// The values follow a label, as in `"model": [1, -2]`.
    Labelled,
}

/// The literals that a solver says are true together.
#[derive(Debug)]
pub struct Values {
    pub lits: Vec<Lit>,
    /// The last line that gave any of the literals.
    pub line: u64,
    /// Whether the closing 0 or bracket was there.
    pub is_closed: bool,
    pub form: Form,
    /// Whether no literal has been written as a number so far.
    pub(super) has_only_bits: bool,
    /// The line and the description of the first thing that could not be read.
    pub(super) flaw: Option<(u64, String)>,
}

impl Values {
    pub(super) fn new(form: Form) -> Values {
        Values { lits: Vec::new(), line: 0, is_closed: false, form, has_only_bits: true, flaw: None }
    }

    /// Reads the values of the next variables, in the MaxSAT Evaluation's form.
    pub(super) fn read_bits(&mut self, bits: &[u8], line: u64) {
        self.line = line;
        let vars = (self.lits.len() as u32 + 1..).map_while(Var::from_dimacs);
        self.lits.extend(vars.zip(bits).map(|(var, &bit)| var.lit(bit == b'1')));
    }

    pub(super) fn read(&mut self, text: &[u8], line: u64) {
        (self.line, self.has_only_bits) = (line, false);
        for field in numbers(text) {
            let problem = match number(field) {
                None if self.is_closed && self.form == Form::Prefixed => return,
                None => format!("expected a literal, found {}", quoted(field)),
                Some(_) if self.is_closed => "values follow the model's closing 0".into(),
                Some(0) => {
                    self.is_closed = true;
                    continue;
                }
                Some(number) => match i32::try_from(number).ok().and_then(Lit::from_dimacs) {
                    Some(lit) => {
                        self.lits.push(lit);
                        continue;
                    }
                    None => format!("{number} is too large for a literal"),
                },
            };
            self.flaw.get_or_insert((line, problem));
            return;
        }
        self.is_closed |= text.ends_with(b"]");
    }
}

/// Splits the text at blanks, commas and brackets.
pub fn numbers(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| byte.is_ascii_whitespace() || b",[]".contains(byte)).filter(|field| !field.is_empty())
}

/// Returns the text if it is one word of zeros and ones.
pub fn as_bits(text: &[u8]) -> Option<&[u8]> {
    Some(text.trim_ascii()).filter(|word| word.iter().all(|byte| matches!(byte, b'0' | b'1')))
}

pub fn is_closed(text: &[u8]) -> bool {
    text.ends_with(b" 0") || text.ends_with(b"]")
}

/// Returns what follows the `v` of a line of values, up to the quote that a logger may have closed it with.
pub fn marked(line: &[u8]) -> Option<(Form, &[u8])> {
    if let [b'v' | b'V', b' ' | b'\t', values @ ..] = line {
        return Some((Form::Marked, values));
    }
    let first_value = |at: usize| unquoted(fields(&line[at + 1..]).next().unwrap_or_default());
    let mark = lines::tag_offsets(line, b'v').find(|&at| is_integer(first_value(at)))?;
    Some((Form::Prefixed, unquoted(&line[mark + 1..])))
}

fn unquoted(text: &[u8]) -> &[u8] {
    text.split(|byte| matches!(byte, b'"' | b'\'')).next().unwrap_or_default()
}

/// Returns the offset at which the values of each `model: [1, -2]`, `Model = 1 -2` or `SAT 1 -2 0` start.
pub fn labelled(line: &[u8]) -> impl Iterator<Item = usize> {
    let starts = |key: &'static str| {
        memmem::find_iter(line, key).filter_map(|at| {
            let gap = line[at + key.len()..].iter().take_while(|byte| b"\"' :=".contains(byte)).count();
            (gap > 0).then_some(at + key.len() + gap)
        })
    };
    // Other numbers after a verdict are the columns of a table.
    let after_verdict =
        starts("SAT").filter(|&at| matches!(line[at..], [b'1', b' ', ..] | [b'-', b'1', b' ', ..]));
    let all = starts("odel").chain(starts("odels")).chain(after_verdict);
    all.flat_map(|start| models_in(&line[start..]).map(move |at| start + at))
}

/// Returns the offsets of the models that a text opens with. In a list of lists, each inner list is a model.
fn models_in(text: &[u8]) -> impl Iterator<Item = usize> {
    let length = text.iter().take_while(|byte| b"[]0123456789-, \t".contains(byte)).count();
    let list = text[..length].trim_ascii_end();
    let is_bare = matches!(text[length..], [] | [b'"' | b'\'', ..])
        && fields(list).all(is_integer)
        && (list.ends_with(b" 0") || list.contains(&b'-') && list.contains(&b' '));
    let brackets = memchr::memchr_iter(b'[', if list.starts_with(b"[") { list } else { &[] });
    let opens_model =
        |&at: &usize| matches!(text[at + 1..].trim_ascii_start(), [] | [b']' | b'-' | b'0'..=b'9', ..]);
    is_bare.then_some(0).into_iter().chain(brackets.filter(opens_model))
}

/// Returns the numbers that a text opens with, and the brackets around them.
pub fn leading_list(text: &[u8]) -> &[u8] {
    let start = usize::from(text.starts_with(b"["));
    let end = start + text[start..].iter().take_while(|byte| b"0123456789-, \t".contains(byte)).count();
    &text[..end + usize::from(text.get(end) == Some(&b']'))]
}
