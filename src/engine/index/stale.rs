//! Which stored transfers no longer do, once changes have taken runs out (section 5 of the paper).
//!
//! Reduction drops a transfer only in favour of one that it keeps, from the same call or a later one. So a call may
//! lack transfers only if a kept one from there on leads into a removed run. Such a call is *stale*, and searches find
//! its transfers on demand. A run is looked at when a search first gets off it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU16, AtomicUsize, Ordering::Relaxed};

use bitvec::vec::BitVec;
use rustc_hash::FxHashSet;

use crate::engine::network::{RouteTripId, Routes, RunKey};
use crate::engine::support::cache::Weighed;
use crate::engine::transfers::{RunTransfers, Transfer};
use crate::timetable::{Id, Table};

/// The runs taken out around a day, relative to it.
pub type Removed = FxHashSet<RunKey>;

/// No run has so many calls that the index of its last is this.
const UNKNOWN: u16 = u16::MAX;

/// The stale calls of one day.
pub struct StaleCalls {
    removed: Removed,
    /// By route trip. This spares most look-ups in `removed`.
    is_ever_removed: BitVec<u64>,
    /// The index of each run's last stale call. Nobody gets off at the first, so zero stands for none.
    last_stale: Table<RouteTripId, AtomicU16>,
    /// It counts the runs found to have any.
    stale_runs: Arc<AtomicUsize>,
}

impl Weighed for StaleCalls {
    fn bytes(&self) -> usize {
        size_of_val(&*self.last_stale) + self.is_ever_removed.len() / 8 + 8 * self.removed.len()
    }
}

impl StaleCalls {
    pub fn new(routes: &Routes, removed: Removed, stale_runs: Arc<AtomicUsize>) -> Self {
        let mut is_ever_removed = BitVec::repeat(false, routes.trips.len());
        removed.iter().for_each(|run| is_ever_removed.set(run.route_trip().index(), true));
        let last_stale = routes.trips.iter().map(|_| AtomicU16::new(UNKNOWN)).collect();
        Self { removed, is_ever_removed, last_stale, stale_runs }
    }

    /// Tells whether a call is stale, given the stored transfers of its run.
    #[inline]
    pub fn has(&self, routes: &Routes, trip: RouteTripId, transfers: RunTransfers, call: usize) -> bool {
        let last_stale = match self.last_stale[trip].load(Relaxed) {
            UNKNOWN => self.look_at(routes, trip, transfers),
            known => known,
        };
        call <= usize::from(last_stale)
    }

    #[cold]
    fn look_at(&self, routes: &Routes, trip: RouteTripId, transfers: RunTransfers) -> u16 {
        let is_removed =
            |it: &Transfer| self.is_ever_removed[it.run.route_trip().index()] && self.removed.contains(&it.run);
        let last_stale = transfers.last_call_with(routes.route_of(trip).stop_count(), is_removed).unwrap_or(0) as u16;
        if self.last_stale[trip].swap(last_stale, Relaxed) == UNKNOWN && last_stale > 0 {
            self.stale_runs.fetch_add(1, Relaxed);
        }
        last_stale
    }
}
