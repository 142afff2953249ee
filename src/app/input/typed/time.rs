//! Times of day.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use super::text::{number, plain};
use crate::timetable::Seconds;

/// A time of day as it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeOfDay {
    Clock(NaiveTime),
    Now,
    /// The word, which is the start of the day to leave at and its end [as a limit](Self::as_limit).
    Midnight,
    /// `24:00`.
    EndOfDay,
}

impl TimeOfDay {
    /// What it means after "by" or "until".
    pub fn as_limit(self) -> Self {
        if self == Self::Midnight { Self::EndOfDay } else { self }
    }

    /// What the clocks show at this time of `date`, if they show `now` at present.
    pub fn on(self, date: NaiveDate, now: NaiveTime) -> NaiveDateTime {
        match self {
            Self::Clock(time) => date.and_time(time),
            Self::Now => date.and_time(now.with_second(0).unwrap_or(now)),
            Self::Midnight => date.and_time(NaiveTime::MIN),
            Self::EndOfDay => date.succ_opt().unwrap_or(date).and_time(NaiveTime::MIN),
        }
    }
}

/// Reads `8:05`, `08:05:30`, `0805`, `8.05`, `8h05`, `8時05分`, `8`, `8pm`, `8:05 a.m.`, `24:00`, `noon`, `midnight` or
/// `now`.
pub(crate) fn time(text: &str) -> Result<TimeOfDay, String> {
    let found = match plain(text).as_str() {
        "now" => Some(TimeOfDay::Now),
        "midnight" => Some(TimeOfDay::Midnight),
        "noon" | "midday" => on_the_clock("12"),
        typed => on_the_clock(typed),
    };
    found.ok_or_else(|| format!("{text:?} is not a time of day; write it as 08:05, 8 or 8:05pm"))
}

/// Reads a time from the start of a service day, whose hour may pass 24.
pub(crate) fn service_time(text: &str) -> Result<Seconds, String> {
    if let Some(time) = Seconds::parse_clock(&plain(text)) {
        return Ok(time);
    }
    match time(text)? {
        TimeOfDay::Clock(time) => Ok(Seconds(time.num_seconds_from_midnight().cast_signed())),
        TimeOfDay::Midnight => Ok(Seconds::ZERO),
        TimeOfDay::EndOfDay => Ok(Seconds::DAY),
        TimeOfDay::Now => Err("give the time in figures, such as 08:05".to_owned()),
    }
}

fn on_the_clock(typed: &str) -> Option<TimeOfDay> {
    let (digits, suffix) = typed.split_at(typed.rfind(|sign: char| sign.is_ascii_digit())? + 1);
    let two_digits = |digits: &str| if digits.len() == 2 { number(digits) } else { None };
    let (hour, minute, second) = match digits.split([':', '.', 'h', '時']).collect::<Vec<_>>()[..] {
        [hour] if hour.len() <= 2 => (number(hour)?, 0, 0),
        [packed] if packed.len() <= 4 => (number(packed)? / 100, number(packed)? % 100, 0),
        [hour, minute] => (number(hour)?, two_digits(minute)?, 0),
        [hour, minute, second] => (number(hour)?, two_digits(minute)?, two_digits(second)?),
        _ => return None,
    };
    let in_half_from = |start| (1..=12).contains(&hour).then_some(start + hour % 12);
    let hour = match suffix.replace(['.', ' '], "").as_str() {
        "" | "h" | "時" => hour,
        "分" if digits.contains('時') => hour,
        "am" | "a" => in_half_from(0)?,
        "pm" | "p" => in_half_from(12)?,
        _ => return None,
    };
    match (hour, minute, second) {
        (24, 0, 0) => Some(TimeOfDay::EndOfDay),
        _ => NaiveTime::from_hms_opt(hour, minute, second).map(TimeOfDay::Clock),
    }
}
