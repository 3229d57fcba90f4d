//! Solving the snapshots of one document in turn, each with what is known from those before it.

use std::sync::Arc;
use std::time::Duration;

use tierce_checker::{Formula, Lit};

use super::claim_results::{ClaimResult, Claims};
use super::claims::{ClaimCache, ClaimReview};
use super::comments::Comments;
use super::conflict::Conflict;
use super::control::AnalysisControl;
use super::located_formula::LocatedFormula;
use super::report::{Conclusion, Consequences, Reading, SolverReport, Update, VerdictSummary};
use super::sources::Sources;
use super::unfinished::Unfinished;
use crate::base::stop::Stop;
use crate::base::text::verdict_word;
use crate::editor::analysis::Settings;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::{Meaning, TextSnapshot};
use crate::formats::diagnostic::{Code, Problem};
use crate::questions::explain::redundancy::{self, Redundancy};
use crate::questions::explain::shared_helpers::own_variables;
use crate::questions::explain::{
    self, Constraints, Core, CorrectionSets, Diagnosis, Minimality, SuspectOptions, VerdictCache,
};
use crate::solving::{self, SolveError, SolveOptions, Verdict};

/// The tiers mark their own conflict at once. Finding its suspects takes a solver, and so is done only in a
/// formula of up to so many literals.
const MOST_LITERALS_FOR_SUSPECTS: usize = 300_000;
/// Nobody goes through more suspects than this in an editor.
const MOST_SUSPECTS: usize = 200;

#[derive(Default)]
pub struct Analyser {
    memory: VerdictCache,
    last: Option<(Solved, ClaimCache)>,
}

/// All that has been found for some clauses, which serves again as long as they stay.
struct Solved {
    formula: Arc<Formula>,
    /// An edit and its undo change this, and so end a cancellation.
    meaning: Meaning,
    budget: Duration,
    is_broken: bool,
    verdict: Arc<Verdict>,
    details: VerdictDetails,
    /// This is `None` until the redundant clauses have been asked for.
    redundancy: Option<Redundancy>,
    /// The reason why the search ended early, if it did.
    unfinished: Option<Unfinished>,
}

type Decided = (Arc<Verdict>, Option<Core>);

enum VerdictDetails {
    /// The constraints are those of the text that was diagnosed.
    Conflict(Box<Diagnosis>, Constraints),
    Forced(Arc<[Lit]>),
    /// The search ended before the verdict.
    NoVerdict,
    /// The search ended before the forced variables were found.
    NoForced,
    NotSought,
}

impl VerdictDetails {
    fn unreached_goal(&self) -> Option<&'static str> {
        match self {
            VerdictDetails::NoVerdict => Some("a verdict"),
            VerdictDetails::NoForced => Some("the forced variables were found"),
            VerdictDetails::Conflict(found, _) if found.core.minimality == Minimality::Unfinished => {
                Some("the core was minimal")
            }
            _ => None,
        }
    }
}

/// The analysis of one snapshot.
struct Analysis<'a> {
    snapshot: &'a TextSnapshot,
    settings: &'a Settings,
    located: LocatedFormula,
    edited: Vec<(usize, usize)>,
    control: &'a AnalysisControl,
    stop: Stop,
}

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
        let constraints = run.constraints(&comments);
        let reading = run.reading(&comments, &constraints);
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
                let mut found = core.diagnosed(formula, &constraints, &[], options, &stop)?;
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

impl Analysis<'_> {
    fn wants_core(&self) -> bool {
        !self.snapshot.has_conflict || self.located.formula.literals().len() <= MOST_LITERALS_FOR_SUSPECTS
    }

    fn constraints(&self, comments: &Comments) -> Constraints {
        let formula = &self.located.formula;
        let own = || own_variables(formula, &comments.names, &comments.directives);
        self.snapshot.headings(&self.located, comments).constraints().with_shared_helpers(formula, own)
    }

    fn reading(&self, comments: &Comments, constraints: &Constraints) -> Reading {
        let claims = comments.expectations.iter().filter(|_| !self.snapshot.facts.is_broken);
        Reading {
            lints: self.lints(comments, constraints),
            claims: claims.map(|(_, span)| ClaimResult::checking(span)).collect(),
            sources: Sources::of(self.snapshot, comments),
        }
    }

    /// Reviews the claims, and takes the time that this needs from `time_left`.
    fn claims(
        &self,
        comments: &Comments,
        verdict: &Verdict,
        cache: &mut ClaimCache,
        time_left: &mut Duration,
        is_last: bool,
    ) -> Result<Claims, SolveError> {
        let review = ClaimReview {
            located: &self.located,
            comments,
            verdict,
            may_be_cut: self.snapshot.facts.may_be_cut(),
            cap: self.settings.cap,
            budget: self.settings.time_budget,
            control: self.control,
            stop: self.control.begin("checking the claims", *time_left),
            is_last,
        };
        let claims = review.claims(cache);
        *time_left = review.stop.time_left().unwrap_or(*time_left);
        claims
    }

    fn solved(&self, verdict: &Arc<Verdict>, details: VerdictDetails) -> Solved {
        Solved {
            formula: Arc::clone(&self.located.formula),
            meaning: self.snapshot.meaning(),
            budget: self.settings.time_budget,
            is_broken: self.snapshot.facts.is_broken,
            verdict: Arc::clone(verdict),
            unfinished: details.unreached_goal().map(|_| self.why_unfinished()),
            details,
            redundancy: None,
        }
    }

    /// Looks for redundant clauses if they are wanted, with a budget of their own.
    fn find_redundant(&self, solved: &mut Solved) -> Result<(), SolveError> {
        if !self.settings.is_asked_for(Code::RedundantClause) || self.snapshot.facts.is_broken {
            solved.redundancy = None;
        } else if let Verdict::Satisfiable(model) = &*solved.verdict
            && !solved.redundancy.as_ref().is_some_and(|found| found.is_complete)
        {
            let stop = self.control.begin("finding the redundant clauses", self.settings.time_budget);
            let most = Findings::new(self.settings.cap).room();
            solved.redundancy = Some(redundancy::find(&self.located.formula, model, most, &stop)?);
        }
        Ok(())
    }

    fn lints(&self, comments: &Comments, constraints: &Constraints) -> Findings {
        let facts = &self.snapshot.facts;
        let mut findings = Findings::new(self.settings.cap);
        comments.ambiguous_text(facts, &self.stop, &mut findings);
        self.located.repeated_clauses(&mut findings);
        self.located.shared_helpers(constraints, &mut findings);
        // A broken word may be a literal, which would be missed, or left behind by renumbering.
        if !facts.is_broken {
            let unused = facts
                .header
                .and_then(|header| self.located.unused_variables(header.variables, &comments.names));
            let order = self.located.better_order(&self.stop).map(|better| better.finding(facts));
            findings.list.extend(unused.map(|problem| self.on_header(problem)).into_iter().chain(order));
        }
        findings
    }

    /// `unfinished` is the reason for an unknown verdict that an earlier analysis has found.
    fn summary(&self, verdict: &Arc<Verdict>, unfinished: Option<Unfinished>) -> VerdictSummary {
        let word = verdict_word(matches!(**verdict, Verdict::Satisfiable(_)));
        let (conclusion, summary) = match **verdict {
            Verdict::Unknown => (
                Conclusion::Unknown,
                format!("unknown: {}", unfinished.unwrap_or_else(|| self.why_unfinished())),
            ),
            _ if self.snapshot.facts.is_broken => (
                Conclusion::Invalid,
                format!("no verdict: the file has errors; the clauses that have none are {word}"),
            ),
            Verdict::Satisfiable(_) => (Conclusion::Sat, format!("{word} (checked)")),
            Verdict::Unsatisfiable(_) => (Conclusion::Unsat, format!("{word} (checked)")),
        };
        VerdictSummary { verdict: Arc::clone(verdict), conclusion, summary }
    }

    fn conflict(&self, core: &Core, remedies: &CorrectionSets) -> Conflict {
        Conflict::new(&self.located, core, remedies, &self.edited, self.snapshot.has_conflict)
    }

    fn consequences(&self, solved: &Solved, comments: &Comments) -> Consequences {
        let mut consequences = Consequences::none(self.settings.cap);
        if let conclusion @ (Conclusion::Sat | Conclusion::Unsat) =
            self.summary(&solved.verdict, None).conclusion
        {
            comments.wrong_expectations(conclusion == Conclusion::Sat, &mut consequences.findings);
        }
        match &solved.details {
            VerdictDetails::Conflict(found, constraints) => {
                let conflict = self.conflict(&found.core, &found.remedies);
                consequences.conflict = Some(conflict.with_constraints(found, constraints));
            }
            VerdictDetails::Forced(forced) => {
                self.located.mark_forced(forced, self.snapshot, &comments.names, &mut consequences.findings);
                consequences.forced = Some(Arc::clone(forced));
            }
            VerdictDetails::NoVerdict | VerdictDetails::NoForced | VerdictDetails::NotSought => {}
        }
        if let Some(found) = &solved.redundancy {
            self.located.mark_redundant(found, &comments.names, &mut consequences.findings);
            let unfinished = self.why_unfinished().before("every clause was tested for redundancy");
            consequences.findings.list.extend((!found.is_complete).then(|| self.on_header(unfinished)));
        }
        if let Some((unfinished, goal)) = solved.unfinished.zip(solved.details.unreached_goal()) {
            consequences.findings.push(self.on_header(unfinished.before(goal)));
        }
        consequences
    }

    fn why_unfinished(&self) -> Unfinished {
        Unfinished::of(self.control, self.settings.time_budget)
    }

    fn on_header(&self, problem: Problem) -> Finding {
        Finding::new(problem, self.snapshot.facts.anchor.clone())
    }
}
