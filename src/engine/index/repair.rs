//! New transfers for the runs that relied on a run that a change took out (section 5 of the paper).
//!
//! Reduction drops a transfer only in favour of one that it keeps. So a run needs new transfers only if a kept one
//! leads into a removed run. Such a run is *stale*.

use std::sync::Arc;

use bitvec::vec::BitVec;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::codec::by_call;
use super::effort::looks_per_trip;
use super::stored::Index;
use crate::engine::network::{CacheKey, RouteId, RouteTripId, RunKey, TransitData};
use crate::engine::support::cache::Weighed;
use crate::engine::transfers::{
    Batch, ByCall, DayTransfers, Departures, Reduction, RunTransfers, TransferFinder, Workspace, batch_of,
};
use crate::timetable::{Day, Id, StopId, Table};

/// The runs taken out around a day, relative to it.
pub type Removed = FxHashSet<RunKey>;

/// What replaces some of one day's transfers.
pub struct Repair {
    removed: Removed,
    is_stale: BitVec<u64>,
    /// For stale runs. One that is missing has its transfers found on demand.
    fresh: DayTransfers,
    /// How many runs were reduced anew for this repair.
    pub recomputed: usize,
}

impl Weighed for Repair {
    fn bytes(&self) -> usize {
        self.fresh.bytes() + self.is_stale.len() / 8 + 8 * self.removed.len()
    }
}

impl Repair {
    #[inline]
    pub fn run<'a>(&'a self, scheduled: &'a DayTransfers, trip: RouteTripId) -> Option<RunTransfers<'a>> {
        if self.is_stale[trip.index()] { &self.fresh } else { scheduled }.run(trip)
    }
}

impl Index {
    /// `scheduled` are the day's transfers without changes.
    pub fn repair(&self, transit: &TransitData, day: Day, scheduled: &DayTransfers, removed: Removed) -> Arc<Repair> {
        let trip_count = transit.forward.routes.trips.len();
        let repairer = Repairer::new(self, transit, day, &removed);
        let stale = repairer.stale_runs(scheduled);
        let (mut runs, mut due) = repairer.reuse_last_repair(&stale);
        if transit.budgets.repair_work.is_exceeded_by(repairer.work_for(&due)) {
            due.clear();
        }
        runs.par_extend(due.par_iter().map(|&trip| (trip, repairer.reduce_anew(trip))));

        let mut is_stale = BitVec::repeat(false, trip_count);
        stale.iter().for_each(|trip| is_stale.set(trip.index(), true));
        let fresh = DayTransfers::of_runs(trip_count, runs);
        let repair = Arc::new(Repair { removed, is_stale, fresh, recomputed: due.len() });
        transit.cache.put(CacheKey::Repair(day), repair.clone());
        repair
    }
}

struct Repairer<'a> {
    index: &'a Index,
    transit: &'a TransitData,
    day: Day,
    removed: &'a Removed,
    /// This spares most look-ups in `removed`.
    is_ever_removed: Table<RouteTripId, bool>,
}

impl<'a> Repairer<'a> {
    fn new(index: &'a Index, transit: &'a TransitData, day: Day, removed: &'a Removed) -> Self {
        let mut is_ever_removed = Table::filled(transit.forward.routes.trips.len(), false);
        removed.iter().for_each(|run| is_ever_removed[run.route_trip()] = true);
        Self { index, transit, day, removed, is_ever_removed }
    }

    fn is_removed(&self, run: RunKey) -> bool {
        self.is_ever_removed[run.route_trip()] && self.removed.contains(&run)
    }

    fn leads_into_removed(&self, trip: RouteTripId, transfers: RunTransfers) -> bool {
        let call_count = self.transit.forward.routes.route_of(trip).stop_count();
        transfers.all(call_count).iter().any(|transfer| self.is_removed(transfer.run))
    }

    /// Lists them in order. A run that is removed itself needs no transfers.
    fn stale_runs(&self, scheduled: &DayTransfers) -> Vec<RouteTripId> {
        let trips = &self.transit.forward.routes.trips;
        let feeds_removed = self.feeders(self.removed.iter());
        let near: Vec<RouteTripId> = trips.ids().filter(|&trip| feeds_removed[trips[trip].route]).collect();
        let is_stale = |&trip: &RouteTripId| {
            scheduled.run(trip).is_some_and(|transfers| self.leads_into_removed(trip, transfers))
                && !self.is_removed(RunKey::relative(0, trip))
        };
        near.into_par_iter().with_min_len(1024).filter(is_stale).collect()
    }

    /// Marks the routes from which riders can transfer into any of `runs`.
    fn feeders<'r>(&self, runs: impl Iterator<Item = &'r RunKey>) -> Table<RouteId, bool> {
        let routes = &self.transit.forward.routes;
        let stops_of =
            |id: RouteId| routes.routes[id].first.until(routes.routes[id].end).map(|it| routes.stops[it].stop);
        let targets: FxHashSet<RouteId> = runs.map(|run| routes.trips[run.route_trip()].route).collect();
        let mut is_near: Table<StopId, bool> = Table::filled(self.transit.stop_count(), false);
        for stop in targets.into_iter().flat_map(stops_of) {
            self.transit.timetable.walks.into[stop].iter().for_each(|footpath| is_near[footpath.stop] = true);
        }
        routes.routes.ids().map(|id| stops_of(id).any(|stop| is_near[stop])).collect()
    }

    /// The day's last repair, under whatever changes, still serves a run if none nearby has come back since, and none
    /// that it uses has gone. Returns those runs with their transfers, and the others.
    fn reuse_last_repair(&self, stale: &[RouteTripId]) -> (Vec<(RouteTripId, ByCall)>, Vec<RouteTripId>) {
        let routes = &self.transit.forward.routes;
        let Some(last) = self.transit.cache.get::<Repair>(CacheKey::Repair(self.day)) else {
            return (Vec::new(), stale.to_vec());
        };
        let feeds_restored = self.feeders(last.removed.difference(self.removed));
        let (mut reused, mut due) = (Vec::new(), Vec::new());
        for &trip in stale {
            match last.fresh.run(trip) {
                Some(old) if !feeds_restored[routes.trips[trip].route] && !self.leads_into_removed(trip, old) => {
                    let calls = (0..routes.route_of(trip).stop_count()).map(|call| old.at_call(call).exact().to_vec());
                    reused.push((trip, calls.collect()));
                }
                _ => due.push(trip),
            }
        }
        (reused, due)
    }

    fn departures(&self) -> &'a Departures {
        self.index.departures.get_or_init(|| Departures::new(&self.transit.forward.routes, &self.transit.timetable))
    }

    fn work_for(&self, trips: &[RouteTripId]) -> usize {
        let looks = self.index.looks_per_trip.get_or_init(|| looks_per_trip(self.transit));
        trips.iter().map(|&trip| looks[self.transit.forward.routes.trips[trip].route]).sum()
    }

    fn reduce_anew(&self, trip: RouteTripId) -> ByCall {
        let transit = self.transit;
        let routes = &*transit.forward.routes;
        let (batch, class_bit) = batch_of(transit.calendar.class(self.day));
        let finder = TransferFinder {
            transit,
            routes,
            departures: self.departures(),
            batch: self.index.batches[batch].get_or_init(|| Batch::new(transit, batch)),
            outlooks: None,
            is_removed: |trip: RouteTripId, days: i32| self.is_removed(RunKey::relative(days, trip)),
        };
        let reduce = |space: &mut Workspace| {
            finder.transfers(trip, class_bit, Reduction::On, space);
            by_call(routes, trip, &space.kept).map(|kept| kept.iter().map(|it| it.transfer).collect()).collect()
        };
        self.index.workspaces.with(|| Workspace::new(transit), reduce)
    }
}
