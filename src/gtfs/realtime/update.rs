//! A trip update with all that it takes to interpret it.

use super::error::Skip;
use super::ids::IdLookup;
use super::wire::{TripUpdate, parse_date};
use crate::timetable::{Day, Moment, Seconds, Timetable, TripId};

/// One trip update being read.
pub(super) struct UpdateReader<'a> {
    pub ids: &'a IdLookup<'a>,
    pub update: &'a TripUpdate,
    /// The entity's id stands in for a missing trip id.
    pub entity_id: &'a str,
    pub message_time: Option<Moment>,
}

/// The times against which delays count.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScheduledRun {
    pub trip: TripId,
    pub day: Day,
    /// This is added to the trip's own times.
    pub shift: Seconds,
}

impl ScheduledRun {
    /// Returns the arrival and the departure of a call.
    pub fn times(self, timetable: &Timetable, call: usize) -> [Seconds; 2] {
        let time = timetable.trip_time(self.trip, call);
        [time.arrival + self.shift, time.departure + self.shift]
    }
}

impl UpdateReader<'_> {
    pub fn stated_day(&self, date: &str) -> Result<Option<Day>, Skip> {
        if date.is_empty() {
            return Ok(None);
        }
        Ok(Some(self.ids.timetable.day(parse_date(date).ok_or(Skip::BadDate)?)))
    }

    pub fn day_at(&self, moment: Moment) -> Day {
        let timetable = self.ids.timetable;
        timetable.day(timetable.clock().local(moment).date_naive())
    }
}

/// Names an extra run that copies `trip` at another time, and has no id of its own.
pub(super) fn id_of_copy(timetable: &Timetable, trip: TripId, shift: Seconds) -> String {
    let trip = &timetable.data.trips[trip];
    format!("{} at {}", trip.id, (trip.start - trip.zone_shift + shift).to_clock())
}
