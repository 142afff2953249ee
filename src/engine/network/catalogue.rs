//! Merges the trips that differ only in their days.

use rustc_hash::FxHashMap;

use super::{Heading, Traits};
use crate::timetable::{
    Day, DaySet, DaySetId, Id, Identity, Lists, PatternId, Runs, Table, Timetable, TripId, id_types,
};

id_types! {
    /// Trips that a search cannot tell apart and that share no day.
    pub GroupId;
}

/// How many groups with the same calls are tried before a trip gets its own, so that duplicates cost linear time.
const GROUPS_TRIED: usize = 8;

/// Leave to stay aboard into another trip, in the direction of the search.
#[derive(Clone, Copy, Debug)]
pub struct Onward {
    pub trip: TripId,
    /// That trip's service day less this one's.
    pub day_offset: i32,
    /// The days of whichever trip travels first.
    pub days: DaySetId,
}

#[derive(Debug)]
pub struct Catalogue {
    pub members: Lists<GroupId, TripId>,
    pub group_days: Table<GroupId, DaySetId>,
    pub group_of: Table<TripId, GroupId>,
    /// The days of the groups; its ids are not the timetable's.
    pub day_sets: Table<DaySetId, DaySet>,
    /// For each pattern, the first with the same stops and boarding rules.
    pub shapes: Table<PatternId, PatternId>,
    /// By heading.
    onward: [Lists<TripId, Onward>; 2],
    rule_trips: Table<TripId, Option<TripId>>,
}

impl Catalogue {
    pub fn new(timetable: &Timetable) -> Self {
        let data = &timetable.data;
        let (rule_trips, shapes) = (rule_trips(timetable), shapes(timetable));
        let mut stands_alone: Table<TripId, bool> = rule_trips.iter().map(Option::is_some).collect();
        for link in &data.continuations {
            (stands_alone[link.from], stands_alone[link.to]) = (true, true);
        }

        let mut days: Table<GroupId, DaySet> = Table::default();
        let mut alike: FxHashMap<_, Vec<GroupId>> = FxHashMap::default();
        let mut group_of: Table<TripId, GroupId> = Table::default();
        for (id, trip) in data.trips.entries() {
            let own_days = &data.day_sets[trip.days];
            if stands_alone[id] {
                group_of.push(days.push(own_days.clone()));
                continue;
            }
            let key = (shapes[trip.pattern], trip.timing, trip.start, trip.line, trip.step_free, trip.bicycles);
            let groups = alike.entry(key).or_default();
            let free = groups.iter().take(GROUPS_TRIED).copied().find(|&group| !days[group].meets(own_days));
            let group = free.unwrap_or_else(|| *groups.push_mut(days.push(DaySet::default())));
            days[group].add_all(own_days);
            group_of.push(group);
        }

        let mut day_sets: Table<DaySetId, DaySet> = Table::default();
        let mut known: FxHashMap<&DaySet, DaySetId> = FxHashMap::default();
        let mut intern = |set| *known.entry(set).or_insert_with(|| day_sets.push(DaySet::clone(set)));
        let group_days = days.iter().map(&mut intern).collect();
        let link_days: Vec<DaySetId> =
            data.continuations.iter().map(|link| intern(&data.day_sets[link.days])).collect();
        let onward = [Heading::Forward, Heading::Backward].map(|heading| {
            let links = data.continuations.iter().zip(&link_days).map(|(link, &days)| {
                let (from, trip) = heading.order(link.from, link.to);
                (from, Onward { trip, day_offset: i32::from(link.day_offset) * heading.sign(), days })
            });
            Lists::grouped(data.trips.len(), links)
        });
        let members = Lists::grouped(days.len(), group_of.entries().map(|(trip, &group)| (group, trip)));
        Self { members, group_days, group_of, day_sets, shapes, onward, rule_trips }
    }

    pub fn onward(&self, heading: Heading, trip: TripId) -> &[Onward] {
        &self.onward[heading as usize][trip]
    }

    /// The runs into which the schedule lets riders of a run stay aboard.
    pub fn onward_runs(&self, heading: Heading, trip: TripId, day: Day) -> impl Iterator<Item = (TripId, Day)> {
        let holds =
            move |link: &&Onward| self.day_sets[link.days].contains(heading.order(day, day + link.day_offset).0);
        self.onward(heading, trip).iter().filter(holds).map(move |link| (link.trip, day + link.day_offset))
    }

    /// The member of a group that runs on `day`.
    pub fn trip_on(&self, timetable: &Timetable, group: GroupId, day: Day) -> Option<TripId> {
        self.members[group].iter().copied().find(|&trip| timetable.trip_days(trip).contains(day))
    }

    pub fn traits(&self, timetable: &Timetable, id: TripId) -> Traits {
        let trip = &timetable.data.trips[id];
        Traits {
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

fn shapes(timetable: &Timetable) -> Table<PatternId, PatternId> {
    let mut first = FxHashMap::default();
    let patterns = timetable.data.patterns.entries();
    patterns
        .map(|(id, calls)| {
            let shape = calls.iter().map(|call| (call.stop.index(), call.pickup.is_open(), call.drop_off.is_open()));
            *first.entry(shape.collect::<Vec<_>>()).or_insert(id)
        })
        .collect()
}
