//! Getting on runs without precomputed transfers: at the start, under options, and wherever changes have been.

use super::ends::End;
use super::frame::{Frame, Sheet};
use super::queue::{Alighting, Origin, Segment, SegmentId, Wait};
use super::state::Search;
use crate::engine::network::{HaltId, RunKey};
use crate::timetable::{Id, Link, Seconds, StopId};

impl Search<'_> {
    /// Queues the first runs that a rider who sets off at `time` can take. One search can do so again, if with the same
    /// start and time and no higher limit, and then takes the runs that it found before.
    pub fn set_off(&mut self, start: &End, time: Seconds) {
        let (filter, known) = (self.filter, self.first_rides.take());
        for first in start.approaches.iter().filter(|first| filter.allows_stop(first.stop)) {
            let (stop, from) = (first.stop, time + first.time);
            self.scratch.labels.level(0, 0).lower_ready(stop, from);
            if known.is_none() {
                self.board(0, Wait { stop, from, until: Seconds::NEVER, origin: Origin::Start, stage: 0 }, |_, _| true);
            }
        }
        for &(run, halt) in known.iter().flatten() {
            self.get_on(0, self.frame.sheet(run), run, halt, Origin::Start, 0);
        }
        let rides = self.scratch.queue.iter().filter(|segment| segment.origin == Origin::Start);
        self.first_rides = known.or_else(|| Some(rides.map(|it| (it.run, it.first.previous())).collect()));
    }

    /// Puts a rider on a run at `halt`.
    #[inline]
    pub fn get_on(&mut self, round: usize, sheet: &Sheet, run: RunKey, halt: HaltId, origin: Origin, stage: u8) {
        let segment = self.mark(round, sheet, Segment { run, first: halt.next(), end: halt.next(), origin, stage });
        if segment.end > segment.first {
            self.scratch.queue.push(segment);
        }
        if sheet.routes.route_of(run.course()).runs_through {
            self.stay_aboard(round, Segment { end: segment.first, ..segment });
        }
    }

    /// Extends an empty segment over the halts that its run is the first to reach.
    #[inline]
    fn mark(&mut self, round: usize, sheet: &Sheet, segment: Segment) -> Segment {
        let end =
            self.scratch.labels.level(round, segment.stage).mark(segment.run, sheet.labels + segment.first.index());
        Segment { end: HaltId::new(end - sheet.labels), ..segment }
    }

    /// Queues, in the same round, the runs that the run of an empty segment continues as. An earlier run of its route
    /// does not continue as these, so the labels have no say in whether to look.
    pub(super) fn stay_aboard(&mut self, round: usize, segment: Segment) {
        let (frame, stage) = (self.frame, segment.stage);
        let is_new = |this: &mut Self, run: RunKey| {
            frame.runs_through(run) && frame.arrival(run, frame.ends(run).1) < this.limits.at(round) && {
                let followed = this.scratch.followed.entry((run, stage)).or_insert(usize::MAX);
                std::mem::replace(followed, round.min(*followed)) > round
            }
        };
        if !is_new(self, segment.run) {
            return;
        }
        let mut pending = vec![SegmentId::new(self.scratch.queue.push(segment))];
        while let Some(id) = pending.pop() {
            for run in frame.onward(self.scratch.queue[id].run).filter(|&run| self.filter.allows_run(frame.traits(run)))
            {
                let first = frame.ends(run).0.next();
                let next = Segment { run, first, end: first, origin: Origin::Seated(id), stage };
                let next = self.mark(round, frame.sheet(run), next);
                let next = SegmentId::new(self.scratch.queue.push(next));
                pending.extend(is_new(self, run).then_some(next));
            }
        }
    }

    /// Takes the first run of each route that `works` at its departure time, and all later ones that run through.
    #[inline]
    fn board(&mut self, round: usize, wait: Wait, works: impl Fn(RunKey, Seconds) -> bool) {
        let (frame, filter) = (self.frame, self.filter);
        for sheet in frame.sheets() {
            let (schedule, details) = (&*sheet.schedule, &sheet.routes.details);
            let (from, until) = (wait.from - sheet.start, wait.until.min(self.limits.at(round)) - sheet.start);
            if from > schedule.last_departure || until <= schedule.first_departure {
                continue;
            }
            for column in schedule.columns[wait.stop].iter().filter(|column| column.last_departure >= from) {
                let label =
                    self.scratch.labels.level(round, wait.stage).own.runs[sheet.labels + column.halt.index() + 1];
                if label <= RunKey::new(sheet.number, column.first_course) && !column.runs_through
                    || filter.narrows_runs() && !filter.allows_mode(details[column.first_course].traits.mode)
                {
                    continue;
                }
                let (departures, courses) = schedule.runs_from(column, from);
                for (&departure, &course) in departures.iter().zip(courses) {
                    let run = RunKey::new(sheet.number, course);
                    if departure >= until || run >= label && !column.runs_through {
                        break;
                    }
                    if !sheet.is_removed(course)
                        && filter.allows_run(&details[course].traits)
                        && works(run, sheet.start + departure)
                    {
                        self.get_on(round, sheet, run, column.halt, wait.origin, wait.stage);
                        if !column.runs_through {
                            break;
                        }
                    }
                }
            }
        }
    }

    /// Sends a rider along every link from a stop. Most then wait for [`board_waiting`](Self::board_waiting).
    pub(super) fn change_on_demand(&mut self, round: usize, alighting: &Alighting) {
        let (frame, filter, heading) = (self.frame, self.filter, self.frame.network.heading);
        let (&Alighting { stop, arrival, .. }, stage) = (alighting, self.scratch.queue[alighting.segment].stage);
        // With precomputed transfers about, the later segment that got here first may rely on this one.
        let best = self.scratch.labels.level(round - 1, stage).own.arrivals[stop];
        let is_outdone = !frame.is_precomputed() && best + frame.network.spreads[stop] < arrival;
        if is_outdone || !filter.allows_stop(stop) {
            return;
        }
        let links = &heading.links(&frame.core.timetable.walks)[stop];
        self.follow_links(round, alighting, links.iter(), stage, false);
        if stage < self.last_stage() {
            let from_via = links.iter().filter(|link| filter.is_via(heading.order(stop, link.stop).0));
            self.follow_links(round, alighting, from_via, stage + 1, true);
        }
    }

    #[inline]
    fn follow_links<'l>(
        &mut self,
        round: usize,
        alighting: &Alighting,
        links: impl Iterator<Item = &'l Link>,
        stage: u8,
        is_via: bool,
    ) {
        let (frame, filter, limit) = (self.frame, self.filter, self.limits.at(round));
        for link in links {
            let from = alighting.arrival + filter.change(link, link.least, is_via);
            let mut levels = self.scratch.labels.level(round, stage);
            let until = levels.own.ready[link.stop];
            if from >= until.min(limit) || !filter.allows_stop(link.stop) {
                continue;
            }
            let wait = Wait { stop: link.stop, from, until, origin: alighting.origin(), stage };
            if link.least == link.most {
                levels.lower_ready(link.stop, from);
                self.scratch.waiting.add(wait);
                continue;
            }
            let surely = alighting.arrival + filter.change(link, link.most, is_via);
            if link.most < Seconds::NEVER {
                levels.lower_ready(link.stop, surely);
            }
            let source = (alighting.run, alighting.stop);
            self.board(round, wait, |run, departure| {
                departure >= surely
                    || departure
                        >= alighting.arrival + change_time(frame, filter, link, source, (run, link.stop), is_via)
            });
        }
    }

    pub(super) fn board_waiting(&mut self, round: usize) {
        let mut waits = std::mem::take(&mut self.scratch.waiting.waits);
        waits.drain(..).for_each(|wait| self.board(round, wait, |_, _| true));
        self.scratch.waiting.waits = waits;
    }

    /// Completes a halt's precomputed transfers with those into the runs that changes have added.
    pub(super) fn change_into_added(&mut self, round: usize, alighting: &Alighting) {
        let (frame, &Alighting { stop, arrival, previous, bound, .. }) = (self.frame, alighting);
        let (spread, runs_through) = (frame.network.spreads[stop], !frame.core.timetable.data.continuations.is_empty());
        let in_time = self.limits.at(round + bound.rides().max(1) - 1) - (bound.time() - self.slack).max(Seconds::ZERO);
        for sheet in &frame.added {
            let Some(patch) = &sheet.patch else { continue };
            let until = (previous + spread).min(in_time) - sheet.start;
            if arrival - sheet.start > sheet.schedule.last_departure {
                continue;
            }
            for inlet in patch.inlets(frame.core).between(stop, arrival - sheet.start, until) {
                let run = RunKey::new(sheet.number, inlet.course);
                let works = || {
                    let (source, to) = (alighting.run, frame.stop(run, inlet.halt));
                    frame.core.timetable.walks.link(stop, to).is_some_and(|link| {
                        let time = change_time(frame, self.filter, link, (source, stop), (run, to), false);
                        arrival + time <= frame.departure(run, inlet.halt)
                    })
                };
                let is_new = run < self.scratch.labels.level(round, 0).own.runs[sheet.labels + inlet.halt.index() + 1];
                if (is_new || runs_through) && (spread == Seconds::ZERO || works()) {
                    self.get_on(round, sheet, run, inlet.halt, alighting.origin(), 0);
                }
            }
        }
    }
}

/// The time that a change takes, between two runs at their stops in the order of the search.
pub fn change_time(
    frame: &Frame,
    filter: &super::Filter,
    link: &Link,
    from: (RunKey, StopId),
    to: (RunKey, StopId),
    is_via: bool,
) -> Seconds {
    if link.least == link.most {
        return filter.change(link, link.least, is_via);
    }
    let side = |(run, stop): (RunKey, StopId)| (stop, frame.traits(run).identity);
    let (from, to) = frame.network.heading.order(side(from), side(to));
    filter.change_between(link, from, to, is_via)
}
