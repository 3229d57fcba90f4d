//! The picture of a document, which is drawn as text or as SVG. It shows the tiers of some windows as a
//! layered graph, or else a conflict that the tiers do not show.

mod conflict;
mod conflict_svg;
mod drawing;
mod svg;
mod terminal;

use std::ops::Range;

use serde::Serialize;
use tierce_checker::Var;

use self::conflict::ConflictPicture;
use crate::base::text::counted;
use crate::editor::analysis::live::{Blame, Document, slide};
use crate::editor::analysis::solver::{Conclusion, SolverReport};
use crate::formats::diagnostic::Code;
use crate::formats::dimacs::Vocabulary;
use crate::solving::engines::triplet::{States, Tier, Triplet};

/// The most contradictory runs that are passed in search of one among the windows drawn.
const MOST_RUNS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum TripletState {
    Forbidden,
    Cleared,
    /// The triplet is cleared, though a path from the start of the contradictory run gets this far.
    DeadEnd,
    Surviving,
    OnPath,
}

impl TripletState {
    fn meaning(self) -> &'static str {
        match self {
            TripletState::Forbidden => "forbidden by that line",
            TripletState::Cleared => "cleared",
            TripletState::DeadEnd => "reached in the run, then cleared",
            TripletState::Surviving => "survives clearing",
            TripletState::OnPath => "on the path",
        }
    }
}

#[derive(Serialize)]
struct TripletCell {
    triplet: String,
    #[serde(rename = "fate")]
    state: TripletState,
    /// The line of the first clause that forbids the triplet.
    line: Option<usize>,
}

#[derive(Serialize)]
struct WindowColumn {
    /// The window's number, counted from 1.
    window: u32,
    /// The window's variables, which are fewer than three only if the formula has no more.
    variables: Vec<WindowVariable>,
    in_contradictory_run: bool,
    triplets: Vec<TripletCell>,
    #[serde(skip)]
    is_focused: bool,
}

#[derive(Clone, PartialEq, Serialize)]
struct WindowVariable {
    number: u32,
    name: Option<String>,
}

#[derive(Serialize)]
pub struct Picture {
    total_windows: u32,
    non_sliding: usize,
    notes: Vec<String>,
    windows: Vec<WindowColumn>,
    /// A conflict that is drawn in place of the windows.
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<ConflictPicture>,
}

impl Picture {
    pub fn add_note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn keep_to_tiers(&mut self) {
        self.conflict = None;
    }

    /// Shows a renumbered formula under its own numbers: `originals[i]` had become variable i + 1.
    pub fn relabel(&mut self, originals: &[Var]) {
        for column in &mut self.windows {
            column.variables.retain(|variable| variable.number as usize <= originals.len());
            for variable in &mut column.variables {
                variable.number = originals[variable.number as usize - 1].to_dimacs();
            }
        }
    }

    fn triplet_states(&self) -> impl Iterator<Item = TripletState> {
        let all = [
            TripletState::OnPath,
            TripletState::Surviving,
            TripletState::DeadEnd,
            TripletState::Cleared,
            TripletState::Forbidden,
        ]
        .into_iter();
        all.filter(|&state| {
            self.windows.iter().flat_map(|column| &column.triplets).any(|cell| cell.state == state)
        })
    }
}

/// Returns the compatible pairs of triplets in two neighbouring windows that no clause forbids.
fn edges<'a>(from: &'a WindowColumn, to: &'a WindowColumn) -> impl Iterator<Item = (usize, usize)> + 'a {
    let pairs = (0..8).flat_map(|left| [0, 1].map(|last| (left, (left & 3) << 1 | last)));
    pairs.filter(|&(left, right)| {
        from.triplets[left].state != TripletState::Forbidden
            && to.triplets[right].state != TripletState::Forbidden
    })
}

impl Document {
    pub fn window_count(&self) -> u32 {
        self.facts().variables().saturating_sub(2).max(1)
    }

    /// Returns the window of the clause or the variable at the offset.
    pub fn window_at(&self, offset: usize) -> Option<u32> {
        let of_clause =
            self.clause_at(offset).filter(|(lits, _)| !lits.is_empty()).and_then(|(lits, _)| slide(&lits));
        let of_variable = || Some(self.variable_at(offset)?.0.to_dimacs().saturating_sub(3));
        of_clause
            .map(|slide| slide.window)
            .or_else(of_variable)
            .filter(|&window| window < self.window_count())
    }

    /// Chooses at most `count` windows: around the focus, or else around the first conflict, or else from the
    /// start.
    pub fn windows_around(&self, focus: Option<u32>, count: u32) -> Range<u32> {
        let total = self.window_count();
        let end = match (focus, self.windows.products.contradictory_runs().next()) {
            (Some(focus), _) => focus + 1 + count / 2,
            (None, Some(run)) => run.end + count.saturating_sub(run.len() as u32) / 2,
            (None, None) => 0,
        };
        let end = end.max(count).min(total);
        end.saturating_sub(count)..end
    }

    /// Makes the picture of these windows. If they meet a contradictory run, only the clauses of its conflict
    /// are drawn. The only path that is marked is that of the report's checked model.
    pub fn picture(&self, windows: Range<u32>, focus: Option<u32>, report: &SolverReport) -> Picture {
        let blame = self.run_among(&windows, focus).map(|run| {
            let mut blame = self.blame(run, self.edited_window());
            blame.reduce(windows.clone());
            blame
        });
        self.picture_of(blame.as_ref(), windows, focus, report)
    }

    /// Returns the contradictory run that holds the focus, or else the first that meets the windows.
    fn run_among(&self, windows: &Range<u32>, focus: Option<u32>) -> Option<Range<u32>> {
        let runs = self.windows.products.contradictory_runs().take(MOST_RUNS);
        let meeting =
            runs.skip_while(|run| run.end <= windows.start).take_while(|run| run.start < windows.end);
        meeting.min_by_key(|run| !focus.is_some_and(|focus| run.contains(&focus)))
    }

    /// Makes the picture of the clauses that have the `blame`, or else of all clauses.
    pub(super) fn picture_of(
        &self,
        blame: Option<&Blame<'_>>,
        windows: Range<u32>,
        focus: Option<u32>,
        report: &SolverReport,
    ) -> Picture {
        let products = &self.windows.products;
        let run = self.run_among(&windows, focus).or_else(|| products.contradictory_runs().next());
        let has_run = run.is_some();
        let facts = self.facts();
        let all = self.located_slides(windows.clone());
        let mut drawn = blame.map_or(&all, |blame| &blame.clauses).clone();
        drawn.retain(|(slide, _)| windows.contains(&slide.window));
        drawn.sort_by_key(|(slide, _)| slide.window);
        let columns = windows.clone().map(|window| {
            let [start, end] =
                [window, window + 1].map(|at| drawn.partition_point(|(slide, _)| slide.window < at));
            let sources = &drawn[start..end];
            let tier = sources.iter().fold(Tier::FULL, |tier, (slide, _)| tier & !slide.forbidden);
            let cleared = products.cleared(window, tier);
            let values =
                report.model().map(|model| [1, 2, 3].map(|place| model.value(Var::new(window + place))));
            let own_run = run.as_ref().filter(|run| run.contains(&window));
            let reached = own_run.and_then(|run| match blame {
                Some(blame) => Some(blame.reaching(window)),
                None => products.forward(run.start..window, States::ALL).ok(),
            });
            let cell = |triplet: Triplet| {
                let state = if !tier.contains(triplet) {
                    TripletState::Forbidden
                } else if values == Some(triplet.values()) {
                    TripletState::OnPath
                } else if cleared.contains(triplet) {
                    TripletState::Surviving
                } else if reached.is_some_and(|states| Tier::starting_in(states).contains(triplet)) {
                    TripletState::DeadEnd
                } else {
                    TripletState::Cleared
                };
                let forbidding = sources.iter().filter(|(slide, _)| slide.forbidden.contains(triplet));
                TripletCell {
                    triplet: triplet.to_string(),
                    state,
                    line: forbidding.map(|(_, span)| span.start).min().map(|start| self.line_number(start)),
                }
            };
            let variable = |number| WindowVariable { number, name: self.shown_name(Var::new(number)) };
            WindowColumn {
                window: window + 1,
                variables: (window + 1..=facts.variables().min(window + 3)).map(variable).collect(),
                in_contradictory_run: own_run.is_some(),
                triplets: Tier::FULL.triplets().map(cell).collect(),
                is_focused: focus == Some(window),
            }
        });
        let windows_shown = columns.collect();
        let total_windows = self.window_count();
        let non_sliding = self.chunks.total().count(Code::NonSlidingClause);
        let has_empty_clause = self.chunks.total().count(Code::EmptyClause) as u64 + facts.clauses
            > self.chunks.total().clauses.into();
        let mut notes = vec![format!("Windows {} to {} of {total_windows}.", windows.start + 1, windows.end)];
        notes.push(match run {
            Some(run) if run.len() == 1 => format!("No path: the tier of window {} is empty.", run.end),
            Some(run) => format!(
                "No path leads through the run of windows {} to {}, so clearing empties every tier.",
                run.start + 1,
                run.end
            ),
            None if has_empty_clause => "No path is marked: the formula has an empty clause.".into(),
            None => match report.conclusion() {
                Some(Conclusion::Sat) if windows.len() as u32 == total_windows => {
                    "The marked path is a checked witness."
                }
                Some(Conclusion::Sat) => "The marked path is part of a checked witness.",
                Some(Conclusion::Unsat) => {
                    "No path is marked: clauses that are not drawn make the formula unsatisfiable."
                }
                _ => "No path is marked, since there is no checked verdict.",
            }
            .into(),
        });
        if drawn.len() < all.len() {
            notes.push("Only the clauses of the conflict are drawn.".into());
        } else if non_sliding > 0 {
            notes.push(format!(
                "Not drawn: {non_sliding} of the {}, which do not fit three variables in a row.",
                counted(facts.clauses, "clause")
            ));
        }
        if facts.is_broken {
            notes.push("Not drawn: the text that has errors.".into());
        }
        let conflict =
            report.last_conflict().filter(|conflict| !conflict.is_in_tiers && !has_run).map(|conflict| {
                let mut picture = self.conflict_picture(conflict);
                if !report.has_current_consequences() {
                    picture.notes[0].insert_str(0, "Out of date. ");
                }
                picture
            });
        Picture { total_windows, non_sliding, notes, windows: windows_shown, conflict }
    }
}
