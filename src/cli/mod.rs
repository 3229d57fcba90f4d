//! The command line. A file in [`commands`] converts arguments and calls the library, and one in
//! [`reports`] words the result. The files beside this one serve them all.

mod assuming;
mod carried;
mod commands;
mod console;
mod error;
mod flags;
mod inputs;
mod loaded;
mod measuring;
mod out_of_memory;
mod outputs;
#[cfg(unix)]
mod parent;
mod projecting;
mod reports;
mod sharing;
mod supervisor;
mod weighing;

use std::process::ExitCode;

use self::assuming::{AssumeArgs, Assumptions};
use self::error::{CommandError, ErrorKind};
use self::flags::ReadArgs;
pub use self::out_of_memory::out_of_memory;
use self::outputs::NamedOutput;
use self::supervisor::{Interruption, Supervisor};
use self::weighing::SoftArgs;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let command = match commands::parse(std::env::args_os().collect()) {
        Ok(command) => command,
        Err(code) => return code.into(),
    };
    let (wants_json, error_exit_code) = command.output_conventions();
    out_of_memory::prepare(wants_json, error_exit_code);
    #[cfg(unix)]
    parent::exit_with_caller();
    // Catching this signal turns a limit on file size into a write error.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let code = command.run().unwrap_or_else(|error| {
        console::report(&error, wants_json);
        error_exit_code
    });
    code.into()
}
