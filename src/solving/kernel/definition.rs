//! Definition (gate) extraction. Clauses define a variable if they leave it at most one value, whatever the
//! other variables are. That is so exactly if they are unsatisfiable once the variable is struck out of them,
//! and an unsatisfiable core is then a gate. Kissat's `definition.c` gets that core from its embedded CDCL
//! solver, whereas this uses a short DPLL search.

use tierce_checker::{Lit, Var};

use super::{Meter, Ticks};
use crate::base::stop::Stopped;

/// A subset of a list of clauses, with bit i for the ith clause.
pub type GateClauses = u64;

pub const MOST_GATE_CLAUSES: usize = GateClauses::BITS as usize;
/// This many branches are enough for a parity of six variables, and for an and-gate of any size.
const MOST_BRANCHES: usize = 200;
/// Each branch reads all the clauses.
const COST_PER_CLAUSE: Ticks = 8;

pub struct GateFinder {
    is_true: Vec<bool>,
    branches_left: usize,
}

impl GateFinder {
    pub fn new(size: usize) -> GateFinder {
        GateFinder { is_true: vec![false; 2 * size], branches_left: 0 }
    }

    /// Given clauses that all have the variable, returns some that define it, if the search finds any.
    pub fn gate(
        &mut self,
        var: Var,
        clauses: &[&[Lit]],
        meter: &mut Meter,
    ) -> Result<Option<GateClauses>, Stopped> {
        self.branches_left = MOST_BRANCHES;
        let gate = self.refute(var, clauses);
        meter.spend((MOST_BRANCHES - self.branches_left) * clauses.len(), COST_PER_CLAUSE)?;
        Ok(gate)
    }

    /// Returns an unsatisfiable core under the values so far, or `None` at a model or at the limit.
    fn refute(&mut self, struck: Var, clauses: &[&[Lit]]) -> Option<GateClauses> {
        self.branches_left = self.branches_left.checked_sub(1)?;
        let is_open = |lit: &&Lit| lit.var() != struck && !self.is_true[(!**lit).index()];
        let unsatisfied =
            (0..clauses.len()).filter(|&nth| !clauses[nth].iter().any(|lit| self.is_true[lit.index()]));
        let shortest = unsatisfied.min_by_key(|&nth| clauses[nth].iter().filter(is_open).count())?;
        let Some(&lit) = clauses[shortest].iter().find(is_open) else { return Some(1 << shortest) };
        let mut gate = 0;
        for lit in [lit, !lit] {
            self.is_true[lit.index()] = true;
            let core = self.refute(struck, clauses);
            self.is_true[lit.index()] = false;
            let core = core?;
            if !(0..clauses.len()).any(|nth| core >> nth & 1 == 1 && clauses[nth].contains(&!lit)) {
                return Some(core);
            }
            gate |= core;
        }
        Some(gate)
    }
}
