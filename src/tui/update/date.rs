//! The date picker, and dates as they are typed into the planner.

use std::ops::RangeInclusive;

use chrono::{NaiveDate, NaiveTime};
use tui_input::Input;

use crate::advice::listing::Timing;
use crate::app::input::typed;
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{DateDialog, Dialog};
use crate::tui::paint::calendar::add_months;
use crate::tui::state::search::whole_minute;

/// Reads a date, a time, or both in either order. Weekdays and `+3` count from `base`.
fn date_and_time(
    text: &str,
    base: NaiveDate,
    span: &RangeInclusive<NaiveDate>,
) -> Result<(Option<NaiveDate>, Option<NaiveTime>), String> {
    let words: Vec<&str> = text.split_whitespace().filter(|word| !word.eq_ignore_ascii_case("at")).collect();
    let date = |words: &[&str]| typed::date(&words.join(" "), base, span);
    let time = |words: &[&str]| typed::time(&words.join(" "));
    let alone = date(&words).map(|date| (Some(date), None));
    alone.or_else(|as_date| {
        let mut splits =
            (1..words.len()).rev().map(|cut| words.split_at(cut)).flat_map(|(one, other)| [(one, other), (other, one)]);
        let both = splits.find_map(|(day, hour)| Some((Some(date(day).ok()?), Some(time(hour).ok()?))));
        both.map_or_else(|| time(&words).map(|time| (None, Some(time))), Ok)
            .map_err(|as_time| if text.contains(':') { as_time } else { as_date })
    })
}

impl Planner {
    pub(super) fn open_date_picker(&mut self) {
        self.dialogs.push(Dialog::Date(DateDialog {
            input: Input::default(),
            fault: None,
            grid: (self.search.date, self.search.time),
            before: self.search.clone(),
        }));
    }

    pub(super) fn act_in_date_picker(&mut self, action: Action) {
        let fault = self.settle_typed_date().err();
        if action == Action::Accept {
            match self.dialogs.last_mut() {
                Some(Dialog::Date(dialog)) if fault.is_some() => dialog.fault = fault,
                _ => drop(self.dialogs.pop()),
            }
            return;
        }
        match action {
            Action::Left => self.step_days(-1),
            Action::Right => self.step_days(1),
            Action::Up => self.step_days(-7),
            Action::Down => self.step_days(7),
            Action::StepDays(days) => self.step_days(days.into()),
            Action::PageUp => self.go_to(add_months(self.search.date, -1)),
            Action::PageDown => self.go_to(add_months(self.search.date, 1)),
            _ => {}
        }
        if let Some(Dialog::Date(dialog)) = self.dialogs.last_mut() {
            (dialog.input, dialog.fault, dialog.grid) = (Input::default(), None, (self.search.date, self.search.time));
        }
    }

    /// The views follow the text as soon as it can be read.
    pub(super) fn follow_typed_date(&mut self) {
        let _half_typed = self.apply_typed_date();
        if let Some(Dialog::Date(dialog)) = self.dialogs.last_mut() {
            dialog.fault = None;
        }
    }

    /// Text that stays unreadable sets nothing, though its start may have: the 3 of `31 feb` is a time.
    pub(super) fn settle_typed_date(&mut self) -> Result<(), String> {
        let outcome = self.apply_typed_date();
        if let (Err(_), Some(Dialog::Date(dialog))) = (&outcome, self.dialogs.last()) {
            ((self.search.date, self.search.time), self.search.timing) = (dialog.grid, dialog.before.timing);
        }
        outcome
    }

    fn apply_typed_date(&mut self) -> Result<(), String> {
        let Some(Dialog::Date(dialog)) = self.dialogs.last() else { return Ok(()) };
        let (text, span) = (dialog.input.value().trim(), self.timetable().span());
        let now = self.timetable().zone_at(&self.search.from.place).local(self.now);
        // In a timetable of other years, `tomorrow` can only mean the day after the chosen one.
        let base = if span.contains(&now.date_naive()) { now.date_naive() } else { dialog.before.date };
        let (date, time) = match text.to_lowercase().as_str() {
            "" => (None, None),
            "now" => (Some(now.date_naive()), Some(whole_minute(now.time()))),
            "today" => (Some(now.date_naive()), None),
            _ => date_and_time(text, base, &span)?,
        };
        // What an earlier state of the text set does not outlast it.
        let (date, timing) = (date.unwrap_or(dialog.grid.0), dialog.before.timing);
        self.check_inside(date)?;
        self.search.timing = if time.is_some() && timing == Timing::LastOfDay { Timing::LeaveAfter } else { timing };
        self.search.time = time.unwrap_or(dialog.grid.1);
        self.go_to(date);
        Ok(())
    }

    fn check_inside(&self, date: NaiveDate) -> Result<NaiveDate, String> {
        let fault = || {
            format!(
                "{} is outside the timetable, which runs from {}",
                format::date(date),
                format::span(self.timetable())
            )
        };
        self.timetable().span().contains(&date).then_some(date).ok_or_else(fault)
    }

    /// Reads `4 jul`, `4 jul to 9 jul` or `to +6`. The start counts from the chosen date, and the end from the start.
    pub(super) fn typed_range(&self, text: &str) -> Result<(NaiveDate, NaiveDate), String> {
        let span = self.timetable().span();
        let text = format!(" {} ", text.to_lowercase().replace("..", " to "));
        let (start, end) = text.split_once(" to ").unwrap_or((&text, ""));
        let read = |text: &str, base| match text.trim() {
            "" => Ok(base),
            "end" => Ok(*span.end()),
            text => self.check_inside(typed::date(text, base, &span)?),
        };
        let first = read(start, self.search.date)?;
        let last = read(end, first)?;
        if last < first { Err("the last day is before the first".to_owned()) } else { Ok((first, last)) }
    }
}
