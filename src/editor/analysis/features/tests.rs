//! No fix, renumbering, renaming or formatting changes the count of a file, or the truth of a claim.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use tierce_checker::{Lit, Var};

use super::apply;
use crate::base::stop::Stop;
use crate::editor::analysis::solver::BetterOrder;
use crate::editor::analysis::{Document, LineColumn, Settings, Unit};
use crate::formats::dimacs::expectation::Expectation;
use crate::formats::dimacs::query::{Prediction, Query};
use crate::formats::dimacs::{Dimacs, ReadOptions};
use crate::questions::count::{self, Measure};
use crate::solving::SolveOptions;
use crate::testing;

const LAST: i32 = 8;
const NAMES: [&str; 5] = ["pump", "main valve", "colours", "a, b", "x[1]"];

/// The meaning of a file is its count and, for each claim, whether the claim is true and how many models meet
/// its assumptions.
#[derive(Debug, PartialEq)]
struct Meaning {
    count: Option<String>,
    claims: Vec<Option<(bool, usize)>>,
}

fn meaning(text: &str) -> Meaning {
    let file = Dimacs::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    let (directives, variables) = (&file.directives, file.formula.variable_count());
    let count = || {
        let weights = directives.weights(variables, &Stop::new()).ok()?;
        let mut measure = Measure { projection: directives.projection(variables).ok()?, weights };
        measure.weigh_determined(&directives.determined(variables).ok()?);
        Some(count::count(&file.formula, &measure, &SolveOptions::default()).unwrap()?.value.to_string())
    };
    let truth = |query: Query| {
        let projection = match query.prediction {
            Prediction::Models(_) => directives.projection(variables).ok()?,
            _ => None,
        };
        let shown = projection.unwrap_or_else(|| Var::up_to(variables).collect());
        let holds = |bits: u32, lit: &Lit| (bits >> (lit.var().index() - 1) & 1 == 1) == lit.is_positive();
        let models = (0..1 << variables)
            .filter(|&bits| query.assumed.iter().all(|lit| holds(bits, lit)))
            .filter(|&bits| file.formula.clauses().all(|clause| clause.iter().any(|lit| holds(bits, lit))));
        let projected =
            models.map(|bits| shown.iter().map(|var| holds(bits, &var.lit(true))).collect::<Vec<_>>());
        let models = projected.collect::<BTreeSet<_>>().len();
        Some(match query.prediction {
            Prediction::Verdict { is_satisfiable } => (is_satisfiable == (models > 0), models),
            Prediction::Models(claimed) => (claimed == models.into(), models),
            Prediction::Optimum(_) | Prediction::Implies { .. } => return None,
        })
    };
    let claims = file.expectations.iter().map(|(expectation, _)| match expectation {
        &Expectation::Verdict { is_satisfiable, .. } => {
            truth(Query { prediction: Prediction::Verdict { is_satisfiable }, assumed: Vec::new() })
        }
        Expectation::Query(written) => truth(file.resolve(written).ok()?),
        Expectation::Unclear => None,
    });
    Meaning { count: count(), claims: claims.collect() }
}

fn assumption() -> impl Strategy<Value = String> {
    let named = (select(&["", "-", "~", "not "][..]), select(&NAMES[..]))
        .prop_map(|(sign, name)| format!("{sign}{name}"));
    let numbers = vec(testing::literal(LAST), 1..3);
    prop_oneof![named, numbers.prop_map(|lits| lits.iter().map(i32::to_string).collect::<Vec<_>>().join(" "))]
}

fn comment() -> impl Strategy<Value = String> {
    let predictions = select(&["expect sat", "expect unsat", "expect 2 models", "test 1: unsat"][..]);
    let list = |keyword: &'static str| {
        vec(1..=LAST, 0..5).prop_map(move |vars| {
            format!("c {keyword} {}0", vars.iter().map(|var| format!("{var} ")).collect::<String>())
        })
    };
    prop_oneof![
        4 => (predictions.clone(), vec(assumption(), 1..3))
            .prop_map(|(claim, list)| format!("c {claim} assuming {} # 3, 4", list.join(", "))),
        1 => predictions.prop_map(|claim| format!("c {claim}")),
        1 => list("p show"),
        1 => list("ind"),
        1 => list("p optshow"),
        2 => (testing::literal(LAST), 1..9).prop_map(|(lit, digit)| format!("c p weight {lit} 0.{digit} 0")),
    ]
}

/// Generates a shuffled chain with slips that have fixes, under a header that may be wrong or missing.
fn file() -> impl Strategy<Value = String> {
    let variables = || Just((1..=LAST).collect::<Vec<_>>()).prop_shuffle();
    let slips = vec(select(&["@ -@ 0", "@ @ 1 0", "1, @ 0", "\u{2212}@  2 0", "1 2 0\n2 1 0"][..]), 0..3);
    let signs = vec(select(&[1, -1][..]), 2 * LAST as usize);
    let header = prop_oneof![Just(None), (4..=LAST + 1, 0..2usize).prop_map(Some)];
    let named = (variables(), subsequence(&NAMES[..], 3..=NAMES.len()));
    (variables(), 3..=LAST as usize, signs, slips, header, named, vec(comment(), 0..6)).prop_map(
        |(order, length, signs, slips, header, (named, names), mut lines)| {
            lines.extend(named.iter().zip(names).map(|(var, name)| format!("c {var} {name}")));
            let links = order[..length].windows(2).zip(signs.chunks(2));
            let links =
                links.map(|(pair, signs)| format!("{} {} 0\n", pair[0] * signs[0], pair[1] * signs[1]));
            let slips = slips.iter().map(|slip| slip.replace('@', &LAST.to_string()) + "\n");
            let body: String = links.chain(slips).collect();
            lines.extend(
                header.map(|(last, lacking)| format!("p cnf {last} {}", body.lines().count() - lacking)),
            );
            format!("{}\n{body}", lines.join("\n"))
        },
    )
}

proptest! {
    #![proptest_config(testing::cases(1500))]

    #[test]
    fn every_fix_keeps_the_meaning(text in file()) {
        let (document, settings) = (Document::new(&text), Settings::default());
        let snapshot = document.snapshot();
        let findings = document.all_findings(&document.findings(9), &snapshot.solve(&settings), 9);
        let fixes = findings.list.iter().filter_map(|finding| finding.fix.as_ref());
        let mut results: Vec<String> = fixes.map(|fix| apply(&text, &snapshot.edits(&[&fix.change]).0)).collect();
        results.extend([false, true].map(|with_unsafe| snapshot.fixed(&settings, with_unsafe).0));
        results.extend(snapshot.formatted());
        results.extend(snapshot.located_formula().better_order(&Stop::new()).map(|order| snapshot.renumbered(&order)));
        let before = meaning(&text);
        for result in results {
            prop_assert_eq!(&meaning(&result), &before, "{}\nbecame\n{}", text, result);
        }
    }

    #[test]
    fn renaming_keeps_the_meaning_or_is_refused(
        text in file(),
        var in (1..=LAST as u32).prop_map(Var::new),
        name in select(&["flow", "two words", "7", "-pump", "pump, colours", "slot #1", "expected unsat", "sat"][..]),
    ) {
        let Ok(edits) = Document::new(&text).rename(var, name) else {
            prop_assert!(!matches!(name, "flow" | "two words" | "sat"), "{}", text);
            return Ok(());
        };
        let renamed = apply(&text, &edits);
        prop_assert_eq!(meaning(&renamed), meaning(&text), "{}\nbecame\n{}", text, renamed);
        prop_assert_eq!(Document::new(&renamed).name(var).map(|name| name.text), Some(name.to_owned()));
    }

    #[test]
    fn formatting_a_range_keeps_the_meaning_and_the_other_lines(text in file(), line in 0..20usize) {
        let document = Document::new(&text);
        let [start, end] = [0, 999].map(|column| document.offset(LineColumn { line, column }, Unit::Utf8));
        let formatted = document.snapshot().formatted_within(start..end).unwrap();
        prop_assert!(formatted.starts_with(&text[..start]) && formatted.ends_with(&text[end..]), "{}", formatted);
        let whole = document.snapshot().formatted().unwrap();
        prop_assert_eq!(formatted.lines().nth(line), whole.lines().nth(line));
        prop_assert_eq!(meaning(&formatted), meaning(&text));
    }
}

#[test]
fn renumbering_follows_every_comment_that_has_a_variable() {
    let text = "c expect sat assuming 5, -a (1) # 5\nc 1 a\nc 3 a\nc 5 cars\np cnf 5 2 2\n1 5 0\n5 3 0\nc -5 3 0\n\
                c red 1 -5 0\nc p show 5 3 0\nc p weight -5 0.5 0\nc p exist 1 0\n";
    let snapshot = Document::new(text).snapshot();
    let order = BetterOrder { variables: [1, 5, 3].map(Var::new).into(), non_sliding: 0 };
    assert_eq!(
        snapshot.renumbered(&order),
        "c expect sat assuming 2, -a (1) # 5\nc 1 a\nc 3 a\nc varname 2 cars\np cnf 5 2 2\n1 2 0\n2 3 0\nc -2 3 0\n\
         c red 1 -2 0\nc p show 2 3 0\nc p weight -2 0.5 0\nc p exist 1 0\n"
    );
}
