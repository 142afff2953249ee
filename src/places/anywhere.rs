//! Stops, addresses and landmarks together: which of them a text means, and in which order they are listed.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::addresses::{AddressIndex, Location, LocationKind, StopWords, Typing};
use super::grouping::name_key;
use super::guess::Guess;
use super::named::NamedPlace;
use super::names::Fit;
use super::resolve::{PlaceError, SUGGESTIONS};
use super::search::coded;
use super::{PlaceIndex, fold};
use crate::timetable::{Heading, Place, Position, Seconds, Steps, StopId, Streets, Timetable, WalkLimit};

/// A list starts with up to so many stops and so many other places, so that both are in sight.
const LEADING: usize = 4;
/// A stop that has a landmark's name among its words is that landmark's stop within so many metres.
const AT_THE_LANDMARK: f64 = 500.0;
/// The nearest stop is looked for within so many metres.
const NEAREST_STOP: f64 = 1000.0;

/// What a text was taken to mean.
#[derive(Debug)]
pub(crate) struct Meaning {
    pub name: String,
    pub place: Place,
    /// What the user must be told, if the text may not mean what they think.
    pub guess: Option<Guess>,
}

/// A row of a list of places.
#[derive(Debug)]
pub(crate) enum Suggestion<'a> {
    Stops(Cow<'a, NamedPlace>),
    Location(Location),
}

/// How strong the stops' claim to a text is, strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// It is an id, a label or a whole name.
    Name,
    /// Its words are some of a name's.
    Words,
    /// Its words are parts of a name's.
    Letters,
    Resemblance,
}

impl Suggestion<'_> {
    /// Returns the text that means this place and no other.
    pub fn label(&self) -> &str {
        match self {
            Self::Stops(place) => &place.label,
            Self::Location(location) => &location.label,
        }
    }
}

impl PlaceIndex {
    /// Returns the index of the timetable's addresses, if it has streets. The first call builds it.
    pub(crate) fn addresses(&self, timetable: &Timetable) -> Option<&AddressIndex> {
        timetable.streets().map(|streets| self.addresses_in(streets))
    }

    /// Makes the addresses of these streets the ones that are searched, unless some are already.
    pub(crate) fn addresses_in(&self, streets: &Streets) -> &AddressIndex {
        let stop_words = || StopWords::new(&[&self.names, &self.gathering_names, &self.labels]);
        self.addresses.get_or_init(|| AddressIndex::new(streets, stop_words()))
    }

    fn locations(&self, timetable: &Timetable, text: &str, limit: usize) -> Vec<Location> {
        if text.trim().is_empty() {
            return Vec::new();
        }
        let addresses = self.addresses.get().or_else(|| self.addresses(timetable));
        addresses.map_or_else(Vec::new, |addresses| addresses.search(text, limit))
    }

    /// Lists up to `limit` places of any kind for a person to choose from. Those of the `recent` stops come early.
    pub(crate) fn suggest(
        &self,
        timetable: &Timetable,
        text: &str,
        limit: usize,
        recent: &[StopId],
    ) -> Vec<Suggestion<'_>> {
        let fits = self.lenient_fits(text.trim());
        let stops = self.suggest_stops(timetable, text, fits.clone(), limit, recent);
        self.with_locations(timetable, text, &fits, stops, limit)
    }

    /// Lists what [`search`](Self::search) finds, with the addresses and landmarks. It is empty if no stop is found.
    pub(crate) fn search_anywhere(&self, timetable: &Timetable, text: &str, limit: usize) -> Vec<Suggestion<'_>> {
        let stops: Vec<_> = self.search(text, limit).into_iter().map(Cow::Borrowed).collect();
        if stops.is_empty() {
            return Vec::new();
        }
        self.with_locations(timetable, text, &self.lenient_fits(text.trim()), stops, limit)
    }

    fn with_locations<'a>(
        &self,
        timetable: &Timetable,
        text: &str,
        fits: &[Fit],
        mut stops: Vec<Cow<'a, NamedPlace>>,
        limit: usize,
    ) -> Vec<Suggestion<'a>> {
        let mut locations = self.locations(timetable, text, limit);
        if locations.is_empty() {
            return stops.into_iter().map(Suggestion::Stops).collect();
        }
        let claim = self.claim(timetable, text, fits);
        let typed = |typing: Typing| locations.iter().take_while(|location| location.typing <= typing).count();
        // A landmark can be gone to, and a stop without service cannot.
        let unserved: Vec<_> = stops.extract_if(.., |place| place.busyness == 0).collect();
        let is_served = |fit: &&Fit| self.places[fit.place].busyness > 0;
        let well_typed = fits.iter().filter(is_served).filter(|fit| fit.is_well_typed());
        let well_typed: FxHashSet<_> = well_typed.map(|fit| fit.place).collect();
        let has_typos_too = fits.iter().any(|fit| fit.grade.is_some());
        let (stops_first, locations_next) = match claim {
            Claim::Resemblance if has_typos_too => (0, typed(Typing::WholeWithTypos)),
            Claim::Resemblance => (0, locations.len()),
            _ if self.prevails(claim, text, stops.first().and_then(|place| place.position), &locations) => {
                (0, typed(Typing::Whole).min(LEADING))
            }
            _ => (well_typed.len().clamp(1, LEADING), typed(Typing::Part).min(LEADING)),
        };
        let later_stops = stops.split_off(stops_first.min(stops.len()));
        let later_locations = locations.split_off(locations_next);
        let in_turn = [(stops, locations), (later_stops, later_locations), (unserved, Vec::new())]
            .into_iter()
            .flat_map(|(stops, locations)| {
                stops.into_iter().map(Suggestion::Stops).chain(locations.into_iter().map(Suggestion::Location))
            });
        in_turn.take(limit).collect()
    }

    /// Whether a text is an id, or the label of some stops.
    fn identifies(&self, timetable: &Timetable, text: &str) -> bool {
        timetable.find_stop(text.trim()).is_some() || self.by_label.contains_key(&name_key(text))
    }

    fn claim(&self, timetable: &Timetable, text: &str, fits: &[Fit]) -> Claim {
        let is_code = || !coded(timetable, text.trim()).is_empty();
        if self.identifies(timetable, text) || fits.iter().any(Fit::is_in_full) || is_code() {
            Claim::Name
        } else if fits.iter().any(|fit| fit.is_by_whole_words) || self.station_area(text, fits).is_some() {
            Claim::Words
        } else if fits.iter().any(Fit::is_well_typed) {
            Claim::Letters
        } else {
            Claim::Resemblance
        }
    }

    /// Whether the first of the `locations` is meant rather than the likeliest stop, which is at `stop`.
    fn prevails(&self, claim: Claim, text: &str, stop: Option<Position>, locations: &[Location]) -> bool {
        let Some(first) = locations.first().filter(|first| first.typing == Typing::Whole) else { return false };
        if is_bracketed(text) && first.is_called(text) && !self.by_label.contains_key(&name_key(text)) {
            return true;
        }
        let is_at_stop = |it: &Location| stop.is_some_and(|stop| stop.metres_to(it.position) <= AT_THE_LANDMARK);
        match (claim, &first.kind) {
            (Claim::Name, _) => false,
            (Claim::Words, LocationKind::Landmark(_)) => {
                !locations.iter().filter(|it| it.is_among_best).any(is_at_stop)
            }
            (Claim::Words, _) => first.is_mapped_address() || stop.is_none(),
            (Claim::Letters | Claim::Resemblance, _) => true,
        }
    }

    /// Finds the stops, the address, the street, the junction or the landmark that a text means.
    pub(crate) fn understand(&self, timetable: &Timetable, text: &str) -> Result<Meaning, PlaceError> {
        let reading = self.read(timetable, text);
        let is_certain = reading.as_ref().is_ok_and(|reading| reading.guess.is_none()) && !is_bracketed(text);
        let places = || reading.iter().flat_map(|reading| &reading.stops).filter_map(|&stop| self.place_of(stop));
        let is_unserved = reading.is_ok() && places().all(|place| place.busyness == 0);
        let stop = places().next().and_then(|place| place.position);
        let stops = reading.map(|it| Meaning { name: it.name, place: Place::Stops(it.stops), guess: it.guess });
        let Some(streets) = timetable.streets() else { return stops };
        if is_unserved && timetable.find_stop(text.trim()).is_none() {
            return self.instead_of_unserved(timetable, text).map_or(stops, Err);
        }
        if is_certain || self.identifies(timetable, text) {
            return stops;
        }
        let fits = self.lenient_fits(text.trim());
        let claim = self.claim(timetable, text, &fits);
        let stop = stop.or_else(|| self.suggest_stops(timetable, text, fits, 1, &[]).first()?.position);
        // Whoever names a stop should not wait for the addresses to be indexed.
        let may_yield = match claim {
            Claim::Name => false,
            Claim::Words => text.contains(|letter: char| letter.is_ascii_digit()) || has_landmark(streets, text),
            Claim::Letters | Claim::Resemblance => true,
        };
        if stops.is_ok() && !may_yield && !is_bracketed(text) {
            return stops;
        }
        let locations = self.locations(timetable, text, SUGGESTIONS + 1);
        let Some(first) = locations.first() else { return stops };
        let is_only_hope = claim == Claim::Resemblance
            && (first.typing == Typing::Part || (stops.is_err() && first.typing == Typing::WholeWithTypos));
        let best: Vec<&Location> = locations.iter().filter(|location| location.is_among_best).collect();
        if self.prevails(claim, text, stop, &locations) || (is_only_hope && (stops.is_err() || best.len() == 1)) {
            return match best[..] {
                [only] => {
                    Ok(Meaning { name: only.label.clone(), place: only.position.into(), guess: only.guess(text) })
                }
                _ => Err(PlaceError {
                    message: format!("{text:?} could be several places; give one of these names:{}", listed(&best)),
                }),
            };
        }
        let others = listed(&locations.iter().collect::<Vec<_>>());
        stops.map_err(|error| PlaceError { message: format!("{error}\nthese are no stops, but may be meant:{others}") })
    }

    /// Lists what else a text may mean, if it names a stop at which nothing calls and fits other places well.
    fn instead_of_unserved(&self, timetable: &Timetable, text: &str) -> Option<PlaceError> {
        self.locations(timetable, text, 1).first().filter(|location| location.typing <= Typing::Part)?;
        let others = self.suggest(timetable, text, SUGGESTIONS, &[]);
        let labels: String = others.iter().map(|other| format!("\n  {}", other.label())).collect();
        Some(PlaceError { message: format!("nothing calls at the stop {text:?}; did you mean one of these?{labels}") })
    }

    /// Finds the served place that is the shortest walk from a position, and that walk.
    pub(crate) fn nearest(&self, timetable: &Timetable, position: Position) -> Option<(&NamedPlace, Seconds)> {
        let walks = timetable
            .walks
            .near(position, WalkLimit::Radius(NEAREST_STOP), Heading::Towards, Steps::Taken)
            .map(|(stop, times)| (times.walk, stop));
        let (walk, stop) =
            walks.filter(|&(walk, stop)| timetable.walks.takes_calls[stop] && walk < Seconds::NEVER).min()?;
        Some((self.whole_of(stop)?, walk))
    }
}

fn is_bracketed(text: &str) -> bool {
    text.trim_end().ends_with(')')
}

/// Whether a text is the very name of a landmark, perhaps with its kind, as in `Newport station`. It needs no index.
fn has_landmark(streets: &Streets, text: &str) -> bool {
    let words = fold::plain_words(text);
    let letters = text.trim().chars().count();
    streets.landmarks().iter().any(|landmark| {
        let (name, kind) = (streets.name(landmark.name), streets.name(landmark.kind));
        let may_have_kind = words.last().is_some_and(|last| kind.ends_with(last.as_str()));
        let is_kind = |rest: &[String]| fold::plain_words(kind).ends_with(rest);
        (may_have_kind || name.chars().count().abs_diff(letters) <= 2)
            && words.strip_prefix(&fold::plain_words(name)[..]).is_some_and(is_kind)
    })
}

/// Writes a line for each of the first places.
fn listed(locations: &[&Location]) -> String {
    let line = |location: &&Location| format!("\n  {}  —  {}", location.label, location.describe());
    let more = (locations.len() > SUGGESTIONS).then(|| "\n  and more".to_owned());
    locations.iter().take(SUGGESTIONS).map(line).chain(more).collect()
}
