//! The names of certificates in the folder. They are stored in manifests, and so must never change.

use std::path::Path;

use crate::formats::cubes::FOLDER_ENDING;
use crate::gate::Name;
use crate::gate::claims::{Entry, Obligation};
use crate::gate::manifest::sha256;

/// The number of digits of a hash that go into a name.
const HASH_DIGITS: usize = 12;

/// Returns a certificate's path in the folder, without its ending. `../a/b.cnf` gives `a/b`. Any other kind
/// of path gives its file's name and a hash, so that two formulas never share one. An obligation other than
/// the formula's own verdict adds a hash of its question.
pub fn stem(formula: &str, query: Option<&Obligation>) -> String {
    let mirrored = formula.strip_prefix("../").and_then(|rest| rest.strip_suffix(".cnf"));
    let is_plain = |rest: &&str| {
        rest.split('/').all(|part| !matches!(part, "" | "." | "..") && !part.contains(['\\', ':', '~']))
    };
    let name = formula.rsplit(['/', '\\', ':']).next().unwrap_or_default();
    let stem = match mirrored.filter(is_plain) {
        Some(plain) => plain.to_owned(),
        None => format!("{}~{}", name.strip_suffix(".cnf").unwrap_or(name), hash(formula)),
    };
    let Some((question, assumed)) = query.map(Obligation::question) else { return stem };
    let numbers: String = assumed.iter().map(|lit| format!(" {lit}")).collect();
    format!("{stem}~{}", hash(&format!("{formula}\0{question}{numbers}")))
}

fn hash(text: &str) -> String {
    sha256(text.as_bytes()).unwrap_or_default()[..HASH_DIGITS].to_owned()
}

/// Returns the entry's certificate, if it has the name that `certify` would give it. No other file is ever
/// removed.
pub fn generated_certificate(entry: &Entry) -> Option<&str> {
    let name = entry.certificate.as_ref()?;
    let ending = name.strip_prefix(&stem(&entry.formula, entry.query()))?.strip_prefix('.')?;
    entry.obligation.goal.kind().endings().contains(&ending).then_some(name)
}

/// Returns the paths, as a manifest stores them, that a folder of cubes beside the formula may have.
pub fn cube_folders(formula: &str) -> Vec<String> {
    let name = Name::of(Path::new(formula));
    let folder = &formula[..formula.rfind('/').map_or(0, |slash| slash + 1)];
    name.keys().map(|key| format!("{folder}{}{FOLDER_ENDING}", String::from_utf8_lossy(key))).collect()
}

/// Whether `certify` may have written the entry as it stands.
pub fn is_generated(entry: &Entry) -> bool {
    let is_own_file = entry.certificate_sha256.is_some() && generated_certificate(entry).is_some();
    let is_cube_folder = |name| entry.is_plain_verdict && cube_folders(&entry.formula).contains(name);
    entry.formula_sha256.is_some() && (is_own_file || entry.certificate.as_ref().is_some_and(is_cube_folder))
}
