//! What the Python module asks of a session. Each request is a line of JSON, and some are followed by as many
//! bytes as they say. The module and the program come in one wheel, so this is no part of the interface.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use serde::Deserialize;
use tierce_checker::{Formula, Lit, MAX_VARIABLE};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Request {
    /// The bytes are those of a file. This request comes first, and has no reply.
    Load {
        name: String,
        length: usize,
    },
    /// This request has no reply.
    Add(Addition),
    /// The caller has names for these variables. This request has no reply.
    Name(Vec<u32>),
    /// The reply has the names that the file gives.
    Describe,
    Solve(Question),
    Failed(Question),
    Forced(Question),
    /// The reply is what the command prints, with `-` for the session's formula.
    Run(Vec<String>),
}

/// The bytes are clauses as Python's `marshal` writes lists of integers, in records of a tag and four bytes.
/// A clause is a record with its length, and then one for each literal.
#[derive(Deserialize)]
pub struct Addition {
    length: usize,
    /// So many variables are part of the formula, whether or not a clause uses them.
    variables: u32,
    pub title: Option<Arc<str>>,
    pub source: Option<Arc<str>>,
}

#[derive(Deserialize)]
pub struct Question {
    /// Each assumption is as `--assume` takes it.
    pub assume: Vec<String>,
    pub timeout: Option<f64>,
}

impl Request {
    /// Returns `None` at the end of the input.
    pub fn read(input: &mut impl BufRead) -> io::Result<Option<Request>> {
        let mut line = Vec::new();
        Ok((input.read_until(b'\n', &mut line)? > 0).then(|| serde_json::from_slice(&line)).transpose()?)
    }
}

pub fn read_bytes(input: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

impl Addition {
    pub fn read_clauses(&self, input: &mut impl Read) -> io::Result<Formula> {
        let bytes = read_bytes(input, self.length)?;
        self.clauses_in(&bytes).ok_or(io::ErrorKind::InvalidData.into())
    }

    fn clauses_in(&self, bytes: &[u8]) -> Option<Formula> {
        let ((mut records, []), ..=MAX_VARIABLE) = (bytes.as_chunks::<5>(), self.variables) else {
            return None;
        };
        let (mut formula, mut clause) = (Formula::new(), Vec::new());
        while let Some(&record) = records.split_off_first() {
            let [b'[' | b'(', length @ ..] = record else { return None };
            for &record in records.split_off(..u32::from_le_bytes(length) as usize)? {
                let [b'i', number @ ..] = record else { return None };
                let lit = Lit::from_dimacs(i32::from_le_bytes(number));
                clause.push(lit.filter(|lit| lit.var().to_dimacs() <= MAX_VARIABLE)?);
            }
            formula.add_clause(clause.drain(..));
        }
        formula.declare_count(self.variables);
        Some(formula)
    }
}
