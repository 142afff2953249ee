//! The routes of the whole schedule, for one direction of search.

use std::sync::Arc;

use super::{
    Calendar, Days, Direction, InSeatTransfers, MergedTripId, MergedTrips, Partition, RouteLists, RouteTripId, Routes,
    TripDetail, UnroutedTrip,
};
use crate::base::memory::vec_to_fill;
use crate::timetable::{DaySetId, Identity, Seconds, StopId, Table, Timetable, TimingId, TripId};

/// The scheduled trips as a search in one direction sees them.
#[derive(Debug)]
pub struct Network {
    pub direction: Direction,
    pub routes: Arc<Routes>,
    pub in_seat: InSeatTransfers,
    /// How much longer a transfer from a stop can take for one pair of runs than for another. Whoever arrives that much
    /// earlier than someone else can make all their transfers, whatever the rules.
    pub spreads: Table<StopId, Seconds>,
}

impl Network {
    pub fn new(timetable: &Timetable, merged: &MergedTrips, calendar: &Calendar, direction: Direction) -> Self {
        Self::build(timetable, merged, calendar, direction, None).expect("only given routes can be unsound")
    }

    /// Makes the forward network with the routes that an earlier [`new`](Self::new) found. Returns `None` if they
    /// would be unsound.
    pub fn restore(
        timetable: &Timetable,
        merged: &MergedTrips,
        calendar: &Calendar,
        routes: &RouteLists,
    ) -> Option<Self> {
        Self::build(timetable, merged, calendar, Direction::Forward, Some(routes))
    }

    fn build(
        timetable: &Timetable,
        merged: &MergedTrips,
        calendar: &Calendar,
        direction: Direction,
        given: Option<&RouteLists>,
    ) -> Option<Self> {
        let data = &timetable.data;
        let spread = |stop: StopId| {
            let spreads = direction.footpaths(&timetable.walks).varying(stop).map(|footpath| match footpath.most {
                Seconds::NEVER => Seconds::NEVER,
                most => most - footpath.least,
            });
            spreads.max().unwrap_or_default()
        };
        let spreads = data.stops.ids().map(spread).collect();

        let mut continues = Table::filled(merged.days.len(), false);
        for link in &data.in_seat_transfers {
            continues[merged.merged_trip_of[direction.order(link.from, link.to).0]] = true;
        }

        let mut partition = Partition::new(direction, &timetable.walks, &spreads);
        partition.reserve_calls(data.timings.items().len());
        let mut stop_patterns = Table::filled(data.patterns.len(), None);
        let mut timings: Table<TimingId, Option<u32>> = Table::filled(data.timings.iter().len(), None);
        let unrouted = |(merged_trip, &days): (MergedTripId, &DaySetId)| {
            let id = merged.members[merged_trip][0];
            let (trip, calls) = (&data.trips[id], timetable.trip_calls(id).iter());
            let calls = calls.map(|call| (call.stop, call.pickup.is_open(), call.drop_off.is_open()));
            let times = data.timings[trip.timing].iter().copied();
            let traits = merged.traits(timetable, id);
            UnroutedTrip {
                stop_pattern: *stop_patterns[merged.stop_patterns[trip.pattern]]
                    .get_or_insert_with(|| partition.add_stop_pattern(calls)),
                offsets: *timings[trip.timing].get_or_insert_with(|| partition.add_timing(times)),
                start: trip.start,
                detail: TripDetail { source: merged_trip.0, days, traits, has_in_seat: continues[merged_trip] },
            }
        };
        let mut trips = vec_to_fill(merged.days.len());
        trips.extend(merged.days.entries().map(unrouted));
        let meet = |a: DaySetId, b: DaySetId| a == b || merged.day_sets[a].meets(&merged.day_sets[b]);
        let days = Days { shortest: calendar.shortest_day, meet };
        let routes = Arc::new(match given {
            Some(lists) => partition.restore(&trips, &days, lists)?,
            None => partition.finish(&trips, &days),
        });
        let in_seat = InSeatTransfers::new(timetable, merged, &routes, direction);
        Some(Self { direction, routes, in_seat, spreads })
    }

    /// Returns how much better or worse rules can make a run's transfers at a stop than those of a run that no rule
    /// names.
    pub fn rule_margin(&self, timetable: &Timetable, run: Identity, stop: StopId) -> Seconds {
        let named = timetable.walks.rules.identity_at(self.direction.alighting_side(), stop, run);
        if named == Identity::default() { Seconds::ZERO } else { self.spreads[stop] }
    }

    pub fn route_trip_of(&self, merged: &MergedTrips, trip: TripId) -> RouteTripId {
        self.routes.route_trip_of[merged.merged_trip_of[trip].0 as usize]
    }

    pub fn merged_trip_of(&self, route_trip: RouteTripId) -> MergedTripId {
        MergedTripId(self.routes.details[route_trip].source)
    }
}
