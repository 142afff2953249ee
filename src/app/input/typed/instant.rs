//! A date with a time, as programs write it.

use std::str::FromStr;

use chrono::{DateTime, FixedOffset, NaiveDateTime};

use crate::timetable::{Moment, Zone};

/// A date with a time, as ISO 8601 writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instant {
    /// Without an offset: what the clocks show at the place in question.
    Wall(NaiveDateTime),
    Exact(DateTime<FixedOffset>),
}

impl Instant {
    pub fn in_zone(self, zone: &Zone) -> Moment {
        match self {
            Self::Wall(time) => zone.moment(time),
            Self::Exact(time) => Moment(time.timestamp()),
        }
    }
}

impl FromStr for Instant {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let iso = text.trim().to_uppercase().replacen(' ', "T", 1);
        let read = |layout: &str| {
            let exact = DateTime::parse_from_str(&iso, &format!("{layout}%#z")).map(Self::Exact);
            exact.or_else(|_| NaiveDateTime::parse_from_str(&iso, layout).map(Self::Wall)).ok()
        };
        let has_whole_year = iso.find('-') == Some(4);
        let layouts = ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"];
        let instant = if has_whole_year { layouts.into_iter().find_map(read) } else { None };
        instant.ok_or_else(|| {
            format!("{text:?} is not a date with a time; write it as 2026-06-01T08:00:00, with or without an offset")
        })
    }
}
