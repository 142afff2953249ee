//! Finding a stop by name.
//!
//! A name means all the stops and stations that bear it and lie within 400 m of one another, link by link. Case,
//! accents, punctuation, the order of words and a typo or two do not matter. A terminal's name means all its bays, a
//! town's its stations, and two streets mean the stops at their junction.

mod fold;
mod grouping;
mod junctions;
mod labels;
mod likeness;
mod lines;
mod named;
mod names;
mod resolve;
mod search;
mod terminals;
mod towns;
mod vocabulary;

use rustc_hash::{FxHashMap, FxHashSet};

use self::grouping::name_key;
use self::lines::ShortLineNames;
pub use self::named::NamedPlace;
use self::named::{Extent, PlaceId};
use self::names::NameIndex;
pub use self::resolve::PlaceError;
use crate::timetable::{StopId, StopKind, Table, Timetable};

/// The places of one timetable, ready to be searched.
#[derive(Debug)]
pub struct PlaceIndex {
    /// The places of one name, busiest first, and after them the terminals and towns that gather some of those.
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
        let mut names: Vec<(PlaceId, &str, bool)> =
            places.entries().map(|(id, place)| (id, place.name.as_str(), false)).collect();
        for (id, stop) in timetable.stops() {
            if let (Some(place), StopKind::Stop | StopKind::Station | StopKind::Entrance) = (of_stop[id], stop.kind) {
                let aliases = stop.other_names.iter().chain([&stop.name]).filter(|name| **name != places[place].name);
                names.extend(aliases.map(|name| (place, name.as_str(), true)));
            }
        }
        names.sort_unstable();
        names.dedup();
        let names = NameIndex::new(names.into_iter());

        let terminals = terminals::all(timetable, &places, &of_stop);
        let towns = towns::all(&places, &terminals);
        let stations = towns.iter().flat_map(|town| town.parts.iter().copied());
        let main_stations = stations.filter(|&station| towns::is_main_station(&places[station])).collect();
        for gathering in terminals.into_iter().chain(towns) {
            places.push(gathering);
        }
        let line_names = ShortLineNames::new(timetable);
        let by_label = labels::qualify(timetable, &mut places, &line_names);
        let gatherings = places.entries().filter(|(_, place)| place.extent != Extent::OneName);
        let gathering_names = NameIndex::new(gatherings.map(|(id, place)| (id, place.name.as_str(), false)));
        let qualified = places.entries().filter(|(_, place)| place.is_qualified());
        let labels = NameIndex::new(qualified.map(|(id, place)| (id, place.label.as_str(), true)));
        Self { places, of_stop, names, gathering_names, labels, by_label, main_stations, line_names }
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

    /// Returns the place that has exactly these stops: one of [`places`](Self::places), a terminal or a town.
    pub(crate) fn place_with(&self, stops: &[StopId]) -> Option<&NamedPlace> {
        let own = self.place_of(*stops.first()?);
        own.into_iter().chain(self.places.iter().skip(self.places().len())).find(|place| place.stops == stops)
    }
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
        .or_else(|| shared(|name| Some(terminals::stem(name).map_or(name, |stem| stem.name))))
        .or_else(|| shared(towns::town_in))
        .unwrap_or_else(|| format!("{first} and {} more", names.len() - 1))
}
