//! The order of the engines and passes, and the loop that follows it. No choice depends on the clock.

use tierce_checker::{Formula, Lit, Var};

use super::conclusion::{Conclusion, Discoveries, Family, Unchecked};
use super::engines::{buckets, cadical, empty_clause, outside, sums, triplet};
use super::kernel::{Race, Subproblem, Ticks, UNLIMITED};
use super::passes::{adders, simplify, symmetry};
use super::technique::{Entrant, Notes, Output, Reduction, Shared, Task, Technique};
use super::{Engine, SolveOptions, costs};
use crate::base::stop::{Stop, Stopped};
use crate::base::text::counted;
use crate::formats::certificate::Proof;

/// A pass sits out any stage in which it would get the subproblem that it has just made.
#[derive(Clone, Copy)]
pub enum Stage {
    /// The technique gets all the work that it needs.
    Alone(Technique),
    /// The technique gets one turn, with the allowance that this function gives for the subproblem, unless
    /// that is 0.
    Within(Technique, fn(&Formula) -> Ticks),
    /// The technique gets a little work now, and waits for the race if it is still pending. After a pass it
    /// starts afresh on the new subproblem, even if it had given up, and its next turn is in the race.
    HeadStart(Technique),
    /// The technique gets ready, and waits for the race. After a pass it starts afresh too.
    Join(Technique),
    /// The pending techniques get equal allowances, until one finishes or none is left. If a pass wins, the
    /// race is run again on its result.
    Race,
    /// The run ends here, unless a pass has left a small subproblem or has taken much from it. Techniques
    /// that have found nothing would hardly find more.
    EndUnlessChanged,
}

/// Returns the stages that decide a formula, from the cheapest on.
pub fn for_solving(options: &SolveOptions) -> Vec<Stage> {
    let chosen = options.engine;
    let has_solver = options.solver.is_some();
    let is_auto = chosen == Engine::Auto && !has_solver;
    let uses_tiers = chosen == Engine::Tiers || is_auto;
    let serves_solver = chosen == Engine::Tiers && has_solver;
    let simplifies = chosen == Engine::Auto || serves_solver;
    #[rustfmt::skip]
    let stages: [(bool, &[Stage]); _] = [
        (true,                              &[Stage::Alone(empty_clause::ENGINE)]),
        (chosen == Engine::Vfr,             &[Stage::Alone(triplet::vfr::ENGINE)]),
        (uses_tiers,                        &triplet::sliding::ENGINES.map(Stage::Alone)),
        (uses_tiers,                        &[buckets::ENGINE, sums::ENGINE].map(Stage::HeadStart)),
        (chosen == Engine::Tiers,           &[Stage::Race]),
        (is_auto && options.symmetry,       &[Stage::HeadStart(symmetry::PASS)]),
        (serves_solver && options.symmetry, &[Stage::Alone(symmetry::PASS)]),
        (is_auto,                           &[Stage::HeadStart(adders::PASS)]),
        (serves_solver,                     &[Stage::Alone(adders::PASS)]),
        (simplifies,                        &[Stage::Alone(simplify::WHERE_IT_PAYS)]),
        (is_auto,                           &[Stage::Join(simplify::TRIAL)]),
        (has_solver,                        &[Stage::Alone(outside::ENGINE)]),
        (options.uses_cadical(),            &[Stage::Join(cadical::ENGINE), Stage::Race]),
    ];
    applicable(&stages)
}

/// Returns the stages that make a formula smaller for another solver. Eliminating variables hides sums,
/// symmetries and adders, so those come first. Simplifying can also bring out a sum or a symmetry, so these
/// then get a second turn.
pub fn for_preprocessing(options: &SolveOptions) -> Vec<Stage> {
    #[rustfmt::skip]
    let stages: [(bool, &[Stage]); _] = [
        (true,             &[Stage::Alone(empty_clause::ENGINE)]),
        (true,             &triplet::sliding::ENGINES.map(Stage::Alone)),
        (true,             &[Stage::Alone(simplify::CHAINS)]),
        (true,             &[Stage::Within(cadical::ENGINE, costs::cadical_in_preprocessing)]),
        (true,             &[Stage::Alone(sums::ENGINE)]),
        (options.symmetry, &[Stage::Alone(symmetry::PASS)]),
        (true,             &[Stage::Alone(adders::PASS)]),
        (true,             &[Stage::Within(buckets::ENGINE, costs::tiers_in_preprocessing)]),
        (true,             &[Stage::Alone(simplify::PASS)]),
        (true,             &[Stage::EndUnlessChanged]),
        (true,             &[Stage::Within(sums::ENGINE, sums::allowance_for_a_second_look)]),
        (options.symmetry, &[Stage::Alone(symmetry::PASS)]),
        (true,             &[Stage::Alone(simplify::PASS)]),
    ];
    applicable(&stages)
}

fn applicable(stages: &[(bool, &[Stage])]) -> Vec<Stage> {
    stages.iter().filter(|(applies, _)| *applies).flat_map(|(_, stages)| *stages).copied().collect()
}

/// Follows the stages until an engine decides, or with an unknown conclusion until none is left. Returns the
/// last subproblem, and the conclusion about that. `frozen` is as in a [`Task`], but over the variables of
/// the input.
pub fn follow<'a>(
    stages: &[Stage],
    mut problem: Subproblem<'a>,
    frozen: Option<&[Var]>,
    options: &SolveOptions,
    stop: &Stop,
    proof: &mut Proof,
) -> Result<(Subproblem<'a>, Conclusion), Stopped> {
    let mut place = Place { stages, next: 0, last_pass: None, earlier_size: 0 };
    let (mut done, mut discoveries) = (Vec::new(), Discoveries::default());
    let mut conclusion = loop {
        stop.check()?;
        let renamed = |vars: &[Var]| vars.iter().filter_map(|&var| problem.origin.renamed(var)).collect();
        let frozen: Option<Vec<Var>> = frozen.map(renamed);
        let task = Task { problem: &problem, frozen: frozen.as_deref(), options, stop };
        match proof.within(&problem.origin, |proof| place.take_stages(task, proof))? {
            Output::Reduced(Reduction { problem: smaller, how, discoveries: inner }) => {
                discoveries.extend(inner, |var| problem.origin.var(var));
                done.extend(Some(how).filter(|how| !done.contains(how)));
                problem = problem.compose(smaller);
            }
            Output::Decided(mut conclusion) => {
                if !done.is_empty() {
                    let size = counted(problem.clause_count(), "clause");
                    conclusion.method.detail += &format!(", after {} to {size}", done.join(" and "));
                }
                break conclusion;
            }
        }
        let verdict = match problem.clause_count() {
            0 => Unchecked::Satisfiable(Vec::new()),
            _ if problem.clauses().any(<[Lit]>::is_empty) => Unchecked::Unsatisfiable,
            _ => continue,
        };
        break Conclusion::new(verdict, Family::Tiers, done.join(" and "));
    };
    conclusion.method.discoveries = discoveries;
    Ok((problem, conclusion))
}

/// How far the stages have been followed.
struct Place<'a> {
    stages: &'a [Stage],
    /// The stages before this one were taken on a larger subproblem.
    next: usize,
    /// The name of the pass that has made the present subproblem.
    last_pass: Option<&'static str>,
    /// The number of literals that this pass was given.
    earlier_size: usize,
}

impl Place<'_> {
    /// Takes the stages from the next on, until a technique finishes.
    fn take_stages(&mut self, task: Task<'_>, proof: &mut Proof) -> Result<Output, Stopped> {
        let last_pass = self.last_pass;
        let takes_part =
            |technique: Technique| technique.is_allowed(task) && last_pass != Some(technique.name);
        let (head_start, size) = (costs::head_start(task.problem), task.problem.literals().len());
        let mut race = Race::<Entrant, _>::new(Shared { task, notes: Notes::default(), proof });
        for &stage in &self.stages[..self.next] {
            match stage {
                Stage::HeadStart(technique) if takes_part(technique) => {
                    race.add(technique.into(), head_start)
                }
                Stage::Join(technique) if takes_part(technique) => race.add(technique.into(), 0),
                _ => {}
            }
        }
        while let Some(&stage) = self.stages.get(self.next) {
            let mut enter = |technique: Technique, head_start| {
                if takes_part(technique) { race.enter(technique.into(), head_start) } else { Ok(None) }
            };
            let output = match stage {
                Stage::Alone(technique) => enter(technique, UNLIMITED)?,
                Stage::Within(technique, allowance) => match allowance(task.problem) {
                    0 => None,
                    allowance => enter(technique, allowance)?,
                },
                Stage::HeadStart(technique) => enter(technique, head_start)?,
                Stage::Join(technique) => enter(technique, 0)?,
                Stage::Race => race.run()?,
                Stage::EndUnlessChanged if costs::is_worth_a_second_turn(self.earlier_size, size) => None,
                Stage::EndUnlessChanged => break,
            };
            self.next += usize::from(output.is_none() || !matches!(stage, Stage::Race));
            if let Some(output) = output {
                (self.last_pass, self.earlier_size) = (race.shared.notes.last_turn, size);
                return Ok(output);
            }
        }
        let Notes { obstacle, width, .. } = race.shared.notes;
        let why = obstacle.as_deref().unwrap_or("no engine decides");
        Ok(Output::Decided(Conclusion::unknown(why).with_width(width)))
    }
}
