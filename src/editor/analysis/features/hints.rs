//! Inlay hints: the names of variables beside literals and, on request, a model's values beside literals
//! and naming comments.

use tierce_checker::Var;

use crate::editor::analysis::Span;
use crate::editor::analysis::live::Document;
use crate::editor::analysis::solver::SolverReport;
use crate::formats::dimacs::Vocabulary;
use crate::formats::dimacs::comment::{self, Form};
use crate::formats::dimacs::grammar::Token;
use crate::gate::claims::Assignment;

/// The values that the hints show.
#[derive(Clone, Default)]
pub enum ShownValues {
    #[default]
    Nothing,
    Model,
    /// The values of the one or two models that disprove a claim.
    Counterexample(Vec<Assignment>),
}

impl ShownValues {
    /// A value that may be out of date has a question mark.
    fn of(&self, var: Var, report: &SolverReport) -> Option<String> {
        match self {
            ShownValues::Nothing => None,
            ShownValues::Model => {
                let doubt = if report.model().is_some() { "" } else { "?" };
                Some(format!("= {}{doubt}", report.last_model()?.value(var)))
            }
            ShownValues::Counterexample(models) => {
                let mut values: Vec<String> =
                    models.iter().map(|model| model.value(var).to_string()).collect();
                values.dedup();
                Some(format!("= {}", values.join(" / ")))
            }
        }
    }
}

impl Document {
    /// Returns each label with the span of the token that it follows.
    pub fn hints(&self, span: Span, values: &ShownValues, report: &SolverReport) -> Vec<(Span, String)> {
        let value = |var: Var| values.of(var, report);
        let label = |token: Token, at: &Span| match token {
            Token::Literal(lit) | Token::OddLiteral(lit) => {
                match (self.shown_name(lit.var()), value(lit.var())) {
                    (Some(name), Some(value)) => Some(format!("{name} {value}")),
                    (None, Some(value)) if !lit.is_positive() => Some(format!("{} {value}", lit.var())),
                    (name, value) => name.or(value),
                }
            }
            Token::Comment if !matches!(values, ShownValues::Nothing) => {
                let naming = comment::namings(self.text(at.clone()).as_bytes()).into_iter().next()?;
                self.name(naming.var).filter(|_| !matches!(naming.form, Form::Bit { .. }))?;
                value(naming.var)
            }
            _ => None,
        };
        self.tokens(span)
            .into_iter()
            .filter_map(|(token, at)| Some((at.clone(), label(token, &at)?)))
            .collect()
    }
}
