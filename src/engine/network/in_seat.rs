//! Which route trips continue as which, with their riders aboard.
//!
//! The order of a route says nothing about this: a later run may go on where an earlier one does not. So whoever can
//! board a run of such a route must also be given what its later runs continue as.

use std::sync::OnceLock;

use super::{Direction, MergedTrips, RouteId, RouteStopId, RouteTripId, Routes};
use crate::timetable::{DaySetId, Lists, Seconds, StopId, Table, Timetable, TripId, id_types};

id_types! {
    /// A route of which some run continues as another.
    pub ContinuingId;
}

/// Leave to stay aboard into another trip, in the direction of the search.
#[derive(Clone, Copy, Debug)]
pub struct InSeatTarget {
    pub route_trip: RouteTripId,
    pub trip: TripId,
    /// How many service days on that trip's run is, counted in the direction of the search.
    pub days_on: i8,
    /// The days of whichever trip travels first.
    pub days: DaySetId,
}

/// What a rider who can board one run at a route stop is owed of the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaterRuns {
    /// No run of the route continues, so they offer nothing.
    None,
    /// They can all be boarded too.
    All(ContinuingId),
    /// Rules for trips or lines apply to transfers into this stop, so each must be tried.
    EachByRules,
}

/// A run that riders of one day reach by staying aboard another, perhaps by way of several.
#[derive(Clone, Copy, Debug)]
pub struct Shortcut {
    pub from: RouteTripId,
    /// When `from` reaches its last stop.
    pub arrival: Seconds,
    pub to: RouteTripId,
    /// Whether `to` is a run that changes have added.
    pub is_added: bool,
    /// The first stop of `to`, and its departure there.
    pub first: RouteStopId,
    pub departure: Seconds,
}

/// A list for each route that one route leads into. Along a list, both runs get earlier.
#[derive(Debug)]
pub struct Shortcuts(pub Vec<Vec<Shortcut>>);

/// One day's shortcuts, which searches work out as they need them.
pub type DayShortcuts = Table<ContinuingId, OnceLock<Option<Shortcuts>>>;

impl Shortcuts {
    /// Lists the earliest run of each route that a rider reaches who can board `first` and all after it.
    #[inline]
    pub fn from(&self, first: RouteTripId) -> impl Iterator<Item = &Shortcut> {
        self.0.iter().filter_map(move |list| list[..list.partition_point(|shortcut| shortcut.from >= first)].last())
    }
}

#[derive(Debug)]
pub struct InSeatTransfers {
    pub routes: Table<ContinuingId, RouteId>,
    pub targets: Lists<RouteTripId, InSeatTarget>,
    pub later_runs: Table<RouteStopId, LaterRuns>,
}

impl InSeatTransfers {
    pub fn new(timetable: &Timetable, merged: &MergedTrips, routes: &Routes, direction: Direction) -> Self {
        let route_trip = |trip: TripId| routes.route_trip_of[merged.merged_trip_of[trip].0 as usize];
        let targets = timetable.data.in_seat_transfers.iter().zip(&merged.in_seat_days).map(|(link, &days)| {
            let (from, trip) = direction.order(link.from, link.to);
            (route_trip(from), InSeatTarget { route_trip: route_trip(trip), trip, days_on: link.day_offset, days })
        });

        let into = direction.order(&timetable.walks.into, &timetable.walks.out).0;
        let has_rules = |stop: StopId| into.varying(stop).next().is_some();
        let mut later_runs = Table::filled(routes.stops.len(), LaterRuns::None);
        let mut continuing = Table::default();
        for (id, route) in routes.routes.entries().filter(|(_, route)| route.has_in_seat) {
            let all = LaterRuns::All(continuing.push(id));
            let last = route.end.previous();
            for place in route.first.until(last) {
                later_runs[place] = if has_rules(routes.stops[place].stop) { LaterRuns::EachByRules } else { all };
            }
            // Nobody boards here, so it can stand for a boarding that is of use only past the route's end.
            later_runs[last] = all;
        }
        Self { routes: continuing, targets: Lists::grouped(routes.trips.len(), targets), later_runs }
    }

    pub fn blank_shortcuts(&self) -> DayShortcuts {
        self.routes.iter().map(|_| OnceLock::new()).collect()
    }
}
