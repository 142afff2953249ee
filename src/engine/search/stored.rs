//! Follows precomputed transfers, and finds those that the changes in force have added to them.

use super::horizon::DayView;
use super::on_demand::transfer_time;
use super::queue::{Alighting, PendingTransfer, TripSegment, Wait};
use super::state::{Scratch, Search, Source};
use crate::engine::network::{ContinuingId, LaterRuns, RouteStopId, RunKey};
use crate::engine::support::prefetch::{AHEAD, prefetch};
use crate::engine::transfers::{CallTransfers, PADDING};
use crate::timetable::{Id, Seconds};

impl<'a> Search<'a> {
    /// Returns `None` if the transfers from a call must be found on demand.
    ///
    /// Reduction drops a ride to a stop that is reached as early on foot. That is no loss for boarding there, so all
    /// rides but the last can rely on it. But an unlinked last walk cannot follow that footpath, and so the transfers
    /// into what may be the last ride must be complete.
    #[inline(always)]
    fn stored_transfers(&self, alighting: &Alighting) -> Option<CallTransfers<'a>> {
        if self.has_unlinked_end && alighting.bound.rides() <= 1 {
            return None;
        }
        self.horizon.transfers(alighting.run, alighting.call.into())
    }

    /// Most transfers lead to a run that is reached already, and which ones is hard to foresee. So this goes in three
    /// passes over flat lists: none branches on it, and each asks for the memory that the next will read.
    pub(super) fn take_stored_transfers(&mut self, round: usize, alightings: &[Alighting]) {
        self.look_up_sources(alightings);
        self.gather_transfers();
        let has_in_seat = self.horizon.transit.has_in_seat();
        if has_in_seat {
            self.set_aside_continuing(round);
        }
        self.queue_new_segments(round, alightings);
        if has_in_seat {
            self.board_continuing(round, alightings);
        }
    }

    #[inline(always)]
    fn look_up_sources(&mut self, alightings: &[Alighting]) {
        self.sources.clear();
        self.lacking.clear();
        self.sources.reserve(alightings.len());
        for (index, alighting) in (0..).zip(alightings) {
            match self.stored_transfers(alighting) {
                Some(transfers) => {
                    transfers.prefetch_bounds();
                    self.sources.push(Source { transfers, run: alighting.run, alighting: index });
                }
                None => self.lacking.push(index),
            }
        }
    }

    #[inline(always)]
    fn gather_transfers(&mut self) {
        let pending = &mut self.scratch.pending;
        pending.clear();
        self.sources.iter().take(AHEAD).for_each(|source| source.transfers.prefetch());
        for (index, &Source { transfers, run, alighting }) in self.sources.iter().enumerate() {
            if let Some(ahead) = self.sources.get(index + AHEAD) {
                ahead.transfers.prefetch();
            }
            let (padded, count) = transfers.padded();
            pending.extend_padded::<PADDING, _>(padded, count, |transfer| PendingTransfer {
                run: transfer.run.seen_from(run),
                route_stop: transfer.route_stop,
                from: alighting,
            });
        }
    }

    /// This is the paper's `enqueue`.
    #[inline(always)]
    fn queue_new_segments(&mut self, round: usize, alightings: &[Alighting]) {
        let Scratch { labels, queue, pending, .. } = &mut *self.scratch;
        let mut levels = labels.level(round, 0);
        pending.retain(|transfer| transfer.run < levels.own.runs[transfer.route_stop.index()]);
        let first_new = queue.len();
        let mut appender = queue.appender(pending.len());
        for &PendingTransfer { run, route_stop: first, from } in pending.iter() {
            prefetch(&self.horizon.network.routes.trips, run.route_trip().index());
            let end = RouteStopId::new(levels.own.mark(run, first.index()));
            let predecessor = alightings[from as usize].predecessor();
            appender.offer(TripSegment { run, first, end, predecessor, stage: 0 }, end > first);
        }
        drop(appender);
        levels.pass_on_marks(queue.iter().skip(first_new).map(|segment| (segment.run, segment.first.index())));
    }

    /// Notes the transfers into routes whose runs continue as others. These can be of use though their run is reached.
    fn set_aside_continuing(&mut self, round: usize) {
        let Scratch { pending, continuing, trail, .. } = &mut *self.scratch;
        let later_runs = &self.horizon.network.in_seat.later_runs;
        continuing.clear();
        let mut appender = continuing.appender(pending.len());
        for &transfer in pending.iter() {
            // Which kind it is cannot be foreseen, so the one look-up is made for all.
            let kind = later_runs[transfer.route_stop.previous()];
            let route = if let LaterRuns::All(route) = kind { route } else { ContinuingId(0) };
            let is_earlier = transfer.run < trail.first_boarded(route, 0, round);
            let is_new = (kind == LaterRuns::EachByRules) | matches!(kind, LaterRuns::All(_)) & is_earlier;
            appender.offer(transfer, is_new);
        }
    }

    fn board_continuing(&mut self, round: usize, alightings: &[Alighting]) {
        let network = self.horizon.network;
        for index in 0..self.scratch.continuing.len() {
            let PendingTransfer { run, route_stop: first, from } = self.scratch.continuing[index];
            let alighting = &alightings[from as usize];
            let predecessor = alighting.predecessor();
            if let LaterRuns::All(route) = network.in_seat.later_runs[first.previous()] {
                self.stay_aboard_any_later(round, route, TripSegment::empty(run, first, predecessor, 0));
                continue;
            }
            let stop = network.routes.stops[first.previous()].stop;
            if let Some(footpath) = self.horizon.transit.timetable.walks.footpath(alighting.stop, stop) {
                let wait = Wait {
                    stop,
                    from: alighting.arrival + footpath.least,
                    until: Seconds::NEVER,
                    predecessor,
                    stage: 0,
                };
                self.board_by_rules(round, alighting, footpath, wait, false);
            }
        }
    }

    /// Does for each call what its stored transfers leave undone. Without changes, that is nothing.
    pub(super) fn complete_stored_transfers(&mut self, round: usize, alightings: &[Alighting]) {
        let horizon = self.horizon;
        for view in &horizon.added {
            for index in 0..self.sources.len() {
                self.transfer_into_added(round, &alightings[self.sources[index].alighting as usize], view);
            }
        }
        for index in 0..self.lacking.len() {
            self.transfer_on_demand(round, &alightings[self.lacking[index] as usize]);
        }
    }

    /// Boards the runs that changes have added to one day. No stored transfer leads into them.
    fn transfer_into_added(&mut self, round: usize, alighting: &Alighting, view: &DayView) {
        let horizon = self.horizon;
        let Some(patch) = &view.patch else { return };
        let from = alighting.arrival - view.start;
        if from > view.day_timetable.last_departure {
            return;
        }
        // Whoever got here before has tried the transfers that they were surely in time for.
        let spread = horizon.network.spreads[alighting.stop];
        let until = (alighting.previous + spread).min(self.goal.deadline_to_board(round, alighting.bound)) - view.start;
        for added in patch.added_transfers(horizon.transit).needed(alighting.stop, from, until) {
            let run = RunKey::new(view.number, added.route_trip);
            let is_new = run < self.run_label(round, 0, view, added.route_stop)
                || view.routes.details[added.route_trip].has_in_seat
                    && !self.scratch.trail.is_followed(view.first_run + added.route_trip.index(), 0, round);
            if is_new && (spread == Seconds::ZERO || self.rules_allow(alighting, run, added.route_stop)) {
                self.get_on(round, view, TripSegment::empty(run, added.route_stop.next(), alighting.predecessor(), 0));
            }
        }
    }

    fn rules_allow(&self, alighting: &Alighting, run: RunKey, route_stop: RouteStopId) -> bool {
        let horizon = self.horizon;
        let stop = horizon.stop(run, route_stop);
        horizon.transit.timetable.walks.footpath(alighting.stop, stop).is_some_and(|footpath| {
            let time =
                transfer_time(horizon, self.filter, footpath, (alighting.run, alighting.stop), (run, stop), false);
            alighting.arrival + time <= horizon.departure(run, route_stop)
        })
    }
}
