//! A sandbox is a temporary folder in which to run `tierce`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::formulas::{Clauses, dimacs};

pub const TIERCE: &str = env!("CARGO_BIN_EXE_tierce");

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    /// Returns a sandbox with copies of these fixtures.
    pub fn with(fixtures: &[&str]) -> Sandbox {
        let sandbox = Sandbox::new();
        for name in fixtures {
            sandbox.write(name, fs::read(project().join("fixtures").join(name)).unwrap());
        }
        sandbox
    }

    /// Makes a folder that has these clauses as `f.cnf`.
    pub fn of(clauses: &Clauses) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write("f.cnf", dimacs(clauses));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Sandbox {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        for name in ["CLICOLOR_FORCE", "GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY", "GITHUB_WORKSPACE"] {
            command.env_remove(name);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Starts `tierce` with arguments written as for a shell.
    pub fn start(&self, args: &str) -> Child {
        self.command(TIERCE).args(shlex::split(args).unwrap()).spawn().unwrap()
    }

    pub fn run(&self, args: &str) -> Run {
        Run::of(self.start(args))
    }

    pub fn run_with_input(&self, args: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.start(args);
        child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
        Run::of(child)
    }

    /// Runs a shell script that has `tierce` on its path.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let path =
            format!("{}:{}", Path::new(TIERCE).parent().unwrap().display(), std::env::var("PATH").unwrap());
        Run::of(self.command("sh").args(["-c", script]).env("PATH", path).spawn().unwrap())
    }

    /// Runs `tierce` with a script as the outside program of `flag`, and asserts that the run leaves no
    /// temporary file.
    #[cfg(unix)]
    pub fn with_script(&self, flag: &str, script: &str, args: &str) -> Run {
        let command = format!("mkdir -p tmp; TMPDIR=$PWD/tmp tierce {args} {flag} 'sh \"my script.sh\"'");
        let run = self.write("my script.sh", script).shell(&command);
        fs::remove_dir(self.path("tmp")).unwrap();
        run
    }
}

impl Run {
    pub fn of(child: Child) -> Run {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Asserts the exit code, and that the output has these words.
    #[track_caller]
    pub fn expect(self, code: i32, words: &str) -> Run {
        assert!(self.code == code && (self.stdout.contains(words) || self.stderr.contains(words)), "{self}");
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self}"))
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "exit {}\n--- stdout\n{}--- stderr\n{}", self.code, self.stdout, self.stderr)
    }
}
