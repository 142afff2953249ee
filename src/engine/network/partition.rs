//! Sorts route trips into routes without overtaking.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Direction, Route, RouteId, RouteStop, RouteStopId, RouteTrip, RouteTripId, Routes, TripDetail};
use crate::base::memory::{prefer_huge_pages, vec_to_fill};
use crate::base::threads::side_by_side;
use crate::timetable::{CallTime, DaySetId, Id, Identity, Lists, Mode, Seconds, StopId, Table, Walks, id_types};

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

/// A route trip with its first departure and its last arrival, which settle most comparisons.
#[derive(Clone, Copy)]
struct Span<'a> {
    trip: &'a UnroutedTrip,
    departure: Seconds,
    arrival: Seconds,
}

/// The order in which trips are given their routes. Only those of one kind can share one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    kind: (StopPatternId, Mode),
    departure: Seconds,
    arrival: Seconds,
}

/// The first and last route trip so far among those of a route that have the same days. They stand for all between.
struct Strand<'a> {
    days: DaySetId,
    first: Span<'a>,
    last: Span<'a>,
}

/// What decides whether a further route trip fits at the end of a route.
#[derive(Default)]
struct Chain<'a> {
    /// The strand that was added to last comes last.
    strands: Vec<Strand<'a>>,
    /// The first departure of any strand.
    departure: Seconds,
}

/// How the runs of different route trips can meet.
pub struct Days<F> {
    /// Runs of different days are so far apart at least.
    pub shortest: Seconds,
    /// Tells whether two day sets meet.
    pub meet: F,
}

/// The sources of the route trips of each route, in order.
pub type RouteLists = Lists<RouteId, u32>;

struct StopPattern {
    stops: Vec<RouteStop>,
    /// The calls at which riders get off under rules for trips or lines.
    ruled_calls: Vec<usize>,
    /// The widest spread at those. No rule undoes such a lead.
    spread: Seconds,
}

pub struct Partition<'a> {
    direction: Direction,
    walks: &'a Walks,
    spreads: &'a Table<StopId, Seconds>,
    stop_patterns: Table<StopPatternId, StopPattern>,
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
        *self.known_stop_patterns.entry(stops).or_insert_with_key(|stops| {
            let ruled_calls: Vec<usize> =
                (0..stops.len()).filter(|&call| stops[call].has_rules && stops[call].can_alight).collect();
            let spread = ruled_calls.iter().map(|&call| self.spreads[stops[call].stop]).max().unwrap_or_default();
            self.stop_patterns.push(StopPattern { stops: stops.clone(), ruled_calls, spread })
        })
    }

    /// Makes room for timings with so many calls in all.
    pub fn reserve_calls(&mut self, count: usize) {
        for times in [&mut self.routes.arrivals, &mut self.routes.departures] {
            times.reserve(count);
            prefer_huge_pages(times);
        }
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

    /// Sorts the trips into routes. They have the sources 0, 1, 2 and so on.
    pub fn finish(self, trips: &[UnroutedTrip], days: &Days<impl Fn(DaySetId, DaySetId) -> bool>) -> Routes {
        let mut order: Vec<_> = trips.iter().map(|trip| (self.span(trip).rank(), trip.detail.source)).collect();
        order.sort_unstable();
        let mut lists = RouteLists::default();
        for alike in order.chunk_by(|(a, _), (b, _)| a.kind == b.kind) {
            let mut chains: Vec<(Chain, Vec<u32>)> = Vec::new();
            for &(_, source) in alike {
                let span = self.span(&trips[source as usize]);
                let mut tried = chains.len().saturating_sub(ROUTES_TRIED)..chains.len();
                let (chain, sources) = match tried.find(|&chain| self.fits(&chains[chain].0, span, days)) {
                    Some(chain) => &mut chains[chain],
                    None => chains.push_mut(<_>::default()),
                };
                chain.add(span);
                sources.push(source);
            }
            for (_, sources) in chains {
                lists.push(sources);
            }
        }
        self.into_routes(trips, &lists)
    }

    /// Makes the routes that an earlier [`finish`](Self::finish) found. Returns `None` if they would be unsound.
    pub fn restore(
        self,
        trips: &[UnroutedTrip],
        days: &Days<impl Fn(DaySetId, DaySetId) -> bool + Sync>,
        lists: &RouteLists,
    ) -> Option<Routes> {
        let mut is_listed = vec![false; trips.len()];
        for &source in lists.items() {
            if std::mem::replace(is_listed.get_mut(source as usize)?, true) {
                return None;
            }
        }
        let check = |skipped| lists.iter().skip(skipped).step_by(2).all(|route| self.is_route(trips, route, days));
        let is_sound = !is_listed.contains(&false) && side_by_side(|| check(0), || check(1)) == (true, true);
        is_sound.then(|| self.into_routes(trips, lists))
    }

    fn is_route(
        &self,
        trips: &[UnroutedTrip],
        sources: &[u32],
        days: &Days<impl Fn(DaySetId, DaySetId) -> bool>,
    ) -> bool {
        // Fetching all spans first lets their reads from memory overlap.
        let spans: Vec<Span> = sources.iter().map(|&source| self.span(&trips[source as usize])).collect();
        let is_in_order = spans.is_sorted_by(|a, b| a.rank().kind == b.rank().kind && a.rank() <= b.rank());
        if spans.is_empty() || !is_in_order {
            return false;
        }
        let mut chain = Chain::default();
        for span in spans {
            if !self.fits(&chain, span, days) {
                return false;
            }
            chain.add(span);
        }
        true
    }

    #[inline]
    fn span<'t>(&self, trip: &'t UnroutedTrip) -> Span<'t> {
        let (first, count) = (trip.offsets as usize, self.stop_patterns[trip.stop_pattern].stops.len());
        let start = self.direction.time(trip.start);
        Span {
            trip,
            departure: start + self.routes.departures[first],
            arrival: start + self.routes.arrivals[first + count - 1],
        }
    }

    #[inline]
    fn fits(&self, chain: &Chain, next: Span, days: &Days<impl Fn(DaySetId, DaySetId) -> bool>) -> bool {
        let spread = self.stop_patterns[next.trip.stop_pattern].spread;
        let is_far_ahead = |early: Span, late: Span, shift| early.arrival + spread <= late.departure + shift;
        let precedes = |early, late, shift| is_far_ahead(early, late, shift) || self.precedes(early, late, shift);
        for strand in chain.strands.iter().rev() {
            let is_own = strand.days == next.trip.detail.days;
            let is_ahead = is_far_ahead(strand.last, next, Seconds::ZERO)
                || !is_own && !(days.meet)(strand.days, next.trip.detail.days)
                || self.precedes(strand.last, next, Seconds::ZERO);
            if !is_ahead || !precedes(strand.last, next, days.shortest) {
                return false;
            }
            // The strands that are left have not changed since this one's last trip was found to fit them.
            if is_own {
                break;
            }
        }
        next.arrival + spread <= chain.departure + days.shortest
            || chain.strands.iter().all(|strand| precedes(next, strand.first, days.shortest))
    }

    /// Tells whether a rider on `early` can do all that one on `late`, moved by `shift`, can. Staying aboard is left
    /// aside.
    fn precedes(&self, early: Span, late: Span, shift: Seconds) -> bool {
        let is_far_ahead = early.arrival <= late.departure + shift;
        let (early, late) = (early.trip, late.trip);
        let StopPattern { stops, ruled_calls, .. } = &self.stop_patterns[early.stop_pattern];
        let lead = self.direction.time(late.start - early.start) + shift;
        let (first, second) = (early.offsets as usize, late.offsets as usize);
        let Routes { arrivals, departures, .. } = &self.routes;
        let rides = stops.len() - 1;
        let keeps_lead = |times: &[Seconds]| keeps_lead(&times[first..][..rides], &times[second..][..rides], lead);
        let is_parallel = first == second && lead >= Seconds::ZERO;
        if !(is_far_ahead || is_parallel || keeps_lead(departures) && keeps_lead(&arrivals[1..])) {
            return false;
        }
        let (own, other) = (early.detail.traits.identity, late.detail.traits.identity);
        let is_safe = |&call: &usize| {
            let stop = stops[call].stop;
            let at_stop = |run: Identity| self.walks.rules.identity_at(self.direction.alighting_side(), stop, run);
            lead + arrivals[second + call] - arrivals[first + call] >= self.spreads[stop]
                || at_stop(own) == at_stop(other)
        };
        own == other || ruled_calls.iter().all(is_safe)
    }

    fn into_routes(self, trips: &[UnroutedTrip], lists: &RouteLists) -> Routes {
        let mut routes = self.routes;
        routes.route_trip_of = vec![RouteTripId(0); trips.len()];
        routes.trips = vec_to_fill(trips.len()).into();
        routes.details = vec_to_fill(trips.len()).into();
        for sources in lists.iter() {
            let members = sources.iter().map(|&source| &trips[source as usize]);
            let first = RouteStopId::new(routes.stops.len());
            for &route_stop in &self.stop_patterns[trips[sources[0] as usize].stop_pattern].stops {
                routes.stops.push(route_stop);
            }
            let begin = routes.trips.len() as u32;
            let route = routes.routes.push(Route {
                first,
                end: RouteStopId::new(routes.stops.len()),
                trips: begin..begin + sources.len() as u32,
                has_in_seat: members.clone().any(|trip| trip.detail.has_in_seat),
            });
            for &UnroutedTrip { offsets, start, detail, .. } in members {
                let trip = RouteTrip { first, offsets, start: self.direction.time(start), route };
                routes.route_trip_of[detail.source as usize] = routes.trips.push(trip);
                routes.details.push(detail);
            }
        }
        routes
    }
}

impl Span<'_> {
    #[inline]
    fn rank(&self) -> Rank {
        let Self { trip, departure, arrival } = *self;
        Rank { kind: (trip.stop_pattern, trip.detail.traits.mode), departure, arrival }
    }
}

impl<'a> Chain<'a> {
    fn add(&mut self, next: Span<'a>) {
        let days = next.trip.detail.days;
        if self.strands.is_empty() {
            self.departure = next.departure;
        }
        let own = self.strands.iter().rposition(|strand| strand.days == days);
        let first = own.map_or(next, |own| self.strands.remove(own).first);
        self.strands.push(Strand { days, first, last: next });
    }
}

/// Tells whether a run that starts `lead` earlier than another is never later, given the offsets of both.
#[inline]
fn keeps_lead(early: &[Seconds], late: &[Seconds], lead: Seconds) -> bool {
    const STEP: usize = 8;
    // A gap below zero sets the sign bit. Gathering those needs no branch, so a block is done at once.
    let signs = |early: &[Seconds], late: &[Seconds]| {
        (0..early.len()).fold(0, |signs, at| signs | (lead + late[at] - early[at]).0)
    };
    let Some(last) = early.len().checked_sub(STEP) else { return signs(early, late) >= 0 };
    let block = |at: usize| signs(&early[at..at + STEP], &late[at..at + STEP]);
    (0..last.div_ceil(STEP)).fold(block(last), |signs, index| signs | block(index * STEP)) >= 0
}
