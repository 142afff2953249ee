//! Getting on runs without precomputed transfers: at the start, under options, and wherever changes have been.

use super::endpoints::Endpoint;
use super::horizon::{DayView, SearchHorizon};
use super::queue::{Alighting, Predecessor, SegmentId, TripSegment, Wait};
use super::state::Search;
use crate::engine::network::{RouteStopId, RunKey};
use crate::timetable::{Footpath, Id, Seconds, StopId};

impl Search<'_> {
    /// Queues the first runs that a rider who sets off at `time` can take. One search can do so again, if with the same
    /// start and time and no higher limit, and then takes the runs that it found before.
    pub fn set_off(&mut self, start: &Endpoint, time: Seconds) {
        let (filter, known) = (self.filter, self.first_rides.take());
        for first in start.walks.iter().filter(|first| filter.allows_stop(first.stop)) {
            let (stop, from) = (first.stop, time + first.time);
            self.scratch.labels.level(0, 0).lower_ready(stop, from);
            if known.is_none() {
                self.board(
                    0,
                    Wait { stop, from, until: Seconds::NEVER, predecessor: Predecessor::Start, stage: 0 },
                    |_, _| true,
                );
            }
        }
        for &(run, route_stop) in known.iter().flatten() {
            self.get_on(0, self.horizon.view(run), run, route_stop, Predecessor::Start, 0);
        }
        let rides = self.scratch.queue.iter().filter(|segment| segment.predecessor == Predecessor::Start);
        self.first_rides = known.or_else(|| Some(rides.map(|it| (it.run, it.first.previous())).collect()));
    }

    /// Puts a rider on a run at `route_stop`.
    #[inline]
    pub fn get_on(
        &mut self,
        round: usize,
        view: &DayView,
        run: RunKey,
        route_stop: RouteStopId,
        predecessor: Predecessor,
        stage: u8,
    ) {
        let segment = self.mark(
            round,
            view,
            TripSegment { run, first: route_stop.next(), end: route_stop.next(), predecessor, stage },
        );
        if segment.end > segment.first {
            self.scratch.queue.push(segment);
        }
        if view.routes.route_of(run.route_trip()).has_in_seat {
            self.stay_aboard(round, TripSegment { end: segment.first, ..segment });
        }
    }

    /// Extends an empty segment over the route stops that its run is the first to reach.
    #[inline]
    fn mark(&mut self, round: usize, view: &DayView, segment: TripSegment) -> TripSegment {
        let end =
            self.scratch.labels.level(round, segment.stage).mark(segment.run, view.labels + segment.first.index());
        TripSegment { end: RouteStopId::new(end - view.labels), ..segment }
    }

    /// Queues, in the same round, the runs that the run of an empty segment continues as. An earlier run of its route
    /// does not continue as these, so the labels have no say in whether to look.
    pub(super) fn stay_aboard(&mut self, round: usize, segment: TripSegment) {
        let (horizon, stage) = (self.horizon, segment.stage);
        let is_new = |this: &mut Self, run: RunKey| {
            horizon.has_in_seat(run) && horizon.arrival(run, horizon.ends(run).1) < this.limits.at(round) && {
                let followed = this.scratch.followed.entry((run, stage)).or_insert(usize::MAX);
                std::mem::replace(followed, round.min(*followed)) > round
            }
        };
        if !is_new(self, segment.run) {
            return;
        }
        let mut pending = vec![SegmentId::new(self.scratch.queue.push(segment))];
        while let Some(id) = pending.pop() {
            for run in horizon
                .in_seat_targets(self.scratch.queue[id].run)
                .filter(|&run| self.filter.allows_run(horizon.traits(run)))
            {
                let first = horizon.ends(run).0.next();
                let next = TripSegment { run, first, end: first, predecessor: Predecessor::InSeat(id), stage };
                let next = self.mark(round, horizon.view(run), next);
                let next = SegmentId::new(self.scratch.queue.push(next));
                pending.extend(is_new(self, run).then_some(next));
            }
        }
    }

    /// Takes the first run of each route that `works` at its departure time, and all later ones that run through.
    #[inline]
    fn board(&mut self, round: usize, wait: Wait, works: impl Fn(RunKey, Seconds) -> bool) {
        let (horizon, filter) = (self.horizon, self.filter);
        for view in horizon.views() {
            let (day_timetable, details) = (&*view.day_timetable, &view.routes.details);
            let (from, until) = (wait.from - view.start, wait.until.min(self.limits.at(round)) - view.start);
            if from > day_timetable.last_departure || until <= day_timetable.first_departure {
                continue;
            }
            for column in day_timetable.columns[wait.stop].iter().filter(|column| column.last_departure >= from) {
                let label =
                    self.scratch.labels.level(round, wait.stage).own.runs[view.labels + column.route_stop.index() + 1];
                if label <= RunKey::new(view.number, column.first_trip) && !column.has_in_seat
                    || filter.narrows_runs() && !filter.allows_mode(details[column.first_trip].traits.mode)
                {
                    continue;
                }
                let (departures, trips) = day_timetable.runs_from(column, from);
                for (&departure, &route_trip) in departures.iter().zip(trips) {
                    let run = RunKey::new(view.number, route_trip);
                    if departure >= until || run >= label && !column.has_in_seat {
                        break;
                    }
                    if !view.is_removed(route_trip)
                        && filter.allows_run(&details[route_trip].traits)
                        && works(run, view.start + departure)
                    {
                        self.get_on(round, view, run, column.route_stop, wait.predecessor, wait.stage);
                        if !column.has_in_seat {
                            break;
                        }
                    }
                }
            }
        }
    }

    /// Sends a rider along every footpath from a stop. Most then wait for [`board_waiting`](Self::board_waiting).
    pub(super) fn transfer_on_demand(&mut self, round: usize, alighting: &Alighting) {
        let (horizon, filter, direction) = (self.horizon, self.filter, self.horizon.network.direction);
        let (&Alighting { stop, arrival, .. }, stage) = (alighting, self.scratch.queue[alighting.segment].stage);
        // With precomputed transfers about, the later segment that got here first may rely on this one.
        let best = self.scratch.labels.level(round - 1, stage).own.arrivals[stop];
        let is_outdone = !horizon.is_precomputed() && best + horizon.network.spreads[stop] < arrival;
        if is_outdone || !filter.allows_stop(stop) {
            return;
        }
        let footpaths = &direction.footpaths(&horizon.transit.timetable.walks)[stop];
        self.follow_footpaths(round, alighting, footpaths.iter(), stage, false);
        if stage < self.last_stage() {
            let from_via = footpaths.iter().filter(|footpath| filter.is_via(direction.order(stop, footpath.stop).0));
            self.follow_footpaths(round, alighting, from_via, stage + 1, true);
        }
    }

    #[inline]
    fn follow_footpaths<'l>(
        &mut self,
        round: usize,
        alighting: &Alighting,
        footpaths: impl Iterator<Item = &'l Footpath>,
        stage: u8,
        is_via: bool,
    ) {
        let (horizon, filter, limit) = (self.horizon, self.filter, self.limits.at(round));
        for footpath in footpaths {
            let from = alighting.arrival + filter.transfer(footpath, footpath.least, is_via);
            let mut levels = self.scratch.labels.level(round, stage);
            let until = levels.own.ready[footpath.stop];
            if from >= until.min(limit) || !filter.allows_stop(footpath.stop) {
                continue;
            }
            let wait = Wait { stop: footpath.stop, from, until, predecessor: alighting.predecessor(), stage };
            if footpath.least == footpath.most {
                levels.lower_ready(footpath.stop, from);
                self.scratch.waiting.add(wait);
                continue;
            }
            let surely = alighting.arrival + filter.transfer(footpath, footpath.most, is_via);
            if footpath.most < Seconds::NEVER {
                levels.lower_ready(footpath.stop, surely);
            }
            let source = (alighting.run, alighting.stop);
            self.board(round, wait, |run, departure| {
                departure >= surely
                    || departure
                        >= alighting.arrival
                            + transfer_time(horizon, filter, footpath, source, (run, footpath.stop), is_via)
            });
        }
    }

    pub(super) fn board_waiting(&mut self, round: usize) {
        let mut waits = std::mem::take(&mut self.scratch.waiting.waits);
        waits.drain(..).for_each(|wait| self.board(round, wait, |_, _| true));
        self.scratch.waiting.waits = waits;
    }

    /// Completes a route stop's precomputed transfers with those into the runs that changes have added.
    pub(super) fn transfer_into_added(&mut self, round: usize, alighting: &Alighting) {
        let (horizon, &Alighting { stop, arrival, previous, bound, .. }) = (self.horizon, alighting);
        let (spread, has_in_seat) =
            (horizon.network.spreads[stop], !horizon.transit.timetable.data.continuations.is_empty());
        let in_time = self.limits.at(round + bound.rides().max(1) - 1) - (bound.time() - self.slack).max(Seconds::ZERO);
        for view in &horizon.added {
            let Some(patch) = &view.patch else { continue };
            let until = (previous + spread).min(in_time) - view.start;
            if arrival - view.start > view.day_timetable.last_departure {
                continue;
            }
            for added_transfer in patch.added_transfers(horizon.transit).between(stop, arrival - view.start, until) {
                let run = RunKey::new(view.number, added_transfer.route_trip);
                let works = || {
                    let (source, to) = (alighting.run, horizon.stop(run, added_transfer.route_stop));
                    horizon.transit.timetable.walks.footpath(stop, to).is_some_and(|footpath| {
                        let time = transfer_time(horizon, self.filter, footpath, (source, stop), (run, to), false);
                        arrival + time <= horizon.departure(run, added_transfer.route_stop)
                    })
                };
                let is_new = run
                    < self.scratch.labels.level(round, 0).own.runs[view.labels + added_transfer.route_stop.index() + 1];
                if (is_new || has_in_seat) && (spread == Seconds::ZERO || works()) {
                    self.get_on(round, view, run, added_transfer.route_stop, alighting.predecessor(), 0);
                }
            }
        }
    }
}

/// The time that a transfer takes, between two runs at their stops in the order of the search.
pub fn transfer_time(
    horizon: &SearchHorizon,
    filter: &super::Filter,
    footpath: &Footpath,
    from: (RunKey, StopId),
    to: (RunKey, StopId),
    is_via: bool,
) -> Seconds {
    if footpath.least == footpath.most {
        return filter.transfer(footpath, footpath.least, is_via);
    }
    let side = |(run, stop): (RunKey, StopId)| (stop, horizon.traits(run).identity);
    let (from, to) = horizon.network.direction.order(side(from), side(to));
    filter.transfer_between(footpath, from, to, is_via)
}
