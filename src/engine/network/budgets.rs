//! How much work changes may cause before a search gives up precomputed transfers, and finds its own on demand.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub struct Budget {
    most: usize,
    /// Tests read this, to be sure that they have been past the budget.
    times_exceeded: AtomicUsize,
}

impl Budget {
    fn new(most: usize) -> Self {
        Self { most, times_exceeded: AtomicUsize::new(0) }
    }

    pub fn is_exceeded_by(&self, amount: usize) -> bool {
        let is_exceeded = amount > self.most;
        if is_exceeded {
            self.times_exceeded.fetch_add(1, Relaxed);
        }
        is_exceeded
    }

    pub fn times_exceeded(&self) -> usize {
        self.times_exceeded.load(Relaxed)
    }
}

/// Answers are the same whatever the budgets.
pub struct Budgets {
    /// Past this, the runs that a repair would reduce anew find their transfers on demand.
    pub repair_work: Budget,
    /// With more transfers than this into the added runs of one day, a search finds all its transfers on demand.
    pub added_transfers: Budget,
}

impl Budgets {
    /// So many looks at a route's departures take about half a second, which the searches that follow seldom earn back.
    const MAX_WORK: usize = 30_000_000;
    pub const MAX_ADDED_TRANSFERS: usize = 2_000_000;

    pub fn new(repair_work: usize, added_transfers: usize) -> Self {
        Self { repair_work: Budget::new(repair_work), added_transfers: Budget::new(added_transfers) }
    }
}

impl Default for Budgets {
    fn default() -> Self {
        Self::new(Self::MAX_WORK, Self::MAX_ADDED_TRANSFERS)
    }
}
