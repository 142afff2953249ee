//! What the planner is asked to open.

use std::path::PathBuf;
use std::time::Duration;

use crate::net::Keys;
use crate::timetable::ImportOptions;

/// What the command line asks the planner to open. Words are as typed: only the timetable can give them meaning.
#[derive(Clone, Debug, Default)]
pub(crate) struct Launch {
    /// Timetable files, zips, folders, URLs or `demo`; none means the last used.
    pub sources: Vec<String>,
    pub import: ImportOptions,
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
}
