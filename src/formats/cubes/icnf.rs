//! The cubes of an iCNF file, which are its lines `a LITERALS 0`.

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use tierce_checker::{Formula, Lit};

use super::{Cube, MOST_CUBES};
use crate::base::text::quoted;
use crate::formats::certificate::{ListEnd, Malformed, Place, Scanner, Word};

/// Returns the cubes and the clauses of the file. No variable may be above `last_variable`.
pub fn read_cubes(mut scanner: Scanner<'_>, last_variable: u32) -> Result<(Vec<Cube>, Formula), Malformed> {
    let (mut cubes, mut clauses) = (Vec::new(), Formula::new());
    loop {
        let line = scanner.place();
        match scanner.word()? {
            Word::End => return Ok((cubes, clauses)),
            Word::LineEnd => {}
            Word::Other(b"p") => scanner.skip_line()?,
            Word::Other(b"a") if cubes.len() == MOST_CUBES => {
                return Err(Malformed::At(line, format!("the cubes are beyond the limit of {MOST_CUBES}")));
            }
            Word::Other(b"a") => cubes.push(as_cube(literals(&mut scanner, None, last_variable)?, line)?),
            Word::Other(word) => {
                return Err(Malformed::At(line, format!("a cube opens with `a`, not with {}", quoted(word))));
            }
            Word::Number(0) => clauses.add_clause([]),
            Word::Number(first) => clauses.add_clause(literals(&mut scanner, Some(first), last_variable)?),
        }
    }
}

/// Reads literals up to a 0. The first may have been read already.
fn literals(
    scanner: &mut Scanner<'_>,
    first: Option<i64>,
    last_variable: u32,
) -> Result<Vec<Lit>, Malformed> {
    let (line, mut numbers) = (scanner.place(), Vec::from_iter(first));
    let push = |negative, number| numbers.push(if negative { -(number as i64) } else { number as i64 });
    if scanner.text_list(i64::MAX as u64, false, push)? != ListEnd::Closed {
        return Err(Malformed::At(line, "this line does not end in 0, so the file may be cut short".into()));
    }
    match numbers.iter().map(|number| number.unsigned_abs()).find(|&var| var > last_variable.into()) {
        Some(unknown) => Err(Malformed::At(line, format!("the formula has no variable {unknown}"))),
        None => Ok(numbers.into_iter().map(|number| Lit::new(number as i32)).collect()),
    }
}

fn as_cube(mut lits: Vec<Lit>, line: Place) -> Result<Cube, Malformed> {
    let mut seen = FxHashSet::default();
    lits.retain(|&lit| seen.insert(lit));
    match lits.iter().find(|&&lit| seen.contains(&!lit)) {
        Some(&lit) => Err(Malformed::At(line, format!("the cube has both {lit} and {}", !lit))),
        None => Ok(lits),
    }
}

pub fn write_cubes(cubes: &[Cube], out: impl Write) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    for cube in cubes {
        write!(out, "a ")?;
        for lit in cube {
            write!(out, "{lit} ")?;
        }
        writeln!(out, "0")?;
    }
    out.flush()
}
