//! Standard output and standard error. Neither may panic when its reader has gone.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use tierce_checker::WRITE_CHUNK;

use super::error::CommandError;
use crate::base::text::without_success;
use crate::formats::diagnostic::Severity;
use crate::formats::dimacs::Warning;

/// Writes a result. A closed pipe is the reader's choice and no failure; a full disk is one.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), CommandError> {
    let mut out = BufWriter::with_capacity(WRITE_CHUNK, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(CommandError::write("standard output", &error))
        }
        _ => Ok(()),
    }
}

/// Writes a part of a result while the progress line may be on the terminal.
pub fn print_meanwhile(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), CommandError> {
    crate::cli::supervisor::without_progress(|| print(write))
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), CommandError> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// Prints a result as `json` or as `text`.
pub fn print_result(
    wants_json: bool,
    json: &impl serde::Serialize,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), CommandError> {
    if wants_json { print_json(json) } else { print(text) }
}

/// Returns a handle on standard output that has neither a lock nor a buffer.
pub fn unbuffered_stdout() -> io::Result<File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.map(File::from)
}

/// Returns the terminal's width, or 80 if standard output is not a terminal.
pub fn width() -> usize {
    terminal_size::terminal_size_of(io::stdout()).map_or(80, |(width, _)| width.0.into())
}

pub fn stdout_is_styled() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

pub fn stderr_is_styled() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// Writes a line to standard error.
pub fn note(text: &str) {
    // There is nowhere left to report a failure to print.
    let _ = crate::cli::supervisor::without_progress(|| {
        writeln!(anstream::stderr(), "{}", without_success(text))
    });
}

pub fn warn(warnings: &[Warning]) {
    for warning in warnings {
        note(&warning.0.render(Severity::Warning, stderr_is_styled()));
    }
}

pub fn report(error: &CommandError, wants_json: bool) {
    note(&match error {
        CommandError::Read(error) => error.0.render(Severity::Error, stderr_is_styled()),
        CommandError::Other { message, remedy, .. } => format!("error: {message}\n  = help: {remedy}"),
    });
    if wants_json {
        report_as_json(error);
    }
}

/// Prints an error that is on standard error already, so a failure to print it does not matter.
pub fn report_as_json(error: &CommandError) {
    let _ = print_json(&serde_json::json!({ "error": error.to_json() }));
}
