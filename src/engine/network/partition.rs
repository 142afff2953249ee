//! Sorts route trips into routes without overtaking.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Direction, Route, RouteStop, RouteStopId, RouteTrip, RouteTripId, Routes, TripDetail};
use crate::timetable::{CallTime, DaySetId, Id, Mode, Seconds, StopId, Table, Walks, id_types};

id_types! {
    /// A sequence of stops with its boarding rules.
    pub StopPatternId;
}

/// How many routes of its stop pattern a route trip tries before it starts its own, so that a hostile feed costs linear
/// time.
const ROUTES_TRIED: usize = 64;

/// A route trip before it has a route.
#[derive(Clone, Copy)]
pub struct UnroutedTrip {
    pub stop_pattern: StopPatternId,
    /// From [`Partition::add_timing`].
    pub offsets: u32,
    /// It counts in the order of travel.
    pub start: Seconds,
    pub detail: TripDetail,
}

/// The first and last route trip so far among those of a route that have the same days. They stand for all between.
struct Strand {
    days: DaySetId,
    first: UnroutedTrip,
    last: UnroutedTrip,
}

#[derive(Default)]
struct Chain {
    strands: Vec<Strand>,
    unrouted_trips: Vec<UnroutedTrip>,
}

pub struct Partition<'a> {
    direction: Direction,
    walks: &'a Walks,
    spreads: &'a Table<StopId, Seconds>,
    stop_patterns: Table<StopPatternId, Vec<RouteStop>>,
    known_stop_patterns: FxHashMap<Vec<RouteStop>, StopPatternId>,
    routes: Routes,
}

impl<'a> Partition<'a> {
    pub fn new(direction: Direction, walks: &'a Walks, spreads: &'a Table<StopId, Seconds>) -> Self {
        Self {
            direction,
            walks,
            spreads,
            stop_patterns: <_>::default(),
            known_stop_patterns: <_>::default(),
            routes: <_>::default(),
        }
    }

    /// Takes each call's stop and whether riders can get on and off, in the order of travel.
    pub fn add_stop_pattern(&mut self, calls: impl Iterator<Item = (StopId, bool, bool)>) -> StopPatternId {
        let route_stop = |(stop, pickup, drop_off): (StopId, bool, bool)| {
            let (can_board, can_alight) = self.direction.order(pickup, drop_off);
            RouteStop {
                stop,
                can_board,
                can_alight,
                is_revisited: false,
                has_rules: self.spreads[stop] > Seconds::ZERO,
            }
        };
        let mut stops: Vec<RouteStop> = calls.map(route_stop).collect();
        if self.direction == Direction::Backward {
            stops.reverse();
        }
        let last = stops.len() - 1;
        (stops[0].can_alight, stops[last].can_board) = (false, false);
        let mut later = FxHashSet::default();
        for route_stop in stops.iter_mut().rev().filter(|route_stop| route_stop.can_alight) {
            route_stop.is_revisited = !later.insert(route_stop.stop);
        }
        *self.known_stop_patterns.entry(stops).or_insert_with_key(|stops| self.stop_patterns.push(stops.clone()))
    }

    /// Takes offsets from a route trip's start, in the order of travel.
    pub fn add_timing(&mut self, times: impl Iterator<Item = CallTime> + Clone) -> u32 {
        let Routes { arrivals, departures, .. } = &mut self.routes;
        let begin = arrivals.len();
        let times = times.map(|time| self.direction.call_time(time));
        arrivals.extend(times.clone().map(|time| time.arrival));
        departures.extend(times.map(|time| time.departure));
        if self.direction == Direction::Backward {
            arrivals[begin..].reverse();
            departures[begin..].reverse();
        }
        begin as u32
    }

    /// `unrouted_trips` have the sources 0, 1, 2 and so on. Runs of different days are `shortest_day` apart at least;
    /// `share_a_day` tells whether two day sets meet.
    pub fn finish(
        mut self,
        mut unrouted_trips: Vec<UnroutedTrip>,
        shortest_day: Seconds,
        share_a_day: impl Fn(DaySetId, DaySetId) -> bool,
    ) -> Routes {
        unrouted_trips.iter_mut().for_each(|unrouted| unrouted.start = self.direction.time(unrouted.start));
        let kind =
            |unrouted: &UnroutedTrip| -> (StopPatternId, Mode) { (unrouted.stop_pattern, unrouted.detail.traits.mode) };
        unrouted_trips.sort_by_cached_key(|unrouted| (kind(unrouted), self.ends(unrouted)));
        self.routes.route_trip_of = vec![RouteTripId(0); unrouted_trips.len()];
        for alike in unrouted_trips.chunk_by(|a, b| kind(a) == kind(b)) {
            let mut chains: Vec<Chain> = Vec::new();
            for unrouted in alike {
                let fits = |strand: &Strand| {
                    (!share_a_day(strand.days, unrouted.detail.days)
                        || self.precedes(&strand.last, unrouted, Seconds::ZERO))
                        && self.precedes(unrouted, &strand.first, shortest_day)
                        && self.precedes(&strand.last, unrouted, shortest_day)
                };
                let mut tried = chains.len().saturating_sub(ROUTES_TRIED)..chains.len();
                match tried.find(|&chain| chains[chain].strands.iter().all(fits)) {
                    Some(chain) => chains[chain].add(*unrouted),
                    None => chains.push_mut(Chain::default()).add(*unrouted),
                }
            }
            chains.iter().for_each(|chain| self.add_route(&chain.unrouted_trips));
        }
        self.routes
    }

    /// Returns the first departure and the last arrival.
    fn ends(&self, unrouted: &UnroutedTrip) -> (Seconds, Seconds) {
        let (first, count) = (unrouted.offsets as usize, self.stop_patterns[unrouted.stop_pattern].len());
        (unrouted.start + self.routes.departures[first], unrouted.start + self.routes.arrivals[first + count - 1])
    }

    /// Tells whether a rider on `early` can do all that one on `late`, moved by `shift`, can. Staying aboard is left
    /// aside.
    fn precedes(&self, early: &UnroutedTrip, late: &UnroutedTrip, shift: Seconds) -> bool {
        let stops = &self.stop_patterns[early.stop_pattern];
        let identities = (early.detail.traits.identity, late.detail.traits.identity);
        let lead = late.start + shift - early.start;
        let is_far_ahead = self.ends(early).1 <= self.ends(late).0 + shift;
        if identities.0 == identities.1 && (is_far_ahead || early.offsets == late.offsets && lead >= Seconds::ZERO) {
            return true;
        }
        let (first, second) = (early.offsets as usize, late.offsets as usize);
        let gap = |times: &[Seconds], call: usize| lead + times[second + call] - times[first + call];
        stops.iter().enumerate().all(|(call, route_stop)| {
            let arrival_gap = gap(&self.routes.arrivals, call);
            let rules_differ = || {
                let at_stop = |run| self.walks.rules.identity_at(self.direction.alighting_side(), route_stop.stop, run);
                at_stop(identities.0) != at_stop(identities.1)
            };
            (call + 1 == stops.len() || gap(&self.routes.departures, call) >= Seconds::ZERO)
                && (call == 0 || arrival_gap >= Seconds::ZERO)
                && !(route_stop.has_rules
                    && route_stop.can_alight
                    && arrival_gap < self.spreads[route_stop.stop]
                    && rules_differ())
        })
    }

    fn add_route(&mut self, unrouted_trips: &[UnroutedTrip]) {
        let routes = &mut self.routes;
        let first = RouteStopId::new(routes.stops.len());
        for &route_stop in &self.stop_patterns[unrouted_trips[0].stop_pattern] {
            routes.stops.push(route_stop);
        }
        let begin = routes.trips.len() as u32;
        let route = routes.routes.push(Route {
            first,
            end: RouteStopId::new(routes.stops.len()),
            trips: begin..begin + unrouted_trips.len() as u32,
            has_in_seat: unrouted_trips.iter().any(|unrouted| unrouted.detail.has_in_seat),
        });
        for &UnroutedTrip { offsets, start, detail, .. } in unrouted_trips {
            routes.route_trip_of[detail.source as usize] =
                routes.trips.push(RouteTrip { first, offsets, start, route });
            routes.details.push(detail);
        }
    }
}

impl Chain {
    fn add(&mut self, unrouted: UnroutedTrip) {
        match self.strands.iter_mut().find(|strand| strand.days == unrouted.detail.days) {
            Some(strand) => strand.last = unrouted,
            None => self.strands.push(Strand { days: unrouted.detail.days, first: unrouted, last: unrouted }),
        }
        self.unrouted_trips.push(unrouted);
    }
}
