//! Reads trip modifications, which change the schedule of runs, and the stops that they bring.

mod modify;
mod read;
mod stops;
mod wire;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) use self::modify::{ModifiedCall, Role, fit_in};
pub(super) use self::read::{Verdict, read};
pub(super) use self::stops::updates;
use crate::timetable::{Day, NewStop, StopId, Timetable, TripId};

/// The detours of one message, or of several.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Detours {
    /// Calls name them by [`Timetable::new_stop_id`].
    pub(super) stops: Vec<NewStop>,
    pub(super) runs: BTreeMap<(TripId, Day), ModifiedTrip>,
}

/// A trip's schedule under a detour. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct ModifiedTrip {
    /// The id of the entity that modifies it.
    pub modifications_id: Arc<str>,
    pub calls: Arc<[ModifiedCall]>,
}

impl Detours {
    /// Returns the name of one of its stops or of the timetable's.
    pub(super) fn stop_name<'a>(&'a self, timetable: &'a Timetable, stop: StopId) -> &'a str {
        timetable.new_stop_index(stop).map_or_else(|| &timetable.stop(stop).name, |index| &self.stops[index].name)
    }

    /// Adds the detours of another message, for the runs that have none here.
    pub(super) fn join(&mut self, timetable: &Timetable, other: &Self) {
        let offset = self.stops.len();
        self.stops.extend_from_slice(&other.stops);
        let moved = |call: &ModifiedCall| ModifiedCall {
            stop: timetable.new_stop_index(call.stop).map_or(call.stop, |index| timetable.new_stop_id(offset + index)),
            ..*call
        };
        for (&run, trip) in &other.runs {
            let calls = if offset == 0 { trip.calls.clone() } else { trip.calls.iter().map(moved).collect() };
            self.runs.entry(run).or_insert(ModifiedTrip { calls, modifications_id: trip.modifications_id.clone() });
        }
    }
}
