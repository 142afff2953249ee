//! One trip on one service day, as callers see it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use chrono::NaiveDate;

use crate::engine::changes::{AmendedCall, AmendedRun, RunId};
use crate::engine::network::TransitData;
use crate::engine::support::example::example;
use crate::timetable::{
    Access, Day, DaySet, Identity, Known, Line, LineId, LiveDetails, Moment, RunName, Seconds, StopId, TextId,
    Timetable, Trip, TripId,
};

/// One trip on one service day, after changes. Cheap to clone. Equal runs are the same run, whatever their times.
///
/// This goes on from the example on [`Engine`](crate::Engine):
///
#[doc = example!()]
/// let run = engine.run(&first_run).unwrap();
/// assert_eq!(run.name(), first_run);
/// println!("{} {} to {}", run.line().name, run.number(), run.headsign(0));
/// for call in run.calls() {
///     println!("{}", timetable.stop(call.stop).name);
/// }
/// assert!(run.call(0).departure <= run.call(1).arrival);
/// assert!(run.line_id().is_some() && run.dates().contains(&date));
/// assert!(!run.is_cancelled() && !run.is_extra());
/// println!("wheelchair {:?}, bicycle {:?}, about every {:?}", run.step_free(), run.bicycles(), run.approximate_headway());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Run {
    pub(super) timetable: Arc<Timetable>,
    day: Day,
    day_start: Moment,
    state: State,
}

#[derive(Clone)]
enum State {
    Scheduled(TripId),
    Amended(Arc<AmendedRun>),
}

/// A run's stay at one stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// Where it calls.
    pub stop: StopId,
    /// It differs from `stop` after a platform change.
    pub scheduled_stop: StopId,
    /// The feed's `stop_sequence`. A detour numbers the calls that it serves anew, from 1.
    pub sequence: u32,
    /// When it arrives.
    pub arrival: Moment,
    /// When it leaves.
    pub departure: Moment,
    /// When it should arrive.
    pub scheduled_arrival: Moment,
    /// When it should leave.
    pub scheduled_departure: Moment,
    /// How riders get on, by the schedule or a live update.
    pub pickup: Access,
    /// How riders get off, by the schedule or a live update.
    pub drop_off: Access,
    /// A closure or a live update has the run pass without stopping.
    pub skipped: bool,
    /// It is a detour that has the run pass.
    pub(crate) is_left_out: bool,
    /// What `sequence` was before any detour. A call that a detour adds has none.
    pub(crate) scheduled_sequence: Option<u32>,
}

#[cfg(feature = "cli")]
impl Call {
    /// Returns when it should leave, and when it does.
    pub(crate) fn departure_times(&self) -> (Moment, Moment) {
        (self.scheduled_departure, self.departure)
    }

    /// Returns when it should arrive, and when it does.
    pub(crate) fn arrival_times(&self) -> (Moment, Moment) {
        (self.scheduled_arrival, self.arrival)
    }
}

impl Run {
    pub(in crate::engine) fn scheduled(transit: &TransitData, trip: TripId, day: Day) -> Self {
        Self::new(transit, day, State::Scheduled(trip))
    }

    pub(in crate::engine) fn amended(transit: &TransitData, run: Arc<AmendedRun>, day: Day) -> Self {
        Self::new(transit, day, State::Amended(run))
    }

    fn new(transit: &TransitData, day: Day, state: State) -> Self {
        Self { timetable: transit.timetable.clone(), day, day_start: transit.calendar.start(day), state }
    }

    pub(in crate::engine) fn key(&self) -> (RunId, Day) {
        match &self.state {
            State::Scheduled(trip) => (RunId::Scheduled(*trip), self.day),
            State::Amended(run) => (run.id.clone(), self.day),
        }
    }

    pub(in crate::engine) fn identity(&self, transit: &TransitData) -> Identity {
        match self.key().0 {
            RunId::Scheduled(trip) => transit.merged.traits(&self.timetable, trip).identity,
            RunId::Extra(_) => Identity { line: self.line_id(), trip: None },
        }
    }

    /// Returns the trip that it is, or is a copy of.
    pub(super) fn model_id(&self) -> Option<TripId> {
        match &self.state {
            State::Scheduled(trip) => Some(*trip),
            State::Amended(run) => run.model,
        }
    }

    fn model(&self) -> Option<&Trip> {
        self.model_id().map(|trip| &self.timetable.data.trips[trip])
    }

    fn live_details(&self) -> Option<&LiveDetails> {
        if let State::Amended(run) = &self.state { run.details.as_deref() } else { None }
    }

    fn raw_call(&self, index: usize) -> AmendedCall {
        match &self.state {
            State::Scheduled(trip) => AmendedCall::scheduled(&self.timetable, *trip, index),
            State::Amended(run) => run.calls[index],
        }
    }

    fn call_count(&self) -> usize {
        match &self.state {
            State::Scheduled(trip) => self.timetable.trip_calls(*trip).len(),
            State::Amended(run) => run.calls.len(),
        }
    }

    /// Returns the name by which a [`Change`](crate::Change) means it.
    pub fn name(&self) -> RunName {
        let date = self.timetable.date(self.day);
        match self.key().0 {
            RunId::Extra(id) => RunName::new(&*id, date),
            RunId::Scheduled(trip) => self.timetable.data.trips[trip].run_name(date),
        }
    }

    /// Returns its line. An extra trip has one of its own, named by its id.
    pub fn line(&self) -> &Line {
        match &self.state {
            State::Scheduled(trip) => self.timetable.line(self.timetable.data.trips[*trip].line),
            State::Amended(run) => run.line(&self.timetable),
        }
    }

    /// Returns `None` for an extra trip that belongs to no line of the timetable.
    pub fn line_id(&self) -> Option<LineId> {
        match &self.state {
            State::Scheduled(trip) => Some(self.timetable.data.trips[*trip].line),
            State::Amended(run) => run.line_id(),
        }
    }

    /// Returns the sign at a call, or the last stop's name if the feed gives none.
    ///
    /// # Panics
    ///
    /// It panics if there is no such call.
    pub fn headsign(&self, call: usize) -> &str {
        let live = self.live_details().and_then(|live| live.call_headsigns.get(&call).or(live.headsign.as_ref()));
        let signs = [self.raw_call(call).headsign, self.model().map_or(TextId(0), |trip| trip.headsign)];
        let scheduled = signs.into_iter().map(|text| &self.timetable.data.texts[text]).find(|text| !text.is_empty());
        let sign = live.or(scheduled);
        sign.unwrap_or_else(|| &self.timetable.stop(self.raw_call(self.call_count() - 1).stop).name)
    }

    /// Returns its number, such as a train has. It may be empty.
    pub fn number(&self) -> &str {
        let live = self.live_details().and_then(|live| live.number.as_deref());
        live.unwrap_or_else(|| self.model().map_or("", |trip| &self.timetable.data.texts[trip.name]))
    }

    /// Returns one of its [`calls`](Self::calls).
    ///
    /// # Panics
    ///
    /// It panics if there is no such call.
    pub fn call(&self, index: usize) -> Call {
        let call = self.raw_call(index);
        Call {
            stop: call.stop,
            scheduled_stop: call.scheduled_stop,
            sequence: call.sequence,
            arrival: self.day_start + call.time.arrival,
            departure: self.day_start + call.time.departure,
            scheduled_arrival: self.day_start + call.scheduled_time.arrival,
            scheduled_departure: self.day_start + call.scheduled_time.departure,
            pickup: call.pickup,
            drop_off: call.drop_off,
            skipped: call.is_skipped,
            is_left_out: call.is_left_out,
            scheduled_sequence: call.scheduled_sequence,
        }
    }

    /// Lists its calls, of which there are two or more, in order.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = Call> + ExactSizeIterator + '_ {
        (0..self.call_count()).map(|index| self.call(index))
    }

    /// Returns the interval between runs, if its times are only approximate.
    pub fn approximate_headway(&self) -> Option<Seconds> {
        self.model()?.headway.filter(|headway| !headway.exact).map(|headway| headway.interval)
    }

    /// Tells whether the schedule has no exact time for a call: the feed leaves it blank or gives only a headway,
    /// or a detour adds the call.
    #[cfg(feature = "cli")]
    pub(crate) fn is_estimated(&self, call: &Call) -> bool {
        let estimates = self.model().and_then(|trip| self.timetable.data.estimates.get(&(trip.pattern, trip.timing)));
        self.approximate_headway().is_some()
            || call
                .scheduled_sequence
                .is_none_or(|own| estimates.is_some_and(|calls| calls.binary_search(&own).is_ok()))
    }

    /// Tells whether a trip modification has changed its way.
    #[cfg(feature = "cli")]
    pub(crate) fn is_detoured(&self) -> bool {
        self.live_details().is_some_and(|live| live.detour.is_some())
    }

    /// Returns how full a trip update expects it to be as it leaves a call.
    #[cfg(feature = "cli")]
    pub(crate) fn expected_occupancy(&self, call: usize) -> Option<crate::timetable::OccupancyStatus> {
        self.live_details()?.occupancy.get(&call).copied()
    }

    /// Tells whether live data has replaced its calls with some that end before the schedule's last stop.
    #[cfg(feature = "cli")]
    pub(crate) fn is_replaced_by_a_shorter_one(&self) -> bool {
        let Some(trip) = self.model() else { return false };
        if self.is_detoured() {
            return false;
        }
        let end = self.raw_call(self.call_count() - 1).scheduled_stop;
        let pattern = &self.timetable.data.patterns[trip.pattern];
        pattern.iter().rposition(|call| call.stop == end).is_some_and(|index| index + 1 < pattern.len())
    }

    /// Returns which way along its line it goes, if the feed says.
    #[cfg(feature = "cli")]
    pub(crate) fn direction(&self) -> Option<crate::timetable::DirectionId> {
        self.model()?.direction
    }

    /// Tells whether it takes a wheelchair.
    pub fn step_free(&self) -> Known {
        match &self.state {
            State::Scheduled(trip) => self.timetable.data.trips[*trip].step_free,
            State::Amended(run) => run.step_free(&self.timetable),
        }
    }

    /// Tells whether it takes a bicycle.
    pub fn bicycles(&self) -> Known {
        self.model().map_or(Known::Unknown, |trip| trip.bicycles)
    }

    /// Tells whether a change has taken it out.
    pub fn is_cancelled(&self) -> bool {
        matches!(&self.state, State::Amended(run) if run.is_cancelled)
    }

    /// Tells whether live data has cancelled it and asks that riders are not shown it.
    pub(crate) fn is_deleted(&self) -> bool {
        matches!(&self.state, State::Amended(run) if run.is_deleted)
    }

    /// Tells whether a change has added it.
    pub fn is_extra(&self) -> bool {
        matches!(self.key().0, RunId::Extra(_))
    }

    /// Returns the dates on which the schedule has this trip, or one of the same line with the same stops and times.
    /// For an extra trip, this run's own date.
    pub fn dates(&self) -> Vec<NaiveDate> {
        let data = &self.timetable.data;
        let own = match self.model() {
            Some(own) if !self.is_extra() => own,
            _ => return vec![self.timetable.date(self.day)],
        };
        let outline = |trip: &Trip| (trip.line, trip.timing, trip.start - trip.zone_shift);
        let stops = |trip: &Trip| data.patterns[trip.pattern].iter().map(|call| call.stop);
        let mut days = DaySet::default();
        for trip in data.trips.iter().filter(|trip| outline(trip) == outline(own) && stops(trip).eq(stops(own))) {
            days.add_all(&data.day_sets[trip.days]);
        }
        days.iter().map(|day| self.timetable.date(day)).collect()
    }
}

impl PartialEq for Run {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Run {}

impl Hash for Run {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Run").field(&self.name()).finish()
    }
}
