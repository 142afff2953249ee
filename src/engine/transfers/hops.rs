//! The links that reduction must follow from each halt of a route.
//!
//! Neighbouring halts have most of their neighbours in common, and riding is quicker than walking, so each neighbour
//! is best reached from one or two of them. Following only those links is what makes dense cities affordable.

use rustc_hash::FxHashMap;

use crate::engine::network::{HaltId, Route, Routes};
use crate::timetable::{Id, Link, Seconds, StopId, Timetable};

/// A link as reduction sees it. Being at its end and being ready to board there take between `best` and `worst`.
#[derive(Clone, Copy)]
pub struct Hop {
    pub stop: StopId,
    pub best: Seconds,
    pub worst: Seconds,
}

impl From<&Link> for Hop {
    fn from(link: &Link) -> Self {
        Self { stop: link.stop, best: link.least.min(link.on_foot), worst: link.most.max(link.on_foot) }
    }
}

/// Where a halt's hops lie. Those from `middle` on are no better than from the halt before.
#[derive(Clone, Copy, Default)]
struct Span {
    begin: u32,
    middle: u32,
    end: u32,
}

pub struct Hops {
    first: HaltId,
    spans: Vec<Span>,
    hops: Vec<Hop>,
}

impl Hops {
    pub fn new(routes: &Routes, route: &Route, timetable: &Timetable) -> Self {
        let (walks, longest_journey) = (&timetable.walks, timetable.options().max_journey);
        let mut all = Self { first: route.first, spans: vec![Span::default(); route.halt_count()], hops: Vec::new() };
        // When a stop is surely reached from the later halts, counted back from the route's end at its slowest.
        let mut from_later: FxHashMap<StopId, i64> = FxHashMap::default();
        let visits = route.first.until(route.end).rev().filter(|&halt| routes.halts[halt].can_alight);
        let first_visits: FxHashMap<StopId, HaltId> = visits.map(|halt| (routes.halts[halt].stop, halt)).collect();
        let mut slowest: i64 = 0;
        for halt in route.first.next().until(route.end).rev() {
            let (here, before) = (routes.halts[halt], routes.halts[halt.previous()]);
            let rides = route.course_ids().map(|it| routes.arrival(it, halt) - routes.arrival(it, halt.previous()));
            let (shortest, longest) =
                rides.fold((Seconds::NEVER, Seconds::ZERO), |(low, high), time| (low.min(time), high.max(time)));
            let links = walks.out[here.stop].iter().filter(|_| here.can_alight);
            let hops = links.map(Hop::from).filter(|hop| hop.best <= longest_journey);
            let needed = hops
                .clone()
                .filter(|hop| from_later.get(&hop.stop).is_none_or(|&later| later > slowest + i64::from(hop.best.0)));
            let is_better_before = |hop: &Hop| {
                let link = walks.link(before.stop, hop.stop).filter(|_| before.can_alight);
                link.map(Hop::from).is_some_and(|it| it.worst < Seconds::NEVER && it.worst < shortest + hop.best)
            };
            let (if_first, always): (Vec<Hop>, Vec<Hop>) = needed.partition(is_better_before);
            let (begin, middle) = (all.hops.len() as u32, (all.hops.len() + always.len()) as u32);
            all.hops.extend(always.into_iter().chain(if_first));
            all.spans[halt.index() - route.first.index()] = Span { begin, middle, end: all.hops.len() as u32 };
            // Reduction passes over a second visit to a stop, so no earlier halt may count on one.
            for hop in hops.filter(|hop| hop.worst < Seconds::NEVER && first_visits[&here.stop] == halt) {
                let later = from_later.entry(hop.stop).or_insert(i64::MAX);
                *later = (*later).min(slowest + i64::from(hop.worst.0));
            }
            slowest -= i64::from(longest.0);
        }
        all
    }

    /// For a rider who can stay on to the end, and who could have got off at the halt before unless `is_first`.
    #[inline]
    pub fn from(&self, halt: HaltId, is_first: bool) -> &[Hop] {
        let span = self.spans[halt.index() - self.first.index()];
        &self.hops[span.begin as usize..if is_first { span.end } else { span.middle } as usize]
    }
}
