//! Printing a model by the names of its variables.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use tierce_checker::{Lit, Var};

use crate::base::text::printable;
use crate::cli::console;
use crate::formats::dimacs::comment::NOT;
use crate::formats::dimacs::{Dimacs, Vocabulary};

/// A label for each named variable. No two variables have the same label.
pub struct VariableLabels(FxHashMap<Var, VariableLabel>);

struct VariableLabel {
    name: String,
    /// The name is that of the variable's negation.
    is_negated: bool,
}

impl VariableLabels {
    pub fn of(file: &Dimacs) -> VariableLabels {
        let names = file.names();
        if names.is_empty() {
            console::note("warning: no variable has a name; a comment such as `c 7 pump` gives one");
        }
        let bare =
            |var: Var, whole| str::strip_prefix(whole, NOT).filter(|_| file.is_negated(var)).unwrap_or(whole);
        let mut uses = FxHashMap::<&str, usize>::default();
        for &(var, whole) in &names {
            *uses.entry(bare(var, whole)).or_default() += 1;
        }
        let labels = names.iter().map(|&(var, whole)| {
            let name = bare(var, whole);
            let is_unclear =
                uses[name] > 1 || name.parse::<i64>().is_ok() || uses.contains_key(&*format!("-{name}"));
            let unique = if is_unclear { format!("{name} ({var})") } else { name.into() };
            (var, VariableLabel { name: unique, is_negated: file.is_negated(var) })
        });
        VariableLabels(labels.collect())
    }

    /// Returns the name of the literal's variable, and the value that the literal gives to that name.
    fn value(&self, lit: Lit) -> Option<(String, bool)> {
        self.0.get(&lit.var()).map(|label| (label.name.clone(), lit.is_positive() != label.is_negated))
    }

    /// Returns each label with the number of the literal that it stands for, in the order of the variables.
    pub fn literals(self) -> Vec<(String, i32)> {
        let mut all: Vec<_> = self
            .0
            .into_iter()
            .map(|(var, label)| (label.name, var.lit(!label.is_negated).to_dimacs()))
            .collect();
        all.sort_unstable_by_key(|(_, literal)| literal.abs());
        all
    }

    /// Returns the values of the named variables of a model.
    pub fn named(&self, model: impl Iterator<Item = Lit>) -> NamedValues {
        NamedValues(model.filter_map(|lit| self.value(lit)).collect())
    }

    /// Returns the values of all variables of a model. A variable without a name goes by its number.
    pub fn all(&self, model: impl Iterator<Item = Lit>) -> NamedValues {
        let numbered = |lit: Lit| (lit.var().to_string(), lit.is_positive());
        NamedValues(model.map(|lit| self.value(lit).unwrap_or_else(|| numbered(lit))).collect())
    }
}

/// Names with their values, in the order of the variables. In JSON they are an object.
pub struct NamedValues(Vec<(String, bool)>);

impl NamedValues {
    /// Takes true literals, each with its file. A variable without a name goes by its number.
    pub fn of<'a>(lits: impl Iterator<Item = (&'a Dimacs, Lit)>) -> NamedValues {
        let value = |(file, lit): (&Dimacs, Lit)| match file.name(lit.var()) {
            Some(name) if file.is_negated(lit.var()) => {
                (name.trim_start_matches(NOT).into(), !lit.is_positive())
            }
            name => (name.map_or_else(|| lit.var().to_string(), String::from), lit.is_positive()),
        };
        NamedValues(lits.map(value).collect())
    }

    pub fn write_comments(&self, out: &mut dyn Write) -> io::Result<()> {
        for (name, value) in &self.0 {
            writeln!(out, "c {} = {value}", printable(name))?;
        }
        Ok(())
    }

    /// Writes a JSON object, or else a list that `--assume` takes.
    pub fn write_line(&self, out: &mut dyn Write, as_json: bool) -> io::Result<()> {
        if as_json {
            serde_json::to_writer(&mut *out, self)?;
            return writeln!(out);
        }
        let words = self
            .0
            .iter()
            .map(|(name, value)| format!("{}{}", if *value { "" } else { "-" }, printable(name)));
        writeln!(out, "{}", words.collect::<Vec<_>>().join(", "))
    }
}

impl Serialize for NamedValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
