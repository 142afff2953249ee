//! The days of a season as they come in, and the scale that shades them.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::advice::season::{Counted, Measure, Scale};
use crate::app::report::season::Clause;
use crate::base::progress::Progress;
use crate::engine::{DaySummary, QueryError};
use crate::timetable::{Seconds, Zone};
use crate::tui::jobs::day::DayQuestion;
use crate::tui::jobs::{Pair, Slot};
use crate::tui::state::cursor::Scroll;

#[derive(Default)]
pub(crate) struct SeasonState {
    /// What is being worked out or has been, with the means to stop it.
    pub asked: Option<(Pair, Progress)>,
    /// Those of an earlier list of changes stay until they are replaced.
    pub days: BTreeMap<NaiveDate, DaySummary>,
    /// How many of them answer what was asked.
    pub fresh: usize,
    /// The time on foot, if the two places are one walk apart.
    pub walk: Option<Seconds>,
    pub pattern: Option<Result<Vec<Clause>, QueryError>>,
    /// `None` until the user chooses one.
    pub measure: Option<Measure>,
    pub day: Slot<DayQuestion>,
    pub scroll: Scroll,
}

impl SeasonState {
    /// The user's choice, or else what suits the season once all of it is known.
    pub fn measure(&self) -> Measure {
        let fitting = || self.pattern.as_ref().map(|_| Measure::most_telling(self.days.values()));
        self.measure.or_else(fitting).unwrap_or(Measure::Journeys)
    }

    pub fn scale(&self, zone: &Zone) -> Scale {
        let counted = self.pattern.as_ref().map(|_| Counted::among(self.days.values())).unwrap_or_default();
        Scale::new(self.days.values(), self.measure(), counted, self.walk.is_some(), zone)
    }
}
