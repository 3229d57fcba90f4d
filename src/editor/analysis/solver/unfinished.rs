//! Why a search has ended without its answer.

use std::fmt;
use std::time::Duration;

use super::control::AnalysisControl;
use crate::editor::analysis::finding::RAISE_BUDGET;
use crate::formats::diagnostic::{Code, Problem};

#[derive(Clone, Copy)]
pub enum Unfinished {
    OutOfTime(Duration),
    Cancelled,
}

impl Unfinished {
    /// Returns the reason for a search that has just ended.
    pub fn of(control: &AnalysisControl, budget: Duration) -> Unfinished {
        if control.is_cancelled() { Unfinished::Cancelled } else { Unfinished::OutOfTime(budget) }
    }

    /// Reports that the search ended before the goal that these words name.
    pub fn before(self, goal: &str) -> Problem {
        let remedy = match self {
            Unfinished::OutOfTime(_) => RAISE_BUDGET,
            Unfinished::Cancelled => "choose \"Solve longer\", or edit the formula",
        };
        Problem::new(Code::BudgetExceeded, format!("{self} before {goal}"), remedy)
    }
}

impl fmt::Display for Unfinished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unfinished::OutOfTime(budget) => {
                write!(f, "the time budget of {} s ran out", budget.as_secs_f64())
            }
            Unfinished::Cancelled => f.write_str("solving was cancelled"),
        }
    }
}
