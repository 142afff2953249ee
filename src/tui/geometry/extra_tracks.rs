//! The lines that the user's extra trips add to the Reach map.

use std::ops::RangeInclusive;

use super::hops::Track;
use super::network_map::NetworkMap;
use crate::advice::reach::Ways;
use crate::engine::Engine;
use crate::timetable::{Change, Day, ExtraCall};

/// Lists their hops on some of `days` that a rider may have taken: the end is reached no sooner than the ride allows.
pub(crate) fn extra_tracks(map: &NetworkMap, engine: &Engine, ways: &Ways, days: &RangeInclusive<Day>) -> Vec<Track> {
    let timetable = engine.timetable();
    let place = |call: &ExtraCall| map.place_rank(timetable.find_stop(&call.stop)?);
    let track = |[from, to]: &[ExtraCall; 2]| {
        let joins = [place(from)?, place(to)?];
        let takes = [ways[joins[0]]?.takes, ways[joins[1]]?.takes];
        let ends = [map.points[joins[0]]?, map.points[joins[1]]?];
        (takes[0] + (to.arrival - from.departure) <= takes[1]).then_some(Track { ends, takes, joins })
    };
    let trips = engine.changes().iter().filter_map(|change| match change {
        Change::AddTrip(trip) => Some(trip),
        _ => None,
    });
    let running =
        trips.filter(|trip| timetable.day(trip.date) <= *days.end() && timetable.day(trip.until) >= *days.start());
    running.flat_map(|trip| trip.calls.array_windows().filter_map(track)).collect()
}
