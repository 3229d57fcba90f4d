//! `tierce session`, which serves the Python module: it loads one formula, takes more clauses, and answers
//! requests until its input ends. Each reply is lines of JSON, and then an empty line.
//!
//! An error in a question is a reply like any other. The process ends if it cannot take the formula whole, or
//! if a command has had to leave work running. The module then starts another, and gives it the formula
//! again.

mod questions;
mod requests;

use std::ffi::OsString;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use clap::Args;
use tierce_checker::Var;

use self::questions::{Questions, Reply};
use self::requests::{Request, read_bytes};
use crate::base::text::io_reason;
use crate::cli::error::CANNOT_RUN;
use crate::cli::loaded::LoadedFormula;
use crate::cli::{CommandError, ErrorKind, ReadArgs, console, supervisor};
use crate::editor::analysis::Heading;

#[derive(Args)]
pub struct SessionArgs {
    #[command(flatten)]
    reading: ReadArgs,
    /// The file whose bytes are loaded
    #[arg(long)]
    file: Option<PathBuf>,
    /// A command to run once the input has ended
    #[arg(last = true)]
    command: Vec<OsString>,
}

pub fn run(args: &SessionArgs) -> Result<u8, CommandError> {
    let input = &mut io::BufReader::new(io::stdin());
    let Some(Request::Load { name, length }) = Request::read(input).map_err(garbled)? else {
        return Err(garbled(io::ErrorKind::InvalidData.into()));
    };
    LoadedFormula::load(&name, args.file.clone(), read_bytes(input, length).map_err(garbled)?, args.reading)?;
    let mut output = console::unbuffered_stdout().map_err(unwritable)?;
    let mut questions = Questions::default();
    while let Some(request) = Request::read(input).map_err(garbled)? {
        let Some(reply) = serve(request, input, &mut questions)? else { continue };
        let mut reply = reply.inspect_err(|error| console::report(error, true)).unwrap_or_default();
        // The end of the process then ends the reply, so that the module sends it no further request.
        if supervisor::has_left_work_running() {
            return Ok(CANNOT_RUN);
        }
        // A reply is one write, since each write wakes the caller.
        reply.push(b'\n');
        output.write_all(&reply).map_err(unwritable)?;
        #[cfg(unix)]
        stay_awake(input);
    }
    if args.command.is_empty() { Ok(0) } else { run_command(args.command.iter().cloned()) }
}

/// Watches the input for a moment. In a loop of questions the next comes at once, and waking a process on
/// another core takes longer than an easy question does.
#[cfg(unix)]
fn stay_awake(input: &io::BufReader<io::Stdin>) {
    const MOMENT: std::time::Duration = std::time::Duration::from_micros(200);
    let started = std::time::Instant::now();
    while input.buffer().is_empty()
        && rustix::io::ioctl_fionread(input.get_ref()) == Ok(0)
        && started.elapsed() < MOMENT
    {
        std::thread::yield_now();
    }
}

fn run_command(arguments: impl Iterator<Item = OsString>) -> Result<u8, CommandError> {
    // An error in the arguments has been printed, and only its exit code is left.
    super::parse(["tierce".into()].into_iter().chain(arguments).collect())
        .map_or_else(Ok, super::Command::run)
}

/// Returns what is yet to be written of the reply, or `None` for a request that has none.
fn serve(
    request: Request,
    input: &mut impl BufRead,
    questions: &mut Questions,
) -> Result<Option<Reply>, CommandError> {
    let loaded = || LoadedFormula::get().expect("the first request has loaded it");
    Ok(Some(match request {
        Request::Load { .. } => return Err(garbled(io::ErrorKind::InvalidData.into())),
        Request::Add(addition) => {
            let clauses = addition.read_clauses(input).map_err(garbled)?;
            loaded().add(&clauses, Heading { title: addition.title, source: addition.source });
            return Ok(None);
        }
        Request::Name(numbers) => {
            loaded().named.extend(numbers.into_iter().filter_map(Var::from_dimacs));
            return Ok(None);
        }
        Request::Describe => questions::describe(&loaded().file),
        Request::Solve(question) => questions.solve(&loaded().file, &question),
        Request::Failed(question) => questions.failed(&loaded().file, &question),
        Request::Forced(question) => questions.forced(&loaded().file, &question),
        Request::Run(arguments) => run_command(arguments.into_iter().map(Into::into)).map(|_| Vec::new()),
    }))
}

fn unwritable(error: io::Error) -> CommandError {
    CommandError::write("standard output", &error)
}

fn garbled(error: io::Error) -> CommandError {
    let message = format!("cannot read the request: {}", io_reason(&error));
    ErrorKind::Usage.error(message, "use `tierce.Session` of the Python module that came with this program")
}
