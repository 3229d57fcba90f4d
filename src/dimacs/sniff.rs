//! Telling a formula from other files without reading all of it.

use std::path::Path;

use super::flaw::Flaw;
use super::foreign::Foreign;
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
    has_formula_name(path) && first_token(path) != Some(Token::Flaw(Flaw::Word))
}

/// The first token that is neither a comment nor a line's end.
fn first_token(path: &Path) -> Option<Token> {
    let input = files::open(path).and_then(files::unpacked).and_then(files::decoded).ok()?;
    let (mut pieces, mut place) = (Pieces::new(input, PIECE), Place::LineStart);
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
