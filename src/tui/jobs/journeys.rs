//! The journey table.

use chrono::NaiveDate;

use super::{Pair, Question};
use crate::advice::listing::{Around, Listing, Selection};
use crate::base::progress::Progress;
use crate::engine::{Journey, QueryError};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JourneysQuestion {
    pub pair: Pair,
    pub around: Around,
    pub selection: Selection,
    /// A journey that the traveller has put together.
    pub own: Option<Journey>,
}

impl Question for JourneysQuestion {
    type Answer = Result<Listing, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let query = self.pair.query();
        let mut listing = Listing::new(query, &self.around, self.selection)?;
        self.own.iter().for_each(|own| listing.add_own(query, own));
        Ok(listing)
    }
}

impl JourneysQuestion {
    /// The date that was chosen.
    pub fn date(&self) -> NaiveDate {
        self.around.date(self.pair.query())
    }
}
