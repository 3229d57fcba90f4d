//! The import rules of docs/architecture.md.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::project;

/// A module imports only from earlier rows.
const ROWS: &[&[&str]] = &[
    &["cnf", "decimal", "files", "stop", "text", "ticks"],
    &["diagnostic"],
    &["dimacs"],
    &["certificate"],
    &["check"],
    ENGINES,
    &["verify", "simplify"],
    &["solve", "claims"],
    &["explain"],
    &["analysis"],
    &["lsp", "fuzzing"],
    &["cli"],
];
const ENGINES: &[&str] = &["triplet", "wide", "cdcl"];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.ends_with("tests.rs") => vec![],
        Err(_) => vec![path.to_owned()],
    }
}

/// The module's code without comments and unit tests.
fn code(module: &str) -> String {
    let folder = project().join("src").join(module);
    let files = sources(&if folder.is_dir() { folder } else { folder.with_extension("rs") });
    let texts = files.iter().map(|file| fs::read_to_string(file).unwrap());
    let texts: Vec<String> = texts.map(|text| text.split("mod tests {").next().unwrap().to_owned()).collect();
    texts.iter().flat_map(|text| text.lines()).filter(|line| !line.trim_start().starts_with("//")).collect()
}

fn imports(module: &str) -> BTreeSet<String> {
    let code = code(module);
    assert!(!code.contains("super::super::"), "{module} must name other modules from the crate's root");
    let name = |rest: &str| rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let roots = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').map(str::trim).collect(),
        None => vec![rest],
    });
    roots.map(name).filter(|name| name != module).collect()
}

#[test]
fn every_module_has_a_row() {
    let entries = fs::read_dir(project().join("src")).unwrap().map(|entry| entry.unwrap().path());
    let modules: BTreeSet<String> =
        entries.map(|path| path.file_stem().unwrap().to_str().unwrap().into()).collect();
    let listed = ROWS.concat().into_iter().chain(["lib", "main", "testing"]);
    assert_eq!(modules, listed.map(String::from).collect());
}

#[test]
fn modules_import_only_from_earlier_rows() {
    for (row, modules) in ROWS.iter().enumerate() {
        for module in *modules {
            for import in imports(module) {
                assert!(ROWS[..row].concat().contains(&&*import), "{module} imports `{import}`");
            }
        }
    }
    assert!(imports("solve").contains("check"), "imports are no longer recognised");
}

#[test]
fn no_engine_knows_the_checker() {
    for engine in ENGINES.iter().chain(&["simplify"]) {
        assert!(!imports(engine).contains("check"), "{engine} imports the checker");
    }
}

#[test]
fn the_checker_forbids_unsafe_code() {
    assert!(code("check").contains("#![forbid(unsafe_code)]"));
}
