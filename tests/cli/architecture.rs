//! The import rules of docs/architecture.md.

use std::collections::BTreeSet;

use crate::imports::{circles, imports, sources};

/// A module imports only from earlier rows.
const ROWS: &[&[&str]] = &[
    &["cnf", "decimal", "files", "stop", "text", "ticks"],
    &["diagnostic", "meter", "outside"],
    &["dimacs"],
    &["certificate"],
    &["check", "reduce"],
    ENGINES,
    &["verify", "simplify"],
    &["solve", "claims"],
    &["count"],
    &["explain", "archive"],
    &["analysis"],
    &["lsp", "fuzzing"],
    &["cli"],
];
/// Within a module, a file in one of these folders imports from none of the later ones, and
/// any other file from none of them.
const FOLDERS: &[&[&str]] = &[
    &["analysis/live/", "analysis/solver/", "analysis/features/"],
    &["cli/reports/", "cli/commands/", "cli/mod.rs"],
];
const ENGINES: &[&str] = &["triplet", "wide", "sums", "cdcl"];

/// The module at the crate's root that a file belongs to.
fn module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

/// Each file with each that it uses.
fn uses() -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    for (file, used) in imports(&sources()) {
        pairs.extend(used.into_iter().map(|used| (file.clone(), used)));
    }
    assert!(pairs.iter().any(|(file, used)| module(file) == "solve" && module(used) == "check"));
    pairs
}

#[test]
fn every_module_has_a_row() {
    let sources = sources();
    let modules: BTreeSet<&str> = sources.keys().map(|file| module(file)).collect();
    assert_eq!(modules, ROWS.concat().into_iter().chain(["lib"]).collect());
}

#[test]
fn modules_import_only_from_earlier_rows() {
    let row = |file: &str| ROWS.iter().position(|row| row.contains(&module(file)));
    for (file, used) in uses() {
        assert!(module(&file) == module(&used) || row(&used) < row(&file), "{file} imports {used}");
    }
}

#[test]
fn folders_import_only_from_earlier_ones() {
    for folders in FOLDERS {
        assert!(folders.iter().all(|folder| sources().keys().any(|file| file.starts_with(folder))));
        let rank = |file: &str| folders.iter().position(|folder| file.starts_with(folder));
        for (file, used) in uses().iter().filter(|(file, used)| module(file) == module(used)) {
            assert!(rank(used) <= rank(file), "{file} imports {used}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = imports(&sources());
    let circles: Vec<String> = circles(&imports).iter().map(|circle| circle.join(" -> ")).collect();
    assert!(circles.is_empty(), "these lead back to their first file:\n{}", circles.join("\n"));
}

#[test]
fn no_engine_knows_the_checker() {
    for (file, used) in uses() {
        let is_engine = ENGINES.contains(&module(&file))
            || module(&file) == "simplify"
            || file.starts_with("solve/engines/");
        assert!(!is_engine || module(&used) != "check", "{file} imports {used}");
    }
}

#[test]
fn the_checker_forbids_unsafe_code() {
    assert!(sources()["check/mod.rs"].contains("\n#![forbid(unsafe_code)]"));
}
