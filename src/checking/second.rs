//! Putting a checked refutation to a second checker. It gets the formula as it was read, in strict DIMACS,
//! and the proof as trimmed text LRAT.

use std::fs::File;
use std::io::{self, BufWriter};
use std::process::ExitStatus;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tierce_checker::{Fault, Formula};

use super::error::{Cause, CheckError};
use super::pipeline::{PipelineError, write_trimmed};
use crate::base::stop::Stop;
use crate::base::subprocess::{OutsideCommand, RunFiles};
use crate::base::text::{io_reason, without_success};
use crate::formats::certificate::{Derivation, Rule, Scanner};

/// cake_lpr exits with 0 when it rejects, so only one of these lines counts.
const VERDICT_LINES: [&[u8]; 2] = [b"s VERIFIED", b"s VERIFIED UNSAT"];
/// lrat-trim exits with 20 when it accepts.
const GOOD_EXITS: [i32; 2] = [0, 20];

/// The clones of a second checker share one count of the proofs that it has accepted.
#[derive(Clone, Debug)]
pub struct SecondChecker {
    command: OutsideCommand,
    confirmed: Arc<AtomicUsize>,
}

impl FromStr for SecondChecker {
    type Err = String;

    fn from_str(text: &str) -> Result<SecondChecker, String> {
        let command: OutsideCommand = text.parse()?;
        if !command.has("{proof}") {
            return Err("with {cnf}, give {proof} too".into());
        }
        Ok(SecondChecker { command, confirmed: Arc::default() })
    }
}

impl SecondChecker {
    pub fn program(&self) -> String {
        self.command.program()
    }

    pub fn confirmed(&self) -> usize {
        self.confirmed.load(Ordering::Relaxed)
    }

    pub(super) fn confirm(
        &self,
        formula: &Formula,
        derivation: Option<&Derivation>,
        stop: &Stop,
    ) -> Result<(), CheckError> {
        let Some(derivation) = derivation else {
            let what = "cannot be given hints for this proof, which is valid but rests on deleting a unit or its reason";
            return Err(self.blame(Cause::Unconfirmed, what));
        };
        self.confirm_written(formula, stop, |out| {
            match write_trimmed(formula, derivation, Rule::Rat, out, stop) {
                Ok(_) => Ok(()),
                Err(PipelineError::Write(error)) => Err(error),
                Err(error) => Err(io::Error::other(CheckError::from(error))),
            }
        })
    }

    /// Asks the checker about the text LRAT that `write` makes.
    pub(super) fn confirm_written(
        &self,
        formula: &Formula,
        stop: &Stop,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), CheckError> {
        let failure =
            |what: &str, error| self.blame(Cause::Unasked, &format!("{what}: {}", io_reason(&error)));
        let prepared = RunFiles::new().and_then(|run_files| {
            run_files.write("cnf", |out| formula.write_dimacs(out))?;
            run_files.write("proof", write).map(|()| run_files)
        });
        stop.check().map_err(|_| Fault::Stopped)?;
        let run_files =
            prepared.map_err(|error| failure("cannot be given its files in the temporary folder", error))?;
        let status = self.command.run(&run_files, stop).map_err(|error| failure("cannot be run", error))?;
        let objection = objection(status.ok_or(Fault::Stopped)?, &run_files, stop).map_err(|error| {
            match error.kind() {
                io::ErrorKind::TimedOut => Fault::Stopped.into(),
                _ => failure("left output that cannot be read", error),
            }
        })?;
        let Some(mut what) = objection else {
            self.confirmed.fetch_add(1, Ordering::Relaxed);
            return Ok(());
        };
        let remark = |stream| run_files.quote_last_line(stream, |line| !line.starts_with("s "));
        what.extend(remark("stderr").or_else(|| remark("stdout")));
        Err(self.blame(Cause::Unconfirmed, &without_success(&what)))
    }

    fn blame(&self, cause: Cause, what: &str) -> CheckError {
        CheckError::new(cause, format!("the checker `{}` {what}", self.program()))
    }
}

/// Returns what is wrong with the checker's answer, or `None` if it has accepted the proof and taken nothing
/// back.
fn objection(status: ExitStatus, run_files: &RunFiles, stop: &Stop) -> io::Result<Option<String>> {
    let (mut has_accepted, mut has_denied) = (false, false);
    let mut output = Scanner::new(Box::new(run_files.open("stdout")?));
    output.stop = stop.clone();
    let mut line = Vec::new();
    while output.read_line(&mut line)?.is_some() {
        let is_verdict = VERDICT_LINES.contains(&line.trim_ascii());
        has_accepted |= is_verdict;
        has_denied |= !is_verdict && line.trim_ascii().starts_with(b"s ");
    }
    Ok(if has_denied {
        Some("rejects the proof that Tierce accepts".into())
    } else if !has_accepted {
        Some(format!("does not print the status `VERIFIED` for the proof that Tierce accepts ({status})"))
    } else if !status.code().is_some_and(|code| GOOD_EXITS.contains(&code)) {
        Some(format!("accepts the proof, but then fails ({status})"))
    } else {
        None
    })
}
