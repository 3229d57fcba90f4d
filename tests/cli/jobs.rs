//! These tests give `solve` several threads. Its certificate must not depend on how busy the cores are.

use crate::formulas::{progressions, random_clauses};
use crate::peers::verifies;
use crate::sandbox::{Run, Sandbox};

#[test]
fn a_formula_that_resists_goes_to_cubes_with_the_same_proof_under_any_load() {
    let sandbox = Sandbox::of(&random_clauses(300, 1340));
    let start = |proof: &str| sandbox.start(&format!("solve f.cnf --jobs 4 --proof {proof}"));
    Run::of(start("alone.lrat")).expect(20, " cubes)");
    for run in [start("crowded.lrat"), start("p.dsr")].map(Run::of) {
        run.expect(20, " cubes)");
    }
    sandbox.shell("cmp alone.lrat crowded.lrat").expect(0, "");
    assert!(verifies(&sandbox, "f.cnf", "alone.lrat"));
}

#[test]
fn a_spare_core_finds_the_same_model_each_time() {
    let sandbox = Sandbox::of(&random_clauses(2000, 8100));
    let runs = [(); 3].map(|()| sandbox.start("solve f.cnf --jobs 2")).map(Run::of);
    assert!(runs.iter().all(|run| run.stdout == runs[0].stdout));
    let [first, ..] = runs;
    first.expect(10, "tuned for a model");
}

#[test]
fn an_easy_formula_starts_no_helper_and_has_one_proof() {
    let sandbox = Sandbox::of(&progressions(35, 4, 4));
    for jobs in [1, 8] {
        let run = sandbox
            .run(&format!("solve f.cnf --jobs {jobs} --stats --proof {jobs}.lrat"))
            .expect(20, "cadical");
        assert!(!run.stderr.contains("model-search") && !run.stderr.contains("cubes"), "{run}");
    }
    assert!(sandbox.read("1.lrat") == sandbox.read("8.lrat"));
}
