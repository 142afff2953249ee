//! The runs at the two ends of a search, as the search sees them: it may go backward, from the rider's destination.

use std::ops::Range;

use super::mask::{DayMask, merged};
use super::tables::RouteTables;
use super::views::Views;
use crate::engine::network::{Direction, RouteStop, TransitData};
use crate::engine::search::Filter;
use crate::engine::search::endpoints::{Endpoint, Endpoints};
use crate::timetable::{Seconds, StopId};

/// A first ride: when the rider sets off, where they board, and after how long a walk.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Start {
    pub sets_off: Seconds,
    pub stop: StopId,
    pub walk: Seconds,
}

/// A search costs much for each start and little for each goal, so it starts from the end with fewer runs. Going
/// backward must gain enough to pay for the arrivals of the next days, which are starts too.
pub fn cheaper_direction(transit: &TransitData, ends: &Endpoints) -> Direction {
    let tables = RouteTables::scheduled(transit, Direction::Forward);
    let routes = &*tables.routes;
    let runs = |end: &Endpoint, is_open: fn(&RouteStop) -> bool| -> usize {
        let route_stops = end.walks.iter().flat_map(|walk| tables.route_stops(walk.stop));
        let open = route_stops.filter(|(_, route_stop)| is_open(&routes.stops[*route_stop]));
        let trips = open.flat_map(|&(route, _)| routes.routes[route].trip_ids());
        trips.map(|trip| transit.merged.day_sets[routes.details[trip].days].len()).sum()
    };
    let is_far_fewer = 3 * runs(&ends.to, |it| it.can_alight) < 2 * runs(&ends.from, |it| it.can_board);
    if is_far_fewer { Direction::Backward } else { Direction::Forward }
}

/// Lists the first rides for which the rider sets off within `range`, in order.
pub fn starts<const W: usize>(
    views: &Views<W>,
    filter: &Filter,
    origin: &Endpoint,
    range: Range<Seconds>,
) -> Vec<(Start, DayMask<W>)> {
    let mut starts = Vec::new();
    for first in origin.walks.iter().filter(|first| filter.allows_stop(first.stop)) {
        for (_, view) in views.at(first.stop) {
            let departures = view.layer.tables.departures(first.stop).from(range.start + first.time - view.start);
            for departure in departures.iter().take_while(|it| view.start + it.time - first.time < range.end) {
                let days = view.going(departure.trip);
                if !days.is_empty() && filter.allows_run(&view.layer.tables.routes.details[departure.trip].traits) {
                    let sets_off = view.start + departure.time - first.time;
                    starts.push((Start { sets_off, stop: first.stop, walk: first.time }, days));
                }
            }
        }
    }
    merged(starts)
}

/// Lists the times within `range` at which a ride and the last walk get to the target.
pub fn arrivals<const W: usize>(
    views: &Views<W>,
    filter: &Filter,
    target: &Endpoint,
    range: Range<Seconds>,
) -> Vec<(Seconds, DayMask<W>)> {
    let mut arrivals = Vec::new();
    for last in target.walks.iter().filter(|last| filter.allows_stop(last.stop)) {
        for (_, view) in views.at(last.stop) {
            let routes = &*view.layer.tables.routes;
            let route_stops = view.layer.tables.route_stops(last.stop).iter();
            for &(route, route_stop) in route_stops.filter(|(_, it)| routes.stops[*it].can_alight) {
                for trip in routes.routes[route].trip_ids() {
                    let time = view.start + routes.arrival(trip, route_stop) + last.time;
                    if range.contains(&time) && filter.allows_run(&routes.details[trip].traits) {
                        arrivals.extend(Some((time, view.going(trip))).filter(|(_, days)| !days.is_empty()));
                    }
                }
            }
        }
    }
    arrivals
}
