//! The catalogue's feeds, and what a search of it found, in words.

use crate::app::text::format;
use crate::feeds::catalogue::{Found, KeyNeed, Listing, LiveKind, Meaning, Status, Town, country_name};

pub(crate) const CREDIT: &str = "Feeds: Mobility Database (CC0). Towns: GeoNames (CC BY 4.0).";

const MOST_NAMESAKES: usize = 3;
/// Beyond so many kilometres across, the region and the country in which the catalogue files a feed are mostly those of
/// some outlying stop.
const WIDEST_REGION: f64 = 1000.0;
const WIDEST_COUNTRY: f64 = 2500.0;

/// Parts of the URLs of well-known licences, with their short names. The first that fits counts.
const LICENCES: [(&str, &str); 10] = [
    ("creativecommons.org/publicdomain/zero/", "CC0"),
    ("creativecommons.org/licenses/by/", "CC BY"),
    ("creativecommons.org/licenses/by-sa/", "CC BY-SA"),
    ("creativecommons.org/licenses/by-nd/", "CC BY-ND"),
    ("creativecommons.org/licenses/by-nc/", "CC BY-NC"),
    ("creativecommons.org/licenses/by-nc-sa/", "CC BY-NC-SA"),
    ("opendatacommons.org/licenses/odbl", "ODbL"),
    ("opendatacommons.org/licenses/by", "ODC-By"),
    ("data.gouv.fr/pages/legal/licences/etalab", "Licence Ouverte"),
    ("nationalarchives.gov.uk/doc/open-government-licence", "Open Government Licence"),
];

/// The operator, and the feed's name if it adds anything.
pub(crate) fn title(listing: &Listing) -> String {
    if listing.operator.contains(&listing.name) {
        listing.operator.clone()
    } else {
        format!("{} – {}", listing.operator, listing.name)
    }
}

/// `Illinois, United States, 45 km across`. The catalogue's municipality is left out, since it is often that of an
/// outlying stop, unless there is no box to give a size.
pub(crate) fn area(listing: &Listing) -> String {
    let area = &listing.area;
    let municipality = if area.bounds.is_some() { "" } else { &area.municipality };
    let size = area.bounds.map(|bounds| format!("{:.0} km across", bounds.kilometres_across().max(1.0)));
    let spans = |kilometres: f64| area.bounds.is_some_and(|bounds| bounds.kilometres_across() > kilometres);
    let subdivision = if spans(WIDEST_REGION) { "" } else { &area.subdivision };
    let country = if spans(WIDEST_COUNTRY) { "" } else { country_name(&area.country).unwrap_or(&area.country) };
    let mut parts = vec![municipality, subdivision, country, size.as_deref().unwrap_or_default()];
    parts.retain(|part| !part.is_empty());
    parts.dedup();
    if parts.is_empty() { "area not stated".to_owned() } else { parts.join(", ") }
}

/// What a status other than active means for a rider.
pub(crate) fn warning(status: Status) -> Option<&'static str> {
    match status {
        Status::Active => None,
        Status::Inactive => Some("inactive: its timetable may have run out"),
        Status::Future => Some("future: its timetable may not have begun"),
        Status::Development => Some("in development: not meant for riders yet"),
    }
}

/// `live delays, vehicles and alerts`, or `no live data`.
pub(crate) fn live(listing: &Listing) -> String {
    if listing.live.is_empty() {
        return "no live data".to_owned();
    }
    let word = |kind| match kind {
        LiveKind::TripUpdates => "delays",
        LiveKind::Vehicles => "vehicles",
        LiveKind::Alerts => "alerts",
    };
    let kinds: Vec<&str> = listing.live_kinds().into_iter().map(word).collect();
    let kinds = if kinds.is_empty() { "data".to_owned() } else { format::list(&kinds, "and") };
    let keys = match listing.live.iter().filter(|source| source.key.is_some()).count() {
        0 => "",
        count if count == listing.live.len() => " (with a key)",
        _ => " (some with a key)",
    };
    format!("live {kinds}{keys}")
}

pub(crate) fn key(need: &KeyNeed) -> String {
    match &need.where_to_get {
        Some(url) => format!("its publisher asks for a key, from {url}"),
        None => "its publisher asks for a key".to_owned(),
    }
}

/// `licence CC BY`, or with the URL if it is not a well-known one.
pub(crate) fn licence(listing: &Listing) -> String {
    let Some(url) = &listing.licence else { return "no licence stated".to_owned() };
    let known = LICENCES.iter().find(|(part, _)| url.contains(part));
    format!("licence {}", known.map_or(url.as_str(), |(_, name)| name))
}

/// `Portland, Oregon, United States`.
pub(crate) fn town(town: &Town) -> String {
    let regions = town.state.iter().chain([&town.country]).map(|region| region.name);
    std::iter::once(town.name.as_str()).chain(regions).collect::<Vec<_>>().join(", ")
}

/// Says what the text was taken for, and whether anything was found.
pub(crate) fn headline(found: &Found, text: &str) -> String {
    let text = text.trim();
    let place = match (&found.meaning, found.feeds.is_empty()) {
        (Meaning::Town { town: taken, .. }, _) => town(taken),
        (Meaning::Position(position), _) => format!("{:.4},{:.4}", position.latitude, position.longitude),
        (Meaning::Name, false) => return format!("Feeds that match {text:?}"),
        (Meaning::Name, true) => {
            return format!("No town, operator or feed is called {text:?}. Try a larger town nearby, or a position.");
        }
        (Meaning::Id, _) => return format!("The feed {text}"),
        (Meaning::DeprecatedId, false) => return format!("{text} has been replaced by"),
        (Meaning::DeprecatedId, true) => return format!("{text} has been withdrawn, and nothing replaces it."),
    };
    if found.feeds.is_empty() {
        format!("The catalogue has no local feed for {place}.")
    } else {
        format!("Feeds whose area takes in {place}")
    }
}

/// Names the other towns of the same name, each as it can be typed.
pub(crate) fn namesakes(found: &Found) -> Option<String> {
    let Meaning::Town { town: taken, namesakes } = &found.meaning else { return None };
    let region = |town: &Town| town.state.unwrap_or(town.country);
    let mut names: Vec<String> = Vec::new();
    // A second town of that name in one region can only be reached by its position.
    for other in namesakes.iter().filter(|other| region(other) != region(taken)) {
        let name = format!("\"{}, {}\"", other.name, region(other).name);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.len() > MOST_NAMESAKES + 1 {
        let more = names.split_off(MOST_NAMESAKES).len();
        names.push(format!("{more} more"));
    }
    (!names.is_empty()).then(|| format!("Not that one? There is also {}.", format::list(&names, "and")))
}
