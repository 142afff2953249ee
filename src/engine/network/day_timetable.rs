//! The departures of one day, stop by stop.
//!
//! A search with stored transfers boards at few stops, so each stop's and each route's are listed when a search first asks.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::{ContinuingId, DayShortcuts, RouteId, RouteStopId, RouteTripId, Routes, TripDetail};
use crate::engine::support::cache::Weighed;
use crate::engine::support::prefetch::prefetch;
use crate::timetable::{DaySetId, Id, Lists, Seconds, StopId, Table};

/// The runs of one route that leave one route stop on the day, in order.
#[derive(Clone, Debug)]
pub struct RouteDepartures {
    pub route_stop: RouteStopId,
    pub first_trip: RouteTripId,
    pub last_departure: Seconds,
    pub has_in_seat: bool,
    /// They are its departures once `shift` is added.
    times: Arc<[Seconds]>,
    shift: Seconds,
    route: RouteId,
}

/// A route stop at which riders can get off a run of the day.
#[derive(Clone, Copy, Debug)]
struct RouteArrivals {
    route: RouteId,
    route_stop: RouteStopId,
    count: u32,
}

/// The runs of one route on the day.
#[derive(Debug)]
struct Running {
    trips: Box<[RouteTripId]>,
    /// Their departures from the first stop, if they all take the same time, as those of a frequency trip do. These
    /// then serve every stop.
    regular: Option<Arc<[Seconds]>>,
}

#[derive(Debug)]
pub struct DayTimetable {
    /// The runs of each route that riders may be able to stay aboard, in order.
    pub continuing: Lists<ContinuingId, RouteTripId>,
    /// These hold while no change touches the day.
    pub shortcuts: DayShortcuts,
    /// Whether each day set holds this day.
    pub is_in: Table<DaySetId, bool>,
    /// No run leaves anywhere before the first, or after the last.
    pub first_departure: Seconds,
    pub last_departure: Seconds,
    pub run_count: usize,
    routes: Arc<Routes>,
    running: Table<RouteId, OnceLock<Running>>,
    departures: Table<StopId, OnceLock<Box<[RouteDepartures]>>>,
    arrivals: Table<StopId, OnceLock<Box<[RouteArrivals]>>>,
    listed_bytes: AtomicUsize,
}

impl Weighed for DayTimetable {
    fn bytes(&self) -> usize {
        // This allows for the shortcuts to come, a few for each run.
        const WITH_SHORTCUTS: usize = 16;
        let tables = size_of_val(&*self.running) + 2 * size_of_val(&*self.departures) + self.is_in.len();
        tables + 2 * self.run_count * size_of::<RouteTripId>() + WITH_SHORTCUTS * self.continuing.bytes()
    }

    fn growth(&self) -> usize {
        self.listed_bytes.load(Relaxed)
    }
}

impl DayTimetable {
    pub fn new(routes: Arc<Routes>, stop_count: usize, is_in: Table<DaySetId, bool>) -> Self {
        let mut day = Self {
            continuing: Lists::default(),
            shortcuts: DayShortcuts::default(),
            first_departure: Seconds::NEVER,
            last_departure: -Seconds::NEVER,
            run_count: 0,
            routes: routes.clone(),
            running: routes.routes.iter().map(|_| OnceLock::new()).collect(),
            departures: (0..stop_count).map(|_| OnceLock::new()).collect(),
            arrivals: (0..stop_count).map(|_| OnceLock::new()).collect(),
            listed_bytes: AtomicUsize::new(0),
            is_in,
        };
        for (_, service) in routes.service(day.is_in.len()).entries().filter(|&(days, _)| day.is_in[days]) {
            day.first_departure = day.first_departure.min(service.first_departure);
            day.last_departure = day.last_departure.max(service.last_departure);
            day.run_count += service.trips;
        }
        for route in routes.routes.iter().filter(|route| route.has_in_seat) {
            let continues = |detail: &TripDetail| day.is_in[detail.days] && detail.has_in_seat;
            day.continuing.push(route.trip_ids().filter(|&trip| continues(&routes.details[trip])));
            day.shortcuts.push(OnceLock::new());
        }
        day
    }

    #[inline]
    fn running(&self, route: RouteId) -> &Running {
        self.running[route].get_or_init(|| {
            let routes = &*self.routes;
            let route = &routes.routes[route];
            let trips: Box<[_]> = route.trip_ids().filter(|&trip| self.is_in[routes.details[trip].days]).collect();
            let is_regular = trips.iter().all(|&trip| routes.trips[trip].offsets == routes.trips[trips[0]].offsets);
            let departures = || trips.iter().map(|&trip| routes.departure(trip, route.first)).collect();
            Running { regular: is_regular.then(departures), trips }
        })
    }

    #[inline]
    pub fn departures_at(&self, stop: StopId) -> &[RouteDepartures] {
        self.departures[stop].get_or_init(|| self.list_departures(stop))
    }

    /// Tells whether its departures are too many for the processor's nearer caches.
    pub fn is_worth_prefetching(&self) -> bool {
        self.run_count > 10_000
    }

    /// This and the next two each ask for the memory that the one after reads.
    #[inline(always)]
    pub fn prefetch_stop(&self, stop: StopId) {
        prefetch(&self.departures, stop.index());
    }

    #[inline(always)]
    pub fn prefetch_routes(&self, stop: StopId) {
        if let Some(routes) = self.departures[stop].get() {
            (0..4).for_each(|index| prefetch(routes, index));
        }
    }

    #[inline(always)]
    pub fn prefetch_times(&self, stop: StopId) {
        for route in self.departures[stop].get().into_iter().flatten() {
            (0..4).for_each(|quarter| prefetch(&route.times, route.times.len() * quarter / 4));
        }
    }

    #[cold]
    fn list_departures(&self, stop: StopId) -> Box<[RouteDepartures]> {
        let routes = &*self.routes;
        let mut all = Vec::new();
        let mut bytes = 0;
        for (route, route_stop, trips) in self.calls_at(stop).filter(|&(_, at, _)| routes.stops[at].can_board) {
            let times = self.running(route).regular.clone().unwrap_or_else(|| {
                bytes += size_of_val(trips);
                trips.iter().map(|&trip| routes.departure(trip, route_stop)).collect()
            });
            let shift = routes.departure(trips[0], route_stop) - times[0];
            all.push(RouteDepartures {
                route_stop,
                first_trip: trips[0],
                last_departure: times[times.len() - 1] + shift,
                has_in_seat: routes.routes[route].has_in_seat,
                times,
                shift,
                route,
            });
        }
        self.listed_bytes.fetch_add(bytes + 2 * size_of_val(&*all), Relaxed);
        all.into()
    }

    /// Lists the routes that call at a stop and have runs on the day, with those runs.
    fn calls_at(&self, stop: StopId) -> impl Iterator<Item = (RouteId, RouteStopId, &[RouteTripId])> + Clone {
        let calls = self.routes.calling_at(stop, self.departures.len()).iter();
        let calls = calls.map(|&(route, route_stop)| (route, route_stop, &*self.running(route).trips));
        calls.filter(|(_, _, trips)| !trips.is_empty())
    }

    /// Lists the runs of a route that leave at or after `from`, each with its departure. Returns `None` if none leaves
    /// before `until`, which is mostly so and is known without looking the runs up.
    #[inline]
    pub fn runs_from(
        &self,
        route: &RouteDepartures,
        from: Seconds,
        until: Seconds,
    ) -> Option<impl Iterator<Item = (Seconds, RouteTripId)>> {
        let first = route.count_before(from);
        (*route.times.get(first)? + route.shift < until).then(|| self.slice(route, first..route.times.len()))
    }

    /// Lists just those that leave before `until`.
    pub fn runs(
        &self,
        route: &RouteDepartures,
        from: Seconds,
        until: Seconds,
    ) -> impl DoubleEndedIterator<Item = (Seconds, RouteTripId)> {
        self.slice(route, route.count_before(from)..route.count_before(until.max(from)))
    }

    #[inline]
    fn slice(
        &self,
        route: &RouteDepartures,
        runs: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (Seconds, RouteTripId)> {
        let shift = route.shift;
        let departures = route.times[runs.clone()].iter().map(move |&time| time + shift);
        departures.zip(self.running(route.route).trips[runs].iter().copied())
    }

    /// Lists each route stop at which riders can get off at a stop, with the runs that get there.
    pub fn arrivals_at(&self, stop: StopId) -> impl Iterator<Item = (RouteStopId, &[RouteTripId])> + Clone {
        self.routes_arriving(stop).iter().map(|it| (it.route_stop, &*self.running(it.route).trips))
    }

    /// Counts those runs.
    pub fn arrival_count(&self, stop: StopId) -> usize {
        self.routes_arriving(stop).iter().map(|it| it.count as usize).sum()
    }

    #[inline]
    fn routes_arriving(&self, stop: StopId) -> &[RouteArrivals] {
        self.arrivals[stop].get_or_init(|| {
            let calls = self.calls_at(stop).filter(|&(_, route_stop, _)| self.routes.stops[route_stop].can_alight);
            calls
                .map(|(route, route_stop, trips)| RouteArrivals { route, route_stop, count: trips.len() as u32 })
                .collect()
        })
    }
}

impl RouteDepartures {
    #[inline]
    fn count_before(&self, departure: Seconds) -> usize {
        let time = departure - self.shift;
        if self.times[0] >= time { 0 } else { self.times.partition_point(|&earlier| earlier < time) }
    }
}
