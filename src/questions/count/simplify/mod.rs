//! Preprocessing for model counting. Each round fixes the backbone, substitutes equivalent literals, vivifies
//! the clauses, and eliminates variables. The source is the preprocessor of SharpSAT-TD
//! (`src/preprocessor/preprocessor.cpp` in <https://github.com/Laakeri/sharpsat-td>). Most of its passes ask
//! a SAT solver. Here only the backbone does, and the other passes use propagation or a local test. Hidden
//! variables get a definition by [`completion`] as soon as they can, since elimination mixes their clauses.
//! Before that, a constraint whose helpers can get none is replaced by [`reencoding`].
//!
//! Invariant: the count of the task times the product stays the same, and the model satisfies the task's
//! clauses. A variable that is removed becomes hidden, so that it does not count as free.

mod bdd;
mod completion;
mod eliminate;
mod pass;
mod probe;
mod reencoding;
mod vivify;

use super::tally::Product;
use super::task::CountingTask;
use crate::base::stop::Stopped;
use crate::solving::kernel::Meter;

const MOST_ROUNDS: usize = 4;
/// Another round follows only if the last has removed more than one literal in this many.
const LITERALS_PER_GAIN: usize = 20;

/// Simplifies a task that `model` satisfies. The factors that its count loses go into `product`.
pub fn simplify(
    task: &mut CountingTask,
    model: &mut Vec<bool>,
    product: &mut Product,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    reencoding::reencode(task, model, product, meter)?;
    completion::complete(task, model, product, meter)?;
    for _ in 0..MOST_ROUNDS {
        let before = task.formula.literals().len();
        probe::fix_and_substitute(task, model, product, meter)?;
        vivify::vivify(task, model, product, meter)?;
        eliminate::eliminate(task, product, meter)?;
        completion::complete(task, model, product, meter)?;
        if before.saturating_sub(task.formula.literals().len()) <= before / LITERALS_PER_GAIN {
            break;
        }
    }
    Ok(())
}
