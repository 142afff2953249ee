//! The timetable under construction.

use super::span::Span;
use crate::gtfs::tables::draft::Draft;
use crate::gtfs::tables::interner::Interner;
use crate::timetable::{
    Continuation, DaySet, DaySetId, Feed, Finding, Table, TimetableData, TransferRule, Trip, TripId,
};

/// What the feeds' tables gave, and what can be added only once the timetable's days are settled.
#[derive(Default)]
pub(super) struct TimetableBuilder {
    pub tables: Draft,
    pub day_sets: Interner<DaySetId, DaySet>,
    pub trips: Table<TripId, Trip>,
    pub rules: Vec<TransferRule>,
    pub continuations: Vec<Continuation>,
    pub feeds: Vec<Feed>,
    pub report: Vec<Finding>,
}

impl TimetableBuilder {
    pub fn new(tables: Draft) -> Self {
        Self { tables, ..Self::default() }
    }

    pub fn finish(self, span: &Span) -> TimetableData {
        let name = match self.feeds.as_slice() {
            [first, _, _, _, ..] => format!("{} + {} more", first.name, self.feeds.len() - 1),
            few => few.iter().map(|feed| feed.name.as_str()).collect::<Vec<_>>().join(" + "),
        };
        TimetableData {
            name,
            options: self.tables.options,
            first_date: span.first,
            day_count: span.day_count(),
            zones: self.tables.zones.iter().map(|zone| zone.name().to_owned()).collect(),
            feeds: self.feeds,
            operators: self.tables.operators,
            lines: self.tables.lines,
            stops: self.tables.stops,
            trips: self.trips,
            patterns: self.tables.patterns.into_table(),
            timings: self.tables.timings.into_table(),
            day_sets: self.day_sets.into_table(),
            texts: self.tables.texts.into_table(),
            pathways: self.tables.pathways,
            rules: self.rules,
            continuations: self.continuations,
            report: self.report,
        }
    }
}
