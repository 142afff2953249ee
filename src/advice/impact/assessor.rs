//! Sets up the comparison of some changes with all the others.

use chrono::NaiveDate;

use super::compare::Comparison;
use super::connection::Connections;
use super::sites::Sites;
use super::subject::{Subject, run_of};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::{Engine, Run, Traffic};
use crate::places::PlaceIndex;
use crate::timetable::{LiveTrip, Moment};

/// Judges the changes of one engine on one day.
pub(crate) struct Assessor<'a> {
    engine: &'a Engine,
    traffic: Traffic<'a>,
    sites: Sites,
    date: NaiveDate,
    midnight: Moment,
}

impl<'a> Assessor<'a> {
    /// It looks at the runs of the service day `date`, and at those of earlier days that still move on that date.
    pub fn new(engine: &'a Engine, index: &PlaceIndex, date: NaiveDate) -> Self {
        let (timetable, traffic) = (engine.timetable(), engine.traffic(None));
        Self { engine, traffic, sites: Sites::new(timetable, index), date, midnight: timetable.clock().midnight(date) }
    }

    /// Finds what `subject` breaks and makes, against all other changes.
    pub fn connections(&self, subject: &Subject, progress: &Progress) -> Result<Connections, Cancelled> {
        self.against_others(subject, |before, runs| self.compare(before, runs, progress))
    }

    pub(super) fn compare(
        &self,
        before: &Traffic,
        runs: &[Run],
        progress: &Progress,
    ) -> Result<Connections, Cancelled> {
        let (timetable, sites, after) = (self.engine.timetable(), &self.sites, &self.traffic);
        Ok(Connections {
            broken: Comparison { timetable, sites, here: before, there: after }.only_here(runs, progress)?,
            made: Comparison { timetable, sites, here: after, there: before }.only_here(runs, progress)?,
        })
    }

    /// Hands `work` the traffic without the subject, and the day's runs that differ in it.
    pub(super) fn against_others<T>(&self, subject: &Subject, work: impl FnOnce(&Traffic, &[Run]) -> T) -> T {
        let Some(update) = subject.update(self.engine) else {
            let others = subject.left_out(self.engine);
            let before = others.traffic(Some(&self.traffic));
            let touched = self.traffic.changed_runs(self.date, self.midnight);
            let runs: Vec<Run> =
                touched.filter(|run| self.counts(run, before.same_run(run).as_ref())).cloned().collect();
            return work(&before, &runs);
        };
        // An update is about one run. Working all the others out again for each would take the square of their number.
        let Some(run) = run_of(self.engine, update) else { return work(&self.traffic, &[]) };
        let old = match update.trip {
            LiveTrip::Scheduled(_) => subject
                .left_out_among(self.engine, |other| other.day == update.day && other.trip == update.trip)
                .run(&run.name()),
            LiveTrip::Extra { .. } => None,
        };
        let runs = if self.counts(&run, old.as_ref()) { vec![run.clone()] } else { Vec::new() };
        work(&self.traffic.replacing(run, old), &runs)
    }

    /// Tells whether a run belongs to the day and is not as it would be without the subject.
    fn counts(&self, run: &Run, old: Option<&Run>) -> bool {
        let is_same =
            |old: &Run| old.is_cancelled() == run.is_cancelled() && (run.is_cancelled() || old.calls().eq(run.calls()));
        let is_under_way = |run: &Run| run.calls().next_back().is_some_and(|call| call.arrival >= self.midnight);
        let is_of_day = || match run.name().date {
            date if date < self.date => is_under_way(run) || old.is_some_and(is_under_way),
            date => date == self.date,
        };
        !old.is_some_and(is_same) && is_of_day()
    }
}
