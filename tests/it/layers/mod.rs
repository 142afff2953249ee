//! Imports point one way at every level. `order.txt` lists who may import whom.

mod source;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use self::source::Source;

/// For each listed folder, the level of each of its parts.
fn levels(order: &str) -> BTreeMap<&str, BTreeMap<&str, usize>> {
    let lines = order.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'));
    let mut folders = BTreeMap::new();
    for (folder, parts) in lines {
        let levels =
            parts.split('<').zip(0..).flat_map(|(names, level)| names.split(',').map(move |it| (it.trim(), level)));
        folders.insert(folder, levels.collect());
    }
    folders
}

fn folder_name(path: &[String]) -> String {
    path.iter().fold("src".to_owned(), |folder, name| format!("{folder}/{name}"))
}

fn leads_to(imports: &BTreeSet<(String, String)>, start: &str, goal: &str) -> bool {
    let (mut seen, mut open) = (BTreeSet::from([start]), vec![start]);
    while let Some(part) = open.pop() {
        let imported = imports.iter().filter(|(from, _)| from == part).map(|(_, to)| to.as_str());
        open.extend(imported.filter(|&to| seen.insert(to)));
    }
    seen.contains(goal)
}

fn complaints(src: &Path, order: &str) -> Vec<String> {
    let (source, levels) = (Source::read(src), levels(order));
    let mut complaints = Vec::new();
    for (name, folder) in source.modules().filter_map(|path| path.split_last()) {
        let folder = folder_name(folder);
        if levels.get(&*folder).is_some_and(|parts| !parts.contains_key(&**name)) {
            complaints.push(format!("{folder}/{name} has no place in the order"));
        }
    }

    // An import is judged in the innermost folder that holds both of its ends.
    let mut unlisted: BTreeMap<String, BTreeSet<(String, String)>> = BTreeMap::new();
    for (importer, imported) in source.imports() {
        let shared = importer.iter().zip(&imported).take_while(|(one, other)| one == other).count();
        let folder = folder_name(&importer[..shared]);
        let [from, to] = [&importer, &imported].map(|path| path.get(shared).map_or("mod", String::as_str));
        match levels.get(&*folder) {
            Some(parts) if parts.get(from) > parts.get(to) => {}
            Some(_) => complaints.push(format!("{} may not import {}", folder_name(&importer), folder_name(&imported))),
            None => _ = unlisted.entry(folder).or_default().insert((from.to_owned(), to.to_owned())),
        }
    }
    for (folder, imports) in &unlisted {
        for (from, to) in imports.iter().filter(|(from, to)| leads_to(imports, to, from)) {
            complaints.push(format!("in {folder}, {from} imports {to}, which leads back to it"));
        }
    }
    complaints
}

#[test]
fn imports_point_one_way() {
    let complaints = complaints(Path::new("src"), &fs::read_to_string("tests/it/layers/order.txt").unwrap());
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn upward_imports_circles_and_strays_are_found_behind_any_spelling() {
    let src = tempfile::tempdir().unwrap();
    fs::create_dir(src.path().join("high")).unwrap();
    for (file, code) in [
        ("lib.rs", "mod low; mod high; mod stray; pub use high::Top;"),
        ("low.rs", "pub struct Base; fn up(_: crate::Top) {} #[cfg(test)] mod tests { use crate::stray; }"),
        ("stray.rs", ""),
        ("high/mod.rs", "mod one; mod two; pub use self::one::*;"),
        ("high/one.rs", "use super::two::{self as other}; use crate::low::Base; pub struct Top;"),
        ("high/two.rs", "use super::Top;"),
    ] {
        fs::write(src.path().join(file), code).unwrap();
    }
    let expected = [
        "src/stray has no place in the order",
        "src/low may not import src/high/one",
        "in src/high, one imports two, which leads back to it",
        "in src/high, two imports one, which leads back to it",
    ];
    assert_eq!(complaints(src.path(), "src: low < high < mod"), expected);
}
