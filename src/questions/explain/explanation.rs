//! The whole answer to "why?": a conflict with its remedies, or the reason for a literal's value.

use tierce_checker::{Formula, Lit};

use super::all_cores::{self, CoreLimit, CoreList};
use super::constraints::{ConstraintConflict, Constraints, Diagnosis};
use super::costs::TIME_FOR_CLAUSES;
use super::groups::{self, clauses_of};
use super::removal::{self, Removal};
use super::{Core, Minimality, SuspectOptions, Why, decide, why};
use crate::base::stop::Stop;
use crate::solving::{SolveError, SolveOptions, Verdict};

pub struct ExplainRequest<'a> {
    /// The formula ends with a unit clause for each assumption.
    pub formula: &'a Formula,
    /// The constraints have a group for each clause before the assumptions.
    pub constraints: &'a Constraints,
    /// Whether the constraints are the groups of a `p gcnf` file, whose single clauses are not looked into.
    pub is_by_groups: bool,
    /// The literal to explain if the formula has a model.
    pub asked: Option<Lit>,
    /// This is `None` if one core is enough.
    pub all_cores: Option<CoreLimit>,
}

pub enum Explanation {
    /// The formula has a model, and no literal was asked about.
    Satisfiable,
    /// Some model has the negation of the literal that was asked about.
    NotForced {
        asked: Lit,
        is_negation_forced: bool,
    },
    /// The clauses of the core force the literal that was asked about.
    Forced(Lit, Core),
    Conflict(Box<ConflictExplanation>),
}

pub struct ConflictExplanation {
    /// Assumptions that have no model, by their places among the assumptions.
    pub failed: Vec<usize>,
    pub is_failed_minimal: bool,
    pub diagnosis: Diagnosis,
    /// For a `p gcnf` file, these are the groups whose removal alone leaves a model, and whether there is
    /// known to be no other. The diagnosis then has no remedies, and its core has the groups' clauses.
    pub suspect_groups: Option<(Vec<u32>, bool)>,
    pub constraint_cores: Option<CoreList<u32>>,
    pub clause_cores: Option<CoreList<usize>>,
}

impl ExplainRequest<'_> {
    /// Explains the conflict of the formula or, if it has a model, the value that is asked about.
    /// `on_conflict` is called as soon as the formula is refuted. Returns `None` if the run was stopped
    /// before it had an answer.
    pub fn answer(
        &self,
        options: &SolveOptions,
        on_conflict: impl FnOnce(),
    ) -> Result<Option<Explanation>, SolveError> {
        Ok(match (decide(self.formula, options)?, self.asked) {
            ((Verdict::Satisfiable(_), _), None) => Some(Explanation::Satisfiable),
            ((Verdict::Satisfiable(_), _), Some(lit)) => Explanation::of_literal(self.formula, lit, options)?,
            ((_, Some(core)), _) => {
                on_conflict();
                Some(Explanation::Conflict(Box::new(self.conflict(core, options)?)))
            }
            ((_, None), _) => None,
        })
    }

    fn conflict(&self, core: Core, options: &SolveOptions) -> Result<ConflictExplanation, SolveError> {
        let (formula, stop) = (self.formula, &options.stop);
        options.progress.begin("shrinking the core");
        let (failed, is_failed_minimal, core) = self.failed(core, &stop.sparing(TIME_FOR_CLAUSES))?;
        let (diagnosis, suspect_groups) = if self.is_by_groups {
            diagnose_groups(formula, self.constraints, core, stop)?
        } else {
            (core.diagnosed(formula, self.constraints, SuspectOptions::ALL, stop)?, None)
        };
        options.progress.begin("listing the cores");
        let has_constraints = self.is_by_groups || diagnosis.constraints.is_some();
        let constraint_cores = self.all_cores.filter(|_| has_constraints).map(|limit| {
            let share = stop.sparing(if self.is_by_groups { 0.0 } else { TIME_FOR_CLAUSES });
            all_cores::of_groups(
                formula,
                &self.constraints.groups_in(formula),
                &diagnosis.core,
                limit,
                &share,
            )
        });
        let clause_cores = self.all_cores.filter(|_| !self.is_by_groups);
        let clause_cores =
            clause_cores.map(|limit| all_cores::of_clauses(formula, &diagnosis.core, limit, stop));
        Ok(ConflictExplanation {
            failed,
            is_failed_minimal,
            suspect_groups,
            constraint_cores: constraint_cores.transpose()?,
            clause_cores: clause_cores.transpose()?,
            diagnosis,
        })
    }

    /// Returns as few assumptions as have no model, whether those are minimal, and a core that has no others.
    fn failed(&self, core: Core, stop: &Stop) -> Result<(Vec<usize>, bool, Core), SolveError> {
        let own_clauses = self.constraints.groups.len();
        let indices = 0..self.formula.clause_count();
        let groups: Vec<u32> = indices.map(|index| (index + 1).saturating_sub(own_clauses) as u32).collect();
        // The assumptions may be all that makes the formula easy.
        let (failed, core) = groups::narrow_with(core.effort.bounded(), self.formula, &groups, core, stop)?;
        let places = failed.groups.iter().map(|&group| group as usize - 1).collect();
        Ok((places, failed.minimality == Minimality::Minimal, core))
    }
}

type GroupDiagnosis = (Diagnosis, Option<(Vec<u32>, bool)>);

fn diagnose_groups(
    formula: &Formula,
    constraints: &Constraints,
    core: Core,
    stop: &Stop,
) -> Result<GroupDiagnosis, SolveError> {
    let groups = &constraints.groups_in(formula);
    let (by_groups, core) = groups::narrow(formula, groups, core, stop)?;
    let (suspects, is_complete) = by_groups.suspects(formula, groups, stop)?;
    let removal = match suspects.first() {
        Some(&group) => Some(Removal::of_one(group)),
        None if by_groups.groups.is_empty() => None,
        None => removal::find(formula, constraints, &by_groups, stop)?,
    };
    let core = Core { effort: core.effort, ..Core::of(clauses_of(groups, &by_groups.groups)) };
    let constraints = Some(ConstraintConflict { core: by_groups, removal });
    Ok((Diagnosis { constraints, core, remedies: Default::default() }, Some((suspects, is_complete))))
}

impl Explanation {
    fn of_literal(formula: &Formula, asked: Lit, options: &SolveOptions) -> Result<Option<Self>, SolveError> {
        Ok(match why(formula, asked, options)? {
            Why::Forced(core) => Some(Explanation::Forced(asked, core)),
            Why::NotForced => match why(formula, !asked, options)? {
                Why::Forced(_) => Some(Explanation::NotForced { asked, is_negation_forced: true }),
                Why::NotForced => Some(Explanation::NotForced { asked, is_negation_forced: false }),
                Why::OutOfTime => None,
            },
            Why::OutOfTime => None,
        })
    }

    /// Returns the indices of the clauses that conflict, or that force the literal.
    pub fn clauses(&self) -> Option<&[usize]> {
        match self {
            Explanation::Satisfiable | Explanation::NotForced { .. } => None,
            Explanation::Forced(_, core) => Some(&core.clauses),
            Explanation::Conflict(conflict) => Some(&conflict.diagnosis.core.clauses),
        }
    }
}
