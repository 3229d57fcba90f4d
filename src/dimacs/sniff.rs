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
    let start = open(path)?.next()?.0.to_vec();
    if let Some(problem) = foreign::whole_file(&start).filter(|_| !start.starts_with(b"[")) {
        return Err(io::Error::other(format!("{}; {}", problem.message, problem.remedy)));
    }
    let (mut found, mut line) = (Vec::new(), 1);
    let (mut pieces, mut place) = (open(path)?, Place::LineStart);
    loop {
        let (text, cut) = pieces.next()?;
        if place == Place::LineStart
            && text.ends_with(b"\n")
            && memchr::memchr3(b'c', b'C', b'%', text).is_none()
        {
            line += memchr::memchr_iter(b'\n', text).count() as u64;
        } else {
            let mut tokens = Tokens::new(text, place);
            for (token, span) in &mut tokens {
                line += u64::from(token == Token::LineEnd);
                let claim = (token == Token::Comment).then(|| comment::expectation(&text[span])).flatten();
                found.extend(claim.map(|is_satisfiable| (is_satisfiable, line)));
            }
            place = tokens.place;
        }
        if cut == Cut::EndOfInput {
            return Ok(found);
        }
    }
}

fn open(path: &Path) -> io::Result<Pieces<'static>> {
    Ok(Pieces::new(files::open(path).and_then(files::unpacked).and_then(files::decoded)?, PIECE))
}

/// The first token that is neither a comment nor a line's end.
fn first_token(path: &Path) -> Option<Token> {
    let (mut pieces, mut place) = (open(path).ok()?, Place::LineStart);
    loop {
        let (text, cut) = pieces.next().ok()?;
        let mut tokens = Tokens::new(text, place);
        let found = tokens.find(|(token, _)| !matches!(token, Token::Comment | Token::LineEnd));
        if found.is_some() || cut == Cut::EndOfInput {
            return found.map(|(token, _)| token);
        }
        place = tokens.place;
    }
}
