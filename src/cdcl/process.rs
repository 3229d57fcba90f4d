//! Running an outside solver. No shell is involved, and nothing that it starts outlives the run.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::stop::Stop;
use crate::text::printable;

/// The pauses between looks at a solver grow by a quarter, so they add little to a run of any length.
const FIRST_PAUSE: Duration = Duration::from_micros(200);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

/// The process groups of running solvers, for [`kill_solvers`].
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a process about to exit without unwinding its threads. No solver starts while the result
/// is held.
pub fn kill_solvers() -> impl Sized {
    let groups = running();
    for &group in groups.iter() {
        kill_group(group);
    }
    groups
}

/// A command line, in which `{cnf}`, `{proof}` and `{result}` stand for files.
#[derive(Clone, Debug)]
pub struct SolverCommand(Vec<String>);

impl std::str::FromStr for SolverCommand {
    type Err = String;

    fn from_str(text: &str) -> Result<SolverCommand, String> {
        // A path to a program may hold spaces and backslashes of its own.
        let words = if Path::new(text).is_file() { Some(vec![text.to_owned()]) } else { shlex::split(text) };
        let mut words = words
            .filter(|words| !words.is_empty())
            .ok_or("give a program and its options, with quotes closed")?;
        let has = |words: &[String], name| words.iter().any(|word| word.contains(name));
        if !has(&words, "{cnf}") {
            words.push("{cnf}".into());
            if !has(&words, "{proof}") {
                words.push("{proof}".into());
            }
        }
        Ok(SolverCommand(words))
    }
}

impl SolverCommand {
    pub fn program(&self) -> String {
        printable(&self.0[0])
    }

    /// `None` if it was stopped. `file` gives the path for a placeholder, `stdout` or `stderr`.
    pub fn run(&self, file: impl Fn(&str) -> OsString, stop: &Stop) -> io::Result<Option<ExitStatus>> {
        let fill = |word: &String| {
            let mut pieces = word.split('{');
            let first = OsString::from(pieces.next().unwrap_or_default());
            let others = pieces.flat_map(|piece| match piece.split_once('}') {
                Some((name @ ("cnf" | "proof" | "result"), rest)) => [file(name), rest.into()],
                _ => ["{".into(), piece.into()],
            });
            std::iter::once(first).chain(others).collect::<OsString>()
        };
        let mut command = Command::new(&self.0[0]);
        command.args(self.0[1..].iter().map(fill)).stdin(Stdio::null());
        command.stdout(File::create(file("stdout"))?).stderr(File::create(file("stderr"))?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut solver = {
            let mut groups = running();
            let child = command.spawn()?;
            groups.push(child.id());
            Running(child)
        };
        let mut pause = FIRST_PAUSE;
        while !stop.has_fired() {
            if let Some(status) = solver.0.try_wait()? {
                return Ok(Some(status));
            }
            std::thread::sleep(pause);
            pause = (pause + pause / 4).min(LONGEST_PAUSE);
        }
        Ok(None)
    }
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        kill_group(self.0.id());
        // Both fail only if the solver has gone already.
        let _ = self.0.kill();
        let _ = self.0.wait();
        running().retain(|&group| group != self.0.id());
    }
}

/// A group that has gone is no error.
fn kill_group(group: u32) {
    #[cfg(unix)]
    if let Some(group) = rustix::process::Pid::from_raw(group as i32) {
        let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    }
    #[cfg(not(unix))]
    let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &group.to_string()]).output();
}
