//! From what a user typed to the one place meant.

use super::PlaceIndex;
use super::grouping::{self, name_key};
use super::named::PlaceId;
use super::names::Fit;
use crate::timetable::{Place, StopId, StopKind, Timetable};

const SUGGESTIONS: usize = 8;

/// Text that names no place, or several. Its message lists the likeliest, each with an id.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PlaceError {
    message: String,
}

impl PlaceIndex {
    /// Finds the place that `text` means: a GTFS id, else a name, else a stop code, else the one name that fits best.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// let station = places.resolve(&timetable, "hauptbahnhof aurach")?;
    /// assert_eq!(station, timetable.find_stop("aurach-hauptbahnhof").unwrap().into());
    ///
    /// let error = places.resolve(&timetable, "aurach").unwrap_err();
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
        if let Some(stop) = timetable.find_stop(text).or_else(|| timetable.find_stop(text.trim())) {
            return Ok(stop.into());
        }
        let fits = self.names.fits(text);
        let best = fits.iter().filter_map(|fit| fit.grade).filter(|grade| grade.is_decisive()).min();
        let mut best_fits: Vec<Fit> = fits.iter().filter(|fit| best.is_some() && fit.grade == best).copied().collect();
        if let Some(place) = self.bearing(timetable, text, &best_fits) {
            return Ok(place);
        }
        let coded: Vec<StopId> = timetable.stops().filter(|(_, stop)| stop.code == text).map(|(id, _)| id).collect();
        let is_one_place = coded.iter().all(|&stop| self.of_stop[stop] == self.of_stop[coded[0]]);
        if !text.is_empty() && !coded.is_empty() && is_one_place {
            return Ok(Place::Stops(coded));
        }
        if best_fits.iter().any(|fit| self.places[fit.place].busyness > 0) {
            best_fits.retain(|fit| self.places[fit.place].busyness > 0);
        }
        let message = match self.ranked(best_fits, usize::MAX, &[])[..] {
            [place] => return Ok(self.places[place].place()),
            [] => {
                let resembling = if fits.is_empty() { self.names.near_misses(text) } else { fits };
                match self.listed(timetable, &self.ranked(resembling, SUGGESTIONS, &[])) {
                    list if list.is_empty() => format!("no stop is called {text:?} in {}", timetable.name()),
                    list => {
                        format!("no stop is called {text:?} in {}; did you mean one of these?{list}", timetable.name())
                    }
                }
            }
            ref several => format!(
                "{text:?} could be {} places; give more of the name, or an id:{}",
                several.len(),
                self.listed(timetable, several)
            ),
        };
        Err(PlaceError { message })
    }

    /// Finds the stops that bear exactly this name, if they hang together. Namesakes without service do not count.
    fn bearing(&self, timetable: &Timetable, text: &str, fits: &[Fit]) -> Option<Place> {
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
        if groups.len() == 1 { groups.pop().map(Place::Stops) } else { None }
    }

    /// Writes a line for each of the first places.
    fn listed(&self, timetable: &Timetable, places: &[PlaceId]) -> String {
        let line = |&place: &PlaceId| {
            let place = &self.places[place];
            format!("\n  {}  ({})  id {}", place.name, place.service(timetable, 5), place.ids(timetable, 3))
        };
        let more = (places.len() > SUGGESTIONS).then(|| format!("\n  and {} more", places.len() - SUGGESTIONS));
        places.iter().take(SUGGESTIONS).map(line).chain(more).collect()
    }
}
