//! Turns what a live message says of a run into an amended run.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::amended::{AmendedCall, AmendedLine, AmendedRun, RunId};
use super::amendments::Amendments;
use crate::timetable::{DetourCall, LiveCall, LiveRun, LiveState, LiveTrip, Mode, Seconds, StopId, Timetable};

/// The times that a changed run may have. They keep the days that one search spans few enough to number in a byte.
const TIMES: RangeInclusive<Seconds> = Seconds::hours(-3 * 24)..=Seconds::hours(32 * 24);

/// Lays an update over those of earlier sources. It replaces them, but for cancellations, extra runs and those
/// with a better [`Basis`](crate::timetable::Basis).
/// `new_stops` are those that its message has brought.
pub fn apply(
    amendments: &mut Amendments,
    timetable: &Timetable,
    update: &LiveRun,
    new_stops: &[StopId],
) -> Result<(), String> {
    if !belongs_to(timetable, update, new_stops) {
        return Err("these live updates were matched to another timetable".to_owned());
    }
    let in_range = |call: &LiveCall| TIMES.contains(&call.time.arrival) && TIMES.contains(&call.time.departure);
    if !(0..timetable.data.day_count as i32).contains(&update.day.0) || !update.calls().iter().all(in_range) {
        return Ok(());
    }

    let (id, line) = match &update.trip {
        LiveTrip::Scheduled(trip) => (RunId::Scheduled(*trip), AmendedLine::Known(timetable.data.trips[*trip].line)),
        LiveTrip::Extra { id, line, .. } => (
            amendments.free_id(timetable, update.day, id),
            line.map_or_else(|| AmendedLine::own(id, Mode::Bus), AmendedLine::Known),
        ),
    };
    let is_deleted = update.state == LiveState::Deleted;
    if !is_deleted && amendments.runs.get(update.day, &id).is_some_and(|earlier| earlier.is_cancelled) {
        return Ok(());
    }
    let earlier_details = amendments.runs.get(update.day, &id).and_then(|earlier| earlier.details.as_ref());
    let is_outranked = earlier_details.is_some_and(|earlier| earlier.basis() > update.details.basis());
    let run = match (&update.state, &id) {
        (LiveState::Running(_), _) if is_outranked => return Ok(()),
        (LiveState::Running(calls), _) => {
            let calls = calls
                .iter()
                .enumerate()
                .map(|(place, call)| {
                    let stop = timetable.new_stop_index(call.stop).map_or(call.stop, |index| new_stops[index]);
                    let planned = update.details.detour.as_ref().map(|detour| detour.calls[place]);
                    amended_call(timetable, &update.trip, &LiveCall { stop, ..*call }, planned)
                })
                .collect();
            let details = Some(update.details.clone());
            AmendedRun { model: update.trip.model(), details, ..AmendedRun::new(id, line, calls) }
        }
        (_, &RunId::Scheduled(trip)) => {
            AmendedRun { is_cancelled: true, is_deleted, ..AmendedRun::scheduled(timetable, trip) }
        }
        (_, RunId::Extra(_)) => return Ok(()),
    };
    amendments.runs.put(timetable, update.day, Arc::new(run));
    Ok(())
}

/// Tells whether the timetable has all that the update points to.
fn belongs_to(timetable: &Timetable, update: &LiveRun, new_stops: &[StopId]) -> bool {
    let data = &timetable.data;
    let scheduled_calls = match update.trip.model() {
        Some(trip) if !data.trips.has(trip) => return false,
        Some(trip) => timetable.trip_calls(trip).len(),
        None => 0,
    };
    let is_known = |call: &LiveCall| {
        call.stop < timetable.new_stop_id(new_stops.len()) && call.scheduled.is_none_or(|it| it < scheduled_calls)
    };
    let has_unknown_line = matches!(update.trip, LiveTrip::Extra { line: Some(line), .. } if !data.lines.has(line));
    !has_unknown_line && update.calls().iter().all(is_known)
}

fn amended_call(timetable: &Timetable, trip: &LiveTrip, live: &LiveCall, detour: Option<DetourCall>) -> AmendedCall {
    let call = match trip.model().zip(live.scheduled) {
        Some((trip, index)) => AmendedCall::scheduled(timetable, trip, index),
        None => AmendedCall::extra(live.stop, live.sequence, live.time),
    };
    let call = detour.map_or(call, |DetourCall { time, is_left_out }| AmendedCall {
        sequence: live.sequence,
        scheduled_sequence: live.scheduled.and(call.scheduled_sequence),
        scheduled_time: time,
        is_left_out,
        ..call
    });
    AmendedCall {
        stop: live.stop,
        time: live.time,
        scheduled_time: if matches!(trip, LiveTrip::Scheduled(_)) { call.scheduled_time } else { live.time },
        pickup: live.pickup.unwrap_or(call.pickup),
        drop_off: live.drop_off.unwrap_or(call.drop_off),
        is_skipped: live.skipped,
        ..call
    }
}
