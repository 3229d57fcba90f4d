//! The `empty-tier` findings: one for each minimal contradictory run, on the clauses responsible.

use std::ops::Range;

use tierce_checker::{Formula, Lit, Var};

use crate::base::cnf::sorted_set;
use crate::base::text::counted;
use crate::editor::analysis::Span;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::Document;
use crate::editor::analysis::live::wording::{ShownNames, VariableList, step_note, this_clause};
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::Vocabulary;
use crate::questions::explain::Chain;
use crate::solving::engines::triplet::Slide;

/// The most runs beyond the cap that are counted. Counting them all would take time linear in the file.
const MOST_COUNTED: usize = 500;

/// The clauses that are shown of a conflict, in the order of the text.
struct ShownConflict {
    clauses: Formula,
    spans: Vec<Span>,
    /// The variables of the clauses, ascending.
    variables: Vec<Var>,
    names: ShownNames,
    /// The index of the clause that the finding goes on.
    anchor: usize,
    /// Whether the clauses are the whole conflict, and not only the ends of a long one.
    is_whole: bool,
}

impl Document {
    pub(super) fn conflicts(&self, findings: &mut Findings) {
        let limit = findings.cap.saturating_add(MOST_COUNTED);
        let runs: Vec<Range<u32>> = self.windows.products.contradictory_runs().take(limit).collect();
        let edited = runs.first().and_then(|_| self.edited_window());
        findings.extend(
            runs.iter().filter_map(|run| self.conflict(run.clone(), edited)),
            runs.len(),
            runs.len() < limit,
        );
    }

    fn conflict(&self, run: Range<u32>, edited: Option<u32>) -> Option<Finding> {
        let blame = self.blame(run, edited);
        let is_whole = blame.is_whole();
        let mut clauses = Formula::new();
        for &(slide, _) in &blame.clauses {
            clauses.add_clause(literals(slide));
        }
        let spans: Vec<Span> = blame.clauses.into_iter().map(|(_, span)| span).collect();
        let variables = sorted_set(clauses.literals().iter().map(|lit| lit.var()));
        let age = |index: &usize| self.history.age(&spans[*index]).unwrap_or(usize::MAX);
        let anchor = (0..spans.len()).rev().min_by_key(age)?;
        let names = self.names_of(&variables);
        let shown = ShownConflict { clauses, spans, variables, names, anchor, is_whole };
        let remedy = if is_whole {
            "the formula is unsatisfiable; weaken or remove any one of these clauses to end this conflict"
        } else {
            "the formula is unsatisfiable; weaken or remove a clause of the run, which `tierce explain` lists"
        };
        let problem = Problem::new(Code::EmptyTier, self.what_conflicts(&shown)?, remedy);
        let finding = Finding::new(problem, shown.spans[shown.anchor].clone());
        Some(Finding { related: shown.related(), ..finding })
    }

    fn what_conflicts(&self, shown: &ShownConflict) -> Option<String> {
        let own = shown.clauses.clause(shown.anchor);
        let ShownConflict { variables, names, .. } = shown;
        Some(match variables[..] {
            [only] => {
                let value = own.first()?.is_positive();
                let other = self.line_number(shown.spans.get(1 - shown.anchor)?.start);
                format!(
                    "variable {} cannot be both true and false: this clause makes it {value}, and line \
                     {other} makes it {}",
                    names.label(only),
                    !value
                )
            }
            _ if shown.is_whole => format!(
                "{} conflicts with {}: no values of the variables {} satisfy them all",
                this_clause(names, own),
                counted(shown.spans.len() - 1, "other"),
                self.variable_list(&VariableList::of(variables))
            ),
            _ => format!(
                "{} conflicts with a long run of others, from variable {} to variable {}",
                this_clause(names, own),
                names.label(*variables.first()?),
                names.label(*variables.last()?)
            ),
        })
    }
}

impl ShownConflict {
    /// Returns every step of the chain of propagations, if there is one, and otherwise the other clauses.
    fn related(&self) -> Vec<(Span, String)> {
        let ShownConflict { clauses, spans, names, anchor, is_whole, .. } = self;
        let Some(steps) = is_whole.then(|| steps_to_conflict(clauses)).flatten() else {
            let others = (0..spans.len()).filter(|index| index != anchor);
            return others.map(|index| (spans[index].clone(), names.brief(clauses.clause(index)))).collect();
        };
        let note = |(&(index, forced), number): (&(usize, Lit), usize)| {
            (spans[index].clone(), step_note(names, (number, forced), clauses.clause(index), steps.len()))
        };
        steps.iter().zip(1..).map(note).collect()
    }
}

/// Returns the literals of a sliding clause in the order of their variables, without reading its text again.
fn literals(slide: Slide) -> impl Iterator<Item = Lit> {
    let falsifying = slide.forbidden.0.trailing_zeros() as u8;
    let places = [(1, 0b100), (2, 0b010), (3, 0b001)].into_iter();
    let own = places.filter(move |&(_, bit)| slide.mentions() & bit != 0);
    own.map(move |(place, bit)| Var::new(slide.window + place).lit(falsifying & bit == 0))
}

/// Returns the index of each step's clause, and the literal that it forces.
fn steps_to_conflict(clauses: &Formula) -> Option<Vec<(usize, Lit)>> {
    // Propagation has tables by variable, which stay small if the variables are counted from the lowest.
    let below = clauses.literals().iter().map(|lit| lit.var().to_dimacs()).min()? - 1;
    let lowered = clauses.mapped(|lit| lit.with_var(Var::new(lit.var().to_dimacs() - below)));
    let raised = |lit: Lit| lit.with_var(Var::new(lit.var().to_dimacs() + below));
    Some(Chain::to_conflict(&lowered)?.steps.iter().map(|step| (step.clause, raised(step.lit))).collect())
}
