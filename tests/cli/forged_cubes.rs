//! These tests tamper with a finished folder of cubes. Neither `check` nor `conquer` may then give a false
//! verdict.

use std::fs;

use crate::cubes::{parts, split};
use crate::formulas::{dimacs, progressions};
use crate::sandbox::Sandbox;

const REFUSED: &str = "s NOT VERIFIED";

fn conquered() -> Sandbox {
    let sandbox = split("--cubes own.icnf");
    sandbox.run("conquer w").expect(20, "");
    sandbox.run("check f.cnf w").expect(0, "s VERIFIED");
    sandbox
}

fn unpacked(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(zstd::decode_all(&fs::read(sandbox.path(name)).unwrap()[..]).unwrap()).unwrap()
}

#[test]
fn a_cube_without_a_proof_is_refused() {
    let sandbox = conquered();
    fs::remove_file(sandbox.path(&parts(&sandbox, "proof.zst")[1])).unwrap();
    sandbox.run("check f.cnf w").expect(1, "no proof for 1 of 3 cubes").expect(1, REFUSED);
}

#[test]
fn a_proof_that_is_misplaced_or_cut_short_is_refused_and_made_again() {
    let sandbox = conquered();
    let proofs = parts(&sandbox, "proof.zst");
    let [own, other] = [0, 1].map(|index| fs::read(sandbox.path(&proofs[index])).unwrap());
    for forged in [&other[..], &own[..own.len() / 2], &[]] {
        sandbox.write(&proofs[0], forged);
        sandbox
            .run("check f.cnf w --emit-lrat p.lrat")
            .expect(1, &proofs[0]["w/".len()..])
            .expect(1, REFUSED);
        sandbox.run("conquer w").expect(20, "has failed its check");
        assert!(fs::read(sandbox.path(&proofs[0])).unwrap() == own && !sandbox.path("p.lrat").exists());
    }
}

#[test]
fn cubes_that_leave_a_gap_are_refused() {
    let sandbox = conquered();
    let index = sandbox.read("w/cubes.icnf");
    for (forged, gap) in
        [(index.replace("a 27 -28 0\n", ""), "`27 -28 0`"), ("c tierce-cubes 1\n".into(), "has no cube")]
    {
        sandbox.write("w/cubes.icnf", forged);
        for flags in ["", "--shard 1/2"] {
            sandbox.run(&format!("check f.cnf w {flags}")).expect(1, gap).expect(1, REFUSED);
        }
        sandbox.run("conquer w").expect(1, gap);
    }
}

#[test]
fn a_later_split_must_cover_its_cube_and_must_end() {
    let sandbox = split("--parts 1");
    sandbox.run("conquer w --split-after 0.03").expect(20, "");
    let splits = parts(&sandbox, "icnf");
    let is_first = |name: &&String| sandbox.read(name).lines().all(|line| line.split(' ').count() < 10);
    let first = splits.iter().find(is_first).unwrap();
    let text = sandbox.read(first);
    let (_, others) = text.split_once('\n').unwrap();
    let overlapping = others.repeat(128);
    sandbox.write(first, overlapping).run("check f.cnf w").expect(1, "leave a gap");
    sandbox.write(first, others).run("check f.cnf w").expect(1, "no proof for 1 of 1 cube");
    sandbox.run("conquer w --split-after 0.03").expect(20, "refuted 0 cubes, and split 1 again");
    sandbox.write(first, "a 0\n").run("check f.cnf w").expect(1, "64 splits in a row");
}

#[test]
fn a_folder_for_another_formula_is_refused_even_with_its_hash() {
    let sandbox = conquered();
    sandbox.write("sat.cnf", dimacs(&progressions(54, 4, 5)));
    sandbox.run("check sat.cnf w").expect(1, "split from another formula").expect(1, REFUSED);

    sandbox.run("split sat.cnf -o s").expect(0, "");
    let [forged, other] = ["w/map.zst", "s/map.zst"].map(|name| unpacked(&sandbox, name));
    let [hash, other_hash] = [&forged, &other].map(|map| map.lines().nth(1).unwrap());
    sandbox.write("w/map.zst", forged.replace(hash, other_hash));
    sandbox.run("check sat.cnf w").expect(1, "map.zst: ").expect(1, REFUSED);
    fs::copy(sandbox.path("sat.cnf"), sandbox.path("w/formula.zst")).unwrap();
    sandbox.run("conquer w").expect(1, "map.zst: ");
}

#[test]
fn a_false_witness_is_refused() {
    let sandbox = conquered();
    sandbox.write("sat.cnf", dimacs(&progressions(54, 4, 5)));
    sandbox.run("solve sat.cnf --witness w/witness").expect(10, "");
    sandbox.run("check f.cnf w").expect(1, "witness: ").expect(1, REFUSED);
    sandbox.run("conquer w").expect(1, "witness: ");
}

#[test]
fn the_joined_proof_replaces_no_file_of_the_folder() {
    let sandbox = conquered();
    for name in ["w/map.zst", "w/witness", &parts(&sandbox, "proof.zst")[0]] {
        sandbox.run(&format!("check f.cnf w --emit-lrat {name}")).expect(2, "is part of the folder");
    }
    sandbox.run("check f.cnf w --emit-lrat w/joined.lrat").expect(0, "s VERIFIED");
}

#[test]
fn a_newer_version_is_named() {
    let sandbox = conquered();
    sandbox.write("w/cubes.icnf", sandbox.read("w/cubes.icnf").replace("cubes 1", "cubes 2"));
    sandbox.run("check f.cnf w").expect(1, "a newer Tierce may read it");
}

/// Each of two proofs opens with a unit of the new variable 60, which is a valid RAT step by itself.
#[test]
fn a_new_variable_holds_only_in_its_own_cube() {
    let sandbox = conquered();
    let proofs = parts(&sandbox, "proof.zst");
    let own = zstd::decode_all(&fs::read(sandbox.path(&proofs[0])).unwrap()[..]).unwrap();
    let other = zstd::decode_all(&fs::read(sandbox.path(&proofs[1])).unwrap()[..]).unwrap();
    // These are binary LRAT for the unit 60 under the id 2^27 and its negation under the next, and for the
    // empty clause from both.
    let [id, next_id] = [[0x80, 0x80, 0x80, 0x80, 1], [0x82, 0x80, 0x80, 0x80, 1]];
    let [unit, negation] =
        [(id, 120), (next_id, 121)].map(|(id, lit)| [&b"a"[..], &id, &[lit, 0, 0]].concat());
    let conflict = [&b"a"[..], &[0x84, 0x80, 0x80, 0x80, 1, 0], &id, &next_id, &[0]].concat();

    sandbox.write(&proofs[0], [&unit[..], &own].concat()).write(&proofs[1], [&negation[..], &other].concat());
    sandbox.run("check f.cnf w").expect(0, "s VERIFIED");
    sandbox.run("check f.cnf w --emit-lrat p.lrat").expect(0, "s VERIFIED");
    sandbox.write(&proofs[1], [negation, conflict].concat());
    sandbox.run("check f.cnf w").expect(1, "names no live clause").expect(1, REFUSED);
}
