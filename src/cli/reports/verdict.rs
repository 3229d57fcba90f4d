//! Printing a verdict: as the SAT Competition prescribes, or as JSON.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::discoveries::DiscoveriesReport;
use super::names::NamedValues;
use super::sum::SumReport;
use crate::base::text::counted;
use crate::checking::Model;
use crate::cli::{Assumptions, ErrorKind, Interruption};
use crate::formats::certificate::{Dialect, write_model};
use crate::formats::dimacs::{Dimacs, Notice};
use crate::solving::{Intersection, Outcome, Verdict};

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ReportedVerdict {
    Sat,
    Unsat,
    #[default]
    Unknown,
}

/// The fields are those of the JSON, in its order.
#[derive(Default, Serialize)]
pub struct VerdictReport {
    pub verdict: ReportedVerdict,
    /// The reason for an unknown verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<ErrorKind>,
    engine: Option<&'static str>,
    detail: String,
    width: Option<usize>,
    #[serde(flatten)]
    pub intersection: Option<Intersection>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sum: Option<SumReport>,
    #[serde(flatten)]
    discoveries: DiscoveriesReport,
    variables: Option<u32>,
    clauses: Option<usize>,
    lemmas: Option<u64>,
    /// The name of the file that the certificate was written to.
    pub certificate: Option<String>,
    warnings: Vec<Notice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<Vec<i32>>,
    /// Whether the file says `c expect unsat`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    expects_unsat: bool,
    #[serde(serialize_with = "as_literals")]
    pub model: Option<Model>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub names: Option<NamedValues>,
    #[serde(skip)]
    assumptions_in_words: Option<String>,
    #[serde(skip)]
    proof_format: Option<Dialect>,
}

impl VerdictReport {
    pub fn new(
        file: &Dimacs,
        outcome: Outcome,
        proof_format: Option<Dialect>,
        assumed: &Assumptions,
    ) -> VerdictReport {
        let report = VerdictReport {
            engine: outcome.engine(),
            detail: outcome.detail(),
            width: outcome.width(),
            discoveries: DiscoveriesReport::new(outcome.discoveries(), file),
            variables: Some(file.formula.variable_count()),
            clauses: Some(file.formula.clause_count() - assumed.lits.len()),
            warnings: file.warnings.iter().map(|warning| warning.0.clone()).collect(),
            assumptions: assumed.numbers(),
            assumptions_in_words: assumed.phrase(),
            expects_unsat: file.expects_unsat(),
            ..VerdictReport::default()
        };
        report.with(outcome.verdict, proof_format, ErrorKind::Undecided)
    }

    /// Returns the report of `conquer`, with the `reason` in case there is no verdict.
    pub fn of_cubes(
        verdict: Verdict,
        detail: String,
        reason: ErrorKind,
        assumed: &Assumptions,
    ) -> VerdictReport {
        let engine = (!matches!(verdict, Verdict::Unknown)).then_some("cubes");
        let (assumptions, assumptions_in_words) = (assumed.numbers(), assumed.phrase());
        VerdictReport { engine, detail, assumptions, assumptions_in_words, ..VerdictReport::default() }
            .with(verdict, None, reason)
    }

    fn with(self, verdict: Verdict, proof_format: Option<Dialect>, reason: ErrorKind) -> VerdictReport {
        match verdict {
            Verdict::Satisfiable(model) => {
                VerdictReport { verdict: ReportedVerdict::Sat, model: Some(model), ..self }
            }
            Verdict::Unsatisfiable(proof) => VerdictReport {
                verdict: ReportedVerdict::Unsat,
                lemmas: Some(proof.lemmas()),
                proof_format,
                ..self
            },
            Verdict::Unknown => VerdictReport { kind: Some(reason), ..self },
        }
    }

    pub fn interrupted(interruption: Interruption) -> VerdictReport {
        VerdictReport {
            kind: Some(interruption.into()),
            detail: interruption.to_string(),
            ..VerdictReport::default()
        }
    }

    pub fn exit_code(&self) -> u8 {
        match self.verdict {
            ReportedVerdict::Sat => 10,
            ReportedVerdict::Unsat => 20,
            ReportedVerdict::Unknown => 0,
        }
    }

    pub fn write(&self, with_comments: bool, out: &mut dyn Write) -> io::Result<()> {
        if with_comments {
            self.write_comments(out)?;
        }
        match self.verdict {
            ReportedVerdict::Sat => writeln!(out, "s SATISFIABLE")?,
            ReportedVerdict::Unsat => writeln!(out, "s UNSATISFIABLE")?,
            ReportedVerdict::Unknown => writeln!(out, "s UNKNOWN")?,
        }
        if let Some(model) = &self.model {
            write_model(out, model.literals())?;
        }
        self.names.as_ref().map_or(Ok(()), |names| names.write_comments(out))
    }

    fn write_comments(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some((variables, clauses)) = self.variables.zip(self.clauses) {
            writeln!(out, "c {}, {}", counted(variables, "variable"), counted(clauses, "clause"))?;
        }
        if let Some(phrase) = &self.assumptions_in_words {
            writeln!(out, "c {phrase}")?;
        }
        if let Some(Intersection { structures, svi_is_empty, has_path, is_false_positive }) =
            self.intersection
        {
            let svi = if svi_is_empty {
                "empty, which rules out a joint solution"
            } else {
                "not empty, which proves nothing"
            };
            writeln!(
                out,
                "c {} of {structures} structures: {svi}",
                if structures > 2 { "SSVI" } else { "SVI" }
            )?;
            writeln!(out, "c aligned intersection: {}", if has_path { "a joint path" } else { "no path" })?;
            if is_false_positive {
                writeln!(out, "c SVI is a false positive here")?;
            }
        }
        match self.engine {
            Some(engine) => writeln!(out, "c engine: {engine} ({})", self.detail)?,
            None => writeln!(out, "c {}", self.detail)?,
        }
        for detail in self.sum.iter().flat_map(SumReport::details) {
            writeln!(out, "c   {detail}")?;
        }
        for line in self.discoveries.lines() {
            writeln!(out, "c {line}")?;
        }
        match (self.verdict, self.lemmas) {
            (ReportedVerdict::Sat, _) => write!(out, "c witness checked")?,
            (_, Some(lemmas)) => write!(out, "c proof of {} checked", counted(lemmas, "lemma"))?,
            (_, None) => return Ok(()),
        }
        if let Some(file) = &self.certificate {
            write!(out, ", written to {file}")?;
            if let Some(format) = self.proof_format {
                write!(out, " as {}", format.name())?;
            }
        }
        writeln!(out)
    }
}

pub(super) fn as_literals<S: Serializer>(model: &Option<Model>, serializer: S) -> Result<S::Ok, S::Error> {
    match model {
        Some(model) => serializer.collect_seq(model.literals().map(|lit| lit.to_dimacs())),
        None => serializer.serialize_none(),
    }
}
