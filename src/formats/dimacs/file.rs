//! A DIMACS file as it has been read: its formula, names, claims, counting directives and warnings.

use std::io::Read;
use std::path::Path;

use tierce_checker::{Formula, Lit, SoftClauses, Var};

use super::ReadOptions;
use super::assumptions::BadLiteral;
use super::directives::Directives;
use super::error::{ReadError, Warning};
use super::expectation::Expectation;
use super::names::Names;
use super::pieces::PIECE;
use super::query::{Query, WrittenQuery};
use super::reader;
use super::remarks::Remarks;
use super::shared::ComparedFile;
use super::vocabulary::Vocabulary;
use crate::base::files::{self, Input};
use crate::base::text::path_name;

/// A DIMACS CNF file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dimacs {
    /// The clauses, in file order.
    pub formula: Formula,
    /// The irregularities of the file, with one warning for each kind.
    pub warnings: Vec<Warning>,
    /// The soft clauses, if the file is WCNF. `formula` then has the hard ones.
    pub(crate) soft: Option<SoftClauses>,
    pub(crate) names: Names,
    pub(crate) directives: Directives,
    /// The claims of the comments, with their lines.
    pub(crate) expectations: Vec<(Expectation, u64)>,
    /// The warning that the file ends inside a clause, which may then have lost literals.
    pub(crate) cut: Option<Warning>,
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
        Dimacs::read_with(Remarks::new(name, options), input, PIECE)
    }

    #[cfg(feature = "fuzzing")]
    pub(crate) fn read_in_pieces(text: &[u8], size: usize) -> Result<Dimacs, ReadError> {
        Dimacs::read_with(Remarks::new("<input>", &ReadOptions::relaxed_if(true)), Box::new(text), size)
    }

    pub(super) fn read_with(
        mut remarks: Remarks<'_>,
        input: Input<'_>,
        piece_size: usize,
    ) -> Result<Dimacs, ReadError> {
        let (formula, soft) = reader::read(input, piece_size, &mut remarks)?;
        Ok(Dimacs {
            formula,
            soft,
            warnings: remarks.warnings,
            names: remarks.names,
            directives: remarks.directives,
            expectations: remarks.expectations,
            cut: remarks.cut,
        })
    }

    /// Adds another file's clauses, variables and warnings. Earlier names stay.
    pub(crate) fn append(&mut self, other: Dimacs) {
        for clause in other.formula.clauses() {
            self.formula.add_clause(clause.iter().copied());
        }
        self.formula.declare_count(other.formula.variable_count());
        self.warnings.extend(other.warnings);
        self.names.append(&other.names);
    }

    /// Resolves lists of numbers and names to literals, in order.
    pub(crate) fn literals(&self, lists: &[String]) -> Result<Vec<Lit>, BadLiteral> {
        self.names.literals(self.formula.variable_count(), lists)
    }

    pub(crate) fn resolve(&self, query: &WrittenQuery) -> Result<Query, BadLiteral> {
        query.resolve(&self.names, self.formula.variable_count())
    }

    /// Whether a comment says `c expect unsat`.
    pub(crate) fn expects_unsat(&self) -> bool {
        self.expectations.iter().any(|(expectation, _)| *expectation == Expectation::UNSAT)
    }

    pub(crate) fn compared(&self) -> ComparedFile<'_> {
        ComparedFile { formula: &self.formula, names: &self.names, directives: &self.directives }
    }

    /// Returns the named variables in ascending order, with their names.
    pub(crate) fn names(&self) -> Vec<(Var, &str)> {
        self.names.all()
    }

    /// The name that a comment such as `c 7 name` gives the variable.
    pub fn name(&self, var: Var) -> Option<&str> {
        self.names.get(var)
    }
}

impl Vocabulary for Dimacs {
    fn shown_name(&self, var: Var) -> Option<String> {
        self.names.shown_name(var)
    }

    fn is_negated(&self, var: Var) -> bool {
        self.names.is_negated(var)
    }
}
