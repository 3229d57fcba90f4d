//! Counting each connected component, or part, by a race of bucket elimination (the wide tiers) and search.
//!
//! The cost of the tiers is known before they are built, and that of a search is not. So a search goes
//! first, with a small share of that cost, and without limit if no order fits.

use tierce_checker::{ClauseId, Formula, Lit, Var};

use super::early_end::EarlyEnd;
use super::tally::{BYTES_PER_NODE, Product, Tally, product_of};
use super::task::{CountingTask, VariableRole};
use super::{costs, long_clauses, search, simplify};
use crate::base::stop::Stopped;
use crate::solving::engines::buckets::{BucketCounter, CountingRound};
use crate::solving::kernel::{
    CdclSolver, Component, Meter, Pausable, Race, Runner, Slice, Status, Subproblem, Ticks, Trail, UNLIMITED,
    split_components,
};
use crate::solving::{self, SolveOptions, Verdict};

/// If the first model takes more conflicts than this, all the engines are asked for it.
const FIRST_MODEL_CONFLICTS: u64 = 5000;

/// A part's count, and the width of the elimination order or tree decomposition that gave it.
type Counted = Result<(Tally, usize), EarlyEnd>;

/// Multiplies the product by the count of the formula, and returns the largest width of a part.
pub fn count(
    formula: &Subproblem<'_>,
    roles: &[VariableRole],
    options: &SolveOptions,
    product: &mut Product,
) -> Result<usize, EarlyEnd> {
    let trail = Trail::of(formula);
    if trail.conflict.is_some() {
        return Err(EarlyEnd::NoModel { width: 1 });
    }
    for lit in trail.lits() {
        product.times_fixed(&roles[lit.var().index()], lit);
    }
    let mut widest = 1;
    for part in split(&trail.remainder(formula), roles, |var| trail.is_fixed(var), product) {
        let (count, width) = count_part(&part, CountingTask::roles_in(&part, roles), options)?;
        product.times(count);
        widest = widest.max(width);
    }
    Ok(widest)
}

/// Returns the parts. The variables that are in no part and are not fixed go into the product.
fn split(
    formula: &Formula,
    roles: &[VariableRole],
    is_fixed: impl Fn(Var) -> bool,
    product: &mut Product,
) -> Vec<Component> {
    let parts = split_components(formula, ClauseId::of_input);
    let mut is_used = vec![false; roles.len()];
    for var in parts.iter().flat_map(|part| part.problem.originals()) {
        is_used[var.index()] = true;
    }
    for var in Var::up_to(roles.len() as u32 - 1).filter(|&var| !is_used[var.index()] && !is_fixed(var)) {
        product.times_free(&roles[var.index()]);
    }
    parts
}

/// The two ways to count a part. The search is added to the race first, so it goes first when they are level.
enum CountingRunner<'a> {
    /// The search gets a thread when it first has to be able to pause.
    Search(Option<Pausable<Counted>>),
    Tiers(Box<BucketCounter<'a>>),
}

struct RacedPart<'a> {
    formula: &'a Formula,
    roles: Vec<VariableRole>,
    is_traced: bool,
    options: &'a SolveOptions,
}

const SEARCH: &str = "count-search";
const TIERS: &str = "count-wide-tiers";

fn count_part(part: &Component, roles: Vec<VariableRole>, options: &SolveOptions) -> Counted {
    let has_hidden = roles[1..].iter().any(VariableRole::is_hidden);
    let is_traced = roles.iter().any(VariableRole::is_traced);
    let mut race = Race::new(RacedPart { formula: &part.problem, roles, is_traced, options });
    race.add(CountingRunner::Search(None), 0);
    // Bucket elimination cannot project.
    if !has_hidden {
        let counter =
            BucketCounter::new(part, options.table_memory, options.stats.meter(TIERS, &options.stop));
        let counter = if is_traced { counter.keeping(2 * BYTES_PER_NODE) } else { counter };
        race.add(CountingRunner::Tiers(Box::new(counter)), 0);
    }
    race.run()?.expect("the search never gives up")
}

impl Runner<RacedPart<'_>> for CountingRunner<'_> {
    type Output = Counted;

    fn advance(
        &mut self,
        shared: &mut RacedPart<'_>,
        allowance: Ticks,
        reset_rivals: &mut dyn FnMut(),
    ) -> Result<Status<Counted>, Stopped> {
        let stats = &shared.options.stats;
        match self {
            Self::Search(search) => stats.timed(SEARCH, || shared.search(search, allowance)),
            Self::Tiers(counter) => stats.timed(TIERS, || shared.tiers(counter, allowance, reset_rivals)),
        }
    }

    fn reset(&mut self) {
        if let Self::Search(search) = self {
            *search = None;
        }
    }
}

impl RacedPart<'_> {
    fn search(
        &self,
        search: &mut Option<Pausable<Counted>>,
        allowance: Ticks,
    ) -> Result<Status<Counted>, Stopped> {
        let RacedPart { formula, roles, options, .. } = self;
        let least = costs::LEAST_SEARCH + costs::LEAST_SEARCH_PER_LITERAL * formula.literals().len() as u64;
        if allowance < least {
            return Ok(Status::Pending { needs: least });
        }
        let task = || CountingTask { formula: Formula::clone(formula), roles: roles.clone() };
        let meter = || options.stats.meter(SEARCH, &options.stop);
        if search.is_none() && allowance == UNLIMITED {
            return Ok(Status::Finished(by_search(task(), options, &mut meter())));
        }
        let search = search.get_or_insert_with(|| {
            let (task, options) = (task(), SolveOptions::clone(options));
            Pausable::new(meter(), move |mut meter| Ok(by_search(task, &options, &mut meter)))
        });
        Ok(match search.resume(allowance)? {
            Slice::Paused { needs } => Status::Pending { needs },
            Slice::Finished(counted) => Status::Finished(counted),
        })
    }

    /// Gives the tiers a turn. What they ask for is the allowance that the search is to have had before their
    /// next round, and not their own ticks.
    fn tiers(
        &self,
        counter: &mut BucketCounter<'_>,
        allowance: Ticks,
        reset_search: &mut dyn FnMut(),
    ) -> Result<Status<Counted>, Stopped> {
        while let Some(CountingRound { ticks_after, builds_tables, has_order }) = counter.next_round() {
            let needs = if has_order {
                ticks_after
                    / if self.is_traced { costs::TRACED_TIERS_PER_SEARCH } else { costs::TIERS_PER_SEARCH }
            } else {
                ticks_after * costs::SEARCH_PER_DOUBTFUL_TIERS
            };
            if needs >= allowance {
                return Ok(Status::Pending { needs });
            }
            if builds_tables {
                reset_search();
            }
            if let Some((count, width)) = self.round_of_tiers(counter)? {
                return Ok(Status::Finished(
                    count.map(|count| (count, width)).ok_or(EarlyEnd::NoModel { width }),
                ));
            }
        }
        Ok(Status::GaveUp)
    }

    /// After the last round, returns the count unless there is no model, and the width.
    fn round_of_tiers(
        &self,
        counter: &mut BucketCounter<'_>,
    ) -> Result<Option<(Option<Tally>, usize)>, Stopped> {
        let weight = |lit: Lit| self.roles.get(lit.var().index())?.weight(lit);
        Ok(if self.is_traced {
            let found = counter
                .advance_by(|lit, sums| Product::of(weight(lit).into_iter().cloned().chain(sums.cloned())))?;
            found.map(|found| (found.factors.map(Product::of), found.width))
        } else {
            let found = counter.advance(|lit| weight(lit)?.number())?;
            found.map(|found| (found.factors.map(product_of).map(Tally::Number), found.width))
        })
    }
}

/// Simplifies the task, and counts each of the parts into which it then falls.
fn by_search(mut task: CountingTask, options: &SolveOptions, meter: &mut Meter) -> Counted {
    long_clauses::shorten(&mut task);
    let mut model = first_model(&task, options, meter)?;
    let mut product = Product::default();
    let mut widest = 1;
    if task.variables().any(|var| !task.is_hidden(var)) {
        simplify::simplify(&mut task, &mut model, &mut product, meter)?;
        for part in split(&task.formula, &task.roles, |_| false, &mut product) {
            let values = part.problem.originals().map(|var| model[var.index()]);
            let model = [false].into_iter().chain(values).collect();
            let task = CountingTask {
                roles: CountingTask::roles_in(&part, &task.roles),
                formula: part.problem.into_formula(),
            };
            let (count, width) = search::count(&task, model, options.table_memory, &options.progress, meter)?;
            product.times(count);
            widest = widest.max(width);
        }
    }
    Ok((product.value(), widest))
}

fn first_model(
    task: &CountingTask,
    options: &SolveOptions,
    meter: &mut Meter,
) -> Result<Vec<bool>, EarlyEnd> {
    let mut solver = CdclSolver::new(&task.formula, vec![false; task.roles.len()]);
    let all: Vec<Var> = task.variables().collect();
    match solver.search(&all, FIRST_MODEL_CONFLICTS, meter)? {
        Some(true) => return Ok(solver.into_model()),
        Some(false) => return Err(EarlyEnd::NoModel { width: 1 }),
        None => {}
    }
    let unwatched = SolveOptions { progress: Default::default(), ..options.without_symmetry() };
    match solving::solve(&task.formula, &unwatched).map_err(EarlyEnd::Failed)?.verdict {
        Verdict::Satisfiable(model) => {
            Ok([false].into_iter().chain(all.iter().map(|&var| model.value(var))).collect())
        }
        Verdict::Unsatisfiable(_) => Err(EarlyEnd::NoModel { width: 1 }),
        Verdict::Unknown => Err(EarlyEnd::Stopped),
    }
}
