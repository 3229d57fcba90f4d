//! `tierce show`: the tiers as a picture, or a conflict that they do not show.

use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::base::text::counted;
use crate::cli::{CommandError, ErrorKind, NamedOutput, ReadArgs, console, flags, inputs, outputs};
use crate::editor::analysis::Document;

#[derive(Args)]
#[command(after_help = "Examples:
  tierce show formula.cnf
  tierce show formula.cnf --windows 40..48 --svg tiers.svg")]
pub struct ShowArgs {
    /// The formula, compressed or not; `-` is standard input
    cnf: PathBuf,
    /// Write the picture here as SVG, instead of printing it
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// The windows to draw with all their clauses, from 1 and with both ends [default: nine, around the first
    /// conflict, with only its clauses]
    #[arg(long, value_name = "A..B", value_parser = windows)]
    windows: Option<Range<u32>>,
    /// Look for an order of the variables in which more clauses slide, and draw that
    #[arg(long)]
    reorder: bool,
    /// After this long, draw the tiers without a verdict
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds, default_value = "5")]
    timeout: Duration,
    #[command(flatten)]
    reading: ReadArgs,
    /// Print what the picture shows as JSON
    #[arg(long)]
    pub json: bool,
}

fn windows(text: &str) -> Result<Range<u32>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let end = |text: &str, open: u32| if text.is_empty() { Some(open) } else { text.parse().ok() };
    match (end(first, 1), end(last.trim_start_matches('='), u32::MAX)) {
        (Some(first @ 1..), Some(last)) if first <= last => Ok(first - 1..last),
        _ => Err("give the first and the last window, counting from 1, such as 3..8".into()),
    }
}

pub fn run(args: &ShowArgs) -> Result<u8, CommandError> {
    outputs::keep_apart(&[&args.cnf], &[args.svg.as_deref()])?;
    outputs::spare_formulas(&args.svg)?;
    let (file, document) = inputs::document(&args.cnf, args.reading)?;
    let mut picture =
        document.overview(args.windows.clone(), args.reorder, args.timeout).map_err(|total| {
            let remedy = format!("choose at most {} windows within 1..{total}", Document::MOST_DRAWN_WINDOWS);
            ErrorKind::Usage.error(format!("the formula has {}", counted(total, "window")), remedy)
        })?;
    if file.formula.variable_count() < 3 {
        picture.add_note("A window has three places. Those without a variable are free.");
    }
    if let Some(path) = &args.svg {
        let mut output = NamedOutput::create(path)?;
        output.fill(|out| out.write_all(picture.to_svg().as_bytes()))?;
        output.commit()?;
    }
    if args.json {
        console::print_json(&picture)?;
    } else if args.svg.is_none() {
        console::print(|out| {
            out.write_all(picture.to_text(console::width(), console::stdout_is_styled()).as_bytes())
        })?;
    }
    Ok(0)
}
