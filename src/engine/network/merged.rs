//! Merges the trips that differ only in their days.

use rustc_hash::FxHashMap;

use super::{Direction, RunTraits};
use crate::timetable::{
    Day, DaySet, DaySetId, Id, Identity, Lists, PatternId, Runs, Table, Timetable, TripId, id_types,
};

id_types! {
    /// Trips that a search cannot tell apart and that share no day.
    pub MergedTripId;
}

/// How many merged trips with the same calls are tried before a trip gets its own, so that duplicates cost linear time.
const MERGES_TRIED: usize = 8;

/// Leave to stay aboard into another trip, in the direction of the search.
#[derive(Clone, Copy, Debug)]
pub struct InSeatTarget {
    pub trip: TripId,
    /// That trip's service day less this one's.
    pub day_offset: i32,
    /// The days of whichever trip travels first.
    pub days: DaySetId,
}

#[derive(Debug)]
pub struct MergedTrips {
    pub members: Lists<MergedTripId, TripId>,
    pub days: Table<MergedTripId, DaySetId>,
    pub merged_trip_of: Table<TripId, MergedTripId>,
    /// The days of the merged trips; its ids are not the timetable's.
    pub day_sets: Table<DaySetId, DaySet>,
    /// For each pattern, the first with the same stops and boarding rules.
    pub stop_patterns: Table<PatternId, PatternId>,
    /// By direction.
    in_seat_targets: [Lists<TripId, InSeatTarget>; 2],
    rule_trips: Table<TripId, Option<TripId>>,
}

impl MergedTrips {
    pub fn new(timetable: &Timetable) -> Self {
        let data = &timetable.data;
        let (rule_trips, stop_patterns) = (rule_trips(timetable), stop_patterns(timetable));
        let mut stands_alone: Table<TripId, bool> = rule_trips.iter().map(Option::is_some).collect();
        for link in &data.in_seat_transfers {
            (stands_alone[link.from], stands_alone[link.to]) = (true, true);
        }

        let mut days: Table<MergedTripId, DaySet> = Table::default();
        let mut alike: FxHashMap<_, Vec<MergedTripId>> = FxHashMap::default();
        let mut merged_trip_of: Table<TripId, MergedTripId> = Table::default();
        for (id, trip) in data.trips.entries() {
            let own_days = &data.day_sets[trip.days];
            if stands_alone[id] {
                merged_trip_of.push(days.push(own_days.clone()));
                continue;
            }
            let key = (stop_patterns[trip.pattern], trip.timing, trip.start, trip.line, trip.step_free, trip.bicycles);
            let alike_trips = alike.entry(key).or_default();
            let free = alike_trips.iter().take(MERGES_TRIED).copied().find(|&merged| !days[merged].meets(own_days));
            let merged = free.unwrap_or_else(|| *alike_trips.push_mut(days.push(DaySet::default())));
            days[merged].add_all(own_days);
            merged_trip_of.push(merged);
        }

        let mut day_sets: Table<DaySetId, DaySet> = Table::default();
        let mut known: FxHashMap<&DaySet, DaySetId> = FxHashMap::default();
        let mut intern = |set| *known.entry(set).or_insert_with(|| day_sets.push(DaySet::clone(set)));
        let interned_days = days.iter().map(&mut intern).collect();
        let link_days: Vec<DaySetId> =
            data.in_seat_transfers.iter().map(|link| intern(&data.day_sets[link.days])).collect();
        let in_seat_targets = [Direction::Forward, Direction::Backward].map(|direction| {
            let links = data.in_seat_transfers.iter().zip(&link_days).map(|(link, &days)| {
                let (from, trip) = direction.order(link.from, link.to);
                (from, InSeatTarget { trip, day_offset: i32::from(link.day_offset) * direction.sign(), days })
            });
            Lists::grouped(data.trips.len(), links)
        });
        let members = Lists::grouped(days.len(), merged_trip_of.entries().map(|(trip, &merged)| (merged, trip)));
        Self { members, days: interned_days, merged_trip_of, day_sets, stop_patterns, in_seat_targets, rule_trips }
    }

    pub fn in_seat_targets(&self, direction: Direction, trip: TripId) -> &[InSeatTarget] {
        &self.in_seat_targets[direction as usize][trip]
    }

    /// The runs into which the schedule lets riders of a run stay aboard.
    pub fn in_seat_runs(&self, direction: Direction, trip: TripId, day: Day) -> impl Iterator<Item = (TripId, Day)> {
        let holds = move |link: &&InSeatTarget| {
            self.day_sets[link.days].contains(direction.order(day, day + link.day_offset).0)
        };
        self.in_seat_targets(direction, trip).iter().filter(holds).map(move |link| (link.trip, day + link.day_offset))
    }

    /// The member of a merged trip that runs on `day`.
    pub fn trip_on(&self, timetable: &Timetable, merged: MergedTripId, day: Day) -> Option<TripId> {
        self.members[merged].iter().copied().find(|&trip| timetable.trip_days(trip).contains(day))
    }

    pub fn traits(&self, timetable: &Timetable, id: TripId) -> RunTraits {
        let trip = &timetable.data.trips[id];
        RunTraits {
            identity: Identity { line: Some(trip.line), trip: self.rule_trips[id] },
            mode: timetable.line(trip.line).mode,
            step_free: trip.step_free,
            bicycles: trip.bicycles,
        }
    }
}

fn rule_trips(timetable: &Timetable) -> Table<TripId, Option<TripId>> {
    let data = &timetable.data;
    let sides = data.rules.iter().flat_map(|rule| [rule.from_runs, rule.to_runs]);
    let trips = sides.filter_map(|runs| if let Runs::Trip(trip) = runs { Some(trip) } else { None });
    let named: FxHashMap<&str, TripId> = trips.map(|trip| (data.trips[trip].id.as_str(), trip)).collect();
    data.trips.iter().map(|trip| named.get(trip.id.as_str()).copied()).collect()
}

fn stop_patterns(timetable: &Timetable) -> Table<PatternId, PatternId> {
    let mut first = FxHashMap::default();
    let patterns = timetable.data.patterns.entries();
    patterns
        .map(|(id, calls)| {
            let stop_pattern =
                calls.iter().map(|call| (call.stop.index(), call.pickup.is_open(), call.drop_off.is_open()));
            *first.entry(stop_pattern.collect::<Vec<_>>()).or_insert(id)
        })
        .collect()
}
