//! An index of the naming comments: which chunks name each variable, and which variables may have each name.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tierce_checker::Var;

use super::chunks::{Chunk, ChunkId};

#[derive(Default)]
pub struct ChunkNameIndex {
    by_variable: BTreeSet<(Var, ChunkId)>,
    /// Each entry starts with the hash of the name.
    by_name: BTreeSet<(u64, Var, ChunkId)>,
    /// The number of names that cannot be prose.
    sure: usize,
    /// How many names have each number of commas, apart from those that have none.
    by_commas: BTreeMap<usize, usize>,
}

impl ChunkNameIndex {
    pub fn insert(&mut self, id: ChunkId, chunk: &Chunk) {
        for name in &chunk.names {
            self.sure += usize::from(!name.form.is_doubtful());
            if let commas @ 1.. = name.text.matches(',').count() {
                *self.by_commas.entry(commas).or_default() += 1;
            }
            self.by_variable.insert((name.var, id));
            self.by_name.insert((FxBuildHasher.hash_one(&name.text), name.var, id));
        }
    }

    pub fn remove(&mut self, id: ChunkId, chunk: &Chunk) {
        for name in &chunk.names {
            self.sure -= usize::from(!name.form.is_doubtful());
            if let Some(count) = self.by_commas.get_mut(&name.text.matches(',').count()) {
                *count -= 1;
            }
            self.by_variable.remove(&(name.var, id));
            self.by_name.remove(&(FxBuildHasher.hash_one(&name.text), name.var, id));
        }
    }

    pub fn chunks_naming(&self, var: Var) -> impl Iterator<Item = ChunkId> {
        let entries = self.by_variable.range((var, ChunkId::default())..);
        entries.take_while(move |(other, _)| *other == var).map(|&(_, id)| id)
    }

    /// Returns, in ascending order, the variables that may have this name, each with a chunk that says so.
    /// Some may have another with the same hash.
    pub fn candidates_for(&self, text: &str) -> impl Iterator<Item = (Var, ChunkId)> {
        let key = FxBuildHasher.hash_one(text);
        let entries = self.by_name.range((key, Var::new(1), ChunkId::default())..);
        entries.take_while(move |(other, ..)| *other == key).map(|&(_, var, id)| (var, id))
    }

    /// Returns the variables that have a naming comment, in ascending order.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        let mut previous = None;
        self.by_variable.iter().map(|&(var, _)| var).filter(move |&var| previous.replace(var) != Some(var))
    }

    /// Returns the next variable that has a naming comment.
    pub fn variable_after(&self, var: Var) -> Option<Var> {
        self.by_variable.range((var, ChunkId(u32::MAX))..).next().map(|&(next, _)| next)
    }

    pub fn most_commas(&self) -> usize {
        self.by_commas.iter().rfind(|(_, count)| **count > 0).map_or(0, |(&commas, _)| commas)
    }

    pub fn has_sure_name(&self) -> bool {
        self.sure > 0
    }
}
