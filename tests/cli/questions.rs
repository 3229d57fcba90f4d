//! These tests cover explanations by constraint, `forced`, `count --each` and `models --random`.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::client::Client;
use crate::formulas::{dimacs, random_clauses};
use crate::peers::verifies;
use crate::sandbox::Sandbox;

const PLANT: &str = "c 1 pump\nc 2 valve\nc 3 fan\nc 4 lamp\np cnf 5 7\n\
    c pump runs\n1 0\nc flow\n-1 2 0\n-1 3 0\n\
    c valve is shut\n-2 0\nc fan is off\n-3 0\nc lamp\n4 5 0\n-4 -5 0\n";

/// Returns "at most `most` of these" as a sequential counter whose helpers follow `top`, and its last helper.
fn at_most(lits: &[i32], most: i32, top: i32) -> (Vec<Vec<i32>>, i32) {
    let reached = |place: usize, count: i32| top + place as i32 * most + count;
    let mut clauses = Vec::new();
    for (place, &lit) in lits.iter().enumerate() {
        clauses.push(vec![-lit, reached(place, 1)]);
        for count in (1..=most).filter(|_| place > 0) {
            let before = reached(place - 1, count);
            clauses.push(vec![-before, reached(place, count)]);
            clauses.push(
                [-lit, -before]
                    .into_iter()
                    .chain((count < most).then(|| reached(place, count + 1)))
                    .collect(),
            );
        }
    }
    (clauses, reached(lits.len() - 1, most))
}

/// Each shift needs two workers, and each worker takes at most `cap`. The caps may all start their helpers
/// at the same number.
fn roster(workers: i32, shifts: i32, cap: i32, reuses_helpers: bool) -> String {
    let works = |worker: i32, shift: i32| worker * shifts + shift + 1;
    let own = workers * shifts;
    let covers = (0..shifts).map(|shift| {
        (
            format!("cover s{shift}"),
            Vec::from_iter((0..workers).map(|worker| -works(worker, shift))),
            workers - 2,
        )
    });
    let caps = (0..workers).map(|worker| {
        (format!("cap w{worker}"), Vec::from_iter((0..shifts).map(|shift| works(worker, shift))), cap)
    });
    let (mut top, mut count, mut text) = (own, 0, String::new());
    for (title, lits, most) in covers.chain(caps) {
        let (clauses, last) =
            at_most(&lits, most, if reuses_helpers && title.starts_with("cap") { own } else { top });
        (top, count) = (top.max(last), count + clauses.len());
        text += &format!("c {title}\n{}", dimacs(&clauses).split_once('\n').unwrap().1);
    }
    let shown: String = (1..=own).map(|var| format!("{var} ")).collect();
    format!("c p show {shown}0\np cnf {top} {count}\n{text}")
}

fn titles(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|title| title.as_str().unwrap()).collect()
}

#[test]
fn constraints_come_before_clauses() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", PLANT.replace("c flow", "c flow \x1b[2J"));
    assert_snapshot!(sandbox.run("explain f.cnf --all --assume lamp"));
    sandbox.write("f.cnf", PLANT);
    let found = sandbox.run("explain f.cnf --json --all").json();
    assert_eq!(found["constraints"]["remove"], json!(["pump runs"]));
    assert_eq!(found["constraints"]["cores"].as_array().unwrap().len(), 2);
    assert_eq!(json!([found["cores"][0], found["cores_complete"]]), json!([found["core"], true]));
    let cut = sandbox.run("explain f.cnf --json --all --limit 1").json();
    assert_eq!(json!([cut["cores"], cut["cores_complete"]]), json!([[cut["core"]], false]));
    sandbox.run("lint f.cnf").expect(1, "`pump runs`, `flow`, `").expect(1, "can hold without `pump runs`");
}

#[test]
fn the_editor_follows_an_edit_of_a_heading() {
    let mut client = Client::editing(&PLANT.replace("-1 2 0", "-1 2 9 0\n-9 0"));
    assert!(json!(client.settled()).to_string().contains("`pump runs`"));
    client.edit((5, 7), (5, 11), "is on");
    let found = json!(client.settled()).to_string();
    assert!(found.contains("`pump is on`") && !found.contains("`pump runs`"), "{found}");
}

#[test]
fn a_conflict_under_assumptions_names_a_minimal_set_of_them() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 5 4\n-1 -2 3 0\n-1 2 4 0\n-1 2 -4 0\n-3 5 0\n");
    let found = sandbox.run("explain f.cnf --assume 2,4,1,-5 --json").json();
    assert_eq!(json!([found["failed"], found["failed_minimal"]]), json!([[1, -5], true]));
    sandbox.run("explain f.cnf --assume 2,4,1,-5").expect(0, "takes only 1, not 5.");
}

#[test]
fn reused_helpers_are_warned_of_and_blamed() {
    let sandbox = Sandbox::new();
    sandbox.write("sound.cnf", roster(5, 6, 3, false)).write("reused.cnf", roster(5, 6, 3, true));
    assert!(!sandbox.run("lint sound.cnf").expect(0, "0 errors").stdout.contains("shared-helper"));
    sandbox.run("lint reused.cnf").expect(1, "`cap w1` shares the helper variable 31 with `cap w0`");
    let found = &sandbox.run("explain reused.cnf --json").json()["constraints"];
    assert!(titles(&found["remove"]).iter().all(|title| title.starts_with("cap")), "{found}");
    assert!(found["shared_helpers"].is_string());
}

#[test]
fn a_counting_argument_keeps_the_users_groups() {
    let sandbox = Sandbox::new();
    let found = sandbox.write("f.cnf", roster(7, 15, 4, false)).run("explain f.cnf --json").json();
    // The argument asks for no more than it needs, which for one shift is a single worker.
    let summary = "15 at-least groups need 29 of these variables in all, and 7 at-most-4 groups allow 28";
    assert_eq!(found["sum"]["summary"], summary);
    sandbox.run("solve f.cnf").expect(20, summary);
    let constraints = &found["constraints"];
    assert_eq!((titles(&constraints["core"]).len(), titles(&constraints["remove"]).len()), (22, 1));
    assert_eq!(json!([constraints["minimal"], constraints["least"]]), json!([true, true]));
}

#[test]
fn helpers_without_a_definition_do_not_hold_up_a_count() {
    let (clauses, _) = at_most(&Vec::from_iter(1..=60), 7, 60);
    // This is the sum of the binomial coefficients of 60, from 0 to 7.
    assert_eq!(Sandbox::of(&clauses).run("count f.cnf --project 1-60").stdout, "442255978\n");
}

/// Each half adder asks only for a digit or a carry, as in a modulo totalizer.
#[test]
fn helpers_without_a_least_value_do_not_hold_up_a_count() {
    let (mut digits, mut top) = ([61, 62, 63], 63);
    let mut clauses = Vec::from_iter(digits.map(|digit| vec![-digit]));
    for mut added in 1..=60 {
        for digit in &mut digits {
            let (sum, carry) = (top + 1, top + 2);
            clauses.extend(
                [[-added, sum, carry], [-*digit, sum, carry], [-added, -*digit, carry]].map(Vec::from),
            );
            (*digit, added, top) = (sum, carry, carry);
        }
        clauses.push(vec![-added]);
    }
    // Three digits hold at most 7, so the count is that of the test before.
    assert_eq!(Sandbox::of(&clauses).run("count f.cnf --project 1-60").stdout, "442255978\n");
}

#[test]
fn forced_lists_the_whole_backbone() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "c 1 root\nc 3 dead\x1b\np cnf 5 4\n1 0\n-3 4 0\n-3 -4 0\n-2 -4 0\n");
    assert_eq!(sandbox.run("forced f.cnf").expect(0, "").stdout, "1 root\n-3 dead\\u{1b}\n");
    let found = sandbox.run("forced f.cnf --assume 2 --json").json();
    assert_eq!(
        json!([found["forced"][0], found["forced"][3]]),
        json!([{"literal": 1, "name": "root"}, {"literal": -4, "name": null}])
    );
    assert_eq!(sandbox.run("forced f.cnf --assume 3").expect(1, "is unsatisfiable, assuming").stdout, "");
    Sandbox::of(&random_clauses(1500, 6600)).run("forced f.cnf --timeout 0.1").expect(2, "timed out");
}

#[test]
fn redundant_clauses_are_found_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 4 4\n-2 1 0\n-2 3 0\n-3 4 0\n-2 4 0\n");
    assert!(!sandbox.run("lint f.cnf").stdout.contains("redundant"));
    let found = sandbox.run("lint f.cnf --severity redundant-clause=error").expect(1, "f.cnf:5:1");
    found.expect(1, "`-2 4 0` follows from 2 other clauses").expect(1, "1 error");
}

#[test]
fn each_count_and_each_draw_honours_projection_weights_and_assumptions() {
    let sandbox = Sandbox::new();
    let shown = "c 1 pump\np cnf 5 2\nc p show 1 2 5 0\n1 2 0\n-1 3 4 0\n";
    sandbox
        .write("f.cnf", shown)
        .write("w.cnf", format!("{shown}c p weight 1 0.25 0\nc MUST MULTIPLY BY 2**2\n"));
    assert_eq!(sandbox.run("count f.cnf --each").stdout, "1 pump 4\n2 4\n5 3\n");
    assert_eq!(sandbox.run("count f.cnf --each --assume -3,-4").stdout, "1 pump 0\n2 2\n5 1\n");
    let weighted = sandbox.run("count w.cnf --each --json").json();
    assert_eq!(
        json!([weighted["count"], weighted["each"][0]]),
        json!(["10", {"variable": 1, "name": "pump", "count": "4"}])
    );
    assert_eq!(sandbox.run("count f.cnf --each --assume -1,-2").stdout, "1 pump 0\n2 0\n5 0\n");

    let draw = |args: &str| sandbox.run(&format!("models f.cnf --assume -3,-4,5 --names {args}"));
    assert_eq!(draw("--random 2 --seed 7").stdout, "-pump, 2, 5\n".repeat(2));
    let first = sandbox.run("models f.cnf --random 100");
    let seed = first.stderr.split_once("--seed ").unwrap().1.split_once('`').unwrap().0;
    assert!(
        sandbox.run(&format!("models f.cnf --random 130 --seed {seed}")).stdout.starts_with(&first.stdout)
    );
    assert_ne!(sandbox.run("models f.cnf --random 100").stdout, first.stdout);
    assert_eq!(sandbox.run("models f.cnf --random 3 --assume -1,-2").expect(0, "unsatisfiable").stdout, "");
}

#[test]
fn what_cannot_be_drawn_or_traced_is_refused() {
    let sandbox = Sandbox::new();
    let weighted = |weights: [&str; 2]| {
        format!("p cnf 1 1\nc p weight 1 {} 0\nc p weight -1 {} 0\n1 0\n", weights[0], weights[1])
    };
    sandbox.write("f.cnf", weighted(["1", "-1"])).run("models f.cnf --random 1").expect(2, "negative weight");
    sandbox.write("f.cnf", weighted(["0", "1"])).run("models f.cnf --random 1").expect(2, "the weight 0");
    sandbox
        .write("f.cnf", "p cnf 200000000 1\n1 0\n")
        .run("count f.cnf --each")
        .expect(2, "more than 1024 MiB");
    sandbox
        .write("f.cnf", "p cnf 200000 1\n1 0\n")
        .run("count f.cnf --each")
        .expect(2, "counts of all variables");
    Sandbox::of(&random_clauses(60, 90))
        .run("count f.cnf --each --table-memory 1")
        .expect(2, "--table-memory");
}

#[test]
fn proofs_from_one_session_each_stand_alone() {
    let mut clauses = random_clauses(60, 225);
    let sandbox = Sandbox::of(&clauses);
    let questions = (1..20).map(|var| [var, -var - 20, var + 40, -var - 1]);
    let is_refuted = |lits: &[i32; 4]| {
        sandbox.run(&format!("solve f.cnf --assume {}", lits.map(|lit| lit.to_string()).join(","))).code == 20
    };
    let refuted: Vec<[i32; 4]> = questions.filter(is_refuted).collect();
    let claims = refuted.iter().map(|[a, b, c, d]| format!("c expect unsat assuming {a}, {b}, {c}, {d}\n"));
    sandbox
        .write("f.cnf", claims.collect::<String>() + &dimacs(&clauses))
        .run("certify f.cnf -o out")
        .expect(0, "");
    let manifest: Value = serde_json::from_str(&sandbox.read("out/claims.json")).unwrap();
    let entries = &manifest["claims"].as_array().unwrap()[1..];
    assert!(refuted.len() > 5 && entries.len() == refuted.len());
    for (entry, lits) in entries.iter().zip(refuted) {
        clauses.truncate(225);
        clauses.extend(lits.map(|lit| vec![lit]));
        sandbox.write("case.cnf", dimacs(&clauses));
        assert!(verifies(&sandbox, "case.cnf", &format!("out/{}", entry["certificate"].as_str().unwrap())));
    }
}
