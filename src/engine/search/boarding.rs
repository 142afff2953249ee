//! Getting on runs without precomputed transfers: at the start, under options, and wherever changes have been.

use super::Filter;
use super::endpoints::Endpoint;
use super::horizon::{DayView, SearchHorizon};
use super::queue::{Alighting, Predecessor, TripSegment, Wait};
use super::state::Search;
use crate::engine::network::{LaterRuns, RouteDepartures, RouteStopId, RunKey};
use crate::timetable::{Footpath, Id, Seconds, StopId};

impl Search<'_> {
    /// Queues the first runs that a rider who sets off at `time` can take. One search can do so again, if with the same
    /// start and time and no higher limit, and then takes the runs that it found before.
    pub fn set_off(&mut self, start: &Endpoint, time: Seconds) {
        let filter = self.filter;
        let waits = start.walks.iter().filter(|walk| filter.allows_stop(walk.stop)).map(|walk| Wait {
            stop: walk.stop,
            from: time + walk.time,
            until: Seconds::NEVER,
            predecessor: Predecessor::Start,
            stage: 0,
        });
        waits.clone().for_each(|wait| self.scratch.labels.level(0, 0).lower_ready(wait.stop, wait.from));
        if self.first_rides.is_empty() {
            waits.for_each(|wait| self.board(0, wait, |_, _| true));
        } else {
            for index in 0..self.first_rides.len() {
                let (run, route_stop) = self.first_rides[index];
                self.start_on(run, route_stop);
            }
        }
    }

    /// Puts a rider on the first run of a journey.
    pub fn start_on(&mut self, run: RunKey, route_stop: RouteStopId) {
        self.get_on(0, self.horizon.view(run), TripSegment::empty(run, route_stop.next(), Predecessor::Start, 0));
    }

    /// Puts a rider on the run of an empty segment, with all that they reach without a transfer.
    #[inline]
    pub(super) fn get_on(&mut self, round: usize, view: &DayView, empty: TripSegment) {
        self.queue_new_part(round, view, empty);
        if !self.horizon.transit.has_in_seat() && !self.filter.is_via_met_aboard() {
            return;
        }
        let has_in_seat = view.routes.route_of(empty.run.route_trip()).has_in_seat;
        match self.later_runs(view, empty.first.previous(), has_in_seat) {
            LaterRuns::All(route) => self.stay_aboard_any_later(round, route, empty),
            LaterRuns::None if !self.filter.is_via_met_aboard() => {}
            LaterRuns::None | LaterRuns::EachByRules => self.stay_aboard(round, empty),
        }
    }

    /// Queues the calls, from an empty segment's on, that its run is the first to reach.
    #[inline]
    pub(super) fn queue_new_part(&mut self, round: usize, view: &DayView, empty: TripSegment) {
        let segment = self.mark(round, view, empty);
        if segment.end > segment.first {
            self.scratch.queue.push(segment);
        }
    }

    /// Extends an empty segment over the route stops that its run is the first to reach.
    #[inline]
    pub(super) fn mark(&mut self, round: usize, view: &DayView, empty: TripSegment) -> TripSegment {
        debug_assert_eq!(empty.first, empty.end);
        let end = self.scratch.labels.level(round, empty.stage).mark(empty.run, view.labels + empty.first.index());
        TripSegment { end: RouteStopId::new(end - view.labels), ..empty }
    }

    /// Returns the earliest run on which somebody leaves a route stop, so that only earlier ones are worth boarding.
    #[inline]
    pub(super) fn run_label(&mut self, round: usize, stage: u8, view: &DayView, route_stop: RouteStopId) -> RunKey {
        self.scratch.labels.level(round, stage).own.runs[view.labels + route_stop.next().index()]
    }

    /// Boards every route that leaves the rider's stop, on every day in view. `works` has the last word on a run at its
    /// departure time.
    #[inline]
    fn board(&mut self, round: usize, wait: Wait, works: impl Fn(RunKey, Seconds) -> bool) {
        let until = wait.until.min(self.goal.limits.at(round));
        for view in self.horizon.views() {
            let day = &*view.day_timetable;
            let on_the_day = Wait { from: wait.from - view.start, until: until - view.start, ..wait };
            if on_the_day.from > day.last_departure || on_the_day.until <= day.first_departure {
                continue;
            }
            for route in day.departures_at[wait.stop].iter().filter(|route| route.last_departure >= on_the_day.from) {
                self.board_route(round, view, route, on_the_day, &works);
            }
        }
    }

    /// Takes the first run that will do, and whatever later ones can offer. The wait's times count from the day's
    /// start.
    #[inline(always)]
    fn board_route(
        &mut self,
        round: usize,
        view: &DayView,
        route: &RouteDepartures,
        wait: Wait,
        works: impl Fn(RunKey, Seconds) -> bool,
    ) {
        let filter = self.filter;
        let details = &view.routes.details;
        let later_runs = self.later_runs(view, route.route_stop, route.has_in_seat);
        let label = self.run_label(round, wait.stage, view, route.route_stop);
        let outdone_from = match later_runs {
            LaterRuns::None => label,
            LaterRuns::All(id) => label.max(self.scratch.trail.first_boarded(id, wait.stage, round)),
            LaterRuns::EachByRules => RunKey::NONE,
        };
        if RunKey::new(view.number, route.first_trip) >= outdone_from
            || filter.narrows_runs() && !filter.allows_mode(details[route.first_trip].traits.mode)
        {
            return;
        }
        for (departure, trip) in view.day_timetable.runs_from(route, wait.from) {
            let run = RunKey::new(view.number, trip);
            if departure >= wait.until || run >= outdone_from {
                return;
            }
            if view.is_removed(trip) || !filter.allows_run(&details[trip].traits) || !works(run, view.start + departure)
            {
                continue;
            }
            if wait.predecessor == Predecessor::Start {
                self.first_rides.push((run, route.route_stop));
            }
            self.get_on(round, view, TripSegment::empty(run, route.route_stop.next(), wait.predecessor, wait.stage));
            if later_runs != LaterRuns::EachByRules {
                return;
            }
        }
    }

    /// Added routes keep no note of who has boarded, and the way past a via depends on where, so those go run by run
    /// too.
    #[inline(always)]
    fn later_runs(&self, view: &DayView, route_stop: RouteStopId, has_in_seat: bool) -> LaterRuns {
        if !has_in_seat {
            LaterRuns::None
        } else if view.is_added() || self.filter.is_via_met_aboard() {
            LaterRuns::EachByRules
        } else {
            self.horizon.network.in_seat.later_runs[route_stop]
        }
    }

    /// Sends a rider along every footpath from a stop. Most then wait for [`board_waiting`](Self::board_waiting).
    pub(super) fn transfer_on_demand(&mut self, round: usize, alighting: &Alighting) {
        let Self { horizon, filter, .. } = *self;
        let direction = horizon.network.direction;
        let stop = alighting.stop;
        let stage = self.scratch.queue[alighting.segment].stage;
        // With precomputed transfers about, the later segment that got here first may rely on this one.
        let best = self.scratch.labels.level(round - 1, stage).own.arrivals[stop];
        let is_outdone = !horizon.is_precomputed() && best + horizon.network.spreads[stop] < alighting.arrival;
        if is_outdone || !filter.allows_stop(stop) {
            return;
        }
        let footpaths = &direction.footpaths(&horizon.transit.timetable.walks)[stop];
        footpaths.iter().for_each(|footpath| self.walk(round, alighting, footpath, stage, false));
        if stage < self.last_stage() {
            let from_via = footpaths.iter().filter(|footpath| filter.is_via(direction.order(stop, footpath.stop).0));
            from_via.for_each(|footpath| self.walk(round, alighting, footpath, stage + 1, true));
        }
    }

    #[inline(always)]
    fn walk(&mut self, round: usize, alighting: &Alighting, footpath: &Footpath, stage: u8, is_via: bool) {
        let filter = self.filter;
        let stop = footpath.stop;
        let from = alighting.arrival + filter.transfer(footpath, footpath.least, is_via);
        let mut levels = self.scratch.labels.level(round, stage);
        let until = levels.own.ready[stop];
        if from >= until.min(self.goal.limits.at(round)) || !filter.allows_stop(stop) {
            return;
        }
        let wait = Wait { stop, from, until, predecessor: alighting.predecessor(), stage };
        if footpath.least == footpath.most {
            levels.lower_ready(stop, from);
            self.scratch.waiting.add(wait);
            return;
        }

        // Rules tell runs apart here. An earlier rider cannot stand in for this one, who therefore boards at once.
        if footpath.most < Seconds::NEVER {
            levels.lower_ready(stop, alighting.arrival + filter.transfer(footpath, footpath.most, is_via));
        }
        self.board_by_rules(round, alighting, footpath, wait, is_via);
    }

    pub(super) fn board_by_rules(
        &mut self,
        round: usize,
        alighting: &Alighting,
        footpath: &Footpath,
        wait: Wait,
        is_via: bool,
    ) {
        let Self { horizon, filter, .. } = *self;
        let surely = alighting.arrival + filter.transfer(footpath, footpath.most, is_via);
        let off = (alighting.run, alighting.stop);
        let time_to = |run| transfer_time(horizon, filter, footpath, off, (run, footpath.stop), is_via);
        self.board(round, wait, |run, departure| departure >= surely || departure >= alighting.arrival + time_to(run));
    }

    pub(super) fn board_waiting(&mut self, round: usize) {
        let mut waits = std::mem::take(&mut self.scratch.waiting.waits);
        waits.drain(..).for_each(|wait| self.board(round, wait, |_, _| true));
        self.scratch.waiting.waits = waits;
    }
}

/// Returns the time that a transfer takes, between two runs at their stops in the order of the search.
pub fn transfer_time(
    horizon: &SearchHorizon,
    filter: &Filter,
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
