//! Whether a certificate was verified: as other checkers say it, or as JSON.

use serde_json::{Value, json};

use crate::certificate::Kind;
use crate::cli::assuming::Assumed;
use crate::cli::console;
use crate::cli::failure::Failure;
use crate::cli::supervisor::Interruption;
use crate::text::counted;
use crate::verify::{CheckError, Proved};

pub enum Report {
    /// With the name of the LRAT file that was written.
    Verified {
        proved: Proved,
        kind: Kind,
        assumed: Assumed,
        lrat: Option<String>,
    },
    Counted {
        models: u64,
        assumed: Assumed,
    },
    /// With the name of the certificate.
    Rejected {
        name: String,
        error: CheckError,
    },
    Interrupted(Interruption),
}

impl Report {
    pub fn is_verified(&self) -> bool {
        matches!(self, Report::Verified { .. } | Report::Counted { .. })
    }

    pub fn print(&self, wants_json: bool) -> Result<(), Failure> {
        let (comment, fields) = match self {
            Report::Verified { proved, kind, assumed, lrat } => {
                verified(proved, *kind, assumed, lrat.as_deref())
            }
            Report::Counted { models, assumed } => count(*models, assumed),
            Report::Rejected { name, error } => rejected(name, error),
            Report::Interrupted(why) => {
                (why.to_string(), json!({"verified": false, "reason": why.to_string()}))
            }
        };
        if wants_json {
            return console::print_json(&fields);
        }
        let status = if self.is_verified() { "VERIFIED" } else { "NOT VERIFIED" };
        console::print(|out| writeln!(out, "c {comment}\ns {status}"))
    }
}

fn verified(proved: &Proved, kind: Kind, assumed: &Assumed, lrat: Option<&str>) -> (String, Value) {
    let format = kind.name();
    let (verdict, lemmas) = match proved {
        Proved::Satisfiable(_) => ("sat", None),
        Proved::Unsatisfiable(proof) => ("unsat", Some(proof.lemmas())),
    };
    let condition = assumed.suffix();
    let mut comment = match lemmas {
        None => format!("satisfiable{condition}: the {format} satisfies every clause"),
        Some(lemmas) => {
            format!("unsatisfiable{condition}: {} of the {format} proof checked", counted(lemmas, "lemma"))
        }
    };
    if let Some(name) = lrat {
        comment += &format!("\nc trimmed LRAT written to {name}");
    }
    let fields =
        json!({"verified": true, "verdict": verdict, "format": format, "lemmas": lemmas, "lrat": lrat});
    (comment, with_assumptions(fields, assumed))
}

fn count(models: u64, assumed: &Assumed) -> (String, Value) {
    let comment = format!(
        "exactly {}{}: each is checked, and so is the proof that there is no other",
        counted(models, "model"),
        assumed.suffix()
    );
    let verdict = if models > 0 { "sat" } else { "unsat" };
    let fields = json!({"verified": true, "verdict": verdict, "format": "census", "models": models});
    (comment, with_assumptions(fields, assumed))
}

fn with_assumptions(mut fields: Value, assumed: &Assumed) -> Value {
    if let Some(numbers) = assumed.numbers() {
        fields["assumptions"] = json!(numbers);
    }
    fields
}

fn rejected(name: &str, error: &CheckError) -> (String, Value) {
    let mut comment = format!("{name}: {error}");
    if let Some(Kind::Proof(format)) = error.kind {
        comment += &format!(
            "\nc read as {}; if that is wrong, give --format and --binary or --no-binary",
            format.name()
        );
    }
    let lemma: Option<Vec<i32>> =
        error.lemma.as_ref().map(|lits| lits.iter().map(|lit| lit.to_dimacs()).collect());
    let fields = json!({
        "verified": false,
        "format": error.kind.map(Kind::name),
        "reason": error.reason,
        "line": error.line(),
        "byte": error.byte(),
        "lemma": lemma,
    });
    (comment, fields)
}
