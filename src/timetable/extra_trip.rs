//! Trips that a user adds to a timetable.

use chrono::NaiveDate;

use super::{Mode, Seconds};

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
    /// The name on the vehicle, which several trips may share. Without one, the trip's id stands in.
    pub line: Option<String>,
    /// How it is repeated through each day, if it is.
    pub frequency: Option<Frequency>,
}

/// Repeats an [`ExtraTrip`], as a row of `frequencies.txt` with exact times does.
///
/// The first run has the times of the calls. Each run is named by the trip's id and its start, as in
/// `shuttle at 08:20:00`, or with [`RunName::starting_at`](crate::RunName::starting_at).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frequency {
    /// The time from one run to the next, which is a minute or more.
    pub headway: Seconds,
    /// Every run starts before this time of the service day.
    pub end_time: Seconds,
}

impl Frequency {
    /// Makes a run start every `headway`, until just before `end_time`.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, ExtraCall, ExtraTrip, Frequency, RunName, Seconds};
    ///
    /// let calls = vec![
    ///     ExtraCall::new("aurach-hbf:3", Seconds::hours(8)),
    ///     ExtraCall::new("firnegg:1", Seconds::hours(9)),
    /// ];
    /// let mut shuttle = ExtraTrip::new("shuttle", date, calls);
    /// shuttle.frequency = Some(Frequency::new(Seconds::minutes(20), Seconds::hours(10)));
    ///
    /// let changed = engine.with_changes(&[Change::AddTrip(shuttle)])?;
    /// let run = |minutes| changed.run(&RunName::new("shuttle", date).starting_at(Seconds::minutes(minutes)));
    /// assert!(run(9 * 60 + 40).is_some() && run(10 * 60).is_none());
    /// # Ok::<(), anyday::ChangeError>(())
    /// ```
    pub fn new(headway: Seconds, end_time: Seconds) -> Self {
        Self { headway, end_time }
    }
}

impl ExtraTrip {
    /// Makes a bus that runs on one day. Set the fields for another mode or more days.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, ExtraCall, ExtraTrip, Mode, RunName, Seconds};
    ///
    /// let calls = vec![
    ///     ExtraCall::new("aurach-hbf:3", Seconds::hours(8)),
    ///     ExtraCall::new("firnegg:1", Seconds::hours(9)),
    /// ];
    /// let mut special = ExtraTrip::new("special", date, calls);
    /// special.mode = Mode::Rail;
    ///
    /// let changed = engine.with_changes(&[Change::AddTrip(special)])?;
    /// assert!(changed.run(&RunName::new("special", date)).unwrap().is_extra());
    /// # Ok::<(), anyday::ChangeError>(())
    /// ```
    pub fn new(trip: impl Into<String>, date: NaiveDate, calls: Vec<ExtraCall>) -> Self {
        Self { trip: trip.into(), date, until: date, mode: Mode::Bus, calls, line: None, frequency: None }
    }

    /// Returns the id of the run that starts at `start`, of the repeated trip with the id `trip`.
    pub(crate) fn run_id(trip: &str, start: Seconds) -> String {
        format!("{trip} at {}", start.to_clock())
    }

    /// Lists the id of each run of a day, and how long after the first it goes. The headway must be positive.
    pub(crate) fn runs(&self) -> Vec<(String, Seconds)> {
        let (Some(frequency), Some(first)) = (self.frequency, self.calls.first()) else {
            return vec![(self.trip.clone(), Seconds::ZERO)];
        };
        let starts = (first.departure.0..frequency.end_time.0).step_by(frequency.headway.0 as usize).map(Seconds);
        starts.map(|start| (Self::run_id(&self.trip, start), start - first.departure)).collect()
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
    /// Makes a call that arrives and leaves at `time`.
    ///
    /// ```
    /// use anyday::{ExtraCall, Seconds};
    ///
    /// let mut call = ExtraCall::new("brunnmatt:4", Seconds::hours(8));
    /// call.departure += Seconds::minutes(2);
    /// assert_eq!(call.departure - call.arrival, Seconds(120));
    /// ```
    pub fn new(stop: impl Into<String>, time: Seconds) -> Self {
        Self { stop: stop.into(), arrival: time, departure: time }
    }
}
