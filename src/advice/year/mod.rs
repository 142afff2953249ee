//! What is seasonal in a whole network, read from its calendars. Only the choice of an example takes a search.
//!
//! Each day is held against the same weekday of other weeks, so the ordinary week is no season.

mod calendar;
mod choice;
mod coverage;
mod cut_off;
mod daily;
mod episodes;
mod example;
mod known;
mod lines;
mod periods;
mod replacements;
mod rhythm;
mod step;
#[cfg(test)]
mod tests;
mod window;

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use self::calendar::Calendar;
pub(crate) use self::choice::{Candidates, Choice};
pub(crate) use self::cut_off::CutOff;
pub(crate) use self::daily::{Daily, Marks};
pub(crate) use self::example::Example;
use self::example::Network;
use self::known::KnownLine;
use self::lines::LineYear;
pub(crate) use self::lines::{SeasonalLine, Shift, Spell};
use self::periods::Survey;
pub(crate) use self::periods::{Effect, Period, PeriodKind};
pub(crate) use self::step::NetworkStep;
pub(crate) use self::window::{full_span, window};
use super::doubts::Doubts;
use crate::places::PlaceIndex;
use crate::timetable::Timetable;

/// With fewer days, no weekday has another to be compared with.
const LEAST_DAYS: i64 = 14;

/// The findings for some dates. In each list, what matters to most riders comes first.
#[derive(Debug)]
pub(crate) struct Year {
    pub dates: RangeInclusive<NaiveDate>,
    pub periods: Vec<Period>,
    pub lines: Vec<SeasonalLine>,
    pub places: Vec<CutOff>,
}

impl Year {
    /// Surveys the `dates`, which come from [`window`].
    pub fn of(timetable: &Timetable, index: &PlaceIndex, doubts: &Doubts, dates: RangeInclusive<NaiveDate>) -> Self {
        let mut year = Self { dates, periods: Vec::new(), lines: Vec::new(), places: Vec::new() };
        if year.is_too_short() {
            return year;
        }
        let network = Network { timetable, index };
        let ends = [year.dates.start(), year.dates.end()].map(|&date| timetable.day(date));
        let mut known = KnownLine::all(timetable, index, ends);
        coverage::narrow(timetable, &mut known);
        let runs: Vec<_> = known.iter().map(|line| &line.runs).collect();
        let calendar = Calendar::new(timetable, doubts, ends, &runs);
        let lines = known.iter().map(|line| LineYear::new(&calendar, line)).collect();
        let replaced = replacements::all(network, &lines);
        year.periods = Survey { network, calendar: &calendar, lines: &lines, replaced: &replaced }.periods();
        let names = |id| replaced[id].iter().map(|&other| lines[other].line.name.clone()).collect();
        year.lines = lines.entries().filter_map(|(id, line)| line.seasonal(network, &calendar, names(id))).collect();
        lines::rank(&mut year.lines);
        year.places = cut_off::all(network, &calendar, &known);
        year
    }

    pub fn is_too_short(&self) -> bool {
        (*self.dates.end() - *self.dates.start()).num_days() + 1 < LEAST_DAYS
    }
}
