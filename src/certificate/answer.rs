//! What a solver prints: the SAT Competition's `s` and `v` lines, or MiniSat's result file.

use std::io::{self, Write};

use super::scanner::{Malformed, Place, Scanner, Word};
use crate::cnf::Lit;
use crate::decimal::push_word;
use crate::text::quoted;

/// A `v` line is closed once it is this long.
const LINE: usize = 70;

#[derive(Debug, Default)]
pub struct Answer {
    /// The first line that says "satisfiable" or gives values.
    pub sat_line: Option<u64>,
    /// The first line that says "unsatisfiable".
    pub unsat_line: Option<u64>,
    pub says_unknown: bool,
    /// Whether the form is MiniSat's: `SAT`, and the literals on the next line.
    pub is_minisat: bool,
    /// The first line, other than a comment, that has `UNSAT` anywhere.
    pub unsat_mention: Option<u64>,
    lits: Vec<Lit>,
    last_values_line: Option<u64>,
    is_closed: bool,
    flaw: Option<(u64, String)>,
}

impl Answer {
    /// Lines of other kinds are skipped, so a claim is found in a log of any solver.
    pub fn read(mut scanner: Scanner<'_>) -> io::Result<Answer> {
        let (mut answer, mut is_first) = (Answer::default(), true);
        loop {
            let line = scanner.line;
            scanner.skip_blanks()?;
            let ahead = scanner.ahead(LINE)?;
            let start = ahead[..ahead.len().min(LINE)]
                .split(|byte| matches!(byte, b'\n' | b'\r'))
                .next()
                .unwrap_or_default();
            let has_content = !matches!(start, [] | [b'c'] | [b'c', b' ' | b'\t', ..]);
            if has_content && memchr::memmem::find(start, b"UNSAT").is_some() {
                answer.unsat_mention.get_or_insert(line);
            }
            // Glucose's result file is the literals alone.
            let is_bare_model = has_content
                && std::mem::take(&mut is_first)
                && start.contains(&b' ')
                && start.iter().all(|byte| b"-0123456789 ".contains(byte));
            answer.is_minisat |= is_bare_model;
            match ahead {
                [] => return Ok(answer),
                [b'v', b' ' | b'\t', ..] => {
                    scanner.advance(1);
                    answer.read_values(&mut scanner)?;
                }
                [b'-' | b'0'..=b'9', ..] if answer.is_minisat && !answer.is_closed => {
                    answer.read_values(&mut scanner)?
                }
                [b's' | b'S', b' ' | b'\t', ..] => {
                    scanner.advance(1);
                    answer.read_status(&mut scanner, false)?;
                }
                _ => answer.read_status(&mut scanner, true)?,
            }
            if scanner.line == line {
                scanner.skip_line()?;
                scanner.word()?;
            }
        }
    }

    fn read_status(&mut self, scanner: &mut Scanner<'_>, is_bare: bool) -> io::Result<()> {
        let line = scanner.line;
        let Word::Other(word) = scanner.word()? else { return Ok(()) };
        let word = word.to_ascii_uppercase();
        // "SAT solver 1.0" is a banner.
        if is_bare && !matches!(scanner.word()?, Word::LineEnd | Word::End) {
            return Ok(());
        }
        match &word[..] {
            b"SAT" | b"SATISFIABLE" => {
                self.sat_line.get_or_insert(line);
                self.is_minisat |= is_bare;
            }
            b"UNSAT" | b"UNSATISFIABLE" => _ = self.unsat_line.get_or_insert(line),
            b"UNKNOWN" | b"INDET" | b"INDETERMINATE" => self.says_unknown = true,
            _ => {}
        }
        Ok(())
    }

    fn read_values(&mut self, scanner: &mut Scanner<'_>) -> io::Result<()> {
        let line = scanner.line;
        self.sat_line.get_or_insert(line);
        self.last_values_line = Some(line);
        loop {
            let problem = match scanner.word()? {
                Word::LineEnd | Word::End => return Ok(()),
                Word::Number(_) if self.is_closed => "values follow the model's closing 0".into(),
                Word::Number(0) => {
                    self.is_closed = true;
                    continue;
                }
                Word::Number(number) => match i32::try_from(number).ok().and_then(Lit::from_dimacs) {
                    Some(lit) => {
                        self.lits.push(lit);
                        continue;
                    }
                    None => format!("{number} is too large for a literal"),
                },
                Word::Other(word) => format!("expected a literal, found {}", quoted(word)),
            };
            self.flaw.get_or_insert((line, problem));
            return Ok(());
        }
    }

    pub fn has_values(&self) -> bool {
        self.last_values_line.is_some()
    }

    /// The literals that the answer says are true.
    pub fn into_model(self) -> Result<Vec<Lit>, Malformed> {
        let (line, problem) = match (self.sat_line, self.unsat_line, self.last_values_line, self.flaw) {
            (Some(_), Some(line), ..) => (line, "the output says both satisfiable and unsatisfiable".into()),
            (None, Some(line), ..) => {
                (line, "this claims that the formula is unsatisfiable, but is no proof".into())
            }
            (None, None, ..) if self.says_unknown => (1, "the solver gave no verdict".into()),
            (None, None, ..) => {
                (1, "this is neither a DRAT or LRAT proof, nor a witness, nor a solver's model".into())
            }
            (Some(line), None, None, _) => {
                (line, "this claims that the formula is satisfiable, but gives no model".into())
            }
            (.., Some(flaw)) => flaw,
            (.., Some(line), None) if !self.is_closed => {
                (line, "the model is cut short: its closing 0 is missing".into())
            }
            _ => return Ok(self.lits),
        };
        Err(Malformed::At(Place::Line(line), problem))
    }
}

/// Writes `v` lines.
pub fn write_model(out: &mut dyn Write, lits: impl Iterator<Item = Lit>) -> io::Result<()> {
    let mut line = b"v ".to_vec();
    for lit in lits {
        if line.len() >= LINE {
            line.pop();
            line.push(b'\n');
            out.write_all(&line)?;
            line.truncate(2);
        }
        push_word(&mut line, !lit.is_positive(), lit.var().to_dimacs().into());
    }
    line.extend_from_slice(b"0\n");
    out.write_all(&line)
}
