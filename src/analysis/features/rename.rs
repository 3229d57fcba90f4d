//! Giving a variable a name, or another one. Clauses hold numbers, so only a comment changes.

use crate::analysis::finding::Edit;
use crate::analysis::live::Document;
use crate::cnf::Var;
use crate::dimacs::comment::{self, Form, naming_comment};
use crate::text::is_unprintable;

/// A new name goes after that of one of so many variables before it, or else above the header.
const MOST_PASSED: u32 = 1000;

impl Document {
    /// The error says why the name cannot be given.
    pub fn rename(&self, var: Var, name: &str) -> Result<Edit, String> {
        let name = name.trim();
        if name.is_empty() || name.chars().any(is_unprintable) {
            return Err("A name is text on one line.".into());
        }
        if let Some(other) = self.variable_named(name).filter(|&other| other != var) {
            return Err(format!("Variable {other} has that name."));
        }
        let Some(old) = self.name(var).filter(|old| !matches!(old.form, Form::Bit { .. })) else {
            return Ok(self.insertion(var, name));
        };
        let (_, comment) = self.variable_at(old.span.start).ok_or("The name is not in a comment.")?;
        let in_place = format!("{}{name}", self.text(comment.start..old.span.start));
        Ok(match comment::namings(in_place.as_bytes()).first() {
            Some(naming) if naming.form == Form::Plain => Edit::new(old.span, name),
            _ => Edit::new(comment.start..old.span.end, naming_comment(var, name)),
        })
    }

    /// CBMC's names follow the clauses, so a new one above the header takes their place.
    fn insertion(&self, var: Var, name: &str) -> Edit {
        let snapshot = self.snapshot();
        let top = self.rope.byte_to_line(snapshot.facts.anchor.start);
        let earlier =
            (var.to_dimacs().saturating_sub(MOST_PASSED)..var.to_dimacs()).rev().filter_map(Var::from_dimacs);
        let mut lines =
            earlier.filter_map(|other| self.name(other)).map(|name| self.rope.byte_to_line(name.span.start));
        let start = self.rope.line_to_byte(lines.next().map_or(top, |line| top.min(line + 1)));
        Edit::new(start..start, naming_comment(var, name) + snapshot.line_break())
    }
}
