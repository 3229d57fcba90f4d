//! Trying the engines from the cheapest on. No choice depends on the clock, so the same input gives
//! the same certificate.

use std::cell::RefCell;
use std::rc::Rc;

use super::outcome::Method;
use super::{Claim, Engine, SolveOptions, outside};
use crate::cdcl::Found;
use crate::certificate::Proof;
use crate::cnf::{Formula, Lit, Var};
use crate::stop::{Stop, Stopped};
use crate::triplet::{self, Ctf, Order};
use crate::wide::{Attempt, Standing, Unfinished};
use crate::{cdcl, simplify};

type Answer = Result<(Claim, Method), Stopped>;

/// The formula must not be sparse.
pub(super) fn run(
    formula: &Formula,
    options: &SolveOptions,
    proof: &mut Proof,
    stop: &Stop,
) -> (Claim, Method) {
    Run { options, proof, stop }.try_each(formula).unwrap_or((Claim::Unknown, Method::Stopped))
}

struct Run<'a> {
    options: &'a SolveOptions,
    proof: &'a mut Proof,
    stop: &'a Stop,
}

impl Run<'_> {
    fn try_each(&mut self, formula: &Formula) -> Answer {
        self.stop.check()?;
        if let Some(empty) = formula.clauses().position(<[Lit]>::is_empty) {
            self.proof.add([], [self.proof.input_id(empty)]);
            return Ok((Claim::Unsatisfiable, Method::EmptyClause));
        }
        let engine = self.options.engine;
        match (engine, &self.options.solver) {
            (Engine::Vfr, _) => return self.vfr(formula),
            (Engine::Cdcl, _) => return self.search(formula, None),
            (Engine::Auto, Some(_)) => return self.simplify_and_search(formula, None),
            _ => {}
        }
        if let Some(answer) = self.sliding(formula)? {
            return Ok(answer);
        }
        self.options.progress.begin("building wide tiers");
        let mut attempt = Attempt::new(formula, self.options.table_memory);
        let allowance = if engine == Engine::Tiers { u64::MAX } else { head_start(formula) };
        let standing = attempt.advance(allowance, self.stop)?;
        match self.conclude(formula, &mut attempt, standing)? {
            (Claim::Unknown, _) if engine == Engine::Auto || self.options.solver.is_some() => {
                self.simplify_and_search(formula, Some(attempt))
            }
            answer => Ok(answer),
        }
    }

    fn sliding(&mut self, formula: &Formula) -> Result<Option<(Claim, Method)>, Stopped> {
        self.options.progress.begin("building tiers");
        if let Some(answer) = self.slide(formula, &Order::of_numbering(formula), false)? {
            return Ok(Some(answer));
        }
        self.options.progress.begin("finding an order");
        triplet::find_order(formula, self.stop)?.map_or(Ok(None), |order| self.slide(formula, &order, true))
    }

    /// What the sliding clauses show under this order.
    fn slide(
        &mut self,
        formula: &Formula,
        order: &Order,
        is_reordered: bool,
    ) -> Result<Option<(Claim, Method)>, Stopped> {
        let ctf = Ctf::new(formula, order);
        let (cts, non_sliding) = (ctf.to_cts(), ctf.non_sliding());
        let claim = if let Some(run) = cts.contradictory_run() {
            triplet::refute(formula, order, run, self.proof, self.stop)?;
            Claim::Unsatisfiable
        } else if let Some(path) = (non_sliding == 0).then(|| cts.first_path()).flatten() {
            let values = path[0].values().into_iter().chain(path[1..].iter().map(|next| next.values()[2]));
            Claim::Satisfiable(
                order.variables().iter().zip(values).map(|(var, value)| var.lit(value)).collect(),
            )
        } else {
            return Ok(None);
        };
        Ok(Some((claim, Method::Sliding { is_reordered, non_sliding })))
    }

    /// The paper's pipeline. Its filter is the aligned intersection of the groups that slide, which
    /// refutes whatever SVI over a common order does.
    fn vfr(&mut self, formula: &Formula) -> Answer {
        self.options.progress.begin("filtering groups");
        if let Some((Claim::Unsatisfiable, _)) = self.slide(formula, &Order::of_numbering(formula), false)? {
            return Ok((Claim::Unsatisfiable, Method::Vfr { has_searched: false }));
        }
        self.options.progress.begin("searching for a joint assignment");
        let model = triplet::joint_search(formula, self.proof, self.stop)?;
        Ok((model.map_or(Claim::Unsatisfiable, Claim::Satisfiable), Method::Vfr { has_searched: true }))
    }

    /// The claim is unknown unless the wide tiers have decided.
    fn conclude(&mut self, formula: &Formula, attempt: &mut Attempt, standing: Standing) -> Answer {
        let claim = match standing {
            Standing::Satisfiable => Claim::Satisfiable(completed(formula, &attempt.model)),
            Standing::Unsatisfiable => match attempt.refute(formula, self.proof, self.stop) {
                Ok(()) => Claim::Unsatisfiable,
                Err(Unfinished::Stopped) => return Err(Stopped),
                Err(Unfinished::Beyond(obstacle)) => {
                    attempt.abandon(obstacle);
                    Claim::Unknown
                }
            },
            Standing::Pending | Standing::Beyond(_) => Claim::Unknown,
        };
        let undecided = attempt.obstacle.filter(|_| matches!(claim, Claim::Unknown));
        Ok((claim, undecided.map_or(Method::Wide { width: attempt.width }, Method::Undecided)))
    }

    fn simplify_and_search(&mut self, formula: &Formula, attempt: Option<Attempt>) -> Answer {
        if !simplify::pays(formula) {
            return self.search(formula, attempt);
        }
        self.options.progress.begin("simplifying");
        let tries_tiers = attempt.map(drop).is_some();
        let simplified = simplify::simplify(formula, &simplify::Settings::default(), self.proof, self.stop)?;
        let clauses = simplified.formula.clause_count();
        let method = |then| Method::Simplified { clauses, then };
        if simplified.formula.clauses().any(<[Lit]>::is_empty) {
            return Ok((Claim::Unsatisfiable, method(None)));
        }
        let (compact, variables) = simplified.formula.compacted();
        self.proof.enter(simplified.ids, variables.clone(), formula.variable_count());
        let attempt = tries_tiers.then(|| Attempt::new(&compact, self.options.table_memory));
        let (claim, then) = match clauses {
            0 => (Claim::Satisfiable(Vec::new()), None),
            _ => self.search(&compact, attempt).map(|(claim, then)| (claim, Some(Box::new(then))))?,
        };
        let Claim::Satisfiable(lits) = claim else { return Ok((claim, method(then))) };
        let lits = lits.into_iter().map(|lit| lit.with_var(variables[lit.var().index() - 1]));
        Ok((Claim::Satisfiable(simplify::restore(formula, &simplified.removed, lits)), method(then)))
    }

    /// Clause learning. Wide tiers that still may decide get as much work as it does.
    fn search(&mut self, formula: &Formula, attempt: Option<Attempt>) -> Answer {
        if let Some(command) = &self.options.solver {
            self.options.progress.begin("waiting for the solver");
            let claim = outside::solve(formula, command, self.proof, self.stop).unwrap_or_else(Claim::Failed);
            let has_answered = !matches!(claim, Claim::Unknown);
            return Ok((claim, Method::Outside { program: command.program(), has_answered }));
        }
        self.options.progress.begin("searching with CaDiCaL");
        let attempt = attempt.map(|attempt| Rc::new(RefCell::new(attempt)));
        let rival = attempt.clone().map(|attempt| {
            let (head_start, stop) = (head_start(formula), self.stop.clone());
            Box::new(move |ticks: u64| {
                match attempt.borrow_mut().advance(ticks.saturating_add(head_start), &stop) {
                    Ok(Standing::Pending) | Err(Stopped) => None,
                    Ok(standing) => Some(!matches!(standing, Standing::Beyond(_))),
                }
            }) as cdcl::Rival
        });
        match (cdcl::solve(formula, self.proof, rival, &self.options.tuning, self.stop), attempt) {
            (Ok(found), attempt) => {
                let method =
                    Method::Cdcl { width: attempt.and_then(|attempt| attempt.borrow().width_found()) };
                Ok(match found {
                    Found::Model(lits) => (Claim::Satisfiable(lits), method),
                    Found::Refutation => (Claim::Unsatisfiable, method),
                    Found::Nothing => (Claim::Unknown, Method::Limit),
                })
            }
            (Err(Stopped), Some(attempt)) if !self.stop.has_fired() => {
                self.options.progress.begin("building wide tiers");
                let standing = attempt.borrow_mut().advance(u64::MAX, self.stop)?;
                match self.conclude(formula, &mut attempt.borrow_mut(), standing)? {
                    (Claim::Unknown, _) => self.search(formula, None),
                    answer => Ok(answer),
                }
            }
            (Err(Stopped), _) => Err(Stopped),
        }
    }
}

/// The ticks that the tiers get before CaDiCaL starts: about what loading the formula would take.
fn head_start(formula: &Formula) -> u64 {
    200_000 + 100 * formula.literals().len() as u64 + 500 * u64::from(formula.max_var())
}

/// A literal for each variable up to the formula's largest. Those that `lits` lacks are false.
fn completed(formula: &Formula, lits: &[Lit]) -> Vec<Lit> {
    let mut model: Vec<Lit> = Var::up_to(formula.max_var()).map(|var| var.lit(false)).collect();
    lits.iter()
        .filter(|lit| lit.var().to_dimacs() <= formula.max_var())
        .for_each(|&lit| model[lit.var().index() - 1] = lit);
    model
}
