//! The timetable with all that is derived from it without preprocessing.

use std::sync::{Arc, OnceLock};

use super::{Arrangement, Budgets, Calendar, DayClassId, DayTimetable, DayTypeId, Direction, MergedTrips, Network};
use crate::base::threads::side_by_side;
use crate::engine::support::cache::Cache;
use crate::timetable::{Day, Timetable};

/// Holds a week of the largest city feeds, and a whole year of most others.
pub const CACHE_BYTES: usize = 1 << 30;

/// A country gets this much for each call, if that is more: the days of one search must fit, or each is made anew.
const CACHE_BYTES_PER_CALL: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CacheKey {
    DayTimetable(Direction, DayTypeId),
    DayTransfers(DayClassId),
    /// What the search of all days reads.
    RouteTables(Direction),
}

pub struct TransitData {
    pub timetable: Arc<Timetable>,
    pub merged: MergedTrips,
    pub calendar: Calendar,
    pub forward: Network,
    backward: OnceLock<Network>,
    pub cache: Cache<CacheKey>,
    pub budgets: Budgets,
}

impl TransitData {
    pub fn new(timetable: Arc<Timetable>) -> Self {
        let merged = MergedTrips::new(&timetable);
        let calendar = Calendar::new(&timetable, &merged);
        let forward = Network::new(&timetable, &merged, &calendar, Direction::Forward);
        Self::of_parts(timetable, merged, calendar, forward)
    }

    /// Does the same more quickly, with the arrangement of an earlier one. Returns `None` if that does not fit.
    pub fn restore(timetable: Arc<Timetable>, arrangement: &Arrangement) -> Option<Self> {
        let merge = || {
            let merged = MergedTrips::restore(&timetable, arrangement.merged_trip_of())?;
            Some((Calendar::new(&timetable, &merged), merged))
        };
        let (merged, is_expected) = side_by_side(merge, || {
            timetable.walks.prepare();
            Arrangement::is_kept_for(&timetable)
        });
        // An index computed on these routes would be saved without them.
        if !is_expected {
            return None;
        }
        let (calendar, merged) = merged?;
        let forward = Network::restore(&timetable, &merged, &calendar, &arrangement.route_lists())?;
        Some(Self::of_parts(timetable, merged, calendar, forward))
    }

    fn of_parts(timetable: Arc<Timetable>, merged: MergedTrips, calendar: Calendar, forward: Network) -> Self {
        Self {
            cache: Cache::new(CACHE_BYTES.max(forward.routes.call_count().saturating_mul(CACHE_BYTES_PER_CALL))),
            budgets: Budgets::default(),
            forward,
            timetable,
            merged,
            calendar,
            backward: OnceLock::new(),
        }
    }

    /// Returns the arrangement, if it is one that files keep.
    pub fn arrangement(&self) -> Option<Arrangement> {
        Arrangement::is_kept_for(&self.timetable).then(|| Arrangement::of(&self.merged, &self.forward.routes))
    }

    pub fn network(&self, direction: Direction) -> &Network {
        let make = || Network::new(&self.timetable, &self.merged, &self.calendar, direction);
        match direction {
            Direction::Forward => &self.forward,
            Direction::Backward => self.backward.get_or_init(make),
        }
    }

    /// Tells whether riders can stay aboard any run into another.
    pub fn has_in_seat(&self) -> bool {
        !self.timetable.data.in_seat_transfers.is_empty()
    }

    pub fn stop_count(&self) -> usize {
        self.timetable.data.stops.len()
    }

    /// The day must be one of the span.
    pub fn day_timetable(&self, direction: Direction, day: Day) -> Arc<DayTimetable> {
        let day_type = self.calendar.day_type(day).expect("a day of the span");
        self.cache.get_or_make(CacheKey::DayTimetable(direction, day_type), || {
            let is_in = self.merged.sets_on(day);
            DayTimetable::new(self.network(direction).routes.clone(), self.stop_count(), is_in)
        })
    }
}
