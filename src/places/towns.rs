//! Towns, known by the names of their stations.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::grouping::name_key;
use super::named::{Extent, NamedPlace, PlaceId};
use super::{fold, vocabulary};
use crate::timetable::{Mode, Table};

/// A town's stations lie this close to its main one, in metres.
const RADIUS: f64 = 20_000.0;

/// Whether a text asks for all of a town's stations, as its label does.
pub(super) fn asks_for_all(text: &str) -> bool {
    fold::plain_words(text).iter().any(|word| word == "all" || word == "stations")
}

/// Returns the start of a name that may be its town: all before a comma, else the first word that says something, with
/// the `Bad` or `San` before it.
pub(super) fn town_in(name: &str) -> Option<&str> {
    let name = ["Gare de ", "Gare d'"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name).trim();
    if let Some((town, _)) = name.split_once(',') {
        return Some(town.trim_end());
    }
    let mut end = 0;
    for piece in name.split_inclusive(|letter: char| !letter.is_alphanumeric()) {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let folded = fold::plain_words(word).concat();
        if !word.is_empty() && !vocabulary::is_town_prefix(&folded) {
            let is_no_town =
                word.contains(char::is_numeric) || vocabulary::is_station(&folded) || vocabulary::is_street(&folded);
            return (!is_no_town).then(|| &name[..end + word.len()]);
        }
        end += piece.len();
    }
    None
}

/// Lists the central stations of the towns, and the terminals that they are parts of.
pub(super) fn main_stations(places: &Table<PlaceId, NamedPlace>) -> FxHashSet<PlaceId> {
    let of_extent = |extent| places.entries().filter(move |(_, place)| place.extent == extent);
    let stations = of_extent(Extent::Town).flat_map(|(_, town)| town.parts.iter().copied());
    let terminals = of_extent(Extent::Terminal).map(|(id, _)| id);
    stations.chain(terminals).filter(|&id| is_main_station(&places[id])).collect()
}

pub(super) fn is_main_station(place: &NamedPlace) -> bool {
    place.modes.contains(&Mode::Rail)
        && fold::plain_words(&place.name).iter().any(|word| vocabulary::is_main_station(word))
}

/// Keeps those that lie around the busiest, which comes first. `None` if a third of the traffic is elsewhere: then
/// several towns share the name.
fn around_the_busiest(bearers: &[PlaceId], places: &Table<PlaceId, NamedPlace>) -> Option<Vec<PlaceId>> {
    let busiest = &places[*bearers.first()?];
    let near: Vec<PlaceId> = bearers.iter().copied().filter(|&id| places[id].is_within(RADIUS, busiest)).collect();
    let traffic = |ids: &[PlaceId]| ids.iter().map(|&id| places[id].busyness).sum::<u64>();
    (3 * traffic(&near) > 2 * traffic(bearers)).then_some(near)
}

/// Finds the towns with several railway stations. The platforms of one terminal make no town.
pub(super) fn all(places: &Table<PlaceId, NamedPlace>, terminals: &[NamedPlace]) -> Vec<NamedPlace> {
    let mut by_town: BTreeMap<Vec<String>, Vec<PlaceId>> = BTreeMap::new();
    for (id, place) in places.entries().filter(|(_, place)| place.modes.contains(&Mode::Rail)) {
        if let Some(town) = town_in(&place.name) {
            by_town.entry(fold::plain_words(town)).or_default().push(id);
        }
    }
    let town = |bearers: &Vec<PlaceId>| {
        let mut stations = around_the_busiest(bearers, places)?;
        let busiest = &places[stations[0]];
        let has_one_name = stations.iter().all(|&id| name_key(&places[id].name) == name_key(&busiest.name));
        if has_one_name || terminals.iter().any(|terminal| stations.iter().all(|id| terminal.parts.contains(id))) {
            return None;
        }
        // Of `Hbf` and `Hbf (low level)`, the plain one leads.
        stations
            .sort_by_cached_key(|&id| if is_main_station(&places[id]) { places[id].name.len() } else { usize::MAX });
        Some(NamedPlace::gathering(town_in(&busiest.name)?, Extent::Town, stations, places))
    };
    by_town.values().filter_map(town).collect()
}

/// Picks the one stop that stands for a town without several stations: its railway station, else its bus station,
/// else, if commas mark the text as a town, its centre or its busiest stop.
pub(super) fn main_stop(text: &str, fitting: &[PlaceId], places: &Table<PlaceId, NamedPlace>) -> Option<PlaceId> {
    let typed = fold::plain_words(text);
    let is_in_town = |id: &PlaceId| {
        let spellings = |town| fold::spellings(town, &[fold::Spelling::Plain, fold::Spelling::Digraphs]);
        town_in(&places[*id].name).is_some_and(|town| spellings(town).contains(&typed))
    };
    let mut bearers: Vec<PlaceId> = fitting.iter().copied().filter(is_in_town).collect();
    bearers.sort_unstable();
    let stops = around_the_busiest(&bearers, places)?;
    let first = |test: fn(&NamedPlace) -> bool| stops.iter().copied().find(|&id| test(&places[id]));
    let main = first(|place| place.modes.contains(&Mode::Rail))
        .or_else(|| first(|place| fold::plain_words(&place.name).iter().any(|word| vocabulary::is_station(word))))
        .or_else(|| first(|place| place.name.contains(',') && vocabulary::is_centre(&last_word(&place.name))))
        .or_else(|| first(|place| place.name.contains(',')))?;
    let namesakes = bearers.iter().filter(|&&id| name_key(&places[id].name) == name_key(&places[main].name));
    (namesakes.count() == 1).then_some(main)
}

fn last_word(name: &str) -> String {
    fold::plain_words(name).pop().unwrap_or_default()
}
