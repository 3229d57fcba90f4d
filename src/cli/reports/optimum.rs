//! Printing the result of `optimize`: as the MaxSAT Evaluation prescribes, or as JSON.

use std::io::{self, Write};

use serde::Serialize;
use tierce_checker::SoftClauses;

use super::names::{NamedValues, VariableLabels};
use super::verdict::as_literals;
use crate::base::text::counted;
use crate::checking::Model;
use crate::cli::flags::PrintArgs;
use crate::cli::{Assumptions, ErrorKind, Interruption};
use crate::formats::dimacs::{Dimacs, Notice};
use crate::questions::optimize::Optimized;

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Optimum,
    Sat,
    Unsat,
    #[default]
    Unknown,
}

/// The fields are those of the JSON, in its order.
#[derive(Default, Serialize)]
pub struct OptimumReport {
    verdict: Status,
    /// The reason why the search was cut short.
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<ErrorKind>,
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<Vec<i32>>,
    #[serde(skip)]
    condition: Option<String>,
    cost: Option<u128>,
    lower_bound: Option<u128>,
    variables: Option<u32>,
    hard_clauses: Option<usize>,
    soft_clauses: Option<usize>,
    /// The name of the file that the certificate was written to.
    pub certificate: Option<String>,
    warnings: Vec<Notice>,
    #[serde(serialize_with = "as_literals")]
    model: Option<Model>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<NamedValues>,
}

impl OptimumReport {
    /// The `interruption` counts only if the search is unfinished.
    pub fn new(
        file: &Dimacs,
        soft: &SoftClauses,
        found: Optimized,
        interruption: Interruption,
    ) -> OptimumReport {
        let finished = |verdict, detail: &str| OptimumReport {
            verdict,
            detail: detail.into(),
            ..OptimumReport::default()
        };
        let report = match found {
            Optimized::Optimum(optimum) => OptimumReport {
                lower_bound: Some(optimum.cost),
                model: Some(optimum.model),
                ..finished(Status::Optimum, "the model is checked, and so is the proof that none is cheaper")
            },
            Optimized::Infeasible => {
                finished(Status::Unsat, "the proof that the hard clauses have no model is checked")
            }
            Optimized::Unfinished { best, bound } => OptimumReport {
                verdict: if best.is_some() { Status::Sat } else { Status::Unknown },
                detail: format!("{interruption}; it is proved that no model costs less than {bound}"),
                lower_bound: Some(bound),
                model: best,
                ..OptimumReport::interrupted(interruption)
            },
        };
        OptimumReport {
            cost: report.model.as_ref().map(|model| model.cost(soft)),
            variables: Some(file.formula.variable_count()),
            hard_clauses: Some(file.formula.clause_count()),
            soft_clauses: Some(soft.clauses().clause_count()),
            warnings: file.warnings.iter().map(|warning| warning.0.clone()).collect(),
            ..report
        }
    }

    pub fn interrupted(interruption: Interruption) -> OptimumReport {
        OptimumReport {
            kind: Some(interruption.into()),
            detail: interruption.to_string(),
            ..OptimumReport::default()
        }
    }

    pub fn assume(&mut self, assumed: &Assumptions) {
        (self.assumptions, self.condition) = (assumed.numbers(), assumed.phrase());
    }

    pub fn choose_values(&mut self, file: &Dimacs, wants_names: bool, drops_model: bool) {
        let model = self.model.as_ref().filter(|_| wants_names);
        self.names = model.map(|model| VariableLabels::of(file).named(model.literals()));
        self.model.take_if(|_| drops_model);
    }

    fn status(&self) -> (&'static str, u8) {
        match self.verdict {
            Status::Optimum => ("OPTIMUM FOUND", 30),
            Status::Unsat => ("UNSATISFIABLE", 20),
            Status::Sat => ("SATISFIABLE", 10),
            Status::Unknown => ("UNKNOWN", 0),
        }
    }

    pub fn exit_code(&self) -> u8 {
        self.status().1
    }

    /// The `o` lines have been printed as their models were found.
    pub fn write(&self, printing: PrintArgs, out: &mut dyn Write) -> io::Result<()> {
        if !printing.quiet {
            if let (Some(variables), Some(hard), Some(soft)) =
                (self.variables, self.hard_clauses, self.soft_clauses)
            {
                let (hard, soft) = (counted(hard, "hard clause"), counted(soft, "soft clause"));
                writeln!(out, "c {}, {hard}, {soft}", counted(variables, "variable"))?;
            }
            for comment in self.condition.iter().chain([&self.detail]) {
                writeln!(out, "c {comment}")?;
            }
            if let Some(name) = &self.certificate {
                writeln!(out, "c certificate written to {name}")?;
            }
        }
        writeln!(out, "s {}", self.status().0)?;
        if let Some(model) = &self.model {
            let bits: String =
                model.literals().map(|lit| if lit.is_positive() { '1' } else { '0' }).collect();
            writeln!(out, "v {bits}")?;
        }
        self.names.as_ref().map_or(Ok(()), |names| names.write_comments(out))
    }
}
