//! Merging the solver's findings with the instant ones, and wording its unsatisfiable core in the names and
//! lines of the present text. A suspect is a clause whose removal alone makes the formula satisfiable.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::{counted, listed};
use crate::editor::analysis::Span;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::{Document, step_note, this_clause};
use crate::editor::analysis::solver::{Cited, Conflict, SolverReport};
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::Vocabulary;
use crate::formats::dimacs::vocabulary::shown;
use crate::questions::explain::describe_step;

const OUT_OF_DATE: &str = "out of date: ";
/// A message gives the lines of at most this many suspects.
pub const MOST_NAMED: usize = 5;

fn prefixed_if_out_of_date(mut findings: Vec<Finding>, is_current: bool) -> Vec<Finding> {
    if !is_current {
        for finding in &mut findings {
            finding.problem.message.insert_str(0, OUT_OF_DATE);
        }
    }
    findings
}

impl Document {
    /// Returns the `instant` findings together with those of solving. A conflict gets at most `most_related`
    /// related places.
    pub fn all_findings(&self, instant: &Findings, report: &SolverReport, most_related: usize) -> Findings {
        let mut all = instant.clone();
        all.list.extend(report.lints().iter().flat_map(|lints| lints.list.clone()));
        let mut consequences = report.consequences().map_or(Vec::new(), |findings| findings.list.clone());
        match report.last_conflict() {
            Some(conflict) if conflict.is_in_tiers => {
                if let Some(first) = all.list.iter_mut().find(|found| found.problem.code == Code::EmptyTier) {
                    self.add_suspects(conflict, first);
                    // Wording a long chain would slow down every keystroke that changes a clause.
                    if report.has_current_consequences() {
                        self.complete_steps(conflict, first, most_related);
                    }
                }
            }
            Some(conflict) => consequences.extend(self.unsatisfiable(conflict, most_related)),
            None => {}
        }
        all.list.extend(prefixed_if_out_of_date(consequences, report.has_current_consequences()));
        if let Some((findings, is_current)) = report.claim_findings() {
            all.list.extend(prefixed_if_out_of_date(findings.list.clone(), is_current));
        }
        all
    }

    fn unsatisfiable(&self, conflict: &Conflict, most_related: usize) -> Option<Finding> {
        let anchor = conflict.cited.get(conflict.anchor)?;
        let this = this_clause(self, &anchor.lits);
        let why = match (&conflict.argument, conflict.size - 1) {
            (Some(argument), _) => match self.counted_variables(conflict) {
                Some(variables) => format!("{argument}; the {variables}"),
                None => argument.clone(),
            },
            (None, 0) => "this is the empty clause".into(),
            (None, others) if conflict.is_minimal => {
                format!("{this} conflicts with {}", counted(others, "other"))
            }
            (None, others) => format!("{this} conflicts with at most {}", counted(others, "other")),
        };
        let remedy = self
            .remedy(conflict)
            .unwrap_or_else(|| "weaken or remove one of them; `tierce explain` says more".into());
        let message = format!("the formula is unsatisfiable: {}{why}", conflicting_constraints(conflict));
        let problem = Problem::new(Code::Unsatisfiable, message, remedy);
        let related = self.related(conflict, &anchor.span, most_related);
        Some(Finding { related, ..Finding::new(problem, anchor.span.clone()) })
    }

    /// Words the variables of a parity or counting argument, if the conflict has any.
    pub(super) fn counted_variables(&self, conflict: &Conflict) -> Option<String> {
        let variables = &conflict.counted_variables;
        let subject = if variables.count == 1 { "variable is" } else { "variables are" };
        (variables.count > 0).then(|| format!("{subject} {}", self.variable_list(variables)))
    }

    /// Returns at most `most` clauses of the core. The steps come first, from step 1 on without a gap, so the
    /// anchor's step is among them. A chain that is too long leaves room for the likeliest suspects.
    fn related(&self, conflict: &Conflict, anchor: &Span, most: usize) -> Vec<(Span, String)> {
        let room = if conflict.step_count <= most { most } else { most - MOST_NAMED.min(most / 2) };
        let numbered = conflict.steps().into_iter().zip(1..=room);
        let steps =
            numbered.map_while(|(cited, number)| Some((cited, cited.step.filter(|step| step.0 == number)?)));
        let note = |(cited, step): (&Cited, _)| {
            (cited.span.clone(), step_note(self, step, &cited.lits, conflict.step_count) + &cited.roles())
        };
        let mut related: Vec<(Span, String)> = steps.map(note).collect();
        let listed = related.len();
        if let Some((_, last)) = related.last_mut().filter(|_| listed < conflict.step_count) {
            let rest = counted(conflict.step_count - listed, "further step");
            *last += &format!("; `tierce explain --all` has the {rest}");
        }
        let is_left = |cited: &&Cited| cited.span != *anchor && cited.step.is_none_or(|step| step.0 > listed);
        let others = listing_order(conflict).into_iter().filter(is_left).take(most - listed);
        related.extend(others.map(|cited| (cited.span.clone(), self.brief(&cited.lits) + &cited.roles())));
        related
    }

    /// Adds the suspects to an `empty-tier` finding. A suspect is in every conflict, so in this one too.
    fn add_suspects(&self, conflict: &Conflict, finding: &mut Finding) {
        if let Some(remedy) = self.remedy(conflict) {
            finding.problem.remedy =
                format!("the formula is unsatisfiable; {}{remedy}", conflicting_constraints(conflict));
        }
        let cited: FxHashMap<&Span, &Cited> =
            conflict.cited.iter().map(|cited| (&cited.span, cited)).collect();
        for (span, note) in &mut finding.related {
            note.extend(cited.get(span).and_then(|cited| cited.blame()).map(|blame| format!(" ({blame})")));
        }
    }

    /// Gives the solver's steps to an `empty-tier` finding that has only the ends of the same conflict.
    fn complete_steps(&self, conflict: &Conflict, finding: &mut Finding, most_related: usize) {
        let shown: FxHashSet<&Span> =
            finding.related.iter().map(|(span, _)| span).chain([&finding.span]).collect();
        if !conflict.is_minimal || conflict.step_count == 0 || conflict.size <= shown.len() {
            return;
        }
        if conflict.members().filter(|cited| shown.contains(&cited.span)).count() == shown.len() {
            finding.related = self.related(conflict, &finding.span, most_related);
        }
    }

    /// Words what to remove: the constraints first, and then the clauses.
    fn remedy(&self, conflict: &Conflict) -> Option<String> {
        let clauses = self.clauses_to_remove(conflict);
        if conflict.constraints_to_remove.is_empty() {
            return clauses;
        }
        let constraints = format!("the rest can hold without {}", titled(&conflict.constraints_to_remove));
        Some(clauses.map_or(constraints.clone(), |clauses| format!("{constraints}; {clauses}")))
    }

    fn clauses_to_remove(&self, conflict: &Conflict) -> Option<String> {
        let lines = |clauses: &mut dyn Iterator<Item = &Cited>, left_out: usize| {
            // Until the next result, a clause that has been deleted is an empty span.
            let present = clauses.filter(|cited| !cited.span.is_empty());
            let lines = present.take(MOST_NAMED).map(|cited| self.line_number(cited.span.start).to_string());
            listed(&lines.collect::<Vec<_>>(), left_out)
        };
        let suspects = lines(&mut conflict.suspects(), 0);
        let it = if self.facts().is_broken { "the clauses that have no error" } else { "it" };
        let bound = if conflict.has_all_suspects { "" } else { "at least " };
        Some(match (conflict.suspects().count(), conflict.removed().count()) {
            (0, _) if !conflict.has_whole_removal => return None,
            (1.., _) if suspects.is_empty() => return None,
            (0, count) => {
                let removed = lines(&mut conflict.removed(), count.saturating_sub(MOST_NAMED));
                let noun = if count == 1 { "line" } else { "lines" };
                let several = if conflict.has_all_suspects { "no one clause is to blame, but " } else { "" };
                format!("{several}removing {noun} {removed} makes {it} satisfiable")
            }
            (1, _) => format!("line {suspects} is the likely mistake: removing that makes {it} satisfiable"),
            (count, _) => format!(
                "removing any one of {bound}{count} suspects makes {it} satisfiable; look first at lines {suspects}"
            ),
        })
    }

    /// Words the clause's step in the chain. The result is empty for a clause that is no step.
    pub(super) fn step(&self, cited: &Cited, conflict: &Conflict) -> String {
        let tell = |(number, lit)| describe_step(self, lit, &cited.lits, number == conflict.step_count);
        cited.step.map_or(String::new(), tell)
    }
}

/// Words the constraints that conflict, as an opening for what is said of the clauses.
fn conflicting_constraints(conflict: &Conflict) -> String {
    match &conflict.constraints[..] {
        [] => String::new(),
        only @ [_] => format!("{} cannot hold; ", titled(only)),
        all => format!("{} conflict; ", titled(all)),
    }
}

fn titled(titles: &[Arc<str>]) -> String {
    let named: Vec<String> =
        titles.iter().take(MOST_NAMED).map(|title| format!("`{}`", shown(title))).collect();
    listed(&named, titles.len() - named.len())
}

impl Cited {
    /// Words why the clause may be the mistake, as in `suspect, just edited`.
    pub(super) fn blame(&self) -> Option<String> {
        let Some(clues) = &self.clues else { return self.is_removed.then(|| "to remove".into()) };
        let words = ["suspect"].into_iter().chain(clues.iter().map(|clue| clue.words()));
        Some(words.collect::<Vec<_>>().join(", "))
    }

    /// Words the clause's blame and its part in an argument, in brackets that can follow its note.
    fn roles(&self) -> String {
        let part = self.part.as_ref().map(|part| format!("part of the {part}"));
        let roles: Vec<String> = self.blame().into_iter().chain(part).collect();
        if roles.is_empty() { String::new() } else { format!(" ({})", roles.join("; ")) }
    }
}

/// Orders the clauses of a core for listing. The suspects come first, and the parts of a counting or parity
/// argument take turns.
fn listing_order(conflict: &Conflict) -> Vec<&Cited> {
    let mut listed: Vec<&Cited> = conflict.members().collect();
    if conflict.argument.is_some() {
        let mut seen = FxHashMap::<_, usize>::default();
        let mut turns: Vec<(usize, &Cited)> = Vec::new();
        for cited in listed.split_off(conflict.suspects().take(MOST_NAMED).count().min(listed.len())) {
            turns.push((*seen.entry(&cited.part).and_modify(|turn| *turn += 1).or_default(), cited));
        }
        turns.sort_by_key(|(turn, _)| *turn);
        listed.extend(turns.into_iter().map(|(_, cited)| cited));
    }
    listed
}
