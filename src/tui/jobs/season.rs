//! A pair of places on every day of the timetable.

use chrono::NaiveDate;

use super::{Background, Pair, Question};
use crate::advice::empty;
use crate::advice::season::{Findings, Season};
use crate::app::report::season::{self, Sentence};
use crate::base::progress::Progress;
use crate::engine::QueryError;

pub(crate) enum SeasonNews {
    Days(Season, Vec<Sentence>),
    /// The same sentences, with their causes.
    Explained(Vec<Sentence>),
    Failed(QueryError),
}

/// Tells of the days as soon as they are known, and then of the causes, which take further searches.
pub(crate) fn survey(pair: &Pair, progress: &Progress, tell: impl Fn(SeasonNews)) {
    static POOL: Background = Background::new();
    match POOL.run(|| Season::search(pair.query(), progress)) {
        Ok(days) => {
            let mut findings = Findings::of(&days);
            tell(SeasonNews::Days(days.clone(), season::sentences(&days, &findings)));
            findings.explain(pair.query(), &days, progress);
            tell(SeasonNews::Explained(season::sentences(&days, &findings)));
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
