//! The variables on which `diff` and `check --against` compare two files.

use std::fs;
use std::path::Path;

use rustc_hash::FxHashMap;
use tierce_checker::{Lit, Var};

use super::error::{CommandError, ErrorKind};
use crate::base::text::printable;
use crate::formats::dimacs::{Dimacs, SharedVariables};

/// `lists` and `takes_all` are what `--project` and `--all-variables` have been given.
pub fn shared_variables(
    files: [&Dimacs; 2],
    lists: &[String],
    takes_all: bool,
) -> Result<SharedVariables, CommandError> {
    let compared = files.map(Dimacs::compared);
    let shared = match lists {
        [] if takes_all => Ok(SharedVariables::all(compared)),
        [] => SharedVariables::between(compared),
        _ => SharedVariables::given(compared, listed_pairs(files, lists)?),
    };
    shared.map_err(|reason| {
        ErrorKind::Usage.error(reason, "say by number which variables to compare, as in `--project 1-8`")
    })
}

/// Takes the pairs from a JSON file such as `[[1, 4], [2, -7]]`.
pub fn paired_in(path: &Path, files: [&Dimacs; 2]) -> Result<SharedVariables, CommandError> {
    let read = || {
        let bytes = fs::read(path).map_err(|error| error.to_string())?;
        let numbers: Vec<[i32; 2]> = serde_json::from_slice(&bytes).map_err(|error| error.to_string())?;
        let pair = |[first, second]: [i32; 2]| Some([Lit::from_dimacs(first)?, Lit::from_dimacs(second)?]);
        let pairs = numbers.into_iter().map(pair).collect::<Option<_>>().ok_or("0 is no literal")?;
        SharedVariables::given(files.map(Dimacs::compared), pairs)
    };
    read().map_err(|reason| ErrorKind::Usage.error(reason, "give each variable one name"))
}

/// A number stands for the same variable in both files, and a name for the one that has it in each.
fn listed_pairs(files: [&Dimacs; 2], lists: &[String]) -> Result<Vec<[Lit; 2]>, CommandError> {
    let last = files[0].formula.variable_count().max(files[1].formula.variable_count());
    let unknown = |item: &str| {
        ErrorKind::Usage.error(
            format!("cannot compare on `{}`: it is no variable of both files", printable(item)),
            format!("give numbers or ranges within 1-{last}, or names that both files have"),
        )
    };
    let [first, second] = files.map(|file| file.select_apart(lists, last).map_err(unknown));
    let (first, second) = (first?, second?);
    let mut pairs = Vec::from_iter(first.numbered.iter().map(|var: &Var| [var.lit(true); 2]));
    let others: FxHashMap<&str, Vec<Lit>> = second.named.into_iter().collect();
    for (name, lits) in first.named {
        let other =
            others.get(name).filter(|other| other.len() == lits.len()).ok_or_else(|| unknown(name))?;
        pairs.extend(lits.iter().zip(other).map(|(&first, &second)| [first, second]));
    }
    Ok(pairs)
}
