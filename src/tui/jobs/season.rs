//! A pair of places on every day of the timetable.

use std::sync::{Mutex, PoisonError};

use chrono::NaiveDate;

use super::{Background, Pair, Question};
use crate::advice::doubts::Doubts;
use crate::advice::empty;
use crate::app::report::season::{self, Clause};
use crate::base::progress::Progress;
use crate::engine::{DaySummary, QueryError};
use crate::timetable::Seconds;

pub(crate) enum SeasonNews {
    /// The time on foot, if the two places are one walk apart.
    Walk(Option<Seconds>),
    Day(DaySummary),
    /// All days are in, and this is their pattern.
    Pattern(Vec<Clause>),
    Failed(QueryError),
}

/// Tells of each day as it is found, those nearest to `around` first.
pub(crate) fn survey(pair: &Pair, around: NaiveDate, progress: &Progress, tell: impl Fn(SeasonNews) + Sync) {
    let walk = pair.query().walk().unwrap_or_default();
    tell(SeasonNews::Walk(walk));
    let days = Mutex::new(Vec::new());
    let deliver = |day: DaySummary| {
        days.lock().unwrap_or_else(PoisonError::into_inner).push(day.clone());
        tell(SeasonNews::Day(day));
    };
    static POOL: Background = Background::new();
    match POOL.run(|| pair.engine.season_streamed(&pair.from, &pair.to, &pair.options, around, progress, &deliver)) {
        Ok(()) => {
            let mut days = days.into_inner().unwrap_or_else(PoisonError::into_inner);
            days.sort_by_key(|day| day.date);
            tell(SeasonNews::Pattern(season::clauses(&days, walk, &Doubts::of(pair.engine.timetable()))));
        }
        Err(QueryError::Cancelled) => {}
        Err(error) => tell(SeasonNews::Failed(error)),
    }
}

/// Where to look when a date has no journey.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NearestDayQuestion {
    pub pair: Pair,
    pub date: NaiveDate,
}

impl Question for NearestDayQuestion {
    type Answer = Option<NaiveDate>;
    const IS_QUICK: bool = false;

    fn answer(&self, progress: &Progress) -> Option<NaiveDate> {
        static POOL: Background = Background::new();
        POOL.run(|| empty::nearest_day(self.pair.query(), self.date, progress))
    }
}
