//! The stops that a board covers, and what calls there on any day.

use rustc_hash::FxHashMap;

use super::row;
use crate::engine::{BoardEntry, BoardKind, Call, Engine, QueryError, Run};
use crate::timetable::{Heading, LineId, Mode, Moment, PatternId, Place, Position, Seconds, StopId, Table, Timetable};
use crate::timetable::{Steps, WalkLimit};

/// A board covers the stops within so many metres of a position: the first of these within which there is any.
/// Over streets, a stop must be no longer a walk away than that straight line would be.
const RADII: [f64; 2] = [500.0, 1000.0];

/// It is the same on every day and whatever the changes, so columns that are sized by it hold still.
#[derive(Debug)]
pub(crate) struct Site {
    pub kind: BoardKind,
    /// It is empty if no stop is near a position.
    pub stops: Vec<StopId>,
    /// The walk to each stop, if the place is a position.
    walks: FxHashMap<StopId, Seconds>,
    /// Whether the stops are stations that lie apart, as those of a town do.
    pub has_several_stations: bool,
    pub lines: Vec<LineId>,
    /// Whether any train there has a number besides its line's name.
    pub has_train_numbers: bool,
}

impl Site {
    pub fn of(timetable: &Timetable, place: &Place, kind: BoardKind) -> Self {
        let walks = match place {
            Place::Stops(_) => FxHashMap::default(),
            Place::Position(position) => walks_from(timetable, *position, kind),
        };
        let mut stops: Vec<StopId> = match place {
            Place::Stops(stops) => stops.iter().flat_map(|&stop| timetable.platforms(stop)).collect(),
            Place::Position(_) => walks.keys().copied().collect(),
        };
        stops.sort_unstable();

        let data = &timetable.data;
        let patterns = data.patterns.iter();
        let calls_here: Table<PatternId, bool> =
            patterns.map(|calls| calls.iter().any(|call| stops.binary_search(&call.stop).is_ok())).collect();
        let trips = || data.trips.iter().filter(|trip| calls_here[trip.pattern]);
        let mut lines: Vec<LineId> = trips().map(|trip| trip.line).collect();
        lines.sort_unstable();
        lines.dedup();
        let has_train_numbers = trips().any(|trip| {
            let line = timetable.line(trip.line);
            line.mode == Mode::Rail && !line.name.contains(&data.texts[trip.name])
        });
        let has_several_stations = walks.is_empty() && lie_apart(timetable, &stops);
        Self { kind, stops, walks, has_several_stations, lines, has_train_numbers }
    }

    /// Whether a rider must be told the stop, and not only the platform.
    pub fn names_stops(&self) -> bool {
        self.is_around_a_position() || self.has_several_stations
    }

    /// The calls that a run makes at the place's other stations and that a board could list, each with its index.
    pub fn calls_elsewhere(&self, timetable: &Timetable, run: &Run, here: StopId) -> Vec<(usize, Call)> {
        if !self.has_several_stations {
            return Vec::new();
        }
        let is_listed = |index: usize, call: &Call| match self.kind {
            BoardKind::Departures => index + 1 < run.calls().len() && call.pickup.is_open(),
            BoardKind::Arrivals => index > 0 && call.drop_off.is_open(),
        };
        let is_elsewhere = |stop: StopId| {
            self.stops.binary_search(&stop).is_ok() && row::station(timetable, stop) != row::station(timetable, here)
        };
        let calls = run.calls().enumerate();
        calls.filter(|(index, call)| !call.skipped && is_listed(*index, call) && is_elsewhere(call.stop)).collect()
    }

    pub fn is_around_a_position(&self) -> bool {
        !self.walks.is_empty()
    }

    /// The walk between the position and a stop.
    pub fn walk(&self, stop: StopId) -> Option<Seconds> {
        self.walks.get(&stop).copied()
    }

    /// The time by which a call is listed. For a departure, that is when the rider must set off.
    pub(super) fn due(&self, entry: &BoardEntry) -> Moment {
        let call = entry.run.call(entry.call);
        match self.kind {
            BoardKind::Departures => call.departure - self.walk(call.stop).unwrap_or_default(),
            BoardKind::Arrivals => call.arrival,
        }
    }

    /// The calls that are [`due`](Self::due) between two instants, by their actual time. Around a position, a run is
    /// listed at its nearest stop only.
    pub fn calls(&self, engine: &Engine, from: Moment, until: Moment) -> Result<Vec<BoardEntry>, QueryError> {
        if self.stops.is_empty() {
            return Ok(Vec::new());
        }
        let longest_walk = self.walks.values().copied().max().unwrap_or_default();
        let mut entries = engine.board(&Place::Stops(self.stops.clone()), self.kind, from, until + longest_walk)?;
        if self.is_around_a_position() {
            entries.retain(|entry| (from..=until).contains(&self.due(entry)) && self.is_nearest(entry));
            entries.retain(|entry| !self.only_leads_back(entry));
        }
        Ok(entries)
    }

    /// Whether the run's other end is nearer than this stop, without its ever having been away.
    fn only_leads_back(&self, entry: &BoardEntry) -> bool {
        let walks: Option<Vec<Seconds>> = row::beyond(self.kind, entry).map(|call| self.walk(call.stop)).collect();
        walks.is_some_and(|walks| walks.last().copied() < self.walk(entry.run.call(entry.call).stop))
    }

    /// Whether no other call is better while the run is near. A run that comes back later is listed again.
    fn is_nearest(&self, entry: &BoardEntry) -> bool {
        let is_near = |call: &Call| self.walks.contains_key(&call.stop);
        let rank = |call: &Call| (call.skipped, self.walk(call.stop), call.sequence);
        let (first, last) = (entry.run.call(0), entry.run.call(entry.run.calls().len() - 1));
        let is_listed = |call: &Call| match self.kind {
            BoardKind::Departures => *call != last && call.pickup.is_open(),
            BoardKind::Arrivals => *call != first && call.drop_off.is_open(),
        };
        let near = |side| row::beyond(side, entry).take_while(is_near);
        let own = rank(&entry.run.call(entry.call));
        near(BoardKind::Departures).chain(near(BoardKind::Arrivals)).filter(is_listed).all(|other| own <= rank(&other))
    }
}

/// Whether two stops of different names are further apart than the bays of a terminal.
fn lie_apart(timetable: &Timetable, stops: &[StopId]) -> bool {
    let named = |&stop: &StopId| Some((row::station(timetable, stop), timetable.stop(stop).position?));
    let stations: Vec<(&str, Position)> = stops.iter().filter_map(named).collect();
    stations
        .iter()
        .any(|(name, here)| stations.iter().any(|(other, there)| name != other && here.metres_to(*there) > RADII[0]))
}

fn walks_from(timetable: &Timetable, position: Position, kind: BoardKind) -> FxHashMap<StopId, Seconds> {
    let heading = if kind == BoardKind::Departures { Heading::Towards } else { Heading::Away };
    let within = |radius| -> FxHashMap<StopId, Seconds> {
        let walks = timetable
            .walks
            .near(position, WalkLimit::Radius(radius), heading, Steps::Taken)
            .map(|(stop, times)| (stop, times.walk));
        walks.filter(|&(stop, walk)| timetable.walks.takes_calls[stop] && walk < Seconds::NEVER).collect()
    };
    let near = RADII.into_iter().map(within).find(|walks| !walks.is_empty()).unwrap_or_default();
    if timetable.streets().is_none() {
        return near;
    }
    // The stop across the road may be a crossing farther, and its runs go the other way.
    let is_listed = |stop: StopId| near.keys().any(|&it| row::station(timetable, it) == row::station(timetable, stop));
    within(RADII[1]).into_iter().filter(|&(stop, _)| is_listed(stop)).collect()
}
