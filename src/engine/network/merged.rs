//! Merges the trips that differ only in their days.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::RunTraits;
use crate::timetable::{
    Day, DaySet, DaySetId, Id, Identity, Known, LineId, Lists, PatternId, Runs, Seconds, Table, Timetable, TimingId,
    TripId, id_types,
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
    rule_trips: RuleTrips,
}

/// For each trip that a rule names, the trip that stands for its id there.
type RuleTrips = Table<TripId, Option<TripId>>;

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

/// What a search can tell of a trip, apart from its days and the rules that name it.
type Likeness = (PatternId, TimingId, Seconds, LineId, Known, Known);

/// The merged trips while they are being found.
struct Merger<'a> {
    timetable: &'a Timetable,
    rule_trips: RuleTrips,
    stop_patterns: Table<PatternId, PatternId>,
    sets: DaySets,
    /// The timetable's day sets among `sets`.
    own_days: Table<DaySetId, DaySetId>,
    days: Table<MergedTripId, DaySetId>,
}

impl<'a> Merger<'a> {
    fn new(timetable: &'a Timetable) -> Self {
        let mut sets = DaySets::default();
        Self {
            timetable,
            rule_trips: rule_trips(timetable),
            stop_patterns: stop_patterns(timetable),
            own_days: timetable.data.day_sets.iter().map(|set| sets.id_of(set.clone())).collect(),
            sets,
            days: Table::default(),
        }
    }

    /// Returns `None` for a trip that a rule names, which a search tells from all others.
    fn likeness(&self, id: TripId) -> Option<Likeness> {
        let trip = &self.timetable.data.trips[id];
        let stops = self.stop_patterns[trip.pattern];
        self.rule_trips[id].is_none().then_some((
            stops,
            trip.timing,
            trip.start,
            trip.line,
            trip.step_free,
            trip.bicycles,
        ))
    }

    fn days_of(&self, trip: TripId) -> DaySetId {
        self.own_days[self.timetable.data.trips[trip].days]
    }

    /// Starts a merged trip with this one.
    fn start(&mut self, trip: TripId) -> MergedTripId {
        self.days.push(self.days_of(trip))
    }

    /// Adds a trip's days to those of a merged trip. Returns `None` if they share one.
    fn join(&mut self, merged: MergedTripId, trip: TripId) -> Option<MergedTripId> {
        self.days[merged] = self.sets.union(self.days[merged], self.days_of(trip))?;
        Some(merged)
    }

    fn finish(self, merged_trip_of: Table<TripId, MergedTripId>) -> MergedTrips {
        let Self { timetable, rule_trips, stop_patterns, sets, own_days, mut days } = self;
        let links = &timetable.data.in_seat_transfers;
        let mut in_seat_days: Vec<DaySetId> = links.iter().map(|link| own_days[link.days]).collect();
        let day_sets = sets.keep(days.iter_mut().chain(&mut in_seat_days));
        let members = Lists::grouped(days.len(), merged_trip_of.entries().map(|(trip, &merged)| (merged, trip)));
        MergedTrips { members, days, merged_trip_of, day_sets, stop_patterns, in_seat_days, rule_trips }
    }
}

impl MergedTrips {
    pub fn new(timetable: &Timetable) -> Self {
        let mut merger = Merger::new(timetable);
        let mut first_alike = FxHashMap::default();
        let mut next_alike: Table<MergedTripId, Option<MergedTripId>> = Table::default();
        let mut merged_trip_of: Table<TripId, MergedTripId> = Table::default();
        for trip in timetable.data.trips.ids() {
            let new = MergedTripId::new(next_alike.len());
            let first = merger.likeness(trip).map_or(new, |likeness| *first_alike.entry(likeness).or_insert(new));
            let alike = std::iter::successors((first != new).then_some(first), |&it| next_alike[it]).take(MERGES_TRIED);
            if let Some(merged) = alike.clone().find_map(|merged| merger.join(merged, trip)) {
                merged_trip_of.push(merged);
                continue;
            }
            if let Some(last) = alike.last() {
                next_alike[last] = Some(new);
            }
            next_alike.push(None);
            merged_trip_of.push(merger.start(trip));
        }
        merger.finish(merged_trip_of)
    }

    /// Merges the trips as an earlier [`new`](Self::new) did. Returns `None` if that would be unsound.
    pub fn restore(timetable: &Timetable, merged_trip_of: Table<TripId, MergedTripId>) -> Option<Self> {
        if merged_trip_of.len() != timetable.data.trips.len() {
            return None;
        }
        let mut merger = Merger::new(timetable);
        let mut first_members: Table<MergedTripId, TripId> = Table::default();
        for (trip, &merged) in merged_trip_of.entries() {
            if merged.index() == first_members.len() {
                first_members.push(trip);
                merger.start(trip);
            } else if merger.likeness(*first_members.get(merged.index())?)? == merger.likeness(trip)? {
                merger.join(merged, trip)?;
            } else {
                return None;
            }
        }
        Some(merger.finish(merged_trip_of))
    }

    /// Tells of each day set whether it holds a day.
    pub fn sets_on(&self, day: Day) -> Table<DaySetId, bool> {
        self.day_sets.iter().map(|days| days.contains(day)).collect()
    }

    /// Returns the member of a merged trip that runs on `day`.
    pub fn trip_on(&self, timetable: &Timetable, merged: MergedTripId, day: Day) -> Option<TripId> {
        self.members[merged].iter().copied().find(|&trip| timetable.trip_days(trip).contains(day))
    }

    #[inline]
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

fn rule_trips(timetable: &Timetable) -> RuleTrips {
    let data = &timetable.data;
    let sides = data.rules.iter().flat_map(|rule| [rule.from_runs, rule.to_runs]);
    let trips = sides.filter_map(|runs| if let Runs::Trip(trip) = runs { Some(trip) } else { None });
    let named: FxHashMap<&str, TripId> = trips.map(|trip| (data.trips[trip].id.as_str(), trip)).collect();
    // Most ids need not be read at all, since their length already differs from every named one.
    let length_bit = |id: &str| 1_u64 << (id.len() % 64);
    let lengths = named.keys().fold(0, |lengths, id| lengths | length_bit(id));
    let find = |id: &str| if lengths & length_bit(id) == 0 { None } else { named.get(id).copied() };
    data.trips.iter().map(|trip| find(&trip.id)).collect()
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
