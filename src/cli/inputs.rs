//! Finding and reading the files that a command is given.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use tierce_checker::{Formula, Lit, Var};

use super::console;
use super::error::{CommandError, ErrorKind};
use super::flags::ReadArgs;
use super::loaded::LoadedFormula;
use super::reports::diff::LazyCitations;
use crate::base::files::{self, FoundFiles, Input};
use crate::base::text::{io_reason, path_name};
use crate::checking::{Cause, CheckError, UNASKED_REMEDY};
use crate::editor::analysis::{Citations, Document, Storage};
use crate::formats::certificate::Scanner;
use crate::formats::dimacs::{Dimacs, ReadError, ReadOptions, WcnfPolicy, is_dimacs, read_groups};
use crate::gate::{self, Name, Role};

/// The commands that keep a file's text read at most this much of it, after unpacking.
const MOST_TEXT: u64 = 512 << 20;

/// Returns the named files and the formulas under the named folders, each once.
pub fn formulas(paths: &[PathBuf]) -> Result<Vec<PathBuf>, CommandError> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            let search = |located: PathBuf| files::files_under(path, &gate::project_of(&located, &located));
            let FoundFiles { files, links } = files::located(path).and_then(search).map_err(|error| {
                ErrorKind::Io.error(
                    format!("cannot list {}: {}", path_name(path), io_reason(&error)),
                    "check the folder's permissions",
                )
            })?;
            found.extend(files.into_iter().filter(|file| is_dimacs(file)));
            let is_formula = |file: &Path| Name::of(file).role == Role::Formula;
            for link in links.iter().filter(|link| files::holds_any(link, is_formula)) {
                console::note(&format!(
                    "warning: the link {} leads out of the project, and is not searched\n  = help: give it as a path too",
                    path_name(link)
                ));
            }
        } else {
            found.push(path.clone());
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(files::located(path).unwrap_or_else(|_| path.clone())));
    if found.is_empty() {
        return Err(ErrorKind::Usage.error(
            "there are no formulas under these paths",
            "name files, or folders that hold *.cnf, *.dimacs or *.wcnf files",
        ));
    }
    Ok(found)
}

pub fn require_one_stdin(paths: &[&Path]) -> Result<(), CommandError> {
    match paths.iter().filter(|path| files::is_dash(path)).count() {
        0 | 1 => Ok(()),
        _ => {
            Err(ErrorKind::Usage.error("only one input can be standard input", "name a file for the others"))
        }
    }
}

/// Reads a formula and prints its warnings.
pub fn formula(path: &Path, reading: ReadArgs) -> Result<Dimacs, CommandError> {
    if let Some(loaded) = LoadedFormula::at(path) {
        return Ok(loaded.file.clone());
    }
    opened(path, &reading.options())
}

/// Reads as [`formula`] does, but also takes WCNF. The name of the `certificate` may show that it is that.
pub fn formula_or_weighted(
    path: &Path,
    certificate: &Path,
    reading: ReadArgs,
) -> Result<Dimacs, CommandError> {
    if LoadedFormula::at(path).is_some() {
        return formula(path, reading);
    }
    let is_weighted = Name::of(certificate).role == Role::Optimum;
    opened(
        path,
        &reading.options().with_wcnf(if is_weighted { WcnfPolicy::Expected } else { WcnfPolicy::Allowed }),
    )
}

/// Reads a file of WCNF, whose formula has the hard clauses.
pub fn weighted(path: &Path, reading: ReadArgs) -> Result<Dimacs, CommandError> {
    let file = opened(path, &reading.options().with_wcnf(WcnfPolicy::Expected))?;
    if file.soft.is_none() {
        return Err(ErrorKind::Input.error(
            format!("{} is CNF, which has no weights, and so nothing to optimize", path_name(path)),
            "give its soft clauses with `--soft`, or write WCNF: no header, `h` before each hard clause, a weight before each soft one, and a name that ends in `.wcnf`",
        ));
    }
    Ok(file)
}

fn opened(path: &Path, options: &ReadOptions) -> Result<Dimacs, CommandError> {
    let file = Dimacs::open(path, options)?;
    console::warn(&file.warnings);
    Ok(file)
}

/// Reads as [`formula`] does, and keeps the text for finding the places of the clauses later.
pub fn with_citations(path: &Path, reading: ReadArgs) -> Result<(Dimacs, LazyCitations), CommandError> {
    if let Some(file) = LoadedFormula::at(path).map(|loaded| loaded.file.clone()) {
        return Ok((file, Box::new(|| LoadedFormula::get().expect("it stays loaded").citations())));
    }
    let text = FileText::read(path)?.text;
    let file = parsed(path, &text, reading)?;
    console::warn(&file.warnings);
    Ok((file, Box::new(move || Ok(Document::new(&text).citations()))))
}

pub struct FileText {
    pub text: String,
    /// The encoding in which to write the text back, if that would give the same bytes.
    pub storage: Option<Storage>,
}

impl FileText {
    pub fn read(path: &Path) -> Result<FileText, ReadError> {
        FileText::read_from(path, files::open(path))
    }

    fn read_from(path: &Path, input: io::Result<Input<'_>>) -> Result<FileText, ReadError> {
        let read = || {
            let (start, input) = files::peek(input?, files::SIGNATURE)?;
            let mut bytes = Vec::new();
            if files::unpacked(input)?.take(MOST_TEXT + 1).read_to_end(&mut bytes)? as u64 > MOST_TEXT {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            let (text, storage) = Storage::decode(bytes);
            Ok(FileText { text, storage: storage.filter(|_| files::compression(&start).is_none()) })
        };
        read().map_err(|error: io::Error| match error.kind() {
            io::ErrorKind::OutOfMemory => ReadError::too_large(
                &path_name(path),
                format!(
                    "the text is beyond this command's limit of {} MiB, or beyond memory",
                    MOST_TEXT >> 20
                ),
                "`tierce solve` and `tierce check` read larger files",
            ),
            _ => ReadError::unreadable(&path_name(path), &error),
        })
    }
}

/// Reads a formula by the same rules as `solve`, and keeps its text.
pub fn document(path: &Path, reading: ReadArgs) -> Result<(Dimacs, Document), CommandError> {
    let text = FileText::read(path)?.text;
    Ok(with_document(parsed(path, &text, reading)?, &text))
}

/// A formula with the places of its clauses.
pub struct CitedFormula {
    pub file: Dimacs,
    pub citations: Citations,
    /// The group of each clause, for a `p gcnf` file.
    pub groups: Option<Vec<u32>>,
    /// The variables that the caller of a session has names for.
    pub named: Vec<Var>,
}

/// Reads as [`document`] does, but also takes a `p gcnf` file.
pub fn cited(path: &Path, reading: ReadArgs) -> Result<CitedFormula, CommandError> {
    if let Some(mut loaded) = LoadedFormula::at(path) {
        let citations = loaded.citations()?;
        return Ok(CitedFormula {
            file: loaded.file.clone(),
            citations,
            groups: None,
            named: loaded.named.clone(),
        });
    }
    let (text, name) = (FileText::read(path)?.text, path_name(path));
    let grouped = read_groups(&name, &text).transpose()?;
    let (file, document) = match &grouped {
        Some(grouped) => {
            with_document(grouped.read(&text, &name, |plain| parsed(path, plain, reading))?, &grouped.text)
        }
        None => with_document(parsed(path, &text, reading)?, &text),
    };
    let groups = grouped.map(|grouped| grouped.groups);
    Ok(CitedFormula { file, citations: document.citations(), groups, named: Vec::new() })
}

/// Returns the places of the clauses in the bytes of a file.
pub fn citations_in(bytes: &[u8]) -> Result<Citations, ReadError> {
    Ok(Document::new(&FileText::read_from(Path::new("-"), Ok(Box::new(bytes)))?.text).citations())
}

fn parsed(path: &Path, text: &str, reading: ReadArgs) -> Result<Dimacs, ReadError> {
    let bytes = crate::editor::analysis::unescaped(text.as_bytes());
    Dimacs::read_named(&path_name(path), Box::new(&*bytes), &reading.options())
}

/// Prints the warnings of the file, and pairs it with its text.
fn with_document(file: Dimacs, text: &str) -> (Dimacs, Document) {
    console::warn(&file.warnings);
    (file, Document::new(text))
}

/// Reads the file again to find the line of each clause that is not an assumption. Returns `None` if the file
/// cannot be read again, or now has other clauses.
pub fn clause_lines(path: &Path, formula: &Formula, assumed: &[Lit]) -> Option<Vec<usize>> {
    let source = (!files::is_dash(path) && path.is_file()).then(|| FileText::read(path).ok())??;
    Document::new(&source.text).clause_lines(formula, assumed.len())
}

/// Opens a certificate and passes it to `check`. The inner error is a rejection, and the outer one means that
/// the check could not be made, as when the file is unreadable.
pub fn certificate<T>(
    path: &Path,
    check: impl FnOnce(Scanner<'_>) -> Result<T, CheckError>,
) -> Result<Result<T, CheckError>, CommandError> {
    let checked = files::open(path).and_then(Scanner::open).map_err(CheckError::from).and_then(check);
    if let Err(error) = &checked {
        require_judged(path, error)?;
    }
    if checked.is_ok() && files::is_dash(path) && !io::stdin().is_terminal() {
        // What follows the conflict is ignored, but its writer must not die of a closed pipe.
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
    }
    Ok(checked)
}

/// Fails if the error means that the check could not be made, and so says nothing of the certificate.
pub fn require_judged(path: &Path, error: &CheckError) -> Result<(), CommandError> {
    match error.cause {
        Cause::Unreadable | Cause::Stopped => Err(unreadable(path, error)),
        Cause::Unasked => Err(ErrorKind::OutsideProgram.error(error.to_string(), UNASKED_REMEDY)),
        Cause::Rejected | Cause::Unconfirmed => Ok(()),
    }
}

pub fn unreadable(path: &Path, error: &CheckError) -> CommandError {
    ErrorKind::Io
        .error(format!("cannot read {}: {error}", path_name(path)), "check the path and its permissions")
}
