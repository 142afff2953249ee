//! What kind of day each is for the network as a whole: ordinary, a holiday, or one with next to no service.

use std::ops::Index;

use chrono::{Datelike, Weekday};

use super::daily::{Daily, Marks};
use crate::advice::doubts::Doubts;
use crate::timetable::{Day, Timetable};

/// A number for each weekday.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Week([u32; 7]);

impl Week {
    /// Takes the median of each weekday's numbers.
    pub fn usual(numbers: impl Iterator<Item = (Weekday, u32)>) -> Self {
        let mut by_weekday: [Vec<u32>; 7] = Default::default();
        numbers.for_each(|(weekday, number)| by_weekday[weekday as usize].push(number));
        Self(by_weekday.map(|mut numbers| match numbers.len() {
            0 => 0,
            count => *numbers.select_nth_unstable(count / 2).1,
        }))
    }
}

impl Index<Weekday> for Week {
    type Output = u32;

    fn index(&self, weekday: Weekday) -> &u32 {
        &self.0[weekday as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DayKind {
    pub weekday: Weekday,
    /// The weekday whose service it has: its own, or on a holiday Saturday's or Sunday's.
    pub runs_as: Weekday,
    /// So little runs that the day says nothing about any one line or place.
    pub is_closed: bool,
}

impl DayKind {
    pub fn is_ordinary(self) -> bool {
        !self.is_closed && self.runs_as == self.weekday
    }
}

pub(super) struct Calendar {
    pub kinds: Daily<DayKind>,
    /// The runs of the whole network.
    pub runs: Daily<u32>,
    pub usual: Week,
    timetable_ends: [Day; 2],
}

impl Calendar {
    /// Reads the days from the runs of each line.
    pub fn new(timetable: &Timetable, doubts: &Doubts, [first, last]: [Day; 2], lines: &[&Daily<u32>]) -> Self {
        let weekdays = Daily::new(first, last, |day| timetable.date(day).weekday());
        let runs = weekdays.map(|day, _| lines.iter().map(|runs| runs[day]).sum::<u32>());
        let is_remnant = weekdays.map(|day, _| doubts.is_in_remnant(timetable.date(day)));
        let usual_of = |runs: &Daily<u32>| {
            Week::usual(
                weekdays.iter().filter(|&(day, _)| !is_remnant[day]).map(|(day, &weekday)| (weekday, runs[day])),
            )
        };
        let usual = usual_of(&runs);
        let usual_lines: Vec<Week> = lines.iter().map(|runs| usual_of(runs)).collect();
        let has_service_of = |day: Day, own: Weekday, other: Weekday| {
            let from_day = |weekday| -> u32 {
                lines.iter().zip(&usual_lines).map(|(runs, usual)| runs[day].abs_diff(usual[weekday])).sum()
            };
            let apart: u32 = usual_lines.iter().map(|usual| usual[own].abs_diff(usual[other])).sum();
            let is_as_busy = runs[day] > 0 && runs[day].abs_diff(usual[other]) * 3 <= usual[other];
            // The two weekdays must differ, and the day must have gone three quarters of the way to the other.
            let is_alike =
                is_as_busy && apart * 10 >= usual[own] && from_day(own) >= from_day(other) + apart.div_ceil(2);
            is_alike.then(|| from_day(other))
        };
        let kinds = weekdays.map(|day, &weekday| {
            let rest_days = [Weekday::Sun, Weekday::Sat].into_iter().take_while(|&other| other != weekday);
            let alike = rest_days.filter_map(|other| Some((other, has_service_of(day, weekday, other)?)));
            let runs_as = alike.min_by_key(|&(_, distance)| distance).map_or(weekday, |(other, _)| other);
            DayKind { weekday, runs_as, is_closed: is_remnant[day] || runs[day] * 4 < usual[runs_as] }
        });
        Self { kinds, runs, usual, timetable_ends: [Day(0), timetable.day(*timetable.span().end())] }
    }

    /// Lists the days on which lines and places can be judged.
    pub fn open_days(&self) -> impl Iterator<Item = (Day, DayKind)> {
        self.kinds.iter().filter(|(_, kind)| !kind.is_closed).map(|(day, &kind)| (day, kind))
    }

    /// Asks a question of each open day.
    pub fn marks(&self, mark: impl Fn(Day) -> Option<bool>) -> Marks {
        self.kinds.map(|day, kind| if kind.is_closed { None } else { mark(day) })
    }

    /// Tells whether there is more than the timetable's first and last two days, which often lack their night runs.
    pub fn is_telling(&self, mut days: impl Iterator<Item = Day>) -> bool {
        days.any(|day| self.timetable_ends.iter().all(|end| end.0.abs_diff(day.0) >= 2))
    }

    /// Finds the nearest ordinary day of the same weekday that `fits`.
    pub fn day_like(&self, day: Day, fits: impl Fn(Day) -> bool) -> Option<Day> {
        let weekday = self.kinds[day].weekday;
        let alike =
            self.open_days().filter(|&(other, kind)| kind.is_ordinary() && kind.weekday == weekday && fits(other));
        alike.map(|(other, _)| other).min_by_key(|other| other.0.abs_diff(day.0))
    }
}
