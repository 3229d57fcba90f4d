//! The hovers on variables and clauses, as Markdown or plain text. Users' names are never read as markup.

use std::fmt::{Display, Write};

use tierce_checker::{Lit, Var, as_set, is_tautology};

use super::forcing::ForcingExplanation;
use crate::base::text::counted;
use crate::editor::analysis::Span;
use crate::editor::analysis::live::{Document, TextSnapshot, slide};
use crate::editor::analysis::solver::SolverReport;
use crate::formats::dimacs::Vocabulary;

/// A clause with more literals is not put into words.
const LONGEST_SPELLED: usize = 12;

/// The part of a hover that is known at once. [`Hover::finish`] reads the whole text to add a variable's
/// occurrences and what forces it.
pub struct Hover {
    pub span: Span,
    /// The variable, the title of its paragraph, and a sentence on its value.
    variable: Option<(Var, String, String)>,
    forced: Option<Lit>,
    clause: Option<String>,
    markup: Markup,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Markdown,
    Plain,
}

impl Markup {
    /// Makes a code span, fenced by more backticks than the text has in a row.
    fn verbatim(self, text: impl Display) -> String {
        let text = text.to_string();
        if self == Markup::Plain {
            return text;
        }
        let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
        let pad = if fence.len() > 1 { " " } else { "" };
        format!("{fence}{pad}{text}{pad}{fence}")
    }

    fn strong(self, text: impl Display) -> String {
        if self == Markup::Plain { text.to_string() } else { format!("**{text}**") }
    }

    fn divider(self) -> &'static str {
        if self == Markup::Plain { "\n\n" } else { "\n\n---\n\n" }
    }
}

impl Document {
    pub fn hover(&self, offset: usize, report: &SolverReport, markup: Markup) -> Option<Hover> {
        let variable = self.variable_at(offset);
        let clause = self.clause_at(offset);
        let span = variable.as_ref().map(|(_, span)| span).or(clause.as_ref().map(|(_, span)| span))?.clone();
        let forced = variable.as_ref().and_then(|&(var, _)| forced(var, report));
        let variable = variable.map(|(var, _)| {
            let name =
                self.shown_name(var).map_or(String::new(), |name| format!(" {}", markup.verbatim(name)));
            (var, markup.strong(format!("Variable {var}")) + &name, value(var, report, markup))
        });
        let clause = clause.map(|(lits, _)| self.describe_clause(&lits, markup));
        Some(Hover { span, variable, forced, clause, markup })
    }

    fn describe_clause(&self, lits: &[Lit], markup: Markup) -> String {
        let mut text = markup.strong("Clause");
        if lits.len() <= LONGEST_SPELLED
            && let Some(words) = self.spelled(lits)
        {
            let _ = write!(text, " {}", markup.verbatim(words));
        }
        let mut set = Vec::new();
        as_set(lits, &mut set);
        let about = match (slide(&set), &set[..]) {
            (_, []) => "The empty clause: nothing satisfies it.".into(),
            _ if is_tautology(&set) => "A tautology: it forbids nothing.".into(),
            (None, _) if !self.nearly_slides() => format!("It has {}.", counted(set.len(), "literal")),
            (None, _) => format!(
                "It does not slide: its variables, from {} to {}, are not within three in a row.",
                set[0].var(),
                set[set.len() - 1].var()
            ),
            (Some(slide), _) => {
                let first = slide.window + 1;
                let tier = self.windows.tier(slide.window);
                format!(
                    "Window {first}, over variables {first}, {} and {}.\n\n- Forbids {}\n- Tier before clearing {}\n- Tier after clearing {}",
                    first + 1,
                    first + 2,
                    markup.verbatim(slide.forbidden),
                    markup.verbatim(tier),
                    markup.verbatim(self.windows.products.cleared(slide.window, tier)),
                )
            }
        };
        format!("{text}\n\n{about}")
    }
}

fn forced(var: Var, report: &SolverReport) -> Option<Lit> {
    let lit = var.lit(report.model()?.value(var));
    report.forced()?.binary_search(&lit).is_ok().then_some(lit)
}

fn value(var: Var, report: &SolverReport, markup: Markup) -> String {
    let Some(model) = report.model() else { return String::new() };
    let value = model.value(var);
    let shown = markup.strong(value);
    match report.forced().map(|forced| forced.binary_search(&var.lit(value))) {
        Some(Ok(_)) => format!(" Forced: {shown} in every model."),
        Some(Err(_)) => format!(" It is {shown} in the model that was found, and {} in another.", !value),
        None => format!(" It is {shown} in the model that was found."),
    }
}

fn why(lit: Lit, forcing: Option<ForcingExplanation>, markup: Markup) -> String {
    let command = markup.verbatim(format!("tierce explain --why {lit}"));
    let Some(ForcingExplanation { items, left_out, is_chain }) = forcing else {
        return format!(" {command} says why.");
    };
    let mut text = match (is_chain, left_out) {
        (true, 0) => " Step by step:\n".into(),
        (true, _) => format!(" After {}, which {command} has:\n", counted(left_out, "step")),
        (false, 0) => " These clauses force it:\n".into(),
        (false, _) => format!(" These clauses force it, with {left_out} more that {command} has:\n"),
    };
    for (line, words) in items {
        let place = line.map_or(String::new(), |line| format!("line {line}: "));
        let _ = write!(text, "\n- {place}{}", markup.verbatim(words));
    }
    text
}

impl Hover {
    pub fn finish(self, snapshot: &TextSnapshot) -> String {
        let variable = self.variable.map(|(var, title, value)| {
            let all = snapshot.clause_literals(var);
            let positive = all.iter().filter(|lit| lit.is_positive()).count();
            let count = counted(all.len(), "occurrence");
            let why = self.forced.map_or(String::new(), |lit| why(lit, snapshot.forcing(lit), self.markup));
            format!("{title}\n\n{count}: {positive} positive, {} negative.{value}{why}", all.len() - positive)
        });
        variable.into_iter().chain(self.clause).collect::<Vec<_>>().join(self.markup.divider())
    }
}
