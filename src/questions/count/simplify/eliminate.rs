//! Bounded variable elimination for counting. Resolution keeps the count if the variable is hidden, or has no
//! weight and is defined by variables that are not hidden. The source is Lagniez, Lonca and Marquis,
//! "Improving Model Counting by Leveraging Definability" (IJCAI 2016). They use definitions that the whole
//! formula implies, whereas here only the variable's own clauses are searched for one.
//!
//! For the same reason, a hidden variable with such a definition may be counted too. The search can then
//! branch on it.

use tierce_checker::{Lit, Var, is_tautology};

use super::pass::end_of_pass;
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::questions::count::costs;
use crate::questions::count::tally::Product;
use crate::questions::count::task::{CountingTask, VariableRole};
use crate::solving::kernel::{GateClauses, GateFinder, MOST_GATE_CLAUSES, Meter};

/// Longer resolvents tie too many variables together.
const LONGEST_RESOLVENT: usize = 8;

struct CountingEliminator<'a> {
    roles: &'a mut [VariableRole],
    /// Each clause is sorted, or is empty once it has been removed.
    clauses: Vec<Vec<Lit>>,
    /// For each variable, the indices of its clauses, which may include removed ones.
    occurrences: Vec<Vec<u32>>,
    gate_finder: GateFinder,
}

pub fn eliminate(task: &mut CountingTask, product: &mut Product, meter: &mut Meter) -> Result<(), Stopped> {
    let end = end_of_pass(task, meter);
    let mut used = task.formula.used_variables();
    let size = task.roles.len();
    let mut eliminator = CountingEliminator {
        roles: &mut task.roles,
        clauses: Vec::new(),
        occurrences: vec![Vec::new(); size],
        gate_finder: GateFinder::new(size),
    };
    for clause in task.formula.clauses() {
        eliminator.add(clause.to_vec());
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        used.sort_by_key(|var| eliminator.occurrences[var.index()].len());
        for &var in &used {
            if meter.spent() <= end {
                has_changed |= eliminator.try_to_eliminate(var, meter)?;
            }
        }
    }
    eliminator.count_defined(used, meter)?;
    let clauses = eliminator.clauses.into_iter().filter(|clause| !clause.is_empty()).collect();
    task.set_clauses(clauses, product, meter)
}

impl CountingEliminator<'_> {
    fn add(&mut self, clause: Vec<Lit>) {
        for lit in &clause {
            self.occurrences[lit.var().index()].push(self.clauses.len() as u32);
        }
        self.clauses.push(clause);
    }

    /// Returns the variable's clauses, starting with those that have no other hidden variable, and the number
    /// of those.
    fn clauses_of(&mut self, var: Var) -> (Vec<u32>, usize) {
        self.occurrences[var.index()].retain(|&index| !self.clauses[index as usize].is_empty());
        let is_shown = |lit: &Lit| lit.var() == var || !self.roles[lit.var().index()].is_hidden();
        let (mut shown, others): (Vec<u32>, Vec<u32>) = self.occurrences[var.index()]
            .iter()
            .partition(|&&index| self.clauses[index as usize].iter().all(is_shown));
        let count = shown.len();
        shown.extend(others);
        (shown, count)
    }

    fn gate(&mut self, var: Var, indices: &[u32], meter: &mut Meter) -> Result<Option<GateClauses>, Stopped> {
        let clauses: Vec<&[Lit]> = indices.iter().map(|&index| &self.clauses[index as usize][..]).collect();
        self.gate_finder.gate(var, &clauses, meter)
    }

    fn try_to_eliminate(&mut self, var: Var, meter: &mut Meter) -> Result<bool, Stopped> {
        let (indices, shown) = self.clauses_of(var);
        meter.spend(indices.len(), costs::ELIMINATE_PER_CLAUSE)?;
        if indices.is_empty() || indices.len() > MOST_GATE_CLAUSES {
            return Ok(false);
        }
        let gate = match self.roles[var.index()] {
            VariableRole::Weighted(_) => return Ok(false),
            VariableRole::Hidden => self.gate(var, &indices, meter)?.unwrap_or(GateClauses::MAX),
            VariableRole::Counted => match self.gate(var, &indices[..shown], meter)? {
                Some(gate) => gate,
                None => return Ok(false),
            },
        };
        let Some(resolvents) = self.resolvents(var, &indices, gate, meter)? else { return Ok(false) };
        for index in indices {
            self.clauses[index as usize].clear();
        }
        for resolvent in resolvents {
            self.add(resolvent);
        }
        self.roles[var.index()] = VariableRole::Hidden;
        Ok(true)
    }

    /// Returns the resolvents on the variable, unless they outnumber its clauses or one is too long. Two
    /// clauses that are both outside the gate need not be resolved.
    fn resolvents(
        &self,
        var: Var,
        indices: &[u32],
        gate: GateClauses,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Vec<Lit>>>, Stopped> {
        let clause = |nth: usize| &self.clauses[indices[nth] as usize];
        let (positive, negative): (Vec<usize>, Vec<usize>) =
            (0..indices.len()).partition(|&nth| clause(nth).contains(&var.lit(true)));
        let mut resolvents: Vec<Vec<Lit>> = Vec::new();
        for &a in &positive {
            for &b in negative.iter().filter(|&&b| (gate >> a | gate >> b) & 1 == 1) {
                meter.spend(clause(a).len() + clause(b).len(), costs::RESOLVE_PER_LITERAL)?;
                let resolvent =
                    sorted_set(clause(a).iter().chain(clause(b)).copied().filter(|lit| lit.var() != var));
                if is_tautology(&resolvent) || resolvents.contains(&resolvent) {
                    continue;
                }
                if resolvent.len() > LONGEST_RESOLVENT || resolvents.len() == indices.len() {
                    return Ok(None);
                }
                resolvents.push(resolvent);
            }
        }
        Ok(Some(resolvents))
    }

    /// Makes counted each hidden variable that variables which are not hidden define.
    fn count_defined(&mut self, mut waiting: Vec<Var>, meter: &mut Meter) -> Result<(), Stopped> {
        let mut is_waiting = vec![true; self.roles.len()];
        while let Some(var) = waiting.pop() {
            is_waiting[var.index()] = false;
            if !self.roles[var.index()].is_hidden() {
                continue;
            }
            let (mut indices, shown) = self.clauses_of(var);
            meter.spend(indices.len(), costs::ELIMINATE_PER_CLAUSE)?;
            indices[..shown].sort_by_key(|&index| self.clauses[index as usize].len());
            if self.gate(var, &indices[..shown.min(MOST_GATE_CLAUSES)], meter)?.is_none() {
                continue;
            }
            self.roles[var.index()] = VariableRole::Counted;
            for lit in indices.iter().flat_map(|&index| &self.clauses[index as usize]) {
                if !std::mem::replace(&mut is_waiting[lit.var().index()], true) {
                    waiting.push(lit.var());
                }
            }
        }
        Ok(())
    }
}
