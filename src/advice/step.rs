//! What changes from one day to another, for a pair of places or at a stop.

use std::cmp::Reverse;

use chrono::NaiveDate;
use indexmap::IndexMap;

use super::board::{self, BoardRequest};
use super::query::Query;
use super::season::{Counted, DayFacts, LineChanges, NIGHT, PlannedDay};
use crate::engine::{BoardKind, Engine, QueryError};
use crate::timetable::Seconds;

/// The journeys between two places on two days.
#[derive(Clone, Debug)]
pub(crate) struct PairStep {
    pub before: DayFacts,
    pub after: DayFacts,
    pub lines: LineChanges,
    /// Whether all journeys leave at the same times and take as long.
    pub has_same_times: bool,
    pub is_walkable: bool,
}

impl PairStep {
    pub fn new(query: Query, before: NaiveDate, after: NaiveDate) -> Result<Self, QueryError> {
        let (before, after) = (PlannedDay::new(query, before)?, PlannedDay::new(query, after)?);
        let counted = Counted::among(&[before.summary.clone(), after.summary.clone()]);
        Ok(Self {
            before: before.facts(query, counted),
            after: after.facts(query, counted),
            lines: LineChanges::between(query, &before, &after),
            has_same_times: before.summary.signature == after.summary.signature,
            is_walkable: after.is_walkable(),
        })
    }
}

/// The calls at a stop on two days, each from its morning to the end of its evening.
#[derive(Clone, Debug)]
pub(crate) struct StopStep {
    pub kind: BoardKind,
    pub before: StopDay,
    pub after: StopDay,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StopDay {
    /// The times of the calls, in order and on the clock. They may pass 24:00.
    pub times: Vec<Seconds>,
    /// The busiest first.
    lines: Vec<String>,
}

impl StopStep {
    /// It follows the request's filter.
    pub fn new(engine: &Engine, board: &BoardRequest, before: NaiveDate, after: NaiveDate) -> Result<Self, QueryError> {
        let day = |date| StopDay::new(engine, board, date);
        Ok(Self { kind: board.kind, before: day(before)?, after: day(after)? })
    }
}

impl StopDay {
    fn new(engine: &Engine, request: &BoardRequest, date: NaiveDate) -> Result<Self, QueryError> {
        let zone = engine.timetable().zone_at(&request.place);
        let request = BoardRequest { at: zone.midnight(date) + NIGHT, ..request.clone() };
        let board = request.until(engine, zone.end_of_day(date) + NIGHT)?;
        let mut times = Vec::new();
        let mut lines: IndexMap<&str, usize> = IndexMap::new();
        for entry in &board.entries {
            let call = entry.run.call(entry.call);
            if !entry.run.is_cancelled() && !call.skipped {
                let local = zone.local(board::times(request.kind, &call).1).naive_local();
                times.push(Seconds((local - date.and_time(Default::default())).num_seconds() as i32));
                *lines.entry(&entry.run.line().name).or_default() += 1;
            }
        }
        times.sort_unstable();
        lines.sort_by_cached_key(|_, &calls| Reverse(calls));
        Ok(Self { times, lines: lines.into_keys().map(str::to_owned).collect() })
    }

    /// The lines that call on this day and not on the other, the busiest first.
    pub fn lines_beyond(&self, other: &Self) -> Vec<&str> {
        self.lines.iter().filter(|line| !other.lines.contains(line)).map(String::as_str).collect()
    }
}
