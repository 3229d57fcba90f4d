//! Proving lemmas about a formula that the checker extends, and writing them into a certificate.
//!
//! The warm solver of a session has a copy of the formula, and proves most lemmas by a short search. They
//! wait until they are [handed over](LemmaProver::hand_over) together, and share one proof. A lemma that
//! resists becomes a formula of its own for all the passes and engines, and has a proof of its own.

use std::io::{self, Seek, Write};

use tierce_checker::{ClauseId, Extended, Fault, Formula, Lit, RefutedCube};

use super::Answer;
use super::history::History;
use super::warm::{CONFLICTS_PER_STRETCH, WarmSolver};
use crate::base::stop::Stopped;
use crate::checking::{Model, pipeline};
use crate::formats::certificate::extension::{END_OF_PROOF, ExtensionStep};
use crate::formats::certificate::{ProofFormat, ProofWriter};
use crate::solving::{SolveError, SolveOptions, Verdict, solve, solve_with_proof};

/// The history and the copy that is made for its proof take about this many bytes for each of its words.
const BYTES_PER_WORD: u64 = 12;

pub type CertificateOutput<'a> = Option<&'a mut (dyn Write + Send)>;

/// Why a search for lemmas has ended early.
pub enum Halt {
    Stopped,
    Failed(SolveError),
}

impl<E: Into<SolveError>> From<E> for Halt {
    fn from(error: E) -> Halt {
        Halt::Failed(error.into())
    }
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Halt {
        Halt::Stopped
    }
}

pub enum Attempt {
    Proved,
    /// This model of the formula makes the lemma false.
    Countered(Model),
    /// The search has reached its limit.
    Open,
}

pub struct LemmaProver<'a, T> {
    pub subject: T,
    warm: WarmSolver,
    /// The lemmas that have not been handed over, each with its cube and the clause that refuted that.
    waiting: Formula,
    cubes: Vec<RefutedCube>,
    conflicts: Vec<ClauseId>,
    certificate: CertificateOutput<'a>,
    options: &'a SolveOptions,
}

impl<'a, T: Extended> LemmaProver<'a, T> {
    pub fn new(subject: T, certificate: CertificateOutput<'a>, options: &'a SolveOptions) -> Self {
        let warm = warm_solver(subject.formula(), certificate.is_some());
        let (waiting, cubes, conflicts) = Default::default();
        LemmaProver { subject, warm, waiting, cubes, conflicts, certificate, options }
    }

    /// Writes a step that the subject has taken.
    pub fn record(&mut self, step: &ExtensionStep) -> Result<(), SolveError> {
        self.certificate.as_mut().map_or(Ok(()), |out| writeln!(out, "{step}")).map_err(SolveError::Write)
    }

    /// Has the search try this literal first for its variable, or with `false` leaves that to CaDiCaL again.
    pub fn prefer(&mut self, lit: Lit, is_preferred: bool) {
        self.warm.prefer(lit, is_preferred);
    }

    /// Tells the search that later clauses and questions will have this literal's variable.
    pub fn freeze(&mut self, lit: Lit) {
        self.warm.freeze(lit);
    }

    /// Asks the warm solver, whose answer is unknown if so many conflicts are not enough, or their proof
    /// would not fit into memory.
    pub fn ask(&mut self, assumptions: &[Lit], conflicts: u64) -> Result<Answer, Halt> {
        let mut has_restarted = false;
        for spent in (0..conflicts).step_by(CONFLICTS_PER_STRETCH as usize) {
            let words = self.warm.history.as_ref().map_or(0, History::words);
            if words as u64 * BYTES_PER_WORD > self.options.table_memory {
                self.hand_over()?;
                self.warm = warm_solver(self.subject.formula(), true);
                if std::mem::replace(&mut has_restarted, true) {
                    break;
                }
            }
            self.update_copy();
            let stretch = CONFLICTS_PER_STRETCH.min(conflicts - spent);
            match self.warm.solve(assumptions, stretch, &self.options.stop)? {
                Answer::Unknown => self.options.stop.check()?,
                answer => return Ok(answer),
            }
        }
        Ok(Answer::Unknown)
    }

    /// Asks the warm solver for a lemma, which must be a set of literals of different variables.
    pub fn prove(&mut self, lemma: &[Lit], conflicts: u64) -> Result<Attempt, Halt> {
        Ok(match self.ask(&Vec::from_iter(lemma.iter().map(|&lit| !lit)), conflicts)? {
            Answer::Satisfiable(model) => Attempt::Countered(model),
            Answer::Unsatisfiable(refuted) => {
                self.waiting.add_clause(lemma.iter().copied());
                self.cubes.push(refuted);
                self.conflicts.extend(self.warm.last_conflict);
                Attempt::Proved
            }
            Answer::Unknown => Attempt::Open,
        })
    }

    /// Asks the warm solver first, and then all the passes and engines, so the lemma is never left open.
    pub fn prove_patiently(&mut self, lemma: &[Lit], conflicts: u64) -> Result<Attempt, Halt> {
        match self.prove(lemma, conflicts)? {
            Attempt::Open => Ok(self.prove_afresh(lemma)?.map_or(Attempt::Proved, Attempt::Countered)),
            settled => Ok(settled),
        }
    }

    /// Gives a lemma to all the passes and engines. Returns a model that makes it false, if there is one.
    pub fn prove_afresh(&mut self, lemma: &[Lit]) -> Result<Option<Model>, Halt> {
        self.hand_over()?;
        let mut lemmas = Formula::new();
        lemmas.add_clause(lemma.iter().copied());
        let (options, mut counterexample) = (self.options, None);
        // The proof waits in a file, since the lemma may turn out to be false.
        let spool = self.certificate.is_some().then(tempfile::tempfile);
        let mut spool = spool.transpose().map_err(SolveError::Write)?;
        let added = self.subject.extension().add_proved(&lemmas, |denial| {
            let outcome = match &mut spool {
                Some(spool) => solve_with_proof(denial, options, ProofFormat::Lrat, spool)?,
                None => solve(denial, options)?,
            };
            match outcome.verdict {
                Verdict::Unsatisfiable(refutation) => return Ok(refutation),
                Verdict::Satisfiable(model) => counterexample = Some(model),
                Verdict::Unknown => {}
            }
            Err(Halt::Stopped)
        });
        if counterexample.is_some() {
            return Ok(counterexample);
        }
        added?;
        if let Some((out, mut spool)) = self.certificate.as_mut().zip(spool) {
            spool.rewind().map_err(SolveError::Write)?;
            write_proof(*out, &lemmas, |out| io::copy(&mut spool, out).map_err(SolveError::Write))?;
        }
        Ok(None)
    }

    /// Adds the waiting lemmas to the subject. What goes into the certificate is checked on its way there.
    pub fn hand_over(&mut self) -> Result<(), SolveError> {
        if self.cubes.is_empty() {
            return Ok(());
        }
        self.update_copy();
        let lemmas = std::mem::take(&mut self.waiting);
        let (cubes, conflicts) = (std::mem::take(&mut self.cubes), std::mem::take(&mut self.conflicts));
        let (copy, extension) = (self.warm.checker.formula(), self.subject.extension());
        let Some((out, history)) = self.certificate.as_mut().zip(self.warm.history.as_ref()) else {
            return Ok(extension.add_refuted(&lemmas, copy, &cubes)?);
        };
        let derivation = history.against_denial(copy, &lemmas, &conflicts).ok_or(Fault::NoEmptyClause)?;
        extension.add_proved(&lemmas, |denial| {
            write_proof(*out, &lemmas, |out| {
                let mut writer = ProofWriter::new(out, ProofFormat::Lrat, denial.clause_count());
                Ok(pipeline::replay(denial, &derivation, &mut writer, &self.options.stop)?)
            })
        })
    }

    /// Returns the subject with all the lemmas so far, and writes no more of the certificate.
    pub fn without_certificate(mut self) -> Result<T, SolveError> {
        self.certificate = None;
        self.hand_over().map(|()| self.subject)
    }

    fn update_copy(&mut self) {
        let (formula, copy) = (self.subject.formula(), &mut self.warm.checker);
        for index in copy.formula().clause_count()..formula.clause_count() {
            copy.add_clause(formula.clause(index).iter().copied());
        }
        copy.declare_count(formula.variable_count());
    }
}

fn warm_solver(formula: &Formula, keeps_history: bool) -> WarmSolver {
    let mut warm = WarmSolver::new(formula.clone());
    warm.history = keeps_history.then(History::unlimited);
    warm
}

/// Writes the lemmas, and around what `write` makes the lines that open and end their proof.
fn write_proof<T>(
    out: &mut (dyn Write + Send),
    lemmas: &Formula,
    write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T, SolveError>,
) -> Result<T, SolveError> {
    let steps = lemmas.clauses().map(|lemma| ExtensionStep::Lemma(lemma.to_vec()));
    for step in steps.chain([ExtensionStep::Proof]) {
        writeln!(out, "{step}").map_err(SolveError::Write)?;
    }
    let written = write(out)?;
    writeln!(out, "{END_OF_PROOF}").map_err(SolveError::Write)?;
    Ok(written)
}
