//! How many walking links a timetable may have.

use rustc_hash::FxHashMap;

use crate::timetable::{ImportOptions, StopId, Table, TimetableData};

/// These are held in memory, at 56 bytes each. The largest national feeds have a few million. The limit is for
/// imports: a timetable file may have been made when all links could be of this kind.
pub(crate) const MAX_STORED: usize = 20_000_000;
/// Links between two stops that nothing serves cost only time, when a request names such stops.
pub(crate) const MAX_LINKS: usize = 50_000_000;

/// Returns a number of links that the timetable cannot exceed, without finding any of them.
pub(super) fn upper_bound(data: &TimetableData) -> u64 {
    let squares =
        |counts: &mut dyn Iterator<Item = &u64>| counts.map(|count| count * count).fold(0, u64::saturating_add);

    // Stops within the radius lie in the same cube of that size or in neighbouring ones, which makes 27 in all. Two
    // cubes with a and b stops have at most (a² + b²) / 2 pairs.
    let mut cubes: FxHashMap<[i32; 3], u64> = FxHashMap::default();
    if data.options.walk_radius > 0.0 {
        let ImportOptions { walk_radius, walk_speed, .. } = data.options;
        let quickest = data.streets.as_ref().map_or(walk_speed, |streets| streets.about().speed.max(walk_speed));
        let side = (walk_radius / walk_speed + 1.0) * quickest + 1.0;
        for position in data.stops.iter().filter_map(|stop| stop.position) {
            *cubes.entry(position.in_space().map(|metres| (metres / side).floor() as i32)).or_default() += 1;
        }
    }
    let by_distance = squares(&mut cubes.values()).saturating_mul(27);

    let mut covered: Table<StopId, u64> = Table::filled(data.stops.len(), 1);
    data.stops.iter().filter_map(|stop| stop.parent).for_each(|parent| covered[parent] += 1);
    let by_station = squares(&mut covered.iter());
    let by_rules = data.rules.iter().map(|rule| covered[rule.from] * covered[rule.to]).fold(0, u64::saturating_add);
    let by_pathways = (2 * data.pathways.len()).min(data.stops.len()) as u64;
    [by_distance, by_station, by_rules, by_pathways * by_pathways].into_iter().fold(0, u64::saturating_add)
}

/// Counts links against the limits.
pub(super) struct Tally {
    stored: usize,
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
