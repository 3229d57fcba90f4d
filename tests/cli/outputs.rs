//! Files are written whole or not at all, and never over a formula.

use crate::formulas::{self, dimacs};
use crate::sandbox::{Run, Sandbox};

fn hard() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(&formulas::veiled_pigeons(20))).write("p.lrat", "earlier");
    sandbox
}

#[track_caller]
fn assert_untouched(sandbox: &Sandbox) {
    assert_eq!(sandbox.files(), ["f.cnf", "p.lrat"]);
    assert_eq!(sandbox.read("p.lrat"), "earlier");
}

#[test]
fn formulas_are_never_overwritten() {
    let sandbox = Sandbox::with(&["empty-tier.cnf", "pigeons.cnf"]);
    let before = sandbox.read("pigeons.cnf");
    sandbox.write("bare.cnf", "1 0\n").write("no-ending", &before);
    sandbox.run("solve pigeons.cnf --proof ./pigeons.cnf").expect(1, "is an input");
    for other in ["pigeons.cnf", "bare.cnf", "no-ending"] {
        sandbox.run(&format!("empty-tier.cnf {other}")).expect(1, "holds a formula");
    }
    sandbox.run("solve pigeons.cnf --proof out --witness ./out").expect(1, "two outputs");
    assert_eq!((sandbox.read("pigeons.cnf"), sandbox.read("bare.cnf")), (before, "1 0\n".into()));
}

#[test]
fn an_answer_is_no_formula_and_may_be_overwritten() {
    let sandbox = Sandbox::with(&["pigeons.cnf"]);
    for answer in ["c log\ns SATISFIABLE\nv 1 0\n", "v 1 -2 0\n", "UNSAT\n", "SAT\n1 0\n", "d 1 0\n", "a 1\0"]
    {
        sandbox.write("f.out", answer).run("pigeons.cnf f.out").expect(20, "");
    }
}

#[test]
fn a_timeout_leaves_the_earlier_file() {
    let sandbox = hard();
    sandbox.run("solve f.cnf --proof p.lrat --timeout 0.3").expect(0, "timed out after 0.3 s\ns UNKNOWN\n");
    assert_untouched(&sandbox);
}

#[test]
fn a_timeout_also_ends_a_wait_for_input() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.start("solve - --timeout 0.1");
    let _held_open = child.stdin.take();
    Run::of(child).expect(0, "s UNKNOWN");
}

#[test]
fn an_unwritable_place_is_reported_before_solving() {
    hard().run("solve f.cnf --proof absent/p.lrat").expect(1, "create its folder");
}

#[cfg(unix)]
mod unix {
    use std::io::{BufRead, BufReader};

    use rustix::process::{Pid, Signal, kill_process};

    use super::*;

    /// Sends the signal once the warning about the header shows that the run is under way.
    fn signalled(signal: Signal) -> Run {
        let sandbox = hard();
        sandbox.write("f.cnf", sandbox.read("f.cnf").split_once('\n').unwrap().1);
        let mut child = sandbox.start("solve f.cnf --proof p.lrat");
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        kill_process(Pid::from_child(&child), signal).unwrap();
        let run = Run::of(child);
        assert_untouched(&sandbox);
        run
    }

    #[test]
    fn ctrl_c_gives_unknown() {
        signalled(Signal::INT).expect(0, "c interrupted\ns UNKNOWN\n");
        signalled(Signal::TERM).expect(0, "s UNKNOWN\n");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_kill_leaves_nothing() {
        assert_eq!(signalled(Signal::KILL).stdout, "");
    }

    #[test]
    fn a_failed_write_is_no_verdict() {
        let sandbox = hard();
        let run = sandbox.shell("ulimit -f 8; tierce f.cnf p.lrat").expect(1, "cannot write p.lrat");
        assert_eq!(run.stdout, "");
        assert_untouched(&sandbox);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_full_device_is_an_error() {
        let sandbox = Sandbox::with(&["pigeons.cnf", "alternating.cnf"]);
        sandbox.run("pigeons.cnf /dev/full").expect(1, "No space left");
        sandbox.run("solve alternating.cnf --witness /dev/full").expect(1, "No space left");
        sandbox.shell("tierce alternating.cnf > /dev/full").expect(1, "standard output");
    }

    #[test]
    fn pipes_devices_and_links_work_as_outputs() {
        let sandbox = Sandbox::with(&["pigeons.cnf"]);
        sandbox.run("pigeons.cnf plain").expect(20, "");
        sandbox.run("pigeons.cnf /dev/null").expect(20, "");
        sandbox.shell("mkfifo pipe; cat pipe > piped & tierce pigeons.cnf pipe; wait").expect(0, "s UNSAT");
        sandbox.shell("ln -s linked link; tierce pigeons.cnf link; test -L link").expect(0, "s UNSAT");
        sandbox.shell("tierce -q pigeons.cnf /dev/stdout > both").expect(20, "");
        let proof = sandbox.read("plain");
        assert_eq!([sandbox.read("piped"), sandbox.read("linked")], [&*proof; 2]);
        assert_eq!(sandbox.read("both"), proof + "s UNSATISFIABLE\n");
    }

    #[test]
    fn a_closed_pipe_ends_the_model_quietly() {
        let run = Sandbox::new().shell("echo 'p cnf 900000 0' | tierce -q | head -n 1");
        assert_eq!((&*run.stdout, &*run.stderr), ("s SATISFIABLE\n", ""));
    }
}

#[test]
fn an_output_is_compressed_as_its_name_says() {
    let sandbox = Sandbox::with(&["pigeons.cnf"]);
    for (ending, magic) in [("gz", 0x1f), ("xz", 0xfd), ("lzma", 0x5d), ("bz2", b'B'), ("zst", 0x28)] {
        sandbox.run(&format!("solve pigeons.cnf --proof p.lrat.{ending}")).expect(20, "as LRAT");
        assert_eq!(std::fs::read(sandbox.path(&format!("p.lrat.{ending}"))).unwrap()[0], magic);
        sandbox.run(&format!("check pigeons.cnf p.lrat.{ending}")).expect(0, "LRAT proof checked");
    }
}

#[test]
fn a_witness_on_standard_output_stands_alone() {
    let sandbox = Sandbox::with(&["alternating.cnf", "pigeons.cnf"]);
    let printed = sandbox.run("solve alternating.cnf --witness -").expect(10, "");
    assert_eq!(printed.json()["format"], "tierce-witness");
    sandbox.run_with_input("check alternating.cnf -", printed.stdout).expect(0, "s VERIFIED");
    sandbox.run("solve pigeons.cnf --witness -").expect(20, "s UNSATISFIABLE");
}

#[test]
fn a_file_gets_what_its_name_says_or_is_refused() {
    let sandbox = Sandbox::with(&["conveyor.cnf", "alternating.cnf"]);
    for (name, format) in [("p.lsr", "lsr"), ("p.LPR.gz", "lpr"), ("p.dsr", "dsr"), ("p.drat", "drat")] {
        sandbox.run(&format!("solve conveyor.cnf --proof {name}")).expect(20, "");
        sandbox.run(&format!("check conveyor.cnf {name} --format {format}")).expect(0, "s VERIFIED");
    }
    sandbox.run("simplify alternating.cnf -o s.cnf --map m").expect(0, "");
    let before = sandbox.write("s.out", "v 1 0\n").files();
    for (command, words) in [
        ("solve conveyor.cnf --proof x.frat", "x.frat is named as FRAT"),
        ("solve conveyor.cnf --proof x.lrat --proof-format drat", "named as LRAT, but would get DRAT"),
        ("solve conveyor.cnf --proof x.witness.json", "named as a witness, but would get a proof"),
        ("solve conveyor.cnf --proof x.json", "named as JSON"),
        ("conveyor.cnf x.pbp", "a format that Tierce does not write"),
        ("show conveyor.cnf --svg x.png", "a format that Tierce does not write"),
        ("solve alternating.cnf --witness x.drat", "named as a proof, but would get a witness"),
        ("check conveyor.cnf p.drat --emit-lrat x.drat", "x.drat is named as DRAT, but would get LRAT"),
        ("models alternating.cnf --certificate x.lrat", "named as a proof"),
        ("lift alternating.cnf m s.out -o x.lrat", "named as a proof"),
        ("simplify alternating.cnf -o x.cnf --proof x.frat", "named as FRAT"),
        ("explain conveyor.cnf --core x.drat", "named as a proof"),
    ] {
        let run = sandbox.run(command);
        assert!(
            matches!(run.code, 1 | 2) && run.stderr.contains(words) && sandbox.files() == before,
            "{command}: {run}"
        );
    }
    sandbox.run("lift alternating.cnf m s.out -o x.json").expect(0, "(witness)");
}

#[test]
fn every_command_warns_of_a_forgotten_zero() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 2 3\n1 0\n-1\n2 0\n2 -1 0\n").write("model", "v 1 2 0\n");
    for command in [
        "solve @",
        "count @",
        "models @",
        "check @ model",
        "simplify @ -o s.cnf",
        "explain @",
        "certify @",
        "gate @",
    ] {
        let run = sandbox.run(&command.replace('@', "f.cnf"));
        assert!(
            run.stderr.contains("[missing-terminator]") && run.stderr.contains("f.cnf:3:1"),
            "{command}: {run}"
        );
    }
}
