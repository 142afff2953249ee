//! The departures of one day, stop by stop.

use super::{RouteStopId, RouteTripId, Routes, TripDetail};
use crate::timetable::{Lists, Seconds, StopId};

/// The runs of one route that leave one route stop on the day, in order.
#[derive(Clone, Copy, Debug)]
pub struct RouteDepartures {
    pub route_stop: RouteStopId,
    pub first_trip: RouteTripId,
    pub last_departure: Seconds,
    pub has_in_seat: bool,
    departures: u32,
    trips: u32,
    count: u32,
}

/// The runs of one route from which riders can get off at one route stop on the day.
#[derive(Clone, Copy, Debug)]
struct RouteArrivals {
    route_stop: RouteStopId,
    trips: u32,
    count: u32,
}

#[derive(Debug)]
pub struct DayTimetable {
    pub departures_at: Lists<StopId, RouteDepartures>,
    arrivals_at: Lists<StopId, RouteArrivals>,
    pub first_departure: Seconds,
    pub last_departure: Seconds,
    departures: Vec<Seconds>,
    trips: Vec<RouteTripId>,
}

impl DayTimetable {
    pub fn new(routes: &Routes, stop_count: usize, runs: impl Fn(&TripDetail) -> bool) -> Self {
        let (mut departures, mut trips, mut departures_at) = (Vec::new(), Vec::new(), Vec::new());
        let mut arrivals_at = Vec::new();
        let (mut first_departure, mut last_departure) = (Seconds::NEVER, -Seconds::NEVER);
        for route in routes.routes.iter() {
            let begin = trips.len();
            trips.extend(route.trip_ids().filter(|&route_trip| runs(&routes.details[route_trip])));
            let running = &trips[begin..];
            let Some(&first_trip) = running.first() else { continue };
            for route_stop in route.first.until(route.end).filter(|&route_stop| routes.stops[route_stop].can_alight) {
                let route_arrivals = RouteArrivals { route_stop, trips: begin as u32, count: running.len() as u32 };
                arrivals_at.push((routes.stops[route_stop].stop, route_arrivals));
            }
            for route_stop in route.first.until(route.end).filter(|&route_stop| routes.stops[route_stop].can_board) {
                let top = departures.len();
                departures.extend(running.iter().map(|&route_trip| routes.departure(route_trip, route_stop)));
                let route_departures = RouteDepartures {
                    route_stop,
                    first_trip,
                    last_departure: departures[departures.len() - 1],
                    has_in_seat: route.has_in_seat,
                    departures: top as u32,
                    trips: begin as u32,
                    count: running.len() as u32,
                };
                first_departure = first_departure.min(departures[top]);
                last_departure = last_departure.max(route_departures.last_departure);
                departures_at.push((routes.stops[route_stop].stop, route_departures));
            }
        }
        departures.shrink_to_fit();
        let (departures_at, arrivals_at) =
            (Lists::grouped(stop_count, departures_at), Lists::grouped(stop_count, arrivals_at));
        Self { departures_at, arrivals_at, first_departure, last_departure, departures, trips }
    }

    /// The runs of a route that leave at or after `from`.
    #[inline]
    pub fn runs_from(&self, route_departures: &RouteDepartures, from: Seconds) -> (&[Seconds], &[RouteTripId]) {
        let departures = &self.departures[route_departures.departures as usize..][..route_departures.count as usize];
        let first = if departures[0] >= from { 0 } else { departures.partition_point(|&departure| departure < from) };
        (&departures[first..], &self.trips[route_departures.trips as usize..][first..departures.len()])
    }

    /// Those of them that leave before `until`.
    pub fn runs(
        &self,
        route_departures: &RouteDepartures,
        from: Seconds,
        until: Seconds,
    ) -> impl DoubleEndedIterator<Item = (Seconds, RouteTripId)> {
        let (departures, trips) = self.runs_from(route_departures, from);
        let count = departures.partition_point(|&departure| departure < until);
        departures[..count].iter().copied().zip(trips.iter().copied())
    }

    /// Each route stop at which riders can get off at a stop, with the runs that get there.
    pub fn arrivals_at(&self, stop: StopId) -> impl Iterator<Item = (RouteStopId, &[RouteTripId])> + Clone {
        self.arrivals_at[stop].iter().map(|it| (it.route_stop, &self.trips[it.trips as usize..][..it.count as usize]))
    }

    pub fn bytes(&self) -> usize {
        self.departures_at.bytes()
            + self.arrivals_at.bytes()
            + size_of_val(&*self.departures)
            + size_of_val(&*self.trips)
    }
}
