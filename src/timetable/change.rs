//! Changes that lie over a timetable: what a user or a live feed says, before the engine works out what follows.

use std::sync::Arc;

use chrono::NaiveDate;

use super::{CallTime, Day, LineId, Mode, Seconds, StopId, TripId};

/// Names one run: a trip on a service day.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct RunName {
    /// The trip's id.
    pub trip: String,
    /// The service date.
    pub date: NaiveDate,
    /// The scheduled first departure, which tells the runs of a frequency trip apart.
    pub start_time: Option<Seconds>,
}

impl RunName {
    /// The run of `trip` on `date`.
    pub fn new(trip: impl Into<String>, date: NaiveDate) -> Self {
        Self { trip: trip.into(), date, start_time: None }
    }

    /// The run of a frequency trip that starts at `start_time`.
    #[must_use]
    pub fn starting_at(self, start_time: Seconds) -> Self {
        Self { start_time: Some(start_time), ..self }
    }
}

/// One change to a timetable. Make one with the functions below.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Calls of a run move from their scheduled times. A later delay replaces it on the calls that both cover.
    #[non_exhaustive]
    Delay {
        /// The run.
        run: RunName,
        /// How far the calls move. It may be up to 24 hours either way.
        by: Seconds,
        /// The `stop_sequence` of the first call that moves; all do if absent.
        from_sequence: Option<u32>,
    },
    /// A run does not go.
    #[non_exhaustive]
    Cancel {
        /// The run.
        run: RunName,
    },
    /// An extra trip runs.
    AddTrip(ExtraTrip),
    /// Every run of these service days passes a stop or station without boarding or alighting.
    #[non_exhaustive]
    CloseStop {
        /// The id of the stop or station.
        stop: String,
        /// The first service date.
        date: NaiveDate,
        /// The last service date.
        until: NaiveDate,
    },
    /// No run of a line goes on these service days.
    #[non_exhaustive]
    SuspendLine {
        /// The id of the line.
        line: String,
        /// The first service date.
        date: NaiveDate,
        /// The last service date.
        until: NaiveDate,
    },
    /// All that one live source says at present. The other kinds win over it, but its cancellations stand.
    Live(LiveUpdates),
}

impl Change {
    /// Delays all calls of a run.
    pub fn delay(run: RunName, by: Seconds) -> Self {
        Self::Delay { run, by, from_sequence: None }
    }

    /// Delays a run from the call with this `stop_sequence` on.
    pub fn delay_from(run: RunName, by: Seconds, sequence: u32) -> Self {
        Self::Delay { run, by, from_sequence: Some(sequence) }
    }

    /// Cancels a run.
    pub fn cancel(run: RunName) -> Self {
        Self::Cancel { run }
    }

    /// Closes a stop or station from `date` to `until`, both included.
    pub fn close_stop(stop: impl Into<String>, date: NaiveDate, until: NaiveDate) -> Self {
        Self::CloseStop { stop: stop.into(), date, until }
    }

    /// Suspends a line from `date` to `until`, both included.
    pub fn suspend_line(line: impl Into<String>, date: NaiveDate, until: NaiveDate) -> Self {
        Self::SuspendLine { line: line.into(), date, until }
    }
}

/// A trip that the timetable lacks. Its calls have the `stop_sequence` 1, 2, 3 and so on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExtraTrip {
    /// An id that no other trip has.
    pub trip: String,
    /// The first service date.
    pub date: NaiveDate,
    /// The last service date; it runs on every day from `date` to this one.
    pub until: NaiveDate,
    /// The kind of vehicle.
    pub mode: Mode,
    /// Its calls, of which there must be two or more.
    pub calls: Vec<ExtraCall>,
}

impl ExtraTrip {
    /// A bus on one day.
    pub fn new(trip: impl Into<String>, date: NaiveDate, calls: Vec<ExtraCall>) -> Self {
        Self { trip: trip.into(), date, until: date, mode: Mode::Bus, calls }
    }
}

/// A call of an [`ExtraTrip`]. Times count from the start of the service day on the timetable's clock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExtraCall {
    /// The id of a stop or platform.
    pub stop: String,
    /// When it arrives.
    pub arrival: Seconds,
    /// When it leaves.
    pub departure: Seconds,
}

impl ExtraCall {
    /// A call that arrives and leaves at `time`.
    pub fn new(stop: impl Into<String>, time: Seconds) -> Self {
        Self { stop: stop.into(), arrival: time, departure: time }
    }
}

/// One realtime message, matched to a timetable. It is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LiveUpdates(pub(crate) Arc<Vec<LiveRun>>);

/// What a message says of one run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LiveRun {
    pub trip: LiveTrip,
    pub day: Day,
    /// It is `None` if the run is cancelled. Otherwise it holds all calls, two or more, with times that never step
    /// back.
    pub calls: Option<Vec<LiveCall>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LiveTrip {
    /// It runs on that day.
    Scheduled(TripId),
    /// A new trip, or a duplicate of `copy_of`.
    Extra { id: String, line: Option<LineId>, copy_of: Option<TripId> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LiveCall {
    /// This is the stop after any platform change.
    pub stop: StopId,
    pub sequence: u32,
    /// Its index in the pattern of the scheduled or copied trip, if it stands for a call there.
    pub scheduled: Option<usize>,
    /// The times count from the start of the service day on the timetable's clock.
    pub time: CallTime,
    pub skipped: bool,
}
