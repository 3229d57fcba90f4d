//! What the file and the flags say of the models to count or to draw: their projection and their weights.

use std::path::Path;

use tierce_checker::Var;

use super::console;
use super::error::CommandError;
use super::projecting::ProjectArgs;
use crate::base::stop::Stop;
use crate::base::text::{counted, path_name};
use crate::formats::dimacs::Dimacs;
use crate::formats::dimacs::directives::BadDirective;
use crate::questions::count::Measure;

pub struct Measured {
    pub measure: Measure,
    /// The projection that was asked for, without the weighted variables that it determines.
    pub projection: Option<Vec<Var>>,
    /// The number of variables whose weights count.
    pub weighted: usize,
}

impl Measured {
    /// Prints a note for each thing that comes from the file.
    pub fn of(
        file: &Dimacs,
        path: &Path,
        projecting: &ProjectArgs,
        stop: &Stop,
    ) -> Result<Measured, CommandError> {
        let in_file = |bad: Box<BadDirective>| bad.in_file(&path_name(path));
        let variables = file.formula.variable_count();
        let weights = file.directives.weights(variables, stop).map_err(in_file)?;
        let projection = projecting.of(file, path)?;
        let mut measure = Measure { projection: projection.clone(), weights };
        // The weights of `c p optshow` variables count only under the file's own projection.
        if projecting.is_left_to_file() {
            measure.weigh_determined(&file.directives.determined(variables).map_err(in_file)?);
        }
        let weighted = measure.weights.keys().filter(|&&var| measure.shows(var)).count();
        if weighted > 0 {
            console::note(&format!("note: using the file's weights, for {}", counted(weighted, "variable")));
        }
        if weighted < measure.weights.len() {
            let others = counted(measure.weights.len() - weighted, "variable");
            console::note(&format!("note: ignoring the weights of {others} outside the projection"));
        }
        Ok(Measured { measure, projection, weighted })
    }
}
