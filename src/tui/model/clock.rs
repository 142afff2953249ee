//! The one clock that all views follow.

use std::ops::RangeInclusive;
use std::time::Duration;

use chrono::NaiveDateTime;

use crate::timetable::Moment;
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
