//! An obligation as a manifest stores it, with the paths and hashes of its formula and its certificate.
//!
//! A reader ignores the fields that it does not know, so an old one would take `unsat` with `assuming` for
//! the formula's plain verdict. That is why anything else has another word in `verdict`, and why `assuming`
//! and `models` mean nothing beside a plain `sat` or `unsat`.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use tierce_checker::Lit;

use super::comparison::ComparisonGoal;
use super::{Goal, Obligation, count, verdict};

const ASSUMING: &str = "assuming";
const MODELS: &str = "models";
/// A cost is stored as a string of digits, since it may be too large for a reader's numbers.
const COST: &str = "cost";
const OTHER: &str = "other";

/// Paths are relative to the manifest's folder, with `/` between their parts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Entry {
    pub formula: String,
    pub formula_sha256: Option<String>,
    pub obligation: Obligation,
    /// Whether the entry is stored as a plain `sat` or `unsat`, and not as one that assumes an empty list.
    pub is_plain_verdict: bool,
    pub certificate: Option<String>,
    pub certificate_sha256: Option<String>,
    /// The fields that this version does not know.
    pub others: Map<String, Value>,
}

impl Entry {
    /// Returns the obligation, unless it is the formula's own verdict.
    pub fn query(&self) -> Option<&Obligation> {
        (!self.is_plain_verdict).then_some(&self.obligation)
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    formula: String,
    formula_sha256: Option<String>,
    verdict: StoredGoal,
    certificate: Option<String>,
    certificate_sha256: Option<String>,
    #[serde(flatten)]
    others: Map<String, Value>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredGoal {
    Sat,
    Unsat,
    SatAssuming,
    UnsatAssuming,
    Count,
    Optimum,
    SameAs,
    Implies,
}

impl TryFrom<Stored> for Entry {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Entry, &'static str> {
        let Stored { formula, formula_sha256, certificate, certificate_sha256, mut others, .. } = stored;
        let goal = match stored.verdict {
            StoredGoal::Sat | StoredGoal::SatAssuming => verdict::goal(true),
            StoredGoal::Unsat | StoredGoal::UnsatAssuming => verdict::goal(false),
            StoredGoal::Count => {
                let models = others.remove(MODELS).and_then(|models| models.as_u64());
                count::goal(models.ok_or("`models` must be a whole number")?)
            }
            StoredGoal::Optimum => {
                let cost = others
                    .remove(COST)
                    .and_then(|cost| cost.as_u64().map(u128::from).or_else(|| cost.as_str()?.parse().ok()));
                Obligation::of_optimum(Some(cost.ok_or("`cost` must be a whole number")?)).goal
            }
            StoredGoal::SameAs | StoredGoal::Implies => {
                let Some(Value::String(path)) = others.remove(OTHER) else {
                    return Err("`other` must be a path");
                };
                Goal::Comparison(ComparisonGoal {
                    path,
                    is_mutual: matches!(stored.verdict, StoredGoal::SameAs),
                })
            }
        };
        let is_plain_verdict = matches!(stored.verdict, StoredGoal::Sat | StoredGoal::Unsat);
        let assumed = match goal {
            Goal::Verdict(_) | Goal::Count(_) if !is_plain_verdict => {
                others.remove(ASSUMING).and_then(literals)
            }
            Goal::Optimum(_) | Goal::Comparison(_) if others.contains_key(ASSUMING) => {
                return Err("only a verdict or a count can have `assuming`");
            }
            _ => Some(Vec::new()),
        };
        let obligation =
            Obligation { goal, assumed: assumed.ok_or("`assuming` must be a list of literals")? };
        Ok(Entry {
            formula,
            formula_sha256,
            obligation,
            is_plain_verdict,
            certificate,
            certificate_sha256,
            others,
        })
    }
}

fn literals(list: Value) -> Option<Vec<Lit>> {
    serde_json::from_value::<Vec<i32>>(list).ok()?.into_iter().map(Lit::from_dimacs).collect()
}

impl From<Entry> for Stored {
    fn from(entry: Entry) -> Stored {
        let Entry {
            formula, formula_sha256, obligation, certificate, certificate_sha256, mut others, ..
        } = entry;
        if !entry.is_plain_verdict && matches!(obligation.goal, Goal::Verdict(_) | Goal::Count(_)) {
            others.insert(ASSUMING.into(), obligation.assumed.iter().map(|lit| lit.to_dimacs()).collect());
        }
        let verdict = match obligation.goal {
            Goal::Verdict(goal) => match (goal.is_satisfiable, entry.is_plain_verdict) {
                (true, true) => StoredGoal::Sat,
                (false, true) => StoredGoal::Unsat,
                (true, false) => StoredGoal::SatAssuming,
                (false, false) => StoredGoal::UnsatAssuming,
            },
            Goal::Count(goal) => {
                others.insert(MODELS.into(), json!(u64::try_from(goal.0).ok()));
                StoredGoal::Count
            }
            Goal::Optimum(goal) => {
                others.insert(COST.into(), json!(goal.0.map(|cost| cost.to_string())));
                StoredGoal::Optimum
            }
            Goal::Comparison(ComparisonGoal { path, is_mutual }) => {
                others.insert(OTHER.into(), json!(path));
                if is_mutual { StoredGoal::SameAs } else { StoredGoal::Implies }
            }
        };
        Stored { formula, formula_sha256, verdict, certificate, certificate_sha256, others }
    }
}
