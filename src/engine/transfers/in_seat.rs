//! Adds to a candidate the runs that its rider can stay aboard into, since they too can make it worth keeping.

use super::candidates::{Boarding, Candidates, TransferFinder};
use crate::engine::network::{Direction, RouteTripId};
use crate::timetable::Seconds;

impl<F: Fn(RouteTripId, i32) -> bool> TransferFinder<'_, F> {
    /// Follows the last of the boardings, and then each one that this adds.
    pub(super) fn stay_aboard(&self, deadline: Seconds, into: &mut Candidates) {
        let mut next = into.boardings.len() - 1;
        while let Some(&boarding) = into.boardings.get(next) {
            next += 1;
            if self.routes.details[boarding.route_trip].has_in_seat {
                self.add_in_seat_targets(boarding, deadline, into);
            }
        }
    }

    fn add_in_seat_targets(&self, from: Boarding, deadline: Seconds, into: &mut Candidates) {
        let Self { transit, routes, batch, .. } = *self;
        let followed = into.followed.entry((from.route_trip, from.shift)).or_default();
        let new_classes = into.groups.classes(from.days) & !*followed;
        *followed |= new_classes;
        let shift = &batch.shifts[usize::from(from.shift)];
        let arrival = routes.arrival(from.route_trip, routes.route_of(from.route_trip).end.previous()) + shift.seconds;
        let trip = transit.merged.members[transit.forward.merged_trip_of(from.route_trip)][0];
        for target in transit.merged.in_seat_targets(Direction::Forward, trip) {
            let route_trip = transit.forward.route_trip_of(&transit.merged, target.trip);
            let route_stop = routes.trips[route_trip].first;
            for index in batch.shifts_by(shift.days + target.day_offset) {
                let later = &batch.shifts[index];
                let classes =
                    new_classes & shift.day_sets[target.days] & later.day_sets[routes.details[route_trip].days];
                let departure = routes.departure(route_trip, route_stop) + later.seconds;
                if classes == 0
                    || !(arrival..=deadline).contains(&departure)
                    || (self.is_removed)(route_trip, later.days)
                {
                    continue;
                }
                let days = into.groups.add(classes);
                let shift = index as u16;
                into.boardings.push(Boarding { route_trip, route_stop, days, shift, is_in_seat: true, departure });
            }
        }
    }
}
