//! The claims about a second file, `c expect same as PATH` and `c expect implies PATH`. Each has one
//! obligation, whose certificate is checked against both files as they are now.

use std::fmt;
use std::path::{Path, PathBuf};

use super::obligation::{CertificatePath, CertifyResult, CheckResult, CheckedGoal, Need};
use super::{Claim, DecideResult, Disproof, Goal, GoalKind, Instance};
use crate::base::files::Tree;
use crate::base::stop::Stop;
use crate::base::text::{counted, io_reason, listed, printable};
use crate::checking::{self, CheckOptions};
use crate::formats::certificate::Scanner;
use crate::formats::certificate::extension::Label;
use crate::formats::dimacs::{
    ComparedFile, Dimacs, ReadOptions, SharedVariables, Sharing, Vocabulary, Warning,
};
use crate::gate::certify::{Certifier, CertifyError, ClaimStatus};
use crate::questions::diff::{Comparison, Inclusion};
use crate::solving::{CertificateOutput, SolveOptions};

const EQUIVALENCE: &str = Label::Equivalence.ending();
const MOST_LONE_NAMES: usize = 5;

pub(super) fn claim(path: &str, is_mutual: bool) -> Claim {
    let goal = ComparisonGoal { path: path.into(), is_mutual };
    let (words, goals) = (goal.to_string(), vec![Goal::Comparison(goal)]);
    Claim { words, method: "checked", is_slow: true, assumed: Vec::new(), goals }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ComparisonGoal {
    /// The other file, from the folder of the one that makes the claim.
    pub(super) path: String,
    pub(super) is_mutual: bool,
}

/// Where the files are that a formula's claims name.
pub struct Surroundings {
    pub tree: Tree,
    /// The formula's folder.
    pub folder: PathBuf,
    /// The folder in which the files must lie, if there is one.
    pub project: Option<PathBuf>,
    /// Whether to refuse a file in which other tools would read other clauses.
    pub is_strict: bool,
    pub stop: Stop,
}

pub struct OtherFormula {
    /// The path as the claim has it, fit for a message.
    pub name: String,
    pub file: Dimacs,
    /// The claim's own file is the first of the two.
    pub shared: SharedVariables,
}

impl Surroundings {
    pub fn on_disk(folder: &Path, stop: &Stop) -> Surroundings {
        Surroundings {
            tree: Tree::Disk,
            folder: folder.into(),
            project: None,
            is_strict: false,
            stop: stop.clone(),
        }
    }

    /// The error is a sentence. It quotes nothing of the other file, which may be anything.
    pub(super) fn other_formula(&self, path: &str, own: ComparedFile<'_>) -> Result<OtherFormula, String> {
        let (name, place) = (printable(path), self.folder.join(path));
        let unreadable = |error| format!("`{name}` cannot be read: {}", io_reason(&error));
        if Path::new(path).has_root() {
            return Err(format!("the path `{name}` is absolute, and must be from the formula's folder"));
        }
        let resolved =
            self.tree.located(&place).and_then(|place| self.tree.resolve(&place)).map_err(unreadable)?;
        if self.project.as_ref().is_some_and(|project| !resolved.starts_with(project)) {
            return Err(format!("`{name}` is outside the project, which `--root` can widen"));
        }
        let input = Box::new(self.tree.open(&resolved).map_err(unreadable)?);
        let file = Dimacs::read_named(&name, input, &ReadOptions::until(&self.stop))
            .ok()
            .filter(|file| file.cut.is_none());
        self.stop.check().map_err(|stopped| unreadable(stopped.into()))?;
        let file =
            file.ok_or_else(|| format!("`{name}` is not a whole CNF formula, as `tierce lint` will show"))?;
        if self.is_strict && file.warnings.iter().any(Warning::is_ambiguity) {
            return Err(format!("other tools would read `{name}` differently, as `tierce lint` will show"));
        }
        let shared = SharedVariables::between([own, file.compared()])?;
        shared.doubt([own, file.compared()]).map_or(Ok(OtherFormula { shared, name, file }), Err)
    }
}

impl Instance<'_> {
    /// Says on which variables two files are compared, and which names that leaves out.
    pub fn scope(&self) -> Option<String> {
        let OtherFormula { file, shared, .. } = self.other.as_ref()?;
        let [own, other] = &shared.named_once;
        let lone = own.iter().map(|&var| self.prepared.names.word(var.lit(true)));
        let lone = lone.chain(other.iter().map(|&var| file.word(var.lit(true))));
        let shown = Vec::from_iter(lone.take(MOST_LONE_NAMES).filter(|_| shared.sharing == Sharing::Names));
        let variables = counted(shared.pairs.len(), "variable");
        Some(match shown.len() {
            0 => format!("on {variables}"),
            count => format!(
                "on {variables}, without {}, which only one file names",
                listed(&shown, own.len() + other.len() - count)
            ),
        })
    }
}

impl fmt::Display for ComparisonGoal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.relation(), printable(&self.path))
    }
}

impl GoalKind for ComparisonGoal {
    fn question(&self) -> String {
        format!("{} {}", self.relation(), self.path)
    }

    fn endings(&self) -> &'static [&'static str] {
        &[EQUIVALENCE]
    }

    fn implies_model(&self) -> bool {
        false
    }

    fn is_conditional(&self) -> bool {
        !self.is_mutual
    }

    fn need(&self) -> Need<'_> {
        Need::OtherFormula(&self.path)
    }

    fn check(
        &self,
        instance: &Instance<'_>,
        certificate: CertificatePath<'_>,
        options: &CheckOptions,
    ) -> CheckResult {
        let scanner = Scanner::open(Box::new(certificate.tree.open(certificate.path)?))?;
        let OtherFormula { file, shared, .. } = instance.other();
        checking::check_implication(
            [instance.formula(), &file.formula],
            &shared.pairs,
            self.is_mutual,
            scanner,
            options,
        )?;
        Ok(CheckedGoal { goal: Goal::Comparison(self.clone()), format: None })
    }

    fn certify(&self, instance: &Instance<'_>, certifier: &Certifier<'_>) -> CertifyResult {
        let mut draft = certifier.draft(EQUIVALENCE)?;
        let truth = self.compare(instance, certifier.options, Some(&mut draft.output));
        match truth.map_err(CertifyError::solving(&draft.path))? {
            Some(Ok(())) => certifier.finish(Goal::Comparison(self.clone()), draft, "cdcl"),
            Some(Err(disproof)) => Ok(ClaimStatus::False(disproof.reason(instance))),
            None => Ok(ClaimStatus::Unknown("no functions were found for the helper variables".into())),
        }
    }

    fn decide(&self, instance: &Instance<'_>, stop: &Stop) -> DecideResult {
        self.compare(instance, &SolveOptions::until(stop), None)
    }
}

impl ComparisonGoal {
    fn relation(&self) -> &'static str {
        if self.is_mutual { "same as" } else { "implies" }
    }

    fn compare(
        &self,
        instance: &Instance<'_>,
        options: &SolveOptions,
        certificate: CertificateOutput<'_>,
    ) -> DecideResult {
        let OtherFormula { file, shared, .. } = instance.other();
        let formulas = [instance.formula(), &file.formula];
        let comparison =
            Comparison { formulas, pairs: &shared.pairs, is_mutual: self.is_mutual, extension: None };
        let mut truth = Some(Ok(()));
        for (index, inclusion) in comparison.decide(options, certificate)?.into_iter().enumerate() {
            match inclusion {
                Inclusion::Holds => {}
                Inclusion::Fails(difference) => {
                    return Ok(Some(Err(Disproof::Difference { difference, is_allowed_here: index == 0 })));
                }
                Inclusion::Undecided | Inclusion::Stopped => truth = None,
            }
        }
        Ok(truth)
    }
}
