//! The places that fit a text, in the order in which they are listed.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grouping::name_key;
use super::likeness::Tolerance;
use super::named::{NamedPlace, PlaceId};
use super::names::{Fit, NameKind};
use super::{PlaceIndex, fold, junctions, towns, vocabulary};
use crate::timetable::{StopId, Timetable};

/// What a town's main station is worth in a list, in points of [`Fit::cost`].
const MAIN_STATION_BONUS: f32 = 1.5;
/// An id or a code of up to so many bytes is more likely the start of a name.
const SHORT_ID: usize = 3;
/// The letters in an airport's code, and the most in a name that so few can stand for.
const AIRPORT_CODE: usize = 3;
const ABBREVIATED_NAME: usize = 9;

impl PlaceIndex {
    /// Finds up to `limit` places, ranked by how well they fit `text` and how busy they are.
    ///
    /// Blank text gives the busiest.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let timetable = anyday::demo::timetable(date);
    /// # let places = anyday::places::PlaceIndex::new(&timetable);
    /// let found = places.search("kurhaus firneg", 5);
    /// assert_eq!(found[0].name, "Firnegg, Kurhaus");
    /// ```
    pub fn search(&self, text: &str, limit: usize) -> Vec<&NamedPlace> {
        if text.trim().is_empty() {
            return self.places().iter().take(limit).collect();
        }
        let ranked = self.ranked(self.names.fits(text, Tolerance::Strict), &[]);
        first_different(ranked, limit).into_iter().map(|place| &self.places[place]).collect()
    }

    /// Lists up to `limit` places for a person to choose from: also terminals, towns and junctions, and the places of
    /// an id or a code. Those of the `recent` stops come first, in that order, unless a name was typed in full.
    /// `fits` are the text's [`lenient_fits`](Self::lenient_fits).
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the program lists places"))]
    pub(super) fn suggest_stops(
        &self,
        timetable: &Timetable,
        text: &str,
        fits: Vec<Fit>,
        limit: usize,
        recent: &[StopId],
    ) -> Vec<Cow<'_, NamedPlace>> {
        let text = text.trim();
        let recent: Vec<PlaceId> =
            recent.iter().filter_map(|&stop| self.of_stop[stop]).map(|place| self.whole(place)).collect();
        let borrowed = |places: Vec<PlaceId>| places.into_iter().map(|place| Cow::Borrowed(&self.places[place]));
        if text.is_empty() {
            let busiest = self.places.ids().take(self.places().len());
            return borrowed(first_different(recent.into_iter().chain(busiest), limit)).collect();
        }
        let area = self.area(text, &fits);
        let labelled = self
            .by_label
            .get(&name_key(text))
            .copied()
            .filter(|&place| self.places[place].busyness > 0 || self.places[place].is_qualified());
        let stops = timetable.find_stop(text).into_iter().chain(coded(timetable, text));
        let identified: Vec<PlaceId> = stops.filter_map(|stop| self.of_stop[stop]).collect();
        let may_be_name = text.len() <= SHORT_ID && fits.iter().any(Fit::is_well_typed);
        let mut ranked = self.ranked(fits, &recent);
        // A short id yields to the first few names, but stays in the list.
        let before = if may_be_name { limit.saturating_sub(identified.len()).min(SHORT_ID) } else { 0 };
        let first: Vec<PlaceId> = labelled.into_iter().chain(ranked.by_ref().take(before)).chain(identified).collect();
        let is_for_all = towns::asks_for_all(text);
        let with_kin = first.into_iter().chain(ranked).flat_map(|place| {
            let main = if is_for_all { None } else { self.main_station(place) };
            main.into_iter().chain([place]).chain(self.places[place].stations.iter().copied())
        });
        let mut places: Vec<_> = borrowed(first_different(with_kin, limit)).collect();
        if let Some(area) = area {
            places.retain(|place| *place != area);
            // What is typed as it is listed stays first.
            places.insert(usize::from(labelled.is_some()).min(places.len()), area);
            places.truncate(limit);
        }
        places
    }

    /// Finds the station with the stops around it, or the junction, that a text describes.
    pub(super) fn area(&self, text: &str, fits: &[Fit]) -> Option<Cow<'_, NamedPlace>> {
        // A name in full, with its punctuation, is no description.
        if !self.by_label.contains_key(&name_key(text))
            && let Some(area) = self.station_area(text, fits)
        {
            return Some(area);
        }
        junctions::find(text, fits, &self.places).map(Cow::Owned)
    }

    /// Three letters occur in many a long name by chance, and are more likely an airport's code, which feeds lack.
    fn prefer_airports(&self, text: &str, resembling: &mut Vec<Fit>) {
        let code = text.trim().to_ascii_lowercase();
        if code.len() != AIRPORT_CODE || !code.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return;
        }
        let named = vocabulary::AIRPORTS.iter().flat_map(|word| self.names.fits(word, Tolerance::Strict));
        let airports: Vec<Fit> = named.filter(|fit| fit.is_by_whole_words && fit.kind != NameKind::OfPart).collect();
        if !airports.is_empty() {
            resembling.retain(|fit| {
                let name = fold::plain_words(&self.places[fit.place].name).concat();
                fit.kind != NameKind::OfPart && name.len() <= ABBREVIATED_NAME && name.starts_with(&code[..1])
            });
            resembling.extend(airports.iter().map(|fit| Fit::resemblance(fit.place, 0.0)));
        }
    }

    /// Finds all that fits, terminals and towns included.
    pub(super) fn lenient_fits(&self, text: &str) -> Vec<Fit> {
        let mut fits = self.names.fits(text, Tolerance::Lenient);
        fits.extend(self.gathering_names.fits(text, Tolerance::Lenient));
        // The words in brackets would only be noise where a name fits.
        if !fits.iter().any(Fit::is_well_typed) {
            fits.extend(self.labels.fits(text, Tolerance::Lenient).into_iter().filter(Fit::is_well_typed));
        }
        if fits.iter().any(Fit::is_well_typed) {
            fits.retain(|fit| fit.grade.is_some());
        } else if !fits.is_empty() && fits.iter().all(|fit| fit.grade.is_none()) {
            self.prefer_airports(text, &mut fits);
        }
        for fit in fits.iter_mut().filter(|fit| self.main_stations.contains(&fit.place)) {
            fit.cost -= MAIN_STATION_BONUS;
        }
        fits
    }

    /// Gives the places of `fits`, best first. A place comes once for each of its fits.
    pub(super) fn ranked(&self, fits: Vec<Fit>, recent: &[PlaceId]) -> impl Iterator<Item = PlaceId> + use<> {
        let rank = |fit: Fit| {
            let busyness = self.places[fit.place].busyness;
            let well_typed = fit.grade.filter(|grade| grade.typos == 0);
            let in_full = well_typed.filter(|grade| busyness > 0 && !grade.is_partial);
            let age = well_typed.and_then(|_| recent.iter().position(|&place| place == fit.place));
            let cost = fit.cost - (1.0 + busyness as f32).log2() / 2.0;
            Reverse(((in_full.is_none(), in_full), age.unwrap_or(usize::MAX), (cost * 1024.0) as i32, fit.place))
        };
        // A heap, since one typed letter fits a large share of all names and only the first few are wanted.
        let mut heap: BinaryHeap<_> = fits.into_iter().map(rank).collect();
        std::iter::from_fn(move || heap.pop()).map(|rank| rank.0.3)
    }
}

/// Lists the stops that have `text` as the code on their sign.
pub(super) fn coded(timetable: &Timetable, text: &str) -> Vec<StopId> {
    timetable.stops().filter(|(_, stop)| !text.is_empty() && stop.code == text).map(|(id, _)| id).collect()
}

pub(super) fn first_different(places: impl Iterator<Item = PlaceId>, limit: usize) -> Vec<PlaceId> {
    let mut seen = rustc_hash::FxHashSet::default();
    places.filter(|&place| seen.insert(place)).take(limit).collect()
}
