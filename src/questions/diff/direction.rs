//! Deciding whether a premise implies a conclusion, constraint by constraint. The cheapest ways to find
//! images for a constraint's helpers come first.

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Formula, Implication, Lit, Var};

use super::buckets::{Buckets, Refinement};
use super::constraint::{self, Constraint, Images, clause_image};
pub use super::gates::Effort;
use super::gates::Gates;
use super::patches::{self, MOST_PATCHES};
use super::{Difference, Inclusion};
use crate::checking::Model;
use crate::formats::certificate::extension::ExtensionStep;
use crate::solving::{Attempt, CertificateOutput, Halt, LemmaProver, SolveError, SolveOptions};

/// The guess that helpers have kept their numbers is dropped once it has failed this many times more often
/// than it has held.
const TRUST_IN_NUMBERS: u32 = 2;
/// Each refinement leaves gates behind that are of no more use. A constraint may have so many refinements, and
/// so many gates beside those of its first functions.
const MOST_REFINEMENTS: usize = 2000;
const MOST_FURTHER_GATES: usize = 100_000;
/// A short turn goes on past this many hard clauses of a constraint, since a later one may be plainly false.
const MOST_LEFT_OPEN: usize = 3;

/// What a search for the images of a constraint's helpers has come to.
pub enum Proposal {
    Images(Images),
    /// In this model of the premise, no values of the helpers that were left to the search will do.
    Forbidden(Model),
    /// A lemma needs more effort.
    Open,
    GaveUp,
}

pub struct Direction<'a> {
    gates: Gates<'a>,
    conclusion: &'a Formula,
    pairs: &'a [[Lit; 2]],
    options: &'a SolveOptions,
    /// The image of each shared variable of the conclusion.
    shared: FxHashMap<Var, Lit>,
    /// The clauses of each constraint that is yet to be proved.
    open: Vec<Vec<usize>>,
    /// The helpers of each constraint of the premise, by its fingerprint.
    twins: FxHashMap<u64, Vec<Var>>,
    premise_helpers: FxHashSet<Var>,
    trust_in_numbers: u32,
    extension: Option<&'a Formula>,
    /// The images that the extension stack gives, once they have been needed.
    lifted: Option<FxHashMap<Var, Lit>>,
    is_undecided: bool,
    end: Option<Inclusion>,
}

impl<'a> Direction<'a> {
    /// Each of the `pairs` has a literal of the premise, and one of the conclusion.
    pub fn new(
        [premise, conclusion]: [&'a Formula; 2],
        pairs: &'a [[Lit; 2]],
        heading: &ExtensionStep,
        certificate: CertificateOutput<'a>,
        options: &'a SolveOptions,
    ) -> Result<Direction<'a>, SolveError> {
        let mut prover =
            LemmaProver::new(Implication::new(premise, conclusion, pairs)?, certificate, options);
        prover.record(heading)?;
        let by_conclusion =
            |&[own, other]: &[Lit; 2]| (other.var(), if other.is_positive() { own } else { !own });
        let shared: FxHashMap<Var, Lit> = pairs.iter().map(by_conclusion).collect();
        let own: FxHashMap<Var, Lit> =
            pairs.iter().map(|[own, _]| (own.var(), own.var().lit(true))).collect();
        let (mut twins, mut premise_helpers) = (FxHashMap::default(), FxHashSet::default());
        for part in constraint::parts(premise, |var| own.contains_key(&var)) {
            let constraint = Constraint::new(premise, part, &own);
            premise_helpers.extend(constraint.original_helpers());
            if constraint.helpers().next().is_some() {
                twins.insert(constraint.fingerprint(), constraint.original_helpers().collect());
            }
        }
        Ok(Direction {
            gates: Gates::new(prover, premise)?,
            conclusion,
            pairs,
            options,
            open: constraint::parts(conclusion, |var| shared.contains_key(&var)),
            shared,
            twins,
            premise_helpers,
            trust_in_numbers: TRUST_IN_NUMBERS,
            extension: None,
            lifted: None,
            is_undecided: false,
            end: None,
        })
    }

    /// Takes the extension stack that turns the premise's models into the conclusion's.
    pub fn lifting_by(self, extension: Option<&'a Formula>) -> Direction<'a> {
        Direction { extension, ..self }
    }

    /// Writes the images of the shared variables, so that the certificate also checks if fewer are shared.
    pub fn restate_pairs(&mut self) -> Result<(), SolveError> {
        for &[image, helper] in self.pairs {
            self.gates.prover.record(&ExtensionStep::Image { helper, image })?;
        }
        Ok(())
    }

    /// Tries each open constraint, until one is seen not to follow.
    pub fn advance(&mut self, effort: Effort) -> Result<(), SolveError> {
        for part in std::mem::take(&mut self.open) {
            if self.end.is_some() {
                break;
            }
            match self.settle(Constraint::new(self.conclusion, part, &self.shared), effort) {
                Ok(()) => {}
                Err(Halt::Stopped) => self.end = Some(Inclusion::Stopped),
                Err(Halt::Failed(error)) => return Err(error),
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Inclusion, SolveError> {
        if let Some(end) = self.end.or(self.is_undecided.then_some(Inclusion::Undecided)) {
            return Ok(end);
        }
        self.gates.prover.hand_over()?;
        self.gates.prover.subject.check()?;
        Ok(Inclusion::Holds)
    }

    fn settle(&mut self, constraint: Constraint, effort: Effort) -> Result<(), Halt> {
        self.options.stop.check()?;
        match self.propose(&constraint, effort)? {
            Proposal::Images(images) => {
                for (local, helper) in constraint.helpers().zip(constraint.original_helpers()) {
                    let (helper, image) =
                        (helper.lit(true), images[local.index()].unwrap_or(self.gates.truth));
                    self.gates.prover.subject.set_image(helper, image)?;
                    self.gates.prover.record(&ExtensionStep::Image { helper, image })?;
                }
            }
            Proposal::Forbidden(model) => {
                let Direction { gates, conclusion, pairs, options, .. } = self;
                let difference = Difference::of(model, conclusion, &constraint.indices, pairs, options)?;
                self.end = Some(Inclusion::Fails(difference.with_few_true(&mut gates.prover)?));
            }
            Proposal::Open => self.open.push(constraint.indices),
            Proposal::GaveUp => self.is_undecided = true,
        }
        Ok(())
    }

    /// Returns images only once the clauses have been proved with them.
    fn propose(&mut self, constraint: &Constraint, effort: Effort) -> Result<Proposal, Halt> {
        if constraint.helpers().next().is_none() {
            return self.verified(constraint, constraint.shared.clone(), effort);
        }
        if let Some(images) = self.known_images(constraint)?
            && let settled @ (Proposal::Images(_) | Proposal::Open) =
                self.verified(constraint, images, effort)?
        {
            return Ok(settled);
        }
        let same_number = |helper: Var| self.premise_helpers.contains(&helper).then(|| helper.lit(true));
        let by_number = constraint.with_helpers(constraint.original_helpers().map(same_number));
        if self.trust_in_numbers > 0 && by_number != constraint.shared {
            match self.by_buckets(constraint, by_number, MOST_REFINEMENTS, effort)? {
                Proposal::Forbidden(_) | Proposal::GaveUp => self.trust_in_numbers -= 1,
                settled => {
                    self.trust_in_numbers += 1;
                    return Ok(settled);
                }
            }
        }
        let suits_patches = constraint.shared.iter().flatten().count() <= MOST_PATCHES.ilog2() as usize;
        let refinements = if suits_patches { 0 } else { MOST_REFINEMENTS };
        match self.by_buckets(constraint, constraint.shared.clone(), refinements, effort)? {
            Proposal::GaveUp => match patches::propose(constraint, &mut self.gates, effort, self.options)? {
                Proposal::Images(images) => self.verified(constraint, images, effort),
                other => Ok(other),
            },
            other => Ok(other),
        }
    }

    /// Returns the helpers of the same constraint in the premise, or else what the extension stack gives.
    fn known_images(&mut self, constraint: &Constraint) -> Result<Option<Images>, Halt> {
        if let Some(twin) = self.twins.get(&constraint.fingerprint()) {
            let images = constraint.with_helpers(twin.iter().map(|helper| Some(helper.lit(true))));
            return Ok(images[1..].iter().all(Option::is_some).then_some(images));
        }
        let Some(extension) = self.extension else { return Ok(None) };
        let lifted = self.lifted.take().map_or_else(|| self.lift(extension), Ok)?;
        let image = |helper| Some(lifted.get(&helper).copied().unwrap_or(!self.gates.truth));
        let images = constraint.with_helpers(constraint.original_helpers().map(image));
        self.lifted = Some(lifted);
        Ok(Some(images))
    }

    /// Follows the stack from its top, as lifting a model does: a false clause makes its first literal true.
    fn lift(&mut self, extension: &Formula) -> Result<FxHashMap<Var, Lit>, Halt> {
        let mut images = self.shared.clone();
        images.extend(self.premise_helpers.iter().map(|&helper| (helper, helper.lit(true))));
        for clause in (0..extension.clause_count()).rev().map(|index| extension.clause(index)) {
            let image = |lit: &Lit| {
                let positive = images.get(&lit.var()).copied().unwrap_or(!self.gates.truth);
                if lit.is_positive() { positive } else { !positive }
            };
            let [first, rest @ ..] = &Vec::from_iter(clause.iter().map(image))[..] else { continue };
            let is_needed = !self.gates.or(rest.iter().copied())?;
            let mended = self.gates.or([*first, is_needed])?;
            images.insert(clause[0].var(), if clause[0].is_positive() { mended } else { !mended });
        }
        Ok(images)
    }

    fn by_buckets(
        &mut self,
        constraint: &Constraint,
        given: Images,
        refinements: usize,
        effort: Effort,
    ) -> Result<Proposal, Halt> {
        let mut buckets = Buckets::new(constraint, given, &self.options.stop)?;
        let mut most_gates = None;
        for _ in 0..=refinements {
            let images = buckets.images(&mut self.gates)?;
            if self.gates.count() > *most_gates.get_or_insert(self.gates.count() + MOST_FURTHER_GATES) {
                break;
            }
            let model = match self.verified(constraint, images, effort)? {
                Proposal::Forbidden(model) => model,
                settled => return Ok(settled),
            };
            match buckets.refine(&model) {
                Refinement::Mended => {}
                Refinement::Impossible => return Ok(Proposal::Forbidden(model)),
                Refinement::GaveUp => break,
            }
        }
        Ok(Proposal::GaveUp)
    }

    /// Proves each clause with these images.
    fn verified(
        &mut self,
        constraint: &Constraint,
        images: Images,
        effort: Effort,
    ) -> Result<Proposal, Halt> {
        let mut open = 0;
        for (nth, clause) in constraint.clauses.clauses().enumerate() {
            self.options.stop.poll(nth)?;
            match self.gates.prove(clause_image(&images, clause.iter().copied()), effort)? {
                Attempt::Proved => {}
                Attempt::Countered(model) => return Ok(Proposal::Forbidden(model)),
                Attempt::Open if open < MOST_LEFT_OPEN => open += 1,
                Attempt::Open => break,
            }
        }
        Ok(if open > 0 { Proposal::Open } else { Proposal::Images(images) })
    }
}
