//! What the program asks of an engine beyond its answers.

use super::Context;
use super::pair::PairSearch;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::api::request::{QueryError, Request};
use crate::engine::index::DayTransfers;
use crate::engine::network::Direction;
use crate::engine::search::endpoints::Endpoint;
use crate::engine::support::cache::Weighed;
use crate::timetable::{Day, StopId};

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
    let routes = &context.transit.forward.routes;
    let walks = &context.timetable().walks;
    Instance {
        trips: routes.trips.len(),
        routes: routes.routes.len(),
        day_classes: context.transit.calendar.class_days.len(),
        footpaths: walks.takes_calls.ids().map(|stop| walks.out.stored(stop).len().saturating_sub(1)).sum(),
    }
}

/// Extracts a day of the span past the cache, and returns its transfers and bytes.
pub fn extract_day(context: Context, day: Day) -> Option<(usize, usize)> {
    let day_transfers = DayTransfers::new(context.transit, day);
    let count = day_transfers.extract_all(context.index.get()?, context.transit);
    Some((count, day_transfers.bytes() + day_transfers.growth()))
}

pub fn warm_up(context: Context, progress: &Progress) -> Result<(), Cancelled> {
    let walks = &context.timetable().walks;
    for direction in [Direction::Forward, Direction::Backward] {
        for stop in walks.takes_calls.ids() {
            progress.check()?;
            direction.footpaths(walks).stored(stop);
        }
        context.with_scratch(direction, |_| {});
    }
    Ok(())
}

pub fn end_stops(context: Context, request: &Request) -> Result<(Vec<StopId>, Vec<StopId>), QueryError> {
    let ends = PairSearch::new(context, &request.from, &request.to, &request.options)?.ends;
    let stops = |end: &Endpoint| end.all_walks().map(|walk| walk.stop).collect();
    Ok((stops(&ends.from), stops(&ends.to)))
}
