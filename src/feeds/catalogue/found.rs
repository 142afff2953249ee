//! The answer to a search of the catalogue.

use super::listing::Listing;
use crate::timetable::Position;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Found {
    pub meaning: Meaning,
    /// The likeliest first.
    pub feeds: Vec<Listing>,
    /// Long-distance and far-off networks whose boxes merely cover the place, the likeliest first.
    pub passing: Vec<Listing>,
}

/// What the text of a search was taken for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Meaning {
    /// Words in the names of operators, feeds or areas.
    #[default]
    Name,
    /// The namesakes are the other towns that the text fits as well, the largest first.
    Town {
        town: Town,
        namesakes: Vec<Town>,
    },
    Position(Position),
    Id,
    /// The id of a deprecated feed. The feeds found are its successors.
    DeprecatedId,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Town {
    pub name: String,
    /// The state or province, in the United States, Canada and Australia.
    pub state: Option<Region>,
    pub country: Region,
    pub position: Position,
    pub population: u32,
}

/// A country or a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub code: &'static str,
    pub name: &'static str,
}
