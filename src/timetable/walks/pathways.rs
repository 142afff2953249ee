//! Shortest routes through the pathways of stations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::footpath::{ByHeading, Heading};
use crate::timetable::{Lists, Pathway, Seconds, StopId, StopKind, TimetableData};

/// The shortest pathway route between two points, and the shortest without steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct PathwayRoute {
    pub time: Seconds,
    /// It is [`Seconds::NEVER`] if every route has steps.
    pub step_free_time: Seconds,
}

/// The pathways at each point. Their `to` is the other end, whichever way they lead.
#[derive(Debug)]
pub(super) struct Pathways(ByHeading<Lists<StopId, Pathway>>);

impl Pathways {
    pub fn new(data: &TimetableData) -> Self {
        let platform = |stop: StopId| match data.stops[stop].kind {
            StopKind::BoardingArea => data.stops[stop].parent.unwrap_or(stop),
            _ => stop,
        };
        Self(ByHeading::new(|heading| {
            let edges = data.pathways.iter().map(|edge| {
                let (from, to) = heading.order(platform(edge.from), platform(edge.to));
                (from, Pathway { from, to, ..*edge })
            });
            Lists::grouped(data.stops.len(), edges)
        }))
    }

    /// Finds the route between `stop` and every point that pathways join to it.
    pub fn routes(&self, stop: StopId, heading: Heading) -> FxHashMap<StopId, PathwayRoute> {
        if self.0.get(heading)[stop].is_empty() {
            return FxHashMap::default();
        }
        let step_free_times = self.times(stop, heading, |edge| edge.step_free);
        let route = |(point, time)| {
            let step_free_time = step_free_times.get(&point).copied().unwrap_or(Seconds::NEVER);
            (point, PathwayRoute { time, step_free_time })
        };
        self.times(stop, heading, |_| true).into_iter().map(route).collect()
    }

    fn times(&self, start: StopId, heading: Heading, is_usable: fn(&Pathway) -> bool) -> FxHashMap<StopId, Seconds> {
        let mut settled = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse((Seconds::ZERO, start))]);
        while let Some(Reverse((time, point))) = queue.pop() {
            if settled.contains_key(&point) {
                continue;
            }
            settled.insert(point, time);
            let edges = self.0.get(heading)[point].iter().filter(|edge| is_usable(edge));
            queue.extend(edges.map(|edge| Reverse(((time + edge.time).min(Seconds::NEVER), edge.to))));
        }
        settled
    }
}
