//! Tells which of a stop's departures get somewhere before all those that leave earlier.

use super::batch::ClassMask;
use crate::engine::network::{LaterRuns, RouteStopId, RouteTripId, TransitData};
use crate::timetable::{Seconds, StopId, Table};

/// The classes on which each route stop has had a run.
pub struct Taken {
    classes: Table<RouteStopId, ClassMask>,
    touched: Vec<RouteStopId>,
}

impl Taken {
    pub fn new(transit: &TransitData) -> Self {
        Self { classes: Table::filled(transit.forward.routes.stops.len(), 0), touched: Vec::new() }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.touched.drain(..).for_each(|route_stop| self.classes[route_stop] = 0);
    }

    /// Returns those of a run's classes on which it is the first.
    #[inline]
    pub fn take(&mut self, route_stop: RouteStopId, classes: ClassMask) -> ClassMask {
        let first = classes & !self.classes[route_stop];
        if first != 0 {
            self.classes[route_stop] |= first;
            self.touched.push(route_stop);
        }
        first
    }
}

/// On these classes a rider is at the stop by this time, with the rules at their worst.
struct Arrival {
    classes: ClassMask,
    time: Seconds,
    stop: StopId,
    /// The one noted before it at that stop.
    previous: u32,
}

/// An index past every arrival.
const NONE: u32 = u32::MAX;

/// Memory that one thread reuses from stop to stop.
pub struct Sieve {
    taken: Taken,
    arrivals: Vec<Arrival>,
    last: Table<StopId, u32>,
}

impl Sieve {
    pub fn new(transit: &TransitData) -> Self {
        Self { taken: Taken::new(transit), arrivals: Vec::new(), last: Table::filled(transit.stop_count(), NONE) }
    }

    pub fn clear(&mut self) {
        self.taken.clear();
        self.arrivals.drain(..).for_each(|arrival| self.last[arrival.stop] = NONE);
    }

    /// Rides a run from a route stop, and returns the classes on which it is worth boarding. The runs must come in the
    /// order of their departures.
    pub fn sift(
        &mut self,
        transit: &TransitData,
        trip: RouteTripId,
        from: RouteStopId,
        day_start: Seconds,
        classes: ClassMask,
    ) -> ClassMask {
        let classes = self.taken.take(from, classes);
        if classes == 0 {
            return 0;
        }
        let network = &transit.forward;
        let routes = &*network.routes;
        // What the route's runs continue as is not ridden here.
        let mut useful = if network.in_seat.later_runs[from] == LaterRuns::None { 0 } else { classes };
        for id in from.next().until(routes.route_of(trip).end).filter(|&id| routes.stops[id].can_alight) {
            let place = routes.stops[id];
            let time = day_start + routes.arrival(trip, id);
            let margin = if place.has_rules {
                network.rule_margin(&transit.timetable, routes.details[trip].traits.identity, place.stop)
            } else {
                Seconds::ZERO
            };
            let first = classes & !self.reached(place.stop, time - margin);
            if first != 0 {
                let previous = std::mem::replace(&mut self.last[place.stop], self.arrivals.len() as u32);
                self.arrivals.push(Arrival { classes: first, time: time + margin, stop: place.stop, previous });
                useful |= first;
            }
        }
        useful
    }

    #[inline]
    fn reached(&self, stop: StopId, by: Seconds) -> ClassMask {
        let (mut classes, mut index) = (0, self.last[stop]);
        while let Some(arrival) = self.arrivals.get(index as usize) {
            if arrival.time <= by {
                classes |= arrival.classes;
            }
            index = arrival.previous;
        }
        classes
    }
}
