//! The search itself: breadth first over runs, one round for each ride (section 3.2 of the paper).

use std::ops::Range;

use super::boarding::Waiting;
use super::ends::End;
use super::frame::Frame;
use super::labels::Labels;
use super::{Filter, MAX_RIDES, RunKey};
use crate::engine::network::{HaltId, Routes};
use crate::engine::transfers::Bound;
use crate::timetable::{Id, Identity, Seconds, StopId, Table, id_types};

id_types! {
    /// A position in the queue.
    pub SegmentId;
}

/// How the rider came to be on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Start,
    /// By getting off at that halt.
    Change(SegmentId, HaltId),
    Seated(SegmentId),
}

/// A run, with the halts that nobody had reached as early before.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub run: RunKey,
    /// The halt after the one at which the rider got on.
    pub first: HaltId,
    pub end: HaltId,
    pub origin: Origin,
    /// 1 once the rider has been at the via.
    pub stage: u8,
}

const _: () = assert!(size_of::<Segment>() == 28);

/// A halt at which a change may be worth it.
#[derive(Clone, Copy)]
pub struct Alighting {
    pub segment: SegmentId,
    pub halt: HaltId,
    pub stop: StopId,
    pub arrival: Seconds,
    /// The stop's arrival label before it.
    pub previous: Seconds,
    pub bound: Bound,
}

/// The best way to the target in one round.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub segment: SegmentId,
    pub halt: HaltId,
    pub arrival: Seconds,
}

/// Memory that is reused from search to search.
pub struct Scratch {
    pub(super) labels: Labels,
    pub(super) queue: Table<SegmentId, Segment>,
    pub(super) alightings: Vec<Alighting>,
    pub(super) waiting: Waiting,
    /// The earliest round in which riders stayed aboard past the end of a run, by run and stage.
    pub(super) followed: rustc_hash::FxHashMap<(RunKey, u8), usize>,
    /// The last walk from each stop.
    pub(super) last_walks: Table<StopId, Seconds>,
    bounds: Table<StopId, Bound>,
}

impl Scratch {
    pub fn new(routes: &Routes, stop_count: usize) -> Self {
        Self {
            labels: Labels::new(routes, stop_count),
            queue: Table::default(),
            alightings: Vec::new(),
            waiting: Waiting::new(stop_count),
            followed: <_>::default(),
            last_walks: Table::filled(stop_count, Seconds::NEVER),
            bounds: Table::filled(stop_count, Bound::default()),
        }
    }
}

/// For each number of transfers, the arrival that a journey must beat. They never grow from one to the next.
#[derive(Clone, Copy)]
pub struct Limits([Seconds; 2 * MAX_RIDES]);

impl Limits {
    pub fn new(limit: Seconds, max_rides: usize) -> Self {
        Self(std::array::from_fn(|round| if round < max_rides { limit } else { -Seconds::NEVER }))
    }

    #[inline]
    pub fn at(&self, round: usize) -> Seconds {
        self.0[round % (2 * MAX_RIDES)]
    }

    pub fn lower_from(&mut self, round: usize, limit: Seconds) {
        self.0[round..].iter_mut().for_each(|known| *known = limit.min(*known));
    }
}

pub struct Search<'a> {
    pub frame: &'a Frame<'a>,
    pub filter: &'a Filter<'a>,
    pub scratch: &'a mut Scratch,
    pub limits: Limits,
    /// What the last [`run`](Self::run) found, by transfers.
    pub found: [Option<Found>; MAX_RIDES],
    /// Without a target: for each stop, the earliest arrival by vehicle and the fewest transfers with it.
    pub everywhere: Option<Table<StopId, (Seconds, u8)>>,
    /// How much time changed runs can gain on the bounds.
    pub(super) slack: Seconds,
    target: Option<&'a End>,
}

impl<'a> Search<'a> {
    pub fn new(frame: &'a Frame, filter: &'a Filter, scratch: &'a mut Scratch, target: Option<&'a End>) -> Self {
        let mut slack = Seconds::ZERO;
        match target.zip(frame.bounds()) {
            Some((target, (index, time_gained))) => {
                slack = time_gained;
                match target.position {
                    None => index.bounds_to(target.stops.iter().copied(), &mut scratch.bounds),
                    Some(_) => index.bounds_to(target.approaches.iter().map(|last| last.stop), &mut scratch.bounds),
                }
            }
            None => scratch.bounds.fill(Bound::default()),
        }
        for last in target.iter().flat_map(|target| &target.approaches).filter(|last| filter.allows_stop(last.stop)) {
            scratch.last_walks[last.stop] = last.time;
        }
        let everywhere = target.is_none().then(|| Table::filled(scratch.bounds.len(), (Seconds::NEVER, 0)));
        let limits = Limits::new(Seconds::ZERO, 0);
        Self { frame, filter, scratch, limits, found: [None; MAX_RIDES], everywhere, slack, target }
    }

    /// No journey is likely to have fewer rides.
    pub fn fewest_rides(&self, start: &End) -> usize {
        let own = start.approaches.iter().filter(|first| !first.is_walk || start.position.is_some());
        own.map(|first| self.scratch.bounds[first.stop].rides()).min().unwrap_or_default().max(1)
    }

    pub(super) fn last_stage(&self) -> u8 {
        u8::from(!self.filter.via.is_empty())
    }

    /// Forgets all that was reached. A window search needs `labels_by_round`.
    pub fn begin(&mut self, limits: Limits, labels_by_round: bool) {
        let added = self.frame.added.iter().map(|sheet| &*sheet.routes);
        self.scratch.labels.reset(usize::from(self.last_stage()) + 1, labels_by_round, added);
        self.scratch.followed.clear();
        self.scratch.queue.clear();
        self.limits = limits;
    }

    /// After one [`run`](Self::run) without labels by round: makes the next [`begin`](Self::begin) cheap.
    pub fn tidy(&mut self) {
        let scheduled =
            self.scratch.queue.iter().filter(|it| !self.frame.find_sheet(it.run).is_some_and(|s| s.is_added()));
        self.scratch.labels.unmark(scheduled.map(|it| (it.stage.into(), it.first.index()..it.end.index())));
    }

    /// Goes on from the runs in the queue until no round brings anything new.
    pub fn run(&mut self) {
        self.found = [None; MAX_RIDES];
        let mut done = 0;
        for round in 0..MAX_RIDES {
            let queued = self.scratch.queue.len();
            self.scan(round, done..queued);
            if self.scratch.alightings.is_empty() {
                return;
            }
            self.scratch.labels.open_round(round + 1);
            self.change(round + 1);
            done = queued;
        }
    }

    /// Rides the segments of a round: looks for the target, and notes where to change.
    ///
    /// A halt is passed over if another run got to its stop earlier. That is sound with reduced transfers too, because
    /// a halt then only ever relies on segments before its own, or on later halts of its own.
    fn scan(&mut self, round: usize, segments: Range<usize>) {
        let last_stage = self.last_stage();
        let Scratch { labels, queue, alightings, last_walks, bounds, .. } = &mut *self.scratch;
        let (frame, limits, slack) = (self.frame, &mut self.limits, self.slack);
        alightings.clear();
        for id in segments.map(SegmentId::new) {
            let segment = queue[id];
            let Some(sheet) = frame.find_sheet(segment.run) else { continue };
            let (routes, mut levels) = (&*sheet.routes, labels.level(round, segment.stage));
            let course = routes.courses[segment.run.course()];
            let halts = &(*routes.halts)[segment.first.index()..segment.end.index()];
            let offsets = &routes.arrivals[course.offset_of(segment.first)..][..halts.len()];
            let start = sheet.start + course.start;
            for ((halt, place), &offset) in segment.first.until(segment.end).zip(halts).zip(offsets) {
                let (stop, arrival) = (place.stop, start + offset);
                if arrival >= limits.at(round) {
                    break;
                }
                let bound = bounds[stop];
                let estimate = arrival + bound.time() - slack;
                if estimate >= limits.at(round + bound.rides()) || !place.can_alight {
                    continue;
                }
                if bound.rides() == 0 {
                    let at_target = arrival + last_walks[stop];
                    if at_target < limits.at(round) && segment.stage == last_stage {
                        limits.lower_from(round, at_target);
                        self.found[round] = Some(Found { segment: id, halt, arrival: at_target });
                    }
                    if let Some(best) = &mut self.everywhere {
                        best[stop] = best[stop].min((arrival, round as u8));
                    }
                    if estimate >= limits.at(round + 1) {
                        continue;
                    }
                }
                let margin = if place.has_rules { rule_margin(frame, segment.run, stop) } else { Seconds::ZERO };
                let previous = levels.own.arrivals[stop];
                if arrival - margin < previous {
                    if !place.is_revisited {
                        levels.lower_arrival(stop, arrival + margin);
                    }
                    alightings.push(Alighting { segment: id, halt, stop, arrival, previous, bound });
                }
            }
        }
    }

    /// Queues the runs of `round` that riders can change into.
    fn change(&mut self, round: usize) {
        let (frame, mut alightings) = (self.frame, std::mem::take(&mut self.scratch.alightings));
        alightings.retain(|it| {
            it.arrival + it.bound.time() - self.slack < self.limits.at(round + it.bound.rides().max(1) - 1)
        });
        let runs_through = !frame.core.timetable.data.continuations.is_empty();
        for of_one_run in alightings.chunk_by(|a, b| a.segment == b.segment) {
            let Segment { run: source, stage, .. } = self.scratch.queue[of_one_run[0].segment];
            let Some(transfers) = frame.transfers(source) else {
                of_one_run.iter().for_each(|alighting| self.change_on_demand(round, alighting));
                continue;
            };
            let first = frame.network.routes.courses[source.course()].first;
            let from = |alighting: &Alighting| transfers.at_call(alighting.halt.index() - first.index());
            let Scratch { labels, queue, .. } = &mut *self.scratch;
            let mut levels = labels.level(round, stage);
            for alighting in of_one_run {
                for transfer in from(alighting) {
                    let run = transfer.run.seen_from(source);
                    if run < levels.own.runs[transfer.halt.index()] {
                        let end = HaltId::new(levels.mark(run, transfer.halt.index()));
                        queue.push(Segment { run, first: transfer.halt, end, origin: alighting.origin(), stage });
                    }
                }
            }
            for alighting in of_one_run.iter().filter(|_| runs_through || !frame.added.is_empty()) {
                for transfer in from(alighting).iter().filter(|_| runs_through) {
                    let (run, first) = (transfer.run.seen_from(source), transfer.halt);
                    self.stay_aboard(round, Segment { run, first, end: first, origin: alighting.origin(), stage });
                }
                self.change_into_added(round, alighting);
            }
        }
        self.scratch.alightings = alightings;
        self.board_waiting(round);
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        let last_stops = self.target.iter().flat_map(|target| &target.approaches);
        last_stops.for_each(|last| self.scratch.last_walks[last.stop] = Seconds::NEVER);
    }
}

impl Alighting {
    #[inline]
    pub fn origin(&self) -> Origin {
        Origin::Change(self.segment, self.halt)
    }
}

/// How much better or worse rules can make this run's changes at a stop than those of a run that no rule names.
fn rule_margin(frame: &Frame, run: RunKey, stop: StopId) -> Seconds {
    let (rules, side) = (&frame.core.timetable.walks.rules, frame.network.heading.alighting_side());
    let is_named = rules.identity_at(side, stop, frame.traits(run).identity) != Identity::default();
    if is_named { frame.network.spreads[stop] } else { Seconds::ZERO }
}
