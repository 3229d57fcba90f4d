//! The result of `conquer`: a verdict as `solve` prints it, and where the cubes stand.

use std::io::{self, Write};

use serde::Serialize;

use super::verdict::VerdictReport;
use crate::base::text::{counted, rough_time};
use crate::cli::{Assumptions, ErrorKind, Interruption};
use crate::formats::cubes::Address;
use crate::solving::Verdict;
use crate::solving::cubes::{Attempt, AttemptResult, Standing};

/// The fields are those of the JSON, in its order.
#[derive(Default, Serialize)]
pub struct ConquerReport {
    #[serde(flatten)]
    pub verdict: VerdictReport,
    cubes: Option<usize>,
    open: Option<Vec<Address>>,
    /// The likely time on one core for the open cubes, going by the attempts of this run.
    seconds_left: Option<f64>,
    attempts: Vec<Attempt>,
}

impl ConquerReport {
    pub fn new(
        standing: Standing,
        attempts: Vec<Attempt>,
        only: Option<&Address>,
        is_timed_out: bool,
    ) -> ConquerReport {
        let Standing { verdict, assumed, cubes, open } = standing;
        let seconds: f64 = attempts.iter().map(|attempt| attempt.seconds).sum();
        let seconds_left =
            (!attempts.is_empty()).then(|| seconds * open.len() as f64 / attempts.len() as f64);
        let all = counted(cubes, "cube") + &only.map_or(String::new(), |address| format!(" under {address}"));
        let detail = match (&verdict, seconds_left) {
            (Verdict::Satisfiable(_), _) => "a model in one cube".into(),
            (Verdict::Unsatisfiable(_), _) => all,
            (Verdict::Unknown, _) if open.is_empty() && only.is_none() => {
                format!("each of {all} has a proof, but the time ran out before they were all checked")
            }
            (Verdict::Unknown, Some(left)) if left > 0.0 => {
                format!("{} of {all} open, with about {} left on one core", open.len(), rough_time(left))
            }
            (Verdict::Unknown, _) => format!("{} of {all} open", open.len()),
        };
        let kind = if is_timed_out { ErrorKind::Timeout } else { ErrorKind::Undecided };
        let verdict = VerdictReport::of_cubes(verdict, detail, kind, &Assumptions::by_number(&assumed));
        ConquerReport { verdict, cubes: Some(cubes), open: Some(open), seconds_left, attempts }
    }

    pub fn interrupted(interruption: Interruption) -> ConquerReport {
        ConquerReport { verdict: VerdictReport::interrupted(interruption), ..ConquerReport::default() }
    }

    pub fn write(&self, with_comments: bool, out: &mut dyn Write) -> io::Result<()> {
        if with_comments && !self.attempts.is_empty() {
            let count = |result| self.attempts.iter().filter(|attempt| attempt.result == result).count();
            let (refuted, split) =
                (counted(count(AttemptResult::Refuted), "cube"), count(AttemptResult::Split));
            writeln!(out, "c this run has refuted {refuted}, and split {split} again")?;
        }
        self.verdict.write(with_comments, out)
    }
}
