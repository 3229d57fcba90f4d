//! The man page and the reference, made from the definitions in the code.

use std::io::{self, Write};

use crate::formats::diagnostic::Code;
use crate::gate::FailureCode;

/// The columns to which help is wrapped, whatever the terminal.
const WIDTH: usize = 100;

pub fn write(root: clap::Command, as_markdown: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut root = root.disable_help_subcommand(true).term_width(WIDTH);
    root.build();
    if as_markdown { write_markdown(root, out) } else { write_roff(root, out) }
}

/// Writes one page, with a section for each command.
fn write_roff(mut root: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let page = clap_mangen::Man::new(root.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    for command in shown_commands(&mut root) {
        writeln!(out, ".SH \"TIERCE {}\"\n.nf", command.get_name().to_uppercase())?;
        for line in command.render_help().to_string().lines() {
            writeln!(out, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-"))?;
        }
        writeln!(out, ".fi")?;
    }
    Ok(())
}

fn write_markdown(mut root: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "# Reference\n\n`tierce man --markdown` writes this page.\n\n```text\n{}```",
        root.render_help()
    )?;
    for command in shown_commands(&mut root) {
        let help = command.render_help();
        writeln!(out, "\n## {}\n\n```text\n{help}```", command.get_name())?;
    }
    writeln!(out, "\n## Diagnostic codes\n\n| Code | Level | Meaning |\n|---|---|---|")?;
    for code in Code::ALL {
        let level = format!("{:?}", code.default_severity()).to_lowercase();
        writeln!(out, "| `{}` | {level} | {} |", code.name(), code.explanation())?;
    }
    writeln!(out, "\n## Failures of the gate\n\n| Code | Meaning |\n|---|---|")?;
    for (code, meaning) in FailureCode::ALL.map(FailureCode::describe) {
        writeln!(out, "| `{code}` | {meaning} |")?;
    }
    Ok(())
}

fn shown_commands(root: &mut clap::Command) -> impl Iterator<Item = &mut clap::Command> {
    root.get_subcommands_mut().filter(|command| !command.is_hide_set())
}
