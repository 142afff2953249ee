//! What finding transfers costs, and where it is not worth it.

use crate::engine::network::{MergedTripId, Route, RouteId, TransitData};
use crate::timetable::{StopId, Table};

/// So many looks take about a quarter of a minute on one core.
const MOST_LOOKS_FOR_COPIES: usize = 200_000_000;

/// Counts the looks at a route's departures that it takes to find the transfers from one trip of each route.
fn looks_per_trip(transit: &TransitData) -> Table<RouteId, usize> {
    let routes = &transit.forward.routes;
    let mut routes_at: Table<StopId, usize> = Table::filled(transit.stop_count(), 0);
    routes.boarding_stops().for_each(|(_, place)| routes_at[routes.stops[place].stop] += 1);
    let near =
        |stop: StopId| transit.timetable.walks.out.stored(stop).iter().map(|footpath| routes_at[footpath.stop]).sum();
    let routes_near: Table<StopId, usize> = routes_at.ids().map(near).collect();
    let looks = |route: &Route| route.first.until(route.end).map(|place| routes_near[routes.stops[place].stop]).sum();
    routes.routes.iter().map(looks).collect()
}

/// A few rows of `frequencies.txt` can stand for millions of runs, whose transfers would take hours and fill a disk.
/// Where such copies are most of the work, the index holds only its lower bounds, and searches find transfers on
/// demand.
pub fn is_worth_storing_transfers(transit: &TransitData) -> bool {
    let network = &transit.forward;
    let looks = looks_per_trip(transit);
    let is_copy =
        |merged: MergedTripId| transit.timetable.data.trips[transit.merged.members[merged][0]].headway.is_some();
    let (mut for_copies, mut for_others): (usize, usize) = (0, 0);
    for (id, trip) in network.routes.trips.entries() {
        let sum = if is_copy(network.merged_trip_of(id)) { &mut for_copies } else { &mut for_others };
        *sum = sum.saturating_add(looks[trip.route]);
    }
    for_copies <= MOST_LOOKS_FOR_COPIES.max(for_others)
}
