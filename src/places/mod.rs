//! Finding a stop by name.
//!
//! A name means all the stops and stations that bear it and lie within 400 m of one another, link by link. Case,
//! accents, punctuation, the order of words and a typo or two do not matter.

mod fold;
mod grouping;
mod likeness;
mod named;
mod names;
mod resolve;

pub use self::named::NamedPlace;
use self::named::PlaceId;
use self::names::{Fit, NameIndex};
pub use self::resolve::PlaceError;
use crate::timetable::{StopId, StopKind, Table, Timetable};

/// The places of one timetable, ready to be searched.
#[derive(Debug)]
pub struct PlaceIndex {
    places: Table<PlaceId, NamedPlace>,
    of_stop: Table<StopId, Option<PlaceId>>,
    names: NameIndex,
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
        let (places, of_stop) = grouping::places(timetable);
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
        Self { places, of_stop, names }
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
        &self.places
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

    /// Finds up to `limit` places, ranked by how well they fit `text` and how busy they are.
    ///
    /// Blank text gives the busiest.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// let found = places.search("kurhaus firneg", 5);
    /// assert_eq!(found[0].name, "Firnegg, Kurhaus");
    /// ```
    pub fn search(&self, text: &str, limit: usize) -> Vec<&NamedPlace> {
        self.search_preferring(text, limit, &[])
    }

    /// Searches as [`search`](Self::search) does, but puts the places of the `recent` stops first, in that order. Only
    /// a name typed in full comes before them.
    pub(crate) fn search_preferring(&self, text: &str, limit: usize, recent: &[StopId]) -> Vec<&NamedPlace> {
        let recent: Vec<PlaceId> = recent.iter().filter_map(|&stop| self.of_stop[stop]).collect();
        let ranked = if text.trim().is_empty() {
            first_different(recent.iter().copied().chain(self.places.ids()), limit)
        } else {
            self.ranked(self.names.fits(text), limit, &recent)
        };
        ranked.into_iter().map(|place| &self.places[place]).collect()
    }

    fn ranked(&self, fits: Vec<Fit>, limit: usize, recent: &[PlaceId]) -> Vec<PlaceId> {
        let rank = |fit: Fit| {
            let busyness = self.places[fit.place].busyness;
            let well_typed = fit.grade.filter(|grade| grade.typos == 0);
            let in_full = well_typed.filter(|grade| busyness > 0 && !grade.is_partial);
            let age = well_typed.and_then(|_| recent.iter().position(|&place| place == fit.place));
            let cost = fit.cost - (1.0 + busyness as f32).log2() / 2.0;
            std::cmp::Reverse((
                (in_full.is_none(), in_full),
                age.unwrap_or(usize::MAX),
                (cost * 1024.0) as i32,
                fit.place,
            ))
        };
        // A heap, since one typed letter fits a large share of all names and only the first few are wanted.
        let mut heap: std::collections::BinaryHeap<_> = fits.into_iter().map(rank).collect();
        first_different(std::iter::from_fn(|| heap.pop()).map(|rank| rank.0.3), limit)
    }
}

fn first_different(places: impl Iterator<Item = PlaceId>, limit: usize) -> Vec<PlaceId> {
    let mut seen = rustc_hash::FxHashSet::default();
    places.filter(|&place| seen.insert(place)).take(limit).collect()
}
