//! A formula and the claims about it, and reading those of its comments and logs.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::entry::Entry;
use super::offence::{Ground, Offence, name, word};
use crate::certificate::{Answer, Scanner, Weight};
use crate::dimacs::expectation::{self, Expectation};
use crate::dimacs::query::{Query, WrittenQuery};
use crate::dimacs::{self, foreign};
use crate::text::{io_reason, verdict_word};

/// The bytes that show an archive of several files.
const OPENING: usize = 512;

pub struct Claim {
    pub is_satisfiable: bool,
    /// The file that makes the claim.
    pub source: PathBuf,
    pub line: Option<u64>,
    /// The certificate that comes with the claim.
    pub certificate: Option<PathBuf>,
    pub entry: Option<Entry>,
}

/// A claim under assumptions, or of a count, in a manifest.
pub struct ListedQuery {
    pub query: Query,
    pub source: PathBuf,
    pub certificate: Option<PathBuf>,
    pub entry: Entry,
}

pub(super) struct Log {
    pub path: PathBuf,
    pub least_claim: Weight,
    /// Those beside it, which count if it claims anything.
    pub certificates: Vec<PathBuf>,
}

/// What is said of a formula, and what is amiss with that. All paths are absolute.
#[derive(Default)]
pub struct Record {
    /// Of its verdict.
    pub claims: Vec<Claim>,
    pub listed_queries: Vec<ListedQuery>,
    /// Those of its comments, with their lines.
    pub written_queries: Vec<(WrittenQuery, u64)>,
    /// The certificates of its count that were named on the command line. Each is a claim.
    pub censuses: Vec<PathBuf>,
    /// Those that no claim names.
    pub certificates: Vec<PathBuf>,
    pub offences: Vec<Offence>,
    /// Offences only for a strict gate.
    pub doubts: Vec<Offence>,
}

#[derive(Default)]
pub struct Subject {
    /// Or a file that is at fault with no formula to its name.
    pub formula: PathBuf,
    pub record: Record,
    /// If not, it has no comments to read.
    pub(super) is_formula: bool,
    pub(super) logs: Vec<Log>,
    /// The claims that certificates make by being named. They count if nothing else is claimed.
    pub(super) implied: Vec<Claim>,
}

impl Subject {
    /// Every file that judging it may read.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let named =
            self.record.claims.iter().flat_map(|claim| claim.certificate.iter().chain([&claim.source]));
        let listed = self.record.listed_queries.iter();
        let of_queries = listed.flat_map(|query| query.certificate.iter().chain([&query.source]));
        named
            .chain(of_queries)
            .chain(&self.record.censuses)
            .chain([&self.formula])
            .chain(&self.record.certificates)
    }

    /// Reads the formula's comments and its logs.
    pub fn look_around(&self) -> Record {
        let mut record = Record::default();
        if !self.is_formula || self.formula.symlink_metadata().is_err() {
            return record;
        }
        let expectations = open_regular(&self.formula).and_then(|_| dimacs::expectations(&self.formula));
        let expectations = expectations.unwrap_or_else(|error| {
            record.offences.push(unreadable(&self.formula, &error));
            Vec::new()
        });
        for (expectation, line) in expectations.iter().cloned() {
            match expectation {
                Expectation::Query(query) => record.written_queries.push((query, line)),
                Expectation::Claim { is_satisfiable } => {
                    record.claim(is_satisfiable, &self.formula, line, None)
                }
                Expectation::Unclear | Expectation::Doubtful => {
                    let problem = expectation::unclear();
                    let offence =
                        Offence::new(Ground::UnclearClaim, &self.formula, problem.message, problem.remedy);
                    let is_fatal = expectation == Expectation::Unclear;
                    let list = if is_fatal { &mut record.offences } else { &mut record.doubts };
                    list.push(offence.on_line(Some(line)));
                }
                Expectation::Remark { .. } => {}
            }
        }
        for log in &self.logs {
            record.read(log);
        }
        for (expectation, line) in expectations {
            let Expectation::Remark { is_satisfiable } = expectation else { continue };
            let mut claims = self.record.claims.iter().chain(&record.claims);
            if !claims.any(|claim| claim.is_satisfiable == is_satisfiable) {
                record.doubts.push(self.unproved_remark(is_satisfiable).on_line(Some(line)));
            }
        }
        record
    }

    /// Takes in what [`Subject::look_around`] found.
    pub fn add(&mut self, found: Record) {
        let Record { claims, written_queries, certificates, offences, doubts, .. } = &mut self.record;
        claims.extend(found.claims);
        written_queries.extend(found.written_queries);
        certificates.extend(found.certificates);
        offences.extend(found.offences);
        doubts.extend(found.doubts);
        // A solver leaves a proof file behind whatever its verdict.
        if claims.is_empty() {
            claims.append(&mut self.implied);
        }
    }

    fn unproved_remark(&self, is_satisfiable: bool) -> Offence {
        let message = format!(
            "a comment calls {} {}, and nothing proves that",
            name(&self.formula),
            verdict_word(is_satisfiable)
        );
        let remedy =
            format!("run `tierce certify {}`, and correct the comment if it is wrong", word(&self.formula));
        Offence::new(Ground::NoCertificate, &self.formula, message, remedy)
    }
}

impl Record {
    pub fn claim_count(&self) -> usize {
        self.claims.len() + self.listed_queries.len() + self.written_queries.len() + self.censuses.len()
    }

    /// Whether there is nothing to judge or to report.
    pub fn is_silent(&self) -> bool {
        self.claim_count() == 0 && self.offences.is_empty() && self.doubts.is_empty()
    }

    fn claim(&mut self, is_satisfiable: bool, source: &Path, line: u64, certificate: Option<PathBuf>) {
        self.claims.push(Claim {
            is_satisfiable,
            source: source.to_owned(),
            line: Some(line),
            certificate,
            entry: None,
        });
    }

    fn read(&mut self, log: &Log) {
        let answer = match read_log(&log.path) {
            Ok(answer) => answer,
            Err(error) => return self.offences.push(unreadable(&log.path, &error)),
        };
        for (is_satisfiable, line) in answer.claims(log.least_claim) {
            let model = (is_satisfiable && answer.has_values()).then(|| log.path.clone());
            self.claim(is_satisfiable, &log.path, line, model);
            self.certificates.extend_from_slice(&log.certificates);
        }
    }
}

pub(super) fn read_log(path: &Path) -> io::Result<Answer> {
    let mut scanner = Scanner::open(Box::new(open_regular(path)?))?;
    let start = scanner.ahead(OPENING)?;
    if let Some(problem) = foreign::container(start) {
        return Err(problem.into());
    }
    // `a.out` may be a solver, with every verdict among its strings.
    let is_program = matches!(
        start,
        [0x7f, b'E', b'L', b'F', ..] | [0xcf, 0xfa, 0xed, 0xfe, ..] | [0xca, 0xfe, 0xba, 0xbe, ..]
    );
    if is_program { Ok(Answer::default()) } else { Answer::read(scanner) }
}

pub(super) fn unreadable(file: &Path, error: &io::Error) -> Offence {
    let message = format!("the file may hold a claim, but cannot be read: {}", io_reason(error));
    Offence::new(
        Ground::Unreadable,
        file,
        message,
        "restore it, or leave it out with `tierce gate --exclude`".into(),
    )
}

/// Opening a pipe could wait for ever.
pub(super) fn open_regular(path: &Path) -> io::Result<File> {
    if fs::metadata(path)?.is_file() {
        File::open(path)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}
