//! The user's timetables as a list: finding one by its name, renaming and removing it, and its live data.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::app::user::data::UserData;
use crate::app::user::keyring::Keyring;
use crate::app::user::shelf::{self, Entry, Files, Shelf};
use crate::app::user::short_name;
use crate::feeds::obtain::KeyWanted;
use crate::feeds::origin::LiveOrigin;
use crate::net::live::LiveSource;
use crate::net::{address, is_url};

/// Loads the list, the last used first. The demo is not on it.
pub(crate) fn load() -> Result<Shelf> {
    // A broken favourites file is reported by whatever needs the favourites.
    load_with(&UserData::load().unwrap_or_default())
}

/// Does the same with favourites that have been read already.
pub(super) fn load_with(user_data: &UserData) -> Result<Shelf> {
    let mut shelf = Shelf::load()?;
    user_data.name_all(&mut shelf);
    let rank = |entry: &Entry| user_data.timetables.iter().position(|known| known.has_sources(&entry.sources));
    shelf.entries.sort_by_cached_key(|entry| rank(entry).unwrap_or(usize::MAX));
    Ok(shelf)
}

/// Changes the list, on which every known timetable has its name by then.
pub(super) fn edit<T>(edit: impl FnOnce(&mut Shelf) -> Result<T>) -> Result<T> {
    Shelf::edit(|shelf| {
        UserData::load().unwrap_or_default().name_all(shelf);
        edit(shelf)
    })
}

/// Whether the word is the short name of a timetable.
pub(crate) fn is_name(word: &str) -> bool {
    load().is_ok_and(|shelf| shelf.named(word).is_some())
}

/// Finds a timetable by its short name. The error lists the names.
pub(crate) fn named(name: &str) -> Result<Entry> {
    find(&load()?, name).cloned()
}

fn find<'a>(shelf: &'a Shelf, name: &str) -> Result<&'a Entry> {
    let unknown = || anyhow!("no timetable is called {:?}; you have {}", address::without_secrets(name), shelf.names());
    shelf.named(name).ok_or_else(unknown)
}

pub(super) fn change<T>(name: &str, change: impl FnOnce(&mut Entry) -> Result<T>) -> Result<T> {
    edit(|shelf| {
        let sources = find(shelf, name)?.sources.clone();
        change(shelf.of_mut(&sources).context("the timetable is gone")?)
    })
}

/// Whether all that it is made of can be opened, as far as can be told without a request.
pub(crate) fn is_there(entry: &Entry) -> bool {
    entry.sources.iter().all(|source| is_url(source) || path_of(source).exists())
}

/// Returns the file or folder that a source other than a URL stands for.
pub(super) fn path_of(source: &str) -> PathBuf {
    if shelf::is_added(source) { Files::of(source).current } else { source.into() }
}

/// Returns `name` as it is stored, if the timetable with these sources may have it.
pub(super) fn check_free(shelf: &Shelf, name: &str, sources: &[String]) -> Result<String> {
    let name = short_name::checked(name)?;
    match shelf.named(&name) {
        Some(other) if !shelf::are_same(&other.sources, sources) => {
            bail!("{name} is already the name of {}", other.title)
        }
        _ => Ok(name),
    }
}

/// Returns the new name as it is stored.
pub(crate) fn rename(name: &str, new_name: &str) -> Result<String> {
    edit(|shelf| {
        let sources = find(shelf, name)?.sources.clone();
        let new_name = check_free(shelf, new_name, &sources)?;
        if let Some(entry) = shelf.of_mut(&sources) {
            entry.name.clone_from(&new_name);
            entry.is_named = true;
        }
        Ok(new_name)
    })
}

/// Takes a timetable off the list, with its favourites, what was downloaded for it and the keys that no other needs.
/// The user's own files stay.
pub(crate) fn remove(name: &str) -> Result<Entry> {
    let entry = edit(|shelf| find(shelf, name).cloned())?;
    UserData::forget(&entry.sources)?;
    for files in entry.sources.iter().filter(|source| shelf::is_added(source)).map(|source| Files::of(source)) {
        Files::remove(&files.next)?;
        Files::remove(&files.current)?;
    }
    let others = edit(|shelf| {
        shelf.entries.retain(|other| other.name != entry.name);
        Ok(shelf.entries.clone())
    })?;
    let mut slots = entry.key_slots();
    slots.retain(|slot| !others.iter().flat_map(Entry::key_slots).any(|other| other.is_same(slot)));
    Keyring::forget(&slots)?;
    Ok(entry)
}

/// Remembers whether a timetable is opened with its live data.
pub(crate) fn set_live(name: &str, uses_live: bool) -> Result<Entry> {
    change(name, |entry| {
        let has_live = entry.uses_live().is_some();
        ensure!(has_live || !uses_live, "no live data is known for {name}; --realtime URL names some for one run");
        if let Some(added) = &mut entry.added {
            added.uses_live = uses_live;
        }
        Ok(entry.clone())
    })
}

/// Lists the keys that a timetable's live data needs, and that are not stored.
pub(crate) fn missing_live_keys(entry: &Entry) -> Result<Vec<KeyWanted>> {
    let keyring = Keyring::load()?;
    let slots = entry.added.iter().flat_map(|added| &added.live).filter_map(|live| live.key.as_ref());
    let missing = shelf::distinct(slots).into_iter().filter(|slot| keyring.find(slot).is_none());
    Ok(missing
        .map(|slot| KeyWanted { slot: slot.clone(), operator: entry.title.clone(), was_refused: false })
        .collect())
}

/// Makes a timetable's live sources, whether or not they are switched on. Those that lack their key are left out.
pub(crate) fn live_sources(entry: &Entry) -> Vec<LiveSource> {
    let keyring = Keyring::load().unwrap_or_default();
    let source = |live: &LiveOrigin| {
        let key = match &live.key {
            Some(slot) => Some(slot.key_for(&live.url, &|slot| keyring.find(slot))?),
            None => None,
        };
        LiveSource::listed(&live.url, key)
    };
    entry.added.iter().flat_map(|added| &added.live).filter_map(source).collect()
}
