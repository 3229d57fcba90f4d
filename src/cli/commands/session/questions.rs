//! The requests that the warm solver of a [`Session`] answers.

use std::time::Duration;

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::json;
use tierce_checker::{Lit, Var};

use super::requests::Question;
use crate::base::stop::Stop;
use crate::cli::flags::JobsArgs;
use crate::cli::reports::forced::ForcedReport;
use crate::cli::reports::names::VariableLabels;
use crate::cli::{Assumptions, CommandError, Interruption, assuming};
use crate::formats::dimacs::Dimacs;
use crate::solving::{Answer, Session, SolveOptions};

pub type Reply = Result<Vec<u8>, CommandError>;

#[derive(Serialize)]
struct Solved<'a> {
    verdict: &'a str,
    engine: &'a str,
    detail: &'a str,
    length: usize,
}

#[derive(Default)]
pub struct Questions {
    /// The session starts with the first question, so that a formula which is only counted needs none.
    warm: Option<(Session, SolveOptions)>,
}

struct Asked<'a> {
    session: &'a mut Session,
    lits: Vec<Lit>,
    options: SolveOptions,
    out_of_time: Interruption,
}

impl Questions {
    /// Brings the session up to date with the file, and reads the question.
    fn ask(&mut self, file: &Dimacs, question: &Question) -> Result<Asked<'_>, CommandError> {
        let (session, options) = self.warm.get_or_insert_with(|| {
            let options = SolveOptions { jobs: JobsArgs::default().count(), ..SolveOptions::default() };
            (Session::new(file.formula.clone()), options)
        });
        for index in session.formula().clause_count()..file.formula.clause_count() {
            session.add_clause(file.formula.clause(index).iter().copied());
        }
        if let Some(last) = Var::from_dimacs(file.formula.variable_count()) {
            session.declare(last);
        }
        let timeout = question.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(Asked {
            session,
            lits: assuming::literals(file, &question.assume, "--assume")?,
            options: SolveOptions { stop: Stop::new().child(timeout), ..options.clone() },
            out_of_time: Interruption::Timeout(timeout.unwrap_or_default()),
        })
    }

    /// A model follows the line of JSON as `length` bytes, which are its literals as native integers. Python
    /// reads those several times faster than a list in JSON.
    pub fn solve(&mut self, file: &Dimacs, question: &Question) -> Reply {
        let Asked { session, lits, options, out_of_time } = self.ask(file, question)?;
        let (verdict, model): (_, Vec<[u8; 4]>) = match session.solve(&lits, &options)? {
            Answer::Satisfiable(model) => {
                ("sat", model.literals().map(|lit| lit.to_dimacs().to_ne_bytes()).collect())
            }
            Answer::Unsatisfiable(_) => ("unsat", Vec::new()),
            Answer::Unknown => return Err(out_of_time.into()),
        };
        let ((engine, detail), bytes) = (session.last_method(), model.as_flattened());
        let mut reply = line_of(&Solved { verdict, engine, detail, length: bytes.len() })?;
        reply.extend(bytes);
        Ok(reply)
    }

    /// The reply has the places of the failed assumptions, or null if they have a model.
    pub fn failed(&mut self, file: &Dimacs, question: &Question) -> Reply {
        let Asked { session, lits, options, out_of_time } = self.ask(file, question)?;
        let Some(failed) = session.failed(&lits, &options)? else {
            return if options.stop.has_fired() {
                Err(out_of_time.into())
            } else {
                line_of(&json!({ "places": null }))
            };
        };
        let mut unplaced: FxHashSet<Lit> = failed.into_iter().collect();
        let mut places = Vec::new();
        for (place, item) in question.assume.iter().enumerate() {
            let own = assuming::literals(file, std::slice::from_ref(item), "--assume")?;
            places.extend((own.iter().filter(|&lit| unplaced.remove(lit)).count() > 0).then_some(place));
        }
        line_of(&json!({ "places": places }))
    }

    pub fn forced(&mut self, file: &Dimacs, question: &Question) -> Reply {
        let Asked { session, lits, options, out_of_time } = self.ask(file, question)?;
        let report =
            ForcedReport::new(session.forced(&lits, &options)?, file, &Assumptions::by_number(&lits));
        line_of(&report.ok_or(out_of_time)?)
    }
}

/// The reply has the literal that each of the file's names stands for, and whether the file expects no model.
pub fn describe(file: &Dimacs) -> Reply {
    let names = if file.names().is_empty() { Vec::new() } else { VariableLabels::of(file).literals() };
    line_of(&json!({ "names": names, "expects_unsat": file.expects_unsat() }))
}

fn line_of(value: &impl Serialize) -> Reply {
    let mut line =
        serde_json::to_vec(value).map_err(|error| CommandError::write("the reply", &error.into()))?;
    line.push(b'\n');
    Ok(line)
}
