//! Changes that lie over a timetable: what a user or a live feed says, before the engine works out what follows.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;

use super::{
    Access, Basis, CallTime, Day, Detour, ExtraTrip, Known, LineId, NewStop, OccupancyStatus, Seconds, StopId, TripId,
};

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
    /// Names the run of `trip` on the service date `date`. [`Run::name`](crate::Run::name) names a run of a journey.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// let name = anyday::RunName::new("S1-out-0810", date);
    /// assert_eq!(engine.run(&name).unwrap().line().name, "S1");
    /// ```
    pub fn new(trip: impl Into<String>, date: NaiveDate) -> Self {
        Self { trip: trip.into(), date, start_time: None }
    }

    /// Narrows the name to the run of a frequency trip that starts at `start_time`.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// use anyday::{RunName, Seconds};
    ///
    /// let name = RunName::new("shuttle", date).starting_at(Seconds::hours(8) + Seconds::minutes(20));
    /// assert_eq!(name.start_time, Some(Seconds(30_000)));
    /// ```
    #[must_use]
    pub fn starting_at(self, start_time: Seconds) -> Self {
        Self { start_time: Some(start_time), ..self }
    }
}

/// One change to a timetable.
///
/// Make one with the functions below, and lay it over a timetable with
/// [`Engine::with_changes`](crate::Engine::with_changes), which also checks it.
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
    /// There is a further stop, on every day. Extra trips can call at it.
    AddStop(NewStop),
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
    /// Delays all calls of a run. A negative length makes it early.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, RunName, Seconds};
    ///
    /// let run = RunName::new("S1-out-0810", date);
    /// let delayed = engine.with_changes(&[Change::delay(run.clone(), Seconds::minutes(10))])?;
    /// let leaves = |engine: &anyday::Engine| engine.run(&run).unwrap().call(0).departure;
    /// assert_eq!(leaves(&delayed) - leaves(&engine), Seconds::minutes(10));
    /// # Ok::<(), anyday::ChangeError>(())
    /// ```
    pub fn delay(run: RunName, by: Seconds) -> Self {
        Self::Delay { run, by, from_sequence: None }
    }

    /// Delays a run from the call with this `stop_sequence` on.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, RunName, Seconds};
    ///
    /// let run = RunName::new("S1-out-0810", date);
    /// let delayed = engine.with_changes(&[Change::delay_from(run.clone(), Seconds::minutes(10), 3)])?;
    /// let (late, planned) = (delayed.run(&run).unwrap(), engine.run(&run).unwrap());
    /// // The demo numbers its calls from 1, so the call at index 2 is the first to move.
    /// assert_eq!(late.call(1).arrival, planned.call(1).arrival);
    /// assert_eq!(late.call(2).arrival, planned.call(2).arrival + Seconds::minutes(10));
    /// # Ok::<(), anyday::ChangeError>(())
    /// ```
    pub fn delay_from(run: RunName, by: Seconds, sequence: u32) -> Self {
        Self::Delay { run, by, from_sequence: Some(sequence) }
    }

    /// Cancels a run.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, RunName};
    ///
    /// let run = RunName::new("S1-out-0810", date);
    /// let changed = engine.with_changes(&[Change::cancel(run.clone())])?;
    /// assert!(changed.run(&run).unwrap().is_cancelled());
    /// # Ok::<(), anyday::ChangeError>(())
    /// ```
    pub fn cancel(run: RunName) -> Self {
        Self::Cancel { run }
    }

    /// Closes the stop or station with this GTFS id from `date` to `until`, both included.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, Request, When};
    ///
    /// let timetable = engine.timetable();
    /// let (from, to) = (timetable.find_stop("aurach-hbf").unwrap(), timetable.find_stop("zollikau").unwrap());
    /// let eight = timetable.zone(from).moment(date.and_hms_opt(8, 0, 0).unwrap());
    /// let request = Request::new(from, to, When::DepartAt(eight));
    ///
    /// let closed = engine.with_changes(&[Change::close_stop("zollikau", date, date)])?;
    /// assert_ne!(closed.plan(&request)?, engine.plan(&request)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn close_stop(stop: impl Into<String>, date: NaiveDate, until: NaiveDate) -> Self {
        Self::CloseStop { stop: stop.into(), date, until }
    }

    /// Suspends the line with this GTFS id from `date` to `until`, both included.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, RunName};
    ///
    /// let sunday = date.succ_opt().unwrap();
    /// let changed = engine.with_changes(&[Change::suspend_line("S1", date, sunday)])?;
    /// assert!(changed.run(&RunName::new("S1-out-0810", sunday)).unwrap().is_cancelled());
    /// # Ok::<(), anyday::ChangeError>(())
    /// ```
    pub fn suspend_line(line: impl Into<String>, date: NaiveDate, until: NaiveDate) -> Self {
        Self::SuspendLine { line: line.into(), date, until }
    }

    pub(crate) fn is_new_stop(&self) -> bool {
        matches!(self, Self::AddStop(_))
    }

    /// Returns the first and the last service date that it names.
    #[cfg(feature = "cli")]
    pub(crate) fn dates(&self) -> Option<(NaiveDate, NaiveDate)> {
        match self {
            Self::Delay { run, .. } | Self::Cancel { run } => Some((run.date, run.date)),
            Self::CloseStop { date, until, .. }
            | Self::SuspendLine { date, until, .. }
            | Self::AddTrip(ExtraTrip { date, until, .. }) => Some((*date, *until)),
            Self::AddStop(_) | Self::Live(_) => None,
        }
    }

    pub(crate) fn is_live(&self) -> bool {
        matches!(self, Self::Live(_))
    }
}

/// One realtime message, matched to a timetable. It is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LiveUpdates {
    pub(crate) runs: Arc<Vec<LiveRun>>,
    /// The stops that the message brings. Its calls name them by [`Timetable::new_stop_id`](super::Timetable).
    pub(crate) stops: Arc<[NewStop]>,
}

impl LiveUpdates {
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn new(runs: Vec<LiveRun>) -> Self {
        Self::with_stops(runs, Vec::new())
    }

    pub(crate) fn with_stops(runs: Vec<LiveRun>, stops: Vec<NewStop>) -> Self {
        Self { runs: Arc::new(runs), stops: stops.into() }
    }
}

/// What a message says of one run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LiveRun {
    pub trip: LiveTrip,
    pub day: Day,
    pub state: LiveState,
    pub details: Arc<LiveDetails>,
}

impl super::Trip {
    /// Returns the name of its run on a service date.
    pub(crate) fn run_name(&self, date: NaiveDate) -> RunName {
        RunName { trip: self.id.to_string(), date, start_time: self.headway.map(|_| self.start - self.zone_shift) }
    }
}

impl LiveRun {
    /// There are none if it does not go.
    pub fn calls(&self) -> &[LiveCall] {
        if let LiveState::Running(calls) = &self.state { calls } else { &[] }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LiveTrip {
    /// It runs on that day.
    Scheduled(TripId),
    /// A new trip, or a duplicate of `copy_of`. Where the id is taken, the engine gives the run another.
    Extra { id: String, line: Option<LineId>, copy_of: Option<TripId> },
}

impl LiveTrip {
    /// Returns the trip that it is, or is a copy of.
    pub fn model(&self) -> Option<TripId> {
        match *self {
            Self::Scheduled(trip) => Some(trip),
            Self::Extra { copy_of, .. } => copy_of,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LiveState {
    /// These are all its calls, two or more, with times that never step back.
    Running(Vec<LiveCall>),
    Cancelled,
    /// It is cancelled, and riders are not to be shown it.
    Deleted,
}

/// What a message says of a run's signs and vehicle. Where it says nothing, the feed holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LiveDetails {
    pub headsign: Option<String>,
    /// The signs at single calls, by the call's index.
    pub call_headsigns: BTreeMap<usize, String>,
    /// `trip_short_name`, such as a train number.
    pub number: Option<String>,
    pub step_free: Option<Known>,
    /// How full it is expected to be as it leaves single calls, by the call's index.
    pub occupancy: BTreeMap<usize, OccupancyStatus>,
    pub detour: Option<Detour>,
}

impl LiveDetails {
    pub fn basis(&self) -> Basis {
        self.detour.as_ref().map_or(Basis::Update, |detour| detour.basis)
    }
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
    /// Where this or `drop_off` is absent, the schedule's holds.
    pub pickup: Option<Access>,
    pub drop_off: Option<Access>,
}

impl LiveCall {
    /// Makes a call that is served as the feed says, and stands for no scheduled one.
    pub fn new(stop: StopId, sequence: u32, time: CallTime) -> Self {
        Self { stop, sequence, scheduled: None, time, skipped: false, pickup: None, drop_off: None }
    }
}
