//! Judges how likely a feed is the one that people in a place ride.
//!
//! The catalogue has no word on this. Its boxes are stretched by stray stops, and its countries and municipalities are
//! often those of an outlying stop, so no one sign decides: each adds or takes points.

use super::bounds::Bounds;
use super::gazetteer::Entry;
use super::listing::{Listing, Status};
use super::names::{self, Names};
use crate::timetable::Position;

const TOWN_IN_TITLE: f64 = 2.0;
const FILED_UNDER_TOWN: f64 = 1.0;
const HAS_LIVE_DATA: f64 = 1.0;
const FOREIGN: f64 = -1.5;
const LONG_DISTANCE: f64 = -1.0;
const NICHE: f64 = -2.5;
const WITHOUT_BOX: f64 = -2.5;
/// For a place on the edge of the box.
const ON_EDGE: f64 = -3.0;
/// For each factor of ten, up to two, between the box and the size that such a town's network has.
const WRONG_SIZE: f64 = -1.5;
/// The box of a feed for a whole country or state costs no more than this.
const WHOLE_REGION: f64 = -3.2;

/// A town's centre is given to a hundredth of a degree, and people walk to the last stop.
const MARGIN_KILOMETRES: f64 = 2.5;
/// Beyond this, a position is no longer taken to be in the town nearest to it.
const TOWN_METRES: f64 = 20_000.0;
/// In square kilometres, a box that is larger than a city's region, and one that says nothing about any town in it.
const WIDE: f64 = 30_000.0;
const VAST: f64 = 100_000.0;
/// In a country with so few feeds, a wide one is most likely the national one.
const FEW_FEEDS: usize = 5;

/// Words for railways and coaches.
const LONG_DISTANCE_WORDS: &str = "rail railway railways train trains treni ferrovie chemins koleje comboios keretapi \
    renfe sncf trenitalia amtrak eurostar ouigo tgv flixbus blablacar greyhound megabus coach coaches intercity \
    interurbain trailways";
/// Words for services that few of a town's people use.
const NICHE_WORDS: &str = "shuttle shuttles flex ferry ferries cruises tour tours limo express commuter scolaire \
    scolastico tad university college hospital taxi";

/// The place that feeds are judged for.
pub(super) struct Spot<'a> {
    position: Position,
    entry: &'a Entry,
    is_in_town: bool,
    /// The names of its country and state, spaced.
    regions: Vec<String>,
    feeds_in_country: usize,
}

pub(super) struct Verdict {
    pub points: f64,
    /// Its box covers the place, but nothing says that it is one of the place's own.
    pub is_passing: bool,
}

/// What a listing's text says about a place.
struct Signs {
    names_town: bool,
    is_filed_under_town: bool,
    names_region: bool,
    is_in_country: bool,
    is_long_distance: bool,
    is_niche: bool,
}

impl<'a> Spot<'a> {
    pub fn new(position: Position, entry: &'a Entry, listings: &[Listing]) -> Self {
        let town = &entry.town;
        Self {
            position,
            entry,
            is_in_town: town.position.metres_to(position) <= TOWN_METRES,
            regions: town.state.iter().chain([&town.country]).map(|region| names::spaced(region.name)).collect(),
            feeds_in_country: listings.iter().filter(|listing| listing.area.country == town.country.code).count(),
        }
    }

    /// `None` if the feed has nothing to do with the place.
    pub fn judge(&self, listing: &Listing, names: &Names) -> Option<Verdict> {
        let Some(bounds) = listing.area.bounds else { return self.judge_by_text(listing, names) };
        if bounds.kilometres_to(self.position) > MARGIN_KILOMETRES {
            return None;
        }
        let signs = self.signs(listing, names);
        let points = signs.points() + own_points(listing);
        let size = bounds.square_kilometres();
        if size <= WIDE {
            return Some(Verdict { points: points + self.box_points(bounds), is_passing: false });
        }
        let is_general = !signs.is_long_distance && !signs.is_niche;
        if is_general && self.is_for_whole_region(listing, names, &signs) {
            return Some(Verdict { points: points + self.box_points(bounds).max(WHOLE_REGION), is_passing: false });
        }
        let is_well_inside = size <= VAST && signs.is_in_country && bounds.off_centre(self.position) <= 0.8;
        let is_own = is_general && (signs.names_town || signs.is_filed_under_town || is_well_inside);
        Some(Verdict { points: points + self.box_points(bounds), is_passing: !is_own })
    }

    fn judge_by_text(&self, listing: &Listing, names: &Names) -> Option<Verdict> {
        let town = &self.entry.town;
        let subdivision = &listing.area.subdivision;
        // Without a box, only the state tells one Springfield from another.
        let is_elsewhere = |state: &str| !subdivision.is_empty() && names::spaced(subdivision) != names::spaced(state);
        if listing.area.country != town.country.code || town.state.is_some_and(|state| is_elsewhere(state.name)) {
            return None;
        }
        let signs = self.signs(listing, names);
        let points = signs.points() + own_points(listing) + WITHOUT_BOX;
        (signs.names_town || signs.is_filed_under_town).then_some(Verdict { points, is_passing: false })
    }

    fn signs(&self, listing: &Listing, names: &Names) -> Signs {
        let town_names = if self.is_in_town { &self.entry.names[..] } else { &[] };
        let is_in_country = listing.area.country == self.entry.town.country.code;
        let has_any = |words: &str| words.split(' ').any(|word| has_words(&names.title, word));
        Signs {
            names_town: town_names.iter().any(|name| mentions(&names.title, &name.phrase)),
            is_filed_under_town: is_in_country
                && town_names.iter().any(|name| has_words(&names.municipality, &name.phrase)),
            names_region: self.regions.iter().any(|region| names.title.contains(region)),
            is_in_country,
            is_long_distance: has_any(LONG_DISTANCE_WORDS),
            is_niche: has_any(NICHE_WORDS),
        }
    }

    fn is_for_whole_region(&self, listing: &Listing, names: &Names, signs: &Signs) -> bool {
        let is_aggregate = names.title.contains(" aggregate") && listing.area.municipality.is_empty();
        signs.names_region || (signs.is_in_country && (is_aggregate || self.feeds_in_country <= FEW_FEEDS))
    }

    fn box_points(&self, bounds: Bounds) -> f64 {
        let usual_size = (f64::from(self.entry.town.population) / 500.0).clamp(150.0, 3000.0);
        let factors_of_ten = (bounds.square_kilometres() / usual_size).log10().abs().min(2.0);
        WRONG_SIZE * factors_of_ten + ON_EDGE * bounds.off_centre(self.position).powi(2)
    }
}

impl Signs {
    fn points(&self) -> f64 {
        let signs = [
            (self.names_town, TOWN_IN_TITLE),
            (self.is_filed_under_town, FILED_UNDER_TOWN),
            (!self.is_in_country && !self.names_region, FOREIGN),
            (self.is_long_distance, LONG_DISTANCE),
            (self.is_niche, NICHE),
        ];
        signs.into_iter().filter(|&(holds, _)| holds).map(|(_, points)| points).sum()
    }
}

/// The points that a feed has in any place.
fn own_points(listing: &Listing) -> f64 {
    let for_status = match listing.status {
        Status::Active => 0.0,
        Status::Future => -0.3,
        Status::Inactive => -1.2,
        Status::Development => -2.0,
    };
    if listing.live.is_empty() { for_status } else { for_status + HAS_LIVE_DATA }
}

fn has_words(spaced: &str, phrase: &str) -> bool {
    spaced.contains(&format!(" {phrase} "))
}

/// Operators bend and join a town's name, as in `Wiener Linien` and `Transperth`. A short name is in too many words.
fn mentions(spaced: &str, town: &str) -> bool {
    match town.len() {
        ..=3 => has_words(spaced, town),
        4 => spaced.contains(&format!(" {town}")),
        _ => spaced.contains(town),
    }
}
