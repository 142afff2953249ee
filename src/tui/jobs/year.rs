//! What is seasonal in the whole network.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::Question;
use crate::advice::year::Year;
use crate::app::report::season::year::{Overview, Wording};
use crate::base::progress::Progress;
use crate::tui::state::shared::Shared;
use crate::tui::state::world::World;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct YearQuestion {
    pub world: Shared<World>,
    pub dates: RangeInclusive<NaiveDate>,
}

impl Question for YearQuestion {
    type Answer = Overview;

    fn answer(&self, _: &Progress) -> Overview {
        let (timetable, index) = (self.world.timetable(), &self.world.places);
        Overview::new(
            &Year::of(timetable, index, &self.world.doubts, self.dates.clone()),
            &Wording::new(timetable, index),
        )
    }
}
