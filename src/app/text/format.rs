//! Times, dates, lengths of time and lists as people read them.

use chrono::{NaiveDate, Timelike};

use crate::advice::times;
pub(crate) use crate::advice::times::duration;
use crate::engine::{Journey, Leg, Walk};
use crate::timetable::{Moment, Seconds, Timetable, Zone};

/// How times of day are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Clock {
    #[default]
    Hours24,
    Hours12,
}

impl Clock {
    /// `08:05` or ` 8:05am`, always [`width`](Self::width) columns wide.
    pub fn time(self, time: impl Timelike) -> String {
        let (is_afternoon, hour) = time.hour12();
        match self {
            Self::Hours24 => format!("{:02}:{:02}", time.hour(), time.minute()),
            Self::Hours12 => format!("{hour:2}:{:02}{}", time.minute(), if is_afternoon { "pm" } else { "am" }),
        }
    }

    /// The hour alone: `08` or ` 8am`.
    pub fn hour(self, time: impl Timelike) -> String {
        self.time(time.with_minute(0).unwrap_or(time)).replace(":00", "")
    }

    /// The time in `zone`, followed by `+1` or `-1` if its date is not `date`.
    pub fn time_on(self, date: NaiveDate, zone: &Zone, moment: Moment) -> String {
        let local = zone.local(moment);
        match (local.date_naive() - date).num_days() {
            0 => self.time(local),
            days => format!("{}{days:+}", self.time(local)),
        }
    }

    pub fn width(self) -> usize {
        self.time(chrono::NaiveTime::MIN).len()
    }
}

/// `Fri 1 Oct 2021`.
pub(crate) fn date(date: NaiveDate) -> String {
    date.format("%a %-d %b %Y").to_string()
}

/// `Fri 1 Oct`.
pub(crate) fn short_date(date: NaiveDate) -> String {
    date.format("%a %-d %b").to_string()
}

/// `13 Dec 2020 to 11 Dec 2021`.
pub(crate) fn span(timetable: &Timetable) -> String {
    let span = timetable.span();
    format!("{} to {}", span.start().format("%-d %b %Y"), span.end().format("%-d %b %Y"))
}

/// The [`duration`] of a walk. It is rounded up, so that with the time to spare it adds up to the time between two
/// rides.
pub(crate) fn walking_time(length: Seconds) -> String {
    duration(times::walk_as_told(length))
}

/// Like [`duration`], but exact and as it can be typed again: `90 s`, `5 min`, `48 h`.
pub(crate) fn exact_duration(length: Seconds) -> String {
    match length.0 {
        seconds if seconds % 60 != 0 => format!("{seconds} s"),
        seconds if seconds % 3600 != 0 || seconds == 0 => format!("{} min", seconds / 60),
        seconds => format!("{} h", seconds / 3600),
    }
}

/// `1 journey`, `3 journeys`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `12 kB`, `3.4 MB` or `1.2 GB`.
pub(crate) fn bytes(count: u64) -> String {
    match count.div_ceil(1 << 10) {
        kilobytes @ ..1000 => format!("{kilobytes} kB"),
        kilobytes @ ..1_024_000 => format!("{:.1} MB", kilobytes as f64 / 1024.0),
        kilobytes => format!("{:.1} GB", kilobytes as f64 / 1024.0 / 1024.0),
    }
}

/// `direct`, `1 change`, `2 changes`.
pub(crate) fn changes(transfers: u8) -> String {
    if transfers == 0 { "direct".to_owned() } else { count(transfers.into(), "change") }
}

/// `a, b and c`, with `last` in the place of `and`.
pub(crate) fn list(items: &[impl AsRef<str>], last: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match &items[..] {
        [first @ .., end] if !first.is_empty() => format!("{} {last} {end}", first.join(", ")),
        _ => items.concat(),
    }
}

/// Stands before the one journey that is recommended.
pub(crate) const RECOMMENDED_MARK: &str = "★";

/// The text with its first letter in upper case.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The text without anything that a terminal would obey, line breaks included.
pub(crate) fn printable(text: &str) -> String {
    let reorders = |letter| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|letter| if letter.is_control() || reorders(letter) { ' ' } else { letter }).collect()
}

/// The zones of a walk's start and end. A position takes that of the stop at the other end.
pub(crate) fn walk_zones<'a>(timetable: &'a Timetable, walk: &Walk) -> (&'a Zone, &'a Zone) {
    let zone = |stop: Option<_>| stop.map_or(timetable.clock(), |stop| timetable.zone(stop));
    (zone(walk.from.or(walk.to)), zone(walk.to.or(walk.from)))
}

/// The zones in which a journey's departure and arrival are read.
pub(crate) fn journey_zones<'a>(timetable: &'a Timetable, journey: &Journey) -> (&'a Zone, &'a Zone) {
    let zones = |leg: Option<&Leg>| match leg {
        Some(Leg::Ride(ride)) => (timetable.zone(ride.start().stop), timetable.zone(ride.end().stop)),
        Some(Leg::Walk(walk)) => walk_zones(timetable, walk),
        None => (timetable.clock(), timetable.clock()),
    };
    (zones(journey.legs.first()).0, zones(journey.legs.last()).1)
}
