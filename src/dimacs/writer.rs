//! Writing strict DIMACS, which every solver reads.

use std::io::{self, Write};

use super::Dimacs;
use super::comment::naming_comment;
use crate::cnf::{Formula, Var};
use crate::decimal::push_word;
use crate::files::WRITE_CHUNK;

impl Dimacs {
    /// Writes a formula over this file's variables, with the names of those that it uses.
    pub(crate) fn write_with_names(&self, formula: &Formula, out: impl Write) -> io::Result<()> {
        let names = formula.used_variables().into_iter().filter_map(|var| Some((var, self.name(var)?)));
        write_named(formula, names, out)
    }
}

pub fn write_named<'a>(
    formula: &Formula,
    names: impl Iterator<Item = (Var, &'a str)>,
    out: impl Write,
) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    for (var, name) in names {
        writeln!(out, "{}", naming_comment(var, name))?;
    }
    formula.write_dimacs(&mut out)?;
    out.flush()
}

impl Formula {
    /// Writes the header and one clause a line.
    pub fn write_dimacs(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(format!("p cnf {} {}\n", self.variable_count(), self.clause_count()).as_bytes())?;
        self.write_clauses(out)
    }

    pub(crate) fn write_clauses(&self, mut out: impl Write) -> io::Result<()> {
        let mut text = Vec::new();
        for clause in self.clauses() {
            for lit in clause {
                push_word(&mut text, !lit.is_positive(), lit.var().to_dimacs().into());
            }
            text.extend_from_slice(b"0\n");
            if text.len() >= WRITE_CHUNK {
                out.write_all(&text)?;
                text.clear();
            }
        }
        out.write_all(&text)
    }
}
