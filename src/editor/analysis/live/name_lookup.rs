//! Looking up the names of a document's variables, by the rules of [`Names`](crate::formats::dimacs::Names).

use std::borrow::Cow;

use tierce_checker::Var;

use super::Document;
use super::items::shifted;
use super::name::Name;
use crate::formats::dimacs::comment::Form;
use crate::formats::dimacs::{NameLookup, Vocabulary};

/// If a variable is named all over a file, only this many chunks are searched for its first name.
const MOST_COPIES: usize = 64;

impl Document {
    pub fn name(&self, var: Var) -> Option<Name> {
        let candidates = self.named.chunks_naming(var).take(MOST_COPIES).flat_map(|id| {
            let start = self.chunks.start(id);
            let names = self.chunks.get(id).names.iter();
            names.filter(move |name| name.var == var).map(move |name| (start, name))
        });
        let (start, name) = candidates.min_by_key(|(start, name)| (name.form.is_doubtful(), *start))?;
        let has_comment = |other: Var| self.named.chunks_naming(other).next().is_some();
        let holds = name.form.holds(var, self.named.has_sure_name(), has_comment);
        holds.then(|| Name { span: shifted(&name.span, start), ..name.clone() })
    }

    /// Returns the first variable that has this name.
    pub fn variable_named(&self, text: &str) -> Option<Var> {
        self.variables_named(text).next()
    }

    fn variables_named(&self, text: &str) -> impl Iterator<Item = Var> {
        let mut previous = None;
        let candidates = self.named.candidates_for(text).take(MOST_COPIES).map(|(var, _)| var);
        let distinct = candidates.filter(move |&var| previous.replace(var) != Some(var));
        distinct.filter(move |&var| self.name(var).is_some_and(|name| name.text == text))
    }

    /// Returns the variable of the first of CBMC's symbols with this name, which need not be its own name.
    fn variable_of_symbol(&self, text: &str) -> Option<Var> {
        let symbols = self.named.candidates_for(text).take(MOST_COPIES).filter_map(|(_, id)| {
            let is_it = |name: &&Name| matches!(name.form, Form::Bit { .. }) && name.text == text;
            Some((self.chunks.start(id), self.chunks.get(id).names.iter().find(is_it)?.var))
        });
        symbols.min().map(|(_, var)| var)
    }

    /// Returns the names that hold `part`, in any letter case. The exact name comes first, then those that
    /// start with it, and shorter before longer ones.
    pub fn names_like(&self, part: &str) -> Vec<Name> {
        let lower = part.to_lowercase();
        let names = self.named.variables().filter_map(|var| self.name(var));
        let mut found: Vec<_> =
            names.filter_map(|name| Some((name.text.to_lowercase().find(&lower)?, name))).collect();
        if !part.is_empty() {
            found.sort_by_key(|(at, name)| (name.text != part, *at > 0, name.text.len()));
        }
        found.into_iter().map(|(_, name)| name).collect()
    }
}

impl NameLookup for Document {
    fn name_of(&self, var: Var) -> Option<Cow<'_, str>> {
        self.name(var).map(|name| name.text.into())
    }

    fn variables_called(&self, name: &str) -> impl Iterator<Item = Var> {
        let mut own = self.variables_named(name).peekable();
        let alias = own.peek().is_none().then(|| self.variable_of_symbol(name)).flatten();
        own.chain(alias)
    }

    fn most_parts(&self) -> usize {
        self.named.most_commas() + 1
    }
}

impl Vocabulary for Document {
    fn shown_name(&self, var: Var) -> Option<String> {
        self.name(var).map(|name| name.shown())
    }

    fn is_negated(&self, var: Var) -> bool {
        self.name(var).is_some_and(|name| name.form.is_negated())
    }
}
