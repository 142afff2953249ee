//! The Season view's keys.

use chrono::NaiveDate;

use super::cycled;
use crate::advice::around::Timing;
use crate::advice::season::Measure;
use crate::tui::input::action::{Action, View};
use crate::tui::jobs::Answered;
use crate::tui::jobs::day::DayQuestion;
use crate::tui::model::Planner;
use crate::tui::paint::calendar::{add_months, chart_column, first_of_month};
use crate::tui::state::search::whole_minute;

impl Planner {
    pub(super) fn act_in_season(&mut self, action: Action) -> bool {
        match action {
            Action::Left => self.step_days(-1),
            Action::Right => self.step_days(1),
            Action::Up => self.step_chart_row(-1),
            Action::Down => self.step_chart_row(1),
            Action::PageUp => self.go_to(add_months(self.search.date, -12)),
            Action::PageDown => self.go_to(add_months(self.search.date, 12)),
            Action::First => self.go_to(*self.timetable().span().start()),
            Action::Last => self.go_to(*self.timetable().span().end()),
            Action::Switch => self.season.measure = Some(cycled(&Measure::ALL, self.season.measure(), 1)),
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

    fn go_to_differing_day(&mut self, is_forward: bool) {
        let (days, span, date) = (&self.season.days, self.timetable().span(), self.search.date);
        let signature = |date: &NaiveDate| days.get(date).map(|day| day.signature);
        let onward =
            std::iter::successors(Some(date), |date| if is_forward { date.succ_opt() } else { date.pred_opt() });
        let found = onward
            .take_while(|other| span.contains(other))
            .find(|other| signature(other).is_none() || signature(other) != signature(&date));
        match found {
            Some(found) if days.contains_key(&found) => self.go_to(found),
            Some(_) => self.refuse("Those days are still being worked out"),
            None => {
                self.refuse(format!("Every {} day has the same journeys", if is_forward { "later" } else { "earlier" }))
            }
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
