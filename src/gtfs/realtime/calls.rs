//! Turns stop time updates into the calls of a run.

use super::error::Skip;
use super::finder::{CallFinder, numbered_call};
use super::limits::{LATEST_TIME, LONGEST_DEVIATION};
use super::times::{CallEvents, Event, call_times};
use super::update::{ScheduledRun, UpdateReader};
use super::wire::{StopRelationship, StopTimeEvent, StopTimeUpdate};
use crate::timetable::{Access, CallTime, Day, LineId, LiveCall, Moment, PatternCall, Seconds, StopId, StopKind};

/// The calls of a run, each with the update that is about it.
pub(super) type Calls<'a> = Vec<(LiveCall, Option<&'a StopTimeUpdate>)>;

/// The update that counts for a call.
#[derive(Clone, Copy)]
pub(super) struct CallUpdate<'a> {
    pub update: &'a StopTimeUpdate,
    /// Where a pair of updates has moved the call to.
    moved_to: Option<StopId>,
}

/// A call as it is without any trip update, and the update for it.
pub(super) struct PlannedCall<'a> {
    pub call: LiveCall,
    /// The arrival and the departure that the update's author has in mind. A detour can make them differ from the call's.
    pub delays_from: [Seconds; 2],
    pub found: Option<CallUpdate<'a>>,
}

/// Returns all calls of a scheduled or duplicated run, with the update's delays, skips and platforms.
pub(super) fn updated<'a>(
    reader: &UpdateReader<'a>,
    run: ScheduledRun,
    skipped: &mut Vec<Skip>,
) -> Result<Calls<'a>, Skip> {
    let timetable = reader.ids.timetable;
    let pattern = timetable.trip_calls(run.trip);
    let updates = updates_by_call(reader, run, pattern, skipped);
    let planned = pattern.iter().zip(updates).enumerate().map(|(index, (planned, found))| {
        let delays_from @ [arrival, departure] = run.times(timetable, index);
        let call = LiveCall::new(planned.stop, planned.sequence, CallTime { arrival, departure });
        PlannedCall { call: LiveCall { scheduled: Some(index), ..call }, delays_from, found }
    });
    with_updates(reader, run.day, planned, skipped)
}

/// Gives planned calls the delays, skips and platforms of their updates.
pub(super) fn with_updates<'a>(
    reader: &UpdateReader<'a>,
    day: Day,
    planned: impl Iterator<Item = PlannedCall<'a>>,
    skipped: &mut Vec<Skip>,
) -> Result<Calls<'a>, Skip> {
    let midnight = reader.ids.timetable.day_start(day);
    let delay = Seconds(reader.update.delay.unwrap_or(0));
    if !is_plausible(delay) {
        return Err(Skip::ImplausibleTime);
    }

    let mut calls = Vec::new();
    let mut events = Vec::new();
    for PlannedCall { call, delays_from, found } in planned {
        let update = found.map(|found| found.update);
        let scheduled = [call.time.arrival, call.time.departure];
        let stated = update.map_or(Ok([None; 2]), |update| stated_times(update, midnight, delays_from));
        skipped.extend(stated.err());
        let event = |side: usize| match stated.unwrap_or_default()[side] {
            Some(time) => Event::Stated { time, scheduled: Some(scheduled[side]) },
            None => Event::Scheduled(scheduled[side]),
        };
        events.push(CallEvents { events: [0, 1].map(event), has_no_data: update.is_some_and(has_no_data) });

        let stop = found.and_then(|found| found.moved_to.or_else(|| platform(reader, call.stop, found.update)));
        if stop.is_none() && update.is_some_and(|update| !update.properties.assigned_stop_id.is_empty()) {
            skipped.push(Skip::UnknownPlatform);
        }
        calls.push((LiveCall { stop: stop.unwrap_or(call.stop), ..call }, update));
    }
    Ok(finish(calls, &events, delay))
}

/// Finds the update for each call of `pattern`. Of two for one call the later counts, unless the two move the call.
pub(super) fn updates_by_call<'a>(
    reader: &UpdateReader<'a>,
    run: ScheduledRun,
    pattern: &[PatternCall],
    skipped: &mut Vec<Skip>,
) -> Vec<Option<CallUpdate<'a>>> {
    let ids = reader.ids;
    let line = ids.timetable.data.trips[run.trip].line;
    let mut finder = CallFinder::among(ids, pattern);
    let mut updates: Vec<Option<CallUpdate>> = vec![None; pattern.len()];
    for update in &reader.update.stops {
        let Some(call) = finder.find(update) else {
            skipped.push(Skip::UnknownCall);
            continue;
        };
        let Some(earlier) = updates[call].replace(CallUpdate { update, moved_to: None }) else { continue };
        let (left, served) = if is_passed(update) { (update, earlier.update) } else { (earlier.update, update) };
        let stop_of = |update: &StopTimeUpdate| match update.named_stop() {
            "" => Some(pattern[call].stop),
            id => ids.stop(id),
        };
        if !is_passed(left) || is_passed(served) || stop_of(left) == stop_of(served) {
            skipped.push(Skip::RepeatedCall);
            continue;
        }
        let moved_to = stop_of(served).and_then(|stop| ids.calling_point(stop, Some(line)));
        if moved_to.is_none() {
            skipped.push(Skip::UnknownPlatform);
        }
        updates[call] = Some(CallUpdate { update: if moved_to.is_some() { served } else { left }, moved_to });
    }
    updates
}

/// Returns the arrival and the departure of a scheduled call, as far as the update states them.
fn stated_times(
    update: &StopTimeUpdate,
    midnight: Moment,
    scheduled: [Seconds; 2],
) -> Result<[Option<Seconds>; 2], Skip> {
    let mut times = [None; 2];
    if update.relationship() != StopRelationship::Scheduled {
        return Ok(times);
    }
    for (side, event) in [update.arrival, update.departure].into_iter().enumerate() {
        let planned = midnight + scheduled[side];
        let Some(moment) = event.moment(Some(planned)) else { continue };
        if !is_plausible(moment - planned) {
            return Err(Skip::ImplausibleTime);
        }
        times[side] = Some(moment - midnight);
    }
    Ok(times)
}

/// Finds where the run calls in place of the scheduled stop, if the update says so.
fn platform(reader: &UpdateReader, scheduled: StopId, update: &StopTimeUpdate) -> Option<StopId> {
    let ids = reader.ids;
    let sibling = ids.stop(&update.stop_id).filter(|&stop| ids.share_station(scheduled, stop));
    let stated = ids.stop(&update.properties.assigned_stop_id).or(sibling);
    stated.filter(|&stop| ids.is_new(stop) || ids.timetable.stop(stop).kind == StopKind::Stop)
}

/// Returns the calls that the update lists, for a new trip on `line` or for one that replaces the run `replaced`.
pub(super) fn listed<'a>(
    reader: &UpdateReader<'a>,
    day: Day,
    line: Option<LineId>,
    replaced: Option<ScheduledRun>,
    skipped: &mut Vec<Skip>,
) -> Result<Calls<'a>, Skip> {
    let ids = reader.ids;
    let timetable = ids.timetable;
    let midnight = timetable.day_start(day);
    let pattern = replaced.map_or(&[][..], |run| timetable.trip_calls(run.trip));
    let mut next_original = 0;
    let mut calls = Vec::new();
    let mut events = Vec::new();
    for (position, update) in reader.update.stops.iter().enumerate() {
        let named = match ids.stop(&update.properties.assigned_stop_id) {
            None if update.stop_id.is_empty() => numbered_call(pattern, update).map(|call| pattern[call].stop),
            assigned => assigned.or_else(|| ids.stop(&update.stop_id)),
        };
        let is_original = |&call: &usize| named.is_some_and(|stop| ids.share_station(pattern[call].stop, stop));
        // A run can call twice at a station, and then only the number tells which call is meant.
        let numbered = numbered_call(pattern, update).filter(|call| *call >= next_original && is_original(call));
        let original = numbered.or_else(|| (next_original..pattern.len()).find(is_original));
        let stop = named.and_then(|stop| match original {
            Some(call) if !ids.takes_calls(stop) => Some(pattern[call].stop),
            _ => ids.calling_point(stop, line),
        });
        let Some(stop) = stop else {
            skipped.push(Skip::UnknownCall);
            continue;
        };
        next_original = original.map_or(next_original, |call| call + 1);

        let planned = replaced.zip(original).map(|(run, call)| run.times(timetable, call));
        match listed_events(update, midnight, planned) {
            Ok(call_events) => events.push(call_events),
            Err(Skip::UntimedCall) if update.is_skipped() => continue,
            Err(cause) => {
                skipped.push(cause);
                continue;
            }
        }
        // A listed call is served, whatever the schedule bars at the call that it stands for.
        let unbar = |access: Access| (access == Access::Barred).then_some(Access::Regular);
        let mut call = LiveCall::new(stop, update.stop_sequence.unwrap_or(0), CallTime::default());
        call.scheduled = original;
        if position + 1 < reader.update.stops.len() {
            call.pickup = original.and_then(|original| unbar(pattern[original].pickup));
        }
        if position > 0 {
            call.drop_off = original.and_then(|original| unbar(pattern[original].drop_off));
        }
        calls.push((call, Some(update)));
    }
    if calls.len() < 2 {
        return Err(Skip::TooFewCalls);
    }
    if !calls.is_sorted_by(|(one, _), (next, _)| one.sequence < next.sequence) {
        calls.iter_mut().zip(1..).for_each(|((call, _), sequence)| call.sequence = sequence);
    }
    Ok(finish(calls, &events, Seconds::ZERO))
}

/// Reads the times of a listed call. `planned` has those of the replaced call, from which a bare delay counts.
fn listed_events(update: &StopTimeUpdate, midnight: Moment, planned: Option<[Seconds; 2]>) -> Result<CallEvents, Skip> {
    let read = |side: usize, event: StopTimeEvent| {
        let stated = event.moment(planned.map(|times| midnight + times[side])).map(|moment| moment - midnight);
        let scheduled = event.scheduled().map(|moment| moment - midnight);
        if update.is_skipped() { Event::new(None, stated.or(scheduled)) } else { Event::new(stated, scheduled) }
    };
    let arrival = read(0, update.arrival);
    let departure = read(1, update.departure);
    let either = arrival.or(departure).ok_or(Skip::UntimedCall)?;
    let events = [arrival, departure].map(|event| event.unwrap_or(either));
    let mut times = events.iter().flat_map(|event| event.scheduled().into_iter().chain([event.time()]));
    if !times.all(|time| (-Seconds::DAY..=LATEST_TIME).contains(&time)) {
        return Err(Skip::ImplausibleTime);
    }
    Ok(CallEvents { events, has_no_data: has_no_data(update) })
}

/// Gives the calls their times, and what their updates say about getting on and off.
fn finish<'a>(mut calls: Calls<'a>, events: &[CallEvents], delay: Seconds) -> Calls<'a> {
    for ((call, update), time) in calls.iter_mut().zip(call_times(events, delay)) {
        call.time = time;
        match update {
            Some(update) if update.is_skipped() => call.skipped = true,
            Some(update) => {
                call.pickup = update.properties.pickup().or(call.pickup);
                call.drop_off = update.properties.drop_off().or(call.drop_off);
            }
            None => {}
        }
    }
    calls
}

fn is_plausible(delay: Seconds) -> bool {
    (-LONGEST_DEVIATION..=LONGEST_DEVIATION).contains(&delay)
}

fn is_passed(update: &StopTimeUpdate) -> bool {
    update.relationship() == StopRelationship::Skipped
}

fn has_no_data(update: &StopTimeUpdate) -> bool {
    update.relationship() == StopRelationship::NoData
}
