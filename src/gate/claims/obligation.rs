//! An obligation, the formula that it speaks of, and what each kind of goal must be able to do.

use std::cell::{OnceCell, RefCell, RefMut};
use std::fmt::Display;
use std::path::Path;

use tierce_checker::{Formula, Lit, SoftClauses, Var};

use super::comparison::{OtherFormula, Surroundings};
use super::{Disproof, Goal, condition};
use crate::base::files::Tree;
use crate::base::stop::Stop;
use crate::checking::{CheckError, CheckOptions, Model};
use crate::formats::certificate::Kind;
use crate::formats::diagnostic::Problem;
use crate::formats::dimacs::directives::BadDirective;
use crate::formats::dimacs::{ComparedFile, Dimacs, Names, Vocabulary};
use crate::gate::certify::{Certifier, CertifyError, ClaimStatus};
use crate::solving::{Session, SolveError};

/// A goal to prove of a file's formula under assumptions. [`PreparedFormula::instance_of`] gives its formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Obligation {
    pub goal: Goal,
    pub assumed: Vec<Lit>,
}

impl Obligation {
    /// Two different obligations with the same question contradict each other.
    pub fn question(&self) -> (String, &[Lit]) {
        (self.goal.kind().question(), &self.assumed)
    }

    pub fn implies_model(&self) -> bool {
        self.goal.kind().implies_model()
    }

    /// Whether it is conditional, and so would hold in any formula that has no model at all.
    pub fn may_be_vacuous(&self) -> bool {
        (!self.assumed.is_empty() || self.goal.kind().is_conditional()) && !self.implies_model()
    }

    pub fn describe(&self, names: &dyn Vocabulary) -> String {
        format!("{}{}", self.goal.kind(), condition(&self.assumed, names))
    }
}

/// How one kind of goal is checked by the gate, certified by `certify` and decided by the editor. It
/// displays as messages word it.
pub trait GoalKind: Display {
    /// Names the question that the goal answers. The names of stored certificates depend on it.
    fn question(&self) -> String;

    /// Returns the endings that [`GoalKind::certify`] may give its file. Any other file is the user's.
    fn endings(&self) -> &'static [&'static str];

    /// Whether the goal implies that its formula has a model. A goal that does not, and that may be
    /// conditional, must be true of every formula without one, since that is how vacuous claims are found.
    fn implies_model(&self) -> bool;

    /// Whether the goal says only what every model is like, even without assumptions.
    fn is_conditional(&self) -> bool {
        false
    }

    fn need(&self) -> Need<'_> {
        Need::Nothing
    }

    /// Says why no certificate can prove the goal, if that is so even when it is true.
    fn beyond_limit(&self) -> Option<Problem> {
        None
    }

    /// Returns the goal that the certificate proves. That may be the opposite one, so the caller must
    /// compare.
    fn check(
        &self,
        instance: &Instance<'_>,
        certificate: CertificatePath<'_>,
        options: &CheckOptions,
    ) -> CheckResult;

    /// Writes a checked certificate of the goal, or says why there is none.
    fn certify(&self, instance: &Instance<'_>, certifier: &Certifier<'_>) -> CertifyResult;

    /// Decides the goal without storing a certificate, or returns `None` if time runs out.
    fn decide(&self, instance: &Instance<'_>, stop: &Stop) -> DecideResult;
}

/// What a goal rests on, beside the clauses of its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need<'a> {
    Nothing,
    Projection,
    SoftClauses,
    /// The formula at this path, which is from the file's folder.
    OtherFormula(&'a str),
}

/// Whether a goal holds, with the evidence against it if it does not.
pub type Truth = Result<(), Disproof>;

/// A file or a folder, in the tree that it is read from.
#[derive(Clone, Copy)]
pub struct CertificatePath<'a> {
    pub tree: &'a Tree,
    pub path: &'a Path,
}

pub struct CheckedGoal {
    pub goal: Goal,
    /// The certificate's format, unless the goal has only one or the certificate is a folder.
    pub format: Option<Kind>,
}

pub type CheckResult = Result<CheckedGoal, CheckError>;
pub type DecideResult = Result<Option<Truth>, SolveError>;
pub type CertifyResult = Result<ClaimStatus, CertifyError>;

/// What all the obligations about one file need of it, found once.
pub struct PreparedFormula<'a> {
    pub formula: &'a Formula,
    pub names: &'a Names,
    file: ComparedFile<'a>,
    /// The soft clauses, if the file is WCNF.
    pub soft: Option<&'a SoftClauses>,
    /// This is `None` for a text that is in no folder.
    surroundings: Option<Surroundings>,
    /// A faulty projection is an error only for the goals that use it.
    pub projection: Result<Option<Vec<Var>>, Box<BadDirective>>,
    /// A model of the formula, if one is at hand. It spares the search for goals that it decides.
    pub model: Option<&'a Model>,
    session: OnceCell<RefCell<Session>>,
}

/// Why an obligation has no meaning in a file.
pub enum Refusal<'a> {
    /// The file lacks something that the obligation speaks of. The text says what.
    Lacking(String),
    BadProjection(&'a BadDirective),
}

impl<'a> PreparedFormula<'a> {
    pub fn new(
        file: ComparedFile<'a>,
        soft: Option<&'a SoftClauses>,
        surroundings: Option<Surroundings>,
    ) -> Self {
        let ComparedFile { formula, names, directives } = file;
        let projection = directives.projection(formula.variable_count());
        PreparedFormula {
            formula,
            names,
            file,
            soft,
            surroundings,
            projection,
            model: None,
            session: OnceCell::new(),
        }
    }

    pub fn of_file(file: &'a Dimacs, surroundings: Surroundings) -> Self {
        PreparedFormula::new(file.compared(), file.soft.as_ref(), Some(surroundings))
    }

    /// Returns the session that the obligations with assumptions share.
    pub(super) fn session(&self) -> RefMut<'_, Session> {
        self.session.get_or_init(|| Session::with_history(self.formula.clone()).into()).borrow_mut()
    }

    pub fn instance_of(&'a self, obligation: &'a Obligation) -> Result<Instance<'a>, Refusal<'a>> {
        let assumed = &obligation.assumed;
        if let Some(lit) = assumed.iter().find(|lit| lit.var().to_dimacs() > self.formula.variable_count()) {
            return Err(Refusal::Lacking(format!("the formula has no variable {}", lit.var())));
        }
        let instance = Instance { assumed, ..self.own_instance() };
        let lacking = |reason: &str| Err(Refusal::Lacking(reason.into()));
        match (obligation.goal.kind().need(), self.soft) {
            (Need::Nothing, _) | (Need::SoftClauses, Some(_)) => Ok(instance),
            (Need::SoftClauses, None) => lacking("only a file of WCNF has an optimum"),
            (Need::Projection, _) => match &self.projection {
                Ok(projection) => Ok(Instance { projection: projection.as_deref(), ..instance }),
                Err(bad) => Err(Refusal::BadProjection(bad)),
            },
            (Need::OtherFormula(_), Some(_)) => {
                lacking("only files of CNF are compared, and this one is WCNF")
            }
            (Need::OtherFormula(path), None) => match &self.surroundings {
                Some(surroundings) => {
                    let other = surroundings.other_formula(path, self.file).map_err(Refusal::Lacking)?;
                    Ok(Instance { other: Some(other), ..instance })
                }
                None => lacking("the text is in no folder, from which a path could lead to another file"),
            },
        }
    }

    /// Returns the instance of an obligation that assumes nothing and uses no projection.
    pub fn own_instance(&'a self) -> Instance<'a> {
        Instance { prepared: self, assumed: &[], projection: None, other: None, extended: OnceCell::new() }
    }
}

/// The formula of one obligation: the file's clauses, and then a unit clause for each assumption.
pub struct Instance<'a> {
    pub(super) prepared: &'a PreparedFormula<'a>,
    pub(super) assumed: &'a [Lit],
    /// The file's projection, if it has one and the goal uses it.
    pub projection: Option<&'a [Var]>,
    /// The second formula, if the goal has one.
    pub other: Option<OtherFormula>,
    extended: OnceCell<Formula>,
}

impl Instance<'_> {
    pub(super) fn soft(&self) -> &SoftClauses {
        self.prepared.soft.expect("a goal that needs soft clauses has no instance without them")
    }

    pub(super) fn other(&self) -> &OtherFormula {
        self.other.as_ref().expect("a goal that needs another formula has no instance without it")
    }

    /// Returns the same object on every call, so that a refutation can be tied to it. The clauses are copied
    /// only if there are assumptions, and not before they are needed.
    pub fn formula(&self) -> &Formula {
        if self.assumed.is_empty() {
            return self.prepared.formula;
        }
        self.extended.get_or_init(|| {
            let mut extended = self.prepared.formula.clone();
            for &lit in self.assumed {
                extended.add_clause([lit]);
            }
            extended
        })
    }
}
