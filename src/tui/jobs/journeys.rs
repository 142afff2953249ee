//! The journey table.

use chrono::NaiveDate;

use super::{Pair, Question};
use crate::advice::listing::{Around, Listing};
use crate::base::progress::Progress;
use crate::engine::QueryError;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JourneysQuestion {
    pub pair: Pair,
    pub around: Around,
}

impl Question for JourneysQuestion {
    type Answer = Result<Listing, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        self.around.list(self.pair.query())
    }
}

impl JourneysQuestion {
    /// The date that was chosen.
    pub fn date(&self) -> NaiveDate {
        self.around.date(self.pair.query())
    }
}
