//! The scheduled run that goes ahead of each added one.
//!
//! An added run has a route of its own, so nothing marks it as outdone by the runs before it. Without its leader, every
//! rider nearby would board it, hours early.

use bitvec::slice::BitSlice;

use crate::engine::network::{Network, RouteStopId, RouteTripId, Routes};
use crate::timetable::{DaySetId, Id, Seconds, Table};

/// A scheduled run of the same day on which a rider can do all that they can on an added one, and no later.
#[derive(Clone, Copy)]
pub struct Leader {
    pub trip: RouteTripId,
    /// The first route stops of the two.
    first: RouteStopId,
    added_first: RouteStopId,
}

impl Leader {
    /// Returns its route stop for one of the added run's.
    #[inline]
    pub fn route_stop(self, added: RouteStopId) -> RouteStopId {
        RouteStopId(self.first.0 + added.0 - self.added_first.0)
    }
}

/// The scheduled runs of one day that changes have left in place.
pub struct Remaining<'a> {
    pub network: &'a Network,
    pub is_in: Table<DaySetId, bool>,
    pub removed: &'a BitSlice<u64>,
}

impl Remaining<'_> {
    /// Finds the last leader of an added run on the route of the scheduled one that it stands for.
    pub fn leader(&self, added: &Routes, trip: RouteTripId, stands_for: RouteTripId) -> Option<Leader> {
        let routes = &*self.network.routes;
        let (own, route) = (added.route_of(trip), routes.route_of(stands_for));
        let pairs = || own.first.until(own.end).zip(route.first.until(route.end));
        let offers_no_more = |(own, other): (RouteStopId, RouteStopId)| {
            let (own, other) = (added.stops[own], routes.stops[other]);
            own.stop == other.stop && own.can_board <= other.can_board && own.can_alight <= other.can_alight
        };
        // A leader may not go on as the added run does.
        if added.details[trip].has_in_seat || own.stop_count() != route.stop_count() || !pairs().all(offers_no_more) {
            return None;
        }

        let is_ahead = |&other: &RouteTripId| {
            let may_differ = routes.details[other].traits.identity != added.details[trip].traits.identity;
            pairs().all(|(own, at)| {
                let for_rules = if may_differ { self.network.spreads[routes.stops[at].stop] } else { Seconds::ZERO };
                let lead = if routes.stops[at].can_alight { for_rules } else { Seconds::ZERO };
                routes.departure(other, at) <= added.departure(trip, own)
                    && routes.arrival(other, at) + lead <= added.arrival(trip, own)
            })
        };
        let latest_first = route.trips.clone().rev().map(RouteTripId);
        let mut going = latest_first.filter(|&it| self.is_in[routes.details[it].days] && !self.removed[it.index()]);
        going.find(is_ahead).map(|leader| Leader { trip: leader, first: route.first, added_first: own.first })
    }
}
