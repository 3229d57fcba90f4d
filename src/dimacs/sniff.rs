//! Looking into a file without building its formula.

use std::io;
use std::path::Path;

use super::comment;
use super::flaw::Flaw;
use super::foreign::{self, Foreign};
use super::grammar::{Place, Token, Tokens};
use super::pieces::{Cut, PIECE, Pieces};
use crate::files;

/// Whether the name ends in `.cnf` or `.dimacs`, perhaps before the ending of an archive.
pub fn has_formula_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let name = files::without_archive_ending(&name);
    name.ends_with(".cnf") || name.ends_with(".dimacs")
}

/// Whether the file opens with a header, or has content and a formula's name. Content alone
/// cannot tell a formula without a header from a DRAT proof.
pub fn looks_like_formula(path: &Path) -> bool {
    match first_token(path) {
        Some(Token::Header(_) | Token::Flaw(Flaw::Header | Flaw::LargeHeader)) => true,
        Some(Token::Flaw(Flaw::Foreign(format))) if format != Foreign::Proof => true,
        _ => has_formula_name(path) && path.metadata().is_ok_and(|file| file.len() > 0),
    }
}

/// Whether a file that was come across in a folder is meant as a formula. `my.cnf` is not.
pub fn is_dimacs(path: &Path) -> bool {
    has_formula_name(path)
        && (first_token(path) != Some(Token::Flaw(Flaw::Word)) || expectations(path).is_err())
}

/// What the file's `c expect` comments say, with their lines, even if the rest is malformed.
pub fn expectations(path: &Path) -> io::Result<Vec<(bool, u64)>> {
    // A download gone wrong, or a pointer to large-file storage, may stand for a formula with a claim.
    let (start, _) = files::peek(files::open(path).and_then(files::unpacked).and_then(files::decoded)?, 512)?;
    if let Some(problem) = foreign::whole_file(&start).filter(|_| !start.starts_with(b"[")) {
        return Err(io::Error::other(format!("{}; {}", problem.message, problem.remedy)));
    }
    let (mut found, mut line) = (Vec::new(), 1);
    find_token(path, |token, text| {
        line += u64::from(token == Token::LineEnd);
        if token == Token::Comment {
            found.extend(comment::expectation(text).map(|is_satisfiable| (is_satisfiable, line)));
        }
        false
    })?;
    Ok(found)
}

/// The first token that is neither a comment nor a line's end.
fn first_token(path: &Path) -> Option<Token> {
    find_token(path, |token, _| !matches!(token, Token::Comment | Token::LineEnd)).ok()?
}

fn find_token(path: &Path, mut is_wanted: impl FnMut(Token, &[u8]) -> bool) -> io::Result<Option<Token>> {
    let input = files::open(path).and_then(files::unpacked).and_then(files::decoded)?;
    let (mut pieces, mut place) = (Pieces::new(input, PIECE), Place::LineStart);
    loop {
        let (text, cut) = pieces.next()?;
        let mut tokens = Tokens::new(text, place);
        let found = tokens.find(|(token, span)| is_wanted(*token, &text[span.clone()]));
        if found.is_some() || cut == Cut::EndOfInput {
            return Ok(found.map(|(token, _)| token));
        }
        place = tokens.place;
    }
}
