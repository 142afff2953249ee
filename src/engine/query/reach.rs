//! The search from one place to all stops.

use super::Context;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::network::Direction;
use crate::engine::search::endpoints::Endpoint;
use crate::engine::search::{Filter, Search};
use crate::timetable::{Heading, Moment, Place, Seconds, StopId, Table};

/// A stop that [`Engine::reach`](crate::Engine::reach) gets to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reached {
    /// The stop.
    pub stop: StopId,
    /// The earliest arrival.
    pub arrival: Moment,
    /// The fewest with that arrival; 0 on foot too.
    pub transfers: u8,
}

/// Returns every stop that can be reached within `budget` and the longest journey, the origin's own included, by
/// arrival.
pub fn reach(
    context: Context,
    from: &Place,
    depart_at: Moment,
    budget: Seconds,
    options: &Options,
) -> Result<Vec<Reached>, QueryError> {
    let timetable = context.timetable();
    if options.via.is_some() {
        return Err(QueryError::Invalid("a search to all stops cannot go via a place".to_owned()));
    }
    if budget < Seconds::ZERO {
        return Err(QueryError::Invalid("the time budget cannot be negative".to_owned()));
    }
    let filter = Filter::new(timetable, options)?;
    let start = Endpoint::origin(timetable, &filter, from)?;
    context.check_dates(from, depart_at, depart_at)?;
    let limit = budget.min(timetable.options().max_journey) + Seconds(1);
    // Reduction keeps the best arrival at each stop by any means, but an unlinked walk must follow a ride.
    let is_plain = filter.is_plain() && filter.end_walk().is_none();
    let horizon = context.horizon(Direction::Forward, depart_at, limit).precomputed_if(is_plain);
    let by_vehicle = context.with_scratch(Direction::Forward, |scratch| {
        let mut search = Search::new(&horizon, &filter, scratch, None);
        search.once(&start, Seconds::ZERO, limit, filter.max_rides);
        search.goal.everywhere.take().unwrap_or_default()
    });

    let mut best: Table<StopId, (Seconds, u8)> = Table::filled(context.transit.stop_count(), (limit, 0));
    start.all_walks().for_each(|first| best[first.stop] = (first.time, 0));
    for (stop, &(arrival, transfers)) in by_vehicle.entries() {
        if arrival >= limit || !filter.allows_stop(stop) || !filter.allows_end(stop) {
            continue;
        }
        let linked = timetable.walks.out[stop].iter().map(|path| (path.stop, filter.along(path, path.on_foot)));
        for (end, walk) in linked.chain(filter.unlinked_walks(stop, Heading::Away)) {
            best[end] = best[end].min((arrival + walk, transfers));
        }
    }
    for &own in start.stops.iter().filter(|&&own| timetable.walks.takes_calls[own]) {
        best[own] = (Seconds::ZERO, 0);
    }
    let is_destination = |stop: StopId| filter.allows_end(stop) || start.stops.binary_search(&stop).is_ok();
    let in_time = best.entries().filter(|&(stop, &(arrival, _))| arrival < limit && is_destination(stop));
    let mut reached: Vec<Reached> =
        in_time.map(|(stop, &(time, transfers))| Reached { stop, arrival: horizon.moment(time), transfers }).collect();
    reached.sort_by_key(|reached| reached.arrival);
    Ok(reached)
}
