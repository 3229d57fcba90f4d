//! These tests check what docs/method.md says of the trusted files.

use std::fs;

use crate::architecture::sources;
use crate::sandbox::project;

/// A size in the table may be off by one part in this many.
const TOLERANCE: usize = 5;

fn section() -> String {
    let page = fs::read_to_string(project().join("docs/method.md")).unwrap();
    page.split_once("## What you have to trust").unwrap().1.to_owned()
}

/// Returns the files and folders of source code that a text names in backticks.
fn paths_in(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).filter(|word| word.contains("src/")).collect()
}

/// Returns each line of code at a path with its file, leaving out comments, blank lines and tests.
fn code_lines(path: &str) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    for (file, text) in sources(path) {
        let code = text.lines().map(str::trim).take_while(|&line| line != "mod tests {");
        let code = code.filter(|line| !line.is_empty() && !line.starts_with("//"));
        lines.extend(code.map(|line| (file.clone(), line.to_owned())));
    }
    lines
}

#[test]
fn every_path_exists() {
    for path in paths_in(&section()) {
        assert!(project().join(path).exists(), "there is no {path}");
    }
}

#[test]
fn the_sizes_are_true() {
    let section = section();
    let rows: Vec<&str> = section.lines().filter(|line| line.starts_with("| ")).skip(1).collect();
    assert_eq!(rows.len(), 6);
    for row in rows {
        let stated: usize = row.rsplit('|').nth(1).unwrap().trim().replace(',', "").parse().unwrap();
        let counted = paths_in(row).into_iter().flat_map(code_lines).count();
        assert!(stated.abs_diff(counted) <= stated / TOLERANCE, "{counted} lines are in {row}");
    }
}

/// Cargo keeps the checker from using the rest of Tierce, but the reader is outside its crate.
#[test]
fn the_reader_imports_only_listed_modules() {
    let section = section();
    let reader = paths_in(section.lines().find(|line| line.starts_with("| Reading")).unwrap());
    let harmless = section.split("**The reader**").nth(1).unwrap().split("**").next().unwrap();
    let listed = [reader.clone(), paths_in(harmless)].concat();
    for (file, line) in reader.into_iter().flat_map(code_lines) {
        let folder = file.rsplit_once('/').unwrap().0;
        for (prefix, root, depth) in [("super::", folder, 1), ("crate::", "src", 2)] {
            let Some((_, path)) = line.split_once(prefix) else { continue };
            let names: Vec<&str> = path.trim_end_matches(';').split("::").take(depth).collect();
            let module = format!("{root}/{}", names.join("/"));
            let is_listed =
                |path: &&str| path.strip_prefix(&module).is_some_and(|end| end.starts_with(['.', '/']));
            assert!(listed.iter().any(is_listed), "{file} is trusted, and has `{line}`");
        }
    }
}
