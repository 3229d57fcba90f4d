//! Telling the kinds of certificate apart by content. Whatever is read is checked, so a wrong guess
//! could not make a verdict wrong. Where the start of a proof fits both DRAT and LRAT, more of
//! it is read, and then the LRAT checker is asked.

#[cfg(test)]
mod tests;

use tierce_checker::{Batch, Formula, Lemma, LratChecker, Step};

use crate::formats::certificate::extension::Label;
use crate::formats::certificate::{
    Answer, DSR_ADD, DSR_DELETE, Dialect, Encoding, Expected, Form, Kind, LONGEST_WORD, LSR_ADD, LSR_DELETE,
    Malformed, Place, ProofReader, Rule, Scanner, Syntax, Witness, census, fields, is_integer, number,
};

/// How much of a certificate is looked at first, and by what factor that grows while it is unclear.
const FIRST_SAMPLE: usize = 64 << 10;
const GROWTH: usize = 4;
const LARGEST_SAMPLE: usize = 256 << 20;
/// DRAT that was misread does not give this many LRAT lemmas that check.
const ENOUGH_LEMMAS: usize = 16;
/// Text has fewer control bytes than one in this many, and a long binary clause has more.
const TEXT_PER_CONTROL: usize = 32;

/// What a proof is checked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CheckPurpose {
    Verdict,
    Lemmas,
}

/// Tells the kind of the certificate, and moves past its leading comments. A proof's rule shows only as it
/// is read, so the rule is RAT unless `expected` gives another.
pub fn kind(
    scanner: &mut Scanner<'_>,
    expected: Expected,
    formula: &Formula,
    goal: CheckPurpose,
) -> Result<Kind, Malformed> {
    if census::is_ahead(scanner)? {
        return Err(Malformed::At(
            scanner.place(),
            "this is the certificate of a count, not of a verdict".into(),
        ));
    }
    if let Some(label) = Label::ahead(scanner)? {
        let reason = match label {
            Label::Optimum => {
                "this is the certificate of an optimum, not of a verdict, and its formula is WCNF"
            }
            Label::Equivalence => {
                "this is the certificate of an equivalence; name the second formula with `--against`"
            }
        };
        return Err(Malformed::At(scanner.place(), reason.into()));
    }
    let stated = match expected.kind {
        Some(Kind::Proof(dialect)) => Some(dialect),
        Some(kind) => return Ok(kind),
        None => None,
    };
    if expected.encoding != Some(Encoding::Binary) {
        scanner.skip_preamble()?;
    }
    let place = scanner.place();
    let mut size = FIRST_SAMPLE;
    loop {
        let bytes = scanner.ahead(size + 1)?;
        let (bytes, is_whole) = (&bytes[..bytes.len().min(size)], bytes.len() <= size);
        let sample = Sample { bytes, is_whole, formula };
        let guess = match (expected.encoding.unwrap_or_else(|| sample.encoding()), stated) {
            (Encoding::Binary, Some(dialect)) => {
                Guess::sure(Kind::Proof(Dialect { is_binary: true, ..dialect }))
            }
            (Encoding::Binary, None) => sample.binary_proof(goal),
            (Encoding::Text, _) => sample.text(stated, place)?,
        };
        if guess.is_sure || sample.is_whole || size >= LARGEST_SAMPLE {
            return Ok(guess.kind);
        }
        size *= GROWTH;
    }
}

struct Guess {
    kind: Kind,
    /// A guess that is not sure may change with a longer sample.
    is_sure: bool,
}

impl Guess {
    fn sure(kind: Kind) -> Guess {
        Guess { kind, is_sure: true }
    }

    fn proof(syntax: Syntax, is_binary: bool) -> Guess {
        Guess::sure(Kind::Proof(dialect(syntax, is_binary)))
    }
}

fn dialect(syntax: Syntax, is_binary: bool) -> Dialect {
    Dialect { syntax, rule: Rule::Rat, is_binary }
}

/// The start of a certificate for a formula.
struct Sample<'a> {
    bytes: &'a [u8],
    is_whole: bool,
    formula: &'a Formula,
}

impl Sample<'_> {
    fn encoding(&self) -> Encoding {
        match self.bytes {
            [b'a' | b'd', ..] => {}
            [DSR_ADD..=LSR_DELETE, ..] | [b'o', 1..b'\t', ..] => return Encoding::Binary,
            // This is binary FRAT whose first id is no control byte.
            [b'o', ..] if self.bytes.contains(&0) && self.read(Syntax::Frat, true).broken_at.is_none() => {
                return Encoding::Binary;
            }
            _ => return Encoding::Text,
        }
        let is_control =
            |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace() && **byte != 0x1b;
        let controls =
            self.bytes.iter().filter(is_control).count() - usize::from(self.bytes.ends_with(b"\x1a"));
        let is_binary = self.bytes.contains(&0) || controls * TEXT_PER_CONTROL > self.bytes.len();
        if is_binary { Encoding::Binary } else { Encoding::Text }
    }

    /// Tells binary DRAT from binary LRAT. A hint of 50 is the byte `d`, and a deletion of positive literals
    /// is also one of ids, so both readings may get far.
    fn binary_proof(&self, goal: CheckPurpose) -> Guess {
        match self.bytes {
            [b'o', ..] => return Guess::proof(Syntax::Frat, true),
            [DSR_ADD | DSR_DELETE, ..] => return Guess::proof(Syntax::Bare, true),
            [LSR_ADD | LSR_DELETE, ..] => return Guess::proof(Syntax::Hinted, true),
            _ => {}
        }
        let drat = self.read(Syntax::Bare, true);
        let lrat = self.read(Syntax::Hinted, true);
        let is_lrat = match (drat.broken_at, lrat.broken_at) {
            // Wrong LRAT lemmas would hold as DRAT, with their ids for new pivots.
            (None, None)
                if goal == CheckPurpose::Lemmas && !drat.is_refutation && lrat.first_id > self.inputs() =>
            {
                true
            }
            (None, None) => return self.try_lrat(lrat, true),
            (None, Some(_)) => false,
            (Some(_), None) => true,
            (Some(as_drat), Some(as_lrat)) => as_lrat > as_drat && lrat.first_id > self.inputs(),
        };
        Guess::proof(Syntax::hinted_if(is_lrat), true)
    }

    fn text(&self, stated: Option<Dialect>, place: Place) -> Result<Guess, Malformed> {
        let answer = Answer::read(Scanner::new(Box::new(self.bytes)))?;
        if stated.is_none()
            && answer.sat.is_some()
            && answer.models.iter().any(|values| values.form != Form::Opening)
        {
            return Ok(Guess::sure(Kind::Answer));
        }
        let foreign = |what: &str| Err(Malformed::At(place, what.into()));
        match (self.bytes, stated) {
            (bytes, _) if bytes.starts_with(b"pseudo-Boolean proof") => foreign(
                "this is a VeriPB proof, which is not checked; have the tool write SR or DRAT instead",
            ),
            ([b'o' | b'a', b' ', b'0'..=b'9' | b'x', ..], _) => Ok(Guess::proof(Syntax::Frat, false)),
            ([b'p', b' ', ..], _) => foreign("this is a formula, not a certificate; the formula comes first"),
            (_, Some(dialect)) => Ok(Guess::sure(Kind::Proof(dialect))),
            ([b'{', ..], None) => {
                let has_label = Witness::has_label(self.bytes);
                let is_log = !has_label && answer.has_answer();
                Ok(Guess {
                    kind: if is_log { Kind::Answer } else { Kind::Witness },
                    is_sure: has_label || is_log,
                })
            }
            (_, None) => Ok(self.proof_or_log(&answer)),
        }
    }

    /// Text LRAT is also well-formed DRAT. So its lines decide, and a bad LRAT proof is rejected as
    /// one, whatever its numbers would prove as clauses.
    fn proof_or_log(&self, answer: &Answer) -> Guess {
        // The sample may end inside a word.
        let cut = self.bytes.iter().rposition(u8::is_ascii_whitespace).filter(|_| !self.is_whole);
        let lines = self.bytes[..cut.unwrap_or(self.bytes.len())].split(|byte| matches!(byte, b'\n' | b'\r'));
        let shapes: Vec<LineShape> = lines.map(|line| LineShape::of(line, self.inputs())).collect();
        // Anything may follow a proof, so only the lines before the first words count.
        let opening = shapes.split(|&shape| shape == LineShape::Words).next().unwrap_or_default();
        let count = |shape| opening.iter().filter(|&&other| other == shape).count();
        let drat = count(LineShape::Drat);
        let lrat = count(LineShape::Lrat);
        let is_log = opening.len() < shapes.len() || count(LineShape::Prefixed) > 0 || answer.has_answer();
        if drat + lrat + count(LineShape::Steps) == 0 && is_log {
            return Guess::sure(Kind::Answer);
        }
        if lrat > drat {
            return Guess::proof(Syntax::Hinted, false);
        }
        let reading = self.read(Syntax::Hinted, false);
        // A tie is damaged LRAT, unless the text ends in DRAT's empty clause.
        let is_damaged = lrat > 0 && lrat == drat && reading.first_id > self.inputs();
        if is_damaged && !self.bytes.trim_ascii_end().ends_with(b"\n0") {
            return Guess::proof(Syntax::Hinted, false);
        }
        match reading.broken_at {
            Some(_) => Guess::proof(Syntax::Bare, false),
            None => self.try_lrat(reading, false),
        }
    }

    /// Guesses LRAT if its checker accepts what was read as such, with witnesses or without.
    fn try_lrat(&self, mut reading: ParsedSample, is_binary: bool) -> Guess {
        let accepts = |batches: &[Batch]| {
            let mut checker = LratChecker::new(self.formula);
            batches.iter().flat_map(Batch::steps).all(|step| checker.step(step).is_ok())
                && (checker.is_refuted() || !self.is_whole)
        };
        let mut holds = reading.lemmas > 0 && accepts(&reading.batches);
        if !holds && reading.batches.iter().any(Batch::has_witnesses) {
            for batch in &mut reading.batches {
                batch.join_witnesses();
            }
            holds = accepts(&reading.batches);
        }
        let is_sure =
            reading.is_refutation || reading.lemmas >= ENOUGH_LEMMAS || reading.lemmas > 0 && !holds;
        Guess { is_sure, ..Guess::proof(Syntax::hinted_if(holds), is_binary) }
    }

    fn inputs(&self) -> u64 {
        self.formula.clause_count() as u64
    }

    fn read(&self, syntax: Syntax, is_binary: bool) -> ParsedSample {
        let mut reader = ProofReader::new(Scanner::new(Box::new(self.bytes)), dialect(syntax, is_binary));
        let mut reading = ParsedSample::default();
        loop {
            let mut batch = Batch::default();
            let has_more = reader.fill(&mut batch);
            reading.take(batch);
            match has_more {
                Ok(true) if !reading.is_refutation => {}
                Err(_) if !reading.is_refutation => {
                    // The sample may end inside a number.
                    let is_cut =
                        !self.is_whole && reader.offset() + LONGEST_WORD as u64 > self.bytes.len() as u64;
                    return ParsedSample { broken_at: (!is_cut).then(|| reader.offset()), ..reading };
                }
                _ => return reading,
            }
        }
    }
}

/// A sample as read in one format.
#[derive(Default)]
struct ParsedSample {
    batches: Vec<Batch>,
    lemmas: usize,
    /// The id of the first lemma, or 0.
    first_id: u64,
    /// Whether the sample has the empty clause, after which anything may follow.
    is_refutation: bool,
    broken_at: Option<u64>,
}

impl ParsedSample {
    fn take(&mut self, batch: Batch) {
        for step in batch.steps() {
            if let Step::Add(Lemma { id, lits, .. }) = step {
                if self.lemmas == 0 {
                    self.first_id = id.0;
                }
                self.lemmas += 1;
                self.is_refutation |= lits.is_empty();
            }
        }
        self.batches.push(batch);
    }
}

/// What a line of text looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineShape {
    /// The line is one clause.
    Drat,
    /// The line has an id, and then `d` or more than one list.
    Lrat,
    /// The line has several steps, or the end of one.
    Steps,
    /// The line has numbers but no 0, as part of a step or statistics have.
    Numbers,
    /// The line has numbers but no 0, and then a comment, as after a time stamp.
    Prefixed,
    Words,
    /// The line is blank, a comment or a status, which proofs and logs may both have.
    Neutral,
}

impl LineShape {
    fn of(line: &[u8], inputs: u64) -> LineShape {
        let own: Vec<&[u8]> = fields(line).take_while(|field| !matches!(field[0], b'c' | 0x1a)).collect();
        let zeros = own.iter().filter(|field| **field == b"0").count();
        match own[..] {
            [] | [b"s", ..] => LineShape::Neutral,
            _ if !own.iter().all(|field| is_integer(field) || *field == b"d") => LineShape::Words,
            _ if zeros == 0 && own.len() < fields(line).count() => LineShape::Prefixed,
            [id, b"d", ..] if id[0].is_ascii_digit() && zeros <= 1 + usize::from(id == b"0") => {
                LineShape::Lrat
            }
            [.., b"0"] if zeros == 1 => LineShape::Drat,
            [id, ..] if matches!(id[0], b'1'..=b'9') && matches!(zeros, 1 | 2) => {
                // `2 0 0` is two clauses, since the id of an input would be taken.
                let is_new = number(id).is_some_and(|id| id as u64 > inputs);
                if is_new || !own.ends_with(&[b"0", b"0"]) { LineShape::Lrat } else { LineShape::Steps }
            }
            _ if zeros == 0 => LineShape::Numbers,
            _ => LineShape::Steps,
        }
    }
}
