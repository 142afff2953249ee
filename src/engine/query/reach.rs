//! The search from one place to all stops.

use super::Context;
use crate::engine::api::request::{Options, QueryError};
use crate::engine::network::Direction;
use crate::engine::search::endpoints::Endpoint;
use crate::engine::search::{Filter, Search};
use crate::timetable::{Moment, Place, Seconds, StopId, Table, Timetable};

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

/// An origin, a budget and the options, checked.
pub(super) struct ReachQuestion<'a> {
    timetable: &'a Timetable,
    pub filter: Filter<'a>,
    pub origin: Endpoint,
    /// It is no more than the longest journey.
    pub budget: Seconds,
}

impl<'a> ReachQuestion<'a> {
    pub fn new(
        timetable: &'a Timetable,
        from: &Place,
        budget: Seconds,
        options: &'a Options,
    ) -> Result<Self, QueryError> {
        if options.via.is_some() {
            return Err(QueryError::Invalid("a search to all stops cannot go via a place".to_owned()));
        }
        if budget < Seconds::ZERO {
            return Err(QueryError::Invalid("the time budget cannot be negative".to_owned()));
        }
        let filter = Filter::new(timetable, options)?;
        let origin = Endpoint::origin(timetable, &filter, from)?;
        Ok(Self { timetable, filter, origin, budget: budget.min(timetable.options().max_journey) })
    }

    /// Lists the stops that take no ride, the origin's own included, each with its time.
    pub fn on_foot(&self) -> impl Iterator<Item = (StopId, Seconds)> {
        let own = self.origin.stops.iter().filter(|&&own| self.timetable.walks.takes_calls[own]);
        let walks = self.origin.all_walks().filter(|walk| walk.time <= self.budget).map(|walk| (walk.stop, walk.time));
        walks.chain(own.map(|&own| (own, Seconds::ZERO)))
    }

    pub fn is_destination(&self, stop: StopId) -> bool {
        self.filter.allows_end(stop) || self.origin.stops.binary_search(&stop).is_ok()
    }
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
    let question = ReachQuestion::new(context.timetable(), from, budget, options)?;
    context.check_dates(from, depart_at, depart_at)?;
    let (filter, limit) = (&question.filter, question.budget + Seconds(1));
    // Reduction keeps the best arrival at each stop by any means, but an unlinked walk must follow a ride.
    let is_plain = filter.is_plain() && filter.end_walk().is_none();
    let horizon = context.horizon(Direction::Forward, depart_at, limit).precomputed_if(is_plain);
    let by_vehicle = context.with_scratch(Direction::Forward, |scratch| {
        let mut search = Search::new(&horizon, filter, scratch, None);
        search.once(&question.origin, Seconds::ZERO, limit, filter.max_rides);
        search.goal.everywhere.take().unwrap_or_default()
    });

    let mut best: Table<StopId, (Seconds, u8)> = Table::filled(context.transit.stop_count(), (limit, 0));
    question.on_foot().for_each(|(stop, time)| best[stop] = (time, 0));
    for (stop, &(arrival, transfers)) in by_vehicle.entries().filter(|(_, (arrival, _))| *arrival < limit) {
        for (end, walk) in filter.last_walks(stop) {
            best[end] = best[end].min((arrival + walk, transfers));
        }
    }
    let in_time = best.entries().filter(|&(stop, &(arrival, _))| arrival < limit && question.is_destination(stop));
    let mut reached: Vec<Reached> =
        in_time.map(|(stop, &(time, transfers))| Reached { stop, arrival: horizon.moment(time), transfers }).collect();
    reached.sort_by_key(|reached| reached.arrival);
    Ok(reached)
}
