//! Colour refinement: splitting cells of vertices until all vertices of a cell have equally many neighbours
//! in each cell. No symmetry maps a vertex out of its cell.
//!
//! A cell is a range of one array, and is named by where it starts. Every choice depends on those names and
//! on counts, and none on the numbers of vertices. So two partitions that a symmetry maps to each other are
//! split alike, and their splits hash to the same trace.

use super::budget::Budget;
use super::costs;
use super::graph::{Graph, Vertex};
use crate::base::stop::Stopped;

pub type Cell = u32;

/// A literal has exactly one opposite, so an odd count tells that edge from the others.
const OPPOSITE_WEIGHT: u32 = 1;
const EDGE_WEIGHT: u32 = 2;

#[derive(Clone, Copy, Default)]
struct Member {
    cell: Cell,
    position: u32,
    /// The weight of the vertex's edges into the cell that is splitting the others.
    count: u32,
}

#[derive(Clone, Copy, Default)]
struct CellState {
    size: u32,
    /// So many vertices at the end of the cell have a count.
    touched: u32,
    is_queued: bool,
}

#[derive(Clone)]
pub struct Partition {
    order: Vec<Vertex>,
    members: Vec<Member>,
    cells: Vec<CellState>,
    /// Each cell that was split off, with the cell that it came from, so that splits can be undone.
    splits: Vec<(Cell, Cell)>,
    /// The cells that have yet to split the others.
    queue: Vec<Cell>,
    touched_cells: Vec<Cell>,
    trace: u64,
}

impl Partition {
    /// Refines the partition that has these cells, which together have each vertex once.
    pub fn new(
        cells: impl Iterator<Item = Vec<Vertex>>,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Partition, Stopped> {
        let mut partition = Partition {
            order: Vec::with_capacity(graph.vertex_count),
            members: vec![Member::default(); graph.vertex_count],
            cells: vec![CellState::default(); graph.vertex_count],
            splits: Vec::new(),
            queue: Vec::new(),
            touched_cells: Vec::new(),
            trace: 0,
        };
        for vertices in cells.filter(|vertices| !vertices.is_empty()) {
            let cell = partition.order.len() as Cell;
            for (&vertex, position) in vertices.iter().zip(cell..) {
                partition.members[vertex as usize] = Member { cell, position, count: 0 };
            }
            partition.cells[cell as usize].size = vertices.len() as u32;
            partition.order.extend(vertices);
            partition.enqueue(cell);
        }
        partition.refine(graph, budget)?;
        partition.splits = Vec::new();
        Ok(partition)
    }

    #[inline]
    pub fn cell_of(&self, vertex: Vertex) -> Cell {
        self.members[vertex as usize].cell
    }

    #[inline]
    pub fn vertices(&self, cell: Cell) -> &[Vertex] {
        &self.order[cell as usize..][..self.cells[cell as usize].size as usize]
    }

    /// Returns the size of the vertex's cell.
    #[inline]
    pub fn size_at(&self, vertex: Vertex) -> usize {
        self.cells[self.cell_of(vertex) as usize].size as usize
    }

    /// Gives the vertex a cell of its own, refines, and returns the trace of that.
    pub fn single_out(&mut self, vertex: Vertex, graph: &Graph, budget: &mut Budget) -> Result<u64, Stopped> {
        self.trace = self.cell_of(vertex).into();
        self.touch(vertex, EDGE_WEIGHT);
        self.split_touched_cells(budget);
        self.refine(graph, budget)?;
        Ok(self.trace)
    }

    /// Returns a mark for [`Partition::undo_to`].
    pub fn mark(&self) -> usize {
        self.splits.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        for (part, whole) in self.splits.drain(mark..).rev() {
            let size = self.cells[part as usize].size;
            for &vertex in &self.order[part as usize..][..size as usize] {
                self.members[vertex as usize].cell = whole;
            }
            self.cells[whole as usize].size += size;
        }
    }

    fn refine(&mut self, graph: &Graph, budget: &mut Budget) -> Result<(), Stopped> {
        let mut splitter = Vec::new();
        while let Some(cell) = self.queue.pop() {
            self.cells[cell as usize].is_queued = false;
            splitter.clear();
            splitter.extend_from_slice(self.vertices(cell));
            let mut edges = 0;
            for &vertex in &splitter {
                for &neighbour in graph.neighbours(vertex) {
                    self.touch(neighbour, EDGE_WEIGHT);
                }
                if graph.is_literal(vertex) {
                    self.touch(vertex ^ 1, OPPOSITE_WEIGHT);
                }
                edges += 1 + graph.neighbours(vertex).len();
            }
            self.split_touched_cells(budget);
            budget.spend(edges, costs::REFINE_PER_EDGE)?;
        }
        Ok(())
    }

    /// Adds to the vertex's count, and moves the vertex to the end of its cell if it had none.
    #[inline(always)]
    fn touch(&mut self, vertex: Vertex, weight: u32) {
        let Member { cell, position, count } = self.members[vertex as usize];
        if count == 0 {
            let state = &mut self.cells[cell as usize];
            if state.size == 1 {
                return;
            }
            if state.touched == 0 {
                self.touched_cells.push(cell);
            }
            state.touched += 1;
            let last = cell + state.size - state.touched;
            let other = std::mem::replace(&mut self.order[last as usize], vertex);
            self.order[position as usize] = other;
            self.members[other as usize].position = position;
            self.members[vertex as usize].position = last;
        }
        self.members[vertex as usize].count = count + weight;
    }

    fn split_touched_cells(&mut self, budget: &mut Budget) {
        let mut touched_cells = std::mem::take(&mut self.touched_cells);
        touched_cells.sort_unstable();
        budget.add(touched_cells.len(), costs::REFINE_PER_CELL);
        for cell in touched_cells.drain(..) {
            budget.add(self.cells[cell as usize].touched as usize, costs::REFINE_PER_TOUCHED);
            self.split(cell);
        }
        self.touched_cells = touched_cells;
    }

    /// Splits a cell by the counts of its vertices, and clears those.
    fn split(&mut self, cell: Cell) {
        let CellState { size, touched, is_queued } = self.cells[cell as usize];
        let (first_touched, end) = (cell + size - touched, cell + size);
        let members = &mut self.members;
        let counted = &mut self.order[first_touched as usize..end as usize];
        counted.sort_unstable_by_key(|&vertex| members[vertex as usize].count);

        let first_split = self.splits.len();
        let (mut part, mut part_count) = (cell, 0);
        for (&vertex, position) in counted.iter().zip(first_touched..) {
            let count = members[vertex as usize].count;
            if count != part_count {
                self.trace = mixed(self.trace ^ (u64::from(position) << 32 | u64::from(count)));
                if position > cell {
                    self.cells[part as usize].size = position - part;
                    self.splits.push((position, cell));
                }
                (part, part_count) = (position, count);
            }
            members[vertex as usize] = Member { cell: part, position, count: 0 };
        }
        self.cells[part as usize].size = end - part;
        self.cells[cell as usize].touched = 0;

        // Counts into the whole cell were equal, so those into one part follow from the others. Leaving out
        // the largest is what keeps refinement near linear time.
        let mut left_out = cell;
        for index in first_split..self.splits.len() {
            let mut part = self.splits[index].0;
            if !is_queued && self.cells[part as usize].size > self.cells[left_out as usize].size {
                std::mem::swap(&mut part, &mut left_out);
            }
            self.enqueue(part);
        }
    }

    fn enqueue(&mut self, cell: Cell) {
        self.cells[cell as usize].is_queued = true;
        self.queue.push(cell);
    }
}

/// Scatters the bits of a hash, so that sums of the results seldom collide.
#[inline]
pub fn mixed(hash: u64) -> u64 {
    let product = u128::from(hash ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}
