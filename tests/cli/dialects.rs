//! These tests take PR, SR and FRAT through every command that reads a proof.

use crate::formulas::{Clauses, dimacs, pigeons};
use crate::peers;
use crate::sandbox::Sandbox;

const HOLES: i32 = 5;

fn seat(pigeon: i32, hole: i32) -> i32 {
    pigeon * HOLES + hole + 1
}

/// Returns a proof that keeps each hole for the pigeon with the same number. `lemmas` gives the steps that
/// move one other pigeon out of the hole.
fn proof(lemmas: impl Fn(i32, i32) -> Clauses) -> Clauses {
    let intruders = (0..HOLES).flat_map(|hole| (hole + 1..=HOLES).map(move |pigeon| (pigeon, hole)));
    intruders.flat_map(|(pigeon, hole)| lemmas(pigeon, hole)).chain([vec![]]).collect()
}

/// Returns an SR proof in which each witness swaps the intruding pigeon with the hole's own pigeon.
fn by_symmetry() -> Clauses {
    proof(|pigeon, hole| {
        let out = -seat(pigeon, hole);
        let swap = |other| [seat(pigeon, other), seat(hole, other), seat(hole, other), seat(pigeon, other)];
        vec![[out, out, seat(hole, hole), out].into_iter().chain((hole + 1..HOLES).flat_map(swap)).collect()]
    })
}

/// Returns a PR proof that swaps the intruding pigeon with the hole's own pigeon, in one lemma for each other
/// hole in which the latter may sit.
fn by_assignment() -> Clauses {
    proof(|pigeon, hole| {
        let out = -seat(pigeon, hole);
        let exchange = |other| {
            [[out, -seat(hole, other)].repeat(2), vec![seat(pigeon, other), seat(hole, hole)]].concat()
        };
        (hole + 1..HOLES).map(exchange).chain([vec![out]]).collect()
    })
}

fn text(steps: &Clauses) -> String {
    dimacs(steps).lines().skip(1).map(|line| format!("{line}\n")).collect()
}

fn varint(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn signed(number: i64) -> u64 {
    2 * number.unsigned_abs() + u64::from(number < 0)
}

/// Returns the binary form of a text proof in which each line adds a lemma or deletes ids.
fn binary(text: &str, [add, delete]: [u8; 2]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for line in text.lines() {
        let is_deletion = line.contains('d');
        bytes.push(if is_deletion { delete } else { add });
        let numbers = line.split(' ').filter_map(|word| word.parse().ok());
        for number in numbers.skip(usize::from(is_deletion && delete == b'd')) {
            varint(signed(number), &mut bytes);
        }
    }
    bytes
}

/// Returns a sandbox with `f.cnf`, the satisfiable `loose.cnf`, and the proofs `sr` and `pr`.
fn sandbox() -> Sandbox {
    let (sandbox, mut loose) = (Sandbox::new(), pigeons(HOLES));
    loose[0].push(-seat(1, 0));
    sandbox.write("f.cnf", dimacs(&pigeons(HOLES))).write("loose.cnf", dimacs(&loose));
    sandbox.write("sr", text(&by_symmetry())).write("pr", text(&by_assignment()));
    sandbox
}

fn expect_proof(sandbox: &Sandbox, file: &str, format: &str) {
    for flags in ["", "--strict", "--derivation"] {
        sandbox
            .run(&format!("check f.cnf {file} {flags}"))
            .expect(0, &format!("the {format} proof checked\ns VERIFIED\n"));
        sandbox.run(&format!("check loose.cnf {file} {flags}")).expect(1, "s NOT VERIFIED");
    }
}

#[test]
fn each_dialect_is_known_by_content() {
    let sandbox = sandbox();
    for (file, bare, hinted) in [("sr", "DSR", "LSR"), ("pr", "DPR", "LPR")] {
        expect_proof(&sandbox, file, bare);
        let [out, again] = ["out", "again"].map(|stem| format!("{stem}.{}", hinted.to_lowercase()));
        sandbox
            .run(&format!("check f.cnf {file} --emit-lrat {out}"))
            .expect(0, &format!("trimmed {hinted} written to {out}"));
        expect_proof(&sandbox, &out, hinted);
        let json = sandbox.run(&format!("check f.cnf {out} --emit-lrat {again} --json")).json();
        assert_eq!([&json["format"], &json["lrat_format"]], [hinted, hinted]);
        expect_proof(&sandbox, &again, hinted);
        let encodings =
            [(file, bare, *b"ad"), (file, bare, [1, 2]), (&out, hinted, *b"ad"), (&out, hinted, [3, 4])];
        for (source, name, openings) in encodings {
            sandbox.write("bytes", binary(&sandbox.read(source), openings)).shell("gzip -c bytes >packed");
            expect_proof(&sandbox, "packed", &format!("binary {name}"));
        }
    }
}

#[test]
fn a_wrong_witness_is_blamed_and_not_the_plain_reading() {
    let sandbox = sandbox();
    let mut steps = by_symmetry();
    steps[2].truncate(8);
    steps[2].extend([-seat(3, 2), seat(0, 2)]);
    sandbox.write("bad", text(&steps));
    for flags in ["", "--strict", "--format dsr"] {
        let run = sandbox.run(&format!("check f.cnf bad {flags}"));
        run.expect(1, "line 3: lemma `-16 0`").expect(1, "the witness turns").expect(1, "read as DSR");
    }
}

#[test]
fn where_the_reading_is_in_doubt_both_faults_are_given() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 2 2\n1 2 0\n-1 -2 0\n");
    let run = sandbox.write("p", "1 1 2 0\n0\n").run("check f.cnf p --strict");
    run.expect(1, "p: line 2: lemma `0`").expect(1, "(read as DPR: line 1: lemma `1 0`");
    assert_eq!(sandbox.write("p", "1 2 1 0\n0\n").run("check f.cnf p --json").json()["format"], "DRAT");
}

/// Returns a FRAT proof with ids out of order, hints that are wrong or missing, and steps that add nothing.
fn frat(sandbox: &Sandbox) -> String {
    sandbox.run("solve f.cnf --engine cdcl --proof p.drat").expect(20, "");
    let inputs = text(&pigeons(HOLES));
    let mut frat: String =
        inputs.lines().zip(1..).map(|(line, id)| format!("o {} {line}\n", 300 - id)).collect();
    for (line, id) in sandbox.read("p.drat").lines().zip(1000..) {
        frat += &match line.strip_prefix("d ") {
            Some(clause) => format!("d {id} {clause}\n"),
            None if id % 2 == 0 => format!("a {id} {line} l 7 -3 0\nr {id} 9999 0\n"),
            None => format!("t 1 0\na {id} {line}\n"),
        };
    }
    frat + "f 299 1 2 3 4 5 0\n"
}

fn binary_frat(text: &str) -> Vec<u8> {
    let (mut bytes, mut is_id) = (Vec::new(), false);
    for word in text.split_whitespace() {
        match word.parse::<i64>() {
            Ok(number) => varint(if is_id { number as u64 } else { signed(number) }, &mut bytes),
            Err(_) => bytes.extend(word.bytes()),
        }
        is_id = "oadf".contains(word);
    }
    bytes
}

#[test]
fn frat_is_checked_against_the_formula_whatever_it_says_of_that() {
    let sandbox = sandbox();
    let frat = frat(&sandbox);
    sandbox.write("text", &frat).write("bytes", binary_frat(&frat));
    expect_proof(&sandbox, "text", "FRAT");
    expect_proof(&sandbox, "bytes", "binary FRAT");
    sandbox.run("check f.cnf bytes --emit-lrat p.lrat").expect(0, "trimmed LRAT");
    assert!(peers::verifies(&sandbox, "f.cnf", "p.lrat"));
    sandbox.write("lie", "o 1 1 0\no 2 -1 0\na 3 0 l 1 2 0\n").run("check loose.cnf lie").expect(1, "line 3");
    sandbox
        .write("xor", format!("o x 1 1 2 0\n{frat}"))
        .run("check f.cnf xor")
        .expect(1, "FRAT's XOR extension");
    sandbox.write("pb", "pseudo-Boolean proof version 2.0\n").run("check f.cnf pb").expect(1, "VeriPB");
}

#[test]
fn a_derivation_is_never_called_verified() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 3 3\n1 2 0\n-1 -2 0\n1 2 3 0\n");
    let good =
        [("1 1 -2 0\n-2 0\n", 2), ("4 1 1 -2 0 0\n5 -2 0 4 2 0\n", 2), ("o 1 1 2 0\na 4 3 0\n", 1), ("", 0)];
    for (proof, lemmas) in good {
        sandbox.write("p", proof).run("check f.cnf p").expect(1, "ends without the empty clause");
        let run = sandbox.run("check f.cnf p --derivation").expect(0, "no verdict is proved\ns DERIVATION\n");
        assert!(!run.stdout.contains("VERIFIED"));
        let json = sandbox.run("check f.cnf p --derivation --json").json();
        assert!(
            json["verified"] == false && json["derivation"] == true && json["lemmas"] == lemmas,
            "{json}"
        );
    }
    let bad = [
        ("1 1 -2 0\n2 0\n", "line 2: lemma `2 0`"),
        ("3 0\n-3 0\n", "line 2"),
        // Each of the next three proofs would hold if its last witness were read as more literals of the
        // lemma.
        ("1 1 -2 0\n-1 -1 -1 1 2 2 1 0\n", "line 2"),
        ("4 1 1 -2 0 0\n5 2 2 1 0 0\n", "line 2"),
        ("o 1 1 2 0\na 4 1 1 2 0\n", "line 2"),
        ("4 3 0 0\n5 1 0 1 0\n", "line 2"),
        ("3 0\n1 2", "cut short"),
        ("s SATISFIABLE\nv 1 -2 3 0\n", "not a proof"),
    ];
    for (proof, words) in bad {
        sandbox.write("p", proof).run("check f.cnf p --derivation").expect(1, words);
    }
    sandbox.write("units.cnf", "p cnf 3 3\n1 0\n-1 2 0\n-2 3 0\n").write("p", "d 1 0\nd -1 2 0\n2 0\n");
    sandbox.run("check units.cnf p --derivation").expect(0, "s DERIVATION");
    sandbox.run("check units.cnf p --derivation --strict").expect(1, "line 3");
    sandbox
        .write("p", "1 1 2 0\n")
        .run("check f.cnf p --derivation --format drat")
        .expect(0, "the DRAT proof holds");
    sandbox.run("check f.cnf p --derivation --emit-lrat out").expect(2, "cannot be used with");
}

#[test]
fn a_binary_derivation_that_fits_both_formats_is_lrat() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", format!("p cnf 2 50\n{}-1 2 0\n", "1 2 0\n".repeat(49)));
    let check = |lrat, flags| {
        sandbox.write("p", binary(lrat, *b"ad")).run(&format!("check f.cnf p --derivation {flags}"))
    };
    // Each first hint is encoded as a byte that can also open a step in a format without hints.
    for wrong in ["51 -2 0 1 0", "51 -2 0 50 0", "51 -2 0 -48 1 0"] {
        check(wrong, "").expect(1, "read as binary LRAT");
    }
    for right in ["51 2 0 1 50 0", "51 2 0 50 1 0"] {
        check(right, "").expect(0, "the binary LRAT proof holds");
    }
    check("51 -2 0 50 1 0", "--format drat").expect(0, "the binary DRAT proof holds");
}

#[test]
fn the_gate_finds_each_ending_and_leaves_other_files_alone() {
    let source = sandbox();
    source.run("check f.cnf sr --emit-lrat p.lsr").expect(0, "");
    source.run("check f.cnf pr --emit-lrat p.lpr").expect(0, "");
    source.write("frat", frat(&source));
    for (ending, file) in [
        ("sr", "sr"),
        ("dsr", "sr"),
        ("pr", "pr"),
        ("dpr", "pr"),
        ("lsr", "p.lsr"),
        ("lpr", "p.lpr"),
        ("frat", "frat"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("README.sr", "Dobar dan\n").write("main.dpr", "program Main;\n");
        sandbox.write(&format!("f.{ending}"), source.read(file));
        sandbox
            .write("f.cnf", format!("c expect unsat\n{}", source.read("f.cnf")))
            .run("gate --strict")
            .expect(0, "");
        sandbox
            .write("f.cnf", format!("c expect unsat\n{}", source.read("loose.cnf")))
            .run("gate")
            .expect(1, "does not prove");
    }
}

/// Moves the variables of `f.cnf` up by one, and adds the unit 1 and its negation to each clause. Writes a
/// map `m` that just takes that back, since `simplify` would refute the formula.
fn shift_and_map(sandbox: &Sandbox) {
    let small = pigeons(HOLES);
    let (count, last) = (small.len(), seat(HOLES, HOLES - 1));
    let shifted: Clauses =
        small.iter().map(|own| own.iter().map(|lit| lit + lit.signum()).collect()).collect();
    let clauses = shifted.iter().map(|clause| [clause, &[-1][..]].concat()).chain([vec![1]]).collect();
    sandbox.write("f.cnf", dimacs(&clauses)).run("simplify f.cnf -o small.cnf --map m").expect(0, "");
    let mut map: String = sandbox.read("m").split_inclusive('\n').take(2).collect();
    let ids = count as i32 + 2..2 * count as i32 + 2;
    map += &format!("variables {last}\noriginals {}", text(&vec![(2..=last + 1).collect()]));
    map += &format!("ids {}simplified {count}\n{}", text(&vec![ids.clone().collect()]), text(&small));
    map += "removed 1\n1 0\nderivation\n";
    for ((lemma, id), input) in text(&shifted).lines().zip(ids).zip(1..) {
        map += &format!("{id} {lemma} {} {input} 0\n", count + 1);
    }
    sandbox.write("m", map);
}

#[test]
fn lifting_keeps_the_witnesses_if_the_format_holds_them() {
    let sandbox = sandbox();
    sandbox.write("frat", frat(&sandbox));
    shift_and_map(&sandbox);
    let cases = [
        ("sr", "out", "DSR"),
        ("sr", "out.lsr", "LSR"),
        ("sr", "out.lsr --binary", "binary LSR"),
        ("pr", "out.dpr.gz", "DPR"),
        ("pr", "out.lpr", "LPR"),
        ("frat", "out", "DRAT"),
    ];
    for (answer, output, format) in cases {
        sandbox.run(&format!("lift f.cnf m {answer} -o {output}")).expect(0, &format!("({format})"));
        let file = output.trim_end_matches(" --binary");
        sandbox.run(&format!("check f.cnf {file}")).expect(0, &format!("the {format} proof"));
    }
    for (answer, output) in [("sr", "p.drat"), ("sr", "p.lrat"), ("pr", "p.drat"), ("pr", "p.lrat")] {
        sandbox.run(&format!("lift f.cnf m {answer} -o {output}")).expect(0, "RAT)");
        assert!(peers::verifies(&sandbox, "f.cnf", output), "{answer} {output}");
    }
    sandbox.run("lift f.cnf m sr -o p.lpr").expect(0, "(LPR)");
    sandbox.run("check f.cnf p.lpr").expect(0, "the LRAT proof");
    for (output, words) in [("no.rup", "needs new variables"), ("no.frat", "never written")] {
        sandbox.run(&format!("lift f.cnf m pr -o {output}")).expect(2, words);
        assert!(!sandbox.path(output).exists());
    }
}

#[test]
fn the_endings_of_pr_and_sr_say_whether_a_proof_has_hints() {
    let sandbox = sandbox();
    sandbox.run("simplify f.cnf -o small.cnf --map m").expect(0, "");
    sandbox.run("solve small.cnf --proof small.drat").expect(20, "");
    sandbox.run("solve small.cnf --proof small.lrat").expect(20, "");
    let commands = [
        ("solve f.cnf --proof", 20),
        ("simplify f.cnf -o - --proof", 0),
        ("lift f.cnf m small.drat -o", 0),
        ("lift f.cnf m small.lrat -o", 0),
    ];
    for (command, code) in commands {
        let written = |ending: &str| {
            sandbox.run(&format!("{command} out.{ending}")).expect(code, "");
            sandbox.read(&format!("out.{ending}"))
        };
        assert!(["lpr", "lsr"].map(written) == [written("lrat"), written("lrat")], "{command}");
        // The PR and SR writers also delete units, which the DRAT writer does not, so only lemmas are
        // compared.
        let lemmas = |text: String| text.lines().filter(|line| !line.starts_with('d')).collect::<String>();
        for ending in ["pr", "dpr", "sr", "dsr"] {
            assert!(lemmas(written(ending)) == lemmas(written("drat")), "{command} {ending}");
        }
    }
}

#[test]
fn an_outside_solver_may_write_any_dialect() {
    let sandbox = sandbox();
    sandbox.write("frat", frat(&sandbox)).write("solver.sh", "cp \"$1\" \"$3\"; exit 20");
    let ask = |args: &str, proof: &str| sandbox.run(&format!("{args} --solver 'sh solver.sh {proof}'"));
    ask("solve f.cnf", "sr").expect(20, "s UNSATISFIABLE");
    ask("solve loose.cnf", "sr").expect(1, "its proof is wrong");
    let cases = [
        ("sr", "out", "", "DRAT"),
        ("sr", "out", "--proof-format lrat", "LRAT"),
        ("sr", "out.dsr", "", "DSR"),
        ("sr", "out.lsr", "--proof-format lsr", "LSR"),
        ("pr", "out", "--proof-format lpr", "LPR"),
        ("frat", "out.lrat", "", "LRAT"),
    ];
    for (proof, output, flags, format) in cases {
        ask(&format!("solve f.cnf --proof {output} {flags}"), proof).expect(20, &format!("as {format}"));
        sandbox.run(&format!("check f.cnf {output}")).expect(0, &format!("the {format} proof"));
    }
    for args in ["solve f.cnf --proof no.rup", "certify f.cnf --proof-format rup"] {
        assert!(!ask(args, "sr").expect(1, "needs new variables").stdout.contains("s UNSAT"));
    }
    assert!(sandbox.files().iter().all(|file| !file.starts_with("no")));

    ask("certify f.cnf --proof-format lsr", "sr").expect(0, "f.lsr");
    ask("certify f.cnf --proof-format lsr", "absent").expect(0, "unchanged");
    sandbox.run("gate certs").expect(0, "");
    ask("certify f.cnf", "sr").expect(0, "f.lrat");
    assert!(peers::verifies(&sandbox, "f.cnf", "certs/f.lrat"));
    assert!(!sandbox.path("certs/f.lsr").exists());
}
