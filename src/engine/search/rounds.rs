//! The search itself: breadth first over runs, one round for each ride (section 3.2 of the paper).
//!
//! The queue holds trip segments, and those of round `n` are reached with `n` transfers. A round has two steps.
//! [`scan`](Search::scan) rides its segments, looks for the target, and lists the calls at which getting off may be
//! worth it. [`transfer`](Search::transfer) follows the transfers from those calls, and so queues the next round.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::endpoints::Endpoint;
use super::horizon::SearchHorizon;
use super::limits::Limits;
use super::queue::{Alighting, Found, Predecessor, SegmentId, TripSegment};
use super::state::{Scratch, Search};
use crate::engine::network::{MAX_RIDES, RouteStopId, RunKey};
use crate::engine::support::prefetch::{AHEAD, prefetch};
use crate::timetable::{Id, Seconds, StopId};

impl Search<'_> {
    /// Runs a whole search for a rider who sets off at `time` and must arrive before `limit`.
    pub fn once(&mut self, start: &Endpoint, time: Seconds, limit: Seconds, max_rides: usize) {
        self.begin(Limits::new(self.goal.arrivals.tighten(limit), max_rides), false);
        self.set_off(start, time);
        self.run();
        self.take_back_marks();
    }

    /// Does the same for a rider who gets off a run at a route stop. That ride counts as one of `max_rides`. Stored
    /// transfers will not do for it, since they count on the rider being free to stay on.
    pub fn once_from_call(&mut self, run: RunKey, route_stop: RouteStopId, limit: Seconds, max_rides: usize) {
        debug_assert!(!self.horizon.is_precomputed());
        self.begin(Limits::new(limit, max_rides), false);
        let empty = TripSegment::empty(run, route_stop, Predecessor::Start, 0);
        self.scratch.queue.push(TripSegment { end: route_stop.next(), ..empty });
        self.run();
        self.take_back_marks();
    }

    /// The queue says which labels were lowered, and they are far fewer than all.
    pub(super) fn take_back_marks(&mut self) {
        let is_added = |run: RunKey| self.horizon.find_view(run).is_some_and(|view| view.is_added());
        let scheduled = self.scratch.queue.iter().filter(|segment| !is_added(segment.run));
        self.scratch.labels.unmark(scheduled.map(|it| (it.stage.into(), it.first.index()..it.end.index())));
    }

    /// Lists what the last [`run`](Self::run) found, each with its transfers, the fewest first.
    pub fn all_found(&self) -> impl Iterator<Item = (usize, Found)> + '_ {
        self.goal.found.iter().copied()
    }

    /// Goes on from the segments in the queue until a round brings nothing new.
    pub fn run(&mut self) {
        self.goal.found.clear();
        let mut scanned = 0;
        for round in 0..MAX_RIDES {
            let queued = self.scratch.queue.len();
            self.scan(round, scanned..queued);
            if self.scratch.alightings.is_empty() {
                return;
            }
            self.scratch.labels.open_round(round + 1);
            self.transfer(round + 1);
            scanned = queued;
        }
    }

    /// Rides the segments of a round, and leaves in `alightings` where riders may get off.
    fn scan(&mut self, round: usize, segments: Range<usize>) {
        self.scratch.alightings.clear();
        segments.clone().take(AHEAD).for_each(|index| self.prefetch_segment(index));
        for index in segments {
            self.prefetch_segment(index + AHEAD);
            self.ride(round, SegmentId::new(index));
        }
        let Scratch { labels, alightings, .. } = &mut *self.scratch;
        labels.pass_on_arrivals(round, alightings.iter().map(|alighting| alighting.stop));
    }

    /// For an added run this asks for the wrong memory, which does no harm.
    #[inline(always)]
    fn prefetch_segment(&self, index: usize) {
        let routes = &*self.horizon.network.routes;
        let Some(segment) = self.scratch.queue.get(index) else { return };
        let Some(trip) = routes.trips.get(segment.run.route_trip().index()) else { return };
        prefetch(&routes.arrivals, (trip.offsets as usize + segment.first.index()).wrapping_sub(trip.first.index()));
        prefetch(&routes.stops, segment.first.index());
    }

    /// Goes through the calls of one segment.
    #[inline(always)]
    fn ride(&mut self, round: usize, id: SegmentId) {
        let last_stage = self.last_stage();
        let spared = self.spared_in(round);
        let Self { horizon, goal, scratch, .. } = self;
        let Scratch { labels, queue, alightings, last_walks, bounds, transfers_in_place, .. } = &mut **scratch;
        let segment = &queue[id];
        let Some(view) = horizon.find_view(segment.run) else { return };
        let trip = view.routes.trips[segment.run.route_trip()];
        let start = view.start + trip.start;
        let places = &(*view.routes.stops)[segment.first.index()..segment.end.index()];
        let offsets = &view.routes.arrivals[trip.offset_of(segment.first)..][..places.len()];
        let earliest_arrivals = &mut *labels.level(round, segment.stage).own.arrivals;
        let mut alightings = alightings.appender(places.len());

        for ((route_stop, place), &offset) in segment.first.until(segment.end).zip(places).zip(offsets) {
            let stop = place.stop;
            let arrival = start + offset;
            let bound = bounds[stop];
            // Staying aboard is no better than boarding here, which the bound allows for.
            let is_hopeless = arrival >= goal.deadline_to_board(round, bound) + transfers_in_place[stop] + spared;
            if (arrival >= goal.limits.at(round)) | (is_hopeless & place.can_board) {
                break;
            }

            // Only a stop from which one can walk to the target needs no further ride.
            if bound.rides() == 0 && place.can_alight {
                let at_target = arrival + last_walks[stop];
                if at_target < goal.limits.at(round) && segment.stage == last_stage {
                    goal.improve(round, Found { segment: id, route_stop, arrival: at_target });
                }
                goal.note_arrival(round, stop, arrival);
            }

            // Whether a call is of use is close to a coin toss, so nothing branches on it: `&` in place of `&&`.
            let margin = if place.has_rules { rule_margin(horizon, segment.run, stop) } else { Seconds::ZERO };
            let previous = earliest_arrivals[stop.index()];
            let is_useful =
                place.can_alight & is_first_here(arrival, margin, previous) & (arrival < goal.deadline(round, bound));
            // The first visit's reduced transfers may count on those of a second, so it must not shut that one out.
            let lowers_label = is_useful & !place.is_revisited;
            earliest_arrivals[stop.index()] =
                select_unpredictable(lowers_label, previous.min(arrival + margin), previous);
            let call = (route_stop.0 - trip.first.0) as u16;
            let alighting =
                Alighting { segment: id, run: segment.run, route_stop, call, stop, arrival, previous, bound };
            alightings.offer(alighting, is_useful);
        }
    }

    /// Queues the runs of `round` that riders can transfer into.
    fn transfer(&mut self, round: usize) {
        let mut alightings = std::mem::take(&mut self.scratch.alightings);
        // The limits have fallen since the first of these was listed.
        alightings.retain(|it| it.arrival < self.goal.deadline_to_board(round, it.bound));
        if self.horizon.is_precomputed() {
            self.take_stored_transfers(round, &alightings);
            self.complete_stored_transfers(round, &alightings);
        } else {
            self.transfer_all_on_demand(round, &alightings);
        }
        self.scratch.alightings = alightings;
        self.board_waiting(round);
    }
}

/// A call is passed over if another run got to its stop earlier, since that run's riders have all its transfers.
///
/// This is sound with reduced transfers too. What reduction dropped from the earlier call is made up for by later calls
/// of that same run, so a call only ever relies on segments before its own or on its own run, and never in a circle.
#[inline(always)]
fn is_first_here(arrival: Seconds, margin: Seconds, previous: Seconds) -> bool {
    arrival - margin < previous
}

fn rule_margin(horizon: &SearchHorizon, run: RunKey, stop: StopId) -> Seconds {
    horizon.network.rule_margin(&horizon.transit.timetable, horizon.traits(run).identity, stop)
}
