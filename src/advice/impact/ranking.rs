//! The order of changes, from the worst down.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::assessor::Assessor;
use super::connection::Connections;
use super::subject::Subject;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::{Engine, Run};
use crate::places::PlaceIndex;
use crate::timetable::Seconds;

/// A cancelled run weighs as much as a wait of this length.
const CANCELLED_AS: Seconds = Seconds::hours(1);
/// No missed connection weighs more, since riders then find another way.
const HEAVIEST_WAIT: Seconds = Seconds::hours(1);
/// A run that passes a stop weighs as much as a wait of this length.
const PASSING_AS: Seconds = Seconds::minutes(20);

/// How much harm one change does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rating {
    pub subject: Subject,
    pub broken: usize,
    pub made: usize,
    /// The broken connections that leave a long wait.
    pub long_waits: usize,
    /// The sum of the squares of the waits and of the worst run's own delay, so that one missed hourly train outweighs
    /// many missed metros.
    harm: i64,
}

/// Rates each of `subjects` on its [date](Subject::date). The user's changes come before the live updates, which are
/// many, and in both parts the worst is first.
pub(crate) fn rank(
    engine: &Engine,
    index: &PlaceIndex,
    subjects: impl IntoIterator<Item = Subject>,
    chosen: NaiveDate,
    progress: &Progress,
) -> Result<Vec<Rating>, Cancelled> {
    let mut by_date: BTreeMap<NaiveDate, Vec<Subject>> = BTreeMap::new();
    subjects.into_iter().for_each(|subject| by_date.entry(subject.date(engine, chosen)).or_default().push(subject));
    let mut ratings = Vec::new();
    for (date, subjects) in by_date {
        let assessor = Assessor::new(engine, index, date);
        for subject in subjects {
            progress.check()?;
            ratings.push(rate(&assessor, subject, progress)?);
        }
    }
    ratings.sort_by_key(|it| (it.subject.update(engine).is_some(), Reverse((it.harm, it.made))));
    Ok(ratings)
}

fn rate(assessor: &Assessor, subject: Subject, progress: &Progress) -> Result<Rating, Cancelled> {
    let (Connections { broken, made }, own) = assessor.against_others(&subject, |before, runs| {
        let own = runs.iter().filter_map(|run| Some(setback(&before.same_run(run)?, run))).max();
        Ok((assessor.compare(before, runs, progress)?, own))
    })?;
    let squares = broken.iter().map(|it| it.wait().min(HEAVIEST_WAIT)).chain(own).map(|wait| i64::from(wait.0).pow(2));
    Ok(Rating {
        subject,
        broken: broken.len(),
        made: made.len(),
        long_waits: broken.iter().filter(|it| it.has_long_wait()).count(),
        harm: squares.fold(0, i64::saturating_add),
    })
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
