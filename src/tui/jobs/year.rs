//! What is seasonal in the whole network.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use super::{Background, Question};
use crate::advice::year::{Candidates, Choice, Year};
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

/// Which journey shows the selected finding.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ExampleQuestion {
    pub world: Shared<World>,
    pub candidates: Candidates,
}

impl Question for ExampleQuestion {
    type Answer = Option<Choice>;
    const IS_QUICK: bool = false;

    fn answer(&self, progress: &Progress) -> Option<Choice> {
        static POOL: Background = Background::new();
        POOL.run(|| self.candidates.choose(&self.world.scheduled, &self.world.places, progress))
    }
}
