//! The date and time of a question that leaves them open.

use std::fmt;
use std::ops::RangeInclusive;

use chrono::{Datelike, NaiveDate, NaiveTime, Timelike, Weekday};

use super::doubts::Doubts;
use crate::timetable::{Moment, Seconds, Timetable, Zone};

/// The time of day for a date that is not today.
pub(crate) const MORNING: NaiveTime = NaiveTime::from_hms_opt(8, 0, 0).expect("a time of day");

/// The date and time that a traveller means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Start {
    pub date: NaiveDate,
    pub time: NaiveTime,
    pub moment: Moment,
    /// Whether the time of day is neither given nor the present.
    pub is_assumed: bool,
    /// Why the date is not today, where none was given.
    pub not_today: Option<NotToday>,
}

/// Why a question without a date is answered for another day than today.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NotToday {
    OutsideTimetable,
    HardlyAnyService,
}

impl fmt::Display for NotToday {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::OutsideTimetable => "today is outside the timetable",
            Self::HardlyAnyService => "hardly anything runs today in the timetable",
        })
    }
}

impl Start {
    /// Fills in what is not given, on the clocks of `zone`. The date is today if the timetable serves it. The time is
    /// the present minute today, and the morning on any other day.
    pub fn new(
        timetable: &Timetable,
        zone: &Zone,
        now: Moment,
        date: Option<NaiveDate>,
        time: Option<NaiveTime>,
    ) -> Self {
        // A list that says "from 08:17" must hold the journey that leaves at 08:17.
        let now = now - Seconds(zone.local(now).second().cast_signed());
        let today = zone.local(now).date_naive();
        let (date, not_today) = match date {
            Some(date) => (date, None),
            None => default_date(*timetable.span().start(), &timetable.runs_per_day(), today),
        };
        if time.is_none() && date == today {
            // In the hour that a clock change repeats, the time of day alone would not tell the instant.
            return Self { date, time: zone.local(now).time(), moment: now, is_assumed: false, not_today };
        }
        let is_assumed = time.is_none();
        let time = time.unwrap_or(MORNING);
        Self { date, time, moment: zone.moment(date.and_time(time)), is_assumed, not_today }
    }

    /// The whole day, if a list with these `departures` has fewer than `count` on it. For a traveller who named only a
    /// day, its early journeys are worth more than the next day's, and fill up the list in their place.
    pub fn day_to_fill_from(
        &self,
        zone: &Zone,
        departures: impl Iterator<Item = Moment>,
        count: usize,
    ) -> Option<RangeInclusive<Moment>> {
        let day = zone.midnight(self.date)..=zone.end_of_day(self.date);
        (self.is_assumed && departures.filter(|departure| day.contains(departure)).count() < count).then_some(day)
    }

    /// The start of a window whose end is given. If only a day was named, the window opens with that day.
    pub fn of_window(self, zone: &Zone) -> Self {
        if self.is_assumed { Self { time: NaiveTime::MIN, moment: zone.midnight(self.date), ..self } } else { self }
    }
}

/// `runs` has a number for each day from `first` on.
fn default_date(first: NaiveDate, runs: &[u32], today: NaiveDate) -> (NaiveDate, Option<NotToday>) {
    match why_not(first, runs, today) {
        None => (today, None),
        cause => (ordinary_day(first, runs, today), cause),
    }
}

fn why_not(first: NaiveDate, runs: &[u32], today: NaiveDate) -> Option<NotToday> {
    if !usize::try_from((today - first).num_days()).is_ok_and(|index| index < runs.len()) {
        return Some(NotToday::OutsideTimetable);
    }
    Doubts::of_runs(first, runs).is_in_remnant(today).then_some(NotToday::HardlyAnyService)
}

/// A weekday with the usual service, as near to today's time of year as there is one.
fn ordinary_day(first: NaiveDate, runs: &[u32], today: NaiveDate) -> NaiveDate {
    let half_of_most = most(runs) / 2;
    let mut busy: Vec<u32> = runs.iter().copied().filter(|&runs| runs >= half_of_most).collect();
    busy.sort_unstable();
    let usual = busy.get(busy.len() / 2).copied().unwrap_or(0);
    let unusualness = |&(date, runs): &(NaiveDate, u32)| {
        let apart = date.ordinal().abs_diff(today.ordinal());
        let is_weekend = matches!(date.weekday(), Weekday::Sat | Weekday::Sun);
        (runs < usual - usual / 20, is_weekend, apart.min(366 - apart), (date - today).abs())
    };
    first.iter_days().zip(runs.iter().copied()).min_by_key(unusualness).map_or(first, |(date, _)| date)
}

fn most(runs: &[u32]) -> u32 {
    runs.iter().copied().max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::super::sample::{DATE, Sample, at};
    use super::*;

    #[test]
    fn a_search_opens_today_unless_today_has_next_to_no_service() {
        let first = "2025-01-01".parse().unwrap();
        // A full year with a holiday on 25 December, and a remnant in the next.
        let runs: Vec<u32> = (0..730).map(|day| if day == 358 || day >= 365 { 3 } else { 100 }).collect();
        for (today, opened, cause) in [
            ("2025-03-09", "2025-03-09", None),
            ("2025-12-25", "2025-12-25", None),
            ("2026-06-10", "2025-06-10", Some(NotToday::HardlyAnyService)),
            ("2030-06-08", "2025-06-09", Some(NotToday::OutsideTimetable)),
        ] {
            assert_eq!(default_date(first, &runs, today.parse().unwrap()), (opened.parse().unwrap(), cause));
        }
    }

    #[test]
    fn a_search_never_opens_in_a_remnant_at_the_end_or_in_the_middle() {
        let june = |day| NaiveDate::from_ymd_opt(2026, 6, day).unwrap();
        let (full, weekend_only) = ([100; 7], [0, 0, 0, 0, 0, 13, 13]);
        for weeks in [[full, weekend_only, weekend_only], [full, weekend_only, full]] {
            assert_eq!(default_date(june(1), &weeks.concat(), june(7)), (june(7), None));
            assert_eq!(default_date(june(1), &weeks.concat(), june(9)), (june(5), Some(NotToday::HardlyAnyService)));
        }
    }

    #[test]
    fn the_time_is_the_present_minute_today_and_the_morning_on_other_days() {
        let sample = Sample::new(&["bus a 08:00 c 09:00"]);
        let timetable = sample.engine.timetable();
        let start = |date| Start::new(timetable, timetable.clock(), at("17:05") + Seconds(40), date, None);
        let today = start(None);
        assert_eq!((today.date, today.moment, today.is_assumed), (DATE, at("17:05"), false));
        assert_eq!(today.of_window(timetable.clock()), today);
        let tomorrow = start(DATE.succ_opt());
        assert_eq!((tomorrow.moment, tomorrow.is_assumed), (at("32:00"), true));
        assert_eq!(tomorrow.of_window(timetable.clock()).moment, at("24:00"));
    }
}
