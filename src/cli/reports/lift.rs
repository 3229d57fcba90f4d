//! A lifted answer, and the line that says where it went.

use std::io::{self, Write};

use serde_json::json;

use crate::certificate::{Kind, write_model};
use crate::check::Model;
use crate::cli::console;
use crate::cli::failure::Failure;
use crate::text::verdict_word;
use crate::verify::Checked;

/// `name` is the file's that was written.
pub fn print(kind: Kind, name: &str, wants_json: bool) -> Result<(), Failure> {
    let is_satisfiable = !matches!(kind, Kind::Proof(_));
    let format = kind.name();
    if wants_json {
        let verdict = if is_satisfiable { "sat" } else { "unsat" };
        return console::print_json(&json!({"verdict": verdict, "format": format, "output": name}));
    }
    let verdict = verdict_word(is_satisfiable);
    console::print(|out| {
        writeln!(out, "{verdict}: checked against the original, and written to {name} ({format})")
    })
}

/// Writes a model in the form of the one that was given.
pub fn write_like(given: &Checked, model: &Model, out: &mut dyn Write) -> io::Result<()> {
    if given.kind == Kind::Witness {
        model.witness().write_json(&mut *out)?;
    } else if given.is_minisat {
        writeln!(out, "SAT")?;
        for lit in model.literals() {
            write!(out, "{lit} ")?;
        }
        writeln!(out, "0")?;
    } else {
        writeln!(out, "s SATISFIABLE")?;
        write_model(out, model.literals())?;
    }
    out.flush()
}
