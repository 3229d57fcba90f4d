use std::io::Write;

use proptest::collection::vec;
use proptest::prelude::*;

use super::expectation::Expectation;
use super::pieces::PIECE;
use super::remarks::Remarks;
use super::*;
use crate::cnf::{Formula, Var};
use crate::diagnostic::Severity;
use crate::testing::{self, Clauses, numbers};

const PLAIN: &str = "p cnf 3 2\n1 -2 0\n3 0\n";

pub(super) fn read(text: impl AsRef<[u8]>) -> Result<Dimacs, ReadError> {
    Dimacs::read(text.as_ref(), &ReadOptions::default())
}

#[track_caller]
fn assert_reads(text: impl AsRef<[u8]>, clauses: &[&[i32]], warnings: &[&str]) {
    let file = read(text).unwrap();
    assert_eq!(numbers(&file.formula), clauses);
    assert_eq!(file.warnings.iter().map(Warning::code).collect::<Vec<_>>(), warnings);
}

#[track_caller]
fn assert_as_plain(text: impl AsRef<[u8]>, warnings: &[&str]) {
    assert_reads(text, &[&[1, -2], &[3]], warnings);
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, code: &str, line: Option<u64>, words: &str) {
    let error = read(text).unwrap_err();
    assert_eq!((error.code(), error.line()), (code, line), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn layout_does_not_matter() {
    for text in [
        PLAIN,
        "c a\np cnf 3 2 c b\nc\n1 -2 0 c c 4 0\ncomment\n3 0\nc end",
        "p cnf 3 2\n1\n\nc inside\n-2\n0 3 0",
        "p cnf 3 2 1 -2 0 3 0",
        " \tP  CNF\t3 2 \r\n\r\n\t+1 -2\t0\r\nC X\r\n 003 0 \r\n",
        "c a\rp cnf 3 2\r1 -2 0\r3 0\r",
        "\u{feff}p cnf 3 2\n1 -2 0\n3 0\n\x1a",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
    ] {
        assert_as_plain(text, &[]);
    }
    assert_as_plain(format!("c {}\n{PLAIN}", "x".repeat(3 * PIECE)), &[]);
    assert_as_plain(format!("p cnf 3 2\n1{}-2 0 3 0", " ".repeat(3 * PIECE)), &[]);
    assert_as_plain([b"c caf\xe9\n", PLAIN.as_bytes()].concat(), &[]);
}

#[test]
fn utf16_is_read_with_or_without_a_mark() {
    for text in [format!("\u{feff}c \u{1f600}\r\n{PLAIN}"), PLAIN.into()] {
        assert_as_plain(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &[]);
        assert_as_plain(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), &[]);
    }
}

fn archives(text: &str) -> [(&'static str, Vec<u8>); 4] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(text.as_bytes()).unwrap();
    bzip2.write_all(text.as_bytes()).unwrap();
    [
        ("gzip", gzip.finish().unwrap()),
        ("bzip2", bzip2.finish().unwrap()),
        ("xz", liblzma::encode_all(text.as_bytes(), 1).unwrap()),
        ("zstd", zstd::encode_all(text.as_bytes(), 1).unwrap()),
    ]
}

#[test]
fn archives_are_read_whole_or_refused() {
    for (format, bytes) in archives(PLAIN) {
        assert_as_plain(&bytes, &[]);
        for length in 6..bytes.len() {
            assert_refused(&bytes[..length], "unreadable", None, &format!("{format} archive is truncated"));
        }
    }
    for ((_, first), (_, second)) in archives(&PLAIN[..17]).into_iter().zip(archives(&PLAIN[17..])) {
        assert_as_plain([first, second].concat(), &[]);
    }
}

#[test]
fn lzma_is_read_whole_or_refused() {
    let options = liblzma::stream::LzmaOptions::new_preset(1).unwrap();
    let stream = liblzma::stream::Stream::new_lzma_encoder(&options).unwrap();
    let mut encoder = liblzma::write::XzEncoder::new_stream(Vec::new(), stream);
    encoder.write_all(PLAIN.as_bytes()).unwrap();
    let bytes = encoder.finish().unwrap();
    assert_as_plain(&bytes, &[]);
    for length in 2..bytes.len() {
        assert_refused(&bytes[..length], "unreadable", None, "lzma archive is truncated");
    }
}

#[test]
fn only_the_same_header_may_stand_twice_and_only_before_the_clauses() {
    assert_as_plain(format!("p cnf 3 2\nc ind 1 0\np cnf  3 2\n{PLAIN}"), &["repeated-header"]);
    assert_refused(format!("p cnf 3 1\n{PLAIN}"), "syntax", Some(2), "only once");
    assert_refused("p cnf 3 2\n1 -2 0\np cnf 3 2\n3 0\n", "syntax", Some(3), "only once");
    assert_refused("p cnf 3 2\n1\np cnf 3 2\n-2 0\n3 0\n", "syntax", Some(3), "only once");
}

#[test]
fn a_lone_cr_among_lf_lines_is_warned_of() {
    for text in [
        "p cnf 3 2\n1 -2 0\nc gone\r3 0\n",
        "c a\rp cnf 3 2\r\n1 -2 0\r\n3 0\r\n",
        "p cnf 3 2\n1 -2 0\r3 0\n",
    ] {
        assert_as_plain(text, &["lone-cr"]);
    }
    for text in ["p cnf 3 2\r\r\n1 -2 0\r\r\n3 0\r\r\n", "p cnf 3 2\n1 -2 0\n3 0\r"] {
        assert_as_plain(text, &[]);
    }
}

#[test]
fn a_comment_is_a_claim_a_near_miss_or_prose() {
    let claim = |is_satisfiable| Some(Expectation::Claim { is_satisfiable });
    let cases: [(_, &[&str]); 6] = [
        (claim(true), &["c expect sat", "C Expected: Satisfiable (2 models)", "c result: SAT"]),
        (
            claim(false),
            &[
                "c EXPECTED UNSAT",
                "c expected result: UNSAT",
                "c expected_status=unsat",
                "c expect:\"unsat\"",
                "c expected to be unsatisfiable",
                "c expect not satisfiable",
                "c expected answer from kissat: UNSAT",
                "c UNSAT expected",
                "c result: UNSAT (kissat 4.0)",
                "c expected result of the solver: UNSAT",
                "c s UNSATISFIABLE",
                "c expect unsat (assumes 32-bit ints)",
                "c expect unsat resuming from bound 5",
                "c expect unsat for 5 colours, assuming the graph is right",
            ],
        ),
        (
            Some(Expectation::Unclear),
            &[
                "c expect unsta",
                "c expect usat",
                "c expect satisfyable",
                "c exepct unsat",
                "c expectunsat",
                "c expect 1,000 models",
                "c expect -1 models",
                "c expect 2^10 models",
                "c expect at most 5 models",
                "c expect a unique solution",
                "c expect 92 modles",
                "c exepct 92 models",
                "c expect 1 modle",
                "c expect two models",
                "c expect92 models",
                "c expect 10k models",
                "c expect sta assuming -1",
                "c expect unset assuming 1",
                "c expect satassuming -1",
                "c expect satisfiable formula assuming -1",
                "c expect assuming -1: sat",
                "c expect sat given -1",
                "c expect sat asuming 1",
                "c expect sat (assuming 1)",
                "c expect sat under the assumptions 1, 2",
                "c expect not sat assuming 1",
                "c exepct unsat assuming 1",
            ],
        ),
        (
            Some(Expectation::Doubtful),
            &[
                "c verdict: sat assuming 1",
                "c assuming -1, expect sat",
                "c expect 92 models if the pump is off",
                "c exepct 92 models (queens)",
                "c expected number of models: 92",
                "c 92 models expected",
            ],
        ),
        (
            Some(Expectation::Remark { is_satisfiable: false }),
            &[
                "c STATUS UNSATISFIABLE",
                "c UNSAT",
                "c status: UNSAT (verified)",
                "c This one is expected to be UNSAT.",
            ],
        ),
        (
            None,
            &[
                "c this is unsat if the pump is off",
                "c we expect unsat cores to be small",
                "c expect SAT solvers to struggle",
                "c expected running time: 3 s",
                "c except for the last clause",
                "c 12 unsat",
                "c Expect random 3-SAT",
                "c expected format: DIMACS SAT",
                "c expect unset variables to be false",
                "c Expected value: true",
                "c exact SAT",
                "c exact 3 models",
                "c exported 5 models",
                "c except for 2 models",
                "c expect 2 modes of operation",
                "c expected solution: 1 -2 3",
                "c expect the models to be large",
                "c 92 models",
                "c it is not expected to be unsat",
                "c unsatisfiable.",
            ],
        ),
    ];
    for (expected, comments) in cases {
        for comment in comments {
            assert_eq!(Expectation::of(comment.as_bytes()), expected, "{comment}");
        }
    }
}

#[test]
fn every_clause_keeps_its_number() {
    assert_reads("p cnf 9 4\n1 -1 0\n2 2 0\n2 2 0\n0\n", &[&[1, -1], &[2, 2], &[2, 2], &[]], &[]);
    assert_reads("p cnf 0 0\n", &[], &[]);
    assert_eq!(read("p cnf 9 1\n2 0").unwrap().formula.variable_count(), 9);
}

#[test]
fn irregular_files_are_read_with_a_warning() {
    assert_as_plain("1 -2 0\n3 0\n", &["missing-header"]);
    assert_as_plain("p cnf 1 2\n1 -2 0\n3 0\n", &["undeclared-variable"]);
    assert_as_plain("p cnf 3 1\n1 -2 0\n3 0\n", &["extra-clauses"]);
    assert_as_plain("p cnf 3 2\n1 -2 0\n3", &["missing-terminator"]);
    assert_as_plain("p cnf 3 2\n1,-2, 0\n3,0\n", &["comma-separator"]);
    assert_as_plain("p\u{a0}cnf 3 2\n1\u{2009}\u{2212}2 0\n\u{200b}3 0\n", &["unicode-character"]);
    assert_as_plain("p cnf 3 2\n1 -2 0\n3 0\n0\n", &["stray-zero"]);
    assert_as_plain("p cnf 3 2\n1 -2 0\n3 0\n%\n0\n-3 0\n", &["ignored-text"]);
    assert_reads("1 0 0\n", &[&[1], &[]], &["missing-header", "empty-clause"]);
}

#[test]
fn doubtful_files_are_refused_at_the_suspect_line() {
    assert_refused("p cnf 3 2\n1 -2 0 0\n3 0\n", "doubled-zero", Some(2), "empty clause");
    assert_refused("p cnf 3 2\n1 -2 0\n3 0\n0\n0\n", "doubled-zero", Some(4), "empty clause");
    assert_refused("p cnf 3 2 0\n1 -2 0\n3 0\n", "doubled-zero", Some(1), "empty clause");
    assert_refused(
        "p cnf 3 3\n1 0\n-2 c\n3 0\n",
        "missing-clauses",
        Some(3),
        "3 clauses, but the file has 2",
    );
    assert_refused("p cnf 3 9000000000000\n1 0\n2 0\n\n", "missing-clauses", Some(3), "cut short");
    assert_refused("p cnf 3 2 3\n1 -2 0\n3 0\n", "syntax", Some(1), "header");
    assert_refused("p cnf 3 -2\n", "syntax", Some(1), "header");
    assert_refused("1 0\np cnf 1 1\n", "syntax", Some(2), "before all clauses");
    assert_refused(PLAIN.repeat(2), "syntax", Some(4), "only once");
    assert_refused("1 0\n% note\n-1 0\n", "syntax", Some(2), "comment");
    for word in ["-0", "1.0", "1-2", "--1", "0x", "1,000", "1\u{200b}2", "\0"] {
        assert_refused(format!("p cnf 3 1\n2 {word} 0\n"), "syntax", Some(2), "not a literal");
    }
    let relaxed = Dimacs::read(&b"p cnf 3 3\n1 0\n"[..], &ReadOptions { relaxed: true }).unwrap();
    assert_eq!((relaxed.formula.clause_count(), relaxed.warnings[0].code()), (1, "missing-clauses"));
}

#[test]
fn limits_hold_at_their_edge() {
    assert_reads("p cnf 268435455 1\n-268435455 0\n", &[&[-268435455]], &[]);
    assert_refused("268435456 0\n", "too-large", Some(1), "limit");
    assert_refused("18446744073709551617 0\n", "too-large", Some(1), "limit");
    assert_refused("p cnf 268435456 0\n", "too-large", Some(1), "limit");
    assert_refused(format!("{}1 0\n", "0".repeat(PIECE)), "syntax", Some(1), "not a literal");
    assert_refused(format!("{}0\n", "1\u{a0}".repeat(PIECE)), "too-large", Some(1), "limit");
}

#[test]
fn other_formats_are_named() {
    for (text, name) in [
        ("p wcnf 2 1 9\n9 1 2 0\n", "WCNF"),
        ("3 -1 0\nh 1 2 0\n", "WCNF"),
        ("p cnf 2 1\ne 1 0\n1 2 0\n", "QDIMACS"),
        ("p inccnf\n1 2 0\na 1 0\n", "iCNF"),
        ("p cnf 2 1\nx1 2 0\n", "XOR"),
        ("p cnf 2 1\nx -1 2 0\n", "XOR"),
        ("p gcnf 1 1 1\n{1} 1 0\n", "GCNF"),
        ("p sat 2\n(*(1 2))\n", "p sat"),
        ("p edge 2 1\ne 1 2\n", "graph"),
        ("PK\x03\x04", "zip"),
        ("[mysqld]\n", "configuration"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.code() == "other-format" && error.to_string().contains(name), "{error}");
    }
    for text in ["", " \n", "c only a comment\n"] {
        assert_refused(text, "empty-file", None, "empty");
    }
}

#[test]
fn columns_count_characters_across_pieces() {
    let error = read(format!("1\u{a0}{}x 0", "2 ".repeat(PIECE))).unwrap_err();
    let place = format!("<input>:1:{}", 2 * PIECE + 3);
    assert!(error.0.render(Severity::Error, false).contains(&place), "{error}");
}

#[test]
fn faults_in_pieces_read_ahead_keep_their_line() {
    let (count, line) = (PIECE / 2, Some(PIECE as u64 / 2 + 2));
    let clauses = "1 -2 3 0\n".repeat(count);
    let first_warning = |text: String| {
        let file = read(text).unwrap();
        (file.formula.clause_count(), file.warnings[0].code(), file.warnings[0].line())
    };
    let undeclared = format!("p cnf 3 {}\n{clauses}4 0\n{clauses}", 2 * count + 1);
    assert_eq!(first_warning(undeclared), (2 * count + 1, "undeclared-variable", line));
    assert_eq!(
        first_warning(format!("p cnf 3 {count}\n{clauses}{clauses}")),
        (2 * count, "extra-clauses", line)
    );
    assert_eq!(first_warning(format!("p cnf 3 {count}\n{clauses}%\n{clauses}")).0, count);
    assert_refused(
        format!("p cnf 3 1\n{clauses}1 ? 0\n{}", clauses.repeat(4)),
        "syntax",
        line,
        "not a literal",
    );
    assert_as_plain(format!("c {}\n{PLAIN}", "1 0 ".repeat(PIECE)), &[]);
    let [(_, gzip), ..] = archives(&clauses);
    assert_refused(&gzip[..gzip.len() - 20], "unreadable", None, "truncated");
}

/// All that a reading yields, but for excerpts, which end where a piece does.
fn outcome(text: &[u8], piece_size: usize, grammar_only: bool) -> Result<(Formula, Vec<String>), String> {
    let options = ReadOptions::default();
    let mut remarks = Remarks::new("f", &options);
    remarks.grammar_only = grammar_only;
    match Dimacs::read_with(remarks, Box::new(text), piece_size) {
        Ok(file) => Ok((file.formula, file.warnings.iter().map(Warning::to_string).collect())),
        Err(error) => {
            assert!(error.0.render(Severity::Error, false).starts_with("error: "));
            Err(error.to_string())
        }
    }
}

/// Mostly plain clauses, with everything else that the grammar knows mixed in.
fn messy_text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        60 => "-?[1-9][0-9]{0,2} ",
        6 => "-?[0-9]{6,9} ",
        2 => "-?(26843545[4-6]|[012][0-9]{8}|00000000[01]|1234567[8:]9[0-9]?) ",
        30 => "[1-9] 0(\n|\r\n| \n| |\r)",
        4 => "(c x 1 0\n|\n|\t|,|\\+|0 |\u{2212}1 |\u{a0})",
        1 => "(-|%\n|x |p cnf 1 1\n|00 |\u{1f600})",
    ];
    ("(p cnf (9|999|99999999) [0-9]\n)?", vec(piece, 0..40)).prop_map(|(head, body)| head + &body.concat())
}

fn written(clauses: &Clauses) -> (Formula, Vec<u8>) {
    let mut formula = Formula::from_clauses(clauses);
    if let Some(last) = Var::from_dimacs(formula.variable_count()) {
        formula.declare(last);
    }
    let mut text = Vec::new();
    formula.write_dimacs(&mut text).unwrap();
    (formula, text)
}

proptest! {
    #![proptest_config(testing::cases(2000))]

    #[test]
    fn what_is_written_is_read_back(clauses in vec(vec(testing::literal((1 << 28) - 1), 0..6), 0..20)) {
        let (formula, text) = written(&clauses);
        prop_assert_eq!(outcome(&text, PIECE, false), Ok((formula, vec![])));
    }

    #[test]
    fn the_dimacs_crate_agrees_on_clean_input(clauses in vec(vec(testing::literal(5000), 1..6), 1..20)) {
        let text = format!("c a comment\n{}", String::from_utf8(written(&clauses).1).unwrap());
        let Ok(::dimacs::Instance::Cnf { num_vars, clauses: theirs }) = ::dimacs::parse_dimacs(&text) else {
            panic!("the dimacs crate refuses {text}");
        };
        let number = |lit: &::dimacs::Lit| lit.var().to_u64() as i32 * if lit.sign() == ::dimacs::Sign::Pos { 1 } else { -1 };
        let theirs: Clauses = theirs.iter().map(|clause| clause.lits().iter().map(number).collect()).collect();
        let ours = read(text).unwrap().formula;
        prop_assert_eq!((u64::from(ours.variable_count()), numbers(&ours)), (num_vars, theirs));
    }

    #[test]
    fn the_short_cut_and_the_pieces_change_nothing(text in messy_text(), piece_size in 64..128usize) {
        let reference = outcome(text.as_bytes(), PIECE, true);
        prop_assert_eq!(&outcome(text.as_bytes(), PIECE, false), &reference);
        prop_assert_eq!(&outcome(text.as_bytes(), piece_size, false), &reference);
    }

    #[test]
    fn any_bytes_give_a_formula_or_a_printable_error(start in messy_text(), bytes in vec(any::<u8>(), 0..200)) {
        for text in [bytes.clone(), [start.as_bytes(), &bytes].concat()] {
            match outcome(&text, 64, false) {
                Ok((formula, _)) => prop_assert!(formula.clause_count() <= text.len()),
                Err(message) => prop_assert!(!message.contains(char::is_control), "{message:?}"),
            }
        }
    }
}

#[test]
fn formulas_are_equal_whether_a_variable_is_declared_or_only_used() {
    let formula = |text: &str| Dimacs::read(text.as_bytes(), &ReadOptions::default()).unwrap().formula;
    assert_eq!(formula("p cnf 1 1\n2 0\n"), formula("p cnf 2 1\n2 0\n"));
    assert_ne!(formula("p cnf 3 1\n2 0\n"), formula("p cnf 2 1\n2 0\n"));
}

fn relaxed(text: &str) -> Dimacs {
    Dimacs::read(text.as_bytes(), &ReadOptions { relaxed: true }).unwrap()
}

#[test]
fn a_query_has_its_assumptions_as_they_are_written() {
    let file = relaxed("c 1 Pump\nc 2 main valve\np cnf 3 0\n");
    let long = format!("c expect sat assuming {}", ["3"; 200].join(", "));
    for (comment, said) in [
        ("c expect sat assuming Pump, -main valve", "satisfiable assuming Pump, not main valve"),
        ("C Expected result: UNSAT, assuming: 1 -3", "unsatisfiable assuming Pump, not 3"),
        ("c expect 92 models.", "92 models"),
        ("c expect exactly one solution assuming -1\r", "1 model assuming not Pump"),
        ("c expect no models", "0 models"),
        ("c expect 18446744073709551616 models", "18446744073709551616 models"),
        (&long, &long.replace("c expect sat", "satisfiable")),
        ("c expect sat assuming pump", "no variable is called `pump`"),
        ("c expect sat assuming 4", "the formula has no variable 4"),
        ("c expect sat assuming", "the list has an empty item"),
    ] {
        let Some(Expectation::Query(query)) = Expectation::of(comment.as_bytes()) else {
            panic!("{comment}")
        };
        assert_eq!(file.resolve(&query).map_or_else(|bad| bad.message, |query| query.describe(&file)), said);
    }
}

#[test]
fn projection_lines_add_up_however_long_they_are() {
    let shown = |text: &str| {
        let projection =
            relaxed(text).directives.projection(100_000).map_err(|bad| bad.in_file("f").to_string())?;
        Ok::<_, String>(projection.map(|shown| shown.iter().map(|var| var.to_dimacs()).collect::<Vec<_>>()))
    };
    assert_eq!(shown("c ind 3 1 0\np cnf 9 1\n1 0 c p show 3 0\r\nC P SHOW\t9 0"), Ok(Some(vec![1, 3, 9])));
    assert_eq!(shown("c ind: 1 0\ncp\u{a0}show\u{a0}2 0\nc pshow 3 0\n1 0"), Ok(Some(vec![1, 2, 3])));
    assert_eq!(shown("c p show 0\n1 0"), Ok(Some(vec![])));
    assert_eq!(shown("c ind is the index\nc p optshow 1 0\nc p cnf 1 0\n1 0"), Ok(None));
    let all: String = (1..=100_000).map(|var| format!("{var} ")).collect();
    assert_eq!(shown(&format!("c p show {all}0\nc 5 six\n1 0")), Ok(Some((1..=100_000).collect())));
    for (line, error) in [
        ("c ind 1 -2 0", "f:2:9: in a projection, `-2` is no variable"),
        ("c p shwo 1 0", "f:2:5: in a projection, `shwo` is no variable"),
        ("c p show 1 0 2 0", "f:2:14: in a projection, `2` follows the closing 0"),
        ("c p show 1 2", "f:2:1: this projection lacks its closing 0"),
        ("c ind 100001 0", "f:2:7: the projection has variable 100001"),
    ] {
        let found = shown(&format!("1 0\n{line}\n")).unwrap_err();
        assert!(found.starts_with(error), "{found}");
    }
}

#[test]
fn weights_and_multipliers_are_read_exactly() {
    let read = |lines: &str| {
        let directives = relaxed(&format!("{lines}\n1 0")).directives;
        let weights = directives.weights(2).map_err(|bad| bad.problem.message)?.into_values().flatten();
        let all = weights.chain(directives.multiplier().map_err(|bad| bad.problem.message)?);
        Ok::<_, String>(all.map(|number| number.to_string()).collect::<Vec<_>>().join(" "))
    };
    for (lines, numbers) in [
        ("c p weight 1 0.3 0", "0.7 0.3"),
        ("c p weight -1 1/3 0\nc p weight -1 2/6 0", "1/3 2/3"),
        ("c p weight 2 -1.5E2 0\nc p weight -2 +.25e-3", "0.00025 -150"),
        ("c p weight 1 3/8 0", "0.625 0.375"),
        ("c MUST MULTIPLY BY 2**70", "1180591620717411303424"),
        ("c MUST MULTIPLY BY 1024 0\nc must multiply by 3/4", "768"),
        ("c must multiply by hand", ""),
    ] {
        assert_eq!(read(lines).as_deref(), Ok(numbers));
    }
    for (lines, error) in [
        ("c p weight 1 2 0", "literal -1 has no weight"),
        ("c p weight 1 0.3 0\nc p weight 1 0.4 0", "has the weight 0.3 already"),
        ("c p weight 3 0.3 0", "`3` is no literal"),
        ("c p weight 1 0,3 0", "`0,3` is no weight"),
        ("c p weight 1 1/0 0", "is no weight"),
        ("c p weight 1 1e999999999 0", "is no weight"),
        ("c p weight 1 0.3 0.7 0", "not understood"),
        ("c p wieght 1 0.3 0", "not understood"),
        ("c p weights 1 0.3", "not understood"),
        ("c MUST MULTIPLY BY 2**99999999999", "not understood"),
    ] {
        assert!(read(lines).unwrap_err().contains(error), "{lines}");
    }
}
