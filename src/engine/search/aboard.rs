//! What a rider gains without getting off: the runs that theirs continues as, and the via that it passes.
//!
//! Neither is a transfer, so both queue their segments in the round at hand. Vehicles go back and forth all day, and
//! nearly all of such a chain is outdone by earlier runs. So it is walked without being queued, and a step enters the
//! queue only once it, or one after it, reaches something new.

use super::horizon::DayView;
use super::queue::{Predecessor, SegmentId, TripSegment};
use super::state::Search;
use super::trail::{Step, StepKind};
use crate::engine::network::{ContinuingId, RouteStopId, RouteTripId, RunKey, Shortcuts};
use crate::timetable::{Id, Seconds};

impl Search<'_> {
    /// Gives the rider of an empty segment all that its run and the later ones of its route continue as.
    ///
    /// The route remembers its earliest such rider, so a search looks at each run once.
    #[inline]
    pub(super) fn stay_aboard_any_later(&mut self, round: usize, route: ContinuingId, empty: TripSegment) {
        let known = self.scratch.trail.first_boarded(route, empty.stage, round);
        if empty.run >= known {
            return;
        }
        self.scratch.trail.lower_first_boarded(route, empty.stage, round, empty.run);
        let horizon = self.horizon;
        let whole = &horizon.network.routes.routes[horizon.network.in_seat.routes[route]];
        let deadline = self.deadline_past_end(round, route);
        for view in horizon.scheduled.iter().skip(empty.run.view().into()) {
            let first = empty.run.max(RunKey::new(view.number, RouteTripId(whole.trips.start)));
            if first >= known {
                return;
            }
            if view.start + view.day_timetable.first_departure >= deadline {
                continue;
            }
            // A later day's first route trip may not go that day, and then says nothing about those that do.
            if first == empty.run && horizon.arrival(first, whole.end.previous()) >= deadline {
                return;
            }
            let from_first = TripSegment { run: first, ..empty };
            // Shortcuts take no heed of which runs the options rule out.
            let shortcuts = if self.filter.narrows_runs() { None } else { horizon.shortcuts(view, route) };
            match shortcuts {
                Some(shortcuts) => self.take_shortcuts(round, view, shortcuts, from_first, deadline),
                None => self.stay_aboard_each(round, view, route, from_first, known),
            }
        }
    }

    /// A rider who reaches a route's last stop at this time or later cannot beat the best journeys by staying aboard.
    #[inline]
    fn deadline_past_end(&self, round: usize, route: ContinuingId) -> Seconds {
        self.goal.deadline(round, self.scratch.bounds_past_end[route]).min(self.goal.limits.at(round))
    }

    #[inline]
    fn take_shortcuts(
        &mut self,
        round: usize,
        view: &DayView,
        shortcuts: &Shortcuts,
        empty: TripSegment,
        deadline: Seconds,
    ) {
        let horizon = self.horizon;
        for shortcut in shortcuts.from(empty.run.route_trip()) {
            if view.start + shortcut.arrival >= deadline
                || view.start + shortcut.departure >= self.goal.limits.at(round)
            {
                continue;
            }
            let Some(its_view) = (if shortcut.is_added { horizon.added_to(view) } else { Some(view) }) else {
                continue;
            };
            let run = RunKey::new(its_view.number, shortcut.to);
            if run < self.run_label(round, empty.stage, its_view, shortcut.first) {
                let boarded =
                    self.scratch.queue.push(TripSegment { run: RunKey::new(view.number, shortcut.from), ..empty });
                let seated = TripSegment::empty(
                    run,
                    shortcut.first.next(),
                    Predecessor::InSeat(SegmentId::new(boarded)),
                    empty.stage,
                );
                self.queue_new_part(round, its_view, seated);
            }
        }
    }

    /// Goes without shortcuts through one day's runs, from that of the empty segment up to `until`.
    fn stay_aboard_each(
        &mut self,
        round: usize,
        view: &DayView,
        route: ContinuingId,
        empty: TripSegment,
        until: RunKey,
    ) {
        let deadline = self.deadline_past_end(round, route);
        let trips = &view.day_timetable.continuing[route];
        for &trip in &trips[trips.partition_point(|&trip| trip < empty.run.route_trip())..] {
            let run = RunKey::new(view.number, trip);
            if run >= until || self.horizon.arrival(run, self.horizon.ends(run).1) >= deadline {
                return;
            }
            if !view.is_removed(trip) && self.filter.allows_run(&view.routes.details[trip].traits) {
                self.stay_aboard(round, TripSegment { run, ..empty });
            }
        }
    }

    /// Follows the run of an empty segment past the via and past its end. Its own calls are the caller's to queue.
    pub(super) fn stay_aboard(&mut self, round: usize, empty: TripSegment) {
        let mut steps = std::mem::take(&mut self.scratch.trail.steps);
        steps.push(Step { segment: empty, kind: StepKind::Boarded, queued: None });
        let mut next = 0;
        while next < steps.len() {
            if steps[next].kind != StepKind::Boarded {
                self.ride_step(round, &mut steps, next);
            }
            self.add_next_steps(round, &mut steps, next);
            next += 1;
        }
        steps.clear();
        self.scratch.trail.steps = steps;
    }

    #[inline]
    fn ride_step(&mut self, round: usize, steps: &mut [Step], index: usize) {
        let segment = self.mark(round, self.horizon.view(steps[index].segment.run), steps[index].segment);
        if segment.end > segment.first {
            steps[index].segment = segment;
            self.queue_steps(steps, index);
        }
    }

    /// Queues a step after those that lead to it, from which its legs are traced.
    fn queue_steps(&mut self, steps: &mut [Step], last: usize) {
        let leading = std::iter::successors(Some(last), |&index| steps[index].kind.before());
        let unqueued: Vec<usize> = leading.take_while(|&index| steps[index].queued.is_none()).collect();
        for &index in unqueued.iter().rev() {
            let queued = |before: usize| steps[before].queued.expect("it has just been queued");
            let predecessor = match steps[index].kind {
                StepKind::Boarded => steps[index].segment.predecessor,
                StepKind::InSeat(before) => Predecessor::InSeat(queued(before)),
                StepKind::PastVia(before) => Predecessor::PastVia(queued(before)),
            };
            let position = self.scratch.queue.push(TripSegment { predecessor, ..steps[index].segment });
            steps[index].queued = Some(SegmentId::new(position));
        }
    }

    #[inline]
    fn add_next_steps(&mut self, round: usize, steps: &mut Vec<Step>, index: usize) {
        let Self { horizon, filter, .. } = *self;
        let Step { segment, kind, .. } = steps[index];
        let view = horizon.view(segment.run);
        let step = |run, first, stage, kind| Step {
            segment: TripSegment::empty(run, first, segment.predecessor, stage),
            kind,
            queued: None,
        };
        if let Some(via) = self.via_ahead(view, segment, kind) {
            steps.push(step(segment.run, via.next(), 1, StepKind::PastVia(index)));
            return;
        }
        let trip = segment.run.route_trip();
        if !view.routes.details[trip].has_in_seat
            || !self.scratch.trail.begin_following(view.first_run + trip.index(), segment.stage, round)
        {
            return;
        }
        let route = horizon.continuing_route(segment.run);
        let is_given_already = kind != StepKind::Boarded
            && !view.is_added()
            && segment.run >= self.scratch.trail.first_boarded(route, segment.stage, round);
        let arrival = view.start + view.routes.arrival(trip, view.routes.route_of(trip).end.previous());
        if is_given_already || arrival >= self.deadline_past_end(round, route) {
            return;
        }
        for run in horizon.in_seat_targets(segment.run).filter(|&run| filter.allows_run(horizon.traits(run))) {
            steps.push(step(run, horizon.ends(run).0.next(), segment.stage, StepKind::InSeat(index)));
        }
    }

    /// Finds the first call at the via that the rider can ride through, if that is all they need.
    #[inline]
    fn via_ahead(&self, view: &DayView, segment: TripSegment, kind: StepKind) -> Option<RouteStopId> {
        if !self.filter.is_via_met_aboard() || segment.stage > 0 {
            return None;
        }
        let first = if kind == StepKind::Boarded { segment.first } else { segment.first.previous() };
        let mut ahead = first.until(view.routes.route_of(segment.run.route_trip()).end);
        ahead.find(|&place| self.filter.is_via(view.routes.stops[place].stop))
    }
}
