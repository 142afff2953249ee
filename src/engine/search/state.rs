//! The state of one search, and the memory that it borrows.

use super::Filter;
use super::endpoints::Endpoint;
use super::horizon::SearchHorizon;
use super::labels::Labels;
use super::limits::{Arrivals, Limits};
use super::queue::{Alighting, Found, PendingTransfer, TripSegment, Waiting};
use crate::engine::index::Bound;
use crate::engine::network::{RouteStopId, Routes, RunKey};
use crate::engine::support::branchless::BranchlessVec;
use crate::engine::transfers::CallTransfers;
use crate::timetable::{Seconds, StopId, Table};

/// Memory that is reused from search to search.
pub struct Scratch {
    pub(super) labels: Labels,
    pub queue: BranchlessVec<TripSegment>,
    pub(super) alightings: BranchlessVec<Alighting>,
    pub(super) pending: BranchlessVec<PendingTransfer>,
    pub(super) waiting: Waiting,
    /// The earliest round in which riders stayed aboard past the end of a run, by run and stage.
    pub(super) followed: rustc_hash::FxHashMap<(RunKey, u8), usize>,
    /// The last walk from each stop.
    pub(super) last_walks: Table<StopId, Seconds>,
    pub(super) bounds: Table<StopId, Bound>,
}

impl Scratch {
    pub fn new(routes: &Routes, stop_count: usize) -> Self {
        Self {
            labels: Labels::new(routes, stop_count),
            queue: BranchlessVec::default(),
            alightings: BranchlessVec::default(),
            pending: BranchlessVec::default(),
            waiting: Waiting::new(stop_count),
            followed: <_>::default(),
            last_walks: Table::filled(stop_count, Seconds::NEVER),
            bounds: Table::filled(stop_count, Bound::default()),
        }
    }
}

pub struct Search<'a> {
    pub horizon: &'a SearchHorizon<'a>,
    pub filter: &'a Filter<'a>,
    pub scratch: &'a mut Scratch,
    pub limits: Limits,
    pub arrivals: Arrivals,
    pub(super) found: Vec<(usize, Found)>,
    /// Without a target: for each stop, the earliest arrival by vehicle and the fewest transfers with it.
    pub everywhere: Option<Table<StopId, (Seconds, u8)>>,
    /// How much time changed runs can gain on the bounds.
    pub(super) slack: Seconds,
    /// What [`set_off`](Self::set_off) found: runs, each with the route stop at which to get on.
    pub(super) first_rides: Option<Vec<(RunKey, RouteStopId)>>,
    pub(super) target: Option<&'a Endpoint>,
    /// Whether a run has turned up that has no precomputed transfers.
    pub(super) lacks_transfers: bool,
    /// A round's transfers, each lot with its run and its index among the alightings.
    pub(super) sources: Vec<(CallTransfers<'a>, RunKey, u32)>,
}

impl<'a> Search<'a> {
    pub fn new(
        horizon: &'a SearchHorizon,
        filter: &'a Filter,
        scratch: &'a mut Scratch,
        target: Option<&'a Endpoint>,
    ) -> Self {
        let mut slack = Seconds::ZERO;
        match target.zip(horizon.bounds()) {
            Some((target, (index, time_gained))) => {
                slack = time_gained;
                let (direction, bounds, extra) =
                    (horizon.network.direction, &mut scratch.bounds, filter.extra_change());
                match target.position {
                    None => index.bounds_to(direction, target.stops.iter().copied(), bounds),
                    Some(_) => index.bounds_to(direction, target.walks.iter().map(|last| last.stop), bounds),
                }
                if extra > Seconds::ZERO {
                    bounds.iter_mut().for_each(|bound| *bound = bound.with_slower_transfers(extra));
                }
            }
            None => scratch.bounds.fill(if target.is_some() { Bound::ELSEWHERE } else { Bound::THERE }),
        }
        for last in target.iter().flat_map(|target| &target.walks).filter(|last| filter.allows_stop(last.stop)) {
            (scratch.last_walks[last.stop], scratch.bounds[last.stop]) = (last.time, Bound::THERE);
        }
        let everywhere = target.is_none().then(|| Table::filled(scratch.bounds.len(), (Seconds::NEVER, 0)));
        let limits = Limits::new(Seconds::ZERO, 0);
        Self {
            horizon,
            filter,
            scratch,
            limits,
            arrivals: Arrivals::default(),
            found: Vec::new(),
            everywhere,
            slack,
            first_rides: None,
            target,
            lacks_transfers: false,
            sources: Vec::new(),
        }
    }

    /// No journey is likely to have fewer rides.
    pub fn fewest_rides(&self, start: &Endpoint) -> usize {
        let own = start.walks.iter().filter(|first| !first.is_walk || start.position.is_some());
        own.map(|first| self.scratch.bounds[first.stop].rides()).min().unwrap_or_default().max(1)
    }

    pub(super) fn last_stage(&self) -> u8 {
        u8::from(!self.filter.via.is_empty())
    }

    /// Forgets all that was reached. A window search needs `labels_by_round`.
    pub fn begin(&mut self, limits: Limits, labels_by_round: bool) {
        let added = self.horizon.added.iter().map(|view| &*view.routes);
        self.scratch.labels.reset(usize::from(self.last_stage()) + 1, labels_by_round, added);
        self.scratch.followed.clear();
        self.scratch.queue.clear();
        self.limits = limits;
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        let last_stops = self.target.iter().flat_map(|target| &target.walks);
        last_stops.for_each(|last| self.scratch.last_walks[last.stop] = Seconds::NEVER);
    }
}
