//! These tests take formulas through `split`, `conquer` and `check`, and through `solve` on several threads.

use std::fs;

use crate::formulas::{Clauses, dimacs, progressions, veiled_pigeons};
use crate::peers::{lrat_trim, verifies};
use crate::sandbox::{Run, Sandbox};

/// Returns a sandbox with w(2;4,5) = 55 as `f.cnf`, cut into the folder `w` with these flags.
pub fn split(flags: &str) -> Sandbox {
    let sandbox = Sandbox::of(&progressions(55, 4, 5));
    sandbox.write("own.icnf", "a 27 28 0\na 27 -28 0\na -27 0\n");
    sandbox.run(&format!("split f.cnf -o w {flags}")).expect(0, "estimated work: about");
    sandbox
}

/// Returns the paths of the files under `w/parts` that have this ending, in order.
pub fn parts(sandbox: &Sandbox, ending: &str) -> Vec<String> {
    let listing = sandbox.shell(&format!("find w/parts -name '*.{ending}' | sort")).stdout;
    listing.lines().map(String::from).collect()
}

fn assert_joins(sandbox: &Sandbox) {
    sandbox.run("check f.cnf w --emit-lrat p.lrat").expect(0, "joined LRAT written to p.lrat\ns VERIFIED");
    assert!(verifies(sandbox, "f.cnf", "p.lrat"));
}

#[test]
fn shards_share_a_folder_and_the_last_gives_the_verdict() {
    let sandbox = split("--parts 12");
    sandbox.run("conquer w --shard 2/3").expect(0, "c 8 of 12 cubes open").expect(0, "s UNKNOWN");
    assert_eq!(sandbox.run("conquer w --list --shard 1/2").stdout, "1\n3\n7\n9\n");
    sandbox.run("check f.cnf w").expect(1, "no proof for 8 of 12 cubes, first for cube 1");
    let shards = [sandbox.start("conquer w --shard 1/3"), sandbox.start("conquer w --shard 3/3")];
    assert!(shards.map(Run::of).iter().any(|run| run.code == 20));
    assert_eq!(sandbox.run("conquer w --json").expect(20, "").json()["attempts"], serde_json::json!([]));
    assert_joins(&sandbox);
}

#[test]
fn folders_merge_by_copying_and_do_not_depend_on_who_has_filled_them() {
    let sandbox = split("--parts 4");
    let conquer = "tierce conquer --split-after 0.01 -q";
    let script = format!(
        "cp -r w a; cp -r w b; {conquer} a --shard 1/2; {conquer} b --shard 2/2 --jobs 1; {conquer} w --jobs 3
         cp -r b/. a; diff -r a w && tierce check f.cnf a"
    );
    sandbox.shell(&script).expect(0, "s VERIFIED");
    assert!(!parts(&sandbox, "icnf").is_empty());
    assert_joins(&sandbox);
}

#[test]
fn a_run_that_is_killed_loses_only_the_cubes_in_hand() {
    let sandbox = Sandbox::of(&progressions(73, 4, 6));
    sandbox.run("split f.cnf -o w --parts 64").expect(0, "64 cubes");
    let mut first = sandbox.start("conquer w --jobs 1");
    while parts(&sandbox, "proof.zst").len() < 2 {
        assert!(first.try_wait().unwrap().is_none());
    }
    first.kill().unwrap();
    first.wait().unwrap();
    let kept = parts(&sandbox, "proof.zst").len();
    let second = sandbox.run("conquer w --json").expect(20, "");
    assert_eq!((second.json()["attempts"].as_array().unwrap().len(), &*second.stderr), (64 - kept, ""));
}

#[test]
fn one_cube_is_attempted_by_its_name() {
    let sandbox = split("--parts 2");
    let first = sandbox.run("conquer w --cube 2 --split-after 0.001 --json").expect(0, "").json();
    assert_eq!((&first["attempts"][0]["result"], &first["open"][0]), (&"split".into(), &"2.1".into()));
    sandbox.run("conquer w --cube 2.1").expect(0, "0 of 1 cube under 2.1 open");
    assert!(sandbox.run("conquer w --list").stdout.starts_with("1\n2.2\n"));
    sandbox.run("conquer w --cube 3").expect(1, "there is no cube 3");
    sandbox.run("conquer w --cube 0").expect(1, "such as 17 or 17.3");
}

#[test]
fn a_model_is_lifted_and_ends_every_run() {
    let sandbox = Sandbox::of(&progressions(72, 4, 6));
    sandbox.run("split f.cnf -o w --parts 32").expect(0, "32 cubes");
    let printed = sandbox.run("conquer w").expect(10, "s SATISFIABLE").stdout;
    sandbox.run_with_input("check f.cnf -", printed).expect(0, "s VERIFIED");
    assert_eq!(sandbox.run("conquer w --json").expect(10, "").json()["attempts"], serde_json::json!([]));
    sandbox.run("check f.cnf w --shard 1/2").expect(0, "the witness satisfies every clause");
}

#[test]
fn many_threads_end_when_one_finds_a_model_of_no_clauses() {
    let sandbox = Sandbox::of(&vec![vec![9, 10]]);
    sandbox
        .write("own.icnf", "a 1 2 3 4 5 6 0\n")
        .run("split f.cnf -o w --cubes own.icnf")
        .expect(0, "7 cubes");
    for _ in 0..50 {
        sandbox.run("conquer w --jobs 7").expect(10, "s SATISFIABLE");
        fs::remove_file(sandbox.path("w/witness")).unwrap();
    }
}

#[test]
fn what_the_passes_decide_is_one_trivial_cube() {
    let decided: [(Clauses, i32); 4] = [
        (vec![], 10),
        (vec![vec![1, 200_000_000]], 10),
        (vec![vec![1], vec![]], 20),
        (veiled_pigeons(7), 20),
    ];
    for (clauses, code) in decided {
        let sandbox = Sandbox::of(&clauses);
        sandbox.run("split f.cnf -o w").expect(0, "1 cube written");
        sandbox.run("conquer w -n").expect(code, "");
        sandbox.run(&format!("check f.cnf w --checker {}", lrat_trim().display())).expect(0, "s VERIFIED");
        if code == 20 {
            assert_joins(&sandbox);
        }
    }
}

#[test]
fn the_gaps_between_a_users_cubes_become_cubes() {
    let sandbox = Sandbox::of(&progressions(55, 4, 5));
    let whole = dimacs(&progressions(55, 4, 5)).replacen("p cnf 55 828", "p inccnf", 1);
    sandbox.write("own.icnf", whole + "c overlapping\r\na 28 27 27 0\r\na -27 0\r\na 27 28 0");
    sandbox.run("split f.cnf -o w --cubes own.icnf").expect(0, "gaps").expect(0, "4 cubes written");
    assert_eq!(sandbox.read("w/cubes.icnf"), "c tierce-cubes 1\na 28 27 0\na -27 0\na 27 28 0\na 27 -28 0\n");
    sandbox.run("conquer w --split-after 0.01").expect(20, "s UNSATISFIABLE");
    assert_joins(&sandbox);
}

#[test]
fn bad_cubes_are_refused_with_their_place() {
    let sandbox = Sandbox::of(&progressions(55, 4, 5));
    let faults = [
        ("a 1 0\na -1", "line 2: this line does not end in 0"),
        ("a 1 0\n\na 56 0\n", "line 3: the formula has no variable 56"),
        ("a 1 -1 0\n", "line 1: the cube has both 1 and -1"),
        ("a 1 0\nx 2 0\n", "line 2: a cube opens with `a`, not with `x`"),
        ("1 2 0\na 1 0\n", "its clauses are not the formula's"),
        ("c nothing\n", "there is no cube"),
    ];
    for (text, words) in faults {
        sandbox.write("own.icnf", text).run("split f.cnf -o w --cubes own.icnf").expect(2, words);
    }
    assert_eq!(sandbox.files(), ["f.cnf", "own.icnf"]);
}

#[test]
fn split_replaces_nothing() {
    let sandbox = split("--parts 2");
    sandbox.run("split f.cnf -o w").expect(2, "go on with `tierce conquer w`");
    sandbox.run("split f.cnf -o .").expect(2, "is not empty");
    sandbox.run("split f.cnf -o f.cnf").expect(2, "cannot write f.cnf");
}

#[test]
fn shards_of_a_check_give_no_verdict() {
    let sandbox = split("--parts 5");
    sandbox.run("conquer w").expect(20, "");
    let shards = [1, 2]
        .map(|part| sandbox.run(&format!("check f.cnf w --shard {part}/2 --json")).expect(0, "").json());
    assert_eq!((&shards[0]["cubes"], &shards[1]["cubes"]), (&3.into(), &2.into()));
    assert!(shards[0]["hash"] == shards[1]["hash"] && shards[0]["verified"] == false);
    assert!(!sandbox.run("check f.cnf w --shard 1/2").expect(0, "s SHARD").stdout.contains("VERIFIED"));
    fs::write(sandbox.path(&parts(&sandbox, "proof.zst")[0]), "").unwrap();
    let mut codes = [1, 2].map(|part| sandbox.run(&format!("check f.cnf w --shard {part}/2")).code);
    codes.sort_unstable();
    assert_eq!(codes, [0, 1]);
}

#[test]
fn a_second_checker_gets_each_cube_the_cover_and_the_preprocessing() {
    let script = format!("head -n 1 \"$1\" >> seen; exec {} \"$@\"", lrat_trim().display());
    // Broken symmetry is no implication, so then the last part is the joined proof of the formula itself.
    for (flags, is_joined) in [("--no-symmetry", false), ("", true)] {
        let sandbox = split(&format!("--parts 3 {flags}"));
        sandbox.run("conquer w").expect(20, "");
        sandbox.with_script("--checker", &script, "check f.cnf w").expect(0, "accepts it too");
        let seen = sandbox.read("seen");
        assert_eq!((seen.lines().count(), seen.ends_with("p cnf 55 828\n")), (5, is_joined), "{seen}");
        sandbox.with_script("--checker", "echo s NOT VERIFIED", "check f.cnf w").expect(1, "cube 1 (parts/");
    }
}

#[test]
fn the_gate_and_certify_take_a_folder_beside_the_formula() {
    let sandbox = split("--parts 4");
    sandbox.write("f.cnf", format!("c expect unsat\n{}", sandbox.read("f.cnf")));
    sandbox.shell("git init -q && mv w f.cubes && tierce conquer f.cubes --shard 1/2").expect(0, "");
    sandbox.run("gate").expect(1, "no proof for 2 of 4 cubes");
    sandbox.run("certify f.cnf").expect(1, "f.cubes is no certificate");
    sandbox.run("conquer f.cubes").expect(20, "");
    for paths in ["", "f.cnf", "f.cubes"] {
        sandbox.run(&format!("gate {paths}")).expect(0, "1 claim about 1 formula proved");
    }
    for _ in 0..2 {
        sandbox.run("certify f.cnf").expect(0, "");
        assert!(sandbox.read("certs/claims.json").contains("\"../f.cubes\""));
        sandbox.run("gate").expect(0, "2 claims about 1 formula proved");
    }
    sandbox
        .shell("git add f.cnf certs f.cubes/*.* && tierce gate --tracked")
        .expect(1, "no proof for 4 of 4");
    sandbox.shell("git add f.cubes && tierce gate --tracked").expect(0, "gate passed");
    sandbox.write("f.cnf", dimacs(&progressions(54, 4, 5)));
    sandbox.run("gate").expect(1, "split from another formula");
    sandbox.shell("rm -r f.cubes && tierce certify f.cnf && tierce gate").expect(0, "gate passed");
}

#[test]
fn an_entry_may_name_any_folder_and_assume_literals() {
    let sandbox = Sandbox::of(&progressions(54, 4, 5));
    sandbox
        .shell("tierce split f.cnf -o w --assume 1,2,3,-4,-5,-6,-7 && tierce conquer w")
        .expect(20, "c assuming 1, 2, 3, -4");
    let claim = |verdict: &str| {
        let entry = format!(r#"{{"formula": "../f.cnf", "certificate": "../w", "verdict": {verdict}}}"#);
        sandbox.write(
            "certs/claims.json",
            format!(r#"{{"format": "tierce-claims", "version": 2, "claims": [{entry}]}}"#),
        );
    };
    claim(r#""unsat-assuming", "assuming": [1, 2, 3, -4, -5, -6, -7]"#);
    sandbox
        .shell("tierce certify f.cnf && grep ../w certs/claims.json && tierce gate")
        .expect(0, "gate passed");
    claim(r#""unsat""#);
    sandbox.run("gate").expect(1, "split from another formula");
}

#[test]
fn a_file_of_another_tools_cubes_is_no_certificate() {
    let sandbox = Sandbox::of(&progressions(9, 3, 3));
    sandbox.write("f.cubes", "a 1 0\na -1 0\n").write("f.cnf.cubes/cubes.icnf", "a 1 0\n");
    sandbox.shell("tierce certify f.cnf && tierce gate").expect(0, "gate passed");
}
