//! What is remembered for each timetable used: favourites and recent searches.

use std::path::PathBuf;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::stored;
use crate::app::input::place::{Favourite, SavedPlace};
use crate::base::folders::folders;
use crate::timetable::ImportOptions;

const VERSION: u32 = 1;
const MOST_SEARCHES: usize = 20;
/// Timetables with favourites are kept beyond this number.
const MOST_TIMETABLES: usize = 30;

/// The favourites file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct UserData {
    version: u32,
    /// The last used first.
    #[serde(default, rename = "timetable")]
    pub timetables: Vec<KnownTimetable>,
}

/// A timetable that was opened before. Its sources identify it, so favourites outlast a feed's next edition.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownTimetable {
    pub name: String,
    /// Absolute paths, URLs or `demo`.
    pub sources: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub import: ImportOptions,
    #[serde(default, rename = "favourite", skip_serializing_if = "Vec::is_empty")]
    pub favourites: Vec<Favourite>,
    /// The last first.
    #[serde(default, rename = "search", skip_serializing_if = "Vec::is_empty")]
    pub searches: Vec<RecentSearch>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RecentSearch {
    pub from: SavedPlace,
    pub to: SavedPlace,
}

fn is_default(options: &ImportOptions) -> bool {
    *options == ImportOptions::default()
}

impl Default for UserData {
    fn default() -> Self {
        Self { version: VERSION, timetables: Vec::new() }
    }
}

impl UserData {
    pub fn path() -> PathBuf {
        folders().data.join("favourites.toml")
    }

    /// Empty if there is no file. The error names the line of a broken one.
    pub fn load() -> Result<Self> {
        let path = Self::path();
        stored::read(&path)?.map_or_else(|| Ok(Self::default()), |text| stored::parse(&path, &text, VERSION))
    }

    /// What is remembered of the timetable with these sources.
    pub fn of(&self, sources: &[String]) -> Option<&KnownTimetable> {
        self.timetables.iter().find(|known| known.sources == sources)
    }

    /// Marks `timetable` as the last used, lets `edit` change what the file says of it now, and returns the file's new
    /// content. A broken file is left as it is.
    pub fn update(timetable: &KnownTimetable, edit: impl FnOnce(&mut KnownTimetable)) -> Result<Self> {
        let path = Self::path();
        stored::rewrite(&path, |text| {
            let mut data: Self = text.map(|text| stored::parse(&path, text, VERSION)).transpose()?.unwrap_or_default();
            let index = data.timetables.iter().position(|known| known.sources == timetable.sources);
            let before = index.map(|index| data.timetables.remove(index)).unwrap_or_default();
            let mut known =
                KnownTimetable { favourites: before.favourites, searches: before.searches, ..timetable.clone() };
            edit(&mut known);
            data.timetables.insert(0, known);
            let old = data.timetables.split_off(data.timetables.len().min(MOST_TIMETABLES));
            data.timetables.extend(old.into_iter().filter(|known| !known.favourites.is_empty()));
            data.version = VERSION;
            Ok((toml_edit::ser::to_string_pretty(&data)?, data))
        })
    }
}

impl KnownTimetable {
    /// Adds a favourite, or replaces the one with that label.
    pub fn set_favourite(&mut self, label: &str, place: SavedPlace) {
        let favourite = Favourite { label: label.trim().to_owned(), place };
        match self.favourites.iter_mut().find(|old| old.is_called(label)) {
            Some(old) => *old = favourite,
            None => self.favourites.push(favourite),
        }
    }

    pub fn remove_favourite(&mut self, label: &str) {
        self.favourites.retain(|favourite| !favourite.is_called(label));
    }

    /// Puts a search first among the recent ones.
    pub fn add_search(&mut self, from: SavedPlace, to: SavedPlace) {
        let search = RecentSearch { from, to };
        self.searches.retain(|old| *old != search);
        self.searches.insert(0, search);
        self.searches.truncate(MOST_SEARCHES);
    }
}
