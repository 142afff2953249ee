//! What the benchmark reads off an engine beyond its answers.

use super::Context;
use crate::engine::support::cache::Weighed;
use crate::timetable::Day;

/// The size of an instance, as the engine holds it.
#[derive(Clone, Copy, Debug)]
pub struct Instance {
    /// After merging those that differ only in their days.
    pub trips: usize,
    pub routes: usize,
    pub day_classes: usize,
    /// Between different stops.
    pub footpaths: usize,
}

pub fn instance(context: Context) -> Instance {
    let routes = &context.core.forward.routes;
    let walks = &context.timetable().walks;
    Instance {
        trips: routes.courses.len(),
        routes: routes.routes.len(),
        day_classes: context.core.calendar.class_days.len(),
        footpaths: walks.is_halt.ids().map(|stop| walks.out[stop].len().saturating_sub(1)).sum(),
    }
}

/// Extracts a day of the span past the cache, and returns its transfers and bytes.
pub fn extract_day(context: Context, day: Day) -> Option<(usize, usize)> {
    let block = context.index.get()?.extract(context.core, day);
    Some((block.transfer_count(), block.bytes()))
}
