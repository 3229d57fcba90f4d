//! The list of commands in `--help`, which is grouped by job. Clap would give one flat list.

use std::fmt::Write;

use clap::builder::StyledStr;

const JOBS: [(&str, &[&str]); 7] = [
    ("Solve", &["solve", "optimize", "check"]),
    ("Debug an encoding", &["explain", "lint", "diff", "forced", "count", "models"]),
    ("Gate claims in CI", &["certify", "gate"]),
    ("Preprocess for any solver", &["simplify", "lift"]),
    ("Cube and conquer", &["split", "conquer"]),
    ("Set up an editor or a shell", &["lsp", "completions", "man"]),
    ("Romanov's tiers, as in the paper", &["show", "intersect"]),
];

pub fn grouped(root: clap::Command) -> clap::Command {
    let (header, literal) = (*root.get_styles().get_header(), *root.get_styles().get_literal());
    let width = root.get_subcommands().map(|command| command.get_name().len()).max().unwrap_or(0);
    let mut template = StyledStr::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (job, names) in JOBS {
        let _ = write!(template, "\n{header}{job}:{header:#}\n");
        for name in names {
            let about = root.find_subcommand(name).and_then(clap::Command::get_about);
            let about = about.expect("each job lists commands that exist");
            let _ = writeln!(template, "  {literal}{name:width$}{literal:#}  {about}");
        }
    }
    let _ = write!(template, "\n{header}Options:{header:#}\n{{options}}{{after-help}}");
    root.help_template(template)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn each_command_has_a_job() {
        let root = crate::cli::commands::root();
        let shown = root.get_subcommands().filter(|command| !command.is_hide_set());
        let listed = super::JOBS.iter().flat_map(|(_, names)| names.iter().copied());
        assert_eq!(BTreeSet::from_iter(listed), shown.map(clap::Command::get_name).collect());
    }
}
