//! The one clock that all views follow.

use std::ops::RangeInclusive;
use std::time::Duration;

use chrono::NaiveDateTime;

use super::planner::Planner;
use crate::advice::vehicles::Crowding;
use crate::timetable::Moment;
use crate::tui::input::action::View;
use crate::tui::message::Timer;
use crate::tui::state::speed::Speed;

/// What moves the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pace {
    /// There is only the chosen date and time.
    Off,
    RealTime,
    Running,
    Paused,
}

/// Lists and countdowns change no more often than this, however fast the clock runs.
pub(crate) const LIST_FRAME: Duration = Duration::from_millis(250);

pub(crate) struct ClockState {
    pub pace: Pace,
    pub speed: Speed,
    /// It means nothing while the clock is off.
    pub at: Moment,
    /// The part of a second by which the clock is past `at`.
    pub fraction: Duration,
    /// The search's date and time as the clock last saw or set them. Any other is the user's choice.
    pub chosen: NaiveDateTime,
    /// The times to which it has moved the search since the user last chose one.
    pub passed: RangeInclusive<Moment>,
    /// The real time since it last moved the search.
    pub rested: Duration,
}

impl ClockState {
    pub fn new(pace: Pace, at: Moment, chosen: NaiveDateTime) -> Self {
        let passed = minute_of(at)..=minute_of(at);
        Self { pace, speed: Speed::USUAL, at, fraction: Duration::ZERO, chosen, passed, rested: Duration::ZERO }
    }

    pub fn is_on(&self) -> bool {
        self.pace != Pace::Off
    }

    /// Whether it keeps a time of its own, rather than the real one.
    pub fn is_played(&self) -> bool {
        matches!(self.pace, Pace::Running | Pace::Paused)
    }

    /// Whether two times of a question differ only because the clock has moved.
    pub fn has_moved(&self, from: Moment, to: Moment) -> bool {
        self.is_on() && from != to && self.passed.contains(&from) && self.passed.contains(&to)
    }
}

/// The start of the minute.
pub(crate) fn minute_of(moment: Moment) -> Moment {
    Moment(moment.0 - moment.0.rem_euclid(60))
}

impl Planner {
    /// The clock's instant, or the chosen date and time while it is off.
    pub fn present(&self) -> Moment {
        if self.clock.is_on() { self.clock.at } else { self.search.start_on(self.timetable(), self.search.date) }
    }

    /// How full the vehicles are.
    pub fn crowding(&self) -> Crowding<'_> {
        self.changes.live.crowding(self.now, self.present())
    }

    /// A running clock waits for a dialog, so that nothing slips away from under it.
    pub fn is_clock_running(&self) -> bool {
        self.clock.pace == Pace::Running && self.dialogs.is_empty()
    }

    pub fn clock_timer(&self) -> Option<Timer> {
        let shows_vehicles = self.view == View::Live;
        let frame = self.clock.speed.frame();
        match self.clock.pace {
            Pace::RealTime if shows_vehicles => Some(Timer::Redraw(Duration::from_secs(1))),
            Pace::RealTime => Some(Timer::Redraw(Duration::from_secs(60 - self.now.0.rem_euclid(60).cast_unsigned()))),
            _ if !self.is_clock_running() => None,
            _ => Some(Timer::Clock(if shows_vehicles { frame } else { frame.max(LIST_FRAME) })),
        }
    }

    /// The other views are about whole days, and their answers take too long to be asked for every minute.
    pub fn view_follows_clock(&self) -> bool {
        !matches!(self.view, View::Season | View::Reach | View::Year)
    }
}
