//! Checks the user's extra trips, and puts their runs on their days.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::amended::{AmendedCall, AmendedLine, AmendedRun, RunId};
use super::amendments::{Amendments, Effect};
use super::outages::each_day;
use crate::timetable::{CallTime, Day, ExtraTrip, MAX_TRIP_CALLS, RunName, Seconds, StopId, Timetable};

const LATEST: Seconds = Seconds::hours(30 * 24);
const SHORTEST_HEADWAY: Seconds = Seconds::minutes(1);
/// One repeated trip may come to so many runs over all its days, and to so many calls on each.
const MOST_RUNS: usize = 500_000;
const MOST_CALLS: usize = 100_000;

/// `stops` are those of the trip's calls.
pub fn add(
    amendments: &mut Amendments,
    timetable: &Timetable,
    extra: &ExtraTrip,
    stops: &[StopId],
    days: &RangeInclusive<Day>,
) -> Result<Effect, String> {
    check_names(extra)?;
    let calls = calls(timetable, extra, stops)?;
    check_frequency(extra)?;
    let runs = extra.runs();
    let (run_count, call_count) = (runs.len() * each_day(days).count(), runs.len() * calls.len());
    if runs.len() > 1 && run_count > MOST_RUNS {
        return Err(format!("trip {:?} would make {run_count} runs, and the limit is {MOST_RUNS}", extra.trip));
    }
    if runs.len() > 1 && call_count > MOST_CALLS {
        return Err(format!(
            "trip {:?} would make {call_count} calls a day, and the limit is {MOST_CALLS}",
            extra.trip
        ));
    }
    let ids: Vec<Arc<str>> =
        [&extra.trip].into_iter().chain(runs.iter().map(|(id, _)| id)).map(|id| id.as_str().into()).collect();
    if let Some(id) = ids.iter().find(|&id| amendments.added.contains(id) || !timetable.trips_named(id).is_empty()) {
        return Err(format!("there is a trip with the id {id:?} already"));
    }

    let line = AmendedLine::own(extra.line.as_ref().unwrap_or(&extra.trip), extra.mode);
    let mut replaced = Vec::new();
    for (id, shift) in runs {
        let shifted = |call: &AmendedCall| {
            let time = CallTime { arrival: call.time.arrival + shift, departure: call.time.departure + shift };
            AmendedCall::extra(call.stop, call.sequence, time)
        };
        let calls = calls.iter().map(shifted).collect();
        let run = Arc::new(AmendedRun::new(RunId::Extra(id.as_str().into()), line.clone(), calls));
        for day in each_day(days) {
            // A live run with this id goes on under another.
            if let Some(live) = amendments.runs.get(day, &run.id) {
                let renamed = AmendedRun { id: amendments.free_id(timetable, day, &id), ..AmendedRun::clone(live) };
                replaced.push(amendments.runs.put(timetable, day, Arc::new(renamed)));
            }
            replaced.push(amendments.runs.put(timetable, day, run.clone()));
        }
    }
    amendments.added.extend(ids.iter().cloned());
    Ok(Effect::Added(ids, replaced))
}

/// Says why a name that has the id of an extra trip means no run.
pub fn why_absent(amendments: &Amendments, RunName { trip, date, start_time }: &RunName, day: Day) -> String {
    let is_its_run = |run: &&Arc<AmendedRun>| {
        run.id == RunId::Extra(ExtraTrip::run_id(trip, run.calls[0].scheduled_time.departure).into())
    };
    match (amendments.named_on(day).find(is_its_run), start_time) {
        (None, _) => format!("trip {trip:?} does not run on {date}"),
        (Some(_), Some(time)) => format!("no run of trip {trip:?} starts at {} on {date}", time.to_clock()),
        (Some(first), None) => format!(
            "trip {trip:?} runs several times a day: name one by its start_time, such as {}",
            first.calls[0].scheduled_time.departure.to_clock()
        ),
    }
}

fn check_names(extra: &ExtraTrip) -> Result<(), String> {
    let is_unfit = |text: &str| text.trim().is_empty() || text.contains(char::is_control);
    match &extra.line {
        _ if is_unfit(&extra.trip) => Err(format!("{:?} cannot be a trip's id", extra.trip)),
        Some(line) if is_unfit(line) => Err(format!("{line:?} cannot be a line's name")),
        _ => Ok(()),
    }
}

/// The calls must have been checked.
fn check_frequency(extra: &ExtraTrip) -> Result<(), String> {
    let Some(frequency) = extra.frequency else { return Ok(()) };
    let (start, end) = (extra.calls[0].departure, frequency.end_time);
    if frequency.headway < SHORTEST_HEADWAY {
        Err(format!("a headway of {} s is less than the minute allowed", frequency.headway.0))
    } else if end <= start {
        Err(format!("the end time, {}, is not after the first departure, {}", end.to_clock(), start.to_clock()))
    } else if end - start > Seconds::DAY {
        Err(format!("the end time, {}, is over 24 hours after the first departure", end.to_clock()))
    } else {
        Ok(())
    }
}

fn calls(timetable: &Timetable, extra: &ExtraTrip, stops: &[StopId]) -> Result<Vec<AmendedCall>, String> {
    if !(2..=MAX_TRIP_CALLS).contains(&extra.calls.len()) {
        return Err(format!("trip {:?} needs 2 to {MAX_TRIP_CALLS} calls, but has {}", extra.trip, extra.calls.len()));
    }
    let mut calls = Vec::new();
    let mut before = Seconds::ZERO;
    for ((sequence, call), &stop) in (1..).zip(&extra.calls).zip(stops) {
        if !timetable.walks.takes_calls[stop] {
            let platform = timetable.platforms(stop).first().map_or("", |&one| &timetable.stop(one).id);
            return Err(format!("vehicles cannot call at {:?}: name a platform, such as {platform:?}", call.stop));
        }
        for time in [call.arrival, call.departure] {
            let (time_text, before_text) = (time.to_clock(), before.to_clock());
            if time < before {
                return Err(format!("times go backwards at call {sequence}: {time_text} follows {before_text}"));
            }
            if time > LATEST {
                return Err(format!("{time_text} at call {sequence} is over 30 days after the service day"));
            }
            before = time;
        }
        calls.push(AmendedCall::extra(stop, sequence, CallTime { arrival: call.arrival, departure: call.departure }));
    }
    Ok(calls)
}
