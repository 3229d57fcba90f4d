//! A model as evidence against a claim, and its words. Only the variables that the file's author cares about
//! are listed, since the others are the encoding's helpers.

use std::sync::Arc;

use tierce_checker::Var;

use super::PreparedFormula;
use crate::base::cnf::sorted_set;
use crate::base::text::listed;
use crate::checking::Model;
use crate::formats::dimacs::Vocabulary;

/// A list in a message shows this many variables.
pub(super) const MOST_LISTED: usize = 30;

/// The true variables of a checked model, ascending.
#[derive(Clone)]
pub struct Assignment(Arc<[Var]>);

impl Assignment {
    pub fn of(model: &Model) -> Assignment {
        Assignment(sorted_set(model.true_variables()).into())
    }

    pub fn value(&self, var: Var) -> bool {
        self.0.binary_search(&var).is_ok()
    }
}

/// Words about models, with the variables that they speak of and a note on each.
pub struct ModelDescription {
    pub words: String,
    pub variables: Vec<(Var, String)>,
}

/// Which variables the author cares about.
#[derive(Clone, Copy)]
enum Interest<'a> {
    Projected(&'a [Var]),
    Named,
    All,
}

impl PreparedFormula<'_> {
    /// Words a model as `in which just these are true: pump, valve`.
    pub fn describe_model(&self, model: &Assignment) -> ModelDescription {
        let interest = self.interest();
        let shown = self.of_interest(interest, model.0.iter().copied());
        let kind = match interest {
            Interest::Projected(_) => "projected ",
            Interest::Named => "named ",
            Interest::All => "",
        };
        let words = match (shown.len(), model.0.len()) {
            (0, 0) => "in which every variable is false".into(),
            (0, _) => format!("in which every {kind}variable is false"),
            (some, all) if some == all => format!("in which just these are true: {}", self.list(&shown)),
            _ => format!("in which just these {kind}variables are true: {}", self.list(&shown)),
        };
        let note = |var: Var| (var, self.names.statement(var.lit(true)));
        ModelDescription { words, variables: shown.into_iter().map(note).collect() }
    }

    /// Words the difference of two models that count as different.
    pub(super) fn describe_difference(&self, [first, second]: &[Assignment; 2]) -> ModelDescription {
        let differences = |interest| {
            let only_in = |own: &Assignment, other: &Assignment| {
                self.of_interest(interest, own.0.iter().copied().filter(|&var| !other.value(var)))
            };
            [only_in(first, second), only_in(second, first)]
        };
        let mut sides = differences(self.interest());
        let differ_in_helpers = sides.iter().all(Vec::is_empty);
        if differ_in_helpers {
            sides = differences(Interest::All);
        }
        let all = sorted_set(sides.concat());
        let words = if differ_in_helpers {
            let helpers = self.list(&all);
            format!(
                "two of them differ only in unnamed variables ({helpers}), which `c p show` can leave out"
            )
        } else if sides.iter().any(Vec::is_empty) {
            format!("two of them differ in {}", self.list(&all))
        } else {
            format!("one of them has {} where another has {}", self.list(&sides[0]), self.list(&sides[1]))
        };
        let note = |var: Var| {
            let (name, value) = self.names.subject(var.lit(first.value(var)));
            (var, format!("{name} is {value} in one model, and {} in another", !value))
        };
        ModelDescription { words, variables: all.into_iter().map(note).collect() }
    }

    fn interest(&self) -> Interest<'_> {
        match &self.projection {
            Ok(Some(projection)) => Interest::Projected(projection),
            _ if self
                .formula
                .used_variables()
                .into_iter()
                .any(|var| self.names.shown_name(var).is_some()) =>
            {
                Interest::Named
            }
            _ => Interest::All,
        }
    }

    fn of_interest(&self, interest: Interest<'_>, vars: impl Iterator<Item = Var>) -> Vec<Var> {
        let matters = |var: &Var| match interest {
            Interest::Projected(projection) => projection.binary_search(var).is_ok(),
            Interest::Named => self.names.shown_name(*var).is_some(),
            Interest::All => true,
        };
        vars.filter(matters).collect()
    }

    fn list(&self, vars: &[Var]) -> String {
        let words: Vec<String> =
            vars.iter().take(MOST_LISTED).map(|var| self.names.word(var.lit(true))).collect();
        listed(&words, vars.len() - words.len())
    }
}
