//! New transfers for the runs that relied on a run that a change took out (section 5 of the paper).
//!
//! Reduction drops a transfer only in favour of one that it keeps. So a run needs new transfers only if a kept one
//! leads into a removed run.

use std::sync::Arc;

use bitvec::vec::BitVec;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::codec::by_call;
use super::stored::{Index, chunk_count};
use crate::engine::network::{CacheKey, RouteId, RouteTripId, RunKey, TransitData};
use crate::engine::support::cache::Weighed;
use crate::engine::transfers::Departures;
use crate::engine::transfers::Reduction;
use crate::engine::transfers::TransferFinder;
use crate::engine::transfers::Workspace;
use crate::engine::transfers::{Batch, batch_of};
use crate::engine::transfers::{CHUNK_TRIPS, Chunk, DayTransfers, RunTransfers, Transfer};
use crate::timetable::{Day, Id, StopId, Table};

/// Past this many looks at a route's departures, about half a second's worth, finding transfers on demand answers
/// sooner.
const MAX_WORK: usize = 30_000_000;

/// The runs taken out around a day, relative to it.
pub type Removed = FxHashSet<RunKey>;

/// What replaces some of one day's transfers.
pub struct Repair {
    removed: Removed,
    stale: BitVec<u64>,
    /// For stale runs. One that is missing has its transfers found on demand.
    fresh: DayTransfers,
    /// How many runs were reduced anew for this repair.
    pub recomputed: usize,
}

impl Weighed for Repair {
    fn bytes(&self) -> usize {
        self.fresh.bytes() + self.stale.len() / 8 + 8 * self.removed.len()
    }
}

impl Repair {
    #[inline]
    pub fn run<'a>(&'a self, day_transfers: &'a DayTransfers, route_trip: RouteTripId) -> Option<RunTransfers<'a>> {
        if self.stale[route_trip.index()] { &self.fresh } else { day_transfers }.run(route_trip)
    }
}

/// The routes from which riders can change into any of `runs`.
fn feeders<'a>(transit: &TransitData, runs: impl Iterator<Item = &'a RunKey>) -> Table<RouteId, bool> {
    let routes = &transit.forward.routes;
    let mut is_near: Table<StopId, bool> = Table::filled(transit.stop_count(), false);
    for id in runs.map(|run| routes.trips[run.route_trip()].route).collect::<FxHashSet<RouteId>>() {
        for route_stop in routes.routes[id].first.until(routes.routes[id].end) {
            transit.timetable.walks.into[routes.stops[route_stop].stop]
                .iter()
                .for_each(|footpath| is_near[footpath.stop] = true);
        }
    }
    routes
        .routes
        .iter()
        .map(|route| route.first.until(route.end).any(|route_stop| is_near[routes.stops[route_stop].stop]))
        .collect()
}

impl Index {
    pub fn repair(
        &self,
        transit: &TransitData,
        day: Day,
        day_transfers: &DayTransfers,
        removed: Removed,
    ) -> Arc<Repair> {
        let routes = &*transit.forward.routes;
        let mut is_ever_removed: Table<RouteTripId, bool> = Table::filled(routes.trips.len(), false);
        removed.iter().for_each(|run| is_ever_removed[run.route_trip()] = true);
        let is_removed = |run: RunKey| is_ever_removed[run.route_trip()] && removed.contains(&run);
        let is_sound = |route_trip: RouteTripId, transfers: RunTransfers| {
            !transfers.all(routes.route_of(route_trip).stop_count()).iter().any(|transfer| is_removed(transfer.run))
        };
        let feeds_removed = feeders(transit, removed.iter());
        let near: Vec<RouteTripId> = routes.trips.ids().filter(|&id| feeds_removed[routes.trips[id].route]).collect();
        let is_stale = |&route_trip: &RouteTripId| {
            day_transfers.run(route_trip).is_some_and(|transfers| !is_sound(route_trip, transfers))
                && !is_removed(RunKey::relative(0, route_trip))
        };
        let stale: Vec<RouteTripId> = near.into_par_iter().with_min_len(1024).filter(is_stale).collect();

        // The last repair of this day still serves where no run nearby has come back and none that it uses has gone.
        let last: Option<Arc<Repair>> = transit.cache.get(CacheKey::Repair(day));
        let last = last.as_ref().map(|last| (last, feeders(transit, last.removed.difference(&removed))));
        let reusable = |route_trip: RouteTripId| {
            let (last, _) =
                last.as_ref().filter(|(_, feeds_restored)| !feeds_restored[routes.trips[route_trip].route])?;
            last.fresh.run(route_trip).filter(|&transfers| is_sound(route_trip, transfers))
        };
        let (reused, mut due): (Vec<RouteTripId>, Vec<RouteTripId>) =
            stale.iter().partition(|&&id| reusable(id).is_some());
        if self.is_too_much(transit, &due) {
            due.clear();
        }

        let copy = |&route_trip: &RouteTripId| {
            let transfers = reusable(route_trip).expect("just found reusable");
            (
                route_trip,
                (0..routes.route_of(route_trip).stop_count())
                    .map(|call| transfers.at_call(call).exact().to_vec())
                    .collect(),
            )
        };
        let mut runs: Vec<(RouteTripId, Vec<Vec<Transfer>>)> = reused.iter().map(copy).collect();
        runs.par_extend(
            due.par_iter().map(|&route_trip| (route_trip, self.reduce_anew(transit, day, route_trip, is_removed))),
        );
        let mut sizes = vec![0; chunk_count(transit)];
        runs.iter().for_each(|(route_trip, calls)| {
            sizes[route_trip.index() / CHUNK_TRIPS] += calls.iter().map(Vec::len).sum::<usize>()
        });
        let mut chunks: Vec<Chunk> = sizes.into_iter().map(Chunk::new).collect();
        for (route_trip, calls) in runs {
            let mut run = chunks[route_trip.index() / CHUNK_TRIPS].add_run(route_trip, calls.len());
            for (call, transfers) in calls.into_iter().enumerate() {
                transfers.into_iter().for_each(|transfer| run.offer(call, transfer, true).expect("room was made"));
            }
        }
        let mut marks = BitVec::repeat(false, routes.trips.len());
        stale.iter().for_each(|route_trip| marks.set(route_trip.index(), true));
        let repair = Arc::new(Repair {
            removed,
            stale: marks,
            fresh: DayTransfers(chunks.into_iter().map(Chunk::finish).collect()),
            recomputed: due.len(),
        });
        transit.cache.put(CacheKey::Repair(day), repair.clone());
        repair
    }

    fn departures(&self, transit: &TransitData) -> &Departures {
        self.departures.get_or_init(|| Departures::new(&transit.forward.routes, &transit.timetable))
    }

    fn is_too_much(&self, transit: &TransitData, trips: &[RouteTripId]) -> bool {
        let routes = &transit.forward.routes;
        let alike = trips.chunk_by(|&a, &b| routes.trips[a].route == routes.trips[b].route);
        let work = alike.map(|trips| {
            let route = routes.route_of(trips[0]);
            let footpaths = route
                .first
                .until(route.end)
                .flat_map(|route_stop| &transit.timetable.walks.out[routes.stops[route_stop].stop]);
            trips.len()
                * footpaths.map(|footpath| self.departures(transit).boarding_stops[footpath.stop].len()).sum::<usize>()
        });
        work.sum::<usize>() > MAX_WORK
    }

    fn reduce_anew(
        &self,
        transit: &TransitData,
        day: Day,
        route_trip: RouteTripId,
        is_removed: impl Fn(RunKey) -> bool,
    ) -> Vec<Vec<Transfer>> {
        let (routes, (batch, class_bit)) = (&*transit.forward.routes, batch_of(transit.calendar.class(day)));
        let (departures, batch) =
            (self.departures(transit), self.batches[batch].get_or_init(|| Batch::new(transit, batch)));
        let is_removed = |route_trip: RouteTripId, days: i32| is_removed(RunKey::relative(days, route_trip));
        let reduce = |space: &mut Workspace| {
            TransferFinder { transit, routes, departures, batch, is_removed }.transfers(
                route_trip,
                class_bit,
                Reduction::On,
                space,
            );
            let calls = by_call(routes, route_trip, &space.kept);
            calls.map(|kept| kept.iter().map(|it| it.transfer).collect()).collect()
        };
        self.workspaces.with(|| Workspace::new(transit), reduce)
    }
}
