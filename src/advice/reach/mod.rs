//! What is in reach of an origin, by place and not by stop: on one day, against another, and across the year.

mod difference;
mod year;

use std::cmp::Reverse;

use chrono::NaiveDate;

pub(crate) use self::difference::{Difference, MissingLines, NOTABLE, Turnover};
pub(crate) use self::year::{Band, Group, ReachYear};
use super::recommend;
use crate::engine::{Engine, Need, Options, QueryError, ReachSeason};
use crate::places::{NamedPlace, PlaceIndex};
use crate::timetable::{Id, Mode, Moment, Place, ReachedStretch, Seconds, StopId, Table, WalkEnd, id_types};

id_types! {
    /// A place, by its rank in [`PlaceIndex::places`].
    pub(crate) PlaceRank;
}

impl PlaceRank {
    pub fn of(index: &PlaceIndex, stop: StopId) -> Option<Self> {
        index.places().element_offset(index.place_of(stop)?).map(Self::new)
    }

    pub fn place(self, index: &PlaceIndex) -> &NamedPlace {
        &index.places()[self.index()]
    }

    /// Sorts first the places by which people find their way: stations, and where much calls.
    pub fn naming_order(self, index: &PlaceIndex) -> Reverse<u64> {
        let place = self.place(index);
        let weight = if place.modes.contains(&Mode::Rail) { 4 } else { 1 };
        Reverse(place.busyness.isqrt() * weight * place.modes.len() as u64)
    }
}

/// The places that make up an origin, which do not count as reached.
pub(crate) fn own_places(index: &PlaceIndex, origin: &Place) -> Vec<PlaceRank> {
    match origin {
        Place::Stops(stops) => stops.iter().filter_map(|&stop| PlaceRank::of(index, stop)).collect(),
        Place::Position(_) => Vec::new(),
    }
}

/// How a place is reached soonest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Way {
    pub takes: Seconds,
    /// A season does not tell.
    pub transfers: Option<u8>,
}

pub(crate) type Ways = Table<PlaceRank, Option<Way>>;

/// Someone who sets off at one moment, with so much time.
#[derive(Clone, Copy)]
pub(crate) struct Outset<'a> {
    pub engine: &'a Engine,
    pub index: &'a PlaceIndex,
    pub from: &'a Place,
    pub at: Moment,
    pub budget: Seconds,
    pub options: &'a Options,
}

impl Outset<'_> {
    pub fn date(&self) -> NaiveDate {
        self.engine.timetable().zone_at(self.from).local(self.at).date_naive()
    }

    pub fn search(&self) -> Result<Ways, QueryError> {
        let reached = self.engine.reach(self.from, self.at, self.budget, self.options)?;
        let ways =
            reached.iter().map(|it| (it.stop, Way { takes: it.arrival - self.at, transfers: Some(it.transfers) }));
        Ok(quickest(self.index, ways))
    }

    /// The streets that can be walked to in the time left, by a last walk no longer than advice would suggest.
    pub fn streets(&self) -> Result<Vec<ReachedStretch>, QueryError> {
        let reached = self.engine.reach(self.from, self.at, self.budget, self.options)?;
        let mut starts: Vec<_> = reached.iter().map(|it| (WalkEnd::Stop(it.stop), it.arrival - self.at)).collect();
        match self.from {
            Place::Position(position) => starts.push((WalkEnd::Position(*position), Seconds::ZERO)),
            Place::Stops(stops) => starts.extend(stops.iter().map(|&stop| (WalkEnd::Stop(stop), Seconds::ZERO))),
        }
        let Options { end_walk, max_walk, step_free, .. } = recommend::widened(self.options);
        let longest = end_walk.into_iter().chain(max_walk).min().unwrap_or(self.budget);
        Ok(self.engine.timetable().streets_reached(&starts, self.budget, longest, step_free != Need::No))
    }

    /// Gives the same times as [`search`](Self::search), from a season that was found for this time of day.
    pub fn read(&self, season: &ReachSeason) -> Ways {
        quickest(self.index, season.on(self.date()).map(|(stop, takes)| (stop, Way { takes, transfers: None })))
    }
}

fn quickest(index: &PlaceIndex, to_stops: impl Iterator<Item = (StopId, Way)>) -> Ways {
    let mut ways: Ways = Table::filled(index.places().len(), None);
    for (stop, way) in to_stops {
        if let Some(place) = PlaceRank::of(index, stop)
            && ways[place].is_none_or(|known| (way.takes, way.transfers) < (known.takes, known.transfers))
        {
            ways[place] = Some(way);
        }
    }
    ways
}
