//! The rule between the rooms of `src/`, its top-level modules: each imports only from the rows
//! above its own. So no two rooms import each other, and a reader can learn one at a time.

use std::fs;
use std::path::{Path, PathBuf};

const LIBRARY: &[&[&str]] = &[
    &["hash", "options", "text", "trap"],
    &["error", "quote"],
    &["limits"],
    &["number"],
    &["syntax"],
    &["store"],
    &["functions"],
    &["vm"],
    &["pattern", "printf"],
    &["script"],
    &["dialect"],
    &["lint"],
    &["engine"],
    &["lib"],
];

/// These are built as crates of their own, so the compiler keeps them to the public API for as
/// long as no file is compiled both into them and into the library.
const FRONT_ENDS: &[&[&str]] =
    &[&["builtin", "console"], &["bash", "cli", "repl", "zsh"], &["main"]];

/// Within a room, the first of each pair must not import the second.
const ONE_WAY: &[(&str, &str)] =
    &[("console/flags", "console/calculator"), ("dialect/troff", "dialect/calculator")];

/// A file of `src/`, and the modules that it names. A module is written as `dialect/troff/page`.
struct Module {
    path: String,
    imports: Vec<String>,
}

fn room(module: &str) -> &str {
    module.split('/').next().unwrap()
}

fn row(rows: &[&[&str]], room: &str) -> Option<usize> {
    rows.iter().position(|row| row.contains(&room))
}

fn is_listed(room: &str) -> bool {
    row(LIBRARY, room).is_some() || row(FRONT_ENDS, room).is_some()
}

fn is_inside(module: &str, outer: &str) -> bool {
    Path::new(module).starts_with(outer)
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

fn modules() -> Vec<Module> {
    let read = |file: &PathBuf| {
        let relative = file.strip_prefix("src").unwrap().with_extension("");
        let relative = relative.to_string_lossy().replace('\\', "/");
        Module::new(relative.trim_end_matches("/mod"), &fs::read_to_string(file).unwrap())
    };
    rust_files(Path::new("src")).iter().map(read).collect()
}

impl Module {
    fn new(path: &str, source: &str) -> Module {
        let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
        let code = lines.collect::<Vec<_>>().join("\n");
        let mut module = Module { path: path.to_owned(), imports: Vec::new() };

        for keyword in ["crate::", "super::"] {
            for (at, _) in code.match_indices(keyword) {
                if !code[..at].ends_with("::") {
                    module.read_paths(&mut &code[at..], path.split('/').collect());
                }
            }
        }
        for attribute in code.split("#[path = \"").skip(1) {
            let file = attribute.split('"').next().unwrap();
            if let Some(outside) = file.strip_prefix("../") {
                module.imports.push(outside.trim_end_matches(".rs").to_owned());
            }
        }
        if matches!(path, "lib" | "main") {
            let declared = code.lines().filter_map(|line| line.split_once("mod "));
            let files = declared.filter_map(|(_, rest)| rest.strip_suffix(';'));
            module.imports.extend(files.map(str::to_owned));
        }
        module
    }

    /// Reads `a::b` or `a::{b, c::d}` from the start of `code`, as seen from the module `from`.
    fn read_paths<'a>(&mut self, code: &mut &'a str, mut from: Vec<&'a str>) {
        loop {
            if let Some(group) = code.strip_prefix('{') {
                *code = group;
                return self.read_group(code, &from);
            }
            let end = code.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(code.len());
            match &code[..end] {
                "crate" => from.clear(),
                "super" => drop(from.pop()),
                "self" | "" => {}
                name => from.push(name),
            }
            *code = &code[end..];
            match code.strip_prefix("::") {
                Some(rest) => *code = rest,
                None => return self.imports.push(from.join("/")),
            }
        }
    }

    fn read_group<'a>(&mut self, code: &mut &'a str, from: &[&'a str]) {
        loop {
            *code = code.trim_start();
            if !code.starts_with('}') {
                self.read_paths(code, from.to_vec());
            }
            let (item, rest) = code.split_at(code.find([',', '}']).unwrap() + 1);
            *code = rest;
            if item.ends_with('}') {
                return;
            }
        }
    }

    /// The other rooms that it imports. In the library, `crate::Engine` is an import from `lib`.
    fn rooms_imported(&self) -> Vec<&str> {
        let in_library = row(LIBRARY, room(&self.path)).is_some();
        let mut rooms = Vec::new();
        for name in self.imports.iter().map(|import| room(import)) {
            if is_listed(name) {
                rooms.push(name);
            } else if in_library && name.starts_with(char::is_uppercase) {
                rooms.push("lib");
            }
        }
        // To a front end, `crate::options` is a module of its own if it has one of that name.
        let own = room(&self.path);
        let is_own = |name| !in_library && Path::new(&format!("src/{own}/{name}.rs")).exists();
        rooms.retain(|&name| name != own && !is_own(name));
        rooms
    }

    fn faults(&self) -> Vec<String> {
        let own = room(&self.path);
        let rows = if row(LIBRARY, own).is_some() { LIBRARY } else { FRONT_ENDS };
        let Some(own_row) = row(rows, own) else {
            return vec![format!(
                "{own} is a new room: list it in LIBRARY or FRONT_ENDS in {}",
                file!()
            )];
        };

        let mut faults = Vec::new();
        for other in self.rooms_imported() {
            let why = match row(rows, other) {
                Some(other_row) if other_row < own_row => continue,
                Some(_) => "which is not in a row above it",
                None => "across the public API",
            };
            faults.push(format!("{} imports {other}, {why}", self.path));
        }
        faults
    }
}

#[test]
fn each_room_imports_only_from_the_rows_above_it() {
    let mut faults: Vec<String> = modules().iter().flat_map(Module::faults).collect();
    faults.sort();
    faults.dedup();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn a_module_does_not_import_the_sibling_that_builds_on_it() {
    let modules = modules();
    for (lower, upper) in ONE_WAY {
        for name in [lower, upper] {
            assert!(modules.iter().any(|module| module.path == *name), "{name} is gone");
        }
        for module in modules.iter().filter(|module| is_inside(&module.path, lower)) {
            let import = module.imports.iter().find(|import| is_inside(import, upper));
            assert_eq!(import, None, "in {}", module.path);
        }
    }
}

#[test]
fn a_breach_is_found_however_it_is_spelt() {
    for (path, source) in [
        ("error/kind", "use crate::limits::Limit;"),
        ("error", "use super::limits;"),
        ("number/ops", "use super::super::vm::*;"),
        ("store", "use crate::{\n    error::{self, Span as Place},\n    vm::Code,\n};"),
        ("vm/call", "fn f() { crate::script::run() }"),
        ("lint", "use crate::Engine;"),
        ("pattern", "use crate::printf;"),
        ("repl/help", "use crate::cli::listed;"),
        ("bash", "#[path = \"../store/mod.rs\"]\nmod store;"),
        ("main", "mod vm;"),
        ("lib", "pub mod cli;"),
        ("attic", ""),
    ] {
        assert_eq!(Module::new(path, source).faults().len(), 1, "{path}: {source}");
    }
    let sound = "/// [`Engine`](crate::Engine)\nuse crate::{error::Error, vm};\nuse super::Word;";
    assert_eq!(Module::new("script/call", sound).faults(), [""; 0]);
}
