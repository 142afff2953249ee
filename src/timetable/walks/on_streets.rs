//! Joins the ends of walks to the streets, and remembers the latest ways from there.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::doors::{Door, Doors, WalkEnd};
use super::footpath::Heading;
use crate::timetable::{Join, Length, Spread, Steps, StopId, Streets, Table};

/// A stop with no street this close lies outside the extract.
pub(in crate::timetable) const STOP_METRES: f64 = 100.0;
/// A position may well lie in a park or a field.
const POSITION_METRES: f64 = 500.0;
/// Advice asks many questions about the same two places, which may have many stops.
const REMEMBERED: usize = 64;

#[derive(Debug)]
pub(super) struct OnStreets {
    pub streets: Arc<Streets>,
    joins: Table<StopId, OnceLock<Option<Join>>>,
    /// The latest comes first.
    spreads: Mutex<VecDeque<Arc<Spread>>>,
}

impl OnStreets {
    pub fn new(streets: Arc<Streets>, stop_count: usize) -> Self {
        Self { streets, joins: (0..stop_count).map(|_| OnceLock::new()).collect(), spreads: Mutex::default() }
    }

    /// Lists those doors of an end that have a street. An end without any is off the streets.
    pub fn doors(&self, doors: &Doors, end: WalkEnd, heading: Heading) -> impl Iterator<Item = (Door, Join)> {
        doors.of(end, heading).filter_map(move |door| Some((door, self.join(doors, door.at)?)))
    }

    /// Tells whether the streets have a say in the walk between two ends.
    pub fn apply(&self, one: WalkEnd, other: WalkEnd) -> bool {
        self.streets.about().times_changes || !matches!((one, other), (WalkEnd::Stop(_), WalkEnd::Stop(_)))
    }

    /// Finds the ways from a point, or takes those that were found a moment ago. They may go beyond the limit.
    pub fn recall(&self, start: Join, steps: Steps, limit: Length) -> Arc<Spread> {
        let spreads = || self.spreads.lock().unwrap_or_else(PoisonError::into_inner);
        let known = spreads().iter().find(|spread| spread.covers(&start, steps, limit)).cloned();
        known.unwrap_or_else(|| {
            let spread = Arc::new(Spread::new(&self.streets, start, steps, limit));
            let mut spreads = spreads();
            spreads.push_front(spread.clone());
            spreads.truncate(REMEMBERED);
            spread
        })
    }

    fn join(&self, doors: &Doors, at: WalkEnd) -> Option<Join> {
        let within = |metres: f64| self.streets.join(doors.position(at)?.into(), metres);
        match at {
            WalkEnd::Stop(stop) => *self.joins[stop].get_or_init(|| within(STOP_METRES)),
            WalkEnd::Position(_) => within(POSITION_METRES),
        }
    }
}
