//! Shortest routes through the pathways of stations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Lists, Pathway, Seconds, StopId, StopKind, TimetableData};

pub(super) struct Pathways(Lists<StopId, Pathway>);

impl Pathways {
    pub fn new(data: &TimetableData) -> Self {
        let platform = |stop: StopId| match data.stops[stop].kind {
            StopKind::BoardingArea => data.stops[stop].parent.unwrap_or(stop),
            _ => stop,
        };
        let edges = data.pathways.iter().map(|edge| (platform(edge.from), Pathway { to: platform(edge.to), ..*edge }));
        Self(Lists::grouped(data.stops.len(), edges))
    }

    /// Finds the time to every point that pathways lead to.
    pub fn times_from(&self, start: StopId, step_free: bool) -> FxHashMap<StopId, Seconds> {
        let mut settled = FxHashMap::default();
        if self.0[start].is_empty() {
            return settled;
        }
        let mut queue = BinaryHeap::from([Reverse((Seconds::ZERO, start))]);
        while let Some(Reverse((time, point))) = queue.pop() {
            if settled.contains_key(&point) {
                continue;
            }
            settled.insert(point, time);
            let edges = self.0[point].iter().filter(|edge| edge.step_free || !step_free);
            queue.extend(edges.map(|edge| Reverse(((time + edge.time).min(Seconds::NEVER), edge.to))));
        }
        settled
    }
}
