//! The candidates of RAT steps. Invariant: once the lists are built, each literal's list has at least
//! the live clauses that hold it.

use super::store::Store;
use crate::cnf::{ClauseId, Lit};

/// Deleted clauses stay listed. The lists are dropped when they have this many entries for each live
/// literal, and so many for each list, which keeps memory in step and pays for building them again.
const ENTRIES_PER_LITERAL: usize = 2;
const ENTRIES_PER_LIST: usize = 4;

#[derive(Default)]
pub struct Occurrences {
    /// Most proofs have no RAT step, and never need the lists.
    is_built: bool,
    lists: Vec<Vec<ClauseId>>,
    entries: usize,
}

impl Occurrences {
    /// Must be told of every clause that enters the store.
    #[inline]
    pub fn add(&mut self, id: ClauseId, clause: &[Lit], store: &Store<'_>) {
        if !self.is_built {
            return;
        }
        self.list(id, clause);
        if self.entries > ENTRIES_PER_LITERAL * store.size() + ENTRIES_PER_LIST * self.lists.len() {
            *self = Occurrences::default();
        }
    }

    /// Every live clause that holds the literal.
    pub fn holding<'s>(&mut self, lit: Lit, store: &'s Store<'_>) -> Vec<(ClauseId, &'s [Lit])> {
        if !self.is_built {
            for id in store.ids() {
                self.list(id, store.get(id).unwrap_or_default());
            }
            self.is_built = true;
        }
        let Some(list) = self.lists.get_mut(lit.index()) else { return Vec::new() };
        let mut found = Vec::new();
        for id in list.drain(..) {
            // The clause may have been deleted, and its id given to another.
            if let Some(clause) = store.get(id)
                && clause.contains(&lit)
            {
                found.push((id, clause));
            }
        }
        list.extend(found.iter().map(|&(id, _)| id));
        found
    }

    fn list(&mut self, id: ClauseId, clause: &[Lit]) {
        for lit in clause {
            if self.lists.len() <= lit.index() {
                self.lists.resize_with(lit.index() + 1, Vec::new);
            }
            self.lists[lit.index()].push(id);
        }
        self.entries += clause.len();
    }
}
