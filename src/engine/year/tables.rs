//! What the search reads of some routes, whatever the days and the places.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::engine::network::{CacheKey, Direction, RouteId, RouteStopId, RouteTripId, Routes, TransitData};
use crate::engine::support::cache::Weighed;
use crate::timetable::{DaySetId, Seconds, StopId, Table};

/// Headways of a minute make so many runs that a list of them at each stop would not fit in memory.
const MOST_CALLS_AT_A_STOP: usize = 10_000;

/// Tells whether the timetable is one for this search. Else its days must be searched one by one.
pub fn suits(transit: &TransitData) -> bool {
    transit.forward.routes.call_count() <= MOST_CALLS_AT_A_STOP * transit.stop_count()
}

#[derive(Clone, Copy, Debug)]
pub struct Departure {
    pub time: Seconds,
    pub trip: RouteTripId,
    pub route_stop: RouteStopId,
    pub days: DaySetId,
}

/// The departures of all routes and days from one stop.
pub struct Departures {
    /// By time. Those of one route that tie are in its order.
    pub all: Vec<Departure>,
    pub first: Seconds,
    pub last: Seconds,
    /// For each [`STEP`] from the first departure on, the first that is not before it. A binary search would wait for
    /// memory at every step.
    by_time: Vec<u32>,
}

const STEP: i32 = 256;

impl Departures {
    /// Takes them in the order of their routes.
    fn new(mut all: Vec<Departure>) -> Self {
        all.sort_by_key(|it| it.time);
        let first = all.first().map_or(Seconds::NEVER, |it| it.time);
        let last = all.last().map_or(-Seconds::NEVER, |it| it.time);
        let mut by_time = Vec::new();
        for (index, departure) in all.iter().enumerate() {
            by_time.resize(((departure.time - first).0 / STEP + 1) as usize, index as u32);
        }
        Self { all, first, last, by_time }
    }

    /// Returns those at or after a time.
    #[inline(always)]
    pub fn from(&self, time: Seconds) -> &[Departure] {
        let Some(&near) = self.by_time.get(((time - self.first).0.max(0) / STEP) as usize) else { return &[] };
        let rest = &self.all[near as usize..];
        &rest[rest.iter().take_while(|it| it.time < time).count()..]
    }
}

/// The least times in which any run of a route gets to a route stop from the one before.
#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub from_departure: Seconds,
    pub from_arrival: Seconds,
}

impl Hop {
    pub const NONE: Self = Self { from_departure: Seconds::NEVER, from_arrival: Seconds::NEVER };

    /// Takes in a run that arrives at the stop before, leaves it, and arrives here at these times.
    #[inline]
    pub fn lower(&mut self, arrival_before: Seconds, departure: Seconds, arrival: Seconds) {
        self.from_departure = self.from_departure.min(arrival - departure);
        self.from_arrival = self.from_arrival.min(arrival - arrival_before);
    }
}

#[derive(Default)]
struct AtStop {
    route_stops: Vec<(RouteId, RouteStopId)>,
    /// A search touches few of a large network's stops.
    departures: OnceLock<Departures>,
}

pub struct RouteTables {
    pub routes: Arc<Routes>,
    stops: FxHashMap<StopId, AtStop>,
    hops: OnceLock<Table<RouteStopId, Hop>>,
}

impl Weighed for RouteTables {
    fn bytes(&self) -> usize {
        self.routes.call_count() * size_of::<Departure>() + self.routes.stops.len() * 2 * size_of::<Hop>()
    }
}

impl RouteTables {
    pub fn scheduled(transit: &TransitData, direction: Direction) -> Arc<Self> {
        let make = || Self::new(transit.network(direction).routes.clone());
        transit.cache.get_or_make(CacheKey::RouteTables(direction), make)
    }

    pub fn new(routes: Arc<Routes>) -> Self {
        let mut stops: FxHashMap<StopId, AtStop> = FxHashMap::default();
        for (route, route_stop) in routes.route_stops() {
            stops.entry(routes.stops[route_stop].stop).or_default().route_stops.push((route, route_stop));
        }
        Self { routes, stops, hops: OnceLock::new() }
    }

    pub fn stops(&self) -> impl Iterator<Item = StopId> + '_ {
        self.stops.keys().copied()
    }

    pub fn route_stops(&self, stop: StopId) -> &[(RouteId, RouteStopId)] {
        self.stops.get(&stop).map_or(&[], |at| &at.route_stops)
    }

    pub fn departures(&self, stop: StopId) -> &Departures {
        static NONE: Departures = Departures {
            all: Vec::new(),
            first: Seconds::NEVER,
            last: Seconds(-Seconds::NEVER.0),
            by_time: Vec::new(),
        };
        let Some(at) = self.stops.get(&stop) else { return &NONE };
        at.departures.get_or_init(|| {
            let routes = &*self.routes;
            let mut departures = Vec::new();
            for &(route, route_stop) in at.route_stops.iter().filter(|(_, it)| routes.stops[*it].can_board) {
                departures.extend(routes.routes[route].trip_ids().map(|trip| Departure {
                    time: routes.departure(trip, route_stop),
                    trip,
                    route_stop,
                    days: routes.details[trip].days,
                }));
            }
            Departures::new(departures)
        })
    }

    pub fn hops(&self) -> &Table<RouteStopId, Hop> {
        self.hops.get_or_init(|| {
            let routes = &*self.routes;
            let mut hops = Table::filled(routes.stops.len(), Hop::NONE);
            let mut timings = Vec::new();
            for route in routes.routes.iter() {
                timings.clear();
                timings.extend(route.trip_ids().map(|trip| routes.trips[trip].offsets as usize));
                timings.sort_unstable();
                timings.dedup();
                for &offsets in &timings {
                    for (call, route_stop) in (offsets + 1..).zip(route.first.next().until(route.end)) {
                        let hop: &mut Hop = &mut hops[route_stop];
                        hop.lower(routes.arrivals[call - 1], routes.departures[call - 1], routes.arrivals[call]);
                    }
                }
            }
            hops
        })
    }
}
