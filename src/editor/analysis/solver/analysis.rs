//! Turning what is found for one snapshot into findings at places in its text.

use std::sync::Arc;
use std::time::Duration;

use super::claim_results::{ClaimResult, Claims};
use super::claims::{ClaimCache, ClaimReview};
use super::comments::Comments;
use super::conflict::Conflict;
use super::control::AnalysisControl;
use super::headings::Headings;
use super::located_formula::LocatedFormula;
use super::report::{Conclusion, Consequences, Reading, VerdictSummary};
use super::solved::{Solved, VerdictDetails};
use super::sources::Sources;
use super::unfinished::Unfinished;
use crate::base::files::folder_of;
use crate::base::stop::Stop;
use crate::base::text::verdict_word;
use crate::editor::analysis::Settings;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::TextSnapshot;
use crate::formats::diagnostic::{Code, Problem};
use crate::questions::explain::shared_helpers::own_variables;
use crate::questions::explain::{Constraints, Core, CorrectionSets, redundancy};
use crate::solving::{SolveError, Verdict};

/// The tiers mark their own conflict at once. Finding its suspects takes a solver, and so is done only in a
/// formula of up to so many literals.
const MOST_LITERALS_FOR_SUSPECTS: usize = 300_000;

/// The analysis of one snapshot.
pub struct Analysis<'a> {
    pub snapshot: &'a TextSnapshot,
    pub settings: &'a Settings,
    pub located: LocatedFormula,
    pub edited: Vec<(usize, usize)>,
    pub control: &'a AnalysisControl,
    pub stop: Stop,
}

impl Analysis<'_> {
    pub fn wants_core(&self) -> bool {
        !self.snapshot.has_conflict || self.located.formula.literals().len() <= MOST_LITERALS_FOR_SUSPECTS
    }

    /// Returns what the text says before any solving, and the constraints that its headings make.
    pub fn reading(&self, comments: &Comments) -> (Reading, Constraints) {
        let (formula, sections) = (&self.located.formula, self.snapshot.sections(&comments.headings));
        let own = || own_variables(formula, &comments.names, &comments.directives);
        let constraints =
            Headings::of(&sections, &self.located).constraints().with_shared_helpers(formula, own);
        let claims = comments.expectations.iter().filter(|_| !self.snapshot.facts.is_broken);
        let reading = Reading {
            lints: self.lints(comments, &constraints),
            claims: claims.map(|(_, span)| ClaimResult::checking(span)).collect(),
            sources: Sources::of(sections),
        };
        (reading, constraints)
    }

    /// Reviews the claims, and takes the time that this needs from `time_left`.
    pub fn claims(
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
            folder: self.snapshot.path.as_deref().map(folder_of),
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

    pub fn solved(&self, verdict: &Arc<Verdict>, details: VerdictDetails) -> Solved {
        Solved {
            formula: Arc::clone(&self.located.formula),
            soft: self.located.soft.clone(),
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
    pub fn find_redundant(&self, solved: &mut Solved) -> Result<(), SolveError> {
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
    pub fn summary(&self, verdict: &Arc<Verdict>, unfinished: Option<Unfinished>) -> VerdictSummary {
        let word = verdict_word(matches!(**verdict, Verdict::Satisfiable(_)));
        let subject = if self.located.soft.is_some() { "the hard clauses are " } else { "" };
        let (conclusion, summary) = match **verdict {
            Verdict::Unknown => (
                Conclusion::Unknown,
                format!("unknown: {}", unfinished.unwrap_or_else(|| self.why_unfinished())),
            ),
            _ if self.snapshot.facts.is_broken => (
                Conclusion::Invalid,
                format!("no verdict: the file has errors; the clauses that have none are {word}"),
            ),
            Verdict::Satisfiable(_) => (Conclusion::Sat, format!("{subject}{word} (checked)")),
            Verdict::Unsatisfiable(_) => (Conclusion::Unsat, format!("{subject}{word} (checked)")),
        };
        VerdictSummary { verdict: Arc::clone(verdict), conclusion, summary }
    }

    pub fn conflict(&self, core: &Core, remedies: &CorrectionSets) -> Conflict {
        Conflict::new(&self.located, core, remedies, &self.edited, self.snapshot.has_conflict)
    }

    pub fn consequences(&self, solved: &Solved, comments: &Comments) -> Consequences {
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
