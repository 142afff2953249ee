//! Makes live runs of modified trips, with or without a trip update.

use std::sync::Arc;

use super::calls::{self, CallUpdate, Calls, PlannedCall};
use super::detours::{ModifiedCall, ModifiedTrip, Role, fit_in};
use super::error::Skip;
use super::update::{ScheduledRun, UpdateReader};
use super::wire::StopRelationship;
use crate::timetable::{
    Access, Basis, CallTime, Day, Detour, DetourCall, LiveCall, LiveDetails, LiveRun, LiveState, LiveTrip, PatternCall,
    Seconds, TextId, TripId,
};

/// Makes the run of which nothing but its detour is known.
pub(super) fn run(trip: TripId, day: Day, modified: &ModifiedTrip) -> LiveRun {
    let calls = modified.calls.iter().map(|call| live_call(call, Seconds::ZERO)).collect();
    let details =
        LiveDetails { detour: Some(detour(modified, Seconds::ZERO, Basis::Modification)), ..LiveDetails::default() };
    LiveRun { trip: LiveTrip::Scheduled(trip), day, state: LiveState::Running(calls), details: Arc::new(details) }
}

/// Returns the calls of a modified trip under the reader's update, which is for that trip or for the timetable's.
pub(super) fn updated<'a>(
    reader: &UpdateReader<'a>,
    run: ScheduledRun,
    modified: &ModifiedTrip,
    skipped: &mut Vec<Skip>,
) -> Result<(Calls<'a>, Detour), Skip> {
    let (planned, basis) = match reader.update.trip.modified_trip {
        Some(_) => (as_modified(reader, run, modified, skipped), Basis::ModifiedTripUpdate),
        None => (as_original(reader, run, modified, skipped), Basis::Update),
    };
    // A call that is left out has no say in the times, unless the update states a delay there that carries on.
    let states_time = |found: CallUpdate| found.update.relationship() == StopRelationship::Scheduled;
    let takes_part: Vec<bool> =
        planned.iter().map(|it| !it.call.skipped || it.found.is_some_and(states_time)).collect();
    let mut calls: Calls = planned.iter().map(|planned| (planned.call, None)).collect();
    let timed = planned.into_iter().zip(&takes_part).filter_map(|(planned, takes_part)| takes_part.then_some(planned));
    let places = calls.iter_mut().zip(&takes_part).filter_map(|(call, takes_part)| takes_part.then_some(call));
    for (place, call) in places.zip(calls::with_updates(reader, run.day, timed, skipped)?) {
        *place = call;
    }
    fit_in(
        &mut calls
            .iter_mut()
            .zip(takes_part)
            .map(|((call, _), is_timed)| (&mut call.time, !is_timed))
            .collect::<Vec<_>>(),
    );
    Ok((calls, detour(modified, run.shift, basis)))
}

/// Matches an update that knows of the detour. Its numbers, stops and delays are those of the modified trip.
fn as_modified<'a>(
    reader: &UpdateReader<'a>,
    run: ScheduledRun,
    modified: &ModifiedTrip,
    skipped: &mut Vec<Skip>,
) -> Vec<PlannedCall<'a>> {
    let as_scheduled = |&ModifiedCall { stop, sequence, .. }: &ModifiedCall| PatternCall {
        stop,
        sequence,
        pickup: Access::Regular,
        drop_off: Access::Regular,
        headsign: TextId(0),
    };
    let pattern: Vec<_> = modified.calls.iter().filter(|call| call.role != Role::LeftOut).map(as_scheduled).collect();
    let mut updates = calls::updates_by_call(reader, run, &pattern, skipped).into_iter();
    let planned = |modified: &ModifiedCall| {
        let call = live_call(modified, run.shift);
        let found = if call.skipped { None } else { updates.next().flatten() };
        PlannedCall { call, delays_from: [call.time.arrival, call.time.departure], found }
    };
    modified.calls.iter().map(planned).collect()
}

/// Matches an update that does not know of the detour. It speaks of the calls that both trips have.
fn as_original<'a>(
    reader: &UpdateReader<'a>,
    run: ScheduledRun,
    modified: &ModifiedTrip,
    skipped: &mut Vec<Skip>,
) -> Vec<PlannedCall<'a>> {
    let timetable = reader.ids.timetable;
    let updates = calls::updates_by_call(reader, run, timetable.trip_calls(run.trip), skipped);
    let planned = |modified: &ModifiedCall| PlannedCall {
        call: live_call(modified, run.shift),
        delays_from: modified.original.map(|index| run.times(timetable, index)).unwrap_or_default(),
        found: modified.original.and_then(|index| updates[index]),
    };
    modified.calls.iter().map(planned).collect()
}

fn live_call(call: &ModifiedCall, shift: Seconds) -> LiveCall {
    let access = (call.role == Role::Replacement).then_some(Access::Regular);
    LiveCall {
        scheduled: call.original,
        skipped: call.role == Role::LeftOut,
        pickup: access,
        drop_off: access,
        ..LiveCall::new(call.stop, call.sequence, shifted(call.time, shift))
    }
}

fn detour(modified: &ModifiedTrip, shift: Seconds, basis: Basis) -> Detour {
    let call =
        |call: &ModifiedCall| DetourCall { time: shifted(call.time, shift), is_left_out: call.role == Role::LeftOut };
    Detour { calls: modified.calls.iter().map(call).collect(), basis }
}

fn shifted(time: CallTime, shift: Seconds) -> CallTime {
    CallTime { arrival: time.arrival + shift, departure: time.departure + shift }
}
