//! Errors and warnings of the reader, each with its file, place and remedy.

use std::{fmt, io};

use serde::Serialize;

use crate::base::text::io_reason;
use crate::formats::diagnostic::{Code, Excerpt, Problem, Severity, render_with_related};

/// A problem at a place in a named file.
#[derive(Clone, Debug)]
pub struct Notice {
    pub file: String,
    pub problem: Problem,
    pub excerpt: Option<Excerpt>,
}

impl Notice {
    pub fn render(&self, severity: Severity, styled: bool) -> String {
        render_with_related(&self.problem, severity, &self.file, self.excerpt.as_ref(), (&[], &[]), styled)
    }
}

impl Serialize for Notice {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::json!({
            "code": self.problem.code.name(),
            "message": self.problem.message,
            "remedy": self.problem.remedy,
            "file": self.file,
            "line": self.excerpt.as_ref().map(|excerpt| excerpt.line),
            "column": self.excerpt.as_ref().map(|excerpt| excerpt.column),
        })
        .serialize(serializer)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(excerpt) = &self.excerpt {
            write!(f, ":{}:{}", excerpt.line, excerpt.column)?;
        }
        write!(f, ": {}; {}", self.problem.message, self.problem.remedy)
    }
}

/// Why a formula could not be read. It displays as `file:line:column: message; remedy`.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub(crate) Box<Notice>);

impl ReadError {
    /// The diagnostic code, such as `missing-clauses`.
    pub fn code(&self) -> &'static str {
        self.0.problem.code.name()
    }

    /// The line at fault, counting from 1, or `None` if the fault is in the file as a whole.
    pub fn line(&self) -> Option<u64> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.line)
    }

    pub(crate) fn new(file: &str, problem: Problem, excerpt: Option<Excerpt>) -> ReadError {
        ReadError(Box::new(Notice { file: file.to_owned(), problem, excerpt }))
    }

    pub(crate) fn too_large(file: &str, message: String, remedy: &str) -> ReadError {
        ReadError::new(file, Problem::new(Code::TooLarge, message, remedy), None)
    }

    pub(crate) fn unreadable(file: &str, error: &io::Error) -> ReadError {
        let remedy = match error.kind() {
            io::ErrorKind::InvalidData => "fetch or compress the file again",
            io::ErrorKind::TimedOut => "raise `--timeout`",
            io::ErrorKind::FileTooLarge => "split the problem",
            io::ErrorKind::IsADirectory => "name a file in the folder",
            _ => "check the path and its permissions",
        };
        let message = format!("cannot read the file: {}", io_reason(error));
        ReadError::new(file, Problem::new(Code::Unreadable, message, remedy), None)
    }
}

/// Something irregular in a formula that was read all the same. It displays as a [`ReadError`] does.
#[derive(Clone, Debug)]
pub struct Warning(pub(crate) Notice);

impl Warning {
    /// The diagnostic code, such as `missing-header`.
    pub fn code(&self) -> &'static str {
        self.0.problem.code.name()
    }

    /// Whether other tools take the file to have other clauses.
    pub(crate) fn is_ambiguity(&self) -> bool {
        [Code::ExtraClauses, Code::LoneCr, Code::StrayZero, Code::IgnoredText].contains(&self.0.problem.code)
    }

    /// The first line where the irregularity occurs, counting from 1, or `None` if it is about the whole
    /// file.
    pub fn line(&self) -> Option<u64> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.line)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
