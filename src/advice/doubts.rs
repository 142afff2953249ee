//! The dates on which a timetable may not hold all that really runs.
//!
//! Feeds often list a few lines for months after the rest has ended, and trips beyond the date that they vouch for.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use crate::engine::DaySummary;
use crate::timetable::{Feed, Timetable};

/// Fewer thin days than this are just a holiday.
const LEAST_THIN_DAYS: usize = 4;
/// A stretch with no more of the busiest week's service than this is a remnant. One with more may be a quiet season.
const REMNANT_PERCENT: u64 = 25;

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
}

impl Doubt {
    /// Tells whether the stretch says nothing about the usual service.
    pub fn is_remnant(&self) -> bool {
        matches!(self.cause, Cause::ThinStart { percent } | Cause::ThinEnd { percent } if percent <= REMNANT_PERCENT)
    }
}

/// All doubts about one timetable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Doubts(Vec<Doubt>);

impl Doubts {
    pub fn of(timetable: &Timetable) -> Self {
        let mut doubts = thin_stretches(*timetable.span().start(), timetable.runs_per_day());
        doubts.extend(timetable.data.feeds.iter().filter_map(|feed| past_end(timetable, feed)));
        Self(doubts)
    }

    pub fn all(&self) -> impl Iterator<Item = &Doubt> {
        self.0.iter()
    }

    pub fn on(&self, date: NaiveDate) -> impl Iterator<Item = &Doubt> {
        self.all().filter(move |doubt| doubt.dates.contains(&date))
    }

    /// Returns the days from which a season's pattern is to be read: those outside any remnant, unless only a remnant
    /// has journeys.
    pub fn usual_days<'a>(&self, days: &'a [DaySummary]) -> &'a [DaySummary] {
        let is_usual = |day: &DaySummary| !self.on(day.date).any(Doubt::is_remnant);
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

/// `runs` has a number for each day from `first` on.
fn thin_stretches(first: NaiveDate, mut runs: Vec<u32>) -> Vec<Doubt> {
    let date = |index: usize| first + chrono::Days::new(index as u64);
    let count = runs.len();
    let end = thin_end(&runs).map(|Thin { days, percent }| Doubt {
        dates: date(count - days)..=date(count - 1),
        cause: Cause::ThinEnd { percent },
    });
    runs.reverse();
    let start = thin_end(&runs)
        .map(|Thin { days, percent }| Doubt { dates: first..=date(days - 1), cause: Cause::ThinStart { percent } });
    start.filter(Doubt::is_remnant).into_iter().chain(end).collect()
}

struct Thin {
    days: usize,
    /// Its runs per day, as a share of the busiest week's.
    percent: u64,
}

/// Finds the last stretch in which no day has half the runs of that weekday in the busiest week.
fn thin_end(runs: &[u32]) -> Option<Thin> {
    let sum = |days: &[u32]| days.iter().map(|&runs| u64::from(runs)).sum::<u64>();
    let (start, busiest) = runs.windows(7).enumerate().max_by_key(|(_, week)| sum(week))?;
    let usual = |day: usize| busiest[(day + 7 - start % 7) % 7];
    // A weekday on which next to nothing ever runs looks the same in a remnant.
    let least_telling = busiest.iter().max()?.div_ceil(10).max(1);
    let is_full = |day: usize| usual(day) >= least_telling && runs[day] >= usual(day).div_ceil(2);
    let thin = &runs[(0..runs.len()).rfind(|&day| is_full(day))? + 1..];
    (thin.len() >= LEAST_THIN_DAYS)
        .then(|| Thin { days: thin.len(), percent: (sum(thin) * 700).div_ceil(sum(busiest) * thin.len() as u64) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn june(day: u32) -> NaiveDate {
        NaiveDate::from_ymd_opt(2026, 6, day).unwrap()
    }

    fn around_three_weeks(before: &[u32], after: &[u32]) -> Vec<Doubt> {
        thin_stretches(june(1), [before, &[100, 100, 100, 100, 100, 30, 0].repeat(3), after].concat())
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
