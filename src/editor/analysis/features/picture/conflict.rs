//! Laying out a conflict that the tiers do not show as rows: the steps of its chain of propagations, or else
//! the clauses of its core.

use serde::Serialize;
use tierce_checker::{Lit, Var};

use crate::base::cnf::sorted_set;
use crate::base::text::counted;
use crate::editor::analysis::live::Document;
use crate::editor::analysis::solver::{Cited, Conflict};
use crate::formats::dimacs::Vocabulary;

const MOST_ROWS: usize = 40;
/// With more variables than this, the table of signs is left out.
const MOST_COLUMNS: usize = 36;

#[derive(Serialize)]
pub struct ConflictRow {
    pub line: usize,
    /// The number of the row's step in the chain.
    pub step: Option<usize>,
    pub text: String,
    /// The reason why the clause may be the mistake.
    pub blame: Option<String>,
    /// The earlier rows that this step follows from, or contradicts.
    #[serde(skip)]
    pub premises: Vec<usize>,
    /// The sign that the clause gives to the variable of each column, if it has that variable.
    #[serde(skip)]
    pub signs: Vec<Option<bool>>,
}

#[derive(Serialize)]
pub struct ConflictPicture {
    pub notes: Vec<String>,
    pub rows: Vec<ConflictRow>,
    /// The variables of a core, by name.
    #[serde(skip)]
    pub columns: Vec<String>,
}

impl Document {
    pub(super) fn conflict_picture(&self, conflict: &Conflict) -> ConflictPicture {
        let mut picture =
            if conflict.step_count > 0 { self.chain_picture(conflict) } else { self.core_picture(conflict) };
        if all_are_suspects(conflict) {
            picture.notes.push("Removing any one of its clauses makes the formula satisfiable.".into());
        }
        picture
    }

    fn chain_picture(&self, conflict: &Conflict) -> ConflictPicture {
        let all = conflict.steps();
        let steps = &all[all.len().saturating_sub(MOST_ROWS)..];
        let rows = steps.iter().enumerate().map(|(at, cited)| {
            let sets_premise =
                |earlier: &usize| steps[*earlier].step.is_some_and(|(_, lit)| cited.lits.contains(&!lit));
            ConflictRow {
                text: self.step(cited, conflict),
                premises: (0..at).filter(sets_premise).collect(),
                ..self.row(cited, conflict)
            }
        });
        let mut notes = vec![format!(
            "Unsatisfiable: a contradiction follows in {}.",
            counted(conflict.step_count, "step")
        )];
        if steps.len() < conflict.step_count {
            notes.push(format!("These are the last {}; `tierce explain --all` has the others.", steps.len()));
        }
        ConflictPicture { notes, rows: rows.collect(), columns: Vec::new() }
    }

    fn core_picture(&self, conflict: &Conflict) -> ConflictPicture {
        let mut drawn: Vec<&Cited> = conflict.members().take(MOST_ROWS).collect();
        let mut notes = vec![format!("Unsatisfiable: {} cannot all hold.", counted(conflict.size, "clause"))];
        notes.extend(conflict.argument.as_ref().map(|argument| format!("That is because {argument}.")));
        notes.extend(self.counted_variables(conflict).map(|variables| format!("The {variables}.")));
        if conflict.removed().any(|cited| !cited.is_in_core) {
            notes.push("Other conflicts, which are not drawn, have more clauses to remove.".into());
        }
        if drawn.len() < conflict.size {
            notes.push(format!("These are {} of them; `tierce explain --all` has the others.", drawn.len()));
        } else {
            drawn.sort_by_key(|cited| cited.span.start);
        }
        let mut variables = sorted_set(drawn.iter().flat_map(|cited| cited.lits.iter().map(|lit| lit.var())));
        if variables.len() > MOST_COLUMNS {
            variables.clear();
        }
        let sign =
            |lits: &[Lit], var: Var| lits.iter().find(|lit| lit.var() == var).map(|lit| lit.is_positive());
        let rows = drawn.iter().map(|cited| ConflictRow {
            signs: variables.iter().map(|&var| sign(&cited.lits, var)).collect(),
            ..self.row(cited, conflict)
        });
        let columns = variables.iter().map(|var| self.word(var.lit(true))).collect();
        ConflictPicture { notes, rows: rows.collect(), columns }
    }

    fn row(&self, cited: &Cited, conflict: &Conflict) -> ConflictRow {
        let stands_out =
            !all_are_suspects(conflict) || cited.clues.as_ref().is_some_and(|clues| !clues.is_empty());
        ConflictRow {
            line: self.line_number(cited.span.start),
            step: cited.step.map(|(number, _)| number),
            text: self.brief(&cited.lits),
            blame: cited.blame().filter(|_| stands_out),
            premises: Vec::new(),
            signs: Vec::new(),
        }
    }
}

fn all_are_suspects(conflict: &Conflict) -> bool {
    conflict.suspects().count() == conflict.size
}

impl ConflictRow {
    /// Returns the row's label, such as `3. line 12`.
    pub fn place(&self) -> String {
        self.step.map_or(String::new(), |number| format!("{number}. ")) + &format!("line {}", self.line)
    }
}

impl ConflictPicture {
    pub fn to_text(&self) -> String {
        let width = self.rows.iter().map(|row| row.place().len()).max().unwrap_or(0);
        let mut text = self.notes.join("\n") + "\n\n";
        for row in &self.rows {
            let symbol = |sign: &Option<bool>| sign.map_or(" .", |sign| if sign { " +" } else { " -" });
            let signs: String = row.signs.iter().map(symbol).collect();
            let blame = row.blame.as_ref().map_or(String::new(), |blame| format!("  ({blame})"));
            text += &format!("{:>width$}:{signs}  {}{blame}\n", row.place(), row.text);
        }
        if !self.columns.is_empty() {
            text += &format!("\nThe columns have the signs of {}.\n", self.columns.join(", "));
        }
        text
    }
}
