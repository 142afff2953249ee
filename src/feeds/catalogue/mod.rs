//! The Mobility Database's catalogue of feeds, and the search for those that serve a place.
#![allow(dead_code, unused_imports)]

mod bounds;
mod fetch;
mod found;
mod listing;
mod read;
mod table;

pub(crate) use self::fetch::{CatalogueError, Refresh};
pub(crate) use self::found::{Found, Meaning, Town};
pub(crate) use self::listing::{Area, KeyNeed, KeyPlace, Listing, LiveKind, LiveListing, Status};
use self::read::{Contents, NoCatalogue};
use super::cache::Cache;
use crate::base::progress::Progress;
use crate::timetable::Position;

#[derive(Debug)]
pub(crate) struct Catalogue {
    contents: Contents,
    /// What the user should hear of how it was loaded, such as that an old copy serves.
    pub notes: Vec<String>,
}

impl Catalogue {
    /// Reads the catalogue that `ANYDAY_CATALOGUE` names, else the public one. It may ask a server.
    pub fn load(refresh: Refresh, progress: &Progress) -> Result<Self, CatalogueError> {
        let source = fetch::source();
        let cache = Cache { folder: crate::base::folders::folders().cache, most_bytes: u64::MAX };
        let mut notes = Vec::new();
        let contents = fetch::contents(&source, refresh, &cache, &mut notes, progress)?;
        Ok(Self::new(contents, notes))
    }

    /// Reads a catalogue that is in memory.
    #[cfg(any(test, fuzzing))]
    pub fn read(bytes: &[u8]) -> Result<Self, NoCatalogue> {
        Ok(Self::new(Contents::read(bytes)?, Vec::new()))
    }

    fn new(contents: Contents, mut notes: Vec<String>) -> Self {
        match contents.bad_rows {
            0 => {}
            1 => notes.push("1 bad row of the catalogue was skipped".to_owned()),
            count => notes.push(format!("{count} bad rows of the catalogue were skipped")),
        }
        Self { contents, notes }
    }

    /// The feed with this id or, if that is deprecated, its first successor.
    pub fn feed(&self, id: &str) -> Option<&Listing> {
        self.contents.current(id).first().map(|&index| &self.contents.listings[index])
    }

    /// Finds feeds by a town, by words of their names, or by an id.
    pub fn search(&self, text: &str) -> Found {
        let text = text.trim().to_lowercase();
        let fits = |listing: &&Listing| {
            [&listing.id, &listing.operator, &listing.name, &listing.area.municipality]
                .iter()
                .any(|name| name.to_lowercase().contains(&text))
        };
        Found { feeds: self.contents.listings.iter().filter(fits).cloned().collect(), ..Found::default() }
    }
}
