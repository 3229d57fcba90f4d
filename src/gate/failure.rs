//! The reasons for which the gate fails. Their codes are part of the interface.

use std::path::{Path, PathBuf};

use crate::base::files::{Tree, from_here};
use crate::base::text::{path_name, shell_word};
use crate::formats::diagnostic::Problem;

macro_rules! failure_codes {
    ($($variant:ident, $name:literal, $meaning:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum FailureCode {
            $($variant,)*
        }

        impl FailureCode {
            pub const ALL: [FailureCode; [$($name),*].len()] = [$(FailureCode::$variant),*];

            /// Returns the code's name, and what it means.
            pub fn describe(self) -> (&'static str, &'static str) {
                match self { $(FailureCode::$variant => ($name, $meaning),)* }
            }
        }
    };
}

failure_codes! {
    NoCertificate, "no-certificate", "A claim has no certificate.";
    BadCertificate, "bad-certificate", "A certificate is wrong, cut short, or for another formula.";
    Contradiction, "contradiction", "Two claims about one formula cannot both hold.";
    MissingFormula, "missing-formula",
        "The formula of a manifest's entry, of a log or of a named certificate cannot be found.";
    Unreadable, "unreadable", "A formula, manifest or solver's output cannot be read.";
    OutsideProject, "outside-project",
        "A manifest names a path that leaves the project, or a link to a folder leaves it.";
    Timeout, "timeout", "Reading a file, or checking a certificate, ran out of time.";
    NoClaims, "no-claims", "There is no claim under the paths.";
    UnclearClaim, "unclear-claim", "A comment makes a claim that is not understood.";
    AmbiguousFormula, "ambiguous-formula",
        "The formula ends inside a clause, or with `--strict`, other tools would read it differently.";
    TooManyModels, "too-many-models", "A claim is of more models than a certificate can list.";
    Unconfirmed, "unconfirmed", "With `--checker`: that program does not accept a proof, or cannot be run.";
    Untracked, "untracked", "With `--tracked`: a claim needs a file that git does not have.";
    VacuousClaim, "vacuous-claim",
        "A claim has no model under assumptions, in a formula that is not shown to have any.";
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub code: FailureCode,
    /// The file at fault, as the user would write its path.
    pub file: PathBuf,
    pub line: Option<u64>,
    pub message: String,
    pub remedy: String,
}

impl Failure {
    pub fn new(
        code: FailureCode,
        file: &Path,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Failure {
        debug_assert!(file.is_absolute());
        Failure { code, file: from_here(file), line: None, message: message.into(), remedy: remedy.into() }
    }

    pub fn of_problem(code: FailureCode, file: &Path, problem: Problem) -> Failure {
        Failure::new(code, file, problem.message, problem.remedy)
    }

    /// Reports a file that a claim needs and the commit lacks, or a link of the commit that leaves it.
    pub(super) fn untracked(tree: &Tree, file: &Path) -> Failure {
        let (message, remedy) = match tree.kind(file) {
            Some(_) => (
                "this link is absolute or leaves the repository, so a clone cannot follow it",
                "make it a relative link to a file in the repository, or give it to `--exclude`".into(),
            ),
            None => (
                "the gate needs this file, which a clone would lack",
                format!("run `git add {}`, with `--force` if git ignores it", word(file)),
            ),
        };
        Failure::new(FailureCode::Untracked, file, message, remedy)
    }

    /// Returns the file and the line, as in `f.cnf:3`.
    pub fn place(&self) -> String {
        path_name(&self.file) + &self.line.map_or(String::new(), |line| format!(":{line}"))
    }

    pub fn on_line(self, line: impl Into<Option<u64>>) -> Failure {
        Failure { line: line.into(), ..self }
    }
}

/// Returns an absolute path as a message gives it, from the current folder.
pub(super) fn name(path: &Path) -> String {
    path_name(&from_here(path))
}

/// Returns an absolute path as one word of a shell command, from the current folder.
pub(super) fn word(path: &Path) -> String {
    shell_word(&from_here(path))
}
