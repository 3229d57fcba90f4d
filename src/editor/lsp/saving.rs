//! The commands that write files. They read the buffer's text as `tierce solve` would read a file.

use std::io;
use std::path::{Path, PathBuf};

use super::convert::{DocumentView, file_path};
use crate::base::files::{Output, is_same_file};
use crate::base::stop::Stop;
use crate::base::text::{io_reason, path_name};
use crate::formats::certificate::{Dialect, ProofFormat};
use crate::formats::dimacs::grammar::Format;
use crate::formats::dimacs::{Dimacs, ReadOptions, looks_like_formula};
use crate::gate::Role;
use crate::questions::explain;
use crate::solving::{self, SolveOptions, Verdict};

pub const WRITE_CERTIFICATE: &str = "tierce.writeCertificate";
pub const WRITE_CORE: &str = "tierce.writeCore";

const OUT_OF_TIME: &str = "the time budget ran out; raise `timeBudget`, or run `tierce` in a terminal";

/// Runs a command. Returns the path of the file written, and a phrase that says what it holds.
pub fn run(
    command: &str,
    view: &DocumentView,
    path: Option<PathBuf>,
    stop: &Stop,
) -> Result<(PathBuf, String), String> {
    if view.snapshot.facts.format == Format::Wcnf {
        return Err("this is WCNF, whose certificate `tierce optimize --certificate` writes".into());
    }
    let file = Dimacs::read(view.snapshot.text().as_bytes(), &ReadOptions::default())
        .map_err(|error| format!("mend the formula first: {}", error.0.problem.message))?;
    let formula = &file.formula;
    let options = SolveOptions::until(stop);
    let own = file_path(&view.uri);
    let is_default = path.is_none();
    let place = |ending: &str, role: Role| {
        let path = path.clone().or_else(|| Some(own.as_ref()?.with_extension(ending)));
        let path = path.filter(|path| path.is_absolute()).ok_or("give an absolute path to write to")?;
        let is_formula = own.as_ref().is_some_and(|own| is_same_file(own, &path))
            || command == WRITE_CERTIFICATE && path.is_file() && looks_like_formula(&path);
        if is_formula {
            return Err(format!("{} holds a formula; name another file", path_name(&path)));
        }
        role.fits(&path).map_err(|fault| format!("{} {fault}", path_name(&path)))?;
        Ok(path)
    };
    if command == WRITE_CORE {
        let path = place("core.cnf", Role::Formula)?;
        let core = match explain::decide(formula, &options).map_err(|error| error.to_string())? {
            (_, Some(core)) => core.minimised(formula, stop).map_err(|error| error.to_string())?,
            (Verdict::Unknown, None) => return Err(OUT_OF_TIME.into()),
            (_, None) => return Err("the formula is satisfiable, so it has no core".into()),
        };
        write(&path, is_default, |out| file.write_with_names(&formula.subset(&core.clauses), out))?;
        let what = if core.is_minimal() { "the minimal core" } else { "a core that may not be minimal" };
        return Ok((path, what.into()));
    }
    let proof_path = place("lrat", Role::PROOF);
    let options =
        SolveOptions { new_variables: !proof_path.as_deref().is_ok_and(Dialect::names_rup), ..options };
    match solving::solve(formula, &options).map_err(|error| error.to_string())?.verdict {
        Verdict::Unknown => Err(OUT_OF_TIME.into()),
        Verdict::Satisfiable(model) => {
            let path = place("witness.json", Role::WITNESS)?;
            write(&path, is_default, |out| model.witness().write_json(out))?;
            Ok((path, "the witness".into()))
        }
        Verdict::Unsatisfiable(_) => {
            let path = proof_path?;
            let dialect = Dialect::for_file(&path, None, ProofFormat::Drat.into())
                .map_err(|fault| format!("{} {fault}", path_name(&path)))?;
            // The run has no deadline, since it repeats the one that has just ended in time.
            let options = SolveOptions { stop: Stop::new(), ..options };
            write(&path, is_default, |out| {
                match solving::solve_in_dialect(formula, &options, dialect, out) {
                    Ok(outcome) if matches!(outcome.verdict, Verdict::Unsatisfiable(_)) => Ok(()),
                    Ok(outcome) => Err(io::Error::other(outcome.detail())),
                    Err(error) => Err(io::Error::other(error)),
                }
            })?;
            Ok((path, format!("the {} proof", dialect.name())))
        }
    }
}

/// Writes a file. The user has not seen what is at a default name, so a link there is replaced and not
/// followed.
fn write(
    path: &Path,
    is_default: bool,
    fill: impl FnOnce(&mut Output) -> io::Result<()>,
) -> Result<(), String> {
    let output = if is_default { Output::replace(path) } else { Output::create(path) };
    let written = output.and_then(|mut output| {
        if output.is_stdout() {
            return Err(io::Error::other("it carries the protocol"));
        }
        fill(&mut output).and_then(|()| output.commit_durably())
    });
    written.map_err(|error| format!("cannot write {}: {}", path_name(path), io_reason(&error)))
}
