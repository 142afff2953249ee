//! Gives every call of a trip its times, and makes them never step back.

use crate::gtfs::report::REPEATED_CALL;
use crate::timetable::{CallTime, LATEST_TIME, MAX_TRIP_CALLS, PatternCall, Seconds, Stop, StopId, Table};

/// A time that steps back by more than this has wrapped at midnight.
const WRAP: Seconds = Seconds::hours(12);
/// So has an arrival that steps back by more than this, after a long way.
const NIGHT_WRAP: Seconds = Seconds::hours(3);
const LONG_WAY_METRES: f64 = 100_000.0;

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

    /// It is NaN if it is blank.
    pub fn distance(&self) -> f64 {
        f64::from_bits(self.distance)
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
        if clock.step_back(arrival) > NIGHT_WRAP && is_long_way(&calls[last_timed], call, stops) {
            clock.wrap_overnight(arrival, call.line, note);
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
            note(call.line, REPEATED_CALL);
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

fn is_long_way(from: &StopTime, to: &StopTime, stops: &Table<StopId, Stop>) -> bool {
    let position = |call: &StopTime| stops[call.visit.call.stop].position;
    position(from).zip(position(to)).is_some_and(|(from, to)| from.metres_to(to) > LONG_WAY_METRES)
}

#[derive(Default)]
struct TripClock {
    latest: Seconds,
    wrapped: Seconds,
}

impl TripClock {
    /// Tells how far `stated` lies before the latest time so far.
    fn step_back(&self, stated: Seconds) -> Seconds {
        self.latest - (stated + self.wrapped)
    }

    fn wrap(&mut self, stated: Seconds, line: u32, note: Note) {
        while self.step_back(stated) > WRAP {
            note(line, "a trip's times start again at midnight; 24 hours were added from there on");
            self.wrapped += Seconds::DAY;
        }
    }

    /// Wraps for the arrival after a long way, which a smaller step back puts on the next day too.
    fn wrap_overnight(&mut self, arrival: Seconds, line: u32, note: Note) {
        self.wrap(arrival, line, note);
        if self.step_back(arrival) > NIGHT_WRAP {
            note(line, "an arrival over 100 km away steps back by over 3 hours; 24 hours were added from there on");
            self.wrapped += Seconds::DAY;
        }
    }

    /// Returns the time that `stated` stands for, and whether it had to be raised.
    fn advance(&mut self, stated: Seconds, line: u32, note: Note) -> (Seconds, bool) {
        self.wrap(stated, line, note);
        self.latest = self.latest.max(stated + self.wrapped);
        (self.latest, self.latest > stated + self.wrapped)
    }
}

/// Spaces the calls between the first and the last, which have times.
fn fill(calls: &[StopTime], times: &mut [CallTime], stops: &Table<StopId, Stop>, note: Note) {
    let along_shape = || {
        let distances: Vec<f64> = calls.iter().map(|call| call.visit.distance()).collect();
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
