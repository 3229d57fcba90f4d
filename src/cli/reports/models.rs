//! A model on one line, as DIMACS, by name or as JSON.

use std::io::{self, Write};

use tierce_checker::{Lit, WRITE_CHUNK, push_word};

use super::names::VariableLabels;

pub struct ModelLines {
    /// The names by which models are printed, or `None` to print numbers.
    pub labels: Option<VariableLabels>,
    pub as_json: bool,
}

impl ModelLines {
    pub fn write(&self, lits: impl Iterator<Item = Lit>, out: &mut dyn Write) -> io::Result<()> {
        match &self.labels {
            Some(labels) => labels.all(lits).write_line(out, self.as_json),
            None => write_numbers(out, lits, self.as_json),
        }
    }
}

pub fn write_numbers(out: &mut dyn Write, lits: impl Iterator<Item = Lit>, as_json: bool) -> io::Result<()> {
    let mut text = Vec::from(if as_json { "[" } else { "" });
    for (index, lit) in lits.enumerate() {
        if as_json && index > 0 {
            text.pop();
            text.push(b',');
        }
        if text.len() >= WRITE_CHUNK {
            out.write_all(&std::mem::take(&mut text))?;
        }
        push_word(&mut text, !lit.is_positive(), lit.var().to_dimacs().into());
    }
    text.pop_if(|last| as_json && *last == b' ');
    text.extend_from_slice(if as_json { b"]\n" } else { b"0\n" });
    out.write_all(&text)
}
