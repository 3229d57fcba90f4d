//! `tierce models --random`: independent draws, one a line.

use std::path::Path;

use crate::base::stop::Stopped;
use crate::base::text::path_name;
use crate::cli::measuring::Measured;
use crate::cli::reports::models::ModelLines;
use crate::cli::{CommandError, ErrorKind, console};
use crate::formats::dimacs::Dimacs;
use crate::questions::count::{self, Draws};
use crate::solving::SolveOptions;

/// Prints the draws, and returns whether the formula has a model.
pub fn draw(
    (file, path): (&Dimacs, &Path),
    Measured { measure, projection, .. }: &Measured,
    draws: Draws,
    lines: &ModelLines,
    options: &SolveOptions,
) -> Result<Result<bool, Stopped>, CommandError> {
    let refuse = |why: String| {
        let remedy = "give weights that are not negative, and that leave some model above 0";
        Err(ErrorKind::Input.error(format!("cannot draw from {}: {why}", path_name(path)), remedy))
    };
    let mut weights = measure.weights.iter().filter(|(var, _)| measure.shows(**var));
    if let Some((var, _)) = weights.find(|(_, pair)| pair.iter().any(|weight| weight.is_negative())) {
        return refuse(format!("variable {var} has a negative weight"));
    }
    let formula = &file.formula;
    let Some(traced) = count::count_with_trace(formula, measure, options)? else { return Ok(Err(Stopped)) };
    if !traced.has_model {
        return Ok(Ok(false));
    }
    if traced.is_zero() {
        return refuse("every model has the weight 0".into());
    }
    let mut end = Ok(Ok(()));
    console::print(|out| {
        let mut written = Ok(());
        end = count::for_each_sample(formula, measure, &traced, draws, &options.stop, |sample| {
            let shown = count::shown_variables(formula, projection.as_deref());
            written = lines.write(shown.map(|var| sample.lit(var)), out);
            written.is_ok()
        });
        written
    })?;
    Ok(end?.map(|()| true))
}
