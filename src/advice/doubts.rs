//! The dates on which a timetable may not hold all that really runs.
//!
//! Feeds often list a few lines for months after the rest has ended, and trips beyond the date that they vouch for.

use std::ops::{Range, RangeInclusive};

use chrono::NaiveDate;

use super::sources;
use crate::engine::DaySummary;
use crate::timetable::{Feed, Mode, Timetable};

/// Fewer thin days than this are just a holiday.
const LEAST_THIN_DAYS: usize = 4;
/// Between days of full service, it takes a whole week to tell a remnant from holidays.
const LEAST_DAYS_BETWEEN: usize = 7;
/// A stretch with no more of the busiest week's service than this is a remnant. One with more may be a quiet season.
const REMNANT_PERCENT: u64 = 25;
/// The end of a network with a smaller share of the runs concerns too few journeys to warn of on all.
const NETWORK_PERCENT: u64 = 5;

/// A stretch of the span on which answers may be wrong.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doubt {
    pub dates: RangeInclusive<NaiveDate>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    /// The span starts with a remnant, which has this share of the busiest week's runs.
    ThinStart { percent: u64 },
    /// The span ends with so small a share.
    ThinEnd { percent: u64 },
    /// Trips run after the `feed_end_date`. The feed is named if there are several.
    PastEnd { end: NaiveDate, feed: Option<String> },
    /// The timetable of one operator's lines of one mode has ended, while the others go on.
    NetworkEnded { end: NaiveDate, operator: Option<String>, mode: Mode },
}

impl Doubt {
    /// Tells whether the stretch says nothing about the usual service.
    pub fn is_remnant(&self) -> bool {
        matches!(self.cause, Cause::ThinStart { percent } | Cause::ThinEnd { percent } if percent <= REMNANT_PERCENT)
    }
}

/// All doubts about one timetable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Doubts {
    doubts: Vec<Doubt>,
    /// Those in the middle of the span are no doubts, since a network may well close for a season.
    remnants: Vec<RangeInclusive<NaiveDate>>,
}

impl Doubts {
    pub fn of(timetable: &Timetable) -> Self {
        let runs = timetable.runs_per_day();
        let mut all = Self::of_runs(*timetable.span().start(), &runs);
        let thin_end = all.all().find(|doubt| matches!(doubt.cause, Cause::ThinEnd { .. }));
        let last = thin_end.and_then(|doubt| doubt.dates.start().pred_opt()).unwrap_or(*timetable.span().end());
        all.doubts.extend(ended_networks(timetable, last, runs.iter().copied().max().unwrap_or_default()));
        all.doubts.extend(timetable.data.feeds.iter().filter_map(|feed| past_end(timetable, feed)));
        all
    }

    /// `runs` has a number for each day from `first` on.
    pub fn of_runs(first: NaiveDate, runs: &[u32]) -> Self {
        let date = |index: usize| first + chrono::Days::new(index as u64);
        let mut all = Self::default();
        for Thin { days, percent } in thin_stretches(runs) {
            let dates = date(days.start)..=date(days.end - 1);
            let is_remnant = percent <= REMNANT_PERCENT;
            let (at_start, at_end) = (days.start == 0, days.end == runs.len());
            if days.len() < if at_start || at_end { LEAST_THIN_DAYS } else { LEAST_DAYS_BETWEEN } {
                continue;
            }
            if is_remnant {
                all.remnants.push(dates.clone());
            }
            if at_end {
                all.doubts.push(Doubt { dates, cause: Cause::ThinEnd { percent } });
            } else if at_start && is_remnant {
                all.doubts.push(Doubt { dates, cause: Cause::ThinStart { percent } });
            }
        }
        all
    }

    /// Tells whether only a remnant of the service runs around this date.
    pub fn is_in_remnant(&self, date: NaiveDate) -> bool {
        self.remnants.iter().any(|dates| dates.contains(&date))
    }

    pub fn all(&self) -> impl Iterator<Item = &Doubt> {
        self.doubts.iter()
    }

    pub fn on(&self, date: NaiveDate) -> impl Iterator<Item = &Doubt> {
        self.all().filter(move |doubt| doubt.dates.contains(&date))
    }

    /// Returns the days from which a season's pattern is to be read: all but a remnant at either end, unless only that
    /// has journeys.
    pub fn usual_days<'a>(&self, days: &'a [DaySummary]) -> &'a [DaySummary] {
        let is_usual = |day: &DaySummary| !self.is_in_remnant(day.date);
        let first = days.iter().position(is_usual).unwrap_or(0);
        let end = days.iter().rposition(is_usual).map_or(0, |last| last + 1);
        let usual = &days[first..end];
        if usual.iter().any(|day| day.journeys > 0) { usual } else { days }
    }
}

fn past_end(timetable: &Timetable, feed: &Feed) -> Option<Doubt> {
    let end = feed.end_date?;
    let dates = end.succ_opt()?.max(timetable.date(feed.first_day))..=timetable.date(feed.last_day);
    let name = (timetable.data.feeds.len() > 1).then(|| feed.name.clone());
    (!dates.is_empty()).then_some(Doubt { dates, cause: Cause::PastEnd { end, feed: name } })
}

/// Finds the networks that end well before the `last` day of full service, and that many riders would miss.
fn ended_networks(timetable: &Timetable, last: NaiveDate, busiest_day: u32) -> impl Iterator<Item = Doubt> {
    let before = timetable.day(last) + -(LEAST_DAYS_BETWEEN as i32);
    let least_runs = (u64::from(busiest_day) * NETWORK_PERCENT).div_ceil(100) as usize;
    sources::ending_before(timetable, before, least_runs).into_iter().filter_map(move |network| {
        let (end, line) = (timetable.date(*network.days.end()), timetable.line(*network.lines.first()?));
        let operator = line.operator.map(|id| timetable.operator(id).name.clone());
        Some(Doubt { dates: end.succ_opt()?..=last, cause: Cause::NetworkEnded { end, operator, mode: network.mode? } })
    })
}

struct Thin {
    days: Range<usize>,
    /// Its runs per day, as a share of the busiest week's.
    percent: u64,
}

/// Finds the stretches in which no day has half the runs of that weekday in the busiest week.
fn thin_stretches(runs: &[u32]) -> Vec<Thin> {
    let sum = |days: &[u32]| days.iter().map(|&runs| u64::from(runs)).sum::<u64>();
    let weeks = runs.windows(7).enumerate().filter(|(_, week)| sum(week) > 0);
    let Some((start, busiest)) = weeks.max_by_key(|(_, week)| sum(week)) else { return Vec::new() };
    let usual = |day: usize| busiest[(day + 7 - start % 7) % 7];
    // A weekday on which next to nothing ever runs looks the same in a remnant.
    let least_telling = busiest.iter().max().map_or(1, |most| most.div_ceil(10));
    let is_full = |day: usize| usual(day) >= least_telling && runs[day] >= usual(day).div_ceil(2);
    let thin_days: Vec<usize> = (0..runs.len()).filter(|&day| !is_full(day)).collect();
    let stretch = |days: &[usize]| {
        let days = days[0]..days[0] + days.len();
        Thin { percent: (sum(&runs[days.clone()]) * 700).div_ceil(sum(busiest) * days.len() as u64), days }
    };
    thin_days.chunk_by(|day, next| day + 1 == *next).map(stretch).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn june(day: u32) -> NaiveDate {
        NaiveDate::from_ymd_opt(2026, 6, day).unwrap()
    }

    fn around_three_weeks(before: &[u32], after: &[u32]) -> Vec<Doubt> {
        Doubts::of_runs(june(1), &[before, &[100, 100, 100, 100, 100, 30, 0].repeat(3), after].concat()).doubts
    }

    #[test]
    fn weekends_and_a_holiday_are_no_thin_end() {
        assert_eq!(around_three_weeks(&[], &[]), []);
        assert_eq!(around_three_weeks(&[], &[20]), []);
        let thin = Doubt { dates: june(21)..=june(30), cause: Cause::ThinEnd { percent: 12 } };
        assert_eq!(around_three_weeks(&[], &[10; 9]), [thin]);
    }

    #[test]
    fn a_thin_start_counts_only_if_it_is_a_remnant() {
        let thin = Doubt { dates: june(1)..=june(7), cause: Cause::ThinStart { percent: 2 } };
        assert_eq!(around_three_weeks(&[1; 7], &[]), [thin]);
        assert_eq!(around_three_weeks(&[40, 40, 40, 40, 40, 10, 0], &[]), []);
    }
}
