//! Finding the claims under the gate's paths. Whatever might hide one, such as a file that cannot be read, is
//! a failure.

mod by_stem;
mod companions;
mod listing;
mod lookup;
mod manifests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use self::lookup::{FormulaLookup, LookupScope};
use super::failure::{Failure, FailureCode, name, word};
use super::formula_claims::FormulaClaims;
use super::{GateOptions, MANIFEST, Name, Role, manifest};
use crate::base::files::{self, FoundFiles};
use crate::base::pool::WorkerPool;
use crate::formats::dimacs;

struct ClaimFinder<'a> {
    options: &'a GateOptions,
    /// The gate's paths, made absolute.
    named: BTreeSet<PathBuf>,
    claims: BTreeMap<PathBuf, FormulaClaims>,
    lookup: FormulaLookup,
}

/// What the search has found besides formulas.
#[derive(Default)]
struct OtherFiles {
    /// The manifests under the paths, each with the folder that was searched.
    manifests: BTreeMap<PathBuf, PathBuf>,
    /// The manifests in the folders above the paths.
    manifests_above: BTreeSet<PathBuf>,
    /// The logs and certificates, which may be about a formula, each with its project.
    companions: BTreeMap<PathBuf, PathBuf>,
    /// The links to folders that were not searched, each with its project.
    links: BTreeMap<PathBuf, PathBuf>,
}

/// Returns the formulas that the paths hold or speak of, with what manifests, comments and logs claim about
/// each. An error comes with the path that cannot be listed.
pub fn find_claims<'a>(
    options: &'a GateOptions,
    pool: &WorkerPool,
) -> Result<Vec<FormulaClaims>, (&'a Path, io::Error)> {
    let named = options.paths.iter().filter_map(|path| files::located(path).ok()).collect();
    let mut finder =
        ClaimFinder { options, named, claims: BTreeMap::new(), lookup: FormulaLookup::default() };
    let mut others = OtherFiles::default();
    for path in &options.paths {
        finder.search(path, &mut others).map_err(|error| (path.as_path(), error))?;
    }
    finder.lookup = FormulaLookup::new(options.tree.clone(), finder.claims.keys().cloned().collect());
    for (link, project) in &others.links {
        finder.report_link(link, project);
    }
    let mut certificates = Vec::new();
    for (file, project) in &others.companions {
        match Role::of(file, &options.tree) {
            Role::Certificate { .. } | Role::Census | Role::Optimum | Role::Equivalence => {
                certificates.push((file, finder.formulas_of_certificate(file, project)))
            }
            _ => finder.place_log(file, project),
        }
    }
    for (manifest, start) in &others.manifests {
        finder.read_manifest(manifest, start, true);
    }
    // `gate fixtures` needs certs/claims.json too, but only what it says of these formulas.
    for manifest in others.manifests_above.iter().filter(|manifest| !others.manifests.contains_key(*manifest))
    {
        finder.read_manifest(manifest, files::folder_of(manifest), false);
    }
    let located = finder.claims.values().flat_map(FormulaClaims::located);
    let listed: BTreeSet<PathBuf> = located.filter_map(|located| located.certificate.clone()).collect();
    for (file, lookup) in certificates.into_iter().filter(|(file, _)| !listed.contains(*file)) {
        finder.place_certificate(file, lookup);
    }
    finder.look_beside_formulas(&others.companions);
    Ok(pool.map(
        finder.claims.into_values().collect(),
        |claims| claims.with_comments_and_logs(options),
        || {},
    ))
}

impl ClaimFinder<'_> {
    fn search(&mut self, path: &Path, others: &mut OtherFiles) -> io::Result<()> {
        let tree = &self.options.tree;
        let named = files::located(path)?;
        let is_folder = tree.is_folder(&named) || tree.kind(&named).is_none() && fs::metadata(path)?.is_dir();
        let is_folder = is_folder && Name::of_cube_folder(&named, tree).is_none();
        let start = if is_folder { &named } else { files::folder_of(&named) };
        let project = self.project(start, start);
        if !is_folder && let Some(part) = tree.untracked_part(&named) {
            self.report(&named, Failure::untracked(tree, &part));
            return Ok(());
        }
        let is_in_reach = |target: &Path| target.starts_with(&project) || self.is_under_paths(target);
        let FoundFiles { files, links } = if is_folder {
            files::all_files_under(tree, &named, &self.options.exclusions, is_in_reach)?
        } else {
            FoundFiles { files: vec![named.clone()], links: Vec::new() }
        };
        for file in files {
            let role = Name::of(&file).role;
            let content = || (!is_folder && role != Role::Formula).then(|| tree.open(&file).ok()).flatten();
            let has_header = |input| dimacs::has_header(Box::new(input), &self.options.stop());
            if file.ends_with(MANIFEST) || content().is_some_and(manifest::has_label) {
                others.manifests.insert(file, start.to_owned());
            } else if role == Role::Formula
                || !matches!(role, Role::Output | Role::Log) && content().is_some_and(has_header)
            {
                self.formula(&file);
            } else if !is_folder || matches!(role, Role::Output | Role::Log | Role::Text) {
                others.companions.insert(file, project.clone());
            }
        }
        others.links.extend(links.into_iter().map(|link| (link, project.clone())));
        for folder in start.ancestors().take_while(|folder| folder.starts_with(&project)) {
            let candidates = [folder.join(MANIFEST), folder.join("certs").join(MANIFEST)];
            others.manifests_above.extend(candidates.into_iter().filter(|file| tree.resolve(file).is_ok()));
        }
        Ok(())
    }

    /// Reports a link that was not searched, if it hides a file in which the gate would look for claims.
    fn report_link(&mut self, link: &Path, project: &Path) {
        let may_claim = |file: &Path| match Name::of(file).role {
            Role::Text => {
                file.ends_with(MANIFEST) || !matches!(self.lookup.find(file, LookupScope::Paths), Ok(None))
            }
            role => matches!(role, Role::Formula | Role::Output | Role::Log),
        };
        if !files::holds_any(link, may_claim) {
            return;
        }
        if let Some(part) = self.options.tree.untracked_part(link) {
            return self.report(link, Failure::untracked(&self.options.tree, &part));
        }
        let message =
            format!("this link leads out of the project {}, to files that may hold claims", name(project));
        let remedy =
            format!("search it too, as with `tierce gate . {}`, or give it to `--exclude`", word(link));
        self.report(link, Failure::new(FailureCode::OutsideProject, link, message, remedy));
    }

    fn is_under_paths(&self, path: &Path) -> bool {
        path.ancestors().any(|above| self.named.contains(above))
    }

    fn project(&self, folder: &Path, searched: &Path) -> PathBuf {
        self.options.root.clone().unwrap_or_else(|| project_of(folder, searched))
    }

    fn claims_of(&mut self, file: &Path) -> &mut FormulaClaims {
        let searched =
            || file.ancestors().filter(|above| self.named.contains(*above)).last().map(Path::to_owned);
        let empty =
            || FormulaClaims { formula: file.to_owned(), searched: searched(), ..FormulaClaims::default() };
        self.claims.entry(file.to_owned()).or_insert_with(empty)
    }

    /// Notes that the file is a formula, and returns its claims.
    fn formula(&mut self, file: &Path) -> &mut FormulaClaims {
        let claims = self.claims_of(file);
        claims.is_formula = true;
        claims
    }

    fn report(&mut self, file: &Path, failure: Failure) {
        self.claims_of(file).failures.push(failure);
    }
}

/// Returns the folder whose files the manifest in `folder` may name. That is its git repository, or else the
/// widest of the folder searched, the current folder and the one that holds `certs`.
pub fn project_of(folder: &Path, searched: &Path) -> PathBuf {
    let here = files::located(Path::new(".")).unwrap_or_default();
    let is_named = |above: &&Path| *above == searched || *above == here || above.join("certs") == folder;
    let repository = files::repository_of(folder);
    repository.or_else(|| folder.ancestors().filter(is_named).last()).unwrap_or(folder).to_owned()
}
