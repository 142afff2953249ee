//! The stations of one name that are one place by the rule of 400 m, but streets apart for a rider.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grouping::{self, name_key};
use super::labels;
use super::lines::ShortLineNames;
use super::named::{Extent, NamedPlace, PlaceId};
use crate::timetable::{StopId, StopKind, Table, Timetable};

/// Stations that all lie this close to the first or the last of them, in metres, are halls of one.
const ONE_BUILDING: f64 = 300.0;

/// Adds a place for each such station, if their lines tell them apart.
pub(super) fn add(
    timetable: &Timetable,
    places: &mut Table<PlaceId, NamedPlace>,
    line_names: &ShortLineNames,
    by_label: &mut FxHashMap<String, PlaceId>,
) {
    let spread: Vec<PlaceId> = places.ids().filter(|&id| is_spread(timetable, &places[id])).collect();
    if spread.is_empty() {
        return;
    }
    let stops = spread.iter().flat_map(|&id| places[id].stops.iter().copied());
    let mut alone = grouping::each_alone(timetable, stops).into_iter();
    for id in spread {
        let mut stations: Vec<NamedPlace> = alone.by_ref().take(places[id].stops.len()).collect();
        stations.retain(|station| station.busyness > 0);
        let label = |station: &NamedPlace| {
            let label = format!("{} ({})", station.name.trim(), labels::main_lines(station, line_names)?);
            (!by_label.contains_key(&name_key(&label))).then_some(label)
        };
        let labels: Vec<String> = stations.iter().filter_map(label).collect();
        let different: FxHashSet<String> = labels.iter().map(|label| name_key(label)).collect();
        if stations.len() < 2 || different.len() < stations.len() {
            continue;
        }
        for (station, label) in stations.into_iter().zip(labels) {
            let key = name_key(&label);
            let station = places.push(NamedPlace { label, extent: Extent::Station, parts: vec![id], ..station });
            by_label.insert(key, station);
            places[id].stations.push(station);
        }
    }
}

fn is_spread(timetable: &Timetable, place: &NamedPlace) -> bool {
    let is_station = |&stop: &StopId| timetable.stop(stop).kind == StopKind::Station;
    if place.extent != Extent::OneName || !place.has_trains() || !place.stops.iter().all(is_station) {
        return false;
    }
    let positions = || place.stops.iter().filter_map(|&stop| timetable.stop(stop).position);
    let mut ends = positions().next().into_iter().chain(positions().next_back());
    ends.any(|end| positions().any(|other| end.metres_to(other) > ONE_BUILDING))
}
