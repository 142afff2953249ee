//! A run as changes leave it.

use std::sync::Arc;

use crate::timetable::{Access, CallTime, Line, LineId, Mode, Seconds, StopId, TextId, Timetable, TripId};

/// Tells apart the runs of one day.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RunId {
    Scheduled(TripId),
    Extra(Arc<str>),
}

#[derive(Clone, Debug)]
pub enum AmendedLine {
    Known(LineId),
    /// Made up for an extra trip.
    Own(Box<Line>),
}

#[derive(Clone, Debug)]
pub struct AmendedRun {
    pub id: RunId,
    /// The trip that it is, or is a copy of.
    pub model: Option<TripId>,
    pub line: AmendedLine,
    pub is_cancelled: bool,
    pub calls: Vec<AmendedCall>,
}

#[derive(Clone, Copy, Debug)]
pub struct AmendedCall {
    pub stop: StopId,
    pub scheduled_stop: StopId,
    pub sequence: u32,
    pub time: CallTime,
    pub scheduled_time: CallTime,
    pub pickup: Access,
    pub drop_off: Access,
    pub headsign: TextId,
    pub is_skipped: bool,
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
            time,
            scheduled_time: time,
            pickup: Access::Regular,
            drop_off: Access::Regular,
            headsign: TextId(0),
            is_skipped: false,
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
    pub fn scheduled(timetable: &Timetable, trip: TripId) -> Self {
        let calls = (0..timetable.trip_calls(trip).len()).map(|index| AmendedCall::scheduled(timetable, trip, index));
        Self {
            id: RunId::Scheduled(trip),
            model: Some(trip),
            line: AmendedLine::Known(timetable.data.trips[trip].line),
            is_cancelled: false,
            calls: calls.collect(),
        }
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

    /// The first departure and the last arrival.
    pub fn ends(&self) -> (Seconds, Seconds) {
        (self.calls[0].time.departure, self.calls[self.calls.len() - 1].time.arrival)
    }

    /// The most time that any stretch of it gains on the schedule. `None` if it leaves the schedule's stops, so that
    /// bounds taken from the schedule say nothing about it.
    pub fn time_gained(&self, timetable: &Timetable) -> Option<Seconds> {
        let trip = self.model?;
        let pattern = timetable.trip_calls(trip);
        let same_stops = self
            .calls
            .iter()
            .map(|call| (call.stop, call.pickup, call.drop_off))
            .eq(pattern.iter().map(|call| (call.stop, call.pickup, call.drop_off)));
        same_stops.then(|| {
            let delays = self.calls.iter().enumerate().flat_map(|(index, call)| {
                let scheduled = timetable.trip_time(trip, index);
                [call.time.arrival - scheduled.arrival, call.time.departure - scheduled.departure]
            });
            let gains = delays.clone().zip(delays.skip(1)).map(|(before, after)| (before - after).max(Seconds::ZERO));
            gains.fold(Seconds::ZERO, |sum, gain| (sum + gain).min(Seconds::NEVER))
        })
    }
}
