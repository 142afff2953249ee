//! Lower bounds on the rides and the time from anywhere to the target.
//!
//! They come from rounds backward from the target, in which every hop takes its least time and nobody waits.
//! They hold for the days and hours from which those times are taken.

use super::layers::{Layer, Layers};
use super::quickest::Quickest;
use crate::engine::network::{Route, RouteId};
use crate::engine::search::Filter;
use crate::engine::search::endpoints::Endpoint;
use crate::timetable::{Id, Seconds, StopId, Table};

/// The fewest further rides, with the least time for so many, for one more, and for any number.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub rides: u8,
    pub times: [Seconds; 3],
}

impl Bound {
    const UNREACHABLE: Self = Self { rides: u8::MAX, times: [Seconds::NEVER; 3] };
    const NONE: Self = Self { rides: 0, times: [Seconds::ZERO; 3] };

    fn best(&self) -> Seconds {
        self.times[2]
    }

    /// Takes in a way with `rides`, which are no fewer than those of any before. Returns whether it is quicker.
    #[inline]
    fn lower(&mut self, rides: u8, time: Seconds) -> bool {
        let is_quicker = time < self.best();
        if is_quicker {
            self.rides = self.rides.min(rides);
            self.times[usize::from(rides - self.rides).min(2)..].fill(time);
        }
        is_quicker
    }
}

/// Its tables are empty if there is no target.
#[derive(Clone, Default)]
pub struct Bounds {
    /// By slot, for a rider who arrives there aboard. Nobody does at a route's first stop, so that slot is for a rider
    /// who stays aboard past the route's end.
    aboard: Vec<Bound>,
    alighted: Table<StopId, Bound>,
    ready: Table<StopId, Bound>,
}

impl Bounds {
    pub fn to(target: &Endpoint, layers: &Layers, quickest: &Quickest, filter: &Filter) -> Self {
        let stops = Table::filled(layers.transit.stop_count(), Bound::UNREACHABLE);
        let aboard = vec![Bound::UNREACHABLE; layers.slot_count];
        let mut bounds = Self { aboard, alighted: stops.clone(), ready: stops };
        for walk in &target.walks {
            bounds.alighted[walk.stop].lower(0, walk.time);
        }
        let links = InSeatLinks::new(layers);
        for rides in 0..filter.max_rides as u8 {
            quickest.routes.iter().for_each(|&(layer, route)| bounds.ride_back(quickest, layer, route, rides));
            while bounds.stay_aboard_back(quickest, &links, rides) {}
            if !bounds.board_and_walk_back(layers, quickest, filter, rides + 1) {
                break;
            }
        }
        bounds
    }

    fn ride_back(&mut self, quickest: &Quickest, layer: &Layer, route: &Route, rides: u8) {
        let routes = &layer.tables.routes;
        let mut time = self.past_end(layer, route).best();
        for route_stop in route.first.next().until(route.end).rev() {
            let here = routes.stops[route_stop];
            if here.can_alight {
                time = time.min(self.alighted[here.stop].best());
            }
            if time < Seconds::NEVER {
                self.aboard[layer.slot(route_stop)].lower(rides, time);
                time += quickest.hop(layer.slot(route_stop)).from_arrival;
            }
        }
    }

    /// Carries the bounds one step back along the chains of runs. Returns whether any has fallen.
    fn stay_aboard_back(&mut self, quickest: &Quickest, links: &InSeatLinks, rides: u8) -> bool {
        let mut has_fallen = false;
        for (from, targets) in &links.targets {
            let from_start = |&(layer, route): &(&Layer, &Route)| {
                let second = layer.slot(route.first.next());
                quickest.hop(second).from_departure + self.aboard[second].best()
            };
            let time = targets.iter().flat_map(|&to| &links.forms[to]).map(from_start).min().unwrap_or(Seconds::NEVER);
            for &(layer, route) in &links.forms[*from] {
                if self.aboard[layer.slot(route.first)].lower(rides, time) {
                    self.ride_back(quickest, layer, route, rides);
                    has_fallen = true;
                }
            }
        }
        has_fallen
    }

    /// Returns whether the bound of any stop has fallen.
    fn board_and_walk_back(&mut self, layers: &Layers, quickest: &Quickest, filter: &Filter, rides: u8) -> bool {
        let mut fallen = Vec::new();
        for &(layer, route) in &quickest.routes {
            for route_stop in route.first.until(route.end.previous()) {
                let (here, next) = (layer.tables.routes.stops[route_stop], layer.slot(route_stop.next()));
                let time = quickest.hop(next).from_departure + self.aboard[next].best();
                if here.can_board && self.ready[here.stop].lower(rides, time) {
                    fallen.push(here.stop);
                }
            }
        }
        fallen.sort_unstable();
        fallen.dedup();
        let walks = &layers.transit.timetable.walks;
        let towards = layers.network.direction.order(&walks.into, &walks.out).0;
        let mut has_fallen = false;
        for stop in fallen {
            for footpath in &towards[stop] {
                let time = filter.transfer(footpath, footpath.least, false) + self.ready[stop].best();
                has_fallen |= self.alighted[footpath.stop].lower(rides, time);
            }
        }
        has_fallen
    }

    #[inline(always)]
    pub fn aboard(&self, slot: usize) -> &Bound {
        self.aboard.get(slot).unwrap_or(&Bound::NONE)
    }

    /// Counts from the arrival at the route's last stop.
    #[inline(always)]
    pub fn past_end(&self, layer: &Layer, route: &Route) -> &Bound {
        self.aboard(layer.slot(route.first))
    }

    #[inline(always)]
    pub fn alighted(&self, stop: StopId) -> &Bound {
        self.alighted.get(stop.index()).unwrap_or(&Bound::NONE)
    }

    #[inline(always)]
    pub fn ready(&self, stop: StopId) -> &Bound {
        self.ready.get(stop.index()).unwrap_or(&Bound::NONE)
    }
}

/// Which scheduled routes continue as which on any day.
struct InSeatLinks<'a> {
    targets: Vec<(RouteId, Vec<RouteId>)>,
    /// Each scheduled route itself, and the added routes that hold changed runs of it.
    forms: Table<RouteId, Vec<(&'a Layer, &'a Route)>>,
}

impl<'a> InSeatLinks<'a> {
    fn new(layers: &'a Layers) -> Self {
        let (network, scheduled) = (layers.network, &layers.scheduled.tables.routes);
        let targets_of = |&route: &RouteId| {
            let targets = scheduled.routes[route].trip_ids().flat_map(|trip| &network.in_seat.targets[trip]);
            let mut routes: Vec<RouteId> = targets.map(|target| scheduled.trips[target.route_trip].route).collect();
            routes.sort_unstable();
            routes.dedup();
            (route, routes)
        };
        let targets: Vec<_> = network.in_seat.routes.iter().map(targets_of).collect();
        if targets.is_empty() {
            return Self { targets, forms: Table::default() };
        }
        let mut forms: Table<RouteId, Vec<_>> =
            scheduled.routes.iter().map(|it| vec![(&layers.scheduled, it)]).collect();
        for layer in layers.all() {
            let stand_ins = layer.patch.iter().flat_map(|patch| patch.scheduled.entries());
            for (added, trip) in stand_ins.filter_map(|(added, trip)| Some((added, (*trip)?))) {
                let (known, route) = (&mut forms[scheduled.trips[trip].route], layer.tables.routes.route_of(added));
                if known.last().is_none_or(|&(_, last)| !std::ptr::eq(last, route)) {
                    known.push((layer, route));
                }
            }
        }
        Self { targets, forms }
    }
}
