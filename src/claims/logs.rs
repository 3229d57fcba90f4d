//! The claims of a log: its verdicts, its models, and that a listing of models is complete.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use super::names::{Name, Role};
use crate::certificate::{Answer, Listing, Scanner};
use crate::cnf::Var;
use crate::dimacs::{foreign, prose};
use crate::files::Tree;
use crate::stop::Stop;

/// The bytes that show an archive of several files.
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

/// Reads all that the log of a formula says.
pub fn read(tree: &Tree, path: &Path, stop: &Stop) -> io::Result<Answer> {
    read_with(tree, path, stop, false)
}

/// The first line with a verdict in a log that has no formula. Unless it is named as a solver's output,
/// it may be about anything, and a sentence counts only with a label.
pub fn first_verdict(tree: &Tree, path: &Path, stop: &Stop) -> io::Result<Option<u64>> {
    let answer = read_with(tree, path, stop, Name::of(path).role != Role::Output)?;
    let listing_end = answer.listings.first().map(|listing| listing.end_line);
    Ok([answer.sat, answer.unsat, listing_end].into_iter().flatten().min())
}

fn read_with(tree: &Tree, path: &Path, stop: &Stop, needs_labels: bool) -> io::Result<Answer> {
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
    answer.read_on(scanner, |answer, text, line| {
        if prose::may_claim(text) {
            for statement in prose::verdicts(text).filter(|statement| !needs_labels || statement.is_labelled)
            {
                answer.say(statement.is_satisfiable, b"", line);
            }
        }
    })
}

/// How many of a listing's models differ on the variables that are `shown`. A variable that a model
/// leaves open is false, which gives a model too.
pub fn distinct_models(answer: &Answer, listing: &Listing, is_shown: impl Fn(Var) -> bool) -> usize {
    let true_ones = answer.models[listing.models.clone()].iter().map(|values| {
        let positive = values.lits.iter().filter(|lit| lit.is_positive()).map(|lit| lit.var());
        let mut true_ones: Vec<Var> = positive.filter(|&var| is_shown(var)).collect();
        true_ones.sort_unstable();
        true_ones.dedup();
        true_ones
    });
    true_ones.collect::<HashSet<_>>().len()
}
