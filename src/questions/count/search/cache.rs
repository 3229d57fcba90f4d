//! The component cache. SharpSAT-TD compares hashes of components (`cacheable_component.h`), whereas this
//! cache compares whole keys, so no two components are ever taken for one another. When it outgrows its
//! budget, it drops the half of its entries that were used least recently.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::questions::count::tally::Tally;

/// An entry needs a slot in a table that may be half empty and is copied as it grows. The allocator also adds
/// to the key and to the number.
const BYTES_PER_ENTRY: u64 = 3 * size_of::<(ComponentKey, CacheEntry)>() as u64 + 48;

pub type ComponentKey = Box<[u8]>;

struct CacheEntry {
    count: Tally,
    last_use: u64,
}

pub struct ComponentCache {
    entries: FxHashMap<ComponentKey, CacheEntry>,
    clock: u64,
    /// The bytes that the entries take.
    bytes: u64,
    /// The bytes of the keys that are reserved, and whose counts are still being found.
    waiting_bytes: u64,
    budget: u64,
}

impl ComponentCache {
    pub fn new(budget: u64) -> ComponentCache {
        ComponentCache { entries: FxHashMap::default(), clock: 0, bytes: 0, waiting_bytes: 0, budget }
    }

    pub fn bytes(&self) -> u64 {
        self.bytes + self.waiting_bytes
    }

    pub fn get(&mut self, key: &[u8]) -> Option<&Tally> {
        let entry = self.entries.get_mut(key)?;
        entry.last_use = self.clock;
        Some(&entry.count)
    }

    /// Returns a copy of the key to insert later with its count, if there is room to hold it meanwhile.
    pub fn reserve(&mut self, key: &[u8]) -> Option<ComponentKey> {
        let waiting_bytes = self.waiting_bytes + key.len() as u64;
        (waiting_bytes <= self.budget / 2).then(|| {
            self.waiting_bytes = waiting_bytes;
            key.into()
        })
    }

    pub fn insert(&mut self, key: ComponentKey, count: Tally) {
        self.waiting_bytes -= key.len() as u64;
        self.bytes += entry_bytes(&key, &count);
        self.clock += 1;
        self.entries.insert(key, CacheEntry { count, last_use: self.clock });
        while self.bytes() > self.budget {
            self.drop_older_half();
        }
    }

    fn drop_older_half(&mut self) {
        let mut uses: Vec<u64> = self.entries.values().map(|entry| entry.last_use).collect();
        let (_, &mut median, _) = uses.select_nth_unstable(self.entries.len() / 2);
        self.entries.retain(|_, entry| entry.last_use > median);
        self.bytes = self.entries.iter().map(|(key, entry)| entry_bytes(key, &entry.count)).sum();
    }
}

fn entry_bytes(key: &[u8], count: &Tally) -> u64 {
    BYTES_PER_ENTRY + key.len() as u64 + count.number().map_or(0, BigInt::bits) / 8
}
