//! How many walking links a timetable may have.

use crate::timetable::{StopId, TimetableData};

/// These are held in memory, at 56 bytes each. The largest national feeds have a few million. The limit is for
/// imports: a timetable file may have been made when all links could be of this kind.
pub(crate) const MAX_STORED: usize = 20_000_000;
/// Links between two stops that nothing serves cost only time, when a request names such stops.
pub(crate) const MAX_LINKS: usize = 50_000_000;

/// Counts links against the limits.
pub(super) struct Tally {
    pub stored: usize,
    most_stored: usize,
    all: usize,
    /// The most links that one stop has, and that stop.
    densest: Option<(usize, StopId)>,
}

impl Tally {
    pub fn new(most_stored: usize) -> Self {
        Self { stored: 0, most_stored, all: 0, densest: None }
    }

    /// Counts `all` the links of a stop, of which some are `stored`. The error names the limit that they pass.
    pub fn add(&mut self, data: &TimetableData, stop: StopId, all: usize, stored: usize) -> Result<(), String> {
        self.all += all;
        self.stored += stored;
        let (most, densest) = self.densest.unwrap_or((all, stop)).max((all, stop));
        self.densest = Some((most, densest));
        let (stops, limit) = if self.stored > self.most_stored {
            ("the stops that it serves", self.most_stored)
        } else if self.all > MAX_LINKS {
            ("its stops", MAX_LINKS)
        } else {
            return Ok(());
        };
        Err(format!(
            "{stops} would have more than {} million walking links, the limit; stop {:?} alone has {most}. Check the \
             stop positions, or lower --walk-radius",
            limit / 1_000_000,
            data.stops[densest].id,
        ))
    }
}
