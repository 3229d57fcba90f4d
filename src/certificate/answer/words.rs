//! A line of a log as words. A path, a flag or an identifier is one word, so that `unsat_core.c`
//! and `--unsat` are not `unsat`.

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a [u8],
    /// What stands between the word before and this one.
    pub gap: &'a [u8],
    /// Where it starts in the line.
    pub start: usize,
}

impl Word<'_> {
    /// In any letter case.
    pub fn is(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|spelling| self.text.eq_ignore_ascii_case(spelling.as_bytes()))
    }

    /// As in `solver_status` and `finalResult`.
    pub fn ends_in(&self, endings: &[&str]) -> bool {
        let tail = |length| &self.text[self.text.len().saturating_sub(length)..];
        endings.iter().any(|ending| tail(ending.len()).eq_ignore_ascii_case(ending.as_bytes()))
    }

    pub fn follows_blanks(&self) -> bool {
        self.gap.iter().all(u8::is_ascii_whitespace)
    }

    pub fn follows_colon_or_equals(&self) -> bool {
        self.gap.iter().any(|byte| matches!(byte, b':' | b'='))
    }

    pub fn is_letters(&self) -> bool {
        self.text.iter().all(u8::is_ascii_alphabetic)
    }

    pub fn is_digits(&self) -> bool {
        self.text.iter().all(u8::is_ascii_digit)
    }

    pub fn is_capitals(&self) -> bool {
        !self.text.iter().any(u8::is_ascii_lowercase)
    }
}

pub fn words(line: &[u8]) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut end = 0;
    let mut at = 0;
    while at < line.len() {
        let start = at;
        while at < line.len() && is_in_word(line, at) {
            at += 1;
        }
        if at > start {
            words.push(Word { text: &line[start..at], gap: &line[end..start], start });
            end = at;
        }
        at += 1;
    }
    words
}

fn is_in_word(line: &[u8], at: usize) -> bool {
    let is_solid = |at: usize| line.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let follows_solid = at > 0 && is_solid(at - 1);
    match line[at] {
        // `Result.UNSAT` names a verdict, and `hole.unsat` a file.
        b'.' => {
            follows_solid
                && is_solid(at + 1)
                && ![b"UNSAT", b"Unsat"].iter().any(|name| line[at + 1..].starts_with(*name))
        }
        b'-' => is_solid(at + 1),
        b'/' | b'\\' => follows_solid || is_solid(at + 1),
        _ => is_solid(at),
    }
}
