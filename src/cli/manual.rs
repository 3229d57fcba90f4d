//! Shell completions, the man page and the reference, all made from the definitions in the code.

use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::args::Cli;
use super::console;
use super::failure::Failure;
use crate::claims::Ground;
use crate::diagnostic::Code;

#[derive(Args)]
#[command(after_help = "Example:
  tierce completions bash > ~/.local/share/bash-completion/completions/tierce")]
pub struct CompletionsArgs {
    /// The shell to complete in
    shell: Shell,
}

#[derive(Args)]
#[command(after_help = "Example:
  tierce man > ~/.local/share/man/man1/tierce.1")]
pub struct ManArgs {
    /// Print the reference of commands and codes as Markdown instead
    #[arg(long)]
    markdown: bool,
}

pub fn completions(args: &CompletionsArgs) -> Result<u8, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "tierce", &mut script);
    console::print(|out| out.write_all(&script)).map(|()| 0)
}

pub fn man(args: &ManArgs) -> Result<u8, Failure> {
    let mut root = Cli::command().disable_help_subcommand(true).term_width(100);
    root.build();
    console::print(|out| if args.markdown { write_markdown(root, out) } else { write_roff(root, out) })
        .map(|()| 0)
}

/// One page, with a section for each command.
fn write_roff(mut root: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let page = clap_mangen::Man::new(root.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    for command in root.get_subcommands_mut() {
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
    for command in root.get_subcommands_mut() {
        let help = command.render_help();
        writeln!(out, "\n## {}\n\n```text\n{help}```", command.get_name())?;
    }
    writeln!(out, "\n## Diagnostic codes\n\n| Code | Level | Meaning |\n|---|---|---|")?;
    for code in Code::ALL {
        let level = format!("{:?}", code.default_severity()).to_lowercase();
        writeln!(out, "| `{}` | {level} | {} |", code.name(), code.explanation())?;
    }
    writeln!(out, "\n## Failures of the gate\n\n| Code | Meaning |\n|---|---|")?;
    Ground::ALL
        .map(Ground::describe)
        .into_iter()
        .try_for_each(|(code, meaning)| writeln!(out, "| `{code}` | {meaning} |"))
}
