//! The report of `simplify` says how much smaller a formula has become.

use std::fmt;
use std::path::Path;

use serde::Serialize;
use serde_json::json;
use tierce_checker::Formula;

use super::discoveries::DiscoveriesReport;
use crate::base::text::{counted, shell_word};
use crate::solving::Settled;

pub struct SimplifyReport {
    pub before: FormulaSize,
    pub after: FormulaSize,
    pub settled: Settled,
    /// Whether the derivation has been written, which refutes a formula that is settled as unsatisfiable.
    pub has_proof: bool,
    pub discoveries: DiscoveriesReport,
}

#[derive(Serialize)]
pub struct FormulaSize {
    /// The number of variables that occur in a clause.
    variables: usize,
    clauses: usize,
}

impl FormulaSize {
    pub fn of(formula: &Formula) -> FormulaSize {
        FormulaSize { variables: formula.used_variables().len(), clauses: formula.clause_count() }
    }
}

impl fmt::Display for FormulaSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", counted(self.variables, "variable"), counted(self.clauses, "clause"))
    }
}

impl SimplifyReport {
    pub fn json(&self) -> String {
        let verdict = match self.settled {
            Settled::Satisfiable => "sat",
            Settled::Unsatisfiable => "unsat",
            Settled::Open => "unknown",
        };
        let mut fields = json!(self.discoveries);
        fields["before"] = json!(self.before);
        fields["after"] = json!(self.after);
        fields["verdict"] = json!(verdict);
        fields.to_string()
    }

    /// `cnf` is the formula that was simplified.
    pub fn text(&self, cnf: &Path) -> String {
        let mut sizes = format!("before: {}\nafter:  {}", self.before, self.after);
        sizes.extend(self.discoveries.lines().map(|line| format!("\n{line}")));
        let cnf = shell_word(cnf);
        let (verdict, how) = match self.settled {
            Settled::Satisfiable => ("satisfiable", format!("a model, run `tierce solve {cnf}`")),
            Settled::Unsatisfiable if self.has_proof => {
                return format!(
                    "{sizes}\nSimplifying has decided the formula: it is unsatisfiable, and the file of --proof refutes it."
                );
            }
            Settled::Unsatisfiable => {
                ("unsatisfiable", format!("a proof, run `tierce solve {cnf} --proof FILE`"))
            }
            Settled::Open => return sizes,
        };
        format!(
            "{sizes}\nSimplifying has decided the formula: it is {verdict}.\n\
             For {how}, or lift any solver's answer as usual."
        )
    }
}
