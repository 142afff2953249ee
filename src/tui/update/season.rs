//! The Season view's keys.

use chrono::{NaiveDate, NaiveDateTime};

use super::cycled;
use crate::advice::around::Timing;
use crate::advice::season::{Measure, Scale};
use crate::tui::input::action::{Action, View};
use crate::tui::jobs::day::DayQuestion;
use crate::tui::jobs::season::SeasonNews;
use crate::tui::jobs::{Answered, Pair};
use crate::tui::model::Planner;
use crate::tui::model::season::Survey;
use crate::tui::paint::calendar::{add_months, chart_column, first_of_month};
use crate::tui::state::search::whole_minute;

const NO_DAYS_YET: &str = "The days of the season are not known yet";

impl Planner {
    pub(super) fn act_in_season(&mut self, action: Action) -> bool {
        let shows_hours = self.season.shows_hours;
        let column_days = if shows_hours && self.season.is_by_week { 7 } else { 1 };
        match action {
            Action::Hours => self.season.shows_hours = !shows_hours,
            Action::More | Action::Less => {
                self.season.shows_hours = true;
                self.season.is_by_week = action == Action::Less;
            }
            Action::Up if shows_hours => self.act_anywhere(Action::StepMinutes(-30)),
            Action::Down if shows_hours => self.act_anywhere(Action::StepMinutes(30)),
            Action::Back | Action::Switch if shows_hours && !self.days.is_playing => self.season.shows_hours = false,
            Action::Accept if shows_hours => {
                self.search.timing = Timing::LeaveAfter;
                self.show(View::Plan);
            }
            Action::Left => self.step_days(-column_days),
            Action::Right => self.step_days(column_days),
            Action::Up => self.step_chart_row(-1),
            Action::Down => self.step_chart_row(1),
            Action::PageUp => self.go_to(add_months(self.search.date, -12)),
            Action::PageDown => self.go_to(add_months(self.search.date, 12)),
            Action::First => self.go_to(*self.timetable().span().start()),
            Action::Last => self.go_to(*self.timetable().span().end()),
            Action::Switch => self.switch_measure(),
            Action::Differing(direction) => self.go_to_differing_day(direction > 0),
            Action::Scroll(rows) => self.season.scroll.by(rows.into()),
            Action::Accept => self.show(View::Plan),
            Action::Back if self.days.pinned.is_some() && !self.days.is_playing => self.days.pinned = None,
            _ => return false,
        }
        true
    }

    /// To the day above or below on the wall chart: the same weekday, as near as the month allows.
    fn step_chart_row(&mut self, months: i32) {
        let column = |date: NaiveDate| chart_column(date, self.user.settings.first_weekday);
        let first = first_of_month(add_months(self.search.date, months));
        let days = first.iter_days().take_while(|&date| date < add_months(first, 1));
        self.go_to(days.min_by_key(|&date| column(date).abs_diff(column(self.search.date))).unwrap_or(first));
    }

    pub(super) fn go_to_minute(&mut self, minute: NaiveDateTime) {
        self.go_to(minute.date());
        self.search.time = minute.time();
    }

    fn switch_measure(&mut self) {
        let Some(Ok(survey)) = &mut self.season.answer else { return self.refuse(NO_DAYS_YET) };
        let measure = cycled(&Measure::ALL, survey.scale.measure, 1);
        survey.scale = Scale::new(&survey.season, measure);
        self.season.measure = Some(measure);
    }

    fn go_to_differing_day(&mut self, is_forward: bool) {
        let Some(survey) = self.season.survey() else { return self.refuse(NO_DAYS_YET) };
        let signature = |date| survey.season.day(date).map(|day| day.summary.signature);
        let date = self.search.date;
        let mut onward =
            std::iter::successors(Some(date), |date| if is_forward { date.succ_opt() } else { date.pred_opt() });
        let differing = onward.find(|&other| signature(other) != signature(date));
        match differing.filter(|&other| signature(other).is_some()) {
            Some(found) => self.go_to(found),
            None => {
                self.refuse(format!("Every {} day has the same journeys", if is_forward { "later" } else { "earlier" }))
            }
        }
    }

    pub(super) fn receive_season(&mut self, pair: &Pair, news: SeasonNews) {
        let state = &mut self.season;
        if !state.asked.as_ref().is_some_and(|(asked, progress)| asked == pair && !progress.is_cancelled()) {
            return;
        }
        state.is_awaited = false;
        match news {
            SeasonNews::Days(season, sentences) => {
                let scale = Scale::new(&season, state.measure.unwrap_or_else(|| Measure::most_telling(&season)));
                state.answer = Some(Ok(Survey { season, scale, sentences }));
            }
            SeasonNews::Explained(sentences) => {
                if let Some(Ok(survey)) = &mut state.answer {
                    survey.sentences = sentences;
                }
            }
            SeasonNews::Failed(error) => state.answer = Some(Err(error)),
        }
    }

    pub(super) fn receive_day(&mut self, answered: Answered<DayQuestion>) {
        if self.season.day.held.as_ref().is_none_or(|(last, _)| !last.pair.has_same_ends(&answered.0.pair)) {
            self.season.scroll = Default::default();
        }
        self.season.day.held = Some(answered);
    }

    pub(super) fn plan_journey_of_day(&mut self, index: usize) {
        if let Some((row, _)) = self.season.day.answer().and_then(|day| day.as_ref().ok()?.rows.get(index)) {
            let departure = self.timetable().zone_at(&self.search.from.place).local(row.journey.departure);
            (self.search.time, self.search.timing) = (whole_minute(departure.time()), Timing::LeaveAfter);
            self.go_to(departure.date_naive());
            self.show(View::Plan);
        }
    }
}
