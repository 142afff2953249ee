//! How the service of one line or place departs from its ordinary week.

use std::ops::RangeInclusive;

use super::calendar::{Calendar, Week};
use super::daily::Daily;
use crate::timetable::{Day, DaySet};

pub(super) struct Rhythm {
    pub runs: Daily<u32>,
    /// It runs in fewer than two weeks of three. Then its running is the news, and none is expected.
    pub is_occasional: bool,
    /// The fewest and the most runs that are ordinary. They differ on a holiday, which may follow either weekday.
    expected: Daily<[u32; 2]>,
    covered: RangeInclusive<Day>,
}

impl Rhythm {
    /// Only the `covered` days are judged.
    pub fn new(calendar: &Calendar, runs: Daily<u32>, covered: &RangeInclusive<Day>) -> Self {
        let open_days = || calendar.open_days().filter(|(day, _)| covered.contains(day));
        let open: Vec<u32> = open_days().map(|(day, _)| runs[day]).collect();
        let weeks_served = open.chunks_exact(7).filter(|week| week.iter().any(|&runs| runs > 0)).count();
        let is_occasional = weeks_served * 3 < open.len() / 7 * 2;
        let ordinary = open_days().filter(|(_, kind)| kind.is_ordinary());
        let usual = match is_occasional {
            true => Week::default(),
            false => Week::usual(ordinary.map(|(day, kind)| (kind.weekday, runs[day]))),
        };
        let expected = calendar.kinds.map(|day, kind| match (usual[kind.weekday], usual[kind.runs_as]) {
            _ if kind.is_closed || !covered.contains(&day) => [runs[day]; 2],
            (own, other) => [own.min(other), own.max(other)],
        });
        Self { runs, is_occasional, expected, covered: covered.clone() }
    }

    /// Counts one run on each of the days.
    pub fn of_days(calendar: &Calendar, days: &DaySet, covered: &RangeInclusive<Day>) -> Self {
        Self::new(calendar, calendar.kinds.map(|day, _| days.contains(day).into()), covered)
    }

    /// Returns the ordinary number of runs that is nearest to the day's.
    pub fn usual(&self, day: Day) -> u32 {
        let [fewest, most] = self.expected[day];
        self.runs[day].clamp(fewest, most)
    }

    pub fn is_off(&self, day: Day) -> bool {
        self.runs[day] == 0 && self.usual(day) > 0
    }

    /// Gives each day's service as a share of what is ordinary for its weekday, so that the week leaves no ripple.
    pub fn levels(&self, calendar: &Calendar) -> Daily<Option<f32>> {
        let served = calendar.open_days().filter(|&(day, _)| self.runs[day] > 0);
        let when_served = Week::usual(served.map(|(day, kind)| (kind.runs_as, self.runs[day])));
        calendar.kinds.map(|day, kind| {
            let full = match self.usual(day) {
                0 if self.is_occasional || self.runs[day] > 0 => when_served[kind.runs_as],
                usual => usual,
            };
            (full > 0 && !kind.is_closed && self.covered.contains(&day)).then(|| self.runs[day] as f32 / full as f32)
        })
    }
}
