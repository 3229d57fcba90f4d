//! The names that the source's literals have in the lowered proof.
//!
//! A witness that just makes a literal true gives it a name that its old name implies. The clauses with that
//! literal then keep the old name until a hint needs them. Otherwise a run of RAT steps on one pivot would
//! derive each of its lemmas again at every step.

use tierce_checker::{ClauseId, Formula, Lit, Renumbering, Var};

use super::clauses::Clause;
use super::{LoweringError, Purpose};
use crate::formats::certificate::Proof;

/// A proof may go far beyond the variables of any formula, so a formula with large numbers still has room.
pub const LAST_VARIABLE: u32 = i32::MAX as u32;

pub struct Names {
    variables: Renumbering,
    /// The present name of each dense literal.
    present: Vec<Lit>,
    /// The source's variables up to this one start with their own numbers, and the others with new ones.
    last_kept: u32,
    /// The largest variable of the output.
    pub last_variable: u32,
    is_beyond_limit: bool,
    /// The former names of each dense literal that live clauses may still have, the oldest first.
    former: Vec<Vec<FormerName>>,
    /// No clause from this id on has a former name.
    fresh_from: ClauseId,
    /// The table is indexed by dense literal, and is all false between two calls.
    is_listed: Vec<bool>,
}

#[derive(Clone, Copy)]
struct FormerName {
    name: Lit,
    /// The clauses from this id on have a later name.
    until: ClauseId,
    /// The id of the binary clause by which this name implies the one at the index `implied` of the list.
    /// The index after the list's last stands for the present name.
    link: ClauseId,
    implied: usize,
}

impl Names {
    pub fn new(formula: &Formula, last_kept: u32, purpose: Purpose) -> Names {
        let mut names = Names {
            variables: Renumbering::of(formula).1,
            present: vec![Lit::TRUE, Lit::FALSE],
            last_kept: if purpose == Purpose::Derivation { u32::MAX } else { last_kept },
            last_variable: last_kept,
            is_beyond_limit: false,
            former: Vec::new(),
            fresh_from: ClauseId(0),
            is_listed: Vec::new(),
        };
        names.name_new_variables();
        names
    }

    /// Returns the dense form of a literal of the source.
    #[inline]
    pub fn dense(&mut self, lit: Lit) -> Lit {
        let dense = self.variables.dense(lit);
        if dense.index() >= self.present.len() {
            self.name_new_variables();
        }
        dense
    }

    /// Fills `dense` with the dense form of a clause of the source, without repeats.
    pub fn import(&mut self, lits: &[Lit], dense: &mut Vec<Lit>) {
        dense.clear();
        for &lit in lits {
            let lit = self.dense(lit);
            if !std::mem::replace(&mut self.is_listed[lit.index()], true) {
                dense.push(lit);
            }
        }
        for lit in dense {
            self.is_listed[lit.index()] = false;
        }
    }

    fn name_new_variables(&mut self) {
        while self.present.len() / 2 <= self.variables.count() as usize {
            let own = self.variables.original(Lit::from_code(self.present.len() as u32));
            let name = if own.var().to_dimacs() <= self.last_kept {
                self.last_variable = self.last_variable.max(own.var().to_dimacs());
                own
            } else if self.last_variable < LAST_VARIABLE {
                self.new_variable()
            } else {
                self.is_beyond_limit = true;
                own
            };
            self.present.extend([name, !name]);
        }
        self.is_listed.resize(self.present.len(), false);
    }

    /// The number of dense variables.
    pub fn count(&self) -> u32 {
        self.variables.count()
    }

    /// Fails unless every variable so far has got a name, and there is room for so many more.
    pub fn require_room(&self, more: usize) -> Result<(), LoweringError> {
        let room = LAST_VARIABLE.saturating_sub(self.last_variable) as usize;
        if self.is_beyond_limit || more > room { Err(LoweringError::TooManyVariables) } else { Ok(()) }
    }

    pub fn new_variable(&mut self) -> Lit {
        self.last_variable += 1;
        Var::new(self.last_variable).lit(true)
    }

    #[inline]
    pub fn of(&self, lit: Lit) -> Lit {
        self.present[lit.index()]
    }

    #[inline]
    pub fn all(&self, lits: &[Lit]) -> impl Iterator<Item = Lit> {
        lits.iter().map(|&lit| self.of(lit))
    }

    pub fn set(&mut self, lit: Lit, name: Lit) {
        self.present[lit.index()] = name;
        self.present[(!lit).index()] = !name;
    }

    /// Notes that the clauses below the id `until` keep the literal's present name. The clause `link` says
    /// that this name implies the one that the literal is about to get.
    pub fn retire(&mut self, lit: Lit, until: ClauseId, link: ClauseId) {
        if self.former.len() <= lit.index() {
            self.former.resize_with(lit.index() + 1, Vec::new);
        }
        let (name, list) = (self.present[lit.index()], &mut self.former[lit.index()]);
        list.push(FormerName { name, until, link, implied: list.len() + 1 });
        self.fresh_from = until;
    }

    /// Deletes the links of a literal that no live clause has under a former name.
    pub fn forget_former(&mut self, lit: Lit, proof: &mut Proof) {
        let Some(list) = self.former.get_mut(lit.index()).map(std::mem::take) else { return };
        for former in &list {
            let implied = list.get(former.implied).map_or(self.of(lit), |later| later.name);
            proof.delete(former.link, [!former.name, implied]);
        }
    }

    /// Returns the index of the former name that the literal has in the clause with this id.
    #[inline]
    fn former_in(&self, lit: Lit, id: ClauseId) -> Option<usize> {
        let list = self.former.get(lit.index())?;
        Some(list.partition_point(|former| former.until <= id)).filter(|&index| index < list.len())
    }

    /// Returns the literals that the clause has in the output.
    #[inline]
    pub fn as_written(&self, clause: &Clause) -> impl Iterator<Item = Lit> {
        clause.lits.iter().map(|&lit| {
            self.former_in(lit, clause.id).map_or(self.of(lit), |index| self.former[lit.index()][index].name)
        })
    }

    pub fn has_former_names(&self) -> bool {
        !self.former.is_empty()
    }

    /// Returns the id of the clause under the present names, and derives it if it has a former one.
    #[inline]
    pub fn refresh(&mut self, clause: &mut Clause, proof: &mut Proof) -> ClauseId {
        if clause.id < self.fresh_from {
            let mut hints = Vec::new();
            for &lit in &clause.lits {
                hints.extend(self.former_in(lit, clause.id).map(|index| self.link(lit, index, proof)));
            }
            if !hints.is_empty() {
                let id = proof.add(self.all(&clause.lits), hints.into_iter().chain([clause.id]));
                proof.delete(clause.id, self.as_written(clause));
                clause.id = id;
            }
        }
        clause.id
    }

    /// Returns the id of the clause by which a former name implies the present one. All the names on the way
    /// get such a clause too, like the path compression of union-find.
    fn link(&mut self, lit: Lit, index: usize, proof: &mut Proof) -> ClauseId {
        let (present, list) = (self.present[lit.index()], &mut self.former[lit.index()]);
        let next = |&index: &usize| Some(list[index].implied).filter(|&next| next < list.len());
        let path: Vec<usize> = std::iter::successors(Some(index), next).collect();
        for pair in path.windows(2).rev() {
            let (earlier, later) = (list[pair[0]], list[pair[1]]);
            let link = proof.add([!earlier.name, present], [earlier.link, later.link]);
            proof.delete(earlier.link, [!earlier.name, later.name]);
            list[pair[0]] = FormerName { link, implied: later.implied, ..earlier };
        }
        list[index].link
    }
}
