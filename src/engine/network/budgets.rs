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
    /// With more transfers than this into the added runs of one day, a search finds all its transfers on demand.
    pub added_transfers: Budget,
}

impl Budgets {
    pub const MAX_ADDED_TRANSFERS: usize = 2_000_000;

    pub fn new(added_transfers: usize) -> Self {
        Self { added_transfers: Budget::new(added_transfers) }
    }
}

impl Default for Budgets {
    fn default() -> Self {
        Self::new(Self::MAX_ADDED_TRANSFERS)
    }
}
