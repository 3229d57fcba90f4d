//! The files that a command writes, and the guards that keep it from destroying others.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console;
use super::failure::Failure;
use crate::certificate::{Dialect, Request, Syntax};
use crate::dimacs::looks_like_formula;
use crate::files::{Output, is_same_file};
use crate::text::path_name;

/// Refuses outputs that are an input, or one another.
pub fn keep_apart(inputs: &[&Path], outputs: &[Option<&Path>]) -> Result<(), Failure> {
    let outputs: Vec<&Path> = outputs.iter().copied().flatten().filter(|path| *path != "-").collect();
    for (index, output) in outputs.iter().enumerate() {
        let name = path_name(output);
        let is_input =
            |input: &&Path| is_same_file(if *input == "-" { "/dev/stdin".as_ref() } else { input }, output);
        if inputs.iter().any(is_input) {
            return Err(Failure::new(
                format!("{name} is an input, and would be overwritten"),
                "name another output",
            ));
        }
        if outputs[..index].iter().any(|other| is_same_file(other, output)) {
            return Err(Failure::new(format!("{name} is named for two outputs"), "give each its own file"));
        }
    }
    Ok(())
}

/// Refuses to put a certificate where a formula is, as `tierce *.cnf` would.
pub fn spare_formulas<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    for path in paths {
        if path.is_file() && looks_like_formula(path) {
            let message = format!("{} holds a formula, and would be replaced", path_name(path));
            return Err(Failure::new(message, "give one formula at a time, and name another file to write"));
        }
    }
    Ok(())
}

/// An [`Output`] whose failures name it.
pub struct NamedOutput {
    pub output: Output,
    pub name: String,
}

impl NamedOutput {
    pub fn create(path: &Path) -> Result<NamedOutput, Failure> {
        let name = if path == "-" { "standard output".into() } else { path_name(path) };
        let output = Output::create(path).map_err(|error| Failure::write(&name, &error))?;
        Ok(NamedOutput { output, name })
    }

    pub fn fill(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        write(&mut self.output).map_err(|error| Failure::write(&self.name, &error))
    }

    /// Puts the file in place, and returns its name.
    pub fn commit(self) -> Result<String, Failure> {
        self.output.commit().map_err(|error| Failure::write(&self.name, &error))?;
        Ok(self.name)
    }
}

/// What the name of a proof asks for, with a warning if the file will not be what it is called.
pub fn proof_request(path: &Path, usual: Dialect, is_binary: bool, for_hints: &str) -> Request {
    let named = Dialect::named_by(path);
    let request = Request::by_name(named, usual, is_binary);
    if let Some(named) = named.filter(|named| named.syntax != request.dialect.syntax) {
        let remedy = match named.syntax {
            Syntax::Frat => "FRAT is read but never written; end the name in .lrat or .drat",
            Syntax::Hinted => for_hints,
            Syntax::Bare => "end the name in .drat, which checkers of DPR and DSR read too",
        };
        let (file, named) = (path_name(path), named.name());
        let hints = if request.dialect.is_hinted() { "with" } else { "without" };
        console::note(&format!(
            "warning: {file} is named as {named}, but gets a proof in another format, {hints} hints\n  = help: {remedy}"
        ));
    }
    request
}
