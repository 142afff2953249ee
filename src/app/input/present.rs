//! The present, which `ANYDAY_NOW` pins for tests and pictures.

use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result};
use chrono::{DateTime, Datelike, NaiveDate, Weekday};

use super::typed::Instant;
use crate::timetable::{Moment, Timetable, Zone};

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

/// Why a search without a date is not for `today`, if it is not.
pub(crate) fn why_not_today(timetable: &Timetable, today: NaiveDate) -> Option<&'static str> {
    why_not(*timetable.span().start(), &timetable.runs_per_day(), today)
}

/// `today` if the timetable serves it. Otherwise an ordinary weekday inside it, at this time of year if there is one.
pub(crate) fn opening_day(timetable: &Timetable, today: NaiveDate) -> NaiveDate {
    day_to_open(*timetable.span().start(), &timetable.runs_per_day(), today)
}

/// `runs` has a number for each day from `start` on.
fn why_not(start: NaiveDate, runs: &[u32], today: NaiveDate) -> Option<&'static str> {
    let Some(index) = usize::try_from((today - start).num_days()).ok().filter(|&index| index < runs.len()) else {
        return Some("today is outside the timetable");
    };
    // Some feeds run on for years with a remnant of their service. A whole week tells that from a holiday.
    let week = &runs[index.min(runs.len().saturating_sub(7))..runs.len().min(index + 7)];
    let most = |runs: &[u32]| runs.iter().copied().max().unwrap_or(0);
    (most(week) < most(runs).div_ceil(10)).then_some("hardly anything runs today in the timetable")
}

fn day_to_open(start: NaiveDate, runs: &[u32], today: NaiveDate) -> NaiveDate {
    if why_not(start, runs, today).is_none() {
        return today;
    }
    let most = runs.iter().copied().max().unwrap_or(0);
    let mut busy: Vec<u32> = runs.iter().copied().filter(|&runs| runs >= most / 2).collect();
    busy.sort_unstable();
    let usual = busy.get(busy.len() / 2).copied().unwrap_or(0);
    let unusualness = |&(date, runs): &(NaiveDate, u32)| {
        let apart = date.ordinal().abs_diff(today.ordinal());
        let is_weekend = matches!(date.weekday(), Weekday::Sat | Weekday::Sun);
        (runs < usual - usual / 20, is_weekend, apart.min(366 - apart), (date - today).abs())
    };
    start.iter_days().zip(runs.iter().copied()).min_by_key(unusualness).map_or(start, |(date, _)| date)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_opens_today_unless_today_has_next_to_no_service() {
        let start = "2025-01-01".parse().unwrap();
        // A full year with a holiday on 25 December, and a remnant in the next.
        let runs: Vec<u32> = (0..730).map(|day| if day == 358 || day >= 365 { 3 } else { 100 }).collect();
        let opened = |today: &str| day_to_open(start, &runs, today.parse().unwrap()).to_string();
        assert_eq!(opened("2025-03-09"), "2025-03-09");
        assert_eq!(opened("2025-12-25"), "2025-12-25");
        assert_eq!(opened("2026-06-10"), "2025-06-10");
        assert_eq!(opened("2030-06-08"), "2025-06-09");
        let cause = |today: &str| why_not(start, &runs, today.parse().unwrap()).unwrap();
        assert!(cause("2026-06-10").starts_with("hardly anything") && cause("2024-12-31").contains("outside"));
    }
}
