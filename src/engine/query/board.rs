//! Departures and arrivals at a place.

use super::Context;
use crate::engine::api::request::QueryError;
use crate::engine::api::run::{Call, Run};
use crate::engine::changes::RunId;
use crate::engine::search::stops_of;
use crate::timetable::{Day, Moment, Place, StopId};

/// Which side of a stop's calls a board shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoardKind {
    /// The calls at which riders get on.
    Departures,
    /// The calls at which riders get off.
    Arrivals,
}

/// One line of a board.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoardEntry {
    /// The run.
    pub run: Run,
    /// An index into the run's calls.
    pub call: usize,
}

impl BoardKind {
    pub(super) fn time(self, call: &Call) -> Moment {
        match self {
            Self::Departures => call.departure,
            Self::Arrivals => call.arrival,
        }
    }

    pub(super) fn shows(self, run: &Run, index: usize, call: &Call) -> bool {
        match self {
            Self::Departures => index + 1 < run.calls().len() && call.pickup.is_open(),
            Self::Arrivals => index > 0 && call.drop_off.is_open(),
        }
    }
}

/// The calls at a place whose time, after changes, lies between `from` and `until`, both included, by that time.
///
/// Cancelled runs and skipped calls are included. Runs that live data deletes are not, nor are calls at which
/// nobody is let on, or off.
pub fn board(
    context: Context,
    place: &Place,
    kind: BoardKind,
    from: Moment,
    until: Moment,
) -> Result<Vec<BoardEntry>, QueryError> {
    let (transit, timetable) = (context.transit, context.timetable());
    let stops = stops_of(timetable, place)?;
    if stops.is_empty() {
        return Err(QueryError::Invalid("a board needs a stop, not a position".to_owned()));
    }
    context.check_dates(place, from, until)?;
    let is_here = |stop: StopId| stops.binary_search(&stop).is_ok();
    let routes = &transit.forward.routes;
    let serving = routes
        .routes
        .iter()
        .filter(|route| route.first.until(route.end).any(|route_stop| is_here(routes.stops[route_stop].stop)));
    let groups =
        serving.flat_map(|route| route.trip_ids()).map(|route_trip| transit.forward.merged_trip_of(route_trip));
    let trips: Vec<_> = groups.flat_map(|merged_trip| &transit.merged.members[merged_trip]).copied().collect();

    let mut entries = Vec::new();
    for day in transit.calendar.days_between(from, until, &context.overlay.times).map(Day) {
        let scheduled = trips.iter().filter(|&&trip| timetable.trip_days(trip).contains(day));
        let named = context.overlay.amendments.named_on(day).map(|run| run.id.clone());
        let mut ids: Vec<RunId> = scheduled.map(|&trip| RunId::Scheduled(trip)).chain(named).collect();
        ids.sort_unstable();
        ids.dedup();
        for run in ids.iter().filter_map(|id| context.run(id, day)).filter(|run| !run.is_deleted()) {
            let shown = run.calls().enumerate().filter(|(index, call)| {
                is_here(call.stop) && (from..=until).contains(&kind.time(call)) && kind.shows(&run, *index, call)
            });
            entries.extend(shown.map(|(call, _)| BoardEntry { run: run.clone(), call }));
        }
    }
    entries.sort_by_cached_key(|entry| kind.time(&entry.run.call(entry.call)));
    Ok(entries)
}
