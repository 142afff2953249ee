//! Knows a timetable again after its file was renamed or its key changed, so that its favourites follow it.

use std::collections::BTreeSet;
use std::path::Path;

use crate::app::input::place::SavedPlace;
use crate::app::user::data::{KnownTimetable, UserData};
use crate::net::address;
use crate::timetable::Timetable;

/// A saved position belongs to a network that has a stop this close, in metres.
const NEAR: f64 = 2000.0;

/// What is remembered under a file that is gone, or under these URLs with another key, if its places are those of
/// `timetable`.
///
/// Places tell it rather than the file's bytes, since a new edition often comes under a new name.
pub(super) fn former_entry(
    user_data: &UserData,
    sources: &[String],
    timetable: &Timetable,
    is_there: impl Fn(&str) -> bool,
) -> Option<KnownTimetable> {
    let is_gone = |known: &KnownTimetable| !known.sources.iter().all(|source| is_there(source));
    let may_be_former =
        |known: &&KnownTimetable| is_gone(known) || without_keys(&known.sources) == without_keys(sources);
    let fitting = user_data.timetables.iter().filter(may_be_former).filter(|known| has_its_places(timetable, known));
    let mut entry = fitting.min_by_key(|known| known.favourites.is_empty())?.clone();
    // A file whose folder is gone too may be on a drive that comes back. Like a URL, it keeps an entry of its own.
    let is_in_sight = |source: &String| is_there(source) || Path::new(source).parent().is_some_and(Path::exists);
    if is_gone(&entry) && entry.sources.iter().all(is_in_sight) {
        entry.former_sources = entry.sources.clone();
    }
    Some(entry)
}

fn without_keys(sources: &[String]) -> BTreeSet<String> {
    let public =
        |source: &String| if address::is_url(source) { address::without_secrets(source) } else { source.clone() };
    sources.iter().map(public).collect()
}

/// Whether most of the saved stops are there under the same id and name. Positions count only if no stop is saved.
fn has_its_places(timetable: &Timetable, known: &KnownTimetable) -> bool {
    let favourites = known.favourites.iter().map(|favourite| &favourite.place);
    let places = favourites.chain(known.searches.iter().flat_map(|search| [&search.from, &search.to]));
    let (stops, positions): (Vec<_>, Vec<_>) = places.partition(|place| place.position.is_none());
    let places = if stops.is_empty() { positions } else { stops };
    2 * places.iter().filter(|place| has_place(timetable, place)).count() > places.len()
}

fn has_place(timetable: &Timetable, place: &SavedPlace) -> bool {
    let mut stops = timetable.stops().map(|(_, stop)| stop);
    // The name of a town or a terminal is only the start of its stops' names.
    let has_name =
        |name: &str| name == place.name || (place.bare_name() != place.name && name.starts_with(place.bare_name()));
    match place.position {
        Some(position) => stops.filter_map(|stop| stop.position).any(|other| position.metres_to(other) <= NEAR),
        None => stops.any(|stop| has_name(stop.label()) && place.stops.iter().any(|id| is_same_id(id, &stop.id))),
    }
}

/// Where feeds are joined, an id may begin with its feed's name, which is that of the file.
fn is_same_id(one: &str, other: &str) -> bool {
    let forms = |id| [Some(id), str::split_once(id, ':').map(|(_, own)| own)].into_iter().flatten();
    forms(one).any(|form| forms(other).any(|other| form == other))
}
