//! Trips as format 2 stores them: the copies of a frequency trip are one trip and a count.

use std::sync::Arc;

use serde::Serialize;

use super::bulk::Reader;
use super::fault::Fault;
use crate::base::memory::vec_to_fill;
use crate::timetable::{MAX_TRIPS, Seconds, Table, Trip, TripId};

/// It borrows the trips for writing, and owns those that it has read.
#[derive(Serialize)]
pub(super) struct StoredTrips<T> {
    trips: Vec<T>,
    /// These are in the order of their trips.
    periods: Vec<Period>,
}

/// Says that a stored trip is followed by copies, each of which starts one headway after the one before.
#[derive(Clone, Copy, Serialize)]
struct Period {
    /// The trip's place among the stored ones.
    trip: u32,
    copies: u32,
}

impl<'a> StoredTrips<&'a Trip> {
    pub fn of(all: &'a [Trip]) -> Self {
        let mut stored = Self { trips: Vec::new(), periods: Vec::new() };
        for period in all.chunk_by(is_followed_by) {
            if period.len() > 1 {
                stored.periods.push(Period { trip: stored.trips.len() as u32, copies: period.len() as u32 - 1 });
            }
            stored.trips.push(&period[0]);
        }
        stored
    }
}

impl StoredTrips<Trip> {
    pub fn decode(section: &Arc<Vec<u8>>) -> Option<Self> {
        let mut reader = Reader(section);
        let trips = reader.trips(section)?;
        let periods = reader.list(2, |period| Some(Period { trip: period.number()?, copies: period.number()? }))?;
        Some(Self { trips, periods })
    }

    /// Makes the copies again.
    pub fn unfold(self) -> Result<Table<TripId, Trip>, Fault> {
        if self.periods.is_empty() {
            return Ok(self.trips.into());
        }
        let mut all = vec_to_fill(self.checked_count()?);
        let mut periods = self.periods.iter().peekable();
        for (index, mut trip) in self.trips.into_iter().enumerate() {
            let copies = periods.next_if(|period| period.trip as usize == index).map_or(0, |period| period.copies);
            for _ in 0..copies {
                all.push(trip.clone());
                trip.start = next_start(&trip).ok_or_else(|| Fault::damaged("a trip repeats without a headway"))?;
            }
            all.push(trip);
        }
        Ok(all.into())
    }

    /// Counts the trips with their copies. A few bytes can ask for any number of those.
    fn checked_count(&self) -> Result<usize, Fault> {
        let is_known = |period: &Period| (period.trip as usize) < self.trips.len();
        if !self.periods.is_sorted_by(|a, b| a.trip < b.trip) || !self.periods.iter().all(is_known) {
            return Err(Fault::damaged("a period belongs to no trip"));
        }
        let count = self.trips.len() as u64 + self.periods.iter().map(|period| u64::from(period.copies)).sum::<u64>();
        if count > MAX_TRIPS as u64 {
            return Err(Fault::Damaged(format!("it has {count} trips, and the limit is {MAX_TRIPS}")));
        }
        Ok(count as usize)
    }
}

fn next_start(trip: &Trip) -> Option<Seconds> {
    trip.start.0.checked_add(trip.headway?.interval.0).map(Seconds)
}

fn is_followed_by(trip: &Trip, next: &Trip) -> bool {
    next_start(trip).is_some_and(|start| start == next.start && *next == Trip { start, ..trip.clone() })
}
