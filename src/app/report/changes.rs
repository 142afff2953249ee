//! Changes and live updates as the rows of a list.

use std::ops::Range;

use chrono::NaiveDate;

use crate::advice::impact::Subject;
use crate::advice::reach::PlaceRank;
use crate::advice::times;
use crate::app::text::format::{self, Clock};
use crate::engine::{Engine, Run};
use crate::places::PlaceIndex;
use crate::timetable::{Change, ExtraTrip, Line, LiveCall, LiveRun, LiveState, LiveTrip, Seconds, Timetable};

/// Parts a list into what the user did at once: single changes, but all the stops of a closed place, all the routes of a
/// suspended line and all the trips of an extra one.
pub(crate) fn groups(timetable: &Timetable, index: &PlaceIndex, changes: &[Change]) -> Vec<Range<usize>> {
    let place_rank = |id: &str| PlaceRank::of(index, timetable.find_stop(id)?);
    let name = |id: &str| Some(&timetable.line(timetable.find_line(id)?).name);
    let belong_together = |one: &Change, other: &Change| match (one, other) {
        (Change::CloseStop { stop, date, until }, Change::CloseStop { stop: next, date: from, until: to }) => {
            (place_rank(stop), date, until) == (place_rank(next), from, to)
        }
        (Change::SuspendLine { line, date, until }, Change::SuspendLine { line: next, date: from, until: to }) => {
            (name(line), date, until) == (name(next), from, to)
        }
        (Change::AddTrip(trip), Change::AddTrip(next)) => trip.line.is_some() && trip.line == next.line,
        _ => false,
    };
    let mut end = 0;
    let range = |group: &[Change]| {
        end += group.len();
        end - group.len()..end
    };
    changes.chunk_by(belong_together).map(range).collect()
}

/// What kind of news a change is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gravity {
    Gain,
    None,
    Delay,
    Loss,
}

pub(crate) struct Description {
    pub kind: String,
    pub gravity: Gravity,
    pub line: Option<Line>,
    pub what: String,
    pub when: String,
}

impl Description {
    pub fn of(subject: &Subject, engine: &Engine, clock: Clock) -> Self {
        match subject.update(engine) {
            Some(update) => Self::of_update(subject, update, engine, clock),
            None => Self::of_own(subject.changes(engine), engine, clock),
        }
    }

    /// Describes one of the [`groups`]. `engine` must have it in force, or an added trip is not found.
    pub fn of_own(changes: &[Change], engine: &Engine, clock: Clock) -> Self {
        let timetable = engine.timetable();
        let stop_name = |id: &str| timetable.find_stop(id).map_or(id, |stop| timetable.stop(stop).label()).to_owned();
        let first = changes.first();
        let name = if let Some(Change::Delay { run, .. } | Change::Cancel { run }) = first { Some(run) } else { None };
        let run = name.and_then(|name| engine.run(name));
        let run_words = run.as_ref().map(|run| run_in_words(timetable, run, clock));
        let run_words = run_words.or(name.map(|name| format!("trip {}", name.trip))).unwrap_or_default();
        let mut line = run.as_ref().map(|run| run.line().clone());
        let (kind, what) = match first {
            Some(Change::Delay { by, from_sequence, .. }) => {
                let start = run.iter().flat_map(Run::calls).find(|call| Some(call.sequence) == *from_sequence);
                let start = start.map(|call| format!(", from {} on", timetable.stop(call.stop).label()));
                let sign = if *by > Seconds::ZERO { "+" } else { "" };
                (format!("{sign}{}", format::duration(*by)), run_words + &start.unwrap_or_default())
            }
            Some(Change::Cancel { .. }) => ("Cancelled".to_owned(), run_words),
            Some(Change::CloseStop { stop, .. }) => ("Closed".to_owned(), stop_name(stop)),
            Some(Change::SuspendLine { line: id, .. }) => {
                line = timetable.find_line(id).map(|line| timetable.line(line).clone());
                ("Suspended".to_owned(), format!("line {}", line.as_ref().map_or(id, |line| &line.name)))
            }
            Some(Change::AddTrip(trip @ ExtraTrip { frequency: Some(frequency), .. })) => {
                let stops: Vec<String> = trip.calls.iter().map(|call| stop_name(&call.stop)).collect();
                let (name, headway) = (trip.line.as_ref().unwrap_or(&trip.trip), format::duration(frequency.headway));
                ("Added".to_owned(), format!("{name}, every {headway}: {}", stops.join(" – ")))
            }
            Some(Change::AddTrip(trip)) => {
                let calls =
                    trip.calls.iter().map(|call| format!("{} {}", service_time(call.departure), stop_name(&call.stop)));
                ("Added".to_owned(), format!("{} {}: {}", trip.mode, trip.trip, calls.collect::<Vec<_>>().join(" → ")))
            }
            Some(Change::AddStop(stop)) => ("Added".to_owned(), format!("the stop {}", stop.name)),
            Some(Change::Live(_)) | None => Default::default(),
        };
        let gravity = match first {
            Some(Change::Delay { .. }) => Gravity::Delay,
            Some(Change::AddTrip(_) | Change::AddStop(_)) => Gravity::Gain,
            _ => Gravity::Loss,
        };
        Self { kind, gravity, line, what, when: first.and_then(Change::dates).map(dates_in_words).unwrap_or_default() }
    }

    /// A run's delay is the largest that the message gives it.
    fn of_update(subject: &Subject, update: &LiveRun, engine: &Engine, clock: Clock) -> Self {
        let timetable = engine.timetable();
        let (trip, day_start) = (update.trip.model(), timetable.day_start(update.day));
        let delays = update.calls().iter().filter(|call| !call.skipped).filter_map(|call| {
            let due = timetable.trip_time(trip?, call.scheduled?);
            let late = |due: Seconds, time: Seconds| times::whole_minutes(day_start + due, day_start + time);
            Some([late(due.arrival, call.time.arrival), late(due.departure, call.time.departure)])
        });
        let delay = delays.flatten().max_by_key(|delay| delay.0.abs()).filter(|delay| delay.0 != 0);
        let is_moved = |call: &LiveCall| {
            trip.zip(call.scheduled).is_none_or(|(trip, index)| timetable.trip_calls(trip)[index].stop != call.stop)
        };
        let (kind, gravity) = match (&update.state, &update.trip, delay) {
            (LiveState::Cancelled | LiveState::Deleted, ..) => ("Cancelled".to_owned(), Gravity::Loss),
            (_, LiveTrip::Extra { .. }, _) => ("Added".to_owned(), Gravity::Gain),
            _ if update.details.detour.is_some() => ("Detour".to_owned(), Gravity::Loss),
            _ if update.calls().iter().any(|call| call.skipped) => ("Skips stops".to_owned(), Gravity::Loss),
            (.., Some(delay)) => (format!("{:+} min", delay.0 / 60), Gravity::Delay),
            _ if update.calls().iter().any(is_moved) => ("Stop moved".to_owned(), Gravity::Delay),
            _ => ("On time".to_owned(), Gravity::None),
        };
        let run = subject.run(engine);
        let what = run.as_ref().map(|run| run_in_words(timetable, run, clock));
        Self {
            kind,
            gravity,
            line: run.map(|run| run.line().clone()),
            what: what.or_else(|| Some(format!("trip {}", subject.run_name(engine)?.trip))).unwrap_or_default(),
            when: format::short_date(timetable.date(update.day)),
        }
    }
}

/// `08:02 Seeburg Hbf → Südtor`, by the schedule.
pub(crate) fn run_in_words(timetable: &Timetable, run: &Run, clock: Clock) -> String {
    let first = run.call(0);
    let time = clock.time(timetable.zone(first.stop).local(first.scheduled_departure));
    format!("{} {} → {}", time.trim(), timetable.stop(first.stop).label(), run.headsign(0))
}

pub(crate) fn dates_in_words((first, last): (NaiveDate, NaiveDate)) -> String {
    if first == last {
        format::short_date(first)
    } else {
        format!("{} to {}", format::short_date(first), format::short_date(last))
    }
}

/// `HH:MM` from the start of a service day; the hour may pass 24.
pub(crate) fn service_time(time: Seconds) -> String {
    format!("{:02}:{:02}", time.0 / 3600, time.0 / 60 % 60)
}
