//! The tokeniser of DIMACS CNF and WCNF, written with nom. It is total: any bytes become tokens, and bad ones become
//! [`Flaw`]s, so that the caller chooses between stopping and going on.

use std::fmt;
use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take, take_till, take_while, take_while1};
use nom::character::complete::{digit1, one_of};
use nom::combinator::{eof, not, opt, peek, recognize, value, verify};
use nom::multi::many1_count;
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};
use tierce_checker::{Lit, MAX_VARIABLE, Var};

use super::bytes::{ends_word, is_blank, is_break};
use super::flaw::Flaw;
use super::foreign::Foreign;

type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// The two formats that the grammar reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Cnf,
    /// In the MaxSAT Evaluation's format, each clause has a line to itself, and that opens with its weight.
    Wcnf,
}

impl Format {
    /// Starts tokenising. `text` may continue an earlier text that was cut at a blank and ended in `place`.
    pub fn tokens(self, text: &[u8], place: TokeniserState) -> Tokens<'_> {
        Tokens { text, at: 0, place, format: self }
    }

    /// Returns the format that the first header or clause of a text shows, and `self` for a clause that fits
    /// both. Returns `None` if the text has only comments.
    pub fn shown_by(self, text: &[u8], place: TokeniserState) -> Option<Format> {
        let is_blank = |token| matches!(token, Token::Comment | Token::LineEnd | Token::Flaw(Flaw::OddSpace));
        Some(match Tokens::new(text, place).find(|(token, _)| !is_blank(*token))?.0 {
            Token::Header(_) => Format::Cnf,
            Token::Flaw(Flaw::Foreign(Foreign::Wcnf)) => Format::Wcnf,
            _ => self,
        })
    }
}

/// What a line of WCNF opens with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    Hard,
    Number(u64),
}

impl Weight {
    /// Returns the cost of making the clause false, or `None` if the clause is hard.
    pub fn cost(self, header: Option<Header>) -> Option<u64> {
        let Weight::Number(weight) = self else { return None };
        header.and_then(|header| header.top).is_none_or(|top| weight < top).then_some(weight)
    }
}

/// The counts of a `p cnf` or `p wcnf` line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub format: Format,
    pub variables: u32,
    pub clauses: u64,
    /// The Model Counting Competition may add the size of the projection.
    pub projected: Option<u32>,
    /// In WCNF, a clause of this weight or more is hard.
    pub top: Option<u64>,
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = if self.format == Format::Wcnf { "wcnf" } else { "cnf" };
        write!(f, "p {format} {} {}", self.variables, self.clauses)?;
        self.top.or(self.projected.map(u64::from)).map_or(Ok(()), |third| write!(f, " {third}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    LineEnd,
    Comment,
    Header(Header),
    Weight(Weight),
    Literal(Lit),
    /// A literal written with a Unicode minus.
    OddLiteral(Lit),
    Zero,
    /// The `%` line that ends a SATLIB formula.
    End,
    Flaw(Flaw),
}

/// The state of the tokeniser, which is all that it needs to know of the text before the next byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TokeniserState {
    #[default]
    LineStart,
    InLine,
    /// A line of WCNF has had its clause or its header, and may hold only a comment more.
    AfterClause,
    InComment,
    AfterEnd,
}

/// The tokens of a text, with their spans. Blanks are skipped.
pub struct Tokens<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub place: TokeniserState,
    pub format: Format,
}

impl<'a> Tokens<'a> {
    /// Starts tokenising CNF, or the literals of a clause in either format.
    pub fn new(text: &'a [u8], place: TokeniserState) -> Tokens<'a> {
        Format::Cnf.tokens(text, place)
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Token, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.at += self.text[self.at..].iter().take_while(|&&byte| is_blank(byte)).count();
            let input = &self.text[self.at..];
            let is_weighted = self.format == Format::Wcnf;
            let parsed = if is_weighted { wcnf_token(input, self.place) } else { token(input, self.place) };
            let (rest, token) = parsed.ok()?;
            let span = self.at..self.text.len() - rest.len();
            self.at = span.end;
            let Some(token) = token else { continue };
            self.place = match (self.place, token) {
                (TokeniserState::AfterEnd, _) | (_, Token::End) => TokeniserState::AfterEnd,
                (_, Token::LineEnd) => TokeniserState::LineStart,
                // The rest of a line in another format is skipped as a comment is.
                (_, Token::Comment) => TokeniserState::InComment,
                (_, Token::Flaw(flaw)) if flaw.takes_rest_of_line() => TokeniserState::InComment,
                (place, Token::Flaw(Flaw::OddSpace)) => place,
                (_, Token::Zero | Token::Header(_) | Token::Flaw(Flaw::OpenLine)) if is_weighted => {
                    TokeniserState::AfterClause
                }
                _ => TokeniserState::InLine,
            };
            return Some((token, span));
        }
    }
}

/// Parses one token, and fails only at the end of the input. It gives `None` for text that means nothing.
fn token(input: &[u8], place: TokeniserState) -> Parsed<'_, Option<Token>> {
    if let Ok((rest, _)) = line_end(input) {
        return Ok((rest, Some(Token::LineEnd)));
    }
    match place {
        TokeniserState::InLine | TokeniserState::AfterClause => clause_token.map(Some).parse(input),
        TokeniserState::LineStart => alt((number, line_token, clause_token)).map(Some).parse(input),
        TokeniserState::InComment => value(None, take_while1(|byte| !is_break(byte))).parse(input),
        TokeniserState::AfterEnd => alt((
            value(None, terminated(tag("0"), word_end)),
            value(Some(Token::Comment), comment),
            value(Some(Token::Flaw(Flaw::AfterEnd)), take_while1(|byte| !is_break(byte))),
        ))
        .parse(input),
    }
}

/// Does for WCNF what [`token`] does. A clause must end in its line, since a weight looks like a literal.
fn wcnf_token(input: &[u8], place: TokeniserState) -> Parsed<'_, Option<Token>> {
    let (rest, plain) = match (place, weight(input)) {
        (TokeniserState::LineStart, Ok((rest, weight))) => return Ok((rest, Some(Token::Weight(weight)))),
        _ => token(input, place)?,
    };
    let flawed_line = |flaw| value(Some(Token::Flaw(flaw)), rest_of_line).parse(input);
    match (place, plain) {
        (TokeniserState::InLine, Some(Token::LineEnd | Token::Comment)) => {
            Ok((input, Some(Token::Flaw(Flaw::OpenLine))))
        }
        (_, None | Some(Token::LineEnd | Token::Comment | Token::Flaw(Flaw::OddSpace))) => Ok((rest, plain)),
        (TokeniserState::AfterClause, _) => flawed_line(Flaw::SharedLine),
        (TokeniserState::LineStart, _) if matches!(input, [b'p' | b'P', ..]) => {
            wcnf_header.map(Some).parse(input).or_else(|_| flawed_line(Flaw::WcnfHeader))
        }
        (TokeniserState::LineStart, Some(Token::End | Token::Flaw(Flaw::Foreign(_)))) => Ok((rest, plain)),
        (TokeniserState::LineStart, _) => {
            value(Some(Token::Flaw(Flaw::Weight)), alt((recognize(word), take(1usize)))).parse(input)
        }
        _ => Ok((rest, plain)),
    }
}

fn weight(input: &[u8]) -> Parsed<'_, Weight> {
    terminated(alt((value(Weight::Hard, one_of("hH")), whole_number.map(Weight::Number))), word_end)
        .parse(input)
}

/// Parses a number that fits 64 bits.
fn whole_number(input: &[u8]) -> Parsed<'_, u64> {
    preceded(opt(tag("+")), nom::character::complete::u64).parse(input)
}

fn wcnf_header(input: &[u8]) -> Parsed<'_, Token> {
    let count = || preceded(gap, whole_number);
    let (rest, (_, _, _, variables, clauses, top, _)) =
        (one_of("pP"), gap, tag_no_case("wcnf"), count(), count(), opt(count()), end_of_line).parse(input)?;
    Ok((rest, header_token(variables, Header { format: Format::Wcnf, clauses, top, ..Header::default() })))
}

fn header_token(variables: u64, header: Header) -> Token {
    match u32::try_from(variables) {
        Ok(variables @ ..=MAX_VARIABLE) => Token::Header(Header { variables, ..header }),
        _ => Token::Flaw(Flaw::LargeHeader),
    }
}

fn gap(input: &[u8]) -> Parsed<'_, usize> {
    many1_count(alt((take_while1(is_blank), odd_space))).parse(input)
}

/// Succeeds if only blanks and a comment are left in the line, and consumes nothing.
fn end_of_line(input: &[u8]) -> Parsed<'_, ()> {
    value((), peek((word_end, take_while(is_blank), alt((line_end, eof, comment))))).parse(input)
}

/// Parses the tokens that can stand only at the start of a line.
fn line_token(input: &[u8]) -> Parsed<'_, Token> {
    let blanks = || take_while(is_blank);
    let alone = peek((blanks(), opt(tag("0")), blanks(), alt((line_end, eof, comment))));
    let flawed_line = |flaw| value(Token::Flaw(flaw), rest_of_line);
    alt((
        value(Token::End, (tag("%"), alone)),
        preceded(tag("%"), flawed_line(Flaw::Percent)),
        header,
        |input| match Foreign::of_line(input) {
            Some(format) => flawed_line(Flaw::Foreign(format)).parse(input),
            None => Err(nom::Err::Error(())),
        },
        preceded((one_of("pP"), alt((word_end, tag_no_case("cnf")))), flawed_line(Flaw::Header)),
    ))
    .parse(input)
}

fn header(input: &[u8]) -> Parsed<'_, Token> {
    let count = || preceded((gap, opt(tag("+"))), digit1).map(magnitude);
    let (rest, (_, _, _, variables, clauses, _)) =
        (one_of("pP"), gap, tag_no_case("cnf"), count(), count(), word_end).parse(input)?;
    let third = verify(count(), |count| (1..=MAX_VARIABLE.into()).contains(count));
    let (rest, projected) = opt(terminated(third.map(|count| count as u32), end_of_line)).parse(rest)?;
    // Further counts would silently join the first clause, so the line must close any that it opens.
    let (_, line) = rest_of_line(rest)?;
    let tokens = || Tokens::new(line, TokeniserState::InLine).map(|(token, _)| token);
    if tokens().any(|token| matches!(token, Token::Literal(_) | Token::OddLiteral(_)))
        && !tokens().any(|token| token == Token::Zero)
    {
        return Err(nom::Err::Error(()));
    }
    Ok((rest, header_token(variables, Header { clauses, projected, ..Header::default() })))
}

fn word(input: &[u8]) -> Parsed<'_, usize> {
    many1_count(preceded(not(word_end), take(1usize))).parse(input)
}

fn clause_token(input: &[u8]) -> Parsed<'_, Token> {
    alt((
        number,
        value(Token::Comment, comment),
        value(Token::Flaw(Flaw::Comma), tag(",")),
        value(Token::Flaw(Flaw::OddSpace), alt((odd_space, invisible))),
        value(Token::Flaw(Flaw::Word), word),
    ))
    .parse(input)
}

fn number(input: &[u8]) -> Parsed<'_, Token> {
    let sign = opt(alt((tag("-"), tag("+"), odd_minus)));
    let (rest, (sign, digits, _)) = (sign, digit1, word_end).parse(input)?;
    let token = match (magnitude(digits), sign) {
        (0, None) if digits.len() == 1 => Token::Zero,
        // `-0` and the `000` of `1,000` are mistakes, and must not end a clause.
        (0, _) => Token::Flaw(Flaw::Word),
        (number, _) if number > MAX_VARIABLE.into() => Token::Flaw(Flaw::LargeVariable),
        (number, None | Some(b"+")) => Token::Literal(Var::new(number as u32).lit(true)),
        (number, Some(b"-")) => Token::Literal(Var::new(number as u32).lit(false)),
        (number, Some(_)) => Token::OddLiteral(Var::new(number as u32).lit(false)),
    };
    Ok((rest, token))
}

pub(super) fn magnitude(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |sum: u64, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()))
}

fn comment(input: &[u8]) -> Parsed<'_, &[u8]> {
    recognize((one_of("cC"), rest_of_line)).parse(input)
}

fn rest_of_line(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_till(is_break).parse(input)
}

fn line_end(input: &[u8]) -> Parsed<'_, &[u8]> {
    alt((tag("\n"), tag("\r\n"), tag("\r"))).parse(input)
}

/// Succeeds at the end of a word, and consumes nothing.
fn word_end(input: &[u8]) -> Parsed<'_, &[u8]> {
    let ascii = verify(take(1usize), |byte: &[u8]| ends_word(byte[0]));
    peek(alt((ascii, eof, odd_space))).parse(input)
}

fn odd_space(input: &[u8]) -> Parsed<'_, &[u8]> {
    character(input, |c| {
        matches!(c, '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}')
    })
}

/// Parses a zero-width character. It does not end a word, since `1` and `2` with one between look like `12`.
fn invisible(input: &[u8]) -> Parsed<'_, &[u8]> {
    character(input, |c| matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}'))
}

fn odd_minus(input: &[u8]) -> Parsed<'_, &[u8]> {
    character(input, |c| matches!(c, '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}'))
}

/// Parses one UTF-8 character beyond ASCII that is `wanted`.
fn character(input: &[u8], wanted: fn(char) -> bool) -> Parsed<'_, &[u8]> {
    let length = input.first().map_or(0, |byte| byte.leading_ones() as usize);
    let is_wanted = |bytes: &[u8]| str::from_utf8(bytes).is_ok_and(|text| text.starts_with(wanted));
    verify(take(length), is_wanted).parse(input)
}
