//! The evidence against a false claim, and its words in `certify` and in the editor.

use tierce_checker::Var;

use super::assignment::{Assignment, MOST_LISTED, ModelDescription};
use super::{Instance, condition};
use crate::base::text::{counted, listed};
use crate::checking::Model;
use crate::formats::dimacs::Vocabulary;
use crate::questions::diff::Difference;

/// A disproof holds no names, since the editor keeps it while comments are edited.
#[derive(Clone)]
pub enum Disproof {
    /// There is a model.
    Model(Assignment),
    /// There is no model. These are the ascending indices of a core in the obligation's formula, which only
    /// [`GoalKind::decide`](super::GoalKind::decide) looks for. `certify` gives none.
    Core(Vec<usize>),
    /// There is another number of models, which is given in words.
    Count(String, Option<CountEvidence>),
    /// There is another least cost, which is given in words, and perhaps by a model that has it.
    Cost(String, Option<Assignment>),
    /// The hard clauses have no model, and so there is no least cost.
    NoHardModel,
    /// One of two files allows an assignment that the other does not.
    Difference { difference: Difference, is_allowed_here: bool },
}

/// What the editor shows of a wrong count.
#[derive(Clone)]
pub enum CountEvidence {
    /// There is no model, for the reason that [`Disproof::Core`] gives.
    Core(Vec<usize>),
    /// There are too many models, and this is one of them.
    Model(Assignment),
    /// There are too many models, and these are two of them.
    TwoModels([Assignment; 2]),
}

/// A disproof as the editor shows it.
#[derive(Default)]
pub struct Explanation {
    /// A few words for the claim's lens.
    pub label: String,
    pub message: String,
    /// The indices of the file's clauses that the message speaks of.
    pub clauses: Vec<usize>,
    /// The variables that the message speaks of, each with a note.
    pub variables: Vec<(Var, String)>,
    pub models: Vec<Assignment>,
}

impl Explanation {
    fn of_models(opening: &str, description: ModelDescription, models: Vec<Assignment>) -> Explanation {
        let ModelDescription { words, variables } = description;
        Explanation { message: format!("{opening}{words}"), variables, models, ..Explanation::default() }
    }

    fn of_difference(difference: Difference, is_allowed_here: bool, instance: &Instance<'_>) -> Explanation {
        let (names, other) = (instance.prepared.names, &instance.other().name[..]);
        let own = Vec::from_iter(difference.decisive.iter().map(|pair| pair[usize::from(!is_allowed_here)]));
        let words = Vec::from_iter(own.iter().take(MOST_LISTED).map(|&lit| names.word(lit)));
        let [allowing, forbidding] =
            if is_allowed_here { ["this file", other] } else { [other, "this file"] };
        let message = match words.len() {
            0 => format!("{allowing} has a model, and {forbidding} has none"),
            shown => {
                format!("{allowing} allows what {forbidding} forbids: {}", listed(&words, own.len() - shown))
            }
        };
        let variables = own.iter().map(|&lit| (lit.var(), names.statement(lit))).collect();
        let clauses = if is_allowed_here { Vec::new() } else { difference.clauses };
        Explanation { message, clauses, variables, ..Explanation::default() }
    }

    fn of_core(opening: &str, mut clauses: Vec<usize>, instance: &Instance<'_>) -> Explanation {
        let first_unit = instance.prepared.formula.clause_count();
        let units = clauses.split_off(clauses.partition_point(|&index| index < first_unit));
        let assumption = |index: &usize| instance.prepared.names.word(instance.assumed[index - first_unit]);
        let words: Vec<String> = units.iter().map(assumption).collect();
        let cause = match (clauses.len(), words.len()) {
            (0, _) => "the assumptions contradict each other".into(),
            (_, 0) => "the formula itself has none".into(),
            (size, _) => {
                format!("a core of {} conflicts with {}", counted(size, "clause"), listed(&words, 0))
            }
        };
        Explanation { message: format!("{opening}{cause}"), clauses, ..Explanation::default() }
    }
}

impl Disproof {
    pub fn of_model(model: &Model) -> Disproof {
        Disproof::Model(Assignment::of(model))
    }

    /// Returns the reason that `certify` gives.
    pub fn reason(self, instance: &Instance<'_>) -> String {
        match self {
            Disproof::Model(model) => {
                format!("there is a model, {}", instance.prepared.describe_model(&model).words)
            }
            Disproof::Core(_) => {
                let numbers: Vec<String> = instance.assumed.iter().map(ToString::to_string).collect();
                let flag = if numbers.is_empty() { "" } else { " --assume=" };
                format!("there is no model; `tierce explain{flag}{}` says why", numbers.join(","))
            }
            Disproof::Count(models, _) => format!("the number of models is {models}"),
            Disproof::Cost(cost, _) => format!("the optimum is {cost}"),
            Disproof::NoHardModel => "the hard clauses have no model".into(),
            difference @ Disproof::Difference { .. } => {
                format!("{}; `tierce diff` says more", difference.explanation("", instance).message)
            }
        }
    }

    /// `claimed` is the claim in words, without its assumptions.
    pub fn explanation(self, claimed: &str, instance: &Instance<'_>) -> Explanation {
        let prepared = instance.prepared;
        let condition = condition(instance.assumed, prepared.names);
        let of_model = |opening: String, model| {
            Explanation::of_models(&opening, prepared.describe_model(&model), vec![model])
        };
        let (label, explanation) = match self {
            Disproof::Model(model) => {
                ("there is a model".into(), of_model(format!("there is a model{condition}, "), model))
            }
            Disproof::Core(clauses) => {
                let opening = format!("there is no model{condition}: ");
                ("there is no model".into(), Explanation::of_core(&opening, clauses, instance))
            }
            Disproof::Count(models, evidence) => {
                let message =
                    format!("the number of models{condition} is {models}, and this comment says {claimed}");
                let explanation = match evidence {
                    None => Explanation { message, ..Explanation::default() },
                    Some(CountEvidence::Core(clauses)) => {
                        Explanation::of_core(&(message + "; "), clauses, instance)
                    }
                    Some(CountEvidence::Model(model)) => of_model(message + "; there is one ", model),
                    Some(CountEvidence::TwoModels(models)) => {
                        let difference = prepared.describe_difference(&models);
                        Explanation::of_models(&(message + "; "), difference, models.into())
                    }
                };
                (format!("the count is {models}"), explanation)
            }
            Disproof::Cost(cost, model) => {
                let message = format!("the optimum is {cost}, and this comment says {claimed}");
                let explanation = match model {
                    Some(model) => of_model(message + "; the best model is one ", model),
                    None => Explanation { message, ..Explanation::default() },
                };
                (format!("the optimum is {cost}"), explanation)
            }
            Disproof::NoHardModel => {
                let message = self.reason(instance);
                (message.clone(), Explanation { message, ..Explanation::default() })
            }
            Disproof::Difference { difference, is_allowed_here } => {
                let label = format!(
                    "{} allows {}",
                    instance.other().name,
                    if is_allowed_here { "less" } else { "more" }
                );
                (label, Explanation::of_difference(difference, is_allowed_here, instance))
            }
        };
        Explanation { label, ..explanation }
    }
}
