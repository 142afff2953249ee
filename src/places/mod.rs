//! Finding a stop by name.
//!
//! A name means all the stops and stations that bear it and lie within 400 m of one another, link by link. Case,
//! accents, punctuation, the order of words and a typo or two do not matter. A terminal's name means all its bays, a
//! town's its main station, and two streets mean the stops at their junction.

#[cfg(feature = "cli")]
pub(crate) mod addresses;
#[cfg(feature = "cli")]
mod anywhere;
mod describe;
pub(crate) mod fold;
mod grouping;
mod guess;
mod junctions;
mod labels;
pub(crate) mod likeness;
mod lines;
mod main_stations;
mod named;
mod names;
mod resolve;
mod search;
mod station_areas;
mod stations;
mod terminals;
mod towns;
mod vocabulary;

use rustc_hash::{FxHashMap, FxHashSet};

#[cfg(feature = "cli")]
pub(crate) use self::anywhere::Suggestion;
use self::grouping::name_key;
#[cfg(feature = "cli")]
pub(crate) use self::guess::Guess;
use self::lines::ShortLineNames;
pub use self::named::NamedPlace;
use self::named::{Extent, PlaceId};
use self::names::{NameIndex, NameKind};
pub use self::resolve::PlaceError;
use crate::timetable::{StopId, StopKind, Table, Timetable};

/// The places of one timetable, ready to be searched.
#[derive(Debug)]
pub struct PlaceIndex {
    /// The places of one name, busiest first, then the terminals and towns, then the stations of spread places.
    places: Table<PlaceId, NamedPlace>,
    of_stop: Table<StopId, Option<PlaceId>>,
    /// The names that the feed gives.
    names: NameIndex,
    /// The names of terminals and towns.
    gathering_names: NameIndex,
    /// The labels that say more than a name.
    labels: NameIndex,
    by_label: FxHashMap<String, PlaceId>,
    main_stations: FxHashSet<PlaceId>,
    line_names: ShortLineNames,
    /// It is built when a text first needs it.
    #[cfg(feature = "cli")]
    addresses: std::sync::OnceLock<addresses::AddressIndex>,
}

impl PlaceIndex {
    /// Groups the stops into places and indexes their names, translations included.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// let places = anyday::places::PlaceIndex::new(&timetable);
    /// // Stations gather their platforms, so there are fewer places than stops.
    /// assert!(places.places().len() < timetable.stops().len());
    /// ```
    pub fn new(timetable: &Timetable) -> Self {
        let (mut places, of_stop) = grouping::places(timetable);
        let names = feed_names(timetable, &places, &of_stop);
        let terminals = terminals::all(timetable, &places, &of_stop);
        let towns = towns::all(&places, &terminals);
        for gathering in terminals.into_iter().chain(towns) {
            places.push(gathering);
        }
        let line_names = ShortLineNames::new(timetable);
        let mut by_label = labels::qualify(timetable, &mut places, &line_names);
        labels::shorten_stations(timetable, &mut places, &of_stop, &mut by_label);
        let gathering_names = gathering_names(timetable, &places);
        stations::add(timetable, &mut places, &line_names, &mut by_label);
        let main_stations = towns::main_stations(&places);
        let qualified = places.entries().filter(|(_, place)| place.is_qualified());
        let labels = NameIndex::new(qualified.map(|(id, place)| (id, place.label.as_str(), NameKind::OfPart)));
        Self {
            places,
            of_stop,
            names,
            gathering_names,
            labels,
            by_label,
            main_stations,
            line_names,
            #[cfg(feature = "cli")]
            addresses: std::sync::OnceLock::new(),
        }
    }

    /// Returns every place, busiest first.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// for place in &places.places()[..3] {
    ///     println!("{}: {} calls by {} lines", place.name, place.busyness, place.lines.len());
    /// }
    /// assert!(places.places().is_sorted_by(|one, next| one.busyness >= next.busyness));
    /// ```
    pub fn places(&self) -> &[NamedPlace] {
        self.places.split_at(self.places.partition_point(|place| place.extent == Extent::OneName)).0
    }

    /// Returns the place that a stop, or any part of a station, belongs to.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// let platform = timetable.find_stop("aurach-hbf:3").unwrap();
    /// assert_eq!(places.place_of(platform).unwrap().name, "Aurach Hbf");
    /// ```
    ///
    /// # Panics
    ///
    /// It may panic if `stop` comes from another timetable than the index.
    pub fn place_of(&self, stop: StopId) -> Option<&NamedPlace> {
        self.of_stop[stop].map(|place| &self.places[place])
    }

    /// Returns what riders call a line: `ICE` for the train `ICE 1711`.
    #[cfg(feature = "cli")]
    pub(crate) fn short_line_name(&self, line: crate::timetable::LineId) -> &str {
        self.line_names.of(&[line])[0]
    }

    /// Returns the terminal that a stop belongs to, or else its place.
    pub(crate) fn whole_of(&self, stop: StopId) -> Option<&NamedPlace> {
        self.of_stop[stop].map(|place| &self.places[self.whole(place)])
    }

    /// Names the station of a place at which `stop` lies, if the place has several that a rider must tell apart.
    #[cfg(feature = "cli")]
    pub(crate) fn station_among(&self, timetable: &Timetable, place: &[StopId], stop: StopId) -> Option<&str> {
        let whole = |stop: StopId| self.of_stop[stop].map(|place| self.whole(place));
        let own = whole(stop)?;
        if place.len() < 2 || !place.iter().any(|&other| whole(other) == Some(own)) {
            return None;
        }
        let mut stations = self.place_of(stop)?.stations.iter().map(|&station| &self.places[station]);
        match stations.find(|station| station.stops == [grouping::outermost(timetable, stop)]) {
            Some(station) => Some(&station.label),
            None => place.iter().any(|&other| whole(other) != Some(own)).then(|| self.places[own].name.trim()),
        }
    }

    /// Returns the terminal that a place is a bay of, or else the place itself.
    fn whole(&self, place: PlaceId) -> PlaceId {
        let mut gatherings = self.places.entries().rev().take_while(|(_, other)| other.extent != Extent::OneName);
        let terminal = gatherings.find(|(_, other)| other.extent == Extent::Terminal && other.parts.contains(&place));
        terminal.map_or(place, |(id, _)| id)
    }

    /// Returns the place that has exactly these stops: one of [`places`](Self::places), a terminal, a town or a
    /// station.
    pub(crate) fn place_with(&self, stops: &[StopId]) -> Option<&NamedPlace> {
        let own = self.place_of(*stops.first()?);
        own.into_iter().chain(self.places.iter().skip(self.places().len())).find(|place| place.stops == stops)
    }
}

/// Indexes the name of each place, its translations, and the names of its platforms and entrances.
fn feed_names(
    timetable: &Timetable,
    places: &Table<PlaceId, NamedPlace>,
    of_stop: &Table<StopId, Option<PlaceId>>,
) -> NameIndex {
    let mut names: Vec<_> = places.entries().map(|(id, place)| (id, place.name.as_str(), NameKind::Own)).collect();
    for (id, stop) in timetable.stops() {
        if let (Some(place), StopKind::Stop | StopKind::Station | StopKind::Entrance) = (of_stop[id], stop.kind) {
            let kind = if stop.parent.is_none() { NameKind::Translation } else { NameKind::OfPart };
            let others = stop.other_names.iter().chain([&stop.name]).filter(|name| **name != places[place].name);
            names.extend(others.map(|name| (place, name.as_str(), kind)));
        }
    }
    names.sort_unstable();
    names.dedup_by_key(|&mut (place, name, _)| (place, name));
    NameIndex::new(names.into_iter())
}

/// Indexes the names of terminals and towns, and what the translations of their stops call them.
fn gathering_names(timetable: &Timetable, places: &Table<PlaceId, NamedPlace>) -> NameIndex {
    let mut names = Vec::new();
    for (id, place) in places.entries().filter(|(_, place)| place.extent != Extent::OneName) {
        names.push((id, place.name.as_str(), NameKind::Own));
        let shared_part = if place.extent == Extent::Town { towns::town_in } else { terminals::terminal_in };
        let translations = place.stops.iter().flat_map(|&stop| &timetable.stop(stop).other_names);
        let mut translated: Vec<&str> = translations.filter_map(|name| shared_part(name)).collect();
        translated.sort_unstable();
        let common =
            translated.chunk_by(|one, next| one == next).filter(|same| same.len() > 1 && same[0] != place.name);
        names.extend(common.map(|same| (id, same[0], NameKind::Translation)));
    }
    NameIndex::new(names.into_iter())
}

/// Returns what to call several stops: their name, else that of their terminal or town, else the first with a count.
pub(crate) fn common_name(timetable: &Timetable, stops: &[StopId]) -> String {
    let names: Vec<&str> = stops.iter().map(|&stop| timetable.stop(stop).label()).collect();
    let Some(first) = names.first() else { return String::new() };
    let shared = |part: fn(&str) -> Option<&str>| {
        let wanted = part(first)?;
        names.iter().all(|name| part(name).map(name_key) == Some(name_key(wanted))).then(|| wanted.to_owned())
    };
    shared(|name| Some(name))
        .or_else(|| shared(terminals::terminal_in))
        .or_else(|| shared(towns::town_in))
        .unwrap_or_else(|| format!("{first} and {} more", names.len() - 1))
}
