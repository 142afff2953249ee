//! Trip-based routing with day bit sets. No I/O, no clock, no GTFS.
#![allow(unused_variables, missing_docs)]

pub(crate) mod advice;
mod journey;
mod request;

use std::sync::Arc;

use chrono::NaiveDate;

pub use journey::*;
pub use request::*;

use crate::progress::{Cancelled, Progress};
use crate::timetable::*;

/// An immutable view of a timetable with a list of changes. Cheap to clone; `Send + Sync`.
/// All engines made from one `new` share the index and the cache of days.
#[derive(Clone, Debug)]
pub struct Engine(Arc<Timetable>);

impl Engine {
    /// Answers at once, from transfers found on demand, until `preprocess` has run.
    pub fn new(timetable: Timetable) -> Self {
        Self(Arc::new(timetable))
    }
    /// Computes and reduces the transfers on all cores; may run on another thread while queries go on.
    pub fn preprocess(&self, progress: &Progress) -> Result<(), Cancelled> {
        todo!()
    }
    /// Like `preprocess`, but keeps every transfer. For tests and benchmarks.
    #[doc(hidden)]
    pub fn preprocess_unreduced(&self, progress: &Progress) -> Result<(), Cancelled> {
        todo!()
    }
    pub fn is_preprocessed(&self) -> bool {
        todo!()
    }
    /// Changes whenever `index_bytes` of an older build must not be loaded.
    pub(crate) const INDEX_VERSION: u32 = 1;
    /// Up to several hundred MB: write it as it is.
    pub(crate) fn index_bytes(&self) -> Option<&[u8]> {
        todo!()
    }
    /// False if the bytes do not fit this timetable; the engine is then as before.
    pub(crate) fn load_index(&self, bytes: Vec<u8>) -> bool {
        todo!()
    }
    pub fn timetable(&self) -> &Timetable {
        &self.0
    }

    /// The same timetable with exactly these changes, in place of this engine's. Reuses this engine's work.
    pub fn with_changes(&self, changes: &[Change]) -> Result<Self, ChangeError> {
        todo!()
    }
    /// The same timetable without changes.
    pub fn scheduled(&self) -> Self {
        todo!()
    }
    pub fn changes(&self) -> &[Change] {
        todo!()
    }
    /// The runs given new transfers for this engine's changes so far. The work is put off until a search needs it.
    pub(crate) fn recomputed_runs(&self) -> usize {
        todo!()
    }

    pub fn plan(&self, request: &Request) -> Result<Answer, QueryError> {
        todo!()
    }
    /// One summary for each date of the span, in order.
    pub fn season(&self, from: &Place, to: &Place, options: &Options) -> Result<Vec<DaySummary>, QueryError> {
        todo!()
    }
    /// The same on all cores, handed over as they come, the days nearest to `around` first.
    pub(crate) fn season_streamed(
        &self,
        from: &Place,
        to: &Place,
        options: &Options,
        around: NaiveDate,
        progress: &Progress,
        deliver: &(dyn Fn(DaySummary) + Sync),
    ) -> Result<(), QueryError> {
        todo!()
    }
    /// Every stop that can be reached within `budget` (and max-journey), the origin's own included, by arrival.
    pub fn reach(
        &self,
        from: &Place,
        depart_at: Moment,
        budget: Seconds,
        options: &Options,
    ) -> Result<Vec<Reached>, QueryError> {
        todo!()
    }
    /// The calls at a place whose time (after changes) lies in `from..=until`, by that time. Cancelled runs and
    /// skipped calls are included; calls where the schedule lets nobody on (departures) or off (arrivals) are not.
    pub fn board(
        &self,
        place: &Place,
        kind: BoardKind,
        from: Moment,
        until: Moment,
    ) -> Result<Vec<BoardEntry>, QueryError> {
        todo!()
    }
    /// A run as it is under this engine's changes.
    pub fn run(&self, name: &RunName) -> Option<Run> {
        todo!()
    }
    /// What this engine's changes make of a journey found by another engine on the same timetable.
    pub(crate) fn replay(&self, journey: &Journey, options: &Options) -> Replay {
        todo!()
    }
    /// "If I miss it": the earliest way on to `request.to` for a rider who ends the ride before `journey.legs[leg]`
    /// (a ride reached by a change) just too late for that ride. It starts at the stop where the rider got off.
    pub(crate) fn fallback(&self, request: &Request, journey: &Journey, leg: usize) -> Option<Journey> {
        todo!()
    }
}

/// A change that cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct ChangeError {
    /// Its position in the list.
    pub index: usize,
    pub cause: String,
}

/// The window 00:00:00 to 23:59:59 of one date at the origin.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DaySummary {
    pub date: NaiveDate,
    pub journeys: usize,
    pub fastest: Option<Seconds>,
    pub fewest_transfers: Option<u8>,
    pub first_departure: Option<Moment>,
    pub last_departure: Option<Moment>,
    /// The journeys whose rider waits at no change for over four hours; the others only wait for another day's service.
    pub(crate) without_long_wait: usize,
    /// Equal on days whose journeys have the same wall-clock departures, durations and transfers.
    pub(crate) signature: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reached {
    pub stop: StopId,
    /// The earliest.
    pub arrival: Moment,
    /// The fewest with that arrival; 0 on foot too.
    pub transfers: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoardKind {
    Departures,
    Arrivals,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoardEntry {
    pub run: Run,
    /// An index into the run's calls.
    pub call: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Replay {
    /// The same legs with the changed runs and times.
    pub journey: Journey,
    pub broken: Option<Break>,
}

/// The first place at which a journey fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Break {
    /// The index of the ride among the legs.
    pub leg: usize,
    pub stop: StopId,
    pub cause: BreakCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BreakCause {
    Missed,
    Cancelled,
    NotCalling,
}

/// One trip on one service day, after changes. Cheap to clone. Equal runs are the same run, whatever their times.
#[derive(Clone, Debug, PartialEq)]
pub struct Run(());

impl Run {
    pub fn name(&self) -> RunName {
        todo!()
    }
    /// An extra trip has a line of its own, named by its id.
    pub fn line(&self) -> &Line {
        todo!()
    }
    /// `None` for an extra trip that belongs to no line of the timetable.
    pub fn line_id(&self) -> Option<LineId> {
        todo!()
    }
    /// The sign at a call; the last stop's name if the feed gives none.
    pub fn headsign(&self, call: usize) -> &str {
        todo!()
    }
    /// Such as a train number; may be empty.
    pub fn number(&self) -> &str {
        todo!()
    }
    pub fn call(&self, index: usize) -> Call {
        todo!()
    }
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = Call> + ExactSizeIterator + '_ {
        (0..0).map(|index| self.call(index))
    }
    /// The interval, if the times are only approximate.
    pub fn approximate_headway(&self) -> Option<Seconds> {
        todo!()
    }
    pub fn step_free(&self) -> Known {
        todo!()
    }
    pub fn bicycles(&self) -> Known {
        todo!()
    }
    pub fn is_cancelled(&self) -> bool {
        todo!()
    }
    pub fn is_extra(&self) -> bool {
        todo!()
    }
    /// The dates on which the schedule has this trip, or one of the same line with the same stops and times.
    pub fn dates(&self) -> Vec<NaiveDate> {
        todo!()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    pub stop: StopId,
    /// Differs from `stop` after a platform change.
    pub scheduled_stop: StopId,
    pub sequence: u32,
    pub arrival: Moment,
    pub departure: Moment,
    pub scheduled_arrival: Moment,
    pub scheduled_departure: Moment,
    pub pickup: Access,
    pub drop_off: Access,
    /// A closure or a live update has the run pass without stopping.
    pub skipped: bool,
}
