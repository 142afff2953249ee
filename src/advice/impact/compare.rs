//! Finds the connections that hold under one list of changes and not under another. docs/model.md defines them.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::connection::{Connection, LONGEST_WAIT, NEXT_WITHIN, Next, Obstacle};
use super::sites::Sites;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::BoardKind::{Arrivals, Departures};
use crate::engine::{BoardEntry, BoardKind, Call, Run, Traffic};
use crate::timetable::{Moment, Seconds, StopId, Timetable};

/// One way from a feeder to an onward run.
struct Meeting {
    off: BoardEntry,
    on: BoardEntry,
    /// It is `None` for a rider who stays aboard.
    walk: Option<Seconds>,
    spare: Seconds,
}

impl Meeting {
    /// The smaller is the better, as in a journey: first the shorter walk, then the more time to spare.
    fn rating(&self) -> impl Ord + use<> {
        (self.walk, Reverse(self.spare), self.off.call, self.on.call)
    }
}

/// The side on which connections hold, and the one on which they may not.
#[derive(Clone, Copy)]
pub(super) struct Comparison<'a> {
    pub timetable: &'a Timetable,
    pub sites: &'a Sites,
    pub here: &'a Traffic<'a>,
    pub there: &'a Traffic<'a>,
}

#[expect(clippy::mutable_key_type, reason = "a run is hashed by its trip and its day alone")]
impl Comparison<'_> {
    /// Lists the connections from and to `runs` that hold only here, the longest waits first.
    pub fn only_here(self, runs: &[Run], progress: &Progress) -> Result<Vec<Connection>, Cancelled> {
        let is_listed: FxHashSet<&Run> = runs.iter().collect();
        let mut found = Vec::new();
        for run in runs.iter().filter_map(|run| self.here.same_run(run)).filter(|run| !run.is_cancelled()) {
            progress.check()?;
            let onward = self.best_meetings(&run, Departures);
            // A listed feeder has its own turn.
            let feeders = self.best_meetings(&run, Arrivals).filter(|meeting| !is_listed.contains(&meeting.off.run));
            found.extend(onward.chain(feeders).filter_map(|meeting| self.lost(meeting)));
        }
        found.sort_by_key(|it| (Reverse(it.wait()), it.arrival().arrival, it.departure().departure, it.arrival().stop));
        Ok(found)
    }

    /// Gives the best way to each run that departs after `run`, or from each that arrives before it.
    fn best_meetings(self, run: &Run, others: BoardKind) -> impl Iterator<Item = Meeting> + use<> {
        let mut best: FxHashMap<Run, Meeting> = FxHashMap::default();
        let mut offer = |meeting: Meeting| {
            let Meeting { off, on, .. } = &meeting;
            if meeting.spare < Seconds::ZERO || off.run == on.run {
                return;
            }
            match best.entry(if others == Departures { on } else { off }.run.clone()) {
                Entry::Occupied(known) if known.get().rating() <= meeting.rating() => {}
                _ if self.sites.is_u_turn(off, on) => {}
                entry => _ = entry.insert_entry(meeting),
            }
        };
        let walks = &self.timetable.walks;
        let (own_kind, footpaths) =
            if others == Departures { (Arrivals, &walks.out) } else { (Departures, &walks.into) };
        for (own, time) in served_calls(run, own_kind) {
            for footpath in footpaths[run.call(own.call).stop].iter().filter(|it| it.least <= LONGEST_WAIT) {
                let period = match others {
                    Departures => (time + footpath.least, time + LONGEST_WAIT),
                    Arrivals => (time - LONGEST_WAIT, time - footpath.least),
                };
                self.here.each_call(footpath.stop, others, period, |other, _| {
                    let (off, on) = if others == Departures { (own.clone(), other) } else { (other, own.clone()) };
                    if let Some(times) = self.here.transfer(&off, &on) {
                        offer(Meeting { off, on, walk: Some(times.walk), spare: times.spare });
                    }
                });
            }
        }
        for other in self.here.paired_with(run, others) {
            let (feeder, onward) = if others == Departures { (run, &other) } else { (&other, run) };
            if let Ok(meeting) = seated(self.here, feeder, onward)
                && meeting.spare <= LONGEST_WAIT
            {
                offer(meeting);
            }
        }
        best.into_values()
    }

    /// Returns the meeting as a connection, if it is one and its runs do not connect on the other side.
    fn lost(self, meeting: Meeting) -> Option<Connection> {
        let (feeder, onward) = (self.there.same_run(&meeting.off.run), self.there.same_run(&meeting.on.run));
        let obstacle = self.obstacle(&meeting, feeder.as_ref(), onward.as_ref())?;
        let Meeting { off, on, walk, spare } = meeting;
        let goal = self.sites.goal(&off, &on)?;
        let just_before = on.run.call(on.call).departure - Seconds(1);
        let is_of_its_line = |other: &BoardEntry| other.run.line().name == on.run.line().name;
        if self.first_onward(self.here, (&off, &on), goal, just_before, is_of_its_line).is_some() {
            return None;
        }
        if feeder.as_ref().zip(onward.as_ref()).is_some_and(|(feeder, onward)| self.connect_there(feeder, onward)) {
            return None;
        }
        let moved = |entry: &BoardEntry, there: &Option<Run>, time: fn(Call) -> Moment| {
            let same = there.as_ref().and_then(|run| same_call(entry, run));
            same.map_or(Seconds::ZERO, |same| time(same.run.call(same.call)) - time(entry.run.call(entry.call)))
        };
        let moved = [moved(&off, &feeder, |call| call.arrival), moved(&on, &onward, |call| call.departure)];
        let next = if obstacle.is_with_feeder() {
            self.next_feeder(&off)
        } else {
            let feeder = feeder?;
            let late = if walk.is_some() { same_call(&off, &feeder)? } else { last_call(&feeder) };
            let until = late.run.call(late.call).arrival + NEXT_WITHIN;
            self.first_onward(self.there, (&late, &on), goal, until, |_| true)
        };
        Some(Connection { feeder: off, onward: on, stays_seated: walk.is_none(), spare, obstacle, moved, next })
    }

    /// Tells why a meeting fails between its runs as they are on the other side. Returns `None` if it works.
    fn obstacle(self, meeting: &Meeting, feeder: Option<&Run>, onward: Option<&Run>) -> Option<Obstacle> {
        let spare = || {
            let feeder = feeder.filter(|run| !run.is_cancelled()).ok_or(Obstacle::NoFeeder)?;
            if meeting.walk.is_none() {
                return seated(self.there, feeder, onward.ok_or(Obstacle::NoOnward)?).map(|it| it.spare);
            }
            let served = |entry, run, kind| same_call(entry, run).filter(|same| same.served_at(kind).is_some());
            let off = served(&meeting.off, feeder, Arrivals).ok_or(Obstacle::FeederPasses)?;
            let onward = onward.filter(|run| !run.is_cancelled()).ok_or(Obstacle::NoOnward)?;
            let on = served(&meeting.on, onward, Departures).ok_or(Obstacle::OnwardPasses)?;
            self.there.transfer(&off, &on).map(|times| times.spare).ok_or(Obstacle::NoWay)
        };
        spare().map_or_else(Some, |spare| (spare < Seconds::ZERO).then_some(Obstacle::Missed(-spare)))
    }

    /// Tells whether riders get from one run to the other anywhere on the other side, however long they wait.
    fn connect_there(self, feeder: &Run, onward: &Run) -> bool {
        let works = |off: &BoardEntry, on: &BoardEntry, spare: Seconds| {
            spare >= Seconds::ZERO && !self.sites.is_u_turn(off, on)
        };
        let departures: Vec<_> = served_calls(onward, Departures).collect();
        let transfers = served_calls(feeder, Arrivals).any(|(off, arrival)| {
            let mut later = departures.iter().filter(|(_, departure)| *departure >= arrival);
            later.any(|(on, _)| self.there.transfer(&off, on).is_some_and(|times| works(&off, on, times.spare)))
        });
        transfers
            || (self.there.paired_with(feeder, Departures).contains(onward)
                && seated(self.there, feeder, onward).is_ok_and(|it| works(&it.off, &it.on, it.spare)))
    }

    /// Finds the first run that `suits`, leaves the place of `on` for `goal` by `until`, and is caught from `off`.
    fn first_onward(
        self,
        traffic: &Traffic,
        (off, on): (&BoardEntry, &BoardEntry),
        goal: StopId,
        until: Moment,
        suits: impl Fn(&BoardEntry) -> bool,
    ) -> Option<Next> {
        let arrival = off.run.call(off.call).arrival;
        self.first_call(traffic, on, Departures, (arrival, until), |other| {
            other.run != off.run
                && suits(other)
                && traffic.transfer(off, other).is_some_and(|times| times.spare >= Seconds::ZERO)
                && self.sites.goes_to(other, goal)
        })
    }

    /// Finds the run that next brings the feeder's riders to its place on the other side.
    fn next_feeder(self, off: &BoardEntry) -> Option<Next> {
        let (arrival, source) = (off.run.call(off.call).arrival, self.sites.source(off)?);
        let period = (arrival, arrival + NEXT_WITHIN);
        self.first_call(self.there, off, Arrivals, period, |other| self.sites.comes_from(other, source))
    }

    /// Finds the first call in a period that `suits`, at the place of `like`.
    fn first_call(
        self,
        traffic: &Traffic,
        like: &BoardEntry,
        kind: BoardKind,
        (from, until): (Moment, Moment),
        suits: impl Fn(&BoardEntry) -> bool,
    ) -> Option<Next> {
        let first_until = |until: Moment| {
            let mut first: Option<Next> = None;
            for &stop in self.sites.around(like) {
                traffic.each_call(stop, kind, (from, until), |entry, time| {
                    let wait = time - from;
                    if first.as_ref().is_none_or(|it| wait < it.wait) && suits(&entry) {
                        first = Some(Next { entry, wait });
                    }
                });
            }
            first
        };
        // Where many runs call, the next comes soon.
        let soon = from + Seconds::minutes(30);
        if soon < until { first_until(soon).or_else(|| first_until(until)) } else { first_until(until) }
    }
}

fn served_calls(run: &Run, kind: BoardKind) -> impl Iterator<Item = (BoardEntry, Moment)> {
    (0..run.calls().len()).filter_map(move |call| {
        let entry = BoardEntry { run: run.clone(), call };
        entry.served_at(kind).map(|time| (entry, time))
    })
}

/// Finds a call in another state of its run, whose calls live data may have replaced.
fn same_call(entry: &BoardEntry, run: &Run) -> Option<BoardEntry> {
    let old = entry.run.call(entry.call);
    let is_same = |&call: &usize| {
        let new = run.call(call);
        (new.scheduled_sequence, new.scheduled_stop) == (old.scheduled_sequence, old.scheduled_stop)
    };
    let count = run.calls().len();
    let call = (entry.call.min(count)..count).chain(0..entry.call.min(count)).find(is_same)?;
    Some(BoardEntry { run: run.clone(), call })
}

fn last_call(run: &Run) -> BoardEntry {
    BoardEntry { run: run.clone(), call: run.calls().len() - 1 }
}

/// Joins two runs that the schedule pairs, for a rider who stays aboard.
fn seated(traffic: &Traffic, feeder: &Run, onward: &Run) -> Result<Meeting, Obstacle> {
    let faults = [
        (feeder.is_cancelled(), Obstacle::NoFeeder),
        (!traffic.keeps_end(feeder, Arrivals), Obstacle::FeederPasses),
        (onward.is_cancelled(), Obstacle::NoOnward),
        (!traffic.keeps_end(onward, Departures), Obstacle::OnwardPasses),
    ];
    if let Some((_, obstacle)) = faults.into_iter().find(|&(applies, _)| applies) {
        return Err(obstacle);
    }
    let (off, on) = (last_call(feeder), BoardEntry { run: onward.clone(), call: 0 });
    let spare = onward.call(0).departure - feeder.call(off.call).arrival;
    Ok(Meeting { off, on, walk: None, spare })
}
