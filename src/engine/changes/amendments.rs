//! What a list of changes says of any run on any day.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::amended::{AmendedRun, RunId};
use crate::timetable::{Day, LineId, PatternId, StopId, Table, Timetable, TripId};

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

#[derive(Default)]
pub struct Amendments {
    /// The changes that are set aside until live data brings back what they name.
    pub waiting: Vec<ChangeError>,
    /// The runs that a change names, before closures and suspensions.
    pub(super) runs: BTreeMap<(Day, RunId), Arc<AmendedRun>>,
    pub(super) closures: Vec<(Vec<StopId>, RangeInclusive<Day>)>,
    pub(super) suspensions: Vec<(LineId, RangeInclusive<Day>)>,
}

/// The closures and suspensions of one day.
struct Outages {
    stops: Vec<StopId>,
    lines: Vec<LineId>,
}

impl Outages {
    fn is_empty(&self) -> bool {
        self.stops.is_empty() && self.lines.is_empty()
    }

    fn closes(&self, stop: StopId) -> bool {
        self.stops.binary_search(&stop).is_ok()
    }

    fn apply(&self, mut run: Arc<AmendedRun>) -> Arc<AmendedRun> {
        if !self.is_empty() {
            let run = Arc::make_mut(&mut run);
            run.is_cancelled |= run.line_id().is_some_and(|line| self.lines.contains(&line));
            run.calls.iter_mut().for_each(|call| call.is_skipped |= self.closes(call.stop));
        }
        run
    }
}

impl Amendments {
    fn outages(&self, day: Day) -> Outages {
        let closures = self.closures.iter().filter(|(_, days)| days.contains(&day));
        let mut stops: Vec<StopId> = closures.flat_map(|(stops, _)| stops).copied().collect();
        stops.sort_unstable();
        let lines = self.suspensions.iter().filter(|(_, days)| days.contains(&day)).map(|&(line, _)| line).collect();
        Outages { stops, lines }
    }

    pub fn named_on(&self, day: Day) -> impl Iterator<Item = &Arc<AmendedRun>> {
        let first_of = |day: Day| (day, RunId::Scheduled(TripId(0)));
        self.runs.range(first_of(day)..first_of(day + 1)).map(|(_, run)| run)
    }

    pub fn named(&self) -> impl Iterator<Item = (Day, &AmendedRun)> {
        self.runs.iter().map(|((day, _), run)| (*day, &**run))
    }

    pub fn touches(&self, day: Day) -> bool {
        self.named_on(day).next().is_some()
            || self.closures.iter().any(|(_, days)| days.contains(&day))
            || self.suspensions.iter().any(|(_, days)| days.contains(&day))
    }

    /// `None` for a scheduled run that no change can touch, and for an extra one that is not there.
    pub fn run(&self, timetable: &Timetable, id: &RunId, day: Day) -> Option<Arc<AmendedRun>> {
        let outages = self.outages(day);
        let run = match (self.runs.get(&(day, id.clone())), id) {
            (Some(run), _) => run.clone(),
            (None, &RunId::Scheduled(trip)) if !outages.is_empty() => Arc::new(AmendedRun::scheduled(timetable, trip)),
            (None, _) => return None,
        };
        Some(outages.apply(run))
    }

    /// Every run of the day that is not as scheduled.
    pub fn runs_on(&self, timetable: &Timetable, day: Day) -> Vec<Arc<AmendedRun>> {
        let (outages, data) = (self.outages(day), &timetable.data);
        let mut runs: Vec<Arc<AmendedRun>> = self.named_on(day).cloned().collect();
        if !outages.is_empty() {
            let is_closed: Table<PatternId, bool> =
                data.patterns.iter().map(|calls| calls.iter().any(|call| outages.closes(call.stop))).collect();
            let hit = data.trips.entries().filter(|&(id, trip)| {
                (is_closed[trip.pattern] || outages.lines.contains(&trip.line))
                    && data.day_sets[trip.days].contains(day)
                    && !self.runs.contains_key(&(day, RunId::Scheduled(id)))
            });
            runs.extend(hit.map(|(id, _)| Arc::new(AmendedRun::scheduled(timetable, id))));
        }
        runs.into_iter().map(|run| outages.apply(run)).collect()
    }
}
