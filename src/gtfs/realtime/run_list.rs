//! Settles which updates of a message count where several are about one run.

use std::collections::HashMap;

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::detoured;
use super::detours::Detours;
use super::error::Skip;
use super::runs::UpdatedRun;
use super::update::id_of_copy;
use crate::timetable::{Access, Day, LiveDetails, LiveRun, LiveState, LiveTrip, Seconds, Timetable, TripId};

#[derive(PartialEq, Eq, Hash)]
enum TripKey {
    Scheduled(TripId),
    Extra(String),
}

#[derive(PartialEq, Eq, Hash)]
struct Vehicle {
    trip: TripKey,
    day: Day,
    /// As in [`UpdatedRun`].
    start: Seconds,
}

struct Listed {
    run: LiveRun,
    is_for_modified_trip: bool,
}

#[derive(Default)]
pub(super) struct RunList(IndexMap<Vehicle, Listed>);

impl RunList {
    /// Of two updates for one run the later counts, unless it would bring back a run that is cancelled or deleted.
    ///
    /// A run on a detour should have two: one for the modified trip, which counts, and one for the timetable's.
    pub fn add(&mut self, UpdatedRun { run, start }: UpdatedRun, is_for_modified_trip: bool) -> Result<(), Skip> {
        let trip = match &run.trip {
            LiveTrip::Scheduled(trip) => TripKey::Scheduled(*trip),
            LiveTrip::Extra { id, .. } => TripKey::Extra(id.clone()),
        };
        match self.0.entry(Vehicle { trip, day: run.day, start }) {
            Entry::Vacant(free) => {
                free.insert(Listed { run, is_for_modified_trip });
                Ok(())
            }
            Entry::Occupied(mut earlier) => {
                let is_repeated = earlier.get().is_for_modified_trip == is_for_modified_trip;
                let counts = match (&earlier.get().run.state, &run.state) {
                    (LiveState::Running(_), LiveState::Running(_)) => is_repeated || is_for_modified_trip,
                    (LiveState::Running(_), _) | (_, LiveState::Deleted) => true,
                    _ => false,
                };
                if counts {
                    earlier.insert(Listed { run, is_for_modified_trip });
                }
                if is_repeated { Err(Skip::RepeatedRun) } else { Ok(()) }
            }
        }
    }

    /// Gives each copy of a headway trip to its nearest vehicle, and makes extra runs of the others. The runs of
    /// `detours` that no update is about come last.
    pub fn finish(self, timetable: &Timetable, detours: &Detours) -> Vec<LiveRun> {
        let mut nearest: HashMap<(TripId, Day), Seconds> = HashMap::new();
        for vehicle in self.0.keys() {
            let TripKey::Scheduled(trip) = vehicle.trip else { continue };
            let best = nearest.entry((trip, vehicle.day)).or_insert(vehicle.start);
            *best = std::cmp::min_by_key(*best, vehicle.start, |shift| (shift.0.abs(), shift.0));
        }
        let mut runs = Vec::new();
        for (vehicle, Listed { mut run, .. }) in self.0 {
            if let LiveTrip::Scheduled(trip) = run.trip
                && nearest[&(trip, run.day)] != vehicle.start
            {
                let id = id_of_copy(timetable, trip, vehicle.start);
                run.trip = LiveTrip::Extra { id, line: Some(timetable.data.trips[trip].line), copy_of: Some(trip) };
            }
            if !is_as_scheduled(timetable, &run) {
                runs.push(run);
            }
        }
        let without_update = detours.runs.iter().filter(|(run, _)| !nearest.contains_key(run));
        runs.extend(without_update.map(|(&(trip, day), modified)| detoured::run(trip, day, modified)));
        runs
    }
}

/// Tells whether an update changes nothing. Most runs of a message are on time, and need cost the engine nothing.
fn is_as_scheduled(timetable: &Timetable, run: &LiveRun) -> bool {
    let (&LiveTrip::Scheduled(trip), LiveState::Running(calls)) = (&run.trip, &run.state) else { return false };
    let pattern = timetable.trip_calls(trip);
    let keeps = |live: Option<Access>, scheduled: Access| live.is_none_or(|live| live == scheduled);
    let has_its_calls = calls.len() == pattern.len()
        && calls.iter().zip(pattern).enumerate().all(|(index, (call, planned))| {
            (call.stop, call.scheduled, call.time) == (planned.stop, Some(index), timetable.trip_time(trip, index))
                && !call.skipped
                && keeps(call.pickup, planned.pickup)
                && keeps(call.drop_off, planned.drop_off)
        });
    let LiveDetails { headsign, call_headsigns, number, step_free, occupancy, detour } = &*run.details;
    let trip = &timetable.data.trips[trip];
    has_its_calls
        && call_headsigns.is_empty()
        && occupancy.is_empty()
        && detour.is_none()
        && headsign.as_ref().is_none_or(|live| *live == timetable.data.texts[trip.headsign])
        && number.as_ref().is_none_or(|live| *live == timetable.data.texts[trip.name])
        && step_free.is_none_or(|live| live == trip.step_free)
}
