//! Writes new values into a TOML file that the user may have edited, and keeps its comments and layout.
//!
//! Three texts take part: what is `written` in the file, and the program's own spelling of its values `before` and
//! `after` the edit. Only where those two differ is the file touched.

use anyhow::Result;
use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

pub(super) fn rewritten(written: &str, before: &str, after: &str) -> Result<String> {
    let mut written: DocumentMut = written.parse()?;
    update_table(
        written.as_table_mut(),
        before.parse::<DocumentMut>()?.as_table(),
        after.parse::<DocumentMut>()?.as_table(),
    );
    number_tables(written.as_table_mut(), &mut 0);
    Ok(written.to_string())
}

fn update_table(written: &mut dyn TableLike, before: &dyn TableLike, after: &dyn TableLike) {
    for (key, _) in before.iter().filter(|(key, _)| !after.contains_key(key)) {
        written.remove(key);
    }
    for (key, new) in after.iter() {
        match (written.get_mut(key), before.get(key)) {
            (Some(item), old) => update(item, old.unwrap_or(&Item::None), new),
            // The file may leave out a key that has its default.
            (None, Some(old)) if spelling(old) == spelling(new) => {}
            (None, _) => drop(written.insert(key, new.clone())),
        }
    }
}

fn update(written: &mut Item, before: &Item, after: &Item) {
    if spelling(before) == spelling(after) {
        return;
    }
    match (written.as_table_like_mut(), before.as_table_like(), after.as_table_like()) {
        (Some(written), Some(before), Some(after)) => update_table(written, before, after),
        _ if before.is_array_of_tables() && after.is_array_of_tables() => update_list(written, before, after),
        _ => replace(written, after.clone()),
    }
}

/// A value keeps the comments around it.
fn replace(written: &mut Item, mut new: Item) {
    if let Item::Value(old) = written {
        new.make_value();
        if let Some(value) = new.as_value_mut() {
            value.decor_mut().clone_from(old.decor());
        }
    }
    *written = new;
}

/// Each entry of a list of tables takes its comments with it as it moves.
fn update_list(written: &mut Item, before: &Item, after: &Item) {
    let [old_entries, before, after] = [&*written, before, after].map(entries);
    let updated = after.iter().zip(origins(&before, &after)).map(|(new, origin)| {
        let Some(index) = origin else { return new.clone() };
        let mut entry = old_entries[index].clone();
        update(&mut entry, &before[index], new);
        entry
    });
    match written.as_array_mut() {
        Some(inline) => {
            inline.clear();
            updated.filter_map(|entry| entry.into_value().ok()).for_each(|entry| inline.push_formatted(entry));
        }
        None => *written = Item::ArrayOfTables(updated.filter_map(|entry| entry.into_table().ok()).collect()),
    }
}

fn entries(list: &Item) -> Vec<Item> {
    match list {
        Item::ArrayOfTables(tables) => tables.iter().cloned().map(Item::Table).collect(),
        Item::Value(Value::Array(values)) => values.iter().cloned().map(Item::Value).collect(),
        _ => Vec::new(),
    }
}

/// For each entry `after`, the index of what it was `before`: an equal one, else one that starts alike, else any.
fn origins(before: &[Item], after: &[Item]) -> Vec<Option<usize>> {
    let start = |entry: &Item| entry.as_table_like()?.iter().next().and_then(|(_, first)| spelling(first));
    let likenesses: [fn(&Item) -> Option<String>; 3] = [spelling, start, |_| None];
    let mut origins = vec![None; after.len()];
    let mut unclaimed: Vec<usize> = (0..before.len()).collect();
    for likeness in likenesses {
        let old: Vec<_> = before.iter().map(likeness).collect();
        for (origin, entry) in origins.iter_mut().zip(after).filter(|(origin, _)| origin.is_none()) {
            let wanted = likeness(entry);
            *origin = unclaimed.iter().position(|&index| old[index] == wanted).map(|found| unclaimed.remove(found));
        }
    }
    origins
}

/// The item on one line, by which items are compared.
fn spelling(item: &Item) -> Option<String> {
    Some(item.clone().into_value().ok()?.to_string())
}

/// Tables are written in the order of their positions, which must follow the entries that have moved.
fn number_tables(table: &mut Table, next: &mut isize) {
    table.set_position(*next);
    *next += 1;
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(inner) => number_tables(inner, next),
            Item::ArrayOfTables(list) => list.iter_mut().for_each(|inner| number_tables(inner, next)),
            Item::Value(_) | Item::None => {}
        }
    }
}
