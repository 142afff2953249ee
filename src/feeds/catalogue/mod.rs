//! The Mobility Database's catalogue of feeds, and the search for those that serve a place.

mod bounds;
mod found;
mod gazetteer;
mod listing;
mod names;
mod ranking;
mod read;
mod search;
mod table;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub(crate) use self::found::{Found, Meaning, Town};
pub(crate) use self::gazetteer::country_name;
use self::gazetteer::{Fit, GAZETTEER};
pub(crate) use self::listing::{KeyNeed, KeyPlace, Listing, LiveKind, LiveListing, Status};
use self::names::Names;
use self::read::Contents;
use self::search::Search;
pub(crate) use super::list::Refresh;
use super::list::{List, ListError};
use crate::base::progress::Progress;
use crate::places::fold;
use crate::timetable::Position;

const CATALOGUE: List<Contents> = List {
    title: "catalogue of feeds",
    name: "catalogue",
    variable: "ANYDAY_CATALOGUE",
    public_url: "https://files.mobilitydatabase.org/feeds_v2.csv",
    read: |bytes| Contents::read(bytes).map_err(|error| error.to_string()),
};

/// Whether a text is the whole name of a town. It needs no catalogue.
pub(crate) fn is_town(text: &str) -> bool {
    !GAZETTEER.named(&fold::plain_words(text), Fit::Whole).is_empty()
}

#[derive(Debug)]
pub(crate) struct Catalogue {
    contents: Contents,
    /// One for each listing.
    names: Vec<Names>,
    /// What the user should hear of how it was loaded, such as that an old copy serves.
    pub notes: Vec<String>,
}

impl Catalogue {
    /// Reads the catalogue that `ANYDAY_CATALOGUE` names, else the public one. It may ask a server.
    pub fn load(refresh: Refresh, progress: &Progress) -> Result<Self, ListError> {
        let mut notes = Vec::new();
        let contents = CATALOGUE.load(refresh, &mut notes, progress)?;
        Ok(Self::new(contents, notes))
    }

    /// Reads a catalogue that is in memory.
    #[cfg(any(test, fuzzing))]
    pub fn read(bytes: &[u8]) -> Result<Self, read::NoCatalogue> {
        Ok(Self::new(Contents::read(bytes)?, Vec::new()))
    }

    fn new(contents: Contents, mut notes: Vec<String>) -> Self {
        match contents.bad_rows {
            0 => {}
            1 => notes.push("1 bad row of the catalogue was skipped".to_owned()),
            count => notes.push(format!("{count} bad rows of the catalogue were skipped")),
        }
        // The gazetteer is unpacked now, so that the first keystroke does not wait for it.
        let (names, _) =
            rayon::join(|| contents.listings.iter().map(Names::of).collect(), || LazyLock::force(&GAZETTEER));
        Self { contents, names, notes }
    }

    /// The feed with this id or, if that is deprecated, its first successor.
    pub fn feed(&self, id: &str) -> Option<&Listing> {
        self.contents.current(id).first().map(|&index| &self.contents.listings[index])
    }

    /// Finds feeds by a town, by words of their names, or by an id.
    pub fn search(&self, text: &str) -> Found {
        let with_id = self.contents.current(text);
        let meaning = match with_id[..] {
            _ if self.contents.is_deprecated(text) => Meaning::DeprecatedId,
            [] => return self.searcher().by_words(text),
            _ => Meaning::Id,
        };
        let feeds = with_id.into_iter().map(|index| self.contents.listings[index].clone()).collect();
        Found { meaning, feeds, passing: Vec::new() }
    }

    /// Finds the feeds that serve a position.
    pub fn search_at(&self, position: Position) -> Found {
        self.searcher().at(position)
    }

    fn searcher(&self) -> Search<'_> {
        Search { listings: &self.contents.listings, names: &self.names }
    }
}
