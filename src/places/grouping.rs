//! Which stops make one place, and what calls there.

use std::cmp::Reverse;

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::named::{Extent, NamedPlace, PlaceId};
use crate::timetable::{DaySetId, LineId, PatternId, Position, Stop, StopId, StopKind, Table, Timetable};

/// Namesakes this close, in metres, link by link, are one place.
const NAME_RADIUS: f64 = 400.0;

/// Names that differ only in case or spacing are the same name.
pub(super) fn name_key(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Returns the station that a stop is a part of, or else the stop itself.
pub(super) fn outermost(timetable: &Timetable, stop: StopId) -> StopId {
    // A boarding area belongs to a platform, which belongs to a station.
    (0..2).fold(stop, |stop, _| timetable.stop(stop).parent.unwrap_or(stop))
}

fn position(timetable: &Timetable, stop: StopId) -> Option<Position> {
    let of_a_platform = || timetable.platforms(stop).into_iter().find_map(|part| timetable.stop(part).position);
    timetable.stop(stop).position.or_else(of_a_platform)
}

/// Splits stops of one name into the groups that hang together. Each group is in ascending order.
pub(super) fn clusters(timetable: &Timetable, namesakes: &[StopId]) -> Vec<Vec<StopId>> {
    if let [_] = namesakes {
        return vec![namesakes.to_vec()];
    }
    let point = |&stop: &StopId| Some(GeomWithData::new(position(timetable, stop)?.in_space(), stop));
    let unplaced = namesakes.iter().filter(|stop| point(stop).is_none());
    let mut groups: Vec<Vec<StopId>> = unplaced.map(|&stop| vec![stop]).collect();
    let mut left = RTree::bulk_load(namesakes.iter().filter_map(point).collect());
    for seed in namesakes.iter().filter_map(point) {
        let mut group = Vec::new();
        let mut frontier = vec![*seed.geom()];
        while let Some(here) = frontier.pop() {
            for near in left.drain_within_distance(here, NAME_RADIUS * NAME_RADIUS) {
                frontier.push(*near.geom());
                group.push(near.data);
            }
        }
        group.sort();
        if !group.is_empty() {
            groups.push(group);
        }
    }
    groups
}

/// Returns every place, busiest first, and the place of each stop.
pub(super) fn places(timetable: &Timetable) -> (Table<PlaceId, NamedPlace>, Table<StopId, Option<PlaceId>>) {
    let mut by_name: FxHashMap<String, Vec<StopId>> = FxHashMap::default();
    for (id, stop) in timetable.stops() {
        if stop.parent.is_none() && matches!(stop.kind, StopKind::Stop | StopKind::Station) {
            by_name.entry(name_key(stop.label())).or_default().push(id);
        }
    }
    let groups = by_name.values().flat_map(|namesakes| clusters(timetable, namesakes));
    let mut places: Table<PlaceId, NamedPlace> = groups.map(|stops| unserved(timetable, stops)).collect();
    let of_stop = places_of_stops(timetable, &places);
    add_service(timetable, &of_stop, &mut places);
    places.sort_by_key(|place| (Reverse(place.busyness), place.stops[0]));
    let of_stop = places_of_stops(timetable, &places);
    (places, of_stop)
}

/// Makes a place of each of these stations, in their order.
pub(super) fn each_alone(timetable: &Timetable, stations: impl Iterator<Item = StopId>) -> Vec<NamedPlace> {
    let mut places: Table<PlaceId, NamedPlace> = stations.map(|station| unserved(timetable, vec![station])).collect();
    add_service(timetable, &places_of_stops(timetable, &places), &mut places);
    places.to_vec()
}

impl Stop {
    /// Returns its name, or its id if it has none.
    pub(crate) fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }
}

fn unserved(timetable: &Timetable, stops: Vec<StopId>) -> NamedPlace {
    let first = stops[0];
    NamedPlace {
        name: timetable.stop(first).label().to_owned(),
        position: stops.iter().find_map(|&stop| position(timetable, stop)),
        stops,
        busyness: 0,
        modes: Vec::new(),
        lines: Vec::new(),
        label: timetable.stop(first).label().to_owned(),
        near: None,
        extent: Extent::OneName,
        parts: Vec::new(),
        stations: Vec::new(),
    }
}

fn places_of_stops(timetable: &Timetable, places: &Table<PlaceId, NamedPlace>) -> Table<StopId, Option<PlaceId>> {
    let mut own: Table<StopId, Option<PlaceId>> = Table::filled(timetable.stops().len(), None);
    for (id, place) in places.entries() {
        place.stops.iter().for_each(|&stop| own[stop] = Some(id));
    }
    own.ids().map(|stop| own[outermost(timetable, stop)]).collect()
}

fn add_service(
    timetable: &Timetable,
    of_stop: &Table<StopId, Option<PlaceId>>,
    places: &mut Table<PlaceId, NamedPlace>,
) {
    let data = &timetable.data;
    let day_counts: Table<DaySetId, u64> = data.day_sets.iter().map(|days| days.len() as u64).collect();
    let mut runs: FxHashMap<(PatternId, LineId), u64> = FxHashMap::default();
    for trip in data.trips.iter() {
        *runs.entry((trip.pattern, trip.line)).or_default() += day_counts[trip.days];
    }
    let mut calls: FxHashMap<(PlaceId, LineId), u64> = FxHashMap::default();
    for (&(pattern, line), &count) in &runs {
        for place in data.patterns[pattern].iter().filter_map(|call| of_stop[call.stop]) {
            *calls.entry((place, line)).or_default() += count;
        }
    }
    let mut calls: Vec<_> = calls.into_iter().collect();
    calls.sort_unstable_by_key(|&((place, line), count)| (place, Reverse(count), line));
    for ((place, line), count) in calls {
        let place = &mut places[place];
        let mode = timetable.line(line).mode;
        place.busyness += count;
        place.lines.push(line);
        if let Err(index) = place.modes.binary_search(&mode) {
            place.modes.insert(index, mode);
        }
    }
    // A new stop is there for runs that the schedule does not have, and must not be hidden as unserved.
    let new_stops = (0..timetable.new_stops().len()).map(|index| timetable.new_stop_id(index));
    new_stops.filter_map(|stop| of_stop[stop]).for_each(|place| places[place].busyness += 1);
}
