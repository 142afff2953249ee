//! The departures of the whole calendar, route stop by route stop, in which preprocessing looks for the next run.

use std::sync::OnceLock;

use super::footpaths::ReducedFootpaths;
use crate::engine::network::{RouteId, RouteStopId, RouteTripId, Routes};
use crate::timetable::{DaySetId, Id, Lists, Seconds, StopId, Table, Timetable};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Departure {
    pub time: Seconds,
    pub route_trip: RouteTripId,
    pub days: DaySetId,
}

/// A route stop at which riders can get on.
#[derive(Clone, Copy)]
pub struct BoardingStop {
    pub route: RouteId,
    pub route_stop: RouteStopId,
    /// No run of the route leaves before the first time, or after the last.
    pub first: Seconds,
    pub last: Seconds,
}

pub struct Departures {
    pub boarding_stops: Lists<StopId, BoardingStop>,
    /// Both are made by the thread that first needs them.
    sorted: Table<RouteId, OnceLock<Box<[Departure]>>>,
    footpaths: Table<RouteId, OnceLock<ReducedFootpaths>>,
}

impl Departures {
    pub fn new(routes: &Routes, timetable: &Timetable) -> Self {
        let mut boarding_stops = Vec::new();
        for (id, route) in routes.routes.entries() {
            let ends = |route_trip| {
                (routes.departure(route_trip, route.first), routes.arrival(route_trip, route.end.previous()))
            };
            let widest = |all: (Seconds, Seconds), one: (Seconds, Seconds)| (all.0.min(one.0), all.1.max(one.1));
            let (first, last) = route.trip_ids().map(ends).reduce(widest).unwrap_or_default();
            let stops = route.first.until(route.end).filter(|&route_stop| routes.stops[route_stop].can_board);
            boarding_stops.extend(stops.map(|route_stop| {
                (routes.stops[route_stop].stop, BoardingStop { route: id, route_stop, first, last })
            }));
        }
        let footpaths = routes.routes.iter().map(|_| OnceLock::new()).collect();
        let sorted = routes.routes.iter().map(|_| OnceLock::new()).collect();
        Self { boarding_stops: Lists::grouped(timetable.data.stops.len(), boarding_stops), footpaths, sorted }
    }

    #[inline]
    pub fn footpaths(&self, routes: &Routes, route: RouteId, timetable: &Timetable) -> &ReducedFootpaths {
        self.footpaths[route].get_or_init(|| ReducedFootpaths::new(routes, &routes.routes[route], timetable))
    }

    /// Lists them by time. Route trips that share no day may overtake each other, so this is not always the route's
    /// order.
    #[inline]
    pub fn at(&self, routes: &Routes, boarding_stop: &BoardingStop) -> &[Departure] {
        let route = &routes.routes[boarding_stop.route];
        let count = route.trips.len();
        let all = self.sorted[boarding_stop.route].get_or_init(|| {
            let mut all = Vec::with_capacity(count * (route.stop_count() - 1));
            for route_stop in route.first.until(route.end.previous()) {
                let begin = all.len();
                all.extend(route.trip_ids().map(|route_trip| Departure {
                    time: routes.departure(route_trip, route_stop),
                    route_trip,
                    days: routes.details[route_trip].days,
                }));
                all[begin..].sort();
            }
            all.into()
        });
        &all[(boarding_stop.route_stop.index() - route.first.index()) * count..][..count]
    }
}

/// Counts the leading `departures` that are early. Trips are reduced in order, so `hint` is seldom far off.
#[inline]
pub fn seek<T>(departures: &[T], is_early: impl Fn(&T) -> bool, hint: &mut u32) -> usize {
    const NEAR: usize = 8;
    if !departures.first().is_some_and(&is_early) {
        return 0;
    }
    let mut index = (*hint as usize).clamp(1, departures.len());
    let is_far =
        index > NEAR && !is_early(&departures[index - NEAR]) || departures.get(index + NEAR).is_some_and(&is_early);
    if is_far {
        index = departures.partition_point(is_early);
    } else {
        while !is_early(&departures[index - 1]) {
            index -= 1;
        }
        while departures.get(index).is_some_and(&is_early) {
            index += 1;
        }
    }
    *hint = index as u32;
    index
}
