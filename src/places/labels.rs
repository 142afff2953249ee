//! What tells namesakes apart, so that every place has a text that means it alone.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fold;
use super::grouping::name_key;
use super::lines::{self, ShortLineNames};
use super::named::{Extent, NamedPlace, PlaceId};
use crate::timetable::{Mode, StopId, StopKind, Table, Timetable};

/// A label names its lines in up to so many bytes. If they do not all fit, it names so many and counts the rest.
const LABEL_LINES_LENGTH: usize = 18;
const LABEL_LINES: usize = 3;
/// A landmark is the busiest of so many neighbours.
const NEIGHBOURS: usize = 4;

type Landmarks = RTree<GeomWithData<[f64; 3], PlaceId>>;

/// Adds a few words to each label that would not mean its place alone, and returns the place of each label.
pub(super) fn qualify(
    timetable: &Timetable,
    places: &mut Table<PlaceId, NamedPlace>,
    line_names: &ShortLineNames,
) -> FxHashMap<String, PlaceId> {
    let mut bearers: FxHashMap<String, Vec<PlaceId>> = FxHashMap::default();
    for (id, place) in places.entries() {
        bearers.entry(name_key(&place.label)).or_default().push(id);
    }
    let claimed = claimed_names(timetable, places);
    let mut by_label = FxHashMap::default();
    let mut contested = Vec::new();
    for (key, mut namesakes) in bearers {
        // The busiest comes first, and a name is not shared with places that have no service.
        let first = &places[namesakes[0]];
        let is_alone = namesakes.get(1).is_none_or(|&next| first.busyness > 0 && places[next].busyness == 0);
        let is_other_id = timetable.find_stop(first.label.trim()).is_some_and(|stop| first.stops != [stop]);
        if is_alone && !is_other_id && !claimed.contains(&key) {
            by_label.insert(key, namesakes.remove(0));
        }
        if !namesakes.is_empty() {
            contested.push(namesakes);
        }
    }
    if contested.is_empty() {
        return by_label;
    }
    contested.sort_unstable();
    // Only a place with a name of its own can say where another is.
    let mut unique: Vec<PlaceId> = by_label.values().copied().collect();
    unique.sort_unstable();
    unique.retain(|&id| places[id].busyness > 0 && places[id].extent == Extent::OneName);
    let landmarks = tree(unique.into_iter(), places);
    for namesakes in contested {
        let rivals = tree(namesakes.iter().copied(), places);
        let near: Vec<_> = namesakes.iter().map(|&id| landmark(id, places, &landmarks, &rivals)).collect();
        let by_lines = distinct(namesakes.iter().map(|&id| main_lines(&places[id], line_names)));
        let by_landmark =
            distinct(near.iter().map(|near| near.map(|near| format!("near {}", places[near].name.trim()))));
        for (index, &id) in namesakes.iter().enumerate() {
            let hint = near[index].filter(|&landmark| is_nearest(id, &places[landmark], &rivals));
            let place = &mut places[id];
            let label = |words: &String| format!("{} ({words})", place.label.trim());
            let mut labels = [&by_lines[index], &by_landmark[index]].into_iter().flatten().map(label);
            let is_free = |label: &String| !by_label.contains_key(&name_key(label));
            let by_id = || label(&format!("id {}", timetable.stop(place.stops[0]).id));
            // Ids can differ in case alone, which labels ignore.
            let numbered = || (1..).map(|number: u32| label(&number.to_string())).find(is_free).unwrap_or_default();
            let chosen = labels.find(is_free).or_else(|| Some(by_id()).filter(is_free)).unwrap_or_else(numbered);
            if namesakes.len() > 1 && by_landmark[index].as_ref().map(label).as_ref() != Some(&chosen) {
                place.near = hint;
            }
            by_label.insert(name_key(&chosen), id);
            place.label = chosen;
        }
    }
    by_label
}

fn tree(ids: impl Iterator<Item = PlaceId>, places: &Table<PlaceId, NamedPlace>) -> Landmarks {
    RTree::bulk_load(ids.filter_map(|id| Some(GeomWithData::new(places[id].position?.in_space(), id))).collect())
}

/// Labels a railway station of several parts by its bare name, where one of them bears that and no other stop does.
/// The longer label keeps its meaning.
pub(super) fn shorten_stations(
    timetable: &Timetable,
    places: &mut Table<PlaceId, NamedPlace>,
    of_stop: &Table<StopId, Option<PlaceId>>,
    by_label: &mut FxHashMap<String, PlaceId>,
) {
    let terminals = places.entries().filter(|(_, at)| at.extent == Extent::Terminal && at.modes.contains(&Mode::Rail));
    let with_bare_part = terminals.filter_map(|(id, terminal)| {
        let key = name_key(&terminal.name);
        let is_borne = terminal.parts.iter().any(|&part| name_key(&places[part].name) == key);
        (is_borne && timetable.find_stop(terminal.name.trim()).is_none()).then_some((key, id))
    });
    let mut bare: FxHashMap<String, PlaceId> = with_bare_part.collect();
    if bare.is_empty() {
        return;
    }
    for (id, stop) in timetable.stops() {
        let key = name_key(&stop.name);
        if bare.get(&key).is_some_and(|&terminal| of_stop[id].is_none_or(|at| !places[terminal].parts.contains(&at))) {
            bare.remove(&key);
        }
    }
    for (key, id) in bare {
        places[id].label = places[id].name.clone();
        by_label.insert(key, id);
    }
}

/// Lists the names that also mean a whole terminal, or a platform of a station with another name.
fn claimed_names(timetable: &Timetable, places: &Table<PlaceId, NamedPlace>) -> FxHashSet<String> {
    let terminals = places.iter().filter(|place| place.extent == Extent::Terminal);
    let with_bare_part = terminals.filter_map(|terminal| {
        let key = name_key(&terminal.name);
        terminal.parts.iter().any(|&part| name_key(&places[part].name) == key).then_some(key)
    });
    let platforms = timetable.stops().filter_map(|(_, stop)| {
        let station = timetable.stop(stop.parent?);
        let is_apart = stop.kind == StopKind::Stop && stop.name != station.name;
        is_apart.then(|| name_key(&stop.name)).filter(|key| *key != name_key(&station.name))
    });
    with_bare_part.chain(platforms).collect()
}

/// Blanks the texts that occur more than once.
fn distinct(texts: impl Iterator<Item = Option<String>>) -> Vec<Option<String>> {
    let texts: Vec<Option<String>> = texts.collect();
    let mut counts: FxHashMap<&String, usize> = FxHashMap::default();
    texts.iter().flatten().for_each(|text| *counts.entry(text).or_default() += 1);
    texts.iter().map(|text| text.clone().filter(|text| counts[text] == 1)).collect()
}

pub(super) fn main_lines(place: &NamedPlace, line_names: &ShortLineNames) -> Option<String> {
    let names = line_names.of(&place.lines);
    let all = if names.is_empty() { "no service".to_owned() } else { lines::in_order(&names) };
    let some =
        names.split_at_checked(LABEL_LINES).map(|(some, rest)| format!("{} +{}", lines::in_order(some), rest.len()));
    std::iter::once(all).chain(some).find(|text| text.len() <= LABEL_LINES_LENGTH)
}

/// Whether `place` is nearer to a landmark than the rest of its `namesakes`.
fn is_nearest(place: PlaceId, landmark: &NamedPlace, namesakes: &Landmarks) -> bool {
    let nearest = landmark.position.and_then(|position| namesakes.nearest_neighbor(&position.in_space()));
    nearest.is_some_and(|nearest| nearest.data == place)
}

/// Finds a busy neighbour whose name says something new, if possible one that no namesake is nearer to.
fn landmark(
    id: PlaceId,
    places: &Table<PlaceId, NamedPlace>,
    landmarks: &Landmarks,
    namesakes: &Landmarks,
) -> Option<PlaceId> {
    let place = &places[id];
    let own = fold::plain_words(&place.name);
    let around = landmarks.nearest_neighbor_iter_with_distance_2(&place.position?.in_space()).take(8 * NEIGHBOURS);
    let others = around.filter(|(other, _)| !fold::plain_words(&places[other.data].name).starts_with(&own));
    let nearest: Vec<_> = others.take(NEIGHBOURS).collect();
    // The distances are squared, so this is up to twice as far as the nearest.
    let limit = 4.0 * nearest.first()?.1;
    let close = nearest.iter().filter(|&&(_, distance)| distance <= limit).map(|(other, _)| other.data);
    close.min_by_key(|&other| (!is_nearest(id, &places[other], namesakes), other))
}
