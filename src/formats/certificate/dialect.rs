//! The clausal proof formats (DRAT, LRAT, FRAT and their PR and SR extensions), their names and their file
//! endings.

use std::path::Path;

use tierce_checker::{Batch, Lemma, Step, witness_parts};

use crate::base::files;

use super::scanner::Place;

/// How a proof is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofFormat {
    /// DRAT as text.
    Drat,
    /// DRAT in the binary encoding.
    BinaryDrat,
    /// LRAT as text.
    Lrat,
    /// LRAT in the binary encoding.
    BinaryLrat,
}

/// The parts that a step of a proof has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// A step has literals alone, as in DRAT.
    Bare,
    /// A step has an id, literals and hints, as in LRAT.
    Hinted,
    /// The proof is FRAT, which is read as if it had no hints, and is never written.
    Frat,
}

impl Syntax {
    pub fn hinted_if(is_hinted: bool) -> Syntax {
        if is_hinted { Syntax::Hinted } else { Syntax::Bare }
    }
}

/// The redundancy rule that a proof's lemmas need. Each rule includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// Resolution asymmetric tautology, for which no witness is written.
    #[default]
    Rat,
    /// Propagation redundancy, whose witness makes literals true.
    Pr,
    /// Substitution redundancy, whose witness also maps literals to other literals.
    Sr,
}

impl Rule {
    pub fn of(step: Step<'_>) -> Rule {
        match step {
            Step::Delete { .. } | Step::Add(Lemma { witness: [], .. }) => Rule::Rat,
            Step::Add(Lemma { witness, .. }) if witness_parts(witness).0.len() == witness.len() => Rule::Pr,
            Step::Add(_) => Rule::Sr,
        }
    }

    pub fn of_batch(batch: &Batch) -> Rule {
        if batch.has_witnesses() { batch.steps().map(Rule::of).max().unwrap_or_default() } else { Rule::Rat }
    }
}

/// Any proof format that is read. [`ProofFormat`] has only those that the library writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub syntax: Syntax,
    pub rule: Rule,
    pub is_binary: bool,
}

/// The file endings of proofs, each with the format that it stands for.
const ENDINGS: [(&str, Syntax, Rule); 11] = [
    (".lrat", Syntax::Hinted, Rule::Rat),
    (".drat", Syntax::Bare, Rule::Rat),
    (".rup", Syntax::Bare, Rule::Rat),
    (".drup", Syntax::Bare, Rule::Rat),
    (".lpr", Syntax::Hinted, Rule::Pr),
    (".dpr", Syntax::Bare, Rule::Pr),
    (".pr", Syntax::Bare, Rule::Pr),
    (".lsr", Syntax::Hinted, Rule::Sr),
    (".dsr", Syntax::Bare, Rule::Sr),
    (".sr", Syntax::Bare, Rule::Sr),
    (".frat", Syntax::Frat, Rule::Rat),
];

impl Dialect {
    pub const fn text(syntax: Syntax, rule: Rule) -> Dialect {
        Dialect { syntax, rule, is_binary: false }
    }

    pub fn endings() -> [&'static str; ENDINGS.len()] {
        ENDINGS.map(|(ending, ..)| ending)
    }

    /// Returns the text format that the ending of a file's name stands for.
    pub fn named_by(path: &Path) -> Option<Dialect> {
        let named = files::ending(path);
        let &(_, syntax, rule) = ENDINGS.iter().find(|(ending, ..)| *ending == named)?;
        Some(Dialect::text(syntax, rule))
    }

    /// Chooses the format for a file by its name and by what was `asked` for, and takes `usual` if neither
    /// says. The error tells why the name cannot be honoured.
    pub fn for_file(path: &Path, asked: Option<Dialect>, usual: Dialect) -> Result<Dialect, String> {
        match (Dialect::named_by(path), asked) {
            (Some(named), _) if named.syntax == Syntax::Frat => {
                Err("is named as FRAT, which is read but never written".into())
            }
            (Some(named), Some(asked)) if named.syntax != asked.syntax => {
                let written = Dialect { rule: named.rule.min(asked.rule), ..asked };
                Err(format!("is named as {}, but would get {}", named.name(), written.name()))
            }
            (Some(named), Some(asked)) => Ok(Dialect { rule: named.rule.min(asked.rule), ..named }),
            (named, asked) => Ok(named.or(asked).unwrap_or(usual)),
        }
    }

    /// Whether a proof in the other dialect is also one in this.
    pub fn includes(self, other: Dialect) -> bool {
        Dialect { rule: self.rule, ..other } == self && other.rule <= self.rule
    }

    /// Whether the name promises a proof without new variables.
    pub fn names_rup(path: &Path) -> bool {
        matches!(&*files::ending(path), ".rup" | ".drup")
    }

    pub fn is_hinted(self) -> bool {
        self.syntax == Syntax::Hinted
    }

    /// Interprets a number in [`Batch::places`], which is a byte offset in a binary proof and a line in a
    /// text.
    pub fn place(self, number: u64) -> Place {
        if self.is_binary { Place::Byte(number) } else { Place::Line(number) }
    }

    pub fn name(self) -> &'static str {
        let [text, binary] = match (self.syntax, self.rule) {
            (Syntax::Bare, Rule::Rat) => ["DRAT", "binary DRAT"],
            (Syntax::Bare, Rule::Pr) => ["DPR", "binary DPR"],
            (Syntax::Bare, Rule::Sr) => ["DSR", "binary DSR"],
            (Syntax::Hinted, Rule::Rat) => ["LRAT", "binary LRAT"],
            (Syntax::Hinted, Rule::Pr) => ["LPR", "binary LPR"],
            (Syntax::Hinted, Rule::Sr) => ["LSR", "binary LSR"],
            (Syntax::Frat, _) => ["FRAT", "binary FRAT"],
        };
        if self.is_binary { binary } else { text }
    }

    /// Returns the usual ending of a file's name, without its dot.
    pub fn ending(self) -> String {
        Dialect { is_binary: false, ..self }.name().to_ascii_lowercase()
    }
}

impl From<ProofFormat> for Dialect {
    fn from(format: ProofFormat) -> Dialect {
        let (syntax, is_binary) = match format {
            ProofFormat::Drat => (Syntax::Bare, false),
            ProofFormat::BinaryDrat => (Syntax::Bare, true),
            ProofFormat::Lrat => (Syntax::Hinted, false),
            ProofFormat::BinaryLrat => (Syntax::Hinted, true),
        };
        Dialect { syntax, rule: Rule::Rat, is_binary }
    }
}
