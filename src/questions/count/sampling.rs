//! Drawing models from the circuit of a count. A draw walks down from the root, takes every factor of a
//! product, and takes each term of a sum with a chance in proportion to its count. The chances are exact
//! fractions, so nothing but the generator of random bits stands between a draw and a uniform one.
//!
//! Draws are made and checked in blocks, with one bit of each word for each draw.
//!
//! Invariant: every draw has been checked to be a model before it is passed on.

use fastrand::Rng;
use num_traits::Zero;
use tierce_checker::{Formula, Lit, ModelBlock, Var, VarMap};

use super::circuit::{Circuit, Gate};
use super::measure::{Measure, TracedCount};
use super::models::shown_variables;
use crate::base::stop::{Stop, Stopped};
use crate::solving::SolveError;
use crate::solving::engines::cadical::Oracle;
use crate::solving::kernel::Subproblem;

/// Makes `count` independent draws, and passes each to `take` as the value of a variable, until that returns
/// false. No weight may be negative, and the count must not be 0. The first draws are the same for any
/// `count`.
pub fn for_each_sample(
    formula: &Formula,
    measure: &Measure,
    traced: &TracedCount,
    Draws { count, seed }: Draws,
    stop: &Stop,
    mut take: impl FnMut(Sample<'_>) -> bool,
) -> Result<Result<(), Stopped>, SolveError> {
    let mut sampler = Sampler::new(&traced.circuit, seed);
    let (dense, used) = (Subproblem::of(formula), formula.used_variables());
    let mut completer = Completer::of(&dense, measure, stop);
    let blank = VarMap::for_variables(shown_variables(formula, measure.projection.as_deref()).chain(used));
    for done in (0..count).step_by(ModelBlock::SIZE) {
        let size = (count - done).min(ModelBlock::SIZE as u64) as usize;
        let mut values = sampler.draw_block(blank.clone());
        let completed = completer.as_mut().map_or(Ok(()), |completer| completer.complete(&mut values, size));
        if completed.and(stop.check()).is_err() {
            return Ok(Err(Stopped));
        }
        let block = ModelBlock::check(formula, values, size).map_err(SolveError::Internal)?;
        if !(0..size).all(|nth| take(Sample { block: &block, nth })) {
            break;
        }
    }
    Ok(Ok(()))
}

#[derive(Clone, Copy)]
pub struct Draws {
    pub count: u64,
    pub seed: u64,
}

/// One checked model of a block.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    block: &'a ModelBlock,
    nth: usize,
}

impl Sample<'_> {
    #[inline]
    pub fn lit(self, var: Var) -> Lit {
        var.lit(self.block.value(self.nth, var))
    }
}

struct Sampler<'a> {
    circuit: &'a Circuit,
    rng: Rng,
    /// For each sum that a draw has reached, the first word of the chance of its first term.
    chances: Vec<Option<u64>>,
    /// For each gate, the draws that have reached it and wait to go on.
    waiting: Vec<u64>,
    /// This set has a bit for each gate at which draws wait, so that a block need not look at all gates.
    reached: Vec<u64>,
}

impl<'a> Sampler<'a> {
    fn new(circuit: &'a Circuit, seed: u64) -> Sampler<'a> {
        let gates = circuit.gates.len();
        let (waiting, reached) = (vec![0; gates], vec![0; gates.div_ceil(64)]);
        Sampler { circuit, rng: Rng::with_seed(seed), chances: vec![None; gates], waiting, reached }
    }

    /// Takes the gates from the last to the first, so that draws whose ways have met go on together.
    fn draw_block(&mut self, mut values: VarMap<u64>) -> VarMap<u64> {
        self.send(self.circuit.root(), u64::MAX);
        for word in (0..self.reached.len()).rev() {
            while let Some(bit) = self.reached[word].checked_ilog2() {
                self.reached[word] ^= 1 << bit;
                self.pass(64 * word as u32 + bit, &mut values);
            }
        }
        values
    }

    fn send(&mut self, gate: u32, draws: u64) {
        self.waiting[gate as usize] |= draws;
        self.reached[gate as usize / 64] |= u64::from(draws != 0) << (gate % 64);
    }

    fn pass(&mut self, gate: u32, values: &mut VarMap<u64>) {
        let (circuit, draws) = (self.circuit, std::mem::take(&mut self.waiting[gate as usize]));
        match &circuit.gates[gate as usize] {
            Gate::Literal(lit) if lit.is_positive() => drop(values.replace(lit.var(), draws)),
            Gate::Number | Gate::Literal(_) => {}
            Gate::Product(range) => {
                for &factor in &circuit.factors[range.clone()] {
                    self.send(factor, draws);
                }
            }
            &Gate::Sum(terms) => {
                let first = self.taking_first(gate, terms, draws);
                self.send(terms[0], first);
                self.send(terms[1], draws & !first);
            }
        }
    }

    /// Returns those of the draws that take the first term of a sum. Each compares a random fraction with the
    /// term's chance, one binary digit at a time, until the two differ.
    fn taking_first(&mut self, sum: u32, [first, second]: [u32; 2], mut undecided: u64) -> u64 {
        if self.circuit.value(second).is_zero() {
            return undecided;
        }
        let word_of_chance = |nth: usize| {
            let digits = (self.circuit.value(first) << (64 * (nth + 1))) / self.circuit.value(sum);
            digits.iter_u64_digits().next().unwrap_or(0)
        };
        let first_word = *self.chances[sum as usize].get_or_insert_with(|| word_of_chance(0));
        let words = [first_word].into_iter().chain((1..).map(word_of_chance));
        let mut below = 0;
        for word in words {
            for digit in (0..u64::BITS).rev().map(|bit| word >> bit & 1) {
                let differing = undecided & self.rng.u64(..);
                below |= differing * digit;
                undecided &= !differing;
                if undecided == 0 {
                    return below;
                }
            }
        }
        unreachable!("the digits never end")
    }
}

/// A solver that finds values for the variables outside the projection, which the circuit does not have.
struct Completer {
    oracle: Oracle,
    /// Each variable is given as the solver numbers it, and as the formula does.
    shown: Vec<(Var, Var)>,
    hidden: Vec<(Var, Var)>,
}

impl Completer {
    /// Returns `None` if no clause has a hidden variable.
    fn of(dense: &Subproblem<'_>, measure: &Measure, stop: &Stop) -> Option<Completer> {
        let used = dense.used_variables().into_iter().map(|var| (var, dense.origin.var(var)));
        let (shown, hidden): (Vec<_>, Vec<_>) = used.partition(|&(_, original)| measure.shows(original));
        (!hidden.is_empty()).then(|| {
            let mut oracle = Oracle::for_many_questions(dense.max_var(), stop);
            for clause in dense.clauses() {
                oracle.push(clause.iter().copied());
            }
            Completer { oracle, shown, hidden }
        })
    }

    /// Completes the first `size` draws. One that extends to no model is left for the check to reject.
    fn complete(&mut self, values: &mut VarMap<u64>, size: usize) -> Result<(), Stopped> {
        for bit in (0..size).map(|nth| 1 << nth) {
            let drawn = self.shown.iter().map(|&(var, original)| var.lit(values.get(original) & bit != 0));
            if self.oracle.is_satisfiable(drawn)? {
                for &(_, original) in self.hidden.iter().filter(|&&(var, _)| self.oracle.value(var)) {
                    values.replace(original, values.get(original) | bit);
                }
            }
        }
        Ok(())
    }
}
