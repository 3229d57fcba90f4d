//! These tests cover `--stats`.

use crate::formulas::{self, dimacs};
use crate::generate::Random;
use crate::sandbox::{Run, Sandbox};

/// Returns the name and the ticks of each row of the table.
fn rows(run: &Run) -> Vec<(String, Option<u64>)> {
    let mut lines = run.stderr.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    assert_eq!(lines.next().unwrap(), ["c", "technique", "turns", "seconds", "ticks", "ns/tick"]);
    lines.map(|words| (words[1].to_owned(), words[4].parse().ok())).collect()
}

fn counted(run: &Run) -> Vec<String> {
    rows(run).into_iter().filter_map(|(name, ticks)| ticks.map(|_| name)).collect()
}

#[test]
fn each_pass_and_engine_has_a_row_and_the_work_is_the_same_in_every_run() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(&formulas::routed(&Random(1).band(150, 750, 150, 1), 20)));
    let run = sandbox.run("solve f.cnf --stats --proof with.lrat").expect(20, "after simplifying");
    let names: Vec<String> = rows(&run).into_iter().map(|(name, _)| name).collect();
    let sliding = ["empty-clause", "sliding-file-order", "sliding-found-order"];
    let racing = ["wide-tiers", "sums", "symmetry", "adders", "simplify", "cadical"];
    assert_eq!(names, [&sliding[..], &racing].concat());
    assert!(
        ["wide-tiers", "simplify", "cadical"].iter().all(|name| counted(&run).contains(&name.to_string()))
    );
    assert_eq!(rows(&run), rows(&sandbox.run("--stats=1 f.cnf")));
    assert_eq!(sandbox.run("solve f.cnf --proof without.lrat").stderr, "");
    assert_eq!(sandbox.read("with.lrat"), sandbox.read("without.lrat"));
}

#[test]
fn simplify_and_count_keep_their_output() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(&formulas::queens(6)));
    for (command, technique) in
        [("simplify f.cnf -o s.cnf --freeze 1-6 --json", "simplify"), ("count f.cnf", "count-search")]
    {
        let run = sandbox.run(&format!("{command} --stats"));
        assert_eq!(run.stdout, sandbox.run(command).stdout);
        assert!(counted(&run).contains(&technique.to_owned()), "{run}");
    }
}

#[test]
fn a_run_that_times_out_shows_the_work_so_far() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", dimacs(&formulas::pigeons(14)));
    let run = sandbox.run("solve f.cnf --engine cdcl --timeout 2 --jobs 1 --stats").expect(0, "s UNKNOWN");
    assert_eq!(counted(&run), ["cadical"]);
}
