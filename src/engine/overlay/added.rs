//! The transfers into added runs. No stored transfer leads into one, because every run nearby for days before would
//! need it.

use super::leaders::Leader;
use crate::engine::network::{RouteStopId, RouteTripId, Routes, TransitData};
use crate::timetable::{Lists, Seconds, StopId, Table};

/// A way into an added run for a rider who gets off at some stop.
#[derive(Clone, Copy)]
pub struct AddedTransfer {
    pub route_trip: RouteTripId,
    pub route_stop: RouteStopId,
    /// Whoever arrives by then surely catches the run's leader instead.
    needless_until: Seconds,
    /// The latest arrival with which the transfer can work.
    deadline: Seconds,
}

/// Each stop's are in the order of their deadlines. They are for a forward search.
pub struct AddedTransfers(Lists<StopId, AddedTransfer>);

impl AddedTransfers {
    pub fn new(transit: &TransitData, added: &Routes, leaders: &Table<RouteTripId, Option<Leader>>) -> Self {
        let mut all = Vec::new();
        for (route, route_stop) in added.boarding_stops() {
            let footpaths = &transit.timetable.walks.into[added.stops[route_stop].stop];
            for route_trip in added.routes[route].trip_ids() {
                let departure = added.departure(route_trip, route_stop);
                let leaves =
                    |leader: Leader| transit.forward.routes.departure(leader.trip, leader.route_stop(route_stop));
                let leader_departure = leaders[route_trip].map_or(-Seconds::NEVER, leaves);
                all.extend(footpaths.iter().filter(|footpath| footpath.least < Seconds::NEVER).map(|footpath| {
                    let (needless_until, deadline) = (leader_departure - footpath.most, departure - footpath.least);
                    (footpath.stop, AddedTransfer { route_trip, route_stop, needless_until, deadline })
                }));
            }
        }
        all.sort_unstable_by_key(|(_, transfer)| transfer.deadline);
        Self(Lists::grouped(transit.stop_count(), all))
    }

    /// Lists those that a rider may need who gets off at `arrival`, if their deadline is before `until`.
    #[inline]
    pub fn needed(&self, stop: StopId, arrival: Seconds, until: Seconds) -> impl Iterator<Item = &AddedTransfer> {
        let all = &self.0[stop];
        let in_time = all[all.partition_point(|it| it.deadline < arrival)..].iter();
        in_time.take_while(move |it| it.deadline < until).filter(move |it| it.needless_until < arrival)
    }
}
