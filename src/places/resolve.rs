//! From what a user typed to the one place meant.

use super::grouping::{self, name_key};
use super::guess::Guess;
use super::likeness::Tolerance;
use super::named::{Extent, NamedPlace, PlaceId};
use super::names::{Fit, NameKind};
use super::search::{coded, first_different};
use super::{PlaceIndex, common_name, junctions, towns};
use crate::timetable::{Place, StopId, StopKind, Timetable};

pub(super) const SUGGESTIONS: usize = 8;
/// A suggestion's description has up to so many bytes.
const DESCRIPTION_LENGTH: usize = 56;
/// A remark names up to so many parts of a place.
const NAMED_PARTS: usize = 4;
/// A place stands for its neighbours within so many metres if it has so many times their calls.
const NEIGHBOURHOOD: f64 = 1000.0;
const DOMINANCE: u64 = 5;

/// What a text was taken to mean.
#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the program says what it has found"))]
pub(crate) struct Reading {
    pub stops: Vec<StopId>,
    pub name: String,
    /// What the user must be told, if the text may not mean what they think.
    pub guess: Option<Guess>,
}

/// Text that names no place, or several. Its message lists the likeliest, each with an id.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PlaceError {
    pub(super) message: String,
}

impl PlaceIndex {
    /// Finds the place that `text` means: a GTFS id, else a name, else a stop code, else the one name that fits best.
    ///
    /// A terminal's name means all its bays, a town's its main station or else all its stations, and two streets mean
    /// the stops at their junction.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// let station = places.resolve(&timetable, "hauptbahnhof aurach")?;
    /// assert_eq!(station, timetable.find_stop("aurach-hauptbahnhof").unwrap().into());
    ///
    /// let error = places.resolve(&timetable, "aurach h").unwrap_err();
    /// assert!(error.to_string().contains("Aurach Hbf"));
    /// # Ok::<(), anyday::places::PlaceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// It fails if no place fits the text, or several fit equally well. The message lists the likeliest.
    ///
    /// # Panics
    ///
    /// It may panic if `timetable` is not the one that the index was made from.
    pub fn resolve(&self, timetable: &Timetable, text: &str) -> Result<Place, PlaceError> {
        self.read(timetable, text).map(|reading| Place::Stops(reading.stops))
    }

    /// Resolves `text`, and says whether that took a guess.
    pub(crate) fn read(&self, timetable: &Timetable, text: &str) -> Result<Reading, PlaceError> {
        let certain = |stops: Vec<StopId>| match self.place_with(&stops) {
            Some(place) if !place.stations.is_empty() => Ok(self.reading(text, place, false)),
            _ => Ok(Reading { name: self.name_of(timetable, &stops), stops, guess: None }),
        };
        if let Some(stop) = timetable.find_stop(text).or_else(|| timetable.find_stop(text.trim())) {
            return certain(vec![stop]);
        }
        let labelled = self.by_label.get(&name_key(text)).map(|&place| &self.places[place]);
        if let Some(place) = labelled.filter(|place| place.is_qualified() || place.extent == Extent::Terminal) {
            return certain(place.stops.clone());
        }
        let strict = best(&self.names.fits(text, Tolerance::Strict));
        if let Some(stops) = self.bearing(timetable, text, &strict) {
            return certain(self.with_bays(text, stops));
        }
        let coded = coded(timetable, text);
        if !coded.is_empty() && coded.iter().all(|&stop| self.of_stop[stop] == self.of_stop[coded[0]]) {
            return certain(coded);
        }
        if let Some(place) = labelled {
            return certain(place.stops.clone());
        }
        self.read_loosely(timetable, text, strict)
    }

    /// Returns the label of the place that has exactly these stops, or else what they have in common.
    pub(crate) fn name_of(&self, timetable: &Timetable, stops: &[StopId]) -> String {
        self.place_with(stops).map_or_else(|| common_name(timetable, stops), |place| place.label.clone())
    }

    /// Takes the best fits of a strict search. A place that stands out among those wins unless it needs a typo.
    fn read_loosely(&self, timetable: &Timetable, text: &str, strict: Vec<Fit>) -> Result<Reading, PlaceError> {
        let fits = self.lenient_fits(text);
        if let Some(area) = self.area(text, &fits) {
            return Ok(self.reading(text, &area, true));
        }
        let (strict, lenient) = (self.served(strict), self.served(best(&fits)));
        let is_clear = strict.first().is_some_and(|first| {
            let is_bettered = !first.is_well_typed() && lenient.first().is_some_and(Fit::is_well_typed);
            strict.iter().all(|fit| fit.place == first.place) && !is_bettered
        });
        let candidates = if is_clear { strict } else { lenient };
        let is_guess = !candidates.iter().any(Fit::is_in_full);
        let tied = first_different(self.ranked(candidates.clone(), &[]), usize::MAX);
        if let Some(place) = self.covering(&tied) {
            let whole = self.whole(place);
            let fits_as_well =
                |fit: &Fit| fit.place == whole && fit.grade.is_some() && fit.grade <= candidates[0].grade;
            let has_its_name = name_key(&self.places[whole].name) == name_key(&self.places[place].name);
            let meant = if has_its_name || fits.iter().any(fits_as_well) { whole } else { place };
            return Ok(self.main_station_or_whole(text, meant, is_guess));
        }
        // A station's own name says more than that of another's entrance.
        let own = candidates.iter().filter(|fit| fit.kind != NameKind::OfPart);
        let by_own_name = first_different(own.clone().map(|fit| fit.place), usize::MAX);
        let at_corner = own.filter(|fit| fit.is_by_whole_words && !fit.says_more).map(|fit| fit.place);
        let at_corner = if junctions::joins_streets(text) { at_corner.collect() } else { Vec::new() };
        let likeliest = self.covering(&by_own_name).or_else(|| self.covering(&at_corner));
        let mut likeliest = likeliest.or_else(|| towns::main_stop(text, &by_own_name, &self.places));
        if likeliest.is_none() && candidates.iter().all(|fit| fit.is_by_whole_words) {
            likeliest = self.town_around(&by_own_name).or_else(|| self.dominant(&by_own_name));
        }
        match likeliest {
            Some(place) => Ok(self.main_station_or_whole(text, self.whole(place), true)),
            None if tied.is_empty() => Err(self.unknown(timetable, text, fits)),
            None => Err(self.ambiguous(timetable, text, &tied)),
        }
    }

    /// Reads a town as its main station, if it has one and the text does not ask for more, and any other place as it
    /// is.
    fn main_station_or_whole(&self, text: &str, place: PlaceId, is_guess: bool) -> Reading {
        match self.main_station(place) {
            Some(main) if !towns::asks_for_all(text) => {
                let mut reading = self.reading(text, &self.places[main], true);
                if let Some(guess) = &mut reading.guess {
                    guess.detail += &format!("; for any of the town's stations, say {:?}", self.places[place].label);
                }
                reading
            }
            _ => self.reading(text, &self.places[place], is_guess),
        }
    }

    fn reading(&self, text: &str, place: &NamedPlace, is_guess: bool) -> Reading {
        let guess = |meant: String, detail: String| Some(Guess { typed: text.trim().to_owned(), meant, detail });
        let parts = || listing(place.parts.iter().map(|&part| self.places[part].name.trim()).collect());
        let guess = match place.extent {
            Extent::Town => guess(place.label.clone(), parts()),
            Extent::Area => guess(format!("{} places", place.parts.len()), parts()),
            _ if !place.stations.is_empty() => {
                let labels = place.stations.iter().map(|&station| self.places[station].label.as_str());
                guess(format!("{} stations", place.stations.len()), listing(labels.collect()))
            }
            _ if is_guess => guess(place.label.clone(), String::new()),
            _ => None,
        };
        Reading { stops: place.stops.clone(), name: place.label.clone(), guess }
    }

    /// Returns the one of several neighbouring stations that has nearly all their service.
    fn dominant(&self, places: &[PlaceId]) -> Option<PlaceId> {
        let id = places.iter().copied().max_by_key(|&place| self.places[place].busyness)?;
        let busiest = &self.places[id];
        let others = || places.iter().filter(|&&other| other != id).map(|&other| &self.places[other]);
        let is_clear = busiest.busyness > DOMINANCE * others().map(|other| other.busyness).sum::<u64>();
        (is_clear && busiest.has_trains() && others().all(|other| other.is_within(NEIGHBOURHOOD, busiest)))
            .then_some(id)
    }

    /// Drops the places without service, unless none has any.
    pub(super) fn served(&self, mut fits: Vec<Fit>) -> Vec<Fit> {
        if fits.iter().any(|fit| self.places[fit.place].busyness > 0) {
            fits.retain(|fit| self.places[fit.place].busyness > 0);
        }
        fits
    }

    /// Returns the one of `places` that is, or gathers, all the others.
    fn covering(&self, places: &[PlaceId]) -> Option<PlaceId> {
        let covers = |whole: PlaceId, place: PlaceId| {
            let (own, parts) = (&self.places[place].parts, &self.places[whole].parts);
            place == whole || parts.contains(&place) || (!own.is_empty() && own.iter().any(|part| parts.contains(part)))
        };
        let largest = places.iter().copied().max_by_key(|&place| self.places[place].parts.len())?;
        places.iter().all(|&place| covers(largest, place)).then_some(largest)
    }

    /// Adds the bays to the stops that bear a terminal's own name.
    fn with_bays(&self, name: &str, mut stops: Vec<StopId>) -> Vec<StopId> {
        let mut wholes = stops.iter().filter_map(|&stop| self.whole_of(stop));
        let terminal = wholes.find(|whole| whole.extent == Extent::Terminal && name_key(&whole.name) == name_key(name));
        if let Some(terminal) = terminal {
            stops.retain(|stop| !terminal.stops.contains(stop));
            stops.splice(..0, terminal.stops.iter().copied());
        }
        stops
    }

    /// Finds the stops that bear exactly this name, if they hang together. Namesakes without service do not count.
    fn bearing(&self, timetable: &Timetable, text: &str, fits: &[Fit]) -> Option<Vec<StopId>> {
        let name = name_key(text);
        let stops = fits.iter().flat_map(|fit| &self.places[fit.place].stops);
        let bears_it = |stop: &StopId| name_key(&timetable.stop(*stop).name) == name;
        // A platform counts by itself only where its station has another name.
        let mut bearers: Vec<StopId> = stops
            .flat_map(|stop| match timetable.stop(*stop).kind {
                StopKind::Station if !bears_it(stop) => timetable.platforms(*stop),
                _ => vec![*stop],
            })
            .filter(bears_it)
            .collect();
        bearers.sort();
        bearers.dedup();
        let mut groups = grouping::clusters(timetable, &bearers);
        if groups.len() > 1 {
            groups.retain(|group| group.iter().any(|&stop| self.place_of(stop).is_some_and(|at| at.busyness > 0)));
        }
        if groups.len() == 1 { groups.pop() } else { None }
    }

    fn unknown(&self, timetable: &Timetable, text: &str, fits: Vec<Fit>) -> PlaceError {
        let resembling = if fits.is_empty() { self.names.near_misses(text) } else { fits };
        let mut message = format!("no stop is called {text:?} in {}", timetable.name());
        if timetable.streets().is_some_and(|streets| streets.about().times_changes) {
            message += ", and no address or landmark on its street map";
        }
        if !resembling.is_empty() {
            message += "; did you mean one of these?";
            message += &self.listed(timetable, &first_different(self.ranked(resembling, &[]), SUGGESTIONS));
        }
        PlaceError { message }
    }

    fn ambiguous(&self, timetable: &Timetable, text: &str, places: &[PlaceId]) -> PlaceError {
        let list = self.listed(timetable, places);
        PlaceError {
            message: format!("{text:?} could be {} places; give one of these names, or an id:{list}", places.len()),
        }
    }

    /// Writes a line for each of the first places.
    fn listed(&self, timetable: &Timetable, places: &[PlaceId]) -> String {
        let line = |&place: &PlaceId| {
            let place = &self.places[place];
            let description = self.describe(place, |text| text.len() <= DESCRIPTION_LENGTH);
            let ids = if matches!(place.extent, Extent::OneName | Extent::Station) {
                format!(" · id {}", place.ids(timetable, 2))
            } else {
                String::new()
            };
            format!("\n  {}  —  {description}{ids}", place.label)
        };
        let more = (places.len() > SUGGESTIONS).then(|| format!("\n  and {} more", places.len() - SUGGESTIONS));
        places.iter().take(SUGGESTIONS).map(line).chain(more).collect()
    }
}

/// Words the parts of a place, to follow its name. A name may have a comma of its own.
fn listing(mut names: Vec<&str>) -> String {
    let separator = if names.iter().any(|name| name.contains(',')) { "; " } else { ", " };
    let more = names.split_off(names.len().min(NAMED_PARTS)).len();
    let last = if more == 0 { names.pop().unwrap_or_default().to_owned() } else { format!("{more} more") };
    format!(": {} and {last}", names.join(separator))
}

/// Keeps the fits of the best grade that is enough to act on.
pub(super) fn best(fits: &[Fit]) -> Vec<Fit> {
    let best = fits.iter().filter_map(|fit| fit.grade).filter(|grade| grade.is_decisive()).min();
    fits.iter().filter(|fit| best.is_some() && fit.grade == best).copied().collect()
}
