//! The state of the Season view, whose days also shade the other calendars.

use chrono::NaiveDate;

use crate::advice::season::{Grade, Measure, Scale, Season};
use crate::app::report::season::Sentence;
use crate::base::progress::Progress;
use crate::engine::QueryError;
use crate::tui::jobs::day::DayQuestion;
use crate::tui::jobs::{Pair, Slot};
use crate::tui::state::cursor::Scroll;

#[derive(Default)]
pub(crate) struct SeasonState {
    /// What is being worked out or has been, with the means to stop it.
    pub asked: Option<(Pair, Progress)>,
    /// Whether the days that were asked for are still to come.
    pub is_awaited: bool,
    /// That of an earlier list of changes stays until it is replaced.
    pub answer: Option<Result<Survey, QueryError>>,
    /// `None` until the user chooses one.
    pub measure: Option<Measure>,
    /// Time of day against date, in place of the calendar.
    pub shows_hours: bool,
    /// The hours have a column for each week, not for each day.
    pub is_by_week: bool,
    pub day: Slot<DayQuestion>,
    pub scroll: Scroll,
}

pub(crate) struct Survey {
    pub season: Season,
    pub scale: Scale,
    pub sentences: Vec<Sentence>,
}

impl SeasonState {
    pub fn survey(&self) -> Option<&Survey> {
        self.answer.as_ref()?.as_ref().ok()
    }

    /// `None` for a day that is not known.
    pub fn grade(&self, date: NaiveDate) -> Option<Grade> {
        let survey = self.survey()?;
        Some(survey.scale.grade(survey.season.day(date)?))
    }

    /// The search, while it goes on.
    pub fn progress(&self) -> Option<&Progress> {
        let (_, progress) = self.asked.as_ref()?;
        (self.is_awaited && !progress.is_cancelled()).then_some(progress)
    }
}
