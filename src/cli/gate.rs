//! `tierce gate`: fails unless every claim has a certificate that checks.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::annotations::{self, Annotation, Region};
use super::choices::SplitArgs;
use super::failure::Failure;
use super::outputs::{self, NamedOutput};
use super::pool::Tally;
use super::supervisor::Supervisor;
use super::{args, console};
use crate::claims::{self, Ground, Judgement, Offence, Search, Stated};
use crate::diagnostic::Severity;
use crate::files;
use crate::text::{counted, io_reason, path_name, xml};

#[derive(Args)]
#[command(
    after_help = "A claim is an entry of a claims.json, a comment `c expect sat` or `c expect unsat`, or a solver's
output NAME.out or NAME.sol beside NAME.cnf.

Exit code: 0 if every claim is proved, 1 if not, 2 if the gate could not run.

Examples:
  tierce gate
  tierce gate encodings certs --format github --timeout 600
  tierce gate --shard 2/4 --format junit --output gate.xml"
)]
pub struct GateArgs {
    /// Folders to search, formulas and manifests
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write the report here, and print it as text too
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Pass if there is no claim at all
    #[arg(long)]
    allow_empty: bool,
    /// Check DRAT by the definition, as `check --strict` does
    #[arg(long)]
    strict: bool,
    /// Fail a certificate whose check takes longer
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds)]
    timeout: Option<Duration>,
    /// Do not search what matches this pattern, written as in .gitignore
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    /// The folder that a manifest's paths must stay within [default: its git repository]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[command(flatten)]
    split: SplitArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    Github,
    Junit,
    Sarif,
}

impl GateArgs {
    pub fn wants_json(&self) -> bool {
        self.output.is_none() && (self.json || self.format == Format::Json)
    }
}

pub fn run(args: GateArgs) -> Result<u8, Failure> {
    let format = if args.json { Format::Json } else { args.format };
    outputs::keep_apart(
        &args.paths.iter().map(PathBuf::as_path).collect::<Vec<_>>(),
        &[args.output.as_deref()],
    )?;
    args.output.as_deref().into_iter().try_for_each(outputs::spare_formula)?;
    let output = args.output.as_deref().map(NamedOutput::create).transpose()?;
    let tally = Arc::new(Tally::default());
    let shown = Arc::clone(&tally);
    let report = Report(Supervisor::default().run(|| shown.describe(), move || work(&args, &tally))??);
    report.0.iter().for_each(|judgement| console::warn(&judgement.warnings));
    match output {
        Some(mut output) if !output.output.is_stdout() => {
            output.fill(|out| report.write(format, out))?;
            output.commit()?;
            console::print(|out| report.write(Format::Text, out))?;
        }
        _ => console::print(|out| report.write(format, out))?,
    }
    Ok(u8::from(report.offences().next().is_some()))
}

fn work(args: &GateArgs, tally: &Tally) -> Result<Vec<Judgement>, Failure> {
    let unlisted = |path: &Path, error| {
        Failure::new(
            format!("cannot search {}: {}", path_name(path), io_reason(&error)),
            "check the path and its permissions",
        )
    };
    let mut search = Search::default();
    search.excluded.clone_from(&args.exclude);
    search.root = args
        .root
        .as_ref()
        .map(|root| std::fs::canonicalize(root).map_err(|error| unlisted(root, error)))
        .transpose()?;
    let mut subjects = search.run(&args.paths).map_err(|(path, error)| unlisted(path, error))?;
    let found = tally.map(&subjects, args.split.jobs(), |subject| subject.look_around(), |_| {});
    for (subject, (claims, offences)) in subjects.iter_mut().zip(found) {
        subject.claims.extend(claims);
        subject.offences.extend(offences);
    }
    if let Some(output) = args.output.as_deref().filter(|output| output.is_file()) {
        let files: Vec<PathBuf> = subjects.iter().flat_map(|subject| subject.files()).collect();
        outputs::keep_apart(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), &[Some(output)])?;
    }
    subjects.retain(|subject| !subject.claims.is_empty() || !subject.offences.is_empty());
    if subjects.is_empty() && !args.allow_empty {
        let path = files::located(&args.paths[0]).map_err(|error| unlisted(&args.paths[0], error))?;
        let remedy = "run `tierce certify PATH` on your formulas, or `tierce gate --allow-empty`";
        let offence = Offence::new(
            Ground::NoClaims,
            &path,
            "there are no claims, so nothing was checked".into(),
            remedy.into(),
        );
        return Ok(vec![Judgement {
            formula: offence.file.clone(),
            offences: vec![offence],
            ..Judgement::default()
        }]);
    }
    let judge = |subject: &_| claims::judge(subject, args.strict, args.timeout);
    Ok(tally.map(&args.split.share(subjects), args.split.jobs(), judge, |_| {}))
}

struct Report(Vec<Judgement>);

impl Report {
    fn offences(&self) -> impl Iterator<Item = &Offence> {
        self.0.iter().flat_map(|judgement| &judgement.offences)
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let annotations: Vec<Annotation> = self.offences().map(annotation).collect();
        match format {
            Format::Text => {
                self.offences().try_for_each(|offence| writeln!(out, "{}\n", spelled(offence)))?
            }
            Format::Github => annotations::write_github(out, &annotations)?,
            Format::Json => return writeln!(out, "{}", self.json(&annotations)),
            Format::Sarif => return writeln!(out, "{}", annotations::sarif(&annotations)),
            Format::Junit => return self.write_junit(out),
        }
        let passed = self.0.iter().filter(|judgement| judgement.offences.is_empty());
        let (formulas, claims) =
            passed.fold((0, 0), |(formulas, claims), judgement| (formulas + 1, claims + judgement.claims));
        let proved = format!("{} about {} proved", counted(claims, "claim"), counted(formulas, "formula"));
        match annotations.len() {
            0 => writeln!(out, "gate passed: {proved}"),
            count => writeln!(out, "gate failed: {}; {proved}", counted(count, "failure")),
        }
    }

    fn json(&self, failures: &[Annotation]) -> serde_json::Value {
        let formulas = self.0.iter().filter(|judgement| judgement.claims > 0).map(|judgement| {
            json!({
                "file": judgement.formula.to_string_lossy(),
                "claims": judgement.claims,
                "claimed": judgement.is_satisfiable.map(Stated::of),
                "proved": judgement.offences.is_empty(),
 "warnings": judgement.warnings.iter().map(|warning| &warning.0).collect::<Vec<_>>(),
                "certificates": judgement.certificates.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>(),
            })
        });
        json!({"passed": failures.is_empty(), "formulas": formulas.collect::<Vec<_>>(), "failures": failures})
    }

    fn write_junit(&self, out: &mut dyn Write) -> io::Result<()> {
        let failed = self.0.iter().filter(|judgement| !judgement.offences.is_empty()).count();
        let counts = format!(r#"name="tierce gate" tests="{}" failures="{failed}" errors="0""#, self.0.len());
        writeln!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>"
        )?;
        for judgement in &self.0 {
            let name = xml(&judgement.formula.to_string_lossy());
            write!(out, r#"    <testcase classname="tierce.gate" name="{name}" file="{name}">"#)?;
            if let Some(first) = judgement.offences.first() {
                let texts: Vec<String> = judgement.offences.iter().map(spelled).collect();
                let lines: Vec<String> = texts.iter().flat_map(|text| text.lines()).map(xml).collect();
                let (code, message) = (first.ground.describe().0, xml(&first.message));
                write!(out, r#"<failure type="{code}" message="{message}">{}</failure>"#, lines.join("\n"))?;
            }
            writeln!(out, "</testcase>")?;
        }
        writeln!(out, "  </testsuite>\n</testsuites>")
    }
}

fn spelled(offence: &Offence) -> String {
    let line = offence.line.map_or(String::new(), |line| format!(":{line}"));
    let code = offence.ground.describe().0;
    format!(
        "error[{code}]: {}{line}: {}\n  = help: {}",
        path_name(&offence.file),
        offence.message,
        offence.remedy
    )
}

fn annotation(offence: &Offence) -> Annotation {
    let (code, explanation) = offence.ground.describe();
    Annotation {
        file: offence.file.to_string_lossy().into_owned(),
        region: offence.line.map(|line| Region { line, column: 1, end_line: line, end_column: 2 }),
        severity: Severity::Error,
        code,
        explanation,
        message: offence.message.clone(),
        remedy: offence.remedy.clone(),
        related: Vec::new(),
    }
}
