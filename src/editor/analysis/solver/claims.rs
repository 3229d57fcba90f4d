//! Deciding whether each claim in the comments holds, with the counterexample or the core if it does not.

use std::path::Path;
use std::time::Duration;

use rustc_hash::FxHashMap;
use tierce_checker::{Lit, Var};

use super::claim_results::{ClaimResult, ClaimState, Claims, Evidence};
use super::comments::Comments;
use super::control::AnalysisControl;
use super::located_formula::LocatedFormula;
use super::unfinished::Unfinished;
use crate::base::files::Stamp;
use crate::base::stop::Stop;
use crate::editor::analysis::Span;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::formats::certificate::Map;
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::Vocabulary;
use crate::formats::dimacs::expectation::{self, Expectation};
use crate::formats::dimacs::query::{Prediction, WrittenQuery};
use crate::formats::dimacs::{BadLiteral, ComparedFile};
use crate::gate::claims::{
    Claim, Disproof, Explanation, Instance, Obligation, PreparedFormula, Refusal, Surroundings,
};
use crate::solving::{SolveError, Verdict};

const NOT_UNDERSTOOD: &str = "not understood";
const MEND: &str = "mend the formula, or the claim";
/// The evidence against a claim has at most this many places, since every edit moves them all.
const MOST_PLACES: usize = 500;

#[derive(Clone)]
enum Attempt {
    Holds,
    Fails(Disproof),
    Unfinished(Unfinished),
    /// The obligation is slow to decide, and is left to the last review.
    Deferred,
}

/// An obligation, with what it rests on that may change while the clauses stay.
#[derive(PartialEq, Eq, Hash)]
struct CacheKey {
    obligation: Obligation,
    projection: Option<Vec<Var>>,
    /// The hash of the clauses of a second formula, and the variables that it shares.
    other: Option<(String, Vec<[Lit; 2]>)>,
}

/// The obligations that have been tried for the present clauses.
#[derive(Default)]
pub struct ClaimCache {
    /// An attempt that has decided nothing is kept too, or every edit of a comment would spend the budget on
    /// it again.
    attempts: FxHashMap<CacheKey, Attempt>,
    /// The header may change while the clauses stay, and a count changes with it.
    variables: u32,
}

impl ClaimCache {
    pub fn forget_unfinished(&mut self) {
        self.attempts.retain(|_, attempt| !matches!(attempt, Attempt::Unfinished(_)));
    }
}

pub struct ClaimReview<'a> {
    pub located: &'a LocatedFormula,
    pub comments: &'a Comments,
    /// The folder from which claims name other files, if the text has one.
    pub folder: Option<&'a Path>,
    /// The verdict on the formula itself.
    pub verdict: &'a Verdict,
    /// The gate passes no claim of a file that may be cut short.
    pub may_be_cut: bool,
    pub cap: usize,
    pub budget: Duration,
    pub control: &'a AnalysisControl,
    pub stop: Stop,
    /// Whether this is the last review. An earlier one leaves the slow claims unchecked.
    pub is_last: bool,
}

/// The result of a claim, with any finding on it.
type Reviewed = (ClaimResult, Option<Finding>);

impl ClaimReview<'_> {
    pub fn claims(&self, cache: &mut ClaimCache) -> Result<Claims, SolveError> {
        let Comments { names, directives, expectations, .. } = self.comments;
        let file = ComparedFile { formula: &self.located.formula, names, directives };
        let surroundings = self.folder.map(|folder| Surroundings::on_disk(folder, &Stop::new()));
        let mut prepared = PreparedFormula::new(file, self.located.soft.as_deref(), surroundings);
        prepared.model = if let Verdict::Satisfiable(model) = self.verdict { Some(model) } else { None };
        let variables = self.located.formula.variable_count();
        if cache.variables != variables {
            *cache = ClaimCache { variables, ..ClaimCache::default() };
        }
        let expects_unsat = expectations.iter().any(|(expectation, _)| *expectation == Expectation::UNSAT);
        let mut expectations: Vec<_> = expectations.iter().collect();
        // The slow claims come last, so that they cannot use up the time of the others.
        expectations.sort_by_cached_key(|(expectation, _)| match expectation {
            Expectation::Query(query) => Claim::without_assumptions(&query.prediction).is_slow,
            _ => false,
        });
        let mut claims = Claims {
            results: Vec::new(),
            findings: Findings::new(self.cap),
            other_files: self.other_files(),
            is_last: self.is_last,
        };
        for (expectation, span) in expectations {
            let not_understood = ClaimResult::new(span, ClaimState::Fails, NOT_UNDERSTOOD);
            let (result, finding) = match expectation {
                Expectation::Verdict { is_satisfiable, .. } => {
                    (self.own_verdict(*is_satisfiable, span, &prepared), None)
                }
                Expectation::Query(written) => match written.resolve(names, variables) {
                    Ok(query) => self.review(&Claim::new(query), span, &prepared, expects_unsat, cache)?,
                    Err(BadLiteral { message, remedy }) => {
                        let problem = Problem::new(Code::UnclearExpectation, message, remedy);
                        (not_understood, Some(Finding::new(problem, span.clone())))
                    }
                },
                Expectation::Unclear => (not_understood, None),
            };
            claims.results.push(result);
            claims.findings.list.extend(finding);
        }
        claims.results.sort_by_key(|result| result.span.start);
        Ok(claims)
    }

    /// The stamps are taken before the files are read, so that no change can slip between the two.
    fn other_files(&self) -> Vec<Stamp> {
        let stamp = |(expectation, _): &(Expectation, Span)| match expectation {
            Expectation::Query(WrittenQuery { prediction: Prediction::Implies { path, .. }, .. }) => {
                Some(Stamp::of(self.folder?.join(path)))
            }
            _ => None,
        };
        self.comments.expectations.iter().filter_map(stamp).collect()
    }

    fn own_verdict(&self, is_satisfiable: bool, span: &Span, prepared: &PreparedFormula<'_>) -> ClaimResult {
        match (self.verdict, is_satisfiable) {
            (Verdict::Unknown, _) => ClaimResult::new(span, ClaimState::Unknown, "unknown"),
            (Verdict::Satisfiable(_), true) | (Verdict::Unsatisfiable(_), false) => {
                self.holds(span, "checked")
            }
            (Verdict::Unsatisfiable(_), true) => fails(span, "there is no model", Evidence::Conflict),
            (Verdict::Satisfiable(model), false) => {
                let explanation = Disproof::of_model(model).explanation("", &prepared.own_instance());
                self.disproved(span, explanation, prepared).0
            }
        }
    }

    fn holds(&self, span: &Span, method: &str) -> ClaimResult {
        if self.may_be_cut {
            ClaimResult::new(span, ClaimState::Unknown, "unknown: the file may be cut short")
        } else {
            ClaimResult::new(span, ClaimState::Holds, format!("holds ({method})"))
        }
    }

    fn review(
        &self,
        claim: &Claim,
        span: &Span,
        prepared: &PreparedFormula<'_>,
        expects_unsat: bool,
        cache: &mut ClaimCache,
    ) -> Result<Reviewed, SolveError> {
        let finding = |problem| Finding::new(problem, span.clone());
        let unknown = |label| ClaimResult::new(span, ClaimState::Unknown, label);
        let is_vacuous = claim.may_be_vacuous() && matches!(self.verdict, Verdict::Unsatisfiable(_));
        if is_vacuous && !expects_unsat {
            let result = fails(span, "the formula has no model at all", Evidence::Conflict);
            return Ok((result, Some(finding(expectation::vacuous()))));
        }
        let mut method = claim.method.to_owned();
        for obligation in claim.obligations() {
            let instance = match prepared.instance_of(&obligation) {
                Ok(instance) => instance,
                Err(Refusal::BadProjection(_)) => {
                    return Ok((unknown("unknown: the projection is not understood"), None));
                }
                Err(Refusal::Lacking(reason)) => {
                    let result = ClaimResult::new(span, ClaimState::Fails, NOT_UNDERSTOOD);
                    return Ok((result, Some(finding(Problem::new(Code::UnclearExpectation, reason, MEND)))));
                }
            };
            method.extend(instance.scope().map(|scope| format!(" {scope}")));
            // A vacuous claim follows from the formula's own verdict, and needs no search.
            if is_vacuous {
                continue;
            }
            match self.attempt(claim, obligation.clone(), &instance, cache)? {
                Attempt::Holds => {}
                Attempt::Fails(disproof) => {
                    return Ok(self.disproved(span, disproof.explanation(&claim.words, &instance), prepared));
                }
                Attempt::Unfinished(unfinished) => {
                    let problem = unfinished.before("this claim was decided");
                    return Ok((unknown("unknown"), Some(finding(problem))));
                }
                Attempt::Deferred => return Ok((ClaimResult::checking(span), None)),
            }
        }
        let beyond_limit = claim.beyond_limit().map(finding);
        let result = if claim.may_be_vacuous() && !expects_unsat && matches!(self.verdict, Verdict::Unknown) {
            unknown("unknown: the formula may have no model at all")
        } else if beyond_limit.is_some() && !self.may_be_cut {
            unknown("true, but of too many models to certify")
        } else {
            self.holds(span, &method)
        };
        Ok((result, beyond_limit))
    }

    /// Decides the obligation unless that has been tried.
    fn attempt(
        &self,
        claim: &Claim,
        obligation: Obligation,
        instance: &Instance<'_>,
        cache: &mut ClaimCache,
    ) -> Result<Attempt, SolveError> {
        let other = instance
            .other
            .as_ref()
            .map(|other| (Map::hash_of(&other.file.formula), other.shared.pairs.clone()));
        let key = CacheKey { obligation, projection: instance.projection.map(<[Var]>::to_vec), other };
        if let Some(known) = cache.attempts.get(&key) {
            return Ok(known.clone());
        }
        if claim.is_slow && !self.is_last {
            return Ok(Attempt::Deferred);
        }
        let has_time = !self.stop.has_fired();
        let truth = key.obligation.goal.kind().decide(instance, &self.stop)?;
        // Work that an edit has cut short may lack its evidence, even if it has decided the claim.
        let is_worth_keeping = (has_time || truth.is_some()) && !self.control.has_obsolete_claims();
        let attempt = match truth {
            Some(Ok(())) => Attempt::Holds,
            Some(Err(disproof)) => Attempt::Fails(disproof),
            None => Attempt::Unfinished(Unfinished::of(self.control, self.budget)),
        };
        if is_worth_keeping {
            cache.attempts.insert(key, attempt.clone());
        }
        Ok(attempt)
    }

    fn disproved(&self, span: &Span, explanation: Explanation, prepared: &PreparedFormula<'_>) -> Reviewed {
        let Explanation { label, message, clauses, mut variables, models } = explanation;
        let cite = |index| (self.located.span(index), prepared.names.brief(prepared.formula.clause(index)));
        let problem = Problem::new(Code::WrongExpectation, message.clone(), MEND);
        let related = clauses.iter().copied().take(self.cap).map(cite).collect();
        let mut places: Vec<_> = clauses.into_iter().take(MOST_PLACES).map(cite).collect();
        variables.truncate(MOST_PLACES);
        places.extend(self.places_of(variables));
        let result = fails(span, &label, Evidence::Details { message, places, models });
        (result, Some(Finding { related, ..Finding::new(problem, span.clone()) }))
    }

    /// Puts each note on its variable's name, or else on the first clause that has the variable.
    fn places_of(&self, notes: Vec<(Var, String)>) -> impl Iterator<Item = (Span, String)> {
        let mut places: FxHashMap<Var, Option<Span>> = notes.iter().map(|(var, _)| (*var, None)).collect();
        let names = self.comments.namings.iter().map(|(_, name)| (name.var, name.span.clone()));
        let clauses = self.located.formula.clauses().enumerate();
        let uses = clauses
            .flat_map(|(index, clause)| clause.iter().map(move |lit| (lit.var(), self.located.span(index))));
        let mut missing = places.len();
        for (var, span) in names.chain(uses) {
            if missing == 0 {
                break;
            }
            if let Some(place @ None) = places.get_mut(&var) {
                *place = Some(span);
                missing -= 1;
            }
        }
        notes.into_iter().filter_map(move |(var, note)| Some((places[&var].clone()?, note)))
    }
}

fn fails(span: &Span, why: &str, evidence: Evidence) -> ClaimResult {
    ClaimResult {
        evidence: Some(evidence),
        ..ClaimResult::new(span, ClaimState::Fails, format!("fails: {why}"))
    }
}
