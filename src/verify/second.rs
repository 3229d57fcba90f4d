//! Putting a checked refutation to a second checker. It gets the formula as it was read, in strict DIMACS,
//! and the proof as trimmed text with hints.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitStatus;
use std::sync::mpsc::sync_channel;
use std::{mem, thread};

use super::{Cause, CheckError};
use crate::certificate::{Derivation, Proof, ProofFormat, ProofWriter, Sink};
use crate::check::Fault;
use crate::cnf::Formula;
use crate::outside::{OutsideCommand, Workspace};
use crate::stop::Stop;
use crate::text::io_reason;

/// cake_lpr exits with 0 when it rejects, so only one of these lines counts.
const VERDICT_LINES: [&[u8]; 2] = [b"s VERIFIED", b"s VERIFIED UNSAT"];
/// lrat-trim exits with 20 when it accepts.
const GOOD_EXITS: [i32; 2] = [0, 20];

pub(super) fn confirm(
    checker: &OutsideCommand,
    formula: &Formula,
    derivation: Option<&Derivation>,
    stop: &Stop,
) -> Result<(), CheckError> {
    let blame =
        |cause, what: String| CheckError::new(cause, format!("the checker `{}` {what}", checker.program()));
    let failure =
        |what: &str, error: io::Error| blame(Cause::Unasked, format!("{what}: {}", io_reason(&error)));
    let Some(derivation) = derivation else {
        let what =
            "cannot be given hints for this proof, which is valid but rests on deleting a unit or its reason";
        return Err(blame(Cause::Unconfirmed, what.into()));
    };
    let workspace = prepare(formula, derivation)
        .map_err(|error| failure("cannot be given its files in the temporary folder", error))?;
    let status = checker.run(&workspace, stop).map_err(|error| failure("cannot be run", error))?;
    match objection(status.ok_or(Fault::Stopped)?, &workspace) {
        Ok(None) => Ok(()),
        Ok(Some(what)) => {
            let said = workspace.last_words("stderr").or_else(|| workspace.last_words("stdout"));
            Err(blame(Cause::Unconfirmed, what + &said.unwrap_or_default()))
        }
        Err(error) => Err(failure("left output that cannot be read", error)),
    }
}

fn prepare(formula: &Formula, derivation: &Derivation) -> io::Result<Workspace> {
    let workspace = Workspace::new()?;
    workspace.write("cnf", |out| formula.write_dimacs(out))?;
    workspace.write("proof", |out| write_hinted(formula, derivation, out))?;
    Ok(workspace)
}

/// The same text as that of `check --emit-lrat`.
fn write_hinted(formula: &Formula, derivation: &Derivation, out: impl Write + Send) -> io::Result<()> {
    let (sender, batches) = sync_channel(1);
    thread::scope(|scope| {
        scope.spawn(move || {
            // A writer that has gone reports why itself.
            let mut proof = Proof::new(formula, move |batch| drop(sender.send(mem::take(batch))));
            proof.names_deletions = false;
            derivation.tightened(formula).replay(formula, &mut proof);
            proof.flush();
        });
        let mut writer = ProofWriter::new(out, ProofFormat::Lrat, formula.clause_count());
        for batch in batches {
            writer.write(&batch)?;
        }
        Ok(())
    })
}

/// `None` if the checker has accepted the proof, and has taken nothing of that back.
fn objection(status: ExitStatus, workspace: &Workspace) -> io::Result<Option<String>> {
    let (mut has_accepted, mut has_denied) = (false, false);
    for line in BufReader::new(File::open(workspace.path("stdout"))?).split(b'\n') {
        let line = line?;
        let is_verdict = VERDICT_LINES.contains(&line.trim_ascii());
        has_accepted |= is_verdict;
        has_denied |= !is_verdict && line.trim_ascii().starts_with(b"s ");
    }
    Ok(if has_denied {
        Some("rejects the proof that Tierce accepts".into())
    } else if !has_accepted {
        Some(format!("does not print `s VERIFIED` for the proof that Tierce accepts ({status})"))
    } else if !status.code().is_some_and(|code| GOOD_EXITS.contains(&code)) {
        Some(format!("prints `s VERIFIED`, but then fails ({status})"))
    } else {
        None
    })
}
