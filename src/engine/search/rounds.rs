//! The search itself: breadth first over runs, one round for each ride (section 3.2 of the paper).

use std::hint::select_unpredictable;
use std::ops::Range;

use super::endpoints::Endpoint;
use super::horizon::SearchHorizon;
use super::limits::Limits;
use super::queue::{Alighting, Found, PendingTransfer, SegmentId, TripSegment};
use super::state::{Scratch, Search};
use crate::engine::network::{MAX_RIDES, RouteStopId, RunKey};
use crate::engine::support::prefetch::prefetch;
use crate::engine::transfers::PADDING;
use crate::timetable::{Id, Identity, Seconds, StopId};

/// Memory is asked for this many items before its use.
const AHEAD: usize = 12;

impl Search<'_> {
    /// A whole search for a rider who sets off at `time`.
    pub fn once(&mut self, start: &Endpoint, time: Seconds, limit: Seconds, max_rides: usize) {
        self.begin(Limits::new(self.arrivals.tighten(limit), max_rides), false);
        self.set_off(start, time);
        self.run();
        let scheduled =
            self.scratch.queue.iter().filter(|it| !self.horizon.find_view(it.run).is_some_and(|s| s.is_added()));
        self.scratch.labels.unmark(scheduled.map(|it| (it.stage.into(), it.first.index()..it.end.index())));
    }

    /// What the last [`run`](Self::run) found, each with its transfers, the fewest first.
    pub fn all_found(&self) -> impl Iterator<Item = (usize, Found)> + '_ {
        self.found.iter().copied()
    }

    /// Goes on from the runs in the queue until no round brings anything new.
    pub fn run(&mut self) {
        self.found.clear();
        let mut done = 0;
        for round in 0..MAX_RIDES {
            let queued = self.scratch.queue.len();
            self.scan(round, done..queued);
            if self.scratch.alightings.is_empty() {
                return;
            }
            self.scratch.labels.open_round(round + 1);
            self.transfer(round + 1);
            done = queued;
        }
    }

    /// Rides the segments of a round: looks for the target, and notes where to change.
    ///
    /// A route stop is passed over if another run got to its stop earlier. That is sound with reduced transfers too,
    /// because a route stop then only ever relies on segments before its own, or on later route stops of its own.
    fn scan(&mut self, round: usize, segments: Range<usize>) {
        let last_stage = self.last_stage();
        let Scratch { labels, queue, alightings, last_walks, bounds, .. } = &mut *self.scratch;
        let (horizon, limits, slack) = (self.horizon, &mut self.limits, self.slack);
        alightings.clear();
        let prefetch_segment = |segment: &TripSegment| {
            let routes = &*horizon.network.routes;
            if let Some(route_trip) = routes.trips.get(segment.run.route_trip().index()) {
                prefetch(
                    &routes.arrivals,
                    (route_trip.offsets as usize + segment.first.index()).wrapping_sub(route_trip.first.index()),
                );
                prefetch(&routes.stops, segment.first.index());
            }
        };
        queue.iter().skip(segments.start).take(AHEAD).for_each(prefetch_segment);
        for id in segments.map(SegmentId::new) {
            queue.get(id.index() + AHEAD).inspect(|segment| prefetch_segment(segment));
            let segment = &queue[id];
            let Some(view) = horizon.find_view(segment.run) else { continue };
            let (routes, earliest) = (&*view.routes, &mut *labels.level(round, segment.stage).own.arrivals);
            let route_trip = routes.trips[segment.run.route_trip()];
            let stops = &(*routes.stops)[segment.first.index()..segment.end.index()];
            let offsets = &routes.arrivals[route_trip.offset_of(segment.first)..][..stops.len()];
            let (start, mut appender) = (view.start + route_trip.start, alightings.appender(stops.len()));
            for ((route_stop, place), &offset) in segment.first.until(segment.end).zip(stops).zip(offsets) {
                let (stop, arrival) = (place.stop, start + offset);
                if arrival >= limits.at(round) {
                    break;
                }
                let bound = bounds[stop];
                if bound.rides() == 0 && place.can_alight {
                    let at_target = arrival + last_walks[stop];
                    if at_target < limits.at(round) && segment.stage == last_stage {
                        limits.lower_from(round, self.arrivals.tighten(at_target));
                        self.found.pop_if(|(transfers, _)| *transfers == round);
                        self.found.push((round, Found { segment: id, route_stop, arrival: at_target }));
                    }
                    if let Some(best) = &mut self.everywhere {
                        best[stop] = best[stop].min((arrival, round as u8));
                    }
                }
                let margin = if place.has_rules { rule_margin(horizon, segment.run, stop) } else { Seconds::ZERO };
                let (previous, estimate) = (earliest[stop.index()], arrival + bound.time() - slack);
                let is_useful =
                    place.can_alight & (arrival - margin < previous) & (estimate < limits.at(round + bound.rides()));
                let label =
                    select_unpredictable(is_useful & !place.is_revisited, previous.min(arrival + margin), previous);
                earliest[stop.index()] = label;
                let call = (route_stop.0 - route_trip.first.0) as u16;
                appender.offer(
                    Alighting { segment: id, run: segment.run, route_stop, call, stop, arrival, previous, bound },
                    is_useful,
                );
            }
        }
        labels.pass_on_arrivals(round, alightings.iter().map(|alighting| alighting.stop));
    }

    /// Queues the runs of `round` that riders can change into.
    fn transfer(&mut self, round: usize) {
        let (horizon, mut alightings) = (self.horizon, std::mem::take(&mut self.scratch.alightings));
        alightings.retain(|it| {
            it.arrival + it.bound.time() - self.slack < self.limits.at(round + it.bound.rides().max(1) - 1)
        });
        if horizon.is_precomputed() {
            self.take_transfers(round, &alightings);
        }
        let has_in_seat = !horizon.transit.timetable.data.continuations.is_empty();
        let is_complete = horizon.is_precomputed() && !self.lacks_transfers && !has_in_seat && horizon.added.is_empty();
        for alighting in alightings.iter().take_while(|_| !is_complete) {
            let source = alighting.run;
            let transfers = horizon.is_precomputed().then(|| horizon.transfers(source, alighting.call.into()));
            let Some(transfers) = transfers.flatten() else {
                self.transfer_on_demand(round, alighting);
                continue;
            };
            for transfer in transfers.exact().iter().take_while(|_| has_in_seat) {
                let (run, first) = (transfer.run.seen_from(source), transfer.route_stop);
                self.stay_aboard(
                    round,
                    TripSegment { run, first, end: first, predecessor: alighting.predecessor(), stage: 0 },
                );
            }
            self.transfer_into_added(round, alighting);
        }
        self.scratch.alightings = alightings;
        self.board_waiting(round);
    }

    /// Follows the precomputed transfers. Whether one leads anywhere new is close to a coin toss, so this goes in
    /// passes over flat lists that do not branch on it.
    fn take_transfers(&mut self, round: usize, alightings: &[Alighting]) {
        let Scratch { labels, queue, pending, .. } = &mut *self.scratch;
        self.sources.clear();
        self.sources.reserve(alightings.len());
        for (from, alighting) in (0..).zip(alightings) {
            let Some(transfers) = self.horizon.transfers(alighting.run, alighting.call.into()) else {
                self.lacks_transfers = true;
                continue;
            };
            transfers.prefetch_bounds();
            self.sources.push((transfers, alighting.run, from));
        }
        pending.clear();
        self.sources.iter().take(AHEAD).for_each(|(transfers, ..)| transfers.prefetch());
        for (index, &(transfers, source, from)) in self.sources.iter().enumerate() {
            self.sources.get(index + AHEAD).inspect(|(transfers, ..)| transfers.prefetch());
            let (padded, count) = transfers.padded();
            pending.extend_padded::<PADDING, _>(padded, count, |it| PendingTransfer {
                run: it.run.seen_from(source),
                route_stop: it.route_stop,
                from,
            });
        }
        let (mut levels, begin) = (labels.level(round, 0), queue.len());
        pending.retain(|offer| offer.run < levels.own.runs[offer.route_stop.index()]);
        let mut appender = queue.appender(pending.len());
        for &PendingTransfer { run, route_stop: first, from } in pending.iter() {
            prefetch(&self.horizon.network.routes.trips, run.route_trip().index());
            let end = RouteStopId::new(levels.own.mark(run, first.index()));
            appender.offer(
                TripSegment { run, first, end, predecessor: alightings[from as usize].predecessor(), stage: 0 },
                end > first,
            );
        }
        drop(appender);
        levels.pass_on_marks(queue.iter().skip(begin).map(|segment| (segment.run, segment.first.index())));
    }
}

/// How much better or worse rules can make this run's changes at a stop than those of a run that no rule names.
fn rule_margin(horizon: &SearchHorizon, run: RunKey, stop: StopId) -> Seconds {
    let (rules, side) = (&horizon.transit.timetable.walks.rules, horizon.network.direction.alighting_side());
    let is_named = rules.identity_at(side, stop, horizon.traits(run).identity) != Identity::default();
    if is_named { horizon.network.spreads[stop] } else { Seconds::ZERO }
}
