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
    /// The variables of each file that have names, none of which the other file has, ascending.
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
        SharedVariables::new(sharing, pairs, &by_name).one_to_one(files)
    }

    pub fn all(files: [ComparedFile<'_>; 2]) -> SharedVariables {
        SharedVariables::new(Sharing::All, same_numbers(used_variables(files)), &literals_by_name(files))
    }

    /// Takes the user's pairs. The error is a sentence.
    pub fn given(files: [ComparedFile<'_>; 2], pairs: Vec<[Lit; 2]>) -> Result<SharedVariables, String> {
        SharedVariables::new(Sharing::Given, pairs, &literals_by_name(files)).one_to_one(files)
    }

    /// Says why a claim that rests on these variables may compare far less than its author means, if it may.
    /// A title such as `c 4 Queens` reads as a name, and so would be all that two files share.
    pub fn doubt(&self, files: [ComparedFile<'_>; 2]) -> Option<String> {
        let projections =
            files.map(|file| file.directives.projection(file.formula.variable_count()).ok().flatten());
        for (side, projection) in projections.iter().enumerate() {
            let shared = sorted_set(self.pairs.iter().map(|pair| pair[side].var()));
            let is_left_out = |var: &&Var| {
                shared.binary_search(var).is_err() && self.named_once[side].binary_search(var).is_err()
            };
            if let Some(var) = projection.iter().flatten().find(is_left_out) {
                return Some(format!(
                    "variable {var} of a projection has no name, and the files are compared by their names"
                ));
            }
        }
        let names = files[0].names;
        let is_named = |number| Var::from_dimacs(number).is_some_and(|var| names.get(var).is_some());
        let is_surely_named = |var: Var| match var.to_dimacs() {
            1 if names.get(var).is_some_and(|name| !name.contains(' ')) => true,
            number => is_named(number - 1) || is_named(number + 1),
        };
        let is_sure = self.pairs.iter().any(|pair| is_surely_named(pair[0].var()))
            || projections.iter().any(Option::is_some);
        match (self.sharing, self.pairs.first()) {
            (Sharing::Projection, None) => {
                Some("the projection is empty, so no variable would be compared".into())
            }
            (Sharing::Names, Some([first, _])) if !is_sure => Some(format!(
                "the files would be compared on little but variable {}, whose name may be a title; start that comment with `c # `, or else add `c p show`",
                names.label(first.var())
            )),
            _ => None,
        }
    }

    fn one_to_one(self, files: [ComparedFile<'_>; 2]) -> Result<SharedVariables, String> {
        for (side, file) in files.iter().enumerate() {
            let mut vars = Vec::from_iter(self.pairs.iter().map(|pair| pair[side].var()));
            vars.sort_unstable();
            if let Some(twice) = vars.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(format!(
                    "variable {} would stand for two of the other file",
                    file.names.label(twice[0])
                ));
            }
        }
        Ok(self)
    }

    fn new(sharing: Sharing, pairs: Vec<[Lit; 2]>, by_name: &LiteralsByName<'_>) -> SharedVariables {
        let named_once = [0, 1].map(|side| {
            let vars = |is_lone: bool| {
                let names = by_name.values().filter(move |lits| lits[1 - side].is_empty() == is_lone);
                sorted_set(names.flat_map(|lits| &lits[side]).map(|lit| lit.var()))
            };
            let matched = vars(false);
            vars(true).into_iter().filter(|var| matched.binary_search(var).is_err()).collect()
        });
        let positive_first = |pair: [Lit; 2]| if pair[0].is_positive() { pair } else { pair.map(|lit| !lit) };
        SharedVariables { sharing, pairs: sorted_set(pairs.into_iter().map(positive_first)), named_once }
    }
}

fn literals_by_name(files: [ComparedFile<'_>; 2]) -> LiteralsByName<'_> {
    let mut by_name = LiteralsByName::new();
    for (side, file) in files.iter().enumerate() {
        for (name, vars) in &file.names.index().variables {
            // A number beyond the file's variables opens a title, such as `c 2024 edition`.
            for &var in vars.iter().filter(|var| var.to_dimacs() <= file.formula.variable_count()) {
                let is_alias = file.names.get(var) != Some(name);
                let negated = name.strip_prefix(NOT).filter(|_| is_alias || file.names.is_negated(var));
                by_name.entry(negated.unwrap_or(name)).or_default()[side].push(var.lit(negated.is_none()));
            }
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
