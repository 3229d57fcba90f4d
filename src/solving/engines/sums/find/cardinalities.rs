//! All cardinality constraints of a formula: its cliques, subset families and counters, and the other
//! clauses.

use tierce_checker::{Formula, Lit, Var};

use super::cliques::{Exclusions, ImplicationSearch};
use super::counters::Counters;
use super::implications::{Depth, Implications, Propagator};
use super::rows::{CardinalityRows, RowSource};
use super::stages;
use super::subsets::{self, SubsetFamily};
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::solving::engines::sums::clauses::SourceClauses;
use crate::solving::engines::sums::costs;
use crate::solving::engines::sums::premise::{Justification, Premise};
use crate::solving::engines::sums::sum::Sum;
use crate::solving::kernel::Meter;

pub struct Cardinalities<'a> {
    clauses: &'a SourceClauses,
    /// The implications of the clauses after unit propagation.
    implications: Implications,
    /// The implications of the clauses as written, if units have changed any.
    written: Option<Implications>,
    exclusions: Exclusions,
    cliques: Vec<Vec<Lit>>,
    families: Vec<SubsetFamily>,
    counters: Counters,
}

impl<'a> Cardinalities<'a> {
    /// Finds the constraints in the common encodings, which is quick.
    pub fn of(
        input: &Formula,
        clauses: &'a SourceClauses,
        meter: &mut Meter,
    ) -> Result<Cardinalities<'a>, Stopped> {
        Cardinalities::with_cliques(input, clauses, Exclusions::cover, meter)
    }

    fn with_cliques(
        input: &Formula,
        clauses: &'a SourceClauses,
        find_cliques: impl FnOnce(&mut Exclusions, &mut Meter) -> Result<Vec<Vec<Lit>>, Stopped>,
        meter: &mut Meter,
    ) -> Result<Cardinalities<'a>, Stopped> {
        let formula = &clauses.remainder;
        meter.spend(formula.literals().len(), costs::LINKS_PER_LITERAL)?;
        let implications = Implications::of(formula, |_| true);
        let mut written = None;
        if clauses.has_units() {
            meter.spend(clauses.all().literals().len(), costs::LINKS_PER_LITERAL)?;
            written = Some(Implications::of(clauses.all(), |clause| clauses.is_as_written(clause, input)));
        }
        let mut exclusions = Exclusions::direct(&implications);
        let cliques = find_cliques(&mut exclusions, meter)?;
        let families = subsets::families(formula, meter)?;
        let mut counters = Counters::default();
        counters.search(clauses, written.as_ref().unwrap_or(&implications), Depth::OneStep, meter)?;
        Ok(Cardinalities { clauses, implications, written, exclusions, cliques, families, counters })
    }

    /// Adds the constraints that take longer chains of helpers, as sorting networks and the bitwise encoding
    /// do. Returns false if there are none.
    pub fn deepen(&mut self, rows: &CardinalityRows, meter: &mut Meter) -> Result<bool, Stopped> {
        let known = self.counters.roots.len() + self.cliques.len();
        let written = self.written.as_ref().unwrap_or(&self.implications);
        self.counters.search(self.clauses, written, Depth::Full, meter)?;
        meter.spend(rows.lits.literals().len(), costs::ROWS_PER_LITERAL)?;
        // A limit on literals that nothing asks for cannot be broken.
        let mut is_wanted = vec![false; self.literals()];
        for (row, source) in rows.lits.clauses().zip(&rows.sources) {
            if row.len() > 2 && !matches!(source, RowSource::Clique) {
                for lit in row {
                    is_wanted[lit.index()] = true;
                }
            }
        }
        self.cliques.extend(Exclusions::chained(&self.implications, &is_wanted, meter)?.cover(meter)?);
        Ok(self.counters.roots.len() + self.cliques.len() > known)
    }

    /// Returns the length of a table that is indexed by literal.
    fn literals(&self) -> usize {
        2 * self.clauses.all().max_var() as usize + 2
    }

    /// Returns a row for each clique, family and counter, and for each clause that is part of none.
    pub fn rows(&self, meter: &mut Meter) -> Result<CardinalityRows, Stopped> {
        let formula = &self.clauses.remainder;
        meter.spend(formula.literals().len(), costs::ROWS_PER_LITERAL)?;
        let mut rows = CardinalityRows::default();
        let is_helper = self.add_counters(&mut rows, meter)?;
        for clique in &self.cliques {
            rows.add(clique.iter().map(|&lit| !lit), 1, RowSource::Clique);
        }
        let mut is_in_family = vec![false; formula.clause_count()];
        for (index, family) in self.families.iter().enumerate() {
            for &clause in &family.clauses {
                is_in_family[clause as usize] = true;
            }
            let may_be_false = formula.clause(family.clauses[0] as usize).len() - 1;
            rows.add(family.lits.iter().copied(), may_be_false, RowSource::SubsetFamily(index));
        }
        for (clause, index) in formula.clauses().zip(0..) {
            let is_in_clique = matches!(*clause, [a, b] if self.exclusions.is_covered(!a, !b));
            let is_in_counter =
                clause.len() <= 3 && clause.iter().filter(|lit| is_helper[lit.var().index()]).count() >= 2;
            if !is_in_clique && !is_in_counter && !is_in_family[index as usize] {
                rows.add(clause.iter().copied(), clause.len() - 1, RowSource::Clause(index));
            }
        }
        Ok(rows)
    }

    /// Adds the counters' rows. Returns for each variable whether it is a counter's bit, and no counter's
    /// input.
    fn add_counters(&self, rows: &mut CardinalityRows, meter: &mut Meter) -> Result<Vec<bool>, Stopped> {
        let registers = &self.counters.registers;
        let mut is_helper = vec![false; self.literals() / 2];
        let mut true_inputs = Vec::new();
        for &root in &self.counters.roots {
            let merged =
                stages::tree(registers, root).into_iter().filter(|&index| registers[index].inputs > 1);
            for bit in merged.flat_map(|index| &registers[index].bits) {
                meter.spend(1, costs::ROWS_PER_LITERAL)?;
                is_helper[bit.lit.var().index()] = true;
            }
            let mut inputs = stages::inputs(registers, root);
            inputs.retain(|&lit| self.clauses.unit(!lit).is_none());
            true_inputs.extend(inputs.iter().filter_map(|&lit| Some((lit, self.clauses.unit(lit)?))));
            let most = registers[root].most as usize;
            inputs.sort_unstable();
            // Roots may share registers, so an input put in for one may be in another already.
            if inputs.len() > most && inputs.windows(2).all(|pair| pair[0].var() != pair[1].var()) {
                rows.add(inputs.into_iter().map(|lit| !lit), most, RowSource::Counter { root });
            }
        }
        for lit in rows.lits.literals() {
            is_helper[lit.var().index()] = false;
        }
        for (lit, unit) in sorted_set(true_inputs) {
            rows.add([lit], 0, RowSource::Clause(unit));
        }
        Ok(is_helper)
    }

    /// Returns the variables that a constraint of three or more terms counts, or has as helpers.
    pub fn variables(
        input: &Formula,
        clauses: &SourceClauses,
        meter: &mut Meter,
    ) -> Result<Vec<Var>, Stopped> {
        let found = Cardinalities::with_cliques(input, clauses, Exclusions::triangles, meter)?;
        let mut rows = CardinalityRows::default();
        let is_helper = found.add_counters(&mut rows, meter)?;
        let helpers = Var::up_to(clauses.all().max_var()).filter(|var| is_helper[var.index()]);
        let families = found.families.iter().map(|family| &family.lits[..]);
        let terms = rows.lits.clauses().chain(found.cliques.iter().map(Vec::as_slice)).chain(families);
        Ok(sorted_set(terms.filter(|lits| lits.len() > 2).flatten().map(|lit| lit.var()).chain(helpers)))
    }

    /// Returns the chosen rows as premises. A literal whose negation is in none of them is taken to be true,
    /// and left out.
    pub fn premises(
        &self,
        rows: &CardinalityRows,
        chosen: &[usize],
        meter: &mut Meter,
    ) -> Result<Vec<Premise>, Stopped> {
        meter.spend(self.literals(), costs::COUNTERS_PER_LITERAL)?;
        let mut occurs = vec![false; self.literals()];
        for lit in chosen.iter().flat_map(|&row| rows.lits.clause(row)) {
            occurs[lit.index()] = true;
        }
        let is_kept = |lit: Lit| occurs[(!lit).index()];
        let written = self.written.as_ref().unwrap_or(&self.implications);
        let mut propagator = Propagator::new(self.clauses.all(), written, Depth::Full);
        let mut reach = ImplicationSearch::new(&self.implications);
        let mut premises = Vec::new();
        for &row in chosen {
            let mut may_be_false = rows.lits.clause(row).len() - rows.bounds[row] as usize;
            let kept: Vec<Lit> = rows.lits.clause(row).iter().copied().filter(|&lit| is_kept(lit)).collect();
            let justification = match rows.sources[row] {
                RowSource::Clause(clause) => Justification::Clause(clause),
                RowSource::Clique => Justification::Exclusions(exclusions(&kept, &mut reach, meter)?),
                RowSource::SubsetFamily(index) => {
                    let is_within = |&clause: &u32| {
                        self.clauses.all().clause(clause as usize).iter().all(|&lit| is_kept(lit))
                    };
                    Justification::Subsets(
                        self.families[index].clauses.iter().copied().filter(is_within).collect(),
                    )
                }
                RowSource::Counter { root } => {
                    let is_term = |input: Lit| is_kept(!input) && self.clauses.unit(!input).is_none();
                    let stages = stages::stages(
                        &self.counters.registers,
                        root,
                        is_term,
                        self.clauses,
                        &mut propagator,
                        meter,
                    )?;
                    may_be_false = stages[stages.len() - 1].most as usize;
                    Justification::Counter(stages)
                }
            };
            if kept.len() > may_be_false {
                let bound = (kept.len() - may_be_false) as i64;
                premises.push(Premise { sum: Sum::of(kept, bound), justification });
            }
        }
        Ok(premises)
    }
}

fn exclusions(
    terms: &[Lit],
    reach: &mut ImplicationSearch<'_>,
    meter: &mut Meter,
) -> Result<Vec<(Lit, Vec<u32>)>, Stopped> {
    let mut clique: Vec<Lit> = terms.iter().map(|&lit| !lit).collect();
    clique.sort_unstable();
    clique.iter().map(|&member| Ok((!member, reach.trace(member, &clique, meter)?))).collect()
}
