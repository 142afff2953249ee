//! What changes do to one service day: some runs removed, and others added in routes of their own.

use std::sync::{Arc, OnceLock};

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use super::added::{AddedTransfer, AddedTransfers};
use super::leaders::{Leader, Remaining};
use crate::engine::changes::AmendedRun;
use crate::engine::network::Budgets;
use crate::engine::network::DayShortcuts;
use crate::engine::network::{
    DayTimetable, Days, Direction, Partition, RouteTripId, Routes, RunTraits, TransitData, TripDetail, UnroutedTrip,
};
use crate::engine::support::cache::Weighed;
use crate::timetable::{Day, DaySetId, Id, Identity, Known, Seconds, StopId, Table, Timetable, TripId};

pub struct Patch {
    /// By route trip of the scheduled routes.
    pub removed: BitVec<u64>,
    pub removed_count: usize,
    pub routes: Arc<Routes>,
    pub day_timetable: Arc<DayTimetable>,
    /// How far the added runs can undercut the lower bounds; `None` if the bounds do not hold at all.
    pub time_gained: Option<Seconds>,
    /// The scheduled route trip that each added one stands for, unless it is an extra run.
    pub scheduled: Table<RouteTripId, Option<RouteTripId>>,
    pub leaders: Table<RouteTripId, Option<Leader>>,
    /// These take the place of the scheduled day's.
    pub shortcuts: DayShortcuts,
    runs: Vec<Arc<AmendedRun>>,
    /// The added runs that riders can still stay aboard into, by the trip that they stand for.
    enterable: FxHashMap<TripId, RouteTripId>,
    pub added_transfer_count: usize,
    added_transfers: OnceLock<AddedTransfers>,
}

impl Weighed for Patch {
    fn bytes(&self) -> usize {
        let added_transfers = self.added_transfer_count.min(Budgets::MAX_ADDED_TRANSFERS) * size_of::<AddedTransfer>();
        self.removed.len() / 8 + self.routes.bytes() + self.day_timetable.bytes() + added_transfers
    }

    fn growth(&self) -> usize {
        self.day_timetable.growth()
    }
}

impl Patch {
    pub fn new(transit: &TransitData, direction: Direction, day: Day, amended: &[Arc<AmendedRun>]) -> Self {
        let (timetable, network) = (&*transit.timetable, transit.network(direction));
        let mut removed = BitVec::repeat(false, network.routes.trips.len());
        for trip in amended.iter().filter_map(|run| run.scheduled_trip()) {
            removed.set(network.route_trip_of(&transit.merged, trip).index(), true);
        }

        let runs: Vec<Arc<AmendedRun>> = amended.iter().filter(|run| !run.is_cancelled).cloned().collect();
        let mut partition = Partition::new(direction, &timetable.walks, &network.spreads);
        let ends = |trip: TripId| {
            let calls = timetable.trip_calls(trip);
            direction.order(calls[0].stop, calls[calls.len() - 1].stop)
        };
        let unrouted = |(source, run): (u32, &Arc<AmendedRun>)| {
            let calls = run.calls.iter().map(|call| {
                (call.stop, !call.is_skipped && call.pickup.is_open(), !call.is_skipped && call.drop_off.is_open())
            });
            let has_in_seat = run.scheduled_trip().is_some_and(|trip| {
                let is_linked = !network.in_seat.targets[network.route_trip_of(&transit.merged, trip)].is_empty();
                is_linked && keeps_station(timetable, run, ends(trip).1)
            });
            UnroutedTrip {
                stop_pattern: partition.add_stop_pattern(calls),
                offsets: partition.add_timing(run.calls.iter().map(|call| call.time)),
                start: Seconds::ZERO,
                detail: TripDetail { source, days: DaySetId(0), traits: traits(transit, run), has_in_seat },
            }
        };
        let unrouted_trips: Vec<_> = (0..).zip(&runs).map(unrouted).collect();
        // These routes serve one day only, so no other day's runs come near them.
        let days = Days { shortest: Seconds::NEVER + Seconds::NEVER, meet: |_, _| true };
        let routes = Arc::new(partition.finish(&unrouted_trips, &days));

        let enterable = runs.iter().zip(&routes.route_trip_of).filter_map(|(run, &id)| {
            let trip = run.scheduled_trip()?;
            keeps_station(timetable, run, ends(trip).0).then_some((trip, id))
        });
        let as_scheduled = |detail: &TripDetail| {
            Some(network.route_trip_of(&transit.merged, runs[detail.source as usize].scheduled_trip()?))
        };
        let add_gain =
            |sum: Seconds, run: &Arc<AmendedRun>| Some((sum + run.time_gained(timetable)?).min(Seconds::NEVER));
        let scheduled: Table<RouteTripId, _> = routes.details.iter().map(as_scheduled).collect();
        let is_in = transit.merged.sets_on(day);
        let remaining = Remaining { network, is_in, removed: &removed };
        Self {
            leaders: scheduled.entries().map(|(trip, &it)| remaining.leader(&routes, trip, it?)).collect(),
            removed_count: removed.count_ones(),
            removed,
            day_timetable: Arc::new(DayTimetable::new(routes.clone(), transit.stop_count(), Table::filled(1, true))),
            time_gained: runs.iter().try_fold(Seconds::ZERO, add_gain),
            enterable: enterable.collect(),
            added_transfer_count: runs
                .iter()
                .flat_map(|run| &run.calls)
                .map(|call| timetable.walks.into[call.stop].len())
                .sum(),
            scheduled,
            shortcuts: network.in_seat.blank_shortcuts(),
            added_transfers: OnceLock::new(),
            routes,
            runs,
        }
    }

    pub fn run(&self, route_trip: RouteTripId) -> &Arc<AmendedRun> {
        &self.runs[self.routes.details[route_trip].source as usize]
    }

    /// Returns what a removed run was added again as, if riders can stay aboard into that.
    pub fn in_seat_target(&self, trip: TripId) -> Option<RouteTripId> {
        self.enterable.get(&trip).copied()
    }

    pub fn added_transfers(&self, transit: &TransitData) -> &AddedTransfers {
        self.added_transfers.get_or_init(|| AddedTransfers::new(transit, &self.routes, &self.leaders))
    }
}

fn traits(transit: &TransitData, run: &AmendedRun) -> RunTraits {
    let model = run.model.map(|trip| transit.merged.traits(&transit.timetable, trip));
    let trip = run.scheduled_trip().and(model).and_then(|model| model.identity.trip);
    RunTraits {
        identity: Identity { line: run.line_id(), trip },
        mode: run.line(&transit.timetable).mode,
        step_free: run.step_free(&transit.timetable),
        bicycles: model.map_or(Known::Unknown, |model| model.bicycles),
    }
}

/// Two runs meet at a stop by the schedule. Nobody stays aboard if a change takes its station out of either.
fn keeps_station(timetable: &Timetable, run: &AmendedRun, meeting: StopId) -> bool {
    let station = |stop: StopId| timetable.stop(stop).parent.unwrap_or(stop);
    run.calls.iter().any(|call| station(call.stop) == station(meeting))
}
