//! Putting the certificates of one formula in place, unless good ones are there.

use std::fs::{self, File};
use std::path::Path;

use super::shelf::{self, Draft, Placed, WITNESS};
use super::{Archive, ArchiveError};
use crate::certificate::{Kind, ProofReader};
use crate::claims::{self, Entry, Stated};
use crate::cnf::{Formula, Var};
use crate::dimacs::query::Query;
use crate::dimacs::{Dimacs, ReadError};
use crate::files;
use crate::solve::{self, Outcome, SolveOptions, Verdict};
use crate::text::path_name;
use crate::verify::{self, CheckOptions};

pub struct Filing<'a> {
    pub archive: &'a Archive,
    pub file: &'a Dimacs,
    pub options: &'a SolveOptions,
    /// The formula as the manifest names it, and its hash.
    pub key: String,
    pub hash: Option<String>,
}

/// Of the formula's own verdict.
pub enum Filed {
    New {
        entry: Entry,
        engine: &'static str,
    },
    Unchanged(Entry),
    /// With the reason.
    Unknown(String),
}

impl Filed {
    pub fn entry(&self) -> Option<&Entry> {
        match self {
            Filed::New { entry, .. } | Filed::Unchanged(entry) => Some(entry),
            Filed::Unknown(_) => None,
        }
    }
}

/// A [`Filing`]'s key and hash.
pub fn identify(path: &Path, archive: &Archive) -> Result<(String, Option<String>), ArchiveError> {
    let unreadable = |error| ReadError::unreadable(&path_name(path), &error);
    if path == "-" || !fs::metadata(path).map_err(unreadable)?.is_file() {
        return Err(ArchiveError::NotAFile);
    }
    let key = claims::stored(&files::relative(&files::located(path).map_err(unreadable)?, &archive.located));
    let hash = File::open(path).and_then(claims::sha256).map_err(unreadable)?;
    Ok((key.ok_or(ArchiveError::NameNotUtf8)?, Some(hash)))
}

impl Filing<'_> {
    pub fn own_verdict(&self) -> Result<Filed, ArchiveError> {
        if let Some(entry) = self.unchanged(None, None) {
            return Ok(Filed::Unchanged(entry));
        }
        let (outcome, draft) = self.solve(&self.file.formula, None)?;
        let Some(draft) = draft else { return Ok(Filed::Unknown(outcome.detail())) };
        let entry = self.entry(matches!(outcome.verdict, Verdict::Satisfiable(_)), None, draft)?;
        Ok(Filed::New { entry, engine: outcome.engine().unwrap_or_default() })
    }

    /// With the certificate of the verdict, if there is one.
    pub fn solve(
        &self,
        formula: &Formula,
        query: Option<&Query>,
    ) -> Result<(Outcome, Option<Draft>), ArchiveError> {
        let (folder, request) = (&self.archive.folder, self.archive.request);
        let stem = shelf::stem(&self.key, query);
        let mut proof = Draft::create(folder, &stem, &request.dialect.ending())?;
        let outcome = solve::solve_as_requested(formula, self.options, request, &mut proof.output);
        let (outcome, written) = outcome.map_err(ArchiveError::solving(&proof.path))?;
        let draft = match &outcome.verdict {
            Verdict::Unknown => None,
            Verdict::Unsatisfiable(_) => Some(proof.with_ending(&written.ending())),
            Verdict::Satisfiable(model) => {
                let mut witness = Draft::create(folder, &stem, WITNESS)?;
                model
                    .witness()
                    .write_json(&mut witness.output)
                    .map_err(ArchiveError::writing(&witness.path))?;
                Some(witness)
            }
        };
        Ok((outcome, draft))
    }

    /// Puts the certificate in place.
    pub fn entry(
        &self,
        is_satisfiable: bool,
        query: Option<&Query>,
        draft: Draft,
    ) -> Result<Entry, ArchiveError> {
        let Placed(name, certificate_sha256) = draft.place()?;
        Ok(Entry {
            formula: self.key.clone(),
            formula_sha256: self.hash.clone(),
            verdict: Stated::of(is_satisfiable),
            query: query.cloned(),
            certificate: Some(name),
            certificate_sha256,
            others: self.earlier(query).map(|entry| entry.others.clone()).unwrap_or_default(),
        })
    }

    fn earlier(&self, query: Option<&Query>) -> Option<&Entry> {
        self.archive.earlier(&self.key).iter().rfind(|entry| entry.query.as_ref() == query)
    }

    /// The entry that the manifest has, if it will do. Matching hashes would not show that: no
    /// verdict is given without a check.
    pub fn unchanged(&self, query: Option<&Query>, projection: Option<&[Var]>) -> Option<Entry> {
        let entry = self.earlier(query).filter(|entry| entry.formula_sha256 == self.hash)?;
        let open =
            || shelf::own_certificate(&self.archive.folder, entry).and_then(|path| File::open(path).ok());
        let checking = CheckOptions { stop: self.options.stop.clone(), ..CheckOptions::default() };
        if let Some(query) = query.filter(|query| query.prediction.is_count()) {
            let proved = claims::proved_by(open()?, query, &self.file.formula, projection, &checking).ok()?;
            return (proved == query.prediction).then(|| entry.clone());
        }
        let assumed = query.map(|query| query.apply_to(&self.file.formula));
        let formula = assumed.as_ref().unwrap_or(&self.file.formula);
        let checked = verify::examine(formula, Box::new(open()?), &checking).ok()?;
        let is_plain_enough = |dialect| {
            self.options.new_variables
                || open()
                    .and_then(|file| ProofReader::last_variable(Box::new(file), dialect).ok())
                    .is_some_and(|last| last <= formula.variable_count())
        };
        let is_wanted = match checked.kind {
            Kind::Proof(dialect) => self.archive.request.admits(dialect) && is_plain_enough(dialect),
            kind => kind == Kind::Witness,
        };
        (is_wanted && Stated::of(checked.proved.is_satisfiable()) == entry.verdict).then(|| entry.clone())
    }
}
