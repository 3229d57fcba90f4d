//! The files that a command writes, and the guards that keep it from destroying others.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::error::{CommandError, ErrorKind};
use super::loaded::LoadedFormula;
use crate::base::files::{Output, ending, is_dash, is_same_file};
use crate::base::text::path_name;
use crate::formats::certificate::Dialect;
use crate::formats::dimacs::looks_like_formula;
use crate::gate::Role;
use crate::solving::{CertificateOutput, SolveError};

/// The endings of proofs and pictures in formats that no command writes.
const FOREIGN_ENDINGS: [&str; 10] =
    [".pbp", ".veripb", ".idrup", ".lidrup", ".grat", ".png", ".jpg", ".jpeg", ".gif", ".pdf"];

/// Refuses outputs that are an input, or one another.
pub fn keep_apart(inputs: &[&Path], outputs: &[Option<&Path>]) -> Result<(), CommandError> {
    let outputs: Vec<&Path> = outputs.iter().copied().flatten().filter(|path| !is_dash(path)).collect();
    let loaded = LoadedFormula::get().and_then(|loaded| loaded.path.clone());
    let behind_dash = loaded.unwrap_or_else(|| "/dev/stdin".into());
    for (index, output) in outputs.iter().enumerate() {
        let name = path_name(output);
        let is_input =
            |input: &&Path| is_same_file(if is_dash(input) { &behind_dash } else { input }, output);
        if inputs.iter().any(is_input) {
            return Err(ErrorKind::Usage
                .error(format!("{name} is an input, and would be overwritten"), "name another output"));
        }
        if outputs[..index].iter().any(|other| is_same_file(other, output)) {
            return Err(
                ErrorKind::Usage.error(format!("{name} is named for two outputs"), "give each its own file")
            );
        }
    }
    Ok(())
}

/// Refuses to put a certificate where a formula is, as `tierce *.cnf` would.
pub fn spare_formulas<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), CommandError> {
    for path in paths {
        if path.is_file() && looks_like_formula(path) {
            let message = format!("{} holds a formula, and would be replaced", path_name(path));
            return Err(
                ErrorKind::Usage.error(message, "give one formula at a time, and name another file to write")
            );
        }
    }
    Ok(())
}

/// Refuses a place for a certificate of this role, if that would destroy something or mislead.
pub fn prepare_certificate(role: Role, path: Option<&PathBuf>, inputs: &[&Path]) -> Result<(), CommandError> {
    if path.is_some_and(|path| is_dash(path)) {
        return Err(ErrorKind::Usage
            .error("standard output is for the result, and not for its certificate", "name a file"));
    }
    keep_apart(inputs, &[path.map(PathBuf::as_path)])?;
    spare_formulas(path)?;
    require_fitting_name(role, path.map(PathBuf::as_path))
}

/// An [`Output`] whose failures name it.
pub struct NamedOutput {
    pub output: Output,
    pub name: String,
}

impl NamedOutput {
    pub fn create(path: &Path) -> Result<NamedOutput, CommandError> {
        let name = if is_dash(path) { "standard output".into() } else { path_name(path) };
        if FOREIGN_ENDINGS.contains(&&*ending(path)) {
            return Err(misnamed(path, "is named as a format that Tierce does not write"));
        }
        let output = Output::create(path).map_err(|error| CommandError::write(&name, &error))?;
        Ok(NamedOutput { output, name })
    }

    pub fn fill(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), CommandError> {
        write(&mut self.output).map_err(|error| CommandError::write(&self.name, &error))
    }

    /// Runs work that writes a certificate to the output, if there is one.
    pub fn lend<T>(
        output: &mut Option<NamedOutput>,
        work: impl FnOnce(CertificateOutput<'_>) -> Result<T, SolveError>,
    ) -> Result<T, CommandError> {
        let Some(NamedOutput { output, name }) = output else { return Ok(work(None)?) };
        work(Some(output)).map_err(|error| CommandError::solving(error, name))
    }

    /// Puts the file in place, and returns its name.
    pub fn commit(self) -> Result<String, CommandError> {
        self.output.commit().map_err(|error| CommandError::write(&self.name, &error))?;
        Ok(self.name)
    }
}

/// Refuses a name whose ending says that the file is of another kind.
pub fn require_fitting_name(role: Role, path: Option<&Path>) -> Result<(), CommandError> {
    path.map_or(Ok(()), |path| role.fits(path).map_err(|fault| misnamed(path, &fault)))
}

/// Chooses the format of a proof by its name and by what was `asked` for. The two must agree.
pub fn proof_dialect(
    path: &Path,
    asked: Option<Dialect>,
    usual: Dialect,
    is_binary: bool,
) -> Result<Dialect, CommandError> {
    require_fitting_name(Role::PROOF, Some(path))?;
    if ending(path) == ".json" {
        return Err(misnamed(path, "is named as JSON, but would get a proof"));
    }
    let dialect = Dialect::for_file(path, asked, usual).map_err(|fault| misnamed(path, &fault))?;
    Ok(Dialect { is_binary, ..dialect })
}

pub fn misnamed(path: &Path, fault: &str) -> CommandError {
    ErrorKind::Usage
        .error(format!("{} {fault}", path_name(path)), "give it the ending of the format that is written")
}
