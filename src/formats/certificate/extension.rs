//! The file formats of the certificates that extend a formula step by step: that of an optimum, and that of
//! an equivalence. After a label, each line is a step that opens with its keyword. docs/formats.md has both.

use std::fmt;
use std::io::{self, Write};

use tierce_checker::{Lit, Var};

use super::scanner::{ListEnd, Malformed, Place, Scanner, Word};

const VERSION: i64 = 1;
/// All weights together are below 2^96, and the scanner cuts a much longer word short.
const MOST_DIGITS: usize = 29;
/// Text LRAT has no `e`, so the first letter of this line shows where a proof ends.
pub const END_OF_PROOF: &str = "end";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Optimum,
    Equivalence,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExtensionStep {
    /// The steps from here on show that the first formula implies the second.
    Forward,
    /// The steps from here on show that the second formula implies the first.
    Backward,
    And(Vec<Lit>),
    Image {
        helper: Lit,
        image: Lit,
    },
    Counter {
        weight: u128,
        inputs: Vec<Lit>,
    },
    /// The counter with this index gets its next output. The file counts them from 1.
    Output(usize),
    Lemma(Vec<Lit>),
    /// The proof of the lemmas before this step follows it, and [`read_proof`] must be called next.
    Proof,
    Model(Vec<Var>),
}

impl Label {
    /// Returns the ending of the certificate's name, which is also the end of its label.
    pub const fn ending(self) -> &'static str {
        match self {
            Label::Optimum => "optimum",
            Label::Equivalence => "equivalence",
        }
    }

    fn text(self) -> String {
        format!("tierce-{}", self.ending())
    }

    /// Returns the label with which the rest of the input starts, if it has one.
    pub fn ahead(scanner: &mut Scanner<'_>) -> io::Result<Option<Label>> {
        let start = scanner.ahead(Label::Equivalence.text().len())?;
        Ok([Label::Optimum, Label::Equivalence]
            .into_iter()
            .find(|label| start.starts_with(label.text().as_bytes())))
    }

    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{} {VERSION}", self.text())
    }

    pub fn read(self, scanner: &mut Scanner<'_>) -> Result<(), Malformed> {
        let (place, label) = (scanner.place(), self.text());
        if scanner.word()? != Word::Other(label.as_bytes()) {
            return Err(Malformed::At(
                place,
                format!("the certificate of an {} starts with `{label}`", self.ending()),
            ));
        }
        match scanner.word()? {
            Word::Number(VERSION) => Ok(()),
            _ => Err(Malformed::At(place, "this version is unknown; a newer Tierce may read it".into())),
        }
    }
}

impl ExtensionStep {
    /// Returns the next step with its line, or `None` at the end of the file.
    pub fn read(scanner: &mut Scanner<'_>) -> Result<Option<(ExtensionStep, Place)>, Malformed> {
        let (place, keyword) = loop {
            match (scanner.place(), scanner.word()?) {
                (_, Word::LineEnd) => {}
                (_, Word::End) => return Ok(None),
                (place, Word::Other(keyword)) => break (place, keyword.to_vec()),
                (place, Word::Number(_)) => break (place, Vec::new()),
            }
        };
        let malformed = |what: &str| Malformed::At(place, what.into());
        let step = match &keyword[..] {
            b"forward" => ExtensionStep::Forward,
            b"backward" => ExtensionStep::Backward,
            b"a" => ExtensionStep::And(literals(scanner)?),
            b"i" => match literals(scanner)?[..] {
                [helper, image] => ExtensionStep::Image { helper, image },
                _ => return Err(malformed("expected a helper and its image")),
            },
            b"s" => {
                let weight = whole_number(scanner)?.ok_or_else(|| malformed("expected a weight"))?;
                ExtensionStep::Counter { weight, inputs: literals(scanner)? }
            }
            b"o" => {
                let index = whole_number(scanner)?.and_then(|number| number.checked_sub(1)?.try_into().ok());
                ExtensionStep::Output(index.ok_or_else(|| malformed("expected the number of a counter"))?)
            }
            b"l" => ExtensionStep::Lemma(literals(scanner)?),
            b"proof" => ExtensionStep::Proof,
            b"m" => {
                let true_one = |lit: Lit| lit.is_positive().then(|| lit.var());
                let true_ones: Option<_> = literals(scanner)?.into_iter().map(true_one).collect();
                ExtensionStep::Model(true_ones.ok_or_else(|| malformed("a model lists its true variables"))?)
            }
            _ => return Err(malformed("this line is no step of the certificate")),
        };
        Ok(Some((step, place)))
    }
}

impl fmt::Display for ExtensionStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExtensionStep::Forward => f.write_str("forward"),
            ExtensionStep::Backward => f.write_str("backward"),
            ExtensionStep::And(inputs) => write_list(f, "a", inputs),
            ExtensionStep::Image { helper, image } => write_list(f, "i", &[helper, image]),
            ExtensionStep::Counter { weight, inputs } => write_list(f, &format!("s {weight}"), inputs),
            ExtensionStep::Output(index) => write!(f, "o {}", index + 1),
            ExtensionStep::Lemma(lits) => write_list(f, "l", lits),
            ExtensionStep::Proof => f.write_str("proof"),
            ExtensionStep::Model(true_ones) => write_list(f, "m", true_ones),
        }
    }
}

/// Gives `read` the text LRAT that follows [`ExtensionStep::Proof`].
pub fn read_proof<T, E: From<Malformed>>(
    scanner: &mut Scanner<'_>,
    read: impl FnOnce(Scanner<'_>) -> Result<T, E>,
) -> Result<T, E> {
    let result = scanner.section(END_OF_PROOF.as_bytes()[0], read).map_err(Malformed::from)??;
    if scanner.word().map_err(Malformed::from)? != Word::Other(END_OF_PROOF.as_bytes()) {
        return Err(Malformed::At(scanner.place(), format!("a proof ends with `{END_OF_PROOF}`")).into());
    }
    Ok(result)
}

fn write_list(f: &mut fmt::Formatter<'_>, opening: &str, items: &[impl fmt::Display]) -> fmt::Result {
    f.write_str(opening)?;
    for item in items {
        write!(f, " {item}")?;
    }
    f.write_str(" 0")
}

fn literals(scanner: &mut Scanner<'_>) -> Result<Vec<Lit>, Malformed> {
    let mut lits = Vec::new();
    let take = |is_negative: bool, number| lits.push(Var::new(number as u32).lit(!is_negative));
    match scanner.text_list(i32::MAX as u64, false, take)? {
        ListEnd::Closed => Ok(lits),
        _ => Err(Malformed::At(scanner.place(), "the certificate is cut short".into())),
    }
}

fn whole_number(scanner: &mut Scanner<'_>) -> io::Result<Option<u128>> {
    Ok(match scanner.word()? {
        Word::Number(number) => number.try_into().ok(),
        Word::Other(digits) if digits.len() <= MOST_DIGITS => {
            str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok())
        }
        _ => None,
    })
}
