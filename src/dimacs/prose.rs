//! Finding the verdicts and counts that free text states, by the rules of docs/gate.md.
//!
//! A doubtful phrase counts as a claim. If it is true, a certificate proves it at no cost, and if it
//! was never meant as one, the gate says how to exclude it.

use num_bigint::BigUint;

/// A verdict after one of these is the result of a run, whatever follows it.
const LABELS: &[&str] = &["result", "verdict", "status", "answer", "outcome", "returned", "says"];
/// Before one of these, a verdict describes a part of the formula, or is not stated.
const QUALIFIERS: &[&str] =
    &["core", "cores", "clause", "clauses", "constraint", "constraints", "if", "unless", "when"];
/// `sat` also names the problem. These are the words next to which it is still a verdict.
const NEIGHBOURS_OF_SAT: &[&str] =
    &["is", "was", "be", "expect", "expected", "in", "after", "by", "assuming"];
/// The last is the end of `isn't`.
const NEGATIONS: &[&str] = &["not", "never", "t"];

/// A path, a flag or an identifier is one word, so that `unsat_core.c` and `--unsat` are not `unsat`.
#[derive(Clone, Copy, Default)]
pub struct Word<'a> {
    text: &'a [u8],
    /// The bytes between the word before and this one.
    gap: &'a [u8],
    pub end: usize,
}

/// A verdict that a line states.
pub struct Statement {
    pub is_satisfiable: bool,
    /// Whether a label such as `result:` introduces it.
    pub is_labelled: bool,
    pub end: usize,
}

/// A quick test that spares most lines the splitting into words.
pub fn may_claim(line: &[u8]) -> bool {
    line.windows(3).any(|three| {
        matches!(&[three[0] | 0x20, three[1] | 0x20, three[2] | 0x20], b"sat" | b"xpe" | b"ode" | b"lut")
    })
}

pub fn verdicts(line: &[u8]) -> impl Iterator<Item = Statement> {
    neighbourhoods(line).filter_map(|[earlier, before, word, after]| {
        let is_negated = before.is(NEGATIONS) && word.gap == b" ";
        let mut is_satisfiable = word.verdict()? != is_negated;
        let is_labelled = before.is_label() || (is_negated || before.is(&["is"])) && earlier.is_label();
        let is_key =
            after.gap.iter().find(|byte| !b"\"' ".contains(byte)).is_some_and(|byte| b":=".contains(byte));
        let is_stated = if is_key && after.is(&["true", "yes", "false", "no"]) {
            is_satisfiable ^= after.is(&["false", "no"]);
            true
        } else if word.is(&["sat"]) && !is_negated && names_the_problem(before, word, after, is_key) {
            false
        } else {
            let is_tally = is_key && after.is_number();
            let is_legend = before.is_number() && word.gap.trim_ascii() == b"=";
            let is_qualified = after.gap == b" " && after.is(QUALIFIERS);
            !is_tally && !is_legend && !is_qualified
        };
        (is_stated || is_labelled).then_some(Statement { is_satisfiable, is_labelled, end: word.end })
    })
}

/// Whether this `sat` is that of `SAT solver`, `satisfiability (SAT)` or the weekday.
fn names_the_problem(before: Word<'_>, word: Word<'_>, after: Word<'_>, is_key: bool) -> bool {
    let is_other_word = |word: Word<'_>| word.is_letters() && !word.is(NEIGHBOURS_OF_SAT);
    is_key
        || word.text == b"Sat"
        || is_other_word(before) && matches!(word.gap, b" " | b" (")
        || is_other_word(after) && matches!(after.gap, b" " | b") " | b"] ")
}

/// The counts that a line states, as in `92 models` and `solutions: 92`, each with its end.
pub fn counts(line: &[u8]) -> impl Iterator<Item = (BigUint, usize)> {
    neighbourhoods(line).filter_map(|[_, before, word, after]| {
        let is_plural = word.is(&["models", "solutions"]);
        let is_key = is_plural || word.is(&["count"]) && before.is(&["model", "solution"]);
        if is_key && matches!(after.gap.trim_ascii(), b":" | b"=") && after.is_number() {
            return Some((after.number()?, after.end));
        }
        let is_counted = is_plural || word.is(&["model", "solution"]) && before.text == b"1";
        (is_counted && word.gap == b" ").then(|| Some((before.number()?, word.end)))?
    })
}

impl Word<'_> {
    /// Letter case does not matter.
    pub fn is(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|spelling| self.text.eq_ignore_ascii_case(spelling.as_bytes()))
    }

    /// Whether the word says "satisfiable", if it is a verdict.
    fn verdict(&self) -> Option<bool> {
        let name = Word { text: self.text.strip_prefix(b"is_").unwrap_or(self.text), ..*self };
        name.is(&["sat", "satisfiable", "unsat", "unsatisfiable"]).then(|| name.is(&["sat", "satisfiable"]))
    }

    /// A label may end a longer word, as in `solver_status` and `finalResult`.
    fn is_label(&self) -> bool {
        let tail = |length| &self.text[self.text.len().saturating_sub(length)..];
        LABELS.iter().any(|label| tail(label.len()).eq_ignore_ascii_case(label.as_bytes()))
    }

    fn is_letters(&self) -> bool {
        !self.text.is_empty() && self.text.iter().all(u8::is_ascii_alphabetic)
    }

    fn is_number(&self) -> bool {
        !self.text.is_empty() && self.text.iter().all(u8::is_ascii_digit)
    }

    fn number(&self) -> Option<BigUint> {
        self.is_number().then(|| BigUint::parse_bytes(self.text, 10))?
    }
}

/// Each word as the third of four. Beyond the ends of the line, words are empty.
fn neighbourhoods(line: &[u8]) -> impl Iterator<Item = [Word<'_>; 4]> {
    words(line).chain([Word::default()]).scan([Word::default(); 4], |window, word| {
        *window = [window[1], window[2], window[3], word];
        Some(*window)
    })
}

pub fn words(line: &[u8]) -> impl Iterator<Item = Word<'_>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = (end..line.len()).find(|&at| is_in_word(line, at))?;
        let gap = &line[end..start];
        end = (start..line.len()).find(|&at| !is_in_word(line, at)).unwrap_or(line.len());
        Some(Word { text: &line[start..end], gap, end })
    })
}

fn is_in_word(line: &[u8], at: usize) -> bool {
    let is_solid = |at: usize| line.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let follows_solid = at > 0 && is_solid(at - 1);
    match line[at] {
        // `Result.UNSAT` names a verdict, and `hole.unsat` a file.
        b'.' => follows_solid && is_solid(at + 1) && !line[at + 1].is_ascii_uppercase(),
        b'-' => is_solid(at + 1),
        b'/' | b'\\' => follows_solid || is_solid(at + 1),
        _ => is_solid(at),
    }
}

#[cfg(test)]
mod tests {
    fn verdicts(line: &str) -> Vec<bool> {
        super::verdicts(line.as_bytes()).map(|statement| statement.is_satisfiable).collect()
    }

    #[test]
    fn scripts_give_verdicts_in_their_own_words() {
        for line in [
            "12:00:01 INFO unsat",
            "Result = Unsatisfiable (0.3 s)",
            "solver_status=UNSAT time=3",
            "f.cnf,kissat,unsat,0.31",
            "solving...UNSAT",
            "UNSAT in 0.3 s",
            "UNSAT: f.cnf",
            "SolveResult.Unsat",
            "result: unsat core written",
            "Formula is UNSAT so the property holds",
            "SAT checker: instance is UNSATISFIABLE",
            "[sat] formula is unsatisfiable",
            "f.cnf\tkissat\tunsat\t12",
            "Checking if f.cnf holds: UNSAT",
            r#"{"unsat": true}"#,
            "the formula is not satisfiable",
            "is_sat=False",
            "satisfiable: no",
        ] {
            assert_eq!(verdicts(line), [false], "{line}");
        }
        for line in ["[12:00:01] sat", "f.cnf,sat,0.3", "SAT in 0.3 s", "f.cnf is sat", "kissat returned SAT"]
        {
            assert_eq!(verdicts(line), [true], "{line}");
        }
        assert_eq!(verdicts("kissat: SAT, cadical: UNSAT"), [true, false]);
    }

    #[test]
    fn paths_flags_tallies_and_legends_are_no_verdicts() {
        for line in [
            "SAT solver 1.0",
            "compiling unsat_core.c",
            "warning: unsatisfiable constraint in type",
            "+ kissat --unsat --time=60 unsat/f.cnf",
            "reading benchmarks/UNSAT/f.cnf and hole.unsat",
            "Exit codes: 10 = SAT, 20 = UNSAT",
            "UNSAT cores found: 0",
            "sat: 2, unsat: 3",
            "test tests::unsat_is_proved ... ok",
            "Sat Dec 19 09:15:13 UTC 2026",
            "started 2026-12-19 Sat",
        ] {
            assert_eq!(verdicts(line), [false; 0], "{line}");
        }
    }
}
