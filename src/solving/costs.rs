//! The allowances that the schedule gives, in ticks.

use tierce_checker::Formula;

use super::kernel::Ticks;

/// This pays for making a solver and setting its options.
const SETUP: Ticks = 200_000;
/// A literal crosses into C++, is checked against the others of its clause, and may be watched.
const PER_LITERAL: Ticks = 100;
/// A variable gets entries in a dozen tables, and two watch lists.
const PER_VARIABLE: Ticks = 500;
/// This includes loading the formula.
const CADICAL_IN_PREPROCESSING: Ticks = 12_000_000;
/// A look for sums or symmetry at so many literals takes a few hundredths of a second.
const SMALL_FORMULA: usize = 50_000;
/// This finds an order for a small formula, and builds its tables up to a width of about 20.
const TIERS_IN_PREPROCESSING: Ticks = 20_000_000;

/// Returns CaDiCaL's allowance before preprocessing for another solver. A formula that it decides in a few
/// milliseconds could never repay the other techniques. A large one is not even loaded.
pub fn cadical_in_preprocessing(formula: &Formula) -> Ticks {
    CADICAL_IN_PREPROCESSING.saturating_sub(head_start(formula))
}

/// Returns the allowance of the wide tiers before simplifying for another solver. They get more afterwards,
/// but only for the components without frozen variables.
pub fn tiers_in_preprocessing(formula: &Formula) -> Ticks {
    TIERS_IN_PREPROCESSING + head_start(formula)
}

/// Returns the head start that techniques get on CaDiCaL. It is about what CaDiCaL takes to load the formula,
/// for which CaDiCaL counts no ticks itself.
pub fn head_start(formula: &Formula) -> Ticks {
    SETUP + PER_LITERAL * formula.literals().len() as u64 + PER_VARIABLE * u64::from(formula.max_var())
}

/// Whether to look again at a formula that a pass has taken from so many literals to so many. That is cheap
/// for a small one, and a tenth of a large one must have gone. `before` is 0 if no pass has run.
pub fn is_worth_a_second_turn(before: usize, after: usize) -> bool {
    before > 0 && after <= SMALL_FORMULA || 10 * after <= 9 * before
}
