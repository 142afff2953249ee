//! The departures of one day, stop by stop.

use std::ops::Range;
use std::sync::OnceLock;

use super::{ContinuingId, DayShortcuts, Route, RouteStopId, RouteTripId, Routes};
use crate::timetable::{DaySetId, Lists, Seconds, StopId, Table};

/// The runs of one route that leave one route stop on the day, in order.
#[derive(Clone, Copy, Debug)]
pub struct RouteDepartures {
    pub route_stop: RouteStopId,
    pub first_trip: RouteTripId,
    pub last_departure: Seconds,
    pub has_in_seat: bool,
    /// Where its times begin. They are its departures once `shift` is added.
    times: u32,
    shift: Seconds,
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
    /// The runs of each route that riders may be able to stay aboard, in order.
    pub continuing: Lists<ContinuingId, RouteTripId>,
    /// These hold while no change touches the day.
    pub shortcuts: DayShortcuts,
    /// Whether each day set holds this day.
    pub is_in: Table<DaySetId, bool>,
    pub first_departure: Seconds,
    pub last_departure: Seconds,
    times: Vec<Seconds>,
    trips: Vec<RouteTripId>,
}

impl DayTimetable {
    pub fn new(routes: &Routes, stop_count: usize, is_in: Table<DaySetId, bool>) -> Self {
        let mut day = Self {
            departures_at: Lists::default(),
            arrivals_at: Lists::default(),
            continuing: Lists::default(),
            shortcuts: DayShortcuts::default(),
            is_in,
            first_departure: Seconds::NEVER,
            last_departure: -Seconds::NEVER,
            times: Vec::new(),
            trips: Vec::new(),
        };
        let (mut departures_at, mut arrivals_at) = (Vec::new(), Vec::new());
        for route in routes.routes.iter() {
            let begin = day.trips.len();
            day.trips.extend(route.trip_ids().filter(|&trip| day.is_in[routes.details[trip].days]));
            let running = begin..day.trips.len();
            if route.has_in_seat {
                day.continuing
                    .push(day.trips[begin..].iter().copied().filter(|&trip| routes.details[trip].has_in_seat));
                day.shortcuts.push(OnceLock::new());
            }
            if running.is_empty() {
                continue;
            }
            for route_stop in route.first.until(route.end).filter(|&id| routes.stops[id].can_alight) {
                let arrivals = RouteArrivals { route_stop, trips: begin as u32, count: running.len() as u32 };
                arrivals_at.push((routes.stops[route_stop].stop, arrivals));
            }
            day.add_departures(routes, route, running, &mut departures_at);
        }
        day.times.shrink_to_fit();
        day.departures_at = Lists::grouped(stop_count, departures_at);
        day.arrivals_at = Lists::grouped(stop_count, arrivals_at);
        day
    }

    fn add_departures(
        &mut self,
        routes: &Routes,
        route: &Route,
        running: Range<usize>,
        into: &mut Vec<(StopId, RouteDepartures)>,
    ) {
        let trips = &self.trips[running.clone()];
        let (first_trip, last_trip) = (trips[0], trips[trips.len() - 1]);
        // Runs that all take the same time, as those of a frequency trip do, need their times only once.
        let is_regular = trips.iter().all(|&trip| routes.trips[trip].offsets == routes.trips[first_trip].offsets);
        let mut shared = None;
        for route_stop in route.first.until(route.end).filter(|&id| routes.stops[id].can_board) {
            let times = shared.unwrap_or_else(|| {
                self.times.extend(trips.iter().map(|&trip| routes.departure(trip, route_stop)));
                self.times.len() - trips.len()
            });
            shared = is_regular.then_some(times);
            let first_departure = routes.departure(first_trip, route_stop);
            let last_departure = routes.departure(last_trip, route_stop);
            self.first_departure = self.first_departure.min(first_departure);
            self.last_departure = self.last_departure.max(last_departure);
            let departures = RouteDepartures {
                route_stop,
                first_trip,
                last_departure,
                has_in_seat: route.has_in_seat,
                times: times as u32,
                shift: first_departure - self.times[times],
                trips: running.start as u32,
                count: running.len() as u32,
            };
            into.push((routes.stops[route_stop].stop, departures));
        }
    }

    /// Lists the runs of a route that leave at or after `from`, each with its departure.
    #[inline]
    pub fn runs_from(&self, route: &RouteDepartures, from: Seconds) -> impl Iterator<Item = (Seconds, RouteTripId)> {
        self.slice(route, self.count_before(route, from)..route.count as usize)
    }

    /// Lists those of them that leave before `until`.
    pub fn runs(
        &self,
        route: &RouteDepartures,
        from: Seconds,
        until: Seconds,
    ) -> impl DoubleEndedIterator<Item = (Seconds, RouteTripId)> {
        self.slice(route, self.count_before(route, from)..self.count_before(route, until.max(from)))
    }

    #[inline]
    fn count_before(&self, route: &RouteDepartures, departure: Seconds) -> usize {
        let times = &self.times[route.times as usize..][..route.count as usize];
        let time = departure - route.shift;
        if times[0] >= time { 0 } else { times.partition_point(|&earlier| earlier < time) }
    }

    #[inline]
    fn slice(
        &self,
        route: &RouteDepartures,
        runs: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (Seconds, RouteTripId)> {
        let shift = route.shift;
        let departures = self.times[route.times as usize..][runs.clone()].iter().map(move |&time| time + shift);
        departures.zip(self.trips[route.trips as usize..][runs].iter().copied())
    }

    /// Lists each route stop at which riders can get off at a stop, with the runs that get there.
    pub fn arrivals_at(&self, stop: StopId) -> impl Iterator<Item = (RouteStopId, &[RouteTripId])> + Clone {
        self.arrivals_at[stop].iter().map(|it| (it.route_stop, &self.trips[it.trips as usize..][..it.count as usize]))
    }

    pub fn bytes(&self) -> usize {
        // This allows for the shortcuts to come, a few for each run.
        const WITH_SHORTCUTS: usize = 16;
        let lists = self.departures_at.bytes() + self.arrivals_at.bytes() + WITH_SHORTCUTS * self.continuing.bytes();
        lists + self.is_in.len() + size_of_val(&*self.times) + size_of_val(&*self.trips)
    }
}
