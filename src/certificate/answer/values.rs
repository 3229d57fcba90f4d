//! The literals of a model in a log: finding them in a line, and reading them.

use memchr::memmem;

use super::lines::{self, fields, is_integer};
use crate::certificate::scanner::number;
use crate::cnf::Lit;
use crate::text::quoted;

/// How values are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `v 1 -2 0`
    Marked,
    /// The same after a prefix, and perhaps before a suffix.
    Prefixed,
    /// `1 -2 0`
    Bare,
    /// `"model": [1, -2]`
    List,
}

/// The literals that a solver says are true together.
#[derive(Debug)]
pub struct Values {
    pub lits: Vec<Lit>,
    /// The last line that gave any.
    pub line: u64,
    /// Whether the closing 0 or bracket was there.
    pub is_closed: bool,
    form: Form,
    /// The first thing that could not be read, and its line.
    pub(super) flaw: Option<(u64, String)>,
}

impl Values {
    pub(super) fn new(form: Form) -> Values {
        Values { lits: Vec::new(), line: 0, is_closed: false, form, flaw: None }
    }

    pub(super) fn read(&mut self, text: &[u8], line: u64) {
        self.line = line;
        let is_separator = |byte: &u8| byte.is_ascii_whitespace() || self.form == Form::List && *byte == b',';
        for field in text.split(is_separator).filter(|field| !field.is_empty()) {
            let problem = match number(field) {
                None if field[0] == b'c' || self.is_closed && self.form == Form::Prefixed => return,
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
    }
}

/// What follows the `v` of a line of values, up to the quote that a logger may have closed it with.
pub fn marked(line: &[u8]) -> Option<(Form, &[u8])> {
    if let [b'v' | b'V', b' ' | b'\t', values @ ..] = line {
        return Some((Form::Marked, values));
    }
    let mark = lines::marks(line, b'v')
        .find(|&at| unquoted(fields(&line[at + 1..]).next().unwrap_or_default()).is_some_and(is_integer))?;
    let is_commented = lines::marks(&line[..mark], b'c').next().is_some();
    unquoted(&line[mark + 1..]).filter(|_| !is_commented).map(|values| (Form::Prefixed, values))
}

fn unquoted(text: &[u8]) -> Option<&[u8]> {
    text.split(|byte| matches!(byte, b'"' | b'\'')).next()
}

/// The line before `model: [`, and the line after it.
pub fn around_list(line: &[u8]) -> Option<(&[u8], &[u8])> {
    const KEY: &str = "model";
    memmem::find_iter(line, KEY).find_map(|at| {
        let rest = &line[at + KEY.len()..];
        let gap = rest.iter().take_while(|byte| b"\"' :=".contains(byte)).count();
        let list = rest[gap..].strip_prefix(b"[")?;
        let has_numbers = matches!(list.trim_ascii_start(), [] | [b']' | b'-' | b'0'..=b'9', ..]);
        (gap > 0 && has_numbers).then_some((&line[..at], list))
    })
}
