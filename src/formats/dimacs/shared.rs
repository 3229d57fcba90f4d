//! The variables that two files share, on which `diff` compares them. Every other variable is a helper of
//! its own file.

use std::collections::BTreeMap;

use tierce_checker::{Formula, Lit, Var};

use super::Names;
use super::comment::NOT;
use super::directives::Directives;
use super::vocabulary::{Vocabulary, shown};
use crate::base::cnf::sorted_set;

/// What a comparison needs to know of a file.
#[derive(Clone, Copy)]
pub struct ComparedFile<'a> {
    pub formula: &'a Formula,
    pub names: &'a Names,
    pub directives: &'a Directives,
}

/// The rule that has chosen the shared variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sharing {
    /// The user has listed them.
    Given,
    Names,
    Projection,
    All,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SharedVariables {
    pub sharing: Sharing,
    /// Each pair has a literal of the first file, and the second file's literal for the same thing. If all
    /// variables are shared, those that no clause uses are left out.
    pub pairs: Vec<[Lit; 2]>,
    /// The variables of each file whose names the other file lacks, ascending.
    pub named_once: [Vec<Var>; 2],
}

/// Each name, with the literals of each file that are true when the thing of that name is.
type LiteralsByName<'a> = BTreeMap<&'a str, [Vec<Lit>; 2]>;

impl SharedVariables {
    /// Takes the variables that both files name, or else the projection, or else all. The error is a sentence.
    pub fn between(files: [ComparedFile<'_>; 2]) -> Result<SharedVariables, String> {
        let (by_name, mut pairs) = (literals_by_name(files), Vec::new());
        for (name, [first, second]) in by_name.iter().filter(|(_, lits)| !lits.iter().any(Vec::is_empty)) {
            if first.len() != second.len() {
                return Err(format!(
                    "the name `{}` stands for more variables in one file than in the other",
                    shown(name)
                ));
            }
            pairs.extend(first.iter().zip(second).map(|(&first, &second)| [first, second]));
        }
        let (sharing, pairs) = if pairs.is_empty() { by_number(files)? } else { (Sharing::Names, pairs) };
        Ok(SharedVariables::new(sharing, pairs, &by_name))
    }

    pub fn all(files: [ComparedFile<'_>; 2]) -> SharedVariables {
        SharedVariables::new(Sharing::All, same_numbers(used_variables(files)), &literals_by_name(files))
    }

    /// Takes the user's pairs. The error is a sentence.
    pub fn given(files: [ComparedFile<'_>; 2], pairs: Vec<[Lit; 2]>) -> Result<SharedVariables, String> {
        let shared = SharedVariables::new(Sharing::Given, pairs, &literals_by_name(files));
        for (side, file) in files.iter().enumerate() {
            let mut vars = Vec::from_iter(shared.pairs.iter().map(|pair| pair[side].var()));
            vars.sort_unstable();
            if let Some(twice) = vars.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(format!(
                    "variable {} would stand for two of the other file",
                    file.names.label(twice[0])
                ));
            }
        }
        Ok(shared)
    }

    fn new(sharing: Sharing, pairs: Vec<[Lit; 2]>, by_name: &LiteralsByName<'_>) -> SharedVariables {
        let named_once = [0, 1].map(|side| {
            let own = by_name.values().filter(|lits| lits[1 - side].is_empty());
            sorted_set(own.flat_map(|lits| &lits[side]).map(|lit| lit.var()))
        });
        let positive_first = |pair: [Lit; 2]| if pair[0].is_positive() { pair } else { pair.map(|lit| !lit) };
        SharedVariables { sharing, pairs: sorted_set(pairs.into_iter().map(positive_first)), named_once }
    }
}

fn literals_by_name(files: [ComparedFile<'_>; 2]) -> LiteralsByName<'_> {
    let mut by_name = LiteralsByName::new();
    for (side, file) in files.iter().enumerate() {
        for (var, name) in file.names.all() {
            let negated = name.strip_prefix(NOT).filter(|_| file.names.is_negated(var));
            by_name.entry(negated.unwrap_or(name)).or_default()[side].push(var.lit(negated.is_none()));
        }
    }
    by_name
}

fn by_number(files: [ComparedFile<'_>; 2]) -> Result<(Sharing, Vec<[Lit; 2]>), String> {
    let [first, second] = [0, 1].map(|side| {
        let ComparedFile { formula, directives, .. } = files[side];
        let which = ["first", "second"][side];
        directives.projection(formula.variable_count()).map_err(|bad| {
            format!("the {which} file's projection is not understood: {}", bad.problem.message)
        })
    });
    let (sharing, vars) = match (first?, second?) {
        (Some(first), Some(second)) if first != second => {
            return Err("the files have no name in common, and their projections differ".into());
        }
        (Some(projection), _) | (_, Some(projection)) => (Sharing::Projection, projection),
        (None, None) => (Sharing::All, used_variables(files)),
    };
    Ok((sharing, same_numbers(vars)))
}

fn used_variables(files: [ComparedFile<'_>; 2]) -> Vec<Var> {
    files.map(|file| file.formula.used_variables()).concat()
}

fn same_numbers(vars: Vec<Var>) -> Vec<[Lit; 2]> {
    vars.into_iter().map(|var| [var.lit(true); 2]).collect()
}
