//! The flag `--assume`, which adds unit clauses after a formula's own.

use clap::Args;
use tierce_checker::Lit;

use super::error::{CommandError, ErrorKind};
use crate::formats::dimacs::{BadLiteral, Dimacs, Vocabulary};

#[derive(Args, Clone, Default)]
pub struct AssumeArgs {
    /// Add these as unit clauses after the formula's own: numbers or names, `-` for negation,
    /// commas between
    #[arg(long, value_name = "LITS", allow_hyphen_values = true)]
    assume: Vec<String>,
}

/// The literals that have been added to a formula.
pub struct Assumptions {
    pub lits: Vec<Lit>,
    words: Vec<String>,
}

impl AssumeArgs {
    pub fn add_to(&self, file: &mut Dimacs) -> Result<Assumptions, CommandError> {
        let lits = literals(file, &self.assume, "--assume")?;
        for &lit in &lits {
            file.formula.add_clause([lit]);
        }
        Ok(Assumptions { words: lits.iter().map(|&lit| file.word(lit)).collect(), lits })
    }
}

/// Resolves the numbers and names that `flag` has been given.
pub fn literals(file: &Dimacs, lists: &[String], flag: &str) -> Result<Vec<Lit>, CommandError> {
    file.literals(lists).map_err(|BadLiteral { message, remedy }| {
        ErrorKind::Usage.error(format!("{flag}: {message}"), remedy)
    })
}

impl Assumptions {
    pub fn by_number(lits: &[Lit]) -> Assumptions {
        Assumptions { lits: lits.to_vec(), words: lits.iter().map(Lit::to_string).collect() }
    }

    /// Returns a phrase such as `assuming pump, not valve`, unless nothing is assumed.
    pub fn phrase(&self) -> Option<String> {
        (!self.words.is_empty()).then(|| format!("assuming {}", self.words.join(", ")))
    }

    /// Returns the phrase after a comma, or an empty string if nothing is assumed.
    pub fn suffix(&self) -> String {
        self.phrase().map_or(String::new(), |phrase| format!(", {phrase}"))
    }

    /// Returns the literals for JSON, which leaves out the field if nothing is assumed.
    pub fn numbers(&self) -> Option<Vec<i32>> {
        (!self.lits.is_empty()).then(|| self.lits.iter().map(|lit| lit.to_dimacs()).collect())
    }
}
