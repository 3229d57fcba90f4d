//! The comments that `simplify` carries over to the smaller formula: what to count, and the claims.
//! Freezing their variables keeps their meaning.

use std::io::{self, Write};
use std::path::Path;

use tierce_checker::Var;

use super::console;
use crate::base::stop::Stop;
use crate::base::text::{counted, path_name};
use crate::formats::dimacs::directives::{BadDirective, Topic};
use crate::formats::dimacs::expectation::Expectation;
use crate::formats::dimacs::query::Prediction;
use crate::formats::dimacs::{Dimacs, Warning, Weights};
use crate::gate::claims::{Claim, Need, condition};

pub struct Carried<'a> {
    file: &'a Dimacs,
    measure: Option<Measure>,
    /// Each claim, with whether its comment opens with `expect`.
    claims: Vec<(Claim, bool)>,
}

struct Measure {
    projection: Vec<Var>,
    /// The weighted variables outside the projection that it determines.
    determined: Vec<Var>,
    weights: Weights,
}

impl<'a> Carried<'a> {
    /// Warns of the comments that cannot be kept.
    pub fn of(file: &'a Dimacs, path: &Path) -> Carried<'a> {
        let measure = Measure::of(file).unwrap_or_else(|bad| {
            console::warn(&[Warning(*bad.in_file(&path_name(path)).0)]);
            None
        });
        match &measure {
            Some(measure) => console::note(&format!(
                "note: freezing the {} of the file's projection",
                counted(measure.projection.len(), "variable")
            )),
            None if file.directives.is_empty() => {}
            None => console::note(
                "warning: without a projection the count changes, so what the comments say of it is dropped",
            ),
        }
        let mut claims = Vec::new();
        for (expectation, line) in &file.expectations {
            match carried_claim(file, expectation, measure.is_some()) {
                Ok(claim) => claims.push(claim),
                Err(why) => console::note(&format!(
                    "warning: {}:{line}: this claim is dropped, {why}",
                    path_name(path)
                )),
            }
        }
        Carried { file, measure, claims }
    }

    /// Returns the variables that must be frozen.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        let counted =
            self.measure.iter().flat_map(|measure| measure.projection.iter().chain(&measure.determined));
        counted.copied().chain(self.claims.iter().flat_map(|(claim, _)| &claim.assumed).map(|lit| lit.var()))
    }

    pub fn write(&self, renamed: impl Fn(Var) -> Var, out: &mut dyn Write) -> io::Result<()> {
        for (claim, is_explicit) in &self.claims {
            let opening = if *is_explicit { "expect" } else { "verdict:" };
            write!(out, "c {opening} {}", claim.words)?;
            if !claim.assumed.is_empty() {
                let numbers = claim.assumed.iter().map(|lit| lit.with_var(renamed(lit.var())).to_string());
                write!(
                    out,
                    " assuming {} #{}",
                    numbers.collect::<Vec<_>>().join(", "),
                    condition(&claim.assumed, self.file)
                )?;
            }
            writeln!(out)?;
        }
        let Some(Measure { projection, determined, weights }) = &self.measure else { return Ok(()) };
        let numbers = |vars: &[Var]| vars.iter().map(|&var| format!("{} ", renamed(var))).collect::<String>();
        writeln!(out, "c p show {}0", numbers(projection))?;
        if !determined.is_empty() {
            writeln!(out, "c p optshow {}{}0", numbers(projection), numbers(determined))?;
        }
        for &var in projection.iter().chain(determined) {
            for (weight, value) in weights.get(&var).into_iter().flatten().zip([false, true]) {
                writeln!(out, "c p weight {} {weight} 0", renamed(var).lit(value))?;
            }
        }
        for multiplier in self.file.directives.about(Topic::Multiplier) {
            out.write_all(&[multiplier.text(), b"\n"].concat())?;
        }
        Ok(())
    }
}

impl Measure {
    /// Returns `None` if the file has no projection.
    fn of(file: &Dimacs) -> Result<Option<Measure>, Box<BadDirective>> {
        let (directives, variables) = (&file.directives, file.formula.variable_count());
        let Some(projection) = directives.projection(variables)? else { return Ok(None) };
        let weights = directives.weights(variables, &Stop::new())?;
        directives.multiplier(&Stop::new())?;
        let mut determined = directives.determined(variables)?;
        determined.retain(|var| weights.contains_key(var) && projection.binary_search(var).is_err());
        Ok(Some(Measure { projection, determined, weights }))
    }
}

/// The error says why the claim cannot be kept.
fn carried_claim(
    file: &Dimacs,
    expectation: &Expectation,
    has_projection: bool,
) -> Result<(Claim, bool), String> {
    match expectation {
        &Expectation::Verdict { is_satisfiable, is_explicit } => {
            Ok((Claim::without_assumptions(&Prediction::Verdict { is_satisfiable }), is_explicit))
        }
        Expectation::Query(written) => match Claim::without_assumptions(&written.prediction).needs().next() {
            Some(Need::Projection) if !has_projection => {
                Err("since only a count over a projection (`c p show`) stays the same".into())
            }
            Some(Need::SoftClauses | Need::OtherFormula(_)) => {
                Err("since it rests on more than the verdict".into())
            }
            _ => {
                Ok((Claim::new(file.resolve(written).map_err(|bad| format!("since {}", bad.message))?), true))
            }
        },
        Expectation::Unclear => Err("since it is not understood".into()),
    }
}
