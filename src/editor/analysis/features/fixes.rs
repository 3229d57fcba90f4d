//! Turning fixes into edits, and applying all of them until none is left.

use crate::editor::analysis::finding::{Change, Edit, Fix};
use crate::editor::analysis::live::{TextSnapshot, literals, with_its_line};
use crate::editor::analysis::{Settings, Span};
use crate::formats::diagnostic::Code;
use crate::formats::dimacs::bytes::{is_blank, is_break};
use crate::formats::dimacs::counts::Mismatch;
use crate::formats::dimacs::grammar::{Format, Token, TokeniserState, Tokens};

/// Applying a fix can uncover others or leave overlapping ones for later, but only for a few rounds.
const MOST_ROUNDS: usize = 10;

impl TextSnapshot {
    /// Returns the edits, in order, of as many of the changes as do not overlap, and the number of those
    /// changes.
    pub fn edits(&self, changes: &[&Change]) -> (Vec<Edit>, usize) {
        let mut planned: Vec<(Edit, bool)> = Vec::new();
        let mut corrections = 0;
        let mut repeats = 0;
        for change in changes {
            match change {
                Change::Replace(edit) => planned.push((edit.clone(), false)),
                Change::DropClause(span) => planned.push((self.removal(span.clone()), true)),
                Change::CommentOut(span) => planned.push((self.commenting(span.clone()), true)),
                Change::CorrectHeader => corrections += 1,
                Change::DropRepeatedHeaders => repeats += 1,
            }
        }
        planned.sort_by_key(|(edit, _)| (edit.span.start, edit.span.end));
        // An insertion at the end of a kept edit is dropped too, so that no 0 is added to a clause that has
        // just gone.
        planned.dedup_by(|(next, _), (kept, _)| {
            next.span.start < kept.span.end + usize::from(next.span.is_empty())
        });
        let dropped = planned.iter().filter(|(_, is_drop)| *is_drop).count() as u64;
        let applied = planned.len() + corrections + repeats;
        let mut edits: Vec<Edit> = planned.into_iter().map(|(edit, _)| edit).collect();
        let header_edit = self.header_edit(corrections > 0, dropped);
        // A repeated header that stayed would contradict the new one.
        if header_edit.is_some() || repeats > 0 {
            edits.extend(self.facts.repeats.iter().map(|span| self.header_removal(span.clone())));
        }
        edits.extend(header_edit);
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        (edits, applied)
    }

    /// Removes a clause, but not the comments inside it.
    fn removal(&self, span: Span) -> Edit {
        let kept = self.comments_in(span.clone());
        Edit::new(with_its_line(&self.rope, self.with_weight(span)), kept)
    }

    /// Widens the span of a clause of WCNF to the start of its line.
    fn with_weight(&self, span: Span) -> Span {
        match self.facts.format {
            Format::Cnf => span,
            Format::Wcnf => self.rope.line_to_byte(self.rope.byte_to_line(span.start))..span.end,
        }
    }

    /// Turns a clause into a comment on a line of its own, which every solver reads as one.
    fn commenting(&self, span: Span) -> Edit {
        if self.facts.format == Format::Wcnf {
            let line = self.with_weight(span);
            return Edit::new(line.clone(), format!("c # {}", self.rope.byte_slice(line)));
        }
        let text = self.rope.byte_slice(span.clone()).to_string();
        let numbers: String =
            literals(text.as_bytes(), TokeniserState::InLine).map(|(lit, _)| format!("{lit} ")).collect();
        let before = self.rope.bytes_at(span.start).reversed().find(|&byte| !is_blank(byte));
        let after = self.rope.bytes_at(span.end).find(|&byte| !is_blank(byte));
        let parted = |is_needed: bool| if is_needed { self.line_break() } else { "" };
        let opening = parted(before.is_some_and(|byte| !is_break(byte)));
        let closing = parted(after.is_some_and(|byte| !is_break(byte) && !matches!(byte, b'c' | b'C')));
        Edit::new(span.clone(), format!("{opening}{}c {numbers}0{closing}", self.comments_in(span)))
    }

    /// Returns the comments inside a clause, each followed by a line break.
    fn comments_in(&self, clause: Span) -> String {
        let text = self.rope.byte_slice(clause).to_string();
        let comments = Tokens::new(text.as_bytes(), TokeniserState::InLine)
            .filter(|(token, _)| *token == Token::Comment);
        comments.flat_map(|(_, span)| [&text[span], self.line_break()]).collect()
    }

    /// Removes a repeated header. If its line holds more, the blanks stay, since the fix of a clause there
    /// may remove them.
    fn header_removal(&self, span: Span) -> Edit {
        let line = with_its_line(&self.rope, span.clone());
        let is_whole_line = is_break(self.rope.byte(line.end - 1));
        Edit::new(if is_whole_line { line } else { span }, "")
    }

    pub(super) fn header_edit(&self, is_corrected: bool, dropped: u64) -> Option<Edit> {
        let facts = &self.facts;
        let left = facts.clauses - dropped;
        // A variable that only a dropped clause has still doubles the count, so it must be declared.
        let variables_need_declaring =
            dropped > 0 && facts.header.is_none_or(|header| header.variables < facts.max_var);
        let Some(header) = facts.header else {
            if facts.format == Format::Wcnf {
                return None;
            }
            let start = self.rope.line_to_byte(self.rope.byte_to_line(facts.anchor.start));
            let line = facts.header_with(facts.variables(), left) + self.line_break();
            return (is_corrected || variables_need_declaring).then(|| Edit::new(start..start, line));
        };
        let clauses = match facts.mismatch {
            _ if is_corrected => left,
            Some(Mismatch::Extra) => header.clauses.min(left),
            _ => header.clauses.saturating_sub(dropped),
        };
        (is_corrected || variables_need_declaring || clauses != header.clauses)
            .then(|| Edit::new(facts.anchor.clone(), facts.header_with(facts.variables(), clauses)))
    }

    /// Applies every safe fix, and the unsafe ones too if asked. Returns the text and the number of fixes.
    pub fn fixed(&self, settings: &Settings, with_unsafe: bool) -> (String, usize) {
        let mut text = self.text();
        let mut total = 0;
        for _ in 0..MOST_ROUNDS {
            let document = self.with_text(&text);
            let snapshot = document.snapshot();
            let mut findings = document.text_findings(&snapshot.facts, usize::MAX);
            // While zeros are missing, neither the clauses nor their count are what the author meant.
            let lacks_zeros = snapshot.facts.lacks_clauses() && document.chunks.total().unclosed_lines > 0;
            if snapshot.facts.is_formula {
                snapshot.located_formula().repeated_clauses(&mut findings);
                snapshot.comments().swallowed_clauses(&mut findings);
            }
            let rated = findings.rated(settings);
            let wanted =
                rated.iter().filter_map(|(_, finding)| Some((finding.problem.code, finding.fix.as_ref()?)));
            let mut fixes: Vec<(Code, &Fix)> = wanted.filter(|(_, fix)| fix.is_safe || with_unsafe).collect();
            let is_zero = |code: &Code| matches!(code, Code::MissingTerminator | Code::DoubledZero);
            if fixes.iter().any(|(code, _)| is_zero(code)) || lacks_zeros && !with_unsafe {
                fixes.retain(|(code, _)| is_zero(code));
            }
            let (edits, applied) =
                snapshot.edits(&fixes.iter().map(|(_, fix)| &fix.change).collect::<Vec<_>>());
            if applied == 0 {
                break;
            }
            text = apply(&text, &edits);
            total += applied;
        }
        (text, total)
    }

    /// Returns one edit that turns the text into `new`, or `None` if they are the same.
    pub fn edit_to(&self, new: &str) -> Option<Edit> {
        let old = self.text();
        // Whole lines are compared, so that neither a character nor a CRLF is cut in two.
        let start = common_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
        let [old_rest, new_rest] =
            [&old[start..], &new[start..]].map(|rest| rest.split_inclusive('\n').rev());
        let tail = common_length(old_rest, new_rest);
        (old != new).then(|| Edit::new(start..old.len() - tail, &new[start..new.len() - tail]))
    }
}

/// Returns the number of bytes in the lines that both sequences start with.
fn common_length<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    old.zip(new).take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum()
}

/// Applies edits that are sorted and do not overlap, and panics on any others.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut out = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        out.push_str(&text[done..edit.span.start]);
        out.push_str(&edit.text);
        done = edit.span.end;
    }
    out + &text[done..]
}
