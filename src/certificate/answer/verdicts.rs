//! Whether a line of a log states a verdict, and how plainly.

use super::context::{Context, Verdict, Weight};
use super::lines;
use super::words::words;

#[derive(Clone, Copy)]
pub struct Statement {
    pub verdict: Verdict,
    pub weight: Weight,
    /// Where the solver's own text starts in the line.
    pub start: usize,
    pub is_alone: bool,
}

/// What a line states that does not open as a comment.
pub fn statements(line: &[u8]) -> Vec<Statement> {
    if !may_state(line) {
        return Vec::new();
    }
    let words = words(line);
    let comment = lines::marks(line, b'c').next().unwrap_or(line.len());
    let mut found = Vec::new();
    let mut named = [false; 3];
    for (index, word) in words.iter().enumerate() {
        let context = Context::of(&words, index);
        if let Some(verdict) = context.named() {
            named[verdict as usize] = true;
        }
        let Some((verdict, weight)) = context.read() else { continue };
        // A prefix may have a `c` of its own, so a status line is believed unless it is commented out.
        let is_believed = weight == Weight::Status
            && !matches!(context.before, [.., c, s] if c.start == comment && s.follows_blanks());
        if word.start < comment || is_believed {
            let start = context.status_mark().unwrap_or(word).start;
            found.push(Statement { verdict, weight, start, is_alone: words.len() == 1 });
        }
    }
    // A heading, a legend or a tally has both words.
    if named[Verdict::Sat as usize] && named[Verdict::Unsat as usize] {
        found.retain(|statement| statement.weight > Weight::Mention);
    }
    found
}

/// A quick test that spares most lines the splitting into words.
fn may_state(line: &[u8]) -> bool {
    line.windows(3).any(|three| {
        let lower = [three[0] | 0x20, three[1] | 0x20, three[2] | 0x20];
        matches!(&lower, b"sat" | b"unk" | b"ind" | b"lut")
    })
}
