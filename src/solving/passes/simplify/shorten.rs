//! Unit propagation and equivalent literal substitution.
//!
//! CaDiCaL's `decompose.cpp` finds equivalent literals by Tarjan's algorithm, whereas this finds only those
//! that two binary clauses state.
//!
//! Invariant: each rule ends with all its changes committed, and with all units propagated unless the formula
//! is refuted.

use rustc_hash::FxHashMap;
use tierce_checker::{Lit, as_set, is_tautology};

use super::clauses::{ClauseDatabase, Ref};
use super::costs;

/// A clause with more literals than this loses its false ones all at once, when the units have run out.
const SHORT: usize = 16;

pub fn propagate(clauses: &mut ClauseDatabase<'_>) {
    let mut held = Vec::new();
    let mut postponed = Vec::new();
    while !clauses.is_refuted() {
        let Some(unit) = clauses.units.pop() else {
            let Some(long) = postponed.pop() else { return };
            drop_false_literals(clauses, long);
            continue;
        };
        let lit = clauses.lits(unit)[0];
        if !clauses.is_live(unit) || clauses.variables[lit.var().index()].fixed.is_some() {
            drop_false_literals(clauses, unit);
            continue;
        }
        clauses.variables[lit.var().index()].fixed = Some((lit.is_positive(), unit));
        clauses.leave(unit);
        clauses.push_extension(lit, None);
        clauses.commit();
        clauses.holding(lit.var(), &mut held);
        for &(clause, own) in &held {
            match clauses.lits(clause).len() {
                _ if own == lit => clauses.delete(clause),
                ..=SHORT => drop_false_literals(clauses, clause),
                _ => postponed.push(clause),
            }
        }
        clauses.commit();
    }
}

/// Replaces the clause, if it is still live, by one without its false literals.
fn drop_false_literals(clauses: &mut ClauseDatabase<'_>, clause: Ref) {
    if clauses.is_live(clause) {
        let fixed = |lit: &Lit| clauses.variables[lit.var().index()].fixed;
        let is_true = |lit: &Lit| fixed(lit).is_some_and(|(value, _)| value == lit.is_positive());
        debug_assert!(!clauses.lits(clause).iter().any(is_true), "a satisfied clause has been deleted");
        let hints: Vec<Ref> =
            clauses.lits(clause).iter().filter_map(fixed).map(|(_, unit)| unit).chain([clause]).collect();
        let left: Vec<Lit> =
            clauses.lits(clause).iter().copied().filter(|lit| fixed(lit).is_none()).collect();
        clauses.add(left, &hints);
        clauses.delete(clause);
        clauses.commit();
    }
}

/// Where two binary clauses make two literals equal, replaces one variable by the other. A frozen variable
/// stays, and otherwise the one with more clauses does.
pub fn substitute_equivalences(clauses: &mut ClauseDatabase<'_>) {
    let mut binaries = FxHashMap::default();
    let mut held = Vec::new();
    let mut set = Vec::new();
    for clause in clauses.all_live() {
        let &[a, b] = clauses.lits(clause) else { continue };
        binaries.insert((a.min(b), a.max(b)), clause);
        clauses.meter.add(1, costs::EQUIVALENCE_PER_BINARY);
        let Some(&other) = binaries.get(&(!a.min(b), !a.max(b))) else { continue };
        let rank = |lit: Lit| {
            (clauses.variables[lit.var().index()].is_frozen, clauses.variables[lit.var().index()].count)
        };
        // `gone` equals the negation of `kept`.
        let (gone, kept) = if rank(a) <= rank(b) { (a, b) } else { (b, a) };
        if rank(gone).0 || !clauses.is_live(clause) || !clauses.is_live(other) || clauses.is_refuted() {
            continue;
        }
        clauses.variables[kept.var().index()].is_spared |= clauses.variables[gone.var().index()].is_spared;
        clauses.holding(gone.var(), &mut held);
        for &(old, lit) in held.iter().filter(|(old, _)| ![clause, other].contains(old)) {
            let (link, new) = if lit == gone { (other, !kept) } else { (clause, kept) };
            let lits: Vec<Lit> =
                clauses.lits(old).iter().map(|&own| if own == lit { new } else { own }).collect();
            as_set(&lits, &mut set);
            if !is_tautology(&set) {
                clauses.add(set.iter().copied(), &[link, old]);
            }
            clauses.meter.add(lits.len(), costs::SUBSTITUTION_PER_LITERAL);
            clauses.delete(old);
        }
        for (link, lit) in [(clause, gone), (other, !gone)] {
            clauses.push_extension(lit, Some(link));
            clauses.delete(link);
        }
        clauses.commit();
        propagate(clauses);
        if !clauses.may_go_on() {
            return;
        }
    }
}
