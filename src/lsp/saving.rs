//! The commands that write files. They read the buffer's text as `tierce solve` would read a file.

use std::io;
use std::path::{Path, PathBuf};

use super::convert::View;
use crate::certificate::{Dialect, ProofFormat};
use crate::dimacs::{Dimacs, ReadOptions, looks_like_formula};
use crate::explain;
use crate::files::{Output, is_same_file};
use crate::solve::{self, SolveOptions, Verdict};
use crate::stop::Stop;
use crate::text::{io_reason, path_name};

pub const WRITE_CERTIFICATE: &str = "tierce.writeCertificate";
pub const WRITE_CORE: &str = "tierce.writeCore";

const OUT_OF_TIME: &str = "the time budget ran out; raise `timeBudget`, or run `tierce` in a terminal";

/// Returns the file written, and a sentence about it.
pub fn run(
    command: &str,
    view: &View,
    path: Option<PathBuf>,
    stop: &Stop,
) -> Result<(PathBuf, String), String> {
    let file = Dimacs::read(view.snapshot.text().as_bytes(), &ReadOptions::default())
        .map_err(|error| format!("mend the formula first: {}", error.0.problem.message))?;
    let formula = &file.formula;
    let options = SolveOptions::until(stop);
    let own = view.uri.to_file_path().ok().filter(|_| view.uri.scheme() == "file");
    let place = |ending: &str| {
        let path = path.clone().or_else(|| Some(own.as_ref()?.with_extension(ending)));
        let path = path.filter(|path| path.is_absolute()).ok_or("give an absolute path to write to")?;
        let is_formula = own.as_ref().is_some_and(|own| is_same_file(own, &path))
            || command == WRITE_CERTIFICATE && path.is_file() && looks_like_formula(&path);
        if is_formula {
            Err(format!("{} holds a formula; name another file", path_name(&path)))
        } else {
            Ok(path)
        }
    };
    if command == WRITE_CORE {
        let path = place("core.cnf")?;
        let core = match explain::decide(formula, &options).map_err(|error| error.to_string())? {
            (_, Some(core)) => core.minimised(formula, stop).map_err(|error| error.to_string())?,
            (Verdict::Unknown, None) => return Err(OUT_OF_TIME.into()),
            (_, None) => return Err("the formula is satisfiable, so it has no core".into()),
        };
        write(&path, |out| file.write_with_names(&formula.subset(&core.clauses), out))?;
        return Ok((
            path,
            if core.is_minimal() { "the minimal core" } else { "a core that may not be minimal" }.into(),
        ));
    }
    let proof_path = place("lrat");
    let options =
        SolveOptions { new_variables: !proof_path.as_deref().is_ok_and(Dialect::names_rup), ..options };
    match solve::solve(formula, &options).map_err(|error| error.to_string())?.verdict {
        Verdict::Unknown => Err(OUT_OF_TIME.into()),
        Verdict::Satisfiable(model) => {
            let path = place("witness.json")?;
            write(&path, |out| model.witness().write_json(out))?;
            Ok((path, "the witness".into()))
        }
        Verdict::Unsatisfiable(_) => {
            let path = proof_path?;
            let is_lrat = Dialect::named_by(&path) == Some(ProofFormat::Lrat.into());
            let format = if is_lrat { ProofFormat::Lrat } else { ProofFormat::Drat };
            // The run repeats the one that has just ended in time.
            write(&path, |out| {
                match solve::solve_with_proof(
                    formula,
                    &SolveOptions { stop: Stop::new(), ..options },
                    format,
                    out,
                ) {
                    Ok(outcome) if matches!(outcome.verdict, Verdict::Unsatisfiable(_)) => Ok(()),
                    Ok(outcome) => Err(io::Error::other(outcome.detail())),
                    Err(error) => Err(io::Error::other(error)),
                }
            })?;
            Ok((path, format!("the {} proof", Dialect::from(format).name())))
        }
    }
}

fn write(path: &Path, fill: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), String> {
    let written = Output::create(path).and_then(|mut output| {
        if output.is_stdout() {
            return Err(io::Error::other("it carries the protocol"));
        }
        fill(&mut output).and_then(|()| output.commit())
    });
    written.map_err(|error| format!("cannot write {}: {}", path_name(path), io_reason(&error)))
}
