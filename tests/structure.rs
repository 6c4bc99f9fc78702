//! The shape of the source: no type is spread thin, and the deciding engine is in layers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const MAX_IMPL_FILES: usize = 6;
/// The parts of `src/decide`. Each imports only from those before it.
const LAYERS: [&str; 11] = [
    "params",
    "problem",
    "strategy",
    "core",
    "model",
    "encode",
    "theory",
    "witness",
    "proof",
    "round",
    "portfolio",
];

type Module = Vec<String>;

struct Source {
    module: Module,
    /// Its words and symbols, without comments and unit tests.
    tokens: Vec<String>,
}

fn tokens(text: &str) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    for line in code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
    {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next() {
            let word = rest
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(rest.len());
            let double = rest.starts_with("::") || rest.starts_with("->");
            let length = if double {
                2
            } else {
                word.max(first.len_utf8())
            };
            tokens.push(rest[..length].to_string());
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

fn read(folder: &Path, module: &[String], found: &mut Vec<Source>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let (name, mut module) = (path.file_stem().unwrap().to_str().unwrap(), module.to_vec());
        module.extend((name != "mod" && name != "lib").then(|| name.to_string()));
        if path.is_dir() {
            read(&path, &module, found);
        } else if name != "tests" && name != "fixture" {
            let tokens = tokens(&std::fs::read_to_string(path).unwrap());
            found.push(Source { module, tokens });
        }
    }
}

fn sources() -> Vec<Source> {
    let mut found = Vec::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &[],
        &mut found,
    );
    found
}

/// The types that a file has `impl` blocks for.
fn implemented(tokens: &[String]) -> BTreeSet<&str> {
    let starts_item =
        |at: usize| at == 0 || ["}", ";", "]", "unsafe"].contains(&tokens[at - 1].as_str());
    let starts = (0..tokens.len()).filter(|&at| tokens[at] == "impl" && starts_item(at));
    let types = starts.filter_map(|at| {
        let (mut depth, mut name) = (0, None);
        for token in tokens[at + 1..]
            .iter()
            .take_while(|token| *token != "{" && *token != "where")
        {
            depth += i32::from(token == "<") - i32::from(token == ">");
            if depth == 0 && token.starts_with(char::is_uppercase) {
                name = Some(token.as_str());
            }
        }
        name
    });
    types.collect()
}

/// Reads a path or a tree of paths, and gives the number of its tokens.
fn read_paths(tokens: &[String], mut path: Module, found: &mut Vec<Module>) -> usize {
    let mut at = 0;
    while tokens[at] != "{" {
        match tokens[at].as_str() {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.to_string()),
        }
        if tokens[at + 1] != "::" {
            found.push(path);
            return at + 1;
        }
        at += 2;
    }
    while tokens[at] != "}" {
        at += 1;
        if tokens[at] != "}" {
            at += read_paths(&tokens[at..], path.clone(), found);
        }
        at += tokens[at..]
            .iter()
            .take_while(|token| *token != "," && *token != "}")
            .count();
    }
    at + 1
}

/// The modules that each one names, by a `use` or in place. A folder names its files by declaring them.
fn imports(sources: &[Source]) -> BTreeMap<Module, BTreeSet<Module>> {
    let modules: BTreeSet<&[String]> = sources.iter().map(|source| &source.module[..]).collect();
    let of = |Source { module, tokens }: &Source| {
        let mut paths = Vec::new();
        for at in 0..tokens.len() - 1 {
            let starts_path = tokens[at + 1] == "::" && (at == 0 || tokens[at - 1] != "::");
            if starts_path && (tokens[at] == "crate" || tokens[at] == "super") {
                read_paths(&tokens[at..], module.clone(), &mut paths);
            } else if tokens[at] == "mod" {
                paths.push([&module[..], &tokens[at + 1..at + 2]].concat());
            }
        }
        let owner = |mut path: Module| {
            while !modules.contains(&path[..]) {
                path.pop();
            }
            path
        };
        let named = paths.into_iter().map(owner).filter(|other| other != module);
        (module.clone(), named.collect())
    };
    sources.iter().map(of).collect()
}

fn imports_of_decide() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut all = imports(&sources());
    all.retain(|module, _| module.first().is_some_and(|name| name == "decide"));
    all
}

/// What is left once every module that imports nothing left has been taken away.
fn circles(mut imports: BTreeMap<Module, BTreeSet<Module>>) -> Vec<Module> {
    let is_leaf = |all: &BTreeMap<Module, _>, own: &BTreeSet<Module>| {
        !own.iter().any(|other| all.contains_key(other))
    };
    while let Some((leaf, _)) = imports.iter().find(|(_, own)| is_leaf(&imports, own)) {
        imports.remove(&leaf.clone());
    }
    imports.into_keys().collect()
}

#[test]
fn no_type_has_impl_blocks_in_more_than_six_files() {
    let sources = sources();
    // Two parts of the core may each declare a type of one name.
    let declares = |part: &[String], name: &str| {
        let is_declaration =
            |two: &[String]| ["struct", "enum"].contains(&&*two[0]) && two[1] == name;
        (sources.iter()).any(|source| {
            source.module.starts_with(part) && source.tokens.windows(2).any(is_declaration)
        })
    };
    let mut files: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for source in &sources {
        let part = &source.module[..source.module.len().min(1)];
        for name in implemented(&source.tokens) {
            let owner = if declares(part, name) {
                part.join("")
            } else {
                String::new()
            };
            files
                .entry(format!("{owner}::{name}"))
                .or_default()
                .push(source.module.join("::"));
        }
    }
    assert!(files["decide::Builder"].len() > 1, "the blocks are found");
    files.retain(|_, files| files.len() > MAX_IMPL_FILES);
    assert_eq!(files, BTreeMap::new());
}

#[test]
fn deciding_needs_no_rewriting() {
    let imported = imports_of_decide().into_values().flatten();
    let outside: BTreeSet<String> = imported
        .map(|module| module.first().cloned().unwrap_or_default())
        .collect();
    assert_eq!(
        Vec::from_iter(outside),
        ["budget", "decide", "error", "lia", "logic", "term"]
    );
}

#[test]
fn the_parts_of_the_deciding_engine_import_downwards() {
    let layer = |module: &Module| match module.get(1) {
        None => LAYERS.len(),
        Some(name) => (LAYERS.iter().position(|layer| layer == name))
            .unwrap_or_else(|| panic!("{name} needs a layer")),
    };
    for (module, imported) in imports_of_decide() {
        for other in imported.iter().filter(|other| other[0] == "decide") {
            assert!(
                layer(other) <= layer(&module),
                "{module:?} imports {other:?}"
            );
        }
    }
}

#[test]
fn no_files_of_the_deciding_engine_import_each_other_in_a_circle() {
    assert_eq!(circles(imports_of_decide()), Vec::<Module>::new());
}

#[test]
fn a_circle_would_be_seen() {
    let source = |module: &[&str], text| Source {
        module: module.iter().map(|name| name.to_string()).collect(),
        tokens: tokens(text),
    };
    let with = |text| {
        let (first, second) = ("use super::{c::C, b::{self, B}};", text);
        circles(imports(&[
            source(&[], "mod a;"),
            source(&["a"], first),
            source(&["b"], second),
            source(&["c"], "struct C;"),
        ]))
    };
    assert!(with("fn f() { crate::c::g() }").is_empty());
    assert!(with("fn f() { crate::a::g() }").contains(&vec!["b".to_string()]));
}
