//! A place with the name under which the user knows it.

use anyhow::{Result, anyhow};
use serde::{Deserialize, Serialize};

use super::typed;
use crate::app::text::format;
use crate::places::addresses::Location;
use crate::places::{self, Guess, NamedPlace, PlaceIndex};
use crate::timetable::{Place, Position, Timetable};

/// An origin, a destination or a via.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ChosenPlace {
    pub name: String,
    pub place: Place,
}

/// A [`ChosenPlace`] in a form that outlives the timetable's next edition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SavedPlace {
    pub name: String,
    /// GTFS ids.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stops: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

/// A place that the user can name by a label of their own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Favourite {
    /// Such as `home`.
    pub label: String,
    pub place: SavedPlace,
}

impl SavedPlace {
    /// Its name without the words that tell it from its namesakes, which the next edition may change.
    pub fn bare_name(&self) -> &str {
        without_brackets(&self.name)
    }
}

fn without_brackets(name: &str) -> &str {
    name.split_once(" (").map_or(name, |(bare, _)| bare)
}

impl Favourite {
    pub fn is_called(&self, label: &str) -> bool {
        self.label.to_lowercase() == label.trim().to_lowercase()
    }
}

impl ChosenPlace {
    /// Names a place after its stops, or by its position.
    pub fn new(timetable: &Timetable, place: Place) -> Self {
        let name = match &place {
            Place::Stops(stops) => places::common_name(timetable, stops),
            Place::Position(position) => format!("{},{}", position.latitude, position.longitude),
        };
        Self { name, place }
    }

    /// The name of a position, unless that is only its coordinates.
    pub fn position_name(&self) -> Option<&str> {
        (matches!(self.place, Place::Position(_)) && typed::position(&self.name).is_none()).then_some(&self.name)
    }

    pub fn saved(&self, timetable: &Timetable) -> SavedPlace {
        let (stops, position) = match &self.place {
            Place::Stops(stops) => (stops.iter().map(|&stop| timetable.stop(stop).id.clone()).collect(), None),
            Place::Position(position) => (Vec::new(), Some(*position)),
        };
        SavedPlace { name: self.name.clone(), stops, position }
    }
}

impl From<&NamedPlace> for ChosenPlace {
    fn from(place: &NamedPlace) -> Self {
        Self { name: place.label.clone(), place: place.place() }
    }
}

impl From<&Location> for ChosenPlace {
    fn from(location: &Location) -> Self {
        Self { name: location.label.clone(), place: location.position.into() }
    }
}

/// All that gives typed places their meaning.
#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub timetable: &'a Timetable,
    pub index: &'a PlaceIndex,
    pub favourites: &'a [Favourite],
    /// Tells the user of each guess.
    pub say: &'a dyn Fn(Guess),
}

impl Finder<'_> {
    /// Reads a favourite's label, an id, a position such as `47.17,8.52`, a name or an address.
    pub fn find(&self, text: &str) -> Result<ChosenPlace> {
        if let Some(favourite) = self.favourites.iter().find(|favourite| favourite.is_called(text)) {
            let Favourite { label, place } = favourite;
            return self.restore(place).ok_or_else(|| {
                anyhow!("the favourite {label:?} is {}, which this timetable no longer has; set it again", place.name)
            });
        }
        if let Some(position) = typed::position(text)
            && self.timetable.find_stop(text).is_none()
        {
            return Ok(ChosenPlace::new(self.timetable, position.map_err(anyhow::Error::msg)?.into()));
        }
        let meaning = self.index.understand(self.timetable, text)?;
        meaning.guess.into_iter().for_each(self.say);
        Ok(ChosenPlace { name: meaning.name, place: meaning.place })
    }

    /// Reads a place where only stops will do. An address or a landmark means its nearest stop; a bare position stays.
    pub fn find_stops(&self, text: &str) -> Result<ChosenPlace> {
        let chosen = self.find(text)?;
        if matches!(chosen.place, Place::Stops(_))
            || self.timetable.streets().is_none()
            || typed::position(text).is_some()
        {
            return Ok(chosen);
        }
        let (stops, guess) = self.nearest_stop(&chosen).ok_or_else(|| anyhow!("no stop is near {}", chosen.name))?;
        (self.say)(guess);
        Ok(stops)
    }

    /// Finds the stop that stands for a position, and the words that say so.
    pub fn nearest_stop(&self, chosen: &ChosenPlace) -> Option<(ChosenPlace, Guess)> {
        let Place::Position(position) = chosen.place else { return None };
        let (place, walk) = self.index.nearest(self.timetable, position)?;
        let walk = format::walking_time(walk);
        Some((place.into(), Guess::of_nearest_stop(&chosen.name, &place.label, &walk)))
    }

    /// By its ids while they still bear its name, else by that name, else by its ids, renamed.
    pub fn restore(&self, saved: &SavedPlace) -> Option<ChosenPlace> {
        let timetable = self.timetable;
        if let Some(position) = saved.position {
            return Some(ChosenPlace { name: saved.name.clone(), place: position.into() });
        }
        let stops: Vec<_> = saved.stops.iter().filter_map(|id| timetable.find_stop(id)).collect();
        let by_ids = (!stops.is_empty())
            .then(|| ChosenPlace { name: self.index.name_of(timetable, &stops), place: Place::Stops(stops) });
        let has_the_name =
            |chosen: &ChosenPlace| without_brackets(&chosen.name).to_lowercase() == saved.bare_name().to_lowercase();
        let by_name = || {
            let reading = self.index.read(timetable, &saved.name).ok()?;
            Some(ChosenPlace { name: reading.name, place: Place::Stops(reading.stops) })
        };
        by_ids.clone().filter(has_the_name).or_else(|| by_name().filter(has_the_name)).or(by_ids)
    }
}

/// Gives both ends of a journey, or an error that says what is wrong with each.
pub(crate) fn both<T>(from: Result<T>, to: Result<T>) -> Result<(T, T)> {
    match (from, to) {
        (Err(from), Err(to)) => Err(anyhow!("{from:#}\nalso, {to:#}")),
        (from, to) => Ok((from?, to?)),
    }
}
