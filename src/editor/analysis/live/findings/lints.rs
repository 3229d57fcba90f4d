//! The messages and the fixes for the findings that a single clause or token shows by itself.

use rustc_hash::FxHashSet;
use tierce_checker::{Lit, Var};

use crate::base::text::quoted;
use crate::editor::analysis::Span;
use crate::editor::analysis::finding::{Change, Edit, Finding, Findings, WRITE_NUMBERS};
use crate::editor::analysis::live::item_codes::ItemLinter;
use crate::editor::analysis::live::items::{Item, ScannedClause, literals, shifted};
use crate::editor::analysis::live::{Document, unescaped};
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::grammar::TokeniserState;
use crate::formats::dimacs::{Flaw, Vocabulary, counts, spelled};

impl Document {
    /// Returns the first `limit` findings of a code that [`ItemLinter::examine`] reports.
    pub(super) fn first_of(&self, code: Code, limit: usize) -> Vec<Finding> {
        let mut linter = ItemLinter::default();
        let pick = |text: &[u8], item: Item<'_>, offset: usize| {
            let mut applies = false;
            linter.examine(&item, |found| applies |= found == code);
            match item {
                Item::Flaw(flaw, span) if applies => {
                    Some(self.flaw(flaw, &text[span.clone()], shifted(&span, offset)))
                }
                Item::Clause(ScannedClause { lits, span, .. }) if applies => {
                    Some(self.clause_lint(code, lits, &text[span.clone()], shifted(&span, offset)))
                }
                _ => None,
            }
        };
        self.collect(|summary| summary.count(code) > 0, limit, pick)
    }

    pub(super) fn list(&self, code: Code, findings: &mut Findings) {
        findings.extend(self.first_of(code, findings.room()), self.chunks.total().count(code), true);
    }

    fn flaw(&self, flaw: Flaw, text: &[u8], span: Span) -> Finding {
        if let Some(finding) = self.name_in_clause(flaw, text, &span) {
            return finding;
        }
        let finding = Finding::new(flaw.describe(&unescaped(text)), span.clone());
        let text = String::from_utf8_lossy(text);
        match flaw {
            Flaw::Comma => {
                let is_gap = |at: usize| self.rope.get_byte(at).is_none_or(|byte| byte.is_ascii_whitespace());
                let mut spaced = String::new();
                let mut has_gap = is_gap(span.start.wrapping_sub(1));
                for (at, c) in text.char_indices() {
                    if c != ',' {
                        spaced.push(c);
                        has_gap = c.is_ascii_whitespace();
                    } else if !has_gap && !is_gap(span.start + at + 1) {
                        spaced.push(' ');
                        has_gap = true;
                    }
                }
                finding.replaced_by("Replace commas with spaces", spaced)
            }
            Flaw::OpenLine => with_zero(finding, false),
            Flaw::OddSpace => finding.replaced_by("Replace with an ordinary space", " "),
            Flaw::OddMinus => {
                let digits = text.trim_start_matches(|c: char| !c.is_ascii());
                finding.replaced_by("Replace with the ASCII minus", format!("-{digits}"))
            }
            _ => finding,
        }
    }

    /// Reports a variable's name that is written in a clause. A line that starts with a name such as `x` or
    /// `p` has the flaw of another format, or of a header.
    fn name_in_clause(&self, flaw: Flaw, text: &[u8], span: &Span) -> Option<Finding> {
        if !matches!(flaw, Flaw::Word | Flaw::Foreign(_) | Flaw::Header) {
            return None;
        }
        let text = unescaped(text);
        let numbered = spelled::numbered(&text, &|name| self.variable_named(name))?;
        let first = text.split(u8::is_ascii_whitespace).next()?;
        let message = format!("{} is a name, and a clause takes numbers", quoted(first));
        let remedy = format!("write {}", numbered.split_ascii_whitespace().next()?);
        let finding = Finding::new(Problem::new(flaw.code(), message, remedy), span.clone());
        let change = Change::Replace(Edit::new(span.clone(), numbered));
        Some(finding.with_fix(WRITE_NUMBERS, change, flaw == Flaw::Word))
    }

    fn clause_lint(&self, code: Code, lits: &[Lit], text: &[u8], span: Span) -> Finding {
        let finding =
            |message: String, remedy: &str| Finding::new(Problem::new(code, message, remedy), span.clone());
        match code {
            Code::MissingTerminator => with_zero(Finding::new(counts::missing_terminator(), span), true),
            Code::EmptyClause => Finding::new(counts::empty_clause(), span),
            Code::Tautology => {
                let var = with_both_signs(lits).map_or(String::new(), |var| self.label(var));
                finding(
                    format!("the clause is always true: it holds variable {var} with both signs"),
                    "correct a sign, or drop the clause",
                )
                .with_fix("Drop the tautology", Change::DropClause(span.clone()), true)
            }
            Code::RepeatedLiteral => {
                let mut seen = FxHashSet::default();
                let mut kept = Vec::new();
                let mut done = 0;
                let mut first = None;
                for (lit, at) in literals(text, TokeniserState::InLine) {
                    if seen.insert(lit) {
                        continue;
                    }
                    first.get_or_insert(lit);
                    kept.extend_from_slice(&text[done..at.start]);
                    kept.pop_if(|byte| matches!(byte, b' ' | b'\t'));
                    done = at.end;
                }
                kept.extend_from_slice(&text[done..]);
                let lit = first.map_or(String::new(), |lit| {
                    self.spelled(&[lit]).map_or(lit.to_string(), |word| format!("{lit} ({word})"))
                });
                finding(
                    format!("the clause repeats the literal {lit}"),
                    "drop the repeat, or correct it if another literal was meant",
                )
                .replaced_by("Drop the repeated literal", String::from_utf8_lossy(&kept))
            }
            _ => {
                let vars = || lits.iter().map(|lit| lit.var());
                let [low, high] =
                    [vars().min(), vars().max()].map(|var| var.map_or(String::new(), |var| self.label(var)));
                finding(
                    format!(
                        "unlike most clauses here, this one does not fit three variables in a row: \
                         it has {low} and {high}"
                    ),
                    "see whether a number is mistyped; the clause counts for the verdict either way",
                )
            }
        }
    }
}

/// Returns the first variable that occurs in the clause with its second sign.
fn with_both_signs(clause: &[Lit]) -> Option<Var> {
    let mut seen = FxHashSet::default();
    for &lit in clause {
        if seen.contains(&!lit) {
            return Some(lit.var());
        }
        seen.insert(lit);
    }
    None
}

/// Adds the fix that closes the clause with a 0 after what is marked.
pub fn with_zero(finding: Finding, is_safe: bool) -> Finding {
    let edit = Edit::new(finding.span.end..finding.span.end, " 0");
    finding.with_fix("Add the missing 0", Change::Replace(edit), is_safe)
}
