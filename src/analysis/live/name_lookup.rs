//! The names of a document's variables. The first comment for a variable counts.

use super::Document;
use super::items::shifted;
use super::name::Name;
use crate::cnf::{Lit, Var};

/// Of a variable that is named all over a file, only so many chunks are searched for the first.
const MOST_COPIES: usize = 64;

impl Document {
    pub fn name(&self, var: Var) -> Option<Name> {
        let holders = self.named.range((var, Default::default())..).take_while(|(other, _)| *other == var);
        let (start, id) = holders.take(MOST_COPIES).map(|&(_, id)| (self.chunks.start(id), id)).min()?;
        let name = self.chunks.get(id).names.iter().find(|name| name.var == var)?;
        Some(Name { span: shifted(&name.span, start), ..name.clone() })
    }

    /// `7`, or `7 (pump)`.
    pub fn label(&self, var: Var) -> String {
        self.name(var).map_or(var.to_string(), |name| format!("{var} ({})", name.shown()))
    }

    /// A clause in words, such as `not pump or 9`, if any of its variables has a name.
    pub fn spelled(&self, lits: &[Lit]) -> Option<String> {
        let names: Vec<Option<Name>> = lits.iter().map(|lit| self.name(lit.var())).collect();
        let words = lits.iter().zip(&names).map(|(lit, name)| {
            let name = name.as_ref().map_or(lit.var().to_string(), Name::shown);
            if lit.is_positive() { name } else { format!("not {name}") }
        });
        names.iter().any(Option::is_some).then(|| words.collect::<Vec<_>>().join(" or "))
    }

    /// The variables whose name holds `part`, in any letter case.
    pub fn names_like(&self, part: &str) -> impl Iterator<Item = Name> {
        let part = part.to_lowercase();
        let mut previous = None;
        let matches = move |name: &Name| name.text.to_lowercase().contains(&part);
        let vars =
            self.named.iter().map(|&(var, _)| var).filter(move |&var| previous.replace(var) != Some(var));
        vars.filter_map(|var| self.name(var)).filter(matches)
    }
}
