//! The list of the user's timetables: their short names, and where those from the catalogue come from.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::{short_name, stored};
use crate::advice::edition::{Edition, Standing, Successor};
use crate::base::folders::folders;
use crate::feeds::origin::{KeySlot, LiveOrigin, Origin};
use crate::feeds::recipe::{Recipe, StreetSource};
use crate::net::address;
use crate::timetable::ImportOptions;

const VERSION: u32 = 1;
/// How the source of a timetable from the catalogue begins. The ids of its feeds follow.
const ADDED: &str = "catalogue:";

/// The timetables file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shelf {
    version: u32,
    #[serde(default, rename = "timetable", skip_serializing_if = "Vec::is_empty")]
    pub entries: Vec<Entry>,
}

/// One of the user's timetables.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Entry {
    /// The short name.
    pub name: String,
    /// Whether the user chose the name, so that the entry stays however long it goes unused.
    pub is_named: bool,
    /// What to call it on screen.
    pub title: String,
    /// They tie it to its favourites, and open it.
    pub sources: Vec<String>,
    /// Its dates when it was last used.
    pub edition: Option<Edition>,
    /// `None` for one that was opened by its files or URLs.
    pub added: Option<Added>,
}

/// What is kept of a timetable from the catalogue.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Added {
    pub uses_live: bool,
    /// The date on which its servers were last asked for a newer edition.
    pub checked: Option<NaiveDate>,
    /// Whether one of them had one.
    pub is_outdated: bool,
    /// The date on which an edition that is downloaded already takes over.
    pub takeover: Option<NaiveDate>,
    pub import: ImportOptions,
    /// Where the streets in its editions came from.
    #[serde(skip_serializing_if = "StreetSource::is_empty")]
    pub streets: StreetSource,
    #[serde(rename = "feed")]
    pub feeds: Vec<Origin>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub live: Vec<LiveOrigin>,
}

impl Added {
    /// How its editions are made.
    pub fn recipe(&self) -> Recipe {
        Recipe { options: self.import.clone(), streets: self.streets.clone(), is_remembered: true }
    }
}

impl Shelf {
    pub fn path() -> PathBuf {
        folders().data.join("timetables.toml")
    }

    /// Empty if there is no file. The error names the line of a broken one.
    pub fn load() -> Result<Self> {
        let path = Self::path();
        stored::read(&path)?.map_or_else(|| Ok(Self::default()), |text| stored::parse(&path, &text, VERSION))
    }

    /// Lets `edit` change what the file says now. A broken file is left as it is.
    pub fn edit<T>(edit: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let path = Self::path();
        stored::rewrite(&path, |text| {
            let before: Option<Self> = text.map(|text| stored::parse(&path, text, VERSION)).transpose()?;
            let mut shelf = Self { version: VERSION, ..before.unwrap_or_default() };
            let outcome = edit(&mut shelf)?;
            Ok((toml_edit::ser::to_string_pretty(&shelf)?, outcome))
        })
    }

    pub fn named(&self, name: &str) -> Option<&Entry> {
        let name = name.to_lowercase();
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn of(&self, sources: &[String]) -> Option<&Entry> {
        self.entries.iter().find(|entry| are_same(&entry.sources, sources))
    }

    pub fn of_mut(&mut self, sources: &[String]) -> Option<&mut Entry> {
        self.entries.iter_mut().find(|entry| are_same(&entry.sources, sources))
    }

    /// Lists the short names, for a message.
    pub fn names(&self) -> String {
        let names: Vec<&str> = self.entries.iter().map(|entry| entry.name.as_str()).collect();
        if names.is_empty() { "none yet".to_owned() } else { names.join(", ") }
    }

    pub fn free_name(&self, text: &str) -> String {
        short_name::made_from(text, |name| self.named(name).is_some())
    }

    /// Gives a name to a timetable of files or URLs that has none yet.
    pub fn adopt(&mut self, title: &str, sources: &[String]) {
        if self.of(sources).is_some() || sources == ["demo"] || sources.iter().any(|source| is_added(source)) {
            return;
        }
        // A timetable file is known by the name that the user gave it, not by that of its feed.
        let stem = match sources {
            [only] if !address::is_url(only) => Path::new(only).file_stem().and_then(|stem| stem.to_str()),
            _ => None,
        };
        let name = self.free_name(stem.unwrap_or(title));
        let sources = sources.iter().map(|source| address::for_storing(source)).collect();
        self.entries.push(Entry { name, title: title.to_owned(), sources, ..Entry::default() });
    }
}

impl Entry {
    /// `None` if its dates are not known yet.
    pub fn standing(&self, today: NaiveDate) -> Option<Standing> {
        let successor = match &self.added {
            Some(Added { is_outdated: true, .. }) => Successor::Out,
            Some(Added { takeover: Some(date), .. }) => Successor::Waits(*date),
            _ => Successor::Unknown,
        };
        Some(Standing { term: self.edition?.term(today), successor })
    }

    /// Whether it has live data, and if so whether that is switched on.
    pub fn uses_live(&self) -> Option<bool> {
        self.added.as_ref().filter(|added| !added.live.is_empty()).map(|added| added.uses_live)
    }

    /// Lists the keys that its feeds and its live data can take, each once.
    pub fn key_slots(&self) -> Vec<&KeySlot> {
        let Some(added) = &self.added else { return Vec::new() };
        let all = added.feeds.iter().map(|feed| &feed.key).chain(added.live.iter().map(|live| &live.key));
        distinct(all.flatten())
    }
}

pub(crate) fn distinct<'a>(slots: impl Iterator<Item = &'a KeySlot>) -> Vec<&'a KeySlot> {
    let mut distinct: Vec<&KeySlot> = Vec::new();
    for slot in slots {
        if !distinct.iter().any(|other| other.is_same(slot)) {
            distinct.push(slot);
        }
    }
    distinct
}

/// Whether both name the same sources, in any order.
pub(crate) fn are_same(one: &[String], other: &[String]) -> bool {
    let as_set =
        |sources: &[String]| sources.iter().map(|source| address::for_storing(source)).collect::<BTreeSet<_>>();
    as_set(one) == as_set(other)
}

/// Returns the source that stands for the timetable of these feeds. It holds no path, so the user's folder can move.
pub(crate) fn added_source(feeds: &[Origin]) -> String {
    let ids: BTreeSet<&str> = feeds.iter().map(|feed| feed.id.as_str()).collect();
    format!("{ADDED}{}", Vec::from_iter(ids).join("+"))
}

pub(crate) fn is_added(source: &str) -> bool {
    source.starts_with(ADDED)
}

/// Where the editions of a timetable from the catalogue lie.
pub(crate) struct Files {
    pub current: PathBuf,
    /// One that waits for its first day.
    pub next: PathBuf,
}

impl Files {
    pub fn of(source: &str) -> Self {
        let path = |extension| Self::folder().join(format!("{:016x}.{extension}", xxh3_64(source.as_bytes())));
        Self { current: path("anyday"), next: path("next") }
    }

    fn folder() -> PathBuf {
        folders().data.join("timetables")
    }

    pub fn make_folder() -> Result<PathBuf> {
        let folder = Self::folder();
        stored::make_private_folder(&folder).with_context(|| format!("cannot write {}", folder.display()))?;
        Ok(folder)
    }

    pub fn remove(path: &Path) -> Result<()> {
        match fs::remove_file(path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(()),
            outcome => outcome.with_context(|| format!("cannot remove {}", path.display())),
        }
    }
}
