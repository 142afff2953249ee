//! What the planner is asked to open.

use std::path::PathBuf;
use std::time::Duration;

use crate::feeds::catalogue::Listing;
use crate::feeds::recipe::Recipe;
use crate::net::Keys;
use crate::timetable::Position;

/// What the command line asks the planner to open. Words are as typed: only the timetable can give them meaning.
#[derive(Clone, Debug, Default)]
pub(crate) struct Launch {
    /// Timetable files, zips, folders, URLs or `demo`; none means the last used.
    pub sources: Vec<String>,
    pub recipe: Recipe,
    pub from: Option<String>,
    pub to: Option<String>,
    pub date: Option<String>,
    pub at: Option<String>,
    /// Whether `at` is the latest arrival.
    pub arrive_by: bool,
    /// The option flags, via included, as pairs of long name and value.
    pub options: Vec<(String, String)>,
    pub scenario: Option<PathBuf>,
    /// The realtime sources and the `--header` flags.
    pub keys: Keys,
    /// `None` for the default.
    pub poll_interval: Option<Duration>,
    /// Whether a demonstration plays by itself.
    pub play: bool,
    /// Words for which to offer the search for a timetable.
    pub find: Option<String>,
    /// Feeds to add to the user's timetables, and to open in place of `sources`.
    pub chosen: Option<ChosenFeeds>,
}

/// What the user has chosen from the catalogue.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ChosenFeeds {
    pub listings: Vec<Listing>,
    /// The name of the town that the user looked for.
    pub town: Option<String>,
    /// Where that town is, or the position that was typed.
    pub position: Option<Position>,
}
