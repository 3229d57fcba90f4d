//! These tests give every kind of lowered proof to lrat-trim and drat-trim.

use crate::formulas::{Clauses, dimacs, pigeons, symmetric_pigeons};
use crate::oracle::definition::{Steps, is_rup};
use crate::oracle::generate::{self, Random};
use crate::peers;
use crate::sandbox::Sandbox;

/// So many random proofs of each kind must have been lowered.
const CASES: usize = 40;
const MOST_SEEDS: u64 = 20_000;

fn text(steps: &Steps) -> String {
    let words = |lits: &[i32]| lits.iter().map(|lit| format!("{lit} ")).collect::<String>();
    let line = |(is_deletion, lits): &(bool, Vec<i32>)| {
        format!("{}{}0\n", if *is_deletion { "d " } else { "" }, words(lits))
    };
    steps.iter().map(line).collect()
}

#[track_caller]
fn expect_plain(sandbox: &Sandbox, proof: &str) {
    let json = sandbox.run(&format!("check f.cnf {proof} --json")).json();
    let is_plain = json["format"].as_str().is_some_and(|format| format.ends_with("RAT"));
    assert!(json["verified"] == true && is_plain, "{json}");
    assert!(peers::verifies(sandbox, "f.cnf", proof), "{proof} for\n{}", sandbox.read("f.cnf"));
}

/// Takes the outside proof `given` through each command that writes it again.
fn expect_plain_forms_of_given(sandbox: &Sandbox) {
    sandbox.run("check f.cnf given --emit-lrat emitted.lrat").expect(0, "trimmed LRAT");
    expect_plain(sandbox, "emitted.lrat");
    for proof in ["solved.lrat", "solved.drat"] {
        let solve = format!("solve f.cnf --proof {proof}");
        sandbox.with_script("--solver", "cp given \"$2\"; exit 20", &solve).expect(20, "");
        expect_plain(sandbox, proof);
    }
}

/// Whether the steps refute the clauses, and some lemma is not RUP.
fn is_refutation(clauses: &Clauses, steps: &Steps) -> bool {
    let (formula, options) = (tierce::Formula::from_clauses(clauses), tierce::CheckOptions::default());
    let holds = |steps: &Steps| tierce::check(&formula, text(steps).as_bytes(), &options).is_ok();
    let mut live = clauses.clone();
    let needs_more = steps.iter().filter(|(is_deletion, _)| !is_deletion).any(|(_, words)| {
        let follows = is_rup(&live, words);
        live.push(words.clone());
        !follows
    });
    needs_more && !is_rup(clauses, &[]) && holds(steps)
}

#[test]
fn random_outside_proofs_become_plain() {
    for make in [generate::proof_with_witnesses, generate::proof_with_gates, generate::plain_proof] {
        let proofs = (0..MOST_SEEDS).map(|seed| make(&mut Random(seed)));
        let mut cases = 0;
        for (clauses, steps) in proofs.filter(|(clauses, steps)| is_refutation(clauses, steps)).take(CASES) {
            let sandbox = Sandbox::new();
            sandbox.write("f.cnf", dimacs(&clauses)).write("given", text(&steps));
            expect_plain_forms_of_given(&sandbox);
            cases += 1;
        }
        assert_eq!(cases, CASES);
    }
}

/// Returns the formula that says that a graph has a clique, and can be coloured with one colour too few.
fn clique_colouring(vertices: i32, colours: i32) -> Clauses {
    let member = |place: i32, vertex: i32| place * vertices + vertex + 1;
    let colour = |colour: i32, vertex: i32| member(colours + 1 + colour, vertex);
    let pairs = |count: i32| (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    let mut clauses: Clauses =
        (0..=colours).map(|at| (0..vertices).map(|v| member(at, v)).collect()).collect();
    clauses.extend((0..vertices).map(|v| (0..colours).map(|own| colour(own, v)).collect()));
    for (i, j) in pairs(colours + 1) {
        clauses.extend((0..vertices).map(|v| vec![-member(i, v), -member(j, v)]));
    }
    for ((u, v), edge) in pairs(vertices).zip(colour(colours, 0)..) {
        for (i, j) in pairs(colours + 1) {
            clauses.extend([(u, v), (v, u)].map(|(u, v)| vec![-member(i, u), -member(j, v), edge]));
        }
        clauses.extend((0..colours).map(|own| vec![-edge, -colour(own, u), -colour(own, v)]));
    }
    clauses
}

#[test]
fn a_proof_by_symmetry_comes_in_the_format_that_is_asked_for() {
    for clauses in [symmetric_pigeons(9), clique_colouring(10, 7)] {
        let sandbox = Sandbox::of(&clauses);
        for (proof, format) in [("p.lsr", "the LSR"), ("p.dsr", "the DSR"), ("p.dpr", "the DRAT")] {
            sandbox.run(&format!("solve f.cnf --proof {proof}")).expect(20, "");
            sandbox.run(&format!("check f.cnf {proof}")).expect(0, format);
        }
        for (proof, flags) in [("p", ""), ("p.lrat", ""), ("p.drat", "--binary"), ("p.lrat", "--binary")] {
            sandbox.run(&format!("solve f.cnf --proof {proof} {flags}")).expect(20, "");
            expect_plain(&sandbox, proof);
        }
        sandbox.run("certify f.cnf").expect(0, "f.lrat");
        expect_plain(&sandbox, "certs/f.lrat");
        for given in ["p.lsr", "p.dsr", "p.drat", "p.lrat"] {
            sandbox.run(&format!("check f.cnf {given} --emit-lrat emitted.lrat")).expect(0, "trimmed LRAT");
            expect_plain(&sandbox, "emitted.lrat");
        }
    }
}

/// Returns the mutilated chessboard. Each limit on a square is stated once for either value of a further
/// variable, so that the sum shows only after symmetry has fixed that.
fn veiled_chessboard(size: i32) -> Clauses {
    let is_square =
        |x: i32, y: i32| (0..size).contains(&x) && (0..size).contains(&y) && !(x == y && x % (size - 1) == 0);
    let (veil, mut clauses) = (2 * size * size + 1, Clauses::new());
    for (x, y) in (0..size * size).map(|at| (at / size, at % size)).filter(|&(x, y)| is_square(x, y)) {
        let own = 2 * (x * size + y) + 1;
        let around =
            [(x, y + 1, own), (x + 1, y, own + 1), (x, y - 1, own - 2), (x - 1, y, own + 1 - 2 * size)];
        let dominoes: Vec<i32> =
            around.iter().filter(|&&(x, y, _)| is_square(x, y)).map(|own| own.2).collect();
        for (index, &first) in dominoes.iter().enumerate() {
            for &second in &dominoes[..index] {
                clauses.extend([veil, -veil].map(|veil| vec![-first, -second, veil]));
            }
        }
        clauses.push(dominoes);
    }
    clauses
}

#[test]
fn the_gates_of_sums_may_follow_lowered_steps() {
    let sandbox = Sandbox::of(&veiled_chessboard(14));
    sandbox.run("solve f.cnf --proof p.lrat").expect(20, "(sums").expect(20, "after breaking symmetry");
    expect_plain(&sandbox, "p.lrat");
    sandbox.run("simplify f.cnf -o small.cnf --proof simplified.lrat").expect(0, "unsatisfiable");
    expect_plain(&sandbox, "simplified.lrat");
}

#[test]
fn an_outside_solvers_rat_steps_may_follow_lowered_steps() {
    let sandbox = Sandbox::of(&clique_colouring(10, 7));
    // The solver replaces the first clause by one with a new variable, and defines that by RAT steps.
    let script = r#"
        set -- "$1" "$2" $(sed -n 1p "$1" | cut -d ' ' -f 3) $(sed -n 2p "$1")
        cnf=$1 proof=$2 new=$(($3 + 1)) first=$4
        shift 4
        printf '%s\n' "$new $first 0" "-$new $*" "d $first $*" >"$proof"
        tierce solve "$cnf" --engine cdcl --proof - -q | grep -v '^[a-z]' >>"$proof"
        exit 20"#;
    for proof in ["p.lrat", "p.drat"] {
        let solve = format!("solve f.cnf --engine tiers --table-memory 1 --proof {proof}");
        sandbox.with_script("--solver", script, &solve).expect(20, "after breaking symmetry");
        expect_plain(&sandbox, proof);
    }
}

#[test]
fn a_refutation_by_simplifying_is_lowered_for_both_checkers() {
    let sandbox = Sandbox::of(&symmetric_pigeons(9));
    sandbox.run("simplify f.cnf -o small.cnf --proof p.lsr").expect(0, "");
    sandbox.run("check f.cnf p.lsr").expect(0, "the LSR");
    sandbox.write("answer", "0\n");
    for ending in ["lrat", "drat"] {
        sandbox.run(&format!("simplify f.cnf -o small.cnf --map m --proof p.{ending}")).expect(0, "");
        expect_plain(&sandbox, &format!("p.{ending}"));
        sandbox.run(&format!("lift f.cnf m answer -o lifted.{ending}")).expect(0, "");
        expect_plain(&sandbox, &format!("lifted.{ending}"));
    }
    sandbox.run("lift f.cnf m answer -o no.rup").expect(2, "needs new variables");
}

/// Returns a DRAT proof for the formula that first sets many variables above the declared ones, as a solver
/// that defines its own would. That fails if a checker still holds a unit on one of them.
fn proof_with_own_variables(sandbox: &Sandbox, cnf: &str, value: bool) -> String {
    sandbox.run(&format!("solve {cnf} --engine cdcl --proof own.drat")).expect(20, "");
    let text = sandbox.read(cnf);
    let header = text.lines().find_map(|line| line.strip_prefix("p cnf ")).unwrap();
    let declared: i32 = header.split(' ').next().unwrap().parse().unwrap();
    let units = (declared + 1..declared + 2000).map(|var| format!("{} 0\n", if value { var } else { -var }));
    units.chain([sandbox.read("own.drat")]).collect()
}

#[test]
fn a_solvers_proof_may_follow_the_derivation_of_simplify() {
    let sandbox = Sandbox::of(&clique_colouring(10, 7));
    sandbox.run("simplify f.cnf -o alone.cnf --proof first.dsr").expect(0, "");
    sandbox.run("check f.cnf first.dsr --derivation").expect(0, "every lemma of the DSR proof holds");
    sandbox.run("simplify f.cnf -o small.cnf --map m --proof first.drat").expect(0, "");
    assert!(sandbox.read("small.cnf") == sandbox.read("alone.cnf"));
    for value in [false, true] {
        let second = proof_with_own_variables(&sandbox, "small.cnf", value);
        // This check covers every lemma, and keeps the units and reasons that drat-trim keeps.
        sandbox.write("joined.drat", sandbox.read("first.drat") + &second);
        sandbox.run("check f.cnf joined.drat --derivation").expect(0, "s VERIFIED");
    }
    expect_plain(&sandbox, "joined.drat");
    for ending in ["lrat", "drat"] {
        sandbox.run(&format!("lift f.cnf m own.drat -o lifted.{ending}")).expect(0, "");
        expect_plain(&sandbox, &format!("lifted.{ending}"));
    }
    sandbox.run("lift f.cnf m own.drat -o lifted.lsr").expect(0, "");
    sandbox.run("check f.cnf lifted.lsr").expect(0, "the LSR");
}

#[test]
fn the_gates_of_sums_are_not_lowered() {
    let sandbox = Sandbox::of(&pigeons(9));
    let last_variable = |proof: &str| {
        let text = sandbox.read(proof);
        let lits = text
            .lines()
            .flat_map(|line| line.split(' ').skip(1).take_while(|&word| word != "0" && word != "d"));
        lits.map(|word| word.parse::<i32>().unwrap().abs()).max().unwrap()
    };
    sandbox.run("solve f.cnf --engine tiers --proof given.lrat").expect(20, "sums");
    sandbox.run("check f.cnf given.lrat --emit-lrat emitted.lrat").expect(0, "");
    let solve = "solve f.cnf --proof solved.lrat";
    sandbox.with_script("--solver", "cp given.lrat \"$2\"; exit 20", solve).expect(20, "");
    for proof in ["emitted.lrat", "solved.lrat"] {
        expect_plain(&sandbox, proof);
        assert!(last_variable(proof) <= last_variable("given.lrat"), "{proof}");
    }
}
