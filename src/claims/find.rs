//! Finding claims. Whatever might hide one, such as a file that cannot be read, is an offence.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::manifest::{Entry, Manifest, NAME, Stated};
use super::offence::{Ground, Offence, name, word};
use crate::certificate::{Answer, Scanner};
use crate::dimacs;
use crate::files::{self, ARCHIVE_ENDINGS};
use crate::text::{io_reason, printable};

/// The endings of certificates beside a formula.
pub(super) const PROOFS: &[&str] = &["lrat", "drat", "rup", "drup"];
pub(super) const WITNESSES: &[&str] = &["witness.json"];

pub struct Claim {
    pub is_satisfiable: bool,
    /// The file that makes the claim.
    pub source: PathBuf,
    pub line: Option<u64>,
    /// The certificate that comes with the claim.
    pub certificate: Option<PathBuf>,
    pub entry: Option<Entry>,
}

/// A formula and the claims about it. All paths are absolute.
pub struct Subject {
    pub formula: PathBuf,
    pub claims: Vec<Claim>,
    pub offences: Vec<Offence>,
}

#[derive(Default)]
pub struct Search {
    /// Overrides [`project_of`].
    pub root: Option<PathBuf>,
    pub excluded: Vec<String>,
    subjects: BTreeMap<PathBuf, Subject>,
    named: Vec<PathBuf>,
}

impl Search {
    /// The formulas under the paths and in their manifests, with the claims of manifests so far.
    /// An error comes with the path that cannot be listed.
    pub fn run(mut self, paths: &[PathBuf]) -> Result<Vec<Subject>, (&Path, io::Error)> {
        let (mut manifests, mut above) = (BTreeMap::new(), BTreeSet::new());
        for path in paths {
            let mut search = || {
                let is_folder = fs::metadata(path)?.is_dir();
                let named = files::located(path)?;
                self.named.push(named.clone());
                let start = if is_folder { &named } else { files::folder_of(&named) };
                for file in
                    if is_folder { files::all_files_under(path, &self.excluded)? } else { vec![path.clone()] }
                {
                    let file = files::located(&file)?;
                    if file.ends_with(NAME) {
                        manifests.insert(file, start.to_owned());
                    } else if dimacs::has_formula_name(&file) {
                        self.subject(file);
                    } else if !is_folder {
                        let orphan = self.subject(formula_beside(&file).unwrap_or(file.clone()));
                        if orphan.formula == file
                            && file.extension().is_some_and(|ending| ending == "out" || ending == "sol")
                        {
                            let (message, remedy) =
                                ("there is no formula beside this output", "put NAME.cnf beside NAME.out");
                            orphan.offences.push(Offence::new(
                                Ground::MissingFormula,
                                &file,
                                message.into(),
                                remedy.into(),
                            ));
                        }
                    }
                }
                let project = self.root.clone().unwrap_or_else(|| project_of(start, start));
                let folders = start.ancestors().take_while(|folder| folder.starts_with(&project));
                above.extend(
                    folders
                        .flat_map(|folder| [folder.join(NAME), folder.join("certs").join(NAME)])
                        .filter(|file| file.is_file()),
                );
                Ok(())
            };
            search().map_err(|error| (path.as_path(), error))?;
        }
        for (manifest, start) in &manifests {
            self.read_manifest(manifest, start, true);
        }
        // `gate fixtures` needs certs/claims.json too, but only what it says of these formulas.
        for manifest in above.iter().filter(|manifest| !manifests.contains_key(*manifest)) {
            self.read_manifest(manifest, files::folder_of(manifest), false);
        }
        Ok(self.subjects.into_values().collect())
    }

    fn subject(&mut self, formula: PathBuf) -> &mut Subject {
        self.subjects.entry(formula.clone()).or_insert(Subject {
            formula,
            claims: Vec::new(),
            offences: Vec::new(),
        })
    }

    fn read_manifest(&mut self, path: &Path, start: &Path, takes_all: bool) {
        let folder = files::folder_of(path);
        let project = self.root.clone().unwrap_or_else(|| project_of(folder, start));
        let manifest = match open_regular(path).and_then(Manifest::read) {
            Ok(manifest) => manifest,
            Err(error) => {
                let remedy =
                    format!("restore it, or remove it and run `tierce certify PATH --out {}`", word(folder));
                let message = format!("the manifest cannot be read: {}", io_reason(&error));
                return self.subject(path.to_owned()).offences.push(Offence::new(
                    Ground::Unreadable,
                    path,
                    message,
                    remedy,
                ));
            }
        };
        let resolve = |stored: &String| {
            let located = files::located(&folder.join(stored)).ok().filter(|_| !Path::new(stored).has_root());
            let is_inside =
                |path: &PathBuf| fs::canonicalize(path).as_ref().unwrap_or(path).starts_with(&project);
            located.filter(is_inside).ok_or_else(|| {
                let message = format!("the path `{}` is absolute or leaves the project {}", printable(stored), name(&project));
                let remedy = format!("remove the entry, move the file into the project and run `tierce certify PATH --out {}`; or give `--root`", word(folder));
                Offence::new(Ground::OutsideProject, path, message, remedy)
            })
        };
        for entry in manifest.claims {
            let formula = resolve(&entry.formula);
            let certificate = entry.certificate.as_ref().map(resolve).transpose();
            let is_named = |path: &PathBuf| {
                self.subjects.contains_key(path) || self.named.iter().any(|named| path.starts_with(named))
            };
            if !takes_all && !formula.iter().chain(certificate.iter().flatten()).any(is_named) {
                continue;
            }
            match (formula, certificate) {
                (Ok(formula), Ok(certificate)) => {
                    let is_satisfiable = entry.verdict == Stated::Sat;
                    let claim = Claim {
                        is_satisfiable,
                        source: path.to_owned(),
                        line: None,
                        certificate,
                        entry: Some(entry),
                    };
                    self.subject(formula).claims.push(claim);
                }
                (Err(offence), _) | (_, Err(offence)) => self.subject(path.to_owned()).offences.push(offence),
            }
        }
    }
}

/// The tree that the manifest in `folder` may name files of: its git repository; otherwise the
/// widest of the folder searched, the current folder and the one that holds `certs`.
pub fn project_of(folder: &Path, searched: &Path) -> PathBuf {
    let here = files::located(Path::new(".")).unwrap_or_default();
    let is_named = |above: &&Path| *above == searched || *above == here || above.join("certs") == folder;
    let repository = folder.ancestors().find(|above| above.join(".git").exists());
    repository.or_else(|| folder.ancestors().filter(is_named).last()).unwrap_or(folder).to_owned()
}

/// Opening a pipe could wait for ever.
pub(super) fn open_regular(path: &Path) -> io::Result<File> {
    if fs::metadata(path)?.is_file() {
        File::open(path)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

/// The files `NAME.ending` and `NAME.cnf.ending` that exist beside `NAME.cnf`, compressed too.
pub(super) fn beside(formula: &Path, endings: &[&str]) -> Vec<PathBuf> {
    let is_archive =
        formula.extension().is_some_and(|end| ARCHIVE_ENDINGS.iter().any(|ending| end == &ending[1..]));
    let plain = if is_archive { formula.with_extension("") } else { formula.to_owned() };
    let mut found = BTreeSet::new();
    for stem in [&plain.with_extension(""), &plain, formula] {
        for (ending, archive) in endings
            .iter()
            .flat_map(|ending| ARCHIVE_ENDINGS.iter().chain(&[""]).map(move |archive| (ending, archive)))
        {
            let mut path = stem.as_os_str().to_owned();
            path.push(format!(".{ending}{archive}"));
            found.extend(
                Some(PathBuf::from(path))
                    .filter(|path| path.symlink_metadata().is_ok_and(|file| !file.is_dir())),
            );
        }
    }
    found.into_iter().filter(|path| path != formula).collect()
}

/// The formula that a named output or certificate belongs to.
fn formula_beside(file: &Path) -> Option<PathBuf> {
    let stems = std::iter::successors(Some(file.to_owned()), |file| {
        file.extension().map(|_| file.with_extension(""))
    });
    let own = |stem: PathBuf| {
        (dimacs::has_formula_name(&stem) && stem.exists())
            .then(|| stem.clone())
            .or_else(|| beside(&stem, &["cnf", "dimacs"]).into_iter().next())
    };
    stems.take(3).find_map(own)
}

impl Subject {
    /// Every file that judging it may read.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let named =
            self.claims.iter().flat_map(|claim| [Some(&claim.source), claim.certificate.as_ref()]).flatten();
        named.chain([&self.formula]).cloned().chain(beside(&self.formula, &[PROOFS, WITNESSES].concat()))
    }

    /// The claims of the formula's comments and of the outputs beside it.
    pub fn look_around(&self) -> (Vec<Claim>, Vec<Offence>) {
        let (mut claims, mut offences) = (Vec::new(), Vec::new());
        if self.formula.ends_with(NAME) || self.formula.symlink_metadata().is_err() {
            return (claims, offences);
        }
        let mut unreadable = |file: &Path, error: io::Error| {
            let message = format!("the file may hold a claim, but cannot be read: {}", io_reason(&error));
            offences.push(Offence::new(
                Ground::Unreadable,
                file,
                message,
                "restore it, or leave it out with `tierce gate --exclude`".into(),
            ));
        };
        let mut claim = |is_satisfiable, source: &Path, line, certificate| {
            claims.push(Claim {
                is_satisfiable,
                source: source.to_owned(),
                line: Some(line),
                certificate,
                entry: None,
            });
        };
        match open_regular(&self.formula).and_then(|_| dimacs::expectations(&self.formula)) {
            Ok(found) => found
                .into_iter()
                .for_each(|(is_satisfiable, line)| claim(is_satisfiable, &self.formula, line, None)),
            Err(error) => unreadable(&self.formula, error),
        }
        for output in beside(&self.formula, &["out", "sol"]) {
            match open_regular(&output).and_then(|file| Answer::read(Scanner::open(Box::new(file))?)) {
                Ok(answer) => {
                    answer.sat_line.inspect(|&line| {
                        claim(true, &output, line, answer.has_values().then(|| output.clone()))
                    });
                    // A log may wrap its status line in colours or a time stamp.
                    let mention =
                        answer.unsat_mention.filter(|_| answer.sat_line.is_none() && !answer.says_unknown);
                    answer.unsat_line.or(mention).inspect(|&line| claim(false, &output, line, None));
                }
                Err(error) => unreadable(&output, error),
            }
        }
        (claims, offences)
    }
}
