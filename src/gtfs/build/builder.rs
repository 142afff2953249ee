//! The timetable under construction.

use super::service_days::ServiceDays;
use crate::gtfs::tables::interner::Interner;
use crate::gtfs::tables::joined::JoinedTables;
use crate::timetable::fares::Tariff;
use crate::timetable::{
    DaySet, DaySetId, Feed, Finding, InSeatTransfer, ShapeId, Shapes, Table, TimetableData, TransferRule, Trip, TripId,
};

/// What the feeds' tables gave, and what can be added only once the timetable's days are settled.
#[derive(Default)]
pub(super) struct TimetableBuilder {
    pub joined: JoinedTables,
    pub day_sets: Interner<DaySetId, DaySet>,
    pub trips: Table<TripId, Trip>,
    pub trip_shapes: Vec<Option<ShapeId>>,
    pub rules: Vec<TransferRule>,
    pub in_seat_transfers: Vec<InSeatTransfer>,
    pub tariffs: Vec<Tariff>,
    pub feeds: Vec<Feed>,
    pub report: Vec<Finding>,
}

impl TimetableBuilder {
    pub fn new(joined: JoinedTables, trip_count: usize) -> Self {
        Self { joined, trips: Vec::with_capacity(trip_count).into(), ..Self::default() }
    }

    pub fn finish(self, service_days: &ServiceDays) -> TimetableData {
        let name = match self.feeds.as_slice() {
            [first, _, _, _, ..] => format!("{} + {} more", first.name, self.feeds.len() - 1),
            few => few.iter().map(|feed| feed.name.as_str()).collect::<Vec<_>>().join(" + "),
        };
        TimetableData {
            name,
            options: self.joined.options,
            first_date: service_days.first,
            day_count: service_days.day_count(),
            zones: self.joined.zones.iter().map(|zone| zone.name().to_owned()).collect(),
            feeds: self.feeds,
            operators: self.joined.operators,
            lines: self.joined.lines,
            stops: self.joined.stops,
            trips: self.trips,
            patterns: self.joined.patterns.into_table(),
            timings: self.joined.timings.into_table().iter().map(|times| times.iter().copied()).collect(),
            day_sets: self.day_sets.into_table(),
            texts: self.joined.texts.into_table(),
            pathways: self.joined.pathways,
            rules: self.rules,
            in_seat_transfers: self.in_seat_transfers,
            report: self.report,
            estimates: self.joined.estimates,
            shapes: Shapes::new(&self.joined.pieces.into_table(), self.joined.shapes.into_table())
                .assigned(self.trip_shapes),
            streets: None,
            tariffs: self.tariffs,
        }
    }
}
