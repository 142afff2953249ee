//! The timetable with all that is derived from it without preprocessing.

use std::sync::{Arc, OnceLock};

use super::{Calendar, Catalogue, ClassId, Heading, KindId, Network, Schedule};
use crate::engine::support::cache::{Cache, Weighed};
use crate::timetable::{Day, Timetable};

/// Holds a week of the largest city feeds, and a whole year of most others.
pub const CACHE_BYTES: usize = 1 << 30;

/// A country gets this much for each call, if that is more: the days of one search must fit, or each is made anew.
const CACHE_BYTES_PER_CALL: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cached {
    Schedule(Heading, KindId),
    Block(ClassId),
    /// The latest repair of a day under any list of changes, from which the next one starts.
    Repair(Day),
}

pub struct Core {
    pub timetable: Arc<Timetable>,
    pub catalogue: Catalogue,
    pub calendar: Calendar,
    pub forward: Network,
    backward: OnceLock<Network>,
    pub cache: Cache<Cached>,
}

impl Weighed for Schedule {
    fn bytes(&self) -> usize {
        self.bytes()
    }
}

impl Core {
    pub fn new(timetable: Arc<Timetable>) -> Self {
        let catalogue = Catalogue::new(&timetable);
        let calendar = Calendar::new(&timetable, &catalogue);
        let forward = Network::new(&timetable, &catalogue, &calendar, Heading::Forward);
        Self {
            cache: Cache::new(CACHE_BYTES.max(forward.routes.call_count().saturating_mul(CACHE_BYTES_PER_CALL))),
            forward,
            timetable,
            catalogue,
            calendar,
            backward: OnceLock::new(),
        }
    }

    pub fn network(&self, heading: Heading) -> &Network {
        let make = || Network::new(&self.timetable, &self.catalogue, &self.calendar, heading);
        match heading {
            Heading::Forward => &self.forward,
            Heading::Backward => self.backward.get_or_init(make),
        }
    }

    pub fn stop_count(&self) -> usize {
        self.timetable.data.stops.len()
    }

    /// For a day of the span.
    pub fn schedule(&self, heading: Heading, day: Day) -> Arc<Schedule> {
        let kind = self.calendar.kind(day).expect("a day of the span");
        self.cache.get_or_make(Cached::Schedule(heading, kind), || {
            let runs: Vec<bool> = self.catalogue.day_sets.iter().map(|days| days.contains(day)).collect();
            Schedule::new(&self.network(heading).routes, self.stop_count(), |course| runs[course.days.0 as usize])
        })
    }
}
