//! The journey table, and the ways on for a rider who misses a transfer.

use chrono::NaiveDate;

use super::{Pair, Question};
use crate::advice::listing::{Around, Listing};
use crate::advice::transfers;
use crate::base::progress::Progress;
use crate::engine::{Journey, QueryError};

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

/// "If I miss it", for each transfer of a journey.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallbackQuestion {
    pub pair: Pair,
    pub journey: Journey,
}

impl Question for FallbackQuestion {
    /// With the index of the leg that is missed.
    type Answer = Vec<(usize, Option<Journey>)>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        transfers::fallbacks(self.pair.query(), &self.journey)
    }
}
