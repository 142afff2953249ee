//! What the catalogue says of one feed.

use super::bounds::Bounds;

/// A timetable in the catalogue. All its text is printable, and all its URLs are http or https.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Listing {
    /// The catalogue's id, such as `mdb-516`.
    pub id: String,
    pub operator: String,
    /// Tells an operator's feeds apart. It is often empty.
    pub name: String,
    pub area: Area,
    pub status: Status,
    /// The URL of the terms of use.
    pub licence: Option<String>,
    /// The publisher's URL. A listing has this, a mirror, or both.
    pub url: Option<String>,
    /// The URL of the catalogue's own copy.
    pub mirror: Option<String>,
    /// What the publisher's URL asks for.
    pub key: Option<KeyNeed>,
    pub live: Vec<LiveListing>,
}

/// Where the catalogue files a feed. Any part may be empty, and many are wrong.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Area {
    pub municipality: String,
    pub subdivision: String,
    /// The ISO 3166 code, such as `CH`.
    pub country: String,
    pub bounds: Option<Bounds>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Active,
    /// Its service had ended when the catalogue last looked.
    Inactive,
    /// Its service had not begun when the catalogue last looked.
    Future,
    /// Its publisher does not mean it for riders yet.
    Development,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeyNeed {
    pub how: KeyPlace,
    /// The name of the URL parameter or header. It is empty if the catalogue does not say.
    pub parameter: String,
    /// The URL of the page that hands out keys.
    pub where_to_get: Option<String>,
}

/// Where in a request a key goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyPlace {
    Parameter,
    Header,
}

/// A GTFS-Realtime source that belongs to a timetable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LiveListing {
    /// In order, each once. It is empty if the catalogue does not say.
    pub kinds: Vec<LiveKind>,
    pub url: String,
    pub key: Option<KeyNeed>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LiveKind {
    TripUpdates,
    Vehicles,
    Alerts,
}

impl Status {
    /// The catalogue's own word.
    pub fn word(self) -> &'static str {
        match self {
            Self::Active => "active",
            Self::Inactive => "inactive",
            Self::Future => "future",
            Self::Development => "development",
        }
    }
}

impl Listing {
    /// The kinds that its live sources have between them, in order.
    pub fn live_kinds(&self) -> Vec<LiveKind> {
        let mut kinds: Vec<LiveKind> = self.live.iter().flat_map(|source| source.kinds.iter().copied()).collect();
        kinds.sort();
        kinds.dedup();
        kinds
    }
}
