//! What engines and passes have in common. Each takes turns on a subproblem, within an allowance of ticks.
//! An engine ends by deciding the subproblem, and a pass by handing on another.

use tierce_checker::Var;

use super::SolveOptions;
use super::conclusion::{Conclusion, Discoveries, Unchecked};
use super::kernel::{Meter, Runner, Status, Subproblem, Ticks};
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::{Draft, Proof};

/// What the schedule knows of an engine or a pass. A pass must allow exactly the same assignments to the
/// frozen variables as the subproblem that it was given.
#[derive(Clone, Copy)]
pub struct Technique {
    /// The name that `--stats` prints.
    pub name: &'static str,
    /// Whether every step is RUP. A user who forbids new variables is promised that, so then no other
    /// technique runs. A step with a witness fits any other format, since it can be lowered.
    pub is_rup: bool,
    /// Makes the technique's state, at its first turn.
    pub start: fn(&mut Turn<'_>) -> Box<dyn Advance>,
}

impl Technique {
    /// Describes an engine whose steps are all RUP.
    pub const fn engine(name: &'static str, start: fn(&mut Turn<'_>) -> Box<dyn Advance>) -> Technique {
        Technique { name, is_rup: true, start }
    }

    pub fn is_allowed(&self, task: Task<'_>) -> bool {
        self.is_rup || task.options.new_variables
    }
}

pub enum Output {
    /// The run ends with this conclusion, which is unknown only if no other engine may try.
    Decided(Conclusion),
    /// The run goes on with another subproblem.
    Reduced(Reduction),
}

pub struct Reduction {
    /// Its clauses have been derived in the proof, and no others are live there.
    pub problem: Subproblem<'static>,
    /// What the pass has done, as in "after simplifying".
    pub how: &'static str,
    /// What the pass has found, over the variables that it was given.
    pub discoveries: Discoveries,
}

pub type TurnResult = Result<Status<Output>, Stopped>;

pub fn decided(conclusion: Conclusion) -> TurnResult {
    Ok(Status::Finished(Output::Decided(conclusion)))
}

pub trait Advance {
    /// Works until what the technique charges for its work, with all its earlier turns, has used up
    /// `allowance`. It may charge more than its meter's ticks for a gamble, and less for work that is sure to
    /// decide.
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult;
}

/// A technique that the schedule only runs alone has one turn and needs no state, so it is a plain function.
impl<F: Fn(&mut Turn<'_>) -> TurnResult> Advance for F {
    fn advance(&mut self, turn: &mut Turn<'_>, _: Ticks) -> TurnResult {
        self(turn)
    }
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub problem: &'a Subproblem<'a>,
    /// If the subproblem is being preprocessed for another solver, these are its frozen variables, ascending.
    pub frozen: Option<&'a [Var]>,
    pub options: &'a SolveOptions,
    pub stop: &'a Stop,
}

impl Task<'_> {
    pub fn has_frozen(&self) -> bool {
        self.frozen.is_some_and(|vars| !vars.is_empty())
    }
}

/// What the techniques that have not finished leave for the user and for each other.
#[derive(Default)]
pub struct Notes {
    /// The width of the best elimination order that has been found so far.
    pub width: Option<usize>,
    /// Why the last engine gave up.
    pub obstacle: Option<String>,
    pub sums: SumsNote,
    /// The name of the technique that has had the last turn.
    pub last_turn: Option<&'static str>,
}

/// What the search for sums has come to. Simplifying needs to know, since it can hide the constraints that a
/// sum adds up.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SumsNote {
    #[default]
    Unfinished,
    Nothing,
    /// A refutation only waits for its turn to be written.
    Waiting,
    /// There is a refutation, but its proof fits either not the memory or not the format.
    Unwritable,
}

/// What all techniques share while they race on one subproblem.
pub struct Shared<'a> {
    pub task: Task<'a>,
    pub notes: Notes,
    pub proof: &'a mut Proof,
}

/// What a technique has while it works.
pub struct Turn<'a> {
    pub task: Task<'a>,
    pub notes: &'a mut Notes,
    name: &'static str,
    proof: &'a mut Proof,
    reset_rivals: &'a mut dyn FnMut(),
}

impl Turn<'_> {
    /// Returns the proof to a technique that expects to finish. The others lose their work and their drafts,
    /// so their steps never mix with this one's, and this one has the memory. The technique must not answer
    /// that it is pending after this. It may still give up if it has written nothing, and then the others
    /// start again.
    pub fn take_proof(&mut self) -> &mut Proof {
        (self.reset_rivals)();
        self.proof
    }

    /// Returns a draft to an engine that must write steps before it knows whether it will decide.
    pub fn draft(&mut self) -> Draft {
        Draft::of(self.proof)
    }

    /// Returns a new meter, whose ticks count for this technique in the statistics.
    pub fn meter(&self) -> Meter {
        self.task.options.stats.meter(self.name, self.task.stop)
    }
}

/// A technique in the race, with its state once it has had a turn.
pub struct Entrant(Technique, Option<Box<dyn Advance>>);

impl From<Technique> for Entrant {
    fn from(technique: Technique) -> Entrant {
        Entrant(technique, None)
    }
}

impl Runner<Shared<'_>> for Entrant {
    type Output = Output;

    fn advance(
        &mut self,
        shared: &mut Shared<'_>,
        allowance: Ticks,
        reset_rivals: &mut dyn FnMut(),
    ) -> TurnResult {
        let Entrant(Technique { name, start, .. }, state) = self;
        let Shared { task, notes, proof } = shared;
        notes.last_turn = Some(name);
        let mut turn = Turn { task: *task, notes, name, proof, reset_rivals };
        let take_turn = || state.get_or_insert_with(|| start(&mut turn)).advance(&mut turn, allowance);
        Ok(match task.options.stats.timed(name, take_turn)? {
            // One model says too little of the assignments that the frozen variables may have.
            Status::Finished(Output::Decided(Conclusion { verdict: Unchecked::Satisfiable(_), .. }))
                if task.has_frozen() =>
            {
                Status::GaveUp
            }
            status => status,
        })
    }

    fn reset(&mut self) {
        self.1 = None;
    }
}
