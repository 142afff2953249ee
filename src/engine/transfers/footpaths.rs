//! The footpaths that reduction must follow from each route stop of a route.
//!
//! Neighbouring route stops have most of their neighbours in common, and riding is quicker than walking, so each
//! neighbour is best reached from one or two of them. Following only those footpaths is what makes dense cities
//! affordable.

use rustc_hash::FxHashMap;

use crate::engine::network::{Route, RouteStopId, Routes};
use crate::timetable::{Footpath, Id, Seconds, StopId, Timetable};

/// A footpath as reduction sees it. Being at its end and being ready to board there take between `best` and `worst`.
#[derive(Clone, Copy)]
pub struct ReducedFootpath {
    pub stop: StopId,
    pub best: Seconds,
    pub worst: Seconds,
}

impl From<&Footpath> for ReducedFootpath {
    fn from(footpath: &Footpath) -> Self {
        Self {
            stop: footpath.stop,
            best: footpath.least.min(footpath.on_foot),
            worst: footpath.most.max(footpath.on_foot),
        }
    }
}

/// Where a route stop's footpaths lie. Those from `middle` on are no better than from the route stop before.
#[derive(Clone, Copy, Default)]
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

impl ReducedFootpaths {
    pub fn new(routes: &Routes, route: &Route, timetable: &Timetable) -> Self {
        let (walks, longest_journey) = (&timetable.walks, timetable.options().max_journey);
        let mut all =
            Self { first: route.first, spans: vec![Span::default(); route.stop_count()], footpaths: Vec::new() };
        // When a stop is surely reached from the later route stops, counted back from the route's end at its slowest.
        let mut from_later: FxHashMap<StopId, i64> = FxHashMap::default();
        let visits = route.first.until(route.end).rev().filter(|&route_stop| routes.stops[route_stop].can_alight);
        let first_visits: FxHashMap<StopId, RouteStopId> =
            visits.map(|route_stop| (routes.stops[route_stop].stop, route_stop)).collect();
        let mut slowest: i64 = 0;
        for route_stop in route.first.next().until(route.end).rev() {
            let (here, before) = (routes.stops[route_stop], routes.stops[route_stop.previous()]);
            let rides =
                route.trip_ids().map(|it| routes.arrival(it, route_stop) - routes.arrival(it, route_stop.previous()));
            let (shortest, longest) =
                rides.fold((Seconds::NEVER, Seconds::ZERO), |(low, high), time| (low.min(time), high.max(time)));
            let footpaths = walks.out[here.stop].iter().filter(|_| here.can_alight);
            let footpaths = footpaths.map(ReducedFootpath::from).filter(|footpath| footpath.best <= longest_journey);
            let needed = footpaths.clone().filter(|footpath| {
                from_later.get(&footpath.stop).is_none_or(|&later| later > slowest + i64::from(footpath.best.0))
            });
            let is_better_before = |footpath: &ReducedFootpath| {
                let earlier = walks.footpath(before.stop, footpath.stop).filter(|_| before.can_alight);
                earlier
                    .map(ReducedFootpath::from)
                    .is_some_and(|it| it.worst < Seconds::NEVER && it.worst < shortest + footpath.best)
            };
            let (if_first, always): (Vec<ReducedFootpath>, Vec<ReducedFootpath>) = needed.partition(is_better_before);
            let (begin, middle) = (all.footpaths.len() as u32, (all.footpaths.len() + always.len()) as u32);
            all.footpaths.extend(always.into_iter().chain(if_first));
            all.spans[route_stop.index() - route.first.index()] =
                Span { begin, middle, end: all.footpaths.len() as u32 };
            // Reduction passes over a second visit to a stop, so no earlier route stop may count on one.
            for footpath in
                footpaths.filter(|footpath| footpath.worst < Seconds::NEVER && first_visits[&here.stop] == route_stop)
            {
                let later = from_later.entry(footpath.stop).or_insert(i64::MAX);
                *later = (*later).min(slowest + i64::from(footpath.worst.0));
            }
            slowest -= i64::from(longest.0);
        }
        all
    }

    /// For a rider who can stay on to the end, and who could have got off at the route stop before unless `is_first`.
    #[inline]
    pub fn from(&self, route_stop: RouteStopId, is_first: bool) -> &[ReducedFootpath] {
        let span = self.spans[route_stop.index() - self.first.index()];
        &self.footpaths[span.begin as usize..if is_first { span.end } else { span.middle } as usize]
    }
}
