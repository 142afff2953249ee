//! Trips arranged in routes: the flat arrays that the search and the preprocessing read.

use std::ops::Range;
use std::sync::OnceLock;

use crate::timetable::{DaySetId, Id, Identity, Known, Lists, Mode, Seconds, StopId, Table, id_types};

id_types! {
    /// Route trips with the same route stops, of which none overtakes another, on one day or across days.
    pub RouteId;
    /// A trip as the engine sees it, numbered by route and then by time. It may stand for several of the timetable.
    pub RouteTripId;
    /// One call of one route. The route stops of a route are numbered in a row.
    pub RouteStopId;
}

impl RouteStopId {
    #[inline]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline]
    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }

    /// Returns the route stops from this one up to `end`, which is left out.
    #[inline]
    pub fn until(self, end: Self) -> impl DoubleEndedIterator<Item = Self> {
        (self.0..end.0).map(Self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RouteStop {
    pub stop: StopId,
    pub can_board: bool,
    pub can_alight: bool,
    /// The route lets riders off at this stop again later.
    pub is_revisited: bool,
    /// Rules for trips or lines apply to transfers from this stop.
    pub has_rules: bool,
}

const _: () = assert!(size_of::<RouteStop>() == 8);

#[derive(Clone, Debug)]
pub struct Route {
    pub first: RouteStopId,
    /// This is one past the last.
    pub end: RouteStopId,
    pub trips: Range<u32>,
    /// Riders can stay aboard some route trip past its last call, so a later route trip can be worth waiting for.
    pub has_in_seat: bool,
}

impl Route {
    pub fn trip_ids(&self) -> impl Iterator<Item = RouteTripId> + use<> {
        self.trips.clone().map(RouteTripId)
    }

    pub fn stop_count(&self) -> usize {
        self.end.index() - self.first.index()
    }
}

/// The part of a route trip that the inner loops read.
#[derive(Clone, Copy, Debug)]
pub struct RouteTrip {
    pub first: RouteStopId,
    /// Where its offsets begin in `arrivals` and `departures`.
    pub offsets: u32,
    pub start: Seconds,
    pub route: RouteId,
}

const _: () = assert!(size_of::<RouteTrip>() == 16);

/// What rules and options ask of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunTraits {
    pub identity: Identity,
    pub mode: Mode,
    pub step_free: Known,
    pub bicycles: Known,
}

/// The rest of a route trip.
#[derive(Clone, Copy, Debug)]
pub struct TripDetail {
    /// The number that the maker of the routes gave it.
    pub source: u32,
    pub days: DaySetId,
    pub traits: RunTraits,
    /// On some day, riders can stay aboard it past its last call.
    pub has_in_seat: bool,
}

#[derive(Debug, Default)]
pub struct Routes {
    pub routes: Table<RouteId, Route>,
    pub stops: Table<RouteStopId, RouteStop>,
    pub trips: Table<RouteTripId, RouteTrip>,
    pub details: Table<RouteTripId, TripDetail>,
    /// It is indexed by `source`.
    pub route_trip_of: Vec<RouteTripId>,
    pub arrivals: Vec<Seconds>,
    pub departures: Vec<Seconds>,
    pub(super) by_stop: OnceLock<Lists<StopId, (RouteId, RouteStopId)>>,
    pub(super) by_day_set: OnceLock<Table<DaySetId, Service>>,
}

/// The route trips of one day set.
#[derive(Clone, Copy, Debug)]
pub struct Service {
    pub trips: usize,
    pub first_departure: Seconds,
    pub last_departure: Seconds,
}

impl Routes {
    #[inline]
    pub fn route_of(&self, route_trip: RouteTripId) -> &Route {
        &self.routes[self.trips[route_trip].route]
    }

    #[inline]
    pub fn arrival(&self, route_trip: RouteTripId, route_stop: RouteStopId) -> Seconds {
        let route_trip = &self.trips[route_trip];
        route_trip.start + self.arrivals[route_trip.offset_of(route_stop)]
    }

    #[inline]
    pub fn departure(&self, route_trip: RouteTripId, route_stop: RouteStopId) -> Seconds {
        let route_trip = &self.trips[route_trip];
        route_trip.start + self.departures[route_trip.offset_of(route_stop)]
    }

    /// Lists the route stops at one of a timetable's `stop_count` stops, each with its route.
    pub fn calling_at(&self, stop: StopId, stop_count: usize) -> &[(RouteId, RouteStopId)] {
        let list = || Lists::grouped(stop_count, self.route_stops().map(|call| (self.stops[call.1].stop, call)));
        &self.by_stop.get_or_init(list)[stop]
    }

    /// Sums up the route trips of each of so many day sets.
    pub fn service(&self, day_set_count: usize) -> &Table<DaySetId, Service> {
        self.by_day_set.get_or_init(|| {
            let none = Service { trips: 0, first_departure: Seconds::NEVER, last_departure: -Seconds::NEVER };
            let mut all: Table<DaySetId, Service> = Table::filled(day_set_count, none);
            for route in self.routes.iter() {
                let last = route.end.previous().previous();
                for trip in route.trip_ids() {
                    let service = &mut all[self.details[trip].days];
                    service.trips += 1;
                    service.first_departure = service.first_departure.min(self.departure(trip, route.first));
                    service.last_departure = service.last_departure.max(self.departure(trip, last));
                }
            }
            all
        })
    }

    /// Returns every route stop at which riders can get on, with its route.
    pub fn boarding_stops(&self) -> impl Iterator<Item = (RouteId, RouteStopId)> + '_ {
        self.route_stops().filter(|&(_, route_stop)| self.stops[route_stop].can_board)
    }

    /// Returns every route stop, with its route.
    pub fn route_stops(&self) -> impl Iterator<Item = (RouteId, RouteStopId)> + '_ {
        self.routes.entries().flat_map(|(id, route)| route.first.until(route.end).map(move |it| (id, it)))
    }

    pub fn call_count(&self) -> usize {
        self.routes.iter().map(|route| route.trips.len() * route.stop_count()).sum()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.stops) + size_of_val(&*self.arrivals) * 2 + self.trips.len() * 64
    }
}

impl RouteTrip {
    #[inline]
    pub fn offset_of(&self, route_stop: RouteStopId) -> usize {
        self.offsets as usize + route_stop.index() - self.first.index()
    }
}
