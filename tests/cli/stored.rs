//! These tests read files that a release has written. The files are never regenerated, because every later
//! release must open them.

use crate::sandbox::{Run, Sandbox, TIERCE, project};

#[test]
fn version_1_of_every_format_opens() {
    let sandbox = Sandbox::new();
    let run = |args: &[&str]| {
        Run::of(
            sandbox
                .command(TIERCE)
                .current_dir(project().join("tests/stored/v1"))
                .args(args)
                .spawn()
                .unwrap(),
        )
    };
    run(&["check", "sat.cnf", "sat.witness.json"]).expect(0, "s VERIFIED");
    run(&["gate", "claims.json"]).expect(0, "2 claims about 2 formulas");
    sandbox.write("model", "v -1 2 0\n").write("proof", "0\n");
    run(&["lift", "sat.cnf", "sat.map", sandbox.path("model").to_str().unwrap()])
        .expect(0, "v -1 2 3 4 5 6 7 0");
    run(&["lift", "unsat.cnf", "unsat.map", sandbox.path("proof").to_str().unwrap()]).expect(0, "\n0\n");
}

#[test]
fn version_2_of_the_manifest_opens_with_version_1_of_the_census() {
    let sandbox = Sandbox::new();
    let mut gate = sandbox.command(TIERCE);
    gate.current_dir(project().join("tests/stored/v2")).args(["gate", "claims.json"]);
    Run::of(gate.spawn().unwrap()).expect(0, "7 claims about 1 formula");
}

#[test]
fn version_2_of_the_map_opens_with_its_witnesses() {
    let sandbox = Sandbox::new();
    for name in ["f.cnf", "f.map"] {
        sandbox.write(name, std::fs::read(project().join("tests/stored/v3").join(name)).unwrap());
    }
    for (proof, format) in [("p.lsr", "the LSR proof"), ("p.lrat", "the LRAT proof")] {
        sandbox.run_with_input(&format!("lift f.cnf f.map - -o {proof}"), "0\n").expect(0, "");
        sandbox.run(&format!("check f.cnf {proof}")).expect(0, format);
    }
}

#[test]
fn version_1_of_the_folder_of_cubes_opens_with_a_later_split() {
    let sandbox = Sandbox::new();
    let mut check = sandbox.command(TIERCE);
    check.current_dir(project().join("tests/stored/v4")).args(["check", "f.cnf", "f.cubes", "--emit-lrat"]);
    Run::of(check.arg(sandbox.path("p.lrat")).spawn().unwrap()).expect(0, "joined LRAT");
}

#[test]
fn version_3_of_the_manifest_opens_with_version_1_of_the_optimum_and_the_equivalence() {
    let sandbox = Sandbox::new();
    let mut gate = sandbox.command(TIERCE);
    gate.current_dir(project().join("tests/stored/v5")).args(["gate", "claims.json"]);
    Run::of(gate.spawn().unwrap()).expect(0, "8 claims about 2 formulas");
}
