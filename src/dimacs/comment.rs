//! The comments that name variables.

use std::ops::Range;

use crate::cnf::{MAX_VARIABLE, Var};

/// The variable that `c 7 name` or `c varname 7 name` names, and where the name stands.
pub fn variable_name(comment: &[u8]) -> Option<(Var, Range<usize>)> {
    let (b"c" | b"C", rest) = first_word(comment) else { return None };
    let (mut number, mut name) = first_word(rest);
    let is_explicit = number.eq_ignore_ascii_case(b"varname");
    if is_explicit {
        (number, name) = first_word(name);
    }
    let number = str::from_utf8(number).ok()?.parse().ok().filter(|&n| n <= MAX_VARIABLE)?;
    // `c 7 -8 0` is a clause commented out.
    let is_clause = name.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b' ' | b'\t' | b','));
    let start = comment.len() - name.len();
    let length = name.trim_ascii_end().len();
    let is_name = length > 0 && (is_explicit || !is_clause);
    Var::from_dimacs(number).filter(|_| is_name).map(|var| (var, start..start + length))
}

/// The first word, and the text from the second on.
fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    let end = text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len());
    (&text[..end], text[end..].trim_ascii_start())
}

/// A comment's text: UTF-8 if it can be, and otherwise Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
    }
}
