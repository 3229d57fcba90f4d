//! A count: alone, as JSON, or as the Model Counting Competition prescribes.

use std::io::{self, Write};

use serde::Serialize;
use tierce_checker::Var;

use crate::base::decimal::Exact;
use crate::base::text::printable;
use crate::formats::dimacs::Dimacs;
use crate::formats::dimacs::directives::Topic;

#[derive(Serialize)]
pub struct CountReport {
    pub count: String,
    pub variables: u32,
    pub width: usize,
    /// The number of variables in the projection.
    pub projected: Option<usize>,
    /// The number of variables whose weights count.
    pub weighted: usize,
    pub multiplier: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub each: Option<Vec<VariableCount>>,
    /// The text that the competition's format has before the count.
    #[serde(skip)]
    pub prefix: Option<String>,
}

/// The count of the models in which a variable is true.
#[derive(Serialize)]
pub struct VariableCount {
    variable: u32,
    name: Option<String>,
    count: String,
}

impl VariableCount {
    pub fn new(var: Var, count: &Exact, file: &Dimacs) -> VariableCount {
        VariableCount {
            variable: var.to_dimacs(),
            name: file.name(var).map(Into::into),
            count: count.to_string(),
        }
    }
}

impl CountReport {
    pub fn add_competition_lines(&mut self, file: &Dimacs, value: &Exact, is_satisfiable: bool) {
        let directives = &file.directives;
        // Arjun's projection only shortens the count that the file's type asks for.
        let is_typed = directives.has(Topic::Type) && directives.has(Topic::Determined);
        let is_projected = directives.type_has('p') || self.projected.is_some() && !is_typed;
        let is_weighted = directives.type_has('w') || directives.has(Topic::Weight);
        let notation = if self.count.contains('/') {
            "frac"
        } else if is_weighted || self.count.contains('.') {
            "float"
        } else {
            "int"
        };
        let part = |applies: bool, text| if applies { text } else { "" };
        let lines = [
            format!("s {}SATISFIABLE", part(!is_satisfiable, "UN")),
            format!("c s type {}{}mc", part(is_projected, "p"), part(is_weighted, "w")),
            format!("c s {}log10-estimate {:.9}", part(value.is_negative(), "neg"), value.log10()),
            format!("c s exact arb {notation} "),
        ];
        self.prefix = Some(lines.join("\n"));
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(each) = &self.each else {
            return writeln!(out, "{}{}", self.prefix.as_deref().unwrap_or_default(), self.count);
        };
        for VariableCount { variable, name, count } in each {
            let name = name.as_deref().map_or(String::new(), |name| printable(name) + " ");
            writeln!(out, "{variable} {name}{count}")?;
        }
        Ok(())
    }
}
