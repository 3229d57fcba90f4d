//! The backbone, one literal a line or as JSON.

use std::io::{self, Write};

use serde::Serialize;
use tierce_checker::Lit;

use crate::base::text::printable;
use crate::cli::Assumptions;
use crate::formats::dimacs::Dimacs;
use crate::solving::Backbone;

#[derive(Serialize)]
pub struct ForcedReport {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<Vec<i32>>,
    /// This is null if there is no model.
    forced: Option<Vec<ForcedLiteral>>,
}

#[derive(Serialize)]
struct ForcedLiteral {
    literal: i32,
    /// The name of the literal's variable.
    name: Option<String>,
}

impl ForcedReport {
    /// Returns `None` if the backbone is not known.
    pub fn new(backbone: Backbone, file: &Dimacs, assumed: &Assumptions) -> Option<ForcedReport> {
        let named =
            |lit: Lit| ForcedLiteral { literal: lit.to_dimacs(), name: file.name(lit.var()).map(Into::into) };
        let (verdict, forced) = match backbone {
            Backbone::Forced(lits) => ("sat", Some(lits.into_iter().map(named).collect())),
            Backbone::Unsatisfiable(_) => ("unsat", None),
            Backbone::Unknown => return None,
        };
        Some(ForcedReport { verdict, assumptions: assumed.numbers(), forced })
    }

    pub fn has_model(&self) -> bool {
        self.forced.is_some()
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for ForcedLiteral { literal, name } in self.forced.iter().flatten() {
            match name {
                Some(name) => writeln!(out, "{literal} {}", printable(name))?,
                None => writeln!(out, "{literal}")?,
            }
        }
        Ok(())
    }
}
