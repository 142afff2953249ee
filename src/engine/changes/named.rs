//! The runs that changes name one by one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::amended::{AmendedRun, RunId};
use super::tally::Tally;
use crate::timetable::{Day, Moment, Seconds, Timetable, TripId};

/// The runs as they are before closures and suspensions.
#[derive(Clone, Default)]
pub struct NamedRuns {
    runs: BTreeMap<(Day, RunId), Arc<AmendedRun>>,
    /// When each of them starts and ends, counted from the start of its service day.
    pub times: Tally<Seconds>,
    /// The same, as instants.
    pub moments: Tally<Moment>,
}

/// What it takes to revert one [`NamedRuns::put`].
#[derive(Clone)]
pub struct Replaced {
    day: Day,
    id: RunId,
    before: Option<Arc<AmendedRun>>,
}

impl NamedRuns {
    pub fn get(&self, day: Day, id: &RunId) -> Option<&Arc<AmendedRun>> {
        self.runs.get(&(day, id.clone()))
    }

    pub fn on(&self, day: Day) -> impl Iterator<Item = &Arc<AmendedRun>> {
        let first_of = |day: Day| (day, RunId::Scheduled(TripId(0)));
        self.runs.range(first_of(day)..first_of(day + 1)).map(|(_, run)| run)
    }

    /// Puts a run in place of any that has its id on that day.
    pub fn put(&mut self, timetable: &Timetable, day: Day, run: Arc<AmendedRun>) -> Replaced {
        let id = run.id.clone();
        let before = self.set(timetable, day, id.clone(), Some(run));
        Replaced { day, id, before }
    }

    pub fn restore(&mut self, timetable: &Timetable, replaced: Replaced) {
        self.set(timetable, replaced.day, replaced.id, replaced.before);
    }

    fn set(
        &mut self,
        timetable: &Timetable,
        day: Day,
        id: RunId,
        run: Option<Arc<AmendedRun>>,
    ) -> Option<Arc<AmendedRun>> {
        let day_start = timetable.day_start(day);
        let ends = |run: &Arc<AmendedRun>| <[Seconds; 2]>::from(run.ends());
        for time in run.iter().flat_map(ends) {
            self.times.add(time);
            self.moments.add(day_start + time);
        }
        let before = match run {
            Some(run) => self.runs.insert((day, id), run),
            None => self.runs.remove(&(day, id)),
        };
        for time in before.iter().flat_map(ends) {
            self.times.remove(time);
            self.moments.remove(day_start + time);
        }
        before
    }
}
