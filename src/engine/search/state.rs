//! The state of one search, and the memory that it borrows.

use super::Filter;
use super::endpoints::Endpoint;
use super::goal::Goal;
use super::horizon::SearchHorizon;
use super::labels::Labels;
use super::limits::Limits;
use super::queue::{Alighting, PendingTransfer, TripSegment, Waiting};
use super::trail::Trail;
use crate::engine::index::Bound;
use crate::engine::network::{ContinuingId, Network, RouteStopId, RunKey};
use crate::engine::support::branchless::BranchlessVec;
use crate::engine::transfers::CallTransfers;
use crate::timetable::{Seconds, StopId, Table, Timetable};

/// A rider who is spared this much is held to no bound, even one that asks for more rides than are allowed.
const WHOLE_BOUND: Seconds = Seconds(2 * Seconds::NEVER.0);

/// Memory that is reused from search to search.
pub struct Scratch {
    pub(super) labels: Labels,
    pub queue: BranchlessVec<TripSegment>,
    pub(super) alightings: BranchlessVec<Alighting>,
    pub(super) pending: BranchlessVec<PendingTransfer>,
    pub(super) continuing: BranchlessVec<PendingTransfer>,
    pub(super) waiting: Waiting,
    pub(super) trail: Trail,
    /// The last walk from each stop.
    pub(super) last_walks: Table<StopId, Seconds>,
    pub(super) bounds: Table<StopId, Bound>,
    /// What each stop's bound counts for getting from one run to another there. Whoever is ready to board, or stays
    /// aboard, is spared that much at most.
    pub(super) transfers_in_place: Table<StopId, Seconds>,
    /// What a rider still needs who stays aboard past the end of a route.
    pub(super) bounds_past_end: Table<ContinuingId, Bound>,
}

impl Scratch {
    pub fn new(network: &Network, timetable: &Timetable) -> Self {
        let stop_count = timetable.data.stops.len();
        let in_place = |stop| match timetable.walks.least_in_place(stop) {
            forbidden if forbidden >= Seconds::NEVER => WHOLE_BOUND,
            time => time,
        };
        Self {
            labels: Labels::new(&network.routes, stop_count),
            queue: BranchlessVec::default(),
            alightings: BranchlessVec::default(),
            pending: BranchlessVec::default(),
            continuing: BranchlessVec::default(),
            waiting: Waiting::new(stop_count),
            trail: Trail::default(),
            last_walks: Table::filled(stop_count, Seconds::NEVER),
            bounds: Table::filled(stop_count, Bound::default()),
            transfers_in_place: timetable.data.stops.ids().map(in_place).collect(),
            bounds_past_end: Table::filled(network.in_seat.routes.len(), Bound::default()),
        }
    }

    /// Fills in the last walks and the lower bounds. Returns how much time changed runs can gain on those bounds.
    fn aim_at(&mut self, target: &Endpoint, horizon: &SearchHorizon, filter: &Filter) -> Seconds {
        let own = target.stops.iter().map(|&stop| (stop, Seconds::ZERO));
        let targets = own.chain(target.unlinked_walks().map(|last| (last.stop, last.time)));
        let mut slack = Seconds::ZERO;
        if let Some((index, time_gained)) = horizon.bounds()
            && index.bounds_to(horizon.network.direction, targets, &mut self.bounds, &mut self.bounds_past_end)
        {
            slack = time_gained;
            if filter.extra_change() > Seconds::ZERO {
                self.bounds
                    .iter_mut()
                    .chain(self.bounds_past_end.iter_mut())
                    .for_each(|bound| *bound = bound.with_slower_transfers(filter.extra_change()));
            }
        } else {
            self.bounds.fill(Bound::ELSEWHERE);
            self.bounds_past_end.fill(Bound::THERE);
        }
        for last in target.walks.iter().filter(|last| filter.allows_stop(last.stop)) {
            self.last_walks[last.stop] = last.time;
            self.bounds[last.stop] = Bound::THERE;
        }
        slack
    }
}

pub struct Search<'a> {
    pub horizon: &'a SearchHorizon<'a>,
    pub filter: &'a Filter<'a>,
    pub scratch: &'a mut Scratch,
    pub goal: Goal,
    /// What [`set_off`](Self::set_off) found: runs, each with the route stop at which to get on.
    pub(super) first_rides: Vec<(RunKey, RouteStopId)>,
    pub(super) target: Option<&'a Endpoint>,
    /// Whether some last walk is one that reduction did not know of.
    pub(super) has_unlinked_end: bool,
    pub(super) sources: Vec<Source<'a>>,
    /// The indices of the round's other alightings, which have no stored transfers, or none that will do.
    pub(super) lacking: Vec<u32>,
}

/// The stored transfers from one of a round's alightings.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub transfers: CallTransfers<'a>,
    pub run: RunKey,
    /// An index into the round's alightings.
    pub alighting: u32,
}

impl<'a> Search<'a> {
    pub fn new(
        horizon: &'a SearchHorizon,
        filter: &'a Filter,
        scratch: &'a mut Scratch,
        target: Option<&'a Endpoint>,
    ) -> Self {
        let goal = match target {
            Some(target) => Goal::new(scratch.aim_at(target, horizon, filter), None),
            None => {
                scratch.bounds.fill(Bound::THERE);
                scratch.bounds_past_end.fill(Bound::THERE);
                Goal::new(Seconds::ZERO, Some(Table::filled(scratch.bounds.len(), (Seconds::NEVER, 0))))
            }
        };
        Self {
            horizon,
            filter,
            scratch,
            goal,
            first_rides: Vec::new(),
            target,
            has_unlinked_end: target.is_some_and(|target| target.unlinked_walks().next().is_some()),
            sources: Vec::new(),
            lacking: Vec::new(),
        }
    }

    /// No journey is likely to have fewer rides.
    pub fn fewest_rides(&self, start: &Endpoint) -> usize {
        let own = start.walks.iter().filter(|first| !first.is_walk || start.position.is_some());
        own.map(|first| self.scratch.bounds[first.stop].rides()).min().unwrap_or_default().max(1)
    }

    /// A rider who leaves a stop on a run of `round` can beat the best journeys only before this time.
    #[inline(always)]
    pub(super) fn deadline_to_leave(&self, round: usize, stop: StopId) -> Seconds {
        let spared = self.scratch.transfers_in_place[stop] + self.spared_in(round);
        (self.goal.deadline_to_board(round, self.scratch.bounds[stop]) + spared).min(self.goal.limits.at(round))
    }

    /// Returns what such a rider is spared besides the timetable's own time for a transfer. The bounds count on one
    /// ride having been taken, so they say nothing of the first.
    #[inline(always)]
    pub(super) fn spared_in(&self, round: usize) -> Seconds {
        if round == 0 { WHOLE_BOUND } else { self.filter.extra_change() }
    }

    pub(super) fn last_stage(&self) -> u8 {
        u8::from(!self.filter.via.is_empty())
    }

    /// Forgets all that was reached. A window search needs `labels_by_round`.
    pub fn begin(&mut self, limits: Limits, labels_by_round: bool) {
        let added = self.horizon.added.iter().map(|view| &*view.routes);
        self.scratch.labels.reset(usize::from(self.last_stage()) + 1, labels_by_round, added);
        if self.horizon.transit.has_in_seat() {
            self.scratch.trail.reset(self.horizon.network.in_seat.routes.len(), self.horizon.run_count());
        }
        self.scratch.queue.clear();
        self.goal.limits = limits;
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        let last_stops = self.target.iter().flat_map(|target| &target.walks);
        last_stops.for_each(|last| self.scratch.last_walks[last.stop] = Seconds::NEVER);
    }
}
