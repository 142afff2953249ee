//! The feeds that a search of the catalogue found.

use serde::Serialize;

use crate::feeds::catalogue::{Found, KeyNeed, KeyPlace, Listing, LiveKind, Meaning, Town};

#[derive(Serialize)]
pub(crate) struct FoundJson<'a> {
    taken_for: &'static str,
    town: Option<TownJson<'a>>,
    other_towns: Vec<TownJson<'a>>,
    feeds: Vec<FeedJson<'a>>,
    credit: &'a str,
}

#[derive(Serialize)]
struct TownJson<'a> {
    name: &'a str,
    state: Option<&'a str>,
    country: &'a str,
    latitude: f64,
    longitude: f64,
}

#[derive(Serialize)]
struct FeedJson<'a> {
    id: &'a str,
    operator: &'a str,
    name: Option<&'a str>,
    municipality: Option<&'a str>,
    subdivision: Option<&'a str>,
    country: Option<&'a str>,
    /// West, south, east and north, as in GeoJSON.
    bbox: Option<[f64; 4]>,
    status: &'static str,
    passing: bool,
    licence: Option<&'a str>,
    url: Option<&'a str>,
    mirror: Option<&'a str>,
    key: Option<KeyJson<'a>>,
    live: Vec<LiveJson<'a>>,
}

#[derive(Serialize)]
struct KeyJson<'a> {
    sent_as: &'static str,
    name: Option<&'a str>,
    from: Option<&'a str>,
}

#[derive(Serialize)]
struct LiveJson<'a> {
    kinds: Vec<&'static str>,
    url: &'a str,
    key: Option<KeyJson<'a>>,
}

impl<'a> FoundJson<'a> {
    pub fn new(found: &'a Found, credit: &'a str) -> Self {
        let taken_for = match found.meaning {
            Meaning::Name => "name",
            Meaning::Town { .. } => "town",
            Meaning::Position(_) => "position",
            Meaning::Id => "id",
            Meaning::DeprecatedId => "deprecated_id",
        };
        let own = found.feeds.iter().map(|listing| FeedJson::new(listing, false));
        let feeds = own.chain(found.passing.iter().map(|listing| FeedJson::new(listing, true))).collect();
        let mut json = Self { taken_for, town: None, other_towns: Vec::new(), feeds, credit };
        if let Meaning::Town { town, namesakes } = &found.meaning {
            json.town = Some(TownJson::new(town));
            json.other_towns = namesakes.iter().map(TownJson::new).collect();
        }
        json
    }
}

impl<'a> TownJson<'a> {
    fn new(town: &'a Town) -> Self {
        Self {
            name: &town.name,
            state: town.state.map(|state| state.code),
            country: town.country.code,
            latitude: town.position.latitude,
            longitude: town.position.longitude,
        }
    }
}

impl<'a> FeedJson<'a> {
    fn new(listing: &'a Listing, passing: bool) -> Self {
        let area = &listing.area;
        let kind = |kind: &LiveKind| match kind {
            LiveKind::TripUpdates => "trip_updates",
            LiveKind::Vehicles => "vehicle_positions",
            LiveKind::Alerts => "alerts",
        };
        let live = listing.live.iter().map(|source| LiveJson {
            kinds: source.kinds.iter().map(kind).collect(),
            url: &source.url,
            key: source.key.as_ref().map(KeyJson::new),
        });
        Self {
            id: &listing.id,
            operator: &listing.operator,
            name: stated(&listing.name),
            municipality: stated(&area.municipality),
            subdivision: stated(&area.subdivision),
            country: stated(&area.country),
            bbox: area.bounds.map(|it| {
                [it.south_west.longitude, it.south_west.latitude, it.north_east.longitude, it.north_east.latitude]
            }),
            status: listing.status.word(),
            passing,
            licence: listing.licence.as_deref(),
            url: listing.url.as_deref(),
            mirror: listing.mirror.as_deref(),
            key: listing.key.as_ref().map(KeyJson::new),
            live: live.collect(),
        }
    }
}

impl<'a> KeyJson<'a> {
    fn new(need: &'a KeyNeed) -> Self {
        let sent_as = match need.how {
            KeyPlace::Parameter => "parameter",
            KeyPlace::Header => "header",
        };
        Self { sent_as, name: stated(&need.parameter), from: need.where_to_get.as_deref() }
    }
}

fn stated(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}
