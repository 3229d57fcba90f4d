//! Examining a file without building its formula: whether it is DIMACS, and what its comments claim.

use std::io;
use std::path::Path;

use super::bytes::{first_line, unpaired_returns};
use super::expectation::Expectation;
use super::flaw::Flaw;
use super::foreign::{self, Foreign};
use super::grammar::{Format, Token, TokeniserState, Tokens};
use super::pieces::{PIECE, PieceEnd, Pieces};
use crate::base::files::{self, Input};
use crate::base::stop::Stop;

pub const WCNF_ENDING: &str = ".wcnf";
pub const FORMULA_ENDINGS: [&str; 3] = [".cnf", ".dimacs", WCNF_ENDING];

/// Whether the name ends as that of a formula does, perhaps before the ending of an archive.
fn has_formula_name(path: &Path) -> bool {
    FORMULA_ENDINGS.contains(&&*files::ending(path))
}

/// Whether the file opens with a `p cnf` line, even a malformed one, or as WCNF does.
pub fn has_header(input: Input<'_>, stop: &Stop) -> bool {
    Pieces::open(input, PIECE, stop).is_ok_and(|pieces| find_token(pieces, is_content).is_some_and(is_header))
}

fn is_header(token: Token) -> bool {
    matches!(
        token,
        Token::Header(_) | Token::Flaw(Flaw::Header | Flaw::LargeHeader | Flaw::Foreign(Foreign::Wcnf))
    )
}

/// Whether the file opens as a formula does in some format, or has content and a formula's name.
/// Content alone cannot tell a formula without a header from a DRAT proof.
pub fn looks_like_formula(path: &Path) -> bool {
    match first_token(path) {
        Some(Token::Flaw(Flaw::Foreign(Foreign::SolverOutput))) => false,
        Some(Token::Flaw(Flaw::Foreign(format))) if format != Foreign::Proof && !is_binary_proof(path) => {
            true
        }
        Some(token) if is_header(token) => true,
        _ => has_formula_name(path) && path.metadata().is_ok_and(|file| file.len() > 0),
    }
}

/// Whether the file is a binary proof, whose first bytes can spell a line of another format, such as `a 1`.
fn is_binary_proof(path: &Path) -> bool {
    open(path).is_ok_and(|mut pieces| pieces.next().is_ok_and(|(start, _)| foreign::is_binary_proof(start)))
}

/// Whether a file that was found in a folder is meant as a formula. MySQL's `my.cnf` is not.
pub fn is_dimacs(path: &Path) -> bool {
    let is_damaged =
        || files::open(path).and_then(|input| expectations(input, Format::Cnf, &Stop::new())).is_err();
    files::ending(path) == WCNF_ENDING
        || has_formula_name(path) && (first_token(path) != Some(Token::Flaw(Flaw::Word)) || is_damaged())
}

/// Whether a `.cnf` file is some program's configuration. A formula that opens badly still has its header.
pub fn is_configuration(path: &Path) -> bool {
    let has_shared_ending = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("cnf"));
    has_shared_ending
        && !is_dimacs(path)
        && open(path).ok().and_then(|pieces| find_token(pieces, is_header)).is_none()
}

/// Returns the claims of the file's comments, with their lines, even if the rest is malformed. The file is
/// in the `presumed` format, unless its text shows another.
pub fn expectations(input: Input<'_>, presumed: Format, stop: &Stop) -> io::Result<Vec<(Expectation, u64)>> {
    let mut found = Vec::new();
    let (mut line, mut format) = (1, None);
    let mut pieces = Pieces::open(input, PIECE, stop)?;
    let mut place = TokeniserState::LineStart;
    loop {
        let (text, cut) = pieces.next()?;
        // A download gone wrong, or a pointer to large-file storage, may stand for a formula with a claim.
        let is_start = line == 1 && place == TokeniserState::LineStart && !text.starts_with(b"[");
        if is_start && let Some(problem) = foreign::whole_file(text) {
            return Err(problem.into());
        }
        found.extend(Expectation::of_continued_comment(text, place).map(|claim| (claim, line)));
        format = format.or_else(|| presumed.shown_by(text, place));
        let mut tokens = format.unwrap_or(presumed).tokens(text, place);
        loop {
            // Where lines end in CR alone, each try would run to the end of the piece.
            if tokens.place == TokeniserState::LineStart && !text[..tokens.at].ends_with(b"\r") {
                line += skip_plain_lines(&mut tokens);
            }
            let opens_line = matches!(tokens.place, TokeniserState::LineStart | TokeniserState::AfterEnd);
            let Some((token, span)) = tokens.next() else { break };
            line += u64::from(token == Token::LineEnd);
            let claims = match token {
                Token::Comment => Expectation::all_of(&text[span]),
                Token::Flaw(Flaw::SharedLine) => of_foreign_comment(&text[span]),
                Token::Flaw(_) if opens_line => of_foreign_comment(&text[span.start..]),
                _ => continue,
            };
            found.extend(claims.into_iter().map(|expectation| (expectation, line)));
        }
        place = tokens.place;
        if cut == PieceEnd::EndOfInput {
            return Ok(found);
        }
    }
}

/// Returns the claims in a comment of another syntax, such as `# expect unsat`. Unclear ones are dropped,
/// since the line may be that of a configuration file.
fn of_foreign_comment(text: &[u8]) -> Vec<Expectation> {
    let line = first_line(text);
    let words = &line[line.iter().position(u8::is_ascii_alphanumeric).unwrap_or(line.len())..];
    let mut claims = Expectation::all_of(&[b"c ", words].concat());
    claims.retain(|claim| *claim != Expectation::Unclear);
    claims
}

/// Moves past the lines that have only numbers and the `h` of WCNF, and counts them.
fn skip_plain_lines(tokens: &mut Tokens<'_>) -> u64 {
    /// Bytes are tested this many at a time, without a branch.
    const BLOCK: usize = 64;
    let is_plain =
        |byte: &u8| byte.is_ascii_digit() | matches!(byte, b'h' | b' ' | b'\t' | b'-' | b'\n' | b'\r');
    let rest = &tokens.text[tokens.at..];
    let blocks =
        rest.chunks(BLOCK).take_while(|block| block.iter().fold(true, |all, byte| all & is_plain(byte)));
    let plain = &rest[..blocks.map(<[u8]>::len).sum()];
    let lines = &plain[..memchr::memrchr(b'\n', plain).map_or(0, |last| last + 1)];
    tokens.at += lines.len();
    (memchr::memchr_iter(b'\n', lines).count() + unpaired_returns(lines).count()) as u64
}

fn open(path: &Path) -> io::Result<Pieces<'static>> {
    Pieces::open(Box::new(files::open_regular(path)?), PIECE, &Stop::new())
}

fn is_content(token: Token) -> bool {
    !matches!(token, Token::Comment | Token::LineEnd)
}

fn first_token(path: &Path) -> Option<Token> {
    find_token(open(path).ok()?, is_content)
}

fn find_token(mut pieces: Pieces<'_>, is_wanted: impl Fn(Token) -> bool) -> Option<Token> {
    let mut place = TokeniserState::LineStart;
    loop {
        let (text, cut) = pieces.next().ok()?;
        let mut tokens = Tokens::new(text, place);
        let found = tokens.find(|(token, _)| is_wanted(*token));
        if found.is_some() || cut == PieceEnd::EndOfInput {
            return found.map(|(token, _)| token);
        }
        place = tokens.place;
    }
}
