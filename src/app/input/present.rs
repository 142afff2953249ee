//! The present, which `ANYDAY_NOW` pins for tests and pictures.

use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result};
use chrono::{DateTime, NaiveDate};

use super::typed::Instant;
use crate::timetable::{Moment, Zone};

const VARIABLE: &str = "ANYDAY_NOW";

fn pinned() -> Result<Option<Instant>> {
    let text = std::env::var(VARIABLE).ok().filter(|text| !text.is_empty());
    // A date alone pins the morning.
    let text = text.map(|text| if text.contains(':') { text } else { text + "T08:00" });
    text.map(|text| text.parse().map_err(anyhow::Error::msg).context(VARIABLE)).transpose()
}

/// Fails if `ANYDAY_NOW` is set to something that is no time.
pub(crate) fn check_pinned_time() -> Result<()> {
    pinned().map(drop)
}

fn system_time() -> Moment {
    Moment(SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs().cast_signed()))
}

/// The present instant. A pinned time without an offset is read in `zone`.
pub(crate) fn now(zone: &Zone) -> Moment {
    pinned().ok().flatten().map_or_else(system_time, |pinned| pinned.in_zone(zone))
}

/// The date for when no timetable gives a zone yet: the pinned one, else UTC's.
pub(crate) fn today() -> NaiveDate {
    match pinned().ok().flatten() {
        Some(Instant::Wall(time)) => time.date(),
        Some(Instant::Exact(time)) => time.date_naive(),
        None => DateTime::from_timestamp(system_time().0, 0).unwrap_or_default().date_naive(),
    }
}
