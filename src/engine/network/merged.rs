//! Merges the trips that differ only in their days.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::RunTraits;
use crate::timetable::{
    Day, DaySet, DaySetId, Id, Identity, Lists, PatternId, Runs, Table, Timetable, TripId, id_types,
};

id_types! {
    /// Trips that a search cannot tell apart and that share no day.
    pub MergedTripId;
}

/// How many merged trips with the same calls are tried before a trip gets its own, so that duplicates cost linear time.
const MERGES_TRIED: usize = 8;

#[derive(Debug)]
pub struct MergedTrips {
    pub members: Lists<MergedTripId, TripId>,
    pub days: Table<MergedTripId, DaySetId>,
    pub merged_trip_of: Table<TripId, MergedTripId>,
    /// The days of the merged trips; its ids are not the timetable's.
    pub day_sets: Table<DaySetId, DaySet>,
    /// For each pattern, the first with the same stops and boarding rules.
    pub stop_patterns: Table<PatternId, PatternId>,
    /// The days of each of the timetable's in-seat transfers.
    pub in_seat_days: Vec<DaySetId>,
    rule_trips: Table<TripId, Option<TripId>>,
}

/// Day sets, each held once. Millions of trips share a few of them.
#[derive(Default)]
struct DaySets {
    sets: IndexSet<DaySet, FxBuildHasher>,
    unions: FxHashMap<(DaySetId, DaySetId), Option<DaySetId>>,
}

impl DaySets {
    fn id_of(&mut self, set: DaySet) -> DaySetId {
        DaySetId::new(self.sets.insert_full(set).0)
    }

    /// Returns `None` if the two share a day.
    fn union(&mut self, one: DaySetId, other: DaySetId) -> Option<DaySetId> {
        if let Some(&known) = self.unions.get(&(one, other)) {
            return known;
        }
        let mut both = self.sets[one.index()].clone();
        let added = &self.sets[other.index()];
        let is_apart = !both.meets(added);
        both.add_all(added);
        let union = is_apart.then(|| self.id_of(both));
        self.unions.insert((one, other), union);
        union
    }

    /// Keeps only the sets that `used` name, and renumbers those.
    fn keep<'a>(self, used: impl Iterator<Item = &'a mut DaySetId>) -> Table<DaySetId, DaySet> {
        let mut kept = Table::default();
        let mut numbers: Table<DaySetId, Option<DaySetId>> = Table::filled(self.sets.len(), None);
        for id in used {
            *id = *numbers[*id].get_or_insert_with(|| kept.push(self.sets[id.index()].clone()));
        }
        kept
    }
}

impl MergedTrips {
    pub fn new(timetable: &Timetable) -> Self {
        let data = &timetable.data;
        let rule_trips = rule_trips(timetable);
        let stop_patterns = stop_patterns(timetable);
        let mut sets = DaySets::default();
        let own_days: Table<DaySetId, DaySetId> = data.day_sets.iter().map(|set| sets.id_of(set.clone())).collect();

        let mut days: Table<MergedTripId, DaySetId> = Table::default();
        let mut first_alike = FxHashMap::default();
        let mut next_alike: Table<MergedTripId, Option<MergedTripId>> = Table::default();
        let mut merged_trip_of: Table<TripId, MergedTripId> = Table::default();
        for (id, trip) in data.trips.entries() {
            let new = MergedTripId::new(days.len());
            let key = (stop_patterns[trip.pattern], trip.timing, trip.start, trip.line, trip.step_free, trip.bicycles);
            // A search tells a trip that a rule names from all others.
            let first = if rule_trips[id].is_some() { new } else { *first_alike.entry(key).or_insert(new) };
            let alike = std::iter::successors((first != new).then_some(first), |&it| next_alike[it]).take(MERGES_TRIED);
            let free = alike.clone().find_map(|merged| Some((merged, sets.union(days[merged], own_days[trip.days])?)));
            if let Some((merged, union)) = free {
                days[merged] = union;
                merged_trip_of.push(merged);
                continue;
            }
            if let Some(last) = alike.last() {
                next_alike[last] = Some(new);
            }
            next_alike.push(None);
            merged_trip_of.push(days.push(own_days[trip.days]));
        }

        let mut in_seat_days: Vec<DaySetId> = data.in_seat_transfers.iter().map(|link| own_days[link.days]).collect();
        let day_sets = sets.keep(days.iter_mut().chain(&mut in_seat_days));
        let members = Lists::grouped(days.len(), merged_trip_of.entries().map(|(trip, &merged)| (merged, trip)));
        Self { members, days, merged_trip_of, day_sets, stop_patterns, in_seat_days, rule_trips }
    }

    /// Returns the member of a merged trip that runs on `day`.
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
