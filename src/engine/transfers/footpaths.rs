//! The footpaths that reduction must follow from each stop of a route.
//!
//! Neighbouring stops of a route have most of their neighbours in common, and riding is quicker than walking, so each
//! neighbour is best reached from one or two of them. Following only those footpaths makes dense cities affordable.
//!
//! A footpath from a call is left out if one from another call of the same run gets to its end at least as early, with
//! the rules at their worst for that other one and at their best for this one. There are two such cases:
//!
//! 1. A later call does, even on the route's slowest run. Whoever is at this call can stay on until then.
//! 2. The call before does so strictly earlier, even on the fastest run. That holds only for a rider who was aboard at
//!    that call, so these footpaths are kept apart for those who have just got on.
//!
//! The other footpath may be left out in turn. But along such a chain the time never grows, and it falls at each step
//! back, so the chain has no circle and ends at a footpath that is followed. Every label is thus as low as with all.

use rustc_hash::FxHashMap;

use crate::engine::network::{Route, RouteStop, RouteStopId, Routes};
use crate::timetable::{Footpath, Id, Seconds, StopId, Timetable, Walks};

/// A footpath as reduction sees it. Being at its end and being ready to board there take between `best` and `worst`.
#[derive(Clone, Copy)]
pub struct ReducedFootpath {
    pub stop: StopId,
    pub best: Seconds,
    pub worst: Seconds,
}

impl From<&Footpath> for ReducedFootpath {
    fn from(path: &Footpath) -> Self {
        Self { stop: path.stop, best: path.least.min(path.on_foot), worst: path.most.max(path.on_foot) }
    }
}

/// Where a route stop's footpaths lie. Those from `middle` on are only for a rider who has just got on.
#[derive(Clone, Copy)]
struct Span {
    begin: u32,
    middle: u32,
    end: u32,
}

pub struct ReducedFootpaths {
    first: RouteStopId,
    spans: Vec<Span>,
    footpaths: Vec<ReducedFootpath>,
}

/// When stops are surely reached from the calls after the one at hand, on a run that is as slow as any of the route.
#[derive(Default)]
struct LaterCalls {
    /// The arrival at the call at hand. Times count from the route's end, and a slow run's can exceed any `Seconds`.
    now: i64,
    reached: FxHashMap<StopId, i64>,
}

impl LaterCalls {
    fn outdo(&self, path: &ReducedFootpath) -> bool {
        self.reached.get(&path.stop).is_some_and(|&time| time <= self.now + i64::from(path.best.0))
    }

    fn add(&mut self, path: &ReducedFootpath) {
        if path.worst < Seconds::NEVER {
            let time = self.reached.entry(path.stop).or_insert(i64::MAX);
            *time = (*time).min(self.now + i64::from(path.worst.0));
        }
    }
}

impl ReducedFootpaths {
    pub fn new(routes: &Routes, route: &Route, timetable: &Timetable) -> Self {
        let mut by_call = vec![(Vec::new(), Vec::new()); route.stop_count()];
        let exits = route.first.until(route.end).rev().filter(|&id| routes.stops[id].can_alight);
        let first_visits: FxHashMap<StopId, RouteStopId> = exits.map(|id| (routes.stops[id].stop, id)).collect();
        let mut later = LaterCalls::default();
        for id in route.first.next().until(route.end).rev() {
            let here = routes.stops[id];
            let (fastest, slowest) = ride_times(routes, route, id);
            if here.can_alight {
                let paths = timetable.walks.out[here.stop].iter().map(ReducedFootpath::from);
                let paths = paths.filter(|path| path.best <= timetable.options().max_journey);
                let is_outdone =
                    |path: &_| call_before_outdoes(&timetable.walks, routes.stops[id.previous()], fastest, path);
                by_call[id.index() - route.first.index()] =
                    paths.clone().filter(|path| !later.outdo(path)).partition(is_outdone);
                // Reduction passes over a second visit to a stop, so no earlier call may count on one.
                if first_visits[&here.stop] == id {
                    paths.for_each(|path| later.add(&path));
                }
            }
            later.now -= i64::from(slowest.0);
        }
        // A ride reads them in this order.
        let mut all = Self { first: route.first, spans: Vec::new(), footpaths: Vec::new() };
        by_call.into_iter().for_each(|(if_just_on, always)| all.push(always, if_just_on));
        all
    }

    fn push(&mut self, always: Vec<ReducedFootpath>, if_just_on: Vec<ReducedFootpath>) {
        let begin = self.footpaths.len() as u32;
        self.footpaths.extend(always);
        let middle = self.footpaths.len() as u32;
        self.footpaths.extend(if_just_on);
        self.spans.push(Span { begin, middle, end: self.footpaths.len() as u32 });
    }

    /// Returns those for a rider who can stay on to the end, and who could have got off at the call before unless they
    /// have just got on.
    #[inline]
    pub fn from(&self, id: RouteStopId, is_just_on: bool) -> &[ReducedFootpath] {
        let span = self.spans[id.index() - self.first.index()];
        &self.footpaths[span.begin as usize..if is_just_on { span.end } else { span.middle } as usize]
    }
}

/// Returns the least and the most time from the arrival at the route stop before to the arrival at this one.
fn ride_times(routes: &Routes, route: &Route, id: RouteStopId) -> (Seconds, Seconds) {
    let times = route.trip_ids().map(|trip| routes.arrival(trip, id) - routes.arrival(trip, id.previous()));
    times.fold((Seconds::NEVER, Seconds::ZERO), |(least, most), time| (least.min(time), most.max(time)))
}

fn call_before_outdoes(walks: &Walks, before: RouteStop, ride: Seconds, path: &ReducedFootpath) -> bool {
    let other = walks.footpath(before.stop, path.stop).map(ReducedFootpath::from);
    before.can_alight && other.is_some_and(|other| other.worst < Seconds::NEVER && other.worst < ride + path.best)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::engine::network::TransitData;

    #[test]
    fn every_stop_is_reached_as_early_with_the_footpaths_that_are_left() {
        let mut data = crate::demo::timetable("2026-07-04".parse().unwrap()).data;
        data.options.walk_radius = 1200.0;
        let transit = TransitData::new(Arc::new(Timetable::new(data).unwrap()));
        let (timetable, routes) = (&*transit.timetable, &transit.forward.routes);
        let (mut all, mut left) = (0, 0);
        for route in routes.routes.iter() {
            let reduced = ReducedFootpaths::new(routes, route, timetable);
            let rides = route
                .trip_ids()
                .step_by(40)
                .flat_map(|trip| route.first.next().until(route.end).map(move |it| (trip, it)));
            for (trip, first) in rides {
                let exits = || first.until(route.end).filter(|&id| routes.stops[id].can_alight);
                let followed: Vec<_> =
                    exits().flat_map(|id| reduced.from(id, id == first).iter().map(move |it| (id, *it))).collect();
                left += followed.len();
                for id in exits() {
                    for path in timetable.walks.out[routes.stops[id].stop].iter().map(ReducedFootpath::from) {
                        let stands_in = |&(from, other): &(RouteStopId, ReducedFootpath)| {
                            let is_as_early =
                                routes.arrival(trip, from) + other.worst <= routes.arrival(trip, id) + path.best;
                            other.stop == path.stop && (from == id || is_as_early)
                        };
                        assert!(path.best >= Seconds::NEVER || followed.iter().any(stands_in));
                        all += 1;
                    }
                }
            }
        }
        assert!(left < all, "nothing is left out of {all}");
    }
}
