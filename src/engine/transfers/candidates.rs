//! Finds the transfers from one trip, for many days at once (section 4.1 of the paper).
//!
//! From each call, along each footpath, into each route there, the transfer to take is the one to the first run that
//! the rider is in time for. Which run that is depends on the day, so each candidate carries the day classes it holds
//! on.

use std::ops::Range;

use super::batch::{Batch, ClassMask};
use super::departures::{BoardingStop, Departures, seek};
use super::groups::{Groups, SetId};
use super::outlook::{Leaving, Outlook, Outlooks};
use super::sieve::{Sieve, Taken};
use crate::engine::network::{RouteStopId, RouteTripId, Routes, TransitData};
use crate::timetable::{Footpath, Seconds, StopId, Table};

/// A way to get on a run.
#[derive(Clone, Copy)]
pub struct Boarding {
    pub route_trip: RouteTripId,
    pub route_stop: RouteStopId,
    /// The days on which it is the one to take.
    pub days: SetId,
    /// An index into the batch's shifts.
    pub shift: u16,
    departure: Seconds,
}

/// A call of the source trip at which riders can get off.
pub struct SourceCall {
    pub route_stop: RouteStopId,
    pub boardings: Range<usize>,
}

/// The transfers from one trip. One thread reuses it from trip to trip.
pub struct Candidates {
    /// The last call comes first.
    pub calls: Vec<SourceCall>,
    /// For each call, early departures first: they make the most others needless.
    pub boardings: Vec<Boarding>,
    pub groups: Groups,
    /// The boardings of the call at hand, before they are sorted.
    found: Vec<Boarding>,
    order: Vec<SortKey>,
    /// From when on the source trip's later calls have tried all departures of a stop.
    tried: Table<StopId, Seconds>,
    tried_stops: Vec<StopId>,
    /// Where the last look at each route stop's departures ended, and the last one at each stop's outlook.
    hints: Table<RouteStopId, u32>,
    outlook_hints: Table<StopId, u32>,
    taken: Taken,
    sieve: Sieve,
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
            outlook_hints: Table::filled(transit.stop_count(), 0),
            taken: Taken::new(transit),
            sieve: Sieve::new(transit),
        }
    }

    fn reset(&mut self, classes: ClassMask) {
        self.calls.clear();
        self.boardings.clear();
        self.groups.reset(classes);
        self.tried_stops.drain(..).for_each(|stop| self.tried[stop] = Seconds::NEVER);
    }

    fn sort_found(&mut self, arrival: Seconds) {
        self.order.clear();
        self.order.extend((0..).zip(&self.found).map(|(index, found)| SortKey::new(found.departure - arrival, index)));
        self.order.sort_unstable();
    }
}

/// Orders boardings by their wait, and then as they were found. Plain numbers sort several times faster than they
/// would.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SortKey(u64);

impl SortKey {
    fn new(wait: Seconds, index: u32) -> Self {
        debug_assert!(wait >= Seconds::ZERO);
        Self(u64::from(wait.0.cast_unsigned()) << u32::BITS | u64::from(index))
    }

    fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

/// A rider who gets off the source trip.
#[derive(Clone, Copy)]
struct Arrival {
    trip: RouteTripId,
    stop: StopId,
    time: Seconds,
    /// No journey through this call can go on past this time.
    deadline: Seconds,
}

/// Holds the runs that transfers can lead into.
pub struct TransferFinder<'a> {
    pub transit: &'a TransitData,
    pub routes: &'a Routes,
    pub departures: &'a Departures,
    pub batch: &'a Batch,
    /// They belong to `batch`. The transfers that are kept are the same without them.
    pub outlooks: Option<&'a Outlooks>,
}

impl TransferFinder<'_> {
    /// Finds the first run of every route within reach of every call. `skip_tried` leaves out those that a later call
    /// reaches at the same stop, which reduction would drop anyway.
    pub fn find(&self, trip: RouteTripId, classes: ClassMask, skip_tried: bool, into: &mut Candidates) {
        into.reset(classes);
        let routes = self.routes;
        let route = routes.route_of(trip);
        for route_stop in route.first.until(route.end).rev().filter(|&id| routes.stops[id].can_alight) {
            let time = routes.arrival(trip, route_stop);
            let deadline = time + self.transit.timetable.options().max_journey;
            let arrival = Arrival { trip, stop: routes.stops[route_stop].stop, time, deadline };
            into.found.clear();
            for footpath in &self.transit.timetable.walks.out[arrival.stop] {
                self.find_along(arrival, footpath, skip_tried, into);
            }

            into.sort_found(time);
            let begin = into.boardings.len();
            into.boardings.extend(into.order.iter().map(|key| into.found[key.index()]));
            into.calls.push(SourceCall { route_stop, boardings: begin..into.boardings.len() });
        }
    }

    #[inline]
    fn find_along(&self, arrival: Arrival, footpath: &Footpath, skip_tried: bool, into: &mut Candidates) {
        let tried = &mut into.tried[footpath.stop];
        let period = arrival.time + footpath.least..(arrival.deadline + Seconds(1)).min(*tried);
        if period.is_empty() {
            return;
        }
        let surely = arrival.time + footpath.most;
        if skip_tried {
            into.tried_stops.push(footpath.stop);
            *tried = surely.min(*tried);
        }
        let places = &self.departures.boarding_stops[footpath.stop];
        if skip_tried && footpath.least == footpath.most {
            let make = || Outlook::new(self.transit, self.batch, places, &mut into.sieve);
            if let Some(outlook) = self.outlooks.and_then(|outlooks| outlooks.at(footpath.stop, surely, make)) {
                return self.runs_in_view(footpath.stop, outlook, period, into);
            }
        }
        let identity = |trip: RouteTripId| self.routes.details[trip].traits.identity;
        let time_to = |target: RouteTripId| {
            let (from, to) = ((arrival.stop, identity(arrival.trip)), (footpath.stop, identity(target)));
            self.transit.timetable.walks.transfer_time(footpath, from, to)
        };
        let works = |target, departure| departure >= surely || departure >= arrival.time + time_to(target);
        for place in places {
            self.first_runs(place, period.clone(), works, into);
        }
    }

    /// Adds, for each route and class, the first run in `period`, unless the outlook shows that it gains nothing.
    #[inline]
    fn runs_in_view(&self, stop: StopId, outlook: &Outlook, period: Range<Seconds>, into: &mut Candidates) {
        let all = into.groups.classes(Groups::ALL);
        let (first, last_missed) = outlook.before(period.start, &mut into.outlook_hints[stop]);
        // Earlier calls need not look again until they are in time for one more.
        into.tried[stop] = last_missed.map_or(*self.transit.calendar.times.start(), |time| time + Seconds(1));
        outlook.each(self.batch, first, period.end, |leaving, classes| {
            let Leaving { time, route_trip, route_stop, shift, .. } = leaving;
            let taken = into.taken.take(route_stop, classes & all);
            if taken != 0 {
                let days = into.groups.add(taken);
                into.found.push(Boarding { route_trip, route_stop, days, shift, departure: time });
            }
        });
        into.taken.clear();
    }

    /// Adds, for each class, the first run in `period` that works.
    #[inline]
    fn first_runs(
        &self,
        place: &BoardingStop,
        period: Range<Seconds>,
        works: impl Fn(RouteTripId, Seconds) -> bool,
        into: &mut Candidates,
    ) {
        // The classes that have no run of this route yet.
        let mut open = into.groups.classes(Groups::ALL);
        let shifts = self.batch.shifts.iter().zip(self.batch.route_classes(place.route));
        for (index, (shift, &running)) in (0..).zip(shifts) {
            let on_the_day = period.start - shift.seconds..period.end - shift.seconds;
            if place.last < on_the_day.start || place.first >= on_the_day.end || running & open == 0 {
                continue;
            }
            let departures = self.departures.at(self.routes, place);
            let first = seek(departures, |run| run.time < on_the_day.start, &mut into.hints[place.route_stop]);
            for run in departures[first..].iter().take_while(|run| run.time < on_the_day.end) {
                let route_trip = run.route_trip;
                let departure = run.time + shift.seconds;
                let taken = shift.day_sets[run.days] & open;
                if taken == 0 || !works(route_trip, departure) {
                    continue;
                }
                let days = into.groups.add(taken);
                into.found.push(Boarding { route_trip, route_stop: place.route_stop, days, shift: index, departure });
                open &= !taken;
                if running & open == 0 {
                    break;
                }
            }
            if open == 0 {
                return;
            }
        }
    }
}
