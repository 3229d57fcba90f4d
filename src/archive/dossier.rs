//! All that is certified about one formula.

use std::path::Path;

use super::filing::{self, Filed, Filing};
use super::queries::{FiledQuery, Standing};
use super::{Archive, ArchiveError};
use crate::claims::Entry;
use crate::dimacs::{self, Dimacs, ReadError, ReadOptions, Warning};
use crate::solve::SolveOptions;
use crate::text::path_name;

pub struct Dossier {
    pub verdict: Filed,
    /// None are tried without a verdict.
    pub queries: Vec<FiledQuery>,
    /// The formula's entries, unless the manifest has just these.
    pub(super) to_save: Vec<Entry>,
}

impl Dossier {
    /// `warn` gets the reader's warnings.
    pub fn file(
        archive: &Archive,
        path: &Path,
        options: &SolveOptions,
        warn: impl FnOnce(&[Warning]),
    ) -> Result<Dossier, ArchiveError> {
        let (key, hash) = filing::identify(path, archive)?;
        let file = Dimacs::open(path, &ReadOptions::default())?;
        warn(&file.warnings);
        let filing = Filing { archive, file: &file, options, key, hash };
        let verdict = filing.own_verdict()?;
        let Some(own) = verdict.entry() else {
            return Ok(Dossier { verdict, queries: Vec::new(), to_save: Vec::new() });
        };
        let comments =
            dimacs::expectations(path).map_err(|error| ReadError::unreadable(&path_name(path), &error))?;
        let queries = filing.queries(comments)?;
        let earlier = archive.earlier(&filing.key);
        // An entry that there was no time to check is left for the gate to judge.
        let is_cut_short = queries.iter().any(|query| matches!(query.standing, Standing::Unknown(_)));
        let unchecked = earlier
            .iter()
            .filter(|entry| is_cut_short && entry.query.is_some() && entry.formula_sha256 == filing.hash);
        let mut to_save = vec![own.clone()];
        for entry in queries.iter().filter_map(FiledQuery::entry).chain(unchecked) {
            if to_save.iter().all(|saved| saved.query != entry.query) {
                to_save.push(entry.clone());
            }
        }
        if to_save == earlier {
            to_save.clear();
        }
        Ok(Dossier { verdict, queries, to_save })
    }

    pub fn is_all_certified(&self) -> bool {
        self.verdict.entry().is_some()
            && self.queries.iter().all(|query| query.entry().is_some() || query.is_unclear())
    }
}
