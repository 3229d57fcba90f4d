//! The message, the related places and the picture of a conflict, held against brute force.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use tierce_checker::Formula;

use super::written;
use crate::editor::analysis::{Document, Finding, Settings, SolverReport};
use crate::formats::diagnostic::Code;
use crate::testing::{self, Clauses, models};

const VARIABLES: i32 = 8;
/// The line of the first clause, after a name for each variable and the header.
const FIRST_LINE: usize = VARIABLES as usize + 2;

fn named(clauses: &Clauses) -> Document {
    let names: String = (1..=VARIABLES).map(|var| format!("c {var} v{var}\n")).collect();
    Document::new(&(names + &written(clauses)))
}

/// Generates short clauses, so that many conflicts are chains. They all slide if `reach` is 3.
fn short_clauses(reach: i32) -> impl Strategy<Value = Clauses> {
    let clause = (0..=VARIABLES - reach, vec(testing::literal(reach), 1..4))
        .prop_map(|(shift, lits)| lits.iter().map(|lit| lit + lit.signum() * shift).collect());
    vec(clause, 4..30)
}

fn conflicts(document: &Document, report: &SolverReport, most_related: usize) -> Vec<Finding> {
    let all = document.all_findings(&document.findings(50), report, most_related).list;
    all.into_iter().filter(Finding::is_conflict).collect()
}

fn solved(document: &Document) -> SolverReport {
    document.snapshot().solve(&Settings::default())
}

fn lines(document: &Document, finding: &Finding) -> BTreeSet<usize> {
    let spans = finding.related.iter().map(|(span, _)| span).chain([&finding.span]);
    spans.map(|span| document.line_number(span.start)).collect()
}

/// Returns the numbers that follow the prefix wherever it stands in the text.
fn numbers_after(prefix: &str, text: &str) -> Vec<usize> {
    let number = |rest: &str| rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    text.split(prefix).skip(1).filter_map(number).collect()
}

/// Returns the lines that the picture cites, as text and as SVG.
fn drawn_lines(
    document: &Document,
    windows: std::ops::Range<u32>,
    report: &SolverReport,
) -> [BTreeSet<usize>; 2] {
    let picture = document.picture(windows, None, report);
    let text = picture.to_text(usize::MAX, false).replace("abc L7", "").replace(" L", "line ");
    [text, picture.to_svg()].map(|drawing| numbers_after("line ", &drawing).into_iter().collect())
}

fn is_refuted_by_propagation(clauses: &[&Vec<i32>]) -> bool {
    let mut trail = BTreeSet::new();
    for _ in 0..=clauses.len() {
        for clause in clauses {
            let open: BTreeSet<i32> = clause.iter().copied().filter(|lit| !trail.contains(&-lit)).collect();
            match open.len() {
                0 => return true,
                1 => trail.extend(open),
                _ => {}
            }
        }
    }
    false
}

/// Checks that each step follows from those before it, and that just the last is a contradiction.
fn replay(document: &Document, finding: &Finding, clauses: &Clauses) {
    let mut trail = Vec::new();
    for ((span, note), number) in finding.related.iter().zip(1..) {
        let is_last = number == finding.related.len();
        let opening = format!("step {number}: {}v", if is_last { "but " } else { "" });
        let (var, value) = note.strip_prefix(&opening).unwrap().split_once(" is ").unwrap();
        let forced = var.parse::<i32>().unwrap() * if value.starts_with("true") { 1 } else { -1 };
        let clause = &clauses[document.line_number(span.start) - FIRST_LINE];
        assert!(clause.contains(&forced) && clause.iter().all(|&lit| lit == forced || trail.contains(&-lit)));
        assert_eq!(trail.contains(&-forced), is_last);
        trail.push(forced);
    }
}

proptest! {
    #![proptest_config(testing::cases(600))]

    #[test]
    fn a_conflict_shows_one_minimal_core_with_all_its_steps(
        clauses in prop_oneof![short_clauses(3), short_clauses(VARIABLES)],
        is_solved: bool,
    ) {
        let (formula, document) = (Formula::from_clauses(&clauses), named(&clauses));
        let report = if is_solved { solved(&document) } else { SolverReport::default() };
        let findings = conflicts(&document, &report, 50);
        prop_assert!(!is_solved || findings.is_empty() != models(&formula).is_empty());
        for finding in &findings {
            let core: Vec<usize> = lines(&document, finding).iter().map(|line| line - FIRST_LINE).collect();
            prop_assert!(models(&formula.subset(&core)).is_empty());
            for left_out in 0..core.len() {
                let others = [&core[..left_out], &core[left_out + 1..]].concat();
                prop_assert!(!models(&formula.subset(&others)).is_empty());
            }
            let members: Vec<&Vec<i32>> = core.iter().map(|&index| &clauses[index]).collect();
            let lits = members.iter().copied().flatten();
            let used: BTreeSet<usize> = lits.map(|lit| lit.unsigned_abs() as usize).collect();
            let told: BTreeSet<usize> = numbers_after("v", &finding.problem.message).into_iter().collect();
            prop_assert!(told.is_subset(&used) && (told == used || finding.problem.code != Code::EmptyTier));
            if is_refuted_by_propagation(&members) {
                prop_assert_eq!(finding.related.len(), core.len());
                replay(&document, finding, &clauses);
            } else {
                for (span, note) in &finding.related {
                    prop_assert!(*span != finding.span && !note.contains("step"));
                }
            }
        }
        if let Some(first) = findings.first() {
            let expected = lines(&document, first);
            let drawn = drawn_lines(&document, 0..document.window_count(), &report);
            prop_assert_eq!(drawn, [expected.clone(), expected]);
        }
    }
}

#[test]
fn two_units_name_only_their_variable() {
    let document = Document::new("c 1 pump\nc 3 alarm\np cnf 3 3\n3 0\n1 2 0\n-3 0\n");
    let [finding] = &conflicts(&document, &SolverReport::default(), 50)[..] else { panic!() };
    assert_eq!(
        finding.problem.message,
        "variable 3 (alarm) cannot be both true and false: this clause makes it false, and line 4 makes it \
         true"
    );
    let notes: Vec<&str> = finding.related.iter().map(|(_, note)| &note[..]).collect();
    assert_eq!(notes, ["step 1: alarm is true", "step 2: but alarm is false: a contradiction"]);
}

/// Returns a refuted chain of implications, whose step n is on line n. It slides only if `stride` is 1.
fn chain(steps: usize, stride: usize) -> String {
    let var = |step: usize| 1 + (step - 1) * stride;
    let links: String = (2..steps).map(|step| format!("-{} {} 0\n", var(step - 1), var(step))).collect();
    format!("1 0\n{links}-{} -{} 0\n", var(steps - 2), var(steps - 1))
}

#[test]
fn a_chain_is_listed_from_its_first_step_and_says_where_it_is_cut() {
    for (steps, most_related, listed) in [(30, 50, 30), (50, 50, 50), (51, 50, 45), (6000, 50, 45), (9, 1, 1)]
    {
        let document = Document::new(&chain(steps, 5));
        let related = conflicts(&document, &solved(&document), most_related).remove(0).related;
        let numbered = related.iter().filter_map(|(span, note)| {
            Some((document.line_number(span.start), *numbers_after("step ", note).first()?))
        });
        assert_eq!(Vec::from_iter(numbered), Vec::from_iter((1..=listed).zip(1..)));
        assert_eq!(related.len(), steps.min(most_related));
        let rest = numbers_after("`tierce explain --all` has the ", &related[listed - 1].1);
        assert_eq!(rest, Vec::from_iter((listed < steps).then(|| steps - listed)));
    }
}

#[test]
fn a_long_run_gets_its_steps_from_the_solver_and_its_picture_has_no_bystander() {
    let bystanders: String = (1..98).map(|var| format!("{var} {} -{} 0\n", var + 1, var + 2)).collect();
    let document = Document::new(&(chain(100, 1) + &bystanders));
    let report = solved(&document);
    let steps = |report: &SolverReport| -> Vec<usize> {
        let related = conflicts(&document, report, 100).remove(0).related;
        related.iter().flat_map(|(_, note)| numbers_after("step ", note)).collect()
    };
    assert_eq!(steps(&SolverReport::default()), [0; 0]);
    assert_eq!(steps(&report), Vec::from_iter(1..=100));
    let [finding] = &conflicts(&document, &report, 50)[..] else { panic!() };
    assert_eq!(
        finding.problem.message,
        "this clause conflicts with a long run of others, from variable 1 to variable 99"
    );
    for windows in [5..20, 40..45, 80..90] {
        let expected: BTreeSet<usize> = (windows.start as usize + 3..windows.end as usize + 3).collect();
        assert_eq!(drawn_lines(&document, windows, &report), [expected.clone(), expected]);
    }
}

#[test]
fn the_picture_follows_the_cursor_to_its_own_conflict() {
    let document = Document::new("3 0\n-3 0\n5 0\n-5 0\n");
    let svg = |focus: u32| document.picture(0..3, Some(focus), &SolverReport::default()).to_svg();
    let cited = |focus: u32| BTreeSet::from_iter(numbers_after("line ", &svg(focus)));
    assert_eq!([cited(0), cited(2)], [[1, 2].into(), [3, 4].into()]);
}
