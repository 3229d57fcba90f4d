//! The reasons for which the gate fails. Their codes are part of the interface.

use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    NoCertificate,
    BadCertificate,
    Contradiction,
    MissingFormula,
    Unreadable,
    OutsideProject,
    Timeout,
    NoClaims,
    UnclearClaim,
    AmbiguousFormula,
    TooManyModels,
    Unconfirmed,
    Untracked,
}

impl Ground {
    pub const ALL: [Ground; 13] = {
        use Ground::*;
        [
            NoCertificate,
            BadCertificate,
            Contradiction,
            MissingFormula,
            Unreadable,
            OutsideProject,
            Timeout,
            NoClaims,
            UnclearClaim,
            AmbiguousFormula,
            TooManyModels,
            Unconfirmed,
            Untracked,
        ]
    };

    /// The code, and what it means.
    pub fn describe(self) -> (&'static str, &'static str) {
        match self {
            Ground::NoCertificate => ("no-certificate", "A claim has no certificate."),
            Ground::BadCertificate => {
                ("bad-certificate", "A certificate is wrong, cut short, or for another formula.")
            }
            Ground::Contradiction => ("contradiction", "Two claims about one formula cannot both hold."),
            Ground::MissingFormula => (
                "missing-formula",
                "The formula of a manifest's entry, of a log or of a named certificate cannot be found.",
            ),
            Ground::Unreadable => ("unreadable", "A formula, manifest or solver's output cannot be read."),
            Ground::OutsideProject => ("outside-project", "A manifest names a path that leaves the project."),
            Ground::Timeout => ("timeout", "A check ran out of time."),
            Ground::NoClaims => ("no-claims", "There is no claim under the paths."),
            Ground::UnclearClaim => ("unclear-claim", "A comment looks like a claim, but is not understood."),
            Ground::TooManyModels => {
                ("too-many-models", "A claim is of more models than a certificate can list.")
            }
            Ground::Unconfirmed => {
                ("unconfirmed", "With `--checker`: that program does not accept a proof, or cannot be run.")
            }
            Ground::Untracked => {
                ("untracked", "With `--tracked`: a claim needs a file that git does not have.")
            }
            Ground::AmbiguousFormula => {
                ("ambiguous-formula", "With `--strict`: other tools would read the formula differently.")
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Offence {
    pub ground: Ground,
    /// As the user would write it.
    pub file: PathBuf,
    pub line: Option<u64>,
    pub message: String,
    pub remedy: String,
}

impl Offence {
    /// `file` is absolute.
    pub fn new(ground: Ground, file: &Path, message: String, remedy: String) -> Offence {
        Offence { ground, file: crate::files::from_here(file), line: None, message, remedy }
    }

    pub fn on_line(self, line: Option<u64>) -> Offence {
        Offence { line, ..self }
    }
}

/// An absolute path for a message.
pub(super) fn name(path: &Path) -> String {
    crate::text::path_name(&crate::files::from_here(path))
}

/// An absolute path for a command.
pub(super) fn word(path: &Path) -> String {
    crate::text::shell_word(&crate::files::from_here(path))
}
