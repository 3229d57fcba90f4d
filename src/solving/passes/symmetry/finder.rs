//! Finding a symmetry that maps given literals to given others.
//!
//! There are two copies of the partition. The literals are singled out on the left, and their images on the
//! right. If both sides refine alike, a symmetry must map each cell on the left to the same cell on the
//! right. The finder guesses such a mapping, and accepts it if every clause that it changes becomes a clause.
//! Otherwise it singles out another pair, and backtracks.

use rustc_hash::FxHashSet;
use tierce_checker::{Lit, Var};

use super::budget::Budget;
use super::clauses::{Clauses, SHORT};
use super::costs;
use super::graph::{Graph, Vertex};
use super::guess::Guesser;
use super::partition::{Cell, Partition};
use super::permutation::{ImageTable, Permutation};
use crate::base::stop::Stopped;

/// A search gives up after so many choices that led nowhere.
const MOST_DEAD_ENDS: usize = 8;
/// A search singles out at most so many literals of its own choice, which bounds its recursion.
const DEEPEST: usize = 200;

/// A copy of the partition, in which some literals have been singled out.
struct Side {
    partition: Partition,
    /// Each such literal, with the partition's mark before it and the trace that it gave.
    singled_out: Vec<(Lit, usize, u64)>,
}

impl Side {
    /// Makes these the literals that are singled out. The work for those that were first before is kept.
    fn single_out(&mut self, lits: &[Lit], graph: &Graph, budget: &mut Budget) -> Result<(), Stopped> {
        let kept = self.singled_out.iter().zip(lits).take_while(|((old, ..), new)| old == *new).count();
        if let Some(&(_, mark, _)) = self.singled_out.get(kept) {
            self.partition.undo_to(mark);
            self.singled_out.truncate(kept);
        }
        for &lit in &lits[kept..] {
            let mark = self.partition.mark();
            let trace = self.partition.single_out(lit.code(), graph, budget)?;
            self.singled_out.push((lit, mark, trace));
        }
        Ok(())
    }

    fn traces(&self) -> impl Iterator<Item = u64> {
        self.singled_out.iter().map(|&(.., trace)| trace)
    }
}

/// The finder for the clauses that were live when it was made. After an error it must not be used again.
pub struct Finder {
    graph: Graph,
    left: Side,
    /// The right side is made by the first search, since most formulas never come to one.
    right: Option<Side>,
    /// The cell of each literal while none is singled out.
    cells: Vec<Cell>,
    /// The variables that share a cell with another literal, and so may be moved.
    pub movable: Vec<Var>,
    guesser: Guesser,
    images: ImageTable,
}

impl Finder {
    pub fn new(
        clauses: &Clauses,
        is_frozen: impl Fn(Var) -> bool,
        budget: &mut Budget,
    ) -> Result<Finder, Stopped> {
        let graph = Graph::of(clauses);
        budget.add(clauses.size(), costs::GRAPH_PER_LITERAL);
        budget.add(graph.vertex_count + clauses.end() as usize, costs::PER_VERTEX);
        let (mut unused, mut free, mut frozen) = (vec![0, 1], Vec::new(), Vec::new());
        for var in clauses.variables() {
            let lits = [var.lit(true).code(), var.lit(false).code()];
            match (clauses.uses(var), is_frozen(var)) {
                (false, _) => unused.extend(lits),
                (true, false) => free.extend(lits),
                (true, true) => frozen.extend(lits),
            }
        }
        let clause_vertices = (graph.first_clause..graph.vertex_count as Vertex).collect();
        // No symmetry can move a frozen literal, since each is alone in its cell.
        let cells = frozen.into_iter().map(|lit| vec![lit]).chain([unused, free, clause_vertices]);
        let partition = Partition::new(cells, &graph, budget)?;
        let may_move = |&var: &Var| clauses.uses(var) && partition.size_at(var.lit(true).code()) > 1;
        Ok(Finder {
            cells: (0..graph.first_clause).map(|lit| partition.cell_of(lit)).collect(),
            movable: clauses.variables().filter(may_move).collect(),
            guesser: Guesser::default(),
            images: ImageTable::new(clauses.literal_codes()),
            left: Side { partition, singled_out: Vec::new() },
            right: None,
            graph,
        })
    }

    /// Returns a cell that has every literal that a symmetry can map this one to. Cells of literals are below
    /// [`Clauses::literal_codes`].
    #[inline]
    pub fn cell_of(&self, lit: Lit) -> Cell {
        self.cells[lit.index()]
    }

    /// Returns the partition that the symmetries which fix these literals respect.
    pub fn fixing(&mut self, lits: &[Lit], budget: &mut Budget) -> Result<&Partition, Stopped> {
        self.left.single_out(lits, &self.graph, budget)?;
        Ok(&self.left.partition)
    }

    /// Looks for a symmetry that maps each literal of `from` to the one at its place in `to`.
    pub fn find(
        &mut self,
        from: &[Lit],
        to: &[Lit],
        clauses: &Clauses,
        budget: &mut Budget,
    ) -> Result<Option<Permutation>, Stopped> {
        let Finder { graph, left, right, movable, guesser, images, .. } = self;
        let right = right.get_or_insert_with(|| {
            budget.add(graph.vertex_count, costs::PER_VERTEX);
            Side { partition: left.partition.clone(), singled_out: left.singled_out.clone() }
        });
        let (from, to) = (from.to_vec(), to.to_vec());
        let mut search = MappingSearch {
            graph,
            left,
            right,
            movable,
            guesser,
            images,
            clauses,
            budget,
            from,
            to,
            dead_ends: 0,
        };
        search.descend(0)
    }
}

struct MappingSearch<'a> {
    graph: &'a Graph,
    left: &'a mut Side,
    right: &'a mut Side,
    movable: &'a [Var],
    guesser: &'a mut Guesser,
    images: &'a mut ImageTable,
    clauses: &'a Clauses,
    budget: &'a mut Budget,
    from: Vec<Lit>,
    to: Vec<Lit>,
    dead_ends: usize,
}

impl MappingSearch<'_> {
    fn descend(&mut self, depth: usize) -> Result<Option<Permutation>, Stopped> {
        self.left.single_out(&self.from, self.graph, self.budget)?;
        self.right.single_out(&self.to, self.graph, self.budget)?;
        if depth <= DEEPEST && self.left.traces().eq(self.right.traces()) {
            let sides = [&self.left.partition, &self.right.partition];
            let differs = |lit: Lit| sides[0].cell_of(lit.code()) != sides[1].cell_of(lit.code());
            let moved =
                Vec::from_iter(self.movable.iter().map(|var| var.lit(true)).filter(|&lit| differs(lit)));
            self.budget.spend(self.movable.len(), costs::PER_VERTEX)?;
            if let Some(guess) = self.guesser.guess(&moved, sides, self.graph, self.budget)?
                && self.is_symmetry(&guess)?
            {
                return Ok(Some(guess));
            }
            for (from, to) in self.branches(&moved) {
                self.from.push(from);
                self.to.push(to);
                let found = self.descend(depth + 1)?;
                if found.is_some() || self.dead_ends >= MOST_DEAD_ENDS {
                    return Ok(found);
                }
                self.from.pop();
                self.to.pop();
            }
        }
        self.dead_ends += 1;
        Ok(None)
    }

    /// Chooses a moved literal whose image is open, and returns it with its likeliest images.
    fn branches(&self, moved: &[Lit]) -> Vec<(Lit, Lit)> {
        let (left, right) = (&self.left.partition, &self.right.partition);
        let open = moved.iter().filter(|lit| left.size_at(lit.code()) > 1);
        // If it is known what is mapped to a literal, the two are likely to be swapped, which moves little.
        let rank = |lit: &&Lit| (right.size_at(lit.code()) > 1, left.size_at(lit.code()));
        let Some(&from) = open.min_by_key(rank) else { return Vec::new() };
        let mut images = right.vertices(left.cell_of(from.code())).to_vec();
        let is_swap = |to: Vertex| left.cell_of(to) == right.cell_of(from.code());
        images.sort_unstable_by_key(|&to| (!is_swap(to), left.cell_of(to) == right.cell_of(to), to));
        images.into_iter().take(MOST_DEAD_ENDS).map(|to| (from, Lit::from_code(to))).collect()
    }

    fn is_symmetry(&mut self, permutation: &Permutation) -> Result<bool, Stopped> {
        let (clauses, mut image) = (self.clauses, Vec::new());
        self.images.load(permutation);
        let mut long_ones = FxHashSet::default();
        for &lit in self.images.moved() {
            for clause in clauses.holding(lit) {
                let lits = clauses.lits(clause);
                // A clause is tested just once. For a short one, that is at its first literal that moves.
                let is_due = match lits.len() {
                    ..=SHORT => lits.iter().find(|&&own| self.images.image(own) != own) == Some(&lit),
                    _ => long_ones.insert(clause),
                };
                if is_due {
                    self.budget.spend(1, costs::image(lits))?;
                    self.images.map(lits, &mut image);
                    if clauses.find(&image, clauses.end()).is_none() {
                        return Ok(false);
                    }
                }
            }
        }
        // Traces can collide, and then the guess need not map the literals that were asked about.
        Ok(self.from.iter().zip(&self.to).all(|(&from, &to)| permutation.image(from) == to))
    }
}
