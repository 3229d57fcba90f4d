//! Solving the snapshots of one document in turn, each with what is known from those before it.

use std::sync::Arc;
use std::time::Duration;

use super::analysis::Analysis;
use super::claims::ClaimCache;
use super::control::AnalysisControl;
use super::report::{Conclusion, Consequences, Reading, SolverReport, Update, VerdictSummary};
use super::solved::{Solved, VerdictDetails};
use crate::base::stop::Stop;
use crate::editor::analysis::Settings;
use crate::editor::analysis::live::TextSnapshot;
use crate::questions::explain::{self, Constraints, Core, CorrectionSets, SuspectOptions, VerdictCache};
use crate::solving::{self, SolveError, SolveOptions, Verdict};

/// Nobody goes through more suspects than this in an editor.
const MOST_SUSPECTS: usize = 200;

#[derive(Default)]
pub struct Analyser {
    memory: VerdictCache,
    last: Option<(Solved, ClaimCache)>,
}

type Decided = (Arc<Verdict>, Option<Core>);

impl TextSnapshot {
    /// Returns the whole analysis of a text that has no earlier version.
    pub fn solve(&self, settings: &Settings) -> SolverReport {
        let mut report = SolverReport::default();
        let control = AnalysisControl::new(&Stop::new());
        Analyser::default().analyse(self, settings, &control, &mut |update| report.take(update));
        report
    }
}

impl Analyser {
    /// Analyses the text within the time budget. Once the analysis is obsolete, the updates mean nothing.
    pub fn analyse(
        &mut self,
        snapshot: &TextSnapshot,
        settings: &Settings,
        control: &AnalysisControl,
        publish: &mut dyn FnMut(Update),
    ) {
        control.wait_for_turn();
        if !snapshot.facts.is_formula {
            let summary = "no verdict: this is not a CNF formula".into();
            return without_verdict(Conclusion::Invalid, summary, settings, publish);
        }
        let located = snapshot.located_formula();
        let edited = located.edited(snapshot);
        let stop = control.begin_solving(settings.time_budget);
        if let Err(error) =
            self.follow(&Analysis { snapshot, settings, located, edited, control, stop }, publish)
        {
            without_verdict(Conclusion::Unknown, error.to_string(), settings, publish);
        }
    }

    /// Ends an analysis that has panicked. Nothing that the analyser knew can be trusted after that.
    pub fn recover(&mut self, settings: &Settings, publish: &mut dyn FnMut(Update)) {
        *self = Analyser::default();
        without_verdict(
            Conclusion::Unknown,
            "unknown: a fault in Tierce ended the analysis".into(),
            settings,
            publish,
        );
    }

    fn follow(&mut self, run: &Analysis<'_>, publish: &mut dyn FnMut(Update)) -> Result<(), SolveError> {
        let (same, mut claim_cache) = self.last_for(run);
        let mut decided = None;
        if let Some(same) = &same {
            publish(Update::Verdict(run.summary(&same.verdict, same.unfinished)));
            decided = Some((Arc::clone(&same.verdict), None));
        } else if !self.memory.is_blank() {
            decided = self.decide_from_memory(run, publish)?;
        }
        if run.control.is_obsolete() {
            return Ok(());
        }
        let comments = run.snapshot.comments();
        let (reading, constraints) = run.reading(&comments);
        let has_claims = !reading.claims.is_empty();
        publish(Update::Reading(reading));
        let (verdict, core) = match decided {
            Some(decided) => decided,
            None => self.decide(run, publish)?,
        };
        let time_for_details = run.stop.time_left().unwrap_or(Duration::MAX);
        let mut time_for_claims = run.settings.time_budget;
        let mut review =
            |is_last| run.claims(&comments, &verdict, &mut claim_cache, &mut time_for_claims, is_last);
        // The forced variables may take the whole budget, and matter less than a claim that fails.
        if has_claims && matches!(*verdict, Verdict::Satisfiable(_)) {
            publish(Update::Claims(review(false)?));
        }
        let (same, core) = match same {
            // An edit of the headings leaves the clauses alone, and changes the constraints.
            Some(Solved { details: VerdictDetails::Conflict(found, old), .. }) if old != constraints => {
                (None, Some(found.core))
            }
            same => (same, core),
        };
        let mut solved = match same {
            Some(same) => same,
            None => match self.details(run, &verdict, core, constraints, time_for_details)? {
                // An edit of the claims may have cut the search short, and the next analysis repeats it.
                VerdictDetails::Conflict(..) | VerdictDetails::NoForced
                    if run.control.has_obsolete_claims() =>
                {
                    return Ok(());
                }
                details => run.solved(&verdict, details),
            },
        };
        run.find_redundant(&mut solved)?;
        if run.control.is_obsolete() {
            return Ok(());
        }
        let consequences = run.consequences(&solved, &comments);
        publish(Update::Consequences(Consequences { awaits_claims: has_claims, ..consequences }));
        if has_claims {
            publish(Update::Claims(review(true)?));
        }
        self.last = Some((solved, claim_cache));
        Ok(())
    }

    /// Returns what was found last, as far as it serves for this snapshot and this budget.
    fn last_for(&mut self, run: &Analysis<'_>) -> (Option<Solved>, ClaimCache) {
        let is_same = |last: &Solved| {
            last.is_broken == run.snapshot.facts.is_broken
                && last.soft == run.located.soft
                && last.formula.clauses().eq(run.located.formula.clauses())
        };
        let Some((last, mut claim_cache)) = self.last.take().filter(|(last, _)| is_same(last)) else {
            return (None, ClaimCache::default());
        };
        if last.budget == run.settings.time_budget && last.meaning == run.snapshot.meaning() {
            return (Some(last), claim_cache);
        }
        claim_cache.forget_unfinished();
        let last = Solved { meaning: run.snapshot.meaning(), budget: run.settings.time_budget, ..last };
        (last.unfinished.is_none().then_some(last), claim_cache)
    }

    fn decide_from_memory(
        &mut self,
        run: &Analysis<'_>,
        publish: &mut dyn FnMut(Update),
    ) -> Result<Option<Decided>, SolveError> {
        let formula = &run.located.formula;
        let Some((verdict, core)) = self.memory.decide(formula, &run.stop)? else { return Ok(None) };
        let verdict = Arc::new(verdict);
        let conflict = core.as_ref().filter(|_| !run.snapshot.has_conflict);
        let conflict = conflict.map(|core| run.conflict(core, &CorrectionSets::default()));
        publish(Update::QuickVerdict(run.summary(&verdict, None), conflict));
        self.memory.keep(formula, &verdict, core.as_ref());
        Ok(Some((verdict, core)))
    }

    fn decide(&mut self, run: &Analysis<'_>, publish: &mut dyn FnMut(Update)) -> Result<Decided, SolveError> {
        let formula = &run.located.formula;
        let options = SolveOptions::until(&run.stop);
        let (verdict, core) = if run.wants_core() {
            explain::decide(formula, &options)?
        } else {
            (solving::solve(formula, &options)?.verdict, None)
        };
        let verdict = Arc::new(verdict);
        publish(Update::Verdict(run.summary(&verdict, None)));
        self.memory.keep(formula, &verdict, core.as_ref());
        Ok((verdict, core))
    }

    fn details(
        &mut self,
        run: &Analysis<'_>,
        verdict: &Verdict,
        core: Option<Core>,
        constraints: Constraints,
        time: Duration,
    ) -> Result<VerdictDetails, SolveError> {
        let formula = &run.located.formula;
        Ok(match (verdict, core) {
            (Verdict::Unknown, _) => VerdictDetails::NoVerdict,
            (Verdict::Unsatisfiable(_), Some(core)) if run.wants_core() => {
                let stop = run.control.begin("explaining the conflict", time);
                let options = SuspectOptions { edited: &run.edited, most_suspects: MOST_SUSPECTS };
                let mut found = core.diagnosed(formula, &constraints, options, &stop)?;
                self.memory.keep(formula, verdict, Some(&found.core));
                self.memory.store_spare_models(std::mem::take(&mut found.remedies.models));
                VerdictDetails::Conflict(Box::new(found), constraints)
            }
            (Verdict::Satisfiable(_), _) if run.settings.seeks_forced && !run.snapshot.facts.is_broken => {
                let stop = run.control.begin("finding the forced variables", time);
                let forced = self.memory.forced_literals(formula, &stop)?;
                forced.map_or(VerdictDetails::NoForced, |forced| VerdictDetails::Forced(forced.into()))
            }
            _ => VerdictDetails::NotSought,
        })
    }
}

fn without_verdict(
    conclusion: Conclusion,
    summary: String,
    settings: &Settings,
    publish: &mut dyn FnMut(Update),
) {
    publish(Update::Reading(Reading::blank(settings.cap)));
    publish(Update::Verdict(VerdictSummary { verdict: Arc::new(Verdict::Unknown), conclusion, summary }));
    publish(Update::Consequences(Consequences::none(settings.cap)));
}
