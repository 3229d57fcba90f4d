//! Writing strict DIMACS, which every solver reads.

use std::io::{self, Write};

use crate::cnf::Formula;
use crate::decimal::push_word;

impl Formula {
    /// Writes the header and one clause a line.
    pub fn write_dimacs(&self, mut out: impl Write) -> io::Result<()> {
        let mut text = format!("p cnf {} {}\n", self.variable_count(), self.clause_count()).into_bytes();
        for clause in self.clauses() {
            for lit in clause {
                push_word(&mut text, !lit.is_positive(), lit.var().to_dimacs().into());
            }
            text.extend_from_slice(b"0\n");
            if text.len() >= 1 << 16 {
                out.write_all(&text)?;
                text.clear();
            }
        }
        out.write_all(&text)
    }
}
