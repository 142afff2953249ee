//! Finds the transfers from one trip, for many days at once (section 4.1 of the paper).

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::batch::{Batch, ClassMask};
use super::departures::{BoardingStop, Departures, seek};
use super::groups::{Groups, SetId};
use crate::engine::network::{Direction, RouteStopId, RouteTripId, Routes, TransitData};
use crate::timetable::{Seconds, StopId, Table};

/// A way to get on a run.
#[derive(Clone, Copy)]
pub struct Boarding {
    pub route_trip: RouteTripId,
    pub route_stop: RouteStopId,
    /// The days on which it is the one to take.
    pub days: SetId,
    /// An index into the batch's shifts.
    pub shift: u16,
    /// Reached by staying aboard, from the last boarding before it that is not.
    pub is_in_seat: bool,
    departure: Seconds,
}

/// A call of the source trip at which riders can get off.
pub struct SourceCall {
    pub route_stop: RouteStopId,
    pub boardings: Range<usize>,
}

/// The transfers from one trip. One thread reuses it from trip to trip.
pub struct Candidates {
    /// The last first.
    pub calls: Vec<SourceCall>,
    /// For each call, early departures first: they make the most others needless.
    pub boardings: Vec<Boarding>,
    pub groups: Groups,
    /// Those of the call at hand.
    found: Vec<Boarding>,
    order: Vec<u64>,
    /// From when on the source trip's later calls have tried all departures of a stop.
    tried: Table<StopId, Seconds>,
    tried_stops: Vec<StopId>,
    hints: Table<RouteStopId, u32>,
    /// The classes on which the runs after a run have been tried, by route trip and shift.
    followed: FxHashMap<(RouteTripId, u16), ClassMask>,
}

impl Candidates {
    pub fn new(transit: &TransitData) -> Self {
        Self {
            calls: Vec::new(),
            boardings: Vec::new(),
            groups: Groups::default(),
            found: Vec::new(),
            order: Vec::new(),
            tried: Table::filled(transit.stop_count(), Seconds::NEVER),
            tried_stops: Vec::new(),
            hints: Table::filled(transit.forward.routes.stops.len(), 0),
            followed: FxHashMap::default(),
        }
    }
}

/// What the transfers lead into.
pub struct TransferFinder<'a, F> {
    pub transit: &'a TransitData,
    pub routes: &'a Routes,
    pub departures: &'a Departures,
    pub batch: &'a Batch,
    /// Whether a route trip is taken out so many days after the source run's day.
    pub is_removed: F,
}

impl<F: Fn(RouteTripId, i32) -> bool> TransferFinder<'_, F> {
    /// Finds the first run of every route within reach of every call. `skip_tried` leaves out those that a later call
    /// reaches at the same stop.
    pub fn find(&self, route_trip: RouteTripId, classes: ClassMask, skip_tried: bool, into: &mut Candidates) {
        into.calls.clear();
        into.boardings.clear();
        into.groups.reset(classes);
        into.followed.clear();
        into.tried_stops.drain(..).for_each(|stop| into.tried[stop] = Seconds::NEVER);
        let (routes, route) = (self.routes, self.routes.route_of(route_trip));
        for route_stop in route.first.until(route.end).rev().filter(|&route_stop| routes.stops[route_stop].can_alight) {
            let horizon = routes.arrival(route_trip, route_stop) + self.transit.timetable.options().max_journey;
            self.find_at(route_trip, route_stop, horizon, skip_tried, into);
            // Plain numbers sort several times faster than the boardings would.
            let key = |(index, it): (u64, &Boarding)| ((horizon - it.departure).0 as u64) << 32 | !index & 0xffff_ffff;
            into.order.clear();
            into.order.extend((0..).zip(&into.found).map(key));
            into.order.sort_unstable();
            let begin = into.boardings.len();
            for position in (0..into.order.len()).rev() {
                let boarding = into.found[!into.order[position] as u32 as usize];
                into.boardings.push(boarding);
                if !self.transit.timetable.data.continuations.is_empty() {
                    self.stay_aboard(boarding, horizon, into);
                }
            }
            into.calls.push(SourceCall { route_stop, boardings: begin..into.boardings.len() });
        }
    }

    fn find_at(
        &self,
        route_trip: RouteTripId,
        route_stop: RouteStopId,
        horizon: Seconds,
        skip_tried: bool,
        into: &mut Candidates,
    ) {
        into.found.clear();
        let (walks, routes) = (&self.transit.timetable.walks, self.routes);
        let (from, arrival) = (
            (routes.stops[route_stop].stop, routes.details[route_trip].traits.identity),
            routes.arrival(route_trip, route_stop),
        );
        for footpath in &walks.out[from.0] {
            let tried = &mut into.tried[footpath.stop];
            let until = (horizon + Seconds(1)).min(*tried);
            if arrival + footpath.least >= until {
                continue;
            }
            if skip_tried {
                into.tried_stops.push(footpath.stop);
                *tried = (*tried).min(arrival + footpath.most);
            }
            let works = |target: RouteTripId, departure: Seconds| {
                departure >= arrival + footpath.most || {
                    let to = (footpath.stop, routes.details[target].traits.identity);
                    departure >= arrival + walks.transfer_time(footpath, from, to)
                }
            };
            for boarding_stop in &self.departures.boarding_stops[footpath.stop] {
                self.first_runs(boarding_stop, arrival + footpath.least..until, works, into);
            }
        }
    }

    /// Adds, for each class, the first run that works and every later one that riders can stay aboard.
    #[inline]
    fn first_runs(
        &self,
        boarding_stop: &BoardingStop,
        Range { start: ready, end: until }: Range<Seconds>,
        works: impl Fn(RouteTripId, Seconds) -> bool,
        into: &mut Candidates,
    ) {
        let (classes, has_in_seat) =
            (into.groups.classes(Groups::ALL), self.routes.routes[boarding_stop.route].has_in_seat);
        let mut open = classes;
        for (index, (shift, &running)) in
            (0..).zip(self.batch.shifts.iter().zip(self.batch.route_classes(boarding_stop.route)))
        {
            let wanted = |open: ClassMask| running & if has_in_seat { classes } else { open };
            if boarding_stop.last + shift.seconds < ready
                || boarding_stop.first + shift.seconds >= until
                || wanted(open) == 0
            {
                continue;
            }
            let departures = self.departures.at(self.routes, boarding_stop);
            let first = seek(departures, ready - shift.seconds, &mut into.hints[boarding_stop.route_stop]);
            for run in departures[first..].iter().take_while(|run| run.time + shift.seconds < until) {
                let has_own_in_seat = has_in_seat && self.routes.details[run.route_trip].has_in_seat;
                let taken = shift.day_sets[run.days] & if has_own_in_seat { classes } else { open };
                let (route_trip, departure) = (run.route_trip, run.time + shift.seconds);
                if taken == 0 || (self.is_removed)(route_trip, shift.days) || !works(route_trip, departure) {
                    continue;
                }
                let days = into.groups.add(taken);
                into.found.push(Boarding {
                    route_trip,
                    route_stop: boarding_stop.route_stop,
                    days,
                    shift: index,
                    is_in_seat: false,
                    departure,
                });
                open &= !taken;
                if wanted(open) == 0 {
                    break;
                }
            }
            if open == 0 && !has_in_seat {
                return;
            }
        }
    }

    /// Adds the runs that this one continues as.
    fn stay_aboard(&self, boarding: Boarding, horizon: Seconds, into: &mut Candidates) {
        let (transit, routes, batch) = (self.transit, self.routes, self.batch);
        if !routes.details[boarding.route_trip].has_in_seat {
            return;
        }
        let mut next = into.boardings.len() - 1;
        while let Some(&run) = into.boardings.get(next) {
            next += 1;
            let followed = into.followed.entry((run.route_trip, run.shift)).or_default();
            let classes = into.groups.classes(run.days) & !*followed;
            *followed |= classes;
            let shift = &batch.shifts[usize::from(run.shift)];
            let arrival =
                routes.arrival(run.route_trip, routes.route_of(run.route_trip).end.previous()) + shift.seconds;
            let trip = transit.merged.members[transit.forward.merged_trip_of(run.route_trip)][0];
            for footpath in transit.merged.in_seat_targets(Direction::Forward, trip) {
                let route_trip = transit.forward.route_trip_of(&transit.merged, footpath.trip);
                let route_stop = routes.trips[route_trip].first;
                for index in batch.shifts_by(shift.days + footpath.day_offset) {
                    let later = &batch.shifts[index];
                    let classes =
                        classes & shift.day_sets[footpath.days] & later.day_sets[routes.details[route_trip].days];
                    let departure = routes.departure(route_trip, route_stop) + later.seconds;
                    if classes != 0
                        && (arrival..=horizon).contains(&departure)
                        && !(self.is_removed)(route_trip, later.days)
                    {
                        let (days, shift) = (into.groups.add(classes), index as u16);
                        into.boardings.push(Boarding {
                            route_trip,
                            route_stop,
                            days,
                            shift,
                            is_in_seat: true,
                            departure,
                        });
                    }
                }
            }
        }
    }
}
