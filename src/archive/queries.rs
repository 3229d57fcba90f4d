//! Certifying the claims of a formula's comments that say more than its verdict.

use std::time::Duration;

use num_bigint::BigUint;

use super::ArchiveError;
use super::filing::Filing;
use super::shelf::{self, Draft};
use crate::claims::{self, CENSUS, Entry};
use crate::cnf::Var;
use crate::count::{self, Listed, Measure};
use crate::dimacs::expectation::{self, Expectation};
use crate::dimacs::query::{Prediction, Query};
use crate::dimacs::{BadLiteral, Vocabulary};
use crate::solve::{SolveOptions, Verdict};

/// A claim of too few models is false whatever their number, which is only for the message.
const TIME_TO_COUNT: Duration = Duration::from_secs(10);

pub struct FiledQuery {
    pub line: u64,
    /// The claim in words, if it is understood.
    pub claim: Option<String>,
    pub standing: Standing,
}

#[derive(Clone)]
pub enum Standing {
    Certified {
        entry: Box<Entry>,
        is_new: bool,
    },
    /// With what is true instead.
    False(String),
    /// With the reason. It may be true.
    Unknown(String),
    /// With the reason. It can never be certified as it stands.
    Refused(String),
    /// With the reason. It is no query, so only the gate fails on it.
    Unclear(String),
}

impl FiledQuery {
    pub fn is_unclear(&self) -> bool {
        matches!(self.standing, Standing::Unclear(_))
    }

    pub fn entry(&self) -> Option<&Entry> {
        if let Standing::Certified { entry, .. } = &self.standing { Some(entry) } else { None }
    }
}

impl Filing<'_> {
    /// In the order of the comments.
    pub(super) fn queries(&self, comments: Vec<(Expectation, u64)>) -> Result<Vec<FiledQuery>, ArchiveError> {
        let mut filed = Vec::new();
        let mut settled: Vec<(Query, Standing)> = Vec::new();
        for (expectation, line) in comments {
            let query = match expectation {
                Expectation::Query(written) => self.file.resolve(&written),
                Expectation::Unclear => {
                    let problem = expectation::unclear();
                    let standing = Standing::Unclear(format!("{}; {}", problem.message, problem.remedy));
                    filed.push(FiledQuery { line, claim: None, standing });
                    continue;
                }
                Expectation::Claim { .. } | Expectation::Remark { .. } | Expectation::Doubtful => continue,
            };
            let (claim, standing) = match query {
                Err(BadLiteral { message, remedy }) => {
                    (None, Standing::Refused(format!("{message}; {remedy}")))
                }
                Ok(query) => {
                    let known = settled.iter().find(|(earlier, _)| *earlier == query);
                    let standing =
                        known.map_or_else(|| self.query(&query), |(_, standing)| Ok(standing.clone()))?;
                    let claim = query.describe(self.file);
                    settled.push((query, standing.clone()));
                    (Some(claim), standing)
                }
            };
            filed.push(FiledQuery { line, claim, standing });
        }
        Ok(filed)
    }

    fn query(&self, query: &Query) -> Result<Standing, ArchiveError> {
        let projection = match query.projection(&self.file.directives, self.file.formula.variable_count()) {
            Ok(projection) => projection,
            Err(bad) => {
                let (line, problem) = (bad.excerpt.line, bad.problem);
                return Ok(Standing::Refused(format!(
                    "line {line}: {}; {}",
                    problem.message, problem.remedy
                )));
            }
        };
        if let Some(entry) = self.unchanged(Some(query), projection.as_deref()) {
            return Ok(Standing::Certified { entry: Box::new(entry), is_new: false });
        }
        match &query.prediction {
            Prediction::Verdict { is_satisfiable } => self.verdict(query, *is_satisfiable),
            Prediction::Models(count) => self.census(query, count, projection),
        }
    }

    fn verdict(&self, query: &Query, is_satisfiable: bool) -> Result<Standing, ArchiveError> {
        let (outcome, draft) = self.solve(&query.apply_to(&self.file.formula), Some(query))?;
        Ok(match (&outcome.verdict, draft) {
            (Verdict::Unknown, _) | (_, None) => Standing::Unknown(outcome.detail()),
            (Verdict::Satisfiable(model), _) if !is_satisfiable => {
                Standing::False(format!("there is a model, {}", self.file.where_true(model.true_variables())))
            }
            (Verdict::Unsatisfiable(_), _) if is_satisfiable => {
                let numbers: Vec<String> = query.assumed.iter().map(ToString::to_string).collect();
                Standing::False(format!(
                    "there is no model; `tierce explain --assume={}` says why",
                    numbers.join(",")
                ))
            }
            (_, Some(draft)) => self.certified(query, draft)?,
        })
    }

    fn census(
        &self,
        query: &Query,
        claimed: &BigUint,
        projection: Option<Vec<Var>>,
    ) -> Result<Standing, ArchiveError> {
        let Some(most) = claims::certifiable(claimed) else {
            let (message, remedy) = claims::beyond_limit();
            return Ok(Standing::Refused(format!("{message}; {remedy}")));
        };
        let formula = query.apply_to(&self.file.formula);
        let mut draft = Draft::create(&self.archive.folder, &shelf::stem(&self.key, Some(query)), CENSUS)?;
        let listed =
            count::write_census(&formula, projection.as_deref(), most, self.options, &mut draft.output);
        let truth = match listed.map_err(ArchiveError::solving(&draft.path))? {
            Listed::All(count) if count == most => return self.certified(query, draft),
            Listed::Unknown => return Ok(Standing::Unknown("the engine gave no verdict".into())),
            Listed::All(count) => count.to_string(),
            Listed::TooFew => {
                let options = SolveOptions {
                    stop: self.options.stop.child(Some(TIME_TO_COUNT)),
                    ..self.options.clone()
                };
                let count = count::count(&formula, &Measure { projection, ..Measure::default() }, &options);
                count.map_err(ArchiveError::Solve)?.map_or("more".into(), |count| count.value.to_string())
            }
        };
        Ok(Standing::False(format!("the number of models is {truth}")))
    }

    fn certified(&self, query: &Query, draft: Draft) -> Result<Standing, ArchiveError> {
        let entry = self.entry(query.prediction.is_satisfiable(), Some(query), draft)?;
        Ok(Standing::Certified { entry: Box::new(entry), is_new: true })
    }
}
