//! Reading the claims of a log: its verdicts, its models, its counts, its optimum and its listings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{io, mem};

use super::names::{Name, Role};
use crate::base::files::Tree;
use crate::base::stop::Stop;
use crate::formats::certificate::{Answer, Scanner};
use crate::formats::dimacs::foreign;
use crate::formats::dimacs::grammar::Format;
use crate::formats::dimacs::prose::{self, Statement};

/// The number of bytes that show whether a file is an archive of several files.
const OPENING: usize = 512;

/// The remedy for a line that was never meant as a claim.
pub const HOW_TO_EXCLUDE: &str =
    "if the line claims nothing, start it with `c `, or give the file to `--exclude`";

#[derive(Clone)]
pub struct Log {
    pub path: PathBuf,
    /// The certificates beside it, which count if it claims anything.
    pub certificates: Vec<PathBuf>,
}

/// The claims of a log whose name fits no formula.
pub struct UnmatchedLog {
    /// The first line with a verdict that must be the log's own.
    pub first_verdict: Option<u64>,
    /// The first line for each verdict of a sentence that names its formula, as `f.cnf is unsat` does.
    pub mentions: BTreeMap<(PathBuf, bool), u64>,
}

/// Reads all that the log of a formula in this format says.
pub fn read(tree: &Tree, path: &Path, format: Format, stop: &Stop) -> io::Result<Answer> {
    read_with(tree, path, format, stop, |_, _, _| true)
}

/// Reads a log whose name fits no formula. Unless it is named as a solver's output, it may be about anything,
/// and then a sentence counts only with a label or the name of a formula.
pub fn read_unmatched(tree: &Tree, path: &Path, stop: &Stop) -> io::Result<UnmatchedLog> {
    let is_output = Name::of(path).role == Role::Output;
    let mut mentions = BTreeMap::new();
    let mut searched = [0; 2];
    let answer = read_with(tree, path, Format::Cnf, stop, |statement, text, line| {
        // A line is searched once for each kind of verdict, however often it states one.
        if mem::replace(&mut searched[usize::from(statement.is_satisfiable)], line) != line {
            for formula in formulas_in(text) {
                mentions.entry((formula, statement.is_satisfiable)).or_insert(line);
            }
        }
        is_output || statement.is_labelled
    })?;
    let listing_end = answer.listings.first().map(|listing| listing.end_line);
    Ok(UnmatchedLog {
        first_verdict: [answer.first_claim(), listing_end].into_iter().flatten().min(),
        mentions,
    })
}

fn formulas_in(line: &[u8]) -> impl Iterator<Item = PathBuf> {
    let words = line.split(|byte| byte.is_ascii_whitespace() || b",;:=|\"'`()[]".contains(byte));
    let paths = words.map(|word| PathBuf::from(String::from_utf8_lossy(word).trim_end_matches('.')));
    paths.filter(|path| Name::of(path).role == Role::Formula)
}

/// `is_own` says whether a statement, in the text and at the line given, is a verdict of this log.
fn read_with(
    tree: &Tree,
    path: &Path,
    format: Format,
    stop: &Stop,
    mut is_own: impl FnMut(&Statement, &[u8], u64) -> bool,
) -> io::Result<Answer> {
    let mut scanner = Scanner::open(Box::new(tree.open(path)?))?;
    scanner.stop = stop.clone();
    let start = scanner.ahead(OPENING)?;
    if let Some(problem) = foreign::container(start) {
        return Err(problem.into());
    }
    // `a.out` may be a solver, with every verdict among its strings.
    if let [0x7f, b'E', b'L', b'F', ..] | [0xcf, 0xfa, 0xed, 0xfe, ..] | [0xca, 0xfe, 0xba, 0xbe, ..] = start
    {
        return Ok(Answer::default());
    }
    // The numbers that open `sudoku.txt` are a puzzle.
    let answer =
        if Name::of(path).role == Role::Output { Answer::default() } else { Answer::without_opening() };
    answer.of_maxsat_if(format == Format::Wcnf).read_on(scanner, |answer, text, line| {
        if prose::may_claim(text) {
            for statement in prose::verdicts(text).filter(|statement| is_own(statement, text, line)) {
                answer.say(statement.is_satisfiable, b"", line);
            }
        }
    })
}
