//! What changes do to everyone: the connections that they break and make, and the places that are reached later.

mod compare;
mod connection;
mod places;
mod sites;
mod subject;

use std::cmp::Reverse;

use chrono::NaiveDate;

use self::compare::Comparison;
pub(crate) use self::connection::{Connection, Connections, LONG_WAIT, NEXT_WITHIN, Obstacle};
pub(crate) use self::places::{Shift, Shifts, USUAL_BUDGET};
use self::sites::Sites;
pub(crate) use self::subject::{Subject, name_of, run_of};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::{Engine, Run, Traffic};
use crate::places::PlaceIndex;
use crate::timetable::{LiveTrip, Moment, Seconds};

/// In the order of changes, a cancelled run weighs as much as a wait of this length.
const CANCELLED_AS: Seconds = Seconds::hours(1);
/// The same for a run that passes a stop.
const PASSING_AS: Seconds = Seconds::minutes(20);

/// How much harm one change does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rating {
    pub subject: Subject,
    pub broken: usize,
    pub made: usize,
    /// The longest wait that a broken connection leaves.
    pub longest_wait: Option<Seconds>,
    /// The sum of the squares of those waits and of the worst run's own delay, so that one hour outweighs any number of
    /// missed metros.
    harm: i64,
}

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

    /// Rates each of `subjects`, and puts the worst first.
    pub fn rank(
        &self,
        subjects: impl IntoIterator<Item = Subject>,
        progress: &Progress,
    ) -> Result<Vec<Rating>, Cancelled> {
        let mut ratings: Vec<Rating> =
            subjects.into_iter().map(|subject| self.rate(subject, progress)).collect::<Result<_, _>>()?;
        ratings.sort_by_key(|rating| Reverse((rating.harm, rating.made)));
        Ok(ratings)
    }

    fn rate(&self, subject: Subject, progress: &Progress) -> Result<Rating, Cancelled> {
        progress.check()?;
        self.against_others(&subject.clone(), |before, runs| {
            let Connections { broken, made } = self.compare(before, runs, progress)?;
            let own = runs.iter().filter_map(|run| Some(setback(&before.same_run(run)?, &self.traffic.same_run(run)?)));
            let harm = broken.iter().map(Connection::wait).chain(own.max()).map(|wait| i64::from(wait.0).pow(2));
            Ok(Rating {
                subject,
                broken: broken.len(),
                made: made.len(),
                longest_wait: broken.first().map(Connection::wait),
                harm: harm.fold(0, i64::saturating_add),
            })
        })
    }

    fn compare(&self, before: &Traffic, runs: &[Run], progress: &Progress) -> Result<Connections, Cancelled> {
        let (timetable, sites, after) = (self.engine.timetable(), &self.sites, &self.traffic);
        Ok(Connections {
            broken: Comparison { timetable, sites, here: before, there: after }.only_here(runs, progress)?,
            made: Comparison { timetable, sites, here: after, there: before }.only_here(runs, progress)?,
        })
    }

    /// Hands `work` the traffic without the subject, and the day's runs that differ in it.
    fn against_others<T>(&self, subject: &Subject, work: impl FnOnce(&Traffic, &[Run]) -> T) -> T {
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

/// Weighs what a run's own riders lose as a wait.
fn setback(old: &Run, new: &Run) -> Seconds {
    if new.is_cancelled() {
        return CANCELLED_AS;
    }
    let lateness = |run: &Run| run.calls().map(|call| call.arrival - call.scheduled_arrival).max().unwrap_or_default();
    let served = |run: &Run| run.calls().filter(|call| !call.skipped).count();
    let passing = if served(new) < served(old) { PASSING_AS } else { Seconds::ZERO };
    passing.max(lateness(new) - lateness(old))
}
