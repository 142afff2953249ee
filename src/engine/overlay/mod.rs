//! The changes, laid over the scheduled days.
//!
//! It is derived from the list of changes and never from its history, so any change can be undone. Every change comes
//! down to removing runs and adding runs. The work for a day is put off until a search looks at that day.

mod added;
mod leaders;
mod patch;

use std::mem::take;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

pub use self::patch::Patch;
use super::changes::{AmendedRun, Amendments, ChangeError, extend, resolve};
use super::index::{Removed, StaleCalls};
use super::network::{CACHE_BYTES, Direction, RunKey, TransitData};
use super::support::cache::{Cache, Weighed};
use crate::timetable::{Change, Day, Moment, Seconds, TripId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CacheKey {
    Amended(Day),
    Patch(Direction, Day),
    StaleCalls(Day),
}

struct RunList(Vec<Arc<AmendedRun>>);

impl Weighed for RunList {
    fn bytes(&self) -> usize {
        self.0.iter().map(|run| size_of::<AmendedRun>() + size_of_val(&*run.calls)).sum()
    }
}

pub struct Overlay {
    pub changes: Vec<Change>,
    pub amendments: Amendments,
    /// As in the calendar, but with the changed runs.
    pub times: RangeInclusive<Seconds>,
    pub moving: RangeInclusive<Moment>,
    cache: Cache<CacheKey>,
    stale_runs: Arc<AtomicUsize>,
}

impl Overlay {
    pub fn empty(transit: &TransitData) -> Self {
        Self::new(transit, &[]).expect("no change, no error")
    }

    pub fn new(transit: &TransitData, changes: &[Change]) -> Result<Self, ChangeError> {
        Ok(Self::of(transit, changes.to_vec(), resolve(&transit.timetable, changes)?))
    }

    fn of(transit: &TransitData, changes: Vec<Change>, amendments: Amendments) -> Self {
        Self {
            times: amendments.widen_times(&transit.calendar.times),
            moving: amendments.widen_moving(&transit.calendar.moving),
            changes,
            amendments,
            cache: Cache::new(CACHE_BYTES / 4),
            stale_runs: Arc::default(),
        }
    }

    /// Returns the overlay for editing, after copying it if another engine has it too.
    pub fn unshared<'a>(shared: &'a mut Arc<Self>, transit: &TransitData) -> &'a mut Self {
        if Arc::get_mut(shared).is_none() {
            *shared = Arc::new(Self::of(transit, shared.changes.clone(), shared.amendments.clone()));
        }
        Arc::get_mut(shared).expect("nobody else has a new copy")
    }

    /// Adds all of the user's `changes` to the end of the list, or none.
    pub fn push(&mut self, transit: &TransitData, changes: &[Change]) -> Result<(), ChangeError> {
        extend(&mut self.amendments, &transit.timetable, changes, self.changes.len())?;
        self.changes.extend_from_slice(changes);
        self.start_afresh(transit);
        Ok(())
    }

    /// Keeps the first `count` changes. Those after them must be the user's.
    pub fn truncate(&mut self, transit: &TransitData, count: usize) {
        self.changes.drain(count..).for_each(|_| self.amendments.take_back(&transit.timetable));
        self.start_afresh(transit);
    }

    /// Forgets all that was worked out for the list as it was.
    fn start_afresh(&mut self, transit: &TransitData) {
        *self = Self::of(transit, take(&mut self.changes), take(&mut self.amendments));
    }

    #[cfg(feature = "cli")]
    pub fn stale_runs(&self) -> usize {
        self.stale_runs.load(std::sync::atomic::Ordering::Relaxed)
    }

    pub fn bears_on(&self, day: Day) -> bool {
        !self.changes.is_empty() && self.amendments.touches(day)
    }

    fn amended(&self, transit: &TransitData, day: Day) -> Arc<RunList> {
        self.cache.get_or_make(CacheKey::Amended(day), || RunList(self.amendments.runs_on(&transit.timetable, day)))
    }

    pub fn patch(&self, transit: &TransitData, direction: Direction, day: Day) -> Option<Arc<Patch>> {
        let make = || Patch::new(transit, direction, day, &self.amended(transit, day).0);
        self.bears_on(day).then(|| self.cache.get_or_make(CacheKey::Patch(direction, day), make))
    }

    /// Returns `None` if the day's transfers hold as they are.
    pub fn stale_calls(&self, transit: &TransitData, day: Day) -> Option<Arc<StaleCalls>> {
        let near = || transit.calendar.neighbours(day).filter(|&near| self.bears_on(near));
        near().next()?;
        Some(self.cache.get_or_make(CacheKey::StaleCalls(day), || {
            let mut removed = Removed::default();
            for near in near() {
                let key = |trip: TripId| {
                    RunKey::relative(near.0 - day.0, transit.forward.route_trip_of(&transit.merged, trip))
                };
                removed.extend(self.amended(transit, near).0.iter().filter_map(|run| run.scheduled_trip()).map(key));
            }
            StaleCalls::new(&transit.forward.routes, removed, self.stale_runs.clone())
        }))
    }
}
