//! Holding the claims under assumptions, and of counts, against their certificates.
//!
//! An entry of a manifest is checked for what it says itself. A comment is proved by such an entry
//! only if that says the same, with the comment's names as they are now.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use num_bigint::BigUint;

use super::bench::Bench;
use super::entry::Entry;
use super::names::Name;
use super::offence::{Ground, Offence, name, word};
use super::subject::{ListedQuery, open_regular};
use crate::certificate::Scanner;
use crate::check::MOST_MODELS;
use crate::cnf::{Formula, Var};
use crate::dimacs::query::{Prediction, Query, WrittenQuery};
use crate::dimacs::{BadLiteral, Dimacs};
use crate::files;
use crate::verify::{self, CheckError, CheckOptions};

pub const CENSUS: &str = "census";

/// The count that a claim gives, unless it is more than a certificate can list.
pub fn certifiable(count: &BigUint) -> Option<u64> {
    u64::try_from(count).ok().filter(|&count| count <= MOST_MODELS as u64)
}

/// The message and the remedy for a count that is not [`certifiable`].
pub fn beyond_limit() -> (String, String) {
    (
        format!("this claim cannot be certified, since a certificate lists at most {MOST_MODELS} models"),
        "count fewer, with a projection or `assuming`; or compare the output of `tierce count` in a script"
            .into(),
    )
}

/// What a certificate proves of the formula under the query's assumptions, in the query's terms.
pub fn proved_by(
    certificate: impl io::Read + Send,
    query: &Query,
    formula: &Formula,
    projection: Option<&[Var]>,
    options: &CheckOptions,
) -> Result<Prediction, CheckError> {
    let formula = query.apply_to(formula);
    Ok(match query.prediction {
        Prediction::Verdict { .. } => Prediction::Verdict {
            is_satisfiable: verify::check(&formula, certificate, options)?.is_satisfiable(),
        },
        Prediction::Models(_) => {
            let scanner = Scanner::open(Box::new(certificate))?;
            Prediction::Models(verify::check_census(&formula, projection, scanner, options)?.into())
        }
    })
}

/// For each query, the certificate that was checked for it, if any was.
pub(super) fn judge(bench: &Bench<'_>, file: &Dimacs) -> Vec<Result<Option<PathBuf>, Offence>> {
    let record = &bench.subject.record;
    let mut hearing = Hearing { bench, file, path: &bench.subject.formula, counts: Vec::new() };
    let mut outcomes: Vec<_> =
        record.listed_queries.iter().map(|listed| hearing.entry(listed).map(Some)).collect();
    let mut censuses: BTreeSet<PathBuf> = record.censuses.iter().cloned().collect();
    if record.written_queries.iter().any(|(written, _)| written.is_own_count()) {
        censuses.extend(hearing.censuses_beside());
    }
    for census in censuses {
        let any_count = Query { prediction: Prediction::Models(BigUint::ZERO), assumed: Vec::new() };
        let claim = format!("a count of {}", name(hearing.path));
        let proved = hearing.check(&any_count, &claim, &census, None, &hearing.rewrite(&census));
        hearing.counts.push((census.clone(), proved.as_ref().ok().cloned()));
        outcomes.push(proved.map(|_| Some(census)));
    }
    let written = record.written_queries.iter();
    outcomes.extend(written.map(|(written, line)| hearing.comment(written, *line).map(|()| None)));
    outcomes
}

struct Hearing<'a> {
    bench: &'a Bench<'a>,
    file: &'a Dimacs,
    path: &'a Path,
    /// Each census that no entry names, with what it proves unless it has been rejected.
    counts: Vec<(PathBuf, Option<Prediction>)>,
}

impl Hearing<'_> {
    /// Returns the certificate.
    fn entry(&self, listed: &ListedQuery) -> Result<PathBuf, Offence> {
        let mend = self.bench.certify(Some(&listed.source));
        let Some(certificate) = listed.certificate.as_ref().filter(|path| path.symlink_metadata().is_ok())
        else {
            let message = format!("the certificate of {} is missing", self.claim(&listed.query));
            return Err(Offence::new(
                Ground::NoCertificate,
                &listed.source,
                message,
                format!("run `{mend}`"),
            ));
        };
        let claim = self.claim(&listed.query);
        match self.check(&listed.query, &claim, certificate, Some(&listed.entry), &mend)? {
            proved if proved == listed.query.prediction => Ok(certificate.clone()),
            proved => {
                let message = format!("this does not prove {claim}: it proves {proved}");
                Err(Offence::new(Ground::BadCertificate, certificate, message, format!("run `{mend}`")))
            }
        }
    }

    /// If the certificate that it rests on is bad, that is the certificate's offence.
    fn comment(&self, written: &WrittenQuery, line: u64) -> Result<(), Offence> {
        let offence =
            |ground, message, remedy| Offence::new(ground, self.path, message, remedy).on_line(Some(line));
        let query = self.file.resolve(written).map_err(|BadLiteral { message, remedy }| {
            offence(Ground::UnclearClaim, format!("in this claim, {message}"), remedy)
        })?;
        if matches!(&query.prediction, Prediction::Models(count) if certifiable(count).is_none()) {
            let (message, remedy) = beyond_limit();
            return Err(offence(Ground::TooManyModels, message, remedy));
        }
        let listed = &self.bench.subject.record.listed_queries;
        let censuses = if written.is_own_count() { &self.counts[..] } else { &[] };
        for (census, proved) in censuses {
            if let Some(proved) = proved.as_ref().filter(|proved| **proved != query.prediction) {
                let message =
                    format!("{} is against {}, which proves {proved}", self.claim(&query), name(census));
                return Err(offence(Ground::Contradiction, message, "mend the formula, or the claim".into()));
            }
        }
        if !censuses.is_empty() || listed.iter().any(|listed| listed.query == query) {
            return Ok(());
        }
        let mend = self.bench.certify(listed.first().map(|listed| &*listed.source));
        let remedy = format!("run `{mend}`, which says if the claim is false");
        let is_rival = |other: &Query| {
            other.assumed == query.assumed && other.prediction.is_count() == query.prediction.is_count()
        };
        Err(match listed.iter().find(|listed| is_rival(&listed.query)) {
            Some(rival) => {
                let (said, source) = (&rival.query.prediction, name(&rival.source));
                let message = format!("{} is against {source}, which says {said}", self.claim(&query));
                offence(Ground::Contradiction, message, remedy)
            }
            None => {
                offence(Ground::NoCertificate, format!("{} has no certificate", self.claim(&query)), remedy)
            }
        })
    }

    fn rewrite(&self, census: &Path) -> String {
        format!("tierce models {} --certificate {}", word(self.path), word(census))
    }

    fn censuses_beside(&self) -> impl Iterator<Item = PathBuf> {
        let keys = Name::of(self.path).keys().filter_map(|key| str::from_utf8(key).ok());
        let endings = || [""].into_iter().chain(files::ARCHIVE_ENDINGS);
        let names = keys.flat_map(move |key| endings().map(move |ending| format!("{key}.{CENSUS}{ending}")));
        let is_there = |path: &PathBuf| path.exists() && !self.bench.rules.tracked.lacks(path);
        names.map(|name| self.path.with_file_name(name)).filter(is_there)
    }

    fn claim(&self, query: &Query) -> String {
        format!("the claim \"{}\" about {}", query.describe(self.file), name(self.path))
    }

    /// What the certificate proves of the query's question.
    fn check(
        &self,
        query: &Query,
        claim: &str,
        certificate: &Path,
        entry: Option<&Entry>,
        mend: &str,
    ) -> Result<Prediction, Offence> {
        let formula = &self.file.formula;
        let bad = |reason| {
            let change = self.bench.what_changed(certificate, entry);
            let message = format!("this does not prove {claim}{change}: {reason}");
            Offence::new(Ground::BadCertificate, certificate, message, format!("run `{mend}`"))
        };
        if let Some(lit) = query.assumed.iter().find(|lit| lit.var().to_dimacs() > formula.variable_count()) {
            return Err(bad(format!("the formula has no variable {}", lit.var())));
        }
        let projection =
            query.projection(&self.file.directives, formula.variable_count()).map_err(|fault| {
                Offence::new(Ground::Unreadable, self.path, fault.problem.message, fault.problem.remedy)
                    .on_line(Some(fault.excerpt.line))
            })?;
        let input = open_regular(certificate).map_err(CheckError::from);
        let options = self.bench.options();
        let proved =
            input.and_then(|input| proved_by(input, query, formula, projection.as_deref(), &options));
        proved.map_err(|error| {
            self.bench
                .setback(&error, certificate)
                .unwrap_or_else(|| bad(error.to_string()).on_line(error.line()))
        })
    }
}
