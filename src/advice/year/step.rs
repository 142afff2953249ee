//! The lines that go and come from one day to another, in the whole network.

use std::cmp::Reverse;

use chrono::NaiveDate;
use indexmap::IndexMap;

use crate::places::PlaceIndex;
use crate::timetable::{LineId, Table, Timetable};

/// Lines are known by their names here, and the busiest comes first.
#[derive(Debug)]
pub(crate) struct NetworkStep<'a> {
    pub gone: Vec<&'a str>,
    pub new: Vec<&'a str>,
    pub runs_before: usize,
    pub runs_after: usize,
}

type Runs<'a> = IndexMap<&'a str, usize>;

impl<'a> NetworkStep<'a> {
    pub fn new(timetable: &Timetable, index: &'a PlaceIndex, before: NaiveDate, after: NaiveDate) -> Self {
        let [before, after] = [before, after].map(|date| runs_on(timetable, index, date));
        let beyond = |one: &Runs<'a>, other: &Runs| one.keys().copied().filter(|&it| !other.contains_key(it)).collect();
        Self {
            gone: beyond(&before, &after),
            new: beyond(&after, &before),
            runs_before: before.values().sum(),
            runs_after: after.values().sum(),
        }
    }
}

fn runs_on<'a>(timetable: &Timetable, index: &'a PlaceIndex, date: NaiveDate) -> Runs<'a> {
    let (data, day) = (&timetable.data, timetable.day(date));
    let mut by_id: Table<LineId, usize> = Table::filled(data.lines.len(), 0);
    data.trips.iter().filter(|trip| data.day_sets[trip.days].contains(day)).for_each(|trip| by_id[trip.line] += 1);
    let mut by_name = Runs::new();
    for (id, runs) in by_id.entries().filter(|(_, runs)| **runs > 0) {
        *by_name.entry(index.short_line_name(id)).or_default() += runs;
    }
    by_name.sort_by_cached_key(|_, &runs| Reverse(runs));
    by_name
}
