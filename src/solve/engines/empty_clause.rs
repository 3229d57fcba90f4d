//! A formula with an empty clause is its own refutation. Later engines may assume that it has none.

use crate::cnf::Lit;
use crate::solve::answer::{Answer, Claim, Family};
use crate::solve::engine::{Decide, Standing, Turn};
use crate::stop::Stopped;
use crate::ticks::Ticks;

struct EmptyClause;

pub fn start(_: &mut Turn<'_>) -> Box<dyn Decide> {
    Box::new(EmptyClause)
}

impl Decide for EmptyClause {
    fn advance(&mut self, turn: &mut Turn<'_>, _: Ticks) -> Result<Standing, Stopped> {
        let Some(empty) = turn.task.formula.clauses().position(<[Lit]>::is_empty) else {
            return Ok(Standing::Beyond);
        };
        let proof = turn.take_proof();
        proof.add([], [proof.input_id(empty)]);
        Ok(Standing::Decided(Answer::new(Claim::Unsatisfiable, Family::Tiers, "a clause is empty")))
    }
}
