mod conflicts;
mod wcnf;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use tierce_checker::{Formula, Var};

use super::features::apply;
use super::*;
use crate::base::cnf::sorted_set;
use crate::base::stop::Stop;
use crate::formats::diagnostic::{Code, Severity};
use crate::formats::dimacs::{Dimacs, NameLookup, ReadOptions};
use crate::solving::engines::triplet::{Ctf, Order};
use crate::testing::{self, Clauses, models, numbers};

fn text(length: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    let clause = (0..9, vec(testing::literal(3), 1..4)).prop_map(|(shift, lits)| {
        lits.iter().map(|lit| format!("{} ", lit + lit.signum() * shift)).collect::<String>() + "0\n"
    });
    let common =
        select(&["1", "-2", "3 ", " ", " 0", " 0 ", "\n", "\r\n", "\r", "c ", "c 2 \u{1f600}x\n", "9 "][..]);
    let rare = select(
        &["p cnf 9 7\n", "%\n", ",", "\u{2212}", "\u{a0}", "x", "\u{1d11e}", "\t", "268435455 ", "h 1"][..],
    );
    let piece =
        prop_oneof![12 => clause, 8 => common.prop_map(String::from), 1 => rare.prop_map(String::from)];
    vec(piece, length).prop_map(|pieces| pieces.concat())
}

/// Finds the offset of a line and a column by counting characters.
fn offset_in(text: &str, place: LineColumn, unit: Unit) -> usize {
    let (mut line, mut column) = (0, 0);
    for (at, c) in text.char_indices() {
        column += if unit == Unit::Utf8 { c.len_utf8() } else { c.len_utf16() };
        if line == place.line && (column > place.column || matches!(c, '\r' | '\n')) {
            return at;
        }
        if c == '\n' || c == '\r' && !text[at..].starts_with("\r\n") {
            (line, column) = (line + 1, 0);
        }
    }
    text.len()
}

fn written(clauses: &Clauses) -> String {
    let mut text = Vec::new();
    Formula::from_clauses(clauses).write_dimacs(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn read(text: &str) -> Option<Dimacs> {
    Dimacs::read(text.as_bytes(), &ReadOptions::relaxed_if(true)).ok()
}

fn codes(text: &str) -> Vec<(&'static str, usize)> {
    let document = Document::new(text);
    let findings =
        document.all_findings(&document.findings(2), &document.snapshot().solve(&Settings::default()), 2);
    let rated = findings.rated(&Settings::default());
    rated
        .iter()
        .map(|(_, finding)| (finding.problem.code.name(), document.line_number(finding.span.start)))
        .collect()
}

proptest! {
    #![proptest_config(testing::cases(1500))]

    #[test]
    fn edits_leave_what_a_fresh_analysis_finds(
        mut text in text(0..60),
        edits in vec(((0..50usize, 0..12usize), (prop_oneof![0..2usize, 0..9usize], 0..12usize), text(0..4)), 1..12),
        unit in select(&[Unit::Utf8, Unit::Utf16][..]),
        chunk_size in 1..80usize,
    ) {
        let mut document = Document::with_chunk_size(&text, None, chunk_size);
        for ((line, column), (lines, end_column), new) in edits {
            let places = [LineColumn { line, column }, LineColumn { line: line + lines, column: end_column }];
            let [a, b] = places.map(|place| document.offset(place, unit));
            prop_assert_eq!([a, b], places.map(|place| offset_in(&text, place, unit)));
            prop_assert_eq!(document.offset(document.locate(a, unit), unit), a);
            let before = document.snapshot();
            let shift = document.edit(a.min(b)..a.max(b), &new);
            let after = document.snapshot();
            let shifted = Edit::new(shift.replaced.clone(), document.text(shift.inserted()));
            prop_assert_eq!(apply(&text, &[shifted]), after.text());
            let [old, now] = [&before, &after].map(|snapshot| numbers(&snapshot.located_formula().formula));
            prop_assert!(before.meaning() != after.meaning() || old == now, "{:?}", text);
            document.forget_edits();
            text.replace_range(a.min(b)..a.max(b), &new);
            let fresh = Document::new(&text);
            prop_assert_eq!(document.text(0..document.len()), &text[..]);
            prop_assert_eq!(document.chunks.total(), fresh.chunks.total(), "{:?}", text);
            prop_assert_eq!(document.findings(3), fresh.findings(3), "{:?}", text);
            for window in 0..12 {
                let tiers = |of: &Document| (of.windows.tier(window), of.windows.products.cleared(window, of.windows.tier(window)));
                let name = |of: &Document| of.name(Var::new(window + 1)).map(|name| (name.span, name.text));
                prop_assert_eq!((tiers(&document), name(&document)), (tiers(&fresh), name(&fresh)));
            }
        }
    }

    #[test]
    fn lines_may_end_at_lf_alone(
        mut text in text(0..40),
        edits in vec(((0..30usize, 0..12usize), (0..2usize, 0..12usize), text(0..4)), 1..12),
    ) {
        let mut document = Document::new(&text).with_inline_returns();
        for ((line, column), (lines, end_column), new) in edits {
            let places = [LineColumn { line, column }, LineColumn { line: line + lines, column: end_column }];
            let [a, b] = places.map(|place| document.offset(place, Unit::Utf8));
            // An editor that ends lines at LF alone treats a CR like any other byte, so the oracle gets a
            // `?`.
            prop_assert_eq!([a, b], places.map(|place| offset_in(&text.replace('\r', "?"), place, Unit::Utf8)));
            prop_assert_eq!(document.locate(a, Unit::Utf8).line, text[..a].matches('\n').count());
            prop_assert_eq!(document.offset(document.snapshot().locate(a, Unit::Utf16), Unit::Utf16), a);
            document.edit(a.min(b)..a.max(b), &new);
            text.replace_range(a.min(b)..a.max(b), &new);
        }
    }

    #[test]
    fn the_reader_warns_of_the_zeros_that_the_editor_misses(body in text(0..20)) {
        let text = format!("{body} 0\n");
        let facts = Document::new(&text).facts();
        if let Some(file) = read(&text).filter(|_| !facts.lacks_last_zero) {
            let warning = file.warnings.iter().find(|warning| warning.code() == "missing-terminator");
            let first = facts.forgotten_zeros.first().map(|span| Document::new(&text).line_number(span.start) as u64);
            prop_assert_eq!(warning.and_then(|warning| warning.line()), first, "{:?}", text);
        }
    }

    #[test]
    fn the_editor_reads_what_the_reader_reads(header in "(p cnf 9 [0-9]\n)?", body in text(0..12)) {
        let text = header + &body;
        let snapshot = Document::new(&text).snapshot();
        let formula = (snapshot.facts.is_formula && !snapshot.facts.is_broken).then(|| Formula::clone(&snapshot.located_formula().formula));
        let summary = |formula: Formula| (numbers(&formula), formula.variable_count());
        prop_assert_eq!(formula.map(summary), read(&text).map(|file| summary(file.formula)), "{:?}", text);
    }

    #[test]
    fn tiers_and_blame_agree_with_the_batch_structures(clauses in testing::sliding_clauses(9)) {
        let (formula, text) = (Formula::from_clauses(&clauses), written(&clauses));
        let document = Document::new(&text);
        let mut cts = Ctf::new(&formula, &Order::new(Var::up_to(9).collect()).unwrap()).to_cts();
        cts.clear();
        for (window, &cleared) in (0..).zip(cts.tiers()) {
            prop_assert_eq!(document.windows.products.cleared(window, document.windows.tier(window)), cleared);
        }
        let findings = document.findings(50);
        prop_assert_eq!(findings.has(Code::EmptyTier), models(&formula).is_empty());
        for finding in findings.list.iter().filter(|finding| finding.problem.code == Code::EmptyTier) {
            let spans = finding.related.iter().map(|(span, _)| span).chain([&finding.span]);
            let core = sorted_set(spans.map(|span| document.line_number(span.start) - 2));
            prop_assert!(models(&formula.subset(&core)).is_empty());
            prop_assert!((0..core.len()).all(|i| !models(&formula.subset(&[&core[..i], &core[i + 1..]].concat())).is_empty()));
        }
    }

    #[test]
    fn formatting_keeps_clauses_and_comments(header in "(p  cnf 9 [0-9] ?\n)?", body in text(0..14)) {
        let text = header + &body;
        let snapshot = Document::new(&text).snapshot();
        let Some(formatted) = snapshot.formatted() else { return Ok(()) };
        let comments = |text: &str| -> Vec<String> {
            let roles = Document::new(text).roles(0..text.len()).filter(|(role, _)| *role == TokenRole::Comment);
            roles.map(|(_, span)| text[span].trim_ascii_end().into()).collect()
        };
        prop_assert_eq!(read(&formatted).unwrap().formula, read(&text).unwrap().formula, "{:?}", text);
        prop_assert_eq!(comments(&formatted), comments(&text));
        prop_assert_eq!(Document::new(&formatted).snapshot().formatted(), Some(formatted.clone()), "{:?}", text);
        prop_assert_eq!(apply(&text, snapshot.edit_to(&formatted).as_slice()), formatted);
    }

    #[test]
    fn safe_fixes_keep_the_models_and_converge(header in "(p cnf 9 [0-4]\n)?", body in text(0..14)) {
        let (text, settings) = (header + &body, Settings::default());
        let snapshot = Document::new(&text).snapshot();
        for with_unsafe in [false, true] {
            let (fixed, _) = snapshot.fixed(&settings, with_unsafe);
            prop_assert_eq!(Document::new(&fixed).snapshot().fixed(&settings, with_unsafe).1, 0, "{:?}", text);
        }
        let strict = Dimacs::read(text.as_bytes(), &ReadOptions::default());
        if let Some(before) = strict.ok().filter(|file| file.formula.variable_count() < 13) {
            let (fixed, _) = snapshot.fixed(&settings, false);
            prop_assert_eq!(models(&read(&fixed).unwrap().formula), models(&before.formula), "{:?}", text);
            let left = Document::new(&fixed).findings(9).list;
            prop_assert!(left.iter().all(|finding| finding.fix.as_ref().is_none_or(|fix| !fix.is_safe)), "{:?}: {:?}", text, left);
        }
    }

    #[test]
    fn renumbering_keeps_the_formula_and_its_names(clauses in testing::renamed(testing::sliding_clauses(8))) {
        let names: String = (1..=9).map(|var| format!("c {var} v{var}\n")).collect();
        let text = names + &written(&clauses);
        let snapshot = Document::new(&text).snapshot();
        let Some(order) = snapshot.located_formula().better_order(&Stop::new()) else { return Ok(()) };
        let renumbered = snapshot.renumbered(&order);
        let file = read(&renumbered).unwrap();
        let by_name = |&lit: &i32| lit.signum() * file.name(Var::new(lit.unsigned_abs())).unwrap()[1..].parse::<i32>().unwrap();
        let restored: Clauses = numbers(&file.formula).iter().map(|clause| clause.iter().map(by_name).collect()).collect();
        prop_assert_eq!(restored, clauses);
        prop_assert!(!Document::new(&renumbered).findings(1).has(Code::NonSlidingClause));
    }

    #[test]
    fn the_editor_has_the_names_that_the_reader_has(
        comments in vec((1..7u32, select(&["a", "b c", "queens", "colours for K4", "variables", "2 0", "x 4"][..])), 0..8),
        symbols in "(c f::n#1( -?[1-6]| TRUE){1,3}\n){0,2}",
    ) {
        let named: String = comments.iter().map(|(var, name)| format!("c {var} {name}\n")).collect();
        let text = format!("{named}p cnf 6 0\n{symbols}");
        let (document, file) = (Document::with_chunk_size(&text, None, 20), read(&text).unwrap());
        for var in Var::up_to(6) {
            prop_assert_eq!(document.name(var).map(|name| name.text), file.name(var).map(String::from), "{:?}", text);
        }
    }

    #[test]
    fn the_editor_reads_assumptions_as_the_gate_does(
        comments in vec((1..7u32, select(&["a", "b", "a, b", "queens", "-a", "f::n#1"][..])), 0..6),
        symbols in "(c f::[nm]#1( -?[1-6]| TRUE){1,3}\n){0,3}",
        list in "((-|not )?(a|b|queens|f::[nm]#1(\\[[01]\\])?|[0-7]|2 -3)( \\([1-6]\\))?, ){1,5}",
    ) {
        let named: String = comments.iter().map(|(var, name)| format!("c {var} {name}\n")).collect();
        let text = format!("{named}p cnf 6 0\n{symbols}");
        let document = Document::with_chunk_size(&text, None, 20);
        let names = document.snapshot().comments().names;
        prop_assert_eq!(document.located_literals(6, &list), names.located_literals(6, &list), "{:?}", text);
    }

    #[test]
    fn commenting_out_a_suspect_leaves_the_other_clauses(clauses in testing::clauses(4), gaps in vec(select(&[" ", " ", "\n", " c 1\r\n"][..]), 1..7)) {
        let words = clauses.iter().flat_map(|clause| clause.iter().chain(&[0]));
        let body: String = words.zip(gaps.iter().cycle()).map(|(word, gap)| format!("{word}{gap}")).collect();
        let text = format!("p cnf 4 {}\n{body}", clauses.len());
        let document = Document::new(&text);
        let report = document.snapshot().solve(&Settings::default());
        let fixes = document.conflict_fixes(&report, true, |_| false);
        prop_assert_eq!(fixes.is_empty(), !models(&Formula::from_clauses(&clauses)).is_empty());
        for (title, edits) in fixes {
            let fixed = Dimacs::read(apply(&text, &edits).as_bytes(), &ReadOptions::default()).unwrap();
            prop_assert!(!models(&fixed.formula).is_empty() && fixed.names().is_empty(), "{:?}", text);
            prop_assert!(!title.contains("line") || fixed.formula.clause_count() + 1 == clauses.len());
        }
    }

    #[test]
    fn stored_bytes_come_back(bytes in vec(any::<u8>(), 0..20)) {
        if let (text, Some(storage)) = Storage::decode(bytes.clone()) {
            prop_assert_eq!(storage.encode(&text), bytes);
        }
    }
}

#[test]
fn a_broken_line_neither_stops_the_rest_nor_invents_a_conflict() {
    assert_eq!(
        codes("p cnf 9 5\n1 0\n-1 oops 0\njunk\n9 0\n-9 0\n"),
        [("missing-clauses", 1), ("syntax", 3), ("syntax", 4), ("empty-tier", 6)]
    );
}

#[test]
fn each_conflict_is_reported_up_to_the_cap() {
    let text: String = (1..=5).map(|n| format!("{0} 0 -{0} 0\n", 10 * n)).collect();
    let findings = Document::new(&text).findings(2);
    let messages: Vec<&str> = findings
        .rated(&Settings::default())
        .iter()
        .filter(|(severity, _)| *severity == Severity::Error)
        .map(|(_, finding)| &*finding.problem.message)
        .collect();
    assert_eq!(
        messages[1..],
        [
            "variable 20 cannot be both true and false: this clause makes it false, and line 2 makes it true",
            "3 more of `empty-tier` from here on"
        ]
    );
}

#[test]
fn a_long_run_is_marked_at_both_ends() {
    let chain: String = (1..5000).map(|n| format!("-{n} {} 0\n", n + 1)).collect();
    let document = Document::new(&format!("p cnf 5000 5001\n1 0\n{chain}-5000 0\n"));
    let [finding] = &document.findings(9).list[..] else { panic!() };
    assert_eq!(document.text(finding.span.clone()), "-5000 0");
    assert_eq!((document.text(finding.related[0].0.clone()), finding.related.len()), ("1 0".into(), 26));
}

#[test]
fn solving_finds_what_needs_the_whole_formula() {
    let sat = "c expect unsat\np cnf 4 4\n1 0\n-1 2 0\n2 -1 0\n2 3 0\n";
    assert_eq!(
        codes(sat),
        [("wrong-expectation", 1), ("unused-variable", 2), ("forced-variable", 4), ("repeated-clause", 5)]
    );
    let unsat = "p cnf 4 5\n1 2 3 4 0\n-1 0\n-2 0\n-3 0\n-4 0\n";
    assert_eq!(codes(unsat), [("unsatisfiable", 6)]);
    assert_eq!(codes("p cnf 4 2\n1 4 0\n-1 -4 0\n"), [("sliding-order", 1), ("unused-variable", 1)]);
    assert_eq!(codes("p gcnf 1 2 1\n1 0\n-1 0\n"), [("other-format", 1)]);
}

#[test]
fn fixes_give_the_expected_text() {
    let fixed =
        |text: &str, with_unsafe| Document::new(text).snapshot().fixed(&Settings::default(), with_unsafe).0;
    assert_eq!(
        fixed("c x\r\n1, 2,3,0\r\n1 -1 c why\r\n0\r\n2 2 \u{2212}3", false),
        "c x\r\np cnf 3 2\r\n1 2 3 0\r\nc why\r\n2 -3 0"
    );
    assert_eq!(fixed("p cnf 2 2\n1 2\n-1 0\n", false), "p cnf 2 2\n1 2 0\n-1 0\n");
    assert_eq!(fixed("p cnf 2 5\n1 2 0\n", false), "p cnf 2 5\n1 2 0\n");
    assert_eq!(fixed("p cnf 2 5\n1 2 0\n", true), "p cnf 2 1\n1 2 0\n");
    assert_eq!(fixed("p cnf 2 2\n1 0 0\n2 0\n", true), "p cnf 2 2\n1 0\n2 0\n");
}

#[test]
fn a_forgotten_zero_is_told_from_a_wrapped_clause() {
    let open_lines = |body: &str| -> Vec<usize> {
        let found = codes(&format!("p cnf 99 1\n{body}"));
        found.into_iter().filter(|(code, _)| *code == "missing-terminator").map(|(_, line)| line).collect()
    };
    let long = "11 12 13 14 15 16 17 18 19 20";
    assert_eq!(open_lines("1 0\n-1\nc why\n2 0\n"), [3]);
    assert_eq!(open_lines(&format!("{long} 0\n{long}\n{long} 0\n")), [3]);
    assert_eq!(open_lines(&format!("1 2\n{0}3 4\n{0}", "5 6 0\n".repeat(8))), [2, 11]);
    let wrapped = [
        "1 2\n0\n3 0\n",
        "1 2\n   3 0\n4 0\n",
        "1\n2 0\n3\n4 0\n",
        "1 0 2\n3 0\n",
        &format!("1 0\n{long}\n21 0\n"),
    ];
    for body in wrapped {
        assert!(open_lines(body).is_empty(), "{body:?}");
    }
    assert_eq!(Document::new("1 0\n-1\n2 0\n").snapshot().formatted().unwrap(), "1 0\n-1\n2 0\n");
}

#[test]
fn an_edit_in_the_middle_of_a_long_run_takes_the_finding() {
    let chain: String = (1..200).filter(|&n| n != 100).map(|n| format!("-{n} {} 0\n", n + 1)).collect();
    let mut document = Document::new(&format!("1 0\n{chain}-200 0\n"));
    for (at, key) in (4..).zip("-100 101 0\n".chars()) {
        document.edit(at..at, &key.to_string());
    }
    document.edit(0..0, "c a later edit\n");
    let findings = document.findings(9).list;
    assert_eq!(document.text(findings.last().unwrap().span.clone()), "-100 101 0");
}

#[test]
fn names_are_held_against_each_other_and_against_clauses() {
    let text = "c 1 cold\nc 2 c\nc 3 cold\nc 1 cool\nc 2 clauses follow\np cnf 3 1\n1 2 3 0\ncold 0\nc -cold 0\nc cold is 0\n";
    assert_eq!(
        codes(text),
        [("duplicate-name", 3), ("duplicate-name", 4), ("clause-in-comment", 8), ("clause-in-comment", 9)]
    );
    let spelled = Document::new("c 1 cold\nc 2 x\np cnf 2 3\ncold ~x 0 c x\nx -1 0\n-cold -2 0\n").snapshot();
    assert!(
        spelled.fixed(&Settings::default(), true).0.ends_with("p cnf 2 3\n1 -2 0 c x\n2 -1 0\n-1 -2 0\n")
    );
}
