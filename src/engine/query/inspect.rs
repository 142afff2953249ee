//! What the benchmark reads off an engine beyond its answers.

use crate::base::progress::{Cancelled, Progress};
use crate::engine::Engine;
use crate::engine::index;
use crate::engine::network::Core;
use crate::engine::support::cache::Weighed;
use crate::engine::transfers::Reduction;
use crate::timetable::Day;

/// The size of an instance, as the engine holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance {
    /// After merging those that differ only in their days.
    pub trips: usize,
    pub routes: usize,
    pub day_classes: usize,
    /// Between different stops.
    pub footpaths: usize,
}

impl Engine {
    pub(crate) fn instance(&self) -> Instance {
        let (core, walks) = (&*self.core, &self.timetable().walks);
        Instance {
            trips: core.forward.routes.courses.len(),
            routes: core.forward.routes.routes.len(),
            day_classes: core.calendar.class_days.len(),
            footpaths: walks.is_halt.ids().map(|stop| walks.out[stop].len().saturating_sub(1)).sum(),
        }
    }

    /// The same timetable in an engine that shares no preprocessing and no cache with this one.
    pub(crate) fn afresh(&self) -> Self {
        Self::without_changes(Core::new(self.core.timetable.clone()).into())
    }

    /// Finds the transfers of all days without storing them, and counts them.
    pub(crate) fn count_transfers(&self, reduced: bool, progress: &Progress) -> Result<usize, Cancelled> {
        index::count(&self.core, if reduced { Reduction::On } else { Reduction::Off }, progress)
    }

    /// Extracts a day of the span past the cache, and returns its transfers and bytes.
    pub(crate) fn extract_day(&self, day: Day) -> Option<(usize, usize)> {
        let block = self.core.index.get()?.extract(&self.core, day);
        Some((block.transfer_count(), block.bytes()))
    }

    pub(crate) fn cached_bytes(&self) -> usize {
        self.core.cache.bytes()
    }

    pub(crate) fn forget_days(&self) {
        self.core.cache.clear();
    }
}
