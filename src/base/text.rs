//! Formatting users' text and numbers for messages. Text is escaped so that it cannot control a terminal.

use std::path::Path;

/// Whether a character could move the cursor, start an escape sequence or reorder a line.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Returns the text on one line, with unprintable characters spelled as escapes.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Defuses any `s VERIFIED` in the text. A checker accepts with that line, and scripts search all output for
/// it.
pub fn without_success(text: &str) -> String {
    text.replace("s VERIFIED", "s verified")
}

/// Escapes the text for XML content or an attribute.
pub fn xml(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Formats a path for a message; `-` is standard input.
pub fn path_name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { printable(&path.to_string_lossy()) }
}

/// Formats a path with `/` between its parts, which Windows takes too.
pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Quotes a path as one word of a command that can be pasted into a shell.
pub fn shell_word(path: &Path) -> String {
    let text = with_slashes(path);
    let text = printable(&if text.starts_with('-') { format!("./{text}") } else { text });
    shlex::try_quote(&text).map_or_else(|_| text.clone(), String::from)
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn verdict_word(is_satisfiable: bool) -> &'static str {
    if is_satisfiable { "satisfiable" } else { "unsatisfiable" }
}

/// Quotes the start of some bytes of a user's file, in backticks.
pub fn quoted(bytes: &[u8]) -> String {
    const LONGEST: usize = 24;
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * LONGEST + 4)]);
    let start: String = text.chars().take(LONGEST).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("`{}{more}`", printable(&start))
}

/// Formats a count with its noun, as in "1 clause" and "2 clauses".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// Formats an estimated time in a unit that leaves one or two digits, as in "40 s" and "3 days".
pub fn rough_time(seconds: f64) -> String {
    let units = [("s", 1.0), ("min", 60.0), ("h", 3600.0), ("days", 86_400.0), ("years", 31_557_600.0)];
    let (unit, length) = units.into_iter().rfind(|(_, length)| seconds >= 2.0 * length).unwrap_or(units[0]);
    format!("{:.0} {unit}", (seconds / length).max(1.0))
}

/// Formats an I/O error without its "(os error N)".
pub fn io_reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    printable(text.split(" (os error").next().unwrap_or(&text))
}

/// Joins the items as "1, 2, 3", or as "1, 2, 3 and 7 more" if some are left out.
pub fn listed(items: &[String], left_out: usize) -> String {
    let list = items.join(", ");
    if left_out == 0 { list } else { format!("{list} and {left_out} more") }
}
