//! A lifted answer, and the line that says where it went.

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::models::write_numbers;
use crate::base::files;
use crate::base::text::verdict_word;
use crate::checking::Model;
use crate::cli::{CommandError, console, outputs};
use crate::formats::certificate::{Form, Kind, write_model};
use crate::gate::Role;
use crate::solving::simplified_answer::Models;

/// Says that an answer of this kind has been written to the file `name`.
pub fn print(kind: Kind, name: &str, wants_json: bool) -> Result<(), CommandError> {
    let is_satisfiable = !matches!(kind, Kind::Proof(_));
    let format = kind.name();
    let fields =
        json!({"verdict": if is_satisfiable { "sat" } else { "unsat" }, "format": format, "output": name});
    let verdict = verdict_word(is_satisfiable);
    console::print_result(wants_json, &fields, |out| {
        writeln!(out, "{verdict}: checked against the original, and written to {name} ({format})")
    })
}

/// The format in which lifted models are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModelStyle {
    Witness,
    Competition,
    Minisat,
    /// A listing has one model a line, as `tierce models` prints them.
    Listing,
}

impl ModelStyle {
    /// Returns the style that the output's name says, or else that of the given models.
    pub fn of(given: &Models, output: &Path) -> Result<ModelStyle, CommandError> {
        let style = match given.form() {
            None => ModelStyle::Witness,
            Some(_) if files::ending(output) == ".json" => match given.len() {
                1 => ModelStyle::Witness,
                _ => {
                    return Err(outputs::misnamed(
                        output,
                        "is named as a witness, but would get several models",
                    ));
                }
            },
            Some(Form::Bare) => ModelStyle::Minisat,
            Some(Form::Opening) => ModelStyle::Listing,
            Some(Form::Marked | Form::Prefixed | Form::Labelled) => ModelStyle::Competition,
        };
        outputs::require_fitting_name(
            if style == ModelStyle::Witness { Role::WITNESS } else { Role::Output },
            Some(output),
        )?;
        Ok(style)
    }

    pub fn kind(self) -> Kind {
        if self == ModelStyle::Witness { Kind::Witness } else { Kind::Answer }
    }

    pub fn write(self, model: &Model, out: &mut dyn Write) -> io::Result<()> {
        match self {
            ModelStyle::Witness => model.witness().write_json(out),
            ModelStyle::Competition => {
                writeln!(out, "s SATISFIABLE").and_then(|()| write_model(out, model.literals()))
            }
            ModelStyle::Minisat => writeln!(out, "SAT").and_then(|()| ModelStyle::Listing.write(model, out)),
            ModelStyle::Listing => write_numbers(out, model.literals(), false),
        }
    }
}
