//! The keys that work in every view.

use chrono::{NaiveDate, NaiveTime, TimeDelta};

use super::cycled;
use crate::advice::around::Timing;
use crate::app::text::format;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::tui::input::action::{Action, View};
use crate::tui::message::{Effect, Reply};
use crate::tui::model::clock::Pace;
use crate::tui::model::dialog::{Dialog, Leaving, OptionsDialog, PickerPurpose, PromptPurpose};
use crate::tui::model::{Planner, Tone};
use crate::tui::state::launch::Launch;
use crate::tui::state::search::whole_minute;

impl Planner {
    pub(super) fn act_anywhere(&mut self, action: Action) {
        match action {
            Action::Show(view) => self.show(view),
            Action::NextView(steps) => self.show(cycled(&View::ALL, self.view, steps.into())),
            Action::Back if self.days.is_playing => self.days.is_playing = false,
            Action::Back if self.view == View::Plan && self.clock.is_played() => self.stop_clock(),
            Action::Back => self.show(View::Plan),
            Action::Palette => self.open_palette(),
            Action::Help => self.dialogs.push(Dialog::Help(Default::default())),
            Action::Quit => self.leave(Leaving::Quit),
            Action::Suspend => self.outbox.effects.push(Effect::Suspend),
            Action::Alerts => self.open_alerts(),
            Action::Timetables => self.open_picker(PickerPurpose::Timetable),
            Action::FindTimetable => self.open_find(String::new()),
            Action::UpdateTimetable => self.update_timetable(),
            Action::Streets => self.offer_streets(),
            Action::LiveData => self.offer_live_data(),

            Action::From => self.open_picker(PickerPurpose::From),
            Action::To => self.open_picker(PickerPurpose::To),
            Action::Recent => self.open_picker(PickerPurpose::Recent),
            Action::Favourite => self.open_favourites(),
            Action::Swap => {
                std::mem::swap(&mut self.search.from, &mut self.search.to);
                self.remember_search();
            }
            Action::Calendar => self.open_date_picker(),
            Action::StepDays(days) => self.step_days(days.into()),
            Action::StepMinutes(minutes) => self.step_minutes(minutes.into()),
            Action::Now => self.go_to_now(),
            Action::Timing => self.search.timing = cycled(&Timing::ALL, self.search.timing, 1),
            Action::NearestDay => self.go_to_nearest_day(),
            Action::Options => self.dialogs.push(Dialog::Options(OptionsDialog::default())),
            Action::Pin => self.days.pinned = (self.days.pinned != Some(self.search.date)).then_some(self.search.date),
            Action::Play => self.toggle_play(),
            Action::RunClock | Action::Speed(_) | Action::StepClock(_) | Action::Ride => self.act_on_clock(action),

            Action::CloseStop => self.open_picker(PickerPurpose::StopToClose),
            Action::SuspendLine => self.open_picker(PickerPurpose::LineToSuspend),
            Action::AddTrip => self.open_trip(),
            Action::AddLine => self.open_line(),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::Flip => self.flip(),
            Action::Simulate => self.toggle_simulation(),
            Action::Save if self.changes.history.entries().is_empty() => self.refuse("There are no changes to save"),
            Action::Save => self.open_prompt(PromptPurpose::SaveScenario(None)),
            Action::Load => self.leave(Leaving::LoadScenario),
            _ => {}
        }
    }

    pub(super) fn show(&mut self, view: View) {
        self.point.picked.take_if(|_| view != self.view);
        self.view = view;
        self.days.is_playing &= matches!(view, View::Season | View::Reach);
    }

    /// Goes to a date, or as near to it as the timetable allows.
    pub(super) fn go_to(&mut self, date: NaiveDate) {
        let span = self.timetable().span();
        let inside = date.clamp(*span.start(), *span.end());
        if inside != date {
            self.refuse(format!("The timetable runs from {}", format::span(self.timetable())));
        }
        (self.search.date, self.days.is_guessed) = (inside, false);
    }

    pub(super) fn step_days(&mut self, days: i64) {
        self.go_to(self.search.date + TimeDelta::days(days));
    }

    fn step_minutes(&mut self, minutes: i64) {
        let next = self.search.next_round_time(minutes);
        self.go_to(next.date());
        if self.search.date == next.date() {
            self.search.time = next.time();
        }
        if self.search.timing == Timing::LastOfDay {
            self.search.timing = Timing::LeaveAfter;
        }
    }

    fn go_to_now(&mut self) {
        let now = self.timetable().zone_at(&self.search.from.place).local(self.now);
        (self.search.time, self.search.timing) = (whole_minute(now.time()), Timing::LeaveAfter);
        if self.timetable().span().contains(&now.date_naive()) {
            self.set_clock(Pace::RealTime, self.now);
        } else {
            self.refuse(format!("Today is outside the timetable, which runs from {}", format::span(self.timetable())));
        }
    }

    fn go_to_nearest_day(&mut self) {
        match self.day_with_answer() {
            Some(Some(date)) => {
                self.go_to(date);
                // The day's only journey may lie on the other side of the chosen time.
                if matches!(self.view, View::Plan | View::Board) {
                    (self.search.time, self.search.timing) = (NaiveTime::MIN, Timing::LeaveAfter);
                }
            }
            None if self.days.nearest.asked.is_some() => self.refuse("Still looking for a day with a journey"),
            _ => self.refuse("There is no better day to go to"),
        }
    }

    fn toggle_play(&mut self) {
        self.days.is_playing = !self.days.is_playing;
        if self.days.is_playing && self.search.date == *self.timetable().span().end() {
            self.go_to(*self.timetable().span().start());
        }
    }

    pub(super) fn play_on(&mut self) {
        if self.days.is_playing && self.dialogs.is_empty() && !self.waits_for_reach_year() {
            self.step_days(1);
            self.days.is_playing = self.search.date < *self.timetable().span().end();
        }
    }

    /// Takes a step that drops the changes, after asking if any are unsaved.
    pub(super) fn leave(&mut self, leaving: Leaving) {
        if self.changes.history.is_unsaved() {
            self.changes.simulation.is_on = false;
            self.dialogs.push(Dialog::Unsaved(leaving));
        } else {
            self.leave_now(leaving);
        }
    }

    pub(super) fn leave_now(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Quit => self.outbox.effects.push(Effect::Quit(Ok(()))),
            Leaving::Open(known) => {
                self.outbox.next_timetable =
                    Some(Launch { recipe: known.recipe(), sources: known.sources, ..Launch::default() })
            }
            Leaving::Add(chosen) => {
                self.outbox.next_timetable = Some(Launch { chosen: Some(chosen), ..Launch::default() })
            }
            Leaving::NextEdition => self.outbox.next_edition = self.edition.take_ready(),
            Leaving::LoadScenario => self.open_prompt(PromptPurpose::LoadScenario),
        }
    }

    /// Changes what is remembered of this timetable: here at once, and in the file when a worker gets to it.
    pub(super) fn remember(&mut self, edit: impl Fn(&mut KnownTimetable) + Send + 'static) {
        edit(self.user.data.put_first(&self.user.known));
        self.restore_favourites();
        let known = self.user.known.clone();
        self.keep(move || UserData::update(&known, edit));
    }

    /// Writes to the settings or the favourites, and reports a failure.
    pub(super) fn keep(&mut self, write: impl FnOnce() -> anyhow::Result<()> + Send + 'static) {
        let job = self.job(move |reply| write().unwrap_or_else(|error| reply(Reply::NotKept(format!("{error:#}")))));
        self.outbox.effects.push(Effect::Keep(job));
    }

    /// A file that stays broken is reported once, not after every search.
    pub(super) fn receive_not_kept(&mut self, cause: String) {
        if !self.user.reported.contains(&cause) {
            self.tell(Tone::Fault, format!("Not kept for next time: {cause}"));
            self.user.reported.push(cause);
        }
    }

    pub(super) fn remember_search(&mut self) {
        if self.search.from.place != self.search.to.place {
            let (from, to) = (self.search.from.saved(self.timetable()), self.search.to.saved(self.timetable()));
            self.remember(move |known| known.add_search(from.clone(), to.clone()));
        }
    }

    pub(super) fn restore_favourites(&mut self) {
        let finder = self.finder();
        let restored = finder
            .favourites
            .iter()
            .filter_map(|favourite| Some((favourite.label.clone(), finder.restore(&favourite.place)?)));
        self.user.favourites = restored.collect();
    }
}
