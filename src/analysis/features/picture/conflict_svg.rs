//! A conflict as SVG. Arcs on the left lead from each step to those that use it, and a core has a table of signs.

use super::conflict::{ConflictPicture, Row};
use super::drawing::{CHARACTER, LINE, MARGIN, notes, opening, text};

const ROW: usize = 26;
const COLUMN: usize = 18;
/// The room for the arcs, of which one that passes many rows takes all.
const GUTTER: usize = 60;
const BULGE_PER_ROW: usize = 9;
/// Names over the columns are cut to so many characters.
const LONGEST_COLUMN: usize = 14;

const STYLE: &str = "\
path{fill:none;stroke:#8c959f;stroke-width:1.5}path.clash{stroke:#cf222e;stroke-width:2}\
circle{fill:#57606a}circle.negative{fill:none;stroke:#57606a;stroke-width:1.5}\
.blamed{fill:#fff1e0}text.place{fill:#656d76}text.blame{fill:#bc4c00}text.clash{fill:#cf222e;font-weight:bold}\
@media(prefers-color-scheme:dark){circle{fill:#9198a1}circle.negative{stroke:#9198a1}.blamed{fill:#2d2013}\
text.place{fill:#9198a1}text.blame{fill:#f0883e}text.clash{fill:#ff7b72}path.clash{stroke:#ff7b72}}";

const LEGEND: &str = "A full dot is a variable, and a ring its negation.";

/// Where the parts of each row start.
struct Layout {
    top: usize,
    place: usize,
    signs: usize,
    words: usize,
    width: usize,
}

impl Layout {
    fn middle(&self, row: usize) -> usize {
        self.top + row * ROW + ROW / 2
    }
}

impl ConflictPicture {
    pub fn to_svg(&self) -> String {
        let layout = self.layout();
        let bottom = layout.top + self.rows.len() * ROW;
        let height = bottom + MARGIN + if self.columns.is_empty() { 0 } else { 2 * LINE };
        let mut parts = opening(layout.width, height, &self.notes, STYLE);
        parts.extend(notes(&self.notes));
        for (column, name) in self.columns.iter().enumerate() {
            let (x, y) = (layout.signs + column * COLUMN + COLUMN / 2 + 4, layout.top - 6);
            let name: String = name.chars().take(LONGEST_COLUMN).collect();
            parts.push(format!(r#"<g transform="rotate(-90 {x} {y})">{}</g>"#, text(x, y, "place", &name)));
        }
        for (at, row) in self.rows.iter().enumerate() {
            let is_clash = row.step.is_some() && at + 1 == self.rows.len();
            parts.extend(draw_row(row, at, is_clash, &layout));
        }
        if !self.columns.is_empty() {
            parts.push(text(MARGIN, bottom + LINE + 6, "place", LEGEND));
        }
        parts.join("\n") + "\n</svg>\n"
    }

    fn layout(&self) -> Layout {
        let widest = |lengths: &mut dyn Iterator<Item = usize>| lengths.max().unwrap_or(0) * CHARACTER;
        let length = |text: &str| text.chars().count();
        let is_chain = self.rows.iter().any(|row| row.step.is_some());
        let place = MARGIN + if is_chain { GUTTER + COLUMN } else { 0 };
        let signs = place + widest(&mut self.rows.iter().map(|row| length(&row.place()) + 1));
        let words = signs + self.columns.len() * COLUMN + CHARACTER;
        let mut sentences = self
            .rows
            .iter()
            .map(|row| length(&row.text) + row.blame.as_deref().map_or(0, |blame| length(blame) + 2));
        let widest_note = widest(&mut self.notes.iter().map(|note| length(note)).chain([LEGEND.len()]));
        let names = widest(&mut self.columns.iter().map(|name| length(name).min(LONGEST_COLUMN)));
        Layout {
            top: MARGIN + (self.notes.len() + 1) * LINE + names,
            place,
            signs,
            words,
            width: MARGIN + (words + widest(&mut sentences)).max(MARGIN + widest_note),
        }
    }
}

fn draw_row(row: &Row, at: usize, is_clash: bool, layout: &Layout) -> Vec<String> {
    let y = layout.middle(at);
    let class = if is_clash { "clash" } else { "step" };
    let mut parts = Vec::new();
    if let Some(blame) = &row.blame {
        let (x, top) = (layout.place - 4, y - ROW / 2 + 1);
        let (width, height) = (layout.width - x - MARGIN / 2, ROW - 2);
        parts.push(format!(
            r#"<rect class="blamed" x="{x}" y="{top}" width="{width}" height="{height}" rx="4"/>"#
        ));
        parts.push(text(layout.words + (row.text.chars().count() + 2) * CHARACTER, y + 4, "blame", blame));
    }
    if row.step.is_some() {
        let x = MARGIN + GUTTER;
        for &premise in &row.premises {
            let (bend, from) = (x - ((at - premise + 1) * BULGE_PER_ROW).min(GUTTER), layout.middle(premise));
            parts
                .push(format!(r#"<path class="{class}" d="M{x} {from}C{bend} {from} {bend} {y} {x} {y}"/>"#));
        }
        parts.push(format!(r#"<circle cx="{x}" cy="{y}" r="4"/>"#));
    }
    for (column, sign) in row.signs.iter().enumerate() {
        let x = layout.signs + column * COLUMN + COLUMN / 2;
        parts.push(match sign {
            Some(true) => format!(r#"<circle cx="{x}" cy="{y}" r="5"/>"#),
            Some(false) => format!(r#"<circle class="negative" cx="{x}" cy="{y}" r="4.5"/>"#),
            None => format!(r#"<circle cx="{x}" cy="{y}" r="0.7"/>"#),
        });
    }
    parts.extend([
        text(layout.place, y + 4, "place", &row.place()),
        text(layout.words, y + 4, class, &row.text),
    ]);
    parts
}
