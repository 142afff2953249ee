//! Which route trips continue as which, with their riders aboard.
//!
//! The order of a route says nothing about this: a later run may go on where an earlier one does not. So whoever can
//! board a run of such a route must also be given what its later runs continue as.

use super::{Direction, MergedTrips, RouteId, RouteStopId, RouteTripId, Routes};
use crate::timetable::{DaySetId, Lists, StopId, Table, Timetable, TripId};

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
    All(RouteId),
    /// Rules for trips or lines apply to transfers into this stop, so each must be tried.
    EachByRules,
}

#[derive(Debug)]
pub struct InSeatTransfers {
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
        let has_rules = |stop: StopId| into[stop].iter().any(|footpath| footpath.least != footpath.most);
        let mut later_runs = Table::filled(routes.stops.len(), LaterRuns::None);
        for (id, route) in routes.routes.entries().filter(|(_, route)| route.has_in_seat) {
            for place in route.first.until(route.end) {
                later_runs[place] =
                    if has_rules(routes.stops[place].stop) { LaterRuns::EachByRules } else { LaterRuns::All(id) };
            }
        }
        Self { targets: Lists::grouped(routes.trips.len(), targets), later_runs }
    }
}
