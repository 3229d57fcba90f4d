//! Why a command could not run, and the exit codes that say so.

use std::io;

use serde::Serialize;
use serde_json::json;

use crate::base::text::{io_reason, path_name};
use crate::cli::supervisor::Interruption;
use crate::formats::diagnostic::Code;
use crate::formats::dimacs::ReadError;
use crate::gate::certify::CertifyError;
use crate::solving::SolveError;

/// The exit code when a command that answers as a solver does cannot run.
pub const SOLVER_ERROR: u8 = 1;
/// The exit code when any other command cannot run.
pub const CANNOT_RUN: u8 = 2;

/// The reason why a command has no answer, for programs that read its JSON. The words never change, and
/// docs/formats.md says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ErrorKind {
    Usage,
    Input,
    Io,
    Timeout,
    Interrupted,
    Undecided,
    OutOfMemory,
    OutsideProgram,
    Internal,
}

impl ErrorKind {
    pub fn error(self, message: impl Into<String>, remedy: impl Into<String>) -> CommandError {
        CommandError::Other { kind: self, message: message.into(), remedy: remedy.into() }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{message}; {remedy}")]
    Other { kind: ErrorKind, message: String, remedy: String },
}

impl CommandError {
    /// Returns the error of a failed write. `name` is shown as it is, so it comes from [`path_name`].
    pub fn write(name: &str, error: &io::Error) -> CommandError {
        let remedy = match error.kind() {
            io::ErrorKind::NotFound => "create its folder first",
            io::ErrorKind::StorageFull | io::ErrorKind::FileTooLarge => "free some space, or write elsewhere",
            io::ErrorKind::BrokenPipe => "the program that reads it stopped early",
            io::ErrorKind::IsADirectory => "name a file in the folder",
            _ => "check the path and its permissions, or write elsewhere",
        };
        ErrorKind::Io.error(format!("cannot write {name}: {}", io_reason(error)), remedy)
    }

    /// Converts the error of a run that writes its proof to the file named `proof`.
    pub fn solving(error: SolveError, proof: &str) -> CommandError {
        match error {
            SolveError::Write(error) => CommandError::write(proof, &error),
            error => error.into(),
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match self {
            CommandError::Read(error) => {
                let is_unreadable = error.0.problem.code == Code::Unreadable;
                let mut fields = json!(error.0);
                fields["kind"] = json!(if is_unreadable { ErrorKind::Io } else { ErrorKind::Input });
                fields
            }
            CommandError::Other { kind, message, remedy } => {
                json!({ "kind": kind, "message": message, "remedy": remedy })
            }
        }
    }
}

impl From<SolveError> for CommandError {
    fn from(error: SolveError) -> CommandError {
        const REPORT: &str = "report this with the formula; another `--engine` may decide it";
        let (kind, remedy) = match error {
            SolveError::Solver(_) => (
                ErrorKind::OutsideProgram,
                "check the `--solver` command: it gets a formula and a file for the proof, and must print `s` and `v` lines",
            ),
            SolveError::Format(_) => (
                ErrorKind::Usage,
                "ask for DRAT or LRAT, which allow new variables, or for DSR or LSR, which hold witnesses",
            ),
            SolveError::Memory(..) => (
                ErrorKind::OutOfMemory,
                "raise `--table-memory`, or ask about fewer variables with `--project`",
            ),
            SolveError::Write(_) => (ErrorKind::Io, REPORT),
            SolveError::Internal(_) => (ErrorKind::Internal, REPORT),
        };
        kind.error(error.to_string(), remedy)
    }
}

impl From<Interruption> for ErrorKind {
    fn from(interruption: Interruption) -> ErrorKind {
        match interruption {
            Interruption::Signal => ErrorKind::Interrupted,
            Interruption::Timeout(_) => ErrorKind::Timeout,
        }
    }
}

impl From<Interruption> for CommandError {
    fn from(interruption: Interruption) -> CommandError {
        let remedy = match interruption {
            Interruption::Signal => "run it again; no unfinished file was kept",
            Interruption::Timeout(_) => "raise `--timeout`",
        };
        ErrorKind::from(interruption).error(interruption.to_string(), remedy)
    }
}

impl From<CertifyError> for CommandError {
    fn from(error: CertifyError) -> CommandError {
        match error {
            CertifyError::Read(error) => error.into(),
            CertifyError::Solve(error) => error.into(),
            CertifyError::Write(path, error) => CommandError::write(&path_name(&path), &error),
            CertifyError::BadManifest(path, error) => ErrorKind::Input.error(
                format!("cannot read {}: {}", path_name(&path), io_reason(&error)),
                "restore it, or remove it to certify afresh",
            ),
            CertifyError::NotAFile => {
                ErrorKind::Usage.error("only regular files can be certified", "save the formula first")
            }
            CertifyError::NameNotUtf8 => {
                ErrorKind::Usage.error("a manifest cannot hold a name that is not UTF-8", "rename the file")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use tierce_checker::Fault;

    use super::*;

    /// No input is known to cause this error, so the tests of the binary cannot.
    #[test]
    fn a_rejected_certificate_of_an_engine_is_internal() {
        let error = CommandError::from(SolveError::Internal(Fault::NoEmptyClause.into()));
        assert_eq!(error.to_json()["kind"], "internal");
    }
}
