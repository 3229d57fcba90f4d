//! The flags that several commands share.

use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::assuming::AssumeArgs;
use super::error::CommandError;
use super::outputs;
use super::projecting::ProjectArgs;
use crate::base::pool::Shard;
use crate::base::subprocess::OutsideCommand;
use crate::checking::SecondChecker;
use crate::formats::certificate::{Dialect, ProofFormat, Rule, Syntax};
use crate::formats::dimacs::ReadOptions;
use crate::solving::{Engine, SolveOptions};

#[derive(Args, Clone, Copy)]
pub struct ReadArgs {
    /// Read a file that has fewer clauses than its header declares
    #[arg(long)]
    relaxed: bool,
}

impl ReadArgs {
    pub fn options(self) -> ReadOptions {
        ReadOptions::relaxed_if(self.relaxed)
    }
}

#[derive(Args, Clone)]
pub struct FormatArgs {
    /// The proof's format [default: by the ending of its name; otherwise drat, and lrat in `certify`]
    #[arg(long, value_enum, value_name = "FORMAT")]
    proof_format: Option<FormatArg>,
    /// Write the proof in the binary encoding
    #[arg(long, overrides_with = "no_binary")]
    binary: bool,
    /// Write the proof as text, which is the default
    #[arg(long)]
    no_binary: bool,
    /// The proof must define no variables, whatever its format.
    #[arg(skip)]
    keeps_to_variables: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatArg {
    /// Lemmas and deletions
    Drat,
    /// With hints, which makes it quick to check
    Lrat,
    /// DRAT without new variables, so sums, symmetries and adders are not used
    #[value(alias = "drup")]
    Rup,
    /// DRAT that keeps the PR witnesses of an outside solver
    Dpr,
    /// The same with hints
    Lpr,
    /// DRAT that keeps SR witnesses, which makes a proof by symmetry much shorter
    Dsr,
    /// The same with hints
    Lsr,
}

impl FormatArgs {
    pub fn for_file(&self, path: &Path) -> Result<Dialect, CommandError> {
        outputs::proof_dialect(path, self.asked(), ProofFormat::Drat.into(), self.binary)
    }

    /// Returns whether a proof may define variables. `path` is `None` if Tierce names the file itself.
    pub fn allows_new_variables(&self, path: Option<&Path>) -> bool {
        !self.keeps_to_variables
            && self.proof_format != Some(FormatArg::Rup)
            && !path.is_some_and(Dialect::names_rup)
    }

    /// Asks for LRAT without new variables, since some checkers, such as Lean's, know only the formula's.
    pub fn ask_for_plain_lrat(&mut self) {
        self.proof_format = Some(FormatArg::Lrat);
        self.keeps_to_variables = true;
    }

    pub fn or_lrat(&self) -> Dialect {
        Dialect { is_binary: self.binary, ..self.asked().unwrap_or(ProofFormat::Lrat.into()) }
    }

    fn asked(&self) -> Option<Dialect> {
        Some(match self.proof_format? {
            FormatArg::Drat | FormatArg::Rup => Dialect::text(Syntax::Bare, Rule::Rat),
            FormatArg::Lrat => Dialect::text(Syntax::Hinted, Rule::Rat),
            FormatArg::Dpr => Dialect::text(Syntax::Bare, Rule::Pr),
            FormatArg::Lpr => Dialect::text(Syntax::Hinted, Rule::Pr),
            FormatArg::Dsr => Dialect::text(Syntax::Bare, Rule::Sr),
            FormatArg::Lsr => Dialect::text(Syntax::Hinted, Rule::Sr),
        })
    }
}

#[derive(Args)]
pub struct CheckerArgs {
    /// Accept a proof only if this program prints `s VERIFIED` or `s VERIFIED UNSAT` for it too. It gets
    /// strict DIMACS and text LRAT as its last arguments, or in place of {cnf} and {proof}
    #[arg(long, value_name = "CMD")]
    pub checker: Option<SecondChecker>,
}

#[derive(Args)]
pub struct EngineArgs {
    /// Which engines may decide
    #[arg(long, value_enum, default_value_t = EngineArg::Auto)]
    engine: EngineArg,
    /// Ask this solver instead, and check its answer. It gets a formula and a file for the proof
    /// as its last arguments, or in place of {cnf} and {proof}; {result} is MiniSat's result file
    #[arg(long, value_name = "CMD")]
    solver: Option<OutsideCommand>,
    #[command(flatten)]
    reasoning: ReasoningArgs,
}

/// The flags for the passes and engines, which `simplify` has too.
#[derive(Args)]
pub struct ReasoningArgs {
    /// Do not break symmetries
    #[arg(long)]
    no_symmetry: bool,
    #[command(flatten)]
    memory: MemoryArgs,
}

impl ReasoningArgs {
    pub fn options(&self) -> SolveOptions {
        SolveOptions { symmetry: !self.no_symmetry, ..self.memory.options() }
    }
}

#[derive(Args)]
pub struct MemoryArgs {
    /// The memory that wide tiers, sums, symmetry, adders and the cache of a count may each take
    #[arg(long, value_name = "MIB", default_value_t = crate::solving::engines::buckets::DEFAULT_MEMORY >> 20)]
    table_memory: u64,
}

impl MemoryArgs {
    pub fn options(&self) -> SolveOptions {
        SolveOptions { table_memory: self.table_memory.min(1 << 40) << 20, ..SolveOptions::default() }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineArg {
    /// The tiers where they decide, otherwise CaDiCaL
    Auto,
    /// The tiers alone, which may answer unknown; with --solver, the tiers first
    Tiers,
    /// CaDiCaL or the outside solver alone
    Cdcl,
    /// The paper's pipeline, for study: group, clear, filter, search
    Vfr,
}

impl EngineArgs {
    pub fn options(&self) -> SolveOptions {
        let engine = match self.engine {
            EngineArg::Auto => Engine::Auto,
            EngineArg::Tiers => Engine::Tiers,
            EngineArg::Cdcl => Engine::Cdcl,
            EngineArg::Vfr => Engine::Vfr,
        };
        SolveOptions { engine, solver: self.solver.clone(), ..self.reasoning.options() }
    }
}

#[derive(Args)]
pub struct CountingArgs {
    #[command(flatten)]
    pub assuming: AssumeArgs,
    #[command(flatten)]
    pub projecting: ProjectArgs,
    #[command(flatten)]
    pub memory: MemoryArgs,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    #[command(flatten)]
    pub reading: ReadArgs,
}

/// The flags that say how a verdict is printed.
#[derive(Args, Clone, Copy)]
pub struct PrintArgs {
    /// Print no comment lines and no progress
    #[arg(short, long)]
    pub quiet: bool,
    /// Print no model
    #[arg(short, long)]
    pub no_model: bool,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct StatsArgs {
    /// Print the work and the time of each pass and engine on standard error
    #[arg(long = "stats")]
    pub is_wanted: bool,
}

#[derive(Args, Default)]
pub struct JobsArgs {
    /// Work on this many threads [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl JobsArgs {
    pub fn count(&self) -> NonZeroUsize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }
}

/// The flags that divide files or cubes among threads and machines.
#[derive(Args)]
pub struct SharingArgs {
    #[command(flatten)]
    pub jobs: JobsArgs,
    /// Take only part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

impl SharingArgs {
    pub fn shard(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "give a number of seconds above 0, such as 30 or 0.5".into())
}
