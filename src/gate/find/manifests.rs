//! Giving the entries of a manifest to their formulas.

use std::path::{Path, PathBuf};

use super::ClaimFinder;
use crate::base::files;
use crate::base::text::{io_reason, printable};
use crate::gate::Manifest;
use crate::gate::failure::{Failure, FailureCode, name, word};
use crate::gate::formula_claims::LocatedObligation;

impl ClaimFinder<'_> {
    /// Unless it `takes_all`, it takes only the entries that name a file under the paths or a known formula.
    pub(super) fn read_manifest(&mut self, path: &Path, searched: &Path, takes_all: bool) {
        let folder = files::folder_of(path);
        let project = self.project(folder, searched);
        let tree = &self.options.tree;
        let certify = || format!("run `tierce certify PATH --out {}`", word(folder));
        let manifest = match tree.open(path).and_then(Manifest::read) {
            Ok(manifest) => manifest,
            Err(error) => {
                let message = format!("the manifest cannot be read: {}", io_reason(&error));
                let remedy = format!("restore it, or remove it and {}", certify());
                return self.report(path, Failure::new(FailureCode::Unreadable, path, message, remedy));
            }
        };
        let resolve = |stored: &String| {
            let located = tree.located(&folder.join(stored)).ok().filter(|_| !Path::new(stored).has_root());
            let is_inside =
                |path: &PathBuf| tree.resolve(path).as_ref().unwrap_or(path).starts_with(&project);
            located.filter(is_inside).ok_or_else(|| {
                let (stored, project) = (printable(stored), name(&project));
                let message = format!("the path `{stored}` is absolute or leaves the project {project}");
                let remedy = format!(
                    "remove the entry, move the file into the project and {}; or give `--root`",
                    certify()
                );
                Failure::new(FailureCode::OutsideProject, path, message, remedy)
            })
        };
        // A certificate under the paths brings in all the entries of its formula, also those before its own.
        for entry in manifest.claims.iter().filter(|_| !takes_all) {
            if let Some(Ok(certificate)) = entry.certificate.as_ref().map(resolve)
                && self.is_under_paths(&certificate)
                && let Ok(formula) = resolve(&entry.formula)
            {
                self.formula(&formula);
            }
        }
        for entry in manifest.claims {
            let formula = resolve(&entry.formula);
            let certificate = entry.certificate.as_ref().map(resolve).transpose();
            let is_named = |path: &PathBuf| self.claims.contains_key(path) || self.is_under_paths(path);
            if !takes_all && !formula.iter().chain(certificate.iter().flatten()).any(is_named) {
                continue;
            }
            match (formula, certificate) {
                (Ok(formula), Ok(certificate)) => {
                    let claims = self.formula(&formula);
                    let list = if entry.is_plain_verdict {
                        &mut claims.verdicts
                    } else {
                        &mut claims.listed_queries
                    };
                    let (obligation, source) = (entry.obligation.clone(), path.to_owned());
                    list.push(LocatedObligation {
                        obligation,
                        source,
                        line: None,
                        entry: Some(entry),
                        certificate,
                    });
                }
                (Err(failure), _) | (_, Err(failure)) => self.report(path, failure),
            }
        }
    }
}
