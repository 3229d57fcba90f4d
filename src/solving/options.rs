//! What a caller can choose about a run.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::kernel::Stats;
use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::base::subprocess::OutsideCommand;
use crate::formats::certificate::Rule;
use crate::solving::engines::cadical::Tuning;

/// The choice of which engines may decide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The tiers where they decide, and CaDiCaL for everything else.
    #[default]
    Auto,
    /// The tiers alone, which may answer unknown.
    Tiers,
    /// CaDiCaL alone.
    Cdcl,
    /// The pipeline of the paper, for study and comparison. It can take exponential time.
    Vfr,
}

/// How to solve. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Which engines may decide.
    pub engine: Engine,
    /// Ends the run with an unknown verdict when it fires.
    pub stop: Stop,
    /// The bytes that wide tiers, sums and passes may each take for their tables and their proof. The
    /// default is 1 GiB.
    pub table_memory: u64,
    /// Whether a proof may define new variables, as those of sums and adders do. The default is
    /// true. Without them, every lemma is RUP.
    pub new_variables: bool,
    /// Whether symmetries may be broken, which also takes `new_variables`. The default is true.
    pub symmetry: bool,
    /// The threads that may search. The default is one. With more, the certificate of a hard formula depends
    /// on their number, but never on timing.
    pub jobs: NonZeroUsize,
    /// An outside solver, which takes the place of CaDiCaL, and under [`Engine::Auto`] that of the tiers too.
    pub(crate) solver: Option<OutsideCommand>,
    /// The strongest rule that the proof's format holds, which is SR if no proof is written. Stronger steps
    /// are lowered. Solving sets this from its writer, and preprocessing lowers only afterwards.
    pub(crate) strongest_rule: Rule,
    pub(crate) tuning: Tuning,
    pub(crate) progress: Arc<Progress>,
    pub(crate) stats: Arc<Stats>,
}

impl Default for SolveOptions {
    fn default() -> SolveOptions {
        SolveOptions {
            engine: Engine::Auto,
            stop: Stop::new(),
            table_memory: crate::solving::engines::buckets::DEFAULT_MEMORY,
            new_variables: true,
            symmetry: true,
            jobs: NonZeroUsize::MIN,
            solver: None,
            strongest_rule: Rule::Sr,
            tuning: Tuning::default(),
            progress: Arc::default(),
            stats: Arc::default(),
        }
    }
}

impl SolveOptions {
    pub(crate) fn uses_cadical(&self) -> bool {
        self.solver.is_none() && matches!(self.engine, Engine::Auto | Engine::Cdcl)
    }

    /// Returns the options for counting and listing, where no technique may lose a model.
    pub(crate) fn without_symmetry(&self) -> SolveOptions {
        SolveOptions { symmetry: false, ..self.clone() }
    }

    pub(crate) fn until(stop: &Stop) -> SolveOptions {
        SolveOptions { stop: stop.clone(), ..SolveOptions::default() }
    }
}
