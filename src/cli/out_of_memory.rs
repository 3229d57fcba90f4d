//! Ending with an error message, and not with an abort, when memory runs out.

use std::fs::File;
use std::io::{self, Write};
use std::sync::{Once, OnceLock};

use super::console;
use super::error::{CANNOT_RUN, ErrorKind};

const MESSAGE: &str = "out of memory";
const REMEDY: &str = "the input, once unpacked, needs more than this process may have; \
    raise its limit, or lower `--table-memory` or `--jobs`";

static EXIT_CODE: OnceLock<u8> = OnceLock::new();
/// The error as a line of JSON, with a handle of its own on standard output: another thread may hold the
/// lock of the usual one while it waits for the thread that has run out.
static JSON_REPORT: OnceLock<(String, File)> = OnceLock::new();
/// Several threads may run out at once, and the JSON is to be printed once.
static REPORTING: Once = Once::new();

/// Ends the process as any error does. It allocates nothing.
#[cold]
pub fn out_of_memory() -> ! {
    // There is nowhere left to report a failure to print.
    let _ = writeln!(io::stderr(), "error: {MESSAGE}\n  = help: {REMEDY}");
    if let Some((line, stdout)) = JSON_REPORT.get() {
        REPORTING.call_once(|| drop((&*stdout).write_all(line.as_bytes())));
    }
    crate::base::subprocess::kill_all_at_once();
    std::process::exit(EXIT_CODE.get().copied().unwrap_or(CANNOT_RUN).into())
}

/// Prepares all that [`out_of_memory`] needs, while there is still memory.
pub fn prepare(wants_json: bool, exit_code: u8) {
    EXIT_CODE.get_or_init(|| exit_code);
    if wants_json && let Ok(stdout) = console::unbuffered_stdout() {
        let error = ErrorKind::OutOfMemory.error(MESSAGE, REMEDY).to_json();
        JSON_REPORT.get_or_init(|| (format!("{}\n", serde_json::json!({ "error": error })), stdout));
    }
    // A stack is not taken from the allocator, and the libraries that map one panic if they cannot.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>().map_or("", String::as_str);
        let is_in_stacker = panic.location().is_some_and(|location| location.file().contains("stacker"));
        if is_in_stacker || message.starts_with("failed to spawn thread") {
            out_of_memory()
        } else {
            report(panic)
        }
    }));
}
