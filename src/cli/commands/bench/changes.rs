//! The cost of delays: the paper's figures 2 and 3.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;

use super::report::{Section, Unit, mean, memory, timed};
use super::sample::{Sampler, depart_at};
use super::searches::time_each;
use crate::base::progress::Progress;
use crate::engine::{Engine, Request, When};
use crate::timetable::{
    CallTime, Change, LiveCall, LiveRun, LiveState, LiveTrip, LiveUpdates, Seconds, Timetable, TripId,
};

const DELAYS_IN_A_MESSAGE: usize = 500;

/// The messages of the memory test are small, so that there can be many.
const DELAYS_IN_A_SMALL_MESSAGE: usize = 5;

/// A realtime message as the reader hands it over.
fn message(timetable: &Timetable, sampler: &mut Sampler, count: usize) -> (Change, usize) {
    let day = sampler.day;
    let update = |(trip, by): (TripId, Seconds)| {
        let calls = timetable.trip_calls(trip).iter().enumerate().map(|(index, call)| {
            let CallTime { arrival, departure } = timetable.trip_time(trip, index);
            let time = CallTime { arrival: arrival + by, departure: departure + by };
            LiveCall { scheduled: Some(index), ..LiveCall::new(call.stop, call.sequence, time) }
        });
        let state = LiveState::Running(calls.collect());
        LiveRun { trip: LiveTrip::Scheduled(trip), day, state, details: Arc::default() }
    };
    let runs: Vec<LiveRun> = sampler.delays(count).into_iter().map(update).collect();
    let count = runs.len();
    (Change::Live(LiveUpdates::new(runs)), count)
}

/// The work of a change is put off until a search needs it, so the two are timed together.
fn change_and_ask(engine: &Engine, change: Change, request: &Request) -> Result<(Engine, Duration)> {
    let (changed, time) = timed(|| -> Result<Engine> {
        let changed = engine.with_changes(&[change])?;
        changed.plan(request)?;
        Ok(changed)
    });
    Ok((changed?, time))
}

pub(super) fn delays(engine: &Engine, sampler: &mut Sampler, count: usize, progress: &Progress) -> Result<Section> {
    let timetable = engine.timetable();
    let mut section = Section::new(format!("Delays on {}, each with the next answer", timetable.date(sampler.day)));
    let requests = sampler.requests(count, depart_at);
    time_each(engine, &requests, progress)?;

    progress.begin("Delaying trips", count as u64 / 10);
    let mut single = Vec::new();
    let mut per_trip = Vec::new();
    let mut recomputed = 0;
    for ((trip, by), request) in sampler.delays(count / 10).into_iter().zip(&requests) {
        // Asked for when the late trip runs, so that the answer needs the day that has changed.
        let when = When::DepartAt(timetable.day_start(sampler.day) + timetable.data.trips[trip].start);
        let change = Change::delay(sampler.name(trip), by);
        let (changed, time) = change_and_ask(engine, change, &Request { when, ..request.clone() })?;
        single.push(time);
        per_trip.extend(time.checked_div(changed.recomputed_runs() as u32));
        recomputed += changed.recomputed_runs();
        progress.advance(1);
    }
    section.figure("trips recomputed for one delay, mean", recomputed as f64 / single.len() as f64, Unit::Count);
    section.timing("one delay", &single);
    section.timing("the same for each trip recomputed", &per_trip);

    let noon =
        Request { when: When::DepartAt(timetable.day_start(sampler.day) + Seconds::hours(12)), ..requests[0].clone() };
    let (change, size) = message(timetable, sampler, DELAYS_IN_A_MESSAGE);
    let (changed, batched) = change_and_ask(engine, change, &noon)?;
    section.count("delays in one message", size);
    section.time("that message", batched);
    section.count("trips recomputed for it", changed.recomputed_runs());
    section.figure("for each trip recomputed", batched.as_secs_f64() / changed.recomputed_runs() as f64, Unit::Seconds);
    section.figure(
        "each of its delays against a single one",
        batched.as_secs_f64() / size as f64 / mean(&single),
        Unit::Ratio,
    );
    // Later searches meet further runs whose transfers are stale.
    let before = changed.recomputed_runs();
    time_each(&changed, &requests, progress)?;
    section.count("trips recomputed later, for other days", changed.recomputed_runs() - before);
    let (with, without) = (time_each(&changed, &requests, progress)?, time_each(engine, &requests, progress)?);
    section.figure("searches with it against without", mean(&with) / mean(&without), Unit::Ratio);
    section.timing("depart at, as scheduled", &without);
    section.timing("depart at, with that message", &with);

    progress.begin("Applying messages", count as u64);
    let mut current = changed;
    let mut early = None;
    for number in 0..count {
        current = change_and_ask(&current, message(timetable, sampler, DELAYS_IN_A_SMALL_MESSAGE).0, &noon)?.0;
        early = if number == count / 10 { memory("VmRSS") } else { early };
        progress.advance(1);
    }
    section.count("small messages in a row", count);
    section.figure("memory after a tenth of them", early, Unit::Bytes);
    section.figure("memory after all", memory("VmRSS"), Unit::Bytes);
    Ok(section)
}
