//! Telling the kinds of certificate apart by content. A wrong guess can only reject a good
//! certificate, since whatever is read is checked.

use super::scanner::{Malformed, Place, Scanner, Word};
use super::{Batch, ProofFormat, ProofReader, Step};

/// How much of a certificate is looked at.
const SAMPLE: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Proof(ProofFormat),
    Witness,
    /// A solver's output or result file.
    Answer,
}

/// What the user has said about a certificate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expected {
    pub kind: Option<Kind>,
    /// Overrides the encoding of a proof. Otherwise content decides, even if `kind` is given.
    pub is_binary: Option<bool>,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Proof(format) => format.name(),
            Kind::Witness => "witness",
            Kind::Answer => "model",
        }
    }

    /// Moves past leading comments. `inputs` is the number of the formula's clauses.
    pub fn of(scanner: &mut Scanner<'_>, expected: Expected, inputs: usize) -> Result<Kind, Malformed> {
        let said_lrat = match expected.kind {
            Some(Kind::Proof(format)) => Some(format.is_lrat()),
            Some(kind) => return Ok(kind),
            None => None,
        };
        if expected.is_binary != Some(true) {
            skip_comments(scanner)?;
        }
        let place = Place::Line(scanner.line);
        let sample = scanner.ahead(SAMPLE)?;
        let sample = &sample[..sample.len().min(SAMPLE)];
        if expected.is_binary.unwrap_or_else(|| is_binary(sample)) {
            let is_lrat = said_lrat.unwrap_or_else(|| is_binary_lrat(sample, inputs));
            return Ok(Kind::Proof(ProofFormat::new(is_lrat, true)));
        }
        let foreign = |what: &str| Err(Malformed::At(place, what.into()));
        match sample {
            _ if sample.starts_with(b"pseudo-Boolean proof") => {
                foreign("this is a VeriPB proof; only DRAT, RUP and LRAT are checked")
            }
            [b'o', b' ', b'0'..=b'9', ..] => {
                foreign("this is a FRAT proof; only DRAT, RUP and LRAT are checked")
            }
            [b'p', b' ', ..] => foreign("this is a formula, not a certificate; the formula comes first"),
            _ if said_lrat.is_some() => Ok(Kind::Proof(ProofFormat::new(said_lrat == Some(true), false))),
            [b'{', ..] => Ok(Kind::Witness),
            // A log may open with anything, such as a date.
            _ if sample
                .split(|&byte| byte == b'\n')
                .any(|line| line.starts_with(b"s SAT") || line.starts_with(b"v ")) =>
            {
                Ok(Kind::Answer)
            }
            [] | [b'd' | b'-', b' ' | b'\t' | b'0'..=b'9', ..] | [b'0'..=b'9', ..] => {
                Ok(Kind::Proof(ProofFormat::new(is_text_lrat(sample), false)))
            }
            _ => Ok(Kind::Answer),
        }
    }
}

fn skip_comments(scanner: &mut Scanner<'_>) -> Result<(), Malformed> {
    loop {
        scanner.skip_blanks()?;
        match scanner.ahead(8)? {
            [b'c' | b'\r' | b'\n', ..] => drop(scanner.word()?),
            // Glucose opens its proofs so.
            text if text.starts_with(b"o proof") => scanner.skip_line()?,
            _ => return Ok(()),
        }
    }
}

fn is_binary(sample: &[u8]) -> bool {
    let is_text = |byte: &u8| matches!(byte, b'd' | b'-' | b'0'..=b'9') || byte.is_ascii_whitespace();
    match sample {
        [b'a' | b'd', ..] if !sample.contains(&0) && memchr::memmem::find(sample, b"\ns ").is_some() => false,
        [b'a', ..] => true,
        [b'd', ..] => {
            sample.contains(&0) || !sample.iter().take_while(|&&byte| byte != b'c').take(8).all(is_text)
        }
        _ => false,
    }
}

/// An LRAT line opens with an id, and has a `d` after it or goes on after its first 0.
fn is_text_lrat(sample: &[u8]) -> bool {
    let mut scanner = Scanner::new(Box::new(sample));
    let Ok(Word::Number(id @ 0..)) = scanner.word() else { return false };
    loop {
        match scanner.word() {
            Ok(Word::Other(b"d")) => return true,
            Ok(Word::Number(0)) => return id > 0 && matches!(scanner.word(), Ok(Word::Number(_))),
            Ok(Word::Number(_)) => {}
            _ => return false,
        }
    }
}

/// Reads the sample both ways. A hint of 50 is the byte `d`, so both may get to its end; then it
/// is LRAT if the ids and hints make sense.
fn is_binary_lrat(sample: &[u8], inputs: usize) -> bool {
    let read = |format| {
        let (mut reader, mut batch) =
            (ProofReader::new(Scanner::new(Box::new(sample)), format), Batch::default());
        let (mut last, mut is_plausible) = (inputs as u64, true);
        loop {
            batch.clear();
            let has_more = reader.fill(&mut batch);
            for step in batch.steps() {
                is_plausible &= match step {
                    Step::Add { id, lits, hints } => {
                        let is_usable =
                            |hint: &super::Hint| hint.id() < id && !(lits.is_empty() && hint.is_candidate());
                        id.0 > std::mem::replace(&mut last, id.0) && hints.iter().all(is_usable)
                    }
                    Step::Delete { id, .. } => (1..=last).contains(&id.0),
                };
            }
            if !matches!(has_more, Ok(true)) {
                // The sample may end inside a number or a step.
                let is_whole =
                    has_more.is_ok() || sample.len() == SAMPLE && reader.offset() + 10 > SAMPLE as u64;
                return (
                    if is_whole { u64::MAX } else { reader.offset() },
                    is_plausible,
                    is_whole || last > inputs as u64,
                );
            }
        }
    };
    let ((as_drat, ..), (as_lrat, is_plausible, has_evidence)) =
        (read(ProofFormat::BinaryDrat), read(ProofFormat::BinaryLrat));
    as_lrat > as_drat && (is_plausible || as_lrat == u64::MAX)
        || as_lrat == as_drat && is_plausible && has_evidence
}
