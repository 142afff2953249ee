//! A run as changes leave it.

use std::sync::Arc;

use crate::timetable::{
    Access, CallTime, ExtraTrip, Known, Line, LineId, LiveDetails, Mode, RunName, Seconds, StopId, TextId, Timetable,
    TripId,
};

/// Tells apart the runs of one day.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RunId {
    Scheduled(TripId),
    Extra(Arc<str>),
}

impl RunId {
    /// Lists the ids that a name can mean if it is that of an extra run, the likelier first.
    pub fn extras_named(name: &RunName) -> impl Iterator<Item = Self> {
        let repeated = name.start_time.map(|start| ExtraTrip::run_id(&name.trip, start));
        repeated.into_iter().chain([name.trip.clone()]).map(|id| Self::Extra(id.into()))
    }
}

#[derive(Clone, Debug)]
pub enum AmendedLine {
    Known(LineId),
    /// It is made up for an extra trip.
    Own(Box<Line>),
}

#[derive(Clone, Debug)]
pub struct AmendedRun {
    pub id: RunId,
    /// The trip that it is, or is a copy of.
    pub model: Option<TripId>,
    pub line: AmendedLine,
    pub is_cancelled: bool,
    /// It is cancelled, and riders are not to be shown it.
    pub is_deleted: bool,
    pub calls: Vec<AmendedCall>,
    pub details: Option<Arc<LiveDetails>>,
}

#[derive(Clone, Copy, Debug)]
pub struct AmendedCall {
    pub stop: StopId,
    pub scheduled_stop: StopId,
    pub sequence: u32,
    /// What `sequence` was before any detour. A call that a detour adds has none.
    pub scheduled_sequence: Option<u32>,
    pub time: CallTime,
    pub scheduled_time: CallTime,
    /// The user's delay, from the scheduled time.
    pub delay: Seconds,
    pub pickup: Access,
    pub drop_off: Access,
    pub headsign: TextId,
    pub is_skipped: bool,
    /// It is a detour that has it skipped.
    pub is_left_out: bool,
}

impl AmendedCall {
    pub fn scheduled(timetable: &Timetable, trip: TripId, index: usize) -> Self {
        let call = timetable.trip_calls(trip)[index];
        Self {
            pickup: call.pickup,
            drop_off: call.drop_off,
            headsign: call.headsign,
            ..Self::extra(call.stop, call.sequence, timetable.trip_time(trip, index))
        }
    }

    pub fn extra(stop: StopId, sequence: u32, time: CallTime) -> Self {
        Self {
            stop,
            scheduled_stop: stop,
            sequence,
            scheduled_sequence: Some(sequence),
            time,
            scheduled_time: time,
            delay: Seconds::ZERO,
            pickup: Access::Regular,
            drop_off: Access::Regular,
            headsign: TextId(0),
            is_skipped: false,
            is_left_out: false,
        }
    }
}

impl AmendedLine {
    pub fn own(name: &str, mode: Mode) -> Self {
        let (id, name, long_name) = (name.to_owned(), name.to_owned(), String::new());
        Self::Own(Box::new(Line { id, name, long_name, mode, colour: None, text_colour: None, operator: None }))
    }
}

impl AmendedRun {
    pub fn new(id: RunId, line: AmendedLine, calls: Vec<AmendedCall>) -> Self {
        Self { id, model: None, line, is_cancelled: false, is_deleted: false, calls, details: None }
    }

    pub fn scheduled(timetable: &Timetable, trip: TripId) -> Self {
        let calls = (0..timetable.trip_calls(trip).len()).map(|index| AmendedCall::scheduled(timetable, trip, index));
        let line = AmendedLine::Known(timetable.data.trips[trip].line);
        Self { model: Some(trip), ..Self::new(RunId::Scheduled(trip), line, calls.collect()) }
    }

    /// Gives the calls from index `first` on this delay. All times are then the user's, raised where they step back.
    pub fn delay_from(&mut self, first: usize, by: Seconds) {
        self.calls[first..].iter_mut().for_each(|call| call.delay = by);
        let mut before = -Seconds::NEVER;
        for call in &mut self.calls {
            let arrival = before.max(call.scheduled_time.arrival + call.delay);
            before = arrival.max(call.scheduled_time.departure + call.delay);
            call.time = CallTime { arrival, departure: before };
        }
    }

    pub fn step_free(&self, timetable: &Timetable) -> Known {
        let live = self.details.as_ref().and_then(|details| details.step_free);
        live.or(self.model.map(|trip| timetable.data.trips[trip].step_free)).unwrap_or_default()
    }

    pub fn scheduled_trip(&self) -> Option<TripId> {
        if let RunId::Scheduled(trip) = self.id { Some(trip) } else { None }
    }

    pub fn line_id(&self) -> Option<LineId> {
        if let AmendedLine::Known(line) = self.line { Some(line) } else { None }
    }

    pub fn line<'a>(&'a self, timetable: &'a Timetable) -> &'a Line {
        match &self.line {
            AmendedLine::Known(line) => timetable.line(*line),
            AmendedLine::Own(line) => line,
        }
    }

    /// Returns the first departure and the last arrival.
    pub fn ends(&self) -> (Seconds, Seconds) {
        (self.calls[0].time.departure, self.calls[self.calls.len() - 1].time.arrival)
    }

    /// Returns the most time that any stretch of it gains on the schedule. `None` if it leaves the schedule's stops or
    /// lets riders on or off where the schedule does not, so that bounds taken from the schedule say nothing about it.
    pub fn time_gained(&self, timetable: &Timetable) -> Option<Seconds> {
        let trip = self.model?;
        let pattern = timetable.trip_calls(trip);
        let opens = |access: Access, scheduled: Access| access.is_open() && !scheduled.is_open();
        let offers_no_more = self.calls.len() == pattern.len()
            && self.calls.iter().zip(pattern).all(|(call, scheduled)| {
                call.stop == scheduled.stop
                    && !opens(call.pickup, scheduled.pickup)
                    && !opens(call.drop_off, scheduled.drop_off)
            });
        offers_no_more.then(|| {
            let delays = self.calls.iter().enumerate().flat_map(|(index, call)| {
                let scheduled = timetable.trip_time(trip, index);
                [call.time.arrival - scheduled.arrival, call.time.departure - scheduled.departure]
            });
            let gains = delays.clone().zip(delays.skip(1)).map(|(before, after)| (before - after).max(Seconds::ZERO));
            gains.fold(Seconds::ZERO, |sum, gain| (sum + gain).min(Seconds::NEVER))
        })
    }
}
