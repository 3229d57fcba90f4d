//! These tests cover `explain`, `--assume` and `--names`.

use insta::assert_snapshot;
use serde_json::json;

use crate::formulas::{self, dimacs};
use crate::peers::verifies;
use crate::sandbox::Sandbox;

const KERNEL: &str = "c 1 usb\nc 2 usb_storage\nc 3 scsi\nc 4 block\np cnf 4 3\n\
    c Storage needs the bus and SCSI.\n-2 1 0\n-2 3 0\nc SCSI needs the block layer.\n-3 4 0\n";

fn kernel() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("k.cnf", KERNEL);
    sandbox
}

#[test]
fn a_short_core_is_listed() {
    let sandbox = Sandbox::with(&["conveyor.cnf", "alternating.cnf"]);
    let run = sandbox.run("explain conveyor.cnf --core core.cnf");
    assert_snapshot!(format!("{run}--- core.cnf\n{}", sandbox.read("core.cnf")));
    let found = sandbox.run("explain conveyor.cnf --json").json();
    assert_eq!(found["core"][1]["names"], "not loader or washer or dryer");
    assert_eq!(
        (&found["suspects"][0]["line"], &found["suspects"][0]["clues"]),
        (&json!(10), &json!(["unit"]))
    );
    sandbox.run("explain alternating.cnf --core none.cnf").expect(1, "is satisfiable");
    sandbox.run("explain conveyor.cnf --core conveyor.cnf").expect(2, "is an input");
    assert_eq!(sandbox.files(), ["alternating.cnf", "conveyor.cnf", "core.cnf"]);
    sandbox
        .write("hard.cnf", dimacs(&formulas::veiled_pigeons(30)))
        .run("explain hard.cnf --timeout 0.1")
        .expect(2, "timed out");
}

#[test]
fn a_long_core_is_folded_by_heading_and_by_shape() {
    let link = |n: u32| format!("-{n} {} 0\n", n + 1);
    let plain: String = (1..40).map(link).collect();
    let headed: String = (40..100).map(|n| format!("c stage {} \x1b[2J\n{}", n / 3, link(n))).collect();
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", format!("p cnf 100 101\n1 0\n-100 0\n{plain}{headed}"));
    assert_snapshot!(sandbox.run("explain f.cnf"));
    let all = sandbox.run("explain f.cnf --all").stdout;
    assert_eq!(all.lines().filter(|line| line.contains(" line ")).count(), 3 * 101);
}

#[test]
fn two_conflicts_give_a_set_to_remove() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 4 6\n1 0\n-1 2 0\n-1 -2 0\n3 0\n-3 4 0\n-3 -4 0\n");
    sandbox.run("explain f.cnf").expect(0, "each of them has to go:\n  line 2:  1 0\n  line 5:  3 0\n");
    sandbox.run("lint f.cnf").expect(1, "removing lines 2, 5 makes it satisfiable");
    let found = sandbox.run("explain f.cnf --json").json();
    assert_eq!((&found["suspects"], &found["correction"]["remove"][1]["line"]), (&json!([]), &json!(5)));
}

#[test]
fn groups_have_cores() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gcnf", "c 2 valve\np gcnf 3 5 4\n{0} 1 2 0\n{1} -1 0\n{2} 3 0\n{4} -2 0\n{1} 3 1 0\n");
    assert_snapshot!(sandbox.run("explain g.gcnf --core core.cnf"));
    sandbox.run("solve core.cnf").expect(20, "4 clauses");
    assert_eq!(
        sandbox.run("explain g.gcnf --json --assume=-3,1").json()["groups"].as_array().unwrap().len(),
        1
    );
    sandbox.run("explain g.gcnf --assume=-1,-valve").expect(0, "is unsatisfiable");
    sandbox.run("solve g.gcnf").expect(1, "`tierce explain` reads it");
}

#[test]
fn a_faulty_group_is_quoted_as_it_is_written() {
    let sandbox = Sandbox::new();
    let explained = |text: &str| sandbox.write("g.gcnf", text).run("explain g.gcnf --assume=-1");
    explained("p gcnf 1 1 2\n{1} 1 0\n{2} 0\n").expect(2, "3 | {2} 0");
    explained("p gcnf 1 2 2 c two\n{1} 1 0\n{2} 0\n").expect(0, "of its 2 groups");
    explained("p gcnf 2 3 3\r\n{1} 1 0\r\n{2} -1 2 0\r\n").expect(2, "3 | {2} -1 2 0");
    explained("p gcnf 1 1 1\r{1} 1 2 0\r").expect(1, "2 | {1} 1 2 0");
}

#[test]
fn a_verdict_under_assumptions_is_certified_with_their_units() {
    let sandbox = kernel();
    sandbox
        .run("solve k.cnf --assume usb_storage --assume -4 --proof p.lrat")
        .expect(20, "c assuming usb_storage, not block");
    sandbox.write("units.cnf", KERNEL.replace("4 3\n", "4 5\n") + "2 0\n-4 0\n");
    assert!(verifies(&sandbox, "units.cnf", "p.lrat"));
    sandbox
        .run("check k.cnf p.lrat --assume 2,-block")
        .expect(0, "unsatisfiable, assuming usb_storage, not block");
    sandbox.run("check k.cnf p.lrat").expect(1, "NOT VERIFIED");
    sandbox.run("check k.cnf p.lrat --assume 2,block").expect(1, "NOT VERIFIED");
    sandbox.run("solve k.cnf --assume -usb --witness w.json").expect(10, "3 clauses");
    sandbox.run("check k.cnf w.json --assume usb").expect(1, "NOT VERIFIED");
    assert_eq!(sandbox.run("count k.cnf --assume scsi").stdout, "3\n");
    sandbox.run("k.cnf --assume usb_storag").expect(1, "did you mean `usb_storage`?");
    assert_snapshot!(sandbox.run("explain k.cnf --assume -block,usb_storage"));
}

#[test]
fn models_are_given_by_name() {
    let sandbox = kernel();
    sandbox.run("solve k.cnf --assume usb_storage --names").expect(10, "v 1 2 3 4 0\nc usb = true\n");
    assert_eq!(sandbox.run("solve k.cnf --assume=-block --names --json").json()["names"]["scsi"], false);
    sandbox.write("odd.cnf", "c 1 a\x1b\nc 2 twin\nc 3 twin\np cnf 5 0\nc n#1 -4\n");
    let listed = sandbox.run("models odd.cnf --names --assume 1,2,-3,4,-5").stdout;
    assert_eq!(listed, "a\\u{1b}, twin (2), -twin (3), -n#1, -5\n");
    sandbox.write("signs.cnf", "c 1 a\nc 2 -a\nc 3 twin\nc 4 twin\nc 5 not a\n-1 0 -2 0 3 0 -4 0 5 0\n");
    let listed = sandbox.run("models signs.cnf --names").stdout;
    assert_eq!(listed, "-a (1), --a, twin (3), -twin (4), not a\n");
    let counted = sandbox.shell(&format!("tierce count signs.cnf --assume '{}'", listed.trim()));
    assert_eq!(counted.stdout, "1\n");
    sandbox.run("explain signs.cnf --why 5").expect(0, "not a is true in every model");
}

#[test]
fn why_tells_what_forces_a_literal() {
    let sandbox = kernel();
    assert_snapshot!(sandbox.run("explain k.cnf --assume usb_storage --why block"));
    sandbox
        .run("explain k.cnf --assume -block --why -usb_storage")
        .expect(0, "usb_storage is false, since scsi is false");
    sandbox.run("explain k.cnf --why block").expect(1, "in some models");
    sandbox.run("explain k.cnf --assume scsi --why -block").expect(1, "`--why 4` says why");
    sandbox.run("explain k.cnf --why 1,2").expect(2, "one literal");
    sandbox
        .write("f.cnf", "p cnf 2 2\n1 2 0\n1 -2 0\n")
        .run("explain f.cnf --why 1")
        .expect(0, "1. suppose that 1 is false");
    let found = sandbox.run("explain f.cnf --why 1 --json").json();
    assert_eq!((&found["forced"], &found["steps"][1]["line"]), (&json!(true), &json!(2)));
}

#[test]
fn the_picture_has_the_checked_witness_or_the_conflict() {
    let sandbox = Sandbox::new();
    // The first path through the tiers is all false, which the long clause forbids.
    sandbox.write("sat.cnf", "p cnf 5 2\n1 5 0\n-1 -2 0\n");
    let picture = sandbox.run("show sat.cnf --json").json();
    let on_path = |window: usize| {
        let cells = picture["windows"][window]["triplets"].as_array().unwrap();
        cells.iter().find(|cell| cell["fate"] == "on-path").unwrap()["triplet"].as_str().unwrap()
    };
    assert!(on_path(0).starts_with('1') || on_path(2).ends_with('1'));
    sandbox.write("core.cnf", dimacs(&formulas::pigeons(2)));
    assert!(!sandbox.run("show core.cnf --json").stdout.contains("on-path"));
    sandbox.run("show core.cnf --windows 1..2").expect(0, "No path is marked");
    sandbox.write("chain.cnf", "c 1 <b>\np cnf 5 3\n1 0\n-1 5 0\n-5 0\n");
    assert_snapshot!(format!("{}{}", sandbox.run("show core.cnf"), sandbox.run("show chain.cnf")));
    sandbox.write("bystander.cnf", "p cnf 3 3\n1 0\n-1 2 0\n-1 0\n");
    assert!(
        !sandbox
            .run("show bystander.cnf")
            .expect(0, "Only the clauses of the conflict")
            .stdout
            .contains("L3")
    );
    sandbox.run("show bystander.cnf --windows 1").expect(0, "L3");
    sandbox.run("show chain.cnf --svg chain.svg").expect(0, "");
    assert!(sandbox.read("chain.svg").contains("since &lt;b&gt; is true"));
}
