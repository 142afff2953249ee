//! The network without days and waits, on which the lower bounds are measured.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use crate::engine::network::{ContinuingId, Direction, MAX_RIDES, RouteId, RouteStopId, Routes, TransitData};
use crate::timetable::{Lists, Seconds, StopId, Table};

/// Cells are measured this many at a time, one in each lane of the vector instructions.
pub const WIDTH: usize = 16;

/// These are floats, because the x86-64 baseline has a vector minimum for them and none for 32-bit integers. They are
/// exact up to 194 days.
pub type Times = [f32; WIDTH];
const FAR: Times = [f32::INFINITY; WIDTH];

/// What a rider needs at least to get to each cell.
#[derive(Clone, Copy)]
pub struct Distances {
    pub times: Times,
    pub rides: [u8; WIDTH],
}

impl Distances {
    const FAR: Self = Self { times: FAR, rides: [0; WIDTH] };

    /// The cells that are still out of reach take one more ride.
    #[inline(always)]
    fn count_ride(&mut self) {
        self.rides.iter_mut().zip(self.times).for_each(|(rides, time)| *rides += u8::from(time.is_infinite()));
    }
}

/// The distances from getting off at each stop, and from staying aboard past the end of each route that continues.
pub struct Measured {
    pub from_stops: Table<StopId, Distances>,
    pub past_ends: Table<ContinuingId, Distances>,
}

/// The least time of any run from the route stop before to this one, and its shortest stay here.
#[derive(Clone, Copy)]
struct Hop {
    ride: f32,
    stay: f32,
}

pub struct Graph<'a> {
    transit: &'a TransitData,
    direction: Direction,
    routes: &'a Routes,
    hops: Table<RouteStopId, Hop>,
    /// The ways from each stop to those at which riders can get on, with the least time of a transfer.
    transfers: Lists<StopId, (StopId, f32)>,
    /// The routes into which riders can stay aboard from each.
    continues_as: Lists<RouteId, RouteId>,
    /// The routes that have any, each after those that it continues as, as far as circles allow.
    continuing: Vec<RouteId>,
}

fn lower(times: &mut Times, offers: &Times) {
    times.iter_mut().zip(offers).for_each(|(time, &offer)| *time = time.min(offer));
}

fn quickest_hops(routes: &Routes) -> Table<RouteStopId, Hop> {
    let mut hops = Table::filled(routes.stops.len(), Hop { ride: f32::INFINITY, stay: f32::INFINITY });
    let mut timing_before = None;
    for (id, trip) in routes.trips.entries() {
        // The copies of a frequency trip all take the same time.
        if timing_before.replace((trip.route, trip.offsets)) == Some((trip.route, trip.offsets)) {
            continue;
        }
        let route = &routes.routes[trip.route];
        for place in route.first.next().until(route.end) {
            let arrival = routes.arrival(id, place);
            let hop = &mut hops[place];
            hop.ride = hop.ride.min((arrival - routes.departure(id, place.previous())).0 as f32);
            hop.stay = hop.stay.min((routes.departure(id, place) - arrival).0 as f32);
        }
        hops[route.end.previous()].stay = 0.0;
    }
    hops
}

fn quickest_transfers(transit: &TransitData, direction: Direction) -> Lists<StopId, (StopId, f32)> {
    let routes = &transit.network(direction).routes;
    let mut can_board = Table::filled(transit.stop_count(), false);
    routes.boarding_stops().for_each(|(_, place)| can_board[routes.stops[place].stop] = true);
    let mut transfers = Lists::default();
    for stop in can_board.ids() {
        let footpaths = direction.footpaths(&transit.timetable.walks).stored(stop).iter();
        let usable = footpaths.filter(|footpath| footpath.least < Seconds::NEVER && can_board[footpath.stop]);
        transfers.push(usable.map(|footpath| (footpath.stop, footpath.least.0 as f32)));
    }
    transfers
}

/// Lists the routes depth first, each once all that it leads to are listed or under way.
fn last_first(continues_as: &Lists<RouteId, RouteId>, routes: &Routes) -> Vec<RouteId> {
    let mut is_seen = Table::filled(routes.routes.len(), false);
    let mut order = Vec::new();
    let mut open: Vec<(RouteId, bool)> = routes.routes.ids().map(|route| (route, false)).collect();
    while let Some((route, is_done)) = open.pop() {
        if is_done {
            order.push(route);
        } else if !is_seen[route] && !continues_as[route].is_empty() {
            is_seen[route] = true;
            open.push((route, true));
            open.extend(continues_as[route].iter().map(|&next| (next, false)));
        }
    }
    order
}

impl<'a> Graph<'a> {
    pub fn new(transit: &'a TransitData, direction: Direction) -> Self {
        let network = transit.network(direction);
        let routes = &*network.routes;
        let mut pairs = Vec::new();
        for (id, trip) in routes.trips.entries() {
            pairs.extend(
                network.in_seat.targets[id].iter().map(|next| (trip.route, routes.trips[next.route_trip].route)),
            );
        }
        pairs.sort_unstable();
        pairs.dedup();
        let continues_as = Lists::grouped(routes.routes.len(), pairs);
        let continuing = last_first(&continues_as, routes);
        let transfers = quickest_transfers(transit, direction);
        Self { transit, direction, routes, hops: quickest_hops(routes), transfers, continues_as, continuing }
    }

    /// Works back from up to [`WIDTH`] cells. Each round allows one more ride.
    pub fn measure(&self, cells: &[Vec<StopId>]) -> Measured {
        let walks = &self.transit.timetable.walks;
        let into = self.direction.order(&walks.into, &walks.out).0;
        let mut alighted = Table::filled(self.transit.stop_count(), Distances::FAR);
        for (lane, stops) in cells.iter().enumerate() {
            for footpath in stops.iter().flat_map(|&stop| into.stored(stop)).filter(|it| it.on_foot < Seconds::NEVER) {
                let time = &mut alighted[footpath.stop].times[lane];
                *time = time.min(footpath.on_foot.0 as f32);
            }
        }
        let mut boarded: Table<StopId, Times> = Table::filled(self.transit.stop_count(), FAR);
        let mut past_ends = Table::filled(self.transit.network(self.direction).in_seat.routes.len(), Distances::FAR);
        self.ride_all(&alighted, &mut boarded, &mut past_ends);
        for _ in 1..MAX_RIDES {
            if !self.transfer_all(&boarded, &mut alighted) {
                break;
            }
            past_ends.iter_mut().for_each(Distances::count_ride);
            self.ride_all(&alighted, &mut boarded, &mut past_ends);
        }
        Measured { from_stops: alighted, past_ends }
    }

    /// Counts a ride, and follows every footpath back. Tells whether any time has fallen.
    fn transfer_all(&self, boarded: &Table<StopId, Times>, alighted: &mut Table<StopId, Distances>) -> bool {
        dispatch!(Level::new(), simd => {
            let mut has_changed = false;
            for stop in alighted.ids() {
                let distances = &mut alighted[stop];
                distances.count_ride();
                let before = f32x16::load_array(simd, distances.times);
                let mut times = before;
                for &(other, time) in &self.transfers[stop] {
                    times = times.min(f32x16::load_array_ref(simd, &boarded[other]) + time);
                }
                times.store_array(&mut distances.times);
                has_changed |= times.simd_lt(before).any_true();
            }
            has_changed
        })
    }

    fn ride_all(
        &self,
        alighted: &Table<StopId, Distances>,
        boarded: &mut Table<StopId, Times>,
        past_ends: &mut Table<ContinuingId, Distances>,
    ) {
        let ids = self.routes.routes.ids();
        let mut from_start: Table<RouteId, Times> = ids.map(|id| self.ride(id, FAR, alighted, boarded)).collect();
        let past_end = |id: RouteId, from_start: &Table<RouteId, Times>| {
            let mut times = FAR;
            self.continues_as[id].iter().for_each(|&next| lower(&mut times, &from_start[next]));
            times
        };
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &id in &self.continuing {
                let times = self.ride(id, past_end(id, &from_start), alighted, boarded);
                has_changed |= times != from_start[id];
                from_start[id] = times;
            }
        }
        for (distances, &id) in past_ends.iter_mut().zip(self.transit.network(self.direction).in_seat.routes.iter()) {
            distances.times = past_end(id, &from_start);
        }
    }

    /// Goes back along a route, and returns the times from its first departure.
    fn ride(
        &self,
        id: RouteId,
        past_end: Times,
        alighted: &Table<StopId, Distances>,
        boarded: &mut Table<StopId, Times>,
    ) -> Times {
        let route = &self.routes.routes[id];
        dispatch!(Level::new(), simd => {
            let mut leaving = f32x16::load_array(simd, past_end);
            for place in route.first.next().until(route.end).rev() {
                let hop = self.hops[place];
                let (here, before) = (self.routes.stops[place], self.routes.stops[place.previous()]);
                let mut arriving = leaving + hop.stay;
                if here.can_alight {
                    arriving = arriving.min(f32x16::load_array_ref(simd, &alighted[here.stop].times));
                }
                leaving = arriving + hop.ride;
                if before.can_board {
                    let times = &mut boarded[before.stop];
                    leaving.min(f32x16::load_array_ref(simd, times)).store_array(times);
                }
            }
            leaving.into()
        })
    }
}
