//! A ride as fares count it: from getting on until getting off, with any staying aboard.

use std::ops::Range;

use crate::base::sorted;
use crate::engine::{Call, Journey, Leg, Ride};
use crate::timetable::{LineId, StopId, Timetable};

pub(super) struct WholeRide<'a> {
    /// Its place among the journey's legs.
    pub legs: Range<usize>,
    parts: &'a [Leg],
    pub start: Call,
    pub end: Call,
}

impl<'a> WholeRide<'a> {
    pub fn all(journey: &'a Journey) -> Vec<Self> {
        let mut rides: Vec<Self> = Vec::with_capacity(journey.legs.len());
        for (index, leg) in journey.legs.iter().enumerate() {
            let Leg::Ride(ride) = leg else { continue };
            let before = rides.pop_if(|_| ride.stay_seated);
            let (first, start) = before.map_or_else(|| (index, ride.start()), |it| (it.legs.start, it.start));
            let legs = first..index + 1;
            rides.push(Self { parts: &journey.legs[legs.clone()], legs, start, end: ride.end() });
        }
        rides
    }

    fn parts(&self) -> impl Iterator<Item = &'a Ride> + Clone + use<'a> {
        self.parts.iter().filter_map(|leg| if let Leg::Ride(ride) = leg { Some(ride) } else { None })
    }

    /// Lists the line of each part. An extra trip may have none.
    pub fn lines(&self) -> impl Iterator<Item = Option<LineId>> + Clone + use<'a> {
        self.parts().map(|ride| ride.run.line_id())
    }

    /// Lists every stop from the first to the last.
    pub fn stops(&self) -> impl Iterator<Item = StopId> + use<'a> {
        self.parts().flat_map(|ride| (ride.board..=ride.alight).map(|call| ride.run.call(call).stop))
    }
}

/// Returns the journey's legs that some rides span. There must be a ride.
pub(super) fn legs_of(rides: &[WholeRide]) -> Range<usize> {
    rides[0].legs.start..rides[rides.len() - 1].legs.end
}

/// Lists the entries that a sorted table has for a stop or, if it has none, for its station.
pub(super) fn entries_of<'t, T>(timetable: &Timetable, table: &'t [(StopId, T)], stop: StopId) -> &'t [(StopId, T)] {
    match (sorted::with_key(table, stop, |entry| entry.0), timetable.stop(stop).parent) {
        ([], Some(parent)) => entries_of(timetable, table, parent),
        (entries, _) => entries,
    }
}
