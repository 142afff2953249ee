//! Which runs go where, by place and not by stop.

use crate::engine::{BoardEntry, Run};
use crate::places::PlaceIndex;
use crate::timetable::{Lists, StopId, Table, Timetable};

/// The stops of a timetable, gathered into the places that riders know. A place is named by one of its stops.
pub(super) struct Sites {
    place_of: Table<StopId, StopId>,
    stops: Lists<StopId, StopId>,
}

impl Sites {
    pub fn new(timetable: &Timetable, index: &PlaceIndex) -> Self {
        let place = |stop| index.place_of(stop).map_or(stop, |place| place.stops[0]);
        let place_of: Table<StopId, StopId> = timetable.stops().map(|(stop, _)| place(stop)).collect();
        let stops = Lists::grouped(place_of.len(), place_of.entries().map(|(stop, &place)| (place, stop)));
        Self { place_of, stops }
    }

    /// Lists the stops of the place at which a call is made.
    pub fn around(&self, entry: &BoardEntry) -> &[StopId] {
        &self.stops[self.at(&entry.run, entry.call)]
    }

    fn at(&self, run: &Run, call: usize) -> StopId {
        self.place_of[run.call(call).stop]
    }

    /// Lists the places after a call at which the run lets riders off.
    fn ahead<'a>(&'a self, entry: &'a BoardEntry) -> impl Iterator<Item = StopId> + 'a {
        let calls = (entry.call + 1..entry.run.calls().len()).map(|call| entry.run.call(call));
        calls.filter(|call| !call.skipped && call.drop_off.is_open()).map(|call| self.place_of[call.stop])
    }

    /// Lists the places before a call at which the run lets riders on.
    fn behind<'a>(&'a self, entry: &'a BoardEntry) -> impl Iterator<Item = StopId> + 'a {
        let calls = entry.run.calls().take(entry.call);
        calls.filter(|call| !call.skipped && call.pickup.is_open()).map(|call| self.place_of[call.stop])
    }

    /// Tells whether the onward run goes back: to where the feeder came from, or along its line the other way.
    pub fn is_u_turn(&self, off: &BoardEntry, on: &BoardEntry) -> bool {
        let is_same_line = off.run.line_id().is_some() && off.run.line_id() == on.run.line_id();
        let is_opposite = off.run.direction().zip(on.run.direction()).is_some_and(|(one, other)| one != other);
        let next = self.at(&on.run, on.call + 1);
        (is_same_line && is_opposite) || (0..off.call).rev().any(|call| self.at(&off.run, call) == next)
    }

    /// Returns the middle one of the places that the onward run serves and the feeder does not. It stands for where the
    /// riders want to go, so that neither a short run nor a rare extension counts as a line of its own.
    pub fn goal(&self, off: &BoardEntry, on: &BoardEntry) -> Option<StopId> {
        let served = off.run.calls().filter(|call| !call.skipped && (call.pickup.is_open() || call.drop_off.is_open()));
        let mut own: Vec<StopId> = served.map(|call| self.place_of[call.stop]).collect();
        own.sort_unstable();
        middle(self.ahead(on).filter(|place| own.binary_search(place).is_err()))
    }

    /// Returns the middle one of the places from which a run brings riders, which stands for where they come from.
    pub fn source(&self, off: &BoardEntry) -> Option<StopId> {
        middle(self.behind(off))
    }

    pub fn goes_to(&self, entry: &BoardEntry, place: StopId) -> bool {
        self.ahead(entry).any(|ahead| ahead == place)
    }

    pub fn comes_from(&self, entry: &BoardEntry, place: StopId) -> bool {
        self.behind(entry).any(|behind| behind == place)
    }
}

fn middle(places: impl Iterator<Item = StopId>) -> Option<StopId> {
    let places: Vec<StopId> = places.collect();
    places.get(places.len() / 2).copied()
}
