//! Which source file uses which. A name is followed through re-exports to the file that defines it.
//! Methods are called without a path, so they are not seen.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::iter::Peekable;
use std::path::Path;

use proc_macro2::token_stream::IntoIter;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::sandbox::project;

/// For each file, as a path under `src/`, the others that it uses.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

type Tokens = Peekable<IntoIter>;
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    file: String,
    /// What each name that a `use` brings in stands for.
    aliases: BTreeMap<String, Segments>,
    /// Every path in the code, but for those that are only re-exported.
    mentions: Vec<Segments>,
}

/// The library's files without their unit tests, by path under `src/`.
pub fn sources() -> BTreeMap<String, String> {
    let mut sources = BTreeMap::new();
    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(project().join("src").join(&folder)).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            if ["tests", "tests.rs", "testing.rs", "main.rs"].contains(&name) {
                continue;
            }
            if path.is_dir() {
                folders.push(format!("{folder}{name}/"));
            } else if name.ends_with(".rs") {
                sources.insert(format!("{folder}{name}"), without_tests(&path));
            }
        }
    }
    sources
}

fn without_tests(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    text.split("\n#[cfg(test)]\nmod tests {").next().unwrap().to_owned()
}

pub fn imports(sources: &BTreeMap<String, String>) -> Imports {
    let mut modules = BTreeMap::new();
    for (file, text) in sources {
        let mut module = Module { file: file.clone(), ..Module::default() };
        module.read(text.parse().expect(file));
        let parts = file.trim_end_matches(".rs").split('/').filter(|part| !["mod", "lib"].contains(part));
        modules.insert(parts.map(String::from).collect(), module);
    }
    let mut imports = Imports::new();
    for (place, module) in &modules {
        let used = module.mentions.iter().filter_map(|path| definer(&modules, place, path));
        imports.insert(module.file.clone(), used.filter(|file| *file != module.file).collect());
    }
    imports
}

/// The file that defines what `path` means in the module at `place`. `None` for a module, and for
/// what is local or in another crate.
fn definer(modules: &BTreeMap<Segments, Module>, place: &[String], path: &[String]) -> Option<String> {
    let (first, rest) = path.split_first()?;
    let module = &modules[place];
    let child = [place, &path[..1]].concat();
    // A function may have the name of the module that it is from.
    let alias = module.aliases.get(first).filter(|_| rest.is_empty() || !modules.contains_key(&child));
    let next = match (first.as_str(), alias) {
        ("crate", _) => &[],
        ("self", _) => place,
        ("super", _) => &place[..place.len() - 1],
        (_, Some(alias)) if alias[0] != *first || modules.contains_key(&child) => {
            return definer(modules, place, &[alias, rest].concat());
        }
        _ if modules.contains_key(&child) => &child,
        _ => return None,
    };
    let name = rest.first()?;
    assert!(name != "*", "{} imports all of a module", module.file);
    let is_elsewhere = name == "super"
        || modules[next].aliases.contains_key(name)
        || modules.contains_key(&[next, &rest[..1]].concat());
    if is_elsewhere { definer(modules, next, rest) } else { Some(modules[next].file.clone()) }
}

impl Module {
    fn read(&mut self, code: TokenStream) {
        let mut tokens = code.into_iter().peekable();
        let mut is_public = false;
        while let Some(token) = tokens.peek().cloned() {
            match token {
                TokenTree::Ident(word) if word == "use" => {
                    tokens.next();
                    for (name, path) in paths(&mut tokens, Vec::new()) {
                        if !is_public {
                            self.mentions.push(path.clone());
                        }
                        self.aliases.insert(name, path);
                    }
                }
                TokenTree::Ident(word) => {
                    is_public = word == "pub";
                    let found = paths(&mut tokens, Vec::new()).into_iter().map(|(_, path)| path);
                    self.mentions.extend(found.filter(|path| path.len() > 1));
                }
                TokenTree::Group(group) => {
                    tokens.next();
                    self.read(group.stream());
                }
                _ => {
                    tokens.next();
                    is_public = false;
                }
            }
        }
    }
}

/// Takes `a::b` or `a::{b, c::d as e}`, and gives each path with the name that it goes by.
fn paths(tokens: &mut Tokens, mut path: Segments) -> Vec<(String, Segments)> {
    loop {
        match tokens.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let mut inner = group.stream().into_iter().peekable();
                let mut found = Vec::new();
                while inner.peek().is_some() {
                    found.extend(paths(&mut inner, path.clone()));
                    take(&mut inner, ",");
                }
                return found;
            }
            Some(TokenTree::Ident(word)) if word == "self" && !path.is_empty() => {}
            Some(token) => path.push(token.to_string()),
            None => {}
        }
        if !(take(tokens, ":") && take(tokens, ":")) {
            break;
        }
    }
    let renamed = if take(tokens, "as") { tokens.peek().map(ToString::to_string) } else { None };
    if renamed.is_some() && path.len() > 1 {
        tokens.next();
    }
    vec![(renamed.unwrap_or_else(|| path[path.len() - 1].clone()), path)]
}

fn take(tokens: &mut Tokens, text: &str) -> bool {
    tokens.next_if(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text).is_some()
}

/// For each file that lies on a circle and on none listed before, the shortest way back to it.
pub fn circles(imports: &Imports) -> Vec<Vec<&str>> {
    let mut circles: Vec<Vec<&str>> = Vec::new();
    for start in imports.keys() {
        if !circles.iter().flatten().any(|file| file == start) {
            circles.extend(way_back(imports, start));
        }
    }
    circles
}

fn way_back<'a>(imports: &'a Imports, start: &'a str) -> Option<Vec<&'a str>> {
    let mut ways = std::collections::VecDeque::from([vec![start]]);
    let mut seen = BTreeSet::new();
    while let Some(way) = ways.pop_front() {
        for next in &imports[way[way.len() - 1]] {
            if next == start {
                return Some(way);
            }
            if seen.insert(next) {
                ways.push_back([&way[..], &[next.as_str()]].concat());
            }
        }
    }
    None
}

#[test]
fn a_circle_is_found_through_groups_aliases_macros_and_re_exports() {
    let crate_with = |last: &str| {
        let files = [
            ("lib.rs", "mod a; mod b; mod c; pub use a::First;"),
            ("a.rs", "use crate::{b::{self as parts}, c}; pub fn first() { parts::inner(); }"),
            ("b/mod.rs", "mod inner; pub(crate) use self::inner::inner;"),
            ("b/inner.rs", r#"pub fn inner() { println!("{}", crate::c::LAST); }"#),
            ("c.rs", last),
        ];
        imports(&files.map(|(file, text)| (file.to_owned(), text.to_owned())).into())
    };
    assert_eq!(circles(&crate_with("use super::First;")), [["a.rs", "b/inner.rs", "c.rs"]]);
    assert!(circles(&crate_with("use std::io; // use super::First;")).is_empty());
}
