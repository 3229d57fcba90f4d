//! Parting a formula into constraints. A constraint is a set of clauses that helpers connect, so its helpers
//! can be given values without a look at any other clause.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use tierce_checker::{Formula, Lit, Var, as_set, is_tautology};

use crate::base::cnf::{component_roots, sorted_set};
use crate::solving::kernel::Subproblem;

/// The literal of the premise that stands for each variable of a constraint, as far as that is known. The
/// table is indexed by variable.
pub type Images = Vec<Option<Lit>>;

pub struct Constraint {
    /// The clauses as sets, over variables that count from 1.
    pub clauses: Subproblem<'static>,
    /// The index of each clause in its file.
    pub indices: Vec<usize>,
    /// The images of the shared variables.
    pub shared: Images,
}

/// Returns the indices of the clauses of each constraint. Those without a helper come first, as one. A
/// tautology is in none.
pub fn parts(formula: &Formula, is_shared: impl Fn(Var) -> bool) -> Vec<Vec<usize>> {
    let (mut helpers, mut indices, mut set) = (Formula::new(), Vec::new(), Vec::new());
    for (index, clause) in formula.clauses().enumerate() {
        as_set(clause, &mut set);
        if !is_tautology(&set) {
            helpers.add_clause(set.iter().copied().filter(|lit| !is_shared(lit.var())));
            indices.push(index);
        }
    }
    let helpers = Subproblem::of(&helpers);
    let roots = component_roots(&helpers);
    let root = |clause: &[Lit]| clause.first().map_or(0, |lit| roots[lit.var().index()]);
    let rooted = sorted_set(helpers.clauses().map(root).zip(indices));
    rooted.chunk_by(|a, b| a.0 == b.0).map(|part| part.iter().map(|&(_, index)| index).collect()).collect()
}

impl Constraint {
    /// `shared` has the image of the positive literal of each shared variable of the formula.
    pub fn new(formula: &Formula, indices: Vec<usize>, shared: &FxHashMap<Var, Lit>) -> Constraint {
        let mut sets = Formula::new();
        for &index in &indices {
            sets.add_clause(sorted_set(formula.clause(index).iter().copied()));
        }
        let clauses = Subproblem::compact(&sets, Default::default(), sets.max_var());
        let shared =
            [None].into_iter().chain(clauses.originals().map(|var| shared.get(&var).copied())).collect();
        Constraint { clauses, indices, shared }
    }

    pub fn helpers(&self) -> impl Iterator<Item = Var> {
        Var::up_to(self.clauses.max_var()).filter(|var| self.shared[var.index()].is_none())
    }

    /// Returns the helpers with the numbers that they have in their file, ascending.
    pub fn original_helpers(&self) -> impl Iterator<Item = Var> {
        self.helpers().map(|helper| self.clauses.origin.var(helper))
    }

    /// Returns the images of the shared variables, with the next of `images` for each helper.
    pub fn with_helpers(&self, images: impl IntoIterator<Item = Option<Lit>>) -> Images {
        let mut all = self.shared.clone();
        for (helper, image) in self.helpers().zip(images) {
            all[helper.index()] = image;
        }
        all
    }

    /// Returns a hash that two constraints have in common if they differ only in the order of their clauses,
    /// and in where the numbers of their helpers start.
    pub fn fingerprint(&self) -> u64 {
        let mut ranks = vec![0; self.shared.len()];
        for (helper, rank) in self.helpers().zip(1u32..) {
            ranks[helper.index()] = rank;
        }
        let key = |&lit: &Lit| {
            (ranks[lit.var().index()], image(&self.shared, lit).unwrap_or(lit.with_var(Var::new(1))))
        };
        FxBuildHasher
            .hash_one(sorted_set(self.clauses.clauses().map(|clause| sorted_set(clause.iter().map(key)))))
    }
}

pub fn image(images: &[Option<Lit>], lit: Lit) -> Option<Lit> {
    images[lit.var().index()].map(|image| if lit.is_positive() { image } else { !image })
}

/// Returns the image of a clause whose variables all have one, as a sorted set.
pub fn clause_image(images: &[Option<Lit>], clause: impl IntoIterator<Item = Lit>) -> Vec<Lit> {
    sorted_set(clause.into_iter().map(|lit| image(images, lit).expect("an earlier step gave it an image")))
}
