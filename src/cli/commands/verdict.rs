//! `solve` and `intersect` share this code, which decides a formula and puts its certificate in place.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use crate::cli::flags::{FormatArgs, PrintArgs};
use crate::cli::reports::names::VariableLabels;
use crate::cli::reports::sum::SumReport;
use crate::cli::reports::verdict::{ReportedVerdict, VerdictReport};
use crate::cli::{
    AssumeArgs, CommandError, NamedOutput, ReadArgs, Supervisor, console, flags, inputs, outputs,
};
use crate::formats::dimacs::Dimacs;
use crate::gate::Role;
use crate::solving::{self, Intersection, SolveOptions, Verdict};

/// The flags of every command that gives a verdict.
#[derive(Args, Clone)]
pub struct VerdictArgs {
    /// Write the witness here if the formula is satisfiable; `-` prints it in place of the verdict
    #[arg(long, value_name = "FILE")]
    pub witness: Option<PathBuf>,
    #[command(flatten)]
    pub format: FormatArgs,
    /// Answer unknown after this long
    #[arg(long, alias = "time", value_name = "SECONDS", value_parser = flags::seconds)]
    pub timeout: Option<Duration>,
    #[command(flatten)]
    pub reading: ReadArgs,
    #[command(flatten)]
    pub printing: PrintArgs,
    /// Remarks on the call itself, which are printed as `c` lines.
    #[arg(skip)]
    pub notes: Vec<String>,
    /// The file that the formula is read from, if it is just one.
    #[arg(skip)]
    pub source: Option<PathBuf>,
    #[arg(skip)]
    pub assuming: AssumeArgs,
    #[arg(skip)]
    pub wants_names: bool,
    #[arg(skip)]
    pub wants_stats: bool,
}

impl VerdictArgs {
    /// Decides the formula that `read` gives, puts its certificate in place and prints the verdict.
    pub fn run(
        self,
        proof: Option<PathBuf>,
        options: SolveOptions,
        read: impl FnOnce() -> Result<(Dimacs, Option<Intersection>), CommandError> + Send + 'static,
    ) -> Result<u8, CommandError> {
        outputs::spare_formulas(proof.iter().chain(&self.witness))?;
        // Standard output may be for a certificate or a verdict alone.
        let has_comments =
            !self.printing.quiet && !self.printing.json && self.witness.as_deref() != Some(Path::new("-"));
        if !has_comments {
            for note in &self.notes {
                console::note(&format!("c {note}"));
            }
        }
        let options =
            SolveOptions { new_variables: self.format.allows_new_variables(proof.as_deref()), ..options };
        let args = self.clone();
        let supervisor =
            Supervisor::new(self.timeout).quiet_if(self.printing.quiet).with_stats_if(self.wants_stats);
        let finished =
            supervisor.run_solver(options, move |options| args.work(proof.as_deref(), options, read));
        let report = match finished {
            Ok(finished) => {
                let (mut report, certificate) = finished?;
                let takes_stdout = certificate.as_ref().is_some_and(|file| file.output.is_stdout());
                report.certificate = certificate.map(NamedOutput::commit).transpose()?;
                // A proof may be followed by `c` and `s` lines, as Kissat's is; JSON may not.
                if takes_stdout && report.verdict == ReportedVerdict::Sat {
                    return Ok(report.exit_code());
                }
                report
            }
            Err(interruption) => VerdictReport::interrupted(interruption),
        };
        console::print_result(self.printing.json, &report, |out| {
            for note in self.notes.iter().filter(|_| has_comments) {
                writeln!(out, "c {note}")?;
            }
            report.write(!self.printing.quiet, out)
        })?;
        Ok(report.exit_code())
    }

    /// Returns the report, and the certificate that is ready to be put in place.
    fn work(
        &self,
        proof: Option<&Path>,
        options: &SolveOptions,
        read: impl FnOnce() -> Result<(Dimacs, Option<Intersection>), CommandError>,
    ) -> Result<(VerdictReport, Option<NamedOutput>), CommandError> {
        let format = proof.map(|path| self.format.for_file(path)).transpose()?;
        outputs::require_fitting_name(Role::WITNESS, self.witness.as_deref())?;
        let mut proof = proof.map(NamedOutput::create).transpose()?;
        let mut witness = self.witness.as_deref().map(NamedOutput::create).transpose()?;
        options.progress.begin("reading");
        let (mut file, intersection) = read()?;
        let assumed = self.assuming.add_to(&mut file)?;
        let outcome = match proof.as_mut().zip(format) {
            Some((proof, format)) => {
                solving::solve_in_dialect(&file.formula, options, format, &mut proof.output)
                    .map_err(|error| CommandError::solving(error, &proof.name))?
            }
            None => solving::solve(&file.formula, options)?,
        };
        let certificate = match &outcome.verdict {
            Verdict::Satisfiable(model) => {
                if let Some(file) = &mut witness {
                    file.fill(|out| model.witness().write_json(out))?;
                }
                witness
            }
            Verdict::Unsatisfiable(_) => proof,
            Verdict::Unknown => None,
        };
        let sum = outcome.argument().filter(|_| self.printing.json || !self.printing.quiet).map(|argument| {
            let lines_in = |path| inputs::clause_lines(path, &file.formula, &assumed.lits);
            SumReport::new(argument, &file, self.source.as_deref().and_then(lines_in).as_deref())
        });
        let mut report = VerdictReport::new(&file, outcome, format, &assumed);
        if let Some(model) = report.model.as_ref().filter(|_| self.wants_names) {
            report.names = Some(VariableLabels::of(&file).named(model.literals()));
        }
        report.model.take_if(|_| self.printing.no_model);
        report.sum = sum;
        report.intersection = intersection;
        Ok((report, certificate))
    }
}
