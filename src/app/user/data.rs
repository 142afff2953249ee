//! What is remembered for each timetable used: favourites and recent searches.

use std::path::PathBuf;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use toml_edit::ser::to_string_pretty;

use super::shelf::{self, Shelf};
use super::{comments, stored};
use crate::advice::edition::Edition;
use crate::app::input::place::{Favourite, SavedPlace};
use crate::base::folders::folders;
use crate::feeds::recipe::{Recipe, StreetSource};
use crate::net::address;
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
    #[serde(default, rename = "timetable", skip_serializing_if = "Vec::is_empty")]
    pub timetables: Vec<KnownTimetable>,
}

/// A timetable that was opened before. Its sources identify it, so favourites outlast a feed's next edition.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownTimetable {
    pub name: String,
    /// Absolute paths, URLs without their secrets, or `demo`.
    pub sources: Vec<String>,
    /// The sources under which the file still lists it, if it has just been renamed.
    #[serde(skip)]
    pub former_sources: Vec<String>,
    /// The dates of the edition that is open, for the list of timetables.
    #[serde(skip)]
    pub edition: Option<Edition>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub import: ImportOptions,
    #[serde(default, skip_serializing_if = "StreetSource::is_empty")]
    pub streets: StreetSource,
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

    /// What is remembered of the timetable with these sources, in any order.
    pub fn of(&self, sources: &[String]) -> Option<&KnownTimetable> {
        self.index_of(sources).map(|index| &self.timetables[index])
    }

    /// The first release kept an entry for each order of the sources, so there may be several.
    fn index_of(&self, sources: &[String]) -> Option<usize> {
        let fitting = self.timetables.iter().enumerate().filter(|(_, known)| known.has_sources(sources));
        fitting.min_by_key(|(_, known)| (known.favourites.is_empty(), known.sources != sources)).map(|(index, _)| index)
    }

    /// Marks `timetable` as the last used, and returns its entry. One that is there keeps its favourites and searches.
    pub fn put_first(&mut self, timetable: &KnownTimetable) -> &mut KnownTimetable {
        let mut known = timetable.clone();
        if let Some(index) = self.index_of(&timetable.sources).or_else(|| self.index_of(&timetable.former_sources)) {
            let before = self.timetables.remove(index);
            known = KnownTimetable { favourites: before.favourites, searches: before.searches, ..known };
        }
        self.timetables.retain(|other| !other.has_sources(&known.sources) || !other.favourites.is_empty());
        self.timetables.insert(0, known);
        let old = self.timetables.split_off(self.timetables.len().min(MOST_TIMETABLES));
        self.timetables.extend(old.into_iter().filter(|known| !known.favourites.is_empty()));
        &mut self.timetables[0]
    }

    /// Marks `timetable` as the last used, and lets `edit` change what the file says of it now. The file keeps its
    /// comments, and a broken one is left as it is.
    pub fn update(timetable: &KnownTimetable, edit: impl FnOnce(&mut KnownTimetable)) -> Result<()> {
        let data = Self::edit(|data| edit(data.put_first(timetable)))?;
        // The favourites are safe, and a fault in the list is told when a timetable is opened.
        let _ = Shelf::edit(|shelf| {
            data.note_use(timetable, shelf);
            Ok(())
        });
        Ok(())
    }

    /// Gives each of these timetables a name on the `shelf`, the oldest first.
    pub fn name_all(&self, shelf: &mut Shelf) {
        self.timetables.iter().rev().for_each(|known| shelf.adopt(&known.name, &known.sources));
    }

    fn note_use(&self, timetable: &KnownTimetable, shelf: &mut Shelf) {
        if shelf.of(&timetable.sources).is_none()
            && let Some(moved) = shelf.of_mut(&timetable.former_sources).filter(|entry| entry.added.is_none())
        {
            moved.sources.clone_from(&timetable.sources);
        }
        shelf.entries.retain(|entry| entry.is_named || entry.added.is_some() || self.of(&entry.sources).is_some());
        self.name_all(shelf);
        if let Some(entry) = shelf.of_mut(&timetable.sources).filter(|entry| entry.added.is_none()) {
            entry.title.clone_from(&timetable.name);
            entry.edition = timetable.edition.or(entry.edition);
        }
    }

    /// Forgets a timetable with its favourites and searches.
    pub fn forget(sources: &[String]) -> Result<()> {
        Self::edit(|data| data.timetables.retain(|known| !known.has_sources(sources))).map(drop)
    }

    fn edit(edit: impl FnOnce(&mut Self)) -> Result<Self> {
        let path = Self::path();
        stored::rewrite(&path, |written| {
            let mut data: Self =
                written.map(|text| stored::parse(&path, text, VERSION)).transpose()?.unwrap_or_default();
            let before = to_string_pretty(&data)?;
            edit(&mut data);
            // The first release stored URLs with their keys.
            for source in data.timetables.iter_mut().flat_map(|known| &mut known.sources) {
                *source = address::for_storing(source);
            }
            data.version = VERSION;
            let after = to_string_pretty(&data)?;
            let text = match written {
                Some(written) => comments::rewritten(written, &before, &after)?,
                None => after,
            };
            Ok((text, data))
        })
    }
}

impl KnownTimetable {
    /// How it was made when it was last used.
    pub fn recipe(&self) -> Recipe {
        Recipe { options: self.import.clone(), streets: self.streets.clone(), is_remembered: true }
    }

    /// Whether it is made of these sources, in any order.
    pub fn has_sources(&self, sources: &[String]) -> bool {
        shelf::are_same(&self.sources, sources)
    }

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
