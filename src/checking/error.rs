//! Why a certificate was not accepted: where, at which lemma, and for what reason.

use std::{fmt, io};

use tierce_checker::{Blame, Fault, Formula, Lit, spelled};

use super::pipeline::PipelineError;
use crate::base::stop::{Stop, Stopped};
use crate::base::text::{io_reason, with_slashes};
use crate::formats::certificate::{Dialect, Kind, Malformed, Place, Values, WitnessError};
use crate::formats::cubes::FolderError;

/// Why a certificate was not accepted. It displays as `line 7: lemma ...: reason`.
#[derive(Clone, Debug, thiserror::Error)]
pub struct CheckError {
    pub(crate) cause: Cause,
    pub(crate) reason: String,
    pub(crate) place: Option<Place>,
    pub(crate) lemma: Option<Vec<Lit>>,
    /// What the certificate was read as.
    pub(crate) kind: Option<Kind>,
}

pub const UNASKED_REMEDY: &str = "check the command of `--checker`, and that the temporary folder has room";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Rejected,
    Unreadable,
    Stopped,
    /// The proof holds, but the second checker has not accepted it.
    Unconfirmed,
    /// The proof holds, but the second checker could not be run.
    Unasked,
}

impl CheckError {
    /// Whether the certificate is at fault. If not, it could not be read or the check was stopped.
    pub fn is_rejection(&self) -> bool {
        self.cause == Cause::Rejected
    }

    /// The line at fault in a text, counting from 1.
    pub fn line(&self) -> Option<u64> {
        if let Some(Place::Line(line)) = self.place { Some(line) } else { None }
    }

    /// The offset at fault in a binary proof, counting from 0.
    pub fn byte(&self) -> Option<u64> {
        if let Some(Place::Byte(offset)) = self.place { Some(offset) } else { None }
    }

    pub(super) fn new(cause: Cause, reason: String) -> CheckError {
        CheckError { cause, reason, place: None, lemma: None, kind: None }
    }

    pub(super) fn blamed(Blame { fault, step }: Blame, dialect: Dialect) -> CheckError {
        let Some((lemma, place)) = step else { return fault.into() };
        CheckError { place: Some(dialect.place(place)), lemma: Some(lemma), ..fault.into() }
    }

    pub(super) fn of_model(fault: Fault, formula: &Formula) -> CheckError {
        let Fault::Unsatisfied(id) = fault else { return fault.into() };
        CheckError::new(Cause::Rejected, format!("{fault}: {}", spelled(formula.clause(id.0 as usize - 1))))
    }

    pub(super) fn of_values(
        fault: Fault,
        formula: &Formula,
        values: &Values,
        is_one_of_many: bool,
    ) -> CheckError {
        let may_be_cut = !values.is_closed && matches!(fault, Fault::Unsatisfied(_));
        let mut error = CheckError::of_model(fault, formula);
        if may_be_cut {
            error.reason += "; the model may be cut short, since its closing 0 is missing";
        }
        error.place = (may_be_cut || is_one_of_many).then_some(Place::Line(values.line));
        error
    }

    /// Names the part of a folder that the error is about. A place within that part becomes part of the
    /// reason.
    pub(super) fn within(self, part: &str) -> CheckError {
        CheckError::new(self.cause, format!("{part}: {self}"))
    }

    /// A stop ends the reading as a failure to read does.
    pub(super) fn unless_stopped(self, stop: &Stop) -> CheckError {
        if self.cause == Cause::Unreadable && stop.has_fired() { Fault::Stopped.into() } else { self }
    }

    pub(super) fn in_kind(self, kind: Kind) -> CheckError {
        CheckError { kind: self.kind.or(Some(kind)), ..self }
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place {
            write!(f, "{place}: ")?;
        }
        if let Some(lemma) = &self.lemma {
            write!(f, "lemma {}: ", spelled(lemma))?;
        }
        f.write_str(&self.reason)
    }
}

impl From<Fault> for CheckError {
    fn from(fault: Fault) -> CheckError {
        CheckError::new(
            if fault == Fault::Stopped { Cause::Stopped } else { Cause::Rejected },
            fault.to_string(),
        )
    }
}

impl From<io::Error> for CheckError {
    fn from(error: io::Error) -> CheckError {
        // A damaged archive and an endless line are faults of the certificate.
        let cause = match error.kind() {
            io::ErrorKind::InvalidData | io::ErrorKind::FileTooLarge => Cause::Rejected,
            _ => Cause::Unreadable,
        };
        CheckError::new(cause, io_reason(&error))
    }
}

impl From<Malformed> for CheckError {
    fn from(malformed: Malformed) -> CheckError {
        match malformed {
            Malformed::Io(error) => error.into(),
            Malformed::At(place, reason) => {
                CheckError { place: Some(place), ..CheckError::new(Cause::Rejected, reason) }
            }
        }
    }
}

impl From<WitnessError> for CheckError {
    fn from(error: WitnessError) -> CheckError {
        CheckError::new(Cause::Rejected, error.to_string())
    }
}

impl From<Stopped> for CheckError {
    fn from(_: Stopped) -> CheckError {
        Fault::Stopped.into()
    }
}

impl From<FolderError> for CheckError {
    fn from(FolderError { file, cause }: FolderError) -> CheckError {
        CheckError::from(cause).within(&with_slashes(&file))
    }
}

impl From<PipelineError> for CheckError {
    fn from(error: PipelineError) -> CheckError {
        match error {
            PipelineError::Rejected(rejection) => rejection.fault.into(),
            PipelineError::Write(error) => error.into(),
            PipelineError::Lowering(error) => CheckError::new(Cause::Unconfirmed, error.to_string()),
        }
    }
}
