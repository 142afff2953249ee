//! What is remembered for each timetable used: favourites and recent searches.

use std::path::PathBuf;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::stored;
use crate::app::input::spot::Favourite;
use crate::app::input::spot::SavedSpot;
use crate::base::folders::folders;
use crate::timetable::ImportOptions;

const VERSION: u32 = 1;
const MOST_SEARCHES: usize = 20;
/// Timetables with favourites are kept beyond this number.
const MOST_TIMETABLES: usize = 30;

/// The favourites file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Memory {
    version: u32,
    /// The last used first.
    #[serde(default, rename = "timetable")]
    pub timetables: Vec<Used>,
}

/// A timetable that was opened before. Its sources identify it, so favourites outlast a feed's next edition.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Used {
    pub name: String,
    /// Absolute paths, URLs or `demo`.
    pub sources: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub import: ImportOptions,
    #[serde(default, rename = "favourite", skip_serializing_if = "Vec::is_empty")]
    pub favourites: Vec<Favourite>,
    /// The last first.
    #[serde(default, rename = "search", skip_serializing_if = "Vec::is_empty")]
    pub searches: Vec<Search>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Search {
    pub from: SavedSpot,
    pub to: SavedSpot,
}

fn is_default(options: &ImportOptions) -> bool {
    *options == ImportOptions::default()
}

impl Default for Memory {
    fn default() -> Self {
        Self { version: VERSION, timetables: Vec::new() }
    }
}

impl Memory {
    pub fn path() -> PathBuf {
        folders().data.join("favourites.toml")
    }

    /// Empty if there is no file. The error names the line of a broken one.
    pub fn load() -> Result<Self> {
        let path = Self::path();
        stored::read(&path)?.map_or_else(|| Ok(Self::default()), |text| stored::parse(&path, &text, VERSION))
    }

    /// What is remembered of the timetable with these sources.
    pub fn of(&self, sources: &[String]) -> Option<&Used> {
        self.timetables.iter().find(|used| used.sources == sources)
    }

    /// Marks `timetable` as the last used, lets `edit` change what the file says of it now, and returns the file's new
    /// content. A broken file is left as it is.
    pub fn update(timetable: &Used, edit: impl FnOnce(&mut Used)) -> Result<Self> {
        let path = Self::path();
        stored::rewrite(&path, |text| {
            let mut memory: Self =
                text.map(|text| stored::parse(&path, text, VERSION)).transpose()?.unwrap_or_default();
            let known = memory.timetables.iter().position(|used| used.sources == timetable.sources);
            let known = known.map(|index| memory.timetables.remove(index)).unwrap_or_default();
            let mut used = Used { favourites: known.favourites, searches: known.searches, ..timetable.clone() };
            edit(&mut used);
            memory.timetables.insert(0, used);
            let old = memory.timetables.split_off(memory.timetables.len().min(MOST_TIMETABLES));
            memory.timetables.extend(old.into_iter().filter(|used| !used.favourites.is_empty()));
            memory.version = VERSION;
            Ok((toml_edit::ser::to_string_pretty(&memory)?, memory))
        })
    }
}

impl Used {
    /// Adds a favourite, or replaces the one with that label.
    pub fn set_favourite(&mut self, label: &str, place: SavedSpot) {
        let favourite = Favourite { label: label.trim().to_owned(), place };
        match self.favourites.iter_mut().find(|known| known.is_called(label)) {
            Some(known) => *known = favourite,
            None => self.favourites.push(favourite),
        }
    }

    pub fn remove_favourite(&mut self, label: &str) {
        self.favourites.retain(|favourite| !favourite.is_called(label));
    }

    /// Puts a search first among the recent ones.
    pub fn add_search(&mut self, from: SavedSpot, to: SavedSpot) {
        let search = Search { from, to };
        self.searches.retain(|known| *known != search);
        self.searches.insert(0, search);
        self.searches.truncate(MOST_SEARCHES);
    }
}
