//! What there is to prove of one formula, and in which order.
//!
//! Each task has one place among the formula's entries in the manifest. An entry that a user wrote is
//! a task of its own, and is never dropped: that would let a false claim pass the gate.

use std::collections::HashMap;
use std::time::Duration;

use super::{CertificateFolder, Certifier, CertifyError, ClaimStatus, paths};
use crate::base::stop::Stop;
use crate::gate::claims::{Entry, Obligation, PreparedFormula};
use crate::solving::SolveOptions;

/// Each task first gets a short turn, so that a hard one cannot starve the easy ones after it. The turn
/// doubles whenever a task outlasts it, and never takes more than a part of the time that is left.
const FIRST_TURN: Duration = Duration::from_secs(2);
const PARTS_OF_TIME_LEFT: u32 = 10;

/// What the tasks about one formula have in common.
pub struct FormulaRun<'a> {
    pub folder: &'a CertificateFolder,
    pub prepared: PreparedFormula<'a>,
    /// The formula's path as the manifest stores it.
    pub stored_path: String,
    pub formula_sha256: Option<String>,
}

pub struct CertifyTask<'a> {
    /// The obligation to discharge. `None` asks for the formula's own verdict.
    pub query: Option<Obligation>,
    /// The entry that the manifest has for the task.
    pub earlier: Option<&'a Entry>,
    /// Whether a user wrote that entry.
    pub is_users: bool,
    pub status: ClaimStatus,
}

/// The first task is the formula's own verdict.
pub struct TaskList<'a> {
    run: &'a FormulaRun<'a>,
    pub tasks: Vec<CertifyTask<'a>>,
    /// The place of each task that is not a user's.
    places: HashMap<Option<Obligation>, usize>,
}

impl<'a> TaskList<'a> {
    /// Lists the formula's own verdict, the obligations of its comments, and its entries in the manifest.
    /// The optimum of WCNF is listed too, claimed or not.
    pub fn new(run: &'a FormulaRun<'a>, obligations: impl Iterator<Item = Obligation>) -> TaskList<'a> {
        let untried = || ClaimStatus::Unknown("not tried".into());
        let (mut tasks, mut places) = (Vec::new(), HashMap::new());
        let mut queries = Vec::from_iter([None].into_iter().chain(obligations.map(Some)));
        let any_optimum = Obligation::of_optimum(None);
        let is_optimum = |query: &Option<Obligation>| {
            query.as_ref().is_some_and(|query| query.question() == any_optimum.question())
        };
        if run.prepared.soft.is_some() && !queries.iter().any(is_optimum) {
            queries.push(Some(any_optimum.clone()));
        }
        for query in queries {
            places.entry(query.clone()).or_insert_with(|| {
                tasks.push(CertifyTask { query, earlier: None, is_users: false, status: untried() });
                tasks.len() - 1
            });
        }
        for entry in run.folder.earlier(&run.stored_path) {
            let query = entry.query().cloned();
            match places
                .get(&query)
                .or_else(|| places.get(&Some(any_optimum.clone())).filter(|_| is_optimum(&query)))
            {
                Some(&place) if paths::is_generated(entry) => tasks[place].earlier = Some(entry),
                // The comment for this entry has gone. In an unchanged file it cannot have, so there a user
                // has edited the entry.
                None if paths::is_generated(entry) && entry.formula_sha256 != run.formula_sha256 => {}
                _ => {
                    tasks.push(CertifyTask { query, earlier: Some(entry), is_users: true, status: untried() })
                }
            }
        }
        TaskList { run, tasks, places }
    }

    /// Returns the status of the optimum, if the formula has one that no comment claims.
    pub fn unclaimed_optimum(&self) -> Option<&ClaimStatus> {
        self.places.get(&Some(Obligation::of_optimum(None))).map(|&place| &self.tasks[place].status)
    }

    pub fn scope_of(&self, obligation: &Obligation) -> Option<String> {
        self.run.prepared.instance_of(obligation).ok()?.scope()
    }

    pub fn status_of(&self, obligation: Obligation) -> &ClaimStatus {
        &self.tasks[self.places[&Some(obligation)]].status
    }

    /// Gives each entry to the folder as soon as it is proved.
    pub fn work_through(&mut self, options: &SolveOptions) -> Result<(), CertifyError> {
        let FormulaRun { folder, stored_path, .. } = self.run;
        folder.begin(stored_path, self.tasks.iter().map(|task| task.earlier.cloned()).collect());
        let mut order: Vec<usize> = (0..self.tasks.len()).collect();
        // A user's certificate spares solving the same question again.
        order.sort_by_key(|&place| !self.tasks[place].is_users);
        let mut turn = (order.len() > 1).then_some(FIRST_TURN);
        let mut postponed = Vec::new();
        for place in order {
            let share = options.stop.time_left().map_or(Duration::MAX, |left| left / PARTS_OF_TIME_LEFT);
            let stop = options.stop.child(turn.map(|turn| turn.min(share)));
            let hurried = SolveOptions { stop, ..options.clone() };
            self.attempt(place, &hurried, &options.stop)?;
            if matches!(self.tasks[place].status, ClaimStatus::Unknown(_)) && hurried.stop.has_fired() {
                postponed.push(place);
                turn = turn.map(|turn| turn.saturating_mul(2));
            }
        }
        for place in postponed {
            self.attempt(place, options, &options.stop)?;
        }
        Ok(())
    }

    fn attempt(
        &mut self,
        place: usize,
        options: &SolveOptions,
        formula_stop: &Stop,
    ) -> Result<(), CertifyError> {
        let FormulaRun { folder, stored_path, .. } = self.run;
        let task = &self.tasks[place];
        if task.status.entry().is_some() || options.stop.has_fired() {
            return Ok(());
        }
        let status = Certifier { run: self.run, task, options, formula_stop }.certify()?;
        match &status {
            ClaimStatus::Certified { entry, .. } => folder.set(stored_path, place, Some((**entry).clone())),
            // An entry that there was no time to check is left for the gate.
            ClaimStatus::Unknown(_) => {}
            _ if task.is_users => {}
            _ => folder.set(stored_path, place, None),
        }
        if let (true, Some(_), Some(&twin)) = (task.is_users, status.entry(), self.places.get(&task.query)) {
            self.tasks[twin].status = status.clone();
            folder.set(stored_path, twin, None);
        }
        self.tasks[place].status = status;
        Ok(())
    }
}
