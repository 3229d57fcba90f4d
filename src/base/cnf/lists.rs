//! Many short lists in one allocation, and sorted sets.

/// Lists that are numbered from 0 and lie one after another, as the rows of a compressed sparse matrix do.
#[derive(Clone, Default)]
pub struct FlatLists<T> {
    pub items: Vec<T>,
    /// List i is `items[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
}

impl<T: Copy> FlatLists<T> {
    /// Makes `count` lists, with room in each for as many items as `keys` names it. This is the first pass of
    /// a stable counting sort: the lists are right only once [`FlatLists::push`] has replaced every `blank`.
    pub fn with_room(count: usize, blank: T, keys: impl Iterator<Item = usize>) -> FlatLists<T> {
        let mut starts = vec![0u32; count + 2];
        for key in keys {
            starts[key + 2] += 1;
        }
        FlatLists::with_shifted_sizes(blank, starts)
    }

    /// Makes lists with room for so many items each, which are filled as after [`FlatLists::with_room`].
    pub fn with_sizes(blank: T, sizes: impl Iterator<Item = u32>) -> FlatLists<T> {
        FlatLists::with_shifted_sizes(blank, [0, 0].into_iter().chain(sizes).collect())
    }

    /// Takes the size of list i at index i + 2.
    fn with_shifted_sizes(blank: T, mut starts: Vec<u32>) -> FlatLists<T> {
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        FlatLists { items: vec![blank; starts[starts.len() - 1] as usize], starts }
    }

    #[inline]
    pub fn push(&mut self, list: usize, item: T) {
        // Until list i is full, `starts[i + 1]` is the place of its next item.
        let next = &mut self.starts[list + 1];
        self.items[*next as usize] = item;
        *next += 1;
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        self.joined(list..list + 1)
    }

    /// Returns the items of several neighbouring lists as one slice.
    #[inline]
    pub fn joined(&self, lists: std::ops::Range<usize>) -> &[T] {
        &self.items[self.starts[lists.start] as usize..self.starts[lists.end] as usize]
    }

    pub fn get_mut(&mut self, list: usize) -> &mut [T] {
        &mut self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

/// Returns the items in ascending order, without repeats.
pub fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut set = Vec::from_iter(items);
    set.sort_unstable();
    set.dedup();
    set
}
