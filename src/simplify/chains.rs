//! The chains of a formula: its clauses in which no variable has more neighbours than in a sliding formula.

use super::clauses::Clauses;
use crate::cnf::{Formula, Lit};

/// A solver gets through the chains of a smaller formula in a few milliseconds.
const FEWEST_CLAUSES_THAT_PAY: usize = 10_000;
/// Of a variable in a sliding formula.
const MOST_NEIGHBOURS: usize = 4;

/// For each variable, whether it has more neighbours than that.
fn hubs<'a>(clauses: impl Iterator<Item = &'a [Lit]>, variables: usize) -> Vec<bool> {
    // The last slot is for any neighbour too many.
    let mut neighbours = vec![[0u32; MOST_NEIGHBOURS + 1]; variables];
    for clause in clauses {
        let enough_to_overflow = &clause[..clause.len().min(MOST_NEIGHBOURS + 2)];
        for lit in clause {
            let own = &mut neighbours[lit.var().index()];
            for other in enough_to_overflow.iter().filter(|other| other.var() != lit.var()) {
                let other = other.var().to_dimacs();
                let slot = own.iter().position(|&known| known == other || known == 0);
                own[slot.unwrap_or(MOST_NEIGHBOURS)] = other;
            }
        }
    }
    neighbours.iter().map(|own| own[MOST_NEIGHBOURS] != 0).collect()
}

fn is_in_chain(clause: &[Lit], is_hub: &[bool]) -> bool {
    !clause.iter().any(|lit| is_hub[lit.var().index()])
}

/// Whether a large formula is mostly chains, which simplifying removes faster than a solver would.
pub fn pays(formula: &Formula) -> bool {
    if formula.clause_count() < FEWEST_CLAUSES_THAT_PAY {
        return false;
    }
    let is_hub = hubs(formula.clauses(), formula.max_var() as usize + 1);
    2 * formula.clauses().filter(|clause| is_in_chain(clause, &is_hub)).count() >= formula.clause_count()
}

/// Eliminating variables turns at-most-one groups and counters into long clauses, in which no sum can be
/// found. So this spares the hubs, and those beside one that are in binary and in longer clauses, as the
/// bits at the edges of a counter are.
pub fn spare_the_rest(clauses: &mut Clauses<'_>) {
    #[derive(Clone, Default)]
    struct Uses {
        beside_hub: bool,
        binary: bool,
        longer: bool,
    }
    let live = clauses.all_live();
    let is_hub = hubs(live.iter().map(|&clause| clauses.lits(clause)), clauses.variables.len());
    let mut uses = vec![Uses::default(); is_hub.len()];
    for clause in live.iter().map(|&clause| clauses.lits(clause)) {
        let has_hub = !is_in_chain(clause, &is_hub);
        for lit in clause {
            let own = &mut uses[lit.var().index()];
            own.beside_hub |= has_hub;
            own.binary |= clause.len() == 2;
            own.longer |= clause.len() > 2;
        }
    }
    for ((variable, own), is_hub) in clauses.variables.iter_mut().zip(uses).zip(is_hub) {
        variable.is_spared = is_hub || (own.beside_hub && own.binary && own.longer);
    }
}
