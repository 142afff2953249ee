//! Terminals whose bays have names of their own, such as `Depot - Bay A` and `Depot - Bay B`.

use std::collections::BTreeMap;

use super::grouping::{self, name_key};
use super::named::{Extent, NamedPlace, PlaceId};
use super::{fold, vocabulary};
use crate::timetable::{StopId, Table, Timetable};

/// Where no word says that they are bays, stops must lie this close to the busiest of them, in metres.
const UNMARKED_RADIUS: f64 = 200.0;
/// A higher number with no word before it is taken for that of a house.
const HIGHEST_UNMARKED: u32 = 30;

/// The name of a bay without what tells it from the others.
#[derive(Clone, Copy)]
struct Stem<'a> {
    name: &'a str,
    /// Whether a word such as `Bay` or `Platform` leaves no doubt.
    is_marked: bool,
}

/// Splits off the last run of letters and digits.
fn last_word(text: &str) -> (&str, &str) {
    let text = text.trim_end_matches(|letter: char| !letter.is_alphanumeric());
    text.split_at(text.trim_end_matches(char::is_alphanumeric).len())
}

/// Whether a word is like `7`, `12b`, `A` or `A3`.
fn is_designator(word: &str) -> bool {
    let letters = word.chars().filter(char::is_ascii_alphabetic).count();
    (1..=3).contains(&word.len()) && word.is_ascii() && letters <= 1
}

/// Returns a name without the ending that makes it a bay's, if it has one.
pub(super) fn terminal_in(name: &str) -> Option<&str> {
    Some(stem(name).map_or(name, |stem| stem.name))
}

fn stem(name: &str) -> Option<Stem<'_>> {
    let marked = marked_stem(name).map(|name| Stem { name, is_marked: true });
    let stem = marked.or_else(|| unmarked_stem(name).map(|name| Stem { name, is_marked: false }))?;
    let name = stem.name.trim_end_matches(|letter: char| !letter.is_alphanumeric() && !").）".contains(letter));
    name.chars().any(char::is_alphabetic).then_some(Stem { name, ..stem })
}

/// Reads `Depot - Bay A`, `Hbf Gl.5-10` and `駅(2番)`.
fn marked_stem(name: &str) -> Option<&str> {
    if let Some((before, _)) = name.rsplit_once('番')
        && before.ends_with(char::is_numeric)
    {
        return Some(before.trim_end_matches(char::is_numeric));
    }
    let (mut rest, mut word) = last_word(name);
    while is_designator(word) {
        (rest, word) = last_word(rest);
        if !word.is_empty() && vocabulary::is_bay(&fold::plain_words(word).concat()) {
            return Some(rest);
        }
    }
    None
}

/// Reads `Pier 01`, `Market_1` and `Hbf (tief)`, but not `Via Roma 12` or `Avenue U`.
fn unmarked_stem(name: &str) -> Option<&str> {
    if name.trim_end().ends_with([')', '）']) {
        return name.rfind(['(', '（']).map(|bracket| &name[..bracket]);
    }
    let (rest, word) = last_word(name);
    if !is_designator(word) {
        return None;
    }
    if rest.ends_with('_') {
        return Some(name.trim_end().trim_end_matches(|letter: char| letter == '_' || letter.is_ascii_digit()));
    }
    let is_house = word.parse::<u32>().is_ok_and(|number| number > HIGHEST_UNMARKED);
    (!is_house && !fold::plain_words(rest).iter().any(|word| vocabulary::is_street(word))).then_some(rest)
}

/// Finds the terminals with service. A place is a part of one at most.
pub(super) fn all(
    timetable: &Timetable,
    places: &Table<PlaceId, NamedPlace>,
    of_stop: &Table<StopId, Option<PlaceId>>,
) -> Vec<NamedPlace> {
    let stems: Table<PlaceId, Option<Stem<'_>>> = places.iter().map(|place| stem(&place.name)).collect();
    let mut by_stem: BTreeMap<String, Vec<StopId>> = BTreeMap::new();
    for (id, stem) in stems.entries() {
        if let Some(stem) = stem {
            by_stem.entry(name_key(stem.name)).or_default().extend(&places[id].stops);
        }
    }
    for place in places.iter() {
        if let Some(stops) = by_stem.get_mut(&name_key(&place.name)) {
            stops.extend(&place.stops);
        }
    }
    let mut is_taken = Table::filled(places.len(), false);
    let mut terminals = Vec::new();
    for (key, stops) in &by_stem {
        for cluster in grouping::clusters(timetable, stops) {
            let mut parts: Vec<PlaceId> = cluster.iter().filter_map(|&stop| of_stop[stop]).collect();
            parts.sort_unstable();
            parts.dedup();
            parts.retain(|&part| !is_taken[part]);
            let mut own_stems = parts.iter().filter_map(|&part| stems[part]).filter(|stem| name_key(stem.name) == *key);
            let Some(first) = own_stems.next() else { continue };
            let is_marked = first.is_marked || own_stems.any(|stem| stem.is_marked);
            let busiest = &places[parts[0]];
            let is_compact = parts.iter().all(|&part| places[part].is_within(UNMARKED_RADIUS, busiest));
            if parts.len() > 1 && busiest.busyness > 0 && (is_marked || is_compact) {
                parts.iter().for_each(|&part| is_taken[part] = true);
                terminals.push(NamedPlace::gathering(first.name, Extent::Terminal, parts, places));
            }
        }
    }
    terminals
}
