//! What a list of changes says of any run on any day.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::amended::{AmendedRun, RunId};
use super::named::{NamedRuns, Replaced};
use super::outages::{Outage, Outages, with_outages};
use crate::timetable::{Day, Moment, PatternId, Seconds, StopId, Table, Timetable};

/// A change that cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct ChangeError {
    /// Its position in the list.
    pub index: usize,
    /// What is wrong with it.
    pub cause: String,
}

#[derive(Clone, Default)]
pub struct Amendments {
    /// The changes that are set aside until live data brings back what they name.
    pub waiting: Vec<ChangeError>,
    pub(super) runs: NamedRuns,
    pub(super) outages: Outages,
    /// The ids of the user's extra trips, and of their runs.
    pub(super) added: BTreeSet<Arc<str>>,
    /// The user's changes cannot name a stop from this one on, since the next live message may take it away.
    pub(super) first_live_stop: Option<StopId>,
    /// There is one for each of the user's changes, in their order.
    pub(super) effects: Vec<Effect>,
}

/// What one of the user's changes did, so that it can be taken back.
#[derive(Clone)]
pub(super) enum Effect {
    Waits,
    /// The stop is part of the timetable, so only another list of changes takes it back.
    AddedStop,
    Amended(Replaced),
    Added(Vec<Arc<str>>, Vec<Replaced>),
    Outages(Vec<Outage>),
}

impl Amendments {
    /// Leaves all as it was before the user's last change.
    pub fn take_back(&mut self, timetable: &Timetable) {
        match self.effects.pop().expect("only a change that was made is taken back") {
            Effect::Waits => _ = self.waiting.pop(),
            Effect::AddedStop => {}
            Effect::Amended(replaced) => self.runs.restore(timetable, replaced),
            Effect::Added(ids, replaced) => {
                ids.iter().for_each(|id| _ = self.added.remove(id));
                replaced.into_iter().rev().for_each(|replaced| self.runs.restore(timetable, replaced));
            }
            Effect::Outages(outages) => outages.into_iter().for_each(|outage| self.outages.take_back(outage)),
        }
    }

    /// Makes an id for an extra run that nothing else has on that day.
    pub(super) fn free_id(&self, timetable: &Timetable, day: Day, wanted: &str) -> RunId {
        let mut name = wanted.to_owned();
        loop {
            let id = RunId::Extra(name.as_str().into());
            if self.runs.get(day, &id).is_none() && timetable.trips_named(&name).is_empty() {
                return id;
            }
            name.push('+');
        }
    }

    pub fn named_on(&self, day: Day) -> impl Iterator<Item = &Arc<AmendedRun>> {
        self.runs.on(day)
    }

    /// Widens a range of times of the service day to those of the changed runs.
    pub fn widen_times(&self, times: &RangeInclusive<Seconds>) -> RangeInclusive<Seconds> {
        self.runs.times.widen(times)
    }

    /// Widens a stretch of time to all in which a changed run moves.
    pub fn widen_moving(&self, moving: &RangeInclusive<Moment>) -> RangeInclusive<Moment> {
        self.runs.moments.widen(moving)
    }

    pub fn touches(&self, day: Day) -> bool {
        self.named_on(day).next().is_some() || self.outages.touch(day)
    }

    /// Returns `None` for a scheduled run that no change can touch, and for an extra one that is not there.
    pub fn run(&self, timetable: &Timetable, id: &RunId, day: Day) -> Option<Arc<AmendedRun>> {
        let named = self.runs.get(day, id).cloned();
        if !self.outages.touch(day) {
            return named;
        }
        let run = match (named, id) {
            (Some(run), _) => run,
            (None, &RunId::Scheduled(trip)) => Arc::new(AmendedRun::scheduled(timetable, trip)),
            (None, RunId::Extra(_)) => return None,
        };
        Some(with_outages(run, |outage| self.outages.holds(outage, day)))
    }

    /// Returns every run of the day that is not as scheduled.
    pub fn runs_on(&self, timetable: &Timetable, day: Day) -> Vec<Arc<AmendedRun>> {
        let named = self.named_on(day).cloned();
        if !self.outages.touch(day) {
            return named.collect();
        }
        let data = &timetable.data;
        let outages = self.outages.on(day);
        let is_out = |outage: Outage| outages.contains(&outage);
        let is_closed: Table<PatternId, bool> =
            data.patterns.iter().map(|calls| calls.iter().any(|call| is_out(Outage::Stop(call.stop)))).collect();
        let hit = data.trips.entries().filter(|&(id, trip)| {
            (is_closed[trip.pattern] || is_out(Outage::Line(trip.line)))
                && data.day_sets[trip.days].contains(day)
                && self.runs.get(day, &RunId::Scheduled(id)).is_none()
        });
        let hit = hit.map(|(id, _)| Arc::new(AmendedRun::scheduled(timetable, id)));
        named.chain(hit).map(|run| with_outages(run, is_out)).collect()
    }
}
