//! The reasons for which a certificate is rejected.

use crate::{ClauseId, Lemma, Lit, Renumbering, Step, Var};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the id {0} belongs to a clause that is still live")]
    IdInUse(ClauseId),
    #[error("hint {0} names no live clause")]
    UnknownHint(ClauseId),
    #[error("hint {0} is neither unit nor falsified")]
    NotUnit(ClauseId),
    #[error("the hints end without a conflict")]
    NoConflict,
    #[error(
        "the hints give no conflict, and as a RAT step on {pivot} none resolve it with clause {candidate}"
    )]
    MissingCandidate { pivot: Lit, candidate: ClauseId },
    #[error("clause {candidate} is listed as a RAT candidate but does not hold {}", !*pivot)]
    NotACandidate { pivot: Lit, candidate: ClauseId },
    #[error("the hints give no conflict, and none show that clause {0} still holds under the witness")]
    MissingGroup(ClauseId),
    #[error("nothing shows that the lemma itself holds under its witness")]
    LemmaNotMet,
    #[error("the witness sets variable {0} twice")]
    SetTwice(Var),
    #[error("the witness ends without saying what {0} is mapped to")]
    HalfPair(Lit),
    #[error("the hints for candidate {0} end without a conflict")]
    OpenGroup(ClauseId),
    #[error("the deletion of clause {0} gives other literals than the clause has")]
    WrongDeletion(ClauseId),
    #[error("the proof ends without the empty clause")]
    NoEmptyClause,
    #[error("unit propagation finds no conflict, so the empty clause does not follow")]
    NoPropagationConflict,
    #[error("unit propagation finds no conflict, and as a RAT step on {pivot} it fails against {}", spelled(.candidate))]
    NotRedundant { pivot: Lit, candidate: Vec<Lit> },
    #[error("unit propagation finds no conflict, and the witness turns {} into {}, which does not follow", spelled(.candidate), spelled(.image))]
    NotImplied { candidate: Vec<Lit>, image: Vec<Lit> },
    #[error("the clauses to keep are beyond the checker's limit of 2^31 literals")]
    TooLarge,
    #[error("clause {0} of the simplified formula was not derived")]
    NotDerived(ClauseId),
    #[error("the assumptions do not make clause {0} false")]
    NotRefuted(ClauseId),
    #[error("a part of the proof was checked against another formula")]
    OtherFormula,
    #[error("the check was stopped")]
    Stopped,
    #[error("the model gives variable {0} both values")]
    BothValues(Var),
    #[error("`order` has {variables} variables, so `path` must have {expected} entries, not {found}")]
    PathLength { variables: usize, expected: usize, found: usize },
    #[error("entries {0} and {next} of `path` disagree where they overlap", next = .0 + 1)]
    NoOverlap(usize),
    #[error("`order` repeats variable {0}")]
    RepeatedVariable(Var),
    #[error("`order` lacks variable {0} of the formula")]
    MissingVariable(Var),
    #[error("clause {0} is not satisfied")]
    Unsatisfied(ClauseId),
    #[error("the formula has no variable {0}")]
    UnknownVariable(Var),
    #[error("this model does not differ from model {0} on the variables that are counted")]
    RepeatedModel(usize),
    #[error("the models are beyond the limit of {0}, or their clauses beyond that of a formula")]
    TooManyModels(usize),
    #[error("variable {0} is shared, or has an image already, so it cannot be given another")]
    HasImage(Var),
    #[error("nothing shows that clause {0} of the other formula follows")]
    NotImpliedClause(ClauseId),
    #[error("literal {0} has less weight than the counter takes from it")]
    TooLight(Lit),
    #[error("there is no such counter, or it has no further output")]
    NoOutput,
    #[error("the model costs {cost}, and the lower bound that is proved is {bound}")]
    NotOptimal { cost: u128, bound: u128 },
}

impl Fault {
    /// Restates the fault of a witness over dense variables in the variables of the proof.
    pub(crate) fn of_witness(fault: Fault, variables: &Renumbering) -> Fault {
        match fault {
            Fault::SetTwice(var) => Fault::SetTwice(variables.original(var.lit(true)).var()),
            Fault::HalfPair(lit) => Fault::HalfPair(variables.original(lit)),
            other => other,
        }
    }
}

/// A fault, and the step of a proof that has it, if one does.
#[derive(Debug)]
pub struct Blame {
    pub fault: Fault,
    /// The literals of the step, and its line or byte in the proof.
    pub step: Option<(Vec<Lit>, u64)>,
}

impl Blame {
    pub fn of_step(fault: Fault, step: Step<'_>, place: u64) -> Blame {
        let (Step::Add(Lemma { lits, .. }) | Step::Delete { lits, .. }) = step;
        Blame { fault, step: Some((lits.to_vec(), place)) }
    }
}

impl From<Fault> for Blame {
    fn from(fault: Fault) -> Blame {
        Blame { fault, step: None }
    }
}

/// Spells out a clause for a message, or only its start if it is long.
pub fn spelled(clause: &[Lit]) -> String {
    const MOST: usize = 12;
    let words: String = clause.iter().take(MOST).map(|lit| format!("{lit} ")).collect();
    format!("`{words}{}0`", if clause.len() > MOST { "... " } else { "" })
}

/// Why a certificate does not prove its claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault}")]
pub struct Rejection {
    #[doc(hidden)]
    pub fault: Fault,
}

impl From<Fault> for Rejection {
    fn from(fault: Fault) -> Rejection {
        Rejection { fault }
    }
}
