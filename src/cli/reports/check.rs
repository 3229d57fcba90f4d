//! The result of `check`, in the lines that other checkers print or as JSON.

use serde::Serialize;
use serde_json::{Value, json};

use crate::base::text::{counted, without_success};
use crate::checking::{Cause, CheckError, CheckedShard, Established, Proved, SecondChecker};
use crate::cli::{Assumptions, CommandError, ErrorKind, Interruption, console};
use crate::formats::certificate::{Dialect, Kind};

const NOT_VERIFIED: &str = "NOT VERIFIED";
pub const NO_LRAT_OF_MODEL: &str = "warning: a model has no LRAT form, so --emit-lrat writes nothing";

#[derive(Serialize)]
pub struct CheckReport {
    /// The words of the `s` line.
    #[serde(skip)]
    status: &'static str,
    /// The text of the `c` lines before it.
    #[serde(skip)]
    comment: String,
    #[serde(flatten)]
    fields: Value,
    /// A cost may be too large for a number among the other fields.
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<u128>,
}

impl CheckReport {
    fn new(status: &'static str, comment: String, fields: Value) -> CheckReport {
        CheckReport { status, comment, fields, cost: None }
    }

    pub fn accepted(established: &Established, assumed: &Assumptions) -> CheckReport {
        let condition = assumed.suffix();
        let report = match established {
            Established::Verdict(checked) => CheckReport::verdict(&checked.proved, checked.kind, &condition),
            Established::ModelCount(models) => CheckReport::count(*models, &condition),
            Established::Optimum(cost) => CheckReport::optimum(*cost, &condition),
            Established::Cost(kind, cost) => CheckReport::cost(*cost, *kind, &condition),
            Established::Lemmas(lemmas, dialect) => CheckReport::derivation(*lemmas, *dialect, &condition),
        };
        report.under(assumed)
    }

    pub fn of_folder(proved: &Proved, assumed: &Assumptions) -> CheckReport {
        let Proved::Unsatisfiable(proof) = proved else {
            return CheckReport::verdict(proved, Kind::Witness, &assumed.suffix()).under(assumed);
        };
        let (condition, lemmas) = (assumed.suffix(), proof.lemmas());
        let all = counted(lemmas, "lemma");
        let comment = format!(
            "unsatisfiable{condition}: the preprocessing, each cube and their cover checked, with {all}"
        );
        let fields =
            json!({"verified": true, "verdict": "unsat", "format": "cubes", "lemmas": lemmas, "lrat": null});
        CheckReport::new("VERIFIED", comment, fields).under(assumed)
    }

    /// The field `verified` is false, since a program may take it for a verdict.
    pub fn of_shard(checked: &CheckedShard, assumed: &Assumptions) -> CheckReport {
        let CheckedShard { shard, own_cubes, cubes, hash, lacks_second_check } = checked;
        let all = counted(*cubes, "cube");
        let mut comment =
            format!("shard {shard} holds: the preprocessing, the cover and {own_cubes} of {all} checked");
        comment +=
            &format!("\nc there is no model{} if every shard holds with the hash {hash}", assumed.suffix());
        if *lacks_second_check {
            comment +=
                "\nc the second checker is not given this preprocessing, which needs a check without --shard";
        }
        let fields = json!({
            "verified": false,
            "shard": shard.to_string(),
            "verdict": null,
            "format": "cubes",
            "cubes": own_cubes,
            "hash": hash,
            "lacks_second_check": lacks_second_check,
        });
        CheckReport::new("SHARD", comment, fields).under(assumed)
    }

    fn under(mut self, assumed: &Assumptions) -> CheckReport {
        if let Some(numbers) = assumed.numbers() {
            self.fields["assumptions"] = json!(numbers);
        }
        self
    }

    fn verdict(proved: &Proved, kind: Kind, condition: &str) -> CheckReport {
        let format = kind.name();
        let (verdict, lemmas) = match proved {
            Proved::Satisfiable(_) => ("sat", None),
            Proved::Unsatisfiable(proof) => ("unsat", Some(proof.lemmas())),
        };
        let comment = match lemmas {
            None => format!("satisfiable{condition}: the {format} satisfies every clause"),
            Some(lemmas) => {
                format!(
                    "unsatisfiable{condition}: {} of the {format} proof checked",
                    counted(lemmas, "lemma")
                )
            }
        };
        let fields =
            json!({"verified": true, "verdict": verdict, "format": format, "lemmas": lemmas, "lrat": null});
        CheckReport::new("VERIFIED", comment, fields)
    }

    fn count(models: u64, condition: &str) -> CheckReport {
        let comment = format!(
            "exactly {}{condition}: each is checked, and so is the proof that there is no other",
            counted(models, "model")
        );
        let verdict = if models > 0 { "sat" } else { "unsat" };
        let fields = json!({"verified": true, "verdict": verdict, "format": "census", "models": models});
        CheckReport::new("VERIFIED", comment, fields)
    }

    fn optimum(cost: Option<u128>, condition: &str) -> CheckReport {
        let (verdict, comment) = match cost {
            Some(cost) => (
                "optimum",
                format!(
                    "optimum {cost}{condition}: the model is checked, and so is the proof that none is cheaper"
                ),
            ),
            None => (
                "unsat",
                format!("unsatisfiable{condition}: the proof that the hard clauses have no model is checked"),
            ),
        };
        let fields = json!({"verified": true, "verdict": verdict, "format": "optimum"});
        CheckReport { cost, ..CheckReport::new("VERIFIED", comment, fields) }
    }

    fn cost(cost: u128, kind: Kind, condition: &str) -> CheckReport {
        let format = kind.name();
        let comment =
            format!("satisfiable{condition}: the {format} satisfies every hard clause, and costs {cost}");
        let fields = json!({"verified": true, "verdict": "sat", "format": format});
        CheckReport { cost: Some(cost), ..CheckReport::new("VERIFIED", comment, fields) }
    }

    pub fn implication([first, second]: [String; 2], shared: usize, is_mutual: bool) -> CheckReport {
        let (result, words) = if is_mutual {
            ("same", format!("{first} and {second} allow the same assignments"))
        } else {
            ("implies", format!("{second} allows all that {first} does"))
        };
        let fields = json!({"verified": true, "verdict": null, "result": result, "format": "equivalence", "shared": shared});
        CheckReport::new("VERIFIED", format!("{words}, on {}", counted(shared, "shared variable")), fields)
    }

    /// The field `verified` is false, since a program may take it for a verdict.
    fn derivation(lemmas: u64, dialect: Dialect, condition: &str) -> CheckReport {
        let format = dialect.name();
        let comment = format!(
            "every lemma of the {format} proof holds{condition}: {lemmas} checked\nc none is the empty clause, so no verdict is proved"
        );
        let fields = json!({"verified": false, "derivation": true, "verdict": null, "format": format, "lemmas": lemmas});
        CheckReport::new("DERIVATION", comment, fields)
    }

    pub fn rejected(certificate_name: &str, error: &CheckError) -> CheckReport {
        let mut comment = format!("{certificate_name}: {error}");
        if let Some(Kind::Proof(format)) = error.kind.filter(|_| error.cause != Cause::Unconfirmed) {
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
            "reason": without_success(&error.reason),
            "line": error.line(),
            "byte": error.byte(),
            "lemma": lemma,
        });
        CheckReport::new(NOT_VERIFIED, comment, fields)
    }

    pub fn interrupted(interruption: Interruption) -> CheckReport {
        let comment = interruption.to_string();
        let fields = json!({"verified": false, "kind": ErrorKind::from(interruption), "reason": comment});
        CheckReport::new(NOT_VERIFIED, comment, fields)
    }

    pub fn add_lrat(&mut self, how: &str, file_name: &str, dialect: Dialect) {
        self.comment += &format!("\nc {how} {} written to {file_name}", dialect.name());
        self.fields["lrat"] = json!(file_name);
        self.fields["lrat_format"] = json!(dialect.name());
    }

    pub fn is_accepted(&self) -> bool {
        self.status != NOT_VERIFIED
    }

    pub fn print(mut self, wants_json: bool, checker: Option<&SecondChecker>) -> Result<(), CommandError> {
        if let Some(checker) = checker.filter(|checker| self.is_accepted() && checker.confirmed() > 0) {
            self.comment += &format!("\nc the checker `{}` accepts it too", checker.program());
            self.fields["checker"] = json!(checker.program());
        }
        console::print_result(wants_json, &self, |out| {
            writeln!(out, "c {}\ns {}", without_success(&self.comment), self.status)
        })
    }
}
