//! The date picker, and dates as they are typed into the planner.

use std::ops::RangeInclusive;

use chrono::NaiveDate;
use tui_input::Input;

use crate::advice::around::Timing;
use crate::app::input::start;
use crate::app::input::typed::{self, TimeOfDay, When};
use crate::app::text::format;
use crate::tui::input::action::Action;
use crate::tui::input::keys::key_for;
use crate::tui::model::dialog::{DateDialog, Dialog};
use crate::tui::model::{Planner, Tone};
use crate::tui::paint::calendar::add_months;

/// Reads a date, a time, or both in either order. Weekdays and `+3` count from `base`.
fn date_and_time(text: &str, base: NaiveDate, span: &RangeInclusive<NaiveDate>) -> Result<When, String> {
    typed::date_or_both(text, base, span).or_else(|as_date| {
        typed::time_or_both(text, base, span).map_err(|as_time| if text.contains(':') { as_time } else { as_date })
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
        if let Some(remark) = outcome? {
            self.tell(Tone::Remark, remark);
        }
        Ok(())
    }

    /// Returns a remark if the text may not mean what the user thinks.
    fn apply_typed_date(&mut self) -> Result<Option<String>, String> {
        let Some(Dialog::Date(dialog)) = self.dialogs.last() else { return Ok(None) };
        let (text, span) = (dialog.input.value().trim(), self.timetable().span());
        let now = self.timetable().zone_at(&self.search.from.place).local(self.now);
        // In a timetable of other years, `tomorrow` can only mean the day after the chosen one.
        let base = if span.contains(&now.date_naive()) { now.date_naive() } else { dialog.before.date };
        let When { date, time } = match typed::plain(text).as_str() {
            "" => When::default(),
            "now" => When { date: Some(now.date_naive()), time: Some(TimeOfDay::Now) },
            "today" => When { date: Some(now.date_naive()), time: None },
            _ => date_and_time(text, base, &span)?,
        };
        // What an earlier state of the text set does not outlast it.
        let day = self.check_inside(date.unwrap_or(dialog.grid.0))?;
        let timing = match dialog.before.timing {
            Timing::LastOfDay if time.is_some() => Timing::LeaveAfter,
            timing => timing,
        };
        let wall = time.map_or(day.and_time(dialog.grid.1), |time| start::meant(time, timing).on(day, now.time()));
        self.go_to(day);
        self.search.timing = timing;
        self.search.set_clocks(wall, self.world.timetable());

        let zone = self.world.timetable().zone_at(&self.search.from.place);
        let moment = zone.moment(wall);
        if date.is_none() && time.is_some() && start::is_over_for_today(zone, moment, self.now) {
            let fact = start::has_passed(self.user.settings.clock, zone, moment);
            return Ok(Some(format!("{fact}; {} steps to tomorrow", key_for(Action::StepDays(1)))));
        }
        Ok(None)
    }

    fn check_inside(&self, date: NaiveDate) -> Result<NaiveDate, String> {
        let fault = || {
            let takeover = self.user.entry().and_then(|entry| entry.added.as_ref()?.takeover);
            let next = takeover.map(|date| format!("; the next edition takes over on {}", format::date(date)));
            let (date, span) = (format::date(date), format::span(self.timetable()));
            format!("{date} is outside the timetable, which runs from {span}{}", next.unwrap_or_default())
        };
        self.timetable().span().contains(&date).then_some(date).ok_or_else(fault)
    }

    /// Reads `4 jul`, `4 jul to 9 jul` or `to +6`. The start counts from the chosen date, and the end from the start.
    pub(super) fn typed_range(&self, text: &str) -> Result<(NaiveDate, NaiveDate), String> {
        let span = self.timetable().span();
        let text = format!(" {} ", typed::plain(text).replace("..", " to "));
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
