//! The findings that are known without reading the whole text.

mod conflicts;
mod header;
mod lints;
mod non_sliding;

pub use non_sliding::nearly_slides;

use super::Document;
use super::file_facts::{ERRORS, FileFacts};
use crate::editor::analysis::finding::{Finding, Findings};
use crate::formats::diagnostic::Code;
use crate::formats::dimacs::counts;

impl Document {
    /// Returns the findings that are known without reading the whole text, at most `cap` of each code.
    pub fn findings(&self, cap: usize) -> Findings {
        let facts = self.facts();
        let mut findings = self.text_findings(&facts, cap);
        if facts.is_formula {
            self.non_sliding(&facts, &mut findings);
            self.conflicts(&mut findings);
        }
        findings
    }

    /// Returns the findings on how the formula is written, which are those that can have a fix.
    pub(in crate::editor::analysis) fn text_findings(&self, facts: &FileFacts, cap: usize) -> Findings {
        let mut findings = Findings::new(cap);
        if let (None, Some(problem)) = (facts.header, self.foreign()) {
            findings.push(Finding::new(problem, 0..0));
            return findings;
        }
        for &code in &ERRORS {
            self.list(code, &mut findings);
        }
        if !facts.is_formula {
            if findings.list.is_empty() {
                findings.push(Finding::new(counts::empty_file(), 0..0));
            }
            return findings;
        }
        self.late_headers(facts, &mut findings);
        self.header_findings(facts, &mut findings);
        for code in [
            Code::MissingTerminator,
            Code::CommaSeparator,
            Code::UnicodeCharacter,
            Code::IgnoredText,
            Code::Tautology,
            Code::RepeatedLiteral,
        ] {
            self.list(code, &mut findings);
        }
        findings
    }
}
