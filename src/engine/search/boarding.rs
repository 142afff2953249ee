//! Getting on the runs that leave a stop, at the start and after a transfer that was found on demand.

use super::endpoints::Endpoint;
use super::horizon::DayView;
use super::queue::{Predecessor, TripSegment, Wait};
use super::state::Search;
use crate::engine::network::{LaterRuns, RouteDepartures, RouteStopId, RouteTripId, RunKey};
use crate::timetable::{Id, Seconds};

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
    pub(super) fn board(&mut self, round: usize, wait: Wait, works: impl Fn(RunKey, Seconds) -> bool) {
        let wait = Wait { until: wait.until.min(self.deadline_to_leave(round, wait.stop)), ..wait };
        for view in self.horizon.views() {
            if let Some(on_the_day) = wait.within(view) {
                self.board_on_day(round, view, on_the_day, &works);
            }
        }
    }

    /// The wait's times count from the day's start.
    #[inline(always)]
    pub(super) fn board_on_day(
        &mut self,
        round: usize,
        view: &DayView,
        wait: Wait,
        works: impl Fn(RunKey, Seconds) -> bool,
    ) {
        for route in view.day_timetable.departures_at(wait.stop).iter().filter(|it| it.last_departure >= wait.from) {
            self.board_route(round, view, route, wait, &works);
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
        let Some(runs) = view.day_timetable.runs_from(route, wait.from, wait.until) else { return };
        for (departure, trip) in runs {
            let run = RunKey::new(view.number, trip);
            if departure >= wait.until || run >= outdone_from {
                return;
            }
            if view.is_removed(trip) || !filter.allows_run(&details[trip].traits) || !works(run, view.start + departure)
            {
                continue;
            }
            if view.is_added() && self.is_led(round, wait.stage, view, trip, route.route_stop) {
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

    /// Tells whether somebody leaves on the leader of an added run already, or on a run before that.
    fn is_led(&mut self, round: usize, stage: u8, view: &DayView, trip: RouteTripId, route_stop: RouteStopId) -> bool {
        let Some(leader) = view.patch.as_ref().and_then(|patch| patch.leaders[trip]) else { return false };
        let scheduled = self.horizon.scheduled_of(view);
        self.run_label(round, stage, scheduled, leader.route_stop(route_stop))
            <= RunKey::new(scheduled.number, leader.trip)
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
}

impl Wait {
    /// Counts its times from the start of a view's day. Returns `None` if nothing of that day leaves meanwhile.
    #[inline(always)]
    pub(super) fn within(self, view: &DayView) -> Option<Self> {
        let (from, until) = (self.from - view.start, self.until - view.start);
        let day = &*view.day_timetable;
        (from <= day.last_departure && until > day.first_departure).then_some(Self { from, until, ..self })
    }
}
