//! Collects the in-seat transfers of one feed.

use crate::base::progress::Progress;
use crate::gtfs::build::builder::TimetableBuilder;
use crate::gtfs::build::trips::TripCopies;
use crate::gtfs::tables::ReadFeed;
use crate::gtfs::{ImportError, limits};
use crate::timetable::{DaySet, InSeatTransfer, PatternCall, Seconds, Trip, TripId};

/// A feed whose trips are in the timetable, and are being paired.
pub(super) struct Pairs<'a> {
    pub feed: &'a ReadFeed<'a>,
    pub copies: &'a TripCopies,
    pub builder: &'a mut TimetableBuilder,
    pub progress: &'a Progress,
}

impl Pairs<'_> {
    /// Lets the runs of `from` on `days` continue as those of `to`, so many service days later.
    pub fn add(&mut self, from: TripId, to: TripId, day_offset: i8, days: &DaySet) -> Result<(), ImportError> {
        if self.builder.in_seat_transfers.len() == limits::IN_SEAT_TRANSFERS {
            let limit = limits::IN_SEAT_TRANSFERS;
            return Err(
                self.error(format!("riders can stay aboard between more than the limit of {limit} pairs of trips"))
            );
        }
        let days = self.builder.day_sets.intern(days);
        self.builder.in_seat_transfers.push(InSeatTransfer { from, to, day_offset, days });
        Ok(())
    }

    pub fn error(&self, cause: String) -> ImportError {
        ImportError::feed(&self.feed.files.label, cause)
    }

    pub fn trip(&self, trip: TripId) -> &Trip {
        &self.builder.trips[trip]
    }

    pub fn days(&self, trip: TripId) -> &DaySet {
        &self.builder.day_sets[self.trip(trip).days]
    }

    pub fn calls(&self, trip: TripId) -> &[PatternCall] {
        &self.builder.joined.patterns[self.trip(trip).pattern]
    }

    pub fn last_arrival(&self, trip: TripId) -> Seconds {
        let trip = self.trip(trip);
        trip.start + self.builder.joined.timings[trip.timing].last().map_or(Seconds::ZERO, |time| time.arrival)
    }
}
