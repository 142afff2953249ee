//! The journey table, and a journey with another run for one of its rides.

use chrono::NaiveDate;

use super::listings::Listings;
use super::{Pair, Question};
use crate::advice::around::Around;
use crate::advice::listing::{Listing, Selection};
use crate::advice::transfers;
use crate::base::progress::Progress;
use crate::engine::{Journey, QueryError, Step};
use crate::timetable::Change;
use crate::tui::state::shared::Shared;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JourneysQuestion {
    pub pair: Pair,
    pub around: Around,
    pub selection: Selection,
    /// A journey that the traveller has put together.
    pub own: Option<Journey>,
    /// The journey that a rider has set off on.
    pub ridden: Option<Journey>,
    /// Whether the user has flipped to the schedule.
    pub is_flipped: bool,
    pub listings: Shared<Listings>,
}

impl Question for JourneysQuestion {
    type Answer = Result<Listing, QueryError>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        let query = self.pair.query();
        let mut listing = self.listings.get(&self.pair, self.around, self.selection)?;
        self.own.iter().for_each(|own| listing.add_own(query, own));
        self.ridden.iter().for_each(|ridden| listing.add_ridden(ridden));
        Ok(listing)
    }
}

impl JourneysQuestion {
    /// Whether the engine is another than that of the `last` question through no doing of the user's.
    pub fn has_fresh_live_data(&self, last: &Self) -> bool {
        let [now, before] = [self, last]
            .map(|question| question.pair.engine.changes().iter().filter(|change| !matches!(change, Change::Live(_))));
        self.pair.engine != last.pair.engine && self.is_flipped == last.is_flipped && now.eq(before)
    }

    /// The date that was chosen.
    pub fn date(&self) -> NaiveDate {
        self.around.date(self.pair.query())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OtherRunQuestion {
    pub pair: Pair,
    pub journey: Journey,
    /// Counts the journey's rides.
    pub ride: usize,
    pub step: Step,
}

impl Question for OtherRunQuestion {
    type Answer = Option<Journey>;

    fn answer(&self, _: &Progress) -> Self::Answer {
        transfers::with_other_run(self.pair.query(), &self.journey, self.ride, self.step)
    }
}
