//! The live clauses of the proof that is being lowered, by their ids in the source and by their literals.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use smallvec::SmallVec;
use tierce_checker::{ClauseId, Lit};

use crate::formats::certificate::trim::ById;

/// Deleted clauses stay in the occurrence lists. The lists are dropped when they have this many entries for
/// each live literal, and so many for each list, which pays for building them again.
const ENTRIES_PER_LITERAL: usize = 2;
const ENTRIES_PER_LIST: usize = 4;

/// The place of a live clause, which a later clause may get once this one is deleted.
pub type Slot = usize;

#[derive(Default)]
pub struct Clause {
    /// The id of the clause's latest copy in the output.
    pub id: ClauseId,
    pub source: ClauseId,
    /// The literals, over dense source variables. A free slot has none.
    pub lits: SmallVec<[Lit; 4]>,
}

#[derive(Default)]
pub struct LiveClauses {
    slots: Vec<Clause>,
    free: Vec<Slot>,
    by_source: HashMap<ClauseId, Slot, ById>,
    live_lits: usize,
    /// For each literal, at least the slots whose clauses hold it. Only a step with a witness needs the
    /// lists, so they are `None` until one does.
    occurrences: Option<Vec<Vec<Slot>>>,
    entries: usize,
}

impl LiveClauses {
    pub fn insert(&mut self, source: ClauseId, id: ClauseId, lits: &[Lit]) {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(Clause::default());
            self.slots.len() - 1
        });
        self.slots[slot] = Clause { id, source, lits: lits.into() };
        self.by_source.insert(source, slot);
        self.live_lits += lits.len();
        if let Some(lists) = &mut self.occurrences {
            list(lists, slot, lits);
            self.entries += lits.len();
            if self.entries > ENTRIES_PER_LITERAL * self.live_lits + ENTRIES_PER_LIST * lists.len() {
                self.occurrences = None;
            }
        }
    }

    pub fn remove(&mut self, source: ClauseId) -> Option<Clause> {
        let slot = self.by_source.remove(&source)?;
        self.free.push(slot);
        self.live_lits -= self.slots[slot].lits.len();
        Some(std::mem::take(&mut self.slots[slot]))
    }

    #[inline]
    pub fn find(&self, source: ClauseId) -> Option<Slot> {
        self.by_source.get(&source).copied()
    }

    /// Returns a number above every slot.
    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// Returns the slots of the live clauses that hold the literal. One may be listed twice.
    pub fn holding(&mut self, lit: Lit) -> &[Slot] {
        let lists = self.occurrences.get_or_insert_with(|| {
            let mut lists = Vec::new();
            for (slot, clause) in self.slots.iter().enumerate() {
                list(&mut lists, slot, &clause.lits);
            }
            self.entries = self.live_lits;
            lists
        });
        let Some(list) = lists.get_mut(lit.index()) else { return &[] };
        list.retain(|&slot| self.slots[slot].lits.contains(&lit));
        list
    }
}

fn list(lists: &mut Vec<Vec<Slot>>, slot: Slot, lits: &[Lit]) {
    for lit in lits {
        if lists.len() <= lit.index() {
            lists.resize_with(lit.index() + 1, Vec::new);
        }
        lists[lit.index()].push(slot);
    }
}

impl Index<Slot> for LiveClauses {
    type Output = Clause;

    #[inline]
    fn index(&self, slot: Slot) -> &Clause {
        &self.slots[slot]
    }
}

impl IndexMut<Slot> for LiveClauses {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut Clause {
        &mut self.slots[slot]
    }
}
