//! Gives every call of a trip its times, and makes them never step back.

use crate::timetable::{CallTime, LATEST_TIME, MAX_TRIP_CALLS, PatternCall, Seconds, Stop, StopId, Table};

/// A row of `stop_times.txt`.
#[derive(Clone, Copy)]
pub(super) struct StopTime {
    pub visit: StopVisit,
    pub arrival: Option<Seconds>,
    pub departure: Option<Seconds>,
    pub line: u32,
}

/// All of a call but its times.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StopVisit {
    pub call: PatternCall,
    /// The bits of `shape_dist_traveled`, which can be hashed; those of a NaN if it is blank.
    distance: u64,
}

impl StopVisit {
    pub fn new(call: PatternCall, distance: Option<f64>) -> Self {
        Self { call, distance: distance.unwrap_or(f64::NAN).to_bits() }
    }
}

/// Reports a repair on a line.
type Note<'a> = &'a dyn Fn(u32, &'static str);

/// Orders and trims `calls` and returns their times, or else why the trip is skipped.
pub(super) fn times(
    calls: &mut Vec<StopTime>,
    stops: &Table<StopId, Stop>,
    note: Note,
) -> Result<Vec<CallTime>, &'static str> {
    order(calls, note);
    trim(calls, note);
    if calls.len() < 2 {
        return Err("a trip has fewer than two calls with times; skipped");
    } else if calls.len() > MAX_TRIP_CALLS {
        return Err("a trip has more than 65,535 calls; skipped");
    }
    let mut times = vec![CallTime::default(); calls.len()];
    let mut clock = TripClock::default();
    let mut last_timed = 0;
    for (index, call) in calls.iter().enumerate() {
        let (Some(arrival), Some(departure)) = (call.arrival.or(call.departure), call.departure.or(call.arrival))
        else {
            continue;
        };
        if call.arrival.is_none() || call.departure.is_none() {
            note(call.line, "a call has only an arrival or only a departure; it stands for both");
        }
        let (arrives, is_arrival_raised) = clock.advance(arrival, call.line, note);
        let (departs, is_departure_raised) = clock.advance(departure, call.line, note);
        if is_arrival_raised || is_departure_raised {
            note(call.line, "a trip's time steps back; raised to the time before it");
        }
        if departs > LATEST_TIME {
            return Err("a trip's times reach beyond 30 days; skipped");
        }
        times[index] = CallTime { arrival: arrives, departure: departs };
        if index > last_timed + 1 {
            fill(&calls[last_timed..=index], &mut times[last_timed..=index], stops, note);
        }
        last_timed = index;
    }
    Ok(times)
}

fn order(calls: &mut Vec<StopTime>, note: Note) {
    if calls.is_sorted_by(|a, b| a.visit.call.sequence < b.visit.call.sequence) {
        return;
    }
    calls.sort_by_key(|call| (call.visit.call.sequence, call.departure.or(call.arrival)));
    calls.dedup_by(|call, before| {
        if call.visit.call.sequence != before.visit.call.sequence {
            return false;
        }
        let is_repeat = call.visit.call.stop == before.visit.call.stop;
        if is_repeat {
            note(call.line, "a trip has the same call twice; one was skipped");
        } else {
            note(call.line, "two calls of a trip share a stop_sequence; ordered by time");
        }
        is_repeat
    });
}

fn trim(calls: &mut Vec<StopTime>, note: Note) {
    let is_timed = |call: &StopTime| call.arrival.or(call.departure).is_some();
    let end = calls.iter().rposition(is_timed).map_or(0, |last| last + 1);
    let start = calls.iter().position(is_timed).unwrap_or(0);
    for call in calls[..start].iter().chain(&calls[end..]) {
        note(call.line, "a call at the start or end of a trip has no time; skipped");
    }
    calls.truncate(end);
    calls.drain(..start);
}

#[derive(Default)]
struct TripClock {
    latest: Seconds,
    wrapped: Seconds,
}

impl TripClock {
    /// Returns the time that `stated` stands for, and whether it had to be raised.
    fn advance(&mut self, stated: Seconds, line: u32, note: Note) -> (Seconds, bool) {
        while self.latest - (stated + self.wrapped) > Seconds::hours(12) {
            note(line, "a trip's times start again at midnight; 24 hours were added from there on");
            self.wrapped += Seconds::DAY;
        }
        self.latest = self.latest.max(stated + self.wrapped);
        (self.latest, self.latest > stated + self.wrapped)
    }
}

/// Spaces the calls between the first and the last, which have times.
fn fill(calls: &[StopTime], times: &mut [CallTime], stops: &Table<StopId, Stop>, note: Note) {
    let along_shape = || {
        let distances: Vec<f64> = calls.iter().map(|call| f64::from_bits(call.visit.distance)).collect();
        distances.is_sorted().then(|| distances.iter().map(|distance| distance - distances[0]).collect())
    };
    let in_straight_lines = || {
        let position = |call: &StopTime| stops[call.visit.call.stop].position;
        let mut distances = vec![0.0];
        for (index, pair) in calls.windows(2).enumerate() {
            distances.push(distances[index] + position(&pair[0])?.metres_to(position(&pair[1])?));
        }
        Some(distances)
    };
    let last = calls.len() - 1;
    let leaves = times[0].departure;
    let takes = f64::from((times[last].arrival - leaves).0);
    let grows = |distances: &Vec<f64>| distances[last] > 0.0 && (distances[last] * takes).is_finite();
    let (distances, message) = if let Some(distances) = along_shape().filter(grows) {
        (distances, "a call has no time; estimated by shape_dist_traveled")
    } else if let Some(distances) = in_straight_lines().filter(grows) {
        (distances, "a call has no time; estimated by the distance between the stops")
    } else {
        ((0..=last).map(|index| index as f64).collect(), "a call has no time; spaced evenly between its neighbours")
    };
    for index in 1..last {
        // Decimals are inexact in binary, so an exact half may come out a hair below.
        let time = leaves + Seconds((takes * distances[index] / distances[last] + 0.5 + 1e-9).floor() as i32);
        times[index] = CallTime { arrival: time, departure: time };
        note(calls[index].line, message);
    }
}
