//! The map from a simplified formula back to its original. docs/formats.md has the format.

use std::io::{self, Write};

use sha2::{Digest, Sha256};
use tierce_checker::{ClauseId, Formula, Lemma, Lit, MAX_VARIABLE, Step, Var, WRITE_CHUNK};

use super::scanner::{ListEnd, Malformed, Place, Scanner, Word};
use super::{Derivation, Dialect, ProofReader, Rule, Syntax};
use crate::base::cnf::Origin;
use crate::base::text::hex;

const FORMAT: &str = "tierce-map";
/// Version 1 differs only in that its derivation has no witnesses.
const VERSION: i64 = 2;

pub struct Map {
    /// The hash of the original formula.
    pub hash: String,
    /// The simplified formula, with the variables that its file has.
    pub simplified: Formula,
    pub origin: Origin,
}

impl Map {
    /// The format of the derivation.
    pub const DERIVATION: Dialect = Dialect::text(Syntax::Hinted, Rule::Sr);

    /// Hashes the clauses alone, so that comments, layout and compression do not matter.
    pub fn hash_of(formula: &Formula) -> String {
        let mut hasher = Sha256::new();
        let mut bytes = Vec::new();
        for clause in formula.clauses() {
            for number in clause.iter().map(|lit| lit.to_dimacs()).chain([0]) {
                bytes.extend_from_slice(&number.to_le_bytes());
            }
            if bytes.len() >= WRITE_CHUNK {
                hasher.update(&bytes);
                bytes.clear();
            }
        }
        hex(&hasher.chain_update(bytes).finalize())
    }

    /// Writes the map, followed by its derivation.
    pub fn write(&self, derivation: &[u8], out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        write!(
            out,
            "{FORMAT} {VERSION}\nformula {}\nvariables {}\n",
            self.hash,
            self.simplified.variable_count()
        )?;
        let mut list = |name: &str, numbers: &mut dyn Iterator<Item = u64>| {
            write!(out, "{name} ")?;
            for number in numbers {
                write!(out, "{number} ")?;
            }
            writeln!(out, "0")
        };
        list("originals", &mut self.origin.variables.iter().flatten().map(|var| var.to_dimacs().into()))?;
        list("ids", &mut (0..self.simplified.clause_count()).map(|index| self.origin.id(index).0))?;
        let none = Formula::new();
        let extension = self.origin.extension.as_ref().unwrap_or(&none);
        for (name, formula) in [("simplified", &self.simplified), ("removed", extension)] {
            writeln!(out, "{name} {}", formula.clause_count())?;
            formula.write_clauses(&mut out)?;
        }
        writeln!(out, "derivation")?;
        out.write_all(derivation).and_then(|()| out.flush())
    }

    /// Reads the map up to its derivation.
    pub fn read(scanner: &mut Scanner<'_>) -> Result<Map, Malformed> {
        let mut reader = Reader(scanner);
        reader.keyword(FORMAT).map_err(|_| reader.error("this is not a map written by `tierce simplify`"))?;
        if !matches!(reader.0.word()?, Word::Number(1..=VERSION)) {
            return Err(reader.error("the map's version is unknown; a newer Tierce may read it"));
        }
        reader.keyword("formula")?;
        reader.0.skip_blanks()?;
        let hash: String = reader
            .0
            .ahead(64)?
            .iter()
            .take(64)
            .take_while(|byte| byte.is_ascii_hexdigit())
            .map(|&byte| char::from(byte))
            .collect();
        reader.0.advance(hash.len());
        let declared = reader.count("variables", MAX_VARIABLE.into())?;
        let variables: Vec<Var> = reader
            .keyword("originals")
            .and_then(|()| reader.list(MAX_VARIABLE.into()))?
            .into_iter()
            .map(|number| Var::new(number.unsigned_abs() as u32))
            .collect();
        let ids: Vec<ClauseId> = reader
            .keyword("ids")
            .and_then(|()| reader.list(i64::MAX as u64 / 2))?
            .into_iter()
            .map(|id| ClauseId(id.unsigned_abs()))
            .collect();
        let mut simplified = reader.clauses("simplified")?;
        let removed = reader.clauses("removed")?;
        reader.keyword("derivation")?;
        if ids.len() != simplified.clause_count()
            || u64::from(simplified.max_var()) > declared
            || ![0, declared].contains(&(variables.len() as u64))
        {
            return Err(reader.error("the map's counts do not agree"));
        }
        simplified.declare_count(declared as u32);
        let variables = Some(variables).filter(|variables| !variables.is_empty());
        let origin = Origin { ids: Some(ids), variables, last_variable: 0, extension: Some(removed) };
        Ok(Map { hash, simplified, origin })
    }

    /// Reads the rest of the map, and returns the derivation with the largest id in it.
    pub fn read_derivation(scanner: Scanner<'_>) -> Result<(Derivation, ClauseId), Malformed> {
        let (mut derivation, mut last) = (Derivation::default(), ClauseId::default());
        ProofReader::new(scanner, Map::DERIVATION).for_each_batch(|batch| {
            derivation.extend(batch);
            let ids = batch.steps().map(|(Step::Add(Lemma { id, .. }) | Step::Delete { id, .. })| id);
            last = ids.fold(last, ClauseId::max);
            Ok::<(), Malformed>(())
        })?;
        Ok((derivation, last.min(ClauseId(i64::MAX as u64 / 2))))
    }
}

struct Reader<'a, 'b>(&'a mut Scanner<'b>);

impl Reader<'_, '_> {
    fn error(&self, message: &str) -> Malformed {
        Malformed::At(Place::Line(self.0.line), message.into())
    }

    fn keyword(&mut self, name: &str) -> Result<(), Malformed> {
        loop {
            match self.0.word()? {
                Word::LineEnd => {}
                Word::Other(word) if word == name.as_bytes() => return Ok(()),
                _ => return Err(self.error(&format!("expected `{name}`"))),
            }
        }
    }

    fn count(&mut self, name: &str, limit: u64) -> Result<u64, Malformed> {
        self.keyword(name)?;
        match self.0.word()? {
            Word::Number(count @ 0..) if count as u64 <= limit => Ok(count as u64),
            _ => Err(self.error(&format!("expected a count after `{name}`"))),
        }
    }

    fn list(&mut self, limit: u64) -> Result<Vec<i64>, Malformed> {
        let mut numbers = Vec::new();
        match self.0.text_list(limit, false, |negative, number| {
            numbers.push(if negative { -(number as i64) } else { number as i64 })
        })? {
            ListEnd::Closed => Ok(numbers),
            _ => Err(self.error("the map is cut short")),
        }
    }

    fn clauses(&mut self, name: &str) -> Result<Formula, Malformed> {
        let mut formula = Formula::new();
        for _ in 0..self.count(name, u32::MAX.into())? {
            formula.add_clause(
                self.list(MAX_VARIABLE.into())?.into_iter().map(|number| Lit::new(number as i32)),
            );
        }
        Ok(formula)
    }
}
