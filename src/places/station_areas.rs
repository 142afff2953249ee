//! `Zug Bahnhof`: the station `Zug`, with the stops around it that are named after it.

use std::borrow::Cow;

use super::likeness::Tolerance;
use super::named::{Extent, NamedPlace, PlaceId};
use super::names::Fit;
use super::resolve::best;
use super::search::first_different;
use super::{PlaceIndex, fold, junctions, vocabulary};

/// A station's stops lie this close to it, in metres.
const RADIUS: f64 = 400.0;

impl PlaceIndex {
    /// Reads a station's name beside a word for a station. The area is named as it was typed, so that its name means
    /// it again.
    pub(super) fn station_area(&self, text: &str, fits: &[Fit]) -> Option<Cow<'_, NamedPlace>> {
        let station = &self.places[self.station_in(text)?];
        let is_named_after_it = |id: PlaceId, place: &NamedPlace| {
            fold::plain_words(&place.name).iter().any(|word| vocabulary::speaks_of_station(word))
                || fits.iter().any(|fit| fit.place == id && fit.is_well_typed())
        };
        let served = self.places.entries().filter(|(_, place)| place.extent == Extent::OneName && place.busyness > 0);
        let (own, others): (Vec<_>, Vec<_>) = served.partition(|(_, place)| station.stops.contains(&place.stops[0]));
        let beside =
            others.iter().filter(|(id, place)| place.is_within(RADIUS, station) && is_named_after_it(*id, place));
        let parts: Vec<PlaceId> = own.iter().chain(beside).map(|&(id, _)| id).collect();
        // A text that fits one place best keeps meaning it. A town fits only by the `stations` in its label.
        for fits in [&self.names.fits(text, Tolerance::Strict), fits] {
            let fitting = first_different(self.served(best(fits)).iter().map(|fit| fit.place), 2);
            if let [only] = fitting[..]
                && !parts.contains(&only)
                && self.places[only].extent != Extent::Town
            {
                return None;
            }
        }
        if parts.len() == own.len() {
            return Some(Cow::Borrowed(station));
        }
        Some(Cow::Owned(NamedPlace::gathering(&junctions::capitalised(text), Extent::Area, parts, &self.places)))
    }

    /// Finds the station whose whole name is the text without its word for a station.
    fn station_in(&self, text: &str) -> Option<PlaceId> {
        let mut words = fold::plain_words(text);
        let index = words.iter().position(|word| vocabulary::is_railway_station(word))?;
        let is_linked = words.get(index + 1).is_some_and(|word| vocabulary::is_link(word));
        words.drain(index..=index + usize::from(is_linked));
        let mut fits = best(&self.lenient_fits(&words.join(" ")));
        fits.retain(|fit| fit.is_in_full() && self.places[fit.place].has_trains());
        // A station that bears its town's name keeps it.
        let (towns, stations): (Vec<_>, Vec<_>) =
            fits.iter().map(|fit| self.whole(fit.place)).partition(|&id| self.places[id].extent == Extent::Town);
        match (&first_different(stations.into_iter(), 2)[..], towns.first()) {
            (&[station], _) => Some(station),
            ([], Some(&town)) => self.main_station(town),
            _ => None,
        }
    }
}
