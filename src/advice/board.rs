//! The departures or arrivals at a place.

use chrono::NaiveDate;

use super::empty::{self, JourneyEnd};
use super::window::{Stretch, grow};
use crate::engine::{BoardEntry, BoardKind, Call, Engine, QueryError};
use crate::timetable::{Moment, Place, Seconds, Stop, Timetable};

/// The scheduled and the actual time that a board shows for a call.
pub(crate) fn times(kind: BoardKind, call: &Call) -> (Moment, Moment) {
    match kind {
        BoardKind::Departures => call.departure_times(),
        BoardKind::Arrivals => call.arrival_times(),
    }
}

/// Why a call on a board cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoService {
    Cancelled,
    /// The run goes, but passes without stopping.
    Skipped,
}

/// What a board says of one call.
pub(crate) struct BoardRow<'a> {
    pub call: Call,
    pub scheduled: Moment,
    pub actual: Moment,
    pub no_service: Option<NoService>,
    /// The run's first stop.
    pub origin: &'a Stop,
    /// Where a departure goes, or where an arrival comes from.
    pub other_end: &'a str,
}

impl<'a> BoardRow<'a> {
    pub fn new(timetable: &'a Timetable, kind: BoardKind, entry: &'a BoardEntry) -> Self {
        let call = entry.run.call(entry.call);
        let (scheduled, actual) = times(kind, &call);
        let no_service = if entry.run.is_cancelled() {
            Some(NoService::Cancelled)
        } else {
            call.skipped.then_some(NoService::Skipped)
        };
        let origin = timetable.stop(entry.run.call(0).stop);
        let other_end = match kind {
            BoardKind::Departures => entry.run.headsign(entry.call),
            BoardKind::Arrivals => origin.label(),
        };
        Self { call, scheduled, actual, no_service, origin, other_end }
    }

    /// The delay to show. A call that is not served has none.
    pub fn delay(&self) -> Seconds {
        if self.no_service.is_some() { Seconds::ZERO } else { self.actual - self.scheduled }
    }

    pub fn has_changed_platform(&self) -> bool {
        self.call.stop != self.call.scheduled_stop
    }
}

/// The calls on both sides of a chosen time.
#[derive(Debug)]
pub(crate) struct Board {
    /// By scheduled time, as on a station's board.
    pub entries: Vec<BoardEntry>,
    /// The first that is not before the time asked for.
    pub next: usize,
    /// If the board is empty: the nearest date on which the schedule serves the place.
    pub nearest_day: Option<NaiveDate>,
}

impl Board {
    pub fn around(
        engine: &Engine,
        place: &Place,
        kind: BoardKind,
        at: Moment,
        before: Stretch,
        after: Stretch,
    ) -> Result<Self, QueryError> {
        let timetable = engine.timetable();
        let zone = timetable.zone_at(place);
        let look = |from, until| engine.board(place, kind, from, until);
        let later = grow(at, at + after.length(), after.rows, |_| true, look)?.found;
        let end = at - Seconds(1);
        let floor = (at - before.length()).max(zone.midnight(*timetable.span().start())).min(end);
        // Before the timetable's first moment there is nothing to list, which is no error.
        let mut entries = grow(end, floor, before.rows, |_| true, look).map(|grown| grown.found).unwrap_or_default();
        entries.drain(..entries.len().saturating_sub(before.rows));
        entries.extend(later);
        entries.sort_by_key(|entry| BoardRow::new(timetable, kind, entry).scheduled);
        let next = entries.iter().position(|entry| BoardRow::new(timetable, kind, entry).actual >= at).unwrap_or(0);
        let nearest_day = if entries.is_empty() {
            empty::nearest_served(timetable, place, JourneyEnd::of_board(kind), zone.local(at).date_naive())
        } else {
            None
        };
        Ok(Self { entries, next, nearest_day })
    }
}

#[cfg(test)]
mod tests {
    use super::super::sample::{Sample, at};
    use super::*;

    #[test]
    fn a_late_run_keeps_its_place_and_a_cancelled_one_shows_no_delay() {
        let changes = [Sample::delay("first", 30), Sample::delay("second", 5), Sample::cancel("second")];
        let sample = Sample::new(&["first a 08:00 c 09:00", "second a 08:10 c 09:10"]).with(&changes);
        let kind = BoardKind::Departures;
        let page = Stretch { rows: 2, days: 1 };
        let board = Board::around(&sample.engine, sample.query().from, kind, at("07:55"), Stretch::default(), page);
        let row = |entry| {
            let row = BoardRow::new(sample.engine.timetable(), kind, entry);
            (row.scheduled, row.delay(), row.no_service)
        };
        let entries = board.unwrap().entries;
        assert_eq!(
            entries.iter().map(row).collect::<Vec<_>>(),
            [(at("08:00"), Seconds::minutes(30), None), (at("08:10"), Seconds::ZERO, Some(NoService::Cancelled))]
        );
    }
}
