//! All journeys of one date, and how they differ from those of a pinned one.

use chrono::NaiveDate;

use super::{Pair, Question};
use crate::advice::day::DayListing;
use crate::base::progress::Progress;
use crate::engine::QueryError;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DayQuestion {
    pub pair: Pair,
    pub date: NaiveDate,
    pub pinned: Option<NaiveDate>,
}

impl Question for DayQuestion {
    type Answer = Result<DayListing, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        DayListing::new(self.pair.query(), self.date, self.pinned)
    }
}
