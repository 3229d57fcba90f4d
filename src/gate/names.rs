//! What the name of a file says: whether it is a formula, a log or a certificate, and whose.

use std::path::Path;

use super::claims::Obligation;
use crate::base::files::{ARCHIVE_ENDINGS, Tree};
use crate::formats::certificate::Dialect;
use crate::formats::cubes::{CubeFolder, FOLDER_ENDING, WITNESS};
use crate::formats::dimacs::FORMULA_ENDINGS;

const WITNESSES: &[&str] = &[".witness.json"];
const CENSUSES: &[&str] = &[".census"];
const OPTIMA: &[&str] = &[".optimum"];
const EQUIVALENCES: &[&str] = &[".equivalence"];
/// The endings of the files that a solver itself writes.
const OUTPUTS: &[&str] = &[".out", ".sol", ".res", ".result", ".solution", ".ans", ".answer"];
const LOGS: &[&str] = &[".log", ".stdout", ".stderr", ".err", ".output", ".results"];
/// Files with these endings may be logs, but mostly are not.
const TEXTS: &[&str] = &[".txt", ".json", ".jsonl"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Formula,
    Certificate {
        is_satisfiable: bool,
    },
    /// The certificate of a count.
    Census,
    /// The certificate of an optimum.
    Optimum,
    /// The certificate of an equivalence or an implication.
    Equivalence,
    Output,
    Log,
    Text,
    Other,
}

impl Role {
    pub const PROOF: Role = Role::Certificate { is_satisfiable: false };
    pub const WITNESS: Role = Role::Certificate { is_satisfiable: true };

    /// Returns the role that the name says. A folder of cubes is a certificate of the verdict that it stands
    /// for.
    pub fn of(path: &Path, tree: &Tree) -> Role {
        match Name::of_cube_folder(path, tree) {
            Some(name) => name.role,
            None => Name::of(path).role,
        }
    }

    /// For a certificate that says itself which answer it proves, returns an obligation with its question.
    pub fn open_obligation(self) -> Option<Obligation> {
        match self {
            Role::Census => Some(Obligation::of_own_count(0)),
            Role::Optimum => Some(Obligation::of_optimum(None)),
            _ => None,
        }
    }

    /// Refuses to put a file of this role under the name of another kind. A message puts the name
    /// before the error's text.
    pub fn fits(self, path: &Path) -> Result<(), String> {
        let noun = |role| match role {
            Role::PROOF => Some("a proof"),
            Role::WITNESS => Some("a witness"),
            Role::Census => Some("the certificate of a count"),
            Role::Optimum => Some("the certificate of an optimum"),
            Role::Equivalence => Some("the certificate of an equivalence"),
            Role::Formula => Some("a formula"),
            Role::Output | Role::Log | Role::Text | Role::Other => None,
        };
        match noun(Name::of(path).role).filter(|&named| Some(named) != noun(self)) {
            Some(named) => {
                Err(format!("is named as {named}, but would get {}", noun(self).unwrap_or("something else")))
            }
            None => Ok(()),
        }
    }
}

/// A file's name, parted before the ending that gives its role.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    whole: &'a [u8],
    /// The name without the ending of a compressed file.
    plain: &'a [u8],
    pub stem: &'a [u8],
    pub role: Role,
}

impl<'a> Name<'a> {
    pub fn of(path: &'a Path) -> Name<'a> {
        let whole = path.file_name().unwrap_or_default().as_encoded_bytes();
        let plain = without(whole, &ARCHIVE_ENDINGS).unwrap_or(whole);
        // A log that has been rotated ends in a number, as `f.log.1` does.
        let is_number = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
        let current = last_part(plain).filter(|(_, last)| is_number(last)).map_or(plain, |(rest, _)| rest);
        let roles = [
            (plain, &FORMULA_ENDINGS[..], Role::Formula),
            (plain, &Dialect::endings(), Role::PROOF),
            (plain, WITNESSES, Role::WITNESS),
            (plain, CENSUSES, Role::Census),
            (plain, OPTIMA, Role::Optimum),
            (plain, EQUIVALENCES, Role::Equivalence),
            (current, OUTPUTS, Role::Output),
            (current, LOGS, Role::Log),
            (plain, TEXTS, Role::Text),
        ];
        let known = roles.into_iter().find_map(|(name, endings, role)| Some((without(name, endings)?, role)));
        let (stem, role) = known.unwrap_or((plain, Role::Other));
        Name { whole, plain, stem, role }
    }

    /// Returns the name of a folder of cubes that has the ending for that. Other tools give a file that
    /// ending.
    pub fn of_cube_folder(path: &'a Path, tree: &Tree) -> Option<Name<'a>> {
        let whole = path.file_name()?.as_encoded_bytes();
        let stem = without(whole, &[FOLDER_ENDING]).filter(|_| CubeFolder::is_at(tree, path))?;
        let role = Role::Certificate { is_satisfiable: tree.resolve(&path.join(WITNESS)).is_ok() };
        Some(Name { whole, plain: whole, stem, role })
    }

    /// Returns the stems by which other files refer to this formula: `f`, `f.cnf` and `f.cnf.gz`.
    pub fn keys(self) -> impl Iterator<Item = &'a [u8]> {
        [self.stem, self.plain].into_iter().chain((self.whole != self.plain).then_some(self.whole))
    }

    /// Returns the stems that may name this file's formula, from the longest: `f.cnf.kissat`, `f.cnf`, `f`.
    pub fn stems(self) -> impl Iterator<Item = &'a [u8]> {
        std::iter::successors(Some(self.stem), |stem| last_part(stem).map(|(rest, _)| rest))
    }
}

fn last_part(name: &[u8]) -> Option<(&[u8], &[u8])> {
    memchr::memrchr(b'.', name).map(|dot| (&name[..dot], &name[dot + 1..]))
}

/// Returns the name without one of the endings, in any letter case.
fn without<'a>(name: &'a [u8], endings: &[&str]) -> Option<&'a [u8]> {
    endings.iter().find_map(|ending| {
        let (rest, last) = name.split_at(name.len().checked_sub(ending.len())?);
        last.eq_ignore_ascii_case(ending.as_bytes()).then_some(rest)
    })
}
