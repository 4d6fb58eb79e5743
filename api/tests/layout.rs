//! Checks the layout that `src/lib.rs` describes, by reading the source files.

#![allow(clippy::unwrap_used, reason = "a source file that cannot be read fails the test")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module may import from the rows above its own. The first row's modules may also import one another.
const LAYERS: [&[&str]; 10] = [
    &["config", "error", "metrics", "time"],
    &["model"],
    &["text"],
    &["db"],
    &["tasks"],
    &["store"],
    &["features"],
    &["pipeline"],
    &["http"],
    &["facade"],
];
/// The module of each item that the crate's root exports. `Api` is defined there, for the pipeline and what follows it.
const ROOT_ITEMS: [(&str, &[&str]); 9] = [
    ("config", &["Config", "Limits", "OpenMode", "Origin", "PublicUrl"]),
    ("error", &["Error", "Result"]),
    ("time", &["Clock", "Timestamp"]),
    ("model", &["ExportFormat"]),
    ("db", &["Location", "OpenError"]),
    ("store", &["Library", "Store"]),
    ("features", &["MeaningConfig", "MeaningSwitch", "ModelSource"]),
    ("pipeline", &["Api", "PipelineError"]),
    ("http", &["Problem"]),
];
const PROTOCOLS: [&str; 4] = ["feeds", "linkding", "mcp", "rest"];
/// `store` exports the features' public types, because they were released at that path.
const RELEASED_EXPORT: &str = "pub use crate::facade::feature_types::*;";

struct SourceFile {
    /// Relative to `src`, such as `features/tags/mod.rs`.
    name: String,
    /// Without comments.
    code: String,
}

impl SourceFile {
    fn module(&self) -> Vec<&str> {
        self.name.trim_end_matches(".rs").split('/').filter(|&segment| segment != "mod").collect()
    }

    /// Returns every path that starts with `crate::` or `super::`, as seen from the crate's root.
    fn imports(&self) -> Vec<Vec<String>> {
        let code = self.code.replace(RELEASED_EXPORT, "");
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        let starts = starts.filter(|(at, _)| !code[..*at].ends_with("::") && !code[..*at].ends_with("pub(in "));
        let paths = starts.flat_map(|(at, _)| expand(&mut code[at..].chars().peekable()));
        paths.map(|path| self.resolve(&path)).collect()
    }

    fn resolve(&self, path: &str) -> Vec<String> {
        let mut resolved = self.module();
        for segment in path.split("::") {
            match segment {
                "crate" => resolved.clear(),
                "super" => drop(resolved.pop()),
                item if resolved.is_empty() => {
                    resolved.push(ROOT_ITEMS.iter().find(|(_, items)| items.contains(&item)).map_or(item, |row| row.0));
                }
                name => resolved.push(name),
            }
        }
        resolved.into_iter().map(str::to_owned).collect()
    }
}

/// Reads one path, and expands its braces: `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn expand(text: &mut std::iter::Peekable<std::str::Chars>) -> Vec<String> {
    let start: String = std::iter::from_fn(|| text.next_if(|c| c.is_alphanumeric() || "_:".contains(*c))).collect();
    if !start.ends_with("::") || text.next_if_eq(&'{').is_none() {
        return vec![start];
    }
    let mut paths = Vec::new();
    while text.next_if_eq(&'}').is_none() {
        if text.next_if(|c| !c.is_alphabetic()).is_none() {
            paths.extend(expand(text).into_iter().map(|rest| format!("{start}{rest}")));
        }
    }
    paths
}

fn source_files() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut pending, mut files) = (vec![root.clone()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        files.push(SourceFile { name: path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/"), code });
    }
    files
}

fn layer(module: &str) -> usize {
    let position = LAYERS.iter().position(|row| row.contains(&module));
    position.unwrap_or_else(|| panic!("`{module}` is in neither LAYERS nor ROOT_ITEMS"))
}

#[test]
fn paths_are_found_in_braces_and_through_super() {
    let code = "use super::super::tags::known; use crate::{Api, db::{self, sql}}; crate::Error::x()".to_owned();

    let imports = SourceFile { name: "features/trash/list.rs".to_owned(), code }.imports();

    let imports: Vec<String> = imports.iter().map(|path| path.join("::")).collect();
    assert_eq!(imports, ["pipeline", "db::self", "db::sql", "error::x", "features::tags::known"]);
}

#[test]
fn a_module_imports_only_from_the_layers_above_it() {
    for file in source_files().iter().filter(|file| file.name != "lib.rs") {
        for import in file.imports() {
            assert!(layer(&import[0]) <= layer(file.module()[0]), "{} imports {}", file.name, import.join("::"));
        }
    }
}

#[test]
fn features_never_import_one_another_in_a_circle() {
    let files = source_files();
    let mut imports = BTreeMap::<&str, BTreeSet<String>>::new();
    for file in &files {
        if let ["features", feature, ..] = file.module()[..] {
            let others = file.imports().into_iter().filter(|path| path[0] == "features" && path[1] != feature);
            imports.entry(feature).or_default().extend(others.map(|path| path[1].clone()));
        }
    }
    assert!(imports["trash"].contains("bookmarks"));

    // Whatever is left after removing every feature that imports none of the rest is part of a circle.
    while let Some((&done, _)) =
        imports.iter().find(|(_, others)| others.iter().all(|one| !imports.contains_key(&**one)))
    {
        imports.remove(done);
    }
    assert_eq!(imports, BTreeMap::new());
}

#[test]
fn only_the_router_imports_a_protocol() {
    for file in source_files().iter().filter(|file| file.name != "http/router.rs") {
        for import in file.imports().iter().filter(|path| path[0] == "http") {
            let protocol = import.get(1).map(String::as_str).filter(|name| PROTOCOLS.contains(name));
            assert!(
                protocol.is_none() || protocol == file.module().get(1).copied(),
                "{} imports {import:?}",
                file.name
            );
        }
    }
}

#[test]
fn the_pure_layers_and_http_hold_no_sql() {
    for file in source_files().iter().filter(|file| ["model", "text", "http", "facade"].contains(&file.module()[0])) {
        assert!(!file.code.contains("sql!") && !file.code.contains("sqlx"), "{} holds SQL", file.name);
    }
}

#[test]
fn a_type_has_its_methods_in_few_files_and_features_add_none_to_the_store() {
    let mut files_of_type = BTreeMap::<String, BTreeSet<String>>::new();
    for file in source_files() {
        for line in file.code.lines().filter(|line| line.starts_with("impl") && !line.contains(" for ")) {
            let name = line.trim_end_matches(" {").rsplit(' ').next().unwrap().split('<').next().unwrap();
            let is_core = ["Change", "Library", "Store"].contains(&name);
            assert!(!is_core || ["facade", "store"].contains(&file.module()[0]), "{} adds to {name}", file.name);
            files_of_type.entry(name.to_owned()).or_default().insert(file.name.clone());
        }
    }
    assert_eq!(files_of_type["Library"].len(), 2);
    for (name, files) in files_of_type {
        assert!(files.len() <= 5, "{name} has methods in {files:?}");
    }
}
