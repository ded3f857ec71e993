//! No module imports from a layer above its own, and neither modules nor engines import each other
//! in a circle. The layers are those of the table in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Names = Vec<String>;
/// From a module to those that it imports.
type Graph = BTreeMap<String, BTreeSet<String>>;

/// Words, `::` and single marks, outside comments and the file's own tests.
fn tokens(code: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for line in code.split("#[cfg(test)]\nmod tests {").next().unwrap().lines() {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
            let len = match rest.find(|c| !is_word(c)).unwrap_or(rest.len()) {
                0 if rest.starts_with("::") => 2,
                0 => first.len_utf8(),
                len => len,
            };
            tokens.push(&rest[..len]);
            rest = rest[len..].trim_start();
        }
    }
    tokens
}

/// Reads a path or a tree of them, from `prefix` on.
fn read_tree(tokens: &mut &[&str], mut prefix: Names, paths: &mut Vec<Names>) {
    while let Some(&token) = tokens.split_off_first() {
        match token {
            "{" => {
                while tokens[0] != "}" {
                    read_tree(tokens, prefix.clone(), paths);
                    let end =
                        tokens.iter().position(|&token| token == "," || token == "}").unwrap();
                    *tokens = &tokens[end + usize::from(tokens[end] == ",")..];
                }
                *tokens = &tokens[1..];
                return;
            }
            "crate" => prefix.clear(),
            "super" => drop(prefix.pop()),
            "self" => {}
            name => prefix.push(name.into()),
        }
        if tokens.first() != Some(&"::") {
            break;
        }
        *tokens = &tokens[1..];
    }
    paths.push(prefix);
}

/// The paths in `code` that follow `use`, or begin with `crate` or `super`, from the crate's root.
fn paths(code: &str, module: &[String]) -> Vec<Names> {
    let (tokens, mut paths) = (tokens(code), Vec::new());
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        match rest {
            ["crate" | "super", "::", ..] => read_tree(&mut rest, module.to_vec(), &mut paths),
            ["pub", "use", ..] if module.is_empty() => {
                rest = &rest[2..];
                read_tree(&mut rest, Vec::new(), &mut paths);
            }
            _ => rest = &rest[1..],
        }
    }
    paths
}

/// Each module under `folder`, with its code.
fn modules(folder: &Path, parent: &[String]) -> Vec<(Names, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module = [parent, std::slice::from_ref(&name)].concat();
        match name.as_str() {
            "bin" | "lib" | "tests" => {}
            "mod" => found.push((parent.to_vec(), fs::read_to_string(path).unwrap())),
            _ if path.is_dir() => found.extend(modules(&path, &module)),
            _ => found.push((module, fs::read_to_string(path).unwrap())),
        }
    }
    found
}

/// The imports among the children of `parent`, which itself goes by `""` and imports them all.
fn graph(modules: &[(Names, String)], parent: &[String]) -> Graph {
    let exported = paths(include_str!("../src/lib.rs"), &[]);
    let child =
        |path: &[String]| Some(path.strip_prefix(parent)?.first().cloned().unwrap_or_default());
    let children: BTreeSet<String> = modules.iter().filter_map(|(path, _)| child(path)).collect();
    let mut graph = Graph::new();
    for (module, code) in modules {
        let Some(from) = child(module).filter(|from| !from.is_empty()) else { continue };
        let imports = graph.entry(from.clone()).or_default();
        for path in paths(code, module) {
            let is_module = modules.iter().any(|(module, _)| module.first() == path.first());
            let origin = exported.iter().find(|origin| !is_module && origin.last() == path.first());
            let to = child(origin.unwrap_or(&path)).filter(|to| *to != from);
            imports.extend(to.map(|to| if children.contains(&to) { to } else { String::new() }));
        }
    }
    if !parent.is_empty() {
        graph.insert(String::new(), graph.keys().cloned().collect());
    }
    graph
}

/// What is left once those that import nothing, or that nothing imports, have gone in turn.
fn circles(mut graph: Graph) -> Graph {
    loop {
        let before = graph.clone();
        graph.values_mut().for_each(|imports| imports.retain(|to| before.contains_key(to)));
        graph.retain(|from, to| !to.is_empty() && before.values().any(|to| to.contains(from)));
        if graph == before {
            return graph;
        }
    }
}

fn upward_imports(graph: &Graph) -> Vec<String> {
    let rows = include_str!("../docs/architecture.md").lines();
    let rows = rows.skip_while(|row| !row.starts_with("| Layer")).take_while(|row| !row.is_empty());
    let (mut depths, mut depth) = (BTreeMap::new(), 0);
    for cells in rows.skip(2).map(|row| row.split('|').collect::<Vec<_>>()) {
        depth += usize::from(!cells[1].trim().is_empty());
        depths.extend(cells[2].split('`').skip(1).step_by(2).map(|name| (name, depth)));
    }
    let is_above =
        |to: &str, from: &str| depths.get(to).zip(depths.get(from)).is_some_and(|(a, b)| a < b);
    let pairs = graph.iter().flat_map(|(from, imports)| imports.iter().map(move |to| (from, to)));
    pairs
        .filter(|(from, to)| is_above(to, from))
        .map(|(from, to)| format!("{from} → {to}"))
        .collect()
}

fn source() -> Vec<(Names, String)> {
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[])
}

#[test]
fn modules_import_downward_and_in_no_circle() {
    let graph = graph(&source(), &[]);
    assert_eq!(upward_imports(&graph), [""; 0]);
    assert_eq!(circles(graph), Graph::new());
}

#[test]
fn engines_import_in_no_circle() {
    assert_eq!(circles(graph(&source(), &["engine".into()])), Graph::new());
}

#[test]
fn a_bad_import_is_noticed() {
    let with = |module: &str, code: &str| {
        let mut modules = source();
        modules.push((module.split('/').map(Into::into).collect(), code.into()));
        modules
    };
    let upward = graph(&with("dp/new", "use crate::{number::{self, Word}, Fit};"), &[]);
    assert_eq!(upward_imports(&upward), ["dp → milp"]);
    assert!(circles(graph(&with("oracle/new", "use crate::Term;"), &[])).contains_key("oracle"));
    for code in ["use super::super::convex::relax;", "fn f() { crate::engine::solve() }"] {
        let engines = graph(&with("engine/linear/new", code), &["engine".into()]);
        assert!(circles(engines).contains_key("linear"), "{code}");
    }
}
